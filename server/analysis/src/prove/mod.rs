//! Proves or refutes one sequent, and writes the file that states it.

mod input;

use crate::admissible::{self, Admissibility, Finding};
use crate::drawing::countermodel::{domains, terms};
use crate::export;
use harrop_check::calculi::{no_finite_model, why_unprovable};
use harrop_check::notation::{Fresh, Line, Neighbours, Printer, Style, Writer, abbreviate};
use harrop_check::source::{Control, Diagnostic, Severity, Space};
use harrop_check::workspace::{Item, Module, Workspace};
use harrop_grammar::Span;
use harrop_kernel::{Sequent, Store};
use harrop_theory::build::Builder;
use harrop_theory::rules::Calculus;
use harrop_theory::search;
use harrop_theory::work::{Meter, Stuck};
use input::Draft;
use std::sync::Arc;

pub use crate::drawing::countermodel::{Countermodel, Relation, World};
pub use input::BadInput;

const NAME: &str = "goal";

pub enum Answer {
    /// A whole file, whose last theorem is the sequent. It is called `goal`, unless the file has that name already.
    Proved(String),
    Unprovable(Option<Countermodel>),
    Unknown,
}

/// An answer, with what it has no room for.
#[non_exhaustive]
pub struct Report {
    pub answer: Answer,
    /// Why a sequent without a countermodel is unprovable.
    pub reason: Option<String>,
    /// Those of the spare prefixes in its countermodel.
    pub relations: Vec<Relation>,
    /// For a first-order countermodel: the elements of each world, and the value of each term, as in `f(d0)`.
    pub domains: Vec<Vec<String>>,
    pub terms: Vec<(String, String)>,
}

impl From<Answer> for Report {
    fn from(answer: Answer) -> Report {
        Report { answer, reason: None, relations: Vec::new(), domains: Vec::new(), terms: Vec::new() }
    }
}

/// Searches until there is an answer, the methods have had their shares of work, or `control` is cancelled.
pub fn prove(sequent: &str, calculus: &str, control: &Control) -> Result<Answer, Box<BadInput>> {
    Ok(Problem::read(sequent, calculus)?.solve(control))
}

/// A sequent and a calculus that have no error.
pub struct Problem {
    module: Arc<Module>,
    draft: Draft,
}

impl Problem {
    pub fn read(sequent: &str, calculus: &str) -> Result<Problem, Box<BadInput>> {
        let draft = Draft::new("", Some(calculus), NAME, sequent)?;
        Problem { module: Workspace::check_text(&draft.text), draft }.unless_wrong()
    }

    /// Reads them as if they stood at the end of `file`. Without a calculus, its last `use` holds.
    pub fn read_after(file: &Module, sequent: &str, calculus: Option<&str>) -> Result<Problem, Box<BadInput>> {
        let mut names = [NAME.into()].into_iter().chain((2..).map(|number| format!("{NAME}{number}")));
        let name: Option<String> = names.find(|name| file.end().lookup(Space::Rules, name).is_none());
        let draft = Draft::new(file.source(), calculus, &name.unwrap_or_default(), sequent)?;
        Problem { module: Arc::new(file.revise(&draft.text, &Control::default())), draft }.unless_wrong()
    }

    fn unless_wrong(self) -> Result<Problem, Box<BadInput>> {
        let mut error = self.diagnostics().find(|diagnostic| diagnostic.severity == Severity::Error);
        let item = self.item();
        if error.is_none() && (item.calculus().is_broken || item.statement().schema().is_none()) {
            let message = "this depends on a declaration of the file that has an error; mend that first";
            let start = if item.calculus().is_broken { self.draft.start } else { item.span().start };
            error = Some(Diagnostic::error("import", Span { start, end: item.span().end }, message));
        }
        match error {
            Some(error) => Err(Box::new(self.draft.restate(error))),
            None => Ok(self),
        }
    }

    /// Those that are not about the user's own file.
    fn diagnostics(&self) -> impl Iterator<Item = Diagnostic> {
        self.module.diagnostics().into_iter().filter(|diagnostic| diagnostic.span.start >= self.draft.start)
    }

