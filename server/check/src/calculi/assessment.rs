//! All that is computed about a calculus: the paper's verdict, the safety of its rules, and so the guarantee.

use crate::statements::{Entity, NamedCalculus, Shared};
use harrop_kernel::Store;
use harrop_theory::judge::readings::{Reading, Safety, Survey};
use harrop_theory::judge::verdict::{self, Answer, Verdict};
use harrop_theory::judge::{Completion, absorbs, are_admissible};
use harrop_theory::rules::{Calculus, Standard};
use harrop_theory::search;
use harrop_theory::semantics::frames::{Frame, Validity};
use harrop_theory::work::{Meter, Stuck};
use std::sync::Arc;

/// The work that the frames are charged for each symbol of a rule.
const SYMBOL_COST: usize = 50;

/// It depends on the calculus's rules and on those derived in it, and not on its name.
pub struct Assessment {
    /// With what Harrop derives, and the lemmas of the rules unless there is a completion.
    pub rules: Calculus,
    pub completion: Option<Completion>,
    /// Whether the rules that the completion adds can be eliminated from a result.
    pub admits_completion: bool,
    pub verdict: Verdict,
    /// `None` where the paper settles the guarantee and the reading.
    pub survey: Option<Survey>,
    pub guarantee: Guarantee,
    /// Whether one frame validates all the rules, so that `⇒ ⊥` has no proof.
    pub has_frame: bool,
    /// Whether a short search finds `⇒ ⊥`.
    pub proves_falsity: bool,
    /// The position of the first propositional rule that is not classically valid.
    pub invalid_rule: Option<usize>,
}

pub enum Guarantee {
    /// A serial or an inconsistent calculus can do without a reading.
    Holds(Option<Reading>),
    /// The positions of the rules that fail under the reading that fails the fewest.
    Unsafe(Reading, Vec<usize>),
    /// The rules are safe, but these of LJ are not derived.
    Lacks(Vec<Standard>),
}

impl Assessment {
    /// `declared` has the calculus's rules and the file's derived ones. `derivable` has those that Harrop derives too.
    pub fn new(
        shared: &Shared,
        calculus: &NamedCalculus,
        declared: &Calculus,
        derivable: &Calculus,
        meter: &mut Meter,
    ) -> Result<Assessment, Stuck> {
        let store = &shared.store;
        let (verdict, has_frame) = on_frames(store, calculus, derivable, meter)?;
        let proves_falsity = !has_frame && search::find_falsity(store, derivable, meter)?;
        let mut rules = derivable.clone();
        let mut completion = Completion::of(store, shared.base(), declared, derivable, meter)?;
        let (survey, guarantee) = match by_the_paper(calculus, &verdict) {
            Some(guarantee) => (None, guarantee),
            None => {
                let survey = Survey::run(store, completion.as_mut().map_or(&mut rules, |it| &mut it.calculus), meter)?;
                let lacking = lacking(store, derivable, completion.as_ref(), meter)?;
                let guarantee = by_readings(calculus, &verdict, &survey, lacking);
                (Some(survey), guarantee)
            }
        };
        let invalid_rule = invalid_rule(store, calculus, meter)?;
        let admits_completion = match completion.as_ref().filter(|_| matches!(guarantee, Guarantee::Holds(_))) {
            Some(completion) => are_admissible(store, shared.base(), declared, &completion.added, meter)?,
            None => false,
        };
        Ok(Assessment {
            rules,
            completion,
            admits_completion,
            verdict,
            survey,
            guarantee,
            has_frame,
            proves_falsity,
            invalid_rule,
        })
    }

    /// `None` where it is not established.
    pub fn is_guaranteed(&self) -> Option<bool> {
        match &self.guarantee {
            Guarantee::Holds(_) => Some(true),
            Guarantee::Unsafe(..) if !self.is_open() => self.verdict.guarantee,
            Guarantee::Unsafe(..) | Guarantee::Lacks(_) => None,
        }
    }

    /// Whether a search gave up that might have made all rules safe.
    pub(super) fn is_open(&self) -> bool {
        self.survey.as_ref().is_some_and(|survey| !survey.blame(|_| true).rules.is_empty() && survey.is_open())
    }

    /// The reading under which the rules are safe, or under which the fewest fail.
    pub fn reading(&self) -> Option<Reading> {
        match &self.guarantee {
            Guarantee::Holds(reading) => reading.clone(),
            Guarantee::Unsafe(reading, _) => Some(reading.clone()),
            Guarantee::Lacks(_) => Some(self.survey.as_ref()?.blame(|_| true).reading),
        }
    }

