//! Proofs and countermodels as pictures, for the goal panel and the exports.

pub mod countermodel;
pub mod excerpt;
pub mod figure;
pub mod grid;
pub mod layout;
pub mod svg;
pub mod text;
pub mod worlds;
