//! Which spare connective a written one is.

use super::lower::{Failed, Lower};
use crate::source::{Diagnostic, Severity, quote};
use harrop_grammar::ast::{Expr, ExprId};
use harrop_grammar::{Span, spares};
use harrop_kernel::{Formula, Name, Shape, Store};

/// How many symbols of a rule are looked at for an atom that starts with a subscript.
const MAX_COMPARED: usize = 1000;

impl Lower<'_> {
    /// The name of an expression's spare connective, and its place.
    pub(super) fn spare(&self, store: &mut Store, expr: &Expr) -> Result<(Name, Span), Failed> {
        let span = self.tree.spare(expr, self.text).ok_or(Failed)?;
        Ok((store.name(&spares::name(span.of(self.text))), span))
    }

    pub(super) fn spare_prefix(&mut self, store: &mut Store, expr: &Expr, operand: ExprId) -> Result<Shape, Failed> {
        let (name, span) = self.spare(store, expr)?;
        let shape = Shape::Prefix(name, self.value(operand));
        let touches_name = self.tree[operand].name() == Some(Span { start: span.end, ..expr.span });
        let Some(start) = spares::ambiguous_subscript(span.of(self.text)).filter(|_| touches_name) else {
            return Ok(shape);
        };
        let (symbol, atom) = (&span.of(self.text)[..start], Span { start: span.start + start as u32, ..expr.span });
        let plain = match &*spares::name(symbol) {
            "¬" => Shape::Imp(Formula::TOP, Formula::BOT),
            "□" => Shape::Box(Formula::TOP),
            "◇" => Shape::Dia(Formula::TOP),
            other => Shape::Prefix(store.name(other), Formula::TOP),
        };
        if !self.is_atom_with_subscript(atom, shape, plain) {
            return Ok(shape);
        }
        let (prefix, written) = (quote(span.of(self.text)), quote(atom.of(self.text)));
        let message =
            format!("this is `{symbol}` before the atom {written}; for the prefix {prefix}, put a space after it");
        self.diagnostics.push(Diagnostic::new(Severity::Warning, "misleading", expr.span, message));
        Ok(plain.over(self.alone(store, atom)?))
    }

    /// An atom may start with a subscript letter. So `□ₐp` is `□` before `ₐp` in a primitive rule that has that atom on its own too,
    /// and elsewhere if only the `plain` prefix is in the language.
    fn is_atom_with_subscript(&self, atom: Span, indexed: Shape, plain: Shape) -> bool {
        if self.is_primitive_rule() {
            let mut names = self.tree.exprs.iter().take(MAX_COMPARED).filter_map(Expr::name);
            return names.any(|name| name.of(self.text) == atom.of(self.text));
        }
        !self.scope.calculus().has_symbol(indexed) && self.scope.calculus().has_symbol(plain)
    }
}