    /// The positions of the rules to blame.
    pub fn unsafe_rules(&self) -> &[usize] {
        if let Guarantee::Unsafe(_, rules) = &self.guarantee { rules } else { &[] }
    }

    /// Under [`Assessment::reading`]. `None` for a rule that was not tested.
    pub fn safety(&self, rule: &Entity) -> Option<&Safety> {
        self.survey.as_ref()?.safety(&self.reading()?, &rule.schema()?.rule)
    }

    /// Whether a rule that is not constructive does no harm here.
    pub fn clears(&self, calculus: &NamedCalculus, rule: &Entity) -> bool {
        !matches!(self.guarantee, Guarantee::Lacks(_))
            && calculus.position(rule).is_some_and(|at| !self.unsafe_rules().contains(&at))
    }
}

/// The paper's verdict, and whether a frame validates all the rules.
fn on_frames(
    store: &Store,
    calculus: &NamedCalculus,
    rules: &Calculus,
    meter: &mut Meter,
) -> Result<(Verdict, bool), Stuck> {
    let members = &calculus.members;
    let schemas = members.iter().filter_map(|member| member.schema()).filter(|schema| !schema.is_in_ck());
    for formula in schemas.flat_map(|schema| schema.rule.rows()).flat_map(|row| row.formulas()) {
        meter.charge(SYMBOL_COST * store.size(formula) as usize)?;
    }
    let validity = |at: usize, frame| {
        let tested = members[at].schema().map(|schema| schema.validity(store, frame, &mut meter.clone()));
        tested.and_then(Result::ok).map_or(Validity::Unknown, Validity::clone)
    };
    let is_constructive = members.iter().all(|member| !member.is_not_constructive());
    let has_frame =
        Frame::ALL.into_iter().any(|frame| (0..members.len()).all(|at| validity(at, frame) == Validity::Valid));
    let verdict = verdict::judge(calculus.language, rules, is_constructive, members.len(), &validity);
    // A test that was cancelled has counted as unknown.
    meter.charge(0).map(|()| (verdict, has_frame))
}

fn invalid_rule(store: &Store, calculus: &NamedCalculus, meter: &mut Meter) -> Result<Option<usize>, Stuck> {
    for (at, member) in calculus.members.iter().enumerate() {
        if let Some(schema) = member.schema()
            && member.language(store).is_propositional()
            && !schema.rule.is_wide()
            && let Validity::Invalid(_) = schema.validity(store, Frame::Reflexive, meter)?
        {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

/// A serial calculus may have a reading too, so it is surveyed.
fn by_the_paper(calculus: &NamedCalculus, verdict: &Verdict) -> Option<Guarantee> {
    let reading = match (&verdict.t_free, &verdict.t_full) {
        _ if verdict.guarantee != Some(true) => return None,
        (Answer::Yes, _) => Some(Reading::T_FREE),
        (_, Answer::Yes) => Some(Reading::t_full(calculus.language)),
        _ if verdict.serial == Answer::Yes => return None,
        _ => None,
    };
    Some(Guarantee::Holds(reading))
}

/// The rules of LJ for want of which there is no guarantee. Cut is not one of them, since a result may add it; nor are
/// weakening, contraction and `Id`, where the other rules have them built in.
fn lacking(
    store: &Store,
    derivable: &Calculus,
    completion: Option<&Completion>,
    meter: &mut Meter,
) -> Result<Vec<Standard>, Stuck> {
    let mut lacking = Vec::new();
    for &standard in completion.iter().flat_map(|completion| &completion.added) {
        let is_excused = standard == Standard::Cut
            || (standard.is_structural() || standard == Standard::Id) && absorbs(store, derivable, standard, meter)?;
        lacking.extend((!is_excused).then_some(standard));
    }
    Ok(lacking)
}

fn by_readings(calculus: &NamedCalculus, verdict: &Verdict, survey: &Survey, lacking: Vec<Standard>) -> Guarantee {
    let blame = survey.blame(|_| true);
    let fails = |member: &Arc<Entity>| {
        member.schema().is_none_or(|schema| blame.rules.iter().any(|rule| Arc::ptr_eq(rule, &schema.rule)))
    };
    let failing: Vec<usize> = (0..calculus.members.len()).filter(|&at| fails(&calculus.members[at])).collect();
    match (failing.is_empty(), lacking.is_empty()) {
        (true, true) => Guarantee::Holds(Some(blame.reading)),
        _ if verdict.guarantee == Some(true) => Guarantee::Holds(None),
        (true, false) => Guarantee::Lacks(lacking),
        (false, _) => Guarantee::Unsafe(blame.reading, failing),
    }
}
