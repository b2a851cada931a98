//! The verdict on a calculus, in words: one short line, and below it what calls for more.

use super::assessment::Guarantee;
use super::judged::Judged;
use super::safety::{Tested, reading_words};
use crate::notation::Notation;
use crate::source::{SHOWN, clip, list, quote};
use crate::statements::Entity;
use harrop_grammar::names;
use harrop_theory::judge::verdict::Answer;
use harrop_theory::rules::Standard;

/// The most characters of the first line, and of a name in it.
const WIDTH: usize = 100;
const NAME_WIDTH: usize = 20;

/// For how many unsafe rules the situation is given.
const MAX_EXPLAINED: usize = 5;

fn short_name(name: &str) -> String {
    quote(&clip(name, NAME_WIDTH))
}

/// The line with as many of the names as there is room for.
fn fitted(names: &[String], line: impl Fn(String) -> String) -> String {
    let with = |shown: usize| {
        let more = (shown < names.len()).then(|| format!("{} more", names.len() - shown));
        line(list(names[..shown].iter().cloned().chain(more)))
    };
    let mut lines = (1..=names.len().min(WIDTH / 5)).rev().map(with);
    lines.find(|line| line.chars().count() <= WIDTH).unwrap_or_else(|| clip(&with(1), WIDTH - 1).into())
}

impl Judged<'_> {
    pub fn tested<'a>(&'a self, rule: &'a Entity) -> Tested<'a> {
        Tested { store: self.store, calculus: self.calculus, assessment: &self.assessment, rule }
    }

    fn unsafe_rules(&self) -> impl Iterator<Item = Tested<'_>> {
        self.assessment.unsafe_rules().iter().map(|&at| self.tested(&self.calculus.members[at]))
    }

    /// The condition on frames that a modal calculus meets.
    fn frame_condition(&self) -> Option<&'static str> {
        self.conditions().find(|(_, answer)| **answer == Answer::Yes).map(|(name, _)| name)
    }

    /// The verdict for an inlay hint, which editors cut short if it is long.
    pub fn short(&self) -> String {
        let guarantee = &self.assessment.guarantee;
        let ground = match guarantee {
            _ if self.is_consistent() == Some(false) => "inconsistent",
            Guarantee::Holds(_) if self.assessment.verdict.guarantee == Some(true) => {
                self.frame_condition().unwrap_or("constructive")
            }
            Guarantee::Holds(_) => "safe",
            Guarantee::Unsafe(..) if self.assessment.is_open() => "safety open",
            Guarantee::Unsafe(..) => "not safe",
            Guarantee::Lacks(_) => "lacks rules of LJ",
        };
        format!(
            "{ground} · {}",
            if let Guarantee::Holds(_) = guarantee { "extraction guaranteed" } else { "no guarantee" }
        )
    }

    /// The headline, and a line for each note.
    pub fn describe(&self) -> String {
        [self.headline()].into_iter().chain(self.notes()).collect::<Vec<_>>().join("\n")
    }

    /// Whether extraction is guaranteed, and why or what is to blame.
    pub fn headline(&self) -> String {
        let claim = match self.assessment.is_guaranteed() {
            Some(true) => return self.why_guaranteed(),
            Some(false) => "extraction is not guaranteed",
            None => "extraction is not known to be guaranteed",
        };
        if let Guarantee::Lacks(standards) = &self.assessment.guarantee {
            let names: Vec<String> = standards.iter().map(|standard| quote(&standard.name())).collect();
            return fitted(&names, |names| format!("{claim}: it lacks {names}"));
        }
        let names: Vec<String> = self.unsafe_rules().map(|tested| short_name(&tested.rule.name)).collect();
        let verb = if names.len() == 1 { "is" } else { "are" };
        let standing = if self.unsafe_rules().all(|tested| tested.surely_fails()) { "not safe" } else { "in doubt" };
        fitted(&names, |names| format!("{claim}: {names} {verb} {standing}"))
    }

    fn why_guaranteed(&self) -> String {
        const CLAIM: &str = "extraction is guaranteed";
        let assessment = &self.assessment;
        if let Some(cause) = self.inconsistency(short_name) {
            return format!("{CLAIM}, but it is inconsistent: {cause}");
        }
        if assessment.admits_completion {
            return format!("{CLAIM}: every rule is safe, and the structural rules are admissible");
        }
        if let Some(completion) = &assessment.completion {
            let names: Vec<String> = completion.added.iter().map(|standard| quote(&standard.name())).collect();
            return fitted(&names, |names| format!("{CLAIM}: every rule is safe, though a result may need {names}"));
        }
        if assessment.verdict.guarantee == Some(true) {
            let condition = self.frame_condition().map(|name| format!(" and {name}")).unwrap_or_default();
            return format!("{CLAIM}: the calculus is constructive{condition}");
        }
        let words = |reading| reading_words(self.store, &reading, self.calculus.language, &self.calculus.connectives);
        let reading = assessment.reading().and_then(words);
        let line = |words: &str| format!("{CLAIM}: every rule is safe{words}");
        let whole = line(&reading.map(|words| format!(" {words}")).unwrap_or_default());
        if whole.chars().count() <= WIDTH { whole } else { line(" under one reading") }
    }

    pub fn notes(&self) -> Vec<String> {
        let explain =
            |tested: Tested| format!("{} is {}: {}", quote(&tested.rule.name), tested.standing(), tested.why_unsafe());
        let mut notes: Vec<String> = self.unsafe_rules().take(MAX_EXPLAINED).map(explain).collect();
        if self.assessment.is_guaranteed() != Some(true) {
            notes.extend(self.inconsistency(quote).map(|cause| format!("the calculus is inconsistent: {cause}")));
        }
        if let Guarantee::Lacks(standards) = &self.assessment.guarantee {
            let sum: String = standards.iter().map(|standard| format!(" + {}", standard.name())).collect();
            notes.push(format!("Harrop finds no derivation of what it lacks; for the guarantee, add `{}`", &sum[1..]));
        }
        notes.extend(self.hidden_weakening());
        notes
    }

    /// The weakening that an `axiom` brings into a calculus without `Lw`.
    fn hidden_weakening(&self) -> Option<String> {
        let mut axioms = self
            .calculus
            .members
            .iter()
            .filter_map(|member| member.schema())
            .filter(|schema| schema.has_unwritten_context);
        let schema = axioms.next().filter(|_| self.assessment.verdict.missing.contains(&Standard::Lw))?;
        let (axiom, written) = (&schema.rule, schema.written_conclusion());
        let name = if names::is_name(axiom.name()) { axiom.name() } else { "NAME" };
        let rule = format!("rule {name} {{ --- {} }}", Notation::default().sequent(self.store, &written, SHOWN));
        Some(format!(
            "it has no `Lw`, yet the axiom {} holds in any context, which is a weakening; to avoid that, write `{rule}`",
            quote(axiom.name())
        ))
    }
}
