//! Rules that split or box their contexts, applied backward.

use harrop_analysis::actions::{Effect, actions};
use harrop_analysis::{Control, Span, Workspace, apply, features};
use harrop_tests::{accepted, cursor, errors};

const SPLIT: &str = "rule Init { --- p ⇒ p }
rule Cut { Γ ⇒ p; Σ, p ⇒ Δ --- Γ, Σ ⇒ Δ }
rule ImpL { Γ ⇒ p; Σ, q ⇒ Δ --- Γ, Σ, p → q ⇒ Δ }
calculus Linear = Init + Cut + ImpL + RImp\n";

/// The goals of the holes.
#[track_caller]
fn holes(text: &str) -> Vec<String> {
    let module = Workspace::check_text(text);
    assert_eq!(errors(&module), []);
    let holes = module.diagnostics().into_iter().filter(|found| found.code == "hole");
    holes.map(|hole| hole.message.trim_start_matches("hole: ").replace('`', "")).collect()
}

fn code(text: &str) -> &'static str {
    errors(&Workspace::check_text(text))[0].code
}

/// Each action's title, and the text after it.
fn offers(marked: &str) -> Vec<(String, String)> {
    let (text, at) = cursor(marked);
    let offered =
        actions(&Workspace::check_text(&text), Span { start: at, end: at }, &Default::default(), &Control::default());
    let edited = |effect| if let Effect::Edits(edits) = effect { Some(apply(&text, &edits)) } else { None };
    offered.into_iter().filter_map(|action| Some((action.title, edited(action.effect)?))).collect()
}

#[test]
fn with_weakening_and_contraction_each_premise_gets_everything_unless_on_narrows_the_first() {
    let goals =
        |step: &str| holes(&format!("{SPLIT}use Linear + Lw + Lc\ntheorem t: a, b, a → c ⇒ d {{ {step}; ?; ? }}"));
    assert_eq!(goals("ImpL"), ["a, b ⇒ a", "a, b, c ⇒ d"]);
    assert_eq!(goals("ImpL on a → c"), goals("ImpL"));
    assert_eq!(goals("ImpL on b"), ["b ⇒ a", "a, b, c ⇒ d"]);
    assert_eq!(goals("ImpL on b, a → c"), goals("ImpL on a → c, b"));
    assert_eq!(goals("Cut on a, a → c with c"), ["a, a → c ⇒ c", "a, b, a → c, c ⇒ d"]);
    assert_eq!(goals("Cut on ⊤ with c")[0], "⇒ c");
}

#[test]
fn a_boxed_context_takes_all_the_boxed_formulas_unless_on_narrows_it() {
    let goal = |calculus: &str, step: &str| {
        holes(&format!("use {calculus}\ntheorem t: a, □b, □c ⇒ □d {{ {step}; ? }}")).remove(0)
    };
    assert_eq!(goal("iGL", "GL_Box"), "b, c, □b, □c, □d ⇒ d");
    assert_eq!(goal("iGL", "GL_Box on □c"), "c, □c, □d ⇒ d");
    assert_eq!(goal("CK", "KBox on ⊤"), "⇒ d");
    assert_eq!(goal("IEL", "IEL_Box"), "a, □b, □c, b, c ⇒ d");
    assert_eq!(goal("IEL", "IEL_Box on □b"), "a, □b, □c, b ⇒ d");
    assert_eq!(goal("G3ip + IEL_Box", "IEL_Box"), "a, b, c ⇒ d");
    assert_eq!(goal("G3ip + IEL_Box", "IEL_Box on □b"), "a, □c, b ⇒ d");
}

#[test]
fn narrowing_gains_nothing_that_the_rule_does_not_give() {
    assert_eq!(code("use iGL\ntheorem t: a, □b ⇒ □a { GL_Box on a; id }"), "no-match");
    assert_eq!(code("use iGL\ntheorem t: □a, □b ⇒ □a { GL_Box on □b; id }"), "no-match");
    assert_eq!(code("theorem t: a, a → b ⇒ b { LImp on a → b, a; id; id }"), "no-match");
    assert_eq!(code("theorem t: a ⇒ a { cut on ⊤ with a; id; id }"), "no-match");
    let linear = format!("{SPLIT}use Linear\ntheorem t: a, a → a → b ⇒ b");
    assert_eq!(code(&format!("{linear} {{ ImpL on a → a → b, a; Init; ImpL on a → b, a; Init; Init }}")), "no-match");
    assert_eq!(code(&format!("{linear} {{ ImpL on a → a → b, a, a; ?; ? }}")), "no-match");
    assert_eq!(code("rule lose { Γ, Σ ⇒ p --- Γ ⇒ p }\nuse LJ + lose\ntheorem t: a { lose; ? }"), "undetermined");
}

#[test]
fn without_them_quick_fixes_offer_the_splits() {
    let file = |steps: &str| format!("{SPLIT}use Linear\ntheorem t: a, b, a → b → c ⇒ c {{ {steps} }}");
    let offered = offers(&file("$0ImpL; Init; ImpL on b → c, b; Init; Init"));
    assert_eq!(offered[0].0, "Apply it on `a → b → c, a`");
    accepted(&offered[0].1);
    let firsts: Vec<String> = offers(&file("$0ImpL; ?; ?")).iter().map(|(_, text)| holes(text).remove(0)).collect();
    assert_eq!(firsts, ["⇒ a", "a ⇒ a", "b ⇒ a", "a, b ⇒ a"]);
}

#[test]
fn of_many_splits_the_twelve_smallest_are_offered() {
    let offered = offers(&format!("{SPLIT}use Linear\ntheorem t: a, b, c, d, e, a → f ⇒ f {{ $0ImpL; ?; ? }}"));
    let given = |(_, text): &(String, String)| holes(text)[0].matches(char::is_alphabetic).count() - 1;
    assert_eq!(offered.iter().map(given).collect::<Vec<_>>(), [0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2]);
}

#[test]
fn completion_and_the_actions_at_a_hole_follow() {
    for (calculus, ways) in [("Linear + Lw + Lc", 1), ("Linear", 2)] {
        let marked = format!("{SPLIT}use {calculus}\ntheorem t: a, a → b ⇒ b {{ $0? }}");
        let (text, at) = cursor(&marked);
        let items = features::complete(&Workspace::check_text(&text), at, &Control::default()).items;
        assert!(items.iter().any(|item| item.label == "ImpL" && item.fits_goal));
        let offered = offers(&marked);
        assert_eq!(
            offered.iter().filter(|(title, text)| title.starts_with("Apply `ImpL") && holes(text).len() == 2).count(),
            ways
        );
        accepted(&offered.iter().find(|(title, _)| title.starts_with("Fill")).unwrap().1);
    }
}
