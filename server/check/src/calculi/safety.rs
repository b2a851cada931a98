//! Readings, and why a rule is safe or not, in words.

use super::assessment::Assessment;
use crate::notation::Notation;
use crate::source::{list, quote};
use crate::statements::{Entity, NamedCalculus};
use harrop_grammar::spares::SPARES;
use harrop_kernel::{Formula, Shape, Store};
use harrop_theory::formulas::{Connectives, Language};
use harrop_theory::judge::readings::{Reading, Safety, Situation, Way};

/// How many lemmas a sentence shows.
const MAX_LEMMAS: usize = 4;

/// "with `□` opaque and `◇` open", unless the language is that of LJ. Neighbours that are read alike share their word.
pub(super) fn reading_words(
    store: &Store,
    reading: &Reading,
    language: Language,
    spares: &Connectives,
) -> Option<String> {
    let modal = [(language.has_box, "□", reading.boxes), (language.has_dia, "◇", reading.diamonds)];
    let modal = modal.into_iter().filter(|it| it.0).map(|(_, symbol, way)| (symbol, way));
    let ways: Vec<_> = modal.chain(spare_ways(store, reading, spares)).collect();
    let group = |alike: &[(&str, Way)]| {
        let symbols = list(alike.iter().map(|(symbol, _)| quote(symbol)));
        format!("{symbols} {}", if alike[0].1 == Way::Never { "never forced" } else { alike[0].1.name() })
    };
    (!ways.is_empty()).then(|| format!("with {}", list(ways.chunk_by(|a, b| a.1 == b.1).map(group))))
}

/// How each is read, in the order of their names. A symbol that is an infix too counts as the prefix.
pub fn spare_ways<'a>(store: &'a Store, reading: &Reading, spares: &Connectives) -> Vec<(&'a str, Way)> {
    let way = |shape: Shape| Some((store.text(shape.spare()?), reading.spare(shape)));
    let mut ways: Vec<_> = spares.iter().filter_map(way).collect();
    let rank = |name| SPARES.iter().position(|spare| spare.unicode == name).unwrap_or(SPARES.len());
    ways.sort_by_key(|&(name, way)| (rank(name), name, way == Way::Opaque));
    ways.dedup_by_key(|(name, _)| *name);
    ways
}

/// A rule in a calculus that has been assessed.
pub struct Tested<'a> {
    pub store: &'a Store,
    pub calculus: &'a NamedCalculus,
    pub assessment: &'a Assessment,
    pub rule: &'a Entity,
}

impl Tested<'_> {
    /// "safe in `LJ + GL` with `□` opaque, by the lemma …".
    pub fn why_safe(&self) -> String {
        let reading = self.reading().map(|words| format!(" {words}")).unwrap_or_default();
        let lemmas = if let Some(Safety::Safe(lemmas)) = self.assessment.safety(self.rule) { &lemmas[..] } else { &[] };
        let shown = lemmas.iter().map(|lemma| Notation::default().quote_sequent(self.store, lemma));
        let lemmas = match lemmas.len() {
            0 => String::new(),
            1 => format!(", by the lemma {}", list(shown)),
            2..=MAX_LEMMAS => format!(", by the lemmas {}", list(shown)),
            count => format!(", by {count} lemmas"),
        };
        format!("safe in {}{reading}{lemmas}", quote(&self.calculus.name))
    }

    /// Whether the test has settled that it is not safe.
    pub fn surely_fails(&self) -> bool {
        !matches!(self.assessment.safety(self.rule), Some(Safety::Unknown))
    }

    /// "not safe", or "not known to be safe".
    pub fn standing(&self) -> &'static str {
        if self.surely_fails() { "not safe" } else { "not known to be safe" }
    }

    /// What follows [`Tested::standing`] and a colon.
    pub fn why_unsafe(&self) -> String {
        match self.assessment.safety(self.rule) {
            Some(Safety::Inconsistent) => "it is not classically valid".into(),
            Some(Safety::Fails(situation)) => {
                let reading = self.reading().map(|words| format!("{words}, ")).unwrap_or_default();
                format!("{reading}it fails {}", self.situation(situation))
            }
            _ => "the search for its lemmas gave up".into(),
        }
    }

    /// As far as it concerns the rule's own symbols.
    fn reading(&self) -> Option<String> {
        let spares = Connectives::of_rule(self.store, &self.rule.schema()?.rule);
        reading_words(self.store, &self.assessment.reading()?, self.rule.language(self.store), &spares)
    }

    fn situation(&self, situation: &Situation) -> String {
        let shown = |formulas: &[Formula]| -> Vec<String> {
            formulas.iter().map(|&formula| Notation::default().quote(self.store, formula)).collect()
        };
        let subject = |names: &[String]| format!("{} {}", list(names), if names.len() == 1 { "is" } else { "are" });
        let (forced, unforced) = (shown(&situation.forced), shown(&situation.unforced));
        let lack = match &unforced[..] {
            [] => None,
            _ if situation.are_derived => Some(format!("{} derived but not forced", subject(&unforced))),
            [only] => Some(format!("{only} is not forced")),
            [first, second] => Some(format!("neither {first} nor {second} is forced")),
            _ => Some(format!("none of {} is forced", list(&unforced))),
        };
        match (forced.is_empty(), lack) {
            (true, None) => "whatever is forced".into(),
            (true, Some(lack)) => format!("where {lack}"),
            (false, None) => format!("where {} forced", subject(&forced)),
            (false, Some(lack)) => format!("where {} forced and {lack}", subject(&forced)),
        }
    }
}
