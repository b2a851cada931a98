//! Holds a proof to the symbols that its calculus mentions.

use super::elaborator::Elaborator;
use crate::source::{Diagnostic, Fix, quote};
use crate::statements::Failed;
use harrop_grammar::mend::meant_by;
use harrop_grammar::names::is_numeral;
use harrop_grammar::signs::Sign;
use harrop_grammar::spares::{self, Fixity};
use harrop_grammar::{Span, Token, Word, ast, words};
use harrop_kernel::{Members, Name, Quantifier, Sequent, Shape};
use harrop_theory::formulas::terms::Builtin;
use harrop_theory::formulas::{Language, walk};

impl Elaborator<'_> {
    /// A sequent that a step states.
    pub(super) fn sequent(&mut self, written: &ast::Sequent) -> Result<Sequent, Failed> {
        let sequent = self.lower.sequent(&mut self.proofs.store, written)?;
        self.require_language(&sequent, written.span)?;
        Ok(sequent)
    }

    /// Refuses a modality, a spare connective, a quantifier or a built-in sign that no rule of the calculus mentions.
    pub(super) fn require_language(&mut self, sequent: &Sequent, span: Span) -> Result<(), Failed> {
        let (store, calculus) = (&self.proofs.store, self.calculus);
        let used = Language::of(store, sequent.formulas());
        let error = match calculus.language {
            _ if calculus.is_broken => return Ok(()),
            known if used.has_box && !known.has_box => self.foreign_modality(Token::Box, span),
            known if used.has_dia && !known.has_dia => self.foreign_modality(Token::Dia, span),
            _ if used.spares.is_empty() => return Ok(()),
            _ => {
                let missing = calculus.connectives.first_missing(
                    store,
                    &Members::from_iter(sequent.formulas()),
                    &mut self.in_language,
                );
                match (missing, missing.and_then(Shape::spare)) {
                    (Some(shape), Some(name)) => {
                        self.product(span).unwrap_or_else(|| self.foreign_spare(name, shape, span))
                    }
                    (Some(shape), None) => self.foreign_sign(shape, sequent, span),
                    (None, _) => return Ok(()),
                }
            }
        };
        self.lower.report(error)
    }

    fn foreign_modality(&self, token: Token, within: Span) -> Diagnostic {
        let place = self.find(within, |word, _| word == Word::Plain(token));
        let symbol = place.map_or(self.notation().symbol(token), |at| at.of(self.lower.text));
        self.foreign(symbol, place.unwrap_or(within), "; try `use CK`").with_fix(Fix::Use("CK".into()))
    }

    fn product(&self, within: Span) -> Option<Diagnostic> {
        let tree = self.lower.tree;
        self.lower.product((0..tree.exprs.len() as u32).map(ast::ExprId).filter(|&id| within.covers(tree[id].span)))
    }

    /// For a quantifier or a built-in sign. The fix is the least calculus of the library that has all those of the sequent.
    fn foreign_sign(&self, shape: Shape, sequent: &Sequent, within: Span) -> Diagnostic {
        let store = &self.proofs.store;
        let sign = match (shape, Builtin::of(store, shape)) {
            (Shape::Quantified(Quantifier::All, _), _) => Some(Sign::ForAll),
            (Shape::Quantified(Quantifier::Exists, _), _) => Some(Sign::Exists),
            (_, Some(Builtin::Times)) => Some(Sign::Times),
            _ => None,
        };
        let name = sign.map_or(walk::name(store, shape).unwrap_or_default(), |sign| self.notation().sign(sign));
        let place = self.find(within, |word, written| match name {
            "=" => written == name || word == Word::Sign(Sign::Unequal),
            "0" | "S" => written == name || is_numeral(written),
            _ => written == name || sign.is_some_and(|sign| word == Word::Sign(sign)),
        });
        let parts = walk::subformulas(store, sequent.formulas()).into_iter().map(|part| store.shape(part));
        let is_arithmetic =
            parts.filter_map(|shape| Builtin::of(store, shape)).any(|builtin| builtin != Builtin::Equal);
        let calculus = match shape {
            _ if is_arithmetic => "HA",
            Shape::Quantified(..) if self.calculus.is_wide => "CQC",
            Shape::Quantified(..) => "IQC",
            _ => "Equality",
        };
        let symbol = place.map_or(name, |at| at.of(self.lower.text));
        self.foreign(symbol, place.unwrap_or(within), &format!("; add `{calculus}` to the `use`"))
            .with_fix(Fix::Use(calculus.into()))
    }

    fn foreign_spare(&self, name: Name, shape: Shape, within: Span) -> Diagnostic {
        let store = &self.proofs.store;
        let is_infix = matches!(shape, Shape::Infix(..));
        let place = self.find(within, |word, written| {
            matches!(word, Word::Spare(Fixity::Infix(_))) == is_infix && spares::name(written) == store.text(name)
        });
        let symbol = place.map_or_else(|| self.notation().spare(store, name), |at| at.of(self.lower.text).into());
        let advice = match meant_by(store.text(name)) {
            _ if self.calculus.connectives.iter().any(|known| known.spare() == Some(name)) => {
                format!(
                    " as {}",
                    if is_infix { "an infix; it is a prefix there" } else { "a prefix; it is an infix there" }
                )
            }
            Some(meant) => format!("; write `{meant}` if that is what it stands for"),
            None => "; it means only what rules say, so declare some and add them to the `use`".into(),
        };
        self.foreign(&symbol, place.unwrap_or(within), &advice)
    }

    fn foreign(&self, symbol: &str, span: Span, advice: &str) -> Diagnostic {
        let name = quote(&self.calculus.name);
        let message = format!("`{symbol}` is not in the language of {name}, none of whose rules mentions it{advice}");
        Diagnostic::error("language", span, message)
    }

    /// The first such word of a formula or a sequent.
    fn find(&self, within: Span, is_it: impl Fn(Word, &str) -> bool) -> Option<Span> {
        let text = within.of(self.lower.text);
        words(text).find(|&(word, span)| is_it(word, span.of(text))).map(|(_, span)| span.shifted(within.start))
    }
}
