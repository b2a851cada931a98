//! How a caller steers a check.

use harrop_theory::work::{Cancel, Meter};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The work that a search gets in a check that must not wait for it.
const IMPATIENT: u64 = 400_000;

#[derive(Clone, Default)]
pub struct Control {
    pub cancel: Cancel,
    /// Puts off the searches that take long. The module then says that it is provisional, and a
    /// patient check completes it.
    pub is_impatient: bool,
    progress: Arc<Progress>,
    /// How many formulas the store may come to have.
    ceiling: Option<u64>,
}

#[derive(Default)]
struct Progress {
    done: AtomicUsize,
    all: AtomicUsize,
}

impl Control {
    pub fn new(cancel: &Cancel, is_impatient: bool) -> Control {
        Control { cancel: cancel.clone(), is_impatient, progress: Arc::default(), ceiling: None }
    }

    /// For text that is not trusted. The usual limits on formulas grow with the size of a file, and this one does not.
    #[doc(hidden)]
    pub fn with_ceiling(self, formulas: usize) -> Control {
        Control { ceiling: Some(formulas as u64), ..self }
    }

    /// How many more formulas may be made in a store that has so many. Under a ceiling, a cancelled check makes none.
    pub(crate) fn room(&self, formulas: usize) -> u64 {
        self.ceiling
            .map_or(u64::MAX, |ceiling| if self.cancel.is_set() { 0 } else { ceiling.saturating_sub(formulas as u64) })
    }

    /// The declarations checked so far, and the number that need checking.
    pub fn progress(&self) -> (usize, usize) {
        (self.progress.done.load(Ordering::Relaxed), self.progress.all.load(Ordering::Relaxed))
    }

    pub(crate) fn add_to_do(&self, declarations: usize) {
        self.progress.all.fetch_add(declarations, Ordering::Relaxed);
    }

    pub(crate) fn add_done(&self) {
        self.progress.done.fetch_add(1, Ordering::Relaxed);
    }

    #[doc(hidden)]
    pub fn meter(&self, budget: u64) -> Meter {
        Meter::new(budget, &self.cancel).pausing_at(if self.is_impatient { IMPATIENT } else { u64::MAX })
    }
}
