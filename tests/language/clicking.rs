//! Proving by choice of a formula and a step. `$0` marks the cursor.

use crate::generated::seeds;
use harrop_analysis::actions::{Aim, Effect, Part, Step, offers, steps, steps_with_keeping, take_step};
use harrop_analysis::features::{self, Direction, next_hole};
use harrop_analysis::{Cancel, Control, NoImports, Span, Workspace, apply};
use harrop_tests::calculi::{CUT_FREE, DECIDED, PUBLISHED};
use harrop_tests::invariants::check;
use harrop_tests::{accepted, cursor, errors, generate, workloads};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

const LINEAR: &str = "rule Init { --- p ⇒ p }\nrule ImpL { Γ ⇒ p; Σ, q ⇒ Δ --- Γ, Σ, p → q ⇒ Δ }\nuse Init + ImpL\n";

pub fn offered(marked: &str, part: Option<Part>) -> Vec<Step> {
    let (text, offset) = cursor(marked);
    steps(&check(&text), Aim { offset, goal: None }, part, &Control::default()).unwrap()
}

pub fn texts(marked: &str, part: Part) -> Vec<String> {
    offered(marked, Some(part)).into_iter().map(|step| step.text).collect()
}

fn with_mark(text: &str, at: Span) -> String {
    [&text[..at.start as usize], "$0", &text[at.start as usize..]].concat()
}

/// The new text, with the cursor in it.
pub fn taken(marked: &str, goal: Option<usize>, step: &str, with: &[(&str, &str)]) -> Result<String, String> {
    let (text, offset) = cursor(marked);
    let with: Vec<_> = with.iter().map(|&(letter, formula)| (letter.into(), formula.into())).collect();
    let taken = take_step(&check(&text), Aim { offset, goal }, step, &with, &Control::default())?;
    Ok(with_mark(&apply(&text, &[taken.edit]), taken.focus))
}

#[test]
fn a_formula_gets_the_rules_that_act_on_it_and_no_others() {
    let goal = "theorem t: a → b, a → c, a ⇒ b ∧ c by $0?";
    assert_eq!(texts(goal, Part::Left(1)), ["LImp on a → c", "Lw on a → c", "Lc on a → c", "absurd", "cut", "cases"]);
    assert_eq!(texts(goal, Part::Right(0)), ["RAnd", "Rw", "absurd", "cut", "mp", "cases"]);
    assert_eq!(texts("theorem t: a, b ⇒ b by $0?", Part::Left(1))[0], "id");
    assert_eq!(texts("theorem t: a, b ⇒ b by $0?", Part::Left(0))[0], "Lw on a");
    assert_eq!(texts("theorem t: a ⇒ b { have h: a ⇒ b by ?; $0? }", Part::Right(0))[0], "h");
    let modal = "use CK\ntheorem t: □a, c, ◇b ⇒ ◇a by $0?";
    let has_k = |part| texts(modal, part).contains(&"KDia".into());
    assert_eq!([0, 1, 2].map(Part::Left).map(has_k), [true, false, true]);
    let cut = offered("theorem t: a ⇒ b by $0?", None).into_iter().find(|step| step.text == "cut").unwrap();
    assert_eq!((cut.asks, cut.goals), (vec!["p".into()], vec!["a ⇒ ?p".into(), "a, ?p ⇒ b".into()]));
}

