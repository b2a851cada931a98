//! Writes a kernel proof as steps for people to read.
//!
//! A line that is shared, that the author had named, or that would nest too deep becomes a `have`.
//! The rest is written backward, with `on`, `with` and `Lc` only where a step needs them. Silent
//! steps are left out. The checker's own matching is asked how it will read each backward step, and one that it would
//! misread gets its premises as `have`s. Nothing here is trusted: whoever offers the text checks it first.

mod goals;
mod haves;
mod state;
mod steps;
mod usage;

pub use state::Writer;
