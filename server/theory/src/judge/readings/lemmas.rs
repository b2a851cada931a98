//! Finds a rule's lemmas from the counterexamples to it.
//!
//! If search gives `⊥` or one more subformula from what a counterexample derives, that sequent is a lemma, and the
//! test runs again. A lemma holds under every reading.
//! If search gives neither, the rule is not safe. If it gives up, the rule is in doubt.
//!
//! A theorem in one letter also serves for each member of a context. A lemma is one more clause for each line of its rule, so
//! extraction stays linear. Lemmas are found by propositional rules, and a rule with an eigenvariable gets none.

use super::forcing::{Answer, Counterexample, Test, is_on_right, rows_to_test, with_variable};
use super::grounding::Grounding;
use super::ranges::Ranges;
use super::reading::Reading;
use super::situation::Situation;
use crate::build::{Axioms, Builder};
use crate::formulas::members::is_subset;
use crate::formulas::walk;
use crate::portable::Packed;
use crate::rules::rule_lemma::{self, LemmaProof, PrefixPrinciple, RuleLemma};
use crate::search::{Aim, Outcome, Task, short};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Members, Name, Proof, Rule, Sequent, Shape, Substitution};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Safety {
    /// With the lemmas that it takes.
    Safe(Vec<Sequent>),
    Fails(Situation),
    /// The rule is propositional and not classically valid.
    Inconsistent,
    /// A search gave up.
    Unknown,
}

impl Safety {
    pub fn is_safe(&self) -> bool {
        matches!(self, Safety::Safe(_))
    }
}

/// What is known of one rule so far.
pub(super) struct Inquiry<'a> {
    /// Those without an eigenvariable.
    rows: Vec<Sequent>,
    /// Then the slots in `rows` are not the rule's own, and exist only in this arena.
    is_wide: bool,
    /// Those that a lemma may have.
    formulas: Vec<Formula>,
    premises: Vec<Proof>,
    atomic: Members,
    /// For a first-order rule.
    grounding: Option<(Grounding, &'a Axioms)>,
    pub lemmas: Vec<RuleLemma>,
    failures: Vec<Failure>,
}

/// A subformula that search has not derived from others, and so will not from fewer.
struct Failure {
    from: Members,
    wanted: Formula,
    has_given_up: bool,
}

/// What search has made of a counterexample.
enum Finding {
    Lemma(RuleLemma),
    Nothing,
    GaveUp,
}

impl<'a> Inquiry<'a> {
    /// `first_order` has the axioms of such a calculus, and whether it computes.
    pub fn new(builder: &mut Builder, rule: &Rule, first_order: Option<&'a (Axioms, bool)>) -> Result<Self, Stuck> {
        let store = &mut builder.proofs.store;
        let mut rows = rows_to_test(store, rule);
        let grounding = first_order.filter(|_| rule.is_first_order()).map(|(axioms, computes)| {
            let ranges = Ranges::of(store, rule, axioms, *computes);
            (Grounding::of(store, rule, &rows, &ranges), axioms)
        });
        rows.retain(|row| !rule.fresh().any(|variable| row.formulas().any(|member| store.occurs(variable, member))));
        let own = rows.iter().filter(|_| rule.fresh().next().is_none()).flat_map(Sequent::formulas);
        let formulas = walk::propositional(store, own);
        let lemmas = RuleLemma::of_form(store, rule);
        let premises =
            rule.premises().iter().map(|row| builder.proofs.assume(row.clone())).collect::<Result<_, _>>()?;
        Ok(Inquiry {
            rows,
            is_wide: rule.is_wide(),
            formulas,
            premises,
            atomic: rule.atomic().collect(),
            grounding,
            lemmas,
            failures: Vec::new(),
        })
    }

    pub fn test(&mut self, builder: &mut Builder, reading: &Reading, meter: &mut Meter) -> Result<Safety, Stuck> {
        let (store, grounding) = (&builder.proofs.store, self.grounding.as_ref());
        let formulas = grounding.map_or_else(|| self.formulas.clone(), |it| it.0.formulas(store));
        let rows = grounding.map_or(&self.rows, |it| &it.0.rows);
        let mut test = Test::new(store, builder.calculus(), rows, &formulas, reading, meter)?;
        test.force_atoms(store, &self.atomic);
        grounding.inspect(|(grounding, axioms)| test.range(store, grounding, axioms));
        self.lemmas.iter().for_each(|lemma| test.add_lemma(&lemma.sequent));
        loop {
            let found = match test.run(meter)? {
                Answer::Fails(found) => found,
                Answer::Safe(needed) => {
                    return Ok(Safety::Safe(needed.into_iter().map(|at| self.lemmas[at].sequent.clone()).collect()));
                }
            };
            match self.exclude(builder, &found, meter)? {
                Finding::Lemma(lemma) => {
                    test.add_lemma(&lemma.sequent);
                    self.lemmas.push(lemma);
                }
                Finding::Nothing if self.grounding.as_ref().is_some_and(|it| it.0.is_cut_short) => {
                    return Ok(Safety::Unknown);
                }
                Finding::Nothing => {
                    let store = &mut builder.proofs.store;
                    let mut situation = Situation::of(store, &self.rows, reading, &found);
                    let formulas = situation.forced.iter_mut().chain(&mut situation.unforced);
                    formulas.filter(|_| self.is_wide).for_each(|it| *it = with_variable(store, *it, Shape::Context));
                    return Ok(Safety::Fails(situation));
                }
                Finding::GaveUp => return Ok(Safety::Unknown),
            }
        }
    }

