//! Calculi as they are published: their verdicts, what is said of their rules, and extraction in them.

use harrop_analysis::{CalculusReport, Control, Module, Span, Workspace, features};
use harrop_tests::{accepted, cursor, extracted, files};
use std::sync::Arc;

pub fn published(name: &str) -> Arc<Module> {
    accepted(&files("tests/published", "hrp").into_iter().find(|file| file.0 == format!("{name}.hrp")).unwrap().1)
}

pub fn verdict(text: &str) -> CalculusReport {
    accepted(text).calculi().pop().unwrap()
}

fn reading(report: &CalculusReport) -> Option<[&'static str; 2]> {
    assert_eq!(report.visser_harrop == Some(true), report.unsafe_rules.is_empty(), "{}", report.reason);
    report.reading.as_ref().map(|reading| [reading.boxes, reading.diamonds])
}

fn codes(module: &Module, code: &str) -> usize {
    module.diagnostics().iter().filter(|found| found.code == code).count()
}

const T_FREE: Option<[&str; 2]> = Some(["opaque", "never"]);

#[test]
fn each_published_calculus_is_guaranteed_and_extracts_in_its_own_rules() {
    for (name, expected, results) in [
        ("CS4", Some(["open", "open"]), &[("pick", "◇□b")][..]),
        ("G3ip", T_FREE, &[("disjunct", "b"), ("antecedent", "a → a"), ("found", "b")]),
        ("G4ip", T_FREE, &[("disjunct", "b"), ("nested", "b"), ("curried", "a ∧ b")]),
        ("Gentzen", T_FREE, &[("pick", "b"), ("found", "b")]),
        ("IEL", T_FREE, &[("pick", "b")]),
        ("PLL", Some(["opaque", "open"]), &[("pick", "◇b")]),
        ("WK", T_FREE, &[("pick", "b")]),
        ("iGL", T_FREE, &[("pick", "b")]),
        ("iSL", T_FREE, &[("pick", "□(c → c)")]),
    ] {
        let module = published(name);
        assert_eq!(reading(&module.calculi()[0]), expected, "{name}");
        assert_eq!(codes(&module, "not-constructive-step"), 0, "{name}");
        for rule in module.rules().iter().filter(|rule| rule.label == "not-constructive") {
            assert!(
                matches!(rule.standing, Some("safe" | "derivable")) && rule.reason.contains("it is safe"),
                "{rule:?}"
            );
        }
        for &(theorem, goal) in results {
            let (found, new) = extracted(&module, theorem).unwrap();
            assert!(found.goal == goal && new.matches("\nuse ").count() == 1, "{new}");
        }
    }
}

#[test]
fn the_examples_give_what_their_comments_say() {
    let provability = [("by_loeb", "b"), ("never_consistent", "¬¬□⊥"), ("opened", "a"), ("known", "b")];
    for (name, results) in [("g3ip", &[("pick", "b"), ("antecedent", "a → a")][..]), ("provability", &provability)] {
        let module = accepted(&harrop_tests::example(name));
        results.iter().for_each(|&(theorem, goal)| assert_eq!(extracted(&module, theorem).unwrap().0.goal, goal));
    }
}

#[test]
fn logics_by_their_axioms_have_a_reading() {
    let axioms = "axiom loeb: □(□p → p) → □p\naxiom strong: (□p → p) → p\naxiom reflect: □p → ¬¬p
        axiom grz: □(□(p → □p) → p) → p\naxiom mckinsey: □◇p → ◇□p\n";
    for (sum, expected) in [
        ("CKBox + loeb", ["opaque", "never"]),
        ("IK + loeb", ["opaque", "never"]),
        ("CKBox + c_a + strong", ["opaque", "never"]),
        ("CKBox + c_a + reflect", ["opaque", "never"]),
        ("CKBox + D_a + 4_a", ["opaque", "never"]),
        ("CKBox + T_a + 4_a + grz", ["open", "never"]),
        ("CK + D", ["opaque", "opaque"]),
        ("CK + D + 4 + 5", ["opaque", "opaque"]),
        ("CK + D + 4 + mckinsey", ["opaque", "opaque"]),
        ("CK + T_a + 4_a", ["open", "never"]),
        ("CK + T_b + 4_b", ["opaque", "opaque"]),
        ("iK4", ["opaque", "never"]),
        ("iS4", ["open", "never"]),
        ("iGL", ["opaque", "never"]),
        ("iSL", ["opaque", "never"]),
        ("IEL", ["opaque", "never"]),
        ("WK", ["opaque", "never"]),
        ("G3ip", ["opaque", "never"]),
        ("G4ip + WK_Box", ["opaque", "never"]),
    ] {
        assert_eq!(reading(&verdict(&format!("{axioms}use {sum}"))), Some(expected), "{sum}");
    }
    assert_eq!((reading(&verdict("use IK + D")), verdict("use IK + D").visser_harrop), (None, Some(true)));
}

