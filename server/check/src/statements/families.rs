//! The library's families of axioms.

use crate::source::quote;
use harrop_kernel::{Formula, Shape, Store};
use harrop_theory::rules::axiom::{conjunction, disjunction};

pub struct Family {
    pub name: &'static str,
    parameters: &'static [&'static str],
    largest_index: usize,
}

pub const FAMILIES: [Family; 9] = [
    Family { name: "den_a", parameters: &["n"], largest_index: 1000 },
    Family { name: "den_b", parameters: &["n"], largest_index: 1000 },
    Family { name: "4_a", parameters: &["n", "m"], largest_index: 1000 },
    Family { name: "4_b", parameters: &["n", "m"], largest_index: 1000 },
    Family { name: "tra_a", parameters: &["n"], largest_index: 200 },
    Family { name: "tra_b", parameters: &["n"], largest_index: 200 },
    Family { name: "ga", parameters: &["k", "l", "m", "n"], largest_index: 1000 },
    Family { name: "bw", parameters: &["r"], largest_index: 50 },
    Family { name: "bd", parameters: &["n"], largest_index: 200 },
];

impl Family {
    pub fn named(name: &str) -> Option<&'static Family> {
        FAMILIES.iter().find(|family| family.name == name)
    }

    /// Such as `den_a(n)`.
    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}

/// A member of a family.
pub struct Member {
    family: &'static str,
    indices: Vec<usize>,
}

impl Member {
    pub fn new(name: &str, indices: &[&str]) -> Result<Member, String> {
        let Some(family) = Family::named(name) else {
            return Err(format!("{} takes no indices: it is not a family of the library", quote(name)));
        };
        let Family { name, parameters, largest_index } = *family;
        let signature = family.signature();
        if indices.len() != parameters.len() {
            let wanted = if parameters.len() == 1 { "1 index".into() } else { format!("{} indices", parameters.len()) };
            return Err(format!("`{signature}` takes {wanted}, not {}", indices.len()));
        }
        let number = |index: &&str| index.parse().ok().filter(|&number| number <= largest_index);
        let Some(indices) = indices.iter().map(number).collect::<Option<Vec<usize>>>() else {
            return Err(format!("an index of `{signature}` must be a number from 0 to {largest_index}"));
        };
        match (name, &indices[..]) {
            ("4_a" | "4_b", [n, m]) if n >= m => Err(format!("`{signature}` needs n < m")),
            ("bw", [0]) => Err(format!("`{signature}` needs r ≥ 1")),
            _ => Ok(Member { family: name, indices }),
        }
    }

    pub fn name(&self) -> String {
        format!("{}({})", self.family, self.indices.iter().map(usize::to_string).collect::<Vec<_>>().join(","))
    }

    pub fn formula(&self, store: &mut Store) -> Formula {
        let p = store.atom("p");
        let n = self.indices[0];
        let implication = match (self.family, &self.indices[..]) {
            ("den_a", _) => Shape::Imp(store.boxed(p, n + 1), store.boxed(p, n)),
            ("den_b", _) => Shape::Imp(diamonds(store, p, n), diamonds(store, p, n + 1)),
            ("4_a", &[n, m]) => Shape::Imp(store.boxed(p, n), store.boxed(p, m)),
            ("4_b", &[n, m]) => Shape::Imp(diamonds(store, p, m), diamonds(store, p, n)),
            ("tra_a", _) => {
                let parts: Vec<Formula> = (0..=n).map(|i| store.boxed(p, i)).collect();
                Shape::Imp(conjunction(store, &parts), store.boxed(p, n + 1))
            }
            ("tra_b", _) => {
                let parts: Vec<Formula> = (0..=n).map(|i| diamonds(store, p, i)).collect();
                Shape::Imp(diamonds(store, p, n + 1), disjunction(store, &parts))
            }
            ("ga", &[k, l, m, n]) => {
                let boxed = store.boxed(p, l);
                let possible = diamonds(store, p, n);
                Shape::Imp(diamonds(store, boxed, k), store.boxed(possible, m))
            }
            ("bw", _) => bounded_width(store, n),
            _ => bounded_depth(store, n),
        };
        store.intern(implication)
    }
}

fn diamonds(store: &mut Store, inner: Formula, count: usize) -> Formula {
    (0..count).fold(inner, |inner, _| store.intern(Shape::Dia(inner)))
}

fn letter(store: &mut Store, index: usize) -> Formula {
    store.atom(&format!("p{index}"))
}

/// `⋀ ◇pᵢ → ⋁ ◇(pᵢ ∧ (pⱼ ∨ ◇pⱼ))`, for distinct `i` and `j` up to `r`.
fn bounded_width(store: &mut Store, r: usize) -> Shape {
    let letters: Vec<Formula> = (0..=r).map(|i| letter(store, i)).collect();
    let possible: Vec<Formula> = letters.iter().map(|&letter| store.intern(Shape::Dia(letter))).collect();
    let mut meetings = Vec::new();
    for (i, &own) in letters.iter().enumerate() {
        for j in (0..=r).filter(|&j| j != i) {
            let near = store.intern(Shape::Or(letters[j], possible[j]));
            let both = store.intern(Shape::And(own, near));
            meetings.push(store.intern(Shape::Dia(both)));
        }
    }
    Shape::Imp(conjunction(store, &possible), disjunction(store, &meetings))
}

/// `◇(□pₙ ∧ Dₙ) → pₙ`, where `D₀` is `⊥` and `Dᵢ₊₁` is `pᵢ ∨ □(◇¬pᵢ ∨ Dᵢ)`.
fn bounded_depth(store: &mut Store, n: usize) -> Shape {
    let mut depth = Formula::BOT;
    for i in 0..n {
        let p = letter(store, i);
        let denied = store.intern(Shape::Imp(p, Formula::BOT));
        let possible = store.intern(Shape::Dia(denied));
        let further = disjunction(store, &[possible, depth]);
        let boxed = store.boxed(further, 1);
        depth = disjunction(store, &[p, boxed]);
    }
    let p = letter(store, n);
    let boxed = store.boxed(p, 1);
    let both = conjunction(store, &[boxed, depth]);
    Shape::Imp(store.intern(Shape::Dia(both)), p)
}
