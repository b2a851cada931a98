//! Which methods run for which calculus, in what order, and with what share of the work.
//!
//! What a proof rests on decides where else it can be cited. So the order for `auto` is part of the language, and starts from
//! the least: the declared rules that pass one context on, then all rules with those that Harrop derives, then the modal
//! principles, then the facts at hand. The search for a countermodel finds no proof, and may stand anywhere.

use self::{FirstOrder::*, For::*, Method::*, Phase::*, Rules::*};

/// The work that one `auto` may do.
pub const BUDGET: u64 = 100_000_000;

/// Shares of the work.
const LOW: u64 = 100_000;
const QUICK: u64 = 500_000;
pub(super) const FAIR: u64 = 2_000_000;
const AMPLE: u64 = 8_000_000;
const LONG: u64 = 10_000_000;
const ALL: u64 = u64::MAX;

#[rustfmt::skip]
const PLAN: &[Row] = &[
    // The other methods reach wide rules by way of LJ, which reads worse.
    row(Alone,        Focused(LONG),    Derivable,  WideRules,          QUICK),
    row(Alone,        Decide,           Declared,   Lj,                 ALL),
    row(Alone,        Textbook,         Declared,   RefutedInBase,      ALL),
    row(Alone,        Instances(4),     Declared,   SomeGeneralRule,    AMPLE),
    // Instances are slow to give up. Where there are other rules to try, a proof is cheaper than a model.
    row(Alone,        Refute,           Derivable,  OnlyGeneralRules,   QUICK),
    row(Alone,        Instances(32),    Declared,   SomeGeneralRule,    AMPLE),
    row(Alone,        Instances(512),   Declared,   SomeGeneralRule,    AMPLE),
    row(Alone,        Thorough,         OneContext, Any,                LOW),
    row(Alone,        WithoutGuesses,   OneContext, Any,                LOW),
    row(Alone,        Decide,           Derivable,  LjWithDerived,      ALL),
    row(Alone,        Textbook,         Derivable,  RefutedInBase,      ALL),
    row(Alone,        Instances(4),     Derivable,  SomeGeneralRule,    AMPLE),
    row(Alone,        Instances(32),    Derivable,  SomeGeneralRule,    AMPLE),
    row(Alone,        Instances(512),   Derivable,  SomeGeneralRule,    AMPLE),
    row(Alone,        Focused(LONG),    Derivable,  Any,                QUICK),
    row(Alone,        Refute,           Derivable,  Any,                QUICK),
    // These end soon where they are of no use, and the next would not.
    row(Alone,        Lazy,             Declared,   Substructural,      QUICK),
    row(Alone,        Exhaust,          Declared,   NoLj,               AMPLE),
    row(Alone,        Lazy,             Declared,   Substructural,      2 * LONG),
    row(Alone,        Hilbert,          Derivable,  Axiomatic,          2 * LONG),
    row(Alone,        Focused(LONG),    Derivable,  Any,                ALL),
    row(Alone,        ByPrinciples,     Derivable,  Lj,                 ALL),
    row(Alone,        Labelled,         Derivable,  Ck,                 LONG),
    row(Alone,        Refute,           Derivable,  Any,                FAIR),
    row(Alone,        ByPrinciples,     Derivable,  Lj,                 ALL),

    row(FromFacts,    Focused(LONG),    Derivable,  Any,                ALL),
    row(FromFacts,    Thorough,         Derivable,  Any,                LOW),

    row(FromFacts,    Lazy,             Declared,   Substructural,      LONG),
    row(FromFacts,    Hilbert,          Derivable,  Axiomatic,          LONG),
    row(AgainstFacts, Refute,           Derivable,  Any,                FAIR),
    row(AgainstFacts, Exhaust,          Declared,   NoLj,               FAIR),

    row(Last,         Thorough,         OneContext, Any,                LONG),
    row(Last,         Thorough,         Derivable,  SeveralContexts,    LONG),

    row(Opening,      Focused(LONG),    Derivable,  WideRules,          QUICK),
    row(Opening,      Decide,           Declared,   Lj,                 FAIR),
    row(Opening,      Textbook,         Declared,   RefutedInBase,      ALL),
    row(Opening,      Thorough,         OneContext, Any,                LOW),
    row(Opening,      WithoutGuesses,   OneContext, Any,                LOW),
    row(Opening,      Decide,           Derivable,  LjWithDerived,      FAIR),
    row(Opening,      Textbook,         Derivable,  RefutedInBase,      ALL),

    row(EveryTurn,    Decide,           Declared,   Lj,                 8 * QUICK),
    row(EveryTurn,    Decide,           Derivable,  LjWithDerived,      8 * QUICK),
    row(EveryTurn,    Refute,           Derivable,  Any,                QUICK),
    row(EveryTurn,    ByPrinciples,     Derivable,  Lj,                 ALL),

    row(EarlyTurn,    Lazy,             Declared,   Substructural,      2 * QUICK),
    row(EarlyTurn,    Exhaust,          Declared,   NoLj,               2 * QUICK),
    row(EarlyTurn,    Hilbert,          Derivable,  Axiomatic,          8 * QUICK),
    row(EarlyTurn,    Instances(8),     Declared,   SomeGeneralRule,    2 * QUICK),
    row(EarlyTurn,    Instances(8),     Derivable,  SomeGeneralRule,    2 * QUICK),
    row(EarlyTurn,    Labelled,         Derivable,  Ck,                 QUICK),
    row(EarlyTurn,    Focused(QUICK),   Derivable,  Any,                ALL),
    row(EarlyTurn,    Thorough,         OneContext, Any,                QUICK / 2),
    row(EarlyTurn,    Thorough,         Derivable,  SeveralContexts,    QUICK / 2),
];

