//! Random rules, and theorems that use an instance of a rule to reach a disjunction.

use crate::calculi::Calculus;
use crate::formula::{Bindings, Formula, Sequent, make};
use crate::replay::Rule;
use fastrand::Rng;

/// What a letter becomes. Disjunctions that can be proved are what extraction has to see through.
const VALUES: [&str; 12] =
    ["a", "b", "⊤", "⊥", "a ∨ b", "c ∨ a", "c ∨ ⊤", "c ∨ (b → b)", "¬c", "a → c ∨ a", "¬¬a", "(c ∨ a) ∧ a"];

/// A rule in two letters. Most have one context in every row, and some box it, split it or lack it.
pub fn random_rule(rng: &mut Rng, prefixes: &[&str]) -> Rule {
    let formula = |rng: &mut Rng, most: usize| {
        let depth = rng.usize(..=most);
        Formula::random(rng, depth, &["p", "p", "q", "p", "q", "⊥"], prefixes).to_string()
    };
    let premises = [0, 0, 1, 1, 1, 2][rng.usize(..6)];
    let shapes = [
        ["Γ", "Γ", "Γ"],
        ["Γ", "Γ", "Γ"],
        ["Γ", "Σ", "Γ, Σ"],
        ["⊤", "⊤", "⊤"],
        ["Γ", "Γ", "Π, □Γ"],
        ["□Γ", "□Γ", "Π, □Γ"],
    ];
    let shape = shapes[rng.usize(..if prefixes.contains(&"□") { 6 } else { 4 })];
    let is_left = premises > 0 && rng.usize(..3) == 0;
    let mut row = |context: &str, most: usize, ends_in_slot: bool| {
        let left = (0..rng.usize(..2)).map(|_| format!(", {}", formula(rng, most))).collect::<String>();
        format!("{context}{left} ⇒ {}", if ends_in_slot { "Δ".into() } else { formula(rng, most) })
    };
    let mut rows: Vec<String> = (0..premises).map(|at| row(shape[at], 2, is_left)).collect();
    rows.push(row(shape[2], if premises == 0 { 3 } else { 2 }, is_left));
    ("my_rule", rows.join("; ").leak())
}

/// A theorem `t` that `auto` may or may not complete. It proves the rule's premises, the formulas on the left that are no
/// hypotheses, and the antecedents on the right.
pub fn theorem(rng: &mut Rng, calculus: Calculus, rule: Rule) -> (String, Sequent) {
    let mut rows = instance(rng, calculus, rule);
    let conclusion = rows.pop().unwrap();
    let names: Vec<String> = (0..rows.len()).map(|at| format!("h{at}")).collect();
    let mut steps: Vec<String> =
        rows.iter().zip(&names).map(|(row, name)| format!("have {name}: {row} by auto")).collect();
    let from = if rows.is_empty() { String::new() } else { format!(" from {}", names.join(", ")) };
    steps.push(format!("have it: {conclusion} by {}{from}", rule.0));

    let mut needs = conclusion.left;
    let mut right = conclusion.right[0].clone();
    let mut uses = vec![format!("cut with {right}; it")];
    while right.0 != "∨" && !right.1.is_empty() {
        let antecedent = (right.0 == "→").then(|| right.1[0].clone());
        let part = right.1[right.1.len() - 1].clone();
        let used = Sequent { left: antecedent.iter().cloned().chain([right]).collect(), right: vec![part.clone()] };
        uses.push(format!("cut with {part}; {{ show {used}; auto }}"));
        needs.extend(antecedent);
        right = part;
    }
    uses.push(if right.0 == "⊥" { "LBot" } else { "id" }.into());
    let mut hypotheses = vec![make("a", [])];
    for need in needs {
        match ["→", "□"].contains(&&*need.0) && rng.bool() {
            true => hypotheses.push(need),
            false => steps.push(format!("cut with {need}; auto")),
        }
    }
    let sequent =
        Sequent { left: hypotheses, right: vec![if right.0 == "⊥" { Formula::parse("c ∨ d") } else { right }] };
    (calculus.translated(&format!("theorem t: {sequent} {{ {}; {} }}\n", steps.join("; "), uses.join("; "))), sequent)
}

/// The rule's rows, with `a` in each context.
fn instance(rng: &mut Rng, calculus: Calculus, rule: Rule) -> Vec<Sequent> {
    let mut value = || {
        let value = Formula::parse(VALUES[rng.usize(..VALUES.len())]);
        rng.choice(calculus.prefixes())
            .filter(|_| rng.usize(..4) == 0)
            .map_or(value.clone(), |prefix| make(prefix, [&value]))
    };
    let mut bindings: Bindings = ["p", "q", "r"].into_iter().map(|letter| (letter.into(), value())).collect();
    bindings.insert("Δ".into(), make("∨", [&value(), &value()]));
    bindings.extend(["Γ", "Σ", "Π"].map(|context| (context.into(), make("a", []))));
    let row = |text| {
        let Sequent { left, right } = Sequent::parse(text);
        Sequent {
            left: left.iter().map(|member| member.with(&bindings)).collect(),
            right: right.iter().map(|it| it.with(&bindings)).collect(),
        }
    };
    rule.1.split(';').map(row).collect()
}
