//! Says why a step does not fit: what was expected, what was found, and what to do next.

use super::Elaborator;
use super::fits::fits;
use crate::notation::Notation;
use crate::source::{Diagnostic, SHOWN, list, ordinal, quote};
use crate::statements::{Failed, Schema};
use harrop_grammar::Span;
use harrop_grammar::ast::Application;
use harrop_kernel::{Formula, Sequent};
use harrop_theory::matching::{self, MAX_MATCHES, Match, Mismatch};
use harrop_theory::members::Lookup;

/// The longest `on` that a quick fix writes out, in bytes.
const MAX_FIX: usize = 20_000;

impl Elaborator<'_, '_> {
    fn shown(&self, formula: Formula) -> String {
        self.notation().quote(&self.proofs.store, formula)
    }

    fn shown_right(&self, right: Option<Formula>) -> String {
        right.map_or("nothing".into(), |right| self.shown(right))
    }

    fn shown_sequent(&self, sequent: &Sequent) -> String {
        self.notation().quote_sequent(&self.proofs.store, sequent)
    }

    fn lacking(&self) -> String {
        let rules = [(self.silent.weakening, "weakening (`Lw`)"), (self.silent.contraction, "contraction (`Lc`)")];
        let lacking: Vec<&str> = rules.iter().filter(|rule| !rule.0).map(|rule| rule.1).collect();
        match lacking.is_empty() {
            true => "its contexts cannot be shared out to fit".into(),
            false => format!("the left sides must agree exactly, as the calculus has no {}", lacking.join(" or ")),
        }
    }

    /// Checks that silent steps lead from `known`, which is called `name`, to the goal.
    pub(super) fn require_fit(
        &mut self,
        known: &Sequent,
        goal: &Sequent,
        span: Span,
        name: &str,
    ) -> Result<(), Failed> {
        if known.right == goal.right
            && (known.left == goal.left || matching::fits(&known.left, &goal.left, self.silent))
        {
            return Ok(());
        }
        let (name, in_goal) = (if name == "this" { name.into() } else { quote(name) }, Lookup::new(&goal.left));
        let message = match known.left.iter().find(|&&member| !in_goal.has(member)) {
            _ if known.right != goal.right => {
                format!(
                    "{name} has {} on the right, but the goal is {}",
                    self.shown_right(known.right),
                    self.shown_sequent(goal)
                )
            }
            Some(&member) => format!(
                "{name} needs {} on the left, which the goal {} lacks",
                self.shown(member),
                self.shown_sequent(goal)
            ),
            None => format!(
                "{name} is {}, and the goal is {}; {}",
                self.shown_sequent(known),
                self.shown_sequent(goal),
                self.lacking()
            ),
        };
        self.lower.fail("no-match", span, message)
    }

