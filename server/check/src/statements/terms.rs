//! Turns terms, equations and quantifiers into the kernel's.
//!
//! One pass from the top says which parts are terms, and then the parts are made from the bottom, as for any formula. Within its
//! quantifier a bound variable is a letter that no file can spell, so it captures nothing that a `def` brings in.

use super::bound_names::{BOUND, BoundNames};
use super::entity::Def;
use super::lower::{Failed, Lower, MAX_POWER, Meaning};
use super::usage::{Role, Usage};
use crate::source::{Diagnostic, Space, count, quote};
use harrop_grammar::ast::{Expr, ExprId, ExprKind, StepKind};
use harrop_grammar::names;
use harrop_grammar::signs::{SUCCESSOR, Sign};
use harrop_grammar::{Span, Spelling};
use harrop_kernel::{Formula, Members, Quantifier, Shape, Store};
use harrop_theory::formulas::terms::{self, Builtin};

/// Spare infixes that are taken for a product.
const LIKE_TIMES: [&str; 4] = ["*", "⋅", "×", "∗"];

impl Lower<'_> {
    /// Whether the declaration has a sign, or a name with arguments that is no propositional `def`. Otherwise no part needs a role.
    #[inline]
    pub(super) fn may_have_terms(&mut self, store: &Store) -> bool {
        if let Some(known) = self.may_have_terms {
            return known;
        }
        let mut last_def = "";
        let may_be_one = |expr: &Expr| match expr.kind {
            ExprKind::Name(end, _) if end != expr.span.end => {
                let name = Span { end, ..expr.span };
                let is_other = std::mem::replace(&mut last_def, name.of(self.text)) != last_def;
                is_other && self.def(name).is_none_or(|def| store.is_first_order(def.body))
            }
            _ => expr.sign().is_some(),
        };
        *self.may_have_terms.insert(self.tree.exprs.iter().any(may_be_one))
    }

    /// Finds the role of each part of `root`.
    pub(super) fn assign_roles(&mut self, store: &Store, root: ExprId, is_term: bool) {
        let (tree, first) = (self.tree, self.first_part);
        let binders = tree.binders(root, self.text);
        self.roles.clear();
        self.roles.extend(binders.iter().map(|binder| Role { is_term, is_bound: binder.is_some() }));
        for id in tree.subtree(root).rev() {
            let at = |part: ExprId| (part.0 - first) as usize;
            match (tree[id].sign(), tree[id].kind) {
                (Some((sign, left, right)), _) => {
                    let is_term = self.roles[at(id)].is_term && sign == Sign::Place || !sign.binds();
                    (self.roles[at(left)].is_term, self.roles[at(right)].is_term) = (true, is_term);
                }
                (_, ExprKind::Name(end, arguments)) if !arguments.is_empty() => {
                    let def = self.def(Span { end, ..tree[id].span }).filter(|_| !self.roles[at(id)].is_bound);
                    for (place, &argument) in tree[arguments].iter().enumerate() {
                        let is_surely_term =
                            self.roles[at(argument)].is_bound || self.is_term_by_its_look(&tree[argument]);
                        // A parameter that its `def` does not use may be either.
                        let wants_term = |def: &Def| {
                            is_surely_term && def.is_idle.get(place) != Some(&false)
                                || def.parameters.get(place).is_some_and(|&it| terms::is_variable(store, it))
                        };
                        self.roles[at(argument)].is_term = def.is_none_or(wants_term);
                    }
                }
                (_, ExprKind::Infix(_, left, right)) => {
                    (self.roles[at(left)].is_term, self.roles[at(right)].is_term) = (false, false)
                }
                (_, ExprKind::Prefix(_, _, operand)) => self.roles[at(operand)].is_term = false,
                _ => {}
            }
        }
    }

    fn is_term_by_its_look(&self, expr: &Expr) -> bool {
        let is_known = |span: Span| matches!(self.meanings.get(&self.name(span)), Some(Meaning::Sign(_)));
        matches!(expr.sign(), Some((Sign::Plus | Sign::Times, ..)))
            || expr.name().is_some_and(|name| name == expr.span && is_known(name))
    }

    /// The value of an expression whose own parts have theirs, where roles have been assigned.
    pub(super) fn part_in_role(&mut self, store: &mut Store, id: ExprId) -> Result<Formula, Failed> {
        let (expr, role) = (&self.tree[id], self.roles[(id.0 - self.first_part) as usize]);
        match (expr.sign(), expr.kind) {
            (Some((sign, left, right)), _) => self.signed(store, expr.span, role, sign, [left, right]),
            (_, ExprKind::Name(end, arguments)) => {
                let name = Span { end, ..expr.span };
                let terms: Members = self.tree[arguments].iter().map(|&argument| self.value(argument)).collect();
                if role.is_bound {
                    self.bound(store, name, Usage { is_term: role.is_term, arity: terms.len() })
                } else if role.is_term {
                    self.term_named(store, name, &terms)
                } else if terms.is_empty() || self.def(name).is_some() {
                    self.part(store, expr)
                } else if let Some(error) = self.missing_def(false) {
                    self.report(error)
                } else {
                    self.head(store, name, Usage { is_term: false, arity: terms.len() })
                        .map(|head| store.apply(head, &terms))
                }
            }
            _ if role.is_term => self.no_term(id),
            _ => self.part(store, expr),
        }
    }

    fn bound(&mut self, store: &mut Store, span: Span, usage: Usage) -> Result<Formula, Failed> {
        let name = self.atom_name(span)?;
        if usage != (Usage { is_term: true, arity: 0 }) {
            let message = format!(
                "{} is a bound variable, which stands for a term; it cannot be {}",
                quote(&name),
                usage.words()
            );
            return self.fail("kind", span, message);
        }
        Ok(terms::variable(store, &format!("{BOUND}{name}")))
    }

    fn term_named(&mut self, store: &mut Store, span: Span, arguments: &[Formula]) -> Result<Formula, Failed> {
        let name = self.name(span);
        let is_numeral = names::is_numeral(&name);
        let wanted = usize::from(name == SUCCESSOR);
        if !is_numeral && wanted == 0 {
            let head = self.head(store, span, Usage { is_term: true, arity: arguments.len() })?;
            return Ok(store.apply(head, arguments));
        } else if arguments.len() != wanted {
            let what = if is_numeral { "a numeral" } else { "the successor" };
            let message =
                format!("{} is {what}, and takes {}, not {}", quote(&name), count(wanted, "argument"), arguments.len());
            return self.fail("arguments", span, message);
        }
        match name.parse::<u32>().ok().filter(|&value| value <= MAX_POWER) {
            _ if !is_numeral => Ok(Builtin::Successor.apply(store, arguments)),
            Some(value) => Ok(self.numerals.make(store, value as usize)),
            None => self.fail("limit", span, format!("a numeral can be at most {MAX_POWER}")),
        }
    }

    fn signed(
        &mut self,
        store: &mut Store,
        span: Span,
        role: Role,
        sign: Sign,
        [left, right]: [ExprId; 2],
    ) -> Result<Formula, Failed> {
        let (a, b) = (self.operand(store, left)?, self.operand(store, right)?);
        if sign != Sign::Place && matches!(sign, Sign::Plus | Sign::Times) != role.is_term {
            let (is, wanted) = if role.is_term { ("formula", "term") } else { ("term", "formula") };
            return self.fail(
                "kind",
                span,
                format!("{} is a {is}, and a {wanted} has to stand here", quote(span.of(self.text))),
            );
        }
        Ok(match sign {
            Sign::ForAll | Sign::Exists => {
                let formula =
                    store.quantify(if sign == Sign::ForAll { Quantifier::All } else { Quantifier::Exists }, a, b);
                self.quantified.push((formula, self.tree[left].span));
                formula
            }
            Sign::Equal => Builtin::Equal.apply(store, &[a, b]),
            Sign::Unequal => {
                let equation = Builtin::Equal.apply(store, &[a, b]);
                store.intern(Shape::Imp(equation, Formula::BOT))
            }
            Sign::Plus => Builtin::Plus.apply(store, &[a, b]),
            Sign::Times => Builtin::Times.apply(store, &[a, b]),
            Sign::Place => b,
        })
    }

    /// For a formula that stands where a term has to.
    fn no_term<T>(&mut self, id: ExprId) -> Result<T, Failed> {
        let tree = self.tree;
        let has_it = |expr: &&Expr| matches!(expr.kind, ExprKind::Name(_, arguments) if tree[arguments].contains(&id));
        let head = tree.exprs[id.0 as usize..].iter().find(has_it).and_then(Expr::name);
        match head.filter(|&name| self.scope.lookup(Space::Formulas, &self.name(name)).is_none()) {
            Some(name) if !self.scope.calculus().language.is_first_order() => self.report(self.no_def(name)),
            _ => {
                let message =
                    format!("{} is a formula, and a term has to stand here", quote(tree[id].span.of(self.text)));
                self.fail("kind", tree[id].span, message)
            }
        }
    }

    /// The error for a `*` among terms. It is the likely cause of whatever else is wrong with a formula.
    pub fn product(&self, parts: impl Iterator<Item = ExprId> + Clone) -> Option<Diagnostic> {
        let is_arithmetic = parts.clone().any(|id| self.tree[id].sign().is_some_and(|it| !it.0.binds()))
            || self.scope.calculus().language.is_first_order();
        let mut spares = parts.filter_map(|id| self.tree.spare(&self.tree[id], self.text));
        let span = spares.find(|span| LIKE_TIMES.contains(&span.of(self.text))).filter(|_| is_arithmetic)?;
        let times = Sign::Times.spelt(if span.of(self.text).is_ascii() {
            Spelling::find(self.text).unwrap_or_default()
        } else {
            Spelling::Unicode
        });
        let message =
            format!("{} is a connective between formulas; between terms, write `{times}`", quote(span.of(self.text)));
        Some(Diagnostic::error("kind", span, message).with_edit(format!("Write `{times}`"), span, times))
    }

    /// What follows `with`, for a letter of a rule. One with arguments takes a name, or a value with as many places.
    pub fn value_for(&mut self, store: &mut Store, letter: Formula, root: ExprId) -> Result<Formula, Failed> {
        let (tree, usage) = (self.tree, Usage::of(store, letter));
        let place =
            |id: ExprId| tree[id].sign().filter(|it| it.0 == Sign::Place).map(|(_, variable, body)| (variable, body));
        let places: Vec<ExprId> = std::iter::successors(place(root), |&(_, body)| place(body)).map(|it| it.0).collect();
        if places.is_empty() && usage.arity > 0 && tree[root].name() == Some(tree[root].span) {
            return self.head(store, tree[root].span, usage);
        } else if places.len() != usage.arity {
            let (name, own) =
                (terms::name_of(store, letter), ["x", "y", "z"].into_iter().cycle().take(usage.arity.min(3)));
            let form =
                if usage.arity == 0 { name.into() } else { format!("{name}({})", own.collect::<Vec<_>>().join(", ")) };
            let message = format!("{} is {}; give it as `{form} := …`", quote(name), usage.words());
            return self.fail("arguments", tree[root].span, message);
        }
        let body = if usage.is_term { self.expression(store, root, true)? } else { self.formula(store, root)? };
        let variables: Members = places.iter().map(|&variable| self.value(variable)).collect();
        Ok(store.hollow(body, &variables))
    }

    /// Whether a part of the declaration's formulas is a term.
    pub fn is_term(&mut self, store: &Store, part: ExprId) -> bool {
        let tree = self.tree;
        let Some(root) = tree.roots().into_iter().find(|&root| part <= root) else { return false };
        let steps =
            tree.steps.iter().filter_map(|step| if let StepKind::Apply(step) = &step.kind { Some(step) } else { None });
        let mut letters = steps.filter_map(|step| {
            let (binding, schema) = (
                step.with.iter().find(|it| it.value == root)?,
                self.scope.lookup(Space::Rules, &self.name(step.rule.name))?,
            );
            schema.schema()?.letter(store, binding.letter.map(|name| self.name(name)).as_deref())
        });
        let is_term =
            tree[tree.fresh].contains(&root) || letters.next().is_some_and(|letter| Usage::of(store, letter).is_term);
        self.first_part = tree.first_part(root).0;
        self.assign_roles(store, root, is_term);
        self.roles[(part.0 - self.first_part) as usize].is_term
    }

    /// Those of all that has been lowered, and of the `def`s in it.
    pub fn bound_names(&self, store: &Store) -> BoundNames {
        let mut names = BoundNames::default();
        self.quantified.iter().for_each(|&(formula, span)| names.learn(store, formula, &self.name(span)));
        self.defs_used.iter().for_each(|def| names.extend(&def.bound_names));
        names
    }
}
