//! The properties of a calculus, as the rows of a table.

use super::judged::Judged;
use super::models::{frame_name, valuation};
use super::needs::rule_names;
use super::safety::reading_words;
use crate::notation::Notation;
use crate::source::{list, quote};
use harrop_theory::judge::verdict::{Answer, Ground};
use harrop_theory::rules::Principle;
use harrop_theory::semantics::frames::Frame;
use serde::Serialize;

#[derive(Serialize, Debug)]
#[non_exhaustive]
pub struct Property {
    pub name: &'static str,
    /// `None` where it is not established.
    pub holds: Option<bool>,
    /// It may be empty.
    pub why: String,
}

impl Property {
    /// `yes`, `no` or `open`.
    pub fn answer(&self) -> &'static str {
        self.holds.map_or("open", |holds| if holds { "yes" } else { "no" })
    }
}

impl Judged<'_> {
    pub fn properties(&self) -> Vec<Property> {
        let mut rows = vec![self.constructive(), self.strong()];
        rows.extend(self.conditions().map(|(name, answer)| self.condition(name, answer)));
        let why = self.inconsistency(quote).unwrap_or_default();
        rows.extend([Property { name: "consistent", holds: self.is_consistent(), why }, self.safe()]);
        rows
    }

    fn constructive(&self) -> Property {
        let offenders = self.calculus.members.iter().filter(|member| member.is_not_constructive());
        let names: Vec<String> = offenders.map(|member| quote(&member.name)).collect();
        let why = if names.is_empty() { String::new() } else { format!("because of {}", list(&names)) };
        Property { name: "constructive", holds: Some(names.is_empty()), why }
    }

    fn strong(&self) -> Property {
        let missing = &self.assessment.verdict.missing;
        let names = rule_names(missing);
        let why = if missing.is_empty() { String::new() } else { format!("Harrop finds no derivation of {names}") };
        Property { name: "strong", holds: missing.is_empty().then_some(true), why }
    }

    fn safe(&self) -> Property {
        let name = "safe";
        let Some(reading) = self.assessment.reading() else {
            return Property { name, holds: None, why: "no reading is known, and the guarantee needs none".into() };
        };
        let failing = self.assessment.unsafe_rules().iter().map(|&at| quote(&self.calculus.members[at].name));
        let reading = reading_words(self.store, &reading, self.calculus.language, &self.calculus.connectives);
        match list(failing) {
            names if names.is_empty() => Property { name, holds: Some(true), why: reading.unwrap_or_default() },
            names => {
                let best = reading.map(|words| format!(", at best, {words}")).unwrap_or_default();
                let holds = (!self.assessment.is_open()).then_some(false);
                Property { name, holds, why: format!("all but {names}{best}") }
            }
        }
    }

    fn condition(&self, name: &'static str, answer: &Answer) -> Property {
        let why = match answer {
            Answer::Yes => String::new(),
            Answer::No(ground) | Answer::Open(ground) => self.ground(ground),
        };
        Property { name, holds: answer.known(), why }
    }

    fn lemma(&self, principle: Principle) -> String {
        let mut store = self.store.clone();
        let subject = principle.subject(&mut store);
        let formula = principle.formula(&mut store, [subject; 2]);
        Notation::default().quote(&store, formula)
    }

    fn ground(&self, ground: &Ground) -> String {
        let name = |at: usize| quote(&self.calculus.members[at].name);
        match ground {
            Ground::Invalid { rule, frame, witness } => {
                let when = valuation(&Notation::default(), self.store, witness, *frame == Frame::Chain);
                format!("{} fails on {}{when}", name(*rule), frame_name(*frame))
            }
            Ground::Refuted { law, frame } => {
                format!("`{}` fails on {}, where all the rules hold", Principle::from(*law).name(), frame_name(*frame))
            }
            Ground::Undecided { rule, frame } => {
                format!("whether {} holds on {} is open", name(*rule), frame_name(*frame))
            }
            Ground::MissingLaw(law) => format!("a theorem {} would settle it", self.lemma((*law).into())),
            Ground::NotStrong => "it would be if it is strong".into(),
            Ground::NotConstructive => "it is not constructive".into(),
            Ground::Fragment => "it lacks a modality".into(),
        }
    }
}
