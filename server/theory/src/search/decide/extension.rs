//! The systems of the decision procedure that go with a calculus's principles.

use super::demands::Decider;
use super::level::Axiom;
use super::logic::Logic;
use super::principles::Principles;
use super::system::System;
use crate::formulas::{Language, walk};
use crate::rules::Principle;
use crate::semantics::FALSITY;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Sequent, Shape, Store};
use rustc_hash::FxHashMap;

/// The logic with all the principles that can be built into it, and these further axioms.
///
/// It is complete for CKBox and CK with any of `T`, `4`, `D` and `DiaBot`, where `T` and `4` have both their halves.
pub(in crate::search) fn constructive(
    store: &mut Store,
    logic: Logic,
    principles: &Principles,
    goal: &Sequent,
    mut axioms: Vec<Axiom>,
    meter: &mut Meter,
) -> Result<Decider, Stuck> {
    let mut system = System::of(logic);
    if logic != Logic::Lj {
        let has_boxes = matches!(logic, Logic::CkBox | Logic::Ck);
        system.opens_boxes = has_boxes && principles.has(Principle::Ta);
        system.keeps_boxes = has_boxes && principles.has(Principle::FourA);
        system.adds_diamonds |= logic != Logic::CkBox && principles.has(Principle::Tb);
        system.keeps_diamonds |= logic != Logic::CkBox && principles.has(Principle::FourB);
        system.is_infallible = principles.has(Principle::DiaBot);
        // Each of these follows from one instance.
        let constant = [Principle::D, Principle::Da, Principle::DiaBot].into_iter().filter(|&it| principles.has(it));
        axioms.extend(constant.map(|principle| Axiom::of(store, principle, [Formula::TOP; 2])));
        system.has_one_level |= system != System::of(logic) || !axioms.is_empty();
    }
    Decider::new(store, system, goal, axioms, meter)
}

/// Classical K with `T`, `4` and `D` where the calculus has a half of them. Its frames have no order to speak of, so
/// they validate much besides, and its models are small.
pub(in crate::search) fn classical(
    store: &mut Store,
    principles: &Principles,
    goal: &Sequent,
    meter: &mut Meter,
) -> Result<Decider, Stuck> {
    let has_any = |halves: [Principle; 2]| halves.into_iter().any(|half| principles.has(half));
    let is_serial = has_any([Principle::D, Principle::Da]);
    let opens_boxes = has_any([Principle::Ta, Principle::Tb]);
    let keeps_boxes = has_any([Principle::FourA, Principle::FourB]);
    let has_one_level = is_serial || opens_boxes || keeps_boxes;
    let system = System { opens_boxes, keeps_boxes, has_one_level, is_classical: true, ..System::of(Logic::CkBox) };
    let axioms = is_serial.then(|| Axiom::of(store, Principle::Da, [Formula::TOP; 2]));
    let goal = rewritten(store, goal, without_diamond);
    Decider::new(store, system, &goal, axioms.into_iter().collect(), meter)
}

/// The base logic of the goal's symbols, with an atom for `⊥`.
pub(in crate::search) fn minimal(store: &mut Store, goal: &Sequent, meter: &mut Meter) -> Result<Decider, Stuck> {
    let logic = if Language::of(store, goal.formulas()).is_modal() { Logic::Ck } else { Logic::Lj };
    let goal = rewritten(
        store,
        goal,
        |store, shape| if shape == Shape::Bot { Shape::Atom(store.name(FALSITY)) } else { shape },
    );
    Decider::new(store, System::of(logic), &goal, Vec::new(), meter)
}

/// `¬□¬` for `◇`.
fn without_diamond(store: &mut Store, shape: Shape) -> Shape {
    let Shape::Dia(part) = shape else { return shape };
    let denial = store.intern(Shape::Imp(part, Formula::BOT));
    Shape::Imp(store.intern(Shape::Box(denial)), Formula::BOT)
}

/// With each symbol changed, from the inside out.
fn rewritten(store: &mut Store, goal: &Sequent, change: fn(&mut Store, Shape) -> Shape) -> Sequent {
    let mut images = FxHashMap::<Formula, Formula>::default();
    for formula in walk::subformulas(store, goal.formulas()) {
        let shape = store.shape(formula).map(|part| images[&part]);
        let shape = change(store, shape);
        images.insert(formula, store.intern(shape));
    }
    Sequent::new(goal.left.iter().map(|member| images[member]), goal.right.iter().map(|member| images[member]))
}
