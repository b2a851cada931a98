//! Proves one sequent that stands alone, and writes the file that states it.

use harrop_check::notation::{Fresh, Line, Neighbours, Printer, Style, Writer, abbreviate};
use harrop_check::source::{Control, Diagnostic, Severity};
use harrop_check::workspace::Workspace;
use harrop_grammar::{Span, Token, tokens};
use harrop_kernel::Proofs;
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

/// The text on one line with its offsets unchanged, if it cannot reach beyond its place in the file.
fn flatten(text: &str, is_in_calculus: bool) -> Result<String, Box<BadInput>> {
    let mut flat = text.to_string();
    for (token, span) in tokens(text) {
        if matches!(token, Token::Comment | Token::Newline) {
            flat.replace_range(span.range(), &" ".repeat(span.range().len()));
        } else if token.is_keyword() || matches!(token, Token::OpenBrace | Token::CloseBrace | Token::Semicolon) {
            let message = format!(
                "`{}` cannot be part of a {}",
                span.of(text),
                if is_in_calculus { "calculus" } else { "sequent" }
            );
            return Err(Box::new(BadInput { is_in_calculus, diagnostic: Diagnostic::error("syntax", span, message) }));
        }
    }
    Ok(flat)
}

/// Searches until there is an answer, the calculus's budget ends, or `control` is cancelled.
pub fn prove(sequent: &str, calculus: &str, control: &Control) -> Result<Answer, Box<BadInput>> {
    let (sequent, calculus) = (flatten(sequent, false)?, flatten(calculus, true)?);
    let header = format!("use {calculus}\n\n");
    let module = Workspace::check_text(&format!("{header}theorem goal: {sequent} by ?\n"));
    if let Some(mut diagnostic) =
        module.diagnostics().into_iter().find(|diagnostic| diagnostic.severity == Severity::Error)
    {
        let is_in_calculus = (diagnostic.span.start as usize) < header.len();
        let (start, length) = if is_in_calculus {
            ("use ".len(), calculus.len())
        } else {
            (header.len() + "theorem goal: ".len(), sequent.len())
        };
        let within = |offset: u32| (offset as usize).saturating_sub(start).min(length);
        diagnostic.span = Span::new(within(diagnostic.span.start), within(diagnostic.span.end));
        diagnostic.message = diagnostic
            .message
            .replace("the keyword `by`", "the end")
            .replace("found `by`", "found the end")
            .replace("try `use CK`", "try `--in CK`");
        return Err(Box::new(BadInput { is_in_calculus, diagnostic }));
    }
    let item = module.item_at(module.source().len() as u32).0;
    let Some(goal) = item.entity().and_then(|entity| entity.schema()).map(|schema| schema.rule.conclusion()) else {
        return Ok(Answer::Unknown);
    };
    let (mut proofs, kit) = (Proofs::new(item.store().clone()), item.kit());
    let proof = match search::prove(&mut Builder { proofs: &mut proofs, kit: &kit }, goal, &mut control.meter(u64::MAX))
    {
        Ok(Found::Proof(proof)) if !proofs.rests_on_assumption(proof) => proof,
        Ok(Found::Unprovable(model)) => return Ok(Answer::Unprovable(model.as_ref().map(Countermodel::from))),
        _ => return Ok(Answer::Unknown),
    };
    let (lines, mut formulas) = (Writer::new(&*item, &mut proofs, &kit).write(proof, goal), Vec::new());
    Line::formulas(&lines, &mut formulas);
    let (mut notation, neighbours) = (item.notation(), Neighbours::default());
    let mut fresh = Fresh::new(item.outline, &neighbours);
    let definitions = abbreviate(&mut notation, &proofs.store, &formulas, || fresh.def());
    let printer = Printer { notation: &notation, store: &proofs.store, style: Style { newline: "\n", unit: "  " } };
    let (definitions, proof) = (printer.definitions(&definitions, ""), printer.proof(&lines, ""));
    Ok(Answer::Proved(format!("use {}\n\n{definitions}theorem goal: {}{proof}\n", calculus.trim(), sequent.trim())))
}
