//! What extraction finds, how it is written, and why it refuses.

use harrop_analysis::Workspace;
use harrop_tests::{accepted, certificate, errors, example, extracted, workloads};

const SWAP: &str = "lemma swap: p ∨ q ⇒ q ∨ p { LOr; ROr2; id; ROr1; id }\n";

#[track_caller]
fn goal(text: &str) -> String {
    extracted(&accepted(text), "t").unwrap().0.goal
}

#[track_caller]
fn rewritten(text: &str) -> String {
    extracted(&accepted(text), "t").unwrap().1
}

#[track_caller]
fn refusal(text: &str) -> String {
    extracted(&Workspace::check_text(text), "t").err().expect("it is refused")
}

#[test]
fn a_small_result_is_tidied() {
    let lemma = "lemma l: p ∧ q, q → r ⇒ s ∨ p ∧ r { ROr2; cut with q; { LAnd; id }; LImp; id; LAnd; RAnd; id; id }";
    let (_, new) = extracted(&accepted(&format!("{lemma}\ntheorem t: a ∧ b, b → c ⇒ d ∨ a ∧ c by l")), "t").unwrap();
    let steps = new.split_once("theorem t").unwrap().1;
    assert!(steps.contains("⇒ a ∧ c {") && steps.contains("LImp") && !steps.contains("cut"), "{new}");

    // Here the chaining itself gives a cut.
    let text = "use CS4\nlemma l: □(p ∧ q) ⇒ s ∨ ◇q by auto\ntheorem t: □(a ∧ b) ⇒ d ∨ ◇b by l";
    let (_, new) = extracted(&accepted(text), "t").unwrap();
    assert!(new.ends_with("⇒ ◇b {\n  LBox\n  LAnd2\n  RDia\n  id\n}"), "{new}");
}

#[test]
fn the_disjunct_is_the_one_that_the_proof_establishes() {
    assert_eq!(goal(&format!("{SWAP}theorem t: a ⇒ c ∨ a {{ cut with a ∨ c; ROr1; id; swap }}")), "a");
    assert_eq!(goal(&format!("{SWAP}theorem t: (x ∨ y ∨ ⊤) ∨ z {{ cut with z ∨ x ∨ y ∨ ⊤; auto; swap }}")), "⊤");
    assert_eq!(
        goal(&format!("{SWAP}theorem t: a ∧ b → ¬c → c ∨ b {{ RImp; RImp; cut with b ∨ c; auto; swap }}")),
        "a ∧ b → ¬c → b"
    );
    assert_eq!(goal("theorem t: a, ¬a ⇒ b ∨ c { LNot; id }"), "b");
    assert_eq!(goal("use CKBox + T_a\ntheorem t: □(a ∧ b) ⇒ c ∨ b { mp with □(c ∨ b); T_a; KBox; auto }"), "b");
    assert_eq!(goal("use PLL\ntheorem t: a, ◇a → b ⇒ c ∨ b by auto"), "b");
}

#[test]
fn an_antecedent_is_second_best() {
    let (found, _) = extracted(&accepted("theorem t: (a → a) → b ∨ c ⇒ b ∨ c by auto"), "t").unwrap();
    assert!(!found.is_disjunct && found.goal == "a → a" && found.title.contains("an antecedent and not a disjunct"));
    assert_eq!(goal("theorem t: a, a → b ∧ (c ∨ d) ⇒ b ∨ e { LImp; id; LAnd1; ROr1; id }"), "b");
}

#[test]
fn the_authors_own_text_survives_where_it_can() {
    let ors = "/// Doc.\r\ntheorem t: a => b | (a & a) | c {\r\n\tROr2\r\n\tROr1\r\n\t// why\r\n\tRAnd { id } { id }\r\n}\r\n";
    assert_eq!(rewritten(ors), "/// Doc.\r\ntheorem t: a => a & a {\r\n\t// why\r\n\tRAnd { id } { id }\r\n}\r\n");
    let forward = "theorem t: a ⇒ b ∨ a ∨ c {\n  have mine: a ⇒ a by id\n  have x: a ⇒ a ∨ c by ROr1 from mine\n  have y: a ⇒ b ∨ a ∨ c by ROr2 from x\n  y\n}";
    assert_eq!(rewritten(forward), "theorem t: a ⇒ a {\n  have mine: a ⇒ a by id\n  mine\n}");
    assert_eq!(rewritten("lemma t: a → b ∨ a { RImp; ROr2; id }"), "lemma t: a → a { RImp; id }");
}

#[test]
fn new_text_keeps_the_files_style_and_defs() {
    let text = "def two(x) := x /\\ x\r\ntheorem t: a => c \\/ two(a) {\r\n\tcut with two(a)\r\n\t{ RAnd; id; id }\r\n\tROr2; id\r\n}\r\n";
    assert_eq!(rewritten(text), "def two(x) := x /\\ x\r\ntheorem t: a => two(a) {\r\n\tRAnd\r\n\tid\r\n\tid\r\n}\r\n");
}

