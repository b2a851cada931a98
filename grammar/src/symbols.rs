//! The spellings of the symbols, and the `\` abbreviations that editors expand.

use crate::signs::Sign;
use crate::spares::{self, SPARES};
pub use crate::spelling::Spelling;
use crate::{Token, names, tokens};
use std::borrow::Cow;

impl Spelling {
    /// One symbol or context variable in this spelling; any other text as it is.
    pub fn respell(self, written: &str) -> Cow<'_, str> {
        if let Some(spare) = spares::spelt(written, self) {
            return spare.into();
        }
        if let Some((sign, _)) = Sign::at(written).filter(|found| found.1 == written.len()) {
            return sign.spelt(self).into();
        }
        match tokens(written).next().and_then(|first| self.symbol(first.0)) {
            Some(symbol) => symbol.into(),
            None => names::context(&names::normal(written), self).map_or(written.into(), Cow::Owned),
        }
    }
}

/// Every way to write a built-in connective, a constant or the sequent arrow.
pub const SPELLINGS: [&str; 29] = [
    "¬", "~", "□", "◻", "☐", "[]", "◇", "◊", "⋄", "<>", "∧", "/\\", "&", "∨", "\\/", "|", "→", "⊃", "->", "↔", "<->",
    "⊤", "true", "⊥", "false", "⇒", "=>", "⊢", "|-",
];

/// Each built-in symbol with the words that give it after a backslash, LaTeX's among them.
pub const ABBREVIATIONS: [(&str, &[&str]); 18] = [
    ("¬", &["neg", "lnot", "not"]),
    ("□", &["Box", "box", "square"]),
    ("◇", &["Diamond", "diamond", "Dia", "dia", "lozenge"]),
    ("∧", &["wedge", "land", "and"]),
    ("∨", &["vee", "lor", "or"]),
    ("→", &["to", "rightarrow", "supset", "implies", "imp"]),
    ("↔", &["leftrightarrow", "iff"]),
    ("⊤", &["top"]),
    ("⊥", &["bot", "perp"]),
    ("⇒", &["Rightarrow", "seq"]),
    ("⊢", &["vdash"]),
    ("Γ", &["Gamma"]),
    ("Δ", &["Delta"]),
    ("Θ", &["Theta"]),
    ("Λ", &["Lambda"]),
    ("Π", &["Pi"]),
    ("Σ", &["Sigma"]),
    ("Ω", &["Omega"]),
];

/// The same for the signs of first-order logic.
const SIGNS: [(&str, &[&str]); 4] =
    [("∀", &["forall", "all"]), ("∃", &["exists", "ex"]), ("≠", &["neq", "ne"]), ("·", &["cdot", "mul"])];

/// Lower-case Greek letters, which are atoms, with their LaTeX names.
pub const GREEK: [(&str, &[&str]); 10] = [
    ("α", &["alpha"]),
    ("β", &["beta"]),
    ("γ", &["gamma"]),
    ("δ", &["delta"]),
    ("η", &["eta"]),
    ("θ", &["theta"]),
    ("σ", &["sigma"]),
    ("φ", &["varphi", "phi"]),
    ("χ", &["chi"]),
    ("ψ", &["psi"]),
];

/// The common symbols that have abbreviations, and those.
#[doc(hidden)]
pub fn with_words() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
    let spares = SPARES.map(|spare| (spare.unicode, spare.words));
    ABBREVIATIONS.into_iter().chain(SIGNS).chain(GREEK).chain(spares).chain([("⅋", &["parr"][..]), ("⋅", &["sdot"])])
}

/// Every abbreviation, without its backslash, and the symbol that it gives. A spare symbol has its command in LaTeX.
pub fn abbreviations() -> impl Iterator<Item = (&'static str, &'static str)> {
    let common = || with_words().flat_map(|(symbol, words)| words.iter().map(move |&word| (word, symbol)));
    let others = spares::commands().map(|(symbol, word, _)| (word, symbol));
    common().chain(others.filter(move |other| common().all(|known| known.0 != other.0)))
}

/// The connectives that stand right before their formula. A space that ends the abbreviation of one is dropped.
#[doc(hidden)]
pub fn prefixes() -> impl Iterator<Item = &'static str> {
    let spares = SPARES.into_iter().filter(|spare| spare.like == Token::Box);
    ["¬", "□", "◇", "∀", "∃"].into_iter().chain(spares.map(|spare| spare.unicode))
}

