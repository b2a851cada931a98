//! The proof that an extraction starts from, and what it establishes.

use super::own_rules::rewrite;
use super::refusal::{Obstacle, Refusal, TOO_LARGE, without_value};
use super::site::Site;
use crate::actions::context::Context;
use crate::queries::sources::{Sources, all_sources};
use harrop_check::calculi::Assessment;
use harrop_check::proofs::{Culprit, Earlier, FailedExtraction, Trace};
use harrop_check::source::quote;
use harrop_check::workspace::{EarlierProofs, Elaboration, Item};
use harrop_grammar::Span;
use harrop_kernel::{Formula, Origin, Proof, Proofs, Sequent};
use harrop_theory::build::Builder;
use harrop_theory::formulas::walk;
use harrop_theory::rules::{Calculus, Standard};
use harrop_theory::search::tidy;
use harrop_theory::transform::extract::{
    Aim, Branches, Derived, Goal, Justification, Link, Restater, Targets, derive, explain, witness,
};
use harrop_theory::work::{Meter, Stuck};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A complete proof of a disjunctive or existential goal.
pub(super) struct Given<'a> {
    pub context: &'a Context<'a>,
    pub site: Site,
    pub proofs: Proofs,
    pub trace: Trace,
    /// The rules that can be written at the site.
    pub rules: Calculus,
    /// The rules of LJ that the calculus lacks, if the result was made with them.
    pub lacking: Vec<Standard>,
    /// The position of the site's statement among the goals of the trace.
    pub stated: u32,
    pub goal: Goal,
    /// Each `∃` on the way to the result, with its witness.
    pub witnesses: Vec<(Formula, Formula)>,
    /// Whether the proof, or one that it cites, has a term or a quantifier.
    pub has_terms: bool,
    /// Why the extraction of a witness has ended without one, if that is known.
    setback: Option<String>,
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
    /// A disjunct that the author's proof does not establish, and search does.
    Searched(Derived),
}

impl Established {
    pub fn target(&self) -> Formula {
        match self {
            Established::OwnText { disjunct, .. } => *disjunct,
            Established::Derived(derived) | Established::Searched(derived) => derived.target,
        }
    }

    /// The new proof, if it takes one.
    pub fn derived(&self) -> Option<&Derived> {
        match self {
            Established::OwnText { .. } => None,
            Established::Derived(derived) | Established::Searched(derived) => Some(derived),
        }
    }

