//! The state of one proof's check, and what all kinds of step do with it.

use super::departures::Departure;
use super::earlier::{Earlier, needs_earlier_proofs};
use super::locals::Locals;
use super::trace::{By, Fact, Subgoal, Trace};
use crate::calculi::needs;
use crate::notation::Notation;
use crate::source::{Control, quote};
use crate::statements::{Declaration, Failed, Lower, NamedCalculus, WORK_PER_BYTE};
use harrop_grammar::Span;
use harrop_kernel::{Formula, Proof, Proofs, Rule, Sequent};
use harrop_theory::build::Builder;
use harrop_theory::formulas::members::width;
use harrop_theory::rules::{Calculus, Silence};
use harrop_theory::work::Stuck;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;
use std::sync::Arc;

/// The formulas that one proof may make, and the members that its goals may have in all, besides
/// [`WORK_PER_BYTE`] for each byte of its text.
const PROOF_WORK: u64 = 5_000_000;
const PROOF_WIDTH: u64 = 30_000_000;

/// How many steps have gone wrong so far.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Flaws {
    /// Those that failed or left a hole.
    pub own: usize,
    /// Those that cite a fact whose proof has a flaw.
    pub borrowed: usize,
}

impl Flaws {
    pub fn count(self) -> usize {
        self.own + self.borrowed
    }
}

/// A name in a step, and the fact that it stands for, unless it is a rule's or a theorem's.
#[derive(Clone, Copy)]
pub struct Mention {
    pub name: Span,
    pub fact: Option<Proof>,
}

/// A mention while its proof is read.
pub(super) struct Resolved {
    pub mention: Mention,
    /// The position of its fact in the trace.
    pub position: Option<u32>,
}

pub(super) struct Elaborator<'a> {
    pub declaration: Declaration<'a>,
    pub calculus: &'a NamedCalculus,
    pub earlier: &'a mut dyn Earlier,
    pub control: &'a Control,
    pub proofs: &'a mut Proofs,
    pub lower: Lower<'a>,
    pub rules: Arc<Calculus>,
    pub silent: Silence,
    pub trace: Trace,
    /// The positions of the goals whose kernel proofs are still to be made.
    pub unbuilt: Vec<usize>,
    pub locals: Locals<'a>,
    /// The position among the outcome's citations of each theorem and derived rule that has been named.
    pub cited: FxHashMap<*const Rule, usize>,
    /// The names in the outermost `have` being read.
    pub mentions: Vec<Resolved>,
    pub departures: Vec<Departure>,
    pub flaws: Flaws,
    /// Formulas whose spare connectives the calculus is known to have.
    pub in_language: FxHashSet<Formula>,
    pub width_left: u64,
    /// The rest of the proof goes unchecked.
    pub is_abandoned: bool,
    pub notation: OnceCell<Notation<'a>>,
}

impl<'a> Elaborator<'a> {
    pub fn new(
        declaration: Declaration<'a>,
        earlier: &'a mut dyn Earlier,
        proofs: &'a mut Proofs,
        control: &'a Control,
    ) -> Self {
        let allowance = (WORK_PER_BYTE * declaration.text.len() as u64).min(control.room(proofs.store.count()));
        let mut lower = declaration.lower_proof();
        lower.work_limit = proofs.store.work() + PROOF_WORK + allowance;
        let steps = declaration.tree().steps.len();
        proofs.reserve(steps);
        if declaration.scope.calculus().allows_several() {
            proofs.widen();
        }
        let rules = rules_for(declaration, earlier);
        Elaborator {
            declaration,
            calculus: declaration.scope.calculus(),
            earlier,
            control,
            proofs,
            lower,
            silent: rules.silent(),
            rules,
            trace: Trace::new(steps),
            unbuilt: Vec::new(),
            locals: Locals::with_capacity(steps / 2),
            cited: FxHashMap::default(),
            mentions: Vec::new(),
            departures: Vec::new(),
            flaws: Flaws::default(),
            in_language: FxHashSet::default(),
            width_left: PROOF_WIDTH + allowance,
            is_abandoned: false,
            notation: OnceCell::new(),
        }
    }

    pub fn builder(&mut self) -> Builder<'_> {
        Builder::new(self.proofs, &self.rules)
    }

    pub fn notation(&self) -> &Notation<'a> {
        self.notation.get_or_init(|| Notation::of(self.declaration))
    }

    /// A formula for a message.
    pub fn shown(&self, formula: Formula) -> String {
        self.notation().quote(&self.proofs.store, formula)
    }

    pub fn shown_sequent(&self, sequent: &Sequent) -> String {
        self.notation().quote_sequent(&self.proofs.store, sequent)
    }

    /// A part of the declaration's text, for a message.
    pub fn quoted(&self, span: Span) -> String {
        quote(span.of(self.lower.text))
    }

    pub fn name_fact(&mut self, fact: Fact) {
        self.locals.bind(self.lower.name(fact.name), self.trace.facts.len() as u32);
        self.trace.facts.push(fact);
    }

    pub fn new_goal(&mut self, sequent: Sequent) -> u32 {
        self.spend_width(width(&sequent) as u64);
        self.unbuilt.push(self.trace.goals.len());
        self.trace.goals.push(Subgoal { sequent, by: By::Nothing, step: None, proof: None });
        self.trace.goals.len() as u32 - 1
    }

    pub fn spend_width(&mut self, members: u64) {
        self.width_left = self.width_left.saturating_sub(members);
    }

    /// Runs `work` without counting the formulas that it makes against the proof's limit.
    pub fn uncounted<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.proofs.store.work();
        let result = work(self);
        self.lower.work_limit += self.proofs.store.work() - before;
        result
    }

    /// Reports a construction that could not go on.
    pub fn stuck<T>(&mut self, stuck: Stuck, span: Span) -> Result<T, Failed> {
        let (code, message) = match stuck {
            Stuck::Interrupted => return Err(Failed),
            Stuck::Budget | Stuck::Levels => ("limit", "this passes the limit on the work of one step".into()),
            Stuck::MissingRule(standard) => ("not-in-calculus", format!("this {}", needs::missing_rule(standard))),
            Stuck::OpenRight(standard) => ("not-in-calculus", format!("this {}", needs::open_right(standard))),
            Stuck::WideRight(standard) => ("not-in-calculus", format!("this {}", needs::wide_right(standard))),
            Stuck::MissingLaw(principle) => {
                ("not-in-calculus", format!("this {}", needs::missing_principle(principle.into())))
            }
            Stuck::Kernel(error) => ("kernel", format!("the kernel refused this step ({error:?})")),
        };
        self.lower.fail(code, span, message)
    }

    /// Closes a goal with a proof that has been built, or reports why there is none.
    pub fn built(&mut self, proof: Result<Proof, Stuck>, span: Span) -> Result<By, Failed> {
        proof.map(By::Proof).or_else(|stuck| self.stuck(stuck, span))
    }
}

/// The rules from which the silent steps, `auto` and `visser` are made.
fn rules_for(declaration: Declaration, earlier: &dyn Earlier) -> Arc<Calculus> {
    let calculus = declaration.scope.calculus();
    let rules = if needs_earlier_proofs(declaration.tree(), calculus) {
        Arc::new(earlier.rules())
    } else {
        calculus.rules().clone()
    };
    // The summand with the error may be the one that has weakening and contraction.
    if !calculus.is_broken || rules.is_structural() {
        return rules;
    }
    let mut lenient = Calculus::clone(declaration.scope.lj().rules());
    lenient.is_wide = true;
    Arc::new(lenient)
}
