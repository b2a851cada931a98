//! Finds the instances of a rule that fit a goal, and the facts given for its premises.
//!
//! Right sides with one formula are unified first. What remains is a list of [`Need`]s, each of which makes a
//! formula equal to one of several; they are met by backtracking, the most constrained first. That
//! is exponential at worst, so it has a budget. Contexts are shared out last.

use super::occurrences::{Sides, occurrences, sides};
use super::request::{BUDGET, Fact, Match, Mismatch, Request};
use super::second_order::{Leeway, Unknowns};
use super::sharing::{Contexts, Hypotheses};
use super::unify::{GROUND, NOTHING, RULE, Term, Unifier};
use super::{choice, contexts, counting};
use crate::formulas::members::{Lookup, difference, distinct};
use crate::formulas::walk;
use crate::work::deep;
use harrop_kernel::{Formula, Members, Sequent, Side, Store, Substitution};
use smallvec::SmallVec;

/// How many different matches are listed.
pub const MAX_MATCHES: usize = 12;

#[derive(Clone, Copy)]
enum Need {
    /// This formula of `on` is a principal one.
    Chosen(Side, Formula),
    /// The principal formula at this position is in the goal.
    Principal(Side, usize),
    /// This member of a fact is in the premise.
    Supplied(usize, Side, Formula),
    /// This pattern of a premise may be in its fact, which would settle an open letter.
    Hint(usize, Side, Formula),
}

struct Matcher<'a> {
    store: &'a mut Store,
    request: Request<'a>,
    sides: Sides,
    unifier: Unifier,
    /// Unless the rule and the schematic facts are all propositional.
    unknowns: Option<Box<Unknowns>>,
    patterns: Sequent,
    principals: Sequent,
    candidates: Sequent,
    /// For each of the sides and then each fact, what its premise's contexts can take from the goal. `None` is anything.
    passed: SmallVec<[Option<Members>; 2]>,
    /// Whether one occurrence in the goal may serve as two principal formulas.
    may_share: bool,
    /// Whether the contexts get their members by counting.
    counts: bool,
    /// The formulas of `on` that narrow a context.
    narrowing: &'a Sequent,
    matches: Vec<Match>,
    /// The fingerprint of each match.
    prints: SmallVec<[u64; 4]>,
    most: usize,
    failure: (usize, Mismatch),
}

/// The matches that lead to different goals. With facts or without premises, the first that works.
pub fn find(store: &mut Store, request: Request) -> Result<Vec<Match>, Mismatch> {
    find_up_to(store, request, MAX_MATCHES)
}

pub fn find_up_to(store: &mut Store, request: Request, most: usize) -> Result<Vec<Match>, Mismatch> {
    let is_single = !request.rule.is_wide()
        && request.goal.is_single(store)
        && request.facts.iter().all(|fact| fact.sequent.is_single(store))
        && request.on[Side::Right as usize].is_empty();
    if !is_single {
        return search(store, request, sides(true), most);
    }
    // What fits without weakening on the right does not rest on it.
    search(store, request, sides(false), most).or_else(|mismatch| match mismatch {
        Mismatch::Right { .. } | Mismatch::FactRight { .. } if request.silent.right.weakening => {
            search(store, request, sides(true), most).map_err(|wider| match wider {
                Mismatch::Split | Mismatch::Undetermined(_) => wider,
                _ => mismatch,
            })
        }
        _ => Err(mismatch),
    })
}

