//! The names that rules have in other books: `ImpR`, `→R`, `impl_right` and `RImp` all say the same.

use harrop_grammar::names::spelt_out;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// Natural deduction's introductions and eliminations count as right and left rules.
const SIDES: [(&str, Side); 8] = [
    ("left", Side::Left),
    ("right", Side::Right),
    ("elim", Side::Left),
    ("intro", Side::Right),
    ("l", Side::Left),
    ("r", Side::Right),
    ("e", Side::Left),
    ("i", Side::Right),
];

/// The words for each thing that a rule can be about. The first names the topic.
const TOPICS: [&[&str]; 14] = [
    &["and", "conj", "conjunction", "wedge"],
    &["or", "disj", "disjunction", "vee"],
    &["imp", "impl", "implies", "implication", "to", "arr", "arrow", "sup", "supset", "cond"],
    &["not", "neg", "negation"],
    &["iff", "equiv", "biimp", "bicond"],
    &["top", "true", "truth", "verum"],
    &["bot", "bottom", "false", "falsum", "efq", "exfalso", "explosion"],
    &["box", "kbox", "boxk", "k", "nec", "rn"],
    &["dia", "diamond", "kdia", "diak", "kdiamond"],
    &["w", "wk", "weak", "weaken", "weakening", "thin", "thinning"],
    &["c", "ctr", "contr", "contract", "contraction"],
    &["id", "identity", "init", "initial", "ax", "axiom", "refl", "assumption", "hyp"],
    &["cut"],
    &["mp", "modusponens"],
];

/// What the name of a rule says of it.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    topic: &'static str,
    pub side: Option<Side>,
    index: Option<char>,
}

impl Reading {
    pub fn of(name: &str) -> Option<Reading> {
        let name = spelt_out(Some(name).filter(|name| name.len() < 32)?).to_lowercase();
        let index = name.chars().find(char::is_ascii_digit);
        let name = name.replace(|c: char| c == '_' || c.is_ascii_digit(), "");
        let sided = SIDES.iter().flat_map(|&(mark, side)| {
            [name.strip_prefix(mark), name.strip_suffix(mark)].into_iter().flatten().map(move |word| (word, Some(side)))
        });
        let read =
            |(word, side)| Some(Reading { topic: TOPICS.iter().find(|words| words.contains(&word))?[0], side, index });
        [(&*name, None)].into_iter().chain(sided).find_map(read)
    }

    /// Whether both can be names of one rule.
    pub fn agrees_with(self, other: Reading) -> bool {
        self.topic == other.topic && !are_opposite(self.side, other.side)
    }

    /// 0 if they agree to the letter, and more for each thing that only one says.
    pub fn gap(self, other: Reading) -> usize {
        2 * usize::from(self.side != other.side) + usize::from(self.index != other.index)
    }
}

pub(super) fn are_opposite(one: Option<Side>, other: Option<Side>) -> bool {
    one.zip(other).is_some_and(|(one, other)| one != other)
}

/// The side of a rule by its name, which may be misspelt: `RAdn` and `AdnR` are right rules.
pub(super) fn side_of(name: &str) -> Option<Side> {
    if let Some(reading) = Reading::of(name) {
        return reading.side;
    }
    let letters: Vec<char> = name.chars().filter(|c| c.is_alphabetic()).collect();
    let mark = match letters[..] {
        [first @ ('L' | 'R'), second, ..] if second.is_uppercase() => first,
        [.., before, last] if before.is_lowercase() => last,
        _ => return None,
    };
    [('L', Side::Left), ('R', Side::Right)].into_iter().find(|&(letter, _)| letter == mark).map(|(_, side)| side)
}
