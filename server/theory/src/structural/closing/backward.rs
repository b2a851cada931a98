//! From the goal of a case towards its facts.

use super::instances::Query;
use super::{Closer, Found};
use crate::formulas::members::{minus, placed, sorted, those};
use crate::formulas::walk;
use crate::rules::Silence;
use crate::structural::contexts::narrowed;
use crate::structural::trusted::{Role, Statement};
use harrop_kernel::{Proof, Rule, Sequent, Side, Substitution};
use std::sync::Arc;

#[derive(Clone, Copy)]
struct Tool<'a> {
    rule: &'a Arc<Rule>,
    statement: Option<&'a Statement>,
}

impl<'a> Closer<'a> {
    /// A proof of part of the goal, as [`Closer::fit`] gives it.
    pub(super) fn prove(&mut self, goal: &Sequent, depth: usize, most: Option<i32>) -> Found {
        let key = (sorted(goal), most);
        if self.failed.get(&key).is_some_and(|&tried| tried >= depth) {
            return Ok(None);
        }
        let (exact, others): (Vec<Proof>, Vec<Proof>) =
            self.facts.iter().partition(|&&it| self.proofs.sequent(it).same(goal));
        let (axioms, rules): (Vec<Tool>, Vec<Tool>) =
            self.tools().into_iter().partition(|it| it.rule.premises().is_empty());
        let mut found = self.first(exact, |closer, fact| closer.fit(fact, goal, most))?;
        if found.is_none() {
            found = self.first(axioms, |closer, tool| closer.apply(tool, goal, 0, most))?;
        }
        if found.is_none() {
            found = self.first(others, |closer, fact| closer.fit(fact, goal, most))?;
        }
        if found.is_none() && depth > 0 && most.is_none_or(|most| most >= 0) {
            found = self.first(rules, |closer, tool| closer.apply(tool, goal, depth - 1, most))?;
        }
        if found.is_none() && depth > 0 && most.is_none() && self.effort.is_inventive {
            found = self.first(self.facts.clone(), |closer, fact| closer.cut_with(fact, goal, depth - 1))?;
        }
        if found.is_none() {
            self.failed.insert(key, depth);
        }
        Ok(found)
    }

    fn first<T>(&mut self, options: Vec<T>, mut attempt: impl FnMut(&mut Self, T) -> Found) -> Found {
        options.into_iter().map(|option| attempt(self, option)).find(|found| *found != Ok(None)).unwrap_or(Ok(None))
    }

    fn tools(&self) -> Vec<Tool<'a>> {
        let is_counting = self.task.statement.counted.is_some();
        let is_silent = |rule: &Rule| {
            let silent = rule.structural_side().map(|side| self.silence[side]);
            !is_counting && silent.is_some_and(|silent| silent.is_both())
        };
        let rules = self.task.ledger.setting().rules.iter().filter(|rule| !is_silent(rule));
        let goes_backward = |tool: &&Statement| match tool.role {
            Role::Identity | Role::Foreign => true,
            Role::Repetition(_) if !is_counting => true,
            Role::Contraction(_) => is_counting,
            Role::Weakening(_) => false,
            _ => is_counting && Arc::ptr_eq(&tool.rule, &self.task.statement.rule),
        };
        let lemmas =
            self.usable.iter().copied().filter(goes_backward).map(|it| Tool { rule: &it.rule, statement: Some(it) });
        rules.map(|rule| Tool { rule, statement: None }).chain(lemmas).collect()
    }

    /// `depth` is that of the premises.
    fn apply(&mut self, Tool { rule, statement }: Tool, goal: &Sequent, depth: usize, most: Option<i32>) -> Found {
        let seed = self.seed(rule);
        // A statement about counting has to be used exactly.
        let silence = if self.task.statement.counted.is_some() { Silence::default() } else { self.silence };
        let query =
            Query { rule, statement, rows: &[(rule.conclusion(), goal)], seed: &seed, silence, case: self.case };
        'instances: for values in query.instances(&mut self.proofs.store, self.meter)? {
            let mut parts = Vec::new();
            for row in rule.premises() {
                let premise = values.sequent(&mut self.proofs.store, row);
                let Some(part) = self.prove(&premise, depth, most.map(|most| most - 1))? else { continue 'instances };
                parts.push(part);
            }
            let needs: Vec<Sequent> = parts.iter().map(|&part| self.proofs.sequent(part).clone()).collect();
            let values = narrowed(&mut self.proofs.store, rule, &values, &Vec::from_iter(&needs), silence);
            if let Some(step) = self.step_from_parts(rule, values, &parts)?
                && let Some(part) = self.fit(step, goal, most)?
            {
                return Ok(Some(part));
            }
        }
        Ok(None)
    }

    /// Values for what a goal does not settle: the counted context without its first member, and else what the case has.
    fn seed(&mut self, rule: &Arc<Rule>) -> Substitution {
        let (store, ours, instance) = (&mut self.proofs.store, self.task.statement, &self.case.instance);
        if let Some(counted) = ours.counted.filter(|_| Arc::ptr_eq(rule, &ours.rule)) {
            let mut seed = Substitution::of_letters(instance.letters().iter().copied());
            let mut rest = instance.members(store, &[counted]);
            rest.retain(|member| store.has_context(*member));
            seed.set_context(counted, rest);
            return seed;
        }
        let last = self.case.lasts.iter().find(|last| Arc::ptr_eq(&last.rule, rule)).map(|last| &last.instance);
        let subject = instance.formula(store, ours.subject);
        let letters = walk::open_letters(store, rule).into_iter();
        let mut seed = Substitution::of_letters(letters.map(|it| (it, last.map_or(subject, |last| last.letter(it)))));
        let below = walk::variables(store, rule.conclusion().formulas());
        for variable in walk::variables(store, rule.premises().iter().flat_map(Sequent::formulas)) {
            if !below.contains(&variable) {
                seed.set_context(variable, last.and_then(|last| last.context(variable)).cloned().unwrap_or_default());
            }
        }
        seed
    }

    /// Cuts away the one formula of a fact that the goal lacks, against a side that is proved for the purpose.
    fn cut_with(&mut self, fact: Proof, goal: &Sequent, depth: usize) -> Found {
        let known = self.proofs.sequent(fact).clone();
        let strange = those(&known, |side, member| !goal[side].contains(&member));
        let [(side, formula)] = Vec::from_iter(placed(&strange))[..] else { return Ok(None) };
        let cuts = self.with_role(|role| matches!(role, Role::Cut | Role::Mix));
        if cuts.is_empty() || self.proofs.store.has_context(formula) {
            return Ok(None);
        }
        let mut wanted = minus(goal, &known);
        wanted[side.other()].push(formula);
        let has_room = self.task.ledger.setting().is_wide || wanted.right.len() <= 1;
        let Some(part) = (if has_room { self.prove(&wanted, depth, None)? } else { None }) else { return Ok(None) };
        let Some(other) = self.weaken(part, &wanted)? else { return Ok(None) };
        let premises = if side == Side::Right { [fact, other] } else { [other, fact] };
        self.first(cuts, |closer, cut| {
            let steps = closer.steps_from(cut, &premises, &Substitution::default())?;
            closer.first(steps, |closer, step| closer.fit(step, goal, None))
        })
    }
}
