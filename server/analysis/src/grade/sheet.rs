//! A sheet, and the marking of one submission.

use super::judge::{Finding, judge};
use super::mark::{Mark, Status};
use super::survey::{Prospect, survey};
use super::transplant::second_try;
use harrop_check::source::{Control, Diagnostic, Severity, Space, Text, quote};
use harrop_check::workspace::{Host, Item, Module, Workspace};
use harrop_grammar::Span;
use harrop_grammar::ast::StepKind;
use harrop_theory::work::Cancel;
use std::sync::Arc;

/// So many declarations of one name are tried.
const MAX_ATTEMPTS: usize = 4;

/// How many formulas the statements of a submission and of its imports may add to the sheet's.
const MAX_FORMULAS: usize = 2_000_000;

pub struct Sheet {
    workspace: Workspace,
    module: Arc<Module>,
    /// Their positions.
    exercises: Vec<usize>,
}

impl Sheet {
    /// `module` is the last that `workspace` has checked. It is refused, with its errors, if one of them leaves in doubt what is
    /// asked. An error within a proof does not.
    pub fn new(workspace: Workspace, module: Arc<Module>) -> Result<Sheet, Vec<Diagnostic>> {
        let is_error = |found: &Diagnostic| found.severity == Severity::Error;
        let errors: Vec<Diagnostic> = module.diagnostics().into_iter().filter(is_error).collect();
        let is_in_doubt = module.outline().diagnostics.iter().any(is_error)
            || module.items().any(|item| item.statement().diagnostics.iter().any(is_error))
            || errors.iter().any(|error| error.code == "language");
        if is_in_doubt {
            return Err(errors);
        }
        let has_hole = |item: &Item| item.tree().steps.iter().any(|step| matches!(step.kind, StepKind::Hole));
        let exercises: Vec<usize> = module.items().filter(has_hole).map(|item| item.at).collect();
        if exercises.is_empty() {
            let message = "this sheet has no exercise; leave a hole `?` in each declaration that is one";
            return Err(vec![Diagnostic::error("no-exercise", Span::default(), message)]);
        }
        Ok(Sheet { workspace, module, exercises })
    }

    pub fn module(&self) -> &Module {
        &self.module
    }

    fn exercises(&self) -> impl Iterator<Item = Item<'_>> {
        self.exercises.iter().map(|&at| self.module.item(at))
    }

    pub fn names(&self) -> Vec<&str> {
        self.exercises().map(name_of).collect()
    }

    /// What `auto` makes of each exercise. `allowance` gives each search its time.
    pub fn survey(&self, allowance: &dyn Fn() -> Cancel) -> Vec<Prospect> {
        self.exercises()
            .map(|exercise| survey(exercise, name_of(exercise), &Control::new(&allowance(), false)))
            .collect()
    }

    /// One mark for each exercise. Each call of `allowance` gives a check a part of the time that is left.
    pub fn mark(&self, uri: &str, source: Text, host: &dyn Host, allowance: &dyn Fn() -> Cancel) -> Vec<Mark> {
        let control = || Control::new(&allowance(), false).with_ceiling(self.workspace.formula_count() + MAX_FORMULAS);
        let submission = self.workspace.branch(&self.module, uri).check(uri, source, host, &control(), &mut |_| {});
        let mark = |exercise: Item| {
            let name = name_of(exercise);
            let answers = submission
                .items()
                .filter(|item| item.entity().is_some_and(|it| *it.name == *name && it.kind.space() == Space::Rules));
            let attempt = |answer| match judge(exercise, answer) {
                Finding::Final(mark) => mark,
                Finding::Doubtful(first) => second_try(exercise, answer, first, &control()),
            };
            let best = answers.take(MAX_ATTEMPTS).map(attempt).min_by_key(|mark| mark.status);
            best.unwrap_or_else(|| absent(&submission, name)).of(name)
        };
        self.exercises().map(mark).collect()
    }

    /// The marks of a submission that cannot be checked.
    pub fn refuse(&self, cause: &str) -> Vec<Mark> {
        self.names().into_iter().map(|name| Mark::new(Status::Wrong, cause.into(), None).of(name)).collect()
    }
}

fn name_of(exercise: Item<'_>) -> &str {
    exercise.entity().map_or("", |entity| &entity.name)
}

/// The name may still stand after a misspelt keyword, or in an imported file.
fn absent(submission: &Module, name: &str) -> Mark {
    match submission.outline().names.get(Space::Rules, name) {
        Some(entry) if entry.import.is_some() => Mark::new(
            Status::Missing,
            format!("{} is only imported; it has to be declared in the submission", quote(name)),
            None,
        ),
        Some(entry) => {
            let item = submission.item(entry.since as usize);
            let error = item.diagnostics().into_iter().rfind(|found| found.code == "syntax");
            error.map_or_else(
                || Mark::new(Status::Wrong, "it has a syntax error".into(), None),
                |it| Mark::at(Status::Wrong, item, it),
            )
        }
        None => Mark::new(Status::Missing, format!("no declaration is called {}", quote(name)), None),
    }
}
