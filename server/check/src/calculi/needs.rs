//! What a construction needed and the calculus did not supply.

use harrop_theory::{Law, Role};

pub fn missing_rule(role: Role) -> String {
    format!("needs `{}`, which the calculus neither has nor derives", role.name())
}

pub fn missing_law(law: Law) -> String {
    format!("needs `{}`, which the calculus does not have", law.name())
}

/// The calculus has the role in two halves.
pub fn open_right(role: Role) -> String {
    format!(
        "needs `{}` with `Δ` on the right. The calculus has one rule for a formula there and one for nothing, and \
         `Δ` may be either; derive this rule twice, with a letter and with nothing in place of `Δ`",
        role.name()
    )
}
