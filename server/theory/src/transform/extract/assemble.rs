//! Turns the clauses on the way to a target into a kernel proof.
//!
//! A fact at level 0 is proved from the given formulas, and any other from those that entered its level.

use super::Lemma;
use super::chain::Fact;
use super::clauses::{Run, Why};
use super::lines::Line;
use crate::build::Built;
use crate::rules::{Principle, rule_lemma};
use harrop_kernel::{Error, Formula, Origin, Proof, Rule, Shape, Substitution};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// For a step of a template: how many clauses use it, and its lemma once that is made.
type Uses = FxHashMap<Proof, (usize, Option<Arc<Rule>>)>;

impl Run<'_, '_> {
    /// Proves `target` from the given formulas. With `lemmas`, a line of a theorem that several
    /// instances need is stated once, so that the result grows with the instances and not with their proofs.
    pub(super) fn assemble(&mut self, target: Formula, mut lemmas: Option<&mut Vec<Lemma>>) -> Built {
        let order = self.chain.derivation(target.into());
        let mut uses = Uses::default();
        for &clause in order.iter().filter(|_| lemmas.is_some()) {
            if let Why::Line(line) = self.chain.clauses[clause].why {
                uses.entry(line.step).or_default().0 += 1;
            }
        }
        let mut facts = FxHashMap::<Fact, Proof>::with_capacity_and_hasher(order.len(), Default::default());
        for clause in order {
            self.meter.charge(1)?;
            let known: smallvec::SmallVec<[Proof; 4]> =
                self.chain.body(clause).iter().map(|member| facts[member]).collect();
            let (head, why) = (self.chain.clauses[clause].head, self.chain.clauses[clause].why);
            let proof = match (why, lemmas.as_deref_mut()) {
                // A context of a derived rule is on the left of whatever needs it, and cannot be proved.
                (Why::Given | Why::Enter, _) if self.builder.proofs.store.has_context(head.formula) => {
                    self.builder.top()?
                }
                (Why::Leave, _) => self.leave(known[0], head.level, &facts)?,
                (Why::Line(line), Some(lemmas)) => {
                    let proof = self.cite(line, &mut uses, lemmas)?;
                    self.discharge(proof, &known)?
                }
                _ => self.prove(clause, &known)?,
            };
            facts.insert(head, proof);
        }
        Ok(facts[&target.into()])
    }

    /// One `KBox` back to `level`, where each formula that entered has its proof under `□`.
    fn leave(&mut self, proof: Proof, level: u32, facts: &FxHashMap<Fact, Proof>) -> Built {
        let boxed = self.builder.k_box(proof)?;
        let entered = &self.builder.proofs.sequent(boxed).left;
        self.meter.charge(entered.len())?;
        let known: Option<Vec<Proof>> =
            entered.iter().map(|&formula| facts.get(&Fact { formula, level }).copied()).collect();
        self.discharge(boxed, &known.ok_or(Error::Conclusion)?)
    }

    fn cite(&mut self, line: Line, uses: &mut Uses, lemmas: &mut Vec<Lemma>) -> Built {
        let (proofs, instance) = (&*self.builder.proofs, &self.lines.instances[line.instance as usize]);
        let (count, lemma) = uses.entry(line.step).or_default();
        let statement = proofs.sequent(line.step);
        let is_worth_stating = *count > 1
            && !proofs.premises(line.step).is_empty()
            && !proofs.rests_on_assumption(line.step)
            && statement.formulas().all(|formula| !proofs.store.has_context(formula));
        let Some(source) = self.lines.templates[instance.template].rule.as_ref().filter(|_| is_worth_stating) else {
            return self.lines.realise(self.builder, line, self.meter);
        };
        let rule = match lemma {
            Some(rule) => rule.clone(),
            None => {
                let rule = Arc::new(Rule::of_rows(
                    &proofs.store,
                    source.name(),
                    Origin::Derived,
                    Vec::new(),
                    statement.clone(),
                )?);
                lemmas.push(Lemma { rule: rule.clone(), proof: line.step, is_copy: false });
                lemma.insert(rule).clone()
            }
        };
        let letters = Substitution::of_letters(instance.substitution.letters().iter().copied());
        self.builder.infer(&rule, letters, &[])
    }

    /// Cuts the left side of a proof against proofs of its members.
    pub(super) fn discharge(&mut self, proof: Proof, known: &[Proof]) -> Built {
        let proof = self.builder.or_bottom(proof)?;
        known.iter().rev().try_fold(proof, |proof, &fact| self.builder.cut(fact, proof))
    }

    /// Proves a clause's head from proofs of its body.
    pub(super) fn prove(&mut self, clause: usize, known: &[Proof]) -> Built {
        let (head, why) = (self.chain.clauses[clause].head.formula, self.chain.clauses[clause].why);
        let first = self.chain.body(clause).first().map_or(head, |fact| fact.formula);
        let builder = &mut *self.builder;
        let sequent = match (why, builder.shape(first), builder.shape(head)) {
            (Why::Given | Why::Enter, ..) => return builder.id(head),
            (Why::Top, ..) => return builder.top(),
            (Why::AndIntro, ..) => return builder.and_intro(known[0], known[1]),
            (Why::OrIntro, _, Shape::Or(a, b)) => return builder.or_intro(a, b, known[0]),
            (Why::Mp, ..) => return builder.mp(known[0], known[1]),
            (Why::Explode, ..) => return builder.explode(known[0], Some(head)),
            (Why::Principle(principle @ (Principle::Tb | Principle::D)), _, Shape::Dia(inner)) => {
                return builder.by_principle(principle, inner, known[0]);
            }
            (Why::Principle(principle), ..) => return builder.by_principle(principle, head, known[0]),
            (Why::Inconsistent(rule), ..) => {
                return builder.absurdity(&builder.calculus().primitives[rule as usize], self.meter);
            }
            (Why::AndElim, Shape::And(a, b), _) => {
                let id = builder.id(head)?;
                builder.and_left(a, b, id)?
            }
            (Why::PrefixPrinciple(at), ..) => {
                let principle = &builder.calculus().prefix_principles[at as usize];
                let letter =
                    (rule_lemma::member(&mut builder.proofs.store), if principle.drops_prefix { head } else { first });
                let general = principle.proof.unpack(builder.proofs)?;
                builder.redo_all(general, &Substitution::of_letters([letter]), self.meter)?[&general]
            }
            (Why::Line(line), ..) => self.lines.realise(builder, line, self.meter)?,
            (Why::Lemma(line, rule, at), ..) => {
                let lemmas = self.lines.lemmas[rule as usize].clone();
                self.lines.prove_lemma(builder, &lemmas[at as usize], line, head, self.meter)?
            }
            (Why::OrIntro | Why::AndElim | Why::Leave | Why::WithTerms(_), ..) => return Err(Error::Conclusion.into()),
        };
        self.discharge(sequent, known)
    }
}
