//! The sequents about quantifiers and equality with which search and extraction build.
//!
//! A calculus has one if a single rule of it leads there from instances of `id`. So `LAll` gives the first, and so does G3's
//! form of it, or the axiom itself. Each is proved once for letters, and each use is an instance of that proof.

use super::builder::{Builder, Built};
use super::instantiate::instance_of;
use crate::formulas::terms::{self, Builtin};
use crate::formulas::walk;
use crate::matching::{self, Differences, Fact, Match, Request};
use crate::work::Stuck;
use harrop_kernel::{Error, Formula, Proof, Proofs, Quantifier, Rule, Sequent, Shape, Side, Sign, Store, Substitution};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axiom {
    /// `∀x A(x) ⇒ A(t)`.
    Instantiation,
    /// `A(t) ⇒ ∃x A(x)`.
    Introduction,
    /// `⇒ t = t`.
    Reflexivity,
    /// `s = t, A(s) ⇒ A(t)`.
    Substitution,
    /// `S(t) = 0 ⇒ ⊥`.
    SuccessorNotZero,
    /// `S(s) = S(t) ⇒ s = t`.
    SuccessorInjective,
}

/// Those of one calculus, in one arena.
pub(crate) struct Axioms {
    proofs: [Option<Proof>; 6],
    /// `A`, `s` and `t`.
    letters: [Formula; 3],
    /// Whether substitution is for atoms alone.
    is_atomic: bool,
}

impl Axiom {
    const ALL: [Axiom; 6] = {
        use Axiom::*;
        [Instantiation, Introduction, Reflexivity, Substitution, SuccessorNotZero, SuccessorInjective]
    };

    fn sequent(self, store: &mut Store, [letter, s, t]: [Formula; 3]) -> Sequent {
        let [at_s, at_t] = [s, t].map(|term| store.apply(letter, &[term]));
        let [after_s, after_t] = [s, t].map(|term| Builtin::Successor.apply(store, &[term]));
        let zero = Builtin::Zero.apply(store, &[]);
        let mut equal = |a, b| Builtin::Equal.apply(store, &[a, b]);
        match self {
            Axiom::Instantiation => Sequent::new([store.quantify(Quantifier::All, t, at_t)], [at_t]),
            Axiom::Introduction => Sequent::new([at_t], [store.quantify(Quantifier::Exists, t, at_t)]),
            Axiom::Reflexivity => Sequent::new([], [equal(t, t)]),
            Axiom::Substitution => Sequent::new([equal(s, t), at_s], [at_t]),
            Axiom::SuccessorNotZero => Sequent::new([equal(after_t, zero)], [Formula::BOT]),
            Axiom::SuccessorInjective => Sequent::new([equal(after_s, after_t)], [equal(s, t)]),
        }
    }
}

impl Axioms {
    pub fn of(builder: &mut Builder) -> Axioms {
        let store = &mut builder.proofs.store;
        let sign = Sign { name: store.name("A"), arity: 1, is_term: false, is_symbol: false };
        let letters = [store.intern(Shape::Sign(sign)), terms::variable(store, "s"), terms::variable(store, "t")];
        let mut axioms = Axioms { proofs: [None; 6], letters, is_atomic: false };
        for axiom in Axiom::ALL {
            let goal = axiom.sequent(&mut builder.proofs.store, letters);
            let mut rules: Vec<&Arc<Rule>> =
                builder.calculus().primitives.iter().filter(|it| it.is_first_order()).collect();
            rules.retain(|rule| axiom == Axiom::Substitution || rule.atomic().next().is_none());
            rules.sort_by_key(|rule| rule.atomic().count());
            let found =
                rules.into_iter().find_map(|rule| Some((rule, builder.over_identities(rule, &goal, letters[2])?)));
            axioms.is_atomic |= found.is_some_and(|(rule, _)| rule.atomic().next().is_some());
            axioms.proofs[axiom as usize] = found.map(|(_, proof)| proof);
        }
        axioms
    }

    pub fn has(&self, axiom: Axiom) -> bool {
        self.proofs[axiom as usize].is_some()
    }

    /// Whether equals can be put for equals in atoms.
    pub fn has_equality(&self) -> bool {
        self.has(Axiom::Reflexivity) && self.has(Axiom::Substitution)
    }

    /// Whether a rule gives one of those about `=` and `S`.
    pub fn is_equational(&self, proofs: &Proofs, rule: &Arc<Rule>) -> bool {
        let own = self.proofs[Axiom::Reflexivity as usize..].iter().flatten().copied();
        own.flat_map(|proof| proofs.steps_of(proof))
            .any(|step| proofs.rule(step).is_some_and(|it| Arc::ptr_eq(it, rule)))
    }

