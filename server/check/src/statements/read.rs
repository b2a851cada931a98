//! Reads the statement of one declaration, and leaves its proof alone.

use super::entity::{Def, Entity, Kind, NamedCalculus};
use super::lower::{Failed, Lower, Meaning};
use super::misleading;
use super::rows::{give_context, narrow};
use super::schema::Schema;
use super::scope::Scope;
use super::shared::Shared;
use super::statement::{Effect, Statement, import_path};
use crate::source::{Control, Diagnostic, Space, quote};
use harrop_grammar::ast::{self, Declaration};
use harrop_grammar::{Span, Token, Tree, label, names};
use harrop_kernel::{Origin, Rule, Sequent, first_wide_row};
use std::sync::Arc;

/// The formulas that one statement may make, besides [`WORK_PER_BYTE`] for each byte of its text.
const STATEMENT_WORK: u64 = 1_000_000;
pub const WORK_PER_BYTE: u64 = 100;

/// Its formulas go into `shared`.
pub fn read_statement(
    text: &str,
    tree: &Arc<Tree>,
    scope: &dyn Scope,
    shared: &mut Shared,
    control: &Control,
) -> Statement {
    let share = shared.store.work() + WORK_PER_BYTE * text.len() as u64;
    let (mut lower, summed) = (Lower::new(text, tree, scope), shared.summed);
    lower.work_limit = share + if scope.has_work_to_spare() { STATEMENT_WORK } else { 0 };
    lower.work_limit =
        lower.work_limit.min(shared.store.work().saturating_add(control.room(shared.store.count() + summed as usize)));
    lower.diagnostics.extend(tree.errors.iter().map(Diagnostic::from));
    let mut reader = Reader { lower, shared };
    let stray = |name: &Span| Entity::new(&names::normal(name.of(text)), Kind::Broken(Space::Rules));
    let effect = reader.effect();
    let entity = tree.name().map(|name| reader.entity(name, &tree.declaration));
    let symbols = reader.lower.symbols();
    let warnings = if scope.is_library() { Vec::new() } else { misleading::warnings(&reader.lower) };
    reader.lower.diagnostics.extend(warnings);
    Statement {
        tree: tree.clone(),
        effect,
        entity,
        further: symbols.into_iter().chain(tree.stray_names.iter().map(stray)).collect(),
        excess_work: (reader.shared.store.work() + reader.shared.summed - summed).saturating_sub(share),
        names: Default::default(),
        has_multisets_on_right: reader.lower.has_multisets_on_right,
        diagnostics: reader.lower.diagnostics,
    }
}

struct Reader<'a> {
    lower: Lower<'a>,
    shared: &'a mut Shared,
}

