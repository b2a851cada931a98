//! Takes the weakenings that the source does not show out of a tree.
//!
//! What such a step adds is handed up through the contexts of the rules above it, as a textbook would have it, and the kernel
//! checks each step again. A weakening stays where some rule above it has no room, as `KBox` has none.

use harrop_check::proofs::Trace;
use harrop_check::source::Space;
use harrop_check::statements::Label;
use harrop_check::workspace::Item;
use harrop_grammar::ast::StepKind;
use harrop_grammar::names;
use harrop_kernel::{
    Error, Formula, Inference, Members, Origin, Proof, Proofs, Rule, Sequent, Side, Structural, Substitution,
};
use harrop_theory::formulas::members::difference;
use harrop_theory::work::deep;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// In a longer proof they stay, since every sequent above one grows.
const MAX_STEPS: usize = 2000;

pub struct Trimmed {
    pub root: Proof,
    /// The weakenings of a cited theorem. A theorem holds in any context, so each is drawn as part of its citation.
    pub fused: FxHashSet<Proof>,
}

pub fn trim(item: &Item, proofs: &mut Proofs, trace: &Trace, root: Proof) -> Trimmed {
    let (steps, as_it_is) = (proofs.steps_of(root), Trimmed { root, fused: FxHashSet::default() });
    if steps.len() > MAX_STEPS {
        return as_it_is;
    }
    let written = written_weakenings(item, trace);
    let is_silent = |step: &Proof| weakened_side(proofs, *step).is_some() && !written.contains(step);
    let silent: FxHashSet<Proof> = steps.iter().copied().filter(is_silent).collect();
    let mut weakenings = [None, None];
    for &step in steps.iter().filter(|step| silent.contains(step)) {
        weakenings[usize::from(weakened_side(proofs, step) == Some(Side::Right))] = proofs.rule(step).cloned();
    }
    let room = rooms(item, proofs, &steps);
    let mut trimmer =
        Trimmer { proofs, silent, room, weakenings, made: FxHashMap::default(), fused: FxHashSet::default() };
    trimmer
        .rebuild(root, &Sequent::default(), &Sequent::default())
        .map_or(as_it_is, |root| Trimmed { root, fused: trimmer.fused })
}

fn weakened_side(proofs: &Proofs, step: Proof) -> Option<Side> {
    proofs.rule(step).filter(|rule| rule.structural() == Some(Structural::Weakening))?.structural_side()
}

/// The steps that a `show` or the name of a weakening stands for.
fn written_weakenings(item: &Item, trace: &Trace) -> FxHashSet<Proof> {
    let is_written = |kind: &StepKind| match kind {
        StepKind::Apply(step) => {
            let schema =
                item.lookup(Space::Rules, &names::normal(step.rule.name.of(item.text()))).and_then(|it| it.schema());
            schema.is_some_and(|schema| schema.rule.structural() == Some(Structural::Weakening))
        }
        kind => matches!(kind, StepKind::Show(_)),
    };
    let goals = trace.goals.iter().filter(|goal| goal.step.is_some_and(|step| is_written(&item.tree()[step].kind)));
    goals.filter_map(|goal| goal.proof).collect()
}

/// How a step takes further formulas on one side.
#[derive(Clone, Copy)]
enum Room {
    Context(Formula),
    /// It is a weakening on that side.
    Weakening,
    /// It is another structural step, and its premise has room.
    Above,
    Theorem,
}

/// A step that is used twice is drawn once, and so has none.
fn rooms(item: &Item, proofs: &Proofs, steps: &[Proof]) -> FxHashMap<(Proof, bool), Room> {
    let mut seen = FxHashSet::default();
    let premises = steps.iter().flat_map(|&step| proofs.premises(step));
    let shared: FxHashSet<Proof> =
        premises.copied().filter(|&it| !seen.insert(it) && !proofs.premises(it).is_empty()).collect();
    let is_theorem = |rule| {
        item.module
            .home_of_rule(rule)
            .and_then(|home| home.statement().schema())
            .is_some_and(|it| it.label == Label::Theorem)
    };
    let mut rooms = FxHashMap::default();
    for (&step, side) in
        steps.iter().filter(|step| !shared.contains(step)).flat_map(|step| Side::BOTH.map(|side| (step, side)))
    {
        let has_room = |premise: Proof| rooms.contains_key(&key(premise, side));
        let room = match proofs.inference(step) {
            _ if weakened_side(proofs, step) == Some(side) => Some(Room::Weakening),
            Inference::Assumed => None,
            Inference::Repeated(_) => has_room(proofs.premises(step)[0]).then_some(Room::Above),
            Inference::Instance(rule, _) if is_theorem(rule) => Some(Room::Theorem),
            Inference::Instance(rule, _) => free_contexts(proofs, rule, side)
                .find(|context| {
                    rule.premises()
                        .iter()
                        .zip(proofs.premises(step))
                        .all(|(row, &it)| has_room(it) || !row[side].contains(context))
                })
                .map(Room::Context),
        };
        rooms.extend(room.map(|room| (key(step, side), room)));
    }
    rooms
}

fn key(step: Proof, side: Side) -> (Proof, bool) {
    (step, side == Side::Right)
}

