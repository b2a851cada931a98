//! The test of every rule of a calculus, under each reading until one makes them all safe.

use super::lemmas::{Inquiry, Safety, prefix_principles};
use super::reading::Reading;
use crate::build::{Axioms, Builder};
use crate::formulas::{Connectives, Language};
use crate::rules::{Calculus, Standard, definitions};
use crate::semantics::frames;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Name, Rule, Sequent, Shape, Store};
use std::sync::Arc;

/// The work of a whole survey, and of one rule under one reading.
const BUDGET: u64 = 60_000_000;
const TEST_SHARE: u64 = 20_000_000;

pub struct Survey {
    /// Those that are not of LJ.
    rules: Vec<Arc<Rule>>,
    /// For each reading that was tried, the safety of each rule.
    results: Vec<(Reading, Vec<Safety>)>,
    has_every_reading: bool,
}

/// The rules that fail under the reading that fails the fewest.
pub struct Blame<'a> {
    pub reading: Reading,
    pub rules: Vec<&'a Arc<Rule>>,
}

impl Survey {
    /// The calculus has the rules of LJ, and gains the lemmas that are found. `store` holds its rules.
    pub fn run(store: &Store, calculus: &mut Calculus, meter: &mut Meter) -> Result<Survey, Stuck> {
        let mut rules = calculus.primitives.clone();
        rules.retain(|rule| !calculus.standard_of(rule).is_some_and(Standard::is_in_lj));
        let (proofs, prefixes) = (&mut calculus.arena(store), &prefixes_of(store, &rules));
        calculus.prefix_principles = prefix_principles(&mut Builder::new(proofs, calculus), prefixes, meter)?;
        let builder = &mut Builder::new(proofs, calculus);
        let first_order =
            calculus.is_first_order().then(|| (Axioms::of(builder), definitions::computes(store, calculus)));
        let mut inquiries = Vec::new();
        for rule in &rules {
            // An inconsistent rule would pass the test by the lemma `⇒ ⊥`.
            let is_worth_testing = !frames::is_inconsistent(&mut builder.proofs.store, rule, meter)?;
            inquiries.push(is_worth_testing.then(|| Inquiry::new(builder, rule, first_order.as_ref())).transpose()?);
        }
        let whole = meter.limit_to(BUDGET);
        let readings = Reading::all(builder.calculus(), Language::of_rules(store, &rules), prefixes);
        let results = test_all(builder, &readings, &rules, &mut inquiries, meter);
        meter.restore(whole);
        let lemmas = rules.iter().zip(inquiries).filter_map(|(rule, found)| Some((rule.clone(), found?.lemmas.into())));
        calculus.lemmas = lemmas.collect();
        Ok(Survey { results: results?, rules, has_every_reading: Reading::are_all_tried(prefixes) })
    }

    /// Among the rules that `counts` admits.
    pub fn blame(&self, counts: impl Fn(&Arc<Rule>) -> bool) -> Blame<'_> {
        let blames = self.results.iter().map(|(reading, results)| {
            let failing = self.rules.iter().zip(results).filter(|(rule, safety)| !safety.is_safe() && counts(rule));
            Blame { reading: reading.clone(), rules: failing.map(|(rule, _)| rule).collect() }
        });
        blames.min_by_key(|blame| blame.rules.len()).unwrap_or(Blame { reading: Reading::T_FREE, rules: Vec::new() })
    }

    /// Whether a longer search might make all rules safe under some reading.
    pub fn is_open(&self) -> bool {
        let may_hold = |safety: &Safety| matches!(safety, Safety::Safe(_) | Safety::Unknown);
        !self.has_every_reading || self.results.iter().any(|(_, results)| results.iter().all(may_hold))
    }

    /// `None` for a rule of LJ, which is safe without a test.
    pub fn safety(&self, reading: &Reading, rule: &Arc<Rule>) -> Option<&Safety> {
        let (_, results) = self.results.iter().find(|(known, _)| known == reading)?;
        results.get(self.rules.iter().position(|known| Arc::ptr_eq(known, rule))?)
    }
}

fn prefixes_of(store: &Store, rules: &[Arc<Rule>]) -> Vec<Name> {
    let spares = Connectives::of(store, rules.iter().flat_map(|rule| rule.rows()).flat_map(Sequent::formulas));
    spares.iter().filter(|spare| matches!(spare, Shape::Prefix(..))).filter_map(Shape::spare).collect()
}

fn test_all(
    builder: &mut Builder,
    readings: &[Reading],
    rules: &[Arc<Rule>],
    inquiries: &mut [Option<Inquiry>],
    meter: &mut Meter,
) -> Result<Vec<(Reading, Vec<Safety>)>, Stuck> {
    let mut results: Vec<(Reading, Vec<Safety>)> = Vec::new();
    for reading in readings {
        let test = |(at, inquiry): (usize, &mut Option<Inquiry>)| {
            let Some(inquiry) = inquiry else { return Ok(Safety::Inconsistent) };
            let language = Language::of_rule(&builder.proofs.store, &rules[at]);
            let spares = &Connectives::of_rule(&builder.proofs.store, &rules[at]);
            if let Some((_, known)) = results.iter().find(|(earlier, _)| earlier.agrees_on(reading, language, spares)) {
                return Ok(known[at].clone());
            }
            let found = meter.share(TEST_SHARE, |meter| inquiry.test(builder, reading, meter).map(Some))?;
            Ok(found.unwrap_or(Safety::Unknown))
        };
        let found: Vec<Safety> = inquiries.iter_mut().enumerate().map(test).collect::<Result<_, Stuck>>()?;
        let is_enough = found.iter().all(Safety::is_safe);
        results.push((reading.clone(), found));
        if is_enough {
            break;
        }
    }
    Ok(results)
}
