//! A second checker, for certificates. It shares no code with the kernel and has its own rules.

use crate::formula::{Bindings, Formula, Sequent, make};
use serde_json::Value;

/// A name and its rows, the conclusion last.
pub type Rule = (&'static str, &'static str);

pub const LJ: [Rule; 15] = [
    ("id", "Γ, p ⇒ p"),
    ("LBot", "Γ, ⊥ ⇒ Δ"),
    ("RTop", "Γ ⇒ ⊤"),
    ("Lw", "Γ ⇒ Δ; Γ, p ⇒ Δ"),
    ("Rw", "Γ ⇒ ; Γ ⇒ p"),
    ("Lc", "Γ, p, p ⇒ Δ; Γ, p ⇒ Δ"),
    ("cut", "Γ ⇒ p; Γ, p ⇒ Δ; Γ ⇒ Δ"),
    ("LAnd1", "Γ, p ⇒ Δ; Γ, p ∧ q ⇒ Δ"),
    ("LAnd2", "Γ, q ⇒ Δ; Γ, p ∧ q ⇒ Δ"),
    ("RAnd", "Γ ⇒ p; Γ ⇒ q; Γ ⇒ p ∧ q"),
    ("LOr", "Γ, p ⇒ Δ; Γ, q ⇒ Δ; Γ, p ∨ q ⇒ Δ"),
    ("ROr1", "Γ ⇒ p; Γ ⇒ p ∨ q"),
    ("ROr2", "Γ ⇒ q; Γ ⇒ p ∨ q"),
    ("LImp", "Γ ⇒ p; Γ, q ⇒ Δ; Γ, p → q ⇒ Δ"),
    ("RImp", "Γ, p ⇒ q; Γ ⇒ p → q"),
];

/// Replays every step in LJ and `further`, and gives the last sequent.
pub fn replay(certificate: &Value, further: &[Rule]) -> Result<Sequent, String> {
    let mut proved: Vec<Sequent> = Vec::new();
    for step in certificate["steps"].as_array().ok_or("no steps")? {
        let rule =
            LJ.iter().chain(further).find(|rule| step["rule"] == rule.0).ok_or(format!("unknown rule in {step}"))?;
        let premise = |at: &Value| proved.get(at.as_u64()? as usize).cloned();
        let mut rows: Vec<Sequent> =
            step["premises"].as_array().unwrap().iter().map(premise).collect::<Option<_>>().ok_or("a later premise")?;
        let left: Vec<&str> = step["left"].as_array().unwrap().iter().map(|member| member.as_str().unwrap()).collect();
        rows.push(Sequent::parse(&format!("{} ⇒ {}", left.join(","), step["right"].as_str().unwrap_or(""))));
        let patterns: Vec<Sequent> = rule.1.split(';').map(Sequent::parse).collect();
        if patterns.len() != rows.len() || !fits(&patterns, &rows) {
            return Err(format!("{step} is no instance of its rule"));
        }
        proved.extend(rows.pop());
    }
    proved.pop().ok_or("no steps".into())
}

/// The right sides are matched first, then the formulas on the left, and last the contexts.
fn fits(patterns: &[Sequent], rows: &[Sequent]) -> bool {
    let mut bindings = Bindings::new();
    let side = |right: &Option<Formula>| right.clone().unwrap_or(make("-", []));
    let rights_fit = patterns.iter().zip(rows).all(|(pattern, row)| {
        let may_be_empty = pattern.right.as_ref().is_none_or(|right| right.0 == "Δ");
        (may_be_empty || row.right.is_some()) && side(&pattern.right).matches(&side(&row.right), &mut bindings)
    });
    let lefts = |rows: &[Sequent]| rows.iter().map(|row| row.left.clone()).collect();
    rights_fit && formulas_fit(lefts(patterns), lefts(rows), bindings)
}

/// Takes one pattern out of the last row that has one, with each member that it matches.
fn formulas_fit(mut patterns: Vec<Vec<Formula>>, lefts: Vec<Vec<Formula>>, bindings: Bindings) -> bool {
    let find = |row: usize| Some((row, patterns[row].iter().position(|member| member.as_context().is_none())?));
    let Some((row, at)) = (0..patterns.len()).rev().find_map(find) else { return contexts_fit(&patterns, lefts) };
    let pattern = patterns[row].remove(at);
    (0..lefts[row].len()).filter(|&choice| choice == 0 || lefts[row][choice] != lefts[row][choice - 1]).any(|choice| {
        let mut bindings = bindings.clone();
        pattern.matches(&lefts[row][choice], &mut bindings) && {
            let mut lefts = lefts.clone();
            lefts[row].remove(choice);
            formulas_fit(patterns.clone(), lefts, bindings)
        }
    })
}

/// Gives one member to a context, and takes it out wherever that context stands.
fn contexts_fit(contexts: &[Vec<Formula>], lefts: Vec<Vec<Formula>>) -> bool {
    let Some(row) = (0..lefts.len()).filter(|&row| !lefts[row].is_empty()).min_by_key(|&row| contexts[row].len())
    else {
        return true;
    };
    contexts[row].iter().any(|context| {
        let (mut bindings, mut rest) = (Bindings::new(), lefts.clone());
        let places = contexts.iter().enumerate().flat_map(|(at, row)| row.iter().map(move |place| (at, place)));
        context.matches(&lefts[row][0], &mut bindings)
            && places.filter(|(_, place)| place.as_context() == context.as_context()).all(|(at, place)| {
                let member = place.with(&bindings);
                rest[at].iter().position(|known| *known == member).map(|position| rest[at].remove(position)).is_some()
            })
            && contexts_fit(contexts, rest)
    })
}
