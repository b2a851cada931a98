//! The step `visser`.

use super::apply::Source;
use super::blame::blame;
use super::{By, Elaborator};
use crate::source::quote;
use crate::statements::Failed;
use harrop_grammar::Span;
use harrop_grammar::ast::Reference;
use harrop_kernel::{Sequent, Substitution};
use harrop_theory::visser::{self, Outcome};
use harrop_theory::{Builder, Stuck};

impl Elaborator<'_, '_> {
    pub(super) fn visser(&mut self, reference: &Reference, goal: &Sequent, span: Span) -> Result<By, Failed> {
        let (flaws, name) = (self.flaws, quote(reference.span.of(self.lower.text)));
        let source = self.fact(reference)?;
        let statement = self.statement(source).clone();
        let Some(formula) = statement.right.filter(|&right| visser::has_premise_form(&self.proofs.store, right)) else {
            let found = self.notation().quote_sequent(&self.proofs.store, &statement);
            let form = "`⇒ (A → C ∨ D) ∨ E`, where `A` is a conjunction of implications and Harrop formulas and `∨ E` may be left out";
            return self.lower.fail(
                "visser",
                reference.span,
                format!("`visser` needs a proof of {form}; {name} is {found}"),
            );
        };
        let premise = match source {
            // The flaw has been reported where it is.
            Source::Fact(_) if self.flaws > flaws => return Err(Failed),
            Source::Fact(proof) if self.proofs.rests_on_assumption(proof) && self.trace.body.is_provisional => {
                Err(Stuck::Interrupted)
            }
            Source::Fact(proof) if self.proofs.rests_on_assumption(proof) => {
                let why = "Visser's rules are admissible and not derivable: they take a finished proof apart, and a premise has no proof";
                return self.lower.fail(
                    "visser",
                    span,
                    format!("{name} rests on a premise of this derived rule. {why}. Use `visser` in a theorem"),
                );
            }
            Source::Fact(proof) => Ok(proof),
            Source::Schema(schema) => {
                let mut instance = Substitution::default();
                statement
                    .left
                    .iter()
                    .filter_map(|&m| self.proofs.store.as_context(m))
                    .for_each(|c| instance.set_context(c.0, Default::default()));
                self.builder().instance(&schema.rule, instance, &[])
            }
        };
        let (work, mut meter) = (self.proofs.store.work(), self.opener.control.meter(u64::MAX));
        let mut builder = Builder { proofs: self.proofs, kit: &self.kit };
        let is_schematic = matches!(source, Source::Schema(_));
        let outcome = premise.and_then(|premise| {
            Ok((premise, visser::prove(&mut builder, self.opener, premise, is_schematic, goal, &mut meter)?))
        });
        self.lower.work_limit += self.proofs.store.work() - work;
        let (store, notation) = (&self.proofs.store, || self.notation());
        let message = match outcome {
            Ok((_, Outcome::Proved(proof))) => return Ok(self.found(proof, span)),
            Ok((_, Outcome::Elsewhere(proved))) => {
                let (proved, goal) = (notation().quote(store, proved), notation().quote_sequent(store, goal));
                format!(
                    "{name} establishes {proved}, which is no disjunct of the goal {goal}; a code action on {name} states the rule's conclusion"
                )
            }
            Ok((premise, Outcome::Nothing)) => {
                let unfit = visser::unfit_hypothesis(store, formula);
                let cause = blame(&self.env, self.proofs, premise, &self.kit, unfit, notation());
                // The cause names what other proofs rest on, so it is worked out afresh each time.
                self.trace.body.is_volatile = true;
                match cause {
                    Some(cause) => format!("nothing can be extracted from {name}: {cause}"),
                    None => return Err(Failed),
                }
            }
            Err(Stuck::Kernel(_)) => format!(
                "{name} has hypotheses on the left that the goal {} lacks",
                notation().quote_sequent(store, goal)
            ),
            Err(stuck) => return self.put_off(stuck, span),
        };
        self.lower.fail("visser", span, message)
    }
}
