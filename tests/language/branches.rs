//! A disjunct where there is one: the leaf that every branch picks, or else one that a short search proves.

use harrop_analysis::actions::{self, Effect, Findings, Mode};
use harrop_analysis::{Control, Span, apply};
use harrop_tests::{accepted, extracted};

const LEFT: &str = "a, a → b ∨ c, b → d, c → d";
const CASES: &str = "LOr; { ROr2; LImp on b → d; id; id }; { ROr2; LImp on c → d; id; id }";

#[track_caller]
fn disjunct(text: &str) -> String {
    let (found, new) = extracted(&accepted(text), "t").unwrap();
    assert!(found.is_disjunct && !found.title.contains("`use`"), "{new}");
    found.goal
}

fn findings(text: &str) -> Findings {
    let module = accepted(text);
    let offset = actions::theorem_named(&module, "t").unwrap();
    actions::extract_and_search(&module, offset, Mode::Replace, &Default::default(), &Control::default()).unwrap()
}

#[test]
fn the_leaf_that_every_branch_picks_is_the_result() {
    let start = "LImp on a → b ∨ c; id";
    let lemma = format!("lemma l: b ∨ c, b → d, c → d ⇒ e ∨ d {{ {CASES} }}");
    let two = "lemma l: p ∨ q, p → r, q → s ⇒ (e ∨ r) ∨ s { LOr; { ROr1; ROr2; auto }; { ROr2; auto } }";
    let rule = "rule both { x: Γ, p ⇒ r; y: Γ, q ⇒ r --- Γ, p ∨ q ⇒ s ∨ r } by { LOr; { ROr2; x }; { ROr2; y } }";
    let named = format!("have h: b ∨ c, b → d, c → d ⇒ e ∨ d {{ {CASES} }}");
    let wide =
        "LK_ROr; LK_LImp on a → b ∨ c; LK_id; LOr; LK_LImp on b → d; LK_id; LK_id; LK_LImp on c → d; LK_id; LK_id";
    for text in [
        format!("theorem t: {LEFT} ⇒ e ∨ d {{ {start}; {CASES} }}"),
        format!("theorem t: e, {LEFT} ⇒ e ∨ d {{ {start}; {CASES} }}"),
        format!("theorem t: {LEFT} ⇒ e ∨ d {{ cut with b ∨ c; auto; Lc on a; Lw on a; {CASES} }}"),
        format!("theorem t: {LEFT} ⇒ e ∨ d {{ cut with e ∨ d; {{ {start}; {CASES} }}; id }}"),
        format!("theorem t: {LEFT} ⇒ e ∨ d {{ {named}; LImp from id, h }}"),
        format!("theorem t: a, a → b ∨ c, b → d, ¬c ⇒ e ∨ d {{ {start}; LOr; {{ ROr2; auto }}; {{ LNot; id }} }}"),
        format!("{lemma}\ntheorem t: {LEFT} ⇒ x ∨ e ∨ d {{ {start}; ROr2; l }}"),
        format!("{two}\ntheorem t: {LEFT} ⇒ (e ∨ d) ∨ d {{ {start}; l }}"),
        format!("{rule}\ntheorem t: {LEFT} ⇒ e ∨ d {{ {start}; both; auto; auto }}"),
        format!("use G3ip\ntheorem t: {LEFT} ⇒ e ∨ d {{ {} }}", format!("{start}; {CASES}").replace("LImp", "G3_LImp")),
        format!("use Maehara\ntheorem t: {LEFT} ⇒ e ∨ d {{ {wide} }}"),
        format!("use Maehara\ntheorem t: {LEFT} ⇒ e, d {{ {} }}", &wide[8..]),
    ] {
        assert_eq!(disjunct(&text), "d", "{text}");
    }
    let early = "theorem t: a, a → b ∨ c ⇒ b ∨ c → e ∨ ⊤ { LImp; id; LOr; { RImp; ROr2; RTop }; { RImp; ROr2; RTop } }";
    assert_eq!(disjunct(early), "b ∨ c → ⊤");
    assert_eq!(disjunct("theorem t: a, a → b ∨ c, ¬b, ¬c ⇒ e ∨ d by auto"), "e");
}

#[test]
fn shared_branches_are_followed_once() {
    let have = |n: usize| format!("  have h{n}: b ∨ c, d ∨ d ⇒ e ∨ d by LOr on b ∨ c from h{0}, h{0}\n", n - 1);
    let first = "have h0: d ∨ d ⇒ e ∨ d { LOr; { ROr2; id }; { ROr2; id } }";
    let haves: String = (1..=300).map(have).collect();
    let text = format!(
        "theorem t: a, a → b ∨ c, a → d ∨ d ⇒ e ∨ d {{\n  {first}\n{haves}  LImp on a → b ∨ c; id; LImp; id; h300\n}}"
    );
    let (found, new) = extracted(&accepted(&text), "t").unwrap();
    assert!(found.goal == "d" && new.len() < 2 * text.len(), "{new:.2000}");
}

#[test]
fn a_repeated_hypothesis_is_discharged_once() {
    let lemma = "lemma l: d, d ⇒ b → b { RImp; id }\nlemma m: p, q ⇒ b → b { RImp; id }\n";
    for step in ["l", "m"] {
        assert_eq!(disjunct(&format!("{lemma}theorem t: ⇒ d → c ∨ (b → b) {{ RImp; Lc; ROr2; {step} }}")), "d → b → b");
    }
}

#[test]
fn an_antecedent_that_is_news_comes_before_one_that_is_a_hypothesis() {
    for calculus in ["LJ", "G3ip"] {
        let steps = "LImp on a → b ∨ c; id; LImp on (x → x) → d ∨ e; auto; LOr on b ∨ c; { ROr2; id }; { ROr1; id }";
        let steps = if calculus == "LJ" { steps.into() } else { steps.replace("LImp", "G3_LImp") };
        let found =
            findings(&format!("use {calculus}\ntheorem t: a, a → b ∨ c, (x → x) → d ∨ e ⇒ c ∨ d ∨ e {{ {steps} }}"));
        assert!(found.extraction.goal == "x → x" && found.searched.is_none(), "{}", found.extraction.goal);
        assert!(found.note.unwrap().ends_with("since extraction reached no disjunct"));
    }
}

#[test]
fn beside_an_antecedent_a_second_action_writes_the_disjunct_that_a_search_proves() {
    let text = "theorem t: a, a → b ∨ c, c → b ⇒ c ∨ b { LImp on a → b ∨ c; id; LOr; { ROr2; id }; { ROr1; id } }";
    let Findings { extraction, note, searched, .. } = findings(text);
    assert_eq!((&*extraction.goal, &*searched.unwrap().goal), ("a", "b"));
    assert!(note.unwrap().ends_with("so it says nothing new. A short search proves `b` instead"));

    let offered = actions::actions(&accepted(text), Span::new(8, 8), &Default::default(), &Control::default());
    let last = offered.last().unwrap();
    let Effect::Edits(edits) = &last.effect else { panic!("{last:?}") };
    assert_eq!((offered.len(), &*last.title), (3, "Replace the goal of `t` with `b`, which a search proves"));
    assert!(accepted(&apply(text, edits)).source().starts_with("theorem t: a, a → b ∨ c, c → b ⇒ b {"));

    let found = findings("theorem t: a ⇒ a ∨ b { ROr1; id }");
    assert!(found.note.is_none() && found.searched.is_none());
}
