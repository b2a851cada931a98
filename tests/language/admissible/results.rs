//! The answers for calculi from the literature, and how they read.

use super::report;
use harrop_analysis::admissible::{Admissibility, Finding, text};
use harrop_tests::brute::{self, Verdict};
use harrop_tests::formula::Sequent;
use harrop_tests::rulebook::Rulebook;

/// Identity, weakening, contraction and cut: `+` holds, `h` holds and preserves height, `-` fails, `?` is open.
fn signs(report: &Admissibility) -> String {
    let sign = |it: &Finding| match (it.holds, it.preserves_height) {
        (_, Some(true)) => 'h',
        (Some(holds), _) => ['-', '+'][usize::from(holds)],
        (None, _) => '?',
    };
    report.findings().take(4).map(sign).collect()
}

/// After the signs come the premises that are not shown invertible, if they are to be compared.
#[track_caller]
fn assert_results(rows: &[(&str, &str, Option<&str>)]) {
    for &(name, expected, not_invertible) in rows {
        let book = Rulebook::named(name);
        let report = report(&book.text());
        assert_eq!(signs(&report), expected, "{name}");
        let others = report.inversions.iter().filter(|it| it.holds != Some(true));
        let others: Vec<String> = others.map(|it| format!("{} {}", it.name, it.answer())).collect();
        let others = others.join("; ").replace(" fails", "").replace(", premise ", "/");
        assert!(not_invertible.is_none_or(|expected| others == expected), "{name}: {others}");
        for sequent in report.findings().filter_map(|it| it.counterexample.as_ref()) {
            let verdict = brute::prove(&book.without_cut(), &Sequent::parse(sequent));
            assert!(!matches!(verdict, Verdict::Proved(_)), "{name} proves {sequent}");
        }
    }
}

#[test]
fn the_g3_calculi_have_all_the_properties() {
    assert_results(&[
        ("G3c", "+hh+", Some("")),
        ("G3cNot", "+hh+", Some("")),
        ("G3Iff", "+hh+", Some("")),
        ("Boolean", "+hh+", Some("")),
        ("G3i", "+hh+", Some("orR1; orR2; impL/1")),
        ("G3ip", "+h++", Some("ROr1; ROr2; G3_LImp/1")),
        ("G3im", "+hh+", Some("m_impR; m_impL/1")),
        ("G3imWide", "+hh+", Some("m_impR")),
        ("FDE", "+hh+", Some("orR1; orR2; negandR1; negandR2")),
        ("G3CK", "+hh+", Some("orR1; orR2; impL/1; i_k; i_dia")),
        ("G3Lax", "+hh+", Some("orR1; orR2; impL/1; laxR")),
    ]);
}

#[test]
fn so_have_the_g3_calculi_for_modal_logics() {
    assert_results(&[
        ("G3K", "+hh+", Some("k")),
        ("G3T", "+hh+", Some("k")),
        ("G3D", "+hh+", Some("k; d")),
        ("G3DPrincipal", "+hh+", Some("k; d_principal")),
        ("G3K4", "+hh+", Some("k4")),
        ("G3KD4", "+hh+", Some("k4; d4")),
        ("G3S4", "+hh+", Some("s4")),
        ("G3s", "+hh+", Some("s4_box; s4_dia")),
    ]);
}

#[test]
fn cut_is_admissible_where_contraction_is_a_rule() {
    assert_results(&[
        ("LJ", "+h++", Some("Lw; Rw; LAnd1; LAnd2; ROr1; ROr2; LImp/1")),
        ("LK", "+h++", Some("Lw; LK_Rw")),
        ("Maehara", "+h++", Some("Lw; LK_Rw; LK_LImp/1; Maehara_RImp")),
        ("Gentzen", "++++", None),
        ("CK", "++++", None),
        ("iK4", "+h++", None),
        ("iS4", "+h++", None),
        ("Lax", "+h++", None),
        ("LKS4", "++++", None),
    ]);
}

#[test]
fn cut_is_admissible_in_substructural_calculi() {
    assert_results(&[
        ("BCI", "+--+", None),
        ("BCK", "++-+", None),
        ("Relevant", "+?++", None),
        ("IMALL", "+--+", None),
        ("Linear", "+--+", None),
        ("MELL", "+--+", None),
    ]);
}

#[test]
fn cut_is_refuted_where_it_fails() {
    assert_results(&[
        ("Prior", "-hh-", None),
        ("Once", "+h--", None),
        ("TOnce", "+h--", None),
        ("G3S5", "+h?-", Some("s5")),
        ("LKS5", "+++-", None),
        ("BiInt", "+hh-", None),
        ("Rauszer", "+h+-", None),
    ]);
}

#[test]
fn cut_is_refuted_for_kb() {
    assert_results(&[("G3KB", "+h--", None), ("LKB", "+++-", None)]);
}

/// Cut is admissible in both, by other arguments.
#[test]
fn what_the_induction_does_not_give_stays_open() {
    assert_results(&[("G4i", "?h??", None), ("G3GL", "+hh?", Some("gl"))]);
}

