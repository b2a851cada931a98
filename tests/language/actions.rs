//! Code actions, before and after. `$0` marks the cursor.

use harrop_analysis::actions::{Effect, actions};
use harrop_analysis::{Control, Span, Workspace};
use harrop_tests::calculi::{SERIAL_CALCULI, T_FREE_OR_T_FULL};
use harrop_tests::generate;
use harrop_tests::strategies::{for_all, general_rule};
use harrop_tests::{accepted, cursor, errors, files, results};
use proptest::prop_oneof;

#[track_caller]
fn after(title: &str, marked: &str) -> String {
    let (text, offset) = cursor(marked);
    let found = results(&Workspace::check_text(&text), offset);
    found
        .iter()
        .find(|result| result.0.starts_with(title))
        .unwrap_or_else(|| panic!("no {title} among {found:#?}"))
        .1
        .clone()
}

#[test]
fn a_fact_that_cannot_be_weakened_beside_delta_is_not_offered() {
    let halves = "rule W { Γ ⇒ q --- Γ, p ⇒ q }\nrule W0 { Γ ⇒ --- Γ, p ⇒ }\n";
    let offered = |calculus: &str| {
        let (text, offset) = cursor(&format!("{halves}use {calculus}\nrule r {{ h: Γ ⇒ Δ --- Γ, p ⇒ Δ }} by $0?"));
        results(&Workspace::check_text(&text), offset).iter().any(|(title, _)| title == "Close the goal with `h`")
    };
    assert_eq!([offered("Lw + Lc"), offered("W + W0 + Lc")], [true, false]);
}

#[test]
fn extraction_is_offered_on_a_have_and_can_add() {
    let text = "theorem t: a ⇒ (b ∨ a) ∧ a {\n  have known: a ⇒ a by id\n  have $0x: a ⇒ b ∨ a by ROr2 from known\n  RAnd from x, known\n}";
    let expected = "theorem t: a ⇒ (b ∨ a) ∧ a {\n  have known: a ⇒ a by id\n  have x_disjunct: a ⇒ a by known\n  have x: a ⇒ b ∨ a by ROr2 from x_disjunct\n  RAnd from x, known\n}";
    assert_eq!(after("Replace the goal of `x` with `a`", text), expected);
    assert_eq!(
        after("Add `⊤`", "/// Doc.\nlemma t: a ∨ ⊤ { $0ROr2; RTop }"),
        "lemma t_disjunct: ⊤ { RTop }\n\n/// Doc.\nlemma t: a ∨ ⊤ { ROr2; RTop }"
    );
    accepted(&after(
        "Replace",
        "rule r { h: Γ ⇒ p --- Γ ⇒ p ∨ q } by { have $0x: Γ ⇒ p ∨ q { cut with p; h; auto }; x }",
    ));
    let (text, offset) = cursor("rule r { h: ⇒ p ∨ q --- ⇒ p ∨ q } by { have $0x: p ∨ q by h; x }");
    let refused =
        actions(&accepted(&text), Span { start: offset, end: offset }, &Default::default(), &Control::default());
    assert!(
        matches!(&refused[0].effect, Effect::Refused(cause) if cause.contains("rests on the premise")),
        "{refused:?}"
    );
}

#[test]
fn a_rule_at_a_hole_leaves_indented_holes() {
    let nested = "theorem t: a ⇒ a ∧ (a ∧ a) {\n    RAnd\n    { id }\n    {\n        $0?\n    }\n}";
    assert_eq!(after("Apply `RAnd`", nested), nested.replace("$0?", "RAnd\n        { ? }\n        { ? }"));
    assert_eq!(after("Apply `RImp`", "theorem t: a → a by $0?"), "theorem t: a → a {\n  RImp\n  ?\n}");
    assert_eq!(
        after("Apply `RAnd`", "theorem t: a ∧ b {\n\t{ $0? }\n}"),
        "theorem t: a ∧ b {\n\t{\n\t\tRAnd\n\t\t{ ? }\n\t\t{ ? }\n\t}\n}"
    );
    assert_eq!(
        after("Apply `LAnd1 on c ∧ d`", "theorem t: a ∧ b, c ∧ d ⇒ c { Lc on a ∧ b; $0? }"),
        "theorem t: a ∧ b, c ∧ d ⇒ c { Lc on a ∧ b; LAnd1 on c ∧ d; ? }"
    );
    assert_eq!(
        after("Close the goal with `x`", "theorem t: ⊤ { have x: ⊤ by RTop; $0? }"),
        "theorem t: ⊤ { have x: ⊤ by RTop; x }"
    );
}

#[test]
fn found_steps_replace_a_hole_or_auto() {
    let written = "theorem t: a ∧ b ⇒ b {\n  LAnd2\n  id\n}";
    assert_eq!(after("Fill the hole", "theorem t: a ∧ b ⇒ b {\n  $0?\n}"), written);
    assert_eq!(after("Write out the steps", "theorem t: a ∧ b ⇒ b by $0auto"), written);
    accepted(&after("Write out the steps", "rule r { --- Γ, p ∧ q ⇒ q } by $0auto"));
}

