//! Turns the clauses on the way to a target into a kernel proof, or into links for a reader.
//!
//! A line that is needed at several instances is stated once, as a lemma. So an induction up to `n` takes `n` short steps.

use super::costs::LINE_COST;
use super::instances::Instances;
use super::state::{Line, Reason, Unfolding};
use crate::build::{Axiom, Built, instance_of, keep_apart};
use crate::formulas::{terms, walk};
use crate::matching::Differences;
use crate::transform::extract::clauses::Why;
use crate::transform::extract::{Justification, Lemma, Link, lemmas};
use crate::work::Stuck;
use harrop_kernel::{Error, Formula, Origin, Proof, Rule, Sort, Substitution};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

/// How many symbols the terms of a result may have, written out. A numeral counts as one.
const MAX_SYMBOLS: u64 = 12_000_000;

/// For a step: how many of the result's clauses are its instances, and its lemma once that is made.
#[derive(Default)]
struct Statements {
    uses: FxHashMap<Proof, (usize, Option<Arc<Rule>>)>,
    lemmas: Vec<Lemma>,
}

impl Unfolding<'_, '_> {
    fn reason(&self, clause: usize) -> Option<Reason> {
        if let Why::WithTerms(at) = self.run.chain.clauses[clause].why { Some(self.reasons[at as usize]) } else { None }
    }

    /// Proves `target` from the given formulas.
    pub(super) fn assemble(&mut self, target: Formula, may_state_lemmas: bool) -> Result<(Proof, Vec<Lemma>), Stuck> {
        let order = self.run.chain.derivation(target.into());
        self.require_room(&order)?;
        let mut statements = Statements::default();
        for &clause in order.iter().filter(|_| may_state_lemmas) {
            if let Some(Reason::Line(line)) = self.reason(clause) {
                statements.uses.entry(self.lines[line].step).or_default().0 += 1;
            }
        }
        let step = |&clause: &usize| {
            let Some(Reason::Instantiation(term)) = self.reason(clause) else { return None };
            Some((self.run.chain.clauses[clause].head.formula, (self.run.chain.body(clause)[0].formula, term)))
        };
        let mut instances =
            Instances::new(&self.run.builder.proofs.store, order.iter().filter_map(step).collect(), may_state_lemmas);
        let mut facts = FxHashMap::<Formula, Proof>::default();
        for clause in order {
            let known: SmallVec<[Proof; 4]> = self.run.chain.body(clause).iter().map(|it| facts[&it.formula]).collect();
            let (head, before) = (self.run.chain.clauses[clause].head.formula, self.run.builder.proofs.count());
            let proof = match self.reason(clause) {
                Some(_)
                    if let Some((general, proof)) = instances.prove(self.run.builder, head, &mut statements.lemmas) =>
                {
                    self.run.discharge(proof, &[facts[&general]])?
                }
                Some(reason) => self.prove(reason, (clause, head), &known, &mut statements)?,
                None if self.run.builder.proofs.store.has_context(head) => self.run.builder.top()?,
                None => self.run.prove(clause, &known)?,
            };
            self.run.meter.charge(LINE_COST * (self.run.builder.proofs.count() - before))?;
            facts.insert(head, proof);
        }
        Ok((facts[&target], statements.lemmas))
    }

    /// Terms are shared here, and in text they are not.
    fn require_room(&mut self, order: &[usize]) -> Result<(), Stuck> {
        let store = &self.run.builder.proofs.store;
        let heads = || order.iter().map(|&clause| self.run.chain.clauses[clause].head.formula);
        let mut sizes = FxHashMap::<Formula, u64>::default();
        let parts = walk::subformulas_where(store, heads(), |part| self.numerals.value(store, part).is_none());
        for &part in &parts {
            let within = store.shape(part).parts().map(|it| sizes.get(&it).copied().unwrap_or(1));
            let size = within.fold(1, u64::saturating_add);
            sizes.extend((store.sort(part) != Sort::Formula || store.head(part) != part).then_some((part, size)));
        }
        let atoms = parts.iter().filter(|&&part| store.sort(part) == Sort::Formula).filter_map(|part| sizes.get(part));
        if atoms.copied().fold(0, u64::saturating_add) > MAX_SYMBOLS { Err(Stuck::Budget) } else { Ok(()) }
    }

