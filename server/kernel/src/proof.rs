//! Proofs as shared graphs of checked steps.

use crate::sequent::{same, sorted};
use crate::{Error, Formula, Origin, Rule, Sequent, SideCondition, Store, Structural, Substitution, is_at_most_one};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::sync::Arc;

/// A checked step of a [`Proofs`] arena. Its premises are older than it is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Proof(u32);

impl Proof {
    /// The step's position in its arena, for side tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a step's sequent was obtained.
#[derive(Clone, Debug)]
pub enum Inference {
    /// A premise of a derived rule, or a hole.
    Assumed,
    /// One instance of a rule.
    Instance(Arc<Rule>, Substitution),
    /// A structural rule, once for each formula by which the premise and the conclusion differ.
    Repeated(Arc<Rule>),
}

struct Step {
    sequent: Sequent,
    inference: Inference,
    premises: SmallVec<[Proof; 4]>,
    rests_on_assumption: bool,
}

/// An arena of proofs over one store of formulas. Until it is widened, every sequent has at most one formula on the right.
pub struct Proofs {
    pub store: Store,
    steps: Vec<Step>,
    members: usize,
    is_wide: bool,
    /// Whether some step has had a side condition to meet.
    has_conditions: bool,
}

impl Proofs {
    pub fn new(store: Store) -> Proofs {
        Proofs { store, steps: Vec::new(), members: 0, is_wide: false, has_conditions: false }
    }

    /// From now on a right side is any multiset, and so is the slot of a primitive rule.
    pub fn widen(&mut self) {
        self.is_wide = true;
    }

    /// A derived rule has been proved for what its slots say and no more, wherever it is used.
    fn has_wide_slots(&self, rule: &Rule) -> bool {
        self.is_wide && rule.origin() == Origin::Primitive
    }

    fn admit(&self, sequent: &Sequent) -> Result<(), Error> {
        let store = &self.store;
        let has_room = self.is_wide || sequent.is_single(store) && is_at_most_one(store, &sequent.right);
        if has_room && sequent.has_variables_in_place(store) { Ok(()) } else { Err(Error::MisplacedContext) }
    }

    fn push(&mut self, sequent: Sequent, inference: Inference, premises: &[Proof]) -> Proof {
        let rests_on_assumption =
            matches!(inference, Inference::Assumed) || premises.iter().any(|&p| self.rests_on_assumption(p));
        let proof = Proof(u32::try_from(self.steps.len()).expect("fewer than 2^32 steps"));
        self.members += sequent.left.len() + sequent.right.len();
        self.steps.push(Step { sequent, inference, premises: SmallVec::from_slice(premises), rests_on_assumption });
        proof
    }

    /// Takes a sequent on trust. Whatever is built on it remembers that.
    pub fn assume(&mut self, sequent: Sequent) -> Result<Proof, Error> {
        self.admit(&sequent)?;
        Ok(self.push(sequent, Inference::Assumed, &[]))
    }

    /// Concludes by one instance of `rule`.
    pub fn infer(
        &mut self,
        rule: &Arc<Rule>,
        substitution: Substitution,
        premises: &[Proof],
        conclusion: Sequent,
    ) -> Result<Proof, Error> {
        self.try_infer(rule, substitution, premises, conclusion).map_err(|refusal| refusal.0)
    }

    /// The same, but a refusal hands the substitution back.
    pub fn try_infer(
        &mut self,
        rule: &Arc<Rule>,
        substitution: Substitution,
        premises: &[Proof],
        conclusion: Sequent,
    ) -> Result<Proof, Box<(Error, Substitution)>> {
        match self.check(rule, &substitution, premises, &conclusion) {
            Ok(()) => Ok(self.push(conclusion, Inference::Instance(rule.clone(), substitution), premises)),
            Err(error) => Err(Box::new((error, substitution))),
        }
    }

    fn check(
        &mut self,
        rule: &Rule,
        substitution: &Substitution,
        premises: &[Proof],
        conclusion: &Sequent,
    ) -> Result<(), Error> {
        self.admit(conclusion)?;
        if !substitution.is_well_formed(&self.store, self.has_wide_slots(rule)) {
            return Err(Error::MisplacedContext);
        }
        if rule.unmet(&self.store, substitution).is_some() {
            return Err(Error::Conclusion);
        }
        self.has_conditions |= !rule.conditions().is_empty();
        if premises.len() != rule.premises().len() {
            return Err(Error::PremiseCount);
        }
        for (at, (schema, &premise)) in rule.premises().iter().zip(premises).enumerate() {
            if !substitution.sequent(&mut self.store, schema).same(self.sequent(premise)) {
                return Err(Error::Premise(at));
            }
        }
        if substitution.sequent(&mut self.store, rule.conclusion()).same(conclusion) {
            Ok(())
        } else {
            Err(Error::Conclusion)
        }
    }

