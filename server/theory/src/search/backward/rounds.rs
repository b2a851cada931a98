//! The search itself, in rounds of growing depth.
//!
//! A goal that is already open further down is a loop, and fails. That may make others fail which have a proof, so
//! a failure counts for one round only. The search is over after a round that met no limit and proved nothing new.

use super::moves::{MATCH_COST, Move};
use crate::build::Builder;
use crate::formulas::members::{distinct, sorted, width};
use crate::matching::{self, Fact, Match, Mismatch, Request};
use crate::rules::Silence;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Formula, Proof, Sequent, Side};
use rustc_hash::FxHashMap;

/// How many ways to match a rule are tried.
const MAX_MATCHES: usize = 256;

/// The depth of a goal that is being worked on.
const OPEN: usize = usize::MAX;

type Attempt = Result<Option<Proof>, Stuck>;

pub(super) struct Plan<'a> {
    /// Those that leave nothing to choose come first.
    pub moves: Vec<Move>,
    /// They close the goals that they fit.
    pub facts: &'a [Proof],
    /// They are cut with.
    pub lemmas: &'a [Proof],
    /// Whether goals with the same formulas count as one, however often they have each.
    pub is_focused: bool,
    /// The sides on which a premise keeps the principal formulas. There its proof has just the formulas that it needs.
    pub keeps_all: &'a [Side],
}

pub(super) struct BackwardProver<'a, 'b> {
    builder: &'a mut Builder<'b>,
    plan: &'a Plan<'a>,
    meter: &'a mut Meter,
    silent: Silence,
    proved: FxHashMap<Sequent, Proof>,
    /// The goals of this round that are open or have failed, with the depth that they had.
    tried: FxHashMap<Sequent, usize>,
    is_cut_short: bool,
}

/// What has come of one way to work on a goal.
enum Outcome {
    Proved(Proof),
    Failed,
    /// A premise that is no harder than the goal has failed.
    Hopeless,
}

impl<'a, 'b> BackwardProver<'a, 'b> {
    pub fn new(builder: &'a mut Builder<'b>, plan: &'a Plan<'a>, meter: &'a mut Meter) -> Self {
        BackwardProver {
            silent: builder.calculus().silent(),
            builder,
            plan,
            meter,
            proved: FxHashMap::default(),
            tried: FxHashMap::default(),
            is_cut_short: false,
        }
    }

    /// The proof has the goal's right side.
    pub fn run(&mut self, stated: &Sequent, deepest: usize) -> Attempt {
        let goal = self.tidied(stated);
        let mut depth = 0;
        loop {
            let known = self.proved.len();
            self.tried.clear();
            self.is_cut_short = false;
            let found = self.prove(&goal, depth)?;
            let may_go_deeper = self.is_cut_short && depth < deepest;
            if self.is_cut_short && !may_go_deeper {
                self.meter.run_out();
            }
            if found.is_some() || !may_go_deeper && self.proved.len() == known {
                return found.map(|proof| self.builder.fit_side(proof, Side::Right, &stated.right)).transpose();
            }
            depth = deepest.min(depth + 1 + depth / 16);
        }
    }

    fn tidied(&self, goal: &Sequent) -> Sequent {
        Sequent::from_sides(|side| {
            if self.plan.keeps_all.contains(&side) { distinct(&goal[side]) } else { goal[side].clone() }
        })
    }

    fn key(&self, goal: &Sequent) -> Sequent {
        let mut key = sorted(goal);
        if self.plan.is_focused {
            key.left.dedup();
            key.right.dedup();
        }
        key
    }

    fn is_open(&self, goal: &Sequent) -> bool {
        self.tried.get(&self.key(goal)) == Some(&OPEN)
    }

    fn prove(&mut self, goal: &Sequent, depth: usize) -> Attempt {
        self.meter.charge(1 + width(goal))?;
        if let Some(&proof) = self.proved.get(&sorted(goal)) {
            return Ok(Some(proof));
        }
        let key = self.key(goal);
        if self.tried.get(&key).is_some_and(|&tried| tried >= depth) {
            return Ok(None);
        }
        self.tried.insert(key.clone(), OPEN);
        let Outcome::Proved(proof) = deep(|| self.work_on(goal, depth))? else {
            self.tried.insert(key, depth);
            return Ok(None);
        };
        self.tried.remove(&key);
        self.proved.insert(sorted(goal), proof);
        Ok(Some(proof))
    }

    fn work_on(&mut self, goal: &Sequent, depth: usize) -> Result<Outcome, Stuck> {
        let Plan { moves, facts, lemmas, .. } = self.plan;
        self.meter.charge(facts.len())?;
        if let Some(&fact) = facts.iter().find(|&&fact| self.closes(fact, goal)) {
            return Ok(Outcome::Proved(fact));
        }
        if let Some(proof) = self.close_from_a_fact(goal)? {
            return Ok(Outcome::Proved(proof));
        }
        for next in moves.iter().filter(|next| depth > 0 || next.is_free()) {
            for with in &next.guesses {
                for found in self.matches(next, with, goal)? {
                    match self.apply(next, found, goal, depth).or_else(failed_for_want_of_a_rule)? {
                        Outcome::Failed => {}
                        outcome => return Ok(outcome),
                    }
                }
            }
        }
        self.is_cut_short |= depth == 0;
        for &lemma in lemmas.iter().filter(|_| depth > 0) {
            match self.cut_with(lemma, goal, depth).or_else(failed_for_want_of_a_rule)? {
                Outcome::Failed => {}
                outcome => return Ok(outcome),
            }
        }
        Ok(Outcome::Failed)
    }

