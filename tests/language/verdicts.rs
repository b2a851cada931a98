//! Verdicts on calculi.

use harrop_analysis::{CalculusReport, Workspace};
use harrop_tests::{accepted, errors, example};

fn verdict(text: &str) -> CalculusReport {
    accepted(text).calculi().pop().unwrap()
}

/// T-free, T-full, serial, and the guarantee.
fn frames(text: &str) -> [Option<bool>; 4] {
    let found = verdict(text);
    [found.t_free, found.t_full, found.serial, found.visser_harrop]
}

const Y: Option<bool> = Some(true);
const N: Option<bool> = Some(false);

#[test]
fn ck_and_ik_with_every_subset_of_t_b_4_5() {
    for (base, subset) in ["CK", "IK"].into_iter().flat_map(|base| (0..16).map(move |subset| (base, subset))) {
        let chosen = ["T", "B", "4", "5"].into_iter().enumerate().filter(|pair| subset >> pair.0 & 1 == 1);
        let text = chosen.fold(format!("use {base}"), |text, pair| format!("{text} + {}", pair.1));
        assert_eq!(frames(&text), if subset & 1 == 1 { [N, Y, N, Y] } else { [Y, N, N, Y] }, "{text}");
        assert!(verdict(&text).constructive && verdict(&text).strong == Y);
    }
}

#[test]
fn fragments_and_the_calculi_between() {
    for (calculus, expected) in [
        ("LJ", [Y, Y, N, Y]),
        ("CKBox + 4_a", [Y, N, N, Y]),
        ("CKBox + T_a + 4_a", [N, Y, N, Y]),
        ("CKBox + D_a", [N, N, N, Y]),
        ("BLL", [Y, N, N, Y]),
        ("PLL", [N, Y, N, Y]),
        ("MIPC", [N, Y, N, Y]),
        ("CK + D", [N, N, Y, Y]),
        ("IK + D", [N, N, Y, Y]),
        ("CK + ga(0,1,0,1)", [N, N, Y, Y]),
        ("CK + D + 4", [N, N, N, Y]),
        ("IK + D + 4", [N, N, N, N]),
        ("CK + D_b", [N, N, None, Y]),
        ("CK + T_a", [N, None, N, Y]),
        ("CK + den_a(0) + den_b(0)", [N, Y, N, Y]),
        ("LJ + T_a", [N, None, N, Y]),
    ] {
        assert_eq!(frames(&format!("use {calculus}")), expected, "{calculus}");
    }
}

#[test]
fn every_family_has_the_papers_formula_and_is_constructive() {
    for (member, formula) in [
        ("den_a(2)", "□□□p → □□p"),
        ("den_b(1)", "◇p → ◇◇p"),
        ("4_a(0,2)", "p → □□p"),
        ("4_b(1,3)", "◇◇◇p → ◇p"),
        ("tra_a(0)", "p → □p"),
        ("tra_a(2)", "p ∧ □p ∧ □□p → □□□p"),
        ("tra_b(1)", "◇◇p → p ∨ ◇p"),
        ("ga(1,2,3,4)", "◇□□p → □□□◇◇◇◇p"),
        ("bw(1)", "◇p ∧ ◇q → ◇(p ∧ (q ∨ ◇q)) ∨ ◇(q ∧ (p ∨ ◇p))"),
        ("bd(0)", "◇(□p ∧ ⊥) → p"),
        ("bd(2)", "◇(□r ∧ (q ∨ □(◇¬q ∨ p ∨ □(◇¬p ∨ ⊥)))) → r"),
    ] {
        assert_eq!(frames(&format!("use CK + {member}\ntheorem t: {formula} by {member}"))[..1], [Y], "{member}");
        assert!(verdict(&format!("use CK + {member}")).constructive, "{member}");
    }
}

#[test]
fn a_no_has_a_witness_and_an_open_question_has_its_lemma() {
    let why = |text, name| verdict(text).properties.into_iter().find(|row| row.name == name).unwrap().why;
    assert_eq!(why("use CS4", "T-free"), "`T_a` fails on the irreflexive node when `p` is false");
    assert_eq!(why("use CK + T_a", "T-full"), "a theorem `p → ◇p` would settle it");
    let weak = verdict("use id + cut + Lw + Lc + LBot + RTop + Rw + LAnd1 + LAnd2 + RAnd + LOr + ROr1 + ROr2 + RImp");
    assert!(weak.strong.is_none() && weak.visser_harrop.is_none() && weak.reason.contains("it lacks `LImp`"));
    let broken = verdict("axiom a: p → q\nuse LJ + a");
    assert!(broken.inconsistent && broken.constructive && broken.visser_harrop == Y);
    assert_eq!(verdict("axiom lem: p ∨ ¬p\nuse CK + lem").visser_harrop, N);
}