    /// Concludes by any number of instances of a weakening or a contraction rule.
    ///
    /// The formulas added or merged may be whole contexts: once those are filled in, the step is
    /// the same rule repeated for each member.
    pub fn repeat(&mut self, rule: &Arc<Rule>, premise: Proof, conclusion: Sequent) -> Result<Proof, Error> {
        let (side, shape) = rule.structural_side().zip(rule.structural()).ok_or(Error::NotStructural)?;
        let (mut above, below) = (sorted(&self.sequent(premise)[side]), sorted(&conclusion[side]));
        let follows = match shape {
            Structural::Weakening => is_submultiset(&above, &below),
            Structural::Contraction => {
                let adds_nothing = is_submultiset(&below, &above);
                above.dedup();
                adds_nothing && is_submultiset(&above, &below)
            }
        };
        let kept = &conclusion[side.other()];
        let keeps_other = same(&self.sequent(premise)[side.other()], kept)
            && rule.can_keep(&self.store, side.other(), kept, self.has_wide_slots(rule));
        if !follows || !keeps_other {
            return Err(Error::Conclusion);
        }
        self.admit(&conclusion)?;
        Ok(self.push(conclusion, Inference::Repeated(rule.clone()), &[premise]))
    }

    /// Whether `proof` ends in the rule's conclusion, assumes nothing but the rule's premises, and stays a proof in
    /// every instance that the rule allows.
    pub fn derives(&self, proof: Proof, rule: &Rule) -> bool {
        let allowed = |step: Proof| {
            !matches!(self.inference(step), Inference::Assumed)
                || rule.premises().iter().any(|premise| premise.same(self.sequent(step)))
        };
        self.sequent(proof).same(rule.conclusion())
            && (!self.rests_on_assumption(proof) || self.steps_of(proof).into_iter().all(allowed))
            && (!self.has_conditions || self.withheld_condition(proof, rule).is_none())
    }

    /// The first step to put a condition on a letter of the rule, which the rule does not pass on.
    ///
    /// An instance of the proof can rename any eigenvariable, but for one that a premise above its step may have.
    #[doc(hidden)]
    pub fn withheld_condition(&self, proof: Proof, rule: &Rule) -> Option<(Proof, SideCondition)> {
        let (store, parts) = (&self.store, rule.parts(&self.store));
        let is_assumed = |it| rule.premises().iter().flat_map(Sequent::formulas).any(|member| store.occurs(it, member));
        self.steps_of(proof).into_iter().find_map(|step| {
            let Inference::Instance(used, substitution) = self.inference(step) else { return None };
            let mut owed = used.conditions().iter().filter_map(|condition| match condition.under(substitution) {
                SideCondition::Atomic(formula) => {
                    let letter = Some(store.head(formula)).filter(|&it| parts.contains(&it) && store.is_letter(it));
                    letter.map(SideCondition::Atomic)
                }
                fresh @ SideCondition::Fresh(variable) => {
                    (self.rests_on_assumption(step) && is_assumed(variable)).then_some(fresh)
                }
            });
            Some((step, owed.find(|condition| !rule.conditions().contains(condition))?))
        })
    }

    /// The steps that `proof` rests on, each once, oldest first; `proof` itself is last.
    pub fn steps_of(&self, proof: Proof) -> Vec<Proof> {
        let mut seen = FxHashSet::from_iter([proof]);
        let mut steps = vec![proof];
        let mut next = 0;
        while let Some(&step) = steps.get(next) {
            steps.extend(self.premises(step).iter().filter(|&&premise| seen.insert(premise)));
            next += 1;
        }
        steps.sort_unstable();
        steps
    }

    pub fn sequent(&self, proof: Proof) -> &Sequent {
        &self.steps[proof.index()].sequent
    }

    pub fn inference(&self, proof: Proof) -> &Inference {
        &self.steps[proof.index()].inference
    }

    /// The rule of a step that is not assumed.
    pub fn rule(&self, proof: Proof) -> Option<&Arc<Rule>> {
        match self.inference(proof) {
            Inference::Assumed => None,
            Inference::Instance(rule, _) | Inference::Repeated(rule) => Some(rule),
        }
    }

    pub fn premises(&self, proof: Proof) -> &[Proof] {
        &self.steps[proof.index()].premises
    }

    pub fn rests_on_assumption(&self, proof: Proof) -> bool {
        self.steps[proof.index()].rests_on_assumption
    }

    /// The steps made since the arena held `count`.
    pub fn since(&self, count: usize) -> impl Iterator<Item = Proof> + use<> {
        (count as u32..self.steps.len() as u32).map(Proof)
    }

    /// Makes room for about this many further steps, and some formulas for each.
    pub fn reserve(&mut self, steps: usize) {
        self.store.reserve(4 * steps.min(100));
        self.steps.reserve(steps);
    }

    /// How many members the sequents of its steps have in all.
    #[doc(hidden)]
    pub fn members(&self) -> usize {
        self.members
    }

    /// How many steps the arena holds.
    pub fn count(&self) -> usize {
        self.steps.len()
    }
}

/// Both slices are sorted.
fn is_submultiset(part: &[Formula], whole: &[Formula]) -> bool {
    let mut whole = whole.iter();
    part.iter().all(|member| whole.any(|candidate| candidate == member))
}
