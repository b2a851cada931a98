//! Text that checks, but does not say what it seems to.

use super::lower::Lower;
use crate::source::{Diagnostic, Edit, Severity, Space, apply_within, quote};
use harrop_grammar::ast::Declaration;
use harrop_grammar::mend::label_read_as_formula;
use harrop_grammar::{Span, Spelling, Token, names};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

/// In a long proof, the names after this many symbols are not looked at. It is read at every keystroke.
const MAX_SYMBOLS: usize = 20_000;

const MAX_WARNINGS: usize = 8;

/// In any case of letters.
const CONSTANTS: [(&str, Token); 7] = [
    ("false", Token::Bot),
    ("bot", Token::Bot),
    ("bottom", Token::Bot),
    ("falsum", Token::Bot),
    ("true", Token::Top),
    ("top", Token::Top),
    ("verum", Token::Top),
];

/// Unicode counts these as like Latin letters, but logicians use them side by side and tell them apart.
const DISTINCT: &str = "αβγηισ₀₁₂₃₄₅₆₇₈₉";

/// A name that was probably meant to be another.
struct Mistake {
    span: Span,
    meant: String,
    message: String,
}

pub(super) fn warnings(lower: &Lower) -> Vec<Diagnostic> {
    let mut warnings: Vec<Diagnostic> = label(lower).into_iter().collect();
    let is_suspect = |span: Span| {
        let name = span.of(lower.text);
        !name.is_ascii() || constant(name).is_some()
    };
    if warnings.is_empty() && occurrences(lower).take(MAX_SYMBOLS).any(is_suspect) {
        warnings.extend(mistakes(lower).take(MAX_WARNINGS).map(|mistake| warning(lower, mistake)));
    }
    warnings
}

fn label(lower: &Lower) -> Option<Diagnostic> {
    let Declaration::Rule { rows, .. } = &lower.tree.declaration else { return None };
    let slip = label_read_as_formula(lower.text, rows.last().filter(|_| lower.diagnostics.is_empty())?.sequent.span)?;
    Some(Diagnostic::of_slip(Severity::Warning, "misleading", slip))
}

fn parameters<'a>(lower: &Lower<'a>) -> &'a [Span] {
    if let Declaration::Def { parameters, .. } = &lower.tree.declaration { parameters } else { &[] }
}

/// The names in the declaration's formulas.
fn occurrences<'a>(lower: &Lower<'a>) -> impl Iterator<Item = Span> + 'a {
    parameters(lower).iter().copied().chain(lower.tree.exprs.iter().filter_map(|expr| expr.name()))
}

fn constant(name: &str) -> Option<Token> {
    CONSTANTS.iter().find(|(word, _)| word.eq_ignore_ascii_case(name)).map(|&(_, token)| token)
}

/// The same for names that look alike, by Unicode's data on confusable characters.
fn look(name: &str) -> String {
    let look_of = |c: char| {
        let plain: String = if DISTINCT.contains(c) { c.into() } else { [c].into_iter().nfkc().collect() };
        if DISTINCT.contains(&plain) { plain } else { unicode_security::skeleton(&plain).collect() }
    };
    name.chars().map(look_of).collect()
}

fn is_atom(lower: &Lower, span: Span) -> bool {
    let name = lower.name(span);
    names::is_atom(&name)
        && parameters(lower).iter().all(|&parameter| lower.name(parameter) != name)
        && lower.scope.lookup(Space::Formulas, &name).is_none()
}

fn mistakes(lower: &Lower) -> impl Iterator<Item = Mistake> {
    let mut first = FxHashMap::default();
    for span in occurrences(lower).take(MAX_SYMBOLS) {
        first.entry(lower.name(span)).or_insert(span);
    }
    // Of names that look alike, the one to keep comes first.
    let mut spans: Vec<Span> = first.into_values().collect();
    spans.sort_by_cached_key(|&span| (is_atom(lower, span), !span.of(lower.text).is_ascii(), span));
    let mut kept: FxHashMap<String, Span> = FxHashMap::default();
    spans.into_iter().filter_map(move |span| {
        let twin = *kept.entry(look(&lower.name(span))).or_insert(span);
        let mistake = || like_constant(lower, span).or_else(|| like_context(lower, span));
        is_atom(lower, span).then(|| mistake().or_else(|| like_twin(lower, span, twin)))?
    })
}

fn like_constant(lower: &Lower, span: Span) -> Option<Mistake> {
    let name = span.of(lower.text);
    let token = constant(name)?;
    let meant = Spelling::of(lower.text).symbol(token)?;
    let what = if token == Token::Top { "truth" } else { "falsity" };
    Some(Mistake {
        span,
        meant: meant.into(),
        message: format!("`{name}` is an atom like any other; {what} is `{meant}`"),
    })
}

fn like_context(lower: &Lower, span: Span) -> Option<Mistake> {
    let name = Some(lower.name(span)).filter(|name| lower.allows_contexts && !name.is_ascii())?;
    let respelt = |context: &str| {
        let (end, last) = name.char_indices().nth(context.chars().count() - 1)?;
        let (start, index) = name.split_at(end + last.len_utf8());
        (look(start) == look(context)).then(|| format!("{context}{index}"))
    };
    let mut contexts = names::CONTEXTS.iter().flat_map(|&(greek, ascii)| [greek, ascii]).filter_map(respelt);
    let meant = contexts.find(|meant| names::context(meant, Spelling::Unicode).is_some())?;
    let message = format!(
        "{} is a letter for one formula, and only looks like the context variable {}",
        spelt(&name, &meant),
        quote(&meant)
    );
    Some(Mistake { span, meant, message })
}

fn like_twin(lower: &Lower, span: Span, twin: Span) -> Option<Mistake> {
    let [name, meant] = [span, twin].map(|span| span.of(lower.text));
    let message = || format!("{} and {} look alike, but are different names", spelt(name, meant), spelt(meant, name));
    (span != twin && !(name.is_ascii() && meant.is_ascii())).then(|| Mistake {
        span,
        meant: meant.into(),
        message: message(),
    })
}

/// A name, with the code of its first character that the other lacks.
fn spelt(name: &str, other: &str) -> String {
    let own = name.chars().find(|&c| !other.contains(c));
    quote(name) + &own.map_or_else(String::new, |c| format!(" (U+{:04X})", c as u32))
}

/// Its fix changes every occurrence in the declaration.
fn warning(lower: &Lower, Mistake { span, meant, message }: Mistake) -> Diagnostic {
    let name = lower.name(span);
    let same = occurrences(lower).filter(|&other| lower.name(other) == name);
    let edits: Vec<Edit> = same.map(|other| Edit::new(other, &*meant)).collect();
    let region = edits
        .iter()
        .fold(span, |all, edit| Span { start: all.start.min(edit.span.start), end: all.end.max(edit.span.end) });
    let text = apply_within(lower.text, region, &edits);
    Diagnostic::new(Severity::Warning, "misleading", span, message).with_edit(
        format!("Write {}", quote(&meant)),
        region,
        text,
    )
}
