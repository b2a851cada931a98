//! Turns the steps of one declaration into a kernel proof.
//!
//! Steps work backward on a tree of goals, and the kernel's proof is made from its leaves down once a
//! `have` or the declaration ends. A goal that is left open, or whose step fails, is assumed, so there
//! is always a proof to draw; the kernel remembers that it rests on an assumption.
//!
//! After a step fails, nobody knows which goals the rest of its block was meant for. Those steps are
//! passed over in silence, but their `have`s and all other blocks are still checked.

mod apply;
mod auto;
mod blame;
mod explain;
mod fits;
mod memo;
mod opener;
mod steps;
mod visser;

pub use auto::Searches;
pub use blame::blame;
pub use fits::fits;
pub use memo::Memo;
pub use opener::Opener;

use crate::calculi::rows_of;
use crate::notation::Notation;
use crate::source::{Control, Diagnostic};
use crate::statements::{Entity, Failed, Item, Kind, Lower, WORK_PER_BYTE};
use crate::workspace::{Body, Citation, Env, Rests, Status};
use harrop_grammar::Span;
use harrop_grammar::ast::{Declaration, StepId, StepKind};
use harrop_kernel::{Origin, Proof, Proofs, Rule, Sequent, Substitution};
use harrop_theory::matching::Silent;
use harrop_theory::search::Model;
use harrop_theory::{Builder, Kit, Stuck};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::cell::OnceCell;
use std::sync::Arc;

/// The formulas that one proof may make, and the members that its goals may have in all, besides
/// [`WORK_PER_BYTE`] for each byte of its text.
const PROOF_WORK: u64 = 5_000_000;
const PROOF_WIDTH: u64 = 30_000_000;

/// The open goals of a block, as a position in a table of shared list cells.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub struct GoalList(Option<u32>);

/// How a goal was dealt with.
pub enum By {
    Nothing,
    Proof(Proof),
    /// A rule whose premises are the goals from this position on.
    Rule(Arc<Rule>, Box<Substitution>, u32),
    /// `show`, and the goal that it left.
    Restated(u32),
}

pub struct Subgoal {
    pub sequent: Sequent,
    pub by: By,
    pub step: Option<StepId>,
    pub proof: Option<Proof>,
}

/// A `have` or a named premise.
pub struct Fact {
    pub name: Span,
    /// Where the name can be used.
    pub scope: Span,
    /// `None` if its statement has an error.
    pub proof: Option<Proof>,
    /// The `have`, and its goal.
    pub source: Option<(StepId, u32)>,
    /// Whether its proof has no error and no hole, and cites only such facts.
    pub is_sound: bool,
    pub uses: u32,
}

/// All that is known of a proof after its steps have run.
#[derive(Default)]
pub struct Trace {
    pub root: Option<Proof>,
    pub goals: Vec<Subgoal>,
    pub facts: Vec<Fact>,
    /// For each step that was reached, the goals before and after it.
    pub states: Vec<Option<(GoalList, GoalList)>>,
    /// For each block that had a goal, the goals at its end.
    pub ends: FxHashMap<StepId, GoalList>,
    cells: Vec<(u32, GoalList)>,
    pub countermodels: Vec<(StepId, Arc<Model>)>,
    pub body: Body,
}

impl Trace {
    pub fn open_goals(&self, goals: GoalList) -> impl Iterator<Item = &Subgoal> {
        let cells = std::iter::successors(goals.0, |&cell| self.cells[cell as usize].1.0);
        cells.map(|cell| &self.goals[self.cells[cell as usize].0 as usize])
    }

    /// The goal that a step worked on.
    pub fn goal_of(&self, step: StepId) -> Option<&Subgoal> {
        self.open_goals(self.states[step.0 as usize]?.0).next()
    }

    /// The facts that can be named at an offset, the innermost first.
    pub fn facts_at(&self, offset: u32) -> impl Iterator<Item = &Fact> {
        self.facts.iter().rev().filter(move |fact| fact.scope.touches(offset))
    }
}

/// Whether a declaration's check needs the results of earlier ones, and not just their statements.
pub fn needs_results(item: &Item) -> bool {
    item.tree.declaration.proof().is_some()
        && (!item.setting.calculus.kit().is_structural()
            || item.tree.steps.iter().any(|step| matches!(step.kind, StepKind::Auto | StepKind::Visser(_))))
}

