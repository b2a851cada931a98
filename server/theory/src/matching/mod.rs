//! Which instances of a rule fit a goal. `solve` finds their letters with `unify`, and `sharing` and `contexts` give
//! their contexts members.

mod contexts;
mod request;
mod sharing;
mod solve;
mod unify;

pub use contexts::fits;
pub use request::{Fact, Match, Mismatch, Request, Silent};
pub use sharing::{Contexts, Hypotheses};
#[doc(hidden)]
pub use solve::find_up_to;
pub(crate) use solve::instance;
pub use solve::{BUDGET, MAX_MATCHES, find};
