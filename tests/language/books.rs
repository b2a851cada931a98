//! Calculi with rules taken away, and rules with the labels that their books print.

use crate::checking::refused;
use harrop_analysis::actions::{self, Aim};
use harrop_analysis::{Control, Spelling, Workspace, export, features, format};
use harrop_tests::{accepted, errors};

const WITH_CUT: &str = "theorem t: a ⇒ a { cut with a; id; id }";

#[test]
fn a_difference_is_a_calculus_wherever_a_sum_is() {
    for header in
        ["use LJ - cut", "use LJ-cut", "calculus C = LJ − cut\nuse C", "use CK - LJ + id", "use LJ\n  - Lc\n  - cut"]
    {
        accepted(&format!("{header}\ntheorem u: a ⇒ a by id"));
        refused("not-in-calculus", &format!("{header}\n{WITH_CUT}"));
        refused("not-in-calculus", &format!("{WITH_CUT}\n{header}\ntheorem u: b ⇒ b by t"));
    }
    accepted(&format!("use LJ - cut + cut\n{WITH_CUT}"));
    refused("language", "use CK - KDia\ntheorem t: ◇a ⇒ ◇a by id");
    refused("multiple-conclusions", "use LJ + LK_ROr - LK_ROr\ntheorem t: a ⇒ a, b by ?");
    assert_eq!(format("use LJ-cut+ T_a", None).unwrap(), "use LJ - cut + T_a\n");
    assert_eq!(accepted("use LJ-cut").calculi()[0].name, "LJ - cut");
}

#[test]
fn one_that_takes_nothing_away_is_told_so() {
    for (text, code, words) in [
        ("use LJ - KBox", "absent-summand", "has no `KBox`"),
        ("rule cut { --- p ⇒ p }\nuse LJ - cut", "absent-summand", "`std.cut`"),
        ("use LJ - mp", "derived-summand", "cannot be taken from"),
    ] {
        assert!(accepted(text).diagnostics().iter().any(|it| it.code == code && it.message.contains(words)), "{text}");
    }
    refused("unknown-name", "use LJ - cutt");
}

fn with_line(line: &str) -> String {
    format!("rule OrR {{\n  Γ ⇒ p\n  {line}\n  Γ ⇒ p ∨ q\n}}\nuse LJ + OrR\ntheorem t: a ⇒ a ∨ b {{ OrR; id }}")
}

#[test]
fn a_label_beside_the_line_is_what_a_tree_shows() {
    for (line, label) in [
        ("--- R∨", "R∨"),
        ("─── (∨R₁)", "∨R₁"),
        ("--- →R", "→R"),
        ("--- R ∨", "R ∨"),
        (r"--- R\/", "R∨"),
        ("(R∨) ---", "R∨"),
        ("--- ⇒∨", "⇒∨"),
        ("--- or right // so called", "or right"),
        ("---", "OrR"),
    ] {
        let text = with_line(line);
        for text in [text.clone(), format(&text, Some(Spelling::Ascii)).unwrap()] {
            let module = accepted(&text);
            assert!(module.diagnostics().iter().all(|it| it.code != "misleading"), "{text}");
            let offset = text.rfind("OrR").unwrap() as u32;
            assert_eq!(features::goals(&module, offset, &Control::default()).unwrap().tree[0].rule, label, "{text}");
        }
    }
    for label in ["(R∨)", "R∨", "∨R₁", "∨R;"] {
        let text =
            format!("rule OrR {{ Γ ⇒ p --- {label} Γ ⇒ p ∨ q }}\nuse id + OrR\ntheorem t: a ⇒ a ∨ b {{ OrR; id }}");
        accepted(&format(&text, None).unwrap());
    }
    refused("syntax", "rule r { --- ¬p Γ ⇒ q }");
}

#[test]
fn tables_hovers_and_menus_show_it_and_it_stays_text() {
    let (text, control) = (with_line("--- R∨&<b>%"), Control::default());
    let module = accepted(&text);
    for name in ["t", "OrR", "LJ + OrR"] {
        assert!(export::svg(&module, name, &control).unwrap().contains(">R∨&amp;&lt;b&gt;%<"), "{name}");
        assert!(export::latex(&module, name, &control).unwrap().contains(r"R{\vee}{\&}{<}b{>}{\%}"), "{name}");
    }
    assert!(features::hover(&module, 6, &control).unwrap().1.contains("─ R∨&<b>%"));
    let open = text.replace("OrR; id", "?");
    let aim = Aim { offset: open.rfind('?').unwrap() as u32, goal: None };
    let steps = actions::steps(&Workspace::check_text(&open), aim, None, &control).unwrap();
    assert!(steps.iter().any(|step| step.text == "OrR" && step.label.as_deref() == Some("R∨&<b>%")));
}

#[test]
fn a_conclusion_on_the_line_is_no_label() {
    for rows in ["--- p ∨\n  q", "--- (p ∨ q)", "--- (p) ∨ q", "--- p\n  ∨ q", "--- L ∨\n  R"] {
        let text = format!("rule r {{\n  {rows}\n}}\nuse r\ntheorem t: a ∨ b by r");
        assert_eq!(errors(&Workspace::check_text(&text)), [], "{text}");
    }
}
