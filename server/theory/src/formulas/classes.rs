//! Basic, almost positive, constructive and Harrop formulas. `∃` goes with `◇`, and `∀` with `□`.

use super::walk;
use harrop_kernel::{Formula, Quantifier, Shape, Sort, Store};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Class {
    Basic,
    AlmostPositive,
    Constructive,
    Harrop,
}

impl Class {
    pub const ALL: [Class; 4] = [Class::Basic, Class::AlmostPositive, Class::Constructive, Class::Harrop];

    pub fn name(self) -> &'static str {
        match self {
            Class::Basic => "basic",
            Class::AlmostPositive => "almost positive",
            Class::Constructive => "constructive",
            Class::Harrop => "Harrop",
        }
    }

    /// The definition: what the class asks of each part of a formula with this outermost symbol.
    /// `None` if it holds no such formula.
    fn asks(self, shape: Shape) -> Option<[Option<Class>; 2]> {
        use Class::*;
        let both = |class| Some([Some(class); 2]);
        match shape {
            Shape::Top | Shape::Bot | Shape::Atom(_) | Shape::Context(_) | Shape::Slot(_) | Shape::And(..) => {
                both(self)
            }
            Shape::Sign(_) | Shape::Apply(..) | Shape::Arguments(..) | Shape::Bound(_) => Some([None; 2]),
            Shape::Or(..) | Shape::Dia(_) | Shape::Quantified(Quantifier::Exists, _) => match self {
                Basic | AlmostPositive => both(self),
                Constructive => both(Basic),
                Harrop => None,
            },
            Shape::Imp(..) => match self {
                Basic => None,
                AlmostPositive => Some([Some(Basic), Some(AlmostPositive)]),
                Constructive => Some([Some(AlmostPositive), Some(Constructive)]),
                Harrop => Some([None, Some(Harrop)]),
            },
            Shape::Box(_) | Shape::Quantified(Quantifier::All, _) if self == Basic => None,
            Shape::Box(_) | Shape::Quantified(Quantifier::All, _) => both(self),
            Shape::Prefix(..) | Shape::Infix(..) | Shape::Constant(_) => None,
        }
    }
}

/// One link of the reason why a formula is outside a class.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Fault {
    pub formula: Formula,
    pub wanted: Class,
    /// Which part it is of the formula of the link before.
    pub part: usize,
}

/// The classes of formulas, each computed once.
#[derive(Default)]
pub struct Classes(FxHashMap<Formula, [bool; 4]>);

impl Classes {
    pub fn is(&mut self, store: &Store, formula: Formula, class: Class) -> bool {
        if !self.0.contains_key(&formula) {
            let is_new =
                |known: &FxHashMap<_, _>, part| !known.contains_key(&part) && store.sort(part) == Sort::Formula;
            for next in walk::subformulas_where(store, [formula], |part| is_new(&self.0, part)) {
                let shape = store.shape(next);
                let is_in = |class: Class| class.asks(shape).is_some() && self.bad_part(shape, class).is_none();
                self.0.insert(next, Class::ALL.map(is_in));
            }
        }
        self.0[&formula][class as usize]
    }

    fn bad_part(&self, shape: Shape, class: Class) -> Option<Fault> {
        let mut asked = shape.parts().zip(class.asks(shape)?).enumerate();
        asked.find_map(|(part, (formula, wanted))| {
            wanted.filter(|&wanted| !self.0[&formula][wanted as usize]).map(|wanted| Fault { formula, wanted, part })
        })
    }

    /// The way from `formula` down to the smallest subformula that keeps it out of the class.
    /// Empty if it is in the class.
    pub fn faults(&mut self, store: &Store, formula: Formula, wanted: Class) -> Vec<Fault> {
        let first = (!self.is(store, formula, wanted)).then_some(Fault { formula, wanted, part: 0 });
        std::iter::successors(first, |fault| self.bad_part(store.shape(fault.formula), fault.wanted)).collect()
    }
}
