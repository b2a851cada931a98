//! The ways to read `□`, `◇` and the spare connectives.

use crate::formulas::{Connectives, Language, walk};
use crate::rules::{Calculus, Principle};
use harrop_kernel::{Formula, Name, Quantifier, Shape, Store, first_order};
use rustc_hash::FxHashSet;

/// What it takes for a derived modal formula to be forced.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Way {
    /// Nothing.
    Opaque,
    /// Its operand is forced.
    Open,
    Never,
}

impl Way {
    pub fn name(self) -> &'static str {
        ["opaque", "open", "never"][self as usize]
    }
}

/// So many spare prefixes are read in every combination of ways. Among more, those with the same principles are read alike.
const MAX_APART: usize = 5;

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Reading {
    pub boxes: Way,
    pub diamonds: Way,
    /// The spare connectives that are not here are opaque.
    prefixes: Vec<(Name, Way)>,
    /// Those of the open ones for which the calculus proves `○p ⇒ p`.
    like_boxes: Vec<Name>,
}

impl Reading {
    /// The two cases of the paper.
    pub const T_FREE: Reading = Reading::modal(Way::Opaque, Way::Never);
    const T_FULL: Reading = Reading::modal(Way::Open, Way::Open);

    const fn modal(boxes: Way, diamonds: Way) -> Reading {
        Reading { boxes, diamonds, prefixes: Vec::new(), like_boxes: Vec::new() }
    }

    /// That of a T-full calculus. A modality that it lacks is read as in a T-free one.
    pub fn t_full(language: Language) -> Reading {
        Reading::modal(
            if language.has_box { Way::Open } else { Way::Opaque },
            if language.has_dia { Way::Open } else { Way::Never },
        )
    }

    /// Those that a calculus has the T axioms for: the paper's first, and each with its spare `prefixes` opaque first.
    pub(super) fn all(calculus: &Calculus, language: Language, prefixes: &[Name]) -> Vec<Reading> {
        use Way::{Never, Opaque, Open};
        let others = [(Opaque, Open), (Open, Never), (Opaque, Opaque), (Open, Opaque)];
        let others = others.into_iter().map(|(boxes, diamonds)| Reading::modal(boxes, diamonds));
        let modal = [Reading::T_FREE, Reading::T_FULL].into_iter().chain(others).filter(|reading| {
            (reading.boxes != Open || calculus.has_principle(Principle::Ta))
                && (reading.diamonds != Open || calculus.has_principle(Principle::Tb))
                && (reading.diamonds == Never || language.has_dia)
        });
        let mut all: Vec<Reading> = modal.collect();
        for group in groups(calculus, prefixes) {
            let [drops, adds] = principles(calculus, group[0]);
            let read = |reading: &Reading, way: Way| {
                let mut reading = reading.clone();
                reading.prefixes.extend(group.iter().map(|&name| (name, way)));
                reading.like_boxes.extend(group.iter().filter(|_| drops && way == Open));
                reading
            };
            let open = all.iter().filter(|_| drops || adds).map(|it| read(it, Open));
            all.extend(open.chain(all.iter().map(|it| read(it, Never))).collect::<Vec<_>>());
        }
        all
    }

    /// Whether [`Reading::all`] leaves no reading of these prefixes out.
    pub(super) fn are_all_tried(prefixes: &[Name]) -> bool {
        prefixes.len() <= MAX_APART
    }

    /// Whether both read these symbols alike.
    pub(super) fn agrees_on(&self, other: &Reading, language: Language, spares: &Connectives) -> bool {
        (self.boxes == other.boxes || !language.has_box)
            && (self.diamonds == other.diamonds || !language.has_dia)
            && spares.iter().all(|spare| self.spare(spare) == other.spare(spare))
    }

    pub fn spare(&self, spare: Shape) -> Way {
        let is_it = |known: &&(Name, Way)| matches!(spare, Shape::Prefix(name, _) if name == known.0);
        self.prefixes.iter().find(is_it).map_or(Way::Opaque, |known| known.1)
    }

    /// How a formula's outermost symbol is read, unless it is one of LJ.
    pub(super) fn way(&self, shape: Shape) -> Option<Way> {
        match shape {
            Shape::Box(_) => Some(self.boxes),
            Shape::Dia(_) => Some(self.diamonds),
            Shape::Constant(_) | Shape::Prefix(..) | Shape::Infix(..) => Some(self.spare(shape)),
            Shape::Top
            | Shape::Bot
            | Shape::Atom(_)
            | Shape::Context(_)
            | Shape::Slot(_)
            | Shape::And(..)
            | Shape::Or(..)
            | Shape::Imp(..)
            | first_order!() => None,
        }
    }

    /// Whether a formula is forced once it is derived, as a Harrop formula is.
    pub fn settles(&self, store: &Store, formula: Formula) -> bool {
        let mut settled = FxHashSet::default();
        for part in walk::subformulas(store, [formula]) {
            let is_settled = match store.shape(part) {
                Shape::And(a, b) => settled.contains(&a) && settled.contains(&b),
                Shape::Imp(_, b) => settled.contains(&b),
                Shape::Box(a) => self.boxes == Way::Opaque || settled.contains(&a),
                Shape::Dia(_) => self.diamonds == Way::Opaque,
                Shape::Prefix(spare, a) if self.like_boxes.contains(&spare) => settled.contains(&a),
                spare @ (Shape::Constant(_) | Shape::Prefix(..) | Shape::Infix(..)) => self.spare(spare) == Way::Opaque,
                Shape::Or(..) | Shape::Context(_) | Shape::Slot(_) => false,
                Shape::Quantified(quantifier, a) => quantifier == Quantifier::All && settled.contains(&a),
                Shape::Top | Shape::Bot | Shape::Atom(_) => true,
                Shape::Sign(_) | Shape::Apply(..) | Shape::Arguments(..) | Shape::Bound(_) => true,
            };
            settled.extend(is_settled.then_some(part));
        }
        settled.contains(&formula)
    }
}

/// Whether the calculus proves `○p ⇒ p`, and whether it proves `p ⇒ ○p`.
fn principles(calculus: &Calculus, prefix: Name) -> [bool; 2] {
    let has = |drops| calculus.prefix_principles.iter().any(|it| it.spare == prefix && it.drops_prefix == drops);
    [true, false].map(has)
}

/// The prefixes that are read alike.
fn groups(calculus: &Calculus, prefixes: &[Name]) -> Vec<Vec<Name>> {
    if Reading::are_all_tried(prefixes) {
        return prefixes.iter().map(|&prefix| vec![prefix]).collect();
    }
    let mut sorted = prefixes.to_vec();
    sorted.sort_by_key(|&prefix| principles(calculus, prefix));
    sorted.chunk_by(|&a, &b| principles(calculus, a) == principles(calculus, b)).map(<[Name]>::to_vec).collect()
}
