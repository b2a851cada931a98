//! Editor features as plain data, one file for each. All of them work on a module whose proofs have
//! not been checked yet, and then say less.

mod completion;
mod dead_ends;
mod folds;
mod goals;
mod hints;
mod hover;
mod lenses;
mod navigation;
mod outline;
mod progress;
mod refutation;
mod snippets;
mod sort;
mod tokens;

pub use crate::drawing::figure::{Mark, Node};
#[doc(hidden)]
pub use crate::drawing::text::Drawing;
pub use crate::queries::holes::{Direction, next_hole};
pub use completion::{Completion, Completions, complete};
pub use dead_ends::{DeadEnd, dead_ends};
pub use folds::folds;
pub use goals::{Goal, Goals, OpenGoal, Panel, goals, panel};
pub use hints::inlay_hints;
pub use hover::{as_plain_text, hover, hover_beside_diagnostics};
pub use lenses::{Lens, lenses};
pub use navigation::{Symbol, imported_file, references, rename, symbol_at};
pub use outline::{Outlined, outline};
pub use progress::{CHECKING, Progress, State};
pub use refutation::{Forced, Refutation, Role};
pub use snippets::{Snippet, snippets};
pub use sort::Sort;
pub use tokens::{Highlight, highlights};
