//! How a backward step shares the goal's hypotheses among the contexts of its rule.
//!
//! With weakening and contraction each context takes all that it can. Without them, boxed contexts take
//! first, and there is a choice wherever two contexts are alike. The formulas after `on` that are not
//! principal narrow the first of such contexts, and `⊤` narrows it to nothing.

use super::contexts::{Occurrence, from_goal, occurrences, unboxed};
use super::request::{Match, Mismatch, Silent};
use crate::members::difference;
use harrop_kernel::{Formula, Members, Rule, Sequent, Store, Substitution};
use smallvec::SmallVec;

/// The contexts of a rule that works backward.
#[doc(hidden)]
pub struct Contexts {
    /// Those of the conclusion.
    below: SmallVec<[Occurrence; 2]>,
    /// Those of them that a premise has: the most deeply boxed first, and otherwise in the order of the premises.
    live: SmallVec<[Occurrence; 2]>,
}

/// What there is to share.
#[doc(hidden)]
pub struct Hypotheses<'a> {
    pub goal: &'a Sequent,
    /// Its left side without the principal formulas.
    pub rest: Members,
    /// The formulas that narrow a context.
    pub chosen: &'a [Formula],
    pub silent: Silent,
}

/// A way to share, as far as it has got.
struct Share {
    substitution: Substitution,
    rest: Members,
}

impl Contexts {
    /// `None` if a premise has a context or a `Δ` that the conclusion lacks.
    pub fn of(store: &Store, rule: &Rule) -> Option<Contexts> {
        let below = occurrences(store, rule.conclusion());
        let mut live = SmallVec::<[Occurrence; 2]>::new();
        for row in rule.premises() {
            if row.right != rule.conclusion().right && row.right.is_some_and(|right| store.is_opaque(right)) {
                return None;
            }
            for (variable, _) in occurrences(store, row) {
                let place = *below.iter().find(|place| place.0 == variable)?;
                if !live.contains(&place) {
                    live.push(place);
                }
            }
        }
        live.sort_by_key(|&(_, boxes)| std::cmp::Reverse(boxes));
        Some(Contexts { below, live })
    }

    /// The live contexts that are alike.
    fn groups(&self) -> impl Iterator<Item = &[Occurrence]> {
        self.live.chunk_by(|a, b| a.1 == b.1)
    }

    /// Those that `on` can narrow. A free context on its own always takes what is left.
    fn narrowable(&self) -> impl Iterator<Item = Occurrence> {
        let has_spare = self.below.iter().any(|below| self.live.iter().all(|live| live.0 != below.0));
        self.groups().filter(move |group| group.len() > 1 || group[0].1 > 0 || has_spare).map(|group| group[0])
    }

    pub fn can_be_narrowed(&self) -> bool {
        self.narrowable().next().is_some()
    }

    /// Whether the premises have more than one context.
    pub(crate) fn are_several(&self) -> bool {
        self.live.len() > 1
    }

    /// Among how many contexts the goal's hypotheses have to be divided.
    pub fn parts(&self, silent: Silent) -> usize {
        if silent.is_both() { 1 } else { self.groups().map(<[_]>::len).max().unwrap_or(1) }
    }

    /// What has to follow the principal formulas after `on`, for the contexts to get these values.
    pub fn narrowing(&self, store: &mut Store, substitution: &Substitution) -> Members {
        let mut chosen = Members::new();
        let mut has_empty = false;
        for (variable, boxes) in self.narrowable() {
            let members = substitution.members(store, &[variable]);
            has_empty |= members.is_empty();
            chosen.extend(members.into_iter().map(|member| store.boxed(member, boxes)));
        }
        chosen.extend(has_empty.then_some(Formula::TOP));
        chosen
    }