/// Checks a declaration. `memo` is from its last check, under the same calculus and the same `def`s.
pub fn check_proof(env: &Env, memo: Option<&Memo>, control: &Control) -> Body {
    let keeps_notes = env.item().tree.steps.len() >= memo::MIN_STEPS && !needs_results(env.item());
    let memo = memo.filter(|memo| keeps_notes && memo.suits(env));
    let (mut proofs, mut opener) =
        (Proofs::new(memo.map_or_else(|| env.store().clone(), Memo::store)), Opener::new(*env, control));
    let mut elaborator = Elaborator::new(*env, &mut proofs, &mut opener);
    (elaborator.notes, elaborator.recall) =
        (keeps_notes.then(Default::default), memo.map(|memo| memo.recall(env.text())));
    elaborator.declaration();
    let (notes, mut body) = (elaborator.notes.take(), elaborator.finish().body);
    body.opened = opener.opened;
    body.memo = notes.map(|notes| Arc::new(Memo::new(env, proofs, notes, memo)));
    // Replayed lines look no atom up, so any change among the `def`s must count.
    body.shows_formulas |= memo.is_some();
    body
}

struct Elaborator<'a, 'b> {
    env: Env<'a>,
    lower: Lower<'a>,
    proofs: &'b mut Proofs,
    opener: &'b mut Opener<'a>,
    kit: Arc<Kit>,
    silent: Silent,
    trace: Trace,
    /// The facts in scope, and how to undo each binding.
    locals: FxHashMap<Cow<'a, str>, u32>,
    shadowed: Vec<(Cow<'a, str>, Option<u32>)>,
    /// The theorems and derived rules that steps name.
    cited: FxHashMap<*const Rule, usize>,
    notation: OnceCell<Notation<'a>>,
    /// How many steps have failed or left a hole, or cited a fact that did.
    flaws: usize,
    /// Those of the last kind.
    borrowed_flaws: usize,
    /// How many steps the arena held at the start.
    first_step: usize,
    notes: Option<memo::Notes>,
    recall: Option<memo::Recall<'a>>,
    width_left: u64,
    is_abandoned: bool,
}

/// Elaborates a declaration into `proofs`, whose store must hold the declaration's statements.
pub fn elaborate<'a>(env: Env<'a>, proofs: &mut Proofs, opener: &mut Opener<'a>) -> Trace {
    let mut elaborator = Elaborator::new(env, proofs, opener);
    elaborator.declaration();
    elaborator.finish()
}

impl<'a, 'b> Elaborator<'a, 'b> {
    fn new(env: Env<'a>, proofs: &'b mut Proofs, opener: &'b mut Opener<'a>) -> Self {
        let (item, mut lower) = (env.item(), env.outline.lower(env.at));
        let allowance = WORK_PER_BYTE * env.text().len() as u64;
        lower.work_limit = proofs.store.work() + PROOF_WORK + allowance;
        let mut trace = Trace { states: vec![None; item.tree.steps.len()], ..Trace::default() };
        let steps = item.tree.steps.len();
        trace.goals.reserve(steps);
        trace.cells.reserve(steps);
        proofs.reserve(steps);
        trace.body.kit = needs_results(item).then(|| Arc::new(env.kit()));
        let mut kit = trace.body.kit.clone().unwrap_or_else(|| env.calculus().kit().clone());
        if env.calculus().is_broken && !kit.is_structural() {
            kit = env.outline.items[0].setting.calculus.kit().clone();
        }
        let (cited, notation) = Default::default();
        let (locals, shadowed) =
            (FxHashMap::with_capacity_and_hasher(steps / 2, Default::default()), Vec::with_capacity(steps / 2));
        trace.facts.reserve(steps / 2);
        let (silent, width_left) = (kit.silent(), PROOF_WIDTH + allowance);
        Elaborator {
            first_step: proofs.count(),
            env,
            lower,
            proofs,
            opener,
            kit,
            silent,
            trace,
            locals,
            shadowed,
            cited,
            notation,
            flaws: 0,
            borrowed_flaws: 0,
            notes: None,
            recall: None,
            width_left,
            is_abandoned: false,
        }
    }

