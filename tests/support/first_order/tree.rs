//! Terms and formulas as the textbooks have them: a bound variable has a name, and substitution renames it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Tree {
    /// A name or a connective, and its parts.
    Apply(String, Vec<Tree>),
    /// A quantifier, its variable and its body.
    Bind(char, String, Box<Tree>),
}

/// For each letter, the names of its places and what it stands for.
pub type Values = BTreeMap<String, (Vec<String>, Tree)>;

pub const INFIXES: [&str; 6] = ["→", "∨", "∧", "=", "+", "·"];

pub fn name(text: &str) -> Tree {
    apply(text, [])
}

pub fn apply<const N: usize>(head: &str, parts: [&Tree; N]) -> Tree {
    Tree::Apply(head.into(), parts.into_iter().cloned().collect())
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}

impl Tree {
    pub fn head(&self) -> String {
        match self {
            Tree::Apply(head, _) => head.clone(),
            Tree::Bind(quantifier, ..) => quantifier.to_string(),
        }
    }

    pub fn parts(&self) -> &[Tree] {
        match self {
            Tree::Apply(_, parts) => parts,
            Tree::Bind(_, _, body) => std::slice::from_ref(body),
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Tree::size).sum::<usize>()
    }

    /// Its names, but for those of bound variables.
    pub fn free(&self) -> BTreeSet<String> {
        let mut names: BTreeSet<String> = self.parts().iter().flat_map(Tree::free).collect();
        match self {
            Tree::Apply(head, _) => names.extend(is_name(head).then(|| head.clone())),
            Tree::Bind(_, variable, _) => _ = names.remove(variable),
        }
        names
    }

    /// Whether its parts are terms, if it is a formula.
    pub fn is_atom(&self) -> bool {
        self.head() == "=" || is_name(&self.head())
    }

    /// The terms of a formula that have none of its bound variables.
    pub fn terms(&self) -> Vec<Tree> {
        fn within(term: &Tree) -> Vec<Tree> {
            term.parts().iter().flat_map(within).chain([term.clone()]).collect()
        }
        match self {
            Tree::Bind(_, variable, body) => {
                body.terms().into_iter().filter(|term| !term.free().contains(variable)).collect()
            }
            _ if self.is_atom() => self.parts().iter().flat_map(within).collect(),
            _ => self.parts().iter().flat_map(Tree::terms).collect(),
        }
    }

    /// Replaces all the letters at once, and renames a variable that would capture.
    pub fn with(&self, values: &Values) -> Tree {
        match self {
            Tree::Apply(head, parts) => {
                let parts: Vec<Tree> = parts.iter().map(|part| part.with(values)).collect();
                let Some((places, value)) = values.get(head) else { return Tree::Apply(head.clone(), parts) };
                value.with(&places.iter().cloned().zip(parts.into_iter().map(|part| (Vec::new(), part))).collect())
            }
            Tree::Bind(quantifier, variable, body) => {
                let outer = self.free();
                let brought = outer.iter().filter_map(|letter| values.get(letter));
                let brought: BTreeSet<String> = brought
                    .flat_map(|(places, value)| value.free().into_iter().filter(|it| !places.contains(it)))
                    .collect();
                let mut renamed = variable.clone();
                while brought.contains(&renamed) || outer.contains(&renamed) {
                    renamed.push('1');
                }
                let mut values = values.clone();
                values.insert(variable.clone(), (Vec::new(), name(&renamed)));
                Tree::Bind(*quantifier, renamed, body.with(&values).into())
            }
        }
    }

    pub fn replace(&self, variable: &str, term: &Tree) -> Tree {
        self.with(&[(variable.into(), (Vec::new(), term.clone()))].into())
    }

    /// The body of a quantifier, at a term.
    pub fn at(&self, term: &Tree) -> Tree {
        let Tree::Bind(_, variable, body) = self else { panic!("{self} has no quantifier") };
        body.replace(variable, term)
    }

    /// The same for all formulas that differ only in the names of bound variables.
    pub fn normal(&self) -> Tree {
        fn rename(tree: &Tree, bound: &mut Vec<String>) -> Tree {
            match tree {
                Tree::Apply(head, parts) => match bound.iter().rposition(|variable| variable == head) {
                    Some(depth) if parts.is_empty() => name(&format!("#{depth}")),
                    _ => Tree::Apply(head.clone(), parts.iter().map(|part| rename(part, bound)).collect()),
                },
                Tree::Bind(quantifier, variable, body) => {
                    bound.push(variable.clone());
                    let body = rename(body, bound);
                    bound.pop();
                    Tree::Bind(*quantifier, format!("#{}", bound.len()), body.into())
                }
            }
        }
        rename(self, &mut Vec::new())
    }

    pub fn is_like(&self, other: &Tree) -> bool {
        self.normal() == other.normal()
    }

    /// Whether choosing disjuncts and witnesses in this goal can leave `leaf`.
    pub fn has_leaf(&self, leaf: &Tree) -> bool {
        match &*self.head() {
            "∨" => self.parts().iter().any(|part| part.has_leaf(leaf)),
            "∃" => {
                let witnesses = BTreeSet::from_iter(leaf.terms().into_iter().chain([name("0")]));
                witnesses.iter().any(|witness| self.at(witness).has_leaf(leaf))
            }
            _ => self.is_like(leaf),
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Tree::Bind(quantifier, variable, body) => write!(out, "{quantifier}{variable} {body}"),
            Tree::Apply(head, parts) => match &parts[..] {
                [] => write!(out, "{head}"),
                [left, right] if INFIXES.contains(&&**head) => write!(out, "({left} {head} {right})"),
                _ => write!(out, "{head}({})", listed(parts)),
            },
        }
    }
}

fn listed(trees: &[Tree]) -> String {
    trees.iter().map(Tree::to_string).collect::<Vec<_>>().join(", ")
}

#[derive(Clone, Debug)]
pub struct Row {
    pub left: Vec<Tree>,
    pub right: Vec<Tree>,
}

impl Row {
    pub fn formulas(&self) -> impl Iterator<Item = &Tree> {
        self.left.iter().chain(&self.right)
    }

    pub fn map(&self, mut change: impl FnMut(&Tree) -> Tree) -> Row {
        Row { left: self.left.iter().map(&mut change).collect(), right: self.right.iter().map(change).collect() }
    }

    pub fn is_like(&self, other: &Row) -> bool {
        let [mut one, mut other] = [self, other].map(|row| row.map(Tree::normal));
        [&mut one.left, &mut one.right, &mut other.left, &mut other.right].into_iter().for_each(|side| side.sort());
        (one.left, one.right) == (other.left, other.right)
    }
}

impl fmt::Display for Row {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} ⇒ {}", listed(&self.left), listed(&self.right))
    }
}
