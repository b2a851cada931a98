//! The `on`, `with` and `from` of a step.

use super::elaborator::Elaborator;
use super::explain::side_name;
use super::references::Source;
use crate::source::{count, list, quote};
use crate::statements::{Failed, Schema};
use harrop_grammar::ast::{Application, Binding, Exprs};
use harrop_kernel::{Formula, Members, Sequent, Side};
use harrop_theory::formulas::terms;
use harrop_theory::matching::{assign_sides, is_empty_conjunction};
use smallvec::SmallVec;

pub(super) struct Arguments<'a> {
    pub on: Sequent,
    /// Letters and their values.
    pub with: SmallVec<[(Formula, Formula); 2]>,
    pub from: SmallVec<[Source<'a>; 4]>,
}

impl<'a> Elaborator<'a> {
    pub(super) fn arguments(
        &mut self,
        step: &Application,
        schema: &Schema,
        goal: &Sequent,
    ) -> Result<Arguments<'a>, Failed> {
        let on = self.on(step, schema, goal)?;
        let with = self.with(step, schema)?;
        let from = self.from(step, schema.rule.premises().len())?;
        Ok(Arguments { on, with, from })
    }

    fn on(&mut self, step: &Application, schema: &Schema, goal: &Sequent) -> Result<Sequent, Failed> {
        if let Some(right) = step.on_right {
            let left = self.chosen(step.on, &[Side::Left], goal)?;
            return Ok(Sequent { left, right: self.chosen(right, &[Side::Right], goal)? });
        }
        if step.on.is_empty() {
            return Ok(Sequent::default());
        }
        if !self.calculus.is_wide {
            return Ok(Sequent::new(self.chosen(step.on, &[Side::Left], goal)?, []));
        }
        let formulas = self.chosen(step.on, &Side::BOTH, goal)?;
        Ok(assign_sides(&self.proofs.store, &schema.rule, goal, &formulas))
    }

    /// Formulas that have to be on one of these sides of the goal.
    fn chosen(&mut self, list: Exprs, sides: &[Side], goal: &Sequent) -> Result<Members, Failed> {
        let tree = self.lower.tree;
        let mut chosen = Members::new();
        for &written in &tree[list] {
            let formula = self.lower.member(&mut self.proofs.store, written)?;
            let may_be_nothing = is_empty_conjunction(&self.proofs.store, formula);
            if sides.iter().all(|&side| !goal[side].contains(&formula)) && !may_be_nothing {
                let place = if let [side] = *sides { format!("on the {} of", side_name(side)) } else { "in".into() };
                let message = format!("{} is not {place} the goal {}", self.shown(formula), self.shown_sequent(goal));
                return self.lower.fail("no-match", tree[written].span, message);
            }
            chosen.push(formula);
        }
        Ok(chosen)
    }

    fn with(&mut self, step: &Application, schema: &Schema) -> Result<SmallVec<[(Formula, Formula); 2]>, Failed> {
        let mut with = SmallVec::<[(Formula, Formula); 2]>::new();
        for binding in &step.with {
            let name = binding.letter.map(|name| self.lower.name(name));
            let letter =
                schema.letter(&self.proofs.store, name.as_deref()).filter(|_| name.is_some() || step.with.len() == 1);
            let Some(letter) = letter.filter(|&letter| with.iter().all(|&(known, _)| known != letter)) else {
                return self.bad_letter(step, schema, binding, letter.is_some());
            };
            let value = match schema.rule.structural().filter(|_| self.lower.tree.binding(binding.value).is_none()) {
                Some(_) => self.lower.member(&mut self.proofs.store, binding.value)?,
                None => self.lower.value_for(&mut self.proofs.store, letter, binding.value)?,
            };
            self.require_language(&Sequent::new([value], []), self.lower.tree[binding.value].span)?;
            with.push((letter, value));
        }
        Ok(with)
    }

    fn bad_letter<T>(
        &mut self,
        step: &Application,
        schema: &Schema,
        binding: &Binding,
        is_repeated: bool,
    ) -> Result<T, Failed> {
        let store = &self.proofs.store;
        let name = |&letter: &Formula| quote(terms::name_of(store, letter));
        let has = match schema.letters(store) {
            [] => "it has none".into(),
            letters => format!("it has {}", list(letters.iter().map(name))),
        };
        let rule = self.quoted(step.rule.span);
        let message = match binding.letter {
            Some(letter) if is_repeated => format!("{} is set twice", self.quoted(letter)),
            Some(letter) => format!("{rule} has no letter {}; {has}", self.quoted(letter)),
            None => format!("say which letter of {rule} this is, as in `with p := …`; {has}"),
        };
        self.lower.fail("arguments", binding.letter.unwrap_or(self.lower.tree[binding.value].span), message)
    }

    fn from(&mut self, step: &Application, premises: usize) -> Result<SmallVec<[Source<'a>; 4]>, Failed> {
        // Every name is looked at, so that each wrong one is reported.
        let mut sources = SmallVec::new();
        for reference in &step.from {
            if let Ok(source) = self.fact(reference) {
                sources.push(source);
            }
        }
        match &step.from[..] {
            _ if sources.len() < step.from.len() => Err(Failed),
            [first, ..] if sources.len() != premises => {
                let message = format!(
                    "{} has {}, but `from` names {}",
                    self.quoted(step.rule.span),
                    count(premises, "premise"),
                    count(sources.len(), "fact")
                );
                self.lower.fail("arguments", first.span.to(step.from[sources.len() - 1].span), message)
            }
            _ => Ok(sources),
        }
    }
}