/// Those that stand once in the conclusion and at most once in each premise, always on this side and behind no prefix.
fn free_contexts(proofs: &Proofs, rule: &Rule, side: Side) -> impl Iterator<Item = Formula> {
    let store = &proofs.store;
    let is_free = move |&context: &Formula| {
        let is_plain = |row: &Sequent| {
            let occurrences = row.formulas().filter(|&member| store.variable(member) == Some(context)).count();
            occurrences == usize::from(row[side].contains(&context))
        };
        let is_multiset = side == Side::Left || rule.is_wide() || rule.origin() == Origin::Primitive;
        store.variable(context) == Some(context) && is_multiset && rule.rows().all(is_plain)
    };
    rule.conclusion()[side].iter().copied().filter(is_free)
}

struct Trimmer<'a> {
    proofs: &'a mut Proofs,
    silent: FxHashSet<Proof>,
    room: FxHashMap<(Proof, bool), Room>,
    /// The rule for the left, and that for the right.
    weakenings: [Option<Arc<Rule>>; 2],
    /// What has become of the steps that gained nothing.
    made: FxHashMap<Proof, Proof>,
    fused: FxHashSet<Proof>,
}

impl Trimmer<'_> {
    /// The proof of a step's sequent with `extra` added, for which it has room. Its members are in the order of those `below`.
    fn rebuild(&mut self, step: Proof, extra: &Sequent, below: &Sequent) -> Result<Proof, Error> {
        let own = self.proofs.sequent(step).clone();
        if extra.formulas().next().is_some() {
            let wanted = Sequent::from_sides(|side| ordered([&extra[side][..], &own[side]].concat(), &below[side]));
            return deep(|| self.conclude(step, extra, wanted));
        } else if let Some(&made) = self.made.get(&step) {
            return Ok(made);
        }
        let made = deep(|| self.conclude(step, extra, own))?;
        self.made.insert(step, made);
        Ok(made)
    }

    fn conclude(&mut self, step: Proof, extra: &Sequent, wanted: Sequent) -> Result<Proof, Error> {
        let room = |side| self.room.get(&key(step, side)).copied();
        match (self.proofs.inference(step).clone(), weakened_side(self.proofs, step)) {
            (Inference::Assumed, _) => Ok(step),
            (Inference::Instance(rule, _) | Inference::Repeated(rule), Some(side)) => {
                self.weaken(step, &rule, side, extra, wanted)
            }
            (Inference::Repeated(rule), None) => {
                let above = self.rebuild(self.proofs.premises(step)[0], extra, &wanted)?;
                self.proofs.repeat(&rule, above, wanted)
            }
            _ if matches!(room(Side::Left), Some(Room::Theorem)) => self.cite(step, &wanted),
            (Inference::Instance(rule, substitution), None) => {
                let contexts = Side::BOTH
                    .map(|side| if let Some(Room::Context(context)) = room(side) { Some(context) } else { None });
                self.apply(step, (&rule, substitution), contexts, extra, wanted)
            }
        }
    }

    fn weaken(
        &mut self,
        step: Proof,
        rule: &Arc<Rule>,
        side: Side,
        extra: &Sequent,
        wanted: Sequent,
    ) -> Result<Proof, Error> {
        let premise = self.proofs.premises(step)[0];
        let goes = self.silent.contains(&step) && self.room.contains_key(&key(premise, side));
        let mut handed_up = extra.clone();
        handed_up[side] =
            if goes { difference(&wanted[side], &self.proofs.sequent(premise)[side]) } else { Members::new() };
        let above = self.rebuild(premise, &handed_up, &wanted)?;
        if goes { Ok(above) } else { self.proofs.repeat(rule, above, wanted) }
    }

    fn cite(&mut self, mut step: Proof, wanted: &Sequent) -> Result<Proof, Error> {
        for (side, rule) in Side::BOTH.into_iter().zip(&self.weakenings) {
            let mut next = self.proofs.sequent(step).clone();
            if let Some(rule) = rule.as_ref().filter(|_| next[side].len() < wanted[side].len()) {
                next[side] = wanted[side].clone();
                step = self.proofs.repeat(rule, step, next)?;
                self.fused.insert(step);
            }
        }
        Ok(step)
    }

    fn apply(
        &mut self,
        step: Proof,
        (rule, mut substitution): (&Arc<Rule>, Substitution),
        [left, right]: [Option<Formula>; 2],
        extra: &Sequent,
        wanted: Sequent,
    ) -> Result<Proof, Error> {
        let context = |side| if side == Side::Left { left } else { right }.filter(|_| !extra[side].is_empty());
        for (side, variable) in Side::BOTH.into_iter().filter_map(|side| Some((side, context(side)?))) {
            let mut members = substitution.members(&mut self.proofs.store, &[variable]);
            members.extend_from_slice(&extra[side]);
            substitution.set_context(variable, members);
        }
        let mut premises = Vec::new();
        for (row, premise) in rule.premises().iter().zip(self.proofs.premises(step).to_vec()) {
            let is_passed_on = |side| context(side).is_some_and(|variable| row[side].contains(&variable));
            let handed_up =
                Sequent::from_sides(|side| if is_passed_on(side) { extra[side].clone() } else { Members::new() });
            premises.push(self.rebuild(premise, &handed_up, &wanted)?);
        }
        self.proofs.infer(rule, substitution, &premises, wanted)
    }
}

/// Those that the line below has keep their order, and the others follow.
fn ordered(mut members: Vec<Formula>, below: &[Formula]) -> Members {
    members.sort_by_cached_key(|member| below.iter().position(|known| known == member).unwrap_or(usize::MAX));
    members.into_iter().collect()
}
