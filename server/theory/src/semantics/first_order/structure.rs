//! A model with one world, which is given and may be large.

use crate::semantics::domains::grounding::{Tuple, tuples};
use crate::semantics::kripke::{Kripke, Point};
use crate::semantics::referee::{Confirmed, Referee};
use crate::semantics::truth::written;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Store};
use rustc_hash::FxHashMap;

/// The work of shrinking, and that of one atom or value.
const SHRINK_BUDGET: u64 = 10_000_000;
const ENTRY_COST: usize = 30;

/// `=` is identity in it. Where a function has no value, it has the first element.
#[derive(Clone, Default)]
pub(crate) struct Structure {
    pub elements: usize,
    pub atoms: Vec<(Formula, Tuple)>,
    pub values: Vec<(Formula, Tuple, usize)>,
}

impl Structure {
    /// `None` unless it is a countermodel. Its elements are then merged and its atoms dropped, for as long as it stays one.
    pub fn confirm_and_shrink(
        &self,
        store: &Store,
        referee: &Referee,
        meter: &mut Meter,
    ) -> Result<Option<Confirmed>, Stuck> {
        let Some(given) = referee.confirm(store, self.model(store, referee, meter)?, meter)? else { return Ok(None) };
        // Most rules hold in every model with one world, so they are tested once, in the end.
        let (mut lenient, mut small) = (referee.clone(), self.clone());
        lenient.rules.clear();
        meter.share(SHRINK_BUDGET, |meter| small.shrink(store, &lenient, meter).map(Some))?;
        Ok(referee.confirm(store, small.model(store, referee, meter)?, meter)?.or(Some(given)))
    }

    fn shrink(&mut self, store: &Store, referee: &Referee, meter: &mut Meter) -> Result<(), Stuck> {
        let mut adopt = |best: &mut Structure, candidate: Structure| {
            let serves = referee.objection(store, &candidate.model(store, referee, meter)?, meter)?.is_none();
            if serves {
                *best = candidate;
            }
            Ok::<_, Stuck>(serves)
        };
        for gone in (1..self.elements).rev() {
            (0..gone).map(|heir| adopt(self, self.merged(gone, heir))).find(|tried| tried != &Ok(false)).transpose()?;
        }
        self.atoms.sort_by_cached_key(|(head, tuple)| (written(store, *head, &[]), tuple.clone()));
        self.atoms.dedup();
        for at in (0..self.atoms.len()).rev() {
            let mut candidate = self.clone();
            candidate.atoms.remove(at);
            adopt(self, candidate)?;
        }
        Ok(())
    }

    fn merged(&self, gone: usize, heir: usize) -> Structure {
        let number = |&it: &usize| if it == gone { heir } else { it - usize::from(it > gone) };
        let renumbered = |tuple: &Tuple| tuple.iter().map(number).collect();
        Structure {
            elements: self.elements - 1,
            atoms: self.atoms.iter().map(|(head, tuple)| (*head, renumbered(tuple))).collect(),
            values: self.values.iter().map(|(head, tuple, value)| (*head, renumbered(tuple), number(value))).collect(),
        }
    }

    fn model(&self, store: &Store, referee: &Referee, meter: &mut Meter) -> Result<Kripke, Stuck> {
        meter.charge(ENTRY_COST * (self.atoms.len() + self.values.len()))?;
        let domain = Vec::from_iter(0..self.elements);
        let elements: Vec<String> = domain.iter().map(|&element| Kripke::element_name(element)).collect();
        let spell =
            |head, tuple: &Tuple| written(store, head, &Vec::from_iter(tuple.iter().map(|&it| &elements[it][..])));
        let values: FxHashMap<_, _> =
            self.values.iter().rev().map(|(head, tuple, value)| ((*head, tuple.clone()), *value)).collect();
        let mut terms = Vec::new();
        for (head, sign) in referee.signs(store).into_iter().filter(|sign| sign.1.is_term) {
            for tuple in tuples(&domain, sign.arity) {
                meter.charge(ENTRY_COST * (1 + tuple.len()))?;
                terms.push((spell(head, &tuple), values.get(&(head, tuple)).copied().unwrap_or(0)));
            }
        }
        let mut atoms: Vec<String> = self.atoms.iter().map(|(head, tuple)| spell(*head, tuple)).collect();
        atoms.sort();
        atoms.dedup();
        let worlds = vec![Point { domain, atoms, ..Point::default() }];
        Ok(Kripke { worlds, elements, terms, ..Kripke::default() }.with_modalities(&referee.modalities))
    }
}