#[test]
fn a_theorem_that_others_use_stays_true() {
    let used = rewritten("/// Doc.\ntheorem t: a ⇒ c ∨ a by auto\ntheorem u: b ⇒ c ∨ b by t");
    assert!(
        used.starts_with("theorem t_disjunct: a ⇒ a by id\n\n/// Doc.\ntheorem t: a ⇒ c ∨ a by ROr2 from t_disjunct\n"),
        "{used}"
    );
    let used = rewritten("theorem t: a → c ∨ a { RImp; mp with a; RImp; ROr2; id; id }\ntheorem u: b → c ∨ b by t");
    assert!(used.contains("RImp\n  ROr2\n  mp with a from t_disjunct, id\n}"), "{used}");
    let old = "theorem t: ⊤ → b ∨ c ⇒ b ∨ c by auto\ntheorem u: ⊤ → b ∨ c ⇒ b ∨ c by t";
    assert!(rewritten(old).ends_with(old));
    // The old proof needs no cut and no RImp, so a user without them must not be made to.
    let old = "theorem t: ⊤ ⇒ a → ⊤ ∨ c { RImp; ROr1; id }\nuse id + RImp + ROr1\ntheorem u: ⊤ ⇒ b → ⊤ ∨ c by t";
    assert!(rewritten(old).ends_with(old));
}

#[test]
fn the_result_is_in_the_rules_of_the_calculus() {
    let (found, text) = extracted(&accepted(&example("natural_deduction")), "detour").unwrap();
    let steps = certificate(&accepted(&text), "detour").to_string();
    assert!(found.goal == "b" && steps.contains("AndE2") && !steps.contains("\"cut\""));
    let twice = format!(
        "{}theorem t: a ∧ b ⇒ c ∨ a ∧ a {{ cut with a; LAnd1; id; ROr2; RAnd; id; id }}",
        crate::verdicts::TWICE
    );
    assert_eq!(goal(&twice), "a ∧ a");
    assert_eq!(goal("theorem cut: ⊤ by RTop\nlemma id: ⊤ by RTop\ntheorem t: a ∧ (a → b) ⇒ c ∨ b by auto"), "b");
}

#[test]
fn an_inconsistent_rule_is_the_last_resort() {
    assert_eq!(
        goal(
            "rule pick { Γ ⇒ p ∧ ¬q → r --- Γ ⇒ s ∨ p }\nuse LJ + pick\ntheorem t: a ∨ b { pick with q := b, r := ⊤; auto }"
        ),
        "a"
    );
    assert_eq!(goal("axiom any: p ∨ q\nuse LJ + any\ntheorem t: b ⇒ a ∨ b by any"), "b");
}

#[test]
fn serial_calculi_reach_what_is_settled_at_a_later_world() {
    let hidden = "theorem t: □□(a ∧ b) ⇒ ◇◇c ∨ ◇◇a { cut with ◇◇(c ∨ a); { mp with □◇(c ∨ a); D; KBox; mp with □(c ∨ a); D; KBox; auto }
      mp with ◇(◇c ∨ ◇a); DiaOr; KDia; mp from DiaOr, id }";
    assert_eq!(goal(&format!("use IK + D\n{hidden}")), "◇◇a");
    assert_eq!(goal("use IK + D\ntheorem t: □a, □¬a ⇒ b ∨ c by auto"), "b");
}

#[test]
fn serial_output_grows_linearly_with_the_depth() {
    let sizes = [5, 50, 500].map(|depth| {
        let (found, _) = extracted(&accepted(&workloads::serial(depth)), "deep").unwrap();
        assert_eq!(found.goal, format!("◇^{depth} a"));
        found.declaration.len()
    });
    assert!(sizes.windows(2).all(|pair| pair[1] <= 13 * pair[0]), "{sizes:?}");
}

#[test]
fn comments_around_the_replaced_steps_stay() {
    assert_eq!(rewritten("theorem t: a ⇒ b ∨ a by // easy\n  auto\n"), "theorem t: a ⇒ a by id // easy\n");
    let text = "theorem t: a, c ⇒ b ∨ // one\r\n  a ∧ c // two\r\n{ // three\r\n  cut with ⊤; RTop // gone\r\n  auto // four\r\n} // five";
    assert_eq!(
        rewritten(text),
        "theorem t: a, c ⇒ a ∧ c { // one\r\n  // two\r\n  // three\r\n  // four\r\n  RAnd\r\n  id\r\n  id\r\n} // five"
    );
    let used = rewritten("theorem t: a ⇒ c ∨ a by // why\n auto\ntheorem u: b ⇒ c ∨ b by t");
    assert!(used.contains("by ROr2 from t_disjunct // why\n"), "{used}");
}

