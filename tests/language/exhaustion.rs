//! "Unprovable" by a search that has tried everything.

use harrop_analysis::features::{dead_ends, panel};
use harrop_analysis::prove::Answer;
use harrop_analysis::{Control, Module, Workspace};
use harrop_tests::formula::{Formula, Sequent};
use harrop_tests::strategies::{for_all, formula_over};
use harrop_tests::{accepted, answer, errors, example, report};
use proptest::collection::vec;
use proptest::sample::subsequence;

/// Only the searches for a refutation run for a hole.
fn is_dead_end(header: &Module, sequent: &str) -> bool {
    let text = format!("{}\ntheorem t: {sequent} by ?", &**header.source());
    let module = header.revise(&text, &Control::default());
    assert_eq!(errors(&module), []);
    !dead_ends(&module, &Control::default()).unwrap().is_empty()
}

#[test]
fn the_message_says_what_the_answer_rests_on() {
    let linear = accepted(&example("linear"));
    for (sequent, words) in
        [("a ⇒ a ⊗ a", "come to an end"), ("!(a ⊸ a) ⇒ a", "sequents as sets"), ("!b, a ⇒ a ⊗ a", "copyable formulas")]
    {
        assert!(report(&linear, sequent).reason.unwrap().contains(words), "{sequent}");
        let error =
            errors(&Workspace::check_text(&format!("{}theorem t: {sequent} by auto", &**linear.source()))).remove(0);
        assert!(error.code == "unprovable" && error.message.contains(words), "{error:?}");
    }
}

#[test]
fn such_a_hole_is_a_dead_end_with_its_step() {
    let text = example("linear") + "theorem t: a, b ⇒ a ⊗ b { RTensor on b; ?; ? }";
    let (module, control) = (Workspace::check_text(&text), Control::default());
    let warnings = dead_ends(&module, &control).unwrap();
    assert!(warnings.len() == 2 && warnings[0].message.contains("since `RTensor on b`"), "{warnings:?}");
    let shown = panel(&module, text.len() as u32 - 3, &control).unwrap();
    let dead_end = &shown.dead_ends[0];
    assert!(dead_end.reason.contains("The search was complete") && dead_end.blamed.is_some());
    assert!(dead_end.countermodel.worlds.is_empty() && shown.at_cursor.countermodel.is_none());
}

#[test]
fn a_step_that_cannot_be_listed_leaves_it_unknown() {
    let linear = example("linear");
    for rule in ["Γ ⇒ p; Σ, p ⇒ Δ --- Γ, Σ ⇒ Δ", "Γ, Σ ⇒ p --- Γ ⇒ p", "Γ ⇒ p --- Γ, Γ ⇒ p ⊗ q", "Γ ⇒ p ⊗ 1 --- Γ ⇒ p"]
    {
        assert!(
            !is_dead_end(&accepted(&format!("{linear}rule r {{ {rule} }}\nuse Linear + r")), "a ⇒ a ⊗ a"),
            "{rule}"
        );
    }
}

#[test]
fn the_premises_of_a_derived_rule_are_granted() {
    let code = |rows: &str| {
        let text = format!("{}rule r {{ {rows} }} by auto", example("linear"));
        errors(&Workspace::check_text(&text)).first().map(|error| error.code)
    };
    assert_eq!(code("h: Γ ⇒ p --- Γ, !q ⇒ p ⊗ 1"), None);
    assert_eq!(code("h: !Γ ⇒ p; k: Σ ⇒ q --- !Γ, Σ ⇒ q ⊗ !p"), None);
    assert_eq!(code("h: Γ ⇒ p --- Γ ⇒ p ⊗ p"), Some("unprovable"));
    assert_eq!(code("Γ ⇒ p --- Γ ⇒ p ⊗ 1"), Some("not-found"));
}

/// Every split of every context, in linear logic without `!`.
fn is_provable(left: &[Formula], right: &Formula) -> bool {
    let with = |rest: &[Formula], more: &[Formula], right| is_provable(&[rest, more].concat(), right);
    let any_split = |all: &[Formula], test: &dyn Fn(&[Formula], &[Formula]) -> bool| {
        let part =
            |mask: usize| Vec::from_iter((0..all.len()).filter(|at| mask >> at & 1 == 1).map(|at| all[at].clone()));
        (0..1 << all.len()).any(|mask| test(&part(mask), &part(!mask)))
    };
    let by_right = match (&*right.0, &right.1[..]) {
        ("⊤", _) => true,
        ("1", _) => left.is_empty(),
        ("⊗", [a, b]) => any_split(left, &|first, second| is_provable(first, a) && is_provable(second, b)),
        ("⊸", [a, b]) => with(left, std::slice::from_ref(a), b),
        ("∧", [a, b]) => is_provable(left, a) && is_provable(left, b),
        ("⊕", [a, b]) => is_provable(left, a) || is_provable(left, b),
        _ => left == [right.clone()],
    };
    by_right
        || (0..left.len()).any(|at| {
            let (rest, parts) = (&[&left[..at], &left[at + 1..]].concat(), &left[at].1[..]);
            match &*left[at].0 {
                "0" => true,
                "1" | "⊗" => with(rest, parts, right),
                "⊸" => {
                    any_split(rest, &|first, second| is_provable(first, &parts[0]) && with(second, &parts[1..], right))
                }
                "∧" => parts.chunks(1).any(|part| with(rest, part, right)),
                "⊕" => parts.chunks(1).all(|part| with(rest, part, right)),
                _ => false,
            }
        })
}

