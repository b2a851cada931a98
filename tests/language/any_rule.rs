//! Checking, search and writing, tried on rules of any shape.

use crate::generated::seeds;
use fastrand::Rng;
use harrop_analysis::actions::{self, Aim, Effect, steps, take_step};
use harrop_analysis::prove::{Answer, Countermodel, Problem, World};
use harrop_analysis::{Control, Diagnostic, Module, Span, apply};
use harrop_tests::formula::{Formula, Sequent, make};
use harrop_tests::invariants::check;
use harrop_tests::kripke::{assert_holds, assert_refutes};
use harrop_tests::replay::is_instance;
use harrop_tests::schemas::Schema;
use harrop_tests::{accepted, errors};

/// It gives the calculus its language, and several conclusions if it is to have them.
fn header(schema: &Schema, is_wide: bool, silent: &[&str]) -> String {
    let (further, sum) = (if is_wide { ", p" } else { "" }, [&["x", "language"], silent].concat().join(" + "));
    format!("rule x {{ {} }}\nrule language {{ □◇p ⇒ p --- □◇p ⇒ p{further} }}\nuse {sum}\n", schema.rows())
}

fn some_silent_rules(rng: &mut Rng, is_wide: bool) -> Vec<&'static str> {
    ["Lw", "Lc", "LK_Rw", "LK_Rc"][..if is_wide { 4 } else { 2 }].iter().copied().filter(|_| rng.bool()).collect()
}

/// A theorem that ends by one step from its premises, which are left as holes.
fn from_premises(rows: &[Sequent], with: &str) -> String {
    let (goal, premises) = rows.split_last().unwrap();
    let haves: String = premises.iter().zip(0..).map(|(row, at)| format!("  have h{at}: {row} by ?\n")).collect();
    let names: Vec<String> = (0..premises.len()).map(|at| format!("h{at}")).collect();
    let from = if names.is_empty() { String::new() } else { format!(" from {}", names.join(", ")) };
    format!("theorem t: {goal} {{\n{haves}  x{with}{from}\n}}")
}

/// Changes the rows by silent steps: those above the premises, and those below the conclusion.
fn blur(rng: &mut Rng, rows: &mut [Sequent], silent: &[&str]) {
    let last = rows.len() - 1;
    for (at, row) in rows.iter_mut().enumerate() {
        for (side, names) in [(&mut row.left, ["Lw", "Lc"]), (&mut row.right, ["LK_Rw", "LK_Rc"])] {
            let [weakens, contracts] = names.map(|name| silent.contains(&name) && rng.usize(..3) == 0);
            side.sort();
            match at == last {
                true if contracts => side.dedup(),
                true if weakens => side.push(make("□", [&make("a", [])])),
                false if weakens && !side.is_empty() => _ = side.remove(rng.usize(..side.len())),
                false if contracts => side.extend(side.first().cloned()),
                _ => {}
            }
        }
    }
}

/// The errors of each of some theorems called `t`. They share a file, so that its calculus is judged once.
fn errors_of(header: &str, theorems: &[String]) -> Vec<Vec<Diagnostic>> {
    let (mut text, mut starts) = (header.to_string(), Vec::new());
    for (at, theorem) in theorems.iter().enumerate() {
        starts.push(text.len() as u32);
        text += &(theorem.replacen("theorem t", &format!("theorem t{at}"), 1) + "\n");
    }
    let mut found = vec![Vec::new(); theorems.len()];
    for error in errors(&check(&text)) {
        found[starts.iter().rposition(|&start| start <= error.span.start).expect(&text)].push(error);
    }
    found
}

