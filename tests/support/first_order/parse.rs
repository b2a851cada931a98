//! Reads the Unicode spelling, without the dot after a quantifier. Terms and formulas have one table of precedence.

use super::tree::{Row, Tree, apply, is_name, name};

/// From the loosest. Negation, the modalities and the quantifiers come before `=`.
const LEVELS: [&str; 7] = ["↔", "→", "∨", "∧", "=≠", "+", "·"];
const EQUATIONS: usize = 4;

pub fn tree(text: &str) -> Tree {
    let [tree] = list(text).try_into().unwrap_or_else(|_| panic!("{text} is not one formula"));
    tree
}

pub fn row(text: &str) -> Row {
    let (left, right) = text.split_once('⇒').unwrap_or(("", text));
    Row { left: list(left), right: list(right) }
}

fn list(text: &str) -> Vec<Tree> {
    let is_in_word = |c: char| c.is_alphanumeric() || "_'′".contains(c);
    let spaced: String = text.chars().map(|c| if is_in_word(c) { c.into() } else { format!(" {c} ") }).collect();
    let mut words = Words(spaced.split_whitespace().rev().collect());
    let trees = if words.0.is_empty() { Vec::new() } else { words.list() };
    assert!(words.0.is_empty(), "cannot read {text}");
    trees
}

/// Last first.
struct Words<'a>(Vec<&'a str>);

impl<'a> Words<'a> {
    fn take(&mut self, signs: &str) -> Option<&'a str> {
        self.0.pop_if(|word| signs.contains(*word))
    }

    fn list(&mut self) -> Vec<Tree> {
        let mut trees = vec![self.level(0)];
        while self.take(",").is_some() {
            trees.push(self.level(0));
        }
        trees
    }

    fn level(&mut self, at: usize) -> Tree {
        let Some(signs) = LEVELS.get(at) else { return self.atom() };
        match (at == EQUATIONS).then(|| self.take("¬□◇∀∃")).flatten() {
            Some("¬") => return apply("→", [&self.level(at), &name("⊥")]),
            Some(modality @ ("□" | "◇")) => return apply(modality, [&self.level(at)]),
            Some(quantifier) => {
                let variable = self.0.pop().expect("a variable").into();
                return Tree::Bind(quantifier.chars().next().unwrap(), variable, self.level(at).into());
            }
            None => {}
        }
        let mut left = self.level(at + 1);
        while let Some(sign) = self.take(signs) {
            let right = self.level(if at < EQUATIONS { at } else { at + 1 });
            left = match sign {
                "↔" => apply("∧", [&apply("→", [&left, &right]), &apply("→", [&right, &left])]),
                "≠" => apply("→", [&apply("=", [&left, &right]), &name("⊥")]),
                _ => apply(sign, [&left, &right]),
            };
        }
        left
    }

    fn atom(&mut self) -> Tree {
        let word = self.0.pop().expect("a formula or a term");
        let tree = match word.parse::<usize>() {
            Ok(number) => return (0..number).fold(name("0"), |less, _| Tree::Apply("S".into(), vec![less])),
            _ if word == "(" => self.level(0),
            _ if is_name(word) && self.take("(").is_some() => Tree::Apply(word.into(), self.list()),
            _ => return name(word),
        };
        assert_eq!(self.0.pop(), Some(")"));
        tree
    }
}
