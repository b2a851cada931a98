//! Kripke models with fallible worlds, and their evaluator.
//!
//! The evaluator follows the paper's definition and knows nothing of the search, so it vouches for
//! every countermodel that is shown.

use crate::formulas::walk;
use harrop_kernel::{Formula, Sequent, Shape, Store, first_order};
use rustc_hash::{FxHashMap, FxHashSet};

/// In minimal logic `⊥` is an atom, and has this name.
pub const FALSITY: &str = "⊥";

/// A spare prefix, which is read as `□` or as `◇` with a relation of its own.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Modality {
    pub name: String,
    pub is_diamond: bool,
}

/// The position of a prefix's relation, and whether it is a diamond.
pub(super) fn modality(store: &Store, modalities: &[Modality], shape: Shape) -> Option<(usize, bool)> {
    let Shape::Prefix(name, _) = shape else { return Some((0, matches!(shape, Shape::Dia(_)))) };
    let at = modalities.iter().position(|known| known.name == store.text(name))?;
    Some((at + 1, modalities[at].is_diamond))
}

/// A world.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Point {
    pub atoms: Vec<String>,
    /// A fallible world makes every formula true.
    pub is_fallible: bool,
    /// The order `≤` is the least preorder that has these steps.
    pub above: Vec<usize>,
    /// First by the relation of `□` and `◇`, and then by that of each further modality.
    pub sees: Vec<Vec<usize>>,
}

impl Point {
    /// The worlds that it leads to by the order, and then by each relation.
    pub fn arrows(&self) -> impl Iterator<Item = &Vec<usize>> {
        [&self.above].into_iter().chain(&self.sees)
    }
}

/// A model. As a countermodel, it makes the left side true and the right side false at world 0.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Kripke {
    pub worlds: Vec<Point>,
    pub modalities: Vec<Modality>,
    /// What its author calls the worlds. One that was found has none.
    pub names: Vec<String>,
}

/// Why some worlds are no model.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Defect {
    /// The atom is forced at the first world, and not at the second, which lies above it.
    LostAtom(String, usize, usize),
    /// The first world is fallible, and leads to the second, which is not.
    LostFallibility(usize, usize),
    /// The world is fallible, and sees none.
    Blind(usize),
}

/// For each of some formulas, whether each world forces it.
pub type Truth = FxHashMap<Formula, Vec<bool>>;

impl Kripke {
    /// With a relation for each of these, which is as small as can be if it is new.
    pub(super) fn with_modalities(mut self, modalities: &[Modality]) -> Kripke {
        for (at, world) in self.worlds.iter_mut().enumerate() {
            world.sees.resize(1 + modalities.len(), Vec::from_iter(world.is_fallible.then_some(at)));
        }
        Kripke { modalities: modalities.to_vec(), ..self }
    }

    pub fn name(&self, world: usize) -> String {
        self.names.get(world).cloned().unwrap_or_else(|| format!("w{world}"))
    }

    /// The position of a prefix's relation, and whether it is a diamond.
    pub fn relation(&self, store: &Store, shape: Shape) -> Option<(usize, bool)> {
        modality(store, &self.modalities, shape)
    }

    /// The work of evaluating one symbol.
    pub fn size(&self) -> usize {
        self.worlds.iter().map(|world| 1 + world.arrows().map(Vec::len).sum::<usize>()).sum()
    }

    pub fn has_falsity_as_atom(&self) -> bool {
        self.worlds.iter().any(|world| world.atoms.iter().any(|atom| atom == FALSITY))
    }

    /// The world itself, and those above it.
    pub fn later_worlds(&self, world: usize) -> Vec<usize> {
        let (mut found, mut seen) = (vec![world], FxHashSet::from_iter([world]));
        let mut next = 0;
        while let Some(&world) = found.get(next) {
            found.extend(self.worlds[world].above.iter().filter(|&&above| seen.insert(above)));
            next += 1;
        }
        found
    }

