//! Builds the weakenings and contractions that make a proof fit.

use super::builder::{Builder, Built};
use crate::formulas::members::{difference, distinct};
use crate::rules::Standard;
use crate::work::Stuck;
use harrop_kernel::{Error, Formula, Members, Proof, Sequent, Side, Structural};

impl Builder<'_> {
    /// Contracts and weakens a proof until it proves `wanted`.
    pub fn fit(&mut self, proof: Proof, wanted: &Sequent) -> Built {
        let known = self.proofs.sequent(proof);
        if known == wanted {
            return Ok(proof);
        }
        if known.right != wanted.right && !self.calculus().silent().right.fits(&known.right, &wanted.right) {
            return Err(Error::Conclusion.into());
        }
        Side::BOTH.into_iter().try_fold(proof, |proof, side| self.fit_side(proof, side, &wanted[side]))
    }

    /// The same for one side.
    pub fn fit_side(&mut self, mut proof: Proof, side: Side, wanted: &[Formula]) -> Built {
        let known = &self.proofs.sequent(proof)[side];
        if known[..] == *wanted {
            return Ok(proof);
        }
        let excess = difference(known, wanted);
        if !excess.is_empty() {
            proof = self.repeat(side, Structural::Contraction, proof, difference(known, &excess))?;
        }
        if self.proofs.sequent(proof)[side].len() < wanted.len() {
            proof = self.repeat(side, Structural::Weakening, proof, wanted.into())?;
        }
        Ok(proof)
    }

    /// Merges the repeated formulas of one side, where the calculus can.
    pub(crate) fn merge(&mut self, proof: Proof, side: Side) -> Built {
        let (known, standard) = (self.proofs.sequent(proof), Standard::of_structural(side, Structural::Contraction));
        let merged = distinct(&known[side]);
        if merged.len() < known[side].len()
            && self.calculus().has(standard)
            && self.renaming(standard, &known[side.other()]).is_ok()
        {
            self.fit_side(proof, side, &merged)
        } else {
            Ok(proof)
        }
    }

    /// Whether a sequent with this right side can be weakened and contracted on the left, even by a whole context.
    pub(crate) fn is_structural_at(&self, right: &[Formula]) -> bool {
        [Standard::Lw, Standard::Lc]
            .into_iter()
            .all(|standard| self.calculus().declares(standard) && self.renaming(standard, right).is_ok())
    }

    fn repeat(&mut self, side: Side, shape: Structural, mut proof: Proof, members: Members) -> Built {
        let (known, standard) = (self.proofs.sequent(proof), Standard::of_structural(side, shape));
        let renaming = self.renaming(standard, &known[side.other()])?;
        let mut wanted = Sequent::default();
        (wanted[side], wanted[side.other()]) = (members, Members::from_slice(&known[side.other()]));
        if self.calculus().declares(standard) {
            return Ok(self.proofs.repeat(&renaming.rule, proof, wanted)?);
        }
        // A step that is not silent may have to be written, so it goes one formula at a time.
        let (changes, copies) = match shape {
            Structural::Weakening => (difference(&wanted[side], &known[side]), 0),
            Structural::Contraction => (difference(&known[side], &wanted[side]), 2),
        };
        if changes.iter().any(|&member| self.proofs.store.has_context(member)) {
            let repeated = self
                .calculus()
                .derivation(&renaming.rule)
                .is_none()
                .then(|| self.proofs.repeat(&renaming.rule, proof, wanted));
            return Ok(repeated.ok_or(Stuck::MissingRule(standard))??);
        }
        for formula in changes {
            let mut substitution = renaming.substitution(&[formula], &wanted[side.other()]);
            let rest = difference(&self.proofs.sequent(proof)[side], &[formula; 2][..copies]);
            substitution.set_context(renaming.context, rest);
            proof = self.instance(&renaming.rule, substitution, &[proof])?;
        }
        Ok(proof)
    }
}
