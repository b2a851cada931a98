//! Countermodels with domains: typed, found, drawn, and shown for dead ends.

use super::refused;
use crate::generated::seeds;
use harrop_analysis::prove::Answer;
use harrop_analysis::{Control, Spelling, Workspace, features, format};
use harrop_tests::first_order::model::Model;
use harrop_tests::first_order::parse;
use harrop_tests::first_order::sequents::random;
use harrop_tests::first_order::tree::{Tree, apply};
use harrop_tests::{accepted, answer, cursor, errors, report, results};
use std::collections::BTreeMap;

const CONSTANT_DOMAINS: &str = "axiom CD: ∀x (p ∨ A(x)) ⇒ p ∨ ∀x A(x)\nuse IQC + CD";

fn refute(header: &str, sequent: &str, lines: &str) -> String {
    format!("{header}\nrefute r: {sequent} {{\n{lines}\n}}\n")
}

#[test]
fn a_typed_model_may_have_elements_atoms_and_values() {
    let sum = "axiom zero: t + 0 = t\naxiom one: t · t = t\nuse IQC + Equality + zero + one";
    for (header, sequent, lines) in [
        ("use IQC", "¬∀x P(x) ⇒ ∃x ¬P(x)", "now has a, lies below later\nlater forces P(a), has a and b"),
        ("use IQC", "P(c) ⇒ P(f(c))", "w has a, b, and forces P(a)\nc is a; f(a) is b and f(b) is b"),
        ("use IQC + Equality", "x = y ∨ x ≠ y", "w has a, b, lies below v\nv has a, b, forces b = a\nx is a, y is b"),
        ("use IQC + Equality", "q", "w has a, b, forces a = a, b = a, lies below v\nv has a, b, forces a = b"),
        (sum, "q", "w has a\n0 is a\na + a is a\na .* a is a"),
        ("use IQC", "p ∨ ¬p", "w forces no atom, lies below v\nv forces p"),
        (
            "use IQC",
            "has(is) ∧ sees(read(is)) ⇒ q",
            "w has has, forces has(has) and sees(has)\nis is has\nread(has) is has",
        ),
        ("use IQC + CK", "∀x □P(x) ⇒ □∀x P(x)", "w has a, sees v\nv has a and b, forces P(a)"),
    ] {
        let text = refute(header, sequent, lines);
        accepted(&text);
        accepted(&format(&text, Some(Spelling::Unicode)).unwrap());
    }
}

#[test]
fn a_wrong_model_is_told_what_is_wrong() {
    let (plain, equal) = ("use IQC", "use IQC + Equality");
    for (header, sequent, lines, code, words) in [
        (plain, "∀x P(x)", "w forces no atom", "countermodel", "`w` has no element"),
        (plain, "∀x P(x)", "w has a, lies below v\nv has b", "countermodel", "`a` is lost on the way"),
        (plain, "∀x P(x)", "w has a, b, forces P(a), lies below v\nv has a, b", "countermodel", "`P(a)` is lost"),
        (plain, "∀x P(x)", "w has a, forces P(b)\nv has b", "countermodel", "`w` does not have `b`"),
        (plain, "∀x P(x)", "w has a, forces P(b)", "unknown-name", "no world has an element `b`"),
        (plain, "∀x P(x)", "w has a, forces P(a, a)", "kind", "`P` takes 1 argument"),
        (plain, "∀x P(x)", "w has a, forces Q(a)", "unknown-name", "`Q` is no predicate"),
        (plain, "∀x P(x)", "w has a, forces P(a)", "countermodel", "every element"),
        (plain, "∃x P(x)", "w has a, b, forces P(b)", "countermodel", "`b` is a witness"),
        (
            plain,
            "∀x P(x) ⇒ q",
            "w has a, forces P(a), lies below v\nv has a, b, forces P(a)",
            "countermodel",
            "it fails for `b` at `v`",
        ),
        (plain, "P(c)", "w has a", "countermodel", "`c` has no value; give it one, as in `c is a`"),
        (
            plain,
            "P(c)",
            "w has a, lies below v\nv has a, b\nc is b",
            "countermodel",
            "`c` is `b`, so `w` has to have `b`",
        ),
        (plain, "P(c)", "w has a, b\nc is a\nc is b", "countermodel", "`c` is `a` already"),
        (equal, "∀x P(x)", "w has a, b, forces a = b, P(a)", "countermodel", "has to force `P(b)` too"),
        (equal, "q", "w has a, b, c, forces a = b, b = c", "countermodel", "has to force `"),
        (
            equal,
            "P(f(x))",
            "w has a, b, c, forces a = b\nx is a, f(a) is a, f(b) is c, f(c) is c",
            "countermodel",
            "`a = c` too",
        ),
        (
            CONSTANT_DOMAINS,
            "¬∀x P(x) ⇒ ∃x ¬P(x)",
            "w has a, lies below v\nv has a, b, forces P(a)",
            "countermodel",
            "the rule `CD`",
        ),
        (
            "use IQC + CK",
            "□∀x P(x) ⇒ ∀x □P(x)",
            "w has a, b, sees v\nv has a, forces P(a)",
            "countermodel",
            "`b` is lost",
        ),
        (
            "use IQC + Equality + CK",
            "x = y ⇒ □x = y",
            "w has a, b, forces a = b, sees v\nv has a, b\nx is a, y is b",
            "countermodel",
            "`a = b` is lost",
        ),
        ("use LJ", "p", "w has a", "countermodel", "have no elements"),
    ] {
        refused(code, &refute(header, sequent, lines), &[words]);
    }
}

