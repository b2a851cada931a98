//! Proves one sequent that stands alone, and writes the file that states it.

use harrop_check::notation::{Fresh, Line, Neighbours, Printer, Style, Writer, abbreviate};
use harrop_check::source::{Control, Diagnostic, Severity};
use harrop_check::workspace::{Item, Workspace};
use harrop_grammar::{Span, Token, tokens};
use harrop_kernel::{Proofs, Store};
use harrop_theory::Builder;
use harrop_theory::search::{self, Found};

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

/// What comes before the calculus, and what between it and the sequent, in the file that is checked.
const BEFORE_CALCULUS: &str = "use ";
const BEFORE_SEQUENT: &str = "\n\ntheorem goal: ";

/// Searches until there is an answer, the calculus's budget ends, or `control` is cancelled.
pub fn prove(sequent: &str, calculus: &str, control: &Control) -> Result<Answer, Box<BadInput>> {
    let sequent = flatten(sequent, false)?;
    let calculus = flatten(calculus, true)?;
    let module = Workspace::check_text(&format!("{BEFORE_CALCULUS}{calculus}{BEFORE_SEQUENT}{sequent} by ?\n"));
    if let Some(error) = module.diagnostics().into_iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
        return Err(Box::new(in_terms_of_input(error, &sequent, &calculus)));
    }
    let (item, _) = module.item_at(module.source().len() as u32);
    let Some(schema) = item.statement().schema() else { return Ok(Answer::Unknown) };
    let goal = schema.rule.conclusion();
    let mut proofs = Proofs::new(item.store().clone());
    let kit = item.kit();
    let found = search::prove(&mut Builder { proofs: &mut proofs, kit: &kit }, goal, &mut control.meter(u64::MAX));
    Ok(match found {
        Ok(Found::Proof(proof)) if !proofs.rests_on_assumption(proof) => {
            let lines = Writer::new(&*item, &mut proofs, &kit).write(proof, goal);
            Answer::Proved(file(&item, &proofs.store, &lines, sequent.trim(), calculus.trim()))
        }
        Ok(Found::Unprovable(model)) => Answer::Unprovable(model.as_ref().map(Countermodel::from)),
        _ => Answer::Unknown,
    })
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
            return Err(Box::new(BadInput { is_in_calculus, diagnostic: Diagnostic::error("syntax", span, message) }));
        }
    }
    Ok(flat)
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
        .replace("the keyword `by`", "the end")
        .replace("found `by`", "found the end")
        .replace("try `use CK`", "try `--in CK`");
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
