//! Replaces a step by an admissible rule with the derivation of its case.

use super::nodes::{Id, Node, STEP_COST};
use super::values::{Values, equations};
use super::{Eliminator, Obstacle};
use crate::formulas::members::{difference, minus, sorted, width};
use crate::structural::contexts::padded;
use crate::structural::trusted::{Case, End, Given, Lemma, Role, Split, Statement, Tree, composed};
use crate::structural::{added, is_structural};
use crate::work::deep;
use harrop_kernel::{Error, Formula, Inference, Members, Proof, Rule, Sequent, Side, Substitution};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What is done with a cut.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pace {
    Whole,
    /// Its cases are run until one has got past a logical rule.
    UntilProgress,
    /// It is written in the calculus's own rule.
    Restate,
}

/// A step of a case's derivation. Its premises are earlier positions.
enum Instruction {
    Given(Given),
    Step(Arc<Rule>, Substitution, Vec<usize>),
}

#[derive(Default)]
pub(super) struct Recipes {
    instructions: FxHashMap<Proof, Arc<[Instruction]>>,
    /// By the lemma, its arguments and its conclusion. So what is shared stays shared.
    results: FxHashMap<(*const Rule, Vec<Id>, Sequent), Id>,
    cleared: FxHashMap<Id, Id>,
}

type Made = Result<Id, Obstacle>;

