//! Holds one answer to its exercise. The formulas of both are in the store of the answer.

use super::mark::{Mark, Status};
use harrop_check::proofs;
use harrop_check::source::{Diagnostic, Severity, Space, quote};
use harrop_check::statements::{Entity, Kind, Label, NamedCalculus};
use harrop_check::workspace::Item;
use harrop_grammar::ast::StepKind;
use harrop_grammar::{Span, names};
use harrop_kernel::{Origin, Rule, Sequent, Store};
use harrop_theory::matching::variant::{are_variants, have_same_rows};

pub(super) enum Finding {
    Final(Mark),
    /// It is not proved, but the cause may lie in what the submission has done to the rest of the sheet.
    Doubtful(Mark),
}

impl Finding {
    fn new(mark: Mark, is_final: bool) -> Finding {
        if is_final { Finding::Final(mark) } else { Finding::Doubtful(mark) }
    }
}

pub(super) fn judge(exercise: Item, answer: Item) -> Finding {
    let case = Case { exercise, answer, store: answer.store() };
    let flaw = case.change().or_else(|| case.flaw()).or_else(|| case.breach()).or_else(|| case.foreign_means());
    let done = if answer.tree().refutation().is_some() { "refuted" } else { "proved" };
    flaw.unwrap_or_else(|| Finding::Final(case.mark(Status::Proved, done.into())))
}

struct Case<'a> {
    exercise: Item<'a>,
    answer: Item<'a>,
    store: &'a Store,
}

