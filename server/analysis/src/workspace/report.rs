//! Gathers a module's results into diagnostics and tables.

use super::item::Env;
use super::module::Module;
use crate::calculi::Judged;
use crate::notation::Notation;
use crate::proofs::{Status, non_constructive_rules};
use crate::source::{Diagnostic, Severity, Space, clip, nearest, quote};
use crate::statements::{Calculus, Kind, Label};
use harrop_grammar::names;
use harrop_theory::axiom;
use harrop_theory::form::Form;
use serde::Serialize;

/// How many uses of incomplete theorems are reported one by one, and how many misspelt names get a
/// suggestion. One slip near the top of a long file would otherwise flood the editor.
const MAX_INCOMPLETE: usize = 100;
const MAX_SUGGESTIONS: usize = 30;

/// The longest Ax_R that a report spells out, in bytes.
const MAX_FORMULA: usize = 100_000;

#[derive(Serialize, Debug)]
pub struct RuleReport {
    pub name: String,
    pub label: &'static str,
    pub reason: String,
    pub formula: Option<String>,
    /// For a propositional rule: `derivable`, `no-constructive-calculus` or `inconsistent`.
    pub standing: Option<&'static str>,
    pub remark: Option<String>,
}

#[derive(Serialize, Debug)]
pub struct CalculusReport {
    pub name: String,
    pub constructive: bool,
    pub strong: Option<bool>,
    pub t_free: Option<bool>,
    pub t_full: Option<bool>,
    pub serial: Option<bool>,
    pub visser_harrop: Option<bool>,
    pub inconsistent: bool,
    pub reason: String,
    pub remark: Option<String>,
}

impl<'a> Env<'a> {
    /// The calculus that a `calculus` or a `use` declares, unless it has an error.
    pub fn declared_calculus(&self) -> Option<&'a Calculus> {
        let head = &self.item().head;
        let named = || if let Kind::Calculus(calculus) = &head.entity.as_ref()?.kind { Some(calculus) } else { None };
        head.calculus.as_ref().or_else(named).map(|calculus| &**calculus).filter(|calculus| !calculus.is_broken)
    }

    /// The label of a rule or an axiom, with a span relative to it.
    pub fn label(&self) -> Option<Diagnostic> {
        let (entity, name) = (self.entity()?, self.item().tree.declaration.name()?);
        if entity.is_primitive() {
            return self.body()?.diagnostics.first().cloned();
        }
        entity.schema().filter(|schema| schema.label == Label::Derived)?;
        let link = self.link()?;
        let message = match link.status {
            _ if link.is_not_constructive => {
                format!("derived; it rests on {}", non_constructive_rules(self.dependencies()))
            }
            Status::Complete => "derived from constructive rules".into(),
            _ => "derived, once its proof is complete".into(),
        };
        Some(Diagnostic::new(Severity::Hint, "derived", name, message))
    }

    /// Ax_R, for a rule in the general form.
    pub fn axiom_formula(&self, limit: usize) -> Option<String> {
        let mut store = self.store().clone();
        let form = Form::of(&store, &self.entity()?.schema()?.rule).ok()?;
        let formula = axiom::formula(&mut store, &form);
        Some(Notation::of(self).formula(&store, formula, limit))
    }

    /// Completes the message about an unknown name.
    fn suggest(&self, mut diagnostic: Diagnostic, space: Space, local: Option<String>) -> Diagnostic {
        let (span, name) = (diagnostic.span, names::normal(diagnostic.span.of(&self.outline.source)));
        if let Some(later) = self.outline.scope.get(space, &name) {
            let is_own = later.since as usize == self.at;
            diagnostic.message += if is_own {
                "; a declaration cannot use itself"
            } else {
                "; it is declared further down, so move it up"
            };
            return diagnostic.with_related(self.outline.name_span(later.since as usize), "declared here");
        }
        let visible = self.outline.reader(self.at).visible().filter(|entity| entity.kind.space() == space);
        match nearest(&name, local.as_deref().into_iter().chain(visible.map(|entity| &*entity.name))) {
            Some(meant) => {
                diagnostic.message += &format!("; did you mean `{meant}`?");
                diagnostic.with_edit(format!("Change to `{meant}`"), span, meant)
            }
            None => diagnostic,
        }
    }
}