/// A text with its abbreviations turned into symbols. The backslash of `/\` or `\/` starts none.
#[doc(hidden)]
pub fn expand_abbreviations(text: &str) -> String {
    let (mut expanded, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let after = rest.strip_prefix('\\').unwrap_or_default();
        let word = &after[..after.len() - after.trim_start_matches(|letter: char| letter.is_ascii_alphabetic()).len()];
        let (piece, length) = match (!word.is_empty()).then(|| abbreviations().find(|known| known.0 == word)).flatten()
        {
            Some((_, symbol)) => {
                let is_tight = prefixes().any(|prefix| prefix == symbol) && after[word.len()..].starts_with(' ');
                (symbol, 1 + word.len() + usize::from(is_tight))
            }
            None if rest.starts_with("/\\") || rest.starts_with("\\/") => (&rest[..2], 2),
            None => (&rest[..first.len_utf8()], first.len_utf8()),
        };
        expanded.push_str(piece);
        rest = &rest[length..];
    }
    expanded
}

/// The letters that LaTeX has a command for in math mode.
#[doc(hidden)]
#[rustfmt::skip]
pub const LATEX_LETTERS: &[(&str, &str)] = &[
    ("α", "alpha"), ("β", "beta"), ("γ", "gamma"), ("δ", "delta"), ("ε", "varepsilon"), ("ϵ", "epsilon"),
    ("ζ", "zeta"), ("η", "eta"), ("θ", "theta"), ("ϑ", "vartheta"), ("ι", "iota"), ("κ", "kappa"),
    ("ϰ", "varkappa"), ("λ", "lambda"), ("μ", "mu"), ("ν", "nu"), ("ξ", "xi"), ("π", "pi"), ("ϖ", "varpi"),
    ("ρ", "rho"), ("ϱ", "varrho"), ("σ", "sigma"), ("ς", "varsigma"), ("τ", "tau"), ("υ", "upsilon"),
    ("φ", "varphi"), ("ϕ", "phi"), ("χ", "chi"), ("ψ", "psi"), ("ω", "omega"), ("ϝ", "digamma"),
    ("Γ", "Gamma"), ("Δ", "Delta"), ("Θ", "Theta"), ("Λ", "Lambda"), ("Ξ", "Xi"), ("Π", "Pi"), ("Σ", "Sigma"),
    ("Υ", "Upsilon"), ("Φ", "Phi"), ("Ψ", "Psi"), ("Ω", "Omega"),
    ("ℓ", "ell"), ("ℏ", "hbar"), ("ı", "imath"), ("ȷ", "jmath"), ("ð", "eth"),
    ("ℵ", "aleph"), ("ℶ", "beth"), ("ℷ", "gimel"), ("ℸ", "daleth"),
];

/// What a LaTeX command is here. One that only lays a formula out is nothing.
pub(crate) fn from_latex(command: &str) -> Option<&'static str> {
    let name = command.trim_start_matches('\\');
    Some(match name {
        "$" | "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "displaystyle" => "",
        "sim" => "¬",
        "Lozenge" => "◇",
        "longrightarrow" => "→",
        "longleftrightarrow" | "Leftrightarrow" | "Longleftrightarrow" | "equiv" => "↔",
        "Longrightarrow" | "therefore" | "vDash" | "models" | "Vdash" => "⇒",

        _ => {
            let letters = LATEX_LETTERS.iter().map(|&(letter, word)| (word, letter));
            abbreviations().chain(letters).find(|&(word, _)| word == name)?.1
        }
    })
}

/// The symbol that a character of similar look was probably meant to be.
pub(crate) fn look_alike(c: char) -> Option<&'static str> {
    Some(match c {
        '∆' => "Δ",
        '∑' => "Σ",
        '∏' => "Π",
        '⟶' | '➔' | '⇾' => "→",
        '⟹' => "⇒",
        '⟷' | '⇔' | '≡' => "↔",
        '⋀' | '^' => "∧",
        '⋁' => "∨",
        '!' | '∼' | '￢' => "¬",
        '⟂' => "⊥",
        '⬜' | '▢' => "□",
        '♢' | '⬦' => "◇",
        '◯' => "○",
        '◼' | '⬛' => "■",
        '♦' | '⧫' => "◆",
        '∇' => "▽",
        '⨂' => "⊗",
        '⨁' => "⊕",
        '“' | '”' => "\"",
        _ => return None,
    })
}
