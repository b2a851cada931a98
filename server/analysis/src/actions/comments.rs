//! Saves the comments that an action's edits would take with them.

use harrop_check::source::{Edit, indent_at, line_end};
use harrop_grammar::{Span, Token, line_break, tokens};
use rustc_hash::FxHashSet;

/// The edits, with each comment that they would delete put back at the next end of a line. Comments among the
/// `replaced` steps were about those, and go.
pub(super) fn keep_comments(source: &str, mut edits: Vec<Edit>, replaced: Span) -> Vec<Edit> {
    edits.sort_by_key(|edit| edit.span);
    let mut result = Vec::with_capacity(edits.len());
    let mut saved: Vec<&str> = Vec::new();
    let mut edits = edits.into_iter().peekable();
    while let Some(mut edit) = edits.next() {
        saved.extend(lost_comments(source, &edit, replaced));
        let end_of_line = line_end(source, edit.span.end);
        let mut take = || lines(source, edit.span.start, std::mem::take(&mut saved));
        let mut after = None;
        if let Some(at) = edit.text.find(['\n', '\r']) {
            edit.text.insert_str(at, &take());
        } else if edits.peek().is_none_or(|next| next.span.start > end_of_line) {
            after = Some(Edit::insert(end_of_line, take())).filter(|after| !after.text.is_empty());
        }
        result.push(edit);
        result.extend(after);
    }
    result
}

fn comments(text: &str) -> impl Iterator<Item = Span> {
    // A long proof that was generated has none, and need not be read.
    let text = if text.contains("//") { text } else { "" };
    tokens(text).filter(|&(token, _)| token == Token::Comment).map(|(_, span)| span)
}

fn lost_comments<'a>(source: &'a str, edit: &Edit, replaced: Span) -> Vec<&'a str> {
    let old = comments(edit.span.of(source)).map(|span| span.shifted(edit.span.start));
    let mut lost: Vec<&str> = old.filter(|&span| !replaced.covers(span)).map(|span| span.of(source)).collect();
    if !lost.is_empty() {
        let kept: FxHashSet<&str> = comments(&edit.text).map(|span| span.of(&edit.text)).collect();
        lost.retain(|comment| !kept.contains(comment));
    }
    lost
}

/// The first comment ends the line of `offset`, and each other gets a line below it.
fn lines(source: &str, offset: u32, comments: Vec<&str>) -> String {
    if comments.is_empty() {
        return String::new();
    }
    format!(" {}", comments.join(&[line_break(source), indent_at(source, offset)].concat()))
}
