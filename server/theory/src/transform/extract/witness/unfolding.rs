//! Opens the instances of lines, from the root up.
//!
//! A line that ends in a Harrop formula is never opened: what it derives is forced anyway. So the proofs of equations cost nothing.

use super::costs::LINE_COST;
use super::state::{Line, Reason, Task, Unfolding};
use crate::build::{Axiom, Map, eigenvariables, essential};
use crate::formulas::classes::Class;
use crate::rules::rule_lemma::RuleLemma;
use crate::transform::extract::lemmas;
use crate::work::Stuck;
use harrop_kernel::{Formula, Inference, Members, Origin, Proof, Rule, Substitution};
use std::sync::Arc;

impl Unfolding<'_, '_> {
    /// Makes a clause of a step's instance, unless it is one already.
    pub(super) fn open(&mut self, step: Proof, outer: &Substitution, site: Option<Proof>) -> Result<(), Stuck> {
        let proofs = &mut *self.run.builder.proofs;
        let step = essential(proofs, step);
        let template = &self.templates.steps[&step];
        let values: Members = template.letters.iter().map(|&letter| outer.letter(letter)).collect();
        // An assumption holds only as it stands.
        if proofs.rests_on_assumption(step) && values != template.letters || !self.opened.insert((step, values.clone()))
        {
            return Ok(());
        }
        let (original, has_rule) = (proofs.sequent(step).clone(), proofs.rule(step).is_some());
        let sequent = template.substitution(&values).sequent(&mut proofs.store, &original);
        let (line, cost) = (self.lines.len(), template.size.saturating_add(sequent.left.len() as u64));
        self.lines.push(Line { step, values, site });
        self.run.meter.charge(LINE_COST + sequent.left.len())?;
        sequent.formulas().try_for_each(|formula| self.run.note(formula.into()))?;
        let head = self.run.head_of(&sequent);
        head.inspect(|&head| self.add_clause(&sequent.left, head, cost, Reason::Line(line)));
        if has_rule && !head.is_some_and(|head| self.is_settled(head)) {
            self.hold(Task::Fire(line), &sequent.left);
        }
        Ok(())
    }

    /// Whether a formula is forced once it is derived.
    pub(super) fn is_settled(&mut self, formula: Formula) -> bool {
        let store = &self.run.builder.proofs.store;
        let can_instantiate = self.axioms.has(Axiom::Instantiation) || store.sign(store.head(formula)).is_some();
        formula == Formula::BOT
            || can_instantiate && !store.has_context(formula) && self.classes.is(store, formula, Class::Harrop)
    }

    /// The values of a line's letters and of those above it, with these for its eigenvariables.
    pub(super) fn environment(&self, line: usize, terms: &[Formula]) -> Substitution {
        let Line { step, values, .. } = &self.lines[line];
        let template = &self.templates.steps[step];
        let own = template.letters.iter().copied().zip(values.iter().copied());
        let fresh = eigenvariables(self.run.builder.proofs, *step).into_iter().zip(terms.iter().copied());
        let open = template.open.iter().filter_map(|&letter| Some((letter, self.zero?)));
        Substitution::of_letters(own.chain(fresh).chain(open))
    }

    /// The rule of a line, and the substitution under which the line is an instance of it.
    pub(super) fn inference(&mut self, line: usize, environment: &Substitution) -> Option<(Arc<Rule>, Substitution)> {
        let proofs = &mut *self.run.builder.proofs;
        let Inference::Instance(rule, inner) = proofs.inference(self.lines[line].step).clone() else { return None };
        let both = environment.after(&mut proofs.store, &rule, &inner);
        Some((rule, both))
    }

    pub(super) fn fire(&mut self, line: usize) -> Result<(), Stuck> {
        let (Line { step, site, .. }, environment) = (&self.lines[line], self.environment(line, &[]));
        let (step, site) = (*step, *site);
        self.open_premises(line, &environment, false)?;
        let builder = &*self.run.builder;
        let is_standard = builder.proofs.rule(step).is_some_and(|rule| builder.calculus().standard_of(rule).is_some());
        let Some((rule, values)) = (!is_standard).then(|| self.inference(line, &environment)).flatten() else {
            return Ok(());
        };
        if rule.origin() == Origin::Derived {
            let root = self.templates.root_of(self.run.builder, self.theorems, &rule, self.run.meter)?;
            return root.map_or(Ok(()), |root| self.open(root, &values, site.or(Some(step))));
        }
        self.add_lemmas(line, &rule, &values)?;
        if rule.is_first_order() { self.start_range(line, &rule, &values) } else { Ok(()) }
    }

    /// Those that have an eigenvariable, or those that have none.
    pub(super) fn open_premises(
        &mut self,
        line: usize,
        environment: &Substitution,
        with_eigenvariable: bool,
    ) -> Result<(), Stuck> {
        let Line { step, site, .. } = self.lines[line];
        let fresh = eigenvariables(self.run.builder.proofs, step);
        for premise in self.run.builder.proofs.premises(step).to_vec() {
            let letters = &self.templates.steps[&essential(self.run.builder.proofs, premise)].letters;
            if fresh.iter().any(|variable| letters.contains(variable)) == with_eigenvariable {
                self.open(premise, environment, site)?;
            }
        }
        Ok(())
    }

    /// The test of a rule counts on the clauses of all its subformulas, even those that a premise has only by weakening.
    pub(super) fn note_premises(&mut self, rule: &Rule, values: &Substitution) -> Result<(), Stuck> {
        for member in rule.premises().iter().flat_map(|row| row.formulas()) {
            let is_bare_context = self.run.builder.proofs.store.variable(member) == Some(member);
            for formula in
                values.members(&mut self.run.builder.proofs.store, &[member][..usize::from(!is_bare_context)])
            {
                self.run.note(formula.into())?;
            }
        }
        Ok(())
    }

    fn add_lemmas(&mut self, line: usize, rule: &Arc<Rule>, values: &Substitution) -> Result<(), Stuck> {
        if rule.fresh().next().is_some() {
            return Ok(());
        }
        self.note_premises(rule, values)?;
        let cost = self.templates.steps[&self.lines[line].step].size;
        for (at, lemma) in self.lemmas_of(rule).iter().enumerate() {
            for sequent in lemmas::instances_under(&mut self.run.builder.proofs.store, lemma, values) {
                self.run.meter.charge(1 + sequent.left.len())?;
                let head = sequent.sole().unwrap_or(Formula::BOT);
                self.add_clause(&sequent.left, head, cost.saturating_add(LEMMA_COST), Reason::Lemma(line, at));
            }
        }
        Ok(())
    }

    pub(super) fn lemmas_of(&mut self, rule: &Arc<Rule>) -> Arc<[RuleLemma]> {
        let builder = &*self.run.builder;
        let tested =
            || builder.calculus().lemmas.iter().find(|known| Arc::ptr_eq(&known.0, rule)).map(|known| known.1.clone());
        let find = || tested().unwrap_or_else(|| RuleLemma::of_form(&builder.proofs.store, rule).into());
        self.lemmas.entry(Arc::as_ptr(rule)).or_insert_with(find).clone()
    }
}

/// Where the clause of a quantifier gives the same, it is the cheaper.
const LEMMA_COST: u64 = 2;
