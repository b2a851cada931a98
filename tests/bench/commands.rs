//! Whole processes.

use crate::{HARROP, percentile, timed};
use harrop_tests::workloads;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

fn corpus_file(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("HARROP_CORPUS")
        .map(|folder| harrop_tests::root().join(folder).join(name))
        .filter(|path| path.exists());
    path.or_else(|| (println!("  skipped: HARROP_CORPUS names no folder with {name}"), None).1)
}

/// The median time of each command, in milliseconds.
fn medians(rounds: usize, commands: &mut [Command]) -> Vec<f64> {
    let mut times = vec![Vec::new(); commands.len()];
    for _ in 0..rounds {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            times.push(timed(|| {
                assert!(command.stdin(Stdio::null()).stdout(Stdio::null()).status().unwrap().success(), "{command:?}")
            }));
        }
    }
    times.iter().map(|times| percentile(times, 50)).collect()
}

fn command(program: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

pub fn metamath() {
    let Some((ours, theirs)) = corpus_file("iset-800.hrp").zip(corpus_file("iset-800.mm")) else { return };
    let (ours, theirs) = (ours.to_str().unwrap(), theirs.to_str().unwrap());
    let mut commands = vec![
        command(HARROP, &["check", ours]),
        command("metamath", &[&format!("read \"{theirs}\""), "verify proof *", "exit"]),
        command("metamath-knife", &["--verify", theirs]),
    ];
    commands.retain_mut(|command| {
        command
            .stdin(Stdio::null())
            .output()
            .inspect_err(|_| println!("  {:?} is not installed", command.get_program()))
            .is_ok()
    });
    let times = medians(201, &mut commands);
    println!("  harrop: {:.1} ms", times[0]);
    for (command, time) in commands.iter().zip(&times).skip(1) {
        println!("  {}: {time:.1} ms; harrop takes {:.2} of that", command.get_program().display(), times[0] / time);
    }
}

pub fn extraction() {
    let (folder, mut commands) = (tempfile::tempdir().unwrap(), Vec::new());
    for gates in [3000, 30_000] {
        let path = folder.path().join(gates.to_string()).join("circuit.hrp");
        std::fs::create_dir(path.parent().unwrap())
            .and_then(|()| std::fs::write(&path, workloads::circuit(gates, 1).0))
            .unwrap();
        commands.extend([
            command(HARROP, &["check", path.to_str().unwrap()]),
            command(HARROP, &["extract", path.to_str().unwrap(), "output"]),
        ]);
    }
    let times = medians(11, &mut commands);
    for (gates, pair) in [3000, 30_000].into_iter().zip(times.chunks(2)) {
        println!(
            "  {gates} gates: check {:.0} ms, extract {:.0} ms, {:.1} times the check",
            pair[0],
            pair[1],
            pair[1] / pair[0]
        );
    }
    println!("  ten times the size: {:.1} times as long", times[3] / times[1]);
}

pub fn iltp() {
    let Some(path) = corpus_file("iltp.tsv") else { return };
    let (problems, mut solved, mut wrong, mut missed) =
        (std::fs::read_to_string(path).unwrap(), Vec::new(), 0, Vec::new());
    for fields in problems.lines().map(|line| line.split('\t').collect::<Vec<_>>()) {
        let (mut prove, mut output) =
            (command(HARROP, &["prove", "-", "--timeout", "2", "--format", "json"]), Vec::new());
        let time = timed(|| {
            let mut child = prove.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
            child.stdin.take().unwrap().write_all(fields[2].as_bytes()).unwrap();
            output = child.wait_with_output().unwrap().stdout;
        });
        let status = serde_json::from_slice::<serde_json::Value>(&output).unwrap()["status"].take();
        match status.as_str().unwrap() {
            "proved" if fields[1] != "theorem" => wrong += 1,
            "unprovable" if fields[1] == "theorem" => wrong += 1,
            "proved" | "unprovable" if time.as_secs() < 2 => solved.push((time, fields[0])),
            _ => missed.push(fields[0]),
        }
    }
    solved.sort();
    println!(
        "  {} of {} solved within 2 s, {wrong} wrong; missed: {}",
        solved.len(),
        problems.lines().count(),
        missed.join(" ")
    );
    solved.iter().rev().take(3).for_each(|(time, name)| println!("  slow: {name} {:.2} s", time.as_secs_f64()));
}
