//! Why an extraction gives no result.

use harrop_theory::Stuck;
use harrop_theory::extract::{BUDGET, BUDGET_PER_STEP};

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Refusal {
    Because(String),
    Interrupted,
}

impl From<Stuck> for Refusal {
    fn from(stuck: Stuck) -> Refusal {
        Refusal::Because(match stuck {
            Stuck::Interrupted => return Refusal::Interrupted,
            Stuck::Budget => format!(
                "the instances of the theorems that the proof uses pass the budget of {BUDGET} lines and formulas, \
                 and {BUDGET_PER_STEP} more for each of its own steps"
            ),
            Stuck::MissingRule(role) => {
                format!("the result needs `{}`, which the calculus would have if it were strong", role.name())
            }
            Stuck::MissingLaw(law) => format!("the result needs `{}`, which the calculus does not have", law.name()),
            Stuck::Kernel(error) => format!("the kernel refused the extracted proof ({error:?})"),
        })
    }
}
