//! Cuts text into words. It knows the symbols and comments that the lexer would take apart.

use super::comments;
use super::draft::{Cause, Draft, Word};
use crate::signs::Sign;
use crate::spares::{self, Fixity};
use crate::{Span, Spelling, Token, names, tokens, words};

/// A longer symbol comes before any that it starts with.
const SYMBOLS: [(&str, Token); 26] = [
    ("_|_", Token::Bot),
    ("&&", Token::And),
    ("||-", Token::Arrow),
    ("||", Token::Or),
    ("|=", Token::Arrow),
    ("⊨", Token::Arrow),
    ("⊧", Token::Arrow),
    ("⊩", Token::Arrow),
    ("⊦", Token::Arrow),
    ("├", Token::Arrow),
    ("∴", Token::Arrow),
    ("$false", Token::Bot),
    ("$true", Token::Top),
    ("--->", Token::Imp),
    ("-->", Token::Imp),
    ("—>", Token::Imp),
    ("–>", Token::Imp),
    ("<==>", Token::Iff),
    ("<=>", Token::Iff),
    ("<-->", Token::Iff),
    ("===>", Token::Arrow),
    ("==>", Token::Arrow),
    ("[ ]", Token::Box),
    ("[  ]", Token::Box),
    ("< >", Token::Dia),
    ("<  >", Token::Dia),
];

/// What an empty side is written with elsewhere. The later ones count only at the start of a sequent.
const EMPTY: [&str; 4] = ["∅", "⌀", r"\emptyset", r"\varnothing"];
const EMPTY_AT_START: [&str; 5] = ["{}", "{ }", "·", "⋅", r"\cdot"];

/// What an inference line may be drawn with elsewhere.
const STROKES: [char; 7] = ['_', '=', '—', '–', '―', '━', '═'];

/// How much text after a region shows its author's spelling.
const SAMPLE: usize = 2000;

/// The words of a region, which grows to the end of its last line, and over any foreign comments that follow.
/// `is_meant` knows the spare connectives that are no slips.
pub(super) fn scan<'a>(source: &'a str, region: Span, is_meant: &dyn Fn(&str) -> bool) -> Draft<'a> {
    let sample = &source[region.start as usize..source.floor_char_boundary(region.end as usize + SAMPLE)];
    let spelling = Spelling::find(region.of(source)).unwrap_or_else(|| Spelling::of(sample));
    let mut draft = Draft { source, region: region.at_start(), spelling, words: Vec::new(), findings: Vec::new() };
    let mut rewrites = Vec::new();
    let labels = words(region.of(source)).filter(|word| word.0 == crate::Word::Label);
    let labels: Vec<Span> = labels.map(|word| word.1.shifted(region.start)).collect();
    while let Some((token, span)) = tokens(&source[draft.region.end as usize..]).next() {
        let span = span.shifted(draft.region.end);
        let is_last =
            token == Token::Newline && span.end >= region.end && !comments::starts(&source[span.end as usize..]);
        if is_last || token.starts_declaration() && span.start >= region.end {
            break;
        }
        let rest = &source[span.start as usize..];
        let label = labels.iter().find(|label| label.start == span.start).map(|it| (Token::Text, it.range().len()));
        let sign = sign(&draft, rest);
        let own = label.or(sign).or_else(|| spare(&draft, token, rest));
        let is_meant =
            label.or(sign).is_some() || own.is_some_and(|(_, length)| is_meant(&spares::name(&rest[..length])));
        let foreign = if is_meant { None } else { foreign(&draft, token, rest) };
        // Where `^⊥` is not meant, it is a conjunction.
        let own = own.filter(|_| is_meant || !rest.starts_with('^'));
        let (token, length) = match &foreign {
            Some(found) => (tokens(&found.text).next().map_or(token, |meant| meant.0), found.length),
            None => own.unwrap_or((token, span.range().len())),
        };
        let span = Span::new(0, length).shifted(span.start);
        let gap = Span { start: draft.region.end, end: span.start }.of(source);
        rewrites.extend(foreign.map(|found| (draft.words.len(), found)));
        draft.words.push(Word { span, gap: gap.into(), token, text: span.of(source).into(), is_meant });
        draft.region.end = span.end;
    }
    for (at, Foreign { text, cause, .. }) in rewrites {
        draft.rewrite(at, text, cause);
    }
    draft
}

