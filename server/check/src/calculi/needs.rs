//! What a construction needed and the calculus did not supply.

use crate::source::{list, quote};
use harrop_theory::rules::{Principle, Standard};

/// The names of the standard rules, as a list in a sentence.
pub fn rule_names(standards: &[Standard]) -> String {
    list(standards.iter().map(|standard| quote(&standard.name())))
}

pub fn missing_rule(standard: Standard) -> String {
    format!("needs `{}`, which the calculus neither has nor derives", standard.name())
}

pub fn missing_principle(principle: Principle) -> String {
    format!("needs `{}`, which the calculus does not have", principle.name())
}

/// The calculus has the standard rule with a letter in place of `Δ`.
pub fn open_right(standard: Standard) -> String {
    format!(
        "needs `{}` with `Δ` on the right. That may be a formula or nothing, and no one rule of the calculus has room \
         for both; derive this rule with a letter in place of `Δ`, and again with nothing if you need that",
        standard.name()
    )
}

/// The calculus has the standard rule only for a single conclusion.
pub fn wide_right(standard: Standard) -> String {
    format!("needs `{}` beside several formulas on the right, and the calculus has it for one at most", standard.name())
}

/// Of a theorem or derived rule, by its quoted name, in a single-conclusion calculus.
pub fn several_conclusions(name: &str, calculus: &str) -> String {
    format!("{name} is proved with several formulas on the right, and in {} a sequent has at most one", quote(calculus))
}
