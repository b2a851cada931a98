//! Finds the instances of a rule that fit a goal, and the facts given for its premises.
//!
//! The right sides are unified first. What remains is a list of [`Need`]s, each of which makes a
//! formula equal to one of several; they are met by backtracking, the most constrained first. That
//! is exponential at worst, so it has a budget. Contexts are shared out last.

use super::contexts;
use super::request::{Match, Mismatch, Request};
use super::sharing::{Contexts, Hypotheses};
use super::unify::{GROUND, NOTHING, Term, Unifier};
use crate::deep;
use crate::members::{Lookup, difference, distinct};
use harrop_kernel::{Formula, Members, Sequent, Store, Substitution};
use smallvec::SmallVec;

/// How many pairs of symbols one step may compare.
pub const BUDGET: usize = 10_000_000;

/// How many different matches are listed.
pub const MAX_MATCHES: usize = 12;

const RULE: u32 = 1;

#[derive(Clone, Copy)]
enum Need {
    /// This formula of `on` is a principal one.
    Chosen(Formula),
    /// The principal formula at this position is in the goal.
    Principal(usize),
    /// This member of a fact's left side is in the premise.
    Supplied(usize, Formula),
    /// This pattern of a premise may be in its fact, which would settle an open letter.
    Hint(usize, Formula),
}

struct Search<'a> {
    store: &'a mut Store,
    request: Request<'a>,
    unifier: Unifier,
    patterns: Members,
    principals: Members,
    candidates: Members,
    /// For each fact, the formulas that its premise's contexts can take from the goal. `None` is anything.
    passed: SmallVec<[Option<Members>; 2]>,
    /// Whether one occurrence in the goal may serve as two principal formulas.
    may_share: bool,
    /// The formulas of `on` that narrow a context.
    narrowing: &'a [Formula],
    matches: Vec<Match>,
    most: usize,
    failure: (usize, Mismatch),
}

/// The matches that lead to different goals. With facts or without premises, the first that works.
pub fn find(store: &mut Store, request: Request) -> Result<Vec<Match>, Mismatch> {
    find_up_to(store, request, MAX_MATCHES)
}

