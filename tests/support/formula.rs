//! Formulas as plain trees, with a parser and a matcher that share no code with Harrop's.

use std::collections::HashMap;
use std::fmt;

/// A symbol and its parts. Atoms and context variables have none.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(pub String, pub Vec<Formula>);

pub type Bindings = HashMap<String, Formula>;

pub const PREFIXES: [&str; 7] = ["□", "◇", "○", "■", "◆", "△", "▽"];

/// The connectives of each level, from the loosest.
const LEVELS: [&str; 4] = ["↔", "→⊸⥽≺⋈", "∨⊕⅋", "∧⊗⊓"];

/// Besides these, any of [`PREFIXES`] with a digit as its subscript is one.
const MORE_PREFIXES: &str = "!?∼";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

pub fn make<const N: usize>(symbol: &str, parts: [&Formula; N]) -> Formula {
    Formula(symbol.into(), parts.into_iter().cloned().collect())
}

impl Formula {
    /// Reads the Unicode spelling.
    pub fn parse(text: &str) -> Formula {
        let symbols = ["¬()", MORE_PREFIXES, &PREFIXES.concat(), &LEVELS.concat()].concat();
        let mut spaced = String::new();
        for c in text.replace("^⊥", " ^⊥ ").chars() {
            let follows_prefix = PREFIXES.iter().any(|prefix| spaced.trim_end().ends_with(prefix));
            match c {
                _ if symbols.contains(c) => spaced += &format!(" {c} "),
                _ if SUBSCRIPTS.contains(c) && follows_prefix => spaced = format!("{}{c} ", spaced.trim_end()),
                _ => spaced.push(c),
            }
        }
        let mut words: Vec<&str> = spaced.split_whitespace().rev().collect();
        let formula = level(&mut words, 0);
        assert!(words.is_empty(), "cannot read {text}");
        formula
    }

    pub fn is_letter(&self) -> bool {
        self.1.is_empty() && self.0.starts_with(char::is_alphabetic)
    }

    /// The name of the context, if this is one behind any prefixes.
    pub fn as_context(&self) -> Option<&str> {
        match &self.1[..] {
            [inner] => inner.as_context(),
            _ => ["Γ", "Σ", "Π", "Δ", "Θ"].contains(&&*self.0).then_some(&self.0),
        }
    }

    /// Extends `bindings` so that this pattern becomes `other`.
    pub fn matches(&self, other: &Formula, bindings: &mut Bindings) -> bool {
        if self.is_letter() {
            return bindings.entry(self.0.clone()).or_insert_with(|| other.clone()) == other;
        }
        self.0 == other.0 && self.1.iter().zip(&other.1).all(|(pattern, part)| pattern.matches(part, bindings))
    }

    pub fn with(&self, bindings: &Bindings) -> Formula {
        bindings
            .get(&self.0)
            .cloned()
            .unwrap_or_else(|| Formula(self.0.clone(), self.1.iter().map(|part| part.with(bindings)).collect()))
    }

    pub fn size(&self) -> usize {
        1 + self.1.iter().map(Formula::size).sum::<usize>()
    }

    /// A formula of at most this depth over `atoms`, with the prefix operators given.
    pub fn random(rng: &mut fastrand::Rng, depth: usize, atoms: &[&str], prefixes: &[&str]) -> Formula {
        let part = |rng: &mut fastrand::Rng| Formula::random(rng, depth - 1, atoms, prefixes);
        match rng.usize(..8) {
            choice if choice == 0 || depth == 0 => make(atoms[rng.usize(..atoms.len())], []),
            1 => make("→", [&part(rng), &make("⊥", [])]),
            2 | 3 if !prefixes.is_empty() => make(prefixes[rng.usize(..prefixes.len())], [&part(rng)]),
            _ => make(["∧", "∨", "→"][rng.usize(..3)], [&part(rng), &part(rng)]),
        }
    }
}

fn level(words: &mut Vec<&str>, at: usize) -> Formula {
    let Some(&symbols) = LEVELS.get(at) else {
        let is_prefix = |word: &str| {
            MORE_PREFIXES.contains(word) || PREFIXES.contains(&word.trim_end_matches(|c| SUBSCRIPTS.contains(c)))
        };
        let mut formula = match words.pop().expect("a formula") {
            "(" => (level(words, 0), words.pop()).0,
            "¬" => make("→", [&level(words, at), &make("⊥", [])]),
            prefix if is_prefix(prefix) => make(prefix, [&level(words, at)]),
            atom => make(atom, []),
        };
        while words.pop_if(|word| *word == "^⊥").is_some() {
            formula = make("^⊥", [&formula]);
        }
        return formula;
    };
    let left = level(words, at + 1);
    match words.pop_if(|word| symbols.contains(*word)).map(|symbol| (symbol, level(words, at))) {
        Some(("↔", right)) => make("∧", [&make("→", [&left, &right]), &make("→", [&right, &left])]),
        Some((symbol, right)) => make(symbol, [&left, &right]),
        None => left,
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.1[..] {
            [left, right] => write!(out, "({left} {} {right})", self.0),
            [operand] if self.0 == "^⊥" => write!(out, "({operand})^⊥"),
            parts => write!(out, "{}{}", self.0, parts.first().map(Formula::to_string).unwrap_or_default()),
        }
    }
}

/// As it is written, for a failing case to be read.
impl fmt::Debug for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{self}")
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Sequent {
    pub left: Vec<Formula>,
    pub right: Vec<Formula>,
}

impl Sequent {
    /// Reads a sequent or a bare formula. The sides are sorted.
    pub fn parse(text: &str) -> Sequent {
        let (left, right) = text.split_once('⇒').unwrap_or(("", text));
        let [left, right] = [left, right].map(|side| {
            let mut members: Vec<Formula> =
                side.split(',').filter(|it| !it.trim().is_empty()).map(Formula::parse).collect();
            members.sort();
            members
        });
        Sequent { left, right }
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.left.iter().chain(&self.right)
    }
}

impl fmt::Display for Sequent {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let side = |members: &[Formula]| members.iter().map(Formula::to_string).collect::<Vec<_>>().join(", ");
        write!(out, "{} ⇒ {}", side(&self.left), side(&self.right))
    }
}