#[test]
fn without_exponentials_every_answer_is_that_of_brute_force() {
    let (linear, mut counts) = (accepted(&example("linear")), [0; 2]);
    let formula = formula_over(2, &["a", "a", "a", "b", "b", "1", "0", "⊤"], &[], &["⊗", "⊸", "∧", "⊕"]);
    for_all(300, (vec(formula.clone(), 0..3), formula), |(left, right)| {
        let expected = is_provable(&left, &right);
        let sequent = Sequent { left, right: vec![right] }.to_string();
        let found = answer(&linear, &sequent);
        assert!(if expected { matches!(found, Answer::Proved(_)) } else { matches!(found, Answer::Unprovable(None)) });
        assert_eq!(is_dead_end(&linear, &sequent), !expected);
        counts[usize::from(expected)] += 1;
    });
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

/// Rules of many shapes, among them some that no book has.
const POOL: [&str; 24] = [
    "--- Γ, p ⇒ p } atomic p //",
    "Γ ⇒ Δ --- Γ, p ⇒ Δ",
    "Γ, p, p ⇒ Δ --- Γ, p ⇒ Δ",
    "Γ ⇒ Δ --- Γ, !p ⇒ Δ",
    "Γ, !p, !p ⇒ Δ --- Γ, !p ⇒ Δ",
    "Γ, p ⇒ Δ --- Γ, !p ⇒ Δ",
    "Γ, !p, p ⇒ Δ --- Γ, !p ⇒ Δ",
    "!Γ ⇒ p --- !Γ ⇒ !p",
    "Γ ⇒ p --- !Γ ⇒ !p",
    "Γ, !Γ ⇒ p --- Σ, !Γ ⇒ !p",
    "!Γ ⇒ p --- Γ ⇒ !p",
    "Γ, p, q ⇒ Δ --- Γ, p ⊗ q ⇒ Δ",
    "Γ, p ⇒ Δ --- Γ, p ⊗ q ⇒ Δ",
    "Γ ⇒ p; Σ ⇒ q --- Γ, Σ ⇒ p ⊗ q",
    "Γ ⇒ p; Γ ⇒ q --- Γ ⇒ p ⊗ q",
    "Γ, Π ⇒ p; Γ, Σ ⇒ q --- Γ, Π, Σ ⇒ p ⊗ q",
    "Γ, p ⇒ q --- Γ ⇒ p ⊸ q",
    "Γ, Γ, p ⇒ q --- Γ ⇒ p ⊸ q",
    "Γ ⇒ p; Σ, q ⇒ Δ --- Γ, Σ, p ⊸ q ⇒ Δ",
    "Γ, p ⊸ q ⇒ p; Γ, q ⇒ Δ --- Γ, p ⊸ q ⇒ Δ",
    "Γ, q ⇒ Δ --- Γ, p, p ⊸ q ⇒ Δ",
    "Γ, p ⇒ q, Δ --- Γ ⇒ p ⊸ q, Δ",
    "Γ ⇒ p, p, Δ --- Γ ⇒ p, Δ",
    "Γ ⇒ p, Δ; Σ, q ⇒ Π --- Γ, Σ, p ⊸ q ⇒ Δ, Π",
];

#[test]
fn in_any_calculus_what_has_a_proof_is_no_dead_end() {
    let (formula, mut counts) = (formula_over(2, &["a", "a", "b"], &["!"], &["⊗", "⊸"]), [0; 2]);
    let rules = subsequence(Vec::from_iter(0..POOL.len()), 7..15);
    for_all(25, (rules, vec((vec(formula.clone(), 1..3), formula), 6)), |(rules, goals)| {
        let declared: String = rules.iter().map(|&at| format!("rule r{at} {{ {} }}\n", POOL[at])).collect();
        let sum: String = rules.iter().map(|at| format!(" + r{at}")).collect();
        let header =
            accepted(&format!("rule i {{ --- p ⇒ p }}\nrule all {{ --- !p ⊗ p ⊸ 1 ⇒ 1 }}\n{declared}use i + all{sum}"));
        for (left, right) in goals {
            let sequent = Sequent { left, right: vec![right] }.to_string();
            let is_proved = matches!(report(&header, &sequent).answer, Answer::Proved(_));
            let is_refuted = is_dead_end(&header, &sequent);
            assert!(!(is_proved && is_refuted), "{sequent} in\n{}", &**header.source());
            counts = [counts[0] + usize::from(is_proved), counts[1] + usize::from(is_refuted)];
        }
    });
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}
