//! `forbid`: what it catches, how far it reaches, and what the editors hold back under it.

use harrop_analysis::actions::{self, Aim};
use harrop_analysis::{Control, Module, Workspace, features};
use harrop_tests::invariants::{assert_agree, check};
use harrop_tests::strategies::{for_all, formula, sequent};
use harrop_tests::{accepted, certificate, cursor, errors, failures, results};
use std::sync::Arc;

#[track_caller]
fn breach(text: &str) -> String {
    let errors = errors(&Workspace::check_text(text));
    assert!(matches!(&errors[..], [only] if only.code == "forbidden"), "{errors:?} in {text}");
    format!("{}: {}", errors[0].span.of(text), errors[0].message)
}

fn at(marked: &str) -> (Arc<Module>, u32) {
    let (text, offset) = cursor(marked);
    (Workspace::check_text(&text), offset)
}

#[test]
fn a_proof_may_neither_use_what_is_forbidden_nor_rest_on_it() {
    let chain =
        "lemma a: p ⇒ p { cut with p; id; id }\nlemma b: p ⇒ p by a\nrule c { h: Γ ⇒ p --- Γ ⇒ q → q } by { RImp; b }";
    for (text, expected) in [
        ("forbid auto\ntheorem t: p ⇒ p by auto", "auto: `auto` is forbidden here"),
        ("forbid auto\nrefute t: p by auto", "auto: `auto` is forbidden"),
        ("forbid have\ntheorem t: p ⇒ p { have h: p ⇒ p by id; id }", "have: `have` is forbidden"),
        (
            "lemma a: (⊤ → ⊤ ∨ ⊥) by auto\nlemma b: (⊤ → ⊤) ∨ (⊤ → ⊥) by visser from a\nforbid auto\ntheorem t: (⊤ → ⊤) ∨ (⊤ → ⊥) by b",
            "b: `b` rests on `auto`",
        ),
        (
            "lemma a: p ⇒ p ∨ q { ROr1; id }\nforbid a\nlemma b: x ⇒ x ∨ y { ROr1; id }\ntheorem t: p ⇒ p ∨ q by b",
            "b: `b` is a copy of `a`",
        ),
        ("forbid show\ntheorem t: p ⇒ p { show p; id }", "show: `show` is forbidden"),
        (
            "forbid cut\ntheorem t: p ⇒ p { have unused: p ⇒ p { std.cut with p; id; id }; id }",
            "std.cut: `cut` is forbidden",
        ),
        ("forbid cut\ntheorem t: p, p → q ⇒ q by mp from id, id", "mp: `mp` rests on `cut`, which is forbidden"),
        (&format!("{chain}\nforbid cut\ntheorem t: p ⇒ q → q by c from id"), "c: `c` rests on `cut`"),
        (&format!("{chain}\nforbid a\ntheorem t: p ⇒ q → q by c from id"), "c: `c` rests on `a`"),
        (
            "lemma a: p ⇒ p by auto\nlemma b: q, r ⇒ q by a\nforbid auto\ntheorem t: p, r ⇒ p by b",
            "b: `b` rests on `auto`",
        ),
        (
            "forbid Lw\ntheorem t: p, q ⇒ p { have h: p ⇒ p by id; h }",
            "t: `Lw` is forbidden here, and this proof needs it in a step that is not",
        ),
        ("use CK + T\nforbid T\ntheorem t: □p ⇒ p { LBox; id }", "LBox: `LBox` rests on `T_a`"),
        (
            "use CK + den_a(1)\nforbid den_a(1)\ntheorem t: □□p → □p by den_a( 1 )",
            "den_a( 1 ): `den_a(1)` is forbidden",
        ),
        (
            "rule Cut { Σ, b ⇒ Π; Σ ⇒ b --- Σ ⇒ Π }\nuse LJ + Cut\nforbid cut\ntheorem t: p ⇒ p { Cut with p; id; id }",
            "Cut: `Cut` is a copy of `cut`",
        ),
    ] {
        assert!(breach(text).starts_with(expected), "{}", breach(text));
    }
}

#[test]
fn it_holds_until_the_next_forbid_or_use_and_for_nothing_else() {
    accepted(
        "theorem a: p ⇒ p by auto\nforbid auto\nforbid cut\ntheorem b: p ⇒ p by auto\nuse LJ\ntheorem c: p, p → q ⇒ q by mp from id, id",
    );
    accepted("forbid cut\ntheorem t: p ⇒ p { have cut: p ⇒ p by id; cut }");
    accepted("lemma a: p ⇒ p ∨ q by auto\nforbid a\nlemma b: p ⇒ p ∨ q { ROr1; id }\ntheorem t: p ⇒ p ∨ q by b");
    accepted(
        "forbid LNot\nrule Mine { h: Γ ⇒ p --- Γ, ¬p ⇒ Δ } by { LImp; h; LBot }\ntheorem t: p, ¬p ⇒ q { Mine; id }",
    );
    accepted("forbid have\ntheorem t: p ∧ q ⇒ q { LAnd; id }");
    accepted("lemma l: p ⇒ p { have unused: p ⇒ p { cut with p; id; id }; id }\nforbid cut\ntheorem t: q ⇒ q by l");
    assert_eq!(failures("forbid cut, cutt\nforbid auto cut"), [("unknown-name", "cutt"), ("syntax", "cut")]);
    let idle = Workspace::check_text("use LK\nforbid cut").diagnostics().pop().unwrap();
    assert!(idle.code == "misleading" && idle.message.contains("`LK_cut`"), "{idle:?}");
}

