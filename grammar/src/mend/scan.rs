//! Cuts text into words. It knows the symbols and comments that the lexer would take apart.

use super::comments;
use super::draft::{Cause, Draft, Word};
use crate::{Span, Spelling, Token, names, tokens};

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
pub(super) fn scan(source: &str, region: Span) -> Draft<'_> {
    let sample = &source[region.start as usize..source.floor_char_boundary(region.end as usize + SAMPLE)];
    let spelling = Spelling::find(region.of(source)).unwrap_or_else(|| Spelling::of(sample));
    let mut draft = Draft { source, region: region.at_start(), spelling, words: Vec::new(), findings: Vec::new() };
    let mut rewrites = Vec::new();
    while let Some((token, span)) = tokens(&source[draft.region.end as usize..]).next() {
        let span = span.shifted(draft.region.end);
        let is_last =
            token == Token::Newline && span.end >= region.end && !comments::starts(&source[span.end as usize..]);
        if is_last || token.starts_declaration() && span.start >= region.end {
            break;
        }
        let foreign = foreign(&draft, token, &source[span.start as usize..]);
        let span = foreign.as_ref().map_or(span, |found| Span::new(0, found.length).shifted(span.start));
        let gap = Span { start: draft.region.end, end: span.start }.of(source);
        let meant = foreign.as_ref().and_then(|found| tokens(&found.text).next()).map(|(token, _)| token);
        rewrites.extend(foreign.map(|found| (draft.words.len(), found)));
        draft.words.push(Word { span, gap: gap.into(), token: meant.unwrap_or(token), text: span.of(source).into() });
        draft.region.end = span.end;
    }
    for (at, Foreign { text, cause, .. }) in rewrites {
        draft.rewrite(at, text, cause);
    }
    draft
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
