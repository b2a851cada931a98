//! Gathers all that is said about a module.

use super::advice::{explain_slips, late_defs, suggest};
use super::item::Item;
use super::module::Module;
use crate::proofs::{Departure, Outcome, Route};
use crate::source::{Diagnostic, Severity, clip, file_name, line_number, quote};
use crate::statements::{Entity, NamedCalculus};
use harrop_grammar::Span;

/// How many uses of incomplete theorems are reported one by one, and how many misspelt names get a
/// suggestion. One slip near the top of a long file would otherwise flood the editor.
const MAX_INCOMPLETE: usize = 100;
const MAX_SUGGESTIONS: usize = 30;

/// How many characters of an imported file's error are passed on.
const MAX_IMPORTED_ERROR: usize = 600;

impl Module {
    /// Every diagnostic, in the order of the text.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = self.outline.diagnostics.clone();
        let mut suggestions = 0;
        self.items().for_each(|item| item.gather(&mut all, &mut suggestions));
        all.extend(self.incomplete_warnings());
        all.extend(late_defs(&self.outline, 0..self.outline.statements.len()));
        self.in_order(all)
    }

    fn in_order(&self, mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
        all.sort_by_cached_key(|diagnostic| diagnostic.span.start);
        explain_slips(&self.outline, &mut all);
        all
    }

    /// The hint for each step that rests on a rule that is not constructive, even if that rule is safe.
    #[doc(hidden)]
    pub fn non_constructive_steps(&self) -> Vec<Diagnostic> {
        self.items().flat_map(|item| hints(item, |_| true)).collect()
    }

    fn verdicts(&self, calculus: &NamedCalculus, span: Span) -> Vec<Diagnostic> {
        let Some(judged) = self.judge(calculus) else {
            return vec![Diagnostic::still_at_work(span)];
        };
        let information = |code, message| Diagnostic::new(Severity::Information, code, span, message);
        let impossibility = self.impossibility(&judged).map(|message| information("no-constructive-calculus", message));
        [information("verdict", judged.describe())].into_iter().chain(impossibility).collect()
    }

    fn incomplete_warnings(&self) -> Vec<Diagnostic> {
        let mut uses = self.items().filter_map(|item| Some(item.link()?.incomplete?.shifted(item.span().start)));
        let warning = |span: Span| {
            let message = format!("{} is incomplete, so this proof is too", quote(span.of(self.source())));
            Diagnostic::new(Severity::Warning, "incomplete", span, message)
        };
        let mut warnings: Vec<Diagnostic> = uses.by_ref().take(MAX_INCOMPLETE).map(warning).collect();
        if let (Some(last), more @ 1..) = (warnings.last_mut(), uses.count()) {
            last.message += &format!("; {more} later proofs are incomplete for the same kind of reason");
        }
        warnings
    }

    /// What a file that imports this one is told about it.
    pub(super) fn first_error(&self) -> Option<&str> {
        let find = || self.diagnostics().into_iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        self.first_error.get_or_init(|| find().map(|error| self.describe_for_importer(&error))).as_deref()
    }

    fn describe_for_importer(&self, error: &Diagnostic) -> String {
        // The cause of a nested import error is at its end.
        if let Some((_, cause)) = error.message.rsplit_once("has an error: ").filter(|_| error.code == "import") {
            return cause.into();
        }
        let line = line_number(self.source(), error.span.start);
        format!("line {line} of {}: {}", quote(file_name(self.uri())), clip(&error.message, MAX_IMPORTED_ERROR))
    }
}

impl Item<'_> {
    /// Those of this declaration alone, with spans in the file, apart from the warning that it is incomplete.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let is_own = |found: &&Diagnostic| self.outline.position_of(found.span.start) == self.at;
        let mut all: Vec<Diagnostic> = self.outline.diagnostics.iter().filter(is_own).cloned().collect();
        self.gather(&mut all, &mut 0);
        all.extend(late_defs(self.outline, self.at..self.at + 1));
        self.module.in_order(all)
    }

    /// `suggestions` counts the misspelt names that have been given one.
    fn gather(&self, all: &mut Vec<Diagnostic>, suggestions: &mut usize) {
        let start = self.span().start;
        // Those of a primitive rule are its label and its standing, which come below.
        let outcome = self.outcome().filter(|outcome| !outcome.diagnostics().is_empty() && !is_primitive(self));
        let checked = outcome.map_or(&[][..], Outcome::diagnostics);
        let linked = self.link().map_or(&[][..], |link| &link.diagnostics);
        for diagnostic in self.statement().diagnostics.iter().chain(checked).chain(linked) {
            let mut diagnostic = diagnostic.clone().shifted(start);
            if let Some(misspelling) = diagnostic.misspelling.take().filter(|_| *suggestions < MAX_SUGGESTIONS) {
                diagnostic = suggest(self, diagnostic, &misspelling);
                *suggestions += 1;
            }
            all.push(diagnostic);
        }
        all.extend(self.breaches(*self));
        all.extend(hints(*self, |rule| self.suspects(rule)));
        if let Some(label) = self.label() {
            all.extend([label].into_iter().chain(self.standing()).map(|label| label.shifted(start)));
        }
        if let Some(calculus) = self.statement().declared_calculus() {
            all.extend(self.module.verdicts(calculus, self.name_span()));
        }
    }
}

fn is_primitive(item: &Item) -> bool {
    item.entity().is_some_and(|entity| entity.is_primitive())
}

/// The hints on the steps of one declaration, with spans in the file.
fn hints(item: Item, is_suspect: impl Fn(&Entity) -> bool) -> Vec<Diagnostic> {
    let Some(outcome) = item.link().filter(|link| link.has_departures).and_then(|_| item.outcome()) else {
        return Vec::new();
    };
    let mut cited = Vec::new();
    for citation in &outcome.citations {
        let Some(home) = item.module.home_of(citation.cited) else { continue };
        let name = quote(home.entity().map_or("", |entity| &entity.name));
        let departure = |&span| Departure::among(home.dependencies(), span, Route::Citation(name.clone()));
        cited.extend(citation.spans.iter().filter_map(departure));
    }
    let hints = outcome.departures().iter().chain(&cited).filter_map(|departure| departure.hint(&is_suspect));
    hints.map(|hint| hint.shifted(item.span().start)).collect()
}
