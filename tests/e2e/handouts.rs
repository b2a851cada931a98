//! Exports for a handout: open goals, countermodels, bare figures, the author's symbols, and no weakening that is not written.

use crate::{folder, harrop, run_command};
use std::process::Command;

const LEM: &str = "refute t: p ∨ ¬p { now lies below w1; w1 forces p }";

#[track_caller]
fn export(text: &str, options: &[&str]) -> String {
    let run = harrop(&[&["export", "-", "t"], options].concat(), text);
    assert_eq!(run.status, 0, "{}", run.err);
    run.out
}

/// The sequents and the rules of a tree, from the top down.
fn drawn(text: &str) -> String {
    let svg = export(text, &["--format", "svg", "--bare"]);
    let texts = svg.lines().filter_map(|line| line.strip_suffix("</text>")?.rsplit('>').next());
    texts.collect::<Vec<_>>().join(" | ")
}

#[test]
fn an_unfinished_proof_has_its_open_goals() {
    assert_eq!(drawn("theorem t: a ⇒ a ∧ b { RAnd; id; ? }"), "a ⇒ a | id | a ⇒ b | ? | a ⇒ a ∧ b | RAnd");
    assert_eq!(drawn("theorem t: a ⇒ b ∨ a { ROr1 }"), "a ⇒ b | ? | a ⇒ b ∨ a | ROr1");
    assert!(
        export("theorem t: a by ?", &["--format", "latex"])
            .contains("\\AxiomC{?}\\noLine\n\\UnaryInfC{$\\Rightarrow {a}$}")
    );
    for (text, format) in [
        ("theorem t: a by ?", "json"),
        ("theorem t: a ∧ b { RAnd; ?; id }", "svg"),
        ("refute t: a { u forces a }", "svg"),
        (LEM, "json"),
        ("theorem t: ⊤ by RTop", "tikz"),
    ] {
        assert_eq!(harrop(&["export", "-", "t", "--format", format], text).status, 1, "{text}");
    }
}

#[test]
fn a_countermodel_is_drawn_in_svg_and_tikz() {
    assert_eq!(drawn(LEM), "now |  | w1 | p");
    assert!(export(LEM, &["--format", "svg"]).contains("t: ⇒ p ∨ ¬p fails at now"));
    let tikz = export(LEM, &["--format", "tikz", "--bare"]);
    assert!(tikz.starts_with(r"\begin{tikzpicture}") && tikz.contains(r"\path[->] (w0) edge (w1);"), "{tikz}");
    assert_eq!(export(LEM, &[]), export(LEM, &["--format", "tikz"]));
}

#[test]
fn bare_figures_go_into_a_handout_as_they_are() {
    let proof = "def both := ж ∧ b\ntheorem t: both ⇒ both ∨ c { ROr1; ? }";
    let figures = [proof, LEM, "calculus t = G3ip"].map(|text| export(text, &["--bare"]));
    assert!(
        figures.iter().all(|it| ["document", "usepackage", r"\mathrm{t}", ":="].iter().all(|word| !it.contains(word))),
        "{figures:?}"
    );
    let handout = format!(
        r"\documentclass{{article}}\usepackage{{amssymb,bussproofs,graphicx,tikz}}\begin{{document}}{}\end{{document}}",
        figures.concat()
    );
    let project = folder(&[("handout.tex", handout.as_bytes())]);
    let run = run_command(
        Command::new("pdflatex")
            .args(["-halt-on-error", "-interaction=nonstopmode", "handout"])
            .current_dir(project.path()),
        b"",
    );
    assert!(run.status == 0 && run.out.contains("Output written"), "{}", run.out);
}

#[test]
fn a_tree_has_its_authors_symbols() {
    let latex = |text: &str| export(text, &["--bare"]);
    let own = latex("lemma l: a ⊢ a by id\ntheorem t: a & b ⊃ ~~b { RImp; ? }");
    assert!(own.contains(r"{a} \mathbin{\&} {b} \vdash {\sim}{\sim}{b}") && own.contains(r"\supset"), "{own}");
    assert!(
        latex("theorem t: ~a /\\ b => b | a -> a by ?")
            .contains(r"\neg {a} \wedge {b} \Rightarrow {b} \vee {a} \to {a}")
    );
}

#[test]
fn a_silent_weakening_goes_where_the_rules_above_have_room() {
    for (text, expected) in [
        ("theorem t: c, a ⇒ a ∨ b { have h: a ⇒ a ∨ b { ROr1; id }; h }", "c, a ⇒ a | id | c, a ⇒ a ∨ b | ROr1"),
        (
            "theorem t: a, b ⇒ a ∧ b { have h: a ⇒ a by id; RAnd from h, id }",
            "a, b ⇒ a | id | a, b ⇒ b | id | a, b ⇒ a ∧ b | RAnd",
        ),
        ("lemma l: p ⇒ p by id\ntheorem t: c, a ⇒ a by l", "c, a ⇒ a | l"),
        ("use LK\ntheorem t: c, a ⇒ a, b { have h: a ⇒ a by LK_id; h }", "c, a ⇒ a, b | LK_id"),
        ("use CK\ntheorem t: c, □a ⇒ □a { KBox; id }", "a ⇒ a | id | □a ⇒ □a | KBox | c, □a ⇒ □a | Lw"),
        ("theorem t: c, a ⇒ a { Lw on c; id }", "a ⇒ a | id | c, a ⇒ a | Lw"),
        ("theorem t: c, a ⇒ a { show a ⇒ a; id }", "a ⇒ a | id | c, a ⇒ a | Lw"),
        ("rule t { h: Γ ⇒ p --- Γ, q ⇒ p } by h", "Γ ⇒ p | h | Γ, q ⇒ p | Lw"),
    ] {
        assert_eq!(drawn(text), expected, "{text}");
    }
}
