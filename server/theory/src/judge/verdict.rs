//! What can be said of a whole calculus, and so whether extraction is guaranteed in it.
//!
//! An answer is "no" only with a witness. What is merely not established is open.

use crate::rules::{Calculus, Law, Principle, Standard};
use crate::semantics::frames::{Frame, Validity, Witness};

pub use crate::formulas::Language;

/// The ground for a "no" or an "open". Rules are positions in the list that was judged.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Ground {
    Invalid {
        rule: usize,
        frame: Frame,
        witness: Witness,
    },
    /// The frame validates every rule and falsifies the principle.
    Refuted {
        law: Law,
        frame: Frame,
    },
    Undecided {
        rule: usize,
        frame: Frame,
    },
    MissingLaw(Law),
    NotStrong,
    NotConstructive,
    /// Seriality needs both modalities.
    Fragment,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Answer {
    Yes,
    No(Ground),
    Open(Ground),
}

impl Answer {
    pub fn known(&self) -> Option<bool> {
        match self {
            Answer::Yes => Some(true),
            Answer::No(_) => Some(false),
            Answer::Open(_) => None,
        }
    }

    fn and(self, other: impl FnOnce() -> Answer) -> Answer {
        match self {
            Answer::No(_) => self,
            Answer::Yes => other(),
            Answer::Open(_) => Some(other()).filter(|other| matches!(other, Answer::No(_))).unwrap_or(self),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Verdict {
    pub is_constructive: bool,
    /// The rules of the base that are neither there nor derived. None, in a strong calculus.
    pub missing: Vec<Standard>,
    pub t_free: Answer,
    pub t_full: Answer,
    pub serial: Answer,
    /// Whether extraction is guaranteed.
    pub guarantee: Option<bool>,
}

/// Judges `count` rules, given their validity on frames and what is derived from them.
pub fn judge(
    language: Language,
    calculus: &Calculus,
    is_constructive: bool,
    count: usize,
    validity: &dyn Fn(usize, Frame) -> Validity,
) -> Verdict {
    let valid_on = |frame| {
        (0..count).fold(Answer::Yes, |answer, rule| {
            answer.and(|| match validity(rule, frame) {
                Validity::Valid => Answer::Yes,
                Validity::Invalid(witness) => Answer::No(Ground::Invalid { rule, frame, witness }),
                Validity::Unknown => Answer::Open(Ground::Undecided { rule, frame }),
            })
        })
    };
    let has = |law: Law| {
        let refuting =
            &[Frame::Irreflexive, Frame::Chain, Frame::Lasso, Frame::Cycle][..if law == Law::D { 1 } else { 4 }];
        if calculus.has_principle(law.into()) {
            return Answer::Yes;
        }
        let frame = refuting.iter().copied().find(|&frame| valid_on(frame) == Answer::Yes);
        frame.map_or(Answer::Open(Ground::MissingLaw(law)), |frame| Answer::No(Ground::Refuted { law, frame }))
    };
    let missing: Vec<Standard> = language.base().filter(|&standard| !calculus.has(standard)).collect();
    let strong = || if missing.is_empty() { Answer::Yes } else { Answer::Open(Ground::NotStrong) };
    let t_free = valid_on(Frame::Irreflexive).and(strong);
    let t_full = language
        .t_axioms()
        .filter_map(Law::of)
        .fold(valid_on(Frame::Reflexive).and(strong), |answer, law| answer.and(|| has(law)));
    let ends_well = || match valid_on(Frame::FallibleChain) {
        Answer::Yes => Answer::Yes,
        _ if calculus.has_principle(Principle::DiaBot) || calculus.has_principle(Principle::Da) => Answer::Yes,
        _ => Answer::Open(Ground::MissingLaw(Law::NoDiaBot)),
    };
    let serial = match (language.has_box && language.has_dia, is_constructive) {
        (false, _) => Answer::No(Ground::Fragment),
        (_, false) => Answer::No(Ground::NotConstructive),
        _ => has(Law::D).and(|| valid_on(Frame::Chain)).and(strong).and(ends_well),
    };
    // An inconsistent propositional calculus proves every disjunct.
    let is_trivial = language.is_propositional() && t_free.known() == Some(false);
    let routes =
        [t_free.known(), t_full.known(), serial.known(), if is_trivial { strong().known() } else { Some(false) }];
    let guarantee = match routes {
        // The paper's theorems are about propositional rules.
        _ if !is_constructive || language.is_first_order() => Some(false),
        _ if routes.contains(&Some(true)) => Some(true),
        _ => (!routes.contains(&None)).then_some(false),
    };
    Verdict { is_constructive, missing, t_free, t_full, serial, guarantee }
}
