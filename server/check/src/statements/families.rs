//! The library's families of axioms.

use crate::source::quote;
use harrop_kernel::{Formula, Node, Store};
use harrop_theory::axiom::{conjunction, disjunction};

/// Each family's name, its parameters, and the largest index.
pub const FAMILIES: [(&str, &[&str], usize); 9] = [
    ("den_a", &["n"], 1000),
    ("den_b", &["n"], 1000),
    ("4_a", &["n", "m"], 1000),
    ("4_b", &["n", "m"], 1000),
    ("tra_a", &["n"], 200),
    ("tra_b", &["n"], 200),
    ("ga", &["k", "l", "m", "n"], 1000),
    ("bw", &["r"], 50),
    ("bd", &["n"], 200),
];

/// `den_a(n)`, if `name` is a family's.
pub fn family_signature(name: &str) -> Option<String> {
    FAMILIES.iter().find(|family| family.0 == name).map(|family| format!("{name}({})", family.1.join(", ")))
}

/// A member of a family.
pub struct Member {
    family: &'static str,
    indices: Vec<usize>,
}

impl Member {
    pub fn new(name: &str, indices: &[&str]) -> Result<Member, String> {
        let Some(&(family, parameters, most)) = FAMILIES.iter().find(|family| family.0 == name) else {
            return Err(format!("{} takes no indices: it is not a family of the library", quote(name)));
        };
        let signature = family_signature(family).unwrap_or_default();
        if indices.len() != parameters.len() {
            let wanted = if parameters.len() == 1 { "1 index".into() } else { format!("{} indices", parameters.len()) };
            return Err(format!("`{signature}` takes {wanted}, not {}", indices.len()));
        }
        let number = |index: &&str| index.parse().ok().filter(|&number| number <= most);
        let indices: Vec<usize> = indices
            .iter()
            .map(number)
            .collect::<Option<_>>()
            .ok_or_else(|| format!("an index of `{signature}` must be a number from 0 to {most}"))?;
        match (family, &indices[..]) {
            ("4_a" | "4_b", [n, m]) if n >= m => Err(format!("`{signature}` needs n < m")),
            ("bw", [0]) => Err(format!("`{signature}` needs r ≥ 1")),
            _ => Ok(Member { family, indices }),
        }
    }

    pub fn name(&self) -> String {
        format!("{}({})", self.family, self.indices.iter().map(usize::to_string).collect::<Vec<_>>().join(","))
    }

    pub fn formula(&self, store: &mut Store) -> Formula {
        let p = store.atom("p");
        let dias = |store: &mut Store, n, inner| (0..n).fold(inner, |inner, _| store.make(Node::Dia(inner)));
        let letter = |store: &mut Store, i: usize| store.atom(&format!("p{i}"));
        let (n, m) = (self.indices[0], self.indices.get(1).copied().unwrap_or(0));
        let (antecedent, consequent) = match self.family {
            "den_a" => (store.boxed(p, n + 1), store.boxed(p, n)),
            "den_b" => (dias(store, n, p), dias(store, n + 1, p)),
            "4_a" => (store.boxed(p, n), store.boxed(p, m)),
            "4_b" => (dias(store, m, p), dias(store, n, p)),
            "tra_a" => {
                let parts: Vec<Formula> = (0..=n).map(|i| store.boxed(p, i)).collect();
                (conjunction(store, &parts), store.boxed(p, n + 1))
            }
            "tra_b" => {
                let parts: Vec<Formula> = (0..=n).map(|i| dias(store, i, p)).collect();
                (dias(store, n + 1, p), disjunction(store, &parts))
            }
            "ga" => {
                let (boxed, possible) = (store.boxed(p, m), dias(store, self.indices[3], p));
                (dias(store, n, boxed), store.boxed(possible, self.indices[2]))
            }
            "bw" => {
                let letters: Vec<Formula> = (0..=n).map(|i| letter(store, i)).collect();
                let possible: Vec<Formula> = letters.iter().map(|&letter| dias(store, 1, letter)).collect();
                let pairs = (0..=n).flat_map(|i| (0..=n).filter(move |&j| j != i).map(move |j| (i, j)));
                let meet = |(i, j): (usize, usize)| {
                    let near = store.make(Node::Or(letters[j], possible[j]));
                    let both = store.make(Node::And(letters[i], near));
                    dias(store, 1, both)
                };
                let parts: Vec<Formula> = pairs.map(meet).collect();
                (conjunction(store, &possible), disjunction(store, &parts))
            }
            _ => {
                let depth = (0..n).fold(Formula::BOT, |below, i| {
                    let p = letter(store, i);
                    let denied = store.make(Node::Imp(p, Formula::BOT));
                    let parts = [dias(store, 1, denied), below];
                    let further = disjunction(store, &parts);
                    let parts = [p, store.boxed(further, 1)];
                    disjunction(store, &parts)
                });
                let p = letter(store, n);
                let parts = [store.boxed(p, 1), depth];
                let both = conjunction(store, &parts);
                (dias(store, 1, both), p)
            }
        };
        store.make(Node::Imp(antecedent, consequent))
    }
}