/// For a calculus or a goal with terms. The first shares are within what the goal panel waits for. A goal that has a proof needs
/// no search for a model, so the teacher has a turn there too.
#[rustfmt::skip]
const FIRST_ORDER: &[(&[Phase], FirstOrder, u64)] = &[
    (&[Alone, FromFacts, Last, Opening],    Ground,         4 * LONG),
    (&[Alone, AgainstFacts, FromFacts],     Teacher,        LOW / 2),
    (&[Alone, AgainstFacts],                OneWorld,       LOW / 2),
    (&[Alone, AgainstFacts, FromFacts],     OwnRules,       LOW),
    (&[Alone, AgainstFacts],                Worlds,         2 * LOW),

    (&[Alone, AgainstFacts, Opening],       OneWorld,       QUICK),
    (&[Alone, AgainstFacts, Opening],       Worlds,         QUICK),
    (&[Alone, FromFacts, Opening],          Teacher,        FAIR),
    (&[Alone, FromFacts, Opening],          OwnRules,       FAIR),

    (&[Alone, FromFacts],                   Prover,         FAIR),
    (&[Alone, AgainstFacts],                OneWorld,       FAIR),
    (&[Alone, AgainstFacts],                Worlds,         FAIR),
    (&[Alone, FromFacts],                   Prover,         2 * LONG),
    (&[Alone],                              Remains,        2 * LONG),
    (&[Alone],                              OneWorld,       2 * LONG),
    (&[Alone, FromFacts],                   OwnRules,       AMPLE),
    (&[Alone],                              Worlds,         LONG),

    (&[EveryTurn],                          Prover,         FAIR),
    (&[EveryTurn],                          OneWorld,       FAIR / 2),
    (&[EveryTurn],                          Worlds,         QUICK),
    (&[EveryTurn],                          Remains,        2 * LONG),
    (&[EarlyTurn],                          OwnRules,       FAIR),
    (&[EarlyTurn],                          Teacher,        QUICK),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FirstOrder {
    /// The rows above, and equations.
    Ground,
    /// The proof that a person would write.
    Teacher,
    /// Instances, chosen by models.
    Prover,
    /// The rules as they stand, with unification.
    OwnRules,
    /// A turn of the search for a countermodel with one world, or with more.
    OneWorld,
    Worlds,
    /// The model with one world that the prover has come upon.
    Remains,
}

#[derive(Clone, Copy)]
pub(super) struct FirstOrderRow {
    pub method: FirstOrder,
    pub share: u64,
}

impl FirstOrderRow {
    /// See [`Row::is_brief`].
    pub fn is_brief(&self) -> bool {
        matches!(self.method, Ground | Teacher)
    }
}

/// Those of these phases, with their shares doubled so many times.
pub(super) fn first_order_rows(phases: &[Phase], doublings: u32) -> impl Iterator<Item = FirstOrderRow> {
    let rows = FIRST_ORDER.iter().filter(|row| row.0.iter().any(|phase| phases.contains(phase)));
    rows.map(move |&(_, method, share)| FirstOrderRow { method, share: share.saturating_mul(1 << doublings) })
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub phase: Phase,
    pub method: Method,
    pub rules: Rules,
    pub calculus: For,
    pub share: u64,
}

const fn row(phase: Phase, method: Method, rules: Rules, calculus: For, share: u64) -> Row {
    Row { phase, method, rules, calculus, share }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// `auto` from the goal alone, then from the facts at hand or for a model of them, and at last step by step.
    Alone,
    FromFacts,
    AgainstFacts,
    Last,
    /// A search without a budget starts with these, which find the proofs that read best.
    Opening,
    /// Then it goes in turns. These methods go on where they were stopped.
    EveryTurn,
    /// These start afresh. They sit out the late turns, since the memory of their failures is never freed.
    EarlyTurn,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// The decision procedure for the logic within the calculus.
    Decide,
    /// The same, with up to so many instances of each further rule.
    Instances(usize),
    /// The proof that a person would write.
    Textbook,
    /// Every step that an author could type.
    Thorough,
    /// The same without the rules that have open letters.
    WithoutGuesses,
    /// With the work of each of its passes. A smaller share only cuts it short, and never changes the proof.
    Focused(u64),
    /// A turn of the search for a countermodel, in which the decision procedure for `T`, `4` and `D` has a part.
    Refute,
    /// The proof that this procedure has come upon.
    ByPrinciples,
    /// The search for IK and its extensions.
    Labelled,
    /// Contexts are split lazily, and reusable formulas are a set.
    Lazy,
    /// Every step, for an answer that does without a model.
    Exhaust,
    /// The other provers, in a sequent calculus whose proofs can be translated.
    Hilbert,
}

/// The rules that a method builds with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rules {
    /// The declared ones that pass one context on.
    OneContext,
    Declared,
    /// With those that Harrop derives.
    Derivable,
}

