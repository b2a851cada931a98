//! Whole processes.

use crate::builds::{self, report};
use crate::{percentile, timed};
use harrop_tests::rulebook::Rulebook;
use harrop_tests::workloads;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub fn corpus_file(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("HARROP_CORPUS")
        .map(|folder| harrop_tests::root().join(folder).join(name))
        .filter(|path| path.exists());
    path.or_else(|| (println!("  skipped: HARROP_CORPUS names no folder with {name}"), None).1)
}

/// The median time of each command, in milliseconds.
fn medians(rounds: usize, commands: &mut [Command]) -> Vec<f64> {
    medians_up_to_status(0, rounds, commands)
}

fn medians_up_to_status(worst: i32, rounds: usize, commands: &mut [Command]) -> Vec<f64> {
    let mut times = vec![Vec::new(); commands.len()];
    let mut order: Vec<usize> = (0..commands.len()).collect();
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..rounds {
        // A run is slowed or helped by the one before it, so none keeps its place.
        rng.shuffle(&mut order);
        for &at in &order {
            let command = commands[at].stdin(Stdio::null()).stdout(Stdio::null());
            times[at].push(timed(|| {
                assert!(command.status().unwrap().code().is_some_and(|code| code <= worst), "{command:?}")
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

/// The same call of each build.
fn of_each_build(arguments: &[&str]) -> Vec<Command> {
    builds::ALL.iter().map(|program| command(program, arguments)).collect()
}

pub fn metamath() {
    let Some((ours, theirs)) = corpus_file("iset-800.hrp").zip(corpus_file("iset-800.mm")) else { return };
    let theirs = theirs.to_str().unwrap();
    let mut commands = of_each_build(&["check", ours.to_str().unwrap()]);
    let peers = [
        command("metamath", &[&format!("read \"{theirs}\""), "verify proof *", "exit"]),
        command("metamath-knife", &["--verify", theirs]),
    ];
    for mut peer in peers {
        match peer.stdin(Stdio::null()).output() {
            Ok(_) => commands.push(peer),
            Err(_) => println!("  {} is not installed", peer.get_program().display()),
        }
    }
    let times = medians(201, &mut commands);
    report("harrop check", "ms", times[..builds::ALL.len()].iter().copied());
    for (command, time) in commands.iter().zip(&times).skip(builds::ALL.len()) {
        println!("  {}: {time:.1} ms; harrop takes {:.2} of that", command.get_program().display(), times[0] / time);
    }
}

/// Earlier builds cannot check these files, so only this one is timed.
pub fn published() {
    let names =
        harrop_tests::files("tests/published", "hrp").into_iter().map(|file| format!("tests/published/{}", file.0));
    let names: Vec<String> = ["examples/tour.hrp".into()].into_iter().chain(names).collect();
    let check = |name: &String| command(&builds::ALL[0], &["check", harrop_tests::root().join(name).to_str().unwrap()]);
    let times = medians(51, &mut names.iter().map(check).collect::<Vec<_>>());
    names
        .iter()
        .zip(&times)
        .for_each(|(name, time)| println!("  {name}: {time:.1} ms, {:.1} of the first", time / times[0]));
}

pub fn grading() {
    for (what, is_edited) in [("as handed out", false), ("with the `forbid` deleted", true)] {
        let folder = tempfile::tempdir().unwrap();
        let [sheet, class] = ["sheet.hrp", "class"].map(|name| folder.path().join(name));
        std::fs::write(&sheet, workloads::submission(20, None)).unwrap();
        for student in 0..300 {
            let text = workloads::submission(20, Some(student));
            std::fs::create_dir_all(class.join(student.to_string())).unwrap();
            let text = if is_edited { text.replace("forbid", "// forbid") } else { text };
            std::fs::write(class.join(format!("{student}/sheet.hrp")), text).unwrap();
        }
        let [sheet, class] = [&sheet, &class].map(|path| path.to_str().unwrap());
        let mut commands =
            [command(&builds::ALL[0], &["check", class]), command(&builds::ALL[0], &["grade", sheet, class])];
        let times = medians_up_to_status(1, 21, &mut commands);
        println!(
            "  300 submissions of 20 exercises, {what}: check {:.0} ms, grade {:.0} ms, {:.2} of that",
            times[0],
            times[1],
            times[1] / times[0]
        );
    }
}

pub fn admissible() {
    let further = std::env::var("HARROP_STRUCTURAL").map_or(Vec::new(), |folder| harrop_tests::files(&folder, "hrp"));
    let own =
        ["LJ", "LK", "G3i", "G3S4", "Linear", "LKB", "G4i"].map(|name| (name.into(), Rulebook::named(name).text()));
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in own.into_iter().chain(further) {
        let path = folder.path().join("calculus.hrp");
        std::fs::write(&path, text).unwrap();
        let call = command(&builds::ALL[0], &["admissible", path.to_str().unwrap(), "--format", "json"]);
        println!("  {name}: {:.0} ms", medians(5, &mut [call])[0]);
    }
}

/// The result has two steps for each cut, and their sequents grow with the number of cuts.
pub fn elimination() {
    let folder = tempfile::tempdir().unwrap();
    for (calculus, is_reversed) in [("LJ", false), ("LJ", true), ("G3ip + cut", false), ("G3ip + cut", true)] {
        for cuts in [62, 125, 250, 500] {
            let path = folder.path().join("chain.hrp");
            std::fs::write(&path, workloads::atomic_cuts(calculus, cuts, is_reversed)).unwrap();
            let mut calls = [&["check"][..], &["eliminate"]]
                .map(|name| command(&builds::ALL[0], &[name, &[path.to_str().unwrap()]].concat()));
            calls[1].arg("t");
            let times = medians(11, &mut calls);
            let side = if is_reversed { "right" } else { "left" };
            println!(
                "  {calculus}, long proof on the {side}, {} steps: check {:.0} ms, eliminate {:.0} ms",
                4 * cuts + 1,
                times[0],
                times[1]
            );
        }
    }
}

pub fn extraction() {
    let small = extraction_from("3000 gates", &workloads::circuit(3000, 1).0);
    let large = extraction_from("30000 gates", &workloads::circuit(30_000, 1).0);
    println!("  ten times the size: {:.1} times as long", large / small);
    let small = extraction_from("3000 uses of a safe axiom", &workloads::loeb_chain(3000));
    let large = extraction_from("30000 uses", &workloads::loeb_chain(30_000));
    println!("  ten times the size: {:.1} times as long", large / small);
    if let Some(path) = corpus_file("circuit-1000.hrp") {
        extraction_from("circuit-1000.hrp", &std::fs::read_to_string(path).unwrap());
    }
}

/// Times the check and the extraction, in a folder that has no other file. Gives this build's extraction time.
fn extraction_from(what: &str, circuit: &str) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("circuit.hrp");
    std::fs::write(&path, circuit).unwrap();
    let mut commands = of_each_build(&["check", path.to_str().unwrap()]);
    commands.extend(of_each_build(&["extract", path.to_str().unwrap(), "output"]));
    let times = medians(21, &mut commands);
    let (checks, extractions) = times.split_at(builds::ALL.len());
    report(&format!("{what}, check"), "ms", checks.iter().copied());
    report(&format!("{what}, extract"), "ms", extractions.iter().copied());
    extractions[0]
}

pub fn witnesses() {
    let folder = tempfile::tempdir().unwrap();
    let [given, written] = ["given.hrp", "written.hrp"].map(|name| folder.path().join(name));
    let [given, written] = [&given, &written].map(|path| path.to_str().unwrap());
    let call = |arguments: &[&str]| command(&builds::ALL[0], arguments);
    let time_of = |what: String, text: String| {
        [given, written].iter().for_each(|path| std::fs::write(path, &text).unwrap());
        assert!(call(&["extract", written, "t", "--write"]).output().unwrap().status.success());
        let times = medians(5, &mut [call(&["extract", given, "t"]), call(&["check", written])]);
        let (ratio, size) = (times[0] / times[1], std::fs::metadata(written).unwrap().len() / 1000);
        println!("  {what}: {:.0} ms, {ratio:.1} times the check of its output, which has {size} kB", times[0]);
        times[0]
    };
    let [small, large] =
        ["1000", "10000"].map(|number| time_of(format!("halving {number}"), workloads::halving(number)));
    println!("  ten times the size: {:.1} times as long", large / small);
    for levels in [7, 10] {
        time_of(format!("a walk of 2^{levels} steps"), workloads::walk(levels, true));
    }
    let tower = workloads::walk(40, true);
    for (what, text) in [("a walk of 2^40 steps", tower), ("halving 1000 · 1000", workloads::halving("1000 · 1000"))]
    {
        std::fs::write(given, text).unwrap();
        let script = format!("ulimit -d 1000000; \"$0\" extract {given} t 2>&1 | grep -q 'too large'");
        let time = medians(3, &mut [command("bash", &["-c", &script, &builds::ALL[0]])])[0];
        println!("  {what}: refused in {time:.0} ms, under a cap of 1 GB");
    }
}
