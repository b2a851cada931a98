//! What sort of thing a name or a token stands for, which editors show as an icon or a colour.

use harrop_check::source::Space;
use harrop_check::statements::{Entity, Kind, Label};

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
    pub(super) fn of(entity: &Entity) -> Sort {
        match &entity.kind {
            Kind::Schema(schema) if schema.label == Label::Theorem => Sort::Theorem,
            Kind::Refutation(_) => Sort::Theorem,
            Kind::Calculus(_) => Sort::Calculus,
            kind if kind.space() == Space::Formulas => Sort::Def,
            _ => Sort::Rule,
        }
    }
}
