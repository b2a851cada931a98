//! The wording of messages.

use harrop_grammar::{Token, tokens};
use std::borrow::Cow;

/// How many characters of a name or a formula a message shows.
pub const SHOWN: usize = 240;

pub fn clip(text: &str, most: usize) -> Cow<'_, str> {
    text.char_indices().nth(most).map_or(text.into(), |(cut, _)| format!("{}…", &text[..cut]).into())
}

/// Source text for a message: on one line, and not too long.
pub fn quote(text: &str) -> String {
    format!("`{}`", on_one_line(&clip(text, SHOWN)))
}

/// Source text without its line breaks, and without the comments before them.
pub fn on_one_line(text: &str) -> Cow<'_, str> {
    if !text.contains(['\n', '\r', '\t']) {
        return text.into();
    }
    let code =
        |line: &'_ str| tokens(line).find(|it| it.0 == Token::Comment).map_or(line.len(), |it| it.1.start as usize);
    let words = text.split(['\n', '\r']).flat_map(|line| line[..code(line)].split_whitespace());
    words.collect::<Vec<_>>().join(" ").replace("( ", "(").replace(" )", ")").replace(" ,", ",").into()
}

/// "a, b and c", cut short if it is long.
pub fn list<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    const MOST: usize = 24;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(MOST).map(|item| item.as_ref().to_string()).collect();
    shown.extend(Some(items.count()).filter(|&more| more > 0).map(|more| format!("{more} more")));
    list_all(shown)
}

/// The same, however long.
pub fn list_all<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let shown: Vec<String> = items.into_iter().map(|item| item.as_ref().to_string()).collect();
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

/// "1 goal", "2 goals".
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// "first", "second", …, counting from 0.
pub fn ordinal(n: usize) -> String {
    ["first", "second", "third", "fourth", "fifth"]
        .get(n)
        .map_or_else(|| format!("#{}", n + 1), |word| word.to_string())
}

/// The candidate that is most like `name`, if one is close enough to be a slip of the finger.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distance = distance_from(name);
    candidates.filter_map(|candidate| Some((distance(candidate)?, candidate))).min().map(|(_, candidate)| candidate)
}

/// How many slips of the finger make one name of another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    pub in_any_case: usize,
    pub exactly: usize,
}

/// Measures the candidates that are close to `name`.
pub fn distance_from(name: &str) -> impl Fn(&str) -> Option<Distance> {
    let lower = clip(name, 64).to_lowercase();
    let most_slips = name.chars().count().div_ceil(3).min(2);
    move |candidate| {
        // Each slip brings in at most one character that the other name lacks.
        let is_stranger = |byte: &u8| byte.is_ascii() && !lower.as_bytes().contains(&byte.to_ascii_lowercase());
        let may_be_close = candidate.len() <= 64
            && candidate.len().abs_diff(name.len()) <= 2 * most_slips
            && candidate.bytes().filter(is_stranger).count() <= most_slips
            && candidate != name;
        let in_any_case = may_be_close.then(|| strsim::osa_distance(&lower, &candidate.to_lowercase()))?;
        (in_any_case <= most_slips).then(|| Distance { in_any_case, exactly: strsim::osa_distance(name, candidate) })
    }
}

/// The last part of a path or a URI.
pub fn file_name(uri: &str) -> &str {
    uri.rsplit(['/', '\\']).next().unwrap_or(uri)
}
