//! A proof as trees of inferences, ready to be drawn. A shared line is drawn once, never unfolded.

use harrop_check::notation::Notation;
use harrop_check::proofs::Trace;
use harrop_check::workspace::Item;
use harrop_grammar::Span;
use harrop_grammar::ast::StepKind;
use harrop_kernel::{Inference, Proof, Proofs};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

/// How many inferences the goal panel gets, how many of them start unfolded, and how far below the
/// cursor's its tree may start.
const PANEL_STEPS: usize = 300;
const PANEL_OPEN: usize = 14;
const PANEL_BELOW: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Mark {
    Plain,
    NotConstructive,
    Hole,
    Error,
    /// A premise of a derived rule.
    Premise,
    /// Its proof is drawn elsewhere, under the name in `rule`, or not at all.
    Elsewhere,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Node {
    pub sequent: String,
    pub rule: String,
    /// Positions of later nodes.
    pub premises: Vec<usize>,
    pub mark: Mark,
    /// Several weakenings or contractions at once.
    pub repeated: bool,
    pub folded: bool,
    /// The cursor is on its step.
    pub current: bool,
    #[serde(skip)]
    pub span: Option<Span>,
}

/// A tree, with its root first.
pub type Figure = Vec<Node>;

pub struct Artist<'a> {
    pub item: &'a Item<'a>,
    pub proofs: &'a Proofs,
    pub notation: Notation<'a>,
    limit: usize,
    /// For a step of the kernel: its place in the text, and whether that is a hole.
    places: FxHashMap<Proof, (Span, bool)>,
    names: FxHashMap<Proof, &'a str>,
}

impl<'a> Artist<'a> {
    pub fn new(item: &'a Item<'a>, proofs: &'a Proofs, trace: &Trace, limit: usize) -> Self {
        let tree = item.tree();
        let steps = trace.goals.iter().filter_map(|goal| Some((goal.proof?, &tree[goal.step?])));
        let places = steps.map(|(proof, step)| (proof, (step.span, matches!(step.kind, StepKind::Hole))));
        let mut artist = Artist {
            item,
            proofs,
            notation: item.notation(),
            limit,
            places: places.collect(),
            names: FxHashMap::default(),
        };
        for (fact, proof) in trace.facts.iter().filter_map(|fact| Some((fact, fact.proof?))) {
            artist.names.entry(proof).or_insert(fact.name.of(item.text()));
            let own = fact.have.and_then(|source| trace.goals[source.goal as usize].step).map(|step| &tree[step]);
            artist
                .places
                .insert(proof, own.map_or((fact.name, false), |step| (step.span, matches!(step.kind, StepKind::Hole))));
        }
        artist
    }

    /// One inference without its premises. `around` is the place of the step below.
    pub fn node(&self, step: Proof, around: Option<Span>) -> Node {
        let (sequent, place) = (self.proofs.sequent(step), self.places.get(&step));
        let is_premise = || {
            self.item
                .entity()
                .and_then(|e| e.schema())
                .is_some_and(|s| s.rule.premises().iter().any(|row| row.same(sequent)))
        };
        let (rule, mark) = match self.proofs.rule(step) {
            Some(rule) => (
                rule.name(),
                if self.item.module.home_of_rule(rule).is_some_and(|home| home.is_not_constructive()) {
                    Mark::NotConstructive
                } else {
                    Mark::Plain
                },
            ),
            None if place.is_none_or(|place| place.1) => ("?", Mark::Hole),
            None if is_premise() && self.names.contains_key(&step) => (self.names[&step], Mark::Premise),
            None => ("error", Mark::Error),
        };
        let changes = || sequent.left.len().abs_diff(self.proofs.sequent(self.proofs.premises(step)[0]).left.len());
        Node {
            sequent: self.notation.sequent(&self.proofs.store, sequent, self.limit),
            rule: rule.into(),
            premises: Vec::new(),
            mark,
            repeated: matches!(self.proofs.inference(step), Inference::Repeated(_)) && changes() > 1,
            folded: false,
            current: false,
            span: place.map(|place| place.0).or(around),
        }
    }

    /// The tree under `root`, breadth first. It stops at each step for which `elsewhere` gives a name.
    pub fn figure(
        &self,
        root: Proof,
        mut elsewhere: impl FnMut(Proof, usize) -> Option<String>,
    ) -> (Figure, Vec<Proof>) {
        let (mut nodes, mut steps, mut next) = (vec![self.node(root, None)], vec![root], 0);
        while let Some(&step) = steps.get(next) {
            if let Some(name) = Some(step)
                .filter(|_| next > 0 && !self.proofs.premises(step).is_empty())
                .and_then(|step| elsewhere(step, nodes.len()))
            {
                (nodes[next].rule, nodes[next].mark, nodes[next].repeated) = (name, Mark::Elsewhere, false);
            } else {
                for &premise in self.proofs.premises(step) {
                    nodes[next].premises.push(steps.len());
                    nodes.push(self.node(premise, nodes[next].span));
                    steps.push(premise);
                }
            }
            next += 1;
        }
        (nodes, steps)
    }

    /// The part of a proof around the step `current`, for the goal panel.
    pub fn around(&self, root: Proof, current: Option<Proof>) -> Figure {
        let mut below = FxHashMap::default();
        for step in self.proofs.steps_of(root) {
            self.proofs.premises(step).iter().for_each(|&premise| _ = below.entry(premise).or_insert(step));
        }
        let path: Vec<Proof> =
            std::iter::successors(current, |step| below.get(step).copied()).take(PANEL_BELOW + 1).collect();
        let mut drawn = FxHashSet::default();
        let (mut nodes, steps) = self.figure(path.last().copied().unwrap_or(root), |step, count| {
            let is_left_out = !drawn.insert(step) || count > PANEL_STEPS && !path.contains(&step);
            is_left_out.then(|| self.names.get(&step).copied().unwrap_or_default().into())
        });
        for (at, (node, step)) in nodes.iter_mut().zip(&steps).enumerate() {
            node.folded = at >= PANEL_OPEN && !node.premises.is_empty() && !path.contains(step);
            node.current = Some(*step) == current;
        }
        nodes
    }
}
