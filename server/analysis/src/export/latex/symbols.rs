//! The symbols in math mode that are no letters, and what they need.

use harrop_grammar::spares::{self, Package};

/// The built-in ones, and those of ASCII that TeX takes for commands.
#[rustfmt::skip]
const OTHERS: [(char, &str); 19] = [
    ('¬', r"\neg"), ('□', r"\Box"), ('◇', r"\Diamond"), ('∧', r"\wedge"), ('∨', r"\vee"), ('→', r"\to"),
    ('↔', r"\leftrightarrow"), ('⇒', r"\Rightarrow"), ('⊢', r"\vdash"), ('⊃', r"\supset"), ('−', "-"), ('&', r"\&"),
    ('#', r"\#"), ('%', r"\%"), ('$', r"\$"), ('\\', r"\backslash"), ('~', r"\sim"), ('^', r"\wedge"), (' ', r"\ "),
];

/// The commands that no common package has, each with its definition. A package that has one is preferred.
pub(super) const MACROS: [(&str, &str); 2] = [
    (r"\strictif", r"\providecommand{\strictif}{\mathrel{{-}\mkern-4mu\raisebox{.12ex}{\reflectbox{$\varepsilon$}}}}"),
    (r"\parr", r"\providecommand{\parr}{\bindnasrepma}"),
];

/// `None` if neither amssymb nor stmaryrd has the glyph.
pub(super) fn symbol(c: char) -> Option<String> {
    match OTHERS.iter().find(|known| known.0 == c) {
        Some(&(_, command)) => Some(command.into()),
        None if "!?<>/+-*=|[]@".contains(c) => Some(c.into()),
        None => spares::command(c).map(|(word, _)| format!(r"\{word}")),
    }
}

/// Those that a text needs for its symbols, with commas between them.
pub(super) fn packages(body: &str) -> &'static str {
    let has = |word: &str| body.contains(&format!(r"\{word}}}"));
    let needs_more = spares::commands().any(|(_, word, package)| package == Package::Stmaryrd && has(word));
    if needs_more { "amssymb,stmaryrd" } else { "amssymb" }
}
