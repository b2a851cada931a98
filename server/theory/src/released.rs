//! The paths and names that released programs use. Harrop itself uses none of them.

use crate::build::{Built, Map};
use crate::rules::{Principle, Recognised, Renaming};
use harrop_kernel::{Formula, Node, Proof, Rule, Store, Substitution};
use std::sync::Arc;

pub use crate::build::{Builder, essential};
pub use crate::formulas::{classes, members, walk};
pub use crate::judge::verdict;
pub use crate::rules::{Base, Calculus as Kit, Law, Standard as Role, axiom, form};
pub use crate::semantics::frames;
pub use crate::transform::{extract, visser};
pub use crate::work::{Cancel, Meter, Stuck, deep};

/// The substitution that instantiates `rule` as `inner` and then `outer` do.
pub fn compose(store: &mut Store, rule: &Rule, inner: &Substitution, outer: &Substitution) -> Substitution {
    outer.after(store, rule, inner)
}

/// Something that a rule or theorem can stand in for.
#[derive(Clone, Debug)]
pub enum Offer {
    Role(Role, Renaming),
    Law(Law, Arc<Rule>),
}

impl Offer {
    fn of(recognised: Recognised) -> Option<Offer> {
        match recognised {
            Recognised::Standard(standard, renaming) => Some(Offer::Role(standard, renaming)),
            Recognised::Principle(principle, rule) => Some(Offer::Law(Law::of(principle)?, rule)),
        }
    }

    fn recognised(&self) -> Recognised {
        match self.clone() {
            Offer::Role(standard, renaming) => Recognised::Standard(standard, renaming),
            Offer::Law(law, rule) => Recognised::Principle(law.into(), rule),
        }
    }

    /// Whether it is a derived weakening or contraction whose `Δ` is at most one formula.
    pub fn is_silent_and_narrow(&self) -> bool {
        self.recognised().is_silent_and_narrow()
    }

    /// The role, unless the rule has a letter or nothing in the place of the role's `Δ`.
    pub fn whole_role(&self) -> Option<Role> {
        self.recognised().whole_standard()
    }
}

impl Base {
    /// Everything that `rule` can stand in for.
    pub fn offers(&self, store: &mut Store, rule: &Arc<Rule>) -> Vec<Offer> {
        self.recognise(store, rule).into_iter().filter_map(Offer::of).collect()
    }
}

impl Kit {
    /// Takes up an offer. Earlier offers are preferred.
    pub fn add(&mut self, offer: &Offer) {
        self.adopt(&offer.recognised());
    }

    pub fn role_of(&self, rule: &Arc<Rule>) -> Option<Role> {
        self.standard_of(rule)
    }

    pub fn law(&self, law: Law) -> Option<&Arc<Rule>> {
        self.rules_for(law.into()).first()
    }

    pub fn has_law(&self, law: Law) -> bool {
        self.has_principle(law.into())
    }
}

impl Law {
    /// The library's name for it.
    pub fn name(self) -> &'static str {
        Principle::from(self).name()
    }

    /// The two sides of the law's instance at `a`. The laws about `⊥` are used at `⊥`.
    pub fn sides(self, store: &mut Store, a: Formula) -> (Formula, Formula) {
        Principle::from(self).sides(store, [a; 2])
    }
}

impl Builder<'_> {
    pub fn make(&mut self, node: Node) -> Formula {
        self.proofs.store.make(node)
    }

    pub fn node(&self, formula: Formula) -> Node {
        self.proofs.store.node(formula)
    }

    /// From a proof of the left side of the law's instance at `a`, a proof of its right side.
    pub fn by_law(&mut self, law: Law, a: Formula, argument: Proof) -> Built {
        self.by_principle(law.into(), a, argument)
    }
}
