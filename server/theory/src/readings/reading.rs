//! The ways to read `□` and `◇`.

use crate::verdict::Language;
use crate::{Kit, Law, walk};
use harrop_kernel::{Formula, Node, Store};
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

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Reading {
    pub boxes: Way,
    pub diamonds: Way,
}

impl Reading {
    /// The two cases of the paper.
    pub const T_FREE: Reading = Reading { boxes: Way::Opaque, diamonds: Way::Never };
    const T_FULL: Reading = Reading { boxes: Way::Open, diamonds: Way::Open };

    /// That of a T-full calculus. A modality that it lacks is read as in a T-free one.
    pub fn t_full(language: Language) -> Reading {
        Reading {
            boxes: if language.has_box { Way::Open } else { Way::Opaque },
            diamonds: if language.has_dia { Way::Open } else { Way::Never },
        }
    }

    /// Those that a calculus has the T axioms for, the paper's first.
    pub(super) fn all(kit: &Kit, language: Language) -> impl Iterator<Item = Reading> {
        use Way::{Never, Opaque, Open};
        let others = [(Opaque, Open), (Open, Never), (Opaque, Opaque), (Open, Opaque)];
        let others = others.into_iter().map(|(boxes, diamonds)| Reading { boxes, diamonds });
        [Reading::T_FREE, Reading::T_FULL].into_iter().chain(others).filter(move |reading| {
            (reading.boxes != Open || kit.has_law(Law::Ta))
                && (reading.diamonds != Open || kit.has_law(Law::Tb))
                && (reading.diamonds == Never || language.has_dia)
        })
    }

    /// How a formula's outermost symbol is read, if it is a modality.
    pub(super) fn way(self, node: Node) -> Option<Way> {
        match node {
            Node::Box(_) => Some(self.boxes),
            Node::Dia(_) => Some(self.diamonds),
            _ => None,
        }
    }

    /// Whether a formula is forced once it is derived, as a Harrop formula is.
    pub fn settles(self, store: &Store, formula: Formula) -> bool {
        let mut settled = FxHashSet::default();
        for part in walk::subformulas(store, [formula]) {
            let is_settled = match store.node(part) {
                Node::And(a, b) => settled.contains(&a) && settled.contains(&b),
                Node::Imp(_, b) => settled.contains(&b),
                Node::Box(a) => self.boxes == Way::Opaque || settled.contains(&a),
                Node::Dia(_) => self.diamonds == Way::Opaque,
                Node::Or(..) | Node::Context(_) | Node::Slot(_) => false,
                Node::Top | Node::Bot | Node::Atom(_) => true,
            };
            settled.extend(is_settled.then_some(part));
        }
        settled.contains(&formula)
    }
}
