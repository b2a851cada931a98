//! `harrop prove` on tables of problems, one process for each.

use crate::commands::corpus_file;
use crate::{builds, timed};
use harrop_tests::problems::{self, Problem};
use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

const TIMEOUT: Duration = Duration::from_secs(2);

pub fn iltp() {
    if let Some(path) = corpus_file("iltp.tsv") {
        solve_all(&std::fs::read_to_string(path).unwrap(), None);
    }
}

/// Without equality and with it, and then by the library's domains.
pub fn first_order() {
    let Ok(folder) = std::env::var("HARROP_FIRST_ORDER") else {
        return println!("  skipped: HARROP_FIRST_ORDER names no folder");
    };
    let table = std::fs::read_to_string(format!("{folder}/iltp.tsv")).unwrap();
    for calculus in ["IQC", "IQC + Equality"] {
        println!(" {calculus}");
        let rows: Vec<&str> = table.lines().filter(|row| row.split('\t').nth(1) == Some(calculus)).collect();
        for solved in solve_all(&rows.join("\n"), None) {
            let mut groups = BTreeMap::<&str, [usize; 3]>::new();
            for problem in rows.iter().copied().flat_map(problems::read) {
                let (counts, answer) = (groups.entry(&problem.name[..3]).or_default(), solved.get(problem.name));
                counts[answer.map_or(2, |&is_proved| usize::from(!is_proved))] += 1;
            }
            println!("  proved, refuted and missed: {groups:?}");
            let open = problems::read(&table).filter(|it| it.is_theorem.is_none()).filter_map(|it| solved.get(it.name));
            let (proved, refuted): (Vec<bool>, Vec<bool>) = open.partition(|&&is_proved| is_proved);
            println!("  of those marked open: {} proved, {} refuted", proved.len(), refuted.len());
        }
    }
}

/// The table has no calculus of its own, so the last `use` of the file beside it holds.
pub fn lltp() {
    let Ok(folder) = std::env::var("HARROP_STRUCTURAL") else {
        return println!("  skipped: HARROP_STRUCTURAL names no folder");
    };
    solve_all(&std::fs::read_to_string(format!("{folder}/lltp.tsv")).unwrap(), Some(&format!("{folder}/ILL.hrp")));
}

pub fn problems() {
    let Ok(folder) = std::env::var("HARROP_PROBLEMS") else {
        return println!("  skipped: HARROP_PROBLEMS names no folder");
    };
    for (name, table) in harrop_tests::files(&folder, "tsv") {
        println!(" {name}");
        solve_all(&table, None);
    }
}

#[derive(Default, Clone)]
struct Tally<'a> {
    solved: Vec<(Duration, &'a str)>,
    missed: Vec<String>,
    wrong: usize,
    answers: BTreeMap<String, bool>,
}

/// For each build, whether it has proved or refuted each problem that it has solved.
fn solve_all(table: &str, file: Option<&str>) -> Vec<BTreeMap<String, bool>> {
    let mut tallies = vec![Tally::default(); builds::ALL.len()];
    for problem in problems::read(table) {
        for (program, tally) in builds::ALL.iter().zip(&mut tallies) {
            match solve(program, &problem, file) {
                (Some(is_proved), _) if problem.is_theorem == Some(!is_proved) => tally.wrong += 1,
                (Some(is_proved), time) if time < TIMEOUT => {
                    tally.solved.push((time, problem.name));
                    tally.answers.insert(problem.name.into(), is_proved);
                }
                _ => tally.missed.push(format!("{} in {}", problem.name, problem.calculus)),
            }
        }
    }
    for Tally { solved, missed, wrong, .. } in &mut tallies {
        let all = solved.len() + missed.len() + *wrong;
        println!("  {} of {all} solved within {TIMEOUT:?}, {wrong} wrong; missed: {}", solved.len(), missed.join(", "));
        solved.sort();
        solved.iter().rev().take(3).for_each(|(time, name)| println!("  slow: {name} {:.2} s", time.as_secs_f64()));
    }
    tallies.into_iter().map(|tally| tally.answers).collect()
}

/// Whether it is proved or refuted, if either, and the time of the whole process.
fn solve(program: &str, problem: &Problem, file: Option<&str>) -> (Option<bool>, Duration) {
    let mut prove = Command::new(program);
    prove.args(["prove", "-", "--format", "json", "--timeout", &TIMEOUT.as_secs().to_string()]);
    prove.args(file.map_or(["--in", problem.calculus], |file| ["--file", file]));
    let mut output = Vec::new();
    let time = timed(|| {
        let mut child = prove.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(problem.sequent.as_bytes()).unwrap();
        output = child.wait_with_output().unwrap().stdout;
    });
    let status = serde_json::from_slice::<serde_json::Value>(&output).unwrap()["status"].take();
    ((status != "unknown").then_some(status == "proved"), time)
}
