//! Says why a step does not fit: what was expected, what was found, and what to do next.

use super::elaborator::Elaborator;
use super::fits::fits;
use crate::notation::{Piece, written_on};
use crate::source::{Diagnostic, SHOWN, list, ordinal, quote};
use crate::statements::{Entity, Failed, Schema};
use harrop_grammar::ast::Application;
use harrop_grammar::{Span, Token, tokens};
use harrop_kernel::{Formula, Origin, Rule, Sequent, Side, Structural};
use harrop_theory::formulas::members::{Lookup, width};
use harrop_theory::formulas::terms;
use harrop_theory::matching::{self, MAX_MATCHES, Match, Mismatch, Request};
use harrop_theory::rules::Standard;
use std::sync::Arc;

/// The longest `on` that a quick fix writes out, in bytes.
const MAX_FIX: usize = 20_000;

/// How many rules of the calculus are tried for advice, on how wide a goal, and how many are named.
const MAX_TRIED: usize = 200;
const MAX_HYPOTHESES: usize = 100;
const MAX_ADVISED: usize = 6;

/// A step that applies a rule to a goal.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    pub step: &'a Application,
    pub schema: &'a Schema,
    pub goal: &'a Sequent,
    pub span: Span,
}

pub(super) fn side_name(side: Side) -> &'static str {
    if side == Side::Left { "left" } else { "right" }
}

