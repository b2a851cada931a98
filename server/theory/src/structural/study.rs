//! All the answers for one calculus.

use super::candidate::Candidate;
use super::fillers::MAX_SIZE;
use super::property::Property;
use super::prover::Prover;
use super::refute::{Counterexample, Refuter};
use super::trusted::{Case, End, Ledger, Lemma, Role, Setting, Statement};
use crate::formulas::members::{difference, placed};
use crate::formulas::walk;
use crate::rules::{Base, Calculus};
use crate::search::Estimator;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proofs, Rule, Sequent, Shape, Side, Store};
use std::sync::Arc;

/// The work of all the proofs; of the search for a counterexample to one of the four main properties, and to an inversion; and
/// of all that comes after the proofs.
const PROOF_BUDGET: u64 = 100_000_000;
const REFUTATION_SHARES: [u64; 2] = [40_000_000, 5_000_000];
const REFUTATION_BUDGET: u64 = 300_000_000;

/// A rule with more members or symbols than this is beyond the method.
const MAX_MEMBERS: usize = 32;
const MAX_SYMBOLS: u32 = 100;

pub enum Outcome {
    /// The ledger has the proof.
    Holds,
    Fails(Counterexample),
    /// The proof as far as it goes. There is none if the work ran out.
    Open(Vec<Lemma>),
}

pub struct Study {
    pub ledger: Ledger,
    pub outcomes: Vec<(Property, Outcome)>,
}

/// Whether a rule is a cut: it joins two premises on a letter, and has nothing else but contexts, and a letter that it passes on.
pub fn is_cut(store: &Store, rule: &Rule) -> bool {
    let ([first, second], [letter]) = (rule.premises(), &walk::open_letters(store, rule)[..]) else { return false };
    let joins = |left: &Sequent, right: &Sequent| left.right.contains(letter) && right.left.contains(letter);
    let is_plain = |(side, member)| {
        store.variable(member) == Some(member) || side == Side::Right && matches!(store.shape(member), Shape::Atom(_))
    };
    let is_bare = |row: &Sequent| placed(&Sequent::from_sides(|side| difference(&row[side], &[*letter]))).all(is_plain);
    let is_passed_on =
        |member| store.has_context(member) || first.formulas().chain(second.formulas()).any(|it| it == member);
    (joins(first, second) || joins(second, first))
        && rule.rows().all(is_bare)
        && rule.conclusion().formulas().all(is_passed_on)
}

/// The calculus without its cuts.
pub fn setting(store: &Store, calculus: &Calculus) -> Setting {
    Setting::new(
        store,
        calculus.primitives.iter().filter(|rule| !is_cut(store, rule)).cloned().collect(),
        calculus.is_wide,
    )
}

/// The first rule that is first-order, or too large to be taken apart in all ways.
pub fn out_of_reach<'a>(store: &Store, calculus: &'a Calculus) -> Option<&'a Arc<Rule>> {
    calculus.primitives.iter().find(|rule| {
        let mut members = rule.rows().flat_map(Sequent::formulas).enumerate();
        rule.is_first_order() || members.any(|(at, member)| at >= MAX_MEMBERS || store.size(member) > MAX_SYMBOLS)
    })
}

impl<'a> Prover<'a> {
    /// With all that can be proved within the budget. Only an interruption is an error.
    pub fn run(
        proofs: &'a mut Proofs,
        calculus: &Calculus,
        is_whole: bool,
        meter: &'a mut Meter,
    ) -> Result<Prover<'a>, Stuck> {
        let mut ledger = Ledger::new(setting(&proofs.store, calculus));
        if out_of_reach(&proofs.store, calculus).is_none() {
            meter.share(PROOF_BUDGET, |meter| {
                let mut prover = Prover { proofs, ledger: ledger.clone(), meter };
                let result = prover.prove_all(is_whole);
                ledger = prover.ledger;
                result.map(Some)
            })?;
        }
        Ok(Prover { proofs, ledger, meter })
    }
}

impl Study {
    pub fn new(proofs: &mut Proofs, base: &Base, calculus: &Calculus, meter: &mut Meter) -> Result<Study, Stuck> {
        let ledger = Prover::run(proofs, calculus, true, meter)?.ledger;
        let share = |it| (it, REFUTATION_SHARES[usize::from(matches!(it, Property::Inversion { .. }))]);
        let wanted: Vec<_> = Property::all(ledger.setting()).map(share).collect();
        Study::of(proofs, base, ledger, &wanted, meter)
    }

