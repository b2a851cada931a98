//! Proofs as bussproofs trees.

use super::sheet::{Sheet, Subtree};
use crate::drawing::figure::{Figure, Mark};
use crate::drawing::layout::layout;
use harrop_grammar::{Token, names, symbols, tokens};
use std::fmt::Write;

/// A tree with more columns than this is measured, and scaled down if it is wider than the text.
const PAGE_COLUMNS: usize = 45;

/// Inside a document, LaTeX has made `\@nodocument` harmless, and the preamble is skipped.
const PREAMBLE: &str = r"% Compile this file on its own, or \input it after \usepackage{amssymb,bussproofs,graphicx}.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\harropend{}
\else
  \documentclass{article}
  \usepackage{amssymb,bussproofs,graphicx}
  \setlength{\textwidth}{6.5in}\setlength{\oddsidemargin}{0pt}
  \def\harropend{\end{document}}
  \begin{document}
\fi
";

const INFERENCES: [&str; 5] = ["UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC", "QuinaryInfC"];

const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon varphi chi psi omega";

/// One character of a name, in math mode. pdfTeX has no glyph for most scripts, so those are
/// written as code points.
fn character(c: char) -> String {
    let greek =
        (c as usize).checked_sub('α' as usize).and_then(|at| GREEK.split(' ').nth(at)).filter(|&name| name != "-");
    let capital = symbols::abbreviations().find_map(|(word, symbol)| symbol.starts_with(c).then_some(word));
    match (c, greek.or(capital)) {
        ('_', _) => r"\mbox{\_}".into(),
        ('\'' | '(' | ')' | ',' | '.', _) | ('a'..='z' | 'A'..='Z' | '0'..='9', _) => c.into(),
        (_, Some(name)) => format!(r"{{\{name}}}"),
        ('₀'..='₉', _) => format!("{{}}_{}", c as u32 - '₀' as u32),
        ('À'..='ÿ', _) if !"ÐÞðþ×÷".contains(c) => format!(r"\mbox{{\itshape {c}}}"),
        _ => format!(r"\mbox{{\tiny[U+{:04X}]}}", c as u32),
    }
}

/// An atom or a `def`: final digits become a subscript.
fn name(written: &str) -> String {
    let written = names::context(written, harrop_grammar::Spelling::Unicode).unwrap_or_else(|| written.into());
    let unprimed = written.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit() || ('₀'..='₉').contains(&c));
    let index: String = unprimed[stem.len()..]
        .chars()
        .map(|c| if c.is_ascii() { c } else { (b'0' + (c as u32 - '₀' as u32) as u8) as char })
        .collect();
    let stem = if index.is_empty() { stem } else { stem.trim_end_matches('_') };
    let letters: String = stem.chars().map(character).collect();
    let letters = if stem.chars().count() > 1 { format!(r"\mathit{{{letters}}}") } else { letters };
    format!(
        "{{{letters}}}{}{}",
        &written[unprimed.len()..],
        if index.is_empty() { index } else { format!("_{{{index}}}") }
    )
}

fn math(text: &str) -> String {
    let word = |(token, span): (Token, harrop_grammar::Span)| match token {
        Token::Not => r"\neg ".into(),
        Token::Box => r"\Box ".into(),
        Token::Dia => r"\Diamond ".into(),
        Token::And => r" \wedge ".into(),
        Token::Or => r" \vee ".into(),
        Token::Imp => r" \to ".into(),
        Token::Iff => r" \leftrightarrow ".into(),
        Token::Top => r"\top".into(),
        Token::Bot => r"\bot".into(),
        Token::Arrow => r" \Rightarrow ".into(),
        Token::Comma => ", ".into(),
        Token::Power => format!("^{{{}}}", &span.of(text)[1..]),
        Token::Name => name(span.of(text)),
        _ => span.of(text).chars().map(character).collect(),
    };
    tokens(text).map(word).collect::<String>().trim().into()
}

fn label(rule: &str) -> String {
    format!(r"\mathrm{{{}}}", rule.chars().map(character).collect::<String>().replace('\'', r"\mbox{'}"))
}

fn subtree_name(name: &str) -> String {
    format!(r"\mathcal{{D}}_{{{}}}", name.trim_start_matches('D'))
}

fn tree(figure: &Figure, at: usize, out: &mut String) {
    let node = &figure[at];
    let sequent = math(&node.sequent);
    match node.mark {
        Mark::Elsewhere => {
            _ = writeln!(out, "\\AxiomC{{${}$}}\\noLine\n\\UnaryInfC{{${sequent}$}}", subtree_name(&node.rule))
        }
        Mark::Premise => _ = writeln!(out, r"\AxiomC{{${sequent}$}}"),
        _ => {
            let inference = INFERENCES[premises(figure, &node.premises, out) - 1];
            let double = if node.repeated { r"\doubleLine" } else { "" };
            _ = writeln!(out, r"{double}\RightLabel{{\scriptsize ${}$}}", label(&node.rule));
            _ = writeln!(out, r"\{inference}{{${sequent}$}}");
        }
    }
}

/// Writes the trees of premises, and gives the number that an inference has to join. bussproofs
/// joins one at least and five at most, so more are gathered under invisible lines.
fn premises(figure: &Figure, premises: &[usize], out: &mut String) -> usize {
    if premises.is_empty() {
        out.push_str("\\AxiomC{}\n");
        return 1;
    }
    let mut waiting = 0;
    for &premise in premises {
        if waiting == INFERENCES.len() {
            out.push_str("\\noLine\\QuinaryInfC{$\\vdots$}\n");
            waiting = 1;
        }
        tree(figure, premise, out);
        waiting += 1;
    }
    waiting
}

pub fn document(sheet: &Sheet) -> String {
    let mut out = String::from(PREAMBLE);
    for definition in &sheet.definitions {
        _ = writeln!(out, "\n\\noindent ${} := {}$", name(&definition.name), math(&definition.meaning));
    }
    for Subtree { name, figure } in &sheet.trees {
        let caption = name.as_ref().map_or_else(|| label(&sheet.title), |name| subtree_name(name));
        let (open, close) = match layout(figure).width > PAGE_COLUMNS {
            true => (
                r"\begin{center}\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
                r"\DisplayProof}\end{center}",
            ),
            false => (r"\begin{prooftree}", r"\end{prooftree}"),
        };
        _ = writeln!(out, "\n\\noindent\\begin{{minipage}}{{\\linewidth}}${caption}$:\n{open}");
        tree(figure, 0, &mut out);
        _ = writeln!(out, "{close}\n\\end{{minipage}}\\bigskip");
    }
    out + "\n\\harropend\n"
}