#[test]
fn auto_finds_a_proof_that_keeps_to_the_rules() {
    let mut proved = 0;
    for_all(120, sequent(formula(3, &["a", "b", "⊥"], &[])), |goal| {
        let [free, bound] =
            ["", "forbid cut\n"].map(|head| Workspace::check_text(&format!("{head}theorem t: {goal} by auto")));
        assert_eq!(errors(&free).len(), errors(&bound).len(), "{:?}", errors(&bound));
        if errors(&bound).is_empty() {
            assert!(certificate(&bound, "t")["rules"].as_array().unwrap().iter().all(|rule| rule["name"] != "cut"));
            proved += 1;
        }
    });
    assert!(proved > 20, "{proved}");
    let other_way = accepted("forbid ROr1\ntheorem t: p ⇒ p ∨ (q → p) by auto");
    assert_eq!(certificate(&other_way, "t")["steps"][2]["rule"], "ROr2");
    let impossible = errors(&Workspace::check_text("use CK + T_a\nforbid T_a\ntheorem t: □p ⇒ p by auto"));
    assert!(impossible[0].message.contains("not provable in `CK + T_a` without what is forbidden"), "{impossible:?}");
}

#[test]
fn an_edit_of_the_forbid_or_of_a_lemma_reaches_the_proofs_below() {
    let rest = "\ntheorem t: p ⇒ p ∨ (q → p) by auto\ntheorem u: q ⇒ q by l\nrefute r: p by auto";
    let lemmas = ["lemma l: p ⇒ p by id\n", "lemma l: p ⇒ p by auto\n", "lemma l: p ⇒ p { cut with p; id; id }\n"];
    let heads = ["", "forbid auto", "forbid ROr1", "forbid ROr1, ROr2", "forbid cut", "forbid l", "forbid"];
    let texts: Vec<String> = lemmas.iter().flat_map(|lemma| heads.map(|head| format!("{lemma}{head}{rest}"))).collect();
    for (old, new) in texts.iter().flat_map(|old| texts.iter().map(move |new| (old, new))) {
        assert_agree(&check(old).revise(new, &Control::default()), &check(new));
    }
}

#[test]
fn no_click_and_no_completion_is_forbidden() {
    let offered = |head: &str| {
        let (module, offset) = at(&format!("lemma l: p ∧ q ⇒ q by auto\n{head}\ntheorem t: a ∧ b ⇒ b {{ $0? }}"));
        let clicks =
            actions::steps_with_keeping(&module, Aim { offset, goal: None }, None, &Control::default()).unwrap();
        let words = features::complete(&module, offset, &Control::default()).items.into_iter().map(|item| item.label);
        let titles = results(&module, offset).into_iter().map(|(title, _)| title);
        let all = clicks.into_iter().map(|step| step.text).chain(words).chain(titles).collect::<Vec<_>>().join(" ");
        ["l", "auto", "cut", "mp", "LAnd", "LAnd2"].map(|name| all.split([' ', '`']).any(|word| word == name))
    };
    assert_eq!(offered(""), [true; 6]);
    assert_eq!(offered("forbid auto, cut, LAnd1"), [false, false, false, false, false, true]);
    let (module, offset) = at("forbid cut\ntheorem t: p ⇒ p { $0? }");
    let refused = actions::take_step(&module, Aim { offset, goal: None }, "cut with p", &[], &Control::default());
    assert_eq!(refused.unwrap_err(), "`cut` is forbidden here");
}

#[test]
fn where_auto_is_forbidden_nothing_gives_its_answer_away() {
    for body in [
        "theorem t: p ∨ ¬p by $0?",
        "theorem t: p ∨ ¬p by $0auto",
        "refute t: p ∨ ¬p by $0?",
        "refute t: p ∨ ¬p by $0auto",
    ] {
        let tells = |head: &str| {
            let ((module, offset), control) = (at(&format!("{head}\n{body}")), Control::default());
            let panel = features::panel(&module, offset, &control).unwrap();
            let (hover, dead_ends) =
                (features::hover(&module, offset, &control), features::dead_ends(&module, &control));
            let said = (
                module.diagnostics(),
                hover,
                dead_ends,
                results(&module, offset),
                panel.dead_ends,
                panel.at_cursor.countermodel,
            );
            format!("{said:?}").contains("w1 forces p")
        };
        assert!(tells("forbid cut") && !tells("forbid auto"), "{body}");
    }
    let (module, offset) = at("forbid auto\ntheorem t: p ⇒ p ∧ p by $0auto");
    assert_eq!(features::panel(&module, offset, &Control::default()).unwrap().at_cursor.tree.len(), 1);
}

#[test]
fn no_action_breaks_a_forbid_or_lifts_it() {
    let offers = |head: &str, body: &str, word: &str| {
        let (module, offset) = at(&format!("{head}\n{body}\ntheorem last: p ⇒ p by id"));
        results(&module, offset).iter().any(|(title, _)| title.contains(word))
    };
    for (head, body, word) in [
        ("forbid cut", "theorem t: p ⇒ p { $0cutt with p; id; id }", "`cut`"),
        ("forbid cut", "theorem t: $0□p ⇒ □p by id", "use CK"),
        ("forbid cut", "rule $0r { Γ ⇒ p --- Γ ⇒ □p }", "axiom"),
    ] {
        assert!(offers("", body, word) && !offers(head, body, word), "{body}");
    }
}
