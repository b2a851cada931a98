//! Turns written formulas and sequents into the kernel's.

use super::entity::{Def, Kind};
use super::schema::Schema;
use super::scope::Scope;
use super::usage::{Role, Usage};
use crate::source::{Diagnostic, Space, count, quote};
use harrop_grammar::ast::{self, Expr, ExprId, ExprKind, Infix, Prefix};
use harrop_grammar::{Span, Spelling, Tree, names};
use harrop_kernel::{Formula, Members, Sequent, Shape, Side, Store, Substitution};
use harrop_theory::formulas::terms::Numerals;
use harrop_theory::formulas::walk;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::borrow::Cow;

/// The largest `n` of `□^n`.
pub const MAX_POWER: u32 = 100_000;

/// An error that has been reported, or that follows from one that has.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

#[derive(Clone, Copy)]
pub(super) enum Meaning<'a> {
    Formula(Formula),
    /// A term, or a sign that takes arguments.
    Sign(Formula),
    /// That of a `def`, before its first use. With its position it is a letter that no file can spell.
    Parameter(Option<usize>),
    Def(&'a Def),
    Context(Formula),
    Broken,
}

impl Meaning<'_> {
    #[inline]
    pub fn of(store: &Store, head: Formula) -> Self {
        if Usage::of(store, head) == Usage::FORMULA { Meaning::Formula(head) } else { Meaning::Sign(head) }
    }
}

pub struct Lower<'a> {
    pub text: &'a str,
    pub tree: &'a Tree,
    pub scope: &'a dyn Scope,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether this is a rule or its proof.
    pub allows_contexts: bool,
    /// Whether a context on the right is a multiset, and not a slot for one formula.
    pub has_multisets_on_right: bool,
    /// The store's work at which `def`s stop being expanded.
    pub work_limit: u64,
    /// In a first-order proof, the letters of its statement.
    pub(super) stated: &'a [Formula],
    pub(super) meanings: FxHashMap<Cow<'a, str>, Meaning<'a>>,
    /// Those of the parts of one member, which are consecutive expressions from `first_part` on.
    values: Vec<Formula>,
    pub(super) first_part: u32,
    /// Theirs too, if one of them may be a term.
    pub(super) roles: Vec<Role>,
    /// Whether the declaration has a sign of first-order logic, and whether it may have a term, once that has been asked.
    pub(super) has_signs: Option<bool>,
    pub(super) may_have_terms: Option<bool>,
    pub(super) numerals: Numerals,
    /// Each quantified formula so far, with its variable, and the `def`s that have some.
    pub(super) quantified: Vec<(Formula, Span)>,
    pub(super) defs_used: Vec<&'a Def>,
}

impl<'a> Lower<'a> {
    pub fn new(text: &'a str, tree: &'a Tree, scope: &'a dyn Scope) -> Self {
        let allows_contexts =
            matches!(tree.declaration, ast::Declaration::Rule { .. } | ast::Declaration::Axiom { .. });
        Lower {
            text,
            tree,
            scope,
            diagnostics: Vec::new(),
            allows_contexts,
            has_multisets_on_right: false,
            work_limit: u64::MAX,
            meanings: FxHashMap::with_capacity_and_hasher(7, FxBuildHasher),
            values: Vec::with_capacity(64),
            first_part: 0,
            stated: &[],
            roles: Vec::new(),
            has_signs: None,
            may_have_terms: None,
            numerals: Numerals::default(),
            quantified: Vec::new(),
            defs_used: Vec::new(),
        }
    }

