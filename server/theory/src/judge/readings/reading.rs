//! The ways to read `□`, `◇` and the spare connectives.

use crate::formulas::{Language, walk};
use crate::rules::{Calculus, Principle};
use harrop_kernel::{Formula, Node, Spare, Spares, Store};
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
    /// The spare prefixes that are read in these ways. All other spare connectives are opaque.
    open: Spares,
    never: Spares,
    /// Those of the open ones for which the calculus proves `○p ⇒ p`.
    like_boxes: Spares,
}

impl Reading {
    /// The two cases of the paper.
    pub const T_FREE: Reading = Reading::modal(Way::Opaque, Way::Never);
    const T_FULL: Reading = Reading::modal(Way::Open, Way::Open);

    const fn modal(boxes: Way, diamonds: Way) -> Reading {
        Reading { boxes, diamonds, open: Spares::NONE, never: Spares::NONE, like_boxes: Spares::NONE }
    }

    /// That of a T-full calculus. A modality that it lacks is read as in a T-free one.
    pub fn t_full(language: Language) -> Reading {
        Reading::modal(
            if language.has_box { Way::Open } else { Way::Opaque },
            if language.has_dia { Way::Open } else { Way::Never },
        )
    }

    /// Those that a calculus has the T axioms for: the paper's first, and each with its spare `prefixes` opaque first.
    pub(super) fn all(calculus: &Calculus, language: Language, prefixes: Spares) -> Vec<Reading> {
        use Way::{Never, Opaque, Open};
        let others = [(Opaque, Open), (Open, Never), (Opaque, Opaque), (Open, Opaque)];
        let others = others.into_iter().map(|(boxes, diamonds)| Reading::modal(boxes, diamonds));
        let modal = [Reading::T_FREE, Reading::T_FULL].into_iter().chain(others).filter(|reading| {
            (reading.boxes != Open || calculus.has_principle(Principle::Ta))
                && (reading.diamonds != Open || calculus.has_principle(Principle::Tb))
                && (reading.diamonds == Never || language.has_dia)
        });
        let mut all: Vec<Reading> = modal.collect();
        for spare in prefixes.iter() {
            let principles = || calculus.prefix_principles.iter().filter(|principle| principle.spare == spare);
            let this = Spares::of(spare);
            let like_box = if principles().any(|principle| principle.drops_prefix) { this } else { Spares::NONE };
            let open =
                |it: &Reading| Reading { open: it.open.with(this), like_boxes: it.like_boxes.with(like_box), ..*it };
            let never = |it: &Reading| Reading { never: it.never.with(this), ..*it };
            let open = all.iter().filter(|_| principles().next().is_some()).map(open);
            all.extend(open.chain(all.iter().map(never)).collect::<Vec<_>>());
        }
        all
    }

    /// Whether both read the symbols of a language alike.
    pub(super) fn agrees_on(self, other: Reading, language: Language) -> bool {
        (self.boxes == other.boxes || !language.has_box)
            && (self.diamonds == other.diamonds || !language.has_dia)
            && language.spares.iter().all(|spare| self.spare(spare) == other.spare(spare))
    }

    pub fn spare(self, spare: Spare) -> Way {
        match (self.open.has(spare), self.never.has(spare)) {
            (true, _) => Way::Open,
            (_, true) => Way::Never,
            _ => Way::Opaque,
        }
    }

    /// How a formula's outermost symbol is read, unless it is one of LJ.
    pub(super) fn way(self, node: Node) -> Option<Way> {
        match node {
            Node::Box(_) => Some(self.boxes),
            Node::Dia(_) => Some(self.diamonds),
            Node::Prefix(spare, _) | Node::Infix(spare, ..) => Some(self.spare(spare)),
            Node::Top
            | Node::Bot
            | Node::Atom(_)
            | Node::Context(_)
            | Node::Slot(_)
            | Node::And(..)
            | Node::Or(..)
            | Node::Imp(..) => None,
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
                Node::Prefix(spare, a) if self.like_boxes.has(spare) => settled.contains(&a),
                Node::Prefix(spare, _) | Node::Infix(spare, ..) => self.spare(spare) == Way::Opaque,
                Node::Or(..) | Node::Context(_) | Node::Slot(_) => false,
                Node::Top | Node::Bot | Node::Atom(_) => true,
            };
            settled.extend(is_settled.then_some(part));
        }
        settled.contains(&formula)
    }
}
