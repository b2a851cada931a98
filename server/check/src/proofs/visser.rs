//! The step `visser`.

use super::blame::FailedExtraction;
use super::elaborator::Elaborator;
use super::references::Source;
use super::trace::By;
use crate::statements::{Failed, Schema};
use harrop_grammar::Span;
use harrop_grammar::ast::Reference;
use harrop_kernel::{Formula, Members, Proof, Sequent, Substitution};
use harrop_theory::build::Builder;
use harrop_theory::formulas::walk;
use harrop_theory::transform::visser;
use harrop_theory::work::Stuck;

/// What the step takes apart.
struct Premise {
    proof: Proof,
    formula: Formula,
    is_schematic: bool,
    /// Its name, for messages.
    name: String,
}

impl<'a> Elaborator<'a> {
    pub(super) fn visser(&mut self, reference: &Reference, goal: &Sequent, span: Span) -> Result<By, Failed> {
        let flaws = self.flaws;
        let name = self.quoted(reference.span);
        let source = self.fact(reference)?;
        let formula = self.premise_formula(source, reference)?;
        let proof = match source {
            // The flaw has been reported where it is.
            Source::Fact(_) if self.flaws != flaws => return Err(Failed),
            Source::Fact(proof) if !self.proofs.rests_on_assumption(proof) => Ok(proof),
            Source::Fact(_) if self.trace.outcome.is_provisional => Err(Stuck::Interrupted),
            Source::Fact(_) => {
                let why = "Visser's rules are admissible and not derivable: they take a finished proof apart, and a premise has no proof";
                let message =
                    format!("{name} rests on a premise of this derived rule. {why}. Use `visser` in a theorem");
                return self.lower.fail("visser", span, message);
            }
            Source::Schema(schema) => self.without_contexts(schema),
        };
        let is_schematic = matches!(source, Source::Schema(_));
        match proof {
            Ok(proof) => self.take_apart(&Premise { proof, formula, is_schematic, name }, goal, span),
            Err(stuck) => self.visser_stuck(stuck, &name, goal, span),
        }
    }

    /// The right side of the premise, if it has the form of one.
    fn premise_formula(&mut self, source: Source<'a>, reference: &Reference) -> Result<Formula, Failed> {
        let statement = self.statement(source);
        if let Some(formula) = statement.sole().filter(|&right| visser::has_premise_form(&self.proofs.store, right)) {
            return Ok(formula);
        }
        let form = "`⇒ (A → C ∨ D) ∨ E`, where `A` is a conjunction of implications and Harrop formulas and `∨ E` may be left out";
        let found = format!("{} is {}", self.quoted(reference.span), self.shown_sequent(statement));
        self.lower.fail("visser", reference.span, format!("`visser` needs a proof of {form}; {found}"))
    }

    /// The instance of a theorem or an axiom in which its contexts are empty.
    fn without_contexts(&mut self, schema: &Schema) -> Result<Proof, Stuck> {
        let mut instance = Substitution::default();
        for context in walk::variables(&self.proofs.store, schema.rule.conclusion().left.iter().copied()) {
            instance.set_context(context, Members::new());
        }
        self.builder().instance(&schema.rule, instance, &[])
    }

    fn take_apart(&mut self, premise: &Premise, goal: &Sequent, span: Span) -> Result<By, Failed> {
        let name = &premise.name;
        let assessment = match self.earlier.assessment() {
            Ok(assessment) => assessment,
            Err(stuck) => return self.put_off(stuck, span),
        };
        let mut meter = self.control.meter(u64::MAX);
        let outcome = self.uncounted(|this| {
            let mut builder = Builder::new(this.proofs, &assessment.rules);
            visser::prove(&mut builder, this.earlier, premise.proof, premise.is_schematic, goal, &mut meter)
        });
        let message = match outcome {
            Ok(visser::Outcome::Proved(proof)) => return Ok(self.found(proof, self.proofs.steps_of(proof), span)),
            Ok(visser::Outcome::Elsewhere(proved)) => format!(
                "{name} establishes {}, which is no disjunct of the goal {}; a code action on {name} states the rule's conclusion",
                self.shown(proved),
                self.shown_sequent(goal)
            ),
            Ok(visser::Outcome::Nothing) => {
                let unfit = &|reading: &_| visser::unfit_under(&self.proofs.store, premise.formula, reading);
                let failure =
                    FailedExtraction { proofs: self.proofs, proof: premise.proof, assessment: &assessment, unfit };
                let cause = failure.blame(self.declaration, self.earlier).ok_or(Failed)?;
                // A rule or a T axiom that is derived further down may be what it takes.
                let is_about_calculus = assessment.is_guaranteed() != Some(true) && !cause.is_in_statement();
                let aside = if is_about_calculus {
                    ". Of the file's derived rules, only what stands above a step counts"
                } else {
                    ""
                };
                format!("nothing can be extracted from {name}: {}{aside}", cause.words)
            }
            Err(stuck) => return self.visser_stuck(stuck, name, goal, span),
        };
        self.lower.fail("visser", span, message)
    }

    fn visser_stuck(&mut self, stuck: Stuck, name: &str, goal: &Sequent, span: Span) -> Result<By, Failed> {
        let Stuck::Kernel(_) = stuck else { return self.put_off(stuck, span) };
        let message = format!("{name} has hypotheses on the left that the goal {} lacks", self.shown_sequent(goal));
        self.lower.fail("visser", span, message)
    }
}
