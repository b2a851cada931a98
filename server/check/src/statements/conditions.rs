//! The side conditions of a statement: which of its letters take only atoms, and which variables are fresh.

use super::lower::{Failed, Lower, Meaning};
use crate::source::quote;
use harrop_grammar::ast::ExprId;
use harrop_kernel::{Formula, Rule, SideCondition, Store};
use harrop_theory::formulas::members::Lookup;
use harrop_theory::formulas::{terms, walk};

impl Lower<'_> {
    /// The rule, with what follows its `atomic` and its `fresh`.
    pub(super) fn declared_conditions(&mut self, store: &mut Store, rule: Rule) -> Result<Rule, Failed> {
        if self.tree.atomic.is_empty() && self.tree.fresh.is_empty() {
            return Ok(rule);
        }
        let atomic = self.atomic(store, &rule)?.into_iter().map(SideCondition::Atomic);
        let conditions = atomic.chain(self.fresh(store, &rule)?.into_iter().map(SideCondition::Fresh)).collect();
        Ok(rule.provided(conditions))
    }

    /// The sign that a name alone has been in the rule.
    fn known_sign(&self, written: ExprId) -> Option<Formula> {
        let name = self.tree[written].name().filter(|&name| name == self.tree[written].span)?;
        if let Some(&Meaning::Sign(sign)) = self.meanings.get(&self.name(name)) { Some(sign) } else { None }
    }

    fn fresh(&mut self, store: &Store, rule: &Rule) -> Result<Vec<Formula>, Failed> {
        let (tree, mut named) = (self.tree, Vec::new());
        for &written in &tree[tree.fresh] {
            let what = quote(tree[written].span.of(self.text));
            let Some(variable) = self.known_sign(written).filter(|&sign| terms::is_variable(store, sign)) else {
                let message = format!("`fresh` takes variables that are free in a premise, and {what} is none");
                return self.fail("fresh", tree[written].span, message);
            };
            if rule.conclusion().formulas().any(|member| store.occurs(variable, member)) {
                let message = format!(
                    "{what} is free in the conclusion, so it can never be fresh; give one of them another name"
                );
                return self.fail("fresh", tree[written].span, message);
            }
            named.extend((!named.contains(&variable)).then_some(variable));
        }
        Ok(named)
    }

    fn atomic(&mut self, store: &mut Store, rule: &Rule) -> Result<Vec<Formula>, Failed> {
        let tree = self.tree;
        let (mut letters, mut named) = (walk::letters(store, rule), Vec::new());
        letters.retain(|&letter| !terms::is_term_letter(store, letter));
        let own = Lookup::new(&letters);
        for &written in &tree[tree.atomic] {
            let letter = self.known_sign(written).map_or_else(|| self.member(store, written), Ok)?;
            let letter = store.head(letter);
            if !own.has(letter) {
                let what = quote(tree[written].span.of(self.text));
                let message = match store.has_context(letter) {
                    true => format!("`atomic` takes letters, and {what} is a context"),
                    false => format!("`atomic` takes letters of its rule, and {what} is none"),
                };
                return self.fail("atomic", tree[written].span, message);
            }
            named.push(letter);
        }
        let named = Lookup::new(&named);
        letters.retain(|&letter| named.has(letter));
        Ok(letters)
    }

    /// A theorem declares none. If its proof may use a rule that has one, it holds only for atoms.
    pub(super) fn theorem_conditions(&self, store: &Store, theorem: Rule) -> Rule {
        let names_one = || self.cited().any(|schema| schema.rule.atomic().next().is_some());
        if !self.scope.has_side_conditions() || !self.scope.calculus().has_side_conditions && !names_one() {
            return theorem;
        }
        let letters =
            walk::letters(store, &theorem).into_iter().filter(|&letter| !terms::is_term_letter(store, letter));
        let conditions = letters.map(SideCondition::Atomic).collect();
        theorem.provided(conditions)
    }
}
