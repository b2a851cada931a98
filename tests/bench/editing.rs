//! From a keystroke to its diagnostics, over the real protocol.

use crate::builds::{self, report};
use crate::{percentile, timed};
use harrop_tests::client::{Client, at, position};
use harrop_tests::workloads;
use serde_json::{Value, json};
use std::time::Duration;

const URI: &str = "untitled:bench";

/// How many keystrokes a build gets before it is the next one's turn.
const TURN: usize = 20;

/// How long the panel's requests have been at work when a keystroke comes.
const HEAD_START: Duration = Duration::from_millis(3);

struct Editor {
    client: Client,
    text: String,
    version: i32,
    rng: fastrand::Rng,
    /// The requests that are sent before each keystroke. With a list, even an empty one, it pauses then. The keystroke
    /// cancels the first, as the plugins cancel that for the goals.
    asks: Option<Vec<(&'static str, Value)>>,
}

impl Editor {
    fn start(program: &str, text: &str) -> Editor {
        Editor {
            client: Client::start(program, json!({ "capabilities": {} })),
            text: text.into(),
            version: 1,
            rng: fastrand::Rng::with_seed(1),
            asks: None,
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
                let pending = self.ask();
                self.version += 1;
                times.push(timed(|| {
                    pending.iter().take(1).for_each(|id| self.client.notify("$/cancelRequest", json!({ "id": id })));
                    self.client.change(URI, self.version, json!({ "start": start, "end": end }), &typed);
                    assert_eq!(self.client.diagnostics(URI, self.version).is_empty(), typed.is_empty());
                }));
                pending.into_iter().for_each(|id| _ = self.client.response(id));
            }
        }
        times
    }

    fn ask(&mut self) -> Vec<i64> {
        let Some(asks) = &self.asks else { return Vec::new() };
        let ids = asks.iter().map(|(method, params)| self.client.send(method, params.clone())).collect();
        std::thread::sleep(HEAD_START);
        ids
    }

    /// A figure of the server's memory, in megabytes.
    fn memory(&self, field: &str) -> f64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.client.process.id())).unwrap();
        let kibibytes = status.lines().find_map(|line| line.strip_prefix(field)?.split_whitespace().next());
        kibibytes.unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
    }
}

/// An editor for each build, with the text open.
fn open_all(what: &str, text: &str) -> Vec<Editor> {
    let mut editors: Vec<Editor> = builds::ALL.iter().map(|program| Editor::start(program, text)).collect();
    let what = format!("{what}, {} lines; opening", text.lines().count());
    report(&what, "ms", editors.iter_mut().map(|editor| editor.open().as_secs_f64() * 1000.0));
    editors
}

fn type_in_turns(editors: &mut [Editor], what: &str, mark: &str) {
    let mut times = vec![Vec::new(); editors.len()];
    for _ in 0..400 / TURN {
        for (editor, times) in editors.iter_mut().zip(&mut times) {
            times.extend(editor.type_after(mark, TURN));
        }
    }
    report(&format!("  {what}, median"), "ms", times.iter().map(|times| percentile(times, 50)));
    report(&format!("  {what}, p95"), "ms", times.iter().map(|times| percentile(times, 95)));
}

pub fn many_theorems() {
    for count in [1000, 10_000] {
        let mut editors = open_all(&format!("{count} theorems"), &workloads::theorems(count));
        type_in_turns(&mut editors, "in a proof", "by RAnd");
        type_in_turns(&mut editors, "in a theorem's name", "theorem t5");
        type_in_turns(&mut editors, "in a statement", "0: a");
    }
    let mut editors = open_all("10000 terse theorems", &workloads::terse_theorems(10_000));
    type_in_turns(&mut editors, "in a proof", "ROr2");
    type_in_turns(&mut editors, "in a statement", "0: p");
}