    /// `None` if atoms persist, and fallible worlds are closed under all relations and serial.
    pub fn defect(&self) -> Option<Defect> {
        let is_sound = |&world: &usize| !self.worlds[world].is_fallible;
        let atoms: Vec<FxHashSet<&String>> = self.worlds.iter().map(|world| world.atoms.iter().collect()).collect();
        self.worlds.iter().enumerate().find_map(|(at, world)| {
            if world.is_fallible {
                let lost =
                    world.arrows().flatten().copied().find(is_sound).map(|next| Defect::LostFallibility(at, next));
                return lost.or(world.sees.iter().any(Vec::is_empty).then_some(Defect::Blind(at)));
            }
            world.above.iter().copied().filter(is_sound).find_map(|above| {
                let lost = world.atoms.iter().find(|atom| !atoms[above].contains(atom))?;
                Some(Defect::LostAtom(lost.clone(), at, above))
            })
        })
    }

    /// The first world at which the sequent fails, if this is a model and there is one.
    pub fn failing_world(&self, store: &Store, sequent: &Sequent) -> Option<usize> {
        let truth = self.truth(store, sequent).filter(|_| self.defect().is_none())?;
        let fails_at = |&w: &usize| {
            let holds = |member: &Formula| truth[member][w];
            !self.worlds[w].is_fallible && sequent.left.iter().all(holds) && !sequent.right.iter().any(holds)
        };
        (0..self.worlds.len()).find(fails_at)
    }

    /// That of all parts of a sequent, unless one has no meaning here. A context counts as one atom.
    pub fn truth(&self, store: &Store, sequent: &Sequent) -> Option<Truth> {
        let count = self.worlds.len();
        let mut below = vec![Vec::new(); count];
        let mut has_atom = FxHashMap::<&str, Vec<usize>>::default();
        for (at, world) in self.worlds.iter().enumerate() {
            world.above.iter().for_each(|&above| below[above].push(at));
            world.atoms.iter().for_each(|atom| has_atom.entry(atom).or_default().push(at));
        }
        let at_each = |test: &dyn Fn(usize) -> bool| (0..count).map(test).collect::<Vec<bool>>();
        let from_here_on = |test: &dyn Fn(usize) -> bool| {
            let mut holds = at_each(test);
            let mut failing: Vec<usize> = (0..count).filter(|&world| !holds[world]).collect();
            while let Some(world) = failing.pop() {
                failing.extend(below[world].iter().filter(|&&earlier| std::mem::replace(&mut holds[earlier], false)));
            }
            holds
        };
        let atom = |name: &str| {
            let mut values = at_each(&|w| self.worlds[w].is_fallible);
            has_atom.get(name).into_iter().flatten().for_each(|&w| values[w] = true);
            values
        };
        let mut truth = Truth::default();
        for formula in walk::subformulas(store, sequent.formulas()) {
            let shape = store.shape(formula);
            let mut parts = shape.parts().map(|part| &truth[&part][..]);
            let (a, b) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
            let values = match shape {
                Shape::Top => vec![true; count],
                Shape::Bot => atom(FALSITY),
                Shape::Atom(name) | Shape::Context(name) | Shape::Slot(name) => atom(store.text(name)),
                Shape::And(..) => at_each(&|w| a[w] && b[w]),
                Shape::Or(..) => at_each(&|w| a[w] || b[w]),
                Shape::Imp(..) => from_here_on(&|w| !a[w] || b[w]),
                Shape::Box(_) | Shape::Dia(_) | Shape::Prefix(..) => match modality(store, &self.modalities, shape)? {
                    (by, false) => from_here_on(&|w| self.worlds[w].sees[by].iter().all(|&v| a[v])),
                    (by, true) => from_here_on(&|w| self.worlds[w].sees[by].iter().any(|&v| a[v])),
                },
                Shape::Infix(..) | Shape::Constant(_) | first_order!() => return None,
            };
            truth.insert(formula, values);
        }
        Some(truth)
    }

    /// Whether this is a countermodel to the sequent.
    pub fn refutes(&self, store: &Store, sequent: &Sequent) -> bool {
        self.failing_world(store, sequent) == Some(0)
    }
}