    /// Proves a clause's head from proofs of its body.
    fn prove(
        &mut self,
        reason: Reason,
        (clause, head): (usize, Formula),
        known: &[Proof],
        statements: &mut Statements,
    ) -> Built {
        let (builder, body) = (&mut *self.run.builder, self.run.chain.body(clause));
        let store = &mut builder.proofs.store;
        let body_of = |formula| terms::quantified(store, formula).map(|it| it.1).ok_or(Error::Conclusion);
        let sequent = match reason {
            Reason::Line(line) => self.cite(line, statements)?,
            Reason::Lemma(line, at) => self.prove_lemma(line, at, head)?,
            Reason::Instantiation(term) => {
                let body = body_of(body[0].formula)?;
                self.axioms.instance(builder, Axiom::Instantiation, body, [term; 2])?
            }
            Reason::Introduction(term) => {
                let body = body_of(head)?;
                self.axioms.instance(builder, Axiom::Introduction, body, [term; 2])?
            }
            Reason::Computed => {
                let (term, numeral) = terms::sides(store, head).ok_or(Error::Conclusion)?;
                return self.closure.equate(builder, term, numeral, self.run.meter);
            }
            Reason::Transport => {
                let sides = terms::sides(store, body[0].formula).ok_or(Error::Conclusion)?;
                let mut ways = [sides, (sides.1, sides.0)].into_iter();
                let differences =
                    ways.find_map(|way| Differences::of(store, body[1].formula, head, &|a, b| (a, b) == way));
                return self.axioms.transport(
                    builder,
                    known[1],
                    &differences.ok_or(Error::Conclusion)?,
                    &mut |builder, old, _| {
                        if old == sides.0 { Ok(known[0]) } else { self.axioms.turn(builder, known[0]) }
                    },
                );
            }
        };
        self.run.discharge(sequent, known)
    }

    /// The proof of a line: an instance of its step's, or of the lemma that states that.
    fn cite(&mut self, line: usize, statements: &mut Statements) -> Built {
        let Line { step, ref values, .. } = self.lines[line];
        let (template, proofs) = (&self.templates.steps[&step], &*self.run.builder.proofs);
        let (values, statement) = (template.substitution(values), proofs.sequent(step));
        let is_worth_stating =
            !proofs.premises(step).is_empty() && statement.formulas().all(|it| !proofs.store.has_context(it));
        let uses = statements.uses.get_mut(&step).filter(|uses| uses.0 > 1 && is_worth_stating);
        let Some((_, lemma)) = uses else { return self.realise(step, &values) };
        let rule = match lemma {
            Some(rule) => rule.clone(),
            None => {
                let name = template.theorem.as_ref().map_or("line", |theorem| theorem.name());
                let rule =
                    Arc::new(Rule::of_rows(&proofs.store, name, Origin::Derived, Vec::new(), statement.clone())?);
                statements.lemmas.push(Lemma { rule: rule.clone(), proof: step, is_copy: false });
                lemma.insert(rule).clone()
            }
        };
        self.run.builder.infer(&rule, values, &[])
    }

    fn realise(&mut self, step: Proof, values: &Substitution) -> Built {
        let proofs = &mut *self.run.builder.proofs;
        if proofs
            .sequent(step)
            .formulas()
            .all(|formula| values.letters().iter().all(|it| it.0 == it.1 || !proofs.store.occurs(it.0, formula)))
        {
            return Ok(step);
        }
        let (step, values) = keep_apart(proofs, step, values, self.run.meter)?;
        instance_of(proofs, step, &values)
    }

    fn prove_lemma(&mut self, line: usize, at: usize, head: Formula) -> Built {
        let environment = self.environment(line, &[]);
        let (rule, values) = self.inference(line, &environment).ok_or(Error::Conclusion)?;
        let premises = self.run.builder.proofs.premises(self.lines[line].step).to_vec();
        let premises =
            premises.into_iter().map(|premise| self.realise(premise, &environment)).collect::<Result<_, _>>()?;
        let lemmas = self.lemmas_of(&rule);
        lemmas::prove(self.run.builder, &lemmas[at], (&rule, values), premises, head)
    }

    /// Each link comes after those that it needs, so the target is the last.
    pub(super) fn links(&mut self, target: Formula) -> Vec<Link> {
        let Unfolding { run, reasons, lines, templates, .. } = self;
        run.links_with(target, &templates.images, &|at| match reasons[at as usize] {
            Reason::Line(line) | Reason::Lemma(line, _) => {
                let Line { step, site, .. } = lines[line];
                let theorem = templates.steps[&step].theorem.clone();
                (theorem.map_or(Justification::Line, Justification::Inside), site.or(Some(step)))
            }
            Reason::Instantiation(term) => (Justification::Instantiation(term), None),
            Reason::Introduction(term) => (Justification::Introduction(term), None),
            Reason::Transport => (Justification::Transport, None),
            Reason::Computed => (Justification::Computed, None),
        })
    }
}
