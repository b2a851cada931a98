//! LaTeX goes through a real TeX, and SVG through a real renderer.

use crate::{folder, harrop, run_command};
use std::process::Command;

const AWKWARD: &str = "rule six_of_them' { Γ ⇒ p; Γ ⇒ p; Γ ⇒ p; Γ ⇒ p; Γ ⇒ p; Γ ⇒ p --- Γ ⇒ <>p }
use CK + six_of_them'
theorem t_é'1: a_b'₁, φ2, ж & 証, é_, x'', □^7 𝒰 ⇒ <>(ж & 証) { have 1: ж & 証 ⇒ ж & 証 by auto; six_of_them' from 1, 1, 1, 1, 1, 1 }";

const LETTERS: &str =
    "theorem letters: Φ, Ψ, ϕ, ϵ, Ξ, ℓ, pᵢ, qⱼₖ', xⁿ, Ł, łódź, ő, ą, í, φ̂, Α, ℕ, 𝒰, 𝔭, 𝐱, щёй, Э, ℵ₀ ⇒ Φ by id";

const SPARES: &str = "axiom all: ○■◆△▽p ⇒ (p ⊗ p) ⊕ p ⊸ p ⥽ p ≺ p\nuse all
theorem spares: ()[*]<*><^><v>()^5 a => (()^5 a * ()^5 a) (+) ()^5 a -o ()^5 a -< ()^5 a << ()^5 a by all";

/// Every symbol that has a command, as an infix, as a prefix with a subscript and in a label; and some that have none.
fn symbols() -> String {
    let symbols = harrop_tests::commands().map(|known| known.0).filter(|it| !"⊤⊥○■◆△▽⊗⊕⊸⥽≺".contains(it));
    let symbols: Vec<&str> = symbols.chain(["⨝", "⟡"]).collect();
    let rule = |(at, some): (usize, &[&str])| {
        let members: Vec<String> = some.iter().map(|it| format!("p {it} {it}₁q'^⊥")).collect();
        format!("rule r{at} {{\n--- L{}\n{} ⇒ ?1 < !_i 0\n}} atomic p\n", some[0], members.join(", "))
    };
    let sum: String = (0..symbols.len().div_ceil(8)).map(|at| format!(" + r{at}")).collect();
    format!("{}calculus all = LJ - LJ{sum}", String::from_iter(symbols.chunks(8).enumerate().map(rule)))
}

/// Long formulas, a long context, long names, and premises that do not fit side by side.
fn wide() -> String {
    let joined =
        |count, word: &str, separator| (0..count).map(|n| format!("{word}{n}")).collect::<Vec<_>>().join(separator);
    let (big, name) = (joined(40, "alpha", " ∨ "), "Wm".repeat(40));
    let (context, huge, rows) = (joined(90, "M", ", "), joined(400, "p", " → "), ["Γ ⇒ p"; 30].join("; "));
    format!(
        "rule {name} {{ {rows} --- Γ ⇒ p }}\nuse LJ + {name}\ndef row(x) := {}
theorem wide: {context}, row({name}), {huge}, {big} ⇒ ({big}) ∧ ({big}) ∧ ⊤ {{ RAnd; id; RAnd; id; {name}; {} }}",
        joined(20, "x → first", " ∧ "),
        ["RTop"; 30].join("; ")
    )
}

fn cases() -> Vec<(String, &'static str)> {
    let example = harrop_tests::example;
    vec![
        (example("tour"), "pick"),
        (example("natural_deduction"), "OrL"),
        (AWKWARD.into(), "t_é'1"),
        (AWKWARD.into(), "CK + six_of_them'"),
        (AWKWARD.into(), "six_of_them'"),
        (String::new(), "G4ip"),
        ("calculus all = IS5 + WK + IEL + bw(2) + bd(3) + G4ip".into(), "all"),
        (
            format!("rule {} {{ Γ, p ⇒ q, Δ // wide\n --- Γ => p -> q, Δ }}\ncalculus c = LJ + {0}", "Wm".repeat(20)),
            "c",
        ),
        (example("conclusions"), "pick"),
        (example("conclusions"), "LK + K_Box + K_Dia"),
        (example("linear"), "Linear"),
        (example("linear"), "exponential"),
        (example("agents"), "informed"),
        (example("quantifiers"), "walk"),
        (example("quantifiers"), "exceeded"),
        (example("arithmetic"), "division"),
        (String::new(), "HA"),
        ("use HA\ntheorem names: ∀ж_1 ∃φ' R_é(ж_1, g₂(φ' · 12)) ⇒ a + 1 ≠ 0 by auto".into(), "names"),
        ("use LJ - cut".into(), "LJ - cut"),
        (symbols(), "all"),
        (SPARES.into(), "spares"),
        ("theorem open: a & b ⊢ ~a ⊃ b { RImp; ? }".into(), "open"),
        (format!("{}\nrefute no: □₁□₂a ⇒ □₁a ∨ ¬b by auto", example("agents")), "no"),
        ("use IQC + Equality\nrefute grow: ¬∀x P(f(x)) ⇒ ∃x ¬P(x) ∨ c = f(c) by auto".into(), "grow"),
        ("use CK\nrefute m_1: ◇⊥ ⇒ p { ж_1 forces a_b', φ2, sees ж_1 and the_end; the_end is fallible }".into(), "m_1"),
        (LETTERS.into(), "letters"),
        (wide(), "wide"),
        (harrop_tests::workloads::circuit(30, 1).0, "output"),
        (format!("theorem holes: {} by auto", harrop_tests::workloads::pigeonhole(2)), "holes"),
    ]
}

/// The size is chosen among LaTeX's own, down to `\footnotesize`. Here a tree that is still too wide is an overfull box.
#[test]
fn latex_compiles_alone_and_as_an_input_and_fits_the_page_unscaled() {
    for (text, name) in cases() {
        let proof = harrop(&["export", "-", name, "--format", "latex"], &text).out;
        let packages = proof.split_once("after ").and_then(|(_, rest)| rest.split_once(".\n")).expect(name).0;
        let paper =
            format!(r"\documentclass{{article}}{packages}\begin{{document}}\input{{proof}}The end.\end{{document}}");
        assert!(["resizebox", "scalebox", "scriptsize", "tiny"].iter().all(|command| !proof.contains(command)));
        let proof = proof.replace(r"\makebox[0pt]", r"\mbox");
        let project = folder(&[("proof.tex", proof.as_bytes()), ("paper.tex", paper.as_bytes())]);
        for file in ["proof", "paper"] {
            let mut command = Command::new("pdflatex");
            command.args(["-halt-on-error", "-interaction=nonstopmode", file]).current_dir(project.path());
            let run = run_command(&mut command, b"");
            assert!(
                run.status == 0 && run.out.contains("Output written") && !run.out.contains("Overfull"),
                "{name}: {}",
                run.out
            );
        }
    }
}

#[test]
fn mathematical_letters_have_their_glyphs() {
    let latex = harrop(&["export", "-", "letters", "--format", "latex"], LETTERS).out;
    assert!(!latex.contains("U+"), "{latex}");
    for glyph in
        [r"\Phi", r"\phi", r"\epsilon", r"\ell", "{p}_{i}", "{q}'_{jk}", r"\L}", r"\mathbb{N}", r"\hat{{\varphi}}"]
    {
        assert!(latex.contains(glyph), "{glyph} in {latex}");
    }
}

#[test]
fn the_defs_that_are_shown_are_listed_with_those_that_they_need() {
    let text = "def unused := q\ndef x := ¬a\ndef base := a∧b\ndef dec(x) := x ∨ // either\n  ¬x ∨ base\ntheorem t: dec(c) ⇒ dec(c) by id";
    let export = |format| harrop(&["export", "-", "t", "--format", format], text).out;
    let svg = export("svg");
    let listed: Vec<&str> = svg.split(['<', '>']).filter(|part| part.contains(":=")).collect();
    assert_eq!(listed, ["base := a ∧ b", "dec(x) := x ∨ ¬x ∨ base"]);
    assert!(export("latex").contains(r"${\mathit{dec}}({x}) := {x} \vee \neg {x} \vee {\mathit{base}}$"));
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

#[test]
fn a_table_has_each_rule_with_its_label() {
    let text = "axiom lem: p ∨ ¬p\ncalculus both = iGL + lem";
    let svg = harrop(&["export", "-", "both", "--format", "svg"], text).out;
    let words: Vec<&str> = svg.split(['<', '>']).collect();
    for (word, count) in
        [("Γ, □Γ, □p ⇒ p", 1), ("GL_Box", 1), ("not constructive, not safe", 1), ("constructive axiom", 3)]
    {
        assert_eq!(words.iter().filter(|found| **found == word).count(), count, "{word}");
    }
    let latex = harrop(&["export", "-", "GL_Box"], text).out;
    assert!(latex.contains("not constructive, safe") && latex.matches("InfC").count() == 1, "{latex}");

    let refused = harrop(&["export", "-", "lem", "--format", "json"], text);
    assert!(refused.status == 1 && refused.err.contains("export it as LaTeX or SVG"));
    let large = harrop(&["export", "-", "big"], &format!("axiom big: {}", ["p"; 900].join(" ∨ ")));
    assert!(large.status == 1 && large.err.contains("too large to draw"), "{}", large.err);
}