/// One change, of those that a student might make by mistake.
fn spoil(model: &mut Model, rng: &mut fastrand::Rng) {
    let (at, other) = (rng.usize(..model.worlds.len()), rng.usize(..model.worlds.len()));
    let elements = model.worlds[other].domain.clone();
    let [a, b] = [(); 2].map(|()| rng.choice(&elements).unwrap());
    let (known, term) = (
        rng.choice(Vec::from_iter(model.worlds[other].atoms.clone())),
        rng.choice(Vec::from_iter(model.terms.keys().cloned())),
    );
    let world = &mut model.worlds[at];
    match (rng.u8(..7), known, term) {
        (0, Some(atom), _) => _ = world.atoms.remove(&atom),
        (1, Some(atom), _) => {
            _ = world.atoms.insert(Tree::Apply(atom.head(), atom.parts().iter().map(|_| a.clone()).collect()))
        }
        (2, _, Some(term)) => _ = model.terms.insert(term, a.clone()),
        (3, ..) => world.domain.push(parse::tree("new")),
        (4, ..) => world.above.push(other),
        (5, ..) => world.above.clear(),
        _ => _ = world.atoms.insert(apply("=", [a, b])),
    }
}

#[test]
fn the_referee_and_a_second_judge_agree_on_spoiled_models() {
    let (mut counts, header) = (BTreeMap::<_, usize>::new(), "use IQC + Equality");
    for seed in seeds(120) {
        let (row, rng) = (random(seed, true), &mut fastrand::Rng::with_seed(seed));
        let Some(found) = Model::of(&report(&accepted(header), &row.to_string())) else { continue };
        for _ in 0..8 {
            let mut model = found.clone();
            (0..rng.u8(1..3)).for_each(|_| spoil(&mut model, rng));
            let (text, verdict) = (refute(header, &row.to_string(), &model.lines()), model.judge(&row));
            let errors = errors(&Workspace::check_text(&text));
            assert_eq!(errors.is_empty(), verdict.is_ok(), "seed {seed}: {verdict:?}, {errors:?}\n{text}");
            *counts.entry(verdict).or_default() += 1;
        }
    }
    assert!(counts.len() >= 6, "{counts:?}");
}

#[test]
fn a_frame_has_to_make_further_axioms_valid() {
    let model = |header: &str, sequent| Model::of(&report(&accepted(header), sequent));
    let constant = model(CONSTANT_DOMAINS, "¬∀x P(x) ⇒ ∃x ¬P(x)").unwrap();
    assert!(constant.worlds.iter().all(|world| world.domain == constant.worlds[0].domain), "{constant:?}");
    assert_eq!(constant.worlds.len(), 3);
    let decidable = "axiom decidable: s = t ∨ s ≠ t\nuse IQC + Equality + decidable";
    assert!(model(decidable, "P(c) ∨ ¬P(c)").is_some());
    // Each follows by a cut that no search here finds, or none that is sure to.
    for (header, sequent) in [
        (CONSTANT_DOMAINS, "∀x (Q(x) ∨ q) ⇒ ∀x Q(x) ∨ q"),
        (decidable, "¬¬f(c) = c ⇒ f(c) = c"),
        ("axiom IP: ¬p → ∃x A(x) ⇒ ∃x (¬p → A(x))\nuse IQC + IP", "¬q → ∃x ¬¬P(x) ⇒ ∃x (¬q → ¬¬P(x)) ∧ ⊤"),
        ("axiom all: A(t) ⇒ ∀x A(x)\nuse IQC + all", "P(c) ⇒ P(e)"),
        ("axiom fixed: f(t) = t\nuse IQC + Equality + fixed", "P(c) ⇒ P(e)"),
        ("axiom linear: (p → q) ∨ (q → p)\nuse IQC + linear", "∀x ∀y ((P(x) → P(y)) ∨ (P(y) → P(x)))"),
    ] {
        assert!(!matches!(answer(&accepted(header), sequent), Answer::Unprovable(_)), "{sequent}");
    }
}

