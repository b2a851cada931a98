//! Reads what the lines of a `refute` say about elements.

use super::elaborator::Elaborator;
use crate::source::quote;
use crate::statements::Failed;
use harrop_grammar::ast::{ExprId, ExprKind};
use harrop_grammar::{Span, Spelling};
use harrop_kernel::{Formula, Sign, Store};
use harrop_theory::formulas::terms::{self, Builtin};
use harrop_theory::semantics::{Kripke, Referee, written};
use rustc_hash::FxHashMap;

/// How many elements a model may have.
const MAX_ELEMENTS: usize = 1000;

pub(super) struct Domains {
    is_allowed: bool,
    /// What the model has to interpret, by name and by whether it is a term.
    signs: FxHashMap<(String, bool), (Formula, Sign)>,
    elements: FxHashMap<String, usize>,
    values: FxHashMap<String, usize>,
}

impl Domains {
    pub fn new(store: &Store, referee: &Referee) -> Domains {
        let named = |(head, sign): (Formula, Sign)| ((terms::name_of(store, head).into(), sign.is_term), (head, sign));
        let (signs, (elements, values)) = (referee.signs(store).into_iter().map(named).collect(), Default::default());
        Domains { is_allowed: referee.is_first_order, signs, elements, values }
    }
}

impl Elaborator<'_> {
    pub(super) fn has_arguments(&self, atom: ExprId) -> bool {
        !self.sign_and_elements(atom).1.is_empty()
    }

    fn sign_and_elements(&self, expr: ExprId) -> (String, Vec<Span>) {
        let tree = self.lower.tree;
        let span_of = |element: &ExprId| tree[*element].span;
        match (tree[expr].sign(), tree[expr].name(), tree[expr].kind) {
            (Some((sign, left, right)), ..) => {
                (sign.spelt(Spelling::Unicode).into(), [left, right].iter().map(span_of).collect())
            }
            (_, Some(name), ExprKind::Name(_, elements)) => {
                (self.lower.name(name).into(), tree[elements].iter().map(span_of).collect())
            }
            _ => Default::default(),
        }
    }

    pub(super) fn add_element(
        &mut self,
        model: &mut Kripke,
        domains: &mut Domains,
        world: usize,
        span: Span,
    ) -> Result<(), Failed> {
        let name = self.lower.name(span);
        if !domains.is_allowed {
            let message = "the sequent and the calculus are propositional, so their models have no elements";
            return self.lower.fail("countermodel", span, message);
        } else if model.elements.len() == MAX_ELEMENTS && !domains.elements.contains_key(&*name) {
            return self.lower.fail("limit", span, format!("a model can have at most {MAX_ELEMENTS} elements"));
        }
        let element = domains.elements.entry(name.to_string()).or_insert_with(|| {
            model.elements.push(name.into());
            model.elements.len() - 1
        });
        model.worlds[world].domain.push(*element);
        Ok(())
    }

    pub(super) fn add_atom(
        &mut self,
        model: &mut Kripke,
        domains: &Domains,
        world: usize,
        atom: ExprId,
    ) -> Result<(), Failed> {
        let (mut written, elements) = self.applied(model, domains, atom, false)?;
        if let Some(&(span, _)) = elements.iter().find(|element| !model.has_element(world, element.1)) {
            let (world, element) = (quote(&model.name(world)), self.quoted(span));
            let message = format!("{world} does not have {element}, so it can force no atom about it");
            return self.lower.fail("countermodel", span, message);
        }
        // An equation has one spelling, and an element equals itself anyway.
        if let (Some(_), &[(_, a), (_, b)]) = (self.lower.tree[atom].sign(), &elements[..]) {
            written = format!("{} = {}", model.elements[a.min(b)], model.elements[a.max(b)]);
            if a == b {
                return Ok(());
            }
        }
        model.worlds[world].atoms.push(written);
        Ok(())
    }

    pub(super) fn add_value(
        &mut self,
        model: &mut Kripke,
        domains: &mut Domains,
        term: ExprId,
        value: Span,
    ) -> Result<(), Failed> {
        let ((written, _), element) = (self.applied(model, domains, term, true)?, self.element(model, domains, value)?);
        match domains.values.insert(written.clone(), element) {
            None => model.terms.push((written, element)),
            Some(earlier) if earlier == element => {}
            Some(earlier) => {
                let message =
                    format!("{} is {} already; a term has one value", quote(&written), quote(&model.elements[earlier]));
                return self.lower.fail("countermodel", value, message);
            }
        }
        Ok(())
    }

    /// A term or an atom as a model spells it, and its elements.
    fn applied(
        &mut self,
        model: &Kripke,
        domains: &Domains,
        expr: ExprId,
        is_term: bool,
    ) -> Result<(String, Vec<(Span, usize)>), Failed> {
        let ((name, spans), span) = (self.sign_and_elements(expr), self.lower.tree[expr].span);
        let head = match domains.signs.get(&(name.clone(), is_term)) {
            Some(&(head, sign)) if usize::from(sign.arity) == spans.len() => head,
            Some((_, sign)) => {
                let plural = if sign.arity == 1 { "" } else { "s" };
                return self.lower.fail(
                    "kind",
                    span,
                    format!("{} takes {} argument{plural}", quote(&name), sign.arity),
                );
            }
            None if name == "=" => Builtin::Equal.apply(&mut self.proofs.store, &[]),
            None => {
                let kind = if is_term { "constant, free variable or function" } else { "predicate" };
                let message = format!("{} is no {kind} of the sequent or the calculus", quote(&name));
                return self.lower.fail("unknown-name", span, message);
            }
        };
        let elements = spans.into_iter().map(|span| Ok((span, self.element(model, domains, span)?)));
        let elements: Vec<(Span, usize)> = elements.collect::<Result<_, Failed>>()?;
        let names: Vec<&str> = elements.iter().map(|element| &model.elements[element.1][..]).collect();
        Ok((written(&self.proofs.store, head, &names), elements))
    }

    fn element(&mut self, model: &Kripke, domains: &Domains, span: Span) -> Result<usize, Failed> {
        let name = self.lower.name(span);
        if let Some(&element) = domains.elements.get(&*name) {
            return Ok(element);
        }
        let line = quote(&format!("{} has {name}", model.name(0)));
        self.lower.fail(
            "unknown-name",
            span,
            format!("no world has an element {}; say which do, as in {line}", quote(&name)),
        )
    }
}
