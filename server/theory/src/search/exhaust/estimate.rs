//! A quick guess at whether small sequents are provable, for a caller who tries thousands and confirms one.

use super::explorer::Explorer;
use super::pruning::Pruning;
use super::steps::{Loose, Stop};
use super::{copies, patterns};
use crate::rules::Calculus;
use crate::search::patterns::Pattern;
use crate::search::reuse::Reuse;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Sequent, Store};

/// The work of each reading. One with pruning gets four times that, since it asks the SAT solver about each goal.
const SHARE: u64 = 6_000;

pub(crate) struct Estimator {
    patterns: Option<Vec<Pattern>>,
    reuse: Reuse,
    pruning: Option<Pruning>,
    is_wide: bool,
    is_structural: bool,
}

impl Estimator {
    /// `is_structural` says that weakening and contraction are admissible, so that sequents can be read as sets.
    pub fn new(
        store: &mut Store,
        calculus: &Calculus,
        is_structural: bool,
        meter: &mut Meter,
    ) -> Result<Estimator, Stuck> {
        let pruning = Pruning::of(store, calculus, meter)?;
        let (patterns, reuse) = (patterns(store, calculus), Reuse::of(store, calculus));
        Ok(Estimator { patterns, reuse, pruning, is_wide: calculus.is_wide, is_structural })
    }

    /// Whether every step can be listed. If not, most sequents get no guess.
    pub fn applies(&self) -> bool {
        self.patterns.as_ref().is_some_and(|patterns| patterns.iter().all(|pattern| pattern.is_determined))
    }

    /// `None` if no reading comes to an end. A sequent may be taken for provable that is not.
    pub fn estimate(&self, store: &mut Store, goal: &Sequent, meter: &mut Meter) -> Result<Option<bool>, Stuck> {
        let (Some(patterns), rows) = (&self.patterns, std::slice::from_ref(goal)) else { return Ok(None) };
        if self.pruning.map_or(Ok(false), |pruning| pruning.cuts_off(store, goal, meter))? {
            return Ok(Some(false));
        }
        let copies = (!self.is_structural).then(|| copies(store, &self.reuse, rows));
        let readings = copies.iter().map(Some).chain([None]).map(|only| (only, None));
        for (only, pruning) in readings.chain(self.pruning.map(|pruning| (None, Some(pruning)))) {
            let mut explorer = Explorer::new(store, patterns, rows, Loose { only, has_right: self.is_wide });
            explorer.pruning = pruning;
            if let Some(answer) = meter.share(if pruning.is_some() { 4 * SHARE } else { SHARE }, |meter| {
                Stop::ending(explorer.run(store, meter))
            })? {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }
}
