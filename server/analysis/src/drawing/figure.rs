//! A proof as trees of inferences, ready to be drawn. A shared line is drawn once, never unfolded.

use crate::queries::sources::{Sources, sources};
use harrop_check::notation::Notation;
use harrop_check::proofs::Trace;
use harrop_check::statements::Entity;
use harrop_check::workspace::Item;
use harrop_grammar::Span;
use harrop_kernel::{Inference, Proof, Proofs, Rule};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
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
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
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

/// A figure, and the step of the kernel behind each node.
pub struct Traced {
    pub nodes: Figure,
    pub steps: Vec<Proof>,
}

pub struct Artist<'a> {
    pub item: &'a Item<'a>,
    pub proofs: &'a Proofs,
    pub notation: Notation<'a>,
    /// How many bytes of each side of a sequent are shown.
    pub limit: usize,
    /// The steps that are drawn as one inference with their premise.
    pub fused: FxHashSet<Proof>,
    sources: Sources,
    names: FxHashMap<Proof, &'a str>,
}

impl<'a> Artist<'a> {
    pub fn new(item: &'a Item<'a>, proofs: &'a Proofs, trace: &Trace, limit: usize) -> Self {
        let named = trace.facts.iter().rev().filter_map(|fact| Some((fact.proof?, fact.name.of(item.text()))));
        let sources = sources(item.tree(), trace);
        Artist {
            item,
            proofs,
            notation: item.notation(),
            limit,
            fused: FxHashSet::default(),
            sources,
            names: named.collect(),
        }
    }

    /// That of the fact which a step proves.
    pub fn name(&self, step: Proof) -> Option<&'a str> {
        self.names.get(&step).copied()
    }

    /// The step whose rule is drawn for this one.
    fn behind(&self, mut step: Proof) -> Proof {
        while self.fused.contains(&step) {
            step = self.proofs.premises(step)[0];
        }
        step
    }

    pub fn premises(&self, step: Proof) -> &'a [Proof] {
        self.proofs.premises(self.behind(step))
    }

    /// One inference without its premises. `around` is the place of the step below.
    pub fn node(&self, step: Proof, around: Option<Span>) -> Node {
        let (sequent, step) = (self.proofs.sequent(step), self.behind(step));
        let mark = self.mark(step);
        let rule = match mark {
            Mark::Hole => "?",
            Mark::Premise => self.names[&step],
            _ => self
                .proofs
                .rule(step)
                .map_or("error", |rule| self.entity(rule).map_or(rule.name(), Entity::printed_name)),
        };
        Node {
            sequent: self.notation.sequent(&self.proofs.store, sequent, self.limit),
            rule: rule.into(),
            premises: Vec::new(),
            mark,
            repeated: self.is_repeated(step),
            folded: false,
            current: false,
            span: self.sources.get(&step).map(|source| source.span).or(around),
        }
    }

    fn entity(&self, rule: &Arc<Rule>) -> Option<&'a Entity> {
        Some(self.item.module.home_of_rule(rule)?.entity()?)
    }

    fn mark(&self, step: Proof) -> Mark {
        let is_suspect = |rule| self.entity(rule).is_some_and(|entity| self.item.is_suspect(entity));
        match self.proofs.rule(step) {
            Some(rule) if is_suspect(rule) => Mark::NotConstructive,
            Some(_) => Mark::Plain,
            None if self.sources.get(&step).is_none_or(|source| source.is_hole) => Mark::Hole,
            None if self.is_premise(step) => Mark::Premise,
            None => Mark::Error,
        }
    }

    fn is_premise(&self, step: Proof) -> bool {
        let Some(schema) = self.item.statement().schema() else { return false };
        self.names.contains_key(&step) && schema.rule.premises().iter().any(|row| row.same(self.proofs.sequent(step)))
    }

    fn is_repeated(&self, step: Proof) -> bool {
        let size = |step| self.proofs.sequent(step).formulas().count();
        matches!(self.proofs.inference(step), Inference::Repeated(_))
            && size(step).abs_diff(size(self.proofs.premises(step)[0])) > 1
    }

    /// The tree under `root`, breadth first. It stops at each step for which `elsewhere`, given the
    /// number of nodes so far, has a name.
    pub fn figure(&self, root: Proof, mut elsewhere: impl FnMut(Proof, usize) -> Option<String>) -> Traced {
        let mut nodes = vec![self.node(root, None)];
        let mut steps = vec![root];
        let mut next = 0;
        while let Some(&step) = steps.get(next) {
            let premises = self.premises(step);
            if next > 0
                && let Some(name) = elsewhere(step, nodes.len())
            {
                nodes[next].rule = name;
                nodes[next].mark = Mark::Elsewhere;
                nodes[next].repeated = false;
            } else {
                for &premise in premises {
                    nodes[next].premises.push(steps.len());
                    nodes.push(self.node(premise, nodes[next].span));
                    steps.push(premise);
                }
            }
            next += 1;
        }
        Traced { nodes, steps }
    }
}
