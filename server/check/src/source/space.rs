//! The two namespaces.

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Space {
    /// Atoms and `def`s.
    Formulas,
    /// Rules, calculi, theorems and facts.
    Rules,
}
