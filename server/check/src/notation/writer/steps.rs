//! Writes the steps themselves.

use super::goals::{Backward, Branch, Instance};
use super::haves;
use super::state::Writer;
use crate::notation::choice::written_on;
use crate::notation::printer::{Line, Piece};
use harrop_kernel::{Formula, Inference, Members, Origin, Proof, Rule, Sequent, Side, Structural};
use harrop_theory::formulas::walk;
use harrop_theory::rules::Standard;
use std::sync::Arc;

impl Writer<'_> {
    /// The steps that close `goal`, which has all that `proof` needs.
    pub fn write(&mut self, proof: Proof, goal: &Sequent) -> Vec<Line> {
        let root = self.without_silent_steps(proof);
        let haves = haves::choose(self, root);
        self.last_number = 0;
        self.with_haves(&haves, |writer, _| writer.steps(Branch { proof: root, goal: goal.clone() }))
    }

    /// A `have` for each of these steps that has no name, and then the `rest`, which is given the names of all.
    fn with_haves(&mut self, steps: &[Proof], rest: impl FnOnce(&mut Self, &[String]) -> Vec<Line>) -> Vec<Line> {
        let (mut lines, mut stated) = (Vec::new(), Vec::new());
        for &step in steps {
            if !self.named.contains_key(&step) {
                let (name, sequent) = (self.fresh_name(step), self.proofs.sequent(step).clone());
                let proof = self.steps(Branch { proof: step, goal: sequent.clone() });
                self.named.insert(step, name.clone());
                lines.push(Line::Have(name, sequent, proof));
                stated.push(step);
            }
        }
        let names: Vec<String> = steps.iter().map(|step| self.named[step].clone()).collect();
        lines.extend(rest(self, &names));
        stated.iter().filter_map(|step| self.named.remove(step)).for_each(|name| _ = self.locals.remove(&name));
        lines
    }

    fn steps(&mut self, branch: Branch) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut next = Some(branch);
        while let Some(Branch { proof, mut goal }) = next.take() {
            let Some(instance) = self.instance(proof) else {
                lines.push(Line::word(self.named.get(&proof).map_or("?", |name| name)));
                break;
            };
            // A derived rule may have no room for what weakening would have taken away.
            if let Some(sole) = self.proofs.sequent(proof).sole().filter(|_| goal.right.len() > 1)
                && instance.rule.origin() == Origin::Derived
                && !instance.premises.is_empty()
            {
                lines.push(Line::Step(vec![Piece::Text("show ".into()), Piece::Formula(sole)]));
                goal.right = Members::from_slice(&[sole]);
            }
            if let Some(line) = self.facts(&instance.premises).and_then(|facts| self.forward(&instance, &facts, &goal))
            {
                lines.push(line);
            } else if let Some(backward) = instance.backward(self.proofs, goal.clone(), self.rules.silent()) {
                next = self.backward(instance, backward, &mut lines);
            } else {
                let forward =
                    |writer: &mut Self, names: &[String]| Vec::from_iter(writer.forward(&instance, names, &goal));
                lines.extend(self.with_haves(&instance.premises, forward));
            }
        }
        lines
    }

    /// `None` for a step that has a name, or is a hole.
    fn instance(&mut self, step: Proof) -> Option<Instance> {
        if self.named.contains_key(&step) {
            return None;
        }
        let Inference::Instance(rule, substitution) = self.proofs.inference(step).clone() else { return None };
        Some(Instance { usage: self.usage(&rule), premises: self.premises(step), rule, substitution })
    }

    /// The names for `from`, if every premise can be named and one of them is a fact of the proof.
    fn facts(&mut self, premises: &[Proof]) -> Option<Vec<String>> {
        let is_named = |step: &Proof| self.named.contains_key(step);
        let is_cited = |rule: &Arc<Rule>| self.rules.standard_of(rule).is_none() && !is_initial_sequent(rule);
        // An axiom after `from` comes without its context, which takes weakening.
        let is_forward = match self.rules.is_structural() && (!self.rules.is_wide || self.rules.has(Standard::WideRw)) {
            true => premises.iter().any(|step| is_named(step) || self.proofs.rule(*step).is_some_and(is_cited)),
            false => premises.iter().all(is_named),
        };
        if !premises.is_empty() && !is_forward {
            return None;
        }
        let name = |premise: &Proof| {
            if let Some(name) = self.named.get(premise) {
                return Some(name.clone());
            }
            let axiom = self.proofs.rule(*premise).filter(|rule| rule.premises().is_empty())?.clone();
            Some(self.usage(&axiom).name.clone())
        };
        premises.iter().map(name).collect()
    }

    /// A step that closes its goal from these facts. `None` if the checker would not find the instance of a schematic one.
    fn forward(&mut self, instance: &Instance, facts: &[String], goal: &Sequent) -> Option<Line> {
        let is_settled_by_a_fact = |&letter: &Formula| {
            let mut rows = instance.rule.premises().iter().zip(&instance.premises);
            rows.any(|(row, premise)| {
                let has_value = self.proofs.sequent(*premise).sole() == Some(instance.substitution.letter(letter));
                row.sole() == Some(letter) && has_value && self.named.contains_key(premise)
            })
        };
        let mut told = instance.usage.open_letters.clone();
        if told.iter().all(is_settled_by_a_fact) {
            told.clear();
        }
        if !self.is_understood(instance, goal, &told) {
            instance.premises.iter().all(|premise| self.named.contains_key(premise)).then_some(())?;
            told = walk::letters(&self.proofs.store, &instance.rule);
        }
        let mut words = vec![Piece::Text(instance.usage.name.clone())];
        self.with(instance, &told, &mut words);
        if !facts.is_empty() {
            words.push(Piece::Text(format!(" from {}", facts.join(", "))));
        }
        Some(Line::Step(words))
    }

    /// Whether the checker finds a forward step's instance. Only among first-order letters does it have to guess.
    fn is_understood(&mut self, instance: &Instance, goal: &Sequent, told: &[Formula]) -> bool {
        let schema = |premise: &Proof| self.proofs.rule(*premise).filter(|_| !self.named.contains_key(premise));
        if !instance.rule.is_first_order()
            && !instance.premises.iter().filter_map(schema).any(|rule| rule.is_first_order())
        {
            return true;
        }
        let fact = |it: &Proof| {
            schema(it).map_or((self.proofs.sequent(*it).clone(), false), |rule| (rule.conclusion().clone(), true))
        };
        let facts: Vec<(Sequent, bool)> = instance.premises.iter().map(fact).collect();
        instance.closes(&mut self.proofs.store, goal, &facts, told, self.rules.silent())
    }

    /// Writes a step that leaves goals, and their proofs. If the last goes on without braces, it is given back.
    fn backward(&mut self, instance: Instance, backward: Backward, lines: &mut Vec<Line>) -> Option<Branch> {
        let Backward { copies, goal, on, mut branches } = backward;
        for side in Side::BOTH {
            let standard = Standard::of_structural(side, Structural::Contraction);
            let contraction = self.rules.rule_beside(standard, &self.proofs.store, &goal[side.other()]);
            let name = contraction.map(|rule| self.name_of(rule)).unwrap_or_default();
            let step = |&copy: &Formula| Line::Step(vec![Piece::Text(format!("{name} on ")), Piece::Formula(copy)]);
            lines.extend(copies[side].iter().map(step));
        }
        let mut words = vec![Piece::Text(instance.usage.name.clone())];
        if on.formulas().next().is_some() {
            words.push(Piece::Text(" on ".into()));
            words.extend(written_on(&self.proofs.store, &instance.rule, &goal, &on));
        }
        self.with(&instance, &instance.usage.open_letters, &mut words);
        lines.push(Line::Step(words));

        let Instance { usage, premises, .. } = &instance;
        // After a lemma, the main line of the proof goes on.
        let goes_on =
            premises.len() == 1 || !usage.open_letters.is_empty() || self.is_long(premises[premises.len() - 1]);
        let main_line = if goes_on { branches.pop() } else { None };
        let blocks: Vec<Vec<Line>> = branches.into_iter().map(|branch| self.steps(branch)).collect();
        if blocks.iter().all(|block| block.len() == 1) {
            lines.extend(blocks.into_iter().flatten());
        } else {
            lines.extend(blocks.into_iter().map(Line::Block));
        }
        main_line
    }

    /// Whether more than one branching is still to come on a step's last branch.
    fn is_long(&self, step: Proof) -> bool {
        let onward = |step: &Proof| self.premises(*step).last().copied().filter(|_| !self.named.contains_key(step));
        std::iter::successors(Some(step), onward)
            .filter(|step| !self.named.contains_key(step) && self.proofs.premises(*step).len() > 1)
            .nth(1)
            .is_some()
    }

    fn with(&self, instance: &Instance, letters: &[Formula], words: &mut Vec<Piece>) {
        for (at, &letter) in letters.iter().enumerate() {
            words.push(Piece::Text(if at == 0 { " with " } else { ", " }.into()));
            let value = instance.substitution.letter(letter);
            let is_plain = letters.len() == 1 && self.proofs.store.sign(letter).is_none_or(|sign| sign.arity == 0);
            words.push(if is_plain { Piece::Formula(value) } else { Piece::Binding(letter, value) });
        }
    }
}

fn is_initial_sequent(rule: &Rule) -> bool {
    let Sequent { left, right } = rule.conclusion();
    rule.origin() == Origin::Primitive && rule.premises().is_empty() && right.iter().any(|right| left.contains(right))
}