    /// A short look for a counterexample to cut, which is the last outcome.
    pub fn of_cut(proofs: &mut Proofs, base: &Base, ledger: Ledger, meter: &mut Meter) -> Result<Study, Stuck> {
        let wanted = [(Property::Weakening, 1), (Property::Contraction, 1), (Property::Cut, 4)]
            .map(|(it, times)| (it, times * REFUTATION_SHARES[1]));
        Study::of(proofs, base, ledger, &wanted, meter)
    }

    /// Each property comes with the work that a search for its counterexample may take.
    fn of(
        proofs: &mut Proofs,
        base: &Base,
        ledger: Ledger,
        wanted: &[(Property, u64)],
        meter: &mut Meter,
    ) -> Result<Study, Stuck> {
        let mut study = Study { ledger, outcomes: Vec::new() };
        let calculus = study.calculus(&mut proofs.store, base);
        let limit =
            meter.limit_to(if out_of_reach(&proofs.store, &calculus).is_none() { REFUTATION_BUDGET } else { 0 });
        for &(property, share) in wanted {
            let outcome = match property.holds(&study.ledger) {
                true => Some(Outcome::Holds),
                false => {
                    meter.share(u64::MAX, |meter| study.refute(proofs, &calculus, property, share, meter).map(Some))?
                }
            };
            study.outcomes.push((property, outcome.unwrap_or(Outcome::Open(Vec::new()))));
        }
        meter.restore(limit);
        Ok(study)
    }

    /// The rules of the setting, as search wants them.
    fn calculus(&self, store: &mut Store, base: &Base) -> Calculus {
        let setting = self.ledger.setting();
        let mut calculus = Calculus::default();
        (calculus.primitives, calculus.is_wide) = (setting.rules.clone(), setting.is_wide);
        setting.rules.iter().flat_map(|rule| base.recognise(store, rule)).for_each(|it| calculus.adopt(&it));
        calculus
    }

    fn refute(
        &self,
        proofs: &mut Proofs,
        calculus: &Calculus,
        property: Property,
        share: u64,
        meter: &mut Meter,
    ) -> Result<Outcome, Stuck> {
        let is_structural = [Property::Weakening, Property::Contraction].iter().all(|it| it.holds(&self.ledger));
        let estimator = Estimator::new(&mut proofs.store, calculus, is_structural, meter)?;
        let search = |proofs: &mut Proofs, candidates: &[Candidate], most, meter: &mut Meter| {
            let mut refuter = Refuter::new(proofs, self.ledger.setting(), calculus, &estimator);
            meter.share(share, |meter| refuter.refute(candidates, most, meter))
        };
        let statements = property.unproved(&mut proofs.store, &self.ledger)?;
        let mut candidates = Vec::new();
        for statement in &statements {
            let whole = Case::whole(&mut proofs.store, self.ledger.setting(), statement);
            candidates.push(Candidate::of_case(&mut proofs.store, statement, statement, &whole));
        }
        if let Some(found) = search(proofs, &candidates, 0, meter)? {
            return Ok(Outcome::Fails(found));
        }
        // Where weakening or contraction fails, a cut can often do its work.
        for (_, outcome) in &self.outcomes {
            if let (Property::Cut, Outcome::Fails(known)) = (property, outcome) {
                let goal = proofs.sequent(known.proof).clone();
                candidates.extend(Candidate::of_cuts(&mut proofs.store, &statements[0], &goal));
            }
        }
        let attempt = Prover { proofs, ledger: self.ledger.clone(), meter }.attempt(property)?;
        for Lemma { statement: stronger, tree, .. } in &attempt {
            let Some(plain) = statements.iter().find(|plain| is_form_of(stronger, plain)) else { continue };
            let stuck = tree.leaves().into_iter().filter(|leaf| matches!(leaf.end, End::Stuck));
            candidates.extend(stuck.map(|leaf| Candidate::of_case(&mut proofs.store, plain, stronger, &leaf.case)));
        }
        Ok(search(proofs, &candidates, MAX_SIZE, meter)?.map_or(Outcome::Open(attempt), Outcome::Fails))
    }
}

fn is_form_of(stronger: &Statement, plain: &Statement) -> bool {
    match stronger.role {
        Role::Mix => plain.role == Role::Cut,
        Role::Inversions { rule, premise } => plain.role == Role::Inversion { rule, premise },
        role => plain.role == role,
    }
}
