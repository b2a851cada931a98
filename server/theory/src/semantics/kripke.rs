//! Kripke models with fallible worlds and, for first-order formulas, with domains.

use harrop_kernel::{Shape, Store};
use rustc_hash::FxHashSet;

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
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Point {
    /// Its elements, as positions in [`Kripke::elements`]. A fallible world has them all.
    pub domain: Vec<usize>,
    /// One with arguments is [`written`](super::written), as in `P(d0, d1)`.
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
    /// The names of the elements. A model for propositional formulas has none.
    pub elements: Vec<String>,
    /// The value of each constant and variable, and of each function at its arguments, as in `f(d0)`.
    pub terms: Vec<(String, usize)>,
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
    /// The world has no element.
    Empty(usize),
    /// The first world has the element, and leads to the second, which has not.
    LostElement(usize, usize, usize),
    /// The world has the arguments of this term, and no value for it. There may be one elsewhere.
    NoValue(String, Option<usize>, usize),
    /// The world forces an equation and perhaps another atom, and not the last one, which follows.
    Incongruent(String, Option<String>, String, usize),
}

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

    /// In a model that has been found.
    pub(super) fn element_name(element: usize) -> String {
        format!("d{element}")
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

    pub fn has_element(&self, world: usize, element: usize) -> bool {
        self.worlds[world].is_fallible || self.worlds[world].domain.contains(&element)
    }

    /// The worlds that `root` reaches by any arrows, from it outward.
    pub(super) fn reached(&self, root: usize) -> Vec<usize> {
        let (mut order, mut is_seen) = (vec![root], vec![false; self.worlds.len()]);
        is_seen[root] = true;
        let mut next = 0;
        while let Some(&world) = order.get(next) {
            order.extend(
                self.worlds[world].arrows().flatten().filter(|&&it| !std::mem::replace(&mut is_seen[it], true)),
            );
            next += 1;
        }
        order
    }

    /// These worlds in place of its own, with the targets of their arrows renumbered.
    pub(super) fn relink(&self, mut worlds: Vec<Point>, renumber: impl Fn(usize) -> Option<usize>) -> Kripke {
        for (at, world) in worlds.iter_mut().enumerate() {
            for arrows in [&mut world.above].into_iter().chain(&mut world.sees) {
                *arrows = arrows.iter().filter_map(|&target| renumber(target)).collect();
                arrows.sort_unstable();
                arrows.dedup();
            }
            world.above.retain(|&above| above != at);
            world.atoms.sort();
        }
        let Kripke { modalities, elements, terms, .. } = self;
        Kripke {
            worlds,
            modalities: modalities.clone(),
            names: Vec::new(),
            elements: elements.clone(),
            terms: terms.clone(),
        }
    }

    /// The worlds that `root` reaches, numbered from it outward.
    pub(super) fn generated(&self, root: usize) -> Kripke {
        let (order, mut numbers) = (self.reached(root), vec![None; self.worlds.len()]);
        order.iter().enumerate().for_each(|(number, &world)| numbers[world] = Some(number));
        self.relink(order.iter().map(|&world| self.worlds[world].clone()).collect(), |world| numbers[world])
    }
}
