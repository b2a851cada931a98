//! Formulas and names in math mode.

use super::letters::letters;
use harrop_grammar::{Span, Spelling, Token, names, tokens};

/// An atom or a `def`.
fn name(written: &str) -> String {
    let written = names::context(written, Spelling::Unicode).unwrap_or_else(|| names::normal(written).into());
    let (stem, index, primes) = names::typeset(&written);
    let font = if stem.chars().count() > 1 { r"\mathit" } else { "" };
    let stem = if font.is_empty() { letters(stem) } else { format!("{font}{{{}}}", letters(stem)) };
    let index = if index.is_empty() { index } else { format!("_{{{}}}", letters(&index)) };
    format!("{{{stem}}}{primes}{index}")
}

pub(super) fn math(text: &str) -> String {
    let word = |(token, span): (Token, Span)| match token {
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
        Token::Power => format!("^{{{}}}", &span.of(text)[1..]),
        Token::Name => name(span.of(text)),
        _ => match token.spare() {
            // TeX takes some of the prefixes for binary operators, and spaces them so.
            Some(spare) if spare.like == Token::Box => format!(r"{{\{}}}", spare.words[0]),
            Some(spare) => format!(r" \{} ", spare.words[0]),
            None => letters(span.of(text)),
        },
    };
    tokens(text).map(word).collect::<String>().trim().into()
}

pub(super) fn label(rule: &str) -> String {
    format!(r"\mathrm{{{}}}", letters(rule).replace('\'', r"\mbox{'}"))
}

pub(super) fn subtree_name(name: &str) -> String {
    format!(r"\mathcal{{D}}_{{{}}}", name.trim_start_matches('D'))
}
