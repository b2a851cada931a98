//! The searches that one goal gets, with the facts around it.

use super::earlier::Earlier;
use super::search::{Finding, Reach, SearchGoal};
use harrop_kernel::{Proof, Proofs, Sequent};
use harrop_theory::portable::PackedSequent;
use harrop_theory::rules::{Calculus, Standard};
use harrop_theory::search::Unprovable;
use harrop_theory::work::Stuck;
use std::sync::Arc;

/// How many of the facts in scope a search is given.
pub const MAX_FACTS: usize = 64;

pub enum Sought {
    Proof(Proof),
    /// Not even from the premises.
    Unprovable(Unprovable),
    /// Unless it has run out of its budget, the search has tried all that it knows.
    Unknown {
        has_run_out: bool,
    },
}

/// The facts are asked for only if the goal has no proof without them. Where wide rules have been added to a
/// single-conclusion calculus, a proof without them comes first, since it can be cited in more places. `premises`
/// are those of a derived rule, with a name or without.
pub fn seek(
    earlier: &dyn Earlier,
    proofs: &mut Proofs,
    rules: &Arc<Calculus>,
    goal: &Sequent,
    premises: &[Proof],
    facts: impl Fn() -> Vec<Proof>,
) -> Result<Sought, Stuck> {
    let plain = (rules.has_wide_rules() && goal.is_single(&proofs.store)).then(|| rules.without_wide_rules());
    if let Some(plain) = plain.filter(|plain| plain.has(Standard::Id))
        && let found @ Sought::Proof(_) = seek_with(earlier, proofs, &Arc::new(plain), goal, &[], &facts)?
    {
        return Ok(found);
    }
    seek_with(earlier, proofs, rules, goal, premises, &facts)
}

/// The same, but a proof that takes a forbidden rule is looked for again without those. Then it gives the rules that were left.
pub fn seek_permitted(
    earlier: &dyn Earlier,
    proofs: &mut Proofs,
    rules: &Arc<Calculus>,
    goal: &Sequent,
    premises: &[Proof],
    facts: impl Fn() -> Vec<Proof>,
) -> Result<(Sought, Option<Arc<Calculus>>), Stuck> {
    let first_step = proofs.count();
    let sought = seek(earlier, proofs, rules, goal, premises, &facts)?;
    let lacks = |permitted: &Calculus, step| {
        let mut own = permitted.primitives.iter().chain(permitted.derived());
        proofs.rule(step).is_some_and(|rule| !own.any(|own| Arc::ptr_eq(own, rule)))
    };
    let permitted = if let Sought::Proof(_) = sought { earlier.permitted_rules() } else { None };
    match permitted.filter(|permitted| proofs.since(first_step).any(|step| lacks(permitted, step))).map(Arc::new) {
        Some(permitted) => Ok((seek(earlier, proofs, &permitted, goal, premises, facts)?, Some(permitted))),
        None => Ok((sought, None)),
    }
}

fn seek_with(
    earlier: &dyn Earlier,
    proofs: &mut Proofs,
    rules: &Arc<Calculus>,
    goal: &Sequent,
    premises: &[Proof],
    facts: &dyn Fn() -> Vec<Proof>,
) -> Result<Sought, Stuck> {
    let search = |proofs: &mut Proofs, reach, facts: &[Proof]| {
        Ok::<_, Stuck>(match &earlier.search(SearchGoal::new(&proofs.store, goal, reach), rules)?.finding {
            Finding::Proof(packed) => Sought::Proof(packed.unpack_over(proofs, facts)?),
            Finding::Unprovable(unprovable) => Sought::Unprovable(unprovable.clone()),
            &Finding::Unknown { has_run_out } => Sought::Unknown { has_run_out },
        })
    };
    let alone = search(proofs, Reach::Alone, &[])?;
    let facts = if let Sought::Proof(_) = alone { return Ok(alone) } else { facts() };
    // A fact with a complete proof makes nothing provable that was not.
    let is_refuted = matches!(alone, Sought::Unprovable(_));
    let mut has_run_out = false;
    if facts.iter().any(|&fact| !is_refuted || proofs.rests_on_assumption(fact)) {
        match search(proofs, Reach::From(pack(proofs, &facts)), &facts)? {
            Sought::Unknown { has_run_out: with_facts } => has_run_out = with_facts,
            found => return Ok(found),
        }
    }
    Ok(match alone {
        Sought::Unprovable(_) if premises.is_empty() => alone,
        Sought::Unprovable(_) => match search(proofs, Reach::Against(pack(proofs, premises)), &[])? {
            refuted @ Sought::Unprovable(_) => refuted,
            Sought::Proof(_) | Sought::Unknown { .. } => Sought::Unknown { has_run_out },
        },
        _ => match search(proofs, Reach::Last, &[])? {
            Sought::Unknown { has_run_out: at_last } => Sought::Unknown { has_run_out: has_run_out || at_last },
            found => found,
        },
    })
}

/// That the goal does not follow from the facts, if a short search shows it.
#[doc(hidden)]
pub fn refute(
    earlier: &dyn Earlier,
    proofs: &Proofs,
    rules: &Arc<Calculus>,
    goal: &Sequent,
    facts: &[Proof],
) -> Result<Option<Unprovable>, Stuck> {
    let result = earlier.search(SearchGoal::new(&proofs.store, goal, Reach::Against(pack(proofs, facts))), rules)?;
    Ok(if let Finding::Unprovable(unprovable) = &result.finding { Some(unprovable.clone()) } else { None })
}

fn pack(proofs: &Proofs, facts: &[Proof]) -> Vec<PackedSequent> {
    facts.iter().map(|&fact| PackedSequent::new(&proofs.store, proofs.sequent(fact))).collect()
}