#[test]
fn quick_fixes() {
    assert_eq!(after("Change to `ROr1`", "theorem t: a ⇒ a ∨ b { $0Ror1; id }"), "theorem t: a ⇒ a ∨ b { ROr1; id }");
    assert_eq!(
        after("Change to `mine`", "theorem t: ⊤ { have mine: ⊤ by RTop; $0mien }"),
        "theorem t: ⊤ { have mine: ⊤ by RTop; mine }"
    );
    assert_eq!(
        after("Apply it on `c ∧ d`", "theorem t: a ∧ b, c ∧ d ⇒ c { $0LAnd1; id }"),
        "theorem t: a ∧ b, c ∧ d ⇒ c { LAnd1 on c ∧ d; id }"
    );
    assert_eq!(after("Write `use CK`", "theorem t: $0□a ⇒ □a by id"), "use CK\n\ntheorem t: □a ⇒ □a by id");
    assert_eq!(
        after("Write `use CK + T_a`", "use CK\ntheorem t: □a → a by $0T_a"),
        "use CK + T_a\ntheorem t: □a → a by T_a"
    );
    assert_eq!(
        after("Write `use", "use CK\naxiom x: ◇⊤\ntheorem t: ◇⊤ by $0x"),
        "use CK\naxiom x: ◇⊤\nuse CK + x\n\ntheorem t: ◇⊤ by x"
    );
    assert_eq!(
        after("Write", "theorem t: a $0\\wedge \\neg b \\Rightarrow \\top by RTop"),
        "theorem t: a ∧ ¬b ⇒ ⊤ by RTop"
    );
}

#[test]
fn visser_states_its_conclusion() {
    let text = after("Add the conclusion of Visser's rule V₁", "theorem $0t: (⊤ → b ∨ c) → b ∨ c by auto // Note.\n");
    assert!(
        text.ends_with(
            "// Note.\n\ntheorem t_visser: ((⊤ → b ∨ c) → ⊤) ∨ ((⊤ → b ∨ c) → b) ∨ ((⊤ → b ∨ c) → c) by visser from t\n"
        ),
        "{text}"
    );
    accepted(&text);
}

#[test]
fn any_rule_and_its_axiom_give_each_other() {
    let mut derived = 0;
    for_all(150, prop_oneof![general_rule(&[]), general_rule(&["□", "◇"])], |rows| {
        let module = accepted(&format!("rule r {{ {rows} }}\nuse CK + r\ntheorem t: □⊤ by auto\n"));
        let (found, is_derivable) = (results(&module, 5), module.rules()[0].standing == Some("derivable"));
        assert_eq!(found.len(), 2 + usize::from(is_derivable), "{rows}\n{found:#?}");
        found.iter().for_each(|result| _ = accepted(&result.1));
        derived += usize::from(is_derivable);
    });
    assert!(derived > 3, "{derived}");
    let text = after("Derive `a` in LJ", "axiom $0a: ¬¬¬p → ¬p\nuse LJ + a\ntheorem t: ¬¬¬q → ¬q by a");
    assert!(text.starts_with("theorem a: ¬¬¬p → ¬p {") && accepted(&text).rules().is_empty(), "{text}");
    let used = harrop_tests::example("ik").replace("rule split_dia", "rule $0split_dia");
    assert!(
        accepted(&after("Turn `split_dia`", &used)).calculi().iter().any(|calculus| calculus.name == "IK_by_rules")
    );
}

#[test]
fn no_action_adds_an_error() {
    let generated = T_FREE_OR_T_FULL
        .into_iter()
        .chain(SERIAL_CALCULI)
        .zip(0..)
        .map(|(calculus, seed)| generate::proof(calculus, seed).0);
    let (mut rng, mut count) = (fastrand::Rng::with_seed(4), 0);
    for text in files("examples", "hrp").into_iter().map(|file| file.1).chain(generated) {
        for text in [text.replace(" id", " ?"), text.replacen("ROr2", "Ror2", 1).replace('\n', "\r\n"), text] {
            let module = Workspace::check_text(&text);
            let mut offsets: Vec<usize> = ["?", "auto", "have", "theorem", "rule", "axiom", "Ror2"]
                .iter()
                .flat_map(|word| text.match_indices(word))
                .map(|found| found.0)
                .collect();
            rng.shuffle(&mut offsets);
            for (title, new) in offsets.iter().take(8).flat_map(|&offset| results(&module, offset as u32)) {
                assert!(errors(&Workspace::check_text(&new)).len() <= errors(&module).len(), "{title}\n{new}");
                count += 1;
            }
        }
    }
    assert!(count > 300, "{count}");
}

#[test]
fn a_hole_is_not_closed_with_a_rule_that_a_later_use_lacks() {
    let closes = |later: &str| {
        let (text, offset) = cursor(&format!("axiom lem: p ∨ ¬p\nuse LJ + lem\nlemma l: a ∨ ¬a by $0?\n{later}"));
        results(&Workspace::check_text(&text), offset).iter().any(|result| result.0 == "Close the goal with `lem`")
    };
    assert!(closes("lemma m: b ∨ ¬b by l"));
    assert!(!closes("use LJ\nlemma m: b ∨ ¬b by l"));
}