/// The sign of first-order logic at the start of `rest`, as the token that it is like, and its length. A `·` that follows no
/// operand is an empty side, and a quantifier after `rule` is in a name.
fn sign(draft: &Draft, rest: &str) -> Option<(Token, usize)> {
    let (sign, length) = Sign::at(rest)?;
    let last = draft.words.last();
    let is_one = match sign {
        Sign::Times => last.is_some_and(Word::ends_operand),
        _ => last.is_none_or(|word| !word.token.starts_declaration()),
    };
    is_one.then_some((sign.like(), length))
}

/// The spare connective at the start of `rest`, as the token that it is like, and its length.
fn spare(draft: &Draft, token: Token, rest: &str) -> Option<(Token, usize)> {
    let follows_operand = draft.words.last().is_some_and(Word::ends_operand);
    match token {
        Token::Hole if !rest[1..].starts_with(|c: char| c.is_alphanumeric() || "_(!?".contains(c)) => None,
        Token::Unknown | Token::Hole => match spares::spare_at(rest, follows_operand)? {
            (Fixity::Prefix, length) => Some((Token::Box, length)),
            (Fixity::Infix(like), length) => Some((like, length)),
            (Fixity::Postfix, length) => Some((Token::Top, length)),
        },
        _ => spares::prefix_at(rest).filter(|found| found.2 > found.1).map(|found| (Token::Box, found.2)),
    }
}

/// Text that stands for `text`.
struct Foreign {
    length: usize,
    text: String,
    cause: Cause,
}

/// `token` is what the lexer makes of the start of `rest`.
fn foreign(draft: &Draft, token: Token, rest: &str) -> Option<Foreign> {
    let found = |length, text: &str, cause| Some(Foreign { length, text: text.into(), cause });
    let last = draft.words.last();
    if let Some(&(written, meant)) = SYMBOLS.iter().find(|(written, _)| rest.starts_with(written)) {
        return found(written.len(), draft.spelling.symbol(meant)?, Cause::Symbol(meant));
    }
    let is_at_start =
        last.is_some_and(|word| word.token == Token::Colon || token != Token::OpenBrace && !word.ends_operand());
    let mut empties = EMPTY.iter().chain(EMPTY_AT_START.iter().filter(|_| is_at_start));
    if let Some(written) = empties.find(|written| rest.starts_with(*written)) {
        return found(written.len(), "", Cause::Empty);
    }
    if last.is_some_and(|word| word.token.starts_declaration() && word.token != Token::Use)
        && let Some(length) = names::symbolic_length(rest)
        && names::is_name(&names::spelt_out(&rest[..length]))
    {
        return found(length, &names::spelt_out(&rest[..length]), Cause::RuleName);
    }
    let is_in_rule = draft.words.first().is_some_and(|word| word.token == Token::Rule);
    let stroke = &rest[..rest.len() - rest.trim_start_matches(STROKES).len()];
    if is_in_rule && stroke.chars().count() >= 3 && last.is_some_and(|word| word.token == Token::Newline) {
        return found(stroke.len(), &"-".repeat(stroke.chars().count()), Cause::Symbol(Token::Bar));
    }
    let is_negation =
        last.is_some_and(expects_operand) && !rest.trim_start_matches('-').starts_with(char::is_whitespace);
    let is_misread = rest.starts_with("--") || rest.starts_with('-') && token.spare().is_some();
    if is_misread && is_negation && !(token == Token::Bar && is_in_rule) {
        return found(1, draft.spelling.symbol(Token::Not)?, Cause::Symbol(Token::Not));
    }
    if token == Token::Bar && is_in_rule {
        return None;
    }
    if let Some((length, text)) = comments::convert(draft.source, rest) {
        return found(length, &text, Cause::Comment);
    }
    let is_spacing =
        token == Token::Unknown && rest.starts_with('\\') && rest[1..].starts_with(|c| ",;:! ()[]\\".contains(c));
    is_spacing.then(|| Foreign { length: 2, text: String::new(), cause: Cause::Latex })
}

fn expects_operand(word: &Word) -> bool {
    use Token::*;
    word.is_binary()
        || word.is_prefix()
        || matches!(word.token, Arrow | OpenParen | Comma | Colon | Assign | On | With | Show | Latex)
        || matches!(&*word.text, "-" | "[" | "v" | "and" | "or" | "not")
}