#[test]
fn the_rules_to_blame_are_named_with_the_situation_in_which_they_fail() {
    let module = published("unsafe");
    let found: Vec<_> =
        module.calculi().into_iter().map(|it| (it.visser_harrop, reading(&it), it.unsafe_rules.concat())).collect();
    assert_eq!(found, ["kuznetsov", "linear", "kreisel_putnam"].map(|name| (Some(false), None, name.to_string())));
    assert!(module.rules().iter().all(|rule| rule.standing != Some("safe")));
    assert_eq!(
        module.calculi()[0].reason,
        "extraction is not guaranteed: `kuznetsov` is not safe\n\
         `kuznetsov` is not safe: with `□` opaque, it fails where `□p` is forced and neither `q` nor `q → p` is forced"
    );
    assert_eq!(verdict("axiom dne: ¬¬p → p\nuse iGL + dne").unsafe_rules, ["dne"]);
    assert_eq!(verdict("axiom bad: p ∨ ¬q\nuse LJ + bad").unsafe_rules, ["bad"]);
    assert_eq!(verdict("use IK + D + 4").unsafe_rules.len(), 1);
}

#[test]
fn a_lemma_is_shown_and_may_serve_for_each_member_of_a_context() {
    let remark = |text: &str| accepted(text).rules().pop().unwrap().remark.unwrap();
    assert!(published("iSL").rules()[0].remark.as_ref().unwrap().contains("by the lemma `p ⇒ □p`"));
    assert!(remark("rule dead { Γ ⇒ --- Π, □Γ ⇒ Δ }\nuse CKBox + dead").contains("by the lemma `□Γ ⇒ ⊥`"));
    let rule = "rule past { □Γ ⇒ p --- Γ ⇒ p ∨ ⊥ }\nuse CKBox + c_a + past\n";
    assert!(remark(rule).contains("by the lemma `Γ ⇒ □Γ`"), "{}", remark(rule));
    let text = format!("{rule}theorem t: a ⇒ (b ∨ □a) ∨ ⊥ {{ past; ROr2; id }}");
    assert_eq!(extracted(&accepted(&text), "t").unwrap().0.goal, "□a");
}

#[test]
fn only_the_steps_of_an_unsafe_rule_are_suspect_and_blamed() {
    let text = "axiom lem: p ∨ ¬p\nuse iGL + lem
        theorem boxed: □a ⇒ b ∨ □□a { cut with □□a; { GL_Box; id }; ROr2; id }
        theorem both: □a ⇒ b ∨ ¬b { cut with □□a ∧ (b ∨ ¬b); { RAnd; { GL_Box; id }; lem }; LAnd2; id }
        theorem cases: □(a ∨ b), c ∨ d ⇒ d ∨ c { cut with □⊤; { GL_Box; RTop }; auto }";
    let module = accepted(text);
    let hints = module.diagnostics().into_iter().filter(|found| found.code == "not-constructive-step");
    assert_eq!(hints.map(|hint| hint.span.of(text)).collect::<Vec<_>>(), ["lem"]);
    assert_eq!(extracted(&module, "boxed").unwrap().0.goal, "□□a");
    let cause = extracted(&module, "both").err().unwrap();
    assert!(cause.contains("rule `lem`") && !cause.contains("GL_Box"), "{cause}");
    assert!(extracted(&module, "cases").err().unwrap().starts_with("the hypothesis `c ∨ d`"));
}

#[test]
fn a_proof_may_have_a_reading_that_its_calculus_lacks() {
    let text = "axiom strong: (□p → p) → p\nuse IK + D + 4 + c_a + strong + T_b
        theorem t: □(c → c) ∨ b {
          have cases: □(c → c) ∨ b ⇒ c → c by auto
          mp with □(□(c → c) ∨ b) → □(c → c) ∨ b; strong; RImp; ROr1; KBox from cases
        }";
    assert_eq!(extracted(&accepted(text), "t").unwrap().0.goal, "□(c → c)");
}

#[test]
fn a_theorem_of_a_constructive_form_is_opened_where_its_line_does_not_hold() {
    let text = "axiom any: ◇p\naxiom loeb: □(□p → p) → □p\nuse CK + any + loeb
        lemma l: ◇p ∨ ◇q { ROr1; any }\ntheorem t: ◇a ∨ ◇b by l";
    assert_eq!(extracted(&accepted(text), "t").unwrap().0.goal, "◇a");
}

