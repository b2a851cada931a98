//! The structural properties of a calculus and their proofs, as a section of a paper.

use super::math::{label, math};
use super::trees::tree;
use crate::admissible::{Admissibility, Argument, Case, Finding};
use crate::drawing::figure::Figure;
use std::fmt::Write;

/// Sets two derivations side by side if they fit, and else one above the other. Either is shrunk if it has to be.
const MACROS: &str = r"\def\harropshrunk#1{\makebox[\linewidth]{\ifdim\wd#1>\linewidth\resizebox{\linewidth}{!}{\box#1}\else\box#1\fi}}
\long\def\harropalone#1{\par\nopagebreak\medskip\noindent\sbox0{\small#1}\harropshrunk0\par}
\long\def\harropcase#1#2{\par\nopagebreak\medskip\noindent\sbox0{\small#1}\sbox2{\small#2}%
  \ifdim\dimexpr\wd0+\wd2+4em\relax>\linewidth
    \parbox{\linewidth}{\centering\harropshrunk0\\[1.5ex]becomes\\[1.5ex]\harropshrunk2}%
  \else\makebox[\linewidth]{\box0\quad$\rightsquigarrow$\quad\box2}\fi\par}
";

/// What stands in backticks is the name of a rule, or else mathematics.
fn prose(text: &str, rules: &[&str]) -> String {
    let piece = |(at, piece): (usize, &str)| match at % 2 {
        1 if rules.contains(&piece) => format!("${}$", label(piece)),
        1 => format!("${}$", math(piece)),
        _ => piece
            .chars()
            .map(|c| {
                if c.is_ascii_alphanumeric() || " .,;:'-".contains(c) {
                    c.into()
                } else {
                    format!("${}$", math(&c.to_string()))
                }
            })
            .collect(),
    };
    text.split('`').enumerate().map(piece).collect()
}

fn derivation(figure: &Figure) -> String {
    let mut out = String::from("%\n");
    tree(figure, 0, &mut out);
    out + r"\DisplayProof"
}

fn case(case @ Case { before, after, .. }: &Case) -> String {
    match before.is_empty() || case.is_stuck() {
        true => format!("\\harropalone{{{}}}\n", derivation(after)),
        false => format!("\\harropcase{{{}}}{{{}}}\n", derivation(before), derivation(after)),
    }
}

fn argument(finding: &Finding, it: &Argument, number: usize, rules: &[&str], out: &mut String) {
    let is_lemma = !std::ptr::eq(it, &finding.arguments[finding.arguments.len() - 1]) || finding.name != "cut";
    let (kind, opening) = match finding.holds {
        Some(true) => (if is_lemma { "Lemma" } else { "Theorem" }, "Proof"),
        Some(false) => ("Counterexample", "Proof"),
        None => ("Open problem", "Attempt"),
    };
    let (title, claim, method) = (prose(&it.title, rules), prose(&it.claim, rules), prose(&it.method, rules));
    _ = writeln!(
        out,
        "\n\\bigskip\\noindent\\textbf{{{kind} {number}}} ({title})\\textbf{{.}} \\emph{{{claim}}}\\par\\nopagebreak"
    );
    _ = writeln!(out, "\n\\smallskip\\noindent\\emph{{{opening}.}} {method}");
    for (at, group) in it.groups.iter().enumerate() {
        if !group.text.is_empty() {
            let head = if it.groups.len() > 1 { format!(r"\emph{{Case {}.}} ", at + 1) } else { String::new() };
            _ = writeln!(out, "\n\\medskip\\noindent {head}{}", prose(&group.text, rules));
        }
        for drawn in &group.cases[..group.shown] {
            let indent = if group.is_stuck { r"\par\medskip\noindent " } else { "" };
            group.lead_in(drawn).into_iter().for_each(|text| _ = writeln!(out, "{indent}{}", prose(&text, rules)));
            out.push_str(&case(drawn));
        }
        if group.is_stuck && group.cases.len() > group.shown {
            _ = writeln!(out, "\\medskip\\noindent And {} more.", group.cases.len() - group.shown);
        }
    }
    if finding.holds.is_some() {
        out.push_str("\\par\\nopagebreak\\hspace*{\\fill}$\\blacksquare$\\par\n");
    }
}

/// `table` shows the rules, and `rules` has their names.
pub fn appendix(report: &Admissibility, findings: &[&Finding], table: &str, rules: &[&str]) -> String {
    let name = report.calculus.split('+').map(|summand| {
        summand.split(" - ").map(|name| format!("${}$", label(name.trim()))).collect::<Vec<_>>().join(" $-$ ")
    });
    let mut out = format!(
        "{MACROS}\n\\section*{{Structural properties of {}}}\n{table}\n",
        name.collect::<Vec<_>>().join(" $+$ ")
    );
    let note = report.note.as_ref().map(|note| prose(note, rules) + " ").unwrap_or_default();
    _ = writeln!(
        out,
        "\\begingroup\\interlinepenalty=10000 \\emergencystretch=3em\n\\noindent {note}The height of a proof is the length of its longest branch. A double line is a step by an earlier \
         result, or by the induction hypothesis (IH). Every case has been checked by Harrop."
    );
    let arguments = findings.iter().flat_map(|&finding| finding.arguments.iter().map(move |it| (finding, it)));
    arguments.enumerate().for_each(|(at, (finding, it))| argument(finding, it, at + 1, rules, &mut out));
    out + "\\par\\endgroup\n"
}
