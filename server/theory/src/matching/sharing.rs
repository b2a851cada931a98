//! How a backward step shares the goal's formulas among the contexts of its rule.
//!
//! With weakening and contraction each context takes all that it can. Without them, contexts with prefixes take
//! first, and there is a choice wherever two contexts are alike. The formulas after `on` that are not
//! principal narrow the first of such contexts. `⊤` narrows it to nothing, or `⊤ ∧ ⊤` if the goal has `⊤` itself.

use super::contexts::from_goal;
use super::occurrences::{Occurrence, Occurrences, occurrences, sides};
use super::request::{Match, Mismatch};
use crate::formulas::members::{Lookup, difference};
use crate::rules::Silence;
use harrop_kernel::{Formula, Members, Rule, Sequent, Shape, Side, Store, Substitution};
use smallvec::SmallVec;

/// The contexts of a rule that works backward.
#[doc(hidden)]
pub struct Contexts {
    /// Those of the conclusion.
    below: Occurrences,
    /// Those of them that a premise has, in groups that are alike: the most prefixes first, and otherwise in the order
    /// of the premises.
    live: SmallVec<[Occurrences; 1]>,
}

/// What there is to share.
pub(super) struct Hypotheses<'a> {
    pub goal: &'a Sequent,
    /// The goal without the principal formulas.
    pub rest: Sequent,
    /// The formulas that narrow a context.
    pub chosen: &'a Sequent,
    pub silent: Silence,
}

/// A way to share, as far as it has got.
struct Share {
    substitution: Substitution,
    rest: Sequent,
}

impl Contexts {
    /// Those on the right count if the rule or the goal `is_wide`. `None` if a premise has a context or a `Δ` that the
    /// conclusion lacks.
    pub fn of(store: &Store, rule: &Rule, is_wide: bool) -> Option<Contexts> {
        let sides = sides(is_wide || rule.is_wide());
        let below = occurrences(store, rule.conclusion(), sides);
        let mut live = SmallVec::<[Occurrences; 1]>::new();
        for row in rule.premises() {
            let has_slot = sides.len() == 1 && row.sole().is_some_and(|right| store.has_context(right));
            if has_slot && row.right != rule.conclusion().right {
                return None;
            }
            for above in occurrences(store, row, sides) {
                let place = *below.iter().find(|place| place.variable == above.variable)?;
                match live.iter_mut().find(|group| group[0].is_like(store, place)) {
                    Some(group) => group.extend((!group.contains(&place)).then_some(place)),
                    None => live.push(Occurrences::from_slice(&[place])),
                }
            }
        }
        live.sort_by_key(|group| std::cmp::Reverse(group[0].depth(store)));
        Some(Contexts { below, live })
    }

    /// Those that `on` can narrow. A bare context on its own always takes what is left.
    fn narrowable(&self) -> impl Iterator<Item = Occurrence> {
        let is_spare = |below: &Occurrence| self.live.iter().flatten().all(|live| live.variable != below.variable);
        let has_spare = move |side| self.below.iter().any(|below| below.side == side && is_spare(below));
        let has_choice = move |group: &&Occurrences| group.len() > 1 || !group[0].is_bare() || has_spare(group[0].side);
        self.live.iter().filter(has_choice).map(|group| group[0])
    }

    pub fn can_be_narrowed(&self) -> bool {
        self.narrowable().next().is_some()
    }

    /// Whether the premises have more than one context.
    pub(crate) fn are_several(&self) -> bool {
        self.live.iter().flatten().nth(1).is_some()
    }

    /// Among how many contexts a side of the goal has to be divided.
    pub fn parts(&self, silent: Silence) -> usize {
        self.live.iter().filter(|group| !silent[group[0].side].is_both()).map(|group| group.len()).max().unwrap_or(1)
    }

    /// What has to follow the principal formulas after `on`, for the contexts to get these values.
    pub fn narrowing(&self, store: &mut Store, substitution: &Substitution, goal: &Sequent) -> Sequent {
        let mut chosen = Sequent::default();
        let mut has_empty = false;
        for place in self.narrowable() {
            let members = substitution.members(store, &[place.member]);
            has_empty |= members.is_empty();
            chosen[place.side].extend(members);
        }
        if has_empty {
            let (hypotheses, mut nothing) = (Lookup::new(&goal.left), Formula::TOP);
            while hypotheses.has(nothing) {
                nothing = store.intern(Shape::And(Formula::TOP, nothing));
            }
            chosen.left.push(nothing);
        }
        chosen
    }