#[test]
fn the_rules_of_the_base_are_derived_without_help() {
    for name in ["Gentzen", "iGL", "IEL", "WK", "PLL"] {
        assert_eq!(published(name).calculi()[0].strong, Some(true), "{name}");
    }
    assert_eq!(verdict("rule refl { Γ ⇒ □p --- Γ ⇒ p ∧ p }\nuse CKBox + refl").t_full, Some(true));
    let by_cut = "use id + LBot + RTop + Lw + Rw + cut + LAnd1 + LAnd2 + RAnd + LOr + ROr1 + ROr2 + LImp + RImp
        theorem t: a ∧ b ⇒ c ∨ b ∧ a { cut with b; LAnd2; id; ROr2; RAnd; id; LAnd1; id }";
    let (found, new) = extracted(&accepted(by_cut), "t").unwrap();
    assert!(verdict(by_cut).strong == Some(true) && found.goal == "b ∧ a" && !new.contains("Lc"), "{new}");
}

#[test]
fn other_styles_of_calculus_are_guaranteed_too() {
    let natural = harrop_tests::example("natural_deduction");
    let natural =
        natural[..natural.find("/// Cut is").unwrap()].replace(" + weaken + contract + anything", "").replace('Δ', "r");
    let hilbert = "axiom k: p → q → p\naxiom a1: p ∧ q → p\naxiom a2: p ∧ q → q\naxiom a3: p → q → p ∧ q
        axiom o1: p → p ∨ q\naxiom o2: q → p ∨ q\naxiom o3: (p → r) → (q → r) → p ∨ q → r\naxiom ef: ⊥ → p
        rule MP { Γ ⇒ p; Γ ⇒ p → q --- Γ ⇒ q }\nuse id + RImp + Lw + k + a1 + a2 + a3 + o1 + o2 + o3 + ef + MP";
    let lists = "rule Init { --- p ⇒ p }\nrule X { Γ, p, q, Σ ⇒ Δ --- Γ, q, p, Σ ⇒ Δ }\nrule W { Γ ⇒ Δ --- Γ, Σ ⇒ Δ }
        rule Cut { Γ ⇒ p; Σ, p ⇒ Δ --- Γ, Σ ⇒ Δ }\nrule ImpL { Γ ⇒ p; Σ, q ⇒ Δ --- Γ, Σ, p → q ⇒ Δ }
        rule B { --- ⊥ ⇒ }\nrule AndR { Γ ⇒ p; Σ ⇒ q --- Γ, Σ ⇒ p ∧ q }
        use Init + X + W + Cut + ImpL + B + Rw + Lc + LAnd1 + LAnd2 + AndR + LOr + ROr1 + ROr2 + RImp";
    for calculus in [&natural, hilbert, lists, "use G3ip + cut", "use G4ip + K4_Box"] {
        let text = format!("{calculus}\ntheorem t: a ∧ e, a → b ∧ d ⇒ c ∨ b ∧ a by auto");
        assert_eq!(verdict(&text).visser_harrop, Some(true), "{}", verdict(&text).reason);
        assert_eq!(extracted(&accepted(&text), "t").unwrap().0.goal, "b ∧ a");
    }
}

#[test]
fn a_letter_on_the_right_will_do_where_no_right_side_is_empty() {
    let own =
        "rule W { Γ ⇒ r --- Γ, p ⇒ r }\nrule C { Γ, p, p ⇒ r --- Γ, p ⇒ r }\nrule Cut { Γ ⇒ p; Σ, p ⇒ r --- Γ, Σ ⇒ r }
        use G3ip + W + C + Cut\ntheorem t: a, a → b ⇒ c ∨ b { Cut with b ∨ c; auto; auto }";
    assert_eq!(verdict(own).reason, "extraction is guaranteed: every rule is safe");
    assert_eq!(extracted(&accepted(own), "t").unwrap().0.title, "Replace the goal of `t` with `b`");
}

