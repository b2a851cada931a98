//! Text that checks, but does not say what it seems to.

use super::escapes;
use super::lower::parameters_of;
use super::lower::{Lower, Meaning};
use super::statement::rows_of;
use crate::source::{Diagnostic, Edit, Severity, Space, apply_within, quote};
use harrop_grammar::ast::{Declaration, ExprId, ExprKind, Exprs, Prefix};
use harrop_grammar::mend::{label_read_as_formula, meant_by};
use harrop_grammar::{Span, Spelling, Token, names};
use rustc_hash::{FxHashMap, FxHashSet};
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

/// Spare symbols that no book uses beside the built-in ones that they look like.
const TWINS: &str = "⟶⟷⬜▢⬦⟹∆";

/// Capitals that books use for contexts as well as for formulas. Here they are formulas.
const CAPITALS: [&str; 8] = ["Φ", "Ψ", "Ξ", "Υ", "Phi", "Psi", "Xi", "Upsilon"];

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
        name.bytes().any(|byte| !byte.is_ascii() || byte == b'_')
            || constant(name).is_some()
            || lower.allows_contexts && is_capital(name)
    };
    if warnings.is_empty() && occurrences(lower).take(MAX_SYMBOLS).any(is_suspect) {
        warnings.extend(mistakes(lower).take(MAX_WARNINGS).map(|mistake| warning(lower, mistake)));
    }
    warnings.extend(look_alike(lower));
    warnings.extend(escapes::warnings(lower, MAX_SYMBOLS).into_iter().take(MAX_WARNINGS));
    warnings
}

/// A rule makes a connective of any symbol, even of one that only a font tells from a built-in one.
fn look_alike(lower: &Lower) -> Option<Diagnostic> {
    let spares = lower.tree.exprs.iter().filter_map(|expr| lower.tree.spare(expr, lower.text));
    let span = lower
        .is_primitive_rule()
        .then(|| spares.take(MAX_SYMBOLS).find(|span| TWINS.contains(span.of(lower.text))))??;
    let (written, meant) = (span.of(lower.text), meant_by(span.of(lower.text))?);
    let message = format!("{} is a spare connective, and only looks like `{meant}`", spelt(written, meant));
    Some(Diagnostic::new(Severity::Warning, "misleading", span, message).with_edit(
        format!("Write `{meant}`"),
        span,
        meant,
    ))
}

fn label(lower: &Lower) -> Option<Diagnostic> {
    let Declaration::Rule { rows, .. } = &lower.tree.declaration else { return None };
    let slip = label_read_as_formula(lower.text, rows.last().filter(|_| lower.diagnostics.is_empty())?.sequent.span)?;
    Some(Diagnostic::of_slip(Severity::Warning, "misleading", slip))
}

/// The names in the declaration's formulas.
fn occurrences<'a>(lower: &Lower<'a>) -> impl Iterator<Item = Span> + 'a {
    parameters_of(lower.tree).iter().copied().chain(lower.tree.exprs.iter().filter_map(|expr| expr.name()))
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

fn look_in_print(name: &str) -> String {
    let (stem, index, primes) = names::typeset(name);
    format!("{} {index} {primes}", look(stem))
}

fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && CAPITALS.contains(&names::typeset(name).0)
}

fn is_atom(lower: &Lower, span: Span) -> bool {
    let name = lower.name(span);
    names::is_atom(&name)
        && parameters_of(lower.tree).iter().all(|&parameter| lower.name(parameter) != name)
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
        let twin = *kept.entry(look_in_print(&lower.name(span))).or_insert(span);
        let mistake = || {
            like_constant(lower, span).or_else(|| like_context(lower, span)).or_else(|| used_as_context(lower, span))
        };
        is_atom(lower, span).then(|| mistake().or_else(|| like_twin(lower, span, twin)))?
    })
}

fn like_constant(lower: &Lower, span: Span) -> Option<Mistake> {
    let name = span.of(lower.text);
    let token = constant(name).filter(|_| !matches!(lower.meanings.get(name), Some(Meaning::Sign(_))))?;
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

/// A capital such as `Φ` that a rule only passes on: it is in no larger formula, and stays on one side.
fn used_as_context(lower: &Lower, span: Span) -> Option<Mistake> {
    let (tree, name) = (lower.tree, Some(lower.name(span)).filter(|name| lower.allows_contexts && is_capital(name))?);
    let behind_prefixes = |mut member: ExprId| {
        while let ExprKind::Prefix(Prefix::Box | Prefix::Dia | Prefix::Spare(_), _, operand) = tree[member].kind {
            member = operand;
        }
        tree[member].name()
    };
    let is_this = |other: &Span| lower.name(*other) == name;
    let count = |side: Exprs| tree[side].iter().filter_map(|&member| behind_prefixes(member)).filter(is_this).count();
    let rows = rows_of(tree);
    let counts: Vec<[usize; 2]> = rows.iter().map(|row| [count(row.left), count(row.right)]).collect();
    let in_rows = occurrences(lower).filter(|it| is_this(it) && rows.iter().any(|row| row.span.covers(*it))).count();
    let is_weakened_or_contracted = matches!(counts[..], [[0, 0] | [2, 0] | [0, 2], [1, 0] | [0, 1]]);
    let is_on_one_side = [0, 1].into_iter().any(|side| counts.iter().map(|row| row[side]).sum::<usize>() == in_rows);
    // A context that is alone on the right is at most one formula too.
    let is_only_conclusion = counts.iter().all(|row| row[0] == 0) && rows.iter().all(|row| tree[row.right].len() < 2);
    if in_rows == 0 || !is_on_one_side || is_weakened_or_contracted || is_only_conclusion {
        return None;
    }
    let spelling = if name.is_ascii() { Spelling::Ascii } else { Spelling::Unicode };
    let is_free = |context: &String| {
        occurrences(lower).all(|it| names::context(&lower.name(it), spelling).as_ref() != Some(context))
    };
    // Each capital gets a context of its own.
    let earlier = occurrences(lower).take_while(|it| !is_this(it)).map(|it| lower.name(it)).filter(|it| is_capital(it));
    let free = ["Γ", "Σ", "Π", "Θ", "Λ", "Ω"].into_iter().filter_map(|it| names::context(it, spelling)).filter(is_free);
    let meant = free.take(earlier.collect::<FxHashSet<_>>().len() + 1).last()?;
    let message = format!("{} is a letter for one formula; for a context, write {}", quote(&name), quote(&meant));
    Some(Mistake { span, meant, message })
}

fn like_twin(lower: &Lower, span: Span, twin: Span) -> Option<Mistake> {
    let [name, meant] = [span, twin].map(|span| span.of(lower.text));
    let message = if span == twin {
        return None;
    } else if names::typeset(&lower.name(span)) == names::typeset(&lower.name(twin)) {
        format!("{} and {} are different names, but LaTeX and SVG print them alike", quote(name), quote(meant))
    } else if name.is_ascii() && meant.is_ascii() {
        return None;
    } else {
        format!("{} and {} look alike, but are different names", spelt(name, meant), spelt(meant, name))
    };
    Some(Mistake { span, meant: meant.into(), message })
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
