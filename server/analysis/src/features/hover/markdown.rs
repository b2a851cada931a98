//! The Markdown of a hover, in which the user's text stays text.

use harrop_check::source::clip;
use unicode_width::UnicodeWidthStr;

/// How many bytes of a formula, and how many rows or goals, a hover shows.
pub(super) const BYTES: usize = 600;
pub(super) const ROWS: usize = 12;

/// A backtick is replaced, so that nothing can end the fence.
pub(super) fn fenced(language: &str, lines: impl IntoIterator<Item = String>) -> String {
    format!("```{language}\n{}\n```", lines.into_iter().collect::<Vec<_>>().join("\n").replace('`', "'"))
}

pub(super) fn code(text: String) -> String {
    fenced("harrop", [text])
}

/// The first bytes of a part of the file.
pub(super) fn excerpt(text: &str, bytes: usize) -> String {
    code(clip(text, bytes).replace('\r', ""))
}

/// A doc comment as Markdown that shows just that text. Neovim shows each backslash, so only what could be markup gets one.
pub(super) fn escaped(text: &str) -> String {
    clip(text, 4000).split_inclusive(['\n', '\r']).map(escaped_line).collect()
}

fn escaped_line(line: &str) -> String {
    let start = line.len() - line.trim_start().len();
    let after_number = line.len() - line[start..].trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let is_markup = |at: usize, c: char| {
        let (before, after) = (&line[..at], &line[at + 1..]);
        match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '&' | '|' | '~' | '$' | '@' => true,
            '#' | '>' | '-' | '+' | '=' => at == start,
            '_' => !before.ends_with(char::is_alphanumeric) || !after.starts_with(char::is_alphanumeric),
            // These start a list, or make a link of an address.
            '.' | ')' if at == after_number && at > start => true,
            '.' => before.get(at.saturating_sub(3)..).is_some_and(|word| word.eq_ignore_ascii_case("www")),
            ':' => at == start || after.starts_with('/'),
            _ => false,
        }
    };
    line.char_indices()
        .flat_map(|(at, c)| (c.is_ascii() && is_markup(at, c)).then_some('\\').into_iter().chain([c]))
        .collect()
}

/// A message of ours, in which only what stands in backticks is the user's.
pub(super) fn sentence(message: &str) -> String {
    let mut letters = message.chars();
    letters.next().map(|first| format!("{}{}.", first.to_uppercase(), letters.as_str())).unwrap_or_default()
}

/// Its cells are messages of ours. The columns are padded, for editors that show the Markdown as it is.
pub(super) fn table<const N: usize>(head: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let mut rows: Vec<[String; N]> = rows.map(|row| row.map(|cell| cell.replace('|', "\\|"))).collect();
    rows.insert(0, head.map(String::from));
    let widths: [usize; N] = std::array::from_fn(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0));
    rows.insert(1, std::array::from_fn(|at| "-".repeat(if at + 1 < N { widths[at] } else { 3 })));
    let cell = |(at, text): (usize, &String)| match at + 1 < N {
        true => format!("| {text}{} ", " ".repeat(widths[at] - text.width())),
        false => format!("| {text} |"),
    };
    rows.iter().map(|row| row.iter().enumerate().map(cell).collect::<String>()).collect::<Vec<_>>().join("\n")
}

/// A hover's Markdown as plain text.
pub fn as_plain_text(markdown: &str) -> String {
    let mut in_fence = false;
    let plain = |line: &str| {
        in_fence ^= line.starts_with("```");
        (!line.starts_with("```")).then(|| if in_fence { line.into() } else { unescaped(line) })
    };
    markdown.lines().filter_map(plain).collect::<Vec<_>>().join("\n").replace("\n\n---\n\n", "\n\n")
}

/// Between backticks a backslash is itself.
fn unescaped(line: &str) -> String {
    let mut in_code = false;
    let mut letters = line.chars();
    let next = || match letters.next()? {
        '\\' if !in_code => letters.next(),
        letter => {
            in_code ^= letter == '`';
            Some(letter)
        }
    };
    std::iter::from_fn(next).collect()
}