#[test]
fn no_instance_of_a_random_rule_is_refused() {
    for seed in seeds(300) {
        let (rng, is_wide) = (&mut Rng::with_seed(seed), seed % 2 == 0);
        let (schema, silent) = (Schema::random(rng, is_wide), some_silent_rules(rng, is_wide));
        let (header, mut theorems) = (header(&schema, is_wide, &silent), Vec::new());
        for _ in 0..10 {
            let (mut rows, with) = schema.instance(rng, is_wide);
            // Without its letters, a step needs the premises as they are.
            theorems.push(from_premises(&rows, ""));
            blur(rng, &mut rows, &silent);
            theorems.push(from_premises(&rows, &with));
            theorems.push(format!("theorem t: {} {{ x{with} }}", rows[rows.len() - 1]));
        }
        for (theorem, errors) in theorems.iter().zip(errors_of(&header, &theorems)) {
            let is_fair = |error: &Diagnostic| {
                !theorem.contains("have") && matches!(error.code, "unsolved" | "ambiguous" | "undetermined")
            };
            assert!(errors.iter().all(is_fair), "{header}{theorem}\n{errors:?}");
        }
    }
}

fn spoiled_instance(rng: &mut Rng, schema: &Schema, is_wide: bool) -> Vec<Sequent> {
    let (mut rows, _) = schema.instance(rng, is_wide);
    let side = &mut rows[rng.usize(..schema.0.len())].left;
    match rng.choice(0..side.len()) {
        Some(at) if rng.bool() => _ = side.remove(at),
        Some(at) => side.push(side[at].clone()),
        None => side.push(make("a", [])),
    }
    rows
}