#[test]
fn laws_count_when_a_rule_gives_them_or_a_theorem_proves_them() {
    let rules = "rule open { Γ, p ⇒ Δ --- Γ, □p ⇒ Δ }\nrule now { Γ ⇒ p --- Γ ⇒ ◇p }\nuse CK + open + now";
    assert_eq!(frames(rules), [N, Y, N, Y]);
    let serial = "use CK + D_b\ntheorem d: □p → ◇p { RImp; cut with ◇⊤; mp from D_b, RTop; KDia; id }";
    assert_eq!(frames(serial), [N, N, Y, Y]);
    assert_eq!(frames(&serial.replace("KDia; id }", "KDia; id }\nuse CK + D_a")), [N, N, None, Y]);
}

#[test]
fn natural_deduction_is_strong_whether_or_not_its_author_derives_the_left_rules() {
    let text = example("natural_deduction");
    assert_eq!(verdict(&text).strong, Y);
    let bare = &text[..text.find("/// Cut is").unwrap()];
    assert_eq!(verdict(bare).strong, Y);
    assert_eq!(verdict(&bare.replace(" + AndE2", "")).strong, None);
}

pub const TWICE: &str = "rule or_to { Γ, p ⇒ r; Γ, q ⇒ r --- Γ, p ∨ q ⇒ r }
rule or_nothing { Γ, q ⇒; Γ, p ⇒ --- Γ, p ∨ q ⇒ }
use id + LBot + RTop + Lw + Rw + cut + LAnd1 + LAnd2 + RAnd + ROr1 + ROr2 + LImp + RImp + or_to + or_nothing
rule merge { h: Γ, p, p ⇒ Δ --- Γ, p ⇒ Δ } by { cut with p; id; h }
";

#[test]
fn a_rule_with_delta_may_be_there_twice() {
    assert_eq!(verdict(TWICE).strong, Y);
    assert_eq!(verdict(&TWICE.replace(" + or_nothing", "")).strong, Y, "`or_to` at `⊥` gives the other half");
    assert_eq!(verdict(&TWICE.replace(" + or_to", "")).strong, None);
}

#[test]
fn the_negative_results_are_stated_only_where_their_conditions_hold() {
    let states = |calculus: &str| {
        verdict(&format!("axiom lem: p ∨ ¬p\naxiom safe: ¬¬¬p → ¬p\naxiom odd: □p ∨ ¬□p\nuse {calculus}"))
            .remark
            .is_some()
    };
    for calculus in ["LJ + lem", "CK + lem", "IK + lem + 4 + bd(2)", "CS4 + lem"] {
        assert!(states(calculus), "{calculus}");
    }
    for calculus in ["LJ + safe", "CK + safe", "CK + lem + D", "CK + lem + odd", "CK + GL_Box + lem", "id + lem"] {
        assert!(!states(calculus), "{calculus}");
    }
}

#[test]
fn consistency_is_shown_by_a_frame_and_inconsistency_by_a_proof() {
    let rules = "rule converse { p ⇒ q --- q ⇒ p }\nrule lob { Γ, □Γ, □p ⇒ p --- □Γ ⇒ □p }
        rule drop { ⇒ ◇p --- ⇒ p }\naxiom all: □p\naxiom absurd_world: ◇⊥";
    for (calculus, consistent) in [
        ("LJ + converse", N),
        ("id + cut + RTop + LBot + converse", N),
        ("CS4 + all", N),
        ("CKBox + T_a + lob", N),
        ("CK + drop + absurd_world", N),
        ("IK + absurd_world", N),
        ("IS5", Y),
        ("CK + all", Y),
        ("CK + lob", Y),
        ("id + converse", None),
    ] {
        let found = verdict(&format!("{rules}\nuse {calculus}"));
        assert_eq!((found.consistent, found.inconsistent), (consistent, consistent == N), "{calculus}");
        assert_eq!(found.reason.contains("inconsistent"), consistent == N, "{}", found.reason);
    }
}

#[test]
fn a_theorem_can_show_inconsistency_where_search_does_not() {
    let rules =
        "axiom far: □^30 p\nrule near { ⇒ □^30 p --- ⇒ ¬◇^30 q → p }\naxiom none: ¬◇^30 ⊥\nuse CK + far + near + none";
    assert_eq!(verdict(rules).consistent, None);
    let proved = verdict(&format!("{rules}\ntheorem t: ⊥ {{ mp with ¬◇^30 ⊥; {{ near; far }}; none }}"));
    assert!(proved.inconsistent && proved.reason.contains("`t` gives `⇒ ⊥`"));
}

#[test]
fn an_axiom_that_weakens_a_calculus_without_lw_is_pointed_out() {
    let advice = "rule ax { --- p ⇒ p }";
    let weakened = "\nuse ax + RImp\ntheorem k: a → b → a { RImp; RImp; ax }";
    assert!(verdict(&format!("axiom ax: p ⇒ p{weakened}")).reason.ends_with(&format!("write `{advice}`")));
    assert_eq!(errors(&Workspace::check_text(&format!("{advice}{weakened}"))).len(), 1);
    for text in ["axiom ax: p ⇒ p\nuse ax + Lw", "axiom ax: Γ, p ⇒ p\nuse ax", "rule ax { --- p ⇒ p }\nuse ax"] {
        assert!(!verdict(text).reason.contains("any context"), "{text}");
    }
}
