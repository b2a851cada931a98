//! What every LaTeX export has around it, and the boxes that it is made of.

use super::{letters, symbols};

/// Inside a document, LaTeX has made `\@nodocument` harmless, and the preamble is skipped.
const PREAMBLE: &str = r"% Compile this file on its own, or \input it after \usepackage{PACKAGES}.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\harropend{}
\else
  \documentclass{article}
  \usepackage{PACKAGES}
  \setlength{\textwidth}{6.5in}\setlength{\oddsidemargin}{0pt}
  \def\harropend{\end{document}}
  \begin{document}
\fi
";

pub(super) const INFERENCES: [&str; 5] = ["UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC", "QuinaryInfC"];

/// Sets a tree in the largest of three sizes that fits the text. The smallest is 8 pt in a document of 10 pt.
const FIT: (&str, &str) = (
    r"\harropfit",
    r"\long\def\harropfit#1{\sbox0{#1}\ifdim\wd0>\linewidth\sbox0{\small#1}\fi
  \ifdim\wd0>\linewidth\sbox0{\footnotesize#1}\fi\ifdim\ht0>.9\textheight\sbox0{\footnotesize#1}\fi
  \begin{center}\makebox[0pt]{\box0}\end{center}}",
);

/// Lines of mathematics, one above the other. `position` and `column` are those of LaTeX's `array`.
pub(super) fn stacked(lines: Vec<String>, position: &str, column: char) -> String {
    match &lines[..] {
        [] => String::new(),
        [only] => format!("${only}$"),
        _ => format!(r"$\begin{{array}}{position}{{@{{}}{column}@{{}}}}{{}}{}\end{{array}}$", lines.join("\\\\\n  {}")),
    }
}

/// The definitions of the macros that `body` uses.
fn macros(body: &str) -> String {
    let used =
        letters::MACROS.into_iter().chain([FIT]).chain(symbols::MACROS).filter(|(command, _)| body.contains(command));
    used.map(|(_, definition)| format!("{definition}\n")).collect()
}

pub fn document(body: &str) -> String {
    let drawing = if body.contains(r"\begin{tikzpicture}") { "tikz" } else { "bussproofs,graphicx" };
    let preamble = PREAMBLE.replace("PACKAGES", &format!("{},{drawing}", symbols::packages(body)));
    format!("{preamble}{}{body}\n\\harropend\n", macros(body))
}

/// The same for a document that has loaded the packages.
pub fn fragment(body: &str) -> String {
    macros(body) + body.trim_start()
}