    pub fn is_disjunct(&self) -> bool {
        self.derived().is_none_or(|derived| derived.is_leaf)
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
            Refusal::Because(format!(
                "the goal of {name} is no disjunction or existential formula, nor an implication that ends in one"
            ))
        })?;
        Ok(Given {
            context,
            site,
            witnesses: Vec::new(),
            has_terms: has_terms(&proofs, &earlier, proof),
            setback: None,
            proofs,
            trace,
            rules: item.rules(),
            lacking: Vec::new(),
            stated,
            goal,
            proof,
            earlier,
        })
    }

    /// What the theory's extraction finds. What the file derives further down comes second, and the rules of LJ that
    /// a calculus without the structural ones lacks come last. Where those are admissible, they are eliminated again.
    pub fn derive(&mut self) -> Result<Established, Obstacle> {
        let Context { module, item, control, .. } = *self.context;
        let meter = &mut control.meter(u64::MAX);
        let mut assessment = item.assess(item.calculus(), meter)?;
        let mut found = self.derive_within(&assessment.rules, meter);
        let whole = is_fruitless(&found).then(|| module.end().rules_of(item.calculus()));
        if let Some(whole) = whole.filter(|whole| !whole.same(&self.rules)) {
            assessment = module.end().assess(item.calculus(), meter)?;
            self.rules = whole;
            found = self.derive_within(&assessment.rules, meter);
        }
        let completion =
            assessment.completion.as_ref().filter(|it| it.added.iter().any(|standard| standard.is_structural()));
        if let Some(completion) = completion.filter(|_| is_fruitless(&found)) {
            found = self.chain(&completion.calculus, &self.goal.targets(&self.proofs.store), meter);
            self.lacking = completion.added.clone();
        }
        let Some(mut derived) = found? else { return Err(self.obstacle(&assessment)) };
        let left = &self.trace.goals[self.stated as usize].sequent.left;
        if !self.lacking.is_empty()
            && assessment.admits_completion
            && let Some(proof) =
                rewrite(&mut self.proofs, &self.rules, &mut self.earlier, &derived, left, meter.clone())?
        {
            (derived.proof, derived.lemmas, self.lacking) = (proof, Vec::new(), Vec::new());
        }
        let mut restater = Restater { proofs: &mut self.proofs, theorems: &mut self.earlier, place: &item, meter };
        let (proof, lemmas) = restater.restate(derived.proof, &derived.lemmas)?;
        Ok(Established::Derived(Derived { proof, lemmas, ..derived }))
    }

    /// A leaf that every branch picks comes first, then any other leaf, and then an antecedent.
    fn derive_within(&mut self, rules: &Calculus, meter: &mut Meter) -> Found {
        let has_cut = rules.is_structural() && rules.has(Standard::Cut);
        let targets = self.goal.targets(&self.proofs.store);
        if self.has_terms {
            return self.chain(rules, &targets, meter);
        } else if let Some(picked) = self.branches(rules, Aim::Picked, meter)? {
            // The chain leaves out the lines that the leaf does not need.
            let leaves = picked.target.map_or_else(|| targets.leaves.clone(), |leaf| vec![leaf]);
            let only_these = Targets { given: targets.given.clone(), leaves, antecedents: Vec::new() };
            let chained = if has_cut { self.chain(rules, &only_these, meter) } else { Ok(None) };
            let found = if is_fruitless(&chained) { self.remake(rules, &picked, meter) } else { chained };
            if !is_fruitless(&found) {
                return found;
            }
        }
        let chained = self.chain(rules, &targets, meter);
        if chained.as_ref().is_ok_and(|found| found.as_ref().is_some_and(|found| found.is_leaf)) {
            return chained;
        }
        let mut news = targets.antecedents.clone();
        news.retain(|&antecedent| !targets.given.contains(&antecedent));
        let aims = [Aim::AnyLeaf, Aim::Antecedent(&news), Aim::Antecedent(&targets.antecedents)];
        for aim in aims.into_iter().filter(|&aim| aim == Aim::AnyLeaf || !has_cut) {
            if let Some(branches) = self.branches(rules, aim, meter)?
                && let Some(found) = self.remake(rules, &branches, meter)?
            {
                return Ok(Some(found));
            }
        }
        chained
    }

    fn branches(&mut self, rules: &Calculus, aim: Aim, meter: &mut Meter) -> Result<Option<Branches>, Stuck> {
        let builder = &mut Builder::new(&mut self.proofs, rules);
        Branches::follow(builder, &mut self.earlier, &self.goal, self.proof, aim, meter)
    }

    /// The given proof, with the end of its branches as its goal.
    fn remake(&mut self, rules: &Calculus, branches: &Branches, meter: &mut Meter) -> Found {
        let leaves = walk::leaves(&self.proofs.store, &self.goal.alternatives);
        let target = branches.target.unwrap_or(leaves[0]);
        let builder = &mut Builder::new(&mut self.proofs, rules);
        let Some(mut steps) = branches.remake(builder, &self.goal, target, meter)? else { return Ok(None) };
        let proof = steps[&self.proof];
        // A fact in scope goes on saying what it said.
        self.trace
            .facts_at(self.site.span.start)
            .filter_map(|fact| fact.proof)
            .for_each(|fact| _ = steps.remove(&fact));
        Ok(Some(Derived { target, is_leaf: leaves.contains(&target), proof, lemmas: Vec::new(), steps }))
    }

    fn chain(&mut self, rules: &Calculus, targets: &Targets, meter: &mut Meter) -> Found {
        let derived = match self.has_terms {
            true => self.unfold(rules, targets, meter),
            false => {
                derive(&mut Builder::new(&mut self.proofs, rules), &mut self.earlier, self.proof, targets, true, meter)
            }
        };
        let (Some(derived), builder) = (derived?, &mut Builder::new(&mut self.proofs, rules)) else { return Ok(None) };
        let proof = self.goal.close(builder, derived.proof)?;
        let in_scope = self.trace.facts_at(self.site.span.start).filter_map(|fact| fact.proof);
        let facts: Vec<Proof> = in_scope.map(|old| derived.image_of(builder.proofs, old)).collect();
        let left = self.trace.goals[self.stated as usize].sequent.left.iter().copied();
        let goal = Sequent::new(left, builder.right(proof));
        Ok(Some(Derived { proof: tidy(builder, proof, &goal, &facts, meter)?, ..derived }))
    }

    /// The chaining of a first-order proof.
    fn unfold(&mut self, rules: &Calculus, targets: &Targets, meter: &mut Meter) -> Found {
        let builder = &mut Builder::new(&mut self.proofs, rules);
        self.setback =
            match witness::derive(builder, &mut self.earlier, self.proof, targets, witness::Depth::Witnesses, meter)? {
                witness::Outcome::Found(derived, witnesses) => {
                    self.witnesses = witnesses;
                    return Ok(Some(derived));
                }
                witness::Outcome::Nothing(term) => {
                    term.map(|it| without_value(&self.context.item.notation(), &self.proofs.store, it))
                }
                witness::Outcome::TooLarge => Some(TOO_LARGE.into()),
            };
        Ok(None)
    }

    /// The chain that leads to a target. A calculus that lacks rules of LJ borrows them, since no proof is made.
    pub fn explain(&mut self, target: Formula) -> Result<Vec<Link>, Stuck> {
        let Context { module, item, control, .. } = *self.context;
        let meter = &mut control.meter(u64::MAX);
        let assessment = module.end().assess(item.calculus(), meter)?;
        let rules = assessment.completion.as_ref().map_or(&assessment.rules, |completion| &completion.calculus);
        let builder = &mut Builder::new(&mut self.proofs, rules);
        let links = match self.has_terms {
            true => {
                let targets = self.goal.targets(&builder.proofs.store);
                witness::explain(builder, &mut self.earlier, self.proof, &targets, meter)
            }
            false => explain(builder, &mut self.earlier, self.proof, &self.goal, target, meter),
        };
        match links {
            Err(Stuck::Interrupted) => Err(Stuck::Interrupted),
            Ok(links) if links.last().is_some_and(|last| last.formula == target) => Ok(links),
            // The result follows the branches of the proof, whose steps the clauses do not follow.
            _ => Ok(vec![Link {
                formula: target,
                from: Vec::new(),
                justification: Justification::Line,
                step: Some(self.proof),
            }]),
        }
    }

    pub fn sources(&self) -> Sources {
        all_sources(self.context.item.tree(), &self.trace, &self.proofs, self.proof)
    }

    /// Where the statement has a hypothesis, or one with this conjunct. Some stand on its right side.
    pub fn place_of_hypothesis(&self, formula: Formula) -> Span {
        let tree = self.context.item.tree();
        let left = || self.goal.left.iter().zip(&tree[self.site.sequent.left]);
        let has_it = |member| walk::conjuncts(&self.proofs.store, &[member]).contains(&formula);
        let found = left().find(|(member, _)| **member == formula).or_else(|| left().find(|pair| has_it(*pair.0)));
        found.map_or(self.site.sequent.right_span, |(_, &written)| tree[written].span)
    }

    fn obstacle(&self, assessment: &Assessment) -> Obstacle {
        if let Some(setback) = &self.setback {
            return Refusal::Because(setback.clone()).into();
        }
        let unfit = &|reading: &_| self.goal.unfit_under(&self.proofs.store, reading);
        let failure = FailedExtraction { proofs: &self.proofs, proof: self.proof, assessment, unfit };
        let Some(cause) = failure.blame(self.context.item.declaration(), &self.earlier) else {
            return Refusal::Because("the proof uses an incomplete theorem".into()).into();
        };
        let blamed = match cause.culprit {
            Culprit::Step(step) | Culprit::Premise(step) => self.sources().get(&step).map(|source| source.span),
            Culprit::Hypothesis(formula) => Some(self.place_of_hypothesis(formula)),
            Culprit::Calculus => None,
        };
        Obstacle { refusal: Refusal::Because(cause.words), blamed: blamed.map(|span| self.context.absolute(span)) }
    }
}

