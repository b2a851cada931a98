//! Makes a Kripke model of the worlds that the decision procedure has found.
//!
//! A true `◇` is met by a fallible world. Each false one fails at a twin, which lies both above and below its world and sees
//! only its view. With `4_a` and `4_b` the arrows are closed under composition, so that these are valid on the frame.

use super::demands::{Decider, View};
use crate::formulas::walk;
use crate::semantics::{Kripke, Point};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Shape, Store};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work of one arrow.
const ARROW_COST: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Main(usize),
    /// Of a world, for its false diamond `◇B`: this sees no world with `B`.
    WithoutPart(usize, u32),
    /// This sees none with `◇B`.
    WithoutWhole(usize, u32),
    Fallible,
}

impl Decider {
    /// The model on the worlds that `root` demands.
    pub fn unfold(&self, store: &Store, root: usize, meter: &mut Meter) -> Result<Kripke, Stuck> {
        let (mut order, mut numbers) = (vec![Place::Main(root)], FxHashMap::from_iter([(Place::Main(root), 0)]));
        let mut model = Kripke::default();
        while let Some(&place) = order.get(model.worlds.len()) {
            let mut number = |place: Place| {
                *numbers.entry(place).or_insert_with(|| {
                    order.push(place);
                    order.len() - 1
                })
            };
            let (atoms, above) = match place {
                Place::Main(world) => (self.atoms(store, world), self.above(world)),
                Place::WithoutPart(world, _) | Place::WithoutWhole(world, _) => {
                    (self.atoms(store, world), vec![Place::Main(world)])
                }
                Place::Fallible => (Vec::new(), Vec::new()),
            };
            let sees = self.sees(place);
            meter.charge(ARROW_COST * (atoms.len() + above.len() + sees.len()))?;
            let above = above.into_iter().map(&mut number).collect();
            let sees = vec![sees.into_iter().map(number).collect()];
            model.worlds.push(Point { atoms, is_fallible: place == Place::Fallible, above, sees, domain: Vec::new() });
        }
        Ok(model)
    }

    fn forced(&self, world: usize) -> impl Iterator<Item = Shape> {
        let world = &self.worlds[world];
        let shapes = self.levels[world.level].variables.shapes.iter().zip(0..);
        shapes.filter(|&(_, variable)| world.forces(variable)).map(|(&shape, _)| shape)
    }

    fn atoms(&self, store: &Store, world: usize) -> Vec<String> {
        self.forced(world).filter_map(|shape| walk::name(store, shape)).map(String::from).collect()
    }

    fn viewed(&self, world: usize) -> impl Iterator<Item = usize> {
        self.worlds[world].views.iter().flat_map(|view| view.without_part.iter().chain(&view.without_whole)).copied()
    }

    fn above(&self, world: usize) -> Vec<Place> {
        let system = self.system;
        let later = self.worlds[world].above.iter().copied().chain(self.viewed(world).filter(|_| system.is_lax()));
        let mut above: Vec<Place> = later.map(Place::Main).collect();
        for &View { diamond, .. } in &self.worlds[world].views {
            let has_both = system.adds_diamonds && system.keeps_diamonds;
            above.extend((!has_both).then_some(Place::WithoutPart(world, diamond)));
            above.extend(system.keeps_diamonds.then_some(Place::WithoutWhole(world, diamond)));
        }
        above
    }

    fn sees(&self, place: Place) -> Vec<Place> {
        let mut sees: Vec<Place> = match place {
            Place::Fallible => return vec![place],
            Place::Main(world) => return self.seen_from_main(world),
            Place::WithoutPart(world, diamond) => {
                let views =
                    self.onward(world, diamond).into_iter().chain([world]).flat_map(|at| self.view_of(at, diamond));
                views.flat_map(|view| &view.without_part).map(|&seen| Place::Main(seen)).collect()
            }
            Place::WithoutWhole(world, diamond) => {
                self.onward(world, diamond).into_iter().map(|seen| Place::WithoutWhole(seen, diamond)).collect()
            }
        };
        sees.extend(self.system.adds_diamonds.then_some(place));
        sees
    }

    fn seen_from_main(&self, world: usize) -> Vec<Place> {
        let system = self.system;
        let sees_views = system.keeps_boxes || system.is_infallible;
        let next = |at: usize| self.worlds[at].seen.iter().copied().chain(self.viewed(at).filter(move |_| sees_views));
        let mut seen: Vec<usize> = next(world).collect();
        if system.keeps_boxes {
            seen = closure(seen, |at| next(at).chain(self.worlds[at].above.iter().copied()));
        }
        seen.extend((system.opens_boxes || system.adds_diamonds).then_some(world));
        let needs_fallible = system.keeps_diamonds || self.forced(world).any(|shape| matches!(shape, Shape::Dia(_)));
        seen.into_iter()
            .map(Place::Main)
            .chain((needs_fallible && !system.is_infallible).then_some(Place::Fallible))
            .collect()
    }

    fn view_of(&self, world: usize, diamond: u32) -> Option<&View> {
        self.worlds[world].views.iter().find(|view| view.diamond == diamond)
    }

    /// The worlds without the diamond that its views lead to, in one step or more.
    fn onward(&self, world: usize, diamond: u32) -> Vec<usize> {
        let next = |at| self.view_of(at, diamond).into_iter().flat_map(|view| view.without_whole.iter().copied());
        closure(next(world).collect(), next)
    }
}

fn closure<I: Iterator<Item = usize>>(mut found: Vec<usize>, next: impl Fn(usize) -> I) -> Vec<usize> {
    let mut seen = FxHashSet::default();
    found.retain(|&world| seen.insert(world));
    let mut done = 0;
    while let Some(&world) = found.get(done) {
        found.extend(next(world).filter(|&world| seen.insert(world)));
        done += 1;
    }
    found
}
