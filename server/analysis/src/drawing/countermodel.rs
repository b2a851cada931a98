//! A countermodel as data, in words and as a picture.

use super::worlds;
use harrop_check::calculi::describe_model_in;
use harrop_theory::rules::Calculus;
use harrop_theory::search;
use harrop_theory::semantics::Model;
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub struct World {
    pub atoms: Vec<String>,
    pub fallible: bool,
    /// The order is the least preorder with these steps.
    pub above: Vec<usize>,
    pub sees: Vec<usize>,
}

/// A Kripke model in which the sequent fails at world 0.
#[derive(Clone, Debug, Serialize)]
pub struct Countermodel {
    pub worlds: Vec<World>,
    /// One line for each world, and perhaps one for the frame.
    pub text: Vec<String>,
    #[serde(skip)]
    pub svg: Option<String>,
}

impl From<&Model> for Countermodel {
    fn from(model: &Model) -> Countermodel {
        Countermodel::new(model, &Calculus::default())
    }
}

impl Countermodel {
    pub(crate) fn new(model: &Model, rules: &Calculus) -> Countermodel {
        let world = |world: &search::World| World {
            atoms: world.atoms.clone(),
            fallible: world.is_fallible,
            above: world.above.clone(),
            sees: world.sees.clone(),
        };
        Countermodel {
            worlds: model.worlds.iter().map(world).collect(),
            text: describe_model_in(model, rules),
            svg: worlds::picture(model),
        }
    }
}
