//! The models that released programs know, which have one relation.

use super::conditions::Condition;
use super::kripke::{Kripke, Point};
use harrop_kernel::{Sequent, Store};

#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct World {
    pub atoms: Vec<String>,
    /// A fallible world makes every formula true.
    pub is_fallible: bool,
    /// The order `≤` is the least preorder that has these steps.
    pub above: Vec<usize>,
    /// The relation `R`.
    pub sees: Vec<usize>,
}

/// A model. As a countermodel, it makes the left side true and the right side false at world 0.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Model {
    pub worlds: Vec<World>,
}

impl Model {
    /// `None` for one with several relations, or with elements.
    pub(crate) fn of(model: &Kripke) -> Option<Model> {
        let world = |Point { atoms, is_fallible, above, sees, .. }: Point| World {
            atoms,
            is_fallible,
            above,
            sees: sees.concat(),
        };
        (model.modalities.is_empty() && model.elements.is_empty())
            .then(|| Model { worlds: model.worlds.iter().cloned().map(world).collect() })
    }

    /// Whether this is a countermodel to the sequent.
    pub fn refutes(&self, store: &Store, sequent: &Sequent) -> bool {
        Kripke::from(self).refutes(store, sequent)
    }
}

impl From<&Model> for Kripke {
    fn from(model: &Model) -> Kripke {
        let point = |World { atoms, is_fallible, above, sees }: World| Point {
            atoms,
            is_fallible,
            above,
            sees: vec![sees],
            domain: Vec::new(),
        };
        Kripke { worlds: model.worlds.iter().cloned().map(point).collect(), ..Kripke::default() }
    }
}

impl Condition {
    /// Those that the model's frame meets. None for a large frame.
    pub fn of(model: &Model) -> Vec<Condition> {
        Condition::met_by(&model.into())
    }
}