pub fn find_up_to(store: &mut Store, request: Request, most: usize) -> Result<Vec<Match>, Mismatch> {
    let mut patterns = Members::from_slice(&request.rule.conclusion().left);
    patterns.retain(|member| !store.is_opaque(*member));
    let sorted = (!request.on.is_empty()).then(|| sort_on(store, &request, &patterns));
    let (on, narrowing) = sorted.as_ref().map_or((&[][..], &[][..]), |(on, narrowing)| (on, narrowing));
    let request = Request { on, ..request };
    let mut search = Search {
        unifier: Unifier::new(request.rule.structural().map(|_| Term(patterns[0], RULE))),
        principals: Members::from_slice(&patterns),
        candidates: if patterns.is_empty() { Members::new() } else { distinct(&request.goal.left) },
        patterns,
        passed: SmallVec::new(),
        may_share: false,
        narrowing,
        matches: Vec::new(),
        most,
        failure: (0, Mismatch::Structure),
        store,
        request,
    };
    search.unify_right_sides()?;
    let mut needs = search.needs();
    if request.on.len() == search.patterns.len() && request.on.len() > 1 {
        search.take_on_in_order();
    }
    search.may_share = search.wants_one();
    search.solve(&mut needs, 1);
    if search.matches.is_empty() && !search.may_share && search.patterns.len() > 1 {
        search.may_share = true;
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

/// The formulas of `on` that are principal, and those that narrow a context. The first that could be principal are.
fn sort_on(store: &Store, request: &Request, patterns: &[Formula]) -> (Members, Members) {
    let can_narrow = || Contexts::of(store, request.rule).is_some_and(|contexts| contexts.can_be_narrowed());
    if !request.facts.is_empty() || !can_narrow() {
        return (Members::from_slice(request.on), Members::new());
    }
    let (mut principals, mut narrowing) = (Members::new(), Members::new());
    for &formula in request.on {
        let fits = |&pattern: &Formula| Unifier::new(None).unify(store, Term(pattern, RULE), Term(formula, GROUND));
        let is_principal =
            principals.len() < patterns.len() && request.goal.left.contains(&formula) && patterns.iter().any(fits);
        if is_principal { principals.push(formula) } else { narrowing.push(formula) }
    }
    (principals, narrowing)
}

impl Search<'_> {
    fn wants_one(&self) -> bool {
        self.request.facts.len() == self.request.rule.premises().len()
    }

    fn space(&self, fact: usize) -> u32 {
        if self.request.facts[fact].is_schematic { RULE + 1 + fact as u32 } else { GROUND }
    }

    fn unify(&mut self, a: Term, b: Term) -> bool {
        self.unifier.unify(self.store, a, b)
    }

    /// A pattern with what is known of it, for a message.
    fn shown(&mut self, term: Term) -> Formula {
        self.unifier.resolve(self.store, term, &mut Default::default()).unwrap_or(term.0)
    }

    fn unify_right_sides(&mut self) -> Result<(), Mismatch> {
        let Request { rule, goal, with, facts, .. } = self.request;
        for &(letter, value) in with {
            self.unify(Term(letter, RULE), Term(value, GROUND));
        }
        let unify = |search: &mut Self, row: &Sequent, right: Option<Formula>, space: u32| {
            let pattern = Term::right(row.right, RULE);
            if search.unify(pattern, Term::right(right, space)) {
                return Ok(());
            }
            Err(Some(search.shown(pattern)).filter(|&wanted| wanted != NOTHING))
        };
        unify(self, rule.conclusion(), goal.right, GROUND).map_err(|wanted| Mismatch::Right { wanted })?;
        for (fact, (row, given)) in rule.premises().iter().zip(facts).enumerate() {
            let space = self.space(fact);
            unify(self, row, given.sequent.right, space).map_err(|wanted| Mismatch::FactRight { fact, wanted })?;
        }
        Ok(())
    }

    fn take_on_in_order(&mut self) {
        let mark = self.unifier.mark();
        let on = self.request.on;
        if !(0..on.len()).all(|at| self.unify(Term(self.patterns[at], RULE), Term(on[at], GROUND))) {
            self.unifier.undo(mark);
        }
    }

    fn needs(&mut self) -> SmallVec<[Need; 8]> {
        let Request { rule, goal, on, facts, .. } = self.request;
        let mut needs = SmallVec::new();
        on.iter().for_each(|&formula| needs.push(Need::Chosen(formula)));
        let mut later = SmallVec::<[Need; 4]>::new();
        for (fact, (row, given)) in rule.premises().iter().zip(facts).enumerate() {
            let passed = contexts::passed(self.store, row, rule.conclusion(), goal);
            if let Some(passed) = &passed {
                let passed = Lookup::new(passed);
                for &member in &given.sequent.left {
                    if given.is_schematic && !self.store.is_opaque(member) {
                        later.push(Need::Supplied(fact, member));
                    } else if !given.is_schematic && !passed.has(member) {
                        needs.push(Need::Supplied(fact, member));
                    }
                }
            }
            self.passed.push(passed);
        }
        (0..self.patterns.len()).for_each(|at| needs.push(Need::Principal(at)));
        needs.extend_from_slice(&later);
        for (fact, row) in
            rule.premises().iter().enumerate().take(if self.undetermined().is_none() { 0 } else { facts.len() })
        {
            needs.extend(
                row.left.iter().filter(|&&m| !self.store.is_opaque(m)).map(|&pattern| Need::Hint(fact, pattern)),
            );
        }
        needs
    }

    fn undetermined(&self) -> Option<Formula> {
        self.request.open_letters.iter().copied().find(|&letter| self.unifier.value(Term(letter, RULE)).is_none())
    }

    /// The term of a need, and its `n`th way of being met.
    fn option(&self, need: Need, n: usize) -> Option<(Term, Term)> {
        Some(match need {
            Need::Chosen(formula) => (Term(formula, GROUND), Term(*self.patterns.get(n)?, RULE)),
            Need::Principal(at) => (Term(self.patterns[at], RULE), Term(*self.candidates.get(n)?, GROUND)),
            Need::Supplied(fact, member) => {
                let (row, space) = (&self.request.rule.premises()[fact].left, self.space(fact));
                let passed = self.passed[fact].as_ref().filter(|_| space != GROUND);
                let other = match row.get(n) {
                    // A context is no pattern; this pair never unifies with a member.
                    Some(&pattern) if self.store.is_opaque(pattern) => Term(NOTHING, GROUND),
                    Some(&pattern) => Term(pattern, RULE),
                    None => Term(*passed?.get(n - row.len())?, GROUND),
                };
                (Term(member, space), other)
            }
            Need::Hint(fact, pattern) => {
                let member = *self.request.facts[fact].sequent.left.iter().rev().nth(n)?;
                let is_context = self.store.is_opaque(member);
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
                if let Need::Principal(at) = need {
                    self.principals[at] = pair.1.0;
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
                    Need::Chosen(formula) => Mismatch::Chosen(formula),
                    Need::Principal(at) => Mismatch::Principal { wanted: self.shown(Term(self.patterns[at], RULE)) },
                    Need::Supplied(fact, member) => {
                        Mismatch::FactLeft { fact, member: self.shown(Term(member, self.space(fact))) }
                    }
                    Need::Hint(..) => Mismatch::Structure,
                },
            );
        }
        false
    }

    fn finish(&mut self, depth: usize) -> bool {
        self.unifier.work += self.request.goal.left.len() + self.unifier.mark();
        if let Err(mismatch) = self.read_off().and_then(|found| self.share_out(found))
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
            let contexts = row.left.iter().filter_map(|&member| self.store.as_context(member));
            contexts.for_each(|(variable, _)| found.substitution.set_context(variable, Members::new()));
        }
        if !facts.is_empty() {
            contexts::from_facts(self.store, &self.request, &mut found)?;
            return self.keep(found);
        }
        let rest = difference(&goal.left, &found.principals);
        if !self.may_share && rest.len() + found.principals.len() != goal.left.len() {
            return Err(Mismatch::Structure);
        }
        if rule.premises().is_empty() {
            return self.keep(found);
        }
        let contexts = Contexts::of(self.store, rule).ok_or(Mismatch::Split)?;
        let hypotheses = Hypotheses { goal, rest, chosen: self.narrowing, silent };
        let mut outcome = Err(Mismatch::Structure);
        for substitution in
            contexts.shares(self.store, found.substitution, hypotheses, self.most - self.matches.len())?
        {
            let goals = rule.premises().iter().map(|row| substitution.sequent(self.store, row)).collect();
            let principals = Members::from_slice(&found.principals);
            outcome = self.keep(Match { substitution, principals, facts: Vec::new(), goals }).or(outcome);
        }
        outcome
    }

    fn keep(&mut self, mut found: Match) -> Result<(), Mismatch> {
        contexts::close(self.store, &self.request, &mut found)?;
        if !self.matches.iter().any(|known| known.has_same_goals(&found)) {
            self.matches.reserve_exact(1);
            self.matches.push(found);
        }
        Ok(())
    }

    fn read_off(&mut self) -> Result<Match, Mismatch> {
        if let Some(letter) = self.undetermined() {
            return Err(Mismatch::Undetermined(letter));
        }
        let mut found = Match {
            substitution: self.unifier.substitution(self.store, RULE).ok_or(Mismatch::Circular)?,
            principals: Members::from_slice(&self.principals),
            facts: Vec::new(),
            goals: SmallVec::new(),
        };
        for fact in (0..self.request.facts.len()).filter(|&fact| self.request.facts[fact].is_schematic) {
            found.facts.resize_with(self.request.facts.len(), Substitution::default);
            found.facts[fact] = self.unifier.substitution(self.store, self.space(fact)).ok_or(Mismatch::Circular)?;
            // A fact's letter can come to a context by way of a structural rule's.
            if let Some(&(letter, _)) = found.facts[fact].letters().iter().find(|pair| self.store.is_opaque(pair.1)) {
                return Err(Mismatch::FactLeft { fact, member: letter });
            }
        }
        Ok(found)
    }
}
