//! The names in this module that released programs use. Harrop itself uses none of them.

use crate::rules::Silent;
use harrop_kernel::Formula;

/// [`Silent::fits`].
pub fn fits(known: &[Formula], wanted: &[Formula], silent: Silent) -> bool {
    silent.fits(known, wanted)
}
