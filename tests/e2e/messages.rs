//! The wording of errors, as the user sees it. Review a change with `cargo insta review`.

use crate::harrop;

fn review(name: &str, programs: &[&str]) {
    let show = |program: &&str| {
        let out = harrop(&["check", "-"], program).out;
        out.lines()
            .filter(|line| !line.starts_with("checked") && !line.contains("extraction is"))
            .filter(|line| !line.contains("for the guarantee"))
            .map(|line| format!("{line}\n"))
            .collect::<String>()
            .trim()
            .to_string()
    };
    insta::assert_snapshot!(name, programs.iter().map(show).collect::<Vec<_>>().join("\n\n"), "harrop check");
}

#[test]
fn syntax() {
    review(
        "syntax",
        &[
            "theorem t p ⇒ p by id",
            "theorem t: p ⇒ p",
            "theorem t: p ∧ ⇒ p by id",
            "theorem t: (p ⇒ p by id",
            "theorem t: p ↔ q ↔ r by auto",
            "theorem t: p ⇒ p {\n  id",
            "theorem t: p ⇒ p { have by: p by id }",
            "theorem t: p \\land q \\to p by auto",
            "theorem t: p ⟶ p by auto",
            "theorm t: p by id",
            "rule r { Γ ⇒ p }",
            "import \"open",
            "theorem t: 2p by id",
            "theorem t: Γ ⇒ p by id",
            "rule r { --- Γ ∧ p ⇒ p }",
        ],
    );
}

#[test]
fn steps() {
    review(
        "steps",
        &[
            "theorem t: a ⇒ a ∨ b { RAnd }",
            "theorem t: a -> b => b { LOr }",
            "theorem t: a ⇒ b by id",
            "theorem t: a ∧ b, c ∧ d ⇒ a { LAnd1; id }",
            "theorem t: a ∧ b, c ⇒ a { LAnd1 on c; id }",
            "theorem t: a ⇒ a { cut; id; id }",
            "theorem t: a ⇒ a { cut with r := a; id; id }",
            "theorem t: a ⇒ a ∧ a { RAnd; id }",
            "theorem t: a ⇒ a { id; id }",
            "theorem t: a ⇒ a { ? }\ntheorem u: b ⇒ b by t",
            "theorem t: a ⇒ a ∧ b {\n  have x: a ⇒ a by id\n  RAnd from x\n}",
            "theorem t: a ⇒ a ∧ b {\n  have x: a ⇒ a by id\n  RAnd from x, x\n}",
            "theorem t: a ⇒ a ∧ b {\n  have x: b ⇒ b by id\n  RAnd from id, x\n}",
            "theorem t: ⊤ by later\ntheorem later: ⊤ by RTop",
            "theorem t: □a ⇒ □a by id",
            "use CK\ntheorem t: □a ⇒ a { LBox; id }",
            "theorem t: ¬¬p ⇒ p by auto",
            "use CS4\ntheorem t: p ⇒ □p by auto",
            "use id + RAnd\ntheorem t: p → p by auto",
            "rule Ax { --- Γ, P ⇒ P } atomic P\nuse Ax\ntheorem t: a ∧ b ⇒ a ∧ b by Ax\nrule r { --- p ⇒ p } by Ax",
            "rule kp { h: ⇒ ¬p → q ∨ r --- ⇒ (¬p → q) ∨ (¬p → r) } by visser from h",
        ],
    );
}

#[test]
fn rules() {
    review(
        "rules",
        &[
            "axiom a: p → q",
            "rule loeb {\n  Γ ⇒ □(□p → p)\n  ---\n  Γ ⇒ □p\n}",
            "rule four { □Γ ⇒ p --- □Γ ⇒ □p }",
            "rule nec { ⇒ p --- ⇒ □p }",
            "rule classical { Γ, p ⇒ Δ, q --- Γ ⇒ Δ, p → q }",
            "rule k { Σ ⇒ a --- □Σ ⇒ □a }",
            "use CK + bw(0)",
            "use LJ + mp",
        ],
    );
}