    #[inline]
    pub fn name(&self, span: Span) -> Cow<'a, str> {
        names::normal(span.of(self.text))
    }

    pub(super) fn is_primitive_rule(&self) -> bool {
        self.allows_contexts && self.tree.declaration.proof().is_none()
    }

    /// The rules and theorems that the declaration names.
    pub fn cited(&self) -> impl Iterator<Item = &Schema> {
        self.tree.references().filter_map(|it| self.scope.lookup(Space::Rules, &self.name(it.name))?.schema())
    }

    pub fn report<T>(&mut self, diagnostic: Diagnostic) -> Result<T, Failed> {
        self.diagnostics.push(diagnostic);
        Err(Failed)
    }

    pub fn fail<T>(&mut self, code: &'static str, span: Span, message: impl Into<String>) -> Result<T, Failed> {
        self.report(Diagnostic::error(code, span, message))
    }

    /// The name, if an atom or a `def` may have it.
    pub fn atom_name(&mut self, span: Span) -> Result<Cow<'a, str>, Failed> {
        let name = self.name(span);
        match name {
            _ if names::is_atom(&name) => Ok(name),
            _ if names::context(&name, Spelling::Unicode).is_some() => {
                self.fail("context", span, format!("{} is a context variable; choose another name", quote(&name)))
            }
            _ => self.fail(
                "syntax",
                span,
                format!("an atom starts with a letter and has no dot, unlike {}", quote(&name)),
            ),
        }
    }

    #[inline]
    fn meaning(&mut self, store: &mut Store, span: Span) -> Result<Meaning<'a>, Failed> {
        match self.meanings.get(span.of(self.text)) {
            Some(Meaning::Parameter(_)) | None => self.look_up(store, span, Usage::FORMULA),
            Some(&known) => Ok(known),
        }
    }

    /// Reads the parameters of a `def` as letters of their own names.
    pub fn show_parameters(&mut self) {
        for &parameter in parameters_of(self.tree) {
            self.meanings.insert(self.name(parameter), Meaning::Parameter(None));
        }
    }

    /// The `def` of that name, unless a parameter hides it.
    pub fn def(&self, span: Span) -> Option<&'a Def> {
        let name = self.name(span);
        match self.meanings.get(&name) {
            Some(&Meaning::Def(def)) => Some(def),
            Some(_) => None,
            None => self
                .scope
                .lookup(Space::Formulas, &name)
                .and_then(|it| if let Kind::Def(def) = &it.kind { Some(def) } else { None }),
        }
    }

    /// The value of a name that is more than an atom, or has arguments.
    fn named(
        &mut self,
        store: &mut Store,
        meaning: Meaning<'a>,
        name: Span,
        whole: Span,
        arguments: &[Formula],
    ) -> Result<Formula, Failed> {
        match (meaning, arguments.len()) {
            (Meaning::Broken, _) => Err(Failed),
            (Meaning::Context(context), 0) if self.allows_contexts => Ok(context),
            (Meaning::Context(_), 0) => {
                let message =
                    format!("the context variable {} can stand only in a rule or its proof", quote(name.of(self.text)));
                self.fail("context", name, message + "; list the formulas instead")
            }
            (Meaning::Def(def), _) if !self.has_room_for(store, def) => self.too_large(whole),
            (Meaning::Def(def), given) if given == def.parameters.len() => {
                if store.is_first_order(def.body) && !self.defs_used.iter().any(|&known| std::ptr::eq(known, def)) {
                    self.defs_used.push(def);
                }
                Ok(Substitution::of_letters(def.parameters.iter().copied().zip(arguments.iter().copied()))
                    .formula(store, def.body))
            }
            (Meaning::Def(def), given) => {
                let wanted = count(def.parameters.len(), "argument");
                self.fail("arguments", whole, format!("{} takes {wanted}, not {given}", quote(name.of(self.text))))
            }
            _ => self.head(store, name, Usage::FORMULA),
        }
    }

    /// A formula, or a context behind any prefixes. Afterwards [`Lower::value`] has the value of each of its parts.
    pub fn member(&mut self, store: &mut Store, root: ExprId) -> Result<Formula, Failed> {
        self.expression(store, root, false)
    }

    /// The same, or a term.
    pub(super) fn expression(&mut self, store: &mut Store, root: ExprId, is_term: bool) -> Result<Formula, Failed> {
        self.first_part = self.tree.first_part(root).0;
        self.values.clear();
        if !is_term && !self.may_have_terms(store) {
            return self.parts(store, root, |lower, store, _, expr| lower.part(store, expr));
        }
        self.assign_roles(store, root, is_term);
        let known = self.diagnostics.len();
        self.parts(store, root, |lower, store, id, _| lower.part_in_role(store, id)).inspect_err(|_| {
            if let Some(product) = self.product((self.first_part..=root.0).map(ExprId)) {
                self.diagnostics.splice(known.., [product]);
            }
        })
    }

    #[inline]
    fn parts(
        &mut self,
        store: &mut Store,
        root: ExprId,
        part: impl Fn(&mut Self, &mut Store, ExprId, &'a Expr) -> Result<Formula, Failed>,
    ) -> Result<Formula, Failed> {
        for (id, expr) in (self.first_part..).zip(&self.tree.exprs[self.first_part as usize..=root.0 as usize]) {
            let formula = part(self, store, ExprId(id), expr)?;
            if store.work() > self.work_limit {
                return self.too_large(expr.span);
            }
            self.values.push(formula);
        }
        self.values.last().copied().ok_or(Failed)
    }

    #[cold]
    fn too_large<T>(&mut self, span: Span) -> Result<T, Failed> {
        let message =
            "with its `def`s and powers written out, this passes the limit on the formulas of one declaration";
        self.fail("limit", span, message)
    }

    /// Whether an instance of a `def` stays within the limit. What passes it is not made at all, since the store would keep it.
    fn has_room_for(&self, store: &Store, def: &Def) -> bool {
        let room = self.work_limit.saturating_sub(store.work());
        def.parameters.is_empty()
            || u64::from(store.size(def.body)) <= room
            || walk::has_few_parts(store, def.body, room)
    }

    /// The value of an expression whose own parts have theirs.
    #[inline]
    pub(super) fn part(&mut self, store: &mut Store, expr: &Expr) -> Result<Formula, Failed> {
        match expr.kind {
            ExprKind::Name(_, arguments) if arguments.is_empty() => self.alone(store, expr.span),
            ExprKind::Name(end, arguments) => {
                let tree = self.tree;
                let values = tree[arguments].iter().map(|&argument| self.operand(store, argument));
                let values: Members = values.collect::<Result<_, _>>()?;
                let name = Span { end, ..expr.span };
                let meaning = self.meaning(store, name)?;
                self.named(store, meaning, name, expr.span, &values)
            }
            ExprKind::Infix(operator, left, right) => {
                let a = self.operand(store, left)?;
                let b = self.operand(store, right)?;
                let shape = match operator {
                    Infix::And => Shape::And(a, b),
                    Infix::Or => Shape::Or(a, b),
                    Infix::Imp => Shape::Imp(a, b),
                    Infix::Spare(_) => Shape::Infix(self.spare(store, expr)?.0, a, b),
                    Infix::Iff => Shape::And(store.intern(Shape::Imp(a, b)), store.intern(Shape::Imp(b, a))),
                };
                Ok(store.intern(shape))
            }
            ExprKind::Prefix(_, power, _) if power > MAX_POWER => {
                self.fail("limit", expr.span, format!("a power can be at most {MAX_POWER}"))
            }
            ExprKind::Prefix(_, power, _) if store.work() + u64::from(power) > self.work_limit => {
                self.too_large(expr.span)
            }
            ExprKind::Prefix(operator, power, part) => {
                let operand = self.value(part);
                let shape = match operator {
                    Prefix::Not => Shape::Imp(operand, Formula::BOT),
                    Prefix::Box => Shape::Box(operand),
                    Prefix::Dia => Shape::Dia(operand),
                    Prefix::Spare(_) => self.spare_prefix(store, expr, part)?,
                };
                let first = if power == 0 { operand } else { store.intern(shape) };
                Ok((1..power).fold(first, |inner, _| store.intern(shape.over(inner))))
            }
            ExprKind::Top => Ok(Formula::TOP),
            ExprKind::Bot => Ok(Formula::BOT),
        }
    }

    /// The value of a name without arguments.
    #[inline]
    pub(super) fn alone(&mut self, store: &mut Store, span: Span) -> Result<Formula, Failed> {
        match self.meaning(store, span)? {
            Meaning::Formula(formula) => Ok(formula),
            meaning => self.named(store, meaning, span, span, &[]),
        }
    }

    /// The value of a part of the member that was lowered last.
    #[inline]
    pub fn value(&self, part: ExprId) -> Formula {
        self.values[(part.0 - self.first_part) as usize]
    }

    /// The same, where a context cannot stand.
    #[inline]
    pub(super) fn operand(&mut self, store: &Store, part: ExprId) -> Result<Formula, Failed> {
        let formula = self.value(part);
        if self.allows_contexts && store.has_context(formula) { self.misplaced(part) } else { Ok(formula) }
    }

    #[cold]
    fn misplaced<T>(&mut self, expr: ExprId) -> Result<T, Failed> {
        let span = self.tree[expr].span;
        let message =
            "stands for a context and cannot be part of a formula; only a prefix such as `□` may come before it";
        self.fail("context", span, format!("{} {message}", quote(span.of(self.text))))
    }

    /// A formula proper.
    pub fn formula(&mut self, store: &mut Store, root: ExprId) -> Result<Formula, Failed> {
        let formula = self.member(store, root)?;
        if store.has_context(formula) { self.misplaced(root) } else { Ok(formula) }
    }

    /// A member of one side.
    pub fn member_on(&mut self, store: &mut Store, root: ExprId, side: Side) -> Result<Formula, Failed> {
        let formula = self.member(store, root)?;
        match store.shape(formula) {
            _ if !store.has_context(formula) => Ok(formula),
            _ if side == Side::Left || self.has_multisets_on_right => Ok(formula),
            Shape::Context(name) => Ok(store.intern(Shape::Slot(name))),
            _ => self.too_wide(self.tree[root].span, "a context behind a prefix"),
        }
    }

    /// Both sides, whatever the calculus.
    pub fn row(&mut self, store: &mut Store, written: &ast::Sequent) -> Result<Sequent, Failed> {
        let (tree, mut row) = (self.tree, Sequent::default());
        for (side, members) in [(Side::Left, written.left), (Side::Right, written.right)] {
            for &member in &tree[members] {
                row[side].push(self.member_on(store, member, side)?);
            }
        }
        Ok(row)
    }

    /// A sequent of the calculus in force.
    pub fn sequent(&mut self, store: &mut Store, written: &ast::Sequent) -> Result<Sequent, Failed> {
        match self.tree[written.right].get(1) {
            Some(&second) if !self.scope.calculus().allows_several() => {
                self.too_wide(self.tree[second].span, "a second formula")
            }
            _ => self.row(store, written),
        }
    }

    /// Refuses what stands on a right side.
    pub fn too_wide<T>(&mut self, span: Span, what: &str) -> Result<T, Failed> {
        let calculus = self.scope.calculus();
        let message = if calculus.allows_several() {
            format!(
                "there is no room for {what} on the right here: this rule uses one whose `Δ` is at most one formula"
            )
        } else {
            format!(
                "there is no room for {what} on the right: no rule of {} has several formulas there, so a sequent has at \
                 most one; join them with `∨`, or use a calculus such as `Maehara` or `LK`",
                quote(&calculus.name)
            )
        };
        self.fail("multiple-conclusions", span, message)
    }
}

/// Those of a `def`.
pub(super) fn parameters_of(tree: &Tree) -> &[Span] {
    if let ast::Declaration::Def { parameters, .. } = &tree.declaration { parameters } else { &[] }
}
