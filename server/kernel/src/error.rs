//! The kernel's refusals.

/// Why the kernel refused a step.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Error {
    MisplacedContext,
    PremiseCount,
    /// The premise at this position is not the rule's premise under the substitution.
    Premise(usize),
    /// The conclusion is not the rule's, or a side condition fails.
    Conclusion,
    NotStructural,
}
