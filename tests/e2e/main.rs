//! The real binary: its command line, its files and its protocol.

mod abilities;
mod admissible;
mod cli;
mod docs;
mod each_limit;
mod exports;
mod first_order;
mod grading;
mod handing_in;
mod handouts;
mod interruptions;
mod limits;
mod messages;
mod notes;
mod notices;
mod panel;
mod projects;
mod protocol;
mod prove;
mod robustness;
mod saved_files;
mod tptp;
mod watch;

use serde_json::Value;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const HARROP: &str = env!("CARGO_BIN_EXE_harrop");

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {:.500} {:.500}", self.out, self.err))
    }
}

fn run_command(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command
        .env("NO_COLOR", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run {
        status: output.status.code().unwrap_or_else(|| panic!("killed: {:.500}", text(&output.stderr))),
        out: text(&output.stdout),
        err: text(&output.stderr),
    }
}

fn harrop_in(folder: &Path, arguments: &[&str]) -> Run {
    run_command(Command::new(HARROP).args(arguments).current_dir(folder), b"")
}

/// Runs in the repository, with this standard input.
fn harrop(arguments: &[&str], input: &str) -> Run {
    run_command(Command::new(HARROP).args(arguments).current_dir(harrop_tests::root()), input.as_bytes())
}

/// For each submission its file and the first letters of its statuses, as in `a.hrp: p w m`.
#[track_caller]
fn marks(run: &Run) -> Vec<String> {
    let row = |row: &Value| {
        let letters = row["results"].as_array().unwrap().iter().map(|it| &it["status"].as_str().unwrap()[..1]);
        format!("{}: {}", row["file"].as_str().unwrap(), letters.collect::<Vec<_>>().join(" "))
    };
    run.json()["submissions"].as_array().unwrap().iter().map(row).collect()
}

/// A new folder with these files.
fn folder(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::Builder::new().prefix("harrop test ").tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    folder
}