#[test]
fn a_refusal_names_its_cause() {
    let lem = "axiom lem: p ∨ ¬p\nuse LJ + lem\n";
    assert!(
        refusal(&format!("{lem}theorem t: a ∨ ¬a by lem"))
            .contains("proves `⇒ a ∨ ¬a` uses the non-constructive rule `lem`")
    );
    assert!(refusal(&format!("{lem}lemma l: a ∨ ¬a by lem\ntheorem t: b ∨ ¬b by l")).contains("`lem`, through `l`"));
    assert!(
        refusal("theorem t: a ∨ b ⇒ b ∨ a by auto").contains("`a ∨ b` is neither a Harrop formula nor an implication")
    );
    assert!(
        refusal("axiom odd: ◇⊤ ∨ □⊥\nuse CK + odd\ntheorem t: ◇⊤ ∨ □⊥ by odd")
            .ends_with("it fails where neither `◇⊤` nor `□⊥` is forced")
    );
    assert!(
        refusal("axiom w: p ∧ q ⇒ p ∨ q\nuse id + cut + Lw + Lc + w\ntheorem t: a ∧ b ⇒ a ∨ b by w")
            .contains("lacks rules of LJ; add `LBot`, `LAnd1`")
    );
    assert!(refusal("theorem t: a ∨ b by ?").contains("not complete"));
    assert!(refusal("theorem t: ⊤ by RTop").contains("no disjunction"));
    assert_eq!(goal(&format!("{lem}theorem t: a ⇒ b ∨ a {{ cut with c ∨ ¬c; lem; ROr2; id }}")), "a");
}

#[test]
fn circuits_extract_to_text_that_grows_linearly() {
    let sizes = [100, 400].map(|gates| {
        let (text, disjunct) = workloads::circuit(gates, gates as u64);
        let (found, new) = extracted(&accepted(&text), "output").unwrap();
        assert_eq!(found.goal, disjunct);
        (text.len(), new.len())
    });
    assert!(sizes.iter().all(|(before, after)| after < before), "{sizes:?}");
}

#[test]
fn visser_closes_the_conclusion_for_every_n_in_any_order() {
    for n in 1..5 {
        let hypothesis = (1..n).map(|i| format!("(a{i} → b{i} ∨ c) ∧ ")).collect::<String>() + "((x → x) → c ∨ d) ∧ □h";
        let disjuncts: Vec<String> = (1..n)
            .map(|i| format!("a{i}"))
            .chain(["d", "x → x", "c"].map(Into::into))
            .map(|right| format!("({hypothesis} → {right})"))
            .collect();
        accepted(&format!(
            "use CK\nlemma p: ({hypothesis} → c ∨ d) ∨ e by auto\ntheorem t: (e ∨ {}) ∨ {} by visser from p",
            disjuncts[0],
            disjuncts[1..].join(" ∨ ")
        ));
    }
    accepted("lemma p: (¬a → b ∨ c) ∨ ⊤ by auto\ntheorem t: ⊤ ∨ (¬a → b) ∨ (¬a → c) by visser from p");
    accepted("lemma p: ¬a → b ∨ ¬a by auto\ntheorem t: (¬(x ∧ y) → z) ∨ (¬(x ∧ y) → ¬(x ∧ y)) by visser from p");
    accepted("rule r { --- Γ ⇒ (¬a → b) ∨ (¬a → ¬a) } by { have p: ¬a → b ∨ ¬a by auto; visser from p }");
}

#[test]
fn visser_refuses_premises_and_wrong_goals() {
    for (text, words) in [
        ("rule kp { h: ⇒ ¬p → q ∨ r --- ⇒ (¬p → q) ∨ (¬p → r) } by visser from h", "admissible and not derivable"),
        (
            "rule kp { h: ⇒ q --- ⇒ (¬p → q) ∨ (¬p → r) } by { have x: ¬p → q ∨ r { RImp; ROr1; h }; visser from x }",
            "admissible and not derivable",
        ),
        ("lemma p: ¬a → b ∨ ¬a by auto\ntheorem t: (¬a → b) ∨ c by visser from p", "no disjunct of the goal"),
        (
            "lemma p: a ∨ b → a ∨ b by auto\ntheorem t: (a ∨ b → a) ∨ (a ∨ b → b) by visser from p",
            "neither a Harrop formula",
        ),
        ("theorem t: ⊤ by visser from RTop", "needs a proof of"),
    ] {
        let found = errors(&Workspace::check_text(text));
        assert!(
            found.len() == 1 && found[0].code == "visser" && found[0].message.contains(words),
            "{text}\n{found:#?}"
        );
    }
}
