//! Builds proofs forward in the rules of a [`Calculus`].
//!
//! Each result has on its left just the formulas that it needs, once each. Premises are weakened
//! to the context that a rule shares among them.

use crate::formulas::members::{difference, distinct};
use crate::formulas::walk;
use crate::rules::{Calculus, Renaming, SideFormulas, Standard};
use crate::work::Stuck;
use harrop_kernel::{Error, Formula, Members, Proof, Proofs, Rule, Sequent, Shape, Side, Substitution};
use smallvec::SmallVec;
use std::sync::Arc;

pub struct Builder<'a> {
    pub proofs: &'a mut Proofs,
    /// The calculus. The field has its released name, and is read through [`Builder::calculus`].
    pub kit: &'a Calculus,
}

pub type Built = Result<Proof, Stuck>;

/// How many members the sequents that one search builds may have in all. It bounds the memory, as the budget does the time.
const ROOM: usize = 100_000_000;

impl<'a> Builder<'a> {
    pub fn new(proofs: &'a mut Proofs, calculus: &'a Calculus) -> Self {
        Builder { proofs, kit: calculus }
    }

    pub fn calculus(&self) -> &'a Calculus {
        self.kit
    }

    /// Stops a search that has no room left for sequents with so many members.
    pub(crate) fn require_room(&self, members: usize) -> Result<(), Stuck> {
        if self.proofs.members().saturating_add(members) <= ROOM { Ok(()) } else { Err(Stuck::Budget) }
    }

    pub(crate) fn intern(&mut self, shape: Shape) -> Formula {
        self.proofs.store.intern(shape)
    }

    pub(crate) fn shape(&self, formula: Formula) -> Shape {
        self.proofs.store.shape(formula)
    }

    /// The formula on the right, if there is exactly one.
    pub fn right(&self, proof: Proof) -> Option<Formula> {
        self.proofs.sequent(proof).sole()
    }

    /// Whether the proof's left side has the formula.
    pub fn uses(&self, proof: Proof, formula: Formula) -> bool {
        self.proofs.sequent(proof).left.contains(&formula)
    }

    /// The right side of a proof that must have one.
    fn formula(&self, proof: Proof) -> Result<Formula, Stuck> {
        self.right(proof).ok_or(Stuck::Kernel(Error::Conclusion))
    }

    /// The renaming of a standard rule whose `Δ` can stand for `side_formulas`.
    pub(crate) fn renaming(&self, standard: Standard, side_formulas: &[Formula]) -> Result<&'a Renaming, Stuck> {
        let side_formulas = SideFormulas::of(&self.proofs.store, side_formulas);
        self.calculus().renaming(standard, side_formulas).ok_or_else(|| match side_formulas {
            SideFormulas::Slot if self.calculus().has(standard) => Stuck::OpenRight(standard),
            SideFormulas::Multiset if self.calculus().has(standard) => Stuck::WideRight(standard),
            _ => Stuck::MissingRule(standard),
        })
    }

    /// One instance of a rule, on premises that are made to fit it.
    pub fn instance(&mut self, rule: &Arc<Rule>, substitution: Substitution, premises: &[Proof]) -> Built {
        if let Some(derivation) = self.calculus().derivation(rule) {
            return self.follow(derivation, rule, &substitution, premises);
        }
        let mut fitted = SmallVec::<[Proof; 4]>::new();
        for (row, &premise) in rule.premises().iter().zip(premises) {
            let wanted = substitution.sequent(&mut self.proofs.store, row);
            fitted.push(self.fit(premise, &wanted)?);
        }
        let conclusion = substitution.sequent(&mut self.proofs.store, rule.conclusion());
        Ok(self.proofs.infer(rule, substitution, &fitted, conclusion)?)
    }

    /// Proves `wanted` by a rule that matching has fitted to it, with silent steps around it where it needs them.
    #[doc(hidden)]
    pub fn conclude(
        &mut self,
        rule: &Arc<Rule>,
        substitution: Substitution,
        premises: &[Proof],
        wanted: &Sequent,
    ) -> Built {
        let store = &self.proofs.store;
        if rule.structural().is_some() && substitution.letters().iter().any(|pair| store.has_context(pair.1)) {
            return self.fit(premises[0], wanted);
        }
        if self.calculus().derivation(rule).is_some() {
            return self.instance(rule, substitution, premises).and_then(|proof| self.fit(proof, wanted));
        }
        // Most steps fit exactly, and then the kernel's own instantiation is the only one.
        self.proofs.try_infer(rule, substitution, premises, wanted.clone()).or_else(|refusal| {
            let proof = self.instance(rule, refusal.1, premises)?;
            self.fit(proof, wanted)
        })
    }

    /// One instance, with repeated formulas merged in the result where the calculus can.
    pub fn infer(&mut self, rule: &Arc<Rule>, substitution: Substitution, premises: &[Proof]) -> Built {
        let proof = self.instance(rule, substitution, premises)?;
        self.merge(proof, Side::Left)
    }

    /// Gives a context variable, which stands bare in every premise, all that the premises need. Where a premise has an
    /// active formula more often than its row, contraction sees to the copies.
    pub(crate) fn gather(
        &mut self,
        rule: &Rule,
        substitution: &mut Substitution,
        context: Formula,
        premises: &[Proof],
    ) {
        substitution.set_context(context, Members::new());
        let mut needed = Members::new();
        for (row, &premise) in rule.premises().iter().zip(premises) {
            let active = substitution.members(&mut self.proofs.store, &row.left);
            let left = &self.proofs.sequent(premise).left;
            let merged = self.calculus().has(Standard::Lc).then(|| distinct(left));
            needed.extend(difference(merged.as_ref().unwrap_or(left), &active));
        }
        substitution.set_context(context, distinct(&needed));
    }

    /// Applies a standard rule with these values for `p` and `q`, and `right` for `Δ`.
    pub fn apply(&mut self, standard: Standard, letters: &[Formula], right: &[Formula], premises: &[Proof]) -> Built {
        let renaming = self.renaming(standard, right)?;
        let mut substitution = renaming.substitution(letters, right);
        let mut premises = SmallVec::<[Proof; 2]>::from_slice(premises);
        if renaming.is_swapped {
            premises.reverse();
        }
        self.gather(&renaming.rule, &mut substitution, renaming.context, &premises);
        self.infer(&renaming.rule, substitution, &premises)
    }

    /// Applies a standard rule whose conclusion ends as its last premise does.
    pub fn left(&mut self, standard: Standard, letters: &[Formula], premises: &[Proof]) -> Built {
        let right = premises.last().map(|&last| self.proofs.sequent(last).right.clone()).unwrap_or_default();
        self.apply(standard, letters, &right, premises)
    }

    pub fn id(&mut self, formula: Formula) -> Built {
        self.apply(Standard::Id, &[formula], &[], &[])
    }

    pub fn top(&mut self) -> Built {
        self.apply(Standard::RTop, &[], &[], &[])
    }

    /// `⊥ ⇒ right`.
    pub fn bottom(&mut self, right: Option<Formula>) -> Built {
        if right == Some(Formula::BOT) {
            self.id(Formula::BOT)
        } else {
            self.apply(Standard::LBot, &[], right.as_slice(), &[])
        }
    }

    /// Removes the right side of `lemma` from the left side of `user`. A cut that would achieve
    /// nothing is left out.
    pub fn cut(&mut self, lemma: Proof, user: Proof) -> Built {
        let formula = self.formula(lemma)?;
        if !self.uses(user, formula) || self.uses(lemma, formula) {
            Ok(user)
        } else if self.right(user) == Some(formula) {
            Ok(lemma)
        } else {
            self.left(Standard::Cut, &[formula], &[lemma, user])
        }
    }

    /// From a proof of `⊥` or of nothing, a proof of `right`.
    pub fn explode(&mut self, proof: Proof, right: Option<Formula>) -> Built {
        match (&self.proofs.sequent(proof).right[..], right) {
            (known, _) if known == right.as_slice() => Ok(proof),
            ([], Some(formula)) => self.apply(Standard::Rw, &[formula], &[], &[proof]),
            _ => {
                let anything = self.bottom(right)?;
                self.cut(proof, anything)
            }
        }
    }

    /// The proof itself if it has a right side, and otherwise a proof of `⊥`.
    pub fn or_bottom(&mut self, proof: Proof) -> Built {
        if self.proofs.sequent(proof).right.is_empty() { self.explode(proof, Some(Formula::BOT)) } else { Ok(proof) }
    }

    pub fn and_intro(&mut self, first: Proof, second: Proof) -> Built {
        self.apply(Standard::RAnd, &[self.formula(first)?, self.formula(second)?], &[], &[first, second])
    }

    /// Replaces the conjuncts that `user` has on its left by their conjunction.
    pub fn and_left(&mut self, a: Formula, b: Formula, mut user: Proof) -> Built {
        let has_rule = self.calculus().has(Standard::LAnd)
            && self.renaming(Standard::LAnd, &self.proofs.sequent(user).right).is_ok();
        if a != b && self.uses(user, a) && self.uses(user, b) && has_rule {
            return self.left(Standard::LAnd, &[a, b], &[user]);
        }
        for (standard, conjunct) in [(Standard::LAnd2, b), (Standard::LAnd1, a)] {
            if self.uses(user, conjunct) {
                user = self.left(standard, &[a, b], &[user])?;
            }
        }
        Ok(user)
    }

    /// From a proof of `a` or of `b`, a proof of `a ∨ b`.
    pub fn or_intro(&mut self, a: Formula, b: Formula, proof: Proof) -> Built {
        let standard = if self.right(proof) == Some(a) { Standard::ROr1 } else { Standard::ROr2 };
        self.apply(standard, &[a, b], &[], &[proof])
    }

    /// From a proof of some part of a nested disjunction, a proof of the whole.
    pub fn inject(&mut self, mut proof: Proof, whole: Formula) -> Built {
        let part = self.formula(proof)?;
        let mut parents = rustc_hash::FxHashMap::default();
        for formula in walk::disjuncts(&self.proofs.store, &[whole]) {
            if let Shape::Or(a, b) = self.shape(formula) {
                parents.entry(a).or_insert((a, b, formula));
                parents.entry(b).or_insert((a, b, formula));
            }
        }
        let mut at = part;
        while at != whole {
            let &(a, b, parent) = parents.get(&at).ok_or(Error::Conclusion)?;
            (proof, at) = (self.or_intro(a, b, proof)?, parent);
        }
        Ok(proof)
    }

    /// The same for the first of several disjunctions that has the part.
    pub fn inject_into_any(&mut self, proof: Proof, wholes: &[Formula]) -> Built {
        let part = self.formula(proof)?;
        let has_part = |&whole: &Formula| walk::disjuncts(&self.proofs.store, &[whole]).contains(&part);
        self.inject(proof, wholes.iter().copied().find(has_part).ok_or(Error::Conclusion)?)
    }

    /// Moves `antecedent` from the left side into an implication.
    pub fn imp_intro(&mut self, antecedent: Formula, proof: Proof) -> Built {
        self.apply(Standard::RImp, &[antecedent, self.formula(proof)?], &[], &[proof])
    }

    /// Moves `antecedents` from the left side into nested implications, the first outermost.
    pub(crate) fn imp_intro_all(&mut self, antecedents: &[Formula], proof: Proof) -> Built {
        antecedents.iter().rev().try_fold(proof, |proof, &antecedent| self.imp_intro(antecedent, proof))
    }

    /// From a proof of `A`, a proof of `consequent` with `A → consequent` on the left.
    pub fn imp_left(&mut self, argument: Proof, consequent: Formula) -> Built {
        let id = self.id(consequent)?;
        self.left(Standard::LImp, &[self.formula(argument)?, consequent], &[argument, id])
    }

    pub fn mp(&mut self, implication: Proof, argument: Proof) -> Built {
        let whole = self.formula(implication)?;
        let Shape::Imp(a, b) = self.shape(whole) else { return Err(Error::Conclusion.into()) };
        if self.calculus().has(Standard::Mp) && !self.uses(implication, whole) {
            return self.apply(Standard::Mp, &[a, b], &[], &[implication, argument]);
        }
        let applied = self.imp_left(argument, b)?;
        self.cut(implication, applied)
    }

    pub fn k_box(&mut self, proof: Proof) -> Built {
        self.apply(Standard::KBox, &[self.formula(proof)?], &[], &[proof])
    }

    /// `KDia` or `LDia`, which puts `◇` before `active` and before the right side.
    pub fn diamond(&mut self, standard: Standard, active: Formula, proof: Proof) -> Built {
        self.apply(standard, &[active, self.formula(proof)?], &[], &[proof])
    }
}
