//! A corpus kept outside the repository, in the folder that `HARROP_CORPUS` names, and the problems in `HARROP_PROBLEMS`.
//! `.ci/run` runs this where there is one.

use harrop_analysis::Control;
use harrop_analysis::prove::{Answer, prove};
use harrop_tests::problems::{self, Problem};
use harrop_tests::{accepted, extracted, files};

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

/// Whether it is proved, if there is an answer within three seconds.
fn is_proved(problem: &Problem) -> Option<bool> {
    let control = Control::default();
    let cancel = control.cancel.clone();
    std::thread::spawn(move || (std::thread::sleep(std::time::Duration::from_secs(3)), cancel.set()));
    match prove(problem.sequent, problem.calculus, &control).ok().expect("the problem parses") {
        Answer::Proved(text) => (accepted(&text), Some(true)).1,
        Answer::Unprovable(model) => (model.expect("a countermodel"), Some(false)).1,
        Answer::Unknown => None,
    }
}

/// How many are solved in time is the benchmark's business. Here no answer may be wrong.
/// It takes every second problem, so that two tests share the work between two cores.
fn assert_no_wrong_answer(first: usize) {
    let further = std::env::var("HARROP_PROBLEMS").map_or(Vec::new(), |folder| files(&folder, "tsv"));
    let mut answered = 0;
    let tables = [corpus("", "tsv"), further].concat();
    for problem in tables.iter().flat_map(|file| problems::read(&file.1)).skip(first).step_by(2) {
        if let Some(is_proved) = is_proved(&problem) {
            assert_ne!(problem.is_theorem, Some(!is_proved), "{}", problem.name);
            answered += 1;
        }
    }
    assert!(answered > 0);
}

#[test]
fn no_even_problem_gets_a_wrong_answer() {
    assert_no_wrong_answer(0);
}

#[test]
fn no_odd_problem_gets_a_wrong_answer() {
    assert_no_wrong_answer(1);
}
