//! The modal principles that extraction and search have methods for.

use crate::formulas::{Language, walk};
use harrop_kernel::{Formula, Members, Rule, Sequent, Shape, Store, Substitution};

/// An axiom of the library. Each is an implication, and is also read as a sequent with one formula on each side.
#[non_exhaustive]
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Principle {
    Ta,
    Tb,
    D,
    Da,
    FourA,
    FourB,
    Ba,
    Bb,
    FiveA,
    FiveB,
    DiaBot,
    DiaOr,
    BoxImp,
}

pub(crate) const PRINCIPLES: usize = Principle::BoxImp as usize + 1;

impl Principle {
    pub const ALL: [Principle; PRINCIPLES] = {
        use Principle::*;
        [Ta, Tb, D, Da, FourA, FourB, Ba, Bb, FiveA, FiveB, DiaBot, DiaOr, BoxImp]
    };

    /// The library's name for it.
    pub fn name(self) -> &'static str {
        ["T_a", "T_b", "D", "D_a", "4_a", "4_b", "B_a", "B_b", "5_a", "5_b", "DiaBot", "DiaOr", "BoxImp"][self as usize]
    }

    /// Whether a rule that gives it in one step is known by its shape, as it is declared. Search derives the others.
    pub(super) fn is_known_by_shape(self) -> bool {
        use Principle::*;
        matches!(self, Ta | Tb | D | Da | FourB | DiaBot)
    }

    /// The letter that it is stated with, or `⊥` if it speaks of that alone.
    pub fn subject(self, store: &mut Store) -> Formula {
        if matches!(self, Principle::Da | Principle::DiaBot) { Formula::BOT } else { store.atom("p") }
    }

    /// The antecedent and the consequent of its instance with `p` and `q` for the letters.
    pub fn sides(self, store: &mut Store, [p, q]: [Formula; 2]) -> (Formula, Formula) {
        let mut under = |prefix: &str, inner: Formula| {
            let put = |inner, symbol| store.intern(if symbol == '□' { Shape::Box(inner) } else { Shape::Dia(inner) });
            prefix.chars().rev().fold(inner, put)
        };
        match self {
            Principle::Ta => (under("□", p), p),
            Principle::Tb => (p, under("◇", p)),
            Principle::D => (under("□", p), under("◇", p)),
            Principle::Da => (under("□", Formula::BOT), Formula::BOT),
            Principle::FourA => (under("□", p), under("□□", p)),
            Principle::FourB => (under("◇◇", p), under("◇", p)),
            Principle::Ba => (under("◇□", p), p),
            Principle::Bb => (p, under("□◇", p)),
            Principle::FiveA => (under("◇□", p), under("□", p)),
            Principle::FiveB => (under("◇", p), under("□◇", p)),
            Principle::DiaBot => (under("◇", Formula::BOT), Formula::BOT),
            Principle::DiaOr => {
                let (cases, either) = (Shape::Or(under("◇", p), under("◇", q)), store.intern(Shape::Or(p, q)));
                (store.intern(Shape::Dia(either)), store.intern(cases))
            }
            Principle::BoxImp => {
                let (outside, inside) = (Shape::Imp(under("◇", p), under("□", q)), store.intern(Shape::Imp(p, q)));
                (store.intern(outside), store.intern(Shape::Box(inside)))
            }
        }
    }

    /// That instance.
    pub fn formula(self, store: &mut Store, values: [Formula; 2]) -> Formula {
        let (from, to) = self.sides(store, values);
        store.intern(Shape::Imp(from, to))
    }

    /// The instance of a single-conclusion rule that gives it at `a` with `id` for every premise, if there is one.
    pub(crate) fn in_one_step(self, store: &mut Store, rule: &Rule, a: Formula) -> Option<Substitution> {
        let (from, to) = self.sides(store, [a; 2]);
        let mut substitution =
            Substitution::of_letters(walk::letters(store, rule).into_iter().map(|letter| (letter, a)));
        for row in rule.rows() {
            for variable in walk::variables(store, row.left.iter().copied()) {
                substitution
                    .set_context(variable, if rule.premises().is_empty() { Members::new() } else { [from][..].into() });
            }
            walk::variables(store, row.sole())
                .into_iter()
                .for_each(|slot| substitution.set_context(slot, [to][..].into()));
        }
        let closes = |row: Sequent| row.sole().is_some_and(|right| row.left.contains(&right));
        let conclusion = substitution.sequent(store, rule.conclusion());
        let right = conclusion.sole().unwrap_or(Formula::BOT);
        let gives_it = conclusion.left.iter().all(|&member| member == from)
            && (right == to || store.shape(right) == Shape::Imp(from, to));
        (gives_it && rule.premises().iter().all(|row| closes(substitution.sequent(store, row)))).then_some(substitution)
    }
}

impl Language {
    pub(crate) fn t_axioms(self) -> impl Iterator<Item = Principle> {
        let halves = [(self.has_box, Principle::Ta), (self.has_dia, Principle::Tb)];
        halves.into_iter().filter(|half| half.0).map(|half| half.1)
    }
}
