//! What is printed of a proof.

use super::defs::used_defs;
use super::split::{Splitter, Subtree};
use crate::drawing::figure::Artist;
use harrop_check::notation::{Definition, Fresh, Neighbours, abbreviate_above};
use harrop_check::proofs::Trace;
use harrop_check::source::quote;
use harrop_check::workspace::Item;
use harrop_kernel::{Proof, Proofs};

/// A formula with more symbols is abbreviated, even if it occurs only once.
const MAX_SYMBOLS: u32 = 150;

/// The most inferences, and the longest side of a sequent in bytes, that a sheet may have.
const MAX_STEPS: usize = 100_000;
const MAX_SEQUENT: usize = 1500;

/// A whole proof for the page: `def`s and abbreviations, named subtrees, and the main tree last.
pub struct Sheet {
    pub title: String,
    pub definitions: Vec<Definition>,
    pub trees: Vec<Subtree>,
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
        let abbreviations = abbreviate_above(MAX_SYMBOLS, &mut artist.notation, &proofs.store, &formulas, &mut fresh);
        let splitter = Splitter::run(&artist, &steps)
            .ok_or_else(|| too_large(format!("a side of a sequent with more than {MAX_SEQUENT} bytes")))?;
        let trees = splitter.trees(&artist, &steps);
        let sequents = trees.iter().flat_map(|tree| &tree.figure).map(|node| &*node.sequent);
        let mut definitions = used_defs(item, abbreviations.iter().map(|made| &*made.meaning).chain(sequents));
        definitions.extend(abbreviations);
        Ok(Sheet { title, definitions, trees })
    }
}
