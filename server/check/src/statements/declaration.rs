//! A declaration as its check sees it.

use super::lower::Lower;
use super::scope::Scope;
use super::statement::Statement;
use harrop_grammar::Tree;
use harrop_kernel::Store;

#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub text: &'a str,
    pub statement: &'a Statement,
    /// It is frozen, and holds the formulas of every statement in scope.
    pub store: &'a Store,
    pub scope: &'a dyn Scope,
}

impl<'a> Declaration<'a> {
    pub fn tree(&self) -> &'a Tree {
        &self.statement.tree
    }

    pub fn lower(&self) -> Lower<'a> {
        let mut lower = Lower::new(self.text, self.tree(), self.scope);
        lower.has_multisets_on_right = self.statement.has_multisets_on_right;
        lower
    }
}