impl Reader<'_> {
    fn effect(&mut self) -> Effect {
        let tree = self.lower.tree;
        if let Some(listed) = tree.prohibition() {
            return Effect::Forbid(Arc::new(self.lower.prohibition(self.shared, listed)));
        }
        match &tree.declaration {
            Declaration::Calculus { .. } => Effect::Calculus,
            Declaration::Use { summands } => Effect::Use(Arc::new(self.lower.sum(self.shared, None, summands))),
            Declaration::Broken { keyword: Some(Token::Use), .. } => {
                Effect::Use(Arc::new(NamedCalculus::new("", true)))
            }
            Declaration::Broken { keyword: Some(Token::Import), .. } => Effect::BrokenImport,
            _ => import_path(tree, self.lower.text).map_or(Effect::Nothing, |path| Effect::Import(path.into())),
        }
    }

    fn entity(&mut self, span: Span, declaration: &Declaration) -> Arc<Entity> {
        let name = self.lower.name(span);
        let is_def =
            matches!(declaration, Declaration::Def { .. } | Declaration::Broken { keyword: Some(Token::Def), .. });
        let space = if is_def { Space::Formulas } else { Space::Rules };
        let mut kind = self.kind(span, &name, declaration).unwrap_or(Kind::Broken(space));
        if let Kind::Schema(Schema { bound_names, .. }) | Kind::Def(Def { bound_names, .. }) = &mut kind {
            *bound_names = self.lower.bound_names(&self.shared.store);
        }
        Entity::new(&name, kind)
    }

    fn kind(&mut self, span: Span, name: &str, declaration: &Declaration) -> Result<Kind, Failed> {
        if name.starts_with(names::LIBRARY_PREFIX) {
            return self.lower.fail(
                "syntax",
                span,
                "`std.` is for referring to the library; declare the name without it",
            );
        }
        match declaration {
            Declaration::Axiom { sequent, .. } => self.rule(name, &[*sequent], Origin::Primitive, true),
            Declaration::Rule { rows, proof, .. } => {
                let rows: Vec<ast::Sequent> = rows.iter().map(|row| row.sequent).collect();
                self.rule(name, &rows, if proof.is_some() { Origin::Derived } else { Origin::Primitive }, false)
            }
            Declaration::Theorem { sequent, .. } => {
                let sequent = self.lower.sequent(&mut self.shared.store, sequent)?;
                let rule = Rule::of_rows(&self.shared.store, name, Origin::Derived, Vec::new(), sequent);
                let rule = self.lower.theorem_conditions(&self.shared.store, rule.map_err(|_| Failed)?);
                Ok(Kind::Schema(self.shared.schema(rule, true)))
            }
            Declaration::Calculus { summands, .. } => {
                Ok(Kind::Calculus(Arc::new(self.lower.sum(self.shared, Some(name), summands))))
            }
            Declaration::Def { parameters, body, .. } => {
                self.lower.atom_name(span)?;
                self.def(parameters, *body).map(Kind::Def)
            }
            _ => {
                let refutation = self.lower.tree.refutation().ok_or(Failed)?;
                Ok(Kind::Refutation(self.lower.sequent(&mut self.shared.store, &refutation.sequent)?))
            }
        }
    }

    /// A parameter is a letter that no file can spell, so it captures none that other `def`s bring in. Its use gives its kind.
    fn def(&mut self, written: &[Span], body: ast::ExprId) -> Result<Def, Failed> {
        let Reader { lower, shared } = self;
        for (at, &span) in written.iter().enumerate() {
            let name = lower.atom_name(span)?;
            if lower.meanings.insert(name, Meaning::Parameter(Some(at))).is_some() {
                return lower.fail(
                    "duplicate",
                    span,
                    format!("there are two parameters named {}", quote(span.of(lower.text))),
                );
            }
        }
        let body = lower.formula(&mut shared.store, body)?;
        let parameter = |(at, &span): (usize, &Span)| match lower.meanings[&lower.name(span)] {
            Meaning::Formula(letter) | Meaning::Sign(letter) => (letter, false),
            _ => (shared.store.atom(&format!("#{at}")), true),
        };
        let (parameters, is_idle) = written.iter().enumerate().map(parameter).unzip();
        Ok(Def { parameters, is_idle, body, bound_names: Default::default() })
    }

    fn rule(&mut self, name: &str, written: &[ast::Sequent], origin: Origin, is_axiom: bool) -> Result<Kind, Failed> {
        self.lower.has_multisets_on_right = true;
        let rows = written.iter().map(|row| self.lower.row(&mut self.shared.store, row));
        let mut rows: Vec<Sequent> = rows.collect::<Result<_, _>>()?;
        let is_derived = origin == Origin::Derived;
        let is_in_wide_calculus = is_derived && self.lower.scope.calculus().allows_several();
        match first_wide_row(&self.shared.store, rows.iter()) {
            Some(at) if is_derived && !is_in_wide_calculus => {
                let right = &self.lower.tree[written[at].right];
                let (member, what) = right.get(1).map_or((right[0], "a multiset"), |&it| (it, "a second formula"));
                return self.lower.too_wide(self.lower.tree[member].span, what);
            }
            Some(_) => {}
            None if is_in_wide_calculus && !self.may_use_a_slot() => {}
            None => {
                self.lower.has_multisets_on_right = false;
                rows.iter_mut().for_each(|row| narrow(&mut self.shared.store, row));
            }
        }
        let mut conclusion = rows.pop().ok_or(Failed)?;
        let store = &mut self.shared.store;
        let has_unwritten_context = is_axiom && give_context(store, &mut conclusion);
        let rule = Rule::of_rows(store, name, origin, rows, conclusion).map_err(|_| Failed)?;
        let rule = self.lower.declared_conditions(store, rule)?;
        let mut schema = self.shared.schema(rule, false);
        schema.has_unwritten_context = has_unwritten_context;
        schema.book_label = self.lower.tree.label.map(|span| label::printed(span.of(self.lower.text)).into());
        Ok(Kind::Schema(schema))
    }

    /// Whether the proof may use a derived rule whose `Δ` is at most one formula, and so could not hand it a multiset:
    /// one that it names, or a silent one.
    fn may_use_a_slot(&self) -> bool {
        let scope = self.lower.scope;
        self.lower.cited().filter(|schema| schema.is_proved()).any(|schema| schema.has_slot(&self.shared.store))
            || !scope.calculus().rules().is_structural() && scope.has_narrow_silent_rule()
    }
}
