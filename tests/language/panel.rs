//! What the goal panel is told. `$0` marks the cursor.

use crate::generated::seeds;
use harrop_analysis::actions::{Explanation, Refusal, explain, theorem_named};
use harrop_analysis::features::{self, Panel, State};
use harrop_analysis::{Control, Workspace};
use harrop_tests::calculi::{PUBLISHED, SERIAL_CALCULI, T_FREE_OR_T_FULL};
use harrop_tests::{accepted, cursor, example, extracted, generate, workloads};

fn panel(marked: &str) -> Panel {
    let (text, offset) = cursor(marked);
    features::panel(&Workspace::check_text(&text), offset, &Control::default()).expect("the cursor is in a proof")
}

fn explanation(text: &str, theorem: &str) -> Option<Explanation> {
    let module = Workspace::check_text(text);
    explain(&module, theorem_named(&module, theorem).unwrap(), &Control::default())
}

/// Each link as a line, with the text that it is tied to.
fn chain(text: &str, theorem: &str) -> Vec<String> {
    let links = explanation(text, theorem).unwrap().outcome.unwrap().links;
    links.iter().map(|it| format!("{} {:?} {} @ {}", it.formula, it.from, it.reason, it.span.of(text))).collect()
}

#[test]
fn the_state_is_that_of_the_whole_theorem() {
    for (marked, state, summary) in [
        ("lemma l: a ⇒ a by $0id", State::Proved, "proved"),
        ("lemma l: a ⇒ a ∧ b ∧ b { RAnd { id $0} { RAnd; ?; ? } }", State::Open, "2 holes"),
        ("lemma l: a ⇒ a { have h: b by ?; id$0 }", State::Open, "1 hole"),
        ("lemma l: a ⇒ a ∧ b { RAnd; ?$0 }", State::Open, "2 open goals"),
        ("lemma l: a ⇒ a ∧ b { RAnd { id$0 } { id } }", State::Error, "1 error"),
        ("lemma l: a ⇒ a ∧ b { RAnd { ?$0 } { tyop } }", State::Error, "1 error"),
        ("lemma l: a ⇒ $0∧ by id", State::Error, "1 error"),
        ("lemma l: ⊤ by RTop\nlemma l: ⊤ by $0RTop", State::Error, "1 error"),
        ("lemma m: a by ?\nlemma l: a by $0m", State::Incomplete, "rests on `m`, which is incomplete"),
        ("axiom x: p ∧\nlemma l: a by $0x", State::Incomplete, "rests on something that has an error"),
        ("rule r { h: Γ ⇒ p --- Γ ⇒ p ∨ q } by { ROr1; $0? }", State::Open, "1 hole"),
    ] {
        let progress = panel(marked).progress;
        assert_eq!((progress.state, &*progress.summary), (state, summary), "{marked}");
    }
}

#[test]
fn the_error_is_the_one_at_the_cursor_or_else_the_first() {
    let error = |marked: &str| panel(marked).progress.error.map(|error| error.span.of(&cursor(marked).0).to_string());
    let text = "lemma l: a ⇒ a ∧ a ∧ a {$1\n  RAnd { one }\n$2  RAnd { two } { thr$3ee }\n}";
    let at = |mark| error(&text.replace(mark, "$0").replace("$1", "").replace("$2", "").replace("$3", ""));
    assert_eq!(["$1", "$2", "$3"].map(|mark| at(mark).unwrap()), ["one", "two", "three"]);
    assert_eq!(error("lemma m: a by tyop\nlemma l: a by $0?"), None);
}

#[test]
fn the_open_goals_are_listed_wherever_the_cursor_is() {
    let found = panel("lemma l: a ⇒ b ∧ a ∧ c ∧ d { RAnd { ? }; RAnd$0; id; RAnd; ? }");
    let open: Vec<_> = found.open.iter().map(|open| (open.id, &*open.goal.text)).collect();
    assert_eq!(open, [(0, "a ⇒ b"), (1, "a ⇒ c"), (2, "a ⇒ d")]);
    assert_eq!(found.ids, [None, None]);
    assert_eq!(panel("lemma l: a ⇒ b ∧ c { RAnd$0; ?; ? }").ids, [Some(0), Some(1)]);
    assert_eq!(panel("lemma l: a ⇒ b ∧ c { RAnd; tyop$0; ? }").open_count, 0);
}

#[test]
fn a_wide_tree_writes_its_context_once_and_folds_what_is_far_from_the_cursor() {
    let found =
        panel("lemma l: first ∨ second, third → fourth, third ⇒ fourth ∧ third { RAnd { LImp; id; $0? } { id } }");
    assert_eq!(
        found.brief,
        [
            "first ∨ second, third → fourth, third ⇒ fourth ∧ third",
            "…, third → fourth ⇒ fourth",
            "…, third ⇒ third",
            "…, third ⇒ third",
            "…, fourth ⇒ fourth"
        ]
    );
    assert_eq!(found.at_cursor.tree[4].sequent, "first ∨ second, third, fourth ⇒ fourth");

    let links: Vec<String> = (0..12).map(|n| format!("atom{n} → atom{}", n + 1)).collect();
    let steps: Vec<String> = links.iter().map(|link| format!("LImp on {link}; id")).collect();
    let text = format!("lemma l: atom0, {} ⇒ atom12 {{ {}; id }}", links.join(", "), steps.join("; "));
    for (place, near, far) in
        [("LImp on atom3", "atom3 → atom4", "atom10 → "), ("LImp on atom11", "atom11 → ", "atom1 → ")]
    {
        let lines = panel(&text.replace(place, &format!("$0{place}"))).at_cursor.drawing.lines;
        let above_root = lines[..lines.len() - 2].join("\n");
        assert!(above_root.contains(near) && !above_root.contains(far), "{above_root}");
    }
}

