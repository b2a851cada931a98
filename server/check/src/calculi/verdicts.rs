//! The verdict on a calculus, and its wording.

use super::models::{frame_name, valuation};
use crate::notation::Notation;
use crate::source::{SHOWN, list, quote};
use crate::statements::{Calculus, Entity, Schema};
use harrop_grammar::names;
use harrop_kernel::{Formula, Store};
use harrop_theory::form::Form;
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
    /// A theorem of the calculus whose statement is `⇒ ⊥`, or an atom.
    pub absurd_theorem: Option<&'a Entity>,
}

impl<'a> Judged<'a> {
    pub fn new(store: &'a Store, calculus: &'a Calculus, members: Vec<&'a Arc<Entity>>, kit: &Kit) -> Judged<'a> {
        let validity = |at: usize, frame| {
            members[at].schema().map_or(Validity::Unknown, |schema| schema.validity(store, frame).clone())
        };
        let is_constructive = members.iter().all(|member| !member.is_not_constructive());
        let verdict = verdict::judge(calculus.language, kit, is_constructive, members.len(), &validity);
        Judged { store, members, calculus, verdict, absurd_theorem: None }
    }

    /// Whether one frame validates all the rules, so that `⇒ ⊥` has no proof.
    pub fn has_frame(&self) -> bool {
        let is_valid = |member: &Entity, frame| {
            member.schema().is_some_and(|schema| *schema.validity(self.store, frame) == Validity::Valid)
        };
        Frame::ALL.into_iter().any(|frame| self.members.iter().all(|member| is_valid(member, frame)))
    }

    /// `None` if it is not established either way.
    pub fn is_consistent(&self) -> Option<bool> {
        if self.has_frame() { Some(true) } else { self.inconsistency().map(|_| false) }
    }

    /// What shows that the calculus proves `⇒ ⊥`.
    fn inconsistency(&self) -> Option<String> {
        if let Some(member) = self.inconsistent_member() {
            Some(format!("{} is not classically valid", quote(&member.name)))
        } else if let Some(theorem) = self.absurd_theorem {
            Some(format!("{} gives `⇒ ⊥`", quote(&theorem.name)))
        } else {
            (!self.has_frame() && self.calculus.proves_falsity(self.store)).then(|| "it proves `⇒ ⊥`".into())
        }
    }

    fn inconsistent_member(&self) -> Option<&Arc<Entity>> {
        let store = self.store;
        let is_invalid = |schema: &Schema| matches!(schema.validity(store, Frame::Reflexive), Validity::Invalid(_));
        let is_inconsistent = |member: &&Arc<Entity>| {
            member.language(store).is_propositional() && member.schema().is_some_and(is_invalid)
        };
        let has_lj = self.verdict.missing.iter().all(|role| !role.is_in_lj());
        self.members.iter().copied().find(is_inconsistent).filter(|_| has_lj)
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

    /// The conditions on frames, by name.
    fn conditions(&self) -> [(&'static str, &Answer); 3] {
        [("T-free", &self.verdict.t_free), ("T-full", &self.verdict.t_full), ("serial", &self.verdict.serial)]
    }

    /// Why no frame condition is known to hold.
    pub fn frame_conditions(&self) -> String {
        self.conditions().map(|(name, answer)| self.answer(name, answer)).join("; ")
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
        let is_guaranteed = self.verdict.guarantee == Some(true);
        let met = self.conditions().into_iter().find_map(|(name, answer)| (*answer == Answer::Yes).then_some(name));
        let condition = met.filter(|_| !self.calculus.language.is_propositional());
        let form = match self.verdict.is_constructive {
            _ if self.inconsistency().is_some() => Some("inconsistent"),
            // The guarantee implies "constructive", and editors cut a long hint short.
            true if is_guaranteed && condition.is_some() => None,
            true => Some("constructive"),
            false => Some("not constructive"),
        };
        let guarantee = if is_guaranteed { "extraction guaranteed" } else { "no guarantee" };
        [form, condition, Some(guarantee)].into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    fn form(&self) -> String {
        if self.verdict.is_constructive {
            return "constructive".into();
        }
        let offenders = self.members.iter().filter(|member| member.is_not_constructive());
        format!("not constructive ({})", list(offenders.map(|member| quote(&member.name))))
    }

    pub fn describe(&self) -> String {
        let verdict = &self.verdict;
        let mut parts = vec![self.form(), self.strength()];
        parts.extend(self.inconsistency().map(|cause| format!("inconsistent ({cause})")));
        if !self.calculus.language.is_propositional() {
            parts.push(self.frame_conditions());
        } else if verdict.t_free != Answer::Yes && verdict.missing.is_empty() && self.inconsistent_member().is_none() {
            parts.push(self.answer("classically valid", &verdict.t_free));
        }
        let guarantee = match verdict.guarantee {
            Some(true) => "extraction is guaranteed",
            Some(false) => "extraction is not guaranteed",
            None => "extraction is not known to be guaranteed",
        };
        let aside = self.hidden_weakening().unwrap_or_default();
        format!("{guarantee}: {} is {}{aside}", quote(&self.calculus.name), parts.join("; "))
    }

    /// The weakening that an `axiom` brings into a calculus without `Lw`.
    fn hidden_weakening(&self) -> Option<String> {
        let mut axioms =
            self.members.iter().filter_map(|member| member.schema()).filter(|schema| schema.has_unwritten_context);
        let axiom = &axioms.next().filter(|_| self.verdict.missing.contains(&Role::Lw))?.rule;
        let mut written = axiom.conclusion().clone();
        written.left.remove(0);
        let name = if names::is_name(axiom.name()) { axiom.name() } else { "NAME" };
        let rule = format!("rule {name} {{ --- {} }}", Notation::default().sequent(self.store, &written, SHOWN));
        Some(format!(
            ". It has no `Lw`, yet the axiom {} holds in any context, which is a weakening; to avoid that, write `{rule}`",
            quote(axiom.name())
        ))
    }

    /// The paper's negative results: a propositional rule that is classically and not
    /// intuitionistically valid, over LJ or over CK with axioms of the library.
    pub fn impossibility(&self, is_in_library: impl Fn(&Entity) -> bool) -> Option<String> {
        let store = self.store;
        let language = self.calculus.language;
        let is_intermediate =
            |schema: &Schema| matches!(schema.findings().standing.get(), Some(Some(Standing::Intermediate(_))));
        let witness = self.members.iter().find(|member| member.schema().is_some_and(is_intermediate))?;
        let is_covered = |member: &&Arc<Entity>| {
            let is_general =
                |schema: &Schema| member.language(store).is_propositional() && Form::of(store, &schema.rule).is_ok();
            is_in_library(member) || member.schema().is_some_and(|schema| schema.is_in_ck() || is_general(schema))
        };
        let has_frame = self.verdict.t_free == Answer::Yes || self.verdict.t_full == Answer::Yes;
        let has_base = language.is_propositional() || language.base().any(|role| role == Role::KDia);
        (has_frame && has_base && self.members.iter().all(is_covered)).then(|| {
            format!(
                "no constructive calculus exists for the logic of {}: with {} its propositional part lies properly \
                 above IPC, so it lacks the disjunction property or fails one of Visser's rules",
                quote(&self.calculus.name),
                quote(&witness.name)
            )
        })
    }
}
