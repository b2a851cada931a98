//! A second checker, for certificates. It shares no code with the kernel and has its own rules.

use crate::formula::{Bindings, Formula, Sequent};
use serde_json::Value;

/// A name and its rows, the conclusion last. After them may come `atomic` and some letters.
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

/// Replays every step in LJ and `further`, and gives the last sequent. Each right side must be what the format says.
pub fn replay(certificate: &Value, further: &[Rule]) -> Result<Sequent, String> {
    let mut proved: Vec<Sequent> = Vec::new();
    for step in certificate["steps"].as_array().ok_or("no steps")? {
        let rule =
            LJ.iter().chain(further).find(|rule| step["rule"] == rule.0).ok_or(format!("unknown rule in {step}"))?;
        let premise = |at: &Value| proved.get(at.as_u64()? as usize).cloned();
        let mut rows: Vec<Sequent> =
            step["premises"].as_array().unwrap().iter().map(premise).collect::<Option<_>>().ok_or("a later premise")?;
        let right = match (certificate["format"].as_u64(), &step["right"]) {
            (Some(1), Value::Null) => Vec::new(),
            (Some(1), sole @ Value::String(_)) => vec![sole.clone()],
            (Some(2 | 3), Value::Array(members)) => members.clone(),
            _ => return Err(format!("{step} is not in the format")),
        };
        rows.push(Sequent { left: side(step["left"].as_array().unwrap()), right: side(&right) });
        let (schema, atomic) = rule.1.split_once(" atomic ").unwrap_or((rule.1, ""));
        let atomic: Vec<&str> = atomic.split_terminator(", ").collect();
        let listed = certificate["rules"].as_array().into_iter().flatten().find(|listed| listed["name"] == rule.0);
        let declared = listed.and_then(|listed| listed["atomic"].as_array()).cloned().unwrap_or_default();
        if declared != atomic || !atomic.is_empty() && certificate["format"] != 3 {
            return Err(format!("the side conditions of {} are not in the certificate", rule.0));
        }
        let patterns: Vec<Sequent> = schema.split(';').map(Sequent::parse).collect();
        if !is_instance_with(&patterns, &rows, &atomic) {
            return Err(format!("{step} is no instance of its rule"));
        }
        proved.extend(rows.pop());
    }
    proved.pop().ok_or("no steps".into())
}

/// Whether the rows are those of the patterns under one substitution.
pub fn is_instance(patterns: &[Sequent], rows: &[Sequent]) -> bool {
    is_instance_with(patterns, rows, &[])
}

/// The same, where these letters take only atoms.
pub fn is_instance_with(patterns: &[Sequent], rows: &[Sequent], atomic: &[&str]) -> bool {
    patterns.len() == rows.len() && formulas_fit(sides(patterns), sides(rows), Bindings::new(), atomic)
}

fn side(members: &[Value]) -> Vec<Formula> {
    let mut side: Vec<Formula> = members.iter().map(|member| Formula::parse(member.as_str().unwrap())).collect();
    side.sort();
    side
}

/// Each side is a multiset of its own. The right ones come last, and so are matched first.
fn sides(rows: &[Sequent]) -> Vec<Vec<Formula>> {
    rows.iter().map(|row| row.left.clone()).chain(rows.iter().map(|row| row.right.clone())).collect()
}

/// Takes one pattern out of the last side that has one, with each member that it matches.
fn formulas_fit(
    mut patterns: Vec<Vec<Formula>>,
    sides: Vec<Vec<Formula>>,
    bindings: Bindings,
    atomic: &[&str],
) -> bool {
    if atomic.iter().filter_map(|&letter| bindings.get(letter)).any(|value| !value.is_letter()) {
        return false;
    }
    let find = |side: usize| Some((side, patterns[side].iter().position(|member| member.as_context().is_none())?));
    let Some((side, at)) = (0..patterns.len()).rev().find_map(find) else { return contexts_fit(&patterns, sides) };
    let pattern = patterns[side].remove(at);
    (0..sides[side].len()).filter(|&choice| choice == 0 || sides[side][choice] != sides[side][choice - 1]).any(
        |choice| {
            let mut bindings = bindings.clone();
            pattern.matches(&sides[side][choice], &mut bindings) && {
                let mut sides = sides.clone();
                sides[side].remove(choice);
                formulas_fit(patterns.clone(), sides, bindings, atomic)
            }
        },
    )
}

/// Gives one member to a context, and takes it out wherever that context stands.
fn contexts_fit(contexts: &[Vec<Formula>], sides: Vec<Vec<Formula>>) -> bool {
    let Some(side) = (0..sides.len()).filter(|&side| !sides[side].is_empty()).min_by_key(|&side| contexts[side].len())
    else {
        return true;
    };
    contexts[side].iter().any(|context| {
        let (mut bindings, mut rest) = (Bindings::new(), sides.clone());
        let places = contexts.iter().enumerate().flat_map(|(at, side)| side.iter().map(move |place| (at, place)));
        context.matches(&sides[side][0], &mut bindings)
            && places.filter(|(_, place)| place.as_context() == context.as_context()).all(|(at, place)| {
                let member = place.with(&bindings);
                rest[at].iter().position(|known| *known == member).map(|position| rest[at].remove(position)).is_some()
            })
            && contexts_fit(contexts, rest)
    })
}
