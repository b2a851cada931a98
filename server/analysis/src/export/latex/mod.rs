//! Proofs as bussproofs trees.

mod letters;
mod math;

use super::page;
use super::sheet::Sheet;
use super::split::Subtree;
use crate::drawing::figure::{Figure, Mark, Node};
use math::{label, math, subtree_name};
use std::fmt::Write;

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

/// Sets a tree in the largest of three sizes that fits the text. The smallest is 8 pt in a document of 10 pt.
const FIT: (&str, &str) = (
    r"\harropfit",
    r"\long\def\harropfit#1{\sbox0{#1}\ifdim\wd0>\linewidth\sbox0{\small#1}\fi
  \ifdim\wd0>\linewidth\sbox0{\footnotesize#1}\fi\ifdim\ht0>.9\textheight\sbox0{\footnotesize#1}\fi
  \begin{center}\makebox[0pt]{\box0}\end{center}}",
);

/// A tree with more lines than this may be too high at the normal size.
const TALL: usize = 30;

/// Lines of mathematics, one above the other. `position` and `column` are those of LaTeX's `array`.
fn stacked(lines: Vec<String>, position: &str, column: char) -> String {
    match &lines[..] {
        [] => String::new(),
        [only] => format!("${only}$"),
        _ => format!(r"$\begin{{array}}{position}{{@{{}}{column}@{{}}}}{{}}{}\end{{array}}$", lines.join("\\\\\n  {}")),
    }
}

fn sequent(node: &Node) -> String {
    stacked(page::lines(&node.sequent, page::SEQUENT).into_iter().map(math).collect(), "[b]", 'c')
}

fn tree(figure: &Figure, at: usize, out: &mut String) {
    let node = &figure[at];
    match node.mark {
        Mark::Elsewhere if node.sequent.is_empty() => _ = writeln!(out, r"\AxiomC{{${}$}}", subtree_name(&node.rule)),
        Mark::Elsewhere => {
            _ = writeln!(out, "\\AxiomC{{${}$}}\\noLine\n\\UnaryInfC{{{}}}", subtree_name(&node.rule), sequent(node));
        }
        Mark::Premise => _ = writeln!(out, r"\AxiomC{{{}}}", sequent(node)),
        _ => {
            let inference = INFERENCES[premises(figure, &node.premises, out) - 1];
            let double = if node.repeated { r"\doubleLine" } else { "" };
            let rule = stacked(page::lines(&node.rule, page::LABEL).into_iter().map(label).collect(), "", 'l');
            _ = writeln!(out, r"{double}\RightLabel{{\footnotesize {rule}}}");
            _ = writeln!(out, r"\{inference}{{{}}}", sequent(node));
        }
    }
}

/// Writes the trees of premises, and gives the number that an inference has to join. bussproofs joins one at least
/// and five at most, so more are listed by their names, or gathered under invisible lines.
fn premises(figure: &Figure, premises: &[usize], out: &mut String) -> usize {
    if premises.is_empty() || premises.len() > INFERENCES.len() && figure[premises[0]].sequent.is_empty() {
        let names: Vec<String> = premises.iter().map(|&premise| subtree_name(&figure[premise].rule)).collect();
        let rows: Vec<String> = names.chunks(page::NAMES_IN_ROW).map(|row| row.join(r"\quad ")).collect();
        _ = writeln!(out, r"\AxiomC{{{}}}", stacked(rows, "[b]", 'c'));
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

fn subtree(Subtree { name, figure, extent }: &Subtree, title: &str, out: &mut String) {
    let title = || stacked(page::lines(title, page::SEQUENT).into_iter().map(label).collect(), "[b]", 'l');
    let caption = name.as_ref().map_or_else(title, |name| format!("${}$", subtree_name(name)));
    let mut body = String::new();
    tree(figure, 0, &mut body);
    let (open, close) = match extent.width > page::SEQUENT || extent.lines > TALL {
        true => (r"\harropfit{%", r"\DisplayProof}"),
        false => (r"\begin{prooftree}", r"\end{prooftree}"),
    };
    _ = writeln!(
        out,
        "\n\\noindent\\begin{{minipage}}{{\\linewidth}}{caption}:\n{open}\n{body}{close}\n\\end{{minipage}}\\bigskip"
    );
}

pub fn document(sheet: &Sheet) -> String {
    let mut body = String::new();
    for definition in &sheet.definitions {
        let text = format!("{} := {}", definition.name, definition.meaning);
        let lines: Vec<String> = page::lines(&text, page::SEQUENT).into_iter().map(math).collect();
        _ = writeln!(body, "\n\\noindent ${}$", lines.join("$\\\\\n\\hspace*{2em}${}"));
    }
    body += if sheet.definitions.is_empty() { "" } else { "\\bigskip\n" };
    sheet.trees.iter().for_each(|tree| subtree(tree, &sheet.title, &mut body));
    let used = letters::MACROS.into_iter().chain([FIT]).filter(|(command, _)| body.contains(command));
    let macros: String = used.map(|(_, definition)| format!("{definition}\n")).collect();
    format!("{PREAMBLE}{macros}{body}\n\\harropend\n")
}
