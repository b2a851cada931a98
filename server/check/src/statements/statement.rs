//! What one declaration says, apart from its proof.

use super::entity::{Entity, Kind, NamedCalculus};
use super::identity::Key;
use super::lower::parameters_of;
use super::prohibition::Prohibition;
use super::schema::Schema;
use crate::source::{Diagnostic, Space};
use harrop_grammar::{Span, Tree, ast, names};
use harrop_kernel::Sequent;
use rustc_hash::FxHashSet;
use std::sync::{Arc, OnceLock};

/// What a declaration does to those below it, besides giving names.
pub enum Effect {
    Nothing,
    /// It gives a calculus a name.
    Calculus,
    Use(Arc<NamedCalculus>),
    Forbid(Arc<Prohibition>),
    /// With the path as it is written.
    Import(Box<str>),
    /// An import with a syntax error.
    BrokenImport,
}

/// Its spans are relative to the declaration.
pub struct Statement {
    pub tree: Arc<Tree>,
    pub entity: Option<Arc<Entity>>,
    /// What a `symbol` lists, and what further declarations in the same piece of text would declare, but for their misspelt keywords.
    pub further: Box<[Arc<Entity>]>,
    pub effect: Effect,
    /// The syntax errors of the whole declaration, and then what is wrong with its statement.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the contexts on the right, in a rule and in its proof, are multisets.
    pub has_multisets_on_right: bool,
    /// How many formulas it made beyond its share by the byte.
    pub excess_work: u64,
    pub(super) names: OnceLock<Box<[(Key, Span)]>>,
}

impl Statement {
    pub fn schema(&self) -> Option<&Schema> {
        self.entity.as_ref()?.schema()
    }

    /// The sequent of a `refute`, unless it has an error.
    pub fn refuted(&self) -> Option<&Sequent> {
        if let Kind::Refutation(sequent) = &self.entity.as_ref()?.kind { Some(sequent) } else { None }
    }

    /// The calculus of a `use`.
    pub fn used_calculus(&self) -> Option<&Arc<NamedCalculus>> {
        if let Effect::Use(calculus) = &self.effect { Some(calculus) } else { None }
    }

    /// The calculus that a `calculus` or a `use` declares, unless it has an error.
    pub fn declared_calculus(&self) -> Option<&NamedCalculus> {
        let named = || if let Kind::Calculus(calculus) = &self.entity.as_ref()?.kind { Some(calculus) } else { None };
        self.used_calculus().or_else(named).map(|calculus| &**calculus).filter(|calculus| !calculus.is_broken)
    }

    /// The first occurrence of each name that stands for a formula without arguments, and is neither a parameter nor bound anywhere. `text` is its own.
    pub fn names_in_formulas(&self, text: &str) -> &[(Key, Span)] {
        self.names.get_or_init(|| {
            let keyed = |span: Span| (Key::of(Space::Formulas, &names::normal(span.of(text))), span);
            let mut seen: FxHashSet<u64> = parameters_of(&self.tree).iter().map(|&span| keyed(span).0.0).collect();
            let variables = self.tree.exprs.iter().filter_map(|expr| expr.sign().filter(|it| it.0.binds()));
            seen.extend(variables.map(|(_, variable, _)| keyed(self.tree[variable].span).0.0));
            let alone = self.tree.exprs.iter().filter_map(|expr| expr.name().filter(|&name| name == expr.span));
            alone.map(keyed).filter(|(key, _)| seen.insert(key.0)).collect()
        })
    }

    /// Whether there is a proof or a model to check, or a rule to label.
    pub fn needs_check(&self) -> bool {
        use ast::Declaration::{Axiom, Rule, Theorem};
        matches!(self.tree.declaration, Theorem { .. } | Axiom { .. } | Rule { .. }) || self.tree.refutation().is_some()
    }
}

/// The path of an import, without its quotes.
pub fn import_path<'a>(tree: &Tree, text: &'a str) -> Option<&'a str> {
    if let ast::Declaration::Import { path } = tree.declaration { Some(path.of(text).trim_matches('"')) } else { None }
}

/// The sequents of a statement as they are written: the premises, and then the conclusion.
pub fn rows_of(tree: &Tree) -> Vec<ast::Sequent> {
    match &tree.declaration {
        ast::Declaration::Axiom { sequent, .. } | ast::Declaration::Theorem { sequent, .. } => vec![*sequent],
        ast::Declaration::Rule { rows, .. } => rows.iter().map(|row| row.sequent).collect(),
        _ => tree.refutation().map(|refutation| refutation.sequent).into_iter().collect(),
    }
}
