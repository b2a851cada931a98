//! Budgets that count work, and cancellation.

use crate::{Law, Role};
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A flag by which another thread stops long work.
#[derive(Clone, Default)]
pub struct Cancel(Arc<Flag>);

type Question = Box<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>;

#[derive(Default)]
struct Flag {
    is_set: AtomicBool,
    is_due: Option<Question>,
}

impl Cancel {
    /// For where there is no other thread: the work itself asks whether to stop, at each look at the flag.
    #[doc(hidden)]
    pub fn asking(is_due: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static) -> Cancel {
        Cancel(Arc::new(Flag { is_set: false.into(), is_due: Some(Box::new(is_due)) }))
    }

    pub fn set(&self) {
        self.0.is_set.store(true, Ordering::Relaxed);
    }

    pub fn is_set(&self) -> bool {
        if self.0.is_due.as_ref().is_some_and(|is_due| is_due()) {
            self.set();
        }
        self.0.is_set.load(Ordering::Relaxed)
    }
}

impl fmt::Debug for Cancel {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Cancel").field(&self.0.is_set).finish()
    }
}

/// Why a construction stopped.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Stuck {
    /// The budget ran out. The same input always ends this way.
    Budget,
    /// The same, while an extraction went through the levels of a serial calculus.
    Levels,
    /// It was cancelled or paused, which says nothing about the input.
    Interrupted,
    MissingRule(Role),
    /// The role is filled for a formula on the right and for nothing there, and is needed for a `Δ`.
    OpenRight(Role),
    /// The role is filled for at most one formula on the right, and is needed for more.
    WideRight(Role),
    MissingLaw(Law),
    Kernel(harrop_kernel::Error),
}

impl Stuck {
    /// Whether a calculus with more rules would have gone on.
    #[doc(hidden)]
    pub fn is_want_of_rule(self) -> bool {
        matches!(self, Stuck::MissingRule(_) | Stuck::OpenRight(_) | Stuck::WideRight(_) | Stuck::MissingLaw(_))
    }
}

impl From<harrop_kernel::Error> for Stuck {
    fn from(error: harrop_kernel::Error) -> Stuck {
        Stuck::Kernel(error)
    }
}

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