#[test]
fn a_rule_has_to_hold_above_every_world() {
    // Its premise fails at the first world for all that exists there. Above that, it has an instance with `b` in it.
    let header = "rule stable { ⇒ ¬¬p\n---\n⇒ p } atomic p\nuse IQC + stable";
    let lines = "w has a, lies below v\nv has a, b, lies below u\nu has a, b, forces P(b)";
    refused("countermodel", &refute(header, "∀x (P(x) ∨ ¬P(x))", lines), &["the rule `stable`"]);
}

#[test]
fn a_model_too_large_for_the_finder_comes_from_the_prover() {
    let names: Vec<String> = (0..9).map(|at| format!("x{at}")).collect();
    let apart = names.iter().enumerate().flat_map(|(at, a)| names[..at].iter().map(move |b| format!("{a} ≠ {b}")));
    let sequent = format!("∃{} ({}) ⇒ q", names.join(" ∃"), apart.collect::<Vec<_>>().join(" ∧ "));
    let model = Model::of(&report(&accepted("use IQC + Equality"), &sequent)).unwrap();
    assert_eq!((model.worlds.len(), model.worlds[0].domain.len(), model.worlds[0].atoms.len()), (1, 9, 0));
}

#[test]
fn hover_gives_the_worlds_of_closed_formulas_only() {
    let says_worlds = |sequent: &str| {
        let (text, offset) = cursor(&refute("use IQC", sequent, "w has a, lies below v\nv has a, b, forces P(a)"));
        features::hover(&accepted(&text), offset, &Control::default()).unwrap().1.contains("It is forced at")
    };
    assert!(says_worlds("$0¬∀x P(x) ⇒ ∃x ¬P(x)") && !says_worlds("¬∀x P(x) ⇒ ∃x $0¬P(x)"));
}

#[test]
fn a_wrong_witness_is_a_dead_end_at_once() {
    let module = Workspace::check_text("use IQC\ntheorem t: P(a), Q(c) ⇒ ∃x P(x) {\n  REx with c\n  ?\n}");
    let [warning] = &features::dead_ends(&module, &Control::default()).unwrap()[..] else { panic!() };
    for words in
        ["since `REx with c` on line 3, before which the goal was provable", "w0 has d0 and d1", "a is d", "c is d"]
    {
        assert!(warning.message.contains(words), "{}", warning.message);
    }
}

#[test]
fn the_panel_need_not_wait_for_the_model_or_the_step_to_blame() {
    for (calculus, sequent, steps) in [
        ("IQC", "P(a), Q(c) ⇒ ∃x P(x)", "REx with c"),
        ("IQC", "∃x ∀y R(x, y) ⇒ ∀y ∃x R(x, y)", "RAll; REx with y"),
        ("IQC", "∀x (P(x) → Q(x)), ∃x P(x) ⇒ ∃x Q(x)", "LAll with c"),
        ("IQC", "¬∃x P(x) ⇒ ∀x (¬P(x) ∨ ¬¬Q(x))", "RAll; ROr2"),
        ("IQC + Equality", "a = b, P(a), Q(c) ⇒ ∃x (P(x) ∧ x = b)", "REx with c"),
        ("CQC", "∃x (D(x) → ∀y D(y))", "LK_REx with c"),
    ] {
        let (text, offset) = cursor(&format!("use {calculus}\ntheorem t: {sequent} {{ {steps}; $0? }}"));
        let panel = features::panel(&Workspace::check_text(&text), offset, &Control::new(&Default::default(), true));
        let reasons: Vec<String> = panel.unwrap().dead_ends.into_iter().map(|it| it.reason).collect();
        let last = steps.rsplit("; ").next().unwrap();
        assert!(reasons.iter().any(|it| it.contains(&format!("at `{last}`, before which"))), "{text}: {reasons:?}");
    }
}

#[test]
fn a_found_model_is_written_out_and_drawn_with_its_elements() {
    let (text, offset) = cursor("use IQC\ntheorem t: ¬∀x P(x) ⇒ ∃x ¬P(x) ∨ Q(c) by au$0to");
    let written =
        results(&Workspace::check_text(&text), offset).into_iter().find(|it| it.0.contains("`refute`")).unwrap().1;
    assert!(written.contains("w1 has d0 and d1, forces P(d0)\n  c is d0\n"), "{written}");
    accepted(&written);
    let Answer::Unprovable(Some(model)) = answer(&accepted("use IQC"), "¬∀x P(x) ⇒ ∃x ¬P(x) ∨ Q(c)") else {
        panic!()
    };
    let svg = model.svg.unwrap();
    assert!([">{d0}<", ">{d0, d1}<", ">P(d0)<", ">c = d0<"].iter().all(|label| svg.contains(label)), "{svg}");
}
