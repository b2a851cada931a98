//! Proofs as bussproofs trees.

use super::document::{INFERENCES, stacked};
use super::math::{label, math, subtree_name};
use crate::drawing::figure::{Figure, Mark, Node};
use crate::export::page;
use crate::export::sheet::Sheet;
use crate::export::split::Subtree;
use std::fmt::Write;

/// A tree with more lines than this may be too high at the normal size.
const TALL: usize = 30;

fn sequent(node: &Node) -> String {
    stacked(page::lines(&node.sequent, page::SEQUENT).into_iter().map(math).collect(), "[b]", 'c')
}

pub(super) fn tree(figure: &Figure, at: usize, out: &mut String) {
    let node = &figure[at];
    match node.mark {
        Mark::Elsewhere if node.sequent.is_empty() => _ = writeln!(out, r"\AxiomC{{${}$}}", subtree_name(&node.rule)),
        Mark::Elsewhere => {
            _ = writeln!(out, "\\AxiomC{{${}$}}\\noLine\n\\UnaryInfC{{{}}}", subtree_name(&node.rule), sequent(node));
        }
        Mark::Hole => _ = writeln!(out, "\\AxiomC{{?}}\\noLine\n\\UnaryInfC{{{}}}", sequent(node)),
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

/// The main tree has the title for its caption, or none.
fn subtree(Subtree { name, figure, extent }: &Subtree, title: Option<&str>, out: &mut String) {
    let title =
        || title.map(|title| stacked(page::lines(title, page::SEQUENT).into_iter().map(label).collect(), "[b]", 'l'));
    let caption = name.as_ref().map(|name| format!("${}$", subtree_name(name))).or_else(title);
    let mut body = String::new();
    tree(figure, 0, &mut body);
    let (open, close) = match extent.width > page::SEQUENT || extent.lines > TALL {
        true => (r"\harropfit{%", r"\DisplayProof}"),
        false => (r"\begin{prooftree}", r"\end{prooftree}"),
    };
    let tree = format!("{open}\n{body}{close}");
    _ = match caption {
        Some(caption) => writeln!(
            out,
            "\n\\noindent\\begin{{minipage}}{{\\linewidth}}{caption}:\n{tree}\n\\end{{minipage}}\\bigskip"
        ),
        None => writeln!(out, "\n{tree}"),
    };
}

pub fn sheet(mut sheet: Sheet, is_bare: bool) -> String {
    // Where all is ASCII, `~` only stands in for `¬`.
    let sequents = sheet.trees.iter_mut().flat_map(|tree| &mut tree.figure).map(|node| &mut node.sequent);
    for text in sheet.definitions.iter_mut().map(|it| &mut it.meaning).chain(sequents).filter(|_| sheet.is_ascii) {
        *text = text.replace('~', "¬");
    }
    let mut body = String::new();
    for definition in &sheet.definitions {
        let text = format!("{} := {}", definition.name, definition.meaning);
        let lines: Vec<String> = page::lines(&text, page::SEQUENT).into_iter().map(math).collect();
        _ = writeln!(body, "\n\\noindent ${}$", lines.join("$\\\\\n\\hspace*{2em}${}"));
    }
    body += if sheet.definitions.is_empty() { "" } else { "\\bigskip\n" };
    sheet.trees.iter().for_each(|tree| subtree(tree, (!is_bare).then_some(&sheet.title), &mut body));
    body
}