#[test]
fn a_calculus_that_counts_its_hypotheses_has_no_guarantee() {
    let affine = verdict("use id + LBot + Lw + LAnd1 + LAnd2 + RAnd + LOr + ROr1 + ROr2 + LImp + RImp");
    assert_eq!(
        affine.reason,
        "extraction is not known to be guaranteed: it lacks `Lc`\nHarrop finds no derivation of what it lacks; for the guarantee, add `+ Lc`"
    );
    let linear = "rule Init { --- p ⇒ p }\nrule ImpL { Γ ⇒ p; Σ, q ⇒ Δ --- Γ, Σ, p → q ⇒ Δ }
        use Init + ImpL + LBot + LAnd1 + LAnd2 + RAnd + LOr + ROr1 + ROr2 + RImp";
    assert_eq!(
        verdict(linear).reason,
        "extraction is not known to be guaranteed: it lacks `Lw` and `Lc`\nHarrop finds no derivation of what it lacks; for the guarantee, add `+ Lw + Lc`"
    );
}

#[test]
fn the_first_line_of_a_verdict_is_short_whatever_the_names() {
    let long = |n: usize| format!("{}{n}", "a_very_long_name_".repeat(9));
    let axioms: String = (0..40).map(|n| format!("axiom {}: p ∨ ¬p\naxiom s{n}: p ∨ ¬p\n", long(n))).collect();
    let sums = [(0..40).map(long).collect::<Vec<_>>(), (0..40).map(|n| format!("s{n}")).collect(), vec![long(0)]];
    let uses: String = sums.iter().map(|sum| format!("use LJ + {}\n", sum.join(" + "))).collect();
    let text = format!("{axioms}{uses}use id\nuse G4ip\nuse CK + T_a\naxiom {0}: p\nuse LJ + {0}", long(99));
    let verdicts: Vec<_> = accepted(&text).diagnostics().into_iter().filter(|found| found.code == "verdict").collect();
    assert_eq!(verdicts.len(), 7);
    for first in verdicts.iter().map(|found| found.message.lines().next().unwrap()) {
        assert!(first.starts_with("extraction is") && first.chars().count() <= 100 && !first.ends_with('…'), "{first}");
    }
}

#[test]
fn hovers_hints_and_colours_say_that_a_rule_is_safe() {
    let file = "rule G$1L { Γ, □Γ, □p ⇒ p --- Π, □Γ ⇒ □p }\n$2use LJ + GL\ntheorem t: □⊤ { GL; RTop }";
    let hover = |mark: &str| {
        let (text, at) = cursor(&file.replace(mark, "$0").replace("$1", "").replace("$2", ""));
        features::hover(&Workspace::check_text(&text), at, &Control::default()).unwrap().1
    };
    assert!(hover("$1").ends_with("Safe in `LJ + GL` with `□` opaque, so extraction is guaranteed there."));
    assert!(hover("$2").starts_with(
        "Extraction is guaranteed: every rule is safe with `□` opaque.

| Property     | Holds | Why |
| ------------ | ----- | --- |
| constructive | no    | because of `GL` |
| strong       | yes   |  |
"
    ));
    let module = accepted(&file.replace("$1", "").replace("$2", ""));
    let whole = Span::new(0, module.source().len());
    let hints: Vec<String> = features::inlay_hints(&module, whole).into_iter().map(|hint| hint.1).collect();
    assert_eq!(hints, ["not constructive, but safe", "safe · extraction guaranteed"]);
    assert!(features::highlights(&module, whole).iter().all(|token| !token.is_not_constructive));
    assert_eq!(features::lenses(&module)[0].rests_on, "rests on LJ and GL");
}

#[test]
fn a_verdict_that_takes_long_holds_up_nothing() {
    let text = format!("{}theorem t: a by id", published("unsafe").source().as_ref() as &str);
    let mut workspace = Workspace::default();
    let mut check = |is_impatient| {
        let control = Control::new(&Default::default(), is_impatient);
        workspace.check("", text.as_str().into(), &harrop_analysis::NoImports, &control, &mut |_| {})
    };
    let first = check(true);
    assert!(first.is_provisional() && codes(&first, "no-match") == 1 && codes(&first, "searching") > 0);
    assert_eq!((codes(&check(false), "verdict"), codes(&check(false), "searching")), (3, 0));
    let edited = check(false).revise(&format!("{text}\n// more"), &Control::new(&Default::default(), true));
    assert!(!edited.is_provisional() && codes(&edited, "verdict") == 3);
}

#[test]
fn a_users_names_shadow_the_published_calculi() {
    let module = accepted(
        "rule GL_Box { Γ ⇒ p --- Γ ⇒ □p }\ncalculus iGL = LJ + GL_Box\nuse iGL
        theorem t: a ⇒ □a { GL_Box; id }\nuse std.iGL\ntheorem u: □a ⇒ □□a { std.GL_Box; id }",
    );
    assert_eq!(module.calculi().iter().map(|report| report.constructive).collect::<Vec<_>>(), [true, false]);
}
