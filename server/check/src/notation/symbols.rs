//! The connectives, as an author spells them.

use harrop_grammar::signs::Sign;
use harrop_grammar::spares::{self, POSTFIX};
use harrop_grammar::symbols::SPELLINGS;
use harrop_grammar::{Spelling, Token, Word, tokens, words};
use harrop_kernel::{Name, Store};
use std::borrow::Cow;

/// How many of a declaration's words, and of a file's, show which symbols its author likes.
const SAMPLE: usize = 500;
const FILE_SAMPLE: usize = 50_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    BuiltIn(Token),
    Spare(Name),
    Sign(Sign),
}

impl Operator {
    /// Whether it is an infix that binds as `∧` or `∨` does.
    pub(super) fn is_tight(self, store: &Store) -> bool {
        let like = match self {
            Operator::BuiltIn(token) => token,
            Operator::Spare(name) => spares::binding(store.text(name)),
            Operator::Sign(_) => return true,
        };
        matches!(like, Token::And | Token::Or)
    }

    pub(super) fn is_postfix(self, store: &Store) -> bool {
        matches!(self, Operator::Spare(name) if store.text(name) == POSTFIX)
    }
}

/// The first spelling of each symbol in a text.
#[derive(Default)]
pub(super) struct Chosen<'a> {
    built_in: Vec<(Token, &'static str)>,
    /// Each after its name.
    spares: Vec<(String, &'a str)>,
    signs: Vec<(Sign, Spelling)>,
}

impl<'a> Chosen<'a> {
    pub fn of(text: &'a str) -> Chosen<'a> {
        let mut chosen = Chosen::default();
        for (word, span) in words(text).take(SAMPLE) {
            let written = span.of(text);
            match word {
                Word::Spare(_) if chosen.spares.iter().all(|known| known.1 != written) => {
                    chosen.spares.push((spares::name(written), written));
                }
                Word::Sign(sign) if chosen.signs.iter().all(|known| known.0 != sign) => {
                    chosen.signs.push((sign, if written.is_ascii() { Spelling::Ascii } else { Spelling::Unicode }));
                }
                Word::Plain(token) if chosen.built_in(token).is_none() => {
                    let spelling = SPELLINGS.into_iter().find(|&known| known == written);
                    chosen.built_in.extend(spelling.map(|spelling| (token, spelling)));
                }
                _ => {}
            }
        }
        chosen
    }

    /// Adds the spellings that another text has for further built-in symbols, if they go with these.
    pub fn borrow(&mut self, text: &str, spelling: Spelling) {
        for (token, span) in tokens(text).take(FILE_SAMPLE) {
            let written =
                SPELLINGS.into_iter().find(|&known| known == span.of(text)).filter(|_| self.built_in(token).is_none());
            let goes = |written: &&str| *written == "&" || spelling == Spelling::Ascii || !written.is_ascii();
            self.built_in.extend(written.filter(goes).map(|written| (token, written)));
        }
    }

    pub fn built_in(&self, token: Token) -> Option<&'static str> {
        self.built_in.iter().find(|known| known.0 == token).map(|known| known.1)
    }

    /// One that the text does not have is written like those that it has, or else in `spelling`.
    pub fn sign(&self, sign: Sign, spelling: Spelling) -> &'static str {
        sign.spelt(
            self.signs.iter().find(|known| known.0 == sign).or(self.signs.first()).map_or(spelling, |known| known.1),
        )
    }

    /// One that the text does not have is written in `spelling`.
    pub fn spare<'s>(&'s self, name: &'s str, spelling: Spelling) -> Cow<'s, str> {
        match self.spares.iter().find(|known| known.0 == name) {
            Some(&(_, written)) => written.into(),
            None if spelling == Spelling::Unicode => name.into(),
            None => spelling.respell(name),
        }
    }
}
