//! A message gives the true cause, and advice that can be followed.

use crate::notations::{complaints, fixes, mends};
use harrop_analysis::{Control, Workspace, features};
use harrop_tests::accepted;

const LINEAR: &str = "rule Init { --- p ⇒ p }\nrule TensorR { Γ ⇒ p; Σ ⇒ q --- Γ, Σ ⇒ p ⊗ q }\nuse Init + TensorR";

fn messages(text: &str) -> Vec<String> {
    complaints(text).into_iter().map(|found| found.message).collect()
}

#[track_caller]
fn says(text: &str, words: &str) {
    assert!(matches!(&messages(text)[..], [only] if only.contains(words)), "{text}\n{:#?}", messages(text));
}

#[test]
fn other_arrows_and_empty_sides_are_mended() {
    mends(
        "theorem t: $ by auto",
        &[
            ["a |= a", "`|=` is written `=>`", "a => a"],
            ["a ||- a", "`||-` is written `=>`", "a => a"],
            ["a ⊨ a", "`⊨` is written `⇒`", "a ⇒ a"],
            ["a ⊩ a", "`⊩` is written `⇒`", "a ⇒ a"],
            ["a, a → b ∴ b", "`∴` is written `⇒`", "a, a → b ⇒ b"],
            [r"a ∧ b \models a", "is LaTeX", "a ∧ b ⇒ a"],
            ["∅ ⊢ a → a", "an empty side is written as nothing; remove `∅`", "⊢ a → a"],
            ["{} ⊢ a → a", "remove `{}`", "⊢ a → a"],
            ["· ⊢ a → a", "remove `·`", "⊢ a → a"],
            ["a, ¬a ⊢ ∅", "remove `∅`", "a, ¬a ⊢"],
            ["$false ⇒ a", "`$false` is written `⊥`", "⊥ ⇒ a"],
            ["a ⇒ $true", "`$true` is written `⊤`", "a ⇒ ⊤"],
            ["$a ⇒ a", "`$` is LaTeX; remove it", "a ⇒ a"],
            [r"a,\ b ⇒ a", r"`\ ` is LaTeX; remove it", "a, b ⇒ a"],
            ["¬²a ⇒ ¬¬a", "a power is written `^2`", "¬^2 a ⇒ ¬¬a"],
        ],
    );
}

#[test]
fn a_power_that_is_a_letter_is_no_conjunction() {
    for power in ["□^n a", "□^{n+1} a", "◇ⁿ a", "[]^k a"] {
        let (message, fixed) = fixes(&format!("axiom x: {power} ⇒ a"));
        assert!(message.starts_with("a power must be a number") && fixed.is_empty(), "{message}");
    }
    says("axiom x: a ^ b ⇒ a", "write `∧`");
}

#[test]
fn sequents_of_other_kinds_are_said_to_be_unsupported() {
    for (rows, kind) in [
        ("G | Γ ⇒ p --- G | Γ ⇒ p ∨ q", "hypersequents"),
        ("Gamma => p | H --- Gamma => p | Sigma => q", "hypersequents"),
        ("--- p ⇒ q | q ⇒ p", "hypersequents"),
        ("x R y, Γ ⇒ y : p --- Γ ⇒ x : □p", "labelled sequents"),
        ("\n  xRy, Γ ⇒ y:p\n  ---\n  Γ ⇒ x:□p\n", "labelled sequents"),
        ("x ≤ y, Γ ⇒ y : p --- Γ ⇒ x : p", "labelled sequents"),
        ("Γ ⇒ Δ, [Σ ⇒ p] --- Γ ⇒ Δ, □p", "nested sequents"),
        ("Γ ⇒ Δ, [p] --- Γ ⇒ Δ, □p", "nested sequents"),
        ("Γ{[p]} --- Γ{□p}", "nested sequents"),
    ] {
        says(&format!("rule r {{ {rows} }}"), &format!("{kind} are not supported"));
    }
    says("theorem t: x : a ⇒ x : a by id", "labelled sequents are not supported");
    says("rule r { a: Γ ⇒ p   b: Γ ⇒ q --- Γ ⇒ p ∧ q }", "side by side");
    says("rule r { Γ, [p ∨ q] ∧ r ⇒ Δ --- Γ ⇒ Δ }", "square brackets");
}

