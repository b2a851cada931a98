//! Letters in math mode, from the fonts that every TeX has.

use super::symbols::symbol;
use harrop_grammar::names::is_subscript;
use harrop_grammar::symbols::LATEX_LETTERS;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Greek letters that have no command, and the Latin ones that they look like.
const LIKE_LATIN: [&str; 2] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"];

/// Latin letters that are not a letter with an accent.
#[rustfmt::skip]
const LATIN: [(char, &str); 9] =
    [('Ł', "L"), ('ł', "l"), ('Ø', "O"), ('ø', "o"), ('Æ', "AE"), ('æ', "ae"), ('Œ', "OE"), ('œ', "oe"), ('ß', "ss")];

/// The Russian alphabet without its `й` and `ё`, and the places of its capitals in the Cyrillic font of the AMS.
const CYRILLIC: [&str; 2] = ["АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ", "ABVGDE\x11ZIKLMNOPRSTUFHCQXW_Y^\x03\x10\x17"];

#[rustfmt::skip]
const ACCENTS: [(char, &str); 12] = [
    ('\u{300}', "grave"), ('\u{301}', "acute"), ('\u{302}', "hat"), ('\u{303}', "tilde"), ('\u{304}', "bar"),
    ('\u{305}', "bar"), ('\u{306}', "breve"), ('\u{307}', "dot"), ('\u{308}', "ddot"), ('\u{30A}', "mathring"),
    ('\u{30C}', "check"), ('\u{20D7}', "vec"),
];

/// These exist only in text. The ogonek is a cedilla in a mirror.
const TEXT_ACCENTS: [(char, &str); 6] = [
    ('\u{30B}', "H"),
    ('\u{323}', "d"),
    ('\u{326}', "c"),
    ('\u{327}', "c"),
    ('\u{328}', "harropogonek"),
    ('\u{331}', "b"),
];

/// Unicode's thirteen mathematical alphabets of 52 letters, from U+1D400 on.
#[rustfmt::skip]
const ALPHABETS: [&str; 13] = [
    "mathbf", "mathnormal", "mathbf", "mathcal", "mathcal", "mathfrak", "mathbb", "mathfrak", "mathsf", "mathsf",
    "mathsf", "mathsf", "mathtt",
];

/// The letters of those alphabets that Unicode has elsewhere.
const OLDER: [(&str, &str); 3] = [("ℂℍℕℙℚℝℤ", "mathbb"), ("ℬℰℱℋℐℒℳℛ", "mathcal"), ("ℭℌℑℜℨ", "mathfrak")];

/// The commands that [`letters`] may use, each with its definition.
pub(super) const MACROS: [(&str, &str); 2] = [
    (
        r"\harropcyrillic",
        r"\def\harropcyrillic#1{\mbox{\font\next=wncyi10 at \csname f@size\endcsname pt \next\char#1}}",
    ),
    (r"\harropogonek", r"\def\harropogonek#1{\ooalign{#1\crcr\hidewidth\reflectbox{\upshape\char24}}}"),
];

fn is_superscript(c: char) -> bool {
    matches!(c, 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᴬ'..='ᵡ' | 'ᶜ' | 'ᶠ' | 'ᶻ' | 'ⁱ' | 'ⁿ')
}

/// A text's letters, each with its accents.
pub(super) fn letters(text: &str) -> String {
    let mut out = String::new();
    let mut chars = text.nfd().peekable();
    while let Some(base) = chars.next() {
        let marks: Vec<char> = std::iter::from_fn(|| chars.next_if(|&c| is_combining_mark(c))).collect();
        let others = || [base].into_iter().chain(marks.iter().copied()).nfc().map(other).collect();
        out += &accented(base, &marks).unwrap_or_else(others);
    }
    out
}

/// A symbol, or else the code point, since pdfTeX has no glyph for most scripts.
fn other(c: char) -> String {
    symbol(c).map_or_else(|| format!(r"\mbox{{\footnotesize[U+{:04X}]}}", c as u32), |command| format!("{{{command}}}"))
}

fn accented(base: char, marks: &[char]) -> Option<String> {
    let command = |table: &[(char, &'static str)], mark| table.iter().find(|pair| pair.0 == mark).map(|pair| pair.1);
    let (inner, marks) = match marks {
        [first, rest @ ..] if base.is_ascii_alphabetic() => match command(&TEXT_ACCENTS, *first) {
            Some(accent) => (format!(r"\mbox{{\itshape\{accent}{{{base}}}}}"), rest),
            None if matches!(base, 'i' | 'j') => (format!(r"\{base}math"), marks),
            None => (base.into(), marks),
        },
        _ => (letter(base)?, marks),
    };
    marks.iter().try_fold(inner, |inner, &mark| Some(format!(r"\{}{{{inner}}}", command(&ACCENTS, mark)?)))
}

fn letter(c: char) -> Option<String> {
    let counterpart =
        |[from, to]: [&str; 2], c| from.chars().zip(to.chars()).find(|pair| pair.0 == c).map(|pair| pair.1);
    if c.is_ascii_alphanumeric() || "'(),.".contains(c) {
        Some(c.into())
    } else if c == '_' {
        Some(r"\mbox{\_}".into())
    } else if let Some((_, name)) = LATEX_LETTERS.iter().find(|(letter, _)| letter.starts_with(c)) {
        Some(format!(r"{{\{name}}}"))
    } else if let Some((_, name)) = LATIN.iter().find(|pair| pair.0 == c) {
        Some(format!(r"\mbox{{\itshape\{name}}}"))
    } else if let Some(latin) = counterpart(LIKE_LATIN, c) {
        Some(format!(r"\mathrm{{{latin}}}"))
    } else if let Some(capital) = counterpart(CYRILLIC, c.to_uppercase().next()?) {
        let to_small = if c.is_uppercase() {
            0
        } else if capital < ' ' {
            8
        } else {
            32
        };
        Some(format!(r"\harropcyrillic{{{}}}", capital as u32 + to_small))
    } else {
        variant(c)
    }
}

/// A letter that Unicode knows as another in a special font or place.
fn variant(c: char) -> Option<String> {
    let plain: String = [c].into_iter().nfkd().collect();
    let inner = (!plain.starts_with(c)).then(|| plain.chars().map(letter).collect::<Option<String>>())??;
    let in_block = (c as usize).checked_sub(0x1D400).and_then(|at| ALPHABETS.get(at / 52).copied());
    match in_block.or_else(|| OLDER.iter().find(|(letters, _)| letters.contains(c)).map(|pair| pair.1)) {
        Some("mathcal" | "mathbb") if plain.starts_with(char::is_lowercase) => None,
        Some(font) => Some(format!(r"\{font}{{{inner}}}")),
        None if is_subscript(c) => Some(format!("{{}}_{{{inner}}}")),
        None if is_superscript(c) => Some(format!("{{}}^{{{inner}}}")),
        None => Some(inner),
    }
}
