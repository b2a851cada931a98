//! The labels, against the paper's tables and examples.

use harrop_analysis::{Control, RuleReport, Workspace, features};
use harrop_tests::strategies::{for_all, general_rule};
use harrop_tests::{accepted, cursor};

fn label(rows: &str) -> RuleReport {
    accepted(&format!("rule r {{ {rows} }}")).rules().remove(0)
}

#[test]
fn every_row_of_the_rule_table_is_constructive() {
    let right = [
        ("◇⊥", "⊥"),
        ("◇(p ∨ q)", "◇p ∨ ◇q"),
        ("□p", "◇p"),
        ("□p", "p"),
        ("p", "◇p"),
        ("□p", "□□p"),
        ("◇◇p", "◇p"),
        ("◇□p", "p"),
        ("p", "□◇p"),
        ("◇□p", "□p"),
        ("◇p", "□◇p"),
        ("□^3 p", "□^2 p"),
        ("◇^2 p", "◇^3 p"),
        ("□^2 p", "□^5 p"),
        ("◇^5 p", "◇^2 p"),
        ("p; Γ ⇒ □p; Γ ⇒ □□p", "□^3 p"),
        ("◇^3 p", "p ∨ ◇p ∨ ◇◇p"),
        ("◇□p", "□◇p"),
        ("◇^2 □^3 p", "□^4 ◇^5 p"),
        ("p", "□p"),
        ("◇(p ∧ □q)", "□(p ∨ ◇q)"),
        ("¬◇p", "□¬p"),
        ("□¬p", "¬◇p"),
        ("◇¬p", "¬□p"),
        ("p", "□(◇p → p)"),
        ("◇(□p ∧ q)", "□(◇p ∨ q)"),
        ("◇p; Γ ⇒ ◇q", "◇(p ∧ (q ∨ ◇q)) ∨ ◇(q ∧ (p ∨ ◇p))"),
    ];
    let right = right.map(|(above, below)| format!("Γ ⇒ {above} --- Γ ⇒ {below}"));
    for rows in right.iter().map(String::as_str).chain(["Γ, ◇p ⇒ □q --- Γ ⇒ □(p → q)", "Γ, ◇p ⇒ ⊥ --- Γ ⇒ □¬p"])
    {
        assert_eq!(label(rows).reason, "right constructive", "{rows}");
    }
    for rows in [
        "Γ, ◇p ⇒ Δ; Γ, ◇q ⇒ Δ --- Γ, ◇(p ∨ q) ⇒ Δ",
        "Γ, p ⇒ Δ --- Γ, □p ⇒ Δ",
        "Γ, p ⇒ Δ --- Γ, ◇p ⇒ Δ",
        "Γ, p ⇒ Δ; Γ, ◇p ⇒ Δ; Γ, ◇◇p ⇒ Δ --- Γ, ◇^3 p ⇒ Δ",
        "Γ ⇒ □¬p --- Γ, ◇p ⇒ Δ",
        "Γ ⇒ ◇¬p --- Γ, □p ⇒ Δ",
        "Γ, ◇(p ∧ (q ∨ ◇q)) ⇒ Δ; Γ, ◇(q ∧ (p ∨ ◇p)) ⇒ Δ --- Γ, ◇p, ◇q ⇒ Δ",
        "Γ, p₁ ⇒ Δ --- Γ, ◇(□p₁ ∧ (p₀ ∨ □(◇¬p₀ ∨ ⊥))) ⇒ Δ",
    ] {
        assert_eq!(label(rows).reason, "left constructive", "{rows}");
    }
    for rows in ["Γ, ◇⊥ ⇒ Δ", "Γ, □p ⇒ ◇p", "Γ, □⊥ ⇒ Δ", "Γ ⇒ ◇⊤", "□p ⇒ p"] {
        assert_eq!(label(&format!("--- {rows}")).reason, "constructive axiom", "{rows}");
    }
}

#[test]
fn the_library_is_constructive_but_for_the_k_rules_and_published_ones_of_which_three_are_in_no_safe_calculus() {
    for rule in accepted(harrop_analysis::LIBRARY_SOURCE).rules().iter().filter(|rule| rule.label != "derived") {
        let is_published = ["G3_", "G4_", "K4_", "S4_", "GL_", "SL_", "IEL_", "WK_", "LK_", "Maehara_"]
            .iter()
            .any(|it| rule.name.starts_with(it));
        match rule.label {
            "not-constructive" => {
                let has_no_guarantee = ["LK_RImp", "LK_RAll", "LK_REx"].contains(&&*rule.name);
                assert!(is_published && rule.reason.contains("it is safe") != has_no_guarantee, "{}", rule.name)
            }
            label => assert_eq!(label == "modal", matches!(&*rule.name, "KBox" | "KDia"), "{}", rule.name),
        }
    }
}

