//! Rules of any shape and their instances: with contexts that repeat, stand behind prefixes or change sides.

use crate::formula::{Bindings, Formula, Sequent, make};
use fastrand::Rng;
use std::collections::HashMap;

const LETTERS: [&str; 3] = ["p", "q", "r"];

/// The premises, and then the conclusion.
pub struct Schema(pub Vec<Sequent>);

impl Schema {
    pub fn random(rng: &mut Rng, is_wide: bool) -> Schema {
        let contexts = &["Γ", "Σ", "Π"][..rng.usize(1..4)];
        Schema((0..rng.usize(1..5)).map(|_| row(rng, contexts, is_wide)).collect())
    }

    pub fn conclusion(&self) -> &Sequent {
        &self.0[self.0.len() - 1]
    }

    pub fn premises(&self) -> &[Sequent] {
        &self.0[..self.0.len() - 1]
    }

    /// What stands between the braces of its declaration. The premises are `h0`, `h1` and so on.
    pub fn rows(&self) -> String {
        let premises: Vec<String> = self.premises().iter().zip(0..).map(|(row, at)| format!("h{at}: {row}")).collect();
        format!("{} --- {}", premises.join("; "), self.conclusion())
    }

    /// The rows of an instance over few atoms, and the `with` that gives its letters.
    pub fn instance(&self, rng: &mut Rng, is_wide: bool) -> (Vec<Sequent>, String) {
        let formula = |rng: &mut Rng| {
            let depth = usize::from(rng.bool());
            Formula::random(rng, depth, &["a", "b", "⊤"], &["□", "□"])
        };
        let letters: Bindings = LETTERS.map(|letter| (letter.into(), formula(rng))).into();
        let mut contexts = HashMap::<String, Vec<Formula>>::new();
        let mut members = |pattern: &Formula| {
            let Some(context) = pattern.as_context() else { return vec![pattern.with(&letters)] };
            let count = rng.usize(..if context == "Δ" && !is_wide { 2 } else { 4 });
            let values = contexts.entry(context.into()).or_insert_with(|| (0..count).map(|_| formula(rng)).collect());
            values.iter().map(|value| pattern.with(&[(context.into(), value.clone())].into())).collect()
        };
        let mut side = |patterns: &[Formula]| patterns.iter().flat_map(&mut members).collect();
        let rows = self.0.iter().map(|row| Sequent { left: side(&row.left), right: side(&row.right) }).collect();
        let used = LETTERS.into_iter().filter(|letter| self.rows().contains(letter));
        let with: Vec<String> = used.map(|letter| format!("{letter} := {}", letters[letter])).collect();
        (rows, if with.is_empty() { String::new() } else { format!(" with {}", with.join(", ")) })
    }
}

fn row(rng: &mut Rng, contexts: &[&str], is_wide: bool) -> Sequent {
    let context = |rng: &mut Rng, names: &[&str], prefixes: &[&str]| {
        let bare = make(names[rng.usize(..names.len())], []);
        if rng.usize(..3) == 0 { make(prefixes[rng.usize(..prefixes.len())], [&bare]) } else { bare }
    };
    let formula = |rng: &mut Rng| {
        let depth = usize::from(rng.bool());
        Formula::random(rng, depth, &LETTERS, &["□"])
    };
    let mut left: Vec<Formula> = (0..rng.usize(..4)).map(|_| context(rng, contexts, &["□"])).collect();
    left.extend((0..rng.usize(..3)).map(|_| formula(rng)));
    let mut right = match rng.usize(..6) {
        0 => Vec::new(),
        1 | 2 => vec![make("Δ", [])],
        _ => vec![formula(rng)],
    };
    let names = ["Δ", "Δ", "Θ", contexts[0]];
    right.extend((0..if is_wide { rng.usize(..3) } else { 0 }).map(|_| context(rng, &names, &["□", "◇"])));
    Sequent { left, right }
}
