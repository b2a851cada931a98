//! What is printed of a proof.

use super::defs::used_defs;
use super::split::{Splitter, Subtree};
use super::weakenings::{Trimmed, trim};
use crate::drawing::figure::{Artist, Mark};
use harrop_check::notation::{Definition, Fresh, Neighbours, abbreviate_above};
use harrop_check::proofs::Trace;
use harrop_check::source::quote;
use harrop_check::workspace::Item;
use harrop_grammar::{Spelling, tokens};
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
    /// Whether its author has written nothing but ASCII for the connectives.
    pub is_ascii: bool,
}

impl Sheet {
    /// A bare one leaves out the author's own `def`s.
    pub fn of(item: Item, proofs: &mut Proofs, trace: &Trace, root: Proof, is_bare: bool) -> Result<Sheet, String> {
        let Trimmed { root, fused } = trim(&item, proofs, trace, root);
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
        artist.fused = fused;
        artist.notation.borrow_symbols(item.module.source());
        let formulas: Vec<_> = steps.iter().flat_map(|&step| proofs.sequent(step).formulas()).collect();
        let neighbours = Neighbours::default();
        let mut fresh = Fresh::new(item.outline, &neighbours);
        let abbreviations = abbreviate_above(MAX_SYMBOLS, &mut artist.notation, &proofs.store, &formulas, &mut fresh);
        let splitter = Splitter::run(&artist, &steps)
            .ok_or_else(|| too_large(format!("a side of a sequent with more than {MAX_SEQUENT} bytes")))?;
        let trees = splitter.trees(&artist, &steps);
        let nodes = || trees.iter().flat_map(|tree| &tree.figure);
        if nodes().any(|node| node.mark == Mark::Error) {
            return Err(format!(
                "the proof of {} is not complete: it rests on something that has an error",
                quote(&title)
            ));
        }
        let texts = abbreviations.iter().map(|made| &*made.meaning).chain(nodes().map(|node| &*node.sequent));
        let mut definitions = if is_bare { Vec::new() } else { used_defs(item, texts) };
        definitions.extend(abbreviations);
        let mut symbols = tokens(item.text()).filter(|&(token, _)| Spelling::Ascii.symbol(token).is_some());
        let is_ascii = symbols.all(|(_, span)| span.of(item.text()).is_ascii());
        Ok(Sheet { title, definitions, trees, is_ascii })
    }
}
