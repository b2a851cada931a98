//! The verdict on a calculus, and its wording.

use super::models::{frame_name, valuation};
use crate::notation::Notation;
use crate::source::{list, quote};
use crate::statements::{Calculus, Entity, Schema};
use harrop_kernel::{Formula, Store};
use harrop_theory::frames::{Frame, Validity};
use harrop_theory::search::Standing;
use harrop_theory::verdict::{self, Answer, Ground, Verdict};
use harrop_theory::{Kit, Law, Role};
use std::sync::Arc;

pub struct Judged<'a> {
    store: &'a Store,
    /// The rules that were judged: those of a calculus, or those that one proof rests on.
    members: Vec<&'a Arc<Entity>>,
    calculus: &'a Calculus,
    pub verdict: Verdict,
}

impl<'a> Judged<'a> {
    pub fn new(store: &'a Store, calculus: &'a Calculus, members: Vec<&'a Arc<Entity>>, kit: &Kit) -> Judged<'a> {
        let validity = |at: usize, frame| {
            members[at].schema().map_or(Validity::Unknown, |schema| schema.validity(store, frame).clone())
        };
        let is_constructive = members.iter().all(|member| !member.is_not_constructive());
        let verdict = verdict::judge(calculus.language, kit, is_constructive, members.len(), &validity);
        Judged { store, members, calculus, verdict }
    }

    pub fn is_inconsistent(&self) -> bool {
        self.inconsistent_member().is_some()
    }

    fn inconsistent_member(&self) -> Option<&Arc<Entity>> {
        let store = self.store;
        let is_invalid = |member: &Entity| {
            member.schema().is_some_and(|s| matches!(s.validity(store, Frame::Reflexive), Validity::Invalid(_)))
        };
        let found =
            self.members.iter().copied().find(|member| member.language(store).is_propositional() && is_invalid(member));
        found.filter(|_| self.verdict.missing.iter().all(|role| !role.is_in_lj()))
    }

    fn lemma(&self, law: Law) -> String {
        let mut store = self.store.clone();
        let letter = if matches!(law, Law::NoDiaBot | Law::NoBoxBot) { Formula::BOT } else { store.atom("p") };
        let (from, to) = law.sides(&mut store, letter);
        let formula = store.make(harrop_kernel::Node::Imp(from, to));
        Notation::default().quote(&store, formula)
    }

    fn ground(&self, ground: &Ground) -> String {
        let name = |at: usize| quote(&self.members[at].name);
        match ground {
            Ground::Invalid { rule, frame, witness } => {
                let when = valuation(&Notation::default(), self.store, witness, *frame == Frame::Chain);
                format!("{} fails on {}{when}", name(*rule), frame_name(*frame))
            }
            Ground::Refuted { law, frame } => {
                format!("`{}` fails on {}, where all the rules hold", law.name(), frame_name(*frame))
            }
            Ground::Undecided { rule, frame } => {
                format!("whether {} holds on {} is open", name(*rule), frame_name(*frame))
            }
            Ground::MissingLaw(law) => format!("a theorem {} would settle it", self.lemma(*law)),
            Ground::NotStrong => "it would be if it is strong".into(),
            Ground::NotConstructive => "it is not constructive".into(),
            Ground::Fragment => "it lacks a modality".into(),
        }
    }

    fn answer(&self, property: &str, answer: &Answer) -> String {
        match answer {
            Answer::Yes => property.into(),
            Answer::No(ground) => format!("not {property} ({})", self.ground(ground)),
            Answer::Open(ground) => format!("not established as {property} ({})", self.ground(ground)),
        }
    }

    /// Why no frame condition is known to hold.
    pub fn frame_conditions(&self) -> String {
        let Verdict { t_free, t_full, serial, .. } = &self.verdict;
        [self.answer("T-free", t_free), self.answer("T-full", t_full), self.answer("serial", serial)].join("; ")
    }

    pub fn strength(&self) -> String {
        match &self.verdict.missing[..] {
            [] => "strong".into(),
            missing => format!(
                "not established as strong (deriving {} would settle it)",
                list(missing.iter().map(|role| quote(&role.name())))
            ),
        }
    }

    /// The verdict for an inlay hint.
    pub fn short(&self) -> String {
        let Verdict { is_constructive, t_free, t_full, serial, guarantee, .. } = &self.verdict;
        let frames = [("T-free", t_free), ("T-full", t_full), ("serial", serial)];
        let frame =
            frames.iter().find(|pair| *pair.1 == Answer::Yes).filter(|_| !self.calculus.language.is_propositional());
        let first = if self.is_inconsistent() {
            "inconsistent"
        } else if *is_constructive {
            "constructive"
        } else {
            "not constructive"
        };
        let last = if *guarantee == Some(true) { "extraction guaranteed" } else { "no guarantee" };
        // The guarantee implies "constructive", and editors cut a long hint short.
        let first = Some(first).filter(|&first| first != "constructive" || frame.is_none() || *guarantee != Some(true));
        [first, frame.map(|pair| pair.0), Some(last)].into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    pub fn describe(&self) -> String {
        let verdict = &self.verdict;
        let offenders =
            self.members.iter().filter(|member| member.is_not_constructive()).map(|member| quote(&member.name));
        let mut parts = vec![
            if verdict.is_constructive {
                "constructive".into()
            } else {
                format!("not constructive ({})", list(offenders))
            },
            self.strength(),
        ];
        if let Some(member) = self.inconsistent_member() {
            parts.push(format!("inconsistent ({} is not classically valid)", quote(&member.name)));
        }
        if !self.calculus.language.is_propositional() {
            parts.push(self.frame_conditions());
        } else if verdict.t_free != Answer::Yes && verdict.missing.is_empty() {
            parts.push(self.answer("classically valid", &verdict.t_free));
        }
        let guarantee = match verdict.guarantee {
            Some(true) => "extraction is guaranteed",
            Some(false) => "extraction is not guaranteed",
            None => "extraction is not known to be guaranteed",
        };
        format!("{guarantee}: {} is {}", quote(&self.calculus.name), parts.join("; "))
    }

    /// The paper's negative results: a propositional rule that is classically and not
    /// intuitionistically valid, over LJ or over CK with axioms of the library.
    pub fn impossibility(&self, is_in_library: impl Fn(&Entity) -> bool) -> Option<String> {
        let store = self.store;
        let language = self.calculus.language;
        let is_intermediate = |member: &&&Arc<Entity>| {
            member
                .schema()
                .is_some_and(|schema| matches!(schema.findings().standing.get(), Some(Some(Standing::Intermediate(_)))))
        };
        let witness = self.members.iter().find(is_intermediate)?;
        let is_covered = |member: &&Arc<Entity>| {
            let is_general = |schema: &Schema| harrop_theory::form::Form::of(store, &schema.rule).is_ok();
            is_in_library(member)
                || member
                    .schema()
                    .is_some_and(|s| s.is_in_ck() || member.language(store).is_propositional() && is_general(s))
        };
        let has_frame = self.verdict.t_free == Answer::Yes || self.verdict.t_full == Answer::Yes;
        let has_base = language.is_propositional() || language.base().any(|role| role == Role::KDia);
        (has_frame && has_base && self.members.iter().all(is_covered)).then(|| {
            let (calculus, rule) = (quote(&self.calculus.name), quote(&witness.name));
            format!("no constructive calculus exists for the logic of {calculus}: with {rule} its propositional part lies properly above IPC, so it lacks the disjunction property or fails one of Visser's rules")
        })
    }
}