    pub(super) fn explain<T>(
        &mut self,
        mismatch: Mismatch,
        step: &Application,
        schema: &Schema,
        facts: &[Sequent],
        goal: &Sequent,
        whole: Span,
    ) -> Result<T, Failed> {
        let text = self.lower.text;
        let (rule, goal_shown) = (quote(step.rule.span.of(text)), self.shown_sequent(goal));
        let fact_name = |at: usize| quote(step.from[at].span.of(text));
        let premise =
            |at: usize| if facts.len() == 1 { "the premise".into() } else { format!("the {} premise", ordinal(at)) };
        let (mut code, mut span) = ("no-match", whole);
        let message = match mismatch {
            Mismatch::Right { wanted } => {
                let advice = self.advice(goal);
                format!(
                    "{rule} concludes {} on the right, but the goal is {goal_shown}{advice}",
                    self.shown_right(wanted)
                )
            }
            Mismatch::Principal { wanted } => {
                let form = if step.from.is_empty() && wanted != goal.right.unwrap_or(Formula::BOT) {
                    "a formula of the form "
                } else {
                    ""
                };
                format!(
                    "{rule} needs {form}{} on the left, and the goal {goal_shown} has none{}",
                    self.shown(wanted),
                    self.advice(goal)
                )
            }
            Mismatch::Chosen(formula) => {
                format!(
                    "{rule} cannot act on {}: its conclusion is {}",
                    self.shown(formula),
                    self.shown_sequent(schema.rule.conclusion())
                )
            }
            Mismatch::FactRight { fact, wanted } => {
                span = step.from[fact].span;
                let (wanted, found) = (self.shown_right(wanted), self.shown_sequent(&facts[fact]));
                format!(
                    "{} of {rule} must have {wanted} on the right, but {} is {found}",
                    premise(fact),
                    fact_name(fact)
                )
            }
            Mismatch::FactLeft { fact, member } => {
                span = step.from[fact].span;
                let (member, premise) = (self.shown(member), premise(fact));
                format!(
                    "{} needs {member} on the left, which {premise} of {rule} does not supply for the goal {goal_shown}",
                    fact_name(fact)
                )
            }
            Mismatch::Undetermined(letter) => {
                code = "undetermined";
                let letter = Notation::default().formula(&self.proofs.store, letter, SHOWN);
                format!("nothing determines the letter `{letter}` of {rule}; give it: `with {letter} := …`")
            }
            Mismatch::Split => {
                code = "undetermined";
                format!(
                    "the goal does not determine the contexts of {rule}; prove its premises with `have`, and name them with `from`"
                )
            }
            Mismatch::Structure => format!("{rule} does not fit the goal {goal_shown}: {}", self.lacking()),
            Mismatch::Circular => {
                format!("no instance of these facts fits {rule}: a letter would have to contain itself")
            }
            Mismatch::TooHard => {
                (code, self.is_abandoned) = ("limit", true);
                format!(
                    "matching {rule} against this goal passes the limit of {} comparisons; narrow it with `on` or `with`",
                    matching::BUDGET
                )
            }
        };
        self.lower.fail(code, span, message)
    }

    /// "; these rules fit: …", from the calculus's own rules.
    fn advice(&mut self, goal: &Sequent) -> String {
        let (members, silent) = (&self.env.calculus().members, self.silent);
        let candidates = members.iter().take(200).filter_map(|member| Some((&member.name, member.schema()?)));
        let fitting = candidates
            .filter(|pair| goal.left.len() <= 100 && fits(&mut self.proofs.store, pair.1, goal, silent).is_some());
        let names: Vec<String> = fitting.take(6).map(|pair| quote(pair.0)).collect();
        match names.len() {
            0 => String::new(),
            1 => format!("; {} fits it", names[0]),
            _ => format!("; {} fit it", list(names)),
        }
    }

    pub(super) fn ambiguous<T>(&mut self, step: &Application, matches: &[Match], span: Span) -> Result<T, Failed> {
        let (tree, text, store) = (self.lower.tree, self.lower.text, &self.proofs.store);
        let on = |found: &Match, limit| {
            found.principals.iter().map(|&f| self.notation().formula(store, f, limit)).collect::<Vec<_>>().join(", ")
        };
        let more = if matches.len() == MAX_MATCHES { " or more" } else { "" };
        let choices =
            matches.iter().map(|found| quote(&format!("on {}", on(found, SHOWN)))).collect::<Vec<_>>().join(" or ");
        let message = format!(
            "{} fits the goal in {}{more} ways; choose {choices}",
            quote(step.rule.span.of(text)),
            matches.len()
        );
        // An `on` that is there already gives way, up to the `with` or the end of the step.
        let rest = Span { start: step.rule.span.end, end: span.end };
        let with = harrop_grammar::tokens(rest.of(text))
            .find(|next| next.0 == harrop_grammar::Token::With)
            .map(|next| next.1.start + rest.start);
        let place = if tree[step.on].is_empty() {
            rest.at_start()
        } else {
            Span { start: rest.start, end: with.unwrap_or(rest.end) }
        };
        let gap = if place.end > place.start && with.is_some() { " " } else { "" };
        let fixes = matches.iter().map(|found| on(found, MAX_FIX)).filter(|choice| !choice.contains('…'));
        let add = |error: Diagnostic, choice: String| {
            error.with_edit(format!("Apply it on {}", quote(&choice)), place, format!(" on {choice}{gap}"))
        };
        let error = fixes.fold(Diagnostic::error("ambiguous", span, message), add);
        self.lower.report(error)
    }
}