#[test]
fn the_chain_of_an_extraction_is_tied_to_the_text() {
    assert_eq!(
        chain(&example("tour"), "pick"),
        ["a → b [] a hypothesis @ a → b", "a [] a hypothesis @ a", "b [1, 2] by modus ponens @ LImp"]
    );
    let hidden =
        "lemma twice: ¬¬(p → p) by auto\nlemma m: p ∨ ¬¬(q → q) { ROr2; twice }\ntheorem t: a ∨ ¬¬(b → b) by m";
    assert_eq!(chain(hidden, "t"), ["¬¬(b → b) [] by a line of `m`, through `m` @ m"]);
    let serial = chain("use CK + D\ntheorem t: □(a ∧ b) ⇒ c ∨ ◇a { ROr2; mp with □a { D } { KBox; LAnd1; id } }", "t");
    assert!(
        serial[0].starts_with("□(a ∧ b) [] a hypothesis") && serial[serial.len() - 1].starts_with("◇a"),
        "{serial:?}"
    );
    let cut_free = chain("use G3ip\ntheorem t: a ∧ (a → b) ⇒ c ∨ b { G3_LAnd; G3_LImp; id; ROr2; id }", "t");
    assert_eq!((cut_free.len(), &*cut_free[3]), (4, "b [2, 3] by modus ponens @ G3_LImp"));
    let (long, disjunct) = workloads::circuit(400, 5);
    let links = explanation(&long, "output").unwrap().outcome.unwrap().links;
    assert!(links.len() <= 200 && links[links.len() - 1].formula == disjunct);
    assert!(explanation("theorem t: a ∨ b by ?", "t").is_none() && explanation("theorem t: ⊤ by RTop", "t").is_none());
}

#[test]
fn a_refusal_points_at_the_step_or_the_hypothesis_to_blame() {
    let blamed = |text: &str, theorem| {
        let obstacle = explanation(text, theorem).unwrap().outcome.err().unwrap();
        assert!(matches!(obstacle.refusal, Refusal::Because(_)));
        obstacle.blamed.unwrap().of(text).to_string()
    };
    assert_eq!(blamed(&example("classical"), "dummett"), "linearity with p := a, q := b");
    assert_eq!(blamed(&example("tour"), "swap"), "p ∨ q");
    assert_eq!(blamed("theorem u: d, c ∧ (a ∨ b) ⇒ b ∨ a by auto", "u"), "c ∧ (a ∨ b)");
    let classical = "axiom lem: p ∨ ¬p\nuse LJ + lem\nlemma m: p ∨ ¬p by lem\n";
    assert_eq!(blamed(&format!("{classical}theorem t: ¬a ∨ a {{ cut with a ∨ ¬a {{ m }} {{ auto }} }}"), "t"), "m");
}

#[test]
fn every_chain_leads_from_hypotheses_to_what_is_extracted() {
    for &calculus in T_FREE_OR_T_FULL.iter().chain(&SERIAL_CALCULI).chain(&PUBLISHED) {
        for seed in seeds(4) {
            let text = generate::proof(calculus, seed).0;
            let (found, _) = extracted(&accepted(&text), "main").unwrap();
            let chain = explanation(&text, "main").unwrap().outcome.unwrap();
            let (last, start) = (chain.links.last().unwrap(), text.find("theorem main").unwrap() as u32);
            assert_eq!(chain.goal, found.goal);
            assert!(found.goal == last.formula || last.formula.ends_with('…'), "{last:?}\n{text}");
            for link in &chain.links {
                assert!(link.span.start > start && link.from.iter().all(|&earlier| earlier < link.number), "{text}");
                let is_used = chain.links.iter().any(|later| later.from.contains(&link.number));
                assert!(is_used || link.number == last.number, "{link:?}\n{text}");
            }
        }
    }
}

#[test]
fn each_snippet_checks_as_it_stands() {
    let module = Workspace::check_text("lemma l: ⊤ { RTop }\n");
    let snippets = features::snippets(&module, module.source().len() as u32);
    assert_eq!(snippets.iter().map(|snippet| &*snippet.prefix).collect::<Vec<_>>(), ["calculus", "rule", "theorem"]);
    for snippet in snippets {
        let body = snippet.body.join("\n");
        let mut pieces = body.split("${");
        let head = pieces.next().unwrap().to_string();
        accepted(&pieces.fold(head, |text, piece| text + &piece[2..].replacen('}', "", 1)).replace('?', "auto"));
    }
    assert!(features::snippets(&module, 15).is_empty());
}

#[test]
fn a_hover_beside_diagnostics_leaves_out_what_they_say() {
    let text = format!("{}\nlemma l: ◇(a ∨ b) ⇒ ⊤ {{ split_dia; RTop; RTop }}", example("tour"));
    let module = Workspace::check_text(&text);
    for (place, words, is_said) in [
        ("split_dia {", "eft constructive", true),
        ("lem:", "ot constructive", true),
        ("+ split_dia", "xtraction is guaranteed", true),
        ("split_dia;", "eft constructive", false),
        ("CK +", "xtraction is guaranteed", false),
    ] {
        let hovers = [features::hover, features::hover_beside_diagnostics];
        let has = hovers.map(|hover| hover(&module, text.find(place).unwrap() as u32, &Control::default()).unwrap().1);
        assert_eq!(has.map(|hover| hover.contains(words)), [true, !is_said], "{place}");
    }
}