    /// Up to `most` ways to give the live contexts their members, each on top of `letters`.
    pub(super) fn shares(
        &self,
        store: &mut Store,
        mut letters: Substitution,
        hypotheses: Hypotheses,
        most: usize,
    ) -> Result<SmallVec<[Substitution; 1]>, Mismatch> {
        let Hypotheses { goal, mut rest, chosen, silent } = hypotheses;
        if let ([only], None) = (&self.live[..], chosen.formulas().next())
            && let [place] = only[..]
        {
            let members = from_goal(store, place, &self.below, std::mem::take(&mut rest[place.side]), goal);
            letters.set_context(place.variable, members);
            return Ok([letters].into());
        }
        let narrowed = self.narrowed(store, chosen, goal)?;
        let mut shares = vec![Share { substitution: letters, rest }];
        for (group, &place) in self.live.iter().flat_map(|group| group.iter().map(move |place| (group, place))) {
            let has_rival = !silent[place.side].is_both() && group.last() != Some(&place);
            let named = narrowed.iter().find(|(known, _)| *known == place).map(|(_, members)| members);
            for share in std::mem::take(&mut shares) {
                let all = from_goal(store, place, &self.below, named.unwrap_or(&share.rest[place.side]).clone(), goal);
                let options =
                    if has_rival && named.is_none() { parts_of(&all, most - shares.len()) } else { vec![all] };
                let given = |members| self.given(store, &share, place.variable, members, silent);
                shares.extend(options.into_iter().map(given));
                if shares.len() >= most {
                    break;
                }
            }
        }
        Ok(shares.into_iter().map(|share| share.substitution).collect())
    }

    /// Each context that is narrowed, with the formulas of the goal that it gets.
    fn narrowed(
        &self,
        store: &Store,
        chosen: &Sequent,
        goal: &Sequent,
    ) -> Result<Vec<(Occurrence, Members)>, Mismatch> {
        let mut narrowed: Vec<(Occurrence, Members)> = self.narrowable().map(|place| (place, Members::new())).collect();
        let means_nothing = |side, formula| is_empty_conjunction(store, formula) && !goal[side].contains(&formula);
        let mut has_nothing = false;
        for (side, formula) in Side::BOTH.into_iter().flat_map(|side| chosen[side].iter().map(move |&it| (side, it))) {
            let can_take =
                |(place, _): &&mut (Occurrence, _)| place.side == side && place.value_of(store, formula).is_some();
            match means_nothing(side, formula) {
                true => has_nothing = true,
                false => narrowed.iter_mut().find(can_take).ok_or(Mismatch::Chosen(formula))?.1.push(formula),
            }
        }
        narrowed.retain(|(_, members)| !members.is_empty() || has_nothing);
        Ok(narrowed)
    }

    fn given(&self, store: &mut Store, share: &Share, variable: Formula, members: Members, silent: Silence) -> Share {
        let mut taken = Sequent::default();
        for place in self.below.iter().filter(|place| place.variable == variable && !silent[place.side].is_both()) {
            taken[place.side].extend(members.iter().map(|&member| place.showing(store, member)));
        }
        let mut substitution = share.substitution.clone();
        substitution.set_context(variable, members);
        Share { substitution, rest: Sequent::from_sides(|side| difference(&share.rest[side], &taken[side])) }
    }
}

impl Match {
    /// What has to follow `on` to tell it from the other matches of a backward step.
    #[doc(hidden)]
    pub fn choice(&self, store: &mut Store, rule: &Rule, goal: &Sequent, silent: Silence) -> Sequent {
        let divided = Contexts::of(store, rule, false).filter(|contexts| contexts.parts(silent) > 1);
        let narrowing = divided.map(|contexts| contexts.narrowing(store, &self.substitution, goal)).unwrap_or_default();
        Sequent::from_sides(|side| self.principals[side].iter().chain(&narrowing[side]).copied().collect())
    }
}

/// Whether it is `⊤`, `⊤ ∧ ⊤` or the like. After `on`, one that the goal lacks stands for no formula.
pub fn is_empty_conjunction(store: &Store, formula: Formula) -> bool {
    let rest =
        |&whole: &Formula| if let Shape::And(Formula::TOP, rest) = store.shape(whole) { Some(rest) } else { None };
    std::iter::successors(Some(formula), rest).last() == Some(Formula::TOP)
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
