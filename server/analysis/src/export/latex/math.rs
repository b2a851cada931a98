//! Formulas and names in math mode.

use super::letters::letters;
use super::symbols::symbol;
use harrop_grammar::signs::Sign;
use harrop_grammar::spares::{self, Fixity};
use harrop_grammar::{Spelling, Token, Word, names, words};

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
    let (mut out, mut words, mut in_binder) = (String::new(), words(text).peekable(), false);
    while let Some((word, span)) = words.next() {
        out += &match word {
            Word::Spare(fixity) => spare(span.of(text), fixity),
            Word::Sign(Sign::ForAll) => r"\forall ".into(),
            Word::Sign(Sign::Exists) => r"\exists ".into(),
            Word::Sign(Sign::Unequal) => r" \neq ".into(),
            Word::Sign(Sign::Times) => r" \cdot ".into(),
            Word::Dot => r".\,".into(),
            _ => built_in(word.like(), span.of(text)),
        };
        // A variable is set off from what follows it.
        let next = words.peek().map(|next| next.0);
        let is_name = |word| word == Word::Plain(Token::Name);
        if is_name(word) && (in_binder || next.is_some_and(is_name)) && next.is_some_and(|next| next != Word::Dot) {
            out += r"\,";
        }
        in_binder = matches!(word, Word::Sign(sign) if sign.is_quantifier());
    }
    out.trim().into()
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
        Token::Equals | Token::Plus => format!(" {written} "),
        Token::Comma => ", ".into(),
        Token::Power => format!("^{{{}}}", &written[1..]),
        Token::Name if !names::is_numeral(written) => name(written),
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
