//! Splits a proof into trees that fit a page.

use crate::drawing::figure::{Artist, Figure};
use harrop_check::notation::{Definition, Fresh, abbreviate};
use harrop_check::proofs::Trace;
use harrop_check::source::quote;
use harrop_check::workspace::Item;
use harrop_kernel::{Proof, Proofs};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

/// A printed tree is split where it would get higher or wider than this, in rows and characters.
const MAX_HEIGHT: usize = 14;
const MAX_WIDTH: usize = 100;

/// The most inferences, and the longest side of a sequent in bytes, that a sheet may have.
const MAX_STEPS: usize = 100_000;
const MAX_SEQUENT: usize = 1500;

/// A whole proof for the page: abbreviations, named subtrees, and the main tree last.
pub struct Sheet {
    pub title: String,
    pub definitions: Vec<Definition>,
    pub trees: Vec<(Option<String>, Figure)>,
}

impl Sheet {
    pub fn of(item: Item, proofs: &Proofs, trace: &Trace, root: Proof) -> Result<Sheet, String> {
        let title = item.entity().map(|entity| entity.name.to_string()).unwrap_or_default();
        let too_large = |what: &str| {
            format!("{} is too large to draw: it has {what}; split it into lemmas, or use `def`", quote(&title))
        };
        let (steps, mut artist) = (proofs.steps_of(root), Artist::new(&item, proofs, trace, MAX_SEQUENT));
        if steps.len() > MAX_STEPS
            || steps.iter().map(|&step| proofs.sequent(step).left.len()).sum::<usize>() > 20 * MAX_STEPS
        {
            return Err(too_large(&format!("more than {MAX_STEPS} inferences")));
        }
        let formulas: Vec<_> = steps.iter().flat_map(|&step| proofs.sequent(step).formulas()).collect();
        let neighbours = Default::default();
        let mut fresh = Fresh::new(item.outline, &neighbours);
        let definitions = abbreviate(&mut artist.notation, &proofs.store, &formulas, &mut fresh);
        let mut uses = FxHashMap::<Proof, usize>::default();
        steps
            .iter()
            .flat_map(|&step| proofs.premises(step))
            .for_each(|&premise| *uses.entry(premise).or_default() += 1);

        // For each step, the width of its sequent and the width and height of its tree.
        let (mut sizes, mut split) = (FxHashMap::<Proof, (usize, usize, usize)>::default(), FxHashSet::default());
        for &step in &steps {
            let (node, premises) = (artist.node(step, None), proofs.premises(step));
            if node.sequent.contains('…') {
                return Err(too_large(&format!("a side of a sequent with more than {MAX_SEQUENT} bytes")));
            }
            let size = |split: &FxHashSet<Proof>, premise: &Proof| {
                if split.contains(premise) { (sizes[premise].0, 1) } else { (sizes[premise].1, sizes[premise].2) }
            };
            let total = |split: &FxHashSet<Proof>| {
                premises.iter().map(|p| size(split, p)).fold((0, 0), |all, one| (all.0 + one.0 + 3, all.1.max(one.1)))
            };
            loop {
                let ((width, height), gain) =
                    (total(&split), |p: &&Proof| (size(&split, p).0 - sizes[*p].0, size(&split, p).1));
                let worth = premises
                    .iter()
                    .filter(|p| size(&split, p).1 > 1 && (height >= MAX_HEIGHT || width > MAX_WIDTH && gain(p).0 > 12));
                let Some(&largest) = worth.max_by_key(gain) else { break };
                split.insert(largest);
            }
            let ((width, height), own) = (total(&split), node.sequent.width());
            sizes.insert(step, (own, width.max(own + node.rule.width()), height + 1));
            split.extend((uses.get(&step) > Some(&1) && !premises.is_empty()).then_some(step));
        }
        let roots: Vec<Proof> = steps.iter().copied().filter(|step| split.contains(step)).collect();
        let name = |step: Proof| roots.binary_search(&step).ok().map(|at| format!("D{}", at + 1));
        let trees =
            roots.iter().chain([&root]).map(|&top| (name(top), artist.figure(top, |step, _| name(step)).0)).collect();
        Ok(Sheet { title, definitions, trees })
    }
}
