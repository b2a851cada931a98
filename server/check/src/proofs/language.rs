//! Holds a proof to the symbols that its calculus mentions.

use super::elaborator::Elaborator;
use crate::source::{Diagnostic, Fix, quote};
use crate::statements::Failed;
use harrop_grammar::mend::meant_by;
use harrop_grammar::spares::{self, Fixity};
use harrop_grammar::{Span, Token, Word, ast, words};
use harrop_kernel::{Members, Name, Sequent, Shape};
use harrop_theory::formulas::Language;

impl Elaborator<'_> {
    /// A sequent that a step states.
    pub(super) fn sequent(&mut self, written: &ast::Sequent) -> Result<Sequent, Failed> {
        let sequent = self.lower.sequent(&mut self.proofs.store, written)?;
        self.require_language(&sequent, written.span)?;
        Ok(sequent)
    }

    /// Refuses a modality or a spare connective that no rule of the calculus mentions.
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
                let Some((name, shape)) = missing.and_then(|shape| Some((shape.spare()?, shape))) else {
                    return Ok(());
                };
                self.foreign_spare(name, shape, span)
            }
        };
        self.lower.report(error)
    }

    fn foreign_modality(&self, token: Token, within: Span) -> Diagnostic {
        let place = self.find(within, |word, _| word == Word::Plain(token));
        let symbol = place.map_or(self.notation().symbol(token), |at| at.of(self.lower.text));
        self.foreign(symbol, place.unwrap_or(within), "; try `use CK`").with_fix(Fix::Use("CK".into()))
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
