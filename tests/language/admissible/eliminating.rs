//! The actions that eliminate and reduce cuts.

use super::running::instance;
use crate::generated::seeds;
use fastrand::Rng;
use harrop_analysis::actions::{self, Reach, Refusal};
use harrop_analysis::{Control, Module, Workspace, apply};
use harrop_tests::brute::{self, Verdict};
use harrop_tests::calculi::DECIDED;
use harrop_tests::formula::Sequent;
use harrop_tests::replay::replay;
use harrop_tests::rulebook::Rulebook;
use harrop_tests::{accepted, certificate, generate, workloads};
use harrop_theory::structural::Property;

fn run(module: &Module, offset: u32, reach: Reach) -> Result<String, String> {
    match actions::eliminate(module, offset, reach, &Default::default(), &Control::default()) {
        Ok(found) => Ok(apply(module.source(), &found.edits)),
        Err(Refusal::Because(cause)) => Err(cause),
        Err(Refusal::Interrupted) => panic!("nothing interrupts it"),
    }
}

/// The text after the cuts of `t` are eliminated.
fn eliminated(text: &str) -> Result<String, String> {
    let module = Workspace::check_text(text);
    run(&module, actions::theorem_named(&module, "t").unwrap(), Reach::All)
}

fn rules_of(module: &Module) -> Vec<String> {
    certificate(module, "t")["rules"]
        .as_array()
        .unwrap()
        .iter()
        .map(|rule| rule["name"].as_str().unwrap().into())
        .collect()
}

/// The sequent of `t`, once its certificate has been replayed in the calculus without cut.
#[track_caller]
fn replayed(book: &Rulebook, module: &Module) -> Sequent {
    let (certificate, book) = (certificate(module, "t"), book.without_cut());
    let rows = |rule: &harrop_tests::rulebook::Rule| {
        let rows: Vec<String> = rule.rows.iter().map(Sequent::to_string).collect();
        rows.join("; ") + &rule.atomic.as_ref().map(|letter| format!(" atomic {letter}")).unwrap_or_default()
    };
    let rules: Vec<_> = book.0.iter().map(|rule| (&*rule.name.clone().leak(), &*rows(rule).leak())).collect();
    assert!(rules_of(module).iter().all(|name| rules.iter().any(|rule| rule.0 == name)), "{}", &**module.source());
    replay(&certificate, &rules).unwrap()
}

/// A theorem whose proof is a cut, in a calculus that splits the contexts of its cut `join`.
fn with_cut(rng: &mut Rng, book: &Rulebook) -> Option<(String, Sequent)> {
    let cut_free = book.without_cut();
    let mut rows = instance(rng, &cut_free, Property::Cut)?;
    let (goal, mut haves) = (rows.pop()?, Vec::new());
    let mut name =
        |row| if let Verdict::Proved(it) = brute::prove(&cut_free, row) { Some(it.write(&mut haves)) } else { None };
    let (first, second) = (name(&rows[0])?, name(&rows[1])?);
    (haves.len() > 4).then(|| {
        (
            format!(
                "{}theorem t: {goal} {{\n  {}\n  join from {first}, {second}\n}}\n",
                book.text(),
                haves.join("\n  ")
            ),
            goal,
        )
    })
}

const CALCULI: [&str; 10] = ["G3i", "G3c", "G3im", "G3S4", "G3T", "LJ", "LK", "Maehara", "CK", "Linear"];

#[test]
fn generated_cuts_are_eliminated_and_the_results_replayed() {
    for (name, seed) in CALCULI.into_iter().flat_map(|name| seeds(1).take(100).map(move |seed| (name, seed))) {
        let (book, rng) = (Rulebook::named(name).with_cut(false), &mut Rng::with_seed(seed));
        let (text, goal) = std::iter::repeat_with(|| with_cut(rng, &book)).flatten().next().unwrap();
        let result = eliminated(&text).unwrap_or_else(|cause| panic!("{cause} in\n{text}"));
        assert_eq!(replayed(&book, &accepted(&result)), goal);
    }
}

