//! The search for a countermodel with domains, in turns.
//!
//! Models with one world get more and more elements. The others are tried by the number of their worlds and elements together,
//! with growing domains, and with constant ones if the calculus has rejected those. The referee has the last word on each.

use crate::rules::Calculus;
use crate::semantics::{Confirmed, Kripke, Layout, Problem, Referee, Structure};
use crate::work::{Meter, Stuck};
use harrop_kernel::Store;
use rustc_hash::FxHashMap;

/// The most elements of a model with one world, and the most worlds and elements together of any other.
const MAX_ELEMENTS: usize = 16;
const MAX_SIZE: usize = 10;

/// The most work on setting up a problem, and on writing out a model. It bounds their memory.
const MAX_SHARE: u64 = 100_000_000;

/// It goes on where it was stopped.
pub(super) struct ModelFinder {
    /// As it was before any search.
    store: Store,
    referee: Referee,
    /// What is still to be tried, the next last: with one world, and with more.
    pending: [Vec<(usize, Layout)>; 2],
    /// `None` for one whose model the referee has rejected.
    problems: FxHashMap<Layout, Option<Problem>>,
}

impl ModelFinder {
    pub fn new(store: &Store, referee: Referee) -> ModelFinder {
        let layout = |elements, grows| Layout { elements, grows, merges: grows };
        let single = (1..=MAX_ELEMENTS).map(|elements| (1, layout(elements, false)));
        let sizes = (3..=MAX_SIZE).flat_map(|size| (2..size).map(move |worlds| (worlds, size - worlds)));
        let several = sizes.map(|(worlds, elements)| (worlds, layout(elements, elements > 1)));
        let pending = [single.rev().collect(), Vec::from_iter(several).into_iter().rev().collect()];
        ModelFinder { store: store.clone(), referee, pending, problems: FxHashMap::default() }
    }

    /// A model for the propositional rules needs one element, and has to suit the others.
    pub fn confirm_propositional(&self, model: &Kripke, meter: &mut Meter) -> Result<Option<Confirmed>, Stuck> {
        self.referee.confirm(&self.store, self.referee.with_one_element(&self.store, model), meter)
    }

    /// Its signs are those of the goal and the calculus.
    pub fn confirm_structure(&self, structure: &Structure, meter: &mut Meter) -> Result<Option<Confirmed>, Stuck> {
        meter.share(MAX_SHARE, |meter| structure.confirm_and_shrink(&self.store, &self.referee, meter))
    }

    /// The share is for the search alone.
    pub fn turn(
        &mut self,
        calculus: &Calculus,
        is_single: bool,
        share: u64,
        meter: &mut Meter,
    ) -> Result<Option<Confirmed>, Stuck> {
        while let Some((layout, found)) =
            meter.share(share.min(MAX_SHARE), |meter| self.find(calculus, is_single, meter))?
        {
            let Some(problem) = self.problems.insert(layout, None).flatten() else { break };
            let confirm = |meter: &mut Meter| match problem.finish(&found, meter)? {
                Some(model) => self.referee.confirm(&self.store, model, meter),
                None => Ok(None),
            };
            if let Some(confirmed) = meter.share(MAX_SHARE, confirm)? {
                return Ok(Some(confirmed));
            }
        }
        Ok(None)
    }

    fn find(
        &mut self,
        calculus: &Calculus,
        is_single: bool,
        meter: &mut Meter,
    ) -> Result<Option<(Layout, Kripke)>, Stuck> {
        let pending = &mut self.pending[usize::from(!is_single)];
        while let Some(&(worlds, wanted)) = pending.last().filter(|_| self.referee.can_judge()) {
            let layouts = [wanted, Layout { grows: false, ..wanted }, Layout { grows: false, merges: false, ..wanted }];
            if let Some(layout) = layouts.into_iter().find(|layout| !matches!(self.problems.get(layout), Some(None))) {
                let problem = match self.problems.get_mut(&layout) {
                    Some(Some(problem)) => problem,
                    _ => {
                        let problem = Problem::new(&self.store, calculus, &self.referee, layout, meter)?;
                        self.problems.entry(layout).or_default().insert(problem)
                    }
                };
                if let Some(found) = problem.find(worlds, meter)? {
                    return Ok(Some((layout, found)));
                } else if is_single && layout.elements > 1 {
                    self.problems.remove(&layout);
                }
            }
            pending.pop();
        }
        Ok(None)
    }
}