    /// The same, in any formula.
    pub fn substitutes_anywhere(&self) -> bool {
        self.has_equality() && !self.is_atomic
    }

    /// With `body` for `A`, and these terms for `s` and `t`.
    pub fn instance(&self, builder: &mut Builder, axiom: Axiom, body: Formula, [s, t]: [Formula; 2]) -> Built {
        let values = Substitution::of_letters(self.letters.into_iter().zip([body, s, t]));
        let proof = instance_of(builder.proofs, self.proofs[axiom as usize].ok_or(Error::Conclusion)?, &values)?;
        builder.merge(proof, Side::Left)
    }

    pub fn reflexivity(&self, builder: &mut Builder, term: Formula) -> Built {
        self.instance(builder, Axiom::Reflexivity, Formula::TOP, [term; 2])
    }

    /// From proofs of `s = t` and of `body` at `s`, a proof of it at `t`.
    pub fn substitute(&self, builder: &mut Builder, equation: Proof, body: Formula, proof: Proof) -> Built {
        let (s, t) = builder.sides(equation)?;
        let moved = self.instance(builder, Axiom::Substitution, body, [s, t])?;
        builder.cut(proof, moved).and_then(|moved| builder.cut(equation, moved))
    }

    /// The same equation the other way round.
    pub fn turn(&self, builder: &mut Builder, equation: Proof) -> Built {
        let (s, _) = builder.sides(equation)?;
        let place = builder.intern(Shape::Bound(0));
        let (body, same) =
            (Builtin::Equal.apply(&mut builder.proofs.store, &[place, s]), self.reflexivity(builder, s)?);
        self.substitute(builder, equation, body, same)
    }

    /// From a proof of one formula, a proof of another that differs from it in terms that `equate` proves equal.
    pub fn transport(
        &self,
        builder: &mut Builder,
        mut proof: Proof,
        Differences { common, pairs }: &Differences,
        equate: &mut dyn FnMut(&mut Builder, Formula, Formula) -> Built,
    ) -> Built {
        let mut terms: Vec<Formula> = pairs.iter().map(|pair| pair.0).collect();
        for (at, &(old, new)) in pairs.iter().enumerate() {
            terms[at] = builder.intern(Shape::Bound(0));
            let (body, equation) = (builder.proofs.store.fill(*common, &terms), equate(builder, old, new)?);
            proof = self.substitute(builder, equation, body, proof)?;
            terms[at] = new;
        }
        Ok(proof)
    }
}

impl Builder<'_> {
    /// Those of the equation that a proof ends in.
    fn sides(&self, proof: Proof) -> Result<(Formula, Formula), Stuck> {
        Ok(self.right(proof).and_then(|right| terms::sides(&self.proofs.store, right)).ok_or(Error::Conclusion)?)
    }

    /// A proof by one rule, whose premises are all instances of `id`. `term` is for any that the goal leaves open.
    fn over_identities(&mut self, rule: &Arc<Rule>, goal: &Sequent, term: Formula) -> Option<Proof> {
        let store = &mut self.proofs.store;
        let open_letters = &walk::open_letters(store, rule);
        let is_open = |&&letter: &&Formula| terms::is_variable(store, letter) && rule.fresh().all(|it| it != letter);
        let with: Vec<_> = open_letters.iter().filter(is_open).map(|&letter| (letter, term)).collect();
        let request = Request { open_letters, with: &with, ..Request::plain(rule, goal, self.kit.silent()) };
        matching::find(store, request).ok()?.into_iter().find_map(|Match { substitution, goals, .. }| {
            let identity = |goal: &Sequent| self.id(*goal.right.iter().find(|it| goal.left.contains(it))?).ok();
            let premises: Vec<Proof> = goals.iter().map(identity).collect::<Option<_>>()?;
            self.conclude(rule, substitution, &premises, goal).ok()
        })
    }

    /// A proof by one first-order rule, from exactly these premises.
    pub(crate) fn by_first_order_rule(&mut self, goal: &Sequent, premises: &[Proof]) -> Option<Proof> {
        let sequents: Vec<Sequent> = premises.iter().map(|&premise| self.proofs.sequent(premise).clone()).collect();
        let facts: Vec<Fact> = sequents.iter().map(|sequent| Fact { sequent, is_schematic: false }).collect();
        let is_candidate = |rule: &&Arc<Rule>| rule.is_first_order() && rule.premises().len() == premises.len();
        self.calculus().primitives.iter().filter(is_candidate).find_map(|rule| {
            let request = Request { facts: &facts, ..Request::plain(rule, goal, self.calculus().silent()) };
            let found = matching::find(&mut self.proofs.store, request).ok()?.pop()?;
            self.conclude(rule, found.substitution, premises, goal).ok()
        })
    }
}
