//! Splits a proof into trees that fit a page.

use super::page::{self, Extent};
use crate::drawing::figure::{Artist, Figure, Node, Traced};
use harrop_kernel::Proof;
use rustc_hash::{FxHashMap, FxHashSet};

/// A printed tree is split where it would get more lines than this.
const MAX_LINES: usize = 24;

/// A subtree is split off for width only if that saves more points than this.
const MIN_SAVING: f32 = 40.0;

/// More premises than this never fit side by side.
const MAX_COMPARED: usize = 20;

pub struct Subtree {
    /// `None` for the main tree.
    pub name: Option<String>,
    /// A premise that is shown by its name alone has no sequent.
    pub figure: Figure,
    pub extent: Extent,
}

struct Measure {
    sequent: Extent,
    tree: Extent,
}

#[derive(Default)]
pub struct Splitter {
    measures: FxHashMap<Proof, Measure>,
    split: FxHashSet<Proof>,
    /// The steps whose premises are shown by their names alone.
    crowded: FxHashSet<Proof>,
}

impl Splitter {
    /// Shared steps get trees of their own, and enough others. `None` if a sequent is too long.
    pub fn run(artist: &Artist, steps: &[Proof]) -> Option<Splitter> {
        let mut uses = FxHashMap::<Proof, usize>::default();
        for &premise in steps.iter().flat_map(|&step| artist.premises(step)) {
            *uses.entry(premise).or_default() += 1;
        }
        let mut splitter = Splitter::default();
        for &step in steps {
            let node = artist.node(step, None);
            if node.sequent.contains('…') {
                return None;
            }
            let premises = artist.premises(step);
            splitter.add(step, &node, premises);
            if uses.get(&step) > Some(&1) && !premises.is_empty() {
                splitter.split.insert(step);
            }
        }
        Some(splitter)
    }

    /// The main tree is that of the last step.
    pub fn trees(&self, artist: &Artist, steps: &[Proof]) -> Vec<Subtree> {
        let roots: Vec<Proof> = steps.iter().copied().filter(|step| self.split.contains(step)).collect();
        let name = |step: Proof| roots.binary_search(&step).ok().map(|at| format!("D{}", at + 1));
        let subtree = |&top: &Proof| {
            let Traced { nodes: mut figure, steps } = artist.figure(top, |step, _| name(step));
            for at in (0..steps.len()).filter(|&at| self.crowded.contains(&steps[at])) {
                figure[at].premises.clone().into_iter().for_each(|premise| figure[premise].sequent.clear());
            }
            Subtree { name: name(top), figure, extent: self.measures[&top].tree }
        };
        roots.iter().chain(steps.last()).map(subtree).collect()
    }

    /// Measures a step, after splitting off those of its premises that make it too large.
    fn add(&mut self, step: Proof, node: &Node, premises: &[Proof]) {
        let measure = |splitter: &Splitter| {
            let above: Vec<Extent> = premises.iter().map(|&premise| splitter.extent(premise)).collect();
            Extent::of_inference(&above, node)
        };
        let mut tree = measure(self);
        while premises.len() <= MAX_COMPARED
            && let Some(largest) = self.next_to_split(tree, premises)
        {
            self.split.insert(largest);
            tree = measure(self);
        }
        if !tree.fits_page() {
            self.split.extend(premises);
            tree = measure(self);
        }
        if !tree.fits_page() {
            self.crowded.insert(step);
            tree = Extent::of_inference(&[Extent::of_names(premises.len())], node);
        }
        self.measures.insert(step, Measure { sequent: Extent::of_sequent(&node.sequent), tree });
    }

    fn next_to_split(&self, tree: Extent, premises: &[Proof]) -> Option<Proof> {
        let saved = |premise: Proof| {
            let [now, alone] = [self.extent(premise), self.measures[&premise].sequent];
            (now.width - alone.width, now.lines - alone.lines)
        };
        let gain = |premise: Proof| match saved(premise) {
            (_, 0) => None,
            (_, lines) if tree.lines > MAX_LINES => Some((lines, premise)),
            (width, _) => (tree.width > page::TREE && width > MIN_SAVING).then_some((width as usize, premise)),
        };
        premises.iter().copied().filter_map(gain).max().map(|(_, premise)| premise)
    }

    /// The room that a step takes as a premise.
    fn extent(&self, step: Proof) -> Extent {
        let measure = &self.measures[&step];
        if self.split.contains(&step) { measure.sequent } else { measure.tree }
    }
}
