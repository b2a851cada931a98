//! Splits a proof into trees that fit a page.

use crate::drawing::figure::{Artist, Figure, Node};
use crate::drawing::layout::GAP;
use harrop_check::notation::{Definition, Fresh, Neighbours, abbreviate};
use harrop_check::proofs::Trace;
use harrop_check::source::quote;
use harrop_check::workspace::Item;
use harrop_kernel::{Proof, Proofs};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

/// A printed tree is split where it would get higher or wider than this, in rows and characters.
const MAX_HEIGHT: usize = 14;
const MAX_WIDTH: usize = 100;

/// A subtree is split off for width only if that saves more characters than this.
const MIN_SAVING: usize = 12;

/// The most inferences, and the longest side of a sequent in bytes, that a sheet may have.
const MAX_STEPS: usize = 100_000;
const MAX_SEQUENT: usize = 1500;

/// A whole proof for the page: abbreviations, named subtrees, and the main tree last.
pub struct Sheet {
    pub title: String,
    pub definitions: Vec<Definition>,
    pub trees: Vec<Subtree>,
}

pub struct Subtree {
    /// `None` for the main tree.
    pub name: Option<String>,
    pub figure: Figure,
}

impl Sheet {
    pub fn of(item: Item, proofs: &Proofs, trace: &Trace, root: Proof) -> Result<Sheet, String> {
        let title = item.entity().map(|entity| entity.name.to_string()).unwrap_or_default();
        let too_large = |what: String| {
            format!("{} is too large to draw: it has {what}; split it into lemmas, or use `def`", quote(&title))
        };
        let steps = proofs.steps_of(root);
        let members: usize = steps.iter().map(|&step| proofs.sequent(step).left.len()).sum();
        if steps.len() > MAX_STEPS || members > 20 * MAX_STEPS {
            return Err(too_large(format!("more than {MAX_STEPS} inferences")));
        }
        let mut artist = Artist::new(&item, proofs, trace, MAX_SEQUENT);
        let formulas: Vec<_> = steps.iter().flat_map(|&step| proofs.sequent(step).formulas()).collect();
        let neighbours = Neighbours::default();
        let mut fresh = Fresh::new(item.outline, &neighbours);
        let definitions = abbreviate(&mut artist.notation, &proofs.store, &formulas, &mut fresh);
        let roots = subtree_roots(&artist, &steps)
            .ok_or_else(|| too_large(format!("a side of a sequent with more than {MAX_SEQUENT} bytes")))?;
        let name = |step: Proof| roots.binary_search(&step).ok().map(|at| format!("D{}", at + 1));
        let subtree =
            |&top: &Proof| Subtree { name: name(top), figure: artist.figure(top, |step, _| name(step)).nodes };
        Ok(Sheet { title, definitions, trees: roots.iter().chain([&root]).map(subtree).collect() })
    }
}

/// The steps that get a tree of their own: shared ones, and enough others. `None` if a sequent is too long.
fn subtree_roots(artist: &Artist, steps: &[Proof]) -> Option<Vec<Proof>> {
    let mut uses = FxHashMap::<Proof, usize>::default();
    for &premise in steps.iter().flat_map(|&step| artist.proofs.premises(step)) {
        *uses.entry(premise).or_default() += 1;
    }
    let mut splitter = Splitter::default();
    for &step in steps {
        let node = artist.node(step, None);
        if node.sequent.contains('…') {
            return None;
        }
        let premises = artist.proofs.premises(step);
        splitter.add(step, &node, premises);
        if uses.get(&step) > Some(&1) && !premises.is_empty() {
            splitter.split.insert(step);
        }
    }
    Some(steps.iter().copied().filter(|step| splitter.split.contains(step)).collect())
}

#[derive(Clone, Copy)]
struct Size {
    width: usize,
    height: usize,
}

struct Measure {
    sequent_width: usize,
    tree: Size,
}

#[derive(Default)]
struct Splitter {
    measures: FxHashMap<Proof, Measure>,
    split: FxHashSet<Proof>,
}

impl Splitter {
    /// Measures a step, after splitting off those of its premises that make it too large.
    fn add(&mut self, step: Proof, node: &Node, premises: &[Proof]) {
        while let Some(largest) = self.next_to_split(premises) {
            self.split.insert(largest);
        }
        let above = self.side_by_side(premises);
        let sequent_width = node.sequent.width();
        let tree = Size { width: above.width.max(sequent_width + node.rule.width()), height: above.height + 1 };
        self.measures.insert(step, Measure { sequent_width, tree });
    }

    fn next_to_split(&self, premises: &[Proof]) -> Option<Proof> {
        let Size { width, height } = self.side_by_side(premises);
        let saving = |premise: Proof| self.size(premise).width - self.measures[&premise].sequent_width;
        let helps = |&premise: &Proof| {
            self.size(premise).height > 1 && (height >= MAX_HEIGHT || width > MAX_WIDTH && saving(premise) > MIN_SAVING)
        };
        premises.iter().copied().filter(helps).max_by_key(|&premise| (saving(premise), self.size(premise).height))
    }

    /// The room that a step takes as a premise.
    fn size(&self, step: Proof) -> Size {
        let measure = &self.measures[&step];
        if self.split.contains(&step) { Size { width: measure.sequent_width, height: 1 } } else { measure.tree }
    }

    fn side_by_side(&self, premises: &[Proof]) -> Size {
        let sizes = premises.iter().map(|&premise| self.size(premise));
        Size {
            width: sizes.clone().map(|size| size.width + GAP as usize).sum(),
            height: sizes.map(|size| size.height).max().unwrap_or(0),
        }
    }
}
