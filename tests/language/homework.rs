//! Extraction from backward proofs, as people write them.

use crate::generated::seeds;
use harrop_analysis::actions::{self, Mode};
use harrop_analysis::{Control, Module, Workspace, apply};
use harrop_tests::formula::{Formula, Sequent, make};
use harrop_tests::homework::{Course, Homework};
use std::collections::BTreeMap;

fn first_failure(module: &Module) -> Result<(), String> {
    module.diagnostics().into_iter().find(|found| found.is_failure()).map_or(Ok(()), |found| Err(found.message))
}

/// The formulas that are reached by taking this connective apart.
fn taken_apart(formulas: &[Formula], symbol: &str) -> Vec<Formula> {
    let parts = |it: &Formula| if it.0 == symbol { taken_apart(&it.1, symbol) } else { vec![it.clone()] };
    formulas.iter().flat_map(parts).collect()
}

/// The right sides that the result may have.
fn allowed(statement: &Sequent, is_disjunct: bool) -> Vec<Formula> {
    let (mut before_arrows, mut right) = (Vec::new(), statement.right.clone());
    while right.len() == 1 && right[0].0 == "→" {
        right = right.remove(0).1;
        before_arrows.push(right.remove(0));
    }
    let hypotheses = taken_apart(&[&statement.left[..], &before_arrows].concat(), "∧");
    let antecedents = hypotheses.into_iter().filter(|it| it.0 == "→").map(|mut it| it.1.remove(0)).collect();
    let targets = if is_disjunct { taken_apart(&right, "∨") } else { antecedents };
    targets.into_iter().map(|it| before_arrows.iter().rev().fold(it, |rest, it| make("→", [it, &rest]))).collect()
}

/// Whether the result is a disjunct.
fn extract(workspace: &mut Workspace, calculus: &str, homework: &Homework) -> Result<bool, String> {
    let module = homework.check(workspace);
    first_failure(&module)?;
    let (offset, control) = (actions::theorem_named(&module, "t").unwrap(), Control::default());
    let found = actions::extract(&module, offset, Mode::Replace, &Default::default(), &control);
    let found = found.map_err(|refusal| format!("{refusal:?}"))?;
    let text = apply(&homework.text, &found.edits);
    first_failure(&module.revise(&text, &control))?;

    let proves = |right: &Formula| {
        let claim = Sequent { left: homework.statement.left.clone(), right: vec![right.clone()] };
        // The result may rest on rules of LJ that its own `use` has added.
        let text = format!("{text}use {calculus} + LJ\ntheorem claim: {claim} by {}", found.name);
        first_failure(&module.revise(&text, &control)).is_ok()
    };
    let is_target = allowed(&homework.statement, found.is_disjunct).iter().any(proves);
    if is_target { Ok(found.is_disjunct) } else { Err(format!("`{}` is no target", found.goal)) }
}

#[test]
fn no_extraction_is_refused_in_a_guaranteed_calculus() {
    let courses = Course::guaranteed();
    assert!(courses.len() >= 22 && courses.iter().any(|course| course.calculus == "Maehara"));
    let (mut workspace, mut failures) = (Workspace::default(), Vec::new());
    let mut counts = BTreeMap::<&str, usize>::new();
    for seed in seeds(330) {
        let course = &courses[seed as usize % courses.len()];
        let homework = course.homework(seed);
        match extract(&mut workspace, &course.calculus, &homework) {
            Ok(is_disjunct) => *counts.entry(if is_disjunct { "disjunct" } else { "antecedent" }).or_default() += 1,
            Err(cause) => failures.push(format!("seed {seed}: {cause}\n{}{}", homework.imported, homework.text)),
        }
        let theorem = homework.text.split_once("theorem t").unwrap().1;
        let in_theorem = ["my_lemma", "my_rule", "cut", "Lc"].into_iter().filter(|word| theorem.contains(word));
        let in_file = ["import", "def"].into_iter().filter(|word| homework.text.contains(word));
        in_theorem.chain(in_file).for_each(|word| *counts.entry(word).or_default() += 1);
    }
    println!("{counts:?}");
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures[..failures.len().min(8)].join("\n"));
    assert!(counts.len() == 8 && counts.values().all(|&count| count >= 10), "{counts:?}");
}