    /// Backward, a context takes all that it can. Without weakening, a fact may need it to take less.
    fn close_from_a_fact(&mut self, goal: &Sequent) -> Attempt {
        let silent = self.silent;
        for (next, &fact) in
            self.plan.moves.iter().flat_map(|next| self.plan.facts.iter().map(move |fact| (next, fact)))
        {
            if silent.left.weakening && (silent.right.weakening || !next.rule.is_wide())
                || next.rule.premises().len() != 1
            {
                continue;
            }
            self.meter.charge(next.cost + goal.left.len())?;
            let sequent = &self.builder.proofs.sequent(fact).clone();
            let facts = &[Fact { sequent, is_schematic: false }];
            let request =
                Request { open_letters: &next.open_letters, facts, ..Request::plain(&next.rule, goal, silent) };
            if let Some(found) = matching::find(&mut self.builder.proofs.store, request).unwrap_or_default().pop() {
                return Ok(self.builder.conclude(&next.rule, found.substitution, &[fact], goal).ok());
            }
        }
        Ok(None)
    }

    fn closes(&self, proof: Proof, goal: &Sequent) -> bool {
        self.silent.fits(self.builder.proofs.sequent(proof), goal)
    }

    fn matches(&mut self, next: &Move, with: &[(Formula, Formula)], goal: &Sequent) -> Result<Vec<Match>, Stuck> {
        let Move { rule, open_letters, .. } = next;
        self.meter.charge(next.cost + width(goal) * width(rule.conclusion()))?;
        // With two of each formula, a step uses none up.
        let copies =
            |side| if self.plan.keeps_all.contains(&side) && (side == Side::Left || rule.is_wide()) { 2 } else { 1 };
        let doubled = (!self.plan.keeps_all.is_empty() && !rule.premises().is_empty())
            .then(|| Sequent::from_sides(|side| goal[side].repeat(copies(side)).into()));
        let silent = self.silent;
        let goal = doubled.as_ref().unwrap_or(goal);
        let request = Request { open_letters, with, ..Request::plain(rule, goal, silent) };
        let matches = match matching::find_up_to(&mut self.builder.proofs.store, request, MAX_MATCHES) {
            Err(Mismatch::TooHard) => return Err(Stuck::Budget),
            other => other.unwrap_or_default(),
        };
        if matches.len() == MAX_MATCHES {
            self.meter.run_out();
        }
        self.meter.charge(matches.len() * (matches.len() + width(goal)))?;
        Ok(matches)
    }

    fn apply(&mut self, next: &Move, found: Match, goal: &Sequent, depth: usize) -> Result<Outcome, Stuck> {
        let goals: Vec<Sequent> = found.goals.iter().map(|premise| self.tidied(premise)).collect();
        if goals.iter().any(|premise| self.is_open(premise)) {
            return Ok(Outcome::Failed);
        }
        let mut order: Vec<usize> = (0..goals.len()).collect();
        order.sort_by_key(|&at| next.is_inverse[at]);
        let mut premises = vec![None; goals.len()];
        for at in order {
            match self.prove(&goals[at], if next.is_inverse[at] { depth } else { depth - 1 })? {
                Some(proof) if !self.plan.keeps_all.is_empty() && self.closes(proof, goal) => {
                    return Ok(Outcome::Proved(proof));
                }
                Some(proof) => premises[at] = Some(proof),
                None => return Ok(if next.is_inverse[at] { Outcome::Hopeless } else { Outcome::Failed }),
            }
        }
        let premises: Vec<Proof> = premises.into_iter().flatten().collect();
        let conclude = if self.plan.keeps_all.is_empty() { Builder::conclude } else { Builder::conclude_narrowly };
        conclude(self.builder, &next.rule, found.substitution, &premises, goal).map(Outcome::Proved)
    }

    /// Proves what the lemma needs, and goes on with what it gives.
    fn cut_with(&mut self, lemma: Proof, goal: &Sequent, depth: usize) -> Result<Outcome, Stuck> {
        let Sequent { left: mut needs, right } = self.builder.proofs.sequent(lemma).clone();
        self.meter.charge(MATCH_COST + goal.left.len() * needs.len())?;
        needs.retain(|member| !goal.left.contains(member));
        let has_context = |formula: &Formula| self.builder.proofs.store.has_context(*formula);
        let is_news = |gift: &Formula| goal.right.contains(gift) || !has_context(gift) && !goal.left.contains(gift);
        let Some(gift) = right.first().copied().filter(is_news).filter(|_| !needs.iter().any(has_context)) else {
            return Ok(Outcome::Failed);
        };
        let mut proof = lemma;
        for need in needs {
            let Some(supplied) = self.prove(&Sequent::new(goal.left.clone(), [need]), depth - 1)? else {
                return Ok(Outcome::Failed);
            };
            let supplied = self.builder.fit_side(supplied, Side::Right, &[need])?;
            proof = self.builder.cut(supplied, proof)?;
        }
        if self.silent.right.fits(&right, &goal.right) {
            return Ok(Outcome::Proved(proof));
        }
        match self.prove(&Sequent::new(goal.left.iter().copied().chain([gift]), goal.right.clone()), depth)? {
            Some(rest) => Ok(Outcome::Proved(self.builder.cut(proof, rest)?)),
            None => Ok(Outcome::Hopeless),
        }
    }
}

fn failed_for_want_of_a_rule(stuck: Stuck) -> Result<Outcome, Stuck> {
    if stuck.is_want_of_rule() { Ok(Outcome::Failed) } else { Err(stuck) }
}