#[test]
fn a_stuck_case_shows_the_derivation_that_it_would_need() {
    let report = report(&Rulebook::named("G3GL").text());
    let groups = &report.cut.arguments[0].groups;
    assert!(groups.len() == 1 && groups[0].is_stuck && report.cut.summary == "1 case stuck", "{}", report.cut.summary);
    let (case, printed) = (&groups[0].cases[0], text::proof(&report.cut).join("\n"));
    assert_eq!(case.title, "`gl` against `gl`");
    assert_eq!((&*case.after[0].rule, case.after[0].premises.len()), ("?", 2));
    assert!(printed.contains("Cut is open.") && printed.contains("would need"), "{printed}");
}

#[test]
fn routine_cases_are_grouped_and_the_others_are_not() {
    let report = report(&Rulebook::named("G3i").text());
    let groups = &report.cut.arguments.last().unwrap().groups;
    let sizes: Vec<usize> = groups.iter().map(|group| group.cases.len()).collect();
    assert_eq!(sizes, [1, 3, 1, 8, 28, 1, 1, 1, 1]);
    assert!(
        groups[1].text.starts_with("The left proof ends in `andL`, `orL` or `impL`, with the formula not principal.")
    );
    let principal = &groups[8].cases[0];
    assert_eq!(principal.title, "`impR` against `impL`");
    assert_eq!(principal.before[0].sequent, principal.after[0].sequent);
    assert_eq!(principal.after.iter().filter(|node| node.rule == "cut(IH)").count(), 3);
}

#[test]
fn a_proof_comes_after_all_that_it_uses() {
    for name in ["G3i", "G3T", "LK", "Maehara", "Linear"] {
        let report = report(&Rulebook::named(name).text());
        let mut proved = String::new();
        for argument in report.in_order().into_iter().filter(|it| it.holds == Some(true)).flat_map(|it| &it.arguments) {
            proved += &argument.title;
            let nodes = argument.groups.iter().flat_map(|it| &it.cases).flat_map(|it| &it.after);
            for label in nodes.filter(|node| node.repeated && !node.rule.contains("IH")).map(|node| &*node.rule) {
                let titles = [
                    ("weak", "Weak"),
                    ("contr", "Contr"),
                    ("merge", "Merg"),
                    ("mix", "Mix"),
                    ("cut", "Cut"),
                    ("identity", "Id"),
                ];
                let own = || label.trim_start_matches("inv(").trim_end_matches(')');
                let title = titles.iter().find(|it| it.0 == label).map_or_else(own, |it| it.1);
                assert!(proved.contains(title), "{name}: {} uses {label}", argument.title);
            }
        }
    }
}

#[test]
fn a_cut_is_known_by_its_shape_and_left_out() {
    let g3i = Rulebook::named("G3i").text();
    let note = |rule: &str| {
        report(&format!("{}rule r {rule}\n{}", g3i, g3i.lines().last().unwrap().to_string() + " + r")).note
    };
    for rule in ["{ Σ, y ⇒ z; Γ ⇒ y --- Σ, Γ ⇒ z }", "{ Γ ⇒ a; Γ, a ⇒ Δ --- Γ ⇒ Δ } atomic a"] {
        assert_eq!(note(rule).as_deref(), Some("All this is about the calculus without `r`."), "{rule}");
    }
    assert_eq!(note("{ Γ ⇒ y; Γ ⇒ y → z --- Γ ⇒ z }"), None);
}

#[test]
fn weakening_is_found_however_many_contexts_a_rule_has() {
    let rule = "rule r { Γ₁, Γ₂, Γ₃ ⇒ p; Γ₄, Γ₅, Γ₆, Γ₇ ⇒ q --- Γ₁, Γ₂, Γ₃, Γ₄, Γ₅, Γ₆, Γ₇ ⇒ p ∧ q }";
    assert_eq!(report(&format!("{rule}\nuse id + r")).weakening.preserves_height, Some(true));
}

#[test]
fn a_rule_beyond_the_method_leaves_it_open() {
    let deep = (0..60).fold("p".to_string(), |formula, _| format!("({formula} ∧ p)"));
    let large = report(&format!("rule big {{ --- Γ ⇒ {deep} }}\nuse G3ip + big"));
    assert!(signs(&large) == "????" && large.note.unwrap().contains("`big` is too large"));
    let twice = report("rule twice { Γ ⇒ p --- Γ, Γ ⇒ p ⊗ p }\nrule one { --- p ⇒ p }\nuse one + twice");
    assert_eq!(signs(&twice), "+-??");
}

/// The rules for `→` take `¬a` apart into `a` and `⊥`, for which this calculus has nothing.
#[test]
fn a_counterexample_has_only_what_the_rules_spell_out() {
    let rules = ["Boolean", "c_impL", "c_impR"].into_iter().flat_map(|name| Rulebook::named(name).0);
    let report = report(&Rulebook(rules.collect()).text());
    assert!(report.findings().filter_map(|it| it.counterexample.as_ref()).all(|it| !it.contains('⊥')));
    assert!(report.identity.holds.is_none() && report.note.unwrap().contains("Without a rule for `⊥`"));
}
