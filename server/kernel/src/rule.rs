//! Rule schemas and their instances.

use crate::{Error, Formula, Members, Node, Sequent, Store};
use smallvec::SmallVec;

/// Where a rule's authority comes from.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Origin {
    /// It is postulated.
    Primitive,
    /// It stands for a proof, which [`crate::Proofs::derives`] checks. A theorem has no premises.
    Derived,
}

/// The two shapes of rule that may be applied to many formulas, or to a whole context, at once.
///
/// In place of `Δ` such a rule may have a letter of its own, or nothing.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Structural {
    /// From `Γ ⇒ Δ` to `Γ, p ⇒ Δ`.
    Weakening,
    /// From `Γ, p, p ⇒ Δ` to `Γ, p ⇒ Δ`.
    Contraction,
}

/// A schema, in which every atom and every context variable may be replaced.
#[derive(Debug)]
pub struct Rule {
    name: Box<str>,
    origin: Origin,
    premises: Box<[Sequent]>,
    conclusion: Sequent,
    structural: Option<Structural>,
}

impl Rule {
    pub fn new(
        store: &Store,
        name: &str,
        origin: Origin,
        premises: Vec<Sequent>,
        conclusion: Sequent,
    ) -> Result<Rule, Error> {
        if !premises.iter().chain([&conclusion]).all(|row| row.is_well_formed(store)) {
            return Err(Error::MisplacedContext);
        }
        let structural = structural(store, &premises, &conclusion);
        Ok(Rule { name: name.into(), origin, premises: premises.into(), conclusion, structural })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub fn premises(&self) -> &[Sequent] {
        &self.premises
    }

    pub fn conclusion(&self) -> &Sequent {
        &self.conclusion
    }

    /// The premises, then the conclusion.
    pub fn rows(&self) -> impl Iterator<Item = &Sequent> {
        self.premises.iter().chain([&self.conclusion])
    }

    pub fn structural(&self) -> Option<Structural> {
        self.structural
    }

    /// Whether the variable or the gap that ends a structural rule can stand for `right`.
    pub(crate) fn can_end_in(&self, store: &Store, right: Option<Formula>) -> bool {
        match self.conclusion.right {
            None => right.is_none(),
            Some(ours) => store.is_opaque(ours) || right.is_some_and(|right| !store.is_opaque(right)),
        }
    }
}

fn structural(store: &Store, premises: &[Sequent], conclusion: &Sequent) -> Option<Structural> {
    let ([premise], &[a, b]) = (premises, conclusion.left.as_slice()) else { return None };
    let (context, letter) = match (store.node(a), store.node(b)) {
        (Node::Context(_), Node::Atom(_)) => (a, b),
        (Node::Atom(_), Node::Context(_)) => (b, a),
        _ => return None,
    };
    let right = conclusion.right;
    if right.is_some_and(|right| right == letter || !matches!(store.node(right), Node::Slot(_) | Node::Atom(_))) {
        None
    } else if premise.same(&Sequent::new([context], right)) {
        Some(Structural::Weakening)
    } else {
        premise.same(&Sequent::new([context, letter, letter], right)).then_some(Structural::Contraction)
    }
}

/// Values for a rule's letters and context variables. What has no value stands for itself.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub struct Substitution {
    /// Sorted by letter.
    letters: SmallVec<[(Formula, Formula); 4]>,
    contexts: SmallVec<[(Formula, Members); 2]>,
}

impl Substitution {
    pub fn of_letters(letters: impl IntoIterator<Item = (Formula, Formula)>) -> Substitution {
        let mut substitution = Substitution::default();
        letters.into_iter().for_each(|pair| substitution.letters.push(pair));
        substitution.letters.sort_unstable_by_key(|pair| pair.0);
        substitution.letters.dedup_by_key(|pair| pair.0);
        substitution
    }

    /// Gives `Γ` its members, or `Δ` its formula or none.
    pub fn set_context(&mut self, variable: Formula, members: Members) {
        match self.contexts.iter_mut().find(|known| known.0 == variable) {
            Some(known) => known.1 = members,
            None => self.contexts.push((variable, members)),
        }
    }

    #[inline]
    pub fn letter(&self, letter: Formula) -> Formula {
        self.letters.binary_search_by_key(&letter, |pair| pair.0).map_or(letter, |at| self.letters[at].1)
    }

    pub fn letters(&self) -> &[(Formula, Formula)] {
        &self.letters
    }

    #[inline]
    pub fn context(&self, variable: Formula) -> Option<&Members> {
        self.contexts.iter().find(|known| known.0 == variable).map(|known| &known.1)
    }

    pub fn contexts(&self) -> &[(Formula, Members)] {
        &self.contexts
    }

    /// A letter takes a formula proper, never a context, and `Δ` takes at most one formula.
    pub(crate) fn is_well_formed(&self, store: &Store) -> bool {
        self.letters.iter().all(|pair| !store.is_opaque(pair.1))
            && self.contexts.iter().all(|(variable, members)| match store.node(*variable) {
                Node::Slot(_) => members.len() <= 1,
                node => matches!(node, Node::Context(_)),
            })
    }

    /// The instance of a formula proper.
    pub fn formula(&self, store: &mut Store, formula: Formula) -> Formula {
        if self.letters.is_empty() { formula } else { store.replace_atoms(formula, &|atom| self.letter(atom)) }
    }

    /// The instance of a left side.
    pub fn members(&self, store: &mut Store, members: &[Formula]) -> Members {
        let mut result = Members::new();
        for &member in members {
            match store.as_context(member).and_then(|(variable, boxes)| Some((self.context(variable)?, boxes))) {
                Some((values, 0)) => result.extend_from_slice(values),
                Some((values, boxes)) => result.extend(values.iter().map(|&value| store.boxed(value, boxes))),
                None => result.push(self.formula(store, member)),
            }
        }
        result
    }

    /// The instance of a right side.
    pub fn right(&self, store: &mut Store, right: Option<Formula>) -> Option<Formula> {
        let right = right?;
        self.context(right).map_or_else(|| Some(self.formula(store, right)), |values| values.first().copied())
    }

    pub fn sequent(&self, store: &mut Store, sequent: &Sequent) -> Sequent {
        Sequent { left: self.members(store, &sequent.left), right: self.right(store, sequent.right) }
    }
}
