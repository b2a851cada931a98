//! A declaration as its check sees it.

use super::lower::Lower;
use super::schema::{Label, Schema};
use super::scope::Scope;
use super::statement::Statement;
use harrop_grammar::Tree;
use harrop_kernel::{Formula, Store};
use harrop_theory::formulas::members::difference;
use harrop_theory::formulas::terms;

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

    /// The letters that no side condition may take for atoms: those of a derived rule, unless it declares them atomic.
    pub fn general_letters(&self) -> Vec<Formula> {
        let derived =
            self.statement.schema().filter(|it| it.label == Label::Derived && self.scope.has_side_conditions());
        let general =
            |schema: &Schema| difference(schema.letters(self.store), &Vec::from_iter(schema.atomic_letters()));
        let letters = derived.map(general).unwrap_or_default().into_iter();
        letters.filter(|&letter| !terms::is_term_letter(self.store, letter)).collect()
    }

    pub fn lower(&self) -> Lower<'a> {
        let mut lower = Lower::new(self.text, self.tree(), self.scope);
        lower.has_multisets_on_right = self.statement.has_multisets_on_right;
        lower
    }

    /// The same, for its proof. There a letter of the statement cannot change its kind.
    pub fn lower_proof(&self) -> Lower<'a> {
        let mut lower = self.lower();
        let schema = self.statement.schema().filter(|_| self.scope.calculus().language.is_first_order());
        lower.stated = schema.map_or(&[], |schema| schema.letters(self.store));
        lower
    }
}
