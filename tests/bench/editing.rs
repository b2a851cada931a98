//! From a keystroke to its diagnostics, over the real protocol.

use crate::{HARROP, percentile, timed};
use harrop_tests::client::{Client, at, position};
use harrop_tests::workloads;
use serde_json::json;
use std::time::Duration;

const URI: &str = "untitled:bench";

struct Editor {
    client: Client,
    text: String,
    version: i32,
    rng: fastrand::Rng,
}

impl Editor {
    fn start(text: String) -> Editor {
        Editor {
            client: Client::start(HARROP, json!({ "capabilities": {} })),
            text,
            version: 1,
            rng: fastrand::Rng::with_seed(1),
        }
    }

    fn open(&mut self) -> Duration {
        timed(|| {
            self.client.open(URI, &self.text);
            assert_eq!(self.client.diagnostics(URI, 1).len(), 0);
        })
    }

    /// Types a new letter after random occurrences of `mark`, which makes an error, and deletes it.
    fn type_after(&mut self, mark: &str, keystrokes: usize) -> Vec<Duration> {
        let places: Vec<usize> = self.text.match_indices(mark).map(|found| found.0 + mark.len()).collect();
        let mut times = Vec::new();
        for _ in 0..keystrokes / 2 {
            let start = position(&self.text, places[self.rng.usize(..places.len())]);
            let end = json!({ "line": start["line"], "character": start["character"].as_u64().unwrap() + 1 });
            for (end, typed) in [(start.clone(), self.rng.uppercase().to_string()), (end, String::new())] {
                self.version += 1;
                times.push(timed(|| {
                    self.client.change(URI, self.version, json!({ "start": start, "end": end }), &typed);
                    assert_eq!(self.client.diagnostics(URI, self.version).is_empty(), typed.is_empty());
                }));
            }
        }
        times
    }

    /// The resident memory, in megabytes.
    fn memory(&self, field: &str) -> f64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.client.process.id())).unwrap();
        status
            .lines()
            .find_map(|line| line.strip_prefix(field)?.split_whitespace().next()?.parse::<f64>().ok())
            .unwrap()
            * 1024.0
            / 1e6
    }
}

fn report(what: &str, times: &[Duration], open: Duration) {
    let p95 = percentile(times, 95);
    println!(
        "  {what}: median {:.1} ms, p95 {p95:.1} ms, 1/{:.0} of opening",
        percentile(times, 50),
        open.as_secs_f64() * 1000.0 / p95
    );
}

pub fn many_theorems() {
    for count in [1000, 10_000] {
        let mut editor = Editor::start(workloads::theorems(count));
        let open = editor.open();
        println!("  {count} theorems, {} lines: opened in {} ms", editor.text.lines().count(), open.as_millis());
        report("in a proof", &editor.type_after("by RAnd", 400), open);
        report("in a statement", &editor.type_after("theorem t5", 100), open);
        report("in a formula of a statement", &editor.type_after("0: a", 100), open);
    }
    let mut editor = Editor::start(workloads::terse_theorems(10_000));
    let open = editor.open();
    println!("  10000 terse theorems, 100000 lines: opened in {} ms", open.as_millis());
    report("in a proof", &editor.type_after("ROr2", 400), open);
    let text = workloads::theorems(10)
        + &(0..50)
            .map(|n| {
                format!(
                    "theorem hard{n}: {} by auto\n",
                    workloads::pigeonhole(12 + n % 5).replace('p', &format!("p{n}_"))
                )
            })
            .collect::<String>();
    let mut editor = Editor::start(text);
    editor.client.open(URI, &editor.text);
    editor.client.diagnostics(URI, 1);
    for method in ["textDocument/hover", "textDocument/completion", "textDocument/codeAction"] {
        let place = at(URI, &editor.text, "RAnd from");
        let times: Vec<Duration> =
            (0..50).map(|_| timed(|| _ = editor.client.request(method, place.clone()))).collect();
        println!("  {method} while searches run on: p95 {:.1} ms", percentile(&times, 95));
    }
}

pub fn long_proof() {
    let mut editor = Editor::start(workloads::long_proof(10_000));
    let open = editor.open();
    println!("  10000 `have` lines: opened in {} ms", open.as_millis());
    report("in a line", &editor.type_after("by cut", 200), open);
}

pub fn memory() {
    memory_of("10000 theorems", workloads::theorems(10_000), &["by RAnd", "0: a"], 10_000);
    memory_of("10000 terse theorems", workloads::terse_theorems(10_000), &["ROr2", "0: p"], 10_000);
    memory_of("10000 `have` lines", workloads::long_proof(10_000), &["by cut"], 2000);
}

fn memory_of(what: &str, text: String, marks: &[&str], edits: usize) {
    let mut editor = Editor::start(text);
    editor.client.open("untitled:empty", "");
    editor.client.diagnostics("untitled:empty", 1);
    let (idle, size) = (editor.memory("VmRSS:"), editor.text.len() as f64 / 1e6);
    editor.open();
    let above = |editor: &Editor, field| (editor.memory(field) - idle) / size;
    println!("  {what}, {size:.2} MB; in times the file above an idle {idle:.0} MB");
    print!("    open {:.0}; after each {} edits", above(&editor, "VmRSS:"), edits / 5);
    for _ in 0..5 {
        marks.iter().for_each(|mark| _ = editor.type_after(mark, edits / 5 / marks.len()));
        print!(" {:.0}", above(&editor, "VmRSS:"));
    }
    println!("; highest {:.0}", above(&editor, "VmHWM:"));
}
