//! Editor features as plain data, one file for each. All of them work on a module whose proofs have
//! not been checked yet, and then say less.

mod completion;
mod goals;
mod hover;
mod navigation;
mod structure;
mod tokens;

pub use crate::drawing::figure::{Mark, Node};
pub use completion::{Completion, Completions, complete};
pub use goals::{Goal, Goals, goals};
pub use hover::hover;
pub use navigation::{Symbol, imported_file, references, rename, symbol_at};
pub use structure::{Lens, Outlined, folds, inlay_hints, lenses, outline};
pub use tokens::{Highlight, highlights};

use harrop_check::source::{Control, Space};
use harrop_check::statements::{Entity, Kind, Label};
use harrop_check::workspace::{Elaboration, Item};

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
            kind if kind.space() == Space::Formulas => Sort::Def,
            _ => Sort::Rule,
        }
    }
}

/// Runs a declaration's steps again, without waiting for any search that is not cached.
fn trace<'a>(item: Item<'a>, control: &Control) -> Elaboration<'a> {
    item.elaborate(&Control::new(&control.cancel, true))
}
