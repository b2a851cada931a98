//! LaTeX goes through a real TeX, and SVG through a real renderer.

use crate::{folder, harrop, run_command};
use std::process::Command;

const AWKWARD: &str = "rule six_of_them' { Γ ⇒ p; Γ ⇒ p; Γ ⇒ p; Γ ⇒ p; Γ ⇒ p; Γ ⇒ p --- Γ ⇒ <>p }
use CK + six_of_them'
theorem t_é'1: a_b'₁, φ2, ж & 証, é_, x'', □^7 𝒰 ⇒ <>(ж & 証) { have 1: ж & 証 ⇒ ж & 証 by auto; six_of_them' from 1, 1, 1, 1, 1, 1 }";

fn cases() -> [(String, &'static str); 4] {
    let example = harrop_tests::example;
    [
        (example("tour"), "pick"),
        (example("natural_deduction"), "OrL"),
        (AWKWARD.into(), "t_é'1"),
        (harrop_tests::workloads::circuit(30, 1).0, "output"),
    ]
}

#[test]
fn latex_compiles_alone_and_as_an_input() {
    for (text, name) in cases() {
        let paper = r"\documentclass{article}\usepackage{amssymb,bussproofs,graphicx}\begin{document}\input{proof}The end.\end{document}";
        let project = folder(&[
            ("proof.tex", harrop(&["export", "-", name, "--format", "latex"], &text).out.as_bytes()),
            ("paper.tex", paper.as_bytes()),
        ]);
        for file in ["proof", "paper"] {
            let run = run_command(
                Command::new("pdflatex")
                    .args(["-halt-on-error", "-interaction=nonstopmode", file])
                    .current_dir(project.path()),
                b"",
            );
            assert!(
                run.status == 0 && run.out.contains("Output written") && !run.out.contains("Overfull \\hbox"),
                "{name}: {}",
                run.out
            );
        }
    }
}

#[test]
fn svg_renders() {
    for (text, name) in cases() {
        let svg = harrop(&["export", "-", name, "--format", "svg"], &text).out;
        let run = run_command(&mut Command::new("rsvg-convert"), svg.as_bytes());
        assert!(run.status == 0 && run.out.contains("PNG"), "{name}: {}", run.err);
    }
}

#[test]
fn shared_lines_are_named_and_never_unfolded() {
    let lines: String = (1..=40).map(|n| format!("  have s{n}: a ⇒ a by cut from s{0}, s{0}\n", n - 1)).collect();
    let latex = harrop(
        &["export", "-", "t", "--format", "latex"],
        &format!("theorem t: a ⇒ a {{\n  have s0: a ⇒ a by id\n{lines}  s40\n}}"),
    )
    .out;
    assert_eq!(latex.matches(r"\BinaryInfC").count(), 40);
    assert!(latex.contains(r"\mathcal{D}_{39}"));
}
