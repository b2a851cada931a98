//! Clicks, completion, hover and rename among binders. `$0` marks the cursor.

use crate::clicking::{offered, taken};
use crate::features::{completions, hover, renamed};
use harrop_analysis::Control;
use harrop_analysis::actions::Part;
use harrop_tests::{accepted, example, invariants};

#[test]
fn a_click_asks_for_a_term_and_chooses_an_eigenvariable() {
    let goal = "use IQC\ntheorem t: ∀x P(x), Q(x1) ⇒ ∀x ∃y R(x, y) by $0?";
    let left = offered(goal, Some(Part::Left(0))).remove(0);
    assert_eq!((&*left.text, left.asks, left.terms), ("LAll", vec!["t".into()], Some(vec!["t".into()])));
    assert_eq!(left.goals, ["Q(x1), P(?t) ⇒ ∀x ∃y R(x, y)"]);
    let right = offered(goal, Some(Part::Right(0))).remove(0);
    assert_eq!((&*right.text, right.asks.len()), ("RAll", 0));
    assert!(taken(goal, None, "LAll", &[("t", "f(c)")]).unwrap().contains("LAll with f(c)"));
    assert!(taken(goal, None, "LAll", &[("t", "a ∧ b")]).is_err());
}

#[test]
fn a_click_offers_induction_on_each_variable() {
    let steps = offered("use HA\ntheorem t: m + n = n + m by $0?", Some(Part::Right(0)));
    let induction = steps.iter().find(|step| step.text == "Ind with t := n").unwrap();
    assert_eq!(induction.goals, ["⇒ m + 0 = 0 + m", "m + y = y + m ⇒ m + S(y) = S(y) + m"]);
    assert!(steps.iter().any(|step| step.text == "Ind with t := m"));
}

#[test]
fn completion_has_the_variables_in_scope() {
    let names = completions("use IQC\ntheorem t: ∀one P(one) → ∃two R(two, t$0) by ?");
    assert!(names.contains(&"two".into()) && !names.contains(&"one".into()), "{names:?}");
    assert!(completions("use IQC\ntheorem t: ∃mine P(mine) ⇒ ∃y P(y) { LEx; REx with m$0 }").contains(&"mine".into()));
    assert!(completions("symbol Less(x, y)\naxiom a: L$0").contains(&"Less".into()));
}

#[test]
fn hover_tells_a_bound_variable_from_a_free_one() {
    assert!(hover("use IQC\ntheorem t: ∀x (P(x) → ∃x Q($0x)) by ?").contains("\n∃x Q(x)\n"));
    assert_eq!(hover("use IQC\ntheorem t: ∀y P(y) → Q($0x) by ?"), "A free variable.");
    assert!(hover("use IQC\ntheorem t: $0∃x P(x) ⇒ q by ?").contains("Basic"));
}

#[test]
fn rename_keeps_to_one_binder_and_refuses_to_capture() {
    let theorem = |formula: &str| format!("use IQC\ntheorem t: {formula} ⇒ ⊤ by RTop");
    let marked = theorem("∀$0x (R(x, c) → ∃x P(x) ∧ ∃y R(x, y)), ∀x P(x)");
    assert_eq!(renamed(&marked, "z").unwrap(), theorem("∀z (R(z, c) → ∃x P(x) ∧ ∃y R(z, y)), ∀x P(x)"));
    for captured in ["c", "y", "R"] {
        assert!(renamed(&marked, captured).is_err(), "{captured}");
    }
    let opened = "use IQC\ntheorem t: ∃$0x P(x) ⇒ ∃y P(y) { LEx; REx with x; id }";
    accepted(&renamed(opened, "z").unwrap());
    let symbol = "symbol $0Big(x)\naxiom a: Big(t)\naxiom b: ∀Big P(Big)";
    assert_eq!(renamed(symbol, "Huge").unwrap(), "symbol Huge(x)\naxiom a: Huge(t)\naxiom b: ∀Big P(Big)");
}

#[test]
fn the_examples_are_typed_key_by_key() {
    for (text, stride) in [(example("quantifiers"), 7), (example("arithmetic"), 23)] {
        let mut module = invariants::check("");
        for (count, (end, _)) in text.char_indices().enumerate() {
            module = module.revise(&text[..end], &Control::new(&Default::default(), true));
            assert!(module.diagnostics().iter().all(|found| found.code != "kernel"), "{}", &text[..end]);
            if count % stride == 0 {
                invariants::assert_agree(&module, &invariants::check(&text[..end]));
            }
            if count % (5 * stride) == 0 {
                invariants::hold(&text[..end]);
            }
        }
    }
}

/// Words are dropped, doubled, and put for others.
#[test]
fn nothing_breaks_on_a_mangled_example() {
    let extra = "∀ ∃ . = ≠ + · ( ) , x y S 0 7 with := from fresh symbol def RAll LEx Ind Subst ? auto Γ □ * forall t";
    let theorems = [example("quantifiers"), example("arithmetic"), harrop_tests::workloads::halving("5")];
    for seed in crate::generated::seeds(60) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let text = &theorems[seed as usize % theorems.len()];
        let mut words: Vec<&str> = text.split_inclusive([' ', '(', ')', '\n']).collect();
        for _ in 0..rng.usize(1..6) {
            let (at, other) = (rng.usize(..words.len()), words[rng.usize(..words.len())]);
            let word = rng.choice(Vec::from_iter(extra.split_inclusive(' '))).unwrap();
            words.splice(at..at + rng.usize(..2), [None, Some(other), Some(word)][rng.usize(..3)]);
        }
        invariants::hold(&words.concat());
    }
}
