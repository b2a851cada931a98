//! What a name is taken for: a formula, a predicate, a variable or a function. Its place decides, and all places in one
//! declaration have to agree.

use super::entity::Kind;
use super::lower::{Failed, Lower, Meaning};
use super::usage::Usage;
use crate::source::{Diagnostic, Space, count, quote};
use harrop_grammar::ast::ExprKind;
use harrop_grammar::{Span, Spelling, names, spares};
use harrop_kernel::{Formula, Shape, Store};
use harrop_theory::formulas::terms;

const MAX_ARGUMENTS: u16 = 10_000;

impl<'a> Lower<'a> {
    /// The meaning of a name that is new here, or not written in its normal form.
    #[inline(never)]
    pub(super) fn look_up(&mut self, store: &mut Store, span: Span, usage: Usage) -> Result<Meaning<'a>, Failed> {
        let name = self.name(span);
        if usage.arity > MAX_ARGUMENTS.into() && self.def(span).is_none() {
            return self.fail("limit", span, format!("a name can have at most {MAX_ARGUMENTS} arguments"));
        }
        let meaning = match self.meanings.get(&name) {
            Some(&Meaning::Parameter(_)) if usage.arity > 0 => {
                let message =
                    format!("the parameter {} stands for a formula or a term, and takes no arguments", quote(&name));
                return self.fail("arguments", span, message);
            }
            Some(&Meaning::Parameter(at)) => {
                let head = usage.head(store, &at.map_or(name.to_string(), |at| format!("#{at}")), false);
                Meaning::of(store, head)
            }
            Some(&known) => return Ok(known),
            None if names::is_atom(&name) => match self.scope.lookup(Space::Formulas, &name).map(|entity| &entity.kind)
            {
                Some(Kind::Def(def)) => Meaning::Def(def),
                Some(&Kind::Symbol(arity)) if arity != usage.arity => {
                    let message =
                        format!("the symbol {} takes {}, not {}", quote(&name), count(arity, "argument"), usage.arity);
                    return self.fail("arguments", span, message);
                }
                Some(Kind::Symbol(_)) => self.first_use(store, &name, usage, true),
                Some(_) => Meaning::Broken,
                None => self.first_use(store, &name, usage, false),
            },
            None if let Some(context) = names::context(&name, Spelling::Unicode) => {
                let name = store.name(&context);
                Meaning::Context(store.intern(Shape::Context(name)))
            }
            None if spares::CONSTANTS.contains(&&*name) => {
                let name = store.name(&name);
                Meaning::Formula(store.intern(Shape::Constant(name)))
            }
            None => return self.atom_name(span).and(Err(Failed)),
        };
        self.meanings.insert(name, meaning);
        Ok(meaning)
    }

    /// In a proof, a letter of the statement is what it is there.
    #[inline]
    fn first_use(&mut self, store: &mut Store, name: &str, usage: Usage, is_symbol: bool) -> Meaning<'a> {
        let mut head = usage.head(store, name, is_symbol);
        if !self.stated.is_empty() && !self.stated.contains(&head) {
            let is_namesake = |&letter: &Formula| terms::name_of(store, letter) == name;
            head = self.stated.iter().copied().find(is_namesake).filter(|_| !is_symbol).unwrap_or(head);
        }
        Meaning::of(store, head)
    }

    /// The letter or symbol that a name is, if it may be used so.
    pub(super) fn head(&mut self, store: &mut Store, span: Span, usage: Usage) -> Result<Formula, Failed> {
        let known = match self.look_up(store, span, usage)? {
            Meaning::Formula(head) | Meaning::Sign(head) if Usage::of(store, head) == usage => return Ok(head),
            Meaning::Formula(head) | Meaning::Sign(head) => {
                format!("{} elsewhere in this declaration", Usage::of(store, head).words())
            }
            Meaning::Def(_) => "a `def` of a formula".into(),
            Meaning::Context(_) => "a context variable".into(),
            Meaning::Broken | Meaning::Parameter(_) => return Err(Failed),
        };
        if let Some(error) = self.missing_def(true) {
            return self.report(error);
        }
        let name = quote(span.of(self.text));
        self.fail(
            "kind",
            span,
            format!("{name} is {known}, so it cannot be {} here; give one of them another name", usage.words()),
        )
    }

    /// In a text without any sign of first-order logic, a name with arguments was most likely meant for a `def`. In a rule
    /// that is so only if something `has_failed`.
    pub(super) fn missing_def(&mut self, has_failed: bool) -> Option<Diagnostic> {
        let tree = self.tree;
        let has_signs = *self.has_signs.get_or_insert_with(|| tree.exprs.iter().any(|expr| expr.sign().is_some()));
        let is_suspect =
            !has_signs && (has_failed || tree.has_argument()) && !self.scope.calculus().language.is_first_order();
        let applied =
            tree.exprs.iter().filter(|expr| matches!(expr.kind, ExprKind::Name(_, arguments) if !arguments.is_empty()));
        let mut heads = applied.filter_map(|expr| expr.name()).take_while(|_| is_suspect);
        let is_symbol = |span| matches!(self.scope.lookup(Space::Formulas, &self.name(span)), Some(it) if matches!(it.kind, Kind::Symbol(_)));
        if heads.clone().any(is_symbol) {
            return None;
        }
        heads.find(|&span| self.scope.lookup(Space::Formulas, &self.name(span)).is_none()).map(|span| self.no_def(span))
    }

    pub(super) fn no_def(&self, name: Span) -> Diagnostic {
        let message = format!("{} has arguments, but no `def` of that name comes before", quote(name.of(self.text)));
        Diagnostic::error("unknown-name", name, message).misspelt(Space::Formulas, None)
    }
}