/// A proof of the goal with a target in place of its disjunction.
type Found = Result<Option<Derived>, Stuck>;

/// Whether more rules might help.
fn is_fruitless(found: &Found) -> bool {
    found.as_ref().map_or_else(|stuck| *stuck != Stuck::Interrupted, Option::is_none)
}

fn has_terms(proofs: &Proofs, earlier: &dyn Earlier, proof: Proof) -> bool {
    let mut seen = FxHashSet::default();
    proofs.steps_of(proof).into_iter().any(|step| {
        let cited = proofs.rule(step).filter(|rule| rule.origin() == Origin::Derived && seen.insert(Arc::as_ptr(rule)));
        let mut rules =
            cited.and_then(|rule| earlier.dependencies_of(rule)).into_iter().flatten().filter_map(|it| it.schema());
        proofs.sequent(step).formulas().any(|it| proofs.store.is_first_order(it))
            || rules.any(|it| it.rule.is_first_order())
    })
}

/// Whether each theorem and derived rule that the proof cites holds in the declaration's calculus.
fn cites_only_complete(item: &Item, proofs: &Proofs, proof: Proof) -> bool {
    let rules = proofs.steps_of(proof).into_iter().filter_map(|step| proofs.rule(step));
    let mut cited = rules.filter(|rule| rule.origin() == Origin::Derived);
    cited.all(|rule| item.module.home_of_rule(rule).is_some_and(|home| home.holds_in(item.calculus())))
}