/// These have lemmas, derived rules and `have`s, and steps in both directions.
#[test]
fn proofs_as_people_write_them_lose_their_cuts() {
    let mut counts = [0, 0];
    for (calculus, seed) in [DECIDED[0], DECIDED[2]].into_iter().flat_map(|it| seeds(12).map(move |seed| (it, seed))) {
        let (text, sequent) = generate::proof(calculus, seed);
        let module = accepted(&text);
        let result = run(&module, actions::theorem_named(&module, "main").unwrap(), Reach::All);
        let certificate = certificate(&accepted(&result.unwrap_or_else(|cause| panic!("{cause} in\n{text}"))), "main");
        assert_eq!(replay(&certificate, calculus.0), Ok(Sequent::parse(&sequent.to_string())));
        assert!(certificate["steps"].as_array().unwrap().iter().all(|step| step["rule"] != "cut"));
        let cuts = text.match_indices("cut ").map(|(at, _)| at as u32);
        for offset in cuts.filter(|&at| actions::eliminations(&module, at).iter().any(|it| it.1 == Reach::Step)).take(3)
        {
            accepted(
                &run(&module, offset, Reach::Step).unwrap_or_else(|cause| panic!("{cause} at {offset} in\n{text}")),
            );
            counts[1] += 1;
        }
        counts[0] += 1;
    }
    assert!(counts[1] > counts[0], "{counts:?}");
}

/// Reduces the last cut of the text until there is none, and gives each text on the way.
#[track_caller]
fn reductions(text: &str, cut: &str) -> Vec<String> {
    let (mut module, mut texts) = (accepted(text), Vec::new());
    let start = text.find("theorem t").unwrap();
    while let Some(at) = module.source()[start..].rfind(&format!("{cut} ")) {
        let offset = (start + at) as u32;
        assert_eq!(actions::eliminations(&module, offset)[0].1, Reach::Step);
        let next =
            run(&module, offset, Reach::Step).unwrap_or_else(|cause| panic!("{cause} in\n{}", &**module.source()));
        assert!(texts.len() < 200 && !texts.contains(&next), "it goes round in\n{next}");
        module = module.revise(&next, &Control::default()).into();
        texts.push(next);
    }
    texts
}

#[test]
fn single_steps_come_to_an_end_without_cut() {
    for (name, seed) in CALCULI.into_iter().flat_map(|name| seeds(1).take(30).map(move |seed| (name, seed))) {
        let (book, rng) = (Rulebook::named(name).with_cut(false), &mut Rng::with_seed(seed));
        let (text, goal) = std::iter::repeat_with(|| with_cut(rng, &book)).flatten().next().unwrap();
        assert_eq!(replayed(&book, &accepted(reductions(&text, "join").last().unwrap())), goal);
    }
}

#[test]
fn a_step_is_the_reduction_of_the_textbook() {
    let proof = "{ cut with (p ∨ r) ∧ q; { RAnd; { ROr1; id }; id }; G3_LAnd; LOr; { ROr2; id }; ROr1; id }";
    let steps = reductions(&format!("use G3ip + cut\ntheorem t: p, q ⇒ r ∨ p {proof}"), "cut");
    let words = |text: &String| Vec::from_iter(text.split_once("r ∨ p ").unwrap().1.split_whitespace()).join(" ");
    let expected = ["{ cut with p ∨ r { ROr1; id } LOr { ROr2; id } { ROr1; id } }", "{ ROr2 id }"];
    assert_eq!(Vec::from_iter(steps.iter().map(words)), expected);
}

#[test]
fn a_step_leaves_the_rest_of_the_text_alone() {
    let text = "theorem t: p ⇒ (p ∨ q) ∧ p {\n  have mine: p ⇒ p ∨ q { ROr1; id } // stays\n  RAnd\n  {\n    cut with (p ∨ q) ∧ p\n    RAnd from mine, id\n    LAnd1\n    id\n  }\n  id // so does this\n}\n";
    let result = run(&accepted(text), text.find("cut").unwrap() as u32, Reach::Step).unwrap();
    assert!(
        result.starts_with(text.split("cut").next().unwrap()) && result.ends_with("  }\n  id // so does this\n}\n"),
        "{result}"
    );
    assert!(result.matches("mine").count() == 2 && !result.contains("with (p ∨ q) ∧ p"), "{result}");
}