    fn item(&self) -> Item<'_> {
        self.module.item_at(self.module.source().len() as u32).0
    }

    /// Those about misleading names, with their spans in the sequent.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let warnings = self.diagnostics().filter(|diagnostic| diagnostic.code == "misleading");
        warnings.map(|warning| self.draft.restate(warning).diagnostic).collect()
    }

    /// The name of its calculus.
    pub fn calculus(&self) -> String {
        self.item().calculus().name.clone()
    }

    /// That its calculus has no finite models, in words, if that is so.
    #[doc(hidden)]
    pub fn why_no_model(&self) -> Option<String> {
        let item = self.item();
        search::has_no_finite_model(item.store(), &item.rules()).then(|| no_finite_model(&item.calculus().name))
    }

    /// How many bytes at the start of a proved file come from the file that it was read after.
    pub fn inherited(&self) -> usize {
        self.draft.start as usize
    }

    /// The structural properties of its calculus. `None` if `control` is cancelled.
    #[doc(hidden)]
    pub fn admissibility(&self, control: &Control) -> Option<Admissibility> {
        admissible::of(&self.item(), self.item().calculus(), control)
    }

    #[doc(hidden)]
    pub fn appendix(&self, report: &Admissibility, findings: &[&Finding]) -> String {
        export::appendix_of(&self.module, self.item().calculus(), report, findings)
    }

    /// See [`prove`].
    pub fn solve(&self, control: &Control) -> Answer {
        self.answer(control, search::prove_with_derivable).answer
    }

    /// Goes on with growing bounds until there is an answer or `control` is cancelled. Now and then `progress` is told up
    /// to how many worlds there is no countermodel.
    pub fn solve_until_cancelled(&self, control: &Control, progress: &mut dyn FnMut(usize)) -> Answer {
        self.report(control, progress).answer
    }

    /// The same, in full.
    pub fn report(&self, control: &Control, progress: &mut dyn FnMut(usize)) -> Report {
        self.answer(control, |builder, rules, goal, meter| {
            search::prove_in_turns(builder, rules, goal, meter, progress)
        })
    }

    fn answer(
        &self,
        control: &Control,
        search: impl FnOnce(&mut Builder, &Calculus, &Sequent, &mut Meter) -> Result<search::Answer, Stuck>,
    ) -> Report {
        let item = self.item();
        let Some(schema) = item.statement().schema() else { return Answer::Unknown.into() };
        let goal = schema.rule.conclusion();
        let rules = item.rules();
        let mut proofs = rules.arena(item.store());
        let meter = &mut control.meter(u64::MAX);
        let Ok(derivable) = item.derivable_rules(meter) else { return Answer::Unknown.into() };
        match search(&mut Builder::new(&mut proofs, &rules), &derivable, goal, meter) {
            Ok(search::Answer::Proof(proof)) if !proofs.rests_on_assumption(proof) => {
                let Ok(proof) =
                    item.notation().name_found_variables(&mut Builder::new(&mut proofs, &rules), proof, goal, &[])
                else {
                    return Answer::Unknown.into();
                };
                let lines = Writer::new(&*item, &mut proofs, &rules).write(proof, goal);
                Some(self.file(&item, &proofs.store, &lines))
                    .filter(|text| self.checks(text, control))
                    .map_or(Answer::Unknown, Answer::Proved)
                    .into()
            }
            Ok(search::Answer::Unprovable(ground)) => Report {
                answer: Answer::Unprovable(ground.model().map(|model| Countermodel::in_full(model, &rules))),
                reason: ground.model().is_none().then(|| why_unprovable(&ground, &rules)),
                relations: ground.model().map(Relation::all).unwrap_or_default(),
                domains: ground.model().map(domains).unwrap_or_default(),
                terms: ground.model().map(terms).unwrap_or_default(),
            },
            _ => Answer::Unknown.into(),
        }
    }

    /// Whether the theorem at the end of the text is proved. The writer is not trusted.
    fn checks(&self, text: &str, control: &Control) -> bool {
        self.module.revise(text, control).item_at(text.len() as u32).0.is_complete()
    }

    fn file(&self, item: &Item, store: &Store, lines: &[Line]) -> String {
        let mut notation = item.notation();
        let neighbours = Neighbours::default();
        let definitions =
            abbreviate(&mut notation, store, &Line::formulas(lines), &mut Fresh::new(item.outline, &neighbours));
        let printer = Printer { notation: &notation, store, style: Style { newline: "\n", unit: "  " } };
        self.draft.complete(&printer.definitions(&definitions, ""), &printer.proof(lines, ""))
    }
}