pub fn long_proof() {
    let mut editors = open_all("10000 `have`s", &workloads::long_proof(10_000));
    type_in_turns(&mut editors, "in a line", "by cut");
}

/// Typing while the panel and a lens ask about a long proof. The other figure is this build's too, with nothing asked.
pub fn panel() {
    let text = workloads::circuit(1000, 1).0 + "lemma short: a ∧ b ⇒ a { LAnd1; id }\n";
    let place = at(URI, &text, "output");
    let site = json!({ "textDocument": place["textDocument"], "position": place["position"], "mode": "replace" });
    let lens = json!({ "range": place["range"], "data": site });
    let asks = vec![("harrop/goals", place.clone()), ("harrop/extraction", place), ("codeLens/resolve", lens)];
    let mut editors =
        [asks, Vec::new()].map(|asks| Editor { asks: Some(asks), ..Editor::start(&builds::ALL[0], &text) });
    editors.iter_mut().for_each(|editor| _ = editor.open());
    type_in_turns(&mut editors, "in that proof", "by cut");
    type_in_turns(&mut editors, "in another", "b ⇒ a { LAnd1");
}

/// Requests while long searches run. The searches take both cores, so only one server is up at a time.
pub fn requests() {
    let mut text = workloads::theorems(10);
    for n in 0..50 {
        let goal = workloads::pigeonhole(12 + n % 5).replace('p', &format!("p{n}_"));
        text += &format!("theorem hard{n}: {goal} by auto\n");
    }
    let place = at(URI, &text, "RAnd from");
    for method in ["textDocument/hover", "textDocument/completion", "textDocument/codeAction"] {
        let p95 = |program: &String| {
            let mut client = Editor::start(program, &text).client;
            client.open(URI, &text);
            client.diagnostics(URI, 1);
            let times: Vec<Duration> = (0..50).map(|_| timed(|| _ = client.request(method, place.clone()))).collect();
            percentile(&times, 95)
        };
        report(&format!("{method}, p95"), "ms", builds::ALL.iter().map(p95));
    }
}

pub fn memory() {
    memory_of("10000 theorems", &workloads::theorems(10_000), &["by RAnd", "0: a"], 10_000);
    memory_of("10000 terse theorems", &workloads::terse_theorems(10_000), &["ROr2", "0: p"], 10_000);
    memory_of("10000 `have` lines", &workloads::long_proof(10_000), &["by cut"], 2000);
}

/// A server's memory in megabytes: when idle, and then what it takes above that.
struct Memory {
    idle: f64,
    open: f64,
    /// The mean of five readings.
    editing: f64,
    highest: f64,
}

fn memory_of(what: &str, text: &str, marks: &[&str], edits: usize) {
    let size = text.len() as f64 / 1e6;
    println!("  {what}, {size:.2} MB, {edits} edits");
    let all: Vec<Memory> = builds::ALL.iter().map(|program| watch_memory(program, text, marks, edits)).collect();
    report("  idle", "MB", all.iter().map(|memory| memory.idle));
    report("  open", "times the file", all.iter().map(|memory| memory.open / size));
    report("  while editing", "times the file", all.iter().map(|memory| memory.editing / size));
    report("  highest", "times the file", all.iter().map(|memory| memory.highest / size));
}

fn watch_memory(program: &str, text: &str, marks: &[&str], edits: usize) -> Memory {
    let mut editor = Editor::start(program, text);
    editor.client.open("untitled:empty", "");
    editor.client.diagnostics("untitled:empty", 1);
    let idle = editor.memory("VmRSS:");
    editor.open();
    let open = editor.memory("VmRSS:") - idle;
    let mut editing = 0.0;
    for _ in 0..5 {
        marks.iter().for_each(|mark| _ = editor.type_after(mark, edits / 5 / marks.len()));
        editing += (editor.memory("VmRSS:") - idle) / 5.0;
    }
    Memory { idle, open, editing, highest: editor.memory("VmHWM:") - idle }
}