#[test]
fn the_papers_non_examples_are_flagged_at_the_smallest_offender() {
    for (rows, offender) in [
        ("--- Γ ⇒ p ∨ ¬p", "¬p"),
        ("Γ ⇒ ¬¬p --- Γ ⇒ p", "¬p"),
        ("Γ, ¬p ⇒ ⊥ --- Γ ⇒ p", "¬p"),
        ("Γ, p ⇒ Δ; Γ, ¬p ⇒ Δ --- Γ ⇒ Δ", "¬p"),
        ("Γ, ¬p ⇒ ⊥; Γ, p ⇒ Δ --- Γ ⇒ Δ", "¬p"),
        ("Γ, p ⇒ Δ; Γ, ¬p ⇒ Δ --- Γ, p ∨ ¬p ⇒ Δ", "¬p"),
        ("Γ, □(□p → q) ⇒ Δ; Γ, □(□q → p) ⇒ Δ --- Γ ⇒ Δ", "□(□p → q)"),
        ("Γ ⇒ □◇p --- Γ ⇒ ◇□p", "□p"),
        ("Γ ⇒ □(□p → p) --- Γ ⇒ □p", "□p"),
        ("Γ ⇒ □(□(p → □p) → p) --- Γ ⇒ p", "□(p → □p)"),
        ("Γ ⇒ ¬□p --- Γ ⇒ ◇¬p", "□p"),
        ("Γ ⇒ □◇p; Γ ⇒ ◇p --- Γ ⇒ ◇□p ∨ □p", "□p"),
        ("--- Γ ⇒ ◇⊤ ∨ □⊥", "□⊥"),
        ("¬p ⇒ q ∨ r --- ⇒ (¬p → q) ∨ (¬p → r)", "⇒ (¬p → q) ∨ (¬p → r)"),
        ("□Γ ⇒ p --- □Γ ⇒ □p", "□Γ"),
        ("Σ ⇒ p --- Γ ⇒ p", "Σ"),
        ("Γ ⇒ Δ --- Γ ⇒ p", "Δ"),
        ("Γ, p ⇒ q, Δ --- Γ ⇒ p → q, Δ", "Δ"),
    ] {
        let text = format!("rule r {{ {rows} }}");
        let found = Workspace::check_text(&text).diagnostics().remove(0);
        assert_eq!(
            (found.code, found.span.of(&text), found.related[0].0.of(&text)),
            ("not-constructive", "r", offender),
            "{rows}"
        );
    }
    let reason = label("Γ ⇒ ¬¬p --- Γ ⇒ p").reason;
    assert!(reason.contains(
        "the premise's right side `¬¬p` must be almost positive; it is not, because its antecedent `¬p` is not basic"
    ));
}

#[test]
fn the_papers_examples_of_formulas_have_their_classes() {
    let is = |formula: &str, class: &str| {
        let (text, offset) = cursor(&format!("use CK\ntheorem t: {formula} by ?"));
        let hover = features::hover(&Workspace::check_text(&text), offset, &Control::default()).unwrap().1;
        !hover.contains(&format!("Not {class},"))
    };
    for (class, members, others) in [
        ("basic", &["p $0∧ q", "p $0∨ q", "$0◇^3 p"][..], &["$0¬p", "p $0→ q", "$0□p"][..]),
        (
            "almost positive",
            &["$0¬p", "p $0∨ ¬p", "$0◇^2 □^3 p", "$0□^2 ◇^3 p"],
            &["$0¬¬p", "(p → q) $0→ r", "□p $0→ q", "((p → q) → r) $0→ s"],
        ),
        (
            "constructive",
            &["$0¬¬p", "(p → q) $0→ r", "$0□^2 ◇^3 p", "$0□(◇p ∨ q)"],
            &["p $0∨ ¬p", "$0◇□p", "((p → q) → r) $0→ s", "(□p → q) $0→ r"],
        ),
        ("Harrop", &["p ∨ q $0→ □r", "$0¬(p ∨ q)", "p $0∧ □⊥"], &["p $0∨ q", "$0◇p", "p $0→ ◇q"]),
    ] {
        members.iter().for_each(|formula| assert!(is(formula, class), "{formula} is {class}"));
        others.iter().for_each(|formula| assert!(!is(formula, class), "{formula} is not {class}"));
    }
}

#[test]
fn a_rule_is_constructive_exactly_when_its_axiom_is() {
    let mut counts = [0, 0];
    for_all(600, general_rule(&["□", "◇"]), |rows| {
        let rule = label(&rows);
        assert_eq!(label(&format!("--- {}", rule.formula.unwrap())).label, rule.label);
        counts[usize::from(rule.label == "constructive")] += 1;
    });
    assert!(counts[0] > 100 && counts[1] > 100, "{counts:?}");
}

#[test]
fn non_constructive_rules_leave_a_trail() {
    let text = "axiom lem: p ∨ ¬p\nuse LJ + lem\nrule r { --- Γ ⇒ q ∨ ¬q } by lem\ntheorem t: a ∨ ¬a by r\ntheorem u: b ∨ ¬b by auto";
    let module = accepted(text);
    let hints = module.diagnostics().into_iter().filter(|found| found.code == "not-constructive-step");
    assert_eq!(hints.map(|hint| hint.span.of(text)).collect::<Vec<_>>(), ["lem", "r", "auto"]);
    assert_eq!(module.rules()[1].reason, "derived; it rests on the non-constructive rule `lem`");
    assert!(features::lenses(&module)[0].rests_on.ends_with("the non-constructive rule lem"));
}
