//! Search and extraction in calculi without the structural rules.

use crate::generated::{assert_is_target, seeds};
use harrop_analysis::actions::{Mode, extract};
use harrop_analysis::prove::{Answer, prove};
use harrop_analysis::{Control, apply};
use harrop_tests::calculi::CUT_FREE;
use harrop_tests::formula::{Formula, Sequent, make};
use harrop_tests::{accepted, extracted};

fn rewritten(text: &str) -> (String, String) {
    let (found, new) = extracted(&accepted(text), "t").unwrap();
    (found.title, new)
}

#[test]
fn the_result_is_the_authors_proof_with_another_right_side() {
    let (_, new) =
        rewritten("use G3ip\ntheorem t: a ∧ e ⇒ (a → b) → c ∨ d ∨ b { G3_LAnd; RImp; G3_LImp; id; ROr2; ROr2; id }");
    assert_eq!(new, "use G3ip\ntheorem t: a ∧ e ⇒ (a → b) → b {\n  G3_LAnd\n  RImp\n  G3_LImp\n  id\n  id\n}");
    assert!(
        rewritten("use G4ip\ntheorem t: a, ¬a ⇒ b → c ∨ d { G4_Known; LBot }")
            .1
            .contains("⇒ b → c {\n  G4_Known on a, ¬a\n  LBot")
    );
    assert!(rewritten("use G4ip\ntheorem t: a, a → b ∨ c ⇒ b ∨ c { G4_Known; id }").1.ends_with("⇒ a by id"));
}

/// The branch ends in `id` before a leaf is picked, and the goal is too large to be tidied.
const CITED: &str = "use G4ip
def e := x ∧ x ∧ x ∧ x ∧ x ∧ x ∧ x ∧ x ∧ x ∧ x
def a := e ∧ e ∧ e ∧ e ∧ e ∧ e ∧ e ∧ e ∧ e ∧ e ∧ e
def f := (y → y) → d ∨ c ∧ b
lemma l: r, s, (p → p) → q ⇒ q { G4_ImpImp; { RImp; id }; id }

/// Why.
theorem t: a, a → b ∧ c, f ⇒ d ∨ c ∧ b by l
";

#[test]
fn a_small_result_is_tidied_into_the_calculus_itself() {
    let (title, new) = rewritten(&CITED.replace("def a", "def unused"));
    assert!(title.ends_with("`c ∧ b`") && new.matches("use ").count() == 1 && !new.contains("cut"), "{new}");
}

#[test]
fn where_the_branch_reaches_no_target_a_use_adds_what_the_result_needs() {
    let (title, new) = rewritten(&format!("{CITED}theorem after: a ⇒ a by id\n"));
    assert!(title.ends_with("`c ∧ b`, under a `use` that adds `cut`, `Lw` and `Lc`"), "{title}");
    assert!(
        new.contains("Lw + Lc\n\n/// Why.\ntheorem t: ")
            && new.ends_with("}\n\nuse G4ip\ntheorem after: a ⇒ a by id\n"),
        "{new}"
    );

    let (title, new) = rewritten(&format!("{CITED}theorem user: a, a → b ∧ c, f ⇒ d ∨ c ∧ b by t"));
    assert!(title.ends_with("`t` stays for its users") && new.contains("}\n\nuse G4ip\n\n/// Why."), "{new}");

    let (_, new) = rewritten(&format!("rule Lw {{ Γ ⇒ p --- Γ ⇒ p ∨ p }}\n{CITED}"));
    assert!(new.contains("std.Lw + Lc"), "{new}");
}

#[test]
fn where_those_rules_are_admissible_the_result_is_in_the_calculus_itself() {
    let reason = accepted("use G3ip").calculi().remove(0).reason;
    assert_eq!(reason, "extraction is guaranteed: every rule is safe, and the structural rules are admissible");
    assert!(accepted("use G4ip").calculi()[0].reason.ends_with("though a result may need `cut`, `Lw` and `Lc`"));

    let rules = include_str!("../published/Dragalin.hrp").split("theorem").next().unwrap();
    for (sequent, target) in [
        ("a, (a → a) → c, ¬b ∨ ¬c → c ⇒ (c ∨ c) ∧ c ∨ ¬(a → a)", "`(c ∨ c) ∧ c`"),
        // The result needs only some of the hypotheses, and the calculus has no rule to drop the others.
        (
            "a, a ∧ a → c ∧ (a → b), (a ∨ c → a ∨ a) → (a ∨ b) ∧ b ∧ a ∨ ¬(a ∧ a) ⇒ ¬(a ∧ a) ∨ (a ∨ b) ∧ b ∧ a",
            "`(a ∨ b) ∧ b ∧ a`",
        ),
    ] {
        let (title, new) = rewritten(&format!("{rules}theorem l: {sequent} by auto\ntheorem t: {sequent} by l"));
        assert!(title.ends_with(target) && new.matches("\nuse ").count() == 1, "{title}\n{new}");
    }
}

#[test]
fn a_have_is_extracted_under_such_a_use_too() {
    let text = CITED.replace("∧ b by l", "∧ b {\n  have h: a, a → b ∧ c, f ⇒ d ∨ c ∧ b by l\n  h\n}");
    let at = text.find("h:").unwrap() as u32;
    let found = extract(&accepted(&text), at, Mode::Replace, &Default::default(), &Control::default()).ok().unwrap();
    let new = apply(&text, &found.edits);
    assert!(new.ends_with("  h\n}\n\nuse G4ip\n") && accepted(&new).calculi().len() == 2, "{new}");
}

/// `auto` has to find each proof that LJ's decision procedure knows of.
#[test]
fn generated_sequents_are_proved_and_extracted() {
    let mut counts = [0, 0];
    for (calculus, seed) in CUT_FREE.into_iter().flat_map(|calculus| seeds(150).map(move |seed| (calculus, seed))) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut formula = |depth| Formula::random(&mut rng, depth, &["a", "b", "c"], &[]);
        let [c, d] = [formula(2), formula(2)];
        let consequent = if seed % 2 == 0 { formula(2) } else { make("∨", [&d, &c]) };
        let left = vec![make("a", []), make("→", [&formula(2), &formula(2)]), make("→", [&formula(3), &consequent])];
        let sequent = Sequent { left, right: vec![make("∨", [&c, &d])] };
        if let Ok(Answer::Proved(_)) = prove(&sequent.to_string(), "LJ", &Control::default()) {
            let text = format!("{}theorem t: {sequent} by auto", calculus.header());
            let (found, new) = extracted(&accepted(&text), "t").unwrap_or_else(|cause| panic!("{cause}\n{text}"));
            assert_is_target(&found, &new, &sequent, calculus.0);
            counts[usize::from(found.is_disjunct)] += 1;
        }
    }
    assert!(counts[0] > 5 && counts[1] > 50, "{counts:?}");
}
