//! A corpus kept outside the repository, in the folder that `HARROP_CORPUS` names, the problems in `HARROP_PROBLEMS`, the
//! calculi in `HARROP_STRUCTURAL`, and the files in `HARROP_FIRST_ORDER`. `.ci/run` runs this where there is one.

use harrop_analysis::admissible;
use harrop_analysis::prove::{self, Answer, prove};
use harrop_analysis::{Cancel, Control};
use harrop_tests::problems::{self, Problem};
use harrop_tests::{accepted, extracted, files};
use std::sync::atomic::{AtomicU64, Ordering};

fn corpus(folder: &str, extension: &str) -> Vec<(String, String)> {
    files(&format!("{}/{folder}", std::env::var("HARROP_CORPUS").expect("HARROP_CORPUS names the folder")), extension)
}

#[test]
fn every_theorem_extracts() {
    for (name, text) in corpus("extract", "hrp") {
        let module = accepted(&text);
        for theorem in text.lines().filter_map(|line| line.strip_prefix("theorem ")?.split(':').next()) {
            extracted(&module, theorem).unwrap_or_else(|cause| panic!("{name}, {theorem}: {cause}"));
        }
    }
}

#[test]
fn every_file_checks_and_gives_the_disjunct_that_it_names() {
    for (name, text) in corpus("", "hrp") {
        let module = accepted(&text);
        if let Some((theorem, disjunct)) =
            text.lines().next().and_then(|line| line.strip_prefix("// The disjunct of `")?.split_once("` is "))
        {
            let (found, new) = extracted(&module, theorem).unwrap();
            assert!(
                found.goal == disjunct.trim_end_matches('.') && new.len() < 2 * text.len(),
                "{name}: {}",
                found.goal
            );
        }
    }
}

/// How often a search may look whether it is cancelled. Unlike a time limit, this gives the same answers on any machine.
const LOOKS: u64 = 150_000;

fn limited(most: u64) -> Control {
    let looks = AtomicU64::new(0);
    Control::new(&Cancel::asking(move || looks.fetch_add(1, Ordering::Relaxed) > most), false)
}

/// Whether it is proved, if there is an answer within the limit.
fn is_proved(problem: &Problem) -> Option<bool> {
    match prove(problem.sequent, problem.calculus, &limited(LOOKS)).ok().expect("the problem parses") {
        Answer::Proved(text) => (accepted(&text), Some(true)).1,
        Answer::Unprovable(model) => (model.expect("a countermodel"), Some(false)).1,
        Answer::Unknown => None,
    }
}

/// It takes every second problem, so that two tests share the work between two cores.
fn assert_most_are_answered_and_none_wrongly(first: usize) {
    let further = std::env::var("HARROP_PROBLEMS").map_or(Vec::new(), |folder| files(&folder, "tsv"));
    let tables = [corpus("", "tsv"), further].concat();
    let problems: Vec<Problem> =
        tables.iter().flat_map(|file| problems::read(&file.1)).skip(first).step_by(2).collect();
    let mut open = Vec::new();
    for problem in &problems {
        match is_proved(problem) {
            Some(is_proved) => assert_ne!(problem.is_theorem, Some(!is_proved), "{}", problem.name),
            None => open.push(problem.name),
        }
    }
    assert!(10 * open.len() < problems.len(), "a tenth of the problems is left open: {open:?}");
}

#[test]
fn even_problems_get_the_right_answers() {
    assert_most_are_answered_and_none_wrongly(0);
}

#[test]
fn odd_problems_get_the_right_answers() {
    assert_most_are_answered_and_none_wrongly(1);
}

/// The first lines of each file give the results from the literature.
#[test]
fn the_published_calculi_have_their_structural_properties() {
    let folder = std::env::var("HARROP_STRUCTURAL").expect("HARROP_STRUCTURAL names the folder");
    for (name, text) in files(&folder, "hrp") {
        let report = admissible::at(&accepted(&text), text.rfind("use ").unwrap() as u32, &Control::default()).unwrap();
        let failing = report.inversions.iter().filter(|it| it.holds != Some(true));
        let failing = failing.map(|it| format!("premise {} of {}", it.premise.unwrap(), it.rule.as_ref().unwrap()));
        let failing = Some(failing.collect::<Vec<_>>().join(", ")).filter(|it| !it.is_empty()).unwrap_or("none".into());
        for (property, expected) in text.lines().filter_map(|line| line.strip_prefix("// ")?.split_once(": ")) {
            match report.findings().find(|it| it.name == property).map(|it| it.holds) {
                Some(holds) if expected.contains("may stay open") => {
                    assert_ne!(holds, Some(false), "{name}: {property}")
                }
                Some(holds) => assert_eq!(holds, expected.parse().ok(), "{name}: {property}"),
                None if property == "not invertible" => assert_eq!(failing, expected, "{name}"),
                None => {}
            }
        }
    }
}

#[test]
fn the_published_calculi_check_and_linear_problems_get_the_right_answers() {
    let folder = std::env::var("HARROP_STRUCTURAL").expect("HARROP_STRUCTURAL names the folder");
    let modules: Vec<_> = files(&folder, "hrp").into_iter().map(|(name, text)| (name, accepted(&text))).collect();
    let linear = &modules.iter().find(|file| file.0 == "ILL.hrp").unwrap().1;
    for problem in files(&folder, "tsv").iter().flat_map(|file| problems::read(&file.1)) {
        let read = prove::Problem::read_after(linear, problem.sequent, None).ok().expect("the problem parses");
        let answer = read.solve_until_cancelled(&limited(20 * LOOKS), &mut |_| {});
        assert!(!matches!(answer, Answer::Unknown), "{}", problem.name);
        assert_ne!(problem.is_theorem, Some(!matches!(answer, Answer::Proved(_))), "{}", problem.name);
    }
}

/// In these files a name that starts with `bad` is that of a declaration with an error.
#[test]
fn the_first_order_files_check_and_give_witnesses() {
    for (name, text) in files(&std::env::var("HARROP_FIRST_ORDER").expect("it names the folder"), "hrp") {
        let module = harrop_analysis::Workspace::check_text(&text);
        let errors = harrop_tests::errors(&module);
        let bad = text.matches("theorem bad").chain(text.matches("rule bad")).count();
        assert!(errors.len() == bad && errors.iter().all(|error| error.code != "kernel"), "{name}: {errors:?}");
        let theorems = text.lines().filter_map(|line| line.strip_prefix("theorem ")?.split_once(':'));
        for (theorem, _) in theorems.filter(|_| name == "witnesses.hrp") {
            extracted(&module, theorem).unwrap_or_else(|cause| panic!("{theorem}: {cause}"));
        }
    }
}

/// Every eleventh, with the budget of `auto`. The benchmark has them all.
#[test]
fn the_first_order_problems_get_no_wrong_answer() {
    let folder = std::env::var("HARROP_FIRST_ORDER").expect("it names the folder");
    let table = std::fs::read_to_string(harrop_tests::root().join(folder).join("iltp.tsv")).unwrap();
    let (mut answered, mut all) = (0, 0);
    for Problem { name, calculus, is_theorem, sequent } in problems::read(&table).step_by(11) {
        let answer = prove(sequent, calculus, &Control::default()).unwrap_or_else(|_| panic!("{name} has an error"));
        let is_proved = matches!(answer, Answer::Proved(_));
        if !matches!(answer, Answer::Unknown) {
            assert_ne!(is_theorem, Some(!is_proved), "{name}");
            answered += 1;
        }
        all += 1;
    }
    assert!(10 * answered >= 8 * all, "{answered} of {all}");
}