fn search(store: &mut Store, request: Request, sides: Sides, most: usize) -> Result<Vec<Match>, Mismatch> {
    let (mut patterns, mut candidates) = (Sequent::default(), Sequent::default());
    for &side in sides {
        patterns[side] = walk::proper(store, &request.rule.conclusion()[side]);
        candidates[side] = if patterns[side].is_empty() { Members::new() } else { distinct(&request.goal[side]) };
    }
    let (on, narrowing) = choice::sort(store, &request, &patterns);
    let request = Request { on: [&on.left, &on.right], ..request };
    let is_first_order = |fact: &Fact| fact.is_schematic && fact.sequent.formulas().any(|it| store.is_first_order(it));
    let mut search = Matcher {
        unknowns: (request.rule.is_first_order() || request.facts.iter().any(is_first_order)).then(Box::default),
        unifier: Unifier::new(request.rule.structural_side().map(|side| Term(patterns[side][0], RULE))),
        principals: patterns.clone(),
        passed: SmallVec::new(),
        may_share: false,
        counts: false,
        narrowing: &narrowing,
        matches: Vec::new(),
        prints: SmallVec::new(),
        failure: (0, Mismatch::Structure),
        candidates,
        patterns,
        sides,
        most,
        store,
        request,
    };
    for &(letter, value) in request.with {
        search.unify(Term(letter, RULE), Term(value, GROUND));
    }
    if !sides.contains(&Side::Right) {
        search.unify_right_sides()?;
    }
    let mut needs = search.needs();
    sides.iter().for_each(|&side| search.take_on_in_order(side));
    search.may_share = search.wants_one();
    search.solve(&mut needs, 1);
    if search.matches.is_empty() && !search.may_share && sides.iter().any(|&side| search.patterns[side].len() > 1) {
        search.may_share = true;
        search.solve(&mut needs, 1);
    }
    if search.matches.is_empty() && search.may_have_missed() {
        search.counts = true;
        search.solve(&mut needs, 1);
    }
    match search.matches.len() {
        found if search.unifier.work > BUDGET && found < 2 => Err(Mismatch::TooHard),
        0 => Err(search.failure.1),
        _ => Ok(search.matches),
    }
}

/// The values for the letters of `pattern` that make it `formula`.
pub(crate) fn instance(store: &mut Store, pattern: Formula, formula: Formula) -> Option<Substitution> {
    let mut unifier = Unifier::new(None);
    unifier.unify(store, Term(pattern, RULE), Term(formula, GROUND)).then(|| unifier.substitution(store, RULE))?
}

