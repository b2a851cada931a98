//! The part of a proof that the goal panel draws: what is near the cursor, with nothing written twice that need not be.

use super::figure::{Artist, Figure, Node, Traced};
use super::layout::layout;
use harrop_grammar::Token;
use harrop_kernel::{Formula, Inference, Members, Proof, Sequent, Side};
use harrop_theory::formulas::members::difference;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

/// How many inferences the panel gets, and how far below the cursor's its tree may start.
const MAX_STEPS: usize = 300;
const MAX_BELOW: usize = 8;

/// The tree starts unfolded as far as it fits into this many columns and lines.
const COLUMNS: usize = 96;
const LEVELS: usize = 14;

/// If no sequent is wider than this, all are written in full. Nothing narrower than that is left out.
const WIDE_SEQUENT: usize = 30;
const WORTH_OMITTING: usize = 8;

const OMITTED: &str = "…";

#[derive(Default)]
pub struct Excerpt {
    pub nodes: Figure,
    /// The same tree, with `…` for what a line takes over from the one below and passes on untouched.
    pub brief: Figure,
}

pub fn excerpt(artist: &Artist, root: Proof, current: Option<Proof>) -> Excerpt {
    let Traced { mut nodes, steps } = around(artist, root, current);
    let mut parents = vec![None; nodes.len()];
    for (at, node) in nodes.iter().enumerate() {
        node.premises.iter().for_each(|&premise| parents[premise] = Some(at));
    }
    let mut brief = nodes.clone();
    if nodes.iter().any(|node| node.sequent.width() > WIDE_SEQUENT) {
        for (at, parent) in parents.iter().enumerate().filter_map(|(at, parent)| Some((at, (*parent)?))) {
            brief[at].sequent = briefly(artist, steps[at], steps[parent]);
        }
    }
    fold(&mut brief, &parents);
    nodes.iter_mut().zip(&brief).for_each(|(node, brief)| node.folded = brief.folded);
    Excerpt { nodes, brief }
}

/// A line that is used twice has its proof drawn once.
fn around(artist: &Artist, root: Proof, current: Option<Proof>) -> Traced {
    let proofs = artist.proofs;
    let mut below = FxHashMap::default();
    for step in proofs.steps_of(root) {
        proofs.premises(step).iter().for_each(|&premise| _ = below.entry(premise).or_insert(step));
    }
    let path: Vec<Proof> =
        std::iter::successors(current, |step| below.get(step).copied()).take(MAX_BELOW + 1).collect();
    let mut drawn = FxHashSet::default();
    let mut traced = artist.figure(path.last().copied().unwrap_or(root), |step, count| {
        let is_left_out = !drawn.insert(step) || count > MAX_STEPS && !path.contains(&step);
        (is_left_out && !proofs.premises(step).is_empty()).then(|| artist.name(step).unwrap_or_default().into())
    });
    traced.nodes.iter_mut().zip(&traced.steps).for_each(|(node, &step)| node.current = Some(step) == current);
    traced
}

fn briefly(artist: &Artist, step: Proof, below: Proof) -> String {
    let Artist { proofs, notation, limit, .. } = artist;
    let (sequent, own, inherited) = (proofs.sequent(step), idle(artist, step), idle(artist, below));
    let side = |members: &[Formula], idle: Members| {
        let write = |members: &[Formula]| notation.members(&proofs.store, members, *limit);
        match write(&difference(members, &idle)) {
            _ if write(&idle).width() <= WORTH_OMITTING => write(members),
            rest if rest.is_empty() => OMITTED.into(),
            rest => format!("{OMITTED}, {rest}"),
        }
    };
    let [left, right] = Side::BOTH.map(|at| side(&sequent[at], common(&own[at], &inherited[at])));
    format!("{left} {} {right}", notation.symbol(Token::Arrow)).trim().into()
}

/// The hypotheses that all of a step's premises keep, and the conclusions that one does. An axiom has its contexts,
/// unless that is its only conclusion, and a hole has its hypotheses.
fn idle(artist: &Artist, step: Proof) -> Sequent {
    let proofs = artist.proofs;
    let Sequent { left, right } = proofs.sequent(step);
    let premises = proofs.premises(step).iter().map(|&premise| proofs.sequent(premise));
    match proofs.inference(step) {
        Inference::Instance(rule, substitution) if premises.len() == 0 => Sequent::from_sides(|side| {
            let contexts = rule.conclusion()[side].iter().filter_map(|&member| substitution.context(member));
            contexts.flatten().copied().filter(|_| side == Side::Left || right.len() > 1).collect()
        }),
        _ => Sequent {
            left: premises.clone().fold(left.clone(), |kept, premise| common(&kept, &premise.left)),
            right: premises.map(|premise| common(right, &premise.right)).max_by_key(Members::len).unwrap_or_default(),
        },
    }
}

fn common(these: &[Formula], those: &[Formula]) -> Members {
    difference(these, &difference(these, those))
}

/// Leaves the way to the cursor's step open, and then unfolds the nearest inferences for as long as there is room.
fn fold(figure: &mut Figure, parents: &[Option<usize>]) {
    let has_premises = |node: &Node| !node.premises.is_empty();
    figure.iter_mut().for_each(|node| node.folded = has_premises(node));
    let current = figure.iter().position(|node| node.current).unwrap_or(0);
    let mut nearest: Vec<usize> = std::iter::successors(Some(current), |&at| parents[at]).collect();
    nearest.iter().for_each(|&at| figure[at].folded = false);
    let start = layout(figure);
    let mut next = 0;
    while let Some(&open) = nearest.get(next) {
        for premise in figure[open].premises.clone() {
            if std::mem::take(&mut figure[premise].folded) {
                let grown = layout(figure);
                figure[premise].folded = grown.width > COLUMNS.max(start.width) || grown.levels > LEVELS;
                nearest.extend((!figure[premise].folded).then_some(premise));
            }
        }
        next += 1;
    }
}