    fn builder(&mut self) -> Builder<'_> {
        Builder { proofs: self.proofs, kit: &self.kit }
    }

    fn notation(&self) -> &Notation<'a> {
        self.notation.get_or_init(|| Notation::of(&self.env))
    }

    fn declaration(&mut self) {
        let tree = self.lower.tree;
        let Some(proof) = tree.declaration.proof() else { return };
        let rule = self.env.entity().and_then(|entity| entity.schema()).map(|schema| &schema.rule);
        let scope = tree[proof].span;
        let rows = if let Declaration::Rule { rows, .. } = &tree.declaration { &rows[..] } else { &[] };
        for (at, row) in rows.iter().enumerate().take(rows.len().saturating_sub(1)) {
            let proof = rule.and_then(|rule| self.proofs.assume(rule.premises()[at].clone()).ok());
            if let Some(name) = row.name {
                self.name_fact(Fact { name, scope, proof, source: None, is_sound: true, uses: 0 });
            }
        }
        let statements =
            if let Declaration::Theorem { sequent, .. } = &tree.declaration { vec![*sequent] } else { rows_of(tree) };
        let mut rows = rule.into_iter().flat_map(|rule| rule.rows()).zip(&statements);
        let is_in_language = rows.all(|(row, written)| self.require_language(row.formulas(), written.span).is_ok());
        let goal = rule.filter(|_| is_in_language).map(|rule| rule.conclusion().clone());
        self.trace.root = self.prove(goal, proof).map(|goal| goal.1);
        let is_derived = self.trace.root.zip(rule).is_some_and(|(root, rule)| self.proofs.derives(root, rule));
        if !is_derived && self.flaws == 0 && !self.trace.body.is_provisional {
            _ = self.stuck::<()>(Stuck::Kernel(harrop_kernel::Error::Conclusion), scope);
            self.flaws += 1;
        }
    }

    fn finish(mut self) -> Trace {
        let first_step = self.first_step;
        let (calculus, mut rests) = (self.env.calculus(), Rests::default());
        let (mut is_needed, mut older) =
            (vec![false; self.proofs.count() - first_step], rustc_hash::FxHashSet::default());
        let mut stack: Vec<Proof> = self.trace.root.into_iter().collect();
        while let Some(step) = stack.pop() {
            // `visser` may reach steps of other proofs that are older than this one.
            let own = step.index().checked_sub(first_step);
            if own.map_or_else(|| !older.insert(step), |at| std::mem::replace(&mut is_needed[at], true)) {
                continue;
            }
            stack.extend_from_slice(self.proofs.premises(step));
            let Some(rule) = self.proofs.rule(step) else { continue };
            if rule.origin() == Origin::Derived {
                let rule = rule.clone();
                self.need(&rule);
            } else if let Some(member) = calculus.position_of_rule(rule) {
                rests.insert(member);
            } else {
                self.flaws += 1;
            }
        }
        let has_flaw = self.flaws > 0 || calculus.is_broken || !self.lower.tree.errors.is_empty();
        let body = &mut self.trace.body;
        body.status = if has_flaw {
            Status::Incomplete
        } else if body.is_provisional {
            Status::Pending
        } else {
            Status::Complete
        };
        body.is_not_constructive = rests.members(calculus).any(|member| member.is_not_constructive());
        (body.rests, body.shows_formulas) = (rests, self.notation.get().is_some());
        (body.reads, body.diagnostics) = (self.lower.names.take_reads(), self.lower.diagnostics);
        body.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        self.trace
    }

    /// Notes that the proof depends on a theorem or derived rule, which no step need have named.
    fn need(&mut self, rule: &Arc<Rule>) {
        if !self.cited.contains_key(&Arc::as_ptr(rule)) {
            match self.env.home_of_rule(rule).and_then(|home| home.entity()) {
                Some(entity) => self.cite(entity, self.lower.tree.declaration.name().unwrap_or_default()),
                None => return self.flaws += 1,
            }
        }
        self.trace.body.citations[self.cited[&Arc::as_ptr(rule)]].is_needed = true;
    }

    fn cite(&mut self, entity: &Entity, span: Span) {
        let (Kind::Schema(schema), citations) = (&entity.kind, &mut self.trace.body.citations) else { return };
        let at = *self.cited.entry(Arc::as_ptr(&schema.rule)).or_insert_with(|| {
            citations.push(Citation { key: entity.key, stamp: entity.stamp, spans: SmallVec::new(), is_needed: false });
            citations.len() - 1
        });
        citations[at].spans.push(span);
    }

    fn name_fact(&mut self, fact: Fact) {
        let name = self.lower.name(fact.name);
        let old = self.locals.insert(name.clone(), self.trace.facts.len() as u32);
        self.shadowed.push((name, old));
        self.trace.facts.push(fact);
    }

    fn new_goal(&mut self, sequent: Sequent) -> u32 {
        self.width_left = self.width_left.saturating_sub(sequent.left.len() as u64);
        self.trace.goals.push(Subgoal { sequent, by: By::Nothing, step: None, proof: None });
        self.trace.goals.len() as u32 - 1
    }

    fn push(&mut self, goal: u32, rest: GoalList) -> GoalList {
        self.trace.cells.push((goal, rest));
        GoalList(Some(self.trace.cells.len() as u32 - 1))
    }

    /// Runs the proof of a theorem or a `have`, and makes its kernel proof. Gives its goal too.
    fn prove(&mut self, sequent: Option<Sequent>, step: StepId) -> Option<(u32, Proof)> {
        let first = self.trace.goals.len();
        let root = sequent.map(|sequent| self.new_goal(sequent));
        self.flaws += usize::from(root.is_none());
        self.close(root, step);
        for at in (first..self.trace.goals.len()).rev() {
            if self.trace.goals[at].proof.is_none() {
                let built = self.build(at).or_else(|stuck| {
                    self.flaws += 1;
                    _ = self.stuck::<()>(stuck, self.lower.tree[self.trace.goals[at].step.unwrap_or(step)].span);
                    self.proofs.assume(self.trace.goals[at].sequent.clone())
                });
                self.trace.goals[at].proof = built.ok();
            }
        }
        root.zip(self.trace.goals.get(root? as usize)?.proof)
    }

    fn build(&mut self, at: usize) -> Result<Proof, Stuck> {
        let (earlier, later) = self.trace.goals.split_at_mut(at + 1);
        let proof_of = |goal: u32| later[goal as usize - at - 1].proof.ok_or(harrop_kernel::Error::PremiseCount);
        let (Subgoal { sequent: wanted, by, .. }, mut builder) =
            (&mut earlier[at], Builder { proofs: self.proofs, kit: &self.kit });
        match by {
            By::Nothing => Ok(builder.proofs.assume(wanted.clone())?),
            By::Proof(proof) => Ok(*proof),
            By::Restated(goal) => builder.fit(proof_of(*goal)?, wanted),
            By::Rule(rule, substitution, first) => {
                let mut premises = SmallVec::<[Proof; 4]>::new();
                for goal in (*first..).take(rule.premises().len()) {
                    premises.push(proof_of(goal)?);
                }
                conclude(&mut builder, rule, std::mem::take(substitution), &premises, wanted)
            }
        }
    }

    /// Reports a construction that could not go on.
    fn stuck<T>(&mut self, stuck: Stuck, span: Span) -> Result<T, Failed> {
        let (code, message) = match stuck {
            Stuck::Interrupted => return Err(Failed),
            Stuck::Budget => ("limit", "this passes the limit on the work of one step".into()),
            Stuck::MissingRule(role) => {
                ("not-in-calculus", format!("this needs `{}`, which the calculus neither has nor derives", role.name()))
            }
            Stuck::MissingLaw(law) => {
                ("not-in-calculus", format!("this needs `{}`, which the calculus does not have", law.name()))
            }
            Stuck::Kernel(error) => ("kernel", format!("the kernel refused this step ({error:?})")),
        };
        self.lower.report(Diagnostic::error(code, span, message))
    }
}

/// Proves `wanted` by one instance of a rule, with silent steps around it where it needs them.
fn conclude(
    builder: &mut Builder,
    rule: &Arc<Rule>,
    substitution: Substitution,
    premises: &[Proof],
    wanted: &Sequent,
) -> Result<Proof, Stuck> {
    let store = &builder.proofs.store;
    if rule.structural().is_some() && substitution.letters().iter().any(|pair| store.is_opaque(pair.1)) {
        return builder.fit(premises[0], wanted);
    }
    // Most steps fit exactly, and then the kernel's own instantiation is the only one.
    builder.proofs.try_infer(rule, substitution, premises, wanted.clone()).or_else(|refusal| {
        let proof = builder.instance(rule, refusal.1, premises)?;
        builder.fit(proof, wanted)
    })
}
