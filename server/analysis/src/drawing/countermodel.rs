//! A countermodel as data, in words and as a picture.

use super::worlds;
use harrop_check::calculi::{describe_model_in, model_lines};
use harrop_theory::rules::Calculus;
use harrop_theory::semantics::{Kripke, Model, Point};
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub struct World {
    pub atoms: Vec<String>,
    pub fallible: bool,
    /// The order is the least preorder with these steps.
    pub above: Vec<usize>,
    /// By the relation of `□` and `◇`.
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

/// How a countermodel reads a spare prefix.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Relation {
    pub prefix: String,
    /// Otherwise it is a box.
    pub diamond: bool,
    /// For each world, those that it sees.
    pub sees: Vec<Vec<usize>>,
}

impl Relation {
    pub(crate) fn all(model: &Kripke) -> Vec<Relation> {
        let sees = |by: usize| model.worlds.iter().map(|world| world.sees[by].clone()).collect();
        let modalities = model.modalities.iter().zip(1..);
        modalities
            .map(|(it, by)| Relation { prefix: it.name.clone(), diamond: it.is_diamond, sees: sees(by) })
            .collect()
    }
}

impl From<&Model> for Countermodel {
    fn from(model: &Model) -> Countermodel {
        Countermodel::new(&model.into(), &Calculus::default())
    }
}

impl Countermodel {
    pub(crate) fn none() -> Countermodel {
        Countermodel { worlds: Vec::new(), text: Vec::new(), svg: None }
    }

    /// With no line cut short, so that its text can be the body of a `refute`.
    pub(crate) fn in_full(model: &Kripke, rules: &Calculus) -> Countermodel {
        Countermodel { text: model_lines(model, rules), ..Countermodel::new(model, rules) }
    }

    pub(crate) fn new(model: &Kripke, rules: &Calculus) -> Countermodel {
        let world = |world: &Point| World {
            atoms: world.atoms.clone(),
            fallible: world.is_fallible,
            above: world.above.clone(),
            sees: world.sees[0].clone(),
        };
        Countermodel {
            worlds: model.worlds.iter().map(world).collect(),
            text: describe_model_in(model, rules),
            svg: worlds::picture(model),
        }
    }
}

/// The names of each world's elements. A propositional model has no such lists.
pub(crate) fn domains(model: &Kripke) -> Vec<Vec<String>> {
    let own = |world| (0..model.elements.len()).filter(move |&it| model.has_element(world, it));
    let worlds = (0..model.worlds.len()).filter(|_| !model.elements.is_empty());
    worlds.map(|world| own(world).map(|element| model.elements[element].clone()).collect()).collect()
}

/// Each term with the name of its value.
pub(crate) fn terms(model: &Kripke) -> Vec<(String, String)> {
    model.terms.iter().map(|(term, value)| (term.clone(), model.elements[*value].clone())).collect()
}