impl Case<'_> {
    fn mark(&self, status: Status, message: String) -> Mark {
        Mark::about(status, self.answer, self.answer.name_span(), message)
    }

    fn change(&self) -> Option<Finding> {
        let (asked, given) = (self.exercise.entity()?, self.answer.entity()?);
        if matches!(given.kind, Kind::Broken(_)) || self.is_same_statement(asked, given) {
            return None;
        }
        let rows =
            asked.schema().into_iter().flat_map(|schema| schema.rule.rows()).chain(self.exercise.statement().refuted());
        let rows: Vec<String> =
            rows.map(|row| self.exercise.notation().quote_sequent(self.exercise.store(), row)).collect();
        let (conclusion, premises) = rows.split_last().map_or(("", &[][..]), |(last, rest)| (last, rest));
        let task = match asked.schema().map(|schema| schema.label) {
            None => format!("refute {conclusion}"),
            Some(Label::Theorem) => format!("prove {conclusion}"),
            Some(_) if premises.is_empty() => format!("derive a rule that concludes {conclusion}"),
            Some(_) => format!("derive {conclusion} from {}", premises.join(" and ")),
        };
        let aside = self.changed_def().map(|name| format!("; {} means something else here", quote(&name)));
        let message = format!("the sheet asks to {task}{}", aside.unwrap_or_default());
        Some(Finding::new(self.mark(Status::Changed, message), !self.lacks_def()))
    }

    fn is_same_statement(&self, asked: &Entity, given: &Entity) -> bool {
        let as_rule = |row: &Sequent| Rule::of_rows(self.store, "", Origin::Derived, Vec::new(), row.clone()).ok();
        match (&asked.kind, &given.kind) {
            (Kind::Refutation(ours), Kind::Refutation(theirs)) => as_rule(ours)
                .zip(as_rule(theirs))
                .is_some_and(|(ours, theirs)| have_same_rows(self.store, &ours, &theirs)),
            // The conditions of a theorem come from its calculus, and only say how it can be cited.
            (Kind::Schema(ours), Kind::Schema(theirs)) if ours.label == Label::Theorem => {
                theirs.is_proved() && have_same_rows(self.store, &ours.rule, &theirs.rule)
            }
            (Kind::Schema(ours), Kind::Schema(theirs)) => {
                let is_narrower = theirs.has_slot(self.store) && !ours.has_slot(self.store);
                theirs.is_proved() && !is_narrower && are_variants(self.store, &ours.rule, &theirs.rule)
            }
            _ => false,
        }
    }

    /// What each name in the answer's formulas stands for in the sheet, and in the submission.
    fn defs(&self) -> impl Iterator<Item = (String, [Option<&Entity>; 2])> {
        self.answer.tree().exprs.iter().filter_map(|expr| expr.name()).map(|span| {
            let name = names::normal(span.of(self.answer.text()));
            let meanings = [self.exercise, self.answer].map(|item| item.lookup(Space::Formulas, &name).map(|it| &**it));
            (name.into(), meanings)
        })
    }

    fn changed_def(&self) -> Option<String> {
        self.defs()
            .find(|(_, [ours, theirs])| theirs.is_some_and(|it| ours.is_none_or(|ours| !ours.kind.same(&it.kind))))
            .map(|it| it.0)
    }

    fn lacks_def(&self) -> bool {
        self.defs().any(|(_, [ours, theirs])| ours.is_some() && theirs.is_none())
    }

    fn has_same_calculus(&self) -> bool {
        let (ours, theirs) = (self.exercise.calculus(), self.answer.calculus());
        let covers = |one: &NamedCalculus, other: &NamedCalculus| {
            other.members.iter().all(|rule| one.copy_of(self.store, rule).is_some())
        };
        ours.stamp == theirs.stamp || !theirs.is_broken && covers(ours, theirs) && covers(theirs, ours)
    }

    fn has_same_setting(&self) -> bool {
        let forbids_the_same = match (self.exercise.prohibition(), self.answer.prohibition()) {
            (Some(ours), Some(theirs)) => ours.is_like(self.store, theirs),
            (ours, theirs) => ours.is_none() && theirs.is_none(),
        };
        forbids_the_same && self.has_same_calculus()
    }

    /// What keeps it from checking. It gives `None` only for an answer that is complete, or else has a breach.
    fn flaw(&self) -> Option<Finding> {
        let answer = self.answer;
        let is_stated = answer.statement().schema().is_some() || answer.statement().refuted().is_some();
        if is_stated && answer.is_complete() && !self.cites_namesake() {
            return None;
        }
        if let Some(error) = mistake(answer, self.cites_namesake()) {
            let is_about_steps = is_stated && error.code != "unknown-name";
            let is_final =
                !answer.tree().errors.is_empty() && error.code == "syntax" || is_about_steps && self.has_same_setting();
            return Some(Finding::new(Mark::at(Status::Wrong, answer, error), is_final));
        } else if let Some(span) = hole(answer) {
            let message =
                answer.diagnostics().into_iter().find(|found| found.code == "hole").map(|found| found.message);
            return Some(Finding::Final(Mark::about(
                Status::Incomplete,
                answer,
                span,
                message.unwrap_or("it has a hole".into()),
            )));
        } else if answer.link().is_none_or(|link| link.status == proofs::Status::Pending) {
            return Some(Finding::Doubtful(self.mark(Status::Wrong, "its check did not end in time".into())));
        }
        let unexplained =
            || Finding::Doubtful(self.mark(Status::Wrong, "it rests on something that has an error".into()));
        self.flawed_lemma().or_else(|| self.breach().is_none().then(unexplained))
    }

    /// A second declaration of a name is judged like the first, unless it only hands on another file's proof.
    fn cites_namesake(&self) -> bool {
        let is_namesake =
            |used: &Entity| self.answer.entity().is_some_and(|own| own.name == used.name && own.id != used.id);
        let is_second = self.answer.entity().is_some_and(|own| self.answer.outline.names.entry_of(own.id).is_none());
        is_second && self.answer.uses().iter().any(|(used, _)| is_namesake(used))
    }

    fn flawed_lemma(&self) -> Option<Finding> {
        fn incomplete(item: Item<'_>) -> Option<Item<'_>> {
            item.outcome()?
                .citations
                .iter()
                .filter_map(|citation| item.module.home_of(citation.cited))
                .find(|home| !home.is_complete())
        }
        let lemma = std::iter::successors(incomplete(self.answer), |&item| incomplete(item)).last()?;
        let has_hole = hole(lemma).is_some();
        let flaw = if has_hole { "a hole" } else { mistake(lemma, false).map(|_| "an error")? };
        let message = format!("it rests on {}, which has {flaw}", quote(&lemma.entity()?.name));
        let span = self.answer.link()?.incomplete?.shifted(self.answer.span().start);
        Some(Finding::new(Mark::about(Status::Incomplete, self.answer, span, message), has_hole))
    }

    fn breach(&self) -> Option<Finding> {
        let breach = self.answer.breaches(self.exercise).into_iter().next()?;
        Some(Finding::new(Mark::at(Status::Forbidden, self.answer, breach), self.has_same_setting()))
    }

    /// A proof may not take more than the sheet's calculus has, and a refutation may not be of another calculus.
    fn foreign_means(&self) -> Option<Finding> {
        let (calculus, answer) = (self.exercise.calculus(), self.answer);
        let name = quote(&calculus.name);
        if answer.tree().refutation().is_some() {
            let message = || format!("it is not stated in the sheet's calculus {name}");
            return (!self.has_same_calculus()).then(|| Finding::Doubtful(self.mark(Status::Wrong, message())));
        }
        let mark = match answer.dependencies().find(|rule| calculus.copy_of(self.store, rule).is_none()) {
            Some(rule) => {
                let place = answer.uses().into_iter().find(|(used, _)| used.id == rule.id).and_then(|(_, span)| span);
                let span = place.map_or(answer.name_span(), |span| span.shifted(answer.span().start));
                let is_forged = calculus.members.iter().any(|member| member.name == rule.name);
                let lack = if is_forged { "states otherwise" } else { "lacks" };
                let message = format!("it rests on {}, which the sheet's calculus {name} {lack}", quote(&rule.name));
                Mark::about(Status::Forbidden, answer, span, message)
            }
            None if answer.link()?.is_wide && !calculus.is_wide => self.mark(
                Status::Forbidden,
                format!("it needs several conclusions, which the sheet's calculus {name} lacks"),
            ),
            None => return None,
        };
        Some(Finding::Doubtful(mark))
    }
}

/// The first error of a declaration itself. Stray text after it is none, and what the submission's own `forbid` says does not count.
fn mistake(item: Item, counts_duplicate: bool) -> Option<Diagnostic> {
    let end = item.span().start + item.tree().span.end;
    let is_own =
        |found: &Diagnostic| found.span.start <= end || item.tree().name().is_some() && !item.tree().has_argument();
    let counts = |found: &Diagnostic| found.code != "forbidden" && (counts_duplicate || found.code != "duplicate");
    item.diagnostics().into_iter().find(|found| found.severity == Severity::Error && is_own(found) && counts(found))
}

fn hole(item: Item) -> Option<Span> {
    let hole = item.tree().steps.iter().find(|step| matches!(step.kind, StepKind::Hole))?;
    Some(hole.span.shifted(item.span().start))
}