impl Eliminator<'_> {
    /// The premise that makes a step idle, since it proves the conclusion already.
    fn idle(&mut self, rule: &Rule, values: &Substitution, premises: &[Id]) -> Result<Option<Id>, Obstacle> {
        let store = &mut self.prover.proofs.store;
        let (work, conclusion) = (store.work(), values.sequent(store, rule.conclusion()));
        self.prover.meter.charge(STEP_COST + 2 * width(&conclusion) + (store.work() - work) as usize)?;
        Ok(premises.iter().copied().find(|&premise| self.nodes.serves(premise, &conclusion)))
    }

    /// A step that stays a step, for now.
    pub(super) fn make(&mut self, rule: &Arc<Rule>, values: Substitution, premises: &[Id]) -> Made {
        let is_foreign = !self.prover.ledger.setting().has_rule(rule);
        let may_go = !self.is_stepping || is_structural(rule);
        if let Some(premise) = self.idle(rule, &values, premises)?.filter(|_| may_go) {
            return Ok(premise);
        }
        let (values, sequent) = self.nodes.narrowed(&mut self.prover.proofs.store, rule, &values, premises);
        Ok(self.nodes.push(rule, values, premises, sequent, is_foreign))
    }

    /// The same proof without steps from outside the calculus.
    pub(super) fn clear(&mut self, id: Id) -> Made {
        if let Some(known) = self.recipes.cleared.get(&id).copied().or((!self.nodes[id].has_foreign).then_some(id)) {
            return Ok(known);
        }
        let Node { rule, values, premises, is_foreign, .. } = self.nodes[id].clone();
        if is_foreign {
            self.require(&rule)?;
        }
        let premises =
            premises.into_iter().map(|premise| deep(|| self.clear(premise))).collect::<Result<Vec<_>, _>>()?;
        let cleared = if is_foreign {
            self.apply(&rule, values, &premises, Pace::Whole)
        } else {
            self.make(&rule, values, &premises)
        }?;
        self.recipes.cleared.insert(id, cleared);
        Ok(cleared)
    }

    /// Weakening and contraction, from a node to a sequent.
    pub(super) fn fit(&mut self, mut id: Id, goal: &Sequent) -> Made {
        for side in Side::BOTH {
            self.prover.meter.charge(width(goal))?;
            while let Some(&formula) = difference(&self.nodes[id].sequent[side], &goal[side]).first() {
                let lemma = self.lemma(Role::Contraction(side))?;
                id = self.change(&lemma.statement, id, lemma.statement.subject, &[formula])?;
            }
            let missing = difference(&goal[side], &self.nodes[id].sequent[side]);
            if !missing.is_empty() && !self.nodes.trims(side) {
                let lemma = self.lemma(Role::Weakening(side))?;
                let added = added(&lemma.statement).ok_or(Obstacle::NoTheorem)?;
                id = self.change(&lemma.statement, id, added, &missing)?;
            }
        }
        Ok(id)
    }

    /// Applies a statement with one hypothesis, in which one variable has this value.
    fn change(&mut self, statement: &Statement, id: Id, variable: Formula, value: &[Formula]) -> Made {
        let (row, known) = (&statement.rule.premises()[0], &self.nodes[id].sequent);
        let mut equations = vec![(Members::from_slice(&[variable]), value.into())];
        equations.extend(Side::BOTH.map(|side| (row[side].clone(), known[side].clone())));
        let values = Values::default().solve(&mut self.prover.proofs.store, equations).ok_or(Error::Conclusion)?;
        self.apply(&statement.rule, values.substitution(), &[id], Pace::Whole)
    }

    /// The proof of a lemma's conclusion that its cases give.
    pub(super) fn apply(&mut self, rule: &Arc<Rule>, values: Substitution, arguments: &[Id], pace: Pace) -> Made {
        if let Some(argument) = self.idle(rule, &values, arguments)? {
            return Ok(argument);
        }
        let lemma = self.choose(rule, arguments, pace)?;
        if let Role::Contractions(_) = lemma.statement.role {
            let goal = values.sequent(&mut self.prover.proofs.store, rule.conclusion());
            return self.fit(arguments[0], &goal);
        }
        let has_cases = matches!(lemma.tree.end, End::Split(Split::Last(_), _));
        if has_cases && arguments.iter().any(|&it| self.nodes[it].is_foreign) {
            let cleared = arguments.iter().map(|&it| if self.nodes[it].is_foreign { self.clear(it) } else { Ok(it) });
            let cleared = cleared.collect::<Result<Vec<_>, _>>()?;
            return self.apply(rule, values, &cleared, pace);
        }
        let (narrow, conclusion) = self.nodes.narrowed(&mut self.prover.proofs.store, rule, &values, arguments);
        let key = (Arc::as_ptr(rule), arguments.to_vec(), sorted(&conclusion));
        if let Some(&known) = self.recipes.results.get(&key).filter(|_| pace == Pace::Whole) {
            return Ok(known);
        }
        let result = deep(|| self.run(&lemma, &narrow, arguments, pace))?;
        self.recipes.results.extend((pace == Pace::Whole).then_some((key, result)));
        Ok(result)
    }

    /// Of two proofs of a lemma, the one that starts with the smaller argument.
    fn choose(&self, rule: &Arc<Rule>, arguments: &[Id], pace: Pace) -> Result<Arc<Lemma>, Obstacle> {
        if let Some((cut, restatements)) = self.restating.as_ref().filter(|_| pace == Pace::Restate) {
            let own = restatements.iter().find(|lemma| Arc::ptr_eq(&lemma.statement.rule, rule));
            return own.cloned().ok_or_else(|| Obstacle::Unjustified(cut.clone()));
        }
        let size = |lemma: &&Arc<Lemma>| match lemma.tree.end {
            End::Split(Split::Last(first), _) if pace == Pace::Whole => self.nodes[arguments[first]].size,
            _ => 0,
        };
        self.prover.ledger.proofs_of(rule).min_by_key(size).cloned().ok_or(Obstacle::NoTheorem)
    }

    fn run(&mut self, lemma: &Lemma, instance: &Substitution, arguments: &[Id], pace: Pace) -> Made {
        let (statement, mut tree, store) = (&lemma.statement, &lemma.tree, &mut self.prover.proofs.store);
        let all = equations(store, &tree.case.instance, instance);
        let mut values = Values::default().solve(store, all).ok_or(Error::Conclusion)?;
        while let End::Split(split, parts) = &tree.end {
            let last = match *split {
                Split::Last(hypothesis) => {
                    Some(self.last_step(statement, instance, hypothesis, arguments[hypothesis])?)
                }
                Split::Context(_) | Split::Letter(_) => None,
            };
            let store = &mut self.prover.proofs.store;
            let solve = |part: &Tree| {
                let mut all = values.refined_by(&part.case.refinement);
                if let Some(((rule, step), own)) = last.as_ref().zip(part.case.lasts.last()) {
                    all.extend(Arc::ptr_eq(rule, &own.rule).then(|| equations(store, &own.instance, step))?);
                }
                values.clone().solve(store, all).filter(|values| values.are_atoms(store, &part.case.atomic))
            };
            (tree, values) = parts
                .iter()
                .zip(parts.iter().map(solve))
                .find_map(|(part, it)| Some((part, it?)))
                .ok_or(Error::Conclusion)?;
        }
        let End::Derived(root) = tree.end else { return Err(Obstacle::NoTheorem) };
        let pace = if pace == Pace::UntilProgress && self.is_progress(statement, &tree.case, root) {
            Pace::Restate
        } else {
            pace
        };
        let (values, mut made) = (values.substitution(), Vec::<Id>::new());
        for instruction in self.instructions(statement, &tree.case, root).iter() {
            made.push(match instruction {
                Instruction::Given(Given { hypothesis, premise }) => {
                    premise.map_or(arguments[*hypothesis], |at| self.nodes[arguments[*hypothesis]].premises[at])
                }
                Instruction::Step(rule, inner, premises) => {
                    let premises: Vec<Id> = premises.iter().map(|&at| made[at]).collect();
                    let values = composed(&mut self.prover.proofs.store, inner, &values);
                    match self.role(rule) {
                        None | Some(Role::Foreign) => self.make(rule, values, &premises)?,
                        Some(role) => {
                            self.apply(rule, values, &premises, if role.is_like_cut() { pace } else { Pace::Whole })?
                        }
                    }
                }
            });
        }
        Ok(made[made.len() - 1])
    }

    fn role(&self, rule: &Arc<Rule>) -> Option<Role> {
        self.prover.ledger.proofs_of(rule).next().map(|lemma| lemma.statement.role)
    }

    /// The last step of an argument, with all that the hypothesis has.
    fn last_step(
        &mut self,
        statement: &Statement,
        instance: &Substitution,
        hypothesis: usize,
        id: Id,
    ) -> Result<(Arc<Rule>, Substitution), Obstacle> {
        let (store, node) = (&mut self.prover.proofs.store, &self.nodes[id]);
        let missing = minus(&instance.sequent(store, &statement.rule.premises()[hypothesis]), &node.sequent);
        Ok((node.rule.clone(), padded(store, &node.rule, &node.values, &missing).ok_or(Error::Conclusion)?))
    }

    /// Whether a case gets past a logical rule, and does not just hand over to another statement.
    fn is_progress(&self, statement: &Statement, case: &Case, root: Proof) -> bool {
        let last_role = self.prover.proofs.rule(root).and_then(|rule| self.role(rule));
        case.lasts.last().is_some_and(|last| !is_structural(&last.rule))
            && !(statement.role == Role::Cut && matches!(last_role, Some(Role::MixAfter(_))))
    }

    fn instructions(&mut self, statement: &Statement, case: &Case, root: Proof) -> Arc<[Instruction]> {
        let proofs = &mut *self.prover.proofs;
        let compile = || {
            let (givens, steps) = (case.givens(&mut proofs.store, statement), proofs.steps_of(root));
            let instruction = |&step: &Proof| match proofs.inference(step).clone() {
                Inference::Instance(rule, values) => {
                    let premises = proofs.premises(step).iter().filter_map(|premise| steps.binary_search(premise).ok());
                    Some(Instruction::Step(rule, values, premises.collect()))
                }
                _ => givens.iter().find(|given| given.1.same(proofs.sequent(step))).map(|it| Instruction::Given(it.0)),
            };
            steps.iter().filter_map(instruction).collect()
        };
        self.recipes.instructions.entry(root).or_insert_with(compile).clone()
    }
}