    /// Up to `most` ways to give the live contexts their members, each on top of `letters`.
    pub fn shares(
        &self,
        store: &mut Store,
        mut letters: Substitution,
        hypotheses: Hypotheses,
        most: usize,
    ) -> Result<SmallVec<[Substitution; 1]>, Mismatch> {
        let Hypotheses { goal, rest, chosen, silent } = hypotheses;
        if let ([(variable, _)], []) = (&self.live[..], chosen) {
            letters.set_context(*variable, from_goal(store, *variable, &self.below, rest, goal));
            return Ok([letters].into());
        }
        let narrowed = self.narrowed(store, chosen, goal)?;
        let mut shares = vec![Share { substitution: letters, rest }];
        for (at, &(variable, boxes)) in self.live.iter().enumerate() {
            let has_rival = !silent.is_both() && self.live.get(at + 1).is_some_and(|next| next.1 == boxes);
            let named = narrowed.iter().find(|(known, _)| *known == variable).map(|(_, members)| members);
            for share in std::mem::take(&mut shares) {
                let all = from_goal(store, variable, &self.below, named.unwrap_or(&share.rest).clone(), goal);
                let options =
                    if has_rival && named.is_none() { parts_of(&all, most - shares.len()) } else { vec![all] };
                shares.extend(options.into_iter().map(|members| self.given(store, &share, variable, members, silent)));
                if shares.len() >= most {
                    break;
                }
            }
        }
        Ok(shares.into_iter().map(|share| share.substitution).collect())
    }

    /// Each context that is narrowed, with the formulas of the goal that it gets.
    fn narrowed(&self, store: &Store, chosen: &[Formula], goal: &Sequent) -> Result<Vec<(Formula, Members)>, Mismatch> {
        let mut narrowed: Vec<(Formula, Members)> = self.narrowable().map(|place| (place.0, Members::new())).collect();
        let means_nothing = |formula| formula == Formula::TOP && !goal.left.contains(&formula);
        for &formula in chosen.iter().filter(|&&formula| !means_nothing(formula)) {
            let at = self.narrowable().position(|(_, boxes)| unboxed(store, formula, boxes).is_some());
            narrowed[at.ok_or(Mismatch::Chosen(formula))?].1.push(formula);
        }
        narrowed.retain(|(_, members)| !members.is_empty() || chosen.iter().any(|&formula| means_nothing(formula)));
        Ok(narrowed)
    }

    fn given(&self, store: &mut Store, share: &Share, variable: Formula, members: Members, silent: Silent) -> Share {
        let mut taken = Members::new();
        for &(_, boxes) in self.below.iter().filter(|place| place.0 == variable && !silent.is_both()) {
            taken.extend(members.iter().map(|&member| store.boxed(member, boxes)));
        }
        let mut substitution = share.substitution.clone();
        substitution.set_context(variable, members);
        Share { substitution, rest: difference(&share.rest, &taken) }
    }
}

impl Match {
    /// What has to follow `on` to tell it from the other matches of a backward step.
    #[doc(hidden)]
    pub fn choice(&self, store: &mut Store, rule: &Rule, silent: Silent) -> Members {
        let divided = Contexts::of(store, rule).filter(|contexts| contexts.parts(silent) > 1);
        let narrowing = divided.map(|contexts| contexts.narrowing(store, &self.substitution));
        self.principals.iter().copied().chain(narrowing.into_iter().flatten()).collect()
    }
}

/// Up to `most` parts of a multiset, the smallest first.
fn parts_of(members: &[Formula], most: usize) -> Vec<Members> {
    // Each part is kept with the position after its last member.
    let mut parts = vec![(Members::new(), 0)];
    let mut next = 0;
    while let Some((part, from)) = parts.get(next).cloned().filter(|_| parts.len() < most) {
        let fresh = (from..members.len()).filter(|&at| !members[from..at].contains(&members[at]));
        let grown = fresh.map(|at| (part.iter().copied().chain([members[at]]).collect(), at + 1));
        parts.extend(grown.take(most - parts.len()));
        next += 1;
    }
    parts.into_iter().map(|(part, _)| part).collect()
}