#[test]
fn cuts_in_lemmas_and_derived_rules_go_too_and_lemmas_without_any_stay() {
    let text = "theorem swap: p ∧ q ⇒ q ∧ p { RAnd; { LAnd2; id }; { LAnd1; id } }\n\
        theorem apply: p, p → q ⇒ q by mp with p from id, id\n\
        theorem t: a, a → b, c ∧ d ⇒ b ∧ (d ∧ c) { RAnd; apply; swap }\n";
    let result = eliminated(text).unwrap();
    assert!(rules_of(&accepted(text)).contains(&"cut".into()) && !rules_of(&accepted(&result)).contains(&"cut".into()));
    let proof = result.split_once("theorem t").unwrap().1;
    assert!(proof.contains("swap") && !proof.contains("apply"), "{proof}");
    assert_eq!(eliminated(&result).unwrap(), result);
}

#[test]
fn a_cut_that_shares_its_contexts_is_eliminated_too() {
    for (name, sequent) in
        [("G3i", "a ∧ (a → b) ⇒ b ∨ c"), ("G3S4", "□a ∧ □(a → b) ⇒ □b"), ("LK", "⇒ ((a → b) → a) → a")]
    {
        let book = Rulebook::named(name).with_cut(true);
        let goal = Sequent::parse(sequent);
        let lemma = format!("{} ∧ {}", goal.right[0], goal.right[0]);
        let text = format!("{}theorem t: {sequent} {{ join with {lemma}; auto; auto }}\n", book.text());
        assert_eq!(replayed(&book, &accepted(&eliminated(&text).unwrap())), goal);
    }
}

#[test]
fn a_refusal_says_why() {
    let s5 = Rulebook::named("G3S5").with_cut(false).text();
    let linear = Rulebook::named("IMALL").with_cut(true).text();
    let gl = Rulebook::named("G3GL").with_cut(false).text();
    for (text, words) in [
        (s5 + "theorem t: a ⇒ a by join with a from m_ax, m_ax", "cut is not admissible in"),
        (gl + "theorem t: a ⇒ a by join with a from m_ax, m_ax", "not known to be admissible"),
        ("use CK + T_a\ntheorem t: □p ⇒ p by LBox from id".into(), "has a proof with it, and none without"),
        ("theorem t: p ⇒ p { cut with p; id; ? }".into(), "not complete"),
        (
            linear + "theorem t: a ⇒ a ⊗ a { join with a; l_ax; tensorR from l_ax, l_ax }",
            "needs weakening or contraction",
        ),
        (workloads::tower_of_cuts(40), "too large"),
    ] {
        let cause = eliminated(&text).expect_err(words);
        assert!(cause.contains(words), "{cause}");
    }
}

#[test]
fn the_actions_are_offered_only_where_there_is_a_cut() {
    let text = "theorem a: p ⇒ p by id\ntheorem t: p ⇒ p { cut with p; id; id }\ntheorem u: q ⇒ q by t\ntheorem v: p ⇒ p { cut with p; id; ? }";
    let module = Workspace::check_text(text);
    let reaches = |word: &str| {
        Vec::from_iter(actions::eliminations(&module, text.find(word).unwrap() as u32).into_iter().map(|it| it.1))
    };
    assert_eq!(
        [reaches("a:"), reaches("t:"), reaches("u:"), reaches("v:")],
        [&[][..], &[Reach::All], &[Reach::All], &[]]
    );
    assert_eq!(reaches("cut"), [Reach::Step, Reach::All]);
}

#[test]
fn a_long_chain_of_cuts_on_atoms_gives_a_proof_of_its_size() {
    for (calculus, is_reversed) in [("LJ", false), ("LJ", true), ("G3ip + cut", false), ("G3ip + cut", true)] {
        let result = accepted(&eliminated(&workloads::atomic_cuts(calculus, 40, is_reversed)).unwrap());
        let steps = certificate(&result, "t")["steps"].as_array().unwrap().clone();
        assert_eq!(steps.iter().filter(|step| step["rule"].as_str().unwrap().ends_with("LImp")).count(), 40);
    }
}
