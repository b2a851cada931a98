//! The licence notices of what is built into the program.

use crate::{folder, run_command};
use harrop_tests::root;
use std::process::Command;

fn output(program: &str, arguments: &[&str]) -> String {
    let run = run_command(Command::new(program).args(arguments).current_dir(root()), b"");
    assert_eq!(run.status, 0, "{}", run.err);
    run.out
}

fn notices() -> String {
    std::fs::read_to_string(root().join("server/harrop/THIRD-PARTY-NOTICES")).unwrap()
}

#[test]
fn each_crate_that_is_built_in_has_its_notice() {
    let settings = std::fs::read_to_string(root().join(".ci/notices/about.toml")).unwrap();
    let targets =
        settings.split_once("targets = [").unwrap().1.split(']').next().unwrap().split('"').skip(1).step_by(2);
    let mut arguments =
        vec!["tree", "--locked", "-p", "harrop", "-p", "harrop-web", "-e", "normal", "--prefix", "none"];
    arguments.extend(targets.flat_map(|target| ["--target", target]));
    let (tree, notices) = (output(env!("CARGO"), &arguments), notices());
    let crates = tree.lines().filter(|line| !line.starts_with("harrop")).filter_map(|line| line.split_once(" v"));
    let crates: Vec<String> =
        crates.map(|(name, rest)| format!("{name} {}", rest.split(' ').next().unwrap())).collect();
    let missing: Vec<&String> = crates.iter().filter(|name| notices.lines().all(|line| line != *name)).collect();
    assert!(crates.len() > 100 && missing.is_empty(), "run .ci/notices/make for {missing:?}");
}

#[test]
fn an_archive_has_the_notices() {
    let folder = folder(&[("harrop", b"a program")]);
    let [program, tar, zip] =
        ["harrop", "h.tar.gz", "h.zip"].map(|name| folder.path().join(name).display().to_string());
    for (file, reader, option) in [(&tar, "tar", "-xOf"), (&zip, "unzip", "-p")] {
        output("bash", &[".ci/archive", &program, file]);
        assert_eq!(output(reader, &[option, file, "h/THIRD-PARTY-NOTICES"]), notices());
        assert!(output(reader, &[option, file, "h/LICENSE-MIT"]).contains("The Harrop authors"));
    }
}
