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
        if patterns.len() != rows.len() || !fits(&patterns, &rows, Bindings::new()) {
            return Err(format!("{step} is no instance of its rule"));
        }
        proved.extend(rows.pop());
    }
    proved.pop().ok_or("no steps".into())
}

/// Matches the last row, one member at a time, and then the others.
fn fits(patterns: &[Sequent], rows: &[Sequent], mut bindings: Bindings) -> bool {
    let (Some((pattern, earlier)), Some((row, earlier_rows))) = (patterns.split_last(), rows.split_last()) else {
        return true;
    };
    let is_context = |member: &Formula| member.to_string().ends_with('Γ');
    if let Some(at) = pattern.left.iter().position(|member| !is_context(member)) {
        return (0..row.left.len()).filter(|&choice| choice == 0 || row.left[choice] != row.left[choice - 1]).any(
            |choice| {
                let (mut patterns, mut rows, mut bindings) = (patterns.to_vec(), rows.to_vec(), bindings.clone());
                let last = rows.len() - 1;
                patterns[last].left.remove(at).matches(&rows[last].left.remove(choice), &mut bindings)
                    && fits(&patterns, &rows, bindings)
            },
        );
    }
    let is_boxed = pattern.left.first().is_some_and(|context| context.0 == "□");
    let context = row
        .left
        .iter()
        .map(|member| if is_boxed { member.1.first().filter(|_| member.0 == "□") } else { Some(member) }.cloned());
    let Some(context) = context.collect::<Option<Vec<Formula>>>() else { return false };
    let side = |right: &Option<Formula>| right.clone().unwrap_or(make("-", []));
    let may_be_empty = pattern.right.as_ref().is_none_or(|right| right.0 == "Δ");
    (may_be_empty || row.right.is_some())
        && side(&pattern.right).matches(&side(&row.right), &mut bindings)
        && if pattern.left.is_empty() {
            context.is_empty()
        } else {
            make("Γ", []).matches(&Formula("set".into(), context), &mut bindings)
        }
        && fits(earlier, earlier_rows, bindings)
}