#[test]
fn a_spoiled_instance_is_accepted_only_if_the_second_checker_accepts_it() {
    let mut counts = [0, 0];
    for seed in seeds(200) {
        let (rng, is_wide) = (&mut Rng::with_seed(seed), seed % 2 == 0);
        let schema = Schema::random(rng, is_wide);
        let instances: Vec<Vec<Sequent>> = (0..10).map(|_| spoiled_instance(rng, &schema, is_wide)).collect();
        let theorems: Vec<String> = instances.iter().map(|rows| from_premises(rows, "")).collect();
        // A rule that is weakening or contraction by its shape is silent.
        let may_be_silent = schema.0.len() == 2 && schema.conclusion().formulas().count() <= 3;
        for (rows, errors) in instances.iter().zip(errors_of(&header(&schema, is_wide, &[]), &theorems)) {
            let shown = format!("{}\n{}\n{errors:?}", schema.rows(), from_premises(rows, ""));
            assert!(may_be_silent || errors.is_empty() == is_instance(&schema.0, rows), "{shown}");
            assert!(errors.iter().all(|error| error.code != "kernel"), "{shown}");
            counts[usize::from(errors.is_empty())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

/// The model at the end of a message.
fn model_in(message: &str) -> Countermodel {
    let text: Vec<String> = message.split_once(", where ").unwrap().1.split("; ").map(String::from).collect();
    let world = |line: &String| {
        let (line, sees) = line.split_once(", sees ").unwrap_or((line, ""));
        let (line, above) = line.split_once(", lies below ").unwrap_or((line, ""));
        let listed = |list: &str| -> Vec<String> {
            list.split([',', ' ']).filter(|it| !matches!(*it, "" | "and" | "no" | "atom")).map(String::from).collect()
        };
        let worlds = |list| listed(list).iter().map(|world| world[1..].parse().unwrap()).collect();
        let atoms = listed(line.split_once("forces").unwrap_or_default().1);
        World { atoms, fallible: line.contains("fallible"), above: worlds(above), sees: worlds(sees) }
    };
    Countermodel { worlds: text.iter().filter(|line| line.starts_with('w')).map(world).collect(), text, svg: None }
}

/// The text after the action that writes out the `auto` at its end.
fn written_out(module: &Module) -> Option<String> {
    let end = Span::new(module.source().len() - 1, module.source().len() - 1);
    let offered = actions::actions(module, end, &Default::default(), &Control::default());
    offered.into_iter().find(|action| action.title.starts_with("Write out")).map(|action| match action.effect {
        Effect::Edits(edits) => apply(module.source(), &edits),
        other => panic!("{other:?}"),
    })
}

#[test]
fn auto_derives_or_refutes_a_random_rule_and_the_kernel_refuses_nothing() {
    let calculi = ["CK", "Maehara + K", "G3ip + KBox + KDia", "LK + K", "CS4", "CK + LK_Rw", "WK", "CK + LK_id"];
    let mut counts = [0, 0];
    for seed in seeds(320) {
        let (rng, calculus) = (&mut Rng::with_seed(seed), calculi[seed as usize % calculi.len()]);
        let mut schema = Schema::random(rng, seed % 2 == 1);
        schema.0.drain(..rng.usize(..schema.0.len()));
        let k = "rule K { Γ, p ⇒ Δ --- □Γ, ◇p ⇒ ◇Δ }";
        let text = format!("{k}\nuse {calculus}\nrule r {{ {} }} by auto", schema.rows());
        let module = check(&text);
        match &errors(&module)[..] {
            [] if module.has_pending_proofs() => {}
            [] => {
                assert_eq!(errors(&check(&written_out(&module).expect(&text))), [], "{text}");
                counts[0] += 1;
            }
            [error] if error.code == "unprovable" => {
                let (model, emptied) =
                    (model_in(&error.message), error.message.split_once(". With ").unwrap_or_default().1);
                let is_kept = |member: &Formula| {
                    member.as_context().is_none_or(|context| !emptied.split(" empty").next().unwrap().contains(context))
                };
                schema
                    .0
                    .iter_mut()
                    .for_each(|row| [&mut row.left, &mut row.right].iter_mut().for_each(|it| it.retain(is_kept)));
                assert_refutes(&model, schema.conclusion(), &[]);
                schema.premises().iter().for_each(|premise| assert_holds(&model, premise));
                counts[1] += 1;
            }
            [error] if error.code == "not-found" => {}
            other => panic!("{text}\n{other:?}"),
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn what_prove_finds_with_a_random_rule_it_can_write() {
    let mut count = 0;
    for seed in seeds(200) {
        let (rng, is_wide) = (&mut Rng::with_seed(seed), seed % 2 == 0);
        let (schema, silent) = (Schema::random(rng, is_wide), some_silent_rules(rng, is_wide));
        let (mut rows, _) = schema.instance(rng, is_wide);
        let goal = rows.pop().unwrap();
        let axioms: String = rows.iter().zip(0..).map(|(row, at)| format!("rule y{at} {{ --- {row} }}\n")).collect();
        let names: Vec<String> = (0..rows.len()).map(|at| format!("y{at}")).collect();
        let sum: Vec<&str> = silent.into_iter().chain(names.iter().map(|name| &**name)).collect();
        let file = axioms + &header(&schema, is_wide, &sum);
        let module = check(&format!("{file}theorem t: {goal} by auto"));
        assert_eq!(errors(&module).iter().find(|error| error.code == "kernel"), None, "{}", &**module.source());
        if !module.has_pending_proofs() && errors(&module).is_empty() {
            let problem = Problem::read_after(&check(&file), &goal.to_string(), None).ok().unwrap();
            let Answer::Proved(text) = problem.solve(&Control::default()) else { panic!("{file}{goal}") };
            assert!(check(&text).diagnostics().iter().all(|found| !found.is_failure()), "{text}");
            count += 1;
        }
    }
    assert!(count > 33, "{count}");
}

#[test]
fn a_fact_may_fill_a_context_that_stands_twice_or_be_an_axiom_with_a_context() {
    accepted("use G3ip + K4_Box\ntheorem t: □a ⇒ □a { have h: a, □a ⇒ a by id; K4_Box from h }");
    accepted("use G3ip\ntheorem t: a, b, c ⇒ a ∧ b by RAnd from id, id");
    let weakened = "use G3ip + K4_Box\ntheorem t: □a ⇒ □a { have h: a, a, □a ⇒ a by id; K4_Box from h }";
    assert_eq!(errors(&check(weakened))[0].code, "no-match");
}

#[test]
fn auto_claims_no_more_than_its_model_shows() {
    for (text, code) in [
        ("use Maehara\nrule same { --- Γ ⇒ Γ } by auto", "unprovable"),
        ("use LJ + LK_Rw\nrule wider { --- Γ ⇒ Γ, p } by auto", "unprovable"),
        ("use G3ip\nrule weaken { one: Γ ⇒ p --- Γ, q ⇒ p } by auto", "unprovable"),
        ("rule weaken { Γ ⇒ p --- Γ, q ⇒ p } by auto", "not-found"),
        ("axiom same: p ⊗ p → p ⊗ p\nuse LJ + same\ntheorem t: a ⇒ b by auto", "not-found"),
        ("rule swap { one: Γ ⇒ p → q --- Γ ⇒ q → p } by auto", "unprovable"),
    ] {
        let found = errors(&harrop_analysis::Workspace::check_text(text));
        assert_eq!(found.iter().map(|error| error.code).collect::<Vec<_>>(), [code], "{text}");
    }
    let wider = errors(&harrop_analysis::Workspace::check_text("use LJ + LK_Rw\nrule wider { --- Γ ⇒ Γ, p } by auto"));
    assert!(wider[0].message.ends_with("With `Γ` empty it is `⇒ p`, and it fails at w0, where w0 forces no atom"));
    let problem =
        Problem::read_after(&accepted("axiom same: p ⊗ p → p ⊗ p\nuse LJ + same\n"), "a ⇒ b", None).ok().unwrap();
    assert!(matches!(problem.solve(&Control::default()), Answer::Unknown));
}

#[test]
fn a_split_can_be_written_though_top_is_a_hypothesis() {
    let file = "rule Init { --- p ⇒ p }\nrule TensorR { Γ ⇒ p; Σ ⇒ q --- Γ, Σ ⇒ p ⊗ q }\nrule TopR { --- Γ ⇒ ⊤ }
use Init + TensorR + TopR\n";
    for sequent in ["⊤, a ⇒ ⊤ ⊗ a", "⊤ ⇒ ⊤ ⊗ ⊤", "⊤, ⊤ ∧ ⊤ ⇒ ⊤ ⊗ ⊤ ⊗ (⊤ ∧ ⊤)", "⊤, ⊤, a ⇒ ⊤ ⊗ a ⊗ ⊤"]
    {
        let problem = Problem::read_after(&accepted(file), sequent, None).ok().unwrap();
        let Answer::Proved(text) = problem.solve(&Control::default()) else { panic!("{sequent}") };
        assert!(!accepted(&text).source().contains("have"), "{text}");
    }
    let text = format!("{file}theorem t: ⊤, a ⇒ b ⊗ c by ?");
    let (module, aim) = (check(&text), Aim { offset: text.len() as u32 - 1, goal: None });
    let offered = steps(&module, aim, None, &Control::default()).unwrap();
    let firsts: Vec<(&str, &str)> = offered.iter().map(|step| (&step.text[11..], &*step.goals[0])).collect();
    assert_eq!(firsts, [("⊤ ∧ ⊤", "⇒ b"), ("⊤", "⊤ ⇒ b"), ("a", "a ⇒ b"), ("⊤, a", "⊤, a ⇒ b")]);
    assert!(offered.iter().all(|step| take_step(&module, aim, &step.text, &[], &Control::default()).is_ok()));
}

#[test]
fn a_written_step_chooses_where_the_first_ways_of_splitting_fail() {
    let file = "rule y0 { --- ⊤ ∨ b ⇒ }\nrule y1 { --- ⊤, ⊤ → a, b ∨ b ⇒ □(b ∨ b) }
rule x { □Γ, Γ, Γ, q ∨ p ⇒ ; Σ, r ⇒ □r --- Σ, □Σ, Γ, p ∧ q ⇒ r }\nuse x + y0 + y1\n";
    let sequent = "⊤, ⊤ → a, □⊤, □(⊤ → a), b ∧ ⊤ ⇒ b ∨ b";
    let problem = Problem::read_after(&check(file), sequent, None).ok().unwrap();
    let Answer::Proved(text) = problem.solve(&Control::default()) else { panic!("{sequent}") };
    assert!(text.contains("x on "), "{text}");
}
