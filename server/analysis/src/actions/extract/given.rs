//! The proof that an extraction starts from, and what it establishes.

use super::refusal::Refusal;
use super::site::Site;
use crate::actions::context::Context;
use harrop_check::proofs::{FailedExtraction, Trace};
use harrop_check::source::quote;
use harrop_check::workspace::{EarlierProofs, Elaboration, Item};
use harrop_kernel::{Formula, Origin, Proof, Proofs};
use harrop_theory::extract::{Derived, Goal, Restater, derive};
use harrop_theory::{Builder, Kit};

/// A complete proof of a disjunctive goal.
pub(super) struct Given<'a> {
    pub context: &'a Context<'a>,
    pub site: Site,
    pub proofs: Proofs,
    pub trace: Trace,
    pub kit: Kit,
    /// The position of the site's statement among the goals of the trace.
    pub stated: u32,
    pub goal: Goal,
    proof: Proof,
    earlier: EarlierProofs<'a>,
}

/// A disjunct or an antecedent, with its proof.
pub(super) enum Established {
    /// The author's text after the statement, which proves this disjunct.
    OwnText {
        disjunct: Formula,
        text: String,
    },
    Derived(Derived),
}

impl Established {
    pub fn target(&self) -> Formula {
        match self {
            Established::OwnText { disjunct, .. } => *disjunct,
            Established::Derived(derived) => derived.target,
        }
    }

    pub fn is_disjunct(&self) -> bool {
        match self {
            Established::OwnText { .. } => true,
            Established::Derived(derived) => derived.is_leaf,
        }
    }
}

impl<'a> Given<'a> {
    pub fn new(context: &'a Context<'a>, site: Site) -> Result<Self, Refusal> {
        let item = &context.item;
        let name = quote(site.name.of(item.text()));
        let Elaboration { proofs, trace, earlier } = item.elaborate(context.control);
        if trace.outcome.is_provisional || context.control.cancel.is_set() || item.outcome().is_none() {
            return Err(Refusal::Interrupted);
        }
        let fact = site.have.and_then(|have| trace.fact_of(have));
        let proof = match fact {
            Some(fact) => fact.proof.filter(|&proof| fact.is_sound && cites_only_complete(item, &proofs, proof)),
            None => trace.root.filter(|_| site.have.is_none() && item.is_complete()),
        };
        let proof = proof.ok_or_else(|| Refusal::Because(format!("the proof of {name} is not complete")))?;
        let stated = fact.and_then(|fact| fact.have).map_or(0, |have| have.goal);
        let goal = Goal::of(&proofs.store, &trace.goals[stated as usize].sequent).ok_or_else(|| {
            Refusal::Because(format!("the goal of {name} is no disjunction, nor an implication that ends in one"))
        })?;
        Ok(Given { context, site, proofs, trace, kit: item.kit(), stated, goal, proof, earlier })
    }

    /// What the theory's extraction finds. What the file derives further down is the last resort.
    pub fn derive(&mut self) -> Result<Established, Refusal> {
        let result = self.derive_with_kit();
        if let Err(Refusal::Because(_)) = result {
            let whole = self.context.module.end().kit_of(self.context.item.calculus());
            if !whole.same(&self.kit) {
                self.kit = whole;
                return self.derive_with_kit();
            }
        }
        result
    }

    fn derive_with_kit(&mut self) -> Result<Established, Refusal> {
        let targets = self.goal.targets(&self.proofs.store);
        let mut builder = Builder { proofs: &mut self.proofs, kit: &self.kit };
        let meter = &mut self.context.control.meter(u64::MAX);
        let Some(derived) = derive(&mut builder, &mut self.earlier, self.proof, &targets, true, meter)? else {
            return Err(Refusal::Because(self.cause_of_failure()));
        };
        let proof = self.goal.close(&mut builder, derived.proof)?;
        let mut restater =
            Restater { proofs: &mut self.proofs, theorems: &mut self.earlier, place: &self.context.item, meter };
        let (proof, lemmas) = restater.restate(proof, &derived.lemmas)?;
        Ok(Established::Derived(Derived { proof, lemmas, ..derived }))
    }

    fn cause_of_failure(&self) -> String {
        let unfit = self.goal.unfit_hypothesis(&self.proofs.store);
        let failure = FailedExtraction { proofs: &self.proofs, proof: self.proof, kit: &self.kit, unfit };
        let cause = failure.blame(self.context.item.declaration(), &self.earlier);
        cause.unwrap_or_else(|| "the proof uses an incomplete theorem".into())
    }
}

/// Whether each theorem and derived rule that the proof cites holds in the declaration's calculus.
fn cites_only_complete(item: &Item, proofs: &Proofs, proof: Proof) -> bool {
    let rules = proofs.steps_of(proof).into_iter().filter_map(|step| proofs.rule(step));
    let mut cited = rules.filter(|rule| rule.origin() == Origin::Derived);
    cited.all(|rule| item.module.home_of_rule(rule).is_some_and(|home| home.holds_in(item.calculus())))
}