#[test]
fn a_left_rule_can_keep_its_formula() {
    let keeping = |marked: &str, at| -> Vec<Step> {
        let ((text, offset), part) = (cursor(marked), Some(Part::Left(at)));
        let all = steps_with_keeping(&check(&text), Aim { offset, goal: None }, part, &Control::default()).unwrap();
        all.into_iter().filter(|step| step.title.is_some()).collect()
    };
    let goal = "theorem t: ¬¬(p ∨ ¬p) { RImp; $0? }";
    let [derived, step] = &keeping(goal, 0)[..] else { panic!("{:?}", keeping(goal, 0)) };
    assert_eq!(derived.title.as_deref(), Some("keep it, then LNot"));
    assert_eq!((step.title.as_deref(), &*step.goals[0]), (Some("keep it, then LImp"), "¬(p ∨ ¬p) ⇒ p ∨ ¬p"));
    let written = "theorem t: ¬¬(p ∨ ¬p) {\n  RImp\n  Lc\n  LImp\n  { $0? }\n  { ? }\n}";
    assert_eq!(taken(goal, None, &step.text, &[]).as_deref(), Ok(written));
    let texts: Vec<String> = keeping("theorem t: a ∧ b ⇒ c by $0?", 0).into_iter().map(|step| step.text).collect();
    assert_eq!(texts, ["Lc; LAnd1", "Lc; LAnd2", "Lc; LAnd"]);
    // Nothing is kept by a rule that closes the goal or drops its context, or without contraction.
    assert_eq!(keeping("use CK\ntheorem t: □a ⇒ □a by $0?", 0), []);
    assert_eq!(keeping(&format!("{LINEAR}theorem t: a, a → b ⇒ b by $0?"), 1), []);
    let refusal = taken("theorem t: a ⇒ a ∧ a { RAnd; $0?; ? }", None, "id; id", &[]).unwrap_err();
    assert!(refusal.contains("does not leave one goal"), "{refusal}");
}