impl Matcher<'_> {
    fn wants_one(&self) -> bool {
        self.request.facts.len() == self.request.rule.premises().len()
    }

    fn space(&self, fact: usize) -> u32 {
        if self.request.facts[fact].is_schematic { RULE + 1 + fact as u32 } else { GROUND }
    }

    fn unify(&mut self, a: Term, b: Term) -> bool {
        let mark = self.unifier.mark();
        self.unifier.unify(self.store, a, b) && (self.unknowns.is_none() || self.may_have_solution(mark))
    }

    /// Goes back to `mark` if the pairs that have been put off have none.
    fn may_have_solution(&mut self, mark: usize) -> bool {
        let may = self.unknowns.as_mut().is_some_and(|it| it.may_have_solution(self.store, &mut self.unifier));
        if !may {
            self.unifier.undo(mark);
        }
        may
    }

    /// A pattern with what is known of it, for a message.
    fn shown(&mut self, term: Term) -> Formula {
        let shown = match &mut self.unknowns {
            Some(unknowns) => unknowns.so_far(self.store, &mut self.unifier, term),
            None => self.unifier.resolve(self.store, term, &mut Default::default()),
        };
        shown.unwrap_or(term.0)
    }

    fn unify_right_sides(&mut self) -> Result<(), Mismatch> {
        let Request { rule, goal, facts, .. } = self.request;
        let unify = |search: &mut Self, row: &Sequent, other: &Sequent, space: u32| {
            let pattern = Term::right(row.sole(), RULE);
            if search.unify(pattern, Term::right(other.sole(), space)) {
                return Ok(());
            }
            Err(Some(search.shown(pattern)).filter(|&wanted| wanted != NOTHING))
        };
        unify(self, rule.conclusion(), goal, GROUND).map_err(|wanted| Mismatch::Right { wanted })?;
        for (fact, (row, given)) in rule.premises().iter().zip(facts).enumerate() {
            let space = self.space(fact);
            unify(self, row, given.sequent, space).map_err(|wanted| Mismatch::FactRight { fact, wanted })?;
        }
        Ok(())
    }

    fn take_on_in_order(&mut self, side: Side) {
        let (mark, on) = (self.unifier.mark(), self.request.on[side as usize]);
        if on.len() == self.patterns[side].len()
            && on.len() > 1
            && !(0..on.len()).all(|at| self.unify(Term(self.patterns[side][at], RULE), Term(on[at], GROUND)))
        {
            self.unifier.undo(mark);
        }
    }

    fn needs(&mut self) -> SmallVec<[Need; 8]> {
        let Request { rule, goal, on, facts, .. } = self.request;
        let mut needs = SmallVec::new();
        for &side in self.sides {
            on[side as usize].iter().for_each(|&formula| needs.push(Need::Chosen(side, formula)));
        }
        let below = occurrences(self.store, rule.conclusion(), self.sides);
        let (mut later, mut hints) = (SmallVec::<[Need; 4]>::new(), SmallVec::<[Need; 4]>::new());
        let wants_hints = self.undetermined().is_some();
        for &side in self.sides {
            for (fact, (row, given)) in rule.premises().iter().zip(facts).enumerate() {
                let above = occurrences(self.store, row, self.sides).into_iter().filter(|place| place.side == side);
                let passed = contexts::passed(self.store, above, &below, goal);
                if let Some(passed) = &passed {
                    let passed = Lookup::new(passed);
                    for &member in &given.sequent[side] {
                        if given.is_schematic && !self.store.has_context(member) {
                            later.push(Need::Supplied(fact, side, member));
                        } else if !given.is_schematic && !passed.has(member) {
                            needs.push(Need::Supplied(fact, side, member));
                        }
                    }
                }
                self.passed.push(passed);
                let patterns = row[side].iter().filter(|&&member| wants_hints && !self.store.has_context(member));
                hints.extend(patterns.map(|&pattern| Need::Hint(fact, side, pattern)));
            }
        }
        for &side in self.sides.iter().rev() {
            (0..self.patterns[side].len()).for_each(|at| needs.push(Need::Principal(side, at)));
        }
        later.iter().chain(&hints).for_each(|&need| needs.push(need));
        needs
    }

    fn undetermined(&self) -> Option<Formula> {
        self.request.open_letters.iter().copied().find(|&letter| self.unifier.value(Term(letter, RULE)).is_none())
    }

    /// The term of a need, and its `n`th way of being met.
    fn option(&self, need: Need, n: usize) -> Option<(Term, Term)> {
        Some(match need {
            Need::Chosen(side, formula) => (Term(formula, GROUND), Term(*self.patterns[side].get(n)?, RULE)),
            Need::Principal(side, at) => {
                (Term(self.patterns[side][at], RULE), Term(*self.candidates[side].get(n)?, GROUND))
            }
            Need::Supplied(fact, side, member) => {
                let (row, space) = (&self.request.rule.premises()[fact][side], self.space(fact));
                let passed = &self.passed[side as usize * self.request.facts.len() + fact];
                let passed = passed.as_ref().filter(|_| space != GROUND);
                let other = match row.get(n) {
                    // A context is no pattern; this pair never unifies with a member.
                    Some(&pattern) if self.store.has_context(pattern) => Term(NOTHING, GROUND),
                    Some(&pattern) => Term(pattern, RULE),
                    None => Term(*passed?.get(n - row.len())?, GROUND),
                };
                (Term(member, space), other)
            }
            Need::Hint(fact, side, pattern) => {
                let member = *self.request.facts[fact].sequent[side].iter().rev().nth(n)?;
                let is_context = self.store.has_context(member);
                (Term(pattern, RULE), if is_context { Term(NOTHING, GROUND) } else { Term(member, self.space(fact)) })
            }
        })
    }

    fn try_option(&mut self, (a, b): (Term, Term)) -> bool {
        b.0 != NOTHING && self.unify(a, b)
    }

    /// Moves the need with the fewest ways to the front. Hints stay last.
    fn choose(&mut self, needs: &mut [Need]) {
        let mut best = (usize::MAX, 0);
        for (at, &need) in needs.iter().enumerate().take_while(|next| !matches!(next.1, Need::Hint(..))) {
            let (mark, mut ways, mut n) = (self.unifier.mark(), 0, 0);
            while let Some(pair) = self.option(need, n).filter(|_| ways < best.0) {
                ways += usize::from(self.try_option(pair));
                self.unifier.undo(mark);
                n += 1;
            }
            best = best.min((ways, at));
            if ways <= 1 || self.unifier.work > BUDGET {
                break;
            }
        }
        needs[..=best.1].rotate_right(1);
    }

    /// Whether the search is over.
    fn solve(&mut self, needs: &mut [Need], depth: usize) -> bool {
        if needs.len() > 3 {
            self.choose(needs);
        }
        let Some((&mut need, rest)) = needs.split_first_mut() else { return self.finish(depth) };
        let is_hint = matches!(need, Need::Hint(..));
        let (mark, mut n) = (self.unifier.mark(), 0);
        while let Some(pair) = self.option(need, n).filter(|_| !is_hint || self.undetermined().is_some()) {
            n += 1;
            if self.unifier.work > BUDGET {
                return true;
            }
            if self.try_option(pair) {
                if let Need::Principal(side, at) = need {
                    self.principals[side][at] = pair.1.0;
                }
                if if depth < 16 { self.solve(rest, depth + 1) } else { deep(|| self.solve(rest, depth + 1)) } {
                    return true;
                }
                self.unifier.undo(mark);
            }
        }
        if is_hint {
            return deep(|| self.solve(rest, depth + 1));
        }
        if depth > self.failure.0 && self.matches.is_empty() {
            self.failure = (
                depth,
                match need {
                    Need::Chosen(_, formula) => Mismatch::Chosen(formula),
                    Need::Principal(side, at) => {
                        Mismatch::Principal { side, wanted: self.shown(Term(self.patterns[side][at], RULE)) }
                    }
                    Need::Supplied(fact, side, member) => {
                        Mismatch::FactMember { fact, side, member: self.shown(Term(member, self.space(fact))) }
                    }
                    Need::Hint(..) => Mismatch::Structure,
                },
            );
        }
        false
    }

    fn finish(&mut self, depth: usize) -> bool {
        self.unifier.work += self.request.goal.formulas().count() + self.unifier.mark();
        let share = if self.counts { Self::count_out } else { Self::share_out };
        if let Err(mismatch) = self.read_off().and_then(|found| share(self, found))
            && depth > self.failure.0
        {
            self.failure = (depth, mismatch);
        }
        self.matches.len() >= if self.wants_one() { 1 } else { self.most }
    }

    /// Gives the contexts their members, in each way that there is.
    fn share_out(&mut self, mut found: Match) -> Result<(), Mismatch> {
        let Request { rule, goal, facts, silent, .. } = self.request;
        for row in rule.rows() {
            let places = occurrences(self.store, row, self.sides);
            places.iter().for_each(|place| found.substitution.set_context(place.variable, Members::new()));
        }
        if !facts.is_empty() {
            contexts::from_facts(self.store, &self.request, self.sides, &mut found)?;
            return self.keep(found);
        }
        let rest = Sequent::from_sides(|side| difference(&goal[side], &found.principals[side]));
        let is_shared = |&side: &Side| rest[side].len() + found.principals[side].len() != goal[side].len();
        if rule.premises().is_empty() {
            return self.keep(found);
        }
        let contexts = Contexts::of(self.store, rule, self.sides.contains(&Side::Right)).ok_or(Mismatch::Split)?;
        if !self.may_share && self.sides.iter().any(is_shared) {
            return Err(Mismatch::Structure);
        }
        let hypotheses = Hypotheses { goal, rest, chosen: self.narrowing, silent };
        let mut outcome = Err(Mismatch::Structure);
        for substitution in
            contexts.shares(self.store, found.substitution, hypotheses, self.most - self.matches.len())?
        {
            let goals = rule.premises().iter().map(|row| substitution.sequent(self.store, row)).collect();
            let principals = found.principals.clone();
            outcome = outcome.or(self.keep(Match { substitution, principals, facts: Vec::new(), goals }));
        }
        outcome
    }

    /// Sharing out never goes back on a choice. So it may miss the way to fit facts, or a context that the conclusion repeats.
    fn may_have_missed(&self) -> bool {
        let Request { rule, facts, .. } = self.request;
        let is_repeated = || {
            let below = walk::variables(self.store, rule.conclusion().formulas());
            distinct(&below).len() < below.len()
        };
        let is_determined = || Contexts::of(self.store, rule, self.sides.contains(&Side::Right)).is_some();
        !facts.is_empty()
            || matches!(self.failure.1, Mismatch::Structure | Mismatch::Overfull)
                && self.narrowing.formulas().next().is_none()
                && is_repeated()
                && is_determined()
    }

    fn count_out(&mut self, mut found: Match) -> Result<(), Mismatch> {
        counting::count_out(self.store, &self.request, self.sides, &mut found, &mut self.unifier.work)?;
        let Request { rule, facts, .. } = self.request;
        contexts::admit(self.store, rule, &found.substitution)?;
        if facts.is_empty() {
            found.goals = rule.premises().iter().map(|row| found.substitution.sequent(self.store, row)).collect();
        }
        self.record(found)
    }

    fn keep(&mut self, mut found: Match) -> Result<(), Mismatch> {
        contexts::close(self.store, &self.request, self.sides, &mut found)?;
        self.record(found)
    }

    fn record(&mut self, found: Match) -> Result<(), Mismatch> {
        // Whether a variable is fresh depends on the contexts too.
        if self.unknowns.is_some() && self.request.rule.unmet(self.store, &found.substitution).is_some() {
            return Err(Mismatch::Structure);
        }
        // The only match that is wanted has no other to be told from.
        let print = if self.wants_one() { 0 } else { found.fingerprint() };
        if !self.matches.iter().zip(&self.prints).any(|known| *known.1 == print && known.0.has_same_goals(&found)) {
            self.prints.push(print);
            self.matches.reserve_exact(1);
            self.matches.push(found);
        }
        Ok(())
    }

    fn read_off(&mut self) -> Result<Match, Mismatch> {
        let Request { rule, open_letters, facts, .. } = self.request;
        let leeway = Leeway { rule, open_letters, leaves_goals: facts.len() < rule.premises().len() };
        if let Some(letter) = self.undetermined().filter(|_| self.unknowns.is_none()) {
            return Err(Mismatch::Undetermined(letter));
        }
        let mut solution =
            self.unknowns.as_mut().map(|it| it.solve(self.store, &mut self.unifier, leeway)).transpose()?;
        let mut values = |store: &mut Store, space| match &mut solution {
            Some(solution) => Ok(solution.remove(&space).unwrap_or_default()),
            None => self.unifier.substitution(store, space).ok_or(Mismatch::Circular),
        };
        let mut found = Match {
            substitution: values(self.store, RULE)?,
            principals: self.principals.clone(),
            facts: Vec::new(),
            goals: SmallVec::new(),
        };
        if self.request.rule.unmet(self.store, &found.substitution).is_some() {
            return Err(Mismatch::Structure);
        }
        for fact in (0..self.request.facts.len()).filter(|&fact| self.request.facts[fact].is_schematic) {
            found.facts.resize_with(self.request.facts.len(), Substitution::default);
            found.facts[fact] = values(self.store, RULE + 1 + fact as u32)?;
            // A fact's letter can come to a context by way of a structural rule's.
            if let Some(&(letter, _)) = found.facts[fact].letters().iter().find(|pair| self.store.has_context(pair.1)) {
                return Err(Mismatch::FactMember { fact, side: Side::Left, member: letter });
            }
        }
        Ok(found)
    }
}