impl Module {
    /// Every diagnostic, in the order of the text.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = self.outline.diagnostics.clone();
        all.reserve(self.outline.items.iter().filter(|item| !item.gist.is_plain).count());
        let (mut incomplete, mut suggestions) = (Vec::new(), 0);
        for (at, item) in self.outline.items.iter().enumerate() {
            let (env, start) = (self.env(at), self.outline.starts[at]);
            incomplete.extend(env.link().and_then(|link| link.incomplete).map(|span| span.shifted(start)));
            if item.gist.is_plain
                && self.results.get(at).is_some_and(|result| result.is_plain && result.link.diagnostics.is_empty())
            {
                continue;
            }
            let checked = env
                .body()
                .into_iter()
                .flat_map(|body| &body.diagnostics)
                .chain(env.link().into_iter().flat_map(|link| &link.diagnostics));
            all.extend(item.tree.errors.iter().map(|error| Diagnostic::from(error).shifted(start)));
            for diagnostic in item.head.diagnostics.iter().chain(checked) {
                let mut diagnostic = diagnostic.clone().shifted(start);
                if let Some((space, local)) = diagnostic.misspelt.take().filter(|_| suggestions < MAX_SUGGESTIONS) {
                    (diagnostic, suggestions) = (env.suggest(diagnostic, space, local), suggestions + 1);
                }
                all.push(diagnostic);
            }
            match item.tree.declaration {
                harrop_grammar::ast::Declaration::Rule { proof: Some(_), .. } => {
                    all.extend(env.label().map(|label| label.shifted(start)))
                }
                harrop_grammar::ast::Declaration::Theorem { .. } => {}
                _ => all.extend(self.verdict_diagnostics(env)),
            }
        }
        for (at, &span) in incomplete.iter().enumerate().take(MAX_INCOMPLETE) {
            let more = if at + 1 == MAX_INCOMPLETE { incomplete.len() - MAX_INCOMPLETE } else { 0 };
            let rest = if more > 0 {
                format!("; {more} later proofs are incomplete for the same kind of reason")
            } else {
                String::new()
            };
            let message = format!("{} is incomplete, so this proof is too{rest}", quote(span.of(self.source())));
            all.push(Diagnostic::new(Severity::Warning, "incomplete", span, message));
        }
        all.sort_by_cached_key(|diagnostic| diagnostic.span.start);
        all
    }

    fn verdict_diagnostics(&self, env: Env) -> Vec<Diagnostic> {
        let Some(calculus) = env.declared_calculus() else { return Vec::new() };
        let (judged, span) = (Judged::calculus(env, calculus), self.outline.name_span(env.at));
        let messages = [("verdict", Some(judged.describe())), ("no-constructive-calculus", judged.impossibility())];
        messages
            .into_iter()
            .filter_map(|(code, message)| Some(Diagnostic::new(Severity::Information, code, span, message?)))
            .collect()
    }

    /// What a file that imports this one is told about it.
    pub(crate) fn first_error(&self) -> Option<&String> {
        let find = || self.diagnostics().into_iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        let describe = |error: Diagnostic| {
            let before = &self.source()[..error.span.start as usize];
            let line = 1 + before.matches('\n').count().max(before.matches('\r').count());
            // The cause of a nested import error is at its end.
            let cause = error.message.rsplit("has an error: ").next().filter(|_| error.code == "import");
            cause.filter(|cause| cause.len() < error.message.len()).map_or_else(
                || {
                    format!(
                        "line {line} of {}: {}",
                        quote(self.uri().rsplit(['/', '\\']).next().unwrap_or_default()),
                        clip(&error.message, 600)
                    )
                },
                str::to_string,
            )
        };
        self.first_error.get_or_init(|| find().map(describe)).as_ref()
    }

    /// The file's own rules and axioms.
    pub fn rules(&self) -> Vec<RuleReport> {
        let report = |env: Env| {
            let label = env.label()?;
            let standing = env.body().filter(|_| label.code != "derived").and_then(|body| body.diagnostics.get(1));
            Some(RuleReport {
                name: env.entity()?.name.to_string(),
                label: label.code,
                reason: label.message,
                formula: env.axiom_formula(MAX_FORMULA),
                standing: standing.map(|found| found.code),
                remark: standing.map(|found| found.message.clone()),
            })
        };
        (0..self.outline.items.len()).filter_map(|at| report(self.env(at))).collect()
    }

    /// The file's own `calculus` and `use` declarations. A `use` of a calculus listed before is left out.
    pub fn calculi(&self) -> Vec<CalculusReport> {
        let mut reports: Vec<CalculusReport> = Vec::new();
        for env in (0..self.outline.items.len()).map(|at| self.env(at)) {
            let Some(calculus) = env.declared_calculus() else { continue };
            let judged = Judged::calculus(env, calculus);
            let (verdict, reason) = (&judged.verdict, judged.describe());
            if reports.iter().all(|known| known.reason != reason) {
                reports.push(CalculusReport {
                    name: calculus.name.clone(),
                    constructive: verdict.is_constructive,
                    strong: verdict.missing.is_empty().then_some(true),
                    t_free: verdict.t_free.known(),
                    t_full: verdict.t_full.known(),
                    serial: verdict.serial.known(),
                    visser_harrop: verdict.guarantee,
                    inconsistent: judged.is_inconsistent(),
                    reason,
                    remark: judged.impossibility(),
                });
            }
        }
        reports
    }
}