#[test]
fn an_abbreviation_may_follow_any_symbol() {
    for (typed, meant) in [(r"a\/\neg b", r"a\/¬b"), (r"a/\\neg\neg b", r"a/\¬¬b"), (r"\Box a \to é\", r"□a → é\")]
    {
        assert_eq!(harrop_analysis::symbols::expand_abbreviations(typed), meant);
    }
}

#[test]
fn every_hypothesis_and_every_split_can_be_chosen() {
    let many: Vec<String> = (0..80).map(|n| format!("a{n} ∨ b")).collect();
    let wide = format!("theorem t: {} ⇒ c by $0?", many.join(", "));
    assert_eq!(texts(&wide, Part::Left(79))[0], "LOr on a79 ∨ b");
    let splits = texts(&format!("{LINEAR}theorem t: a, b, c, d, a → e ⇒ e by $0?"), Part::Left(4));
    assert_eq!((splits.len(), &*splits[0], &*splits[15]), (16, "ImpL on a → e, ⊤", "ImpL on a → e, a, b, c, d"));
}

#[test]
fn a_step_is_written_with_its_holes_and_the_cursor_goes_to_the_first() {
    let header = "theorem t: a ⇒ a → a ∧ a ";
    for (before, goal, step, after) in [
        ("by $0?", None, "RImp", "{\n  RImp\n  $0?\n}"),
        ("{ RImp; $0? }", None, "RAnd", "{\n  RImp\n  RAnd\n  { $0? }\n  { ? }\n}"),
        ("{ $0? }", None, "RImp", "{ RImp; $0? }"),
        (
            "{\r\n\tRImp\r\n\t$0? // soon\r\n}",
            None,
            "RAnd",
            "{\r\n\tRImp\r\n\tRAnd\r\n\t{ $0? }\r\n\t{ ? } // soon\r\n}",
        ),
        ("{ RImp; RAnd { $0? } { ? } }", Some(1), "id", "{ RImp; RAnd { $0? } { id } }"),
        ("{ RImp; RAnd { ? } { $0? } }", Some(0), "id", "{ RImp; RAnd { id } { $0? } }"),
        ("{ RImp; RAnd; id; $0? }", None, "id", "{ RImp; RAnd; id; id$0 }"),
        // Goals that are open without a hole.
        ("{\n  $0\n}", None, "RImp", "{\n  RImp\n  $0?\n}"),
        ("{$0}", None, "RImp", "{ RImp; $0? }"),
        ("{\n  RImp; RAnd$0 // two\n}", Some(1), "id", "{\n  RImp; RAnd // two\n  { $0? }\n  { id }\n}"),
        ("{ RImp; RAnd; $0}", Some(0), "id", "{ RImp; RAnd; { id }; { $0? } }"),
        ("by RImp$0", None, "RAnd", "{\n  RImp\n  RAnd\n  { $0? }\n  { ? }\n}"),
    ] {
        assert_eq!(taken(&format!("{header}{before}"), goal, step, &[]), Ok(format!("{header}{after}")), "{before}");
    }
}

#[test]
fn a_formula_that_is_asked_for_is_one_formula() {
    let cut = |formula| taken("theorem t: a ⇒ b {\n  $0?\n}\nlemma l: ⊤ by RTop", None, "cut", &[("p", formula)]);
    assert!(cut(r" a \to b/\top ").unwrap().contains("{\n  cut with a → b/\\top\n  { $0? }\n  { ? }\n}"));
    for (formula, cause) in [
        ("", "`p` needs one formula"),
        ("a from l", "`p` needs one formula"),
        ("a }\ntheorem x: ⊥ {", "`p` needs one formula"),
        ("a; id", "not one whole step"),
        ("a // b", "not one whole step"),
        ("a ∧", "expected a formula"),
        ("a v b", "`v` is written `∨`"),
        ("□a", "`□`"),
        ("a, b", ""),
    ] {
        let refusal = cut(formula).expect_err(formula);
        assert!(refusal.contains(cause), "{formula}: {refusal}");
    }
    let two = taken("theorem t: a ⇒ b by $0?", None, "cases", &[("p", "a"), ("q", "c")]);
    assert!(two.unwrap().contains("cases with p := a, q := c\n"));
}

#[test]
fn a_step_that_does_not_fit_or_has_no_goal_is_refused() {
    assert!(taken("theorem t: a ⇒ b by $0?", None, "RAnd", &[]).unwrap_err().contains("`RAnd`"));
    assert!(taken("theorem t: a ⇒ b by $0?", None, "?", &[]).is_err());
    for (marked, goal) in [
        ("theorem t: a ⇒ a by $0id", None),
        ("theorem t: a ⇒ a by $0?", Some(1)),
        ("theorem t: a ⇒ a ∧ a { tyop $0}", None),
        ("axiom $0a: p", Some(0)),
    ] {
        assert!(taken(marked, goal, "id", &[]).unwrap_err().starts_with("no goal is open"), "{marked}");
    }
    let aim = Aim { offset: 0, goal: Some(0) };
    assert!(steps(&check("theorem t: a ⇒ by ?"), aim, Some(Part::Right(0)), &Control::default()).is_err());
}

#[test]
fn whatever_is_offered_checks_and_leaves_the_goals_that_it_showed() {
    let headers = DECIDED.iter().chain(&PUBLISHED).map(|&calculus| (calculus, calculus.header()));
    let others = CUT_FREE.map(|calculus| calculus.header()).into_iter().chain([LINEAR.into()]);
    let mut count = 0;
    for (calculus, header) in headers.chain(others.map(|header| (DECIDED[0], header))) {
        for seed in seeds(2) {
            let (mut rng, control) = (fastrand::Rng::with_seed(seed), Control::default());
            let mut text = format!("{header}\ntheorem main: {} by ?\n", generate::proof(calculus, seed).1);
            for _ in 0..6 {
                let (module, offset) = (check(&text), text.rfind("main").unwrap() as u32);
                let open = features::panel(&module, offset, &control).unwrap().open;
                let Some(goal) = rng.choice(&open) else { break };
                let (aim, at) = (Aim { offset, goal: Some(goal.id) }, rng.usize(..=goal.goal.left.len()));
                let part = (at < goal.goal.left.len()).then_some(Part::Left(at));
                let Some(step) = rng.choice(steps_with_keeping(&module, aim, part, &control).unwrap()) else {
                    continue;
                };
                let with: Vec<_> = step.asks.iter().map(|letter| (letter.clone(), format!("new_{letter}"))).collect();
                let taken = take_step(&module, aim, &step.text, &with, &control);
                text = apply(&text, &[taken.unwrap_or_else(|error| panic!("{step:?}: {error}\n{text}")).edit]);
                let module = check(&text);
                assert_eq!(errors(&module), [], "{text}");
                let now = features::panel(&module, offset, &control).unwrap().open;
                let left = now[goal.id..now.len() + goal.id + 1 - open.len()].iter();
                let left: Vec<String> = left.map(|open| open.goal.text.clone()).collect();
                let shown: Vec<String> = step.goals.iter().map(|goal| goal.replace('?', "new_")).collect();
                assert!(left == shown || shown.concat().contains('…'), "{left:?}, {step:?}\n{text}");
                count += 1;
            }
        }
    }
    assert!(count > 100, "{count}");
}

#[test]
fn a_linear_proof_is_made_by_clicks_alone() {
    let mut marked = format!("{LINEAR}theorem t: a, b, a → b → c ⇒ c by $0?");
    for (at, step) in [(2, "ImpL on a → b → c, a"), (0, "Init"), (1, "ImpL on b → c, b"), (0, "Init"), (0, "Init")]
    {
        assert!(texts(&marked, Part::Left(at)).contains(&step.into()), "{step} in {marked}");
        marked = taken(&marked, None, step, &[]).unwrap();
    }
    accepted(&cursor(&marked).0);
}

#[test]
fn an_action_leads_to_its_first_hole_or_the_next() {
    let after = |title: &str, marked: &str| {
        let (text, offset) = cursor(marked);
        let all = offers(&check(&text), Span { start: offset, end: offset }, &Default::default(), &Control::default());
        let offer = all.into_iter().find(|offer| offer.action.title.starts_with(title)).unwrap();
        let Effect::Edits(edits) = offer.action.effect else { panic!("it is refused") };
        offer.focus.map(|hole| with_mark(&apply(&text, &edits), hole))
    };
    assert_eq!(after("Apply `RImp`", "lemma l: a → a { $0? }").unwrap(), "lemma l: a → a { RImp; $0? }");
    assert_eq!(after("Fill", "lemma l: ⊤ ∧ a { RAnd; $0?; ? }").unwrap(), "lemma l: ⊤ ∧ a { RAnd; RTop; $0? }");
    assert_eq!(after("Close", "lemma l: ⊤ by $0?\nlemma m: ⊤ by ?"), None);
}

#[test]
fn the_holes_form_a_ring() {
    let text = "lemma a: p by ? // ?\nlemma b: ( { ?; ? }";
    let from = |offset, direction| next_hole(text, offset, direction).unwrap().start;
    assert_eq!([0, 14, 15, 34, 37].map(|at| from(at, Direction::Next)), [14, 34, 34, 37, 14]);
    assert_eq!([0, 14, 15, 16, 38].map(|at| from(at, Direction::Previous)), [37, 37, 37, 14, 34]);
    assert_eq!(next_hole("// ?", 0, Direction::Next), None);
}

#[test]
fn completion_replaces_the_hole_that_it_touches() {
    for marked in ["$0?", "?$0", "RA$0?", "?RA$0"] {
        let (text, offset) = cursor(&format!("lemma l: a ∧ a {{\n  {marked}\n}}"));
        let found = features::complete(&Workspace::check_text(&text), offset, &Control::default());
        assert_eq!((found.span.of(&text), &*found.items[0].label), (&*marked.replace("$0", ""), "RAnd"));
    }
    let (text, offset) = cursor("lemma l: a ∧ a { RAnd; $0 ? }");
    assert_eq!(features::complete(&Workspace::check_text(&text), offset, &Control::default()).span.of(&text), "");
}

#[test]
fn a_step_does_not_wait_for_a_search_that_is_put_off() {
    let (text, offset) = cursor(&format!("lemma t: p ⇒ p {{ $0? }}\nlemma hard: {} by auto", workloads::pigeonhole(7)));
    let impatient = Control::new(&Cancel::default(), true);
    let work = |is_impatient| {
        let module = Workspace::default().check("", text.as_str().into(), &NoImports, &impatient, &mut |_| {});
        let looks = Arc::new(AtomicUsize::new(0));
        let counter = looks.clone();
        let cancel = Cancel::asking(move || counter.fetch_add(1, Ordering::Relaxed) == usize::MAX);
        let taken = take_step(&module, Aim { offset, goal: None }, "id", &[], &Control::new(&cancel, is_impatient));
        assert!(module.is_provisional());
        assert_eq!(taken.unwrap().edit.text.trim(), "lemma t: p ⇒ p { id }");
        looks.load(Ordering::Relaxed)
    };
    assert!(work(true) > 0 && work(false) == work(true));
}