/// The calculi for which a row runs. Unless it says otherwise, each speaks of the row's rules.
#[derive(Clone, Copy)]
pub(super) enum For {
    Any,
    /// It has the rules of LJ.
    Lj,
    /// The same, and Harrop has derived some rule.
    LjWithDerived,
    NoLj,
    Ck,
    /// It lacks weakening or contraction.
    Substructural,
    /// It has modus ponens or necessitation in place of a sequent rule.
    Axiomatic,
    WideRules,
    /// Some rule has several contexts.
    SeveralContexts,
    /// The logic within it has refuted the goal.
    RefutedInBase,
    /// The same, and one of its further rules is in the general form.
    SomeGeneralRule,
    /// The logic within the declared rules has refuted the goal, and all the further ones are in the general form.
    OnlyGeneralRules,
}

/// The rows of these phases, in the order of the table.
pub(super) fn rows(phases: &[Phase]) -> impl Iterator<Item = Row> {
    PLAN.iter().copied().filter(|row| phases.contains(&row.phase))
}

impl Row {
    /// Whether a caller with a small budget, who wants a proof, has a use for it.
    pub fn is_brief(&self) -> bool {
        !matches!(self.method, Refute | Labelled | Lazy | Exhaust | Hilbert)
    }

    /// With its share and its bounds doubled so many times.
    pub fn doubled(self, times: u32) -> Row {
        let method = match self.method {
            Instances(most) => Instances(most << times),
            Focused(pass) => Focused(pass << times),
            other => other,
        };
        Row { method, share: self.share.saturating_mul(1 << times), ..self }
    }
}
