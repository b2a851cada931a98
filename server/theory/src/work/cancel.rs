//! How long work is stopped from outside.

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