#[test]
fn a_search_that_fails_says_what_stopped_it() {
    says(&format!("{LINEAR}\ntheorem t: a, b ⇒ a by auto"), "the search was complete");
    says(&format!("{LINEAR}\nrule r {{ h: p ⇒ q --- Γ, p ⇒ q ⊗ q }} by auto"), "the search was complete");
    let guessing =
        "rule Init { --- p ⇒ p }\nrule Back { q ⊗ q ⇒ --- ⇒ p }\nuse Init + Back\ntheorem t: a ⊗ b ⇒ a by auto";
    says(guessing, "cannot try `Back` in every way");
    says("rule Grow { ⇒ p ⊗ p --- ⇒ p }\nuse Grow\ntheorem t: a by auto", "within its budget");
    says("rule r { Γ ⇒ p --- Γ, q ⇒ p } by auto", "cannot use the first premise, which has no name");
    accepted("rule r { h: Γ ⇒ p --- Γ, q ⇒ p } by auto");
}

#[test]
fn the_advice_of_a_verdict_gives_the_guarantee() {
    let reason = accepted(LINEAR).calculi().remove(0).reason;
    let added = reason.rsplit('`').nth(1).unwrap();
    assert!(added.starts_with("+ Lw + Lc + LBot") && !reason.contains("deriving"), "{reason}");
    assert_eq!(accepted(&format!("{LINEAR} {added}")).calculi()[0].visser_harrop, Some(true));
}

#[test]
fn a_fact_that_is_out_of_reach_is_not_called_unknown() {
    says(
        "theorem t: a ⇒ a ∧ a { RAnd; { have h: a ⇒ a by id; h }; h }",
        "`h` is out of scope, since its block has ended",
    );
    says("theorem t: a ⇒ a { h; have h: a ⇒ a by id }", "`h` is stated further down");
    says("theorem t: a ⇒ a { have h: a ⇒ a by h; id }", "`h` cannot be used in its own proof");
}

#[test]
fn a_comment_is_no_part_of_a_name() {
    let text = "use CK + bd( // [a](b) `<c>`\n  2)\ntheorem t: □a ⇒ □a { bd( // `d`\n 2) }";
    let module = Workspace::check_text(text);
    assert_eq!(module.calculi()[0].name, "CK + bd(2)");
    says(text, "`bd(2)` concludes");
    let hovers = (0..text.len() as u32).filter_map(|at| features::hover(&module, at, &Control::default()));
    let shown = hovers.map(|hover| hover.1).chain(features::outline(&module).into_iter().map(|it| it.name));
    assert_eq!(shown.filter(|shown| shown.contains("[a]") || shown.contains("`d`")).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn an_atom_that_a_later_def_names_stays_an_atom_and_gets_a_warning() {
    let text = "/// Mine.\ntheorem t: later ⇒ later by id\n\n/// Its own.\ndef later := a ∧ b // soon\n";
    let (message, fixed) = fixes(text);
    assert!(message.starts_with("`later` is an atom here, since its `def` comes further down"), "{message}");
    assert_eq!(fixed, ["/// Its own.\ndef later := a ∧ b // soon\n/// Mine.\ntheorem t: later ⇒ later by id\n"]);
    accepted("theorem t: later ⇒ later by id\ndef later := a ∧ b\ntheorem u: c ⇒ c by t");
    says("def loop := loop → ⊥", "a `def` cannot use itself");
    says("theorem t: ⊤ { cut with x → x; auto; RTop }\ndef x := a", "`x` is an atom here");
    assert_eq!(messages("def f(x) := x ∧ x\ndef x := a\ntheorem t: f(x) ⇒ x by auto"), [""; 0]);
}

#[test]
fn names_that_print_alike_and_capitals_that_stand_for_contexts_get_a_warning() {
    assert_eq!(messages("theorem t: a1, a_1, a₁ ⇒ a1 by id").len(), 2);
    mends("theorem t: $ ⇒ a1 by id", &[["a1, a_1", "print them alike", "a1, a1"], ["a1, a₁", "alike", "a1, a1"]]);
    let join = messages("rule join { Φ ⇒ p; Ψ ⇒ q --- Φ, Ψ ⇒ p ∧ q }");
    assert!(matches!(&join[..], [first, second] if first.ends_with("write `Γ`") && second.ends_with("write `Σ`")));
    mends("rule k { $ }", &[["Xi => p --- []Xi => []p", "for a context", "Gamma => p --- []Gamma => []p"]]);
    for fine in [
        "theorem t: a1, a2, a_b, al ⇒ a1 by id",
        "theorem t: Φ, Ψ ⇒ ⊤ by RTop",
        "rule r { Γ, Φ ⇒ Δ --- Γ, Φ ∧ Ψ ⇒ Δ }",
        "rule r { Γ ⇒ Φ; Γ, Φ ⇒ Ψ --- Γ ⇒ Ψ }",
        "rule r { Γ ⇒ Δ --- Γ, Φ ⇒ Δ }",
    ] {
        assert_eq!(messages(fine), [""; 0], "{fine}");
    }
}
