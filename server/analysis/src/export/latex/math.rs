//! Formulas and names in math mode.

use super::letters::letters;
use super::symbols::symbol;
use harrop_grammar::spares::{self, Fixity};
use harrop_grammar::{Span, Spelling, Token, Word, names, words};

/// An atom or a `def`.
pub(super) fn name(written: &str) -> String {
    let written = names::context(written, Spelling::Unicode).unwrap_or_else(|| names::normal(written).into());
    let (stem, index, primes) = names::typeset(&written);
    let font = if stem.chars().count() > 1 { r"\mathit" } else { "" };
    let stem = if font.is_empty() { letters(stem) } else { format!("{font}{{{}}}", letters(stem)) };
    let index = if index.is_empty() { index } else { format!("_{{{}}}", letters(&index)) };
    format!("{{{stem}}}{primes}{index}")
}

/// TeX spaces a symbol by its own class, and here it is the place that counts.
fn spare(written: &str, fixity: Fixity) -> String {
    let Some((glyph, index)) = spares::parts(written) else { return r"{}^{\bot}".into() };
    let command = symbol(glyph).unwrap_or_else(|| letters(&glyph.to_string()));
    match fixity {
        Fixity::Infix(_) if spares::SPARES.iter().any(|short| short.unicode.starts_with(glyph)) => {
            format!(" {command} ")
        }
        Fixity::Infix(Token::Imp) => format!(r" \mathrel{{{command}}} "),
        Fixity::Infix(_) => format!(r" \mathbin{{{command}}} "),
        _ if index.is_empty() => format!("{{{command}}}"),
        _ => format!("{{{command}}}_{{{}}}", letters(&index)),
    }
}

pub(super) fn math(text: &str) -> String {
    let word = |(word, span): (Word, Span)| match word {
        Word::Spare(fixity) => spare(span.of(text), fixity),
        _ => built_in(word.like(), span.of(text)),
    };
    words(text).map(word).collect::<String>().trim().into()
}

/// A symbol that books print keeps its shape. One that only stands in for another, as `->` does, becomes that.
fn built_in(token: Token, written: &str) -> String {
    match token {
        _ if written == "~" => r"{\sim}".into(),
        _ if written == "&" => r" \mathbin{\&} ".into(),
        _ if written == "⊃" => r" \supset ".into(),
        _ if matches!(written, "⊢" | "|-") => r" \vdash ".into(),
        _ if written == "◊" => r"\lozenge ".into(),
        Token::Not => r"\neg ".into(),
        Token::Box => r"\Box ".into(),
        Token::Dia => r"\Diamond ".into(),
        Token::And => r" \wedge ".into(),
        Token::Or => r" \vee ".into(),
        Token::Imp => r" \to ".into(),
        Token::Iff => r" \leftrightarrow ".into(),
        Token::Top => r"\top".into(),
        Token::Bot => r"\bot".into(),
        Token::Arrow => r" \Rightarrow ".into(),
        Token::Assign => " := ".into(),
        Token::Comma => ", ".into(),
        Token::Power => format!("^{{{}}}", &written[1..]),
        Token::Name if !spares::CONSTANTS.contains(&written) => name(written),
        _ => letters(written),
    }
}

/// That of a relation between worlds.
pub(super) fn prefix(name: &str) -> String {
    spare(name, Fixity::Prefix)
}

pub(super) fn label(rule: &str) -> String {
    format!(r"\mathrm{{{}}}", letters(rule).replace('\'', r"\mbox{'}"))
}

pub(super) fn subtree_name(name: &str) -> String {
    format!(r"\mathcal{{D}}_{{{}}}", name.trim_start_matches('D'))
}