    /// Looks for a lemma that the counterexample violates.
    fn exclude(&mut self, builder: &mut Builder, found: &Counterexample, meter: &mut Meter) -> Result<Finding, Stuck> {
        let (mut derived, mut others): (Members, Members) =
            self.formulas.iter().copied().partition(|formula| found.derived.contains(formula));
        let store = &builder.proofs.store;
        derived.retain(|formula| !is_on_right(store, *formula));
        // A multiset on the right is no head of a clause.
        others.retain(|formula| {
            *formula != Formula::BOT && !(builder.calculus().is_wide && is_on_right(store, *formula))
        });
        others.insert_many(0, (!self.formulas.is_empty() || self.grounding.is_none()).then_some(Formula::BOT));
        let mut has_given_up = false;
        for wanted in others {
            meter.charge(self.failures.len())?;
            let is_same = |known: &&Failure| known.wanted == wanted && is_subset(&derived, &known.from);
            if let Some(known) = self.failures.iter().find(is_same) {
                has_given_up |= known.has_given_up;
                continue;
            }
            let finding =
                match builder.proofs.store.variable(wanted).filter(|_| !is_on_right(&builder.proofs.store, wanted)) {
                    Some(context) => for_each_member(builder, &derived, wanted, context, meter)?,
                    None => self.derive(builder, &Sequent::new(derived.clone(), [wanted]), meter)?,
                };
            if let Finding::Lemma(_) = finding {
                return Ok(finding);
            }
            let failure = Failure { from: derived.clone(), wanted, has_given_up: matches!(finding, Finding::GaveUp) };
            has_given_up |= failure.has_given_up;
            self.failures.push(failure);
        }
        Ok(if has_given_up { Finding::GaveUp } else { Finding::Nothing })
    }

    fn derive(&self, builder: &mut Builder, goal: &Sequent, meter: &mut Meter) -> Result<Finding, Stuck> {
        let outcome = short(builder, Task { goal, facts: &self.premises }, Aim::Lemma, meter)?;
        Ok(finding(outcome, |proof| RuleLemma {
            sequent: builder.proofs.sequent(proof).clone(),
            proof: LemmaProof::Steps(Packed::new(builder.proofs, proof)),
        }))
    }
}

/// Derives `wanted`, which is `context` behind some prefixes, by a theorem in one letter.
fn for_each_member(
    builder: &mut Builder,
    derived: &[Formula],
    wanted: Formula,
    context: Formula,
    meter: &mut Meter,
) -> Result<Finding, Stuck> {
    let store = &mut builder.proofs.store;
    let mut known = Members::from_slice(derived);
    known.retain(|formula| store.variable(*formula) == Some(context));
    let mut one_member = Substitution::default();
    one_member.set_context(context, Members::from_slice(&[rule_lemma::member(store)]));
    let goal = Sequent { left: one_member.members(store, &known), right: one_member.members(store, &[wanted]) };
    let outcome = short(builder, Task { goal: &goal, facts: &[] }, Aim::Lemma, meter)?;
    Ok(finding(outcome, |proof| {
        let used = known.iter().zip(&goal.left).filter(|(_, member)| builder.uses(proof, **member));
        let sequent = Sequent::new(used.map(|(&formula, _)| formula), Some(wanted));
        RuleLemma { sequent, proof: LemmaProof::EachMember(context, Packed::new(builder.proofs, proof)) }
    }))
}

/// Those that a short search finds.
pub(super) fn prefix_principles(
    builder: &mut Builder,
    prefixes: &[Name],
    meter: &mut Meter,
) -> Result<Vec<PrefixPrinciple>, Stuck> {
    let mut principles = Vec::new();
    for (spare, drops_prefix) in prefixes.iter().flat_map(|&spare| [(spare, true), (spare, false)]) {
        let letter = rule_lemma::member(&mut builder.proofs.store);
        let whole = builder.intern(Shape::Prefix(spare, letter));
        let goal = if drops_prefix { Sequent::new([whole], [letter]) } else { Sequent::new([letter], [whole]) };
        let found = short(builder, Task { goal: &goal, facts: &[] }, Aim::Lemma, meter)?.proof();
        principles.extend(found.map(|proof| PrefixPrinciple {
            spare,
            drops_prefix,
            proof: Packed::new(builder.proofs, proof).into(),
        }));
    }
    Ok(principles)
}

fn finding(outcome: Outcome, lemma: impl FnOnce(Proof) -> RuleLemma) -> Finding {
    match outcome {
        Outcome::Proof(proof) => Finding::Lemma(lemma(proof)),
        Outcome::Exhausted => Finding::Nothing,
        Outcome::GaveUp => Finding::GaveUp,
    }
}