impl Elaborator<'_> {
    fn shown_right(&self, right: Option<Formula>) -> String {
        right.map_or("nothing".into(), |right| self.shown(right))
    }

    /// Why the contexts do not fit, where the formulas do.
    fn lacking(&self) -> String {
        let right = self.lack_on(Side::Right).filter(|_| self.calculus.is_wide);
        match (self.lack_on(Side::Left), right) {
            (Some(left), Some(_)) => format!("{left}, and so must the right sides"),
            (left, right) => left.or(right).unwrap_or_else(|| "its contexts cannot be shared out to fit".into()),
        }
    }

    /// Names the silent rules that a side goes without, if there are any.
    fn lack_on(&self, side: Side) -> Option<String> {
        let name = |word, shape| format!("{word} (`{}`)", Standard::of_structural(side, shape).name());
        let weakening = (!self.silent[side].weakening).then(|| name("weakening", Structural::Weakening));
        let contraction = (!self.silent[side].contraction).then(|| name("contraction", Structural::Contraction));
        let rules = weakening.into_iter().chain(contraction).reduce(|first, second| format!("{first} or {second}"))?;
        Some(format!("the {} sides must agree exactly, as the calculus has no {rules}", side_name(side)))
    }

    /// Checks that silent steps lead from `known`, which may have a name, to the goal.
    pub(super) fn require_fit(
        &mut self,
        known: &Sequent,
        goal: &Sequent,
        span: Span,
        name: Option<Span>,
    ) -> Result<(), Failed> {
        if self.silent.fits(known, goal) {
            return Ok(());
        }
        let name = name.map_or("this".into(), |name| self.quoted(name));
        let stranger = |side: Side| {
            let in_goal = Lookup::new(&goal[side]);
            known[side].iter().copied().find(|&member| !in_goal.has(member))
        };
        let shown = self.shown_sequent(goal);
        let message = if known.right != goal.right && !self.calculus.is_wide {
            format!("{name} has {} on the right, but the goal is {shown}", self.shown_right(known.sole()))
        } else if let Some(member) = stranger(Side::Right) {
            format!("{name} has {} on the right, but the goal is {shown}", self.shown(member))
        } else if let Some(member) = stranger(Side::Left) {
            format!("{name} needs {} on the left, which the goal {shown} lacks", self.shown(member))
        } else {
            format!("{name} is {}, and the goal is {shown}; {}", self.shown_sequent(known), self.lacking())
        };
        let aside = self
            .is_instance(&Sequent::new([], known.right.clone()), goal)
            .then_some("; a fact holds only as it is stated, so state it as a lemma to use it at other terms");
        self.lower.fail("no-match", span, message + aside.unwrap_or_default())
    }

    /// Whether a first-order sequent would fit the goal, if it were a theorem.
    fn is_instance(&mut self, known: &Sequent, goal: &Sequent) -> bool {
        let store = &mut self.proofs.store;
        let theorem =
            Rule::of_rows(store, "", Origin::Derived, Vec::new(), known.clone()).ok().filter(Rule::is_first_order);
        theorem.is_some_and(|theorem| matching::find(store, Request::plain(&theorem, goal, self.silent)).is_ok())
    }

    /// `facts` are the statements of what `from` names.
    pub(super) fn explain<T>(&mut self, attempt: Attempt, mismatch: Mismatch, facts: &[Sequent]) -> Result<T, Failed> {
        let code = match mismatch {
            Mismatch::Undetermined(_) | Mismatch::Split => "undetermined",
            Mismatch::TooHard => "limit",
            Mismatch::Overfull => "multiple-conclusions",
            _ => "no-match",
        };
        let span = match mismatch {
            Mismatch::FactRight { fact, .. } | Mismatch::FactMember { fact, .. } => attempt.step.from[fact].span,
            _ => attempt.span,
        };
        let mut message = self.cause(attempt, &mismatch, facts);
        if matches!(mismatch, Mismatch::Right { .. } | Mismatch::Principal { .. }) {
            let rule = &attempt.schema.rule;
            let obstacle = rule.is_first_order().then(|| self.why_no_instance(rule, attempt.goal)).flatten();
            message += &obstacle.unwrap_or_else(|| self.advice(attempt.goal));
        }
        self.is_abandoned |= mismatch == Mismatch::TooHard;
        self.lower.fail(code, span, message)
    }

    fn cause(&self, attempt: Attempt, mismatch: &Mismatch, facts: &[Sequent]) -> String {
        let step = attempt.step;
        let rule = self.quoted(step.rule.span);
        let goal = self.shown_sequent(attempt.goal);
        let premise = |at| if facts.len() == 1 { "the premise".into() } else { format!("the {} premise", ordinal(at)) };
        match *mismatch {
            Mismatch::Right { wanted } => {
                format!("{rule} concludes {} on the right, but the goal is {goal}", self.shown_right(wanted))
            }
            Mismatch::Principal { side, wanted } => {
                let is_pattern = step.from.is_empty() && wanted != attempt.goal.sole().unwrap_or(Formula::BOT);
                let form = if is_pattern { "a formula of the form " } else { "" };
                format!(
                    "{rule} needs {form}{} on the {}, and the goal {goal} has none",
                    self.shown(wanted),
                    side_name(side)
                )
            }
            Mismatch::Chosen(formula) => {
                let conclusion = self.shown_sequent(attempt.schema.rule.conclusion());
                format!("{rule} cannot act on {}: its conclusion is {conclusion}", self.shown(formula))
            }
            Mismatch::FactRight { fact, wanted } => {
                let wanted = self.shown_right(wanted);
                let found = format!("{} is {}", self.quoted(step.from[fact].span), self.shown_sequent(&facts[fact]));
                format!("{} of {rule} must have {wanted} on the right, but {found}", premise(fact))
            }
            Mismatch::FactMember { fact, side, member } => {
                let (verb, lack) = if side == Side::Left { ("needs", "supply") } else { ("has", "allow") };
                let name = self.quoted(step.from[fact].span);
                let need = format!("{name} {verb} {} on the {}", self.shown(member), side_name(side));
                format!("{need}, which {} of {rule} does not {lack} for the goal {goal}", premise(fact))
            }
            Mismatch::Undetermined(letter) => {
                let store = &self.proofs.store;
                let (name, arity) = (terms::name_of(store, letter), store.sign(letter).map_or(0, |sign| sign.arity));
                let kind = if terms::is_variable(store, letter) { "term" } else { "letter" };
                let places = terms::variants("x").take(arity.into()).collect::<Vec<_>>().join(", ");
                let given = if arity == 0 { name.into() } else { format!("{name}({places})") };
                format!("nothing determines the {kind} `{name}` of {rule}; give it: `with {given} := …`")
            }
            Mismatch::Split => format!(
                "the goal does not determine the contexts of {rule}; prove its premises with `have`, and name them with `from`"
            ),
            Mismatch::Structure => format!("{rule} does not fit the goal {goal}: {}", self.lacking()),
            Mismatch::Overfull => format!(
                "{rule} does not fit the goal {goal}: it was derived for a `Δ` of at most one formula; derive it \
                 again in this calculus, from rules that take several"
            ),
            Mismatch::Circular
                if attempt.schema.rule.is_first_order()
                    || facts.iter().flat_map(Sequent::formulas).any(|it| self.proofs.store.is_first_order(it)) =>
            {
                let conclusion = self.shown_sequent(&attempt.schema.written_conclusion());
                let with = if facts.is_empty() { "" } else { " and these facts" };
                format!(
                    "Harrop finds no instance of {rule} that fits the goal {goal}{with}; its conclusion is {conclusion}"
                )
            }
            Mismatch::Circular => {
                format!("no instance of these facts fits {rule}: a letter would have to contain itself")
            }
            Mismatch::TooHard => format!(
                "matching {rule} against this goal passes the limit of {} comparisons; narrow it with `on` or `with`",
                matching::BUDGET
            ),
        }
    }

    /// "; these rules fit it", from the calculus's own rules.
    fn advice(&mut self, goal: &Sequent) -> String {
        if width(goal) > MAX_HYPOTHESES {
            return String::new();
        }
        let store = &mut self.proofs.store;
        let does_fit = |member: &&Arc<Entity>| {
            member.schema().is_some_and(|schema| fits(store, schema, goal, self.silent).is_some())
        };
        let fitting = self.calculus.members.iter().take(MAX_TRIED).filter(does_fit);
        let names: Vec<String> = fitting.take(MAX_ADVISED).map(|member| quote(&member.name)).collect();
        match names.len() {
            0 => String::new(),
            1 => format!("; {} fits it", names[0]),
            _ => format!("; {} fit it", list(names)),
        }
    }

    pub(super) fn ambiguous<T>(&mut self, attempt: Attempt, matches: &[Match]) -> Result<T, Failed> {
        let mut ways: Vec<Sequent> = matches
            .iter()
            .map(|found| found.choice(&mut self.proofs.store, &attempt.schema.rule, attempt.goal, self.silent))
            .collect();
        ways.dedup();
        if ways.len() == 1 {
            return self.explain(attempt, Mismatch::Split, &[]);
        }
        let store = &self.proofs.store;
        let on = |way: &Sequent, limit| {
            Piece::joined(&written_on(store, &attempt.schema.rule, attempt.goal, way), self.notation(), store, limit)
        };
        let more = if matches.len() == MAX_MATCHES { " or more" } else { "" };
        let choices: Vec<String> = ways.iter().map(|way| quote(&format!("on {}", on(way, SHOWN)))).collect();
        let rule = self.quoted(attempt.step.rule.span);
        let mut message =
            format!("{rule} fits the goal in {}{more} ways; choose {}", matches.len(), choices.join(" or "));
        if ways[0] != matches[0].principals {
            let nothing = ways.iter().filter_map(|way| way.left.last()).find(|it| !attempt.goal.left.contains(it));
            let none = nothing.map(|&nothing| format!(" or with {} none,", self.shown(nothing))).unwrap_or_default();
            message +=
                &format!(". Its first context gets the formulas that you name,{none} and the next gets the rest");
        }
        let mut error = Diagnostic::error("ambiguous", attempt.span, message);
        let place = place_of_on(attempt, self.lower.text);
        let gap = if place.start < place.end && place.end < attempt.span.end { " " } else { "" };
        for choice in ways.iter().map(|way| on(way, MAX_FIX)).filter(|choice| !choice.contains('…')) {
            error = error.with_edit(format!("Apply it on {}", quote(&choice)), place, format!(" on {choice}{gap}"));
        }
        self.lower.report(error)
    }
}

/// Where an `on` goes. One that is there already gives way, up to the `with` or the end of the step.
fn place_of_on(attempt: Attempt, text: &str) -> Span {
    let rest = Span { start: attempt.step.rule.span.end, end: attempt.span.end };
    if attempt.step.on.is_empty() && attempt.step.on_right.is_none() {
        return rest.at_start();
    }
    let with = tokens(rest.of(text)).find(|&(token, _)| token == Token::With);
    Span { end: with.map_or(rest.end, |(_, with)| rest.start + with.start), ..rest }
}
