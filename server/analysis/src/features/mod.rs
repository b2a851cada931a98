//! Editor features as plain data, one file for each. All of them work on a module whose proofs have
//! not been checked yet, and then say less.

mod completion;
mod fitting;
mod goals;
mod hover;
mod navigation;
mod occurrences;
mod structure;
mod tokens;

pub use crate::export::figure::{Mark, Node};
pub use completion::{Completion, Completions, complete};
pub(crate) use fitting::{Candidate, fits, fitting};
pub use goals::{Goal, Goals, goals};
pub use hover::hover;
pub use navigation::{Symbol, imported_file, references, rename, symbol_at};
pub(crate) use occurrences::is_used;
pub use structure::{Lens, Outlined, folds, inlay_hints, lenses, outline};
pub use tokens::{Highlight, highlights};

use crate::control::Control;
use crate::elaborate::{Opener, Trace, elaborate};
use crate::entity::{Entity, Kind, Label};
use crate::env::Env;
use harrop_kernel::Proofs;

/// What sort of thing a name stands for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Sort {
    Rule,
    Theorem,
    Calculus,
    Def,
    Fact,
    Atom,
    Context,
    Keyword,
    Symbol,
    Comment,
    Path,
}

impl Sort {
    fn of(entity: &Entity) -> Sort {
        match &entity.kind {
            Kind::Schema(schema) if schema.label == Label::Theorem => Sort::Theorem,
            Kind::Calculus(_) => Sort::Calculus,
            kind if kind.space() == crate::scope::Space::Formulas => Sort::Def,
            _ => Sort::Rule,
        }
    }
}

/// Runs a declaration's steps again, without waiting for any search that is not cached.
fn trace(env: Env, control: &Control) -> (Proofs, Trace) {
    let mut proofs = Proofs::new(env.store().clone());
    let trace = elaborate(env, &mut proofs, &mut Opener::new(env, &Control::new(&control.cancel, true)));
    (proofs, trace)
}
