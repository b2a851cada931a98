//! The side conditions of a statement: which of its letters take only atoms.

use super::lower::{Failed, Lower};
use crate::source::quote;
use harrop_kernel::{Rule, SideCondition, Store};
use harrop_theory::formulas::members::Lookup;
use harrop_theory::formulas::walk;

impl Lower<'_> {
    /// The rule, with what follows its `atomic`.
    pub(super) fn declared_conditions(&mut self, store: &mut Store, rule: Rule) -> Result<Rule, Failed> {
        let tree = self.tree;
        if tree.atomic.is_empty() {
            return Ok(rule);
        }
        let (mut letters, mut named) = (walk::letters(store, &rule), Vec::new());
        let own = Lookup::new(&letters);
        for &written in &tree[tree.atomic] {
            let letter = self.member(store, written)?;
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
        Ok(rule.provided(letters.into_iter().map(SideCondition::Atomic).collect()))
    }

    /// A theorem declares none. If its proof may use a rule that has one, it holds only for atoms.
    pub(super) fn theorem_conditions(&self, store: &Store, theorem: Rule) -> Rule {
        let names_one = || self.cited().any(|schema| !schema.rule.conditions().is_empty());
        if !self.scope.has_side_conditions() || !self.scope.calculus().has_side_conditions && !names_one() {
            return theorem;
        }
        let conditions = walk::letters(store, &theorem).into_iter().map(SideCondition::Atomic).collect();
        theorem.provided(conditions)
    }
}
