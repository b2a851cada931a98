//! The symbols of a calculus beyond those of LJ.

use harrop_kernel::{Formula, Rule, Sequent, Spare, Spares, Store};
use std::sync::Arc;

/// The modalities and the spare connectives that a calculus's rules mention.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Language {
    pub has_box: bool,
    pub has_dia: bool,
    /// A summary, which tells only ten of them apart.
    pub spares: Spares,
}

impl Language {
    /// That of these formulas.
    #[doc(hidden)]
    pub fn of(store: &Store, formulas: impl Iterator<Item = Formula>) -> Language {
        let own = |it| Language { has_box: store.has_box(it), has_dia: store.has_dia(it), spares: store.spares(it) };
        formulas.map(own).fold(Language::default(), Language::with)
    }

    #[doc(hidden)]
    pub fn with(self, other: Language) -> Language {
        Language {
            has_box: self.has_box || other.has_box,
            has_dia: self.has_dia || other.has_dia,
            spares: self.spares.with(other.spares),
        }
    }

    #[doc(hidden)]
    pub fn of_rule(store: &Store, rule: &Rule) -> Language {
        Language::of(store, rule.rows().flat_map(Sequent::formulas))
    }

    pub(crate) fn of_rules<'a>(store: &Store, rules: impl IntoIterator<Item = &'a Arc<Rule>>) -> Language {
        Language::of(store, rules.into_iter().flat_map(|rule| rule.rows()).flat_map(Sequent::formulas))
    }

    /// Whether it is that of LJ.
    pub fn is_propositional(self) -> bool {
        self == Language::default()
    }

    /// Whether it has a term, a quantifier or a symbol.
    #[doc(hidden)]
    pub fn is_first_order(self) -> bool {
        self.spares.has(Spare::FIRST_ORDER)
    }

    #[doc(hidden)]
    pub fn is_modal(self) -> bool {
        self.has_box || self.has_dia
    }

    /// Whether it has the symbols of a formula.
    pub fn covers(self, store: &Store, formula: Formula) -> bool {
        self.with(Language::of(store, [formula].into_iter())) == self
    }
}
