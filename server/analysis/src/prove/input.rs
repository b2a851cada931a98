//! Puts a sequent and a calculus into a file that can be checked, and restates that file's errors for whoever gave them.

use harrop_check::source::{Diagnostic, Severity};
use harrop_grammar::mend::{Trouble, mend};
use harrop_grammar::{Span, Token, Tree, pieces, tokens};

/// An error, with its span in the calculus or else in the sequent.
pub struct BadInput {
    pub is_in_calculus: bool,
    pub diagnostic: Diagnostic,
}

const HOLE: &str = " by ?\n";

/// A file that ends in a theorem with a hole for its proof.
pub(super) struct Draft {
    pub text: String,
    /// Where the additions to the user's own file start.
    pub start: u32,
    calculus: Span,
    theorem: u32,
    sequent: Span,
}

impl Draft {
    /// Without a calculus, the last `use` of `file` holds.
    pub fn new(file: &str, calculus: Option<&str>, name: &str, sequent: &str) -> Result<Draft, Box<BadInput>> {
        let sequent = flatten(sequent, false)?;
        Ok(Draft::of_flat(
            file,
            calculus.map(|calculus| flatten(calculus, true)).transpose()?.as_deref(),
            name,
            &sequent,
        ))
    }

    fn of_flat(file: &str, calculus: Option<&str>, name: &str, sequent: &str) -> Draft {
        let gap = if file.is_empty() {
            ""
        } else if file.ends_with('\n') {
            "\n"
        } else {
            "\n\n"
        };
        let mut text = [file, gap].concat();
        let start = text.len();
        let mut append = |before: &str, part: &str, after: &str| {
            let at = text.len() + before.len();
            text.extend([before, part, after]);
            Span::new(at, at + part.len())
        };
        let calculus = calculus.map_or(Span::new(start, start), |calculus| append("use ", calculus, "\n\n"));
        let theorem = append("", &format!("theorem {name}: "), "").start;
        let sequent = append("", sequent, HOLE);
        Draft { text, start: start as u32, calculus, theorem, sequent }
    }

    /// The file with these `def`s and this proof.
    pub fn complete(&self, definitions: &str, proof: &str) -> String {
        let calculus = self.calculus.of(&self.text).trim();
        let uses = if calculus.is_empty() { String::new() } else { format!("use {calculus}\n\n") };
        let head = Span { start: self.theorem, end: self.sequent.start }.of(&self.text);
        [&self.text[..self.start as usize], &uses, definitions, head, self.sequent.of(&self.text).trim(), proof, "\n"]
            .concat()
    }

    /// An error of the additions, for someone who gave only the sequent and the calculus.
    pub fn restate(&self, mut diagnostic: Diagnostic) -> BadInput {
        let is_in_calculus = diagnostic.span.start < self.theorem;
        let input = if is_in_calculus { self.calculus } else { self.sequent };
        let within = |offset: u32| offset.clamp(input.start, input.end) - input.start;
        diagnostic.span = Span { start: within(diagnostic.span.start), end: within(diagnostic.span.end) };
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
    let draft = Draft::of_flat("", Some(""), "goal", sequent);
    let piece = *pieces(&draft.text).get(2)?;
    let error = error.shifted(draft.sequent.start);
    let trouble = Trouble {
        source: &draft.text,
        error,
        piece,
        tree: &Tree::default(),
        is_def: &|_| false,
        is_mentioned: &|_| false,
    };
    let slip = piece.covers(error).then(|| mend(trouble))??;
    Some(draft.restate(Diagnostic::of_slip(Severity::Error, "syntax", slip)).diagnostic)
}
