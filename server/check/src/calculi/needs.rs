//! What a construction needed and the calculus did not supply.

use crate::source::{list, quote};
use harrop_theory::rules::{Law, Role};

/// The names of the roles, as a list in a sentence.
pub fn role_names(roles: &[Role]) -> String {
    list(roles.iter().map(|role| quote(&role.name())))
}

pub fn missing_rule(role: Role) -> String {
    format!("needs `{}`, which the calculus neither has nor derives", role.name())
}

pub fn missing_law(law: Law) -> String {
    format!("needs `{}`, which the calculus does not have", law.name())
}

/// The calculus has the role with a letter in place of `Δ`.
pub fn open_right(role: Role) -> String {
    format!(
        "needs `{}` with `Δ` on the right. That may be a formula or nothing, and no one rule of the calculus has room \
         for both; derive this rule with a letter in place of `Δ`, and again with nothing if you need that",
        role.name()
    )
}

/// The calculus has the role only for a single conclusion.
pub fn wide_right(role: Role) -> String {
    format!("needs `{}` beside several formulas on the right, and the calculus has it for one at most", role.name())
}

/// Of a theorem or derived rule, by its quoted name, in a single-conclusion calculus.
pub fn several_conclusions(name: &str, calculus: &str) -> String {
    format!("{name} is proved with several formulas on the right, and in {} a sequent has at most one", quote(calculus))
}
