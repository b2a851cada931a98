//! Proves one sequent that stands alone, and writes the file that states it.

use harrop_check::notation::{Fresh, Line, Neighbours, Printer, Style, Writer, abbreviate};
use harrop_check::source::{Control, Diagnostic, Severity};
use harrop_check::workspace::{Item, Module, Workspace};
use harrop_grammar::mend::{Trouble, mend};
use harrop_grammar::{Span, Token, Tree, pieces, tokens};
use harrop_kernel::{Proofs, Store};
use harrop_theory::Builder;
use harrop_theory::search::{self, Found};
use std::sync::Arc;

pub use crate::drawing::countermodel::{Countermodel, World};

pub enum Answer {
    /// A whole file, whose theorem is `goal`.
    Proved(String),
    Unprovable(Option<Countermodel>),
    Unknown,
}

/// An error, with its span in the calculus or else in the sequent.
pub struct BadInput {
    pub is_in_calculus: bool,
    pub diagnostic: Diagnostic,
}

/// What stands around the calculus and the sequent in the file that is checked.
const BEFORE_CALCULUS: &str = "use ";
const BEFORE_SEQUENT: &str = "\n\ntheorem goal: ";
const AFTER_SEQUENT: &str = " by ?\n";

/// Searches until there is an answer, the calculus's budget ends, or `control` is cancelled.
pub fn prove(sequent: &str, calculus: &str, control: &Control) -> Result<Answer, Box<BadInput>> {
    Ok(Problem::read(sequent, calculus)?.solve(control))
}

/// A sequent and a calculus that have no error.
pub struct Problem {
    module: Arc<Module>,
    sequent: String,
    calculus: String,
}

impl Problem {
    pub fn read(sequent: &str, calculus: &str) -> Result<Problem, Box<BadInput>> {
        let sequent = flatten(sequent, false)?;
        let calculus = flatten(calculus, true)?;
        let module =
            Workspace::check_text(&[BEFORE_CALCULUS, &calculus, BEFORE_SEQUENT, &sequent, AFTER_SEQUENT].concat());
        match module.diagnostics().into_iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
            Some(error) => Err(Box::new(in_terms_of_input(error, &sequent, &calculus))),
            None => Ok(Problem { module, sequent, calculus }),
        }
    }

    /// Those about misleading names, with their spans in the sequent.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let warnings = self.module.diagnostics().into_iter().filter(|diagnostic| diagnostic.code == "misleading");
        warnings.map(|warning| in_terms_of_input(warning, &self.sequent, &self.calculus).diagnostic).collect()
    }

    /// See [`prove`].
    pub fn solve(&self, control: &Control) -> Answer {
        let (item, _) = self.module.item_at(self.module.source().len() as u32);
        let Some(schema) = item.statement().schema() else { return Answer::Unknown };
        let goal = schema.rule.conclusion();
        let mut proofs = Proofs::new(item.store().clone());
        let kit = item.kit();
        let meter = &mut control.meter(u64::MAX);
        let Ok(equipped) = item.equipped_kit(meter) else { return Answer::Unknown };
        match search::prove_equipped(&mut Builder { proofs: &mut proofs, kit: &kit }, &equipped, goal, meter) {
            Ok(Found::Proof(proof)) if !proofs.rests_on_assumption(proof) => {
                let lines = Writer::new(&*item, &mut proofs, &kit).write(proof, goal);
                Answer::Proved(file(&item, &proofs.store, &lines, self.sequent.trim(), self.calculus.trim()))
            }
            Ok(Found::Unprovable(model)) => Answer::Unprovable(model.as_ref().map(Countermodel::from)),
            _ => Answer::Unknown,
        }
    }
}

/// The text on one line with its offsets unchanged, if it cannot reach beyond its place in the file.
fn flatten(text: &str, is_in_calculus: bool) -> Result<String, Box<BadInput>> {
    let mut flat = text.to_string();
    for (token, span) in tokens(text) {
        if matches!(token, Token::Comment | Token::Newline) {
            flat.replace_range(span.range(), &" ".repeat(span.range().len()));
        } else if token.is_keyword() || matches!(token, Token::OpenBrace | Token::CloseBrace | Token::Semicolon) {
            let whole = if is_in_calculus { "calculus" } else { "sequent" };
            let message = format!("`{}` cannot be part of a {whole}", span.of(text));
            let slip = if is_in_calculus { None } else { slip_at(text, span) };
            let diagnostic = slip.unwrap_or_else(|| Diagnostic::error("syntax", span, message));
            return Err(Box::new(BadInput { is_in_calculus, diagnostic }));
        }
    }
    Ok(flat)
}

/// Braces and `\;` may be LaTeX.
fn slip_at(sequent: &str, error: Span) -> Option<Diagnostic> {
    let source = [BEFORE_CALCULUS, BEFORE_SEQUENT, sequent, AFTER_SEQUENT].concat();
    let piece = *pieces(&source).get(2)?;
    let error = error.shifted((BEFORE_CALCULUS.len() + BEFORE_SEQUENT.len()) as u32);
    let trouble = Trouble { source: &source, error, piece, tree: &Tree::default(), is_def: &|_| false };
    let slip = piece.covers(error).then(|| mend(trouble))??;
    Some(in_terms_of_input(Diagnostic::of_slip(Severity::Error, "syntax", slip), sequent, "").diagnostic)
}

/// Restates an error of the checked file for someone who gave only the sequent and the calculus.
fn in_terms_of_input(mut diagnostic: Diagnostic, sequent: &str, calculus: &str) -> BadInput {
    let sequent_start = BEFORE_CALCULUS.len() + calculus.len() + BEFORE_SEQUENT.len();
    let is_in_calculus = (diagnostic.span.start as usize) < sequent_start - BEFORE_SEQUENT.trim_start().len();
    let start = if is_in_calculus { BEFORE_CALCULUS.len() } else { sequent_start };
    let length = if is_in_calculus { calculus.len() } else { sequent.len() };
    let within = |offset: u32| (offset as usize).saturating_sub(start).min(length);
    diagnostic.span = Span::new(within(diagnostic.span.start), within(diagnostic.span.end));
    diagnostic.message = diagnostic
        .message
        .replace(", `by` or `{`", " or the end")
        .replace("`by` or `{`", "the end")
        .replace("the keyword `by`", "the end")
        .replace("found `by`", "found the end")
        .replace("try `use CK`", "try `--in CK`");
    diagnostic.fixes.clear();
    BadInput { is_in_calculus, diagnostic }
}

fn file(item: &Item, store: &Store, lines: &[Line], sequent: &str, calculus: &str) -> String {
    let mut notation = item.notation();
    let neighbours = Neighbours::default();
    let definitions =
        abbreviate(&mut notation, store, &Line::formulas(lines), &mut Fresh::new(item.outline, &neighbours));
    let printer = Printer { notation: &notation, store, style: Style { newline: "\n", unit: "  " } };
    let definitions = printer.definitions(&definitions, "");
    format!("use {calculus}\n\n{definitions}theorem goal: {sequent}{}\n", printer.proof(lines, ""))
}
