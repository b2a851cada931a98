//! Budgets that count work.

use super::cancel::Cancel;
use super::stuck::Stuck;

/// Counts units of work against a budget.
#[derive(Clone, Debug)]
pub struct Meter {
    spent: u64,
    limit: u64,
    pause_at: u64,
    has_run_out: bool,
    cancel: Cancel,
}

impl Meter {
    pub fn new(limit: u64, cancel: &Cancel) -> Meter {
        Meter { spent: 0, limit, pause_at: u64::MAX, has_run_out: false, cancel: cancel.clone() }
    }

    /// Interrupts the work after this much of it, without changing what it would find.
    pub fn pausing_at(self, pause_at: u64) -> Meter {
        Meter { pause_at, ..self }
    }

    pub fn charge(&mut self, work: usize) -> Result<(), Stuck> {
        self.spent = self.spent.saturating_add(work as u64);
        if self.spent > self.limit {
            self.run_out();
            Err(Stuck::Budget)
        } else if self.spent > self.pause_at || self.cancel.is_set() {
            Err(Stuck::Interrupted)
        } else {
            Ok(())
        }
    }

    /// Runs `work` on a share of the budget. `None` means that it did not get by on its share.
    pub fn share<T>(
        &mut self,
        share: u64,
        work: impl FnOnce(&mut Meter) -> Result<Option<T>, Stuck>,
    ) -> Result<Option<T>, Stuck> {
        let limit = self.limit_to(share);
        let result = work(self);
        self.restore(limit);
        self.has_run_out |= result.as_ref().is_err_and(|stuck| *stuck == Stuck::Budget);
        result.or_else(|stuck| if stuck == Stuck::Budget { Ok(None) } else { Err(stuck) })
    }

    /// Notes that some work has been left undone, for a limit of its own.
    pub(crate) fn run_out(&mut self) {
        self.has_run_out = true;
    }

    /// Whether any work so far has been stopped by its share or by another limit.
    #[doc(hidden)]
    pub fn has_run_out(&self) -> bool {
        self.has_run_out
    }

    /// Allows at most `share` more work, and gives the old limit for [`Meter::restore`].
    pub(crate) fn limit_to(&mut self, share: u64) -> u64 {
        let limit = self.limit;
        self.limit = limit.min(self.spent.saturating_add(share));
        limit
    }

    pub(crate) fn restore(&mut self, limit: u64) {
        self.limit = limit;
    }

    pub(crate) fn cancel(&self) -> &Cancel {
        &self.cancel
    }
}
