//! Inputs far past real use, under a cap on memory and on processor time.

use crate::{HARROP, Run, run_command};
use std::process::Command;

pub fn capped(arguments: &str, input: &str) -> Run {
    let script = format!("ulimit -d 3000000; ulimit -t 120; \"$0\" {arguments}");
    run_command(Command::new("bash").args(["-c", &script, HARROP]), input.as_bytes())
}

#[track_caller]
pub fn refused(arguments: &str, input: &str, words: &str) {
    let run = capped(arguments, input);
    let said = run.out + &run.err;
    assert!(run.status == 1 && said.contains(words) && said.len() < 50_000, "{} {said:.2000}", run.status);
}

fn doubling_defs(n: usize) -> String {
    (1..=n).fold("def d0 := a\n".into(), |text, n| text + &format!("def d{n} := d{0} ∧ (d{0} → b)\n", n - 1))
}

#[test]
fn deep_nesting_within_the_limit_works() {
    let (open, close) = ("(".repeat(10_000), ")".repeat(10_000));
    let left_nested = format!("{open}a{}", " ∧ b)".repeat(10_000));
    let blocks = format!("theorem t: ⊤ {} RTop {}", "{".repeat(10_000), "}".repeat(10_000));
    let haves = format!("theorem t: ⊤ {{ {}RTop{} }}", "have x: ⊤ { ".repeat(10_000), " }; x".repeat(10_000));
    let flat = format!("theorem t: {} ⇒ a {{ LAnd1; id }}", ["a"; 200_000].join(" ∧ "));
    let comments = "// line\n".repeat(100_000);
    for text in [
        format!("theorem t: {open}a{close} ⇒ a by id"),
        format!("axiom big: {left_nested} → a"),
        blocks,
        haves,
        flat,
        comments,
    ] {
        assert_eq!((capped("check -", &text).status, capped("fmt -", &text).status), (0, 0), "{text:.80}");
    }
    assert_eq!(capped("prove - --timeout 100", &format!("{left_nested} ⇒ a")).status, 0);
    let deep = format!(
        "{}lemma l: d100000 ⇒ d100000 by id\ntheorem t: d100000 ⇒ c ∨ d100000 {{ cut with d100000; l; ROr2; id }}",
        doubling_defs(100_000)
    );
    assert_eq!(capped("extract - t", &deep).out, "theorem t: d100000 ⇒ d100000 by id\n");
}

#[test]
fn nesting_at_the_limit_works() {
    let nested =
        |open: &str, inner: &str, close: &str| [&open.repeat(1_000_000), inner, &close.repeat(1_000_000)].concat();
    for text in [
        format!("theorem t: {} ⇒ ⊤ by RTop", nested("(", "a", " → b)")),
        format!("theorem t: {} ⇒ ⊤ by RTop", nested("¬", "a", "")),
        format!("theorem t: ⊤ {}", nested("{", "RTop", "}")),
        format!("theorem t: ⊤ {{ {}RTop{} }}", "have x: ⊤ { ".repeat(400_000), " }; x".repeat(400_000)),
    ] {
        assert_eq!((capped("check -", &text).status, capped("fmt -", &text).status), (0, 0), "{text:.80}");
    }
}

#[test]
fn past_a_limit_the_refusal_is_clear_and_short() {
    for symbol in ["¬", "{", "("] {
        refused("check -", &format!("theorem t: {}", symbol.repeat(1_000_001)), "limit of 1000000 levels");
    }
    refused("check -", "use CK\ntheorem t: □^99999999999999999999 p by id", "a power can be at most");
    refused("check -", &format!("use CK\ntheorem t: {}p by id", "□^99999 ".repeat(5000)), "limit on the formulas");
    refused("check -", "use CK + bw(1000000)", "must be a number from 0 to 50");
    refused(
        "check -",
        &(1..60).fold("def f0(x) := x → x ∧ x\n".into(), |text: String, n| {
            text + &format!("def f{n}(x) := f{0}(f{0}(x))\n", n - 1)
        }),
        "limit on the formulas",
    );
    refused("check -", &format!("theorem t: ⊤ by {}", "x".repeat(2_000_000)), "unknown name");
    refused("check -", "import \"/dev/zero\"", "not a regular file");
    refused("check -", "import \"/\"", "it is a folder");
}

#[test]
fn exponential_formulas_never_come_out_in_full() {
    let defs = doubling_defs(200);
    let instance =
        format!("{defs}lemma l: d200 ⇒ d200 by id\ntheorem t: c ⇒ ⊤ {{ have x: c ⇒ c by l with a := c ∨ c; RTop }}");
    refused("check -", &instance, "…");
    let theorem = format!("{defs}theorem t: d200 ⇒ d200 by id");
    refused("export - t --format json", &theorem, "passes the limit");
    assert!(capped("export - t --format latex", &theorem).out.len() < 30_000);
    assert!(capped("rules -", &format!("{defs}axiom x: d200 ∨ c")).out.len() < 5000);
}

#[test]
fn doubling_chains_of_instances_end_in_a_refusal() {
    let base = "def dec(x) := x ∨ ¬x\ndef ced(x) := ¬x ∨ x\nlemma t0: dec(p) ⇒ ced(p) by auto
lemma first: dec(p) ⇒ dec(p ∧ ⊤) by auto\nlemma second: ced(p ∧ ⊤) ⇒ dec(p ∨ ⊥) by auto\nlemma third: ced(p ∨ ⊥) ⇒ ced(p) by auto\n";
    let link = |n: usize| {
        let steps = format!(
            "cut with dec(p ∧ ⊤); first; cut with ced(p ∧ ⊤); t{0}; cut with dec(p ∨ ⊥); second; cut with ced(p ∨ ⊥); t{0}; third",
            n - 1
        );
        format!("lemma t{n}: dec(p) ⇒ ced(p) {{ {steps} }}\n")
    };
    let text = (1..=60).map(link).fold(base.to_string(), |text, lemma| text + &lemma);
    assert_eq!(capped("check -", &text).status, 0);
    refused("extract - t60", &text, "pass the budget");
    refused("export - t60", &text, "passes the limit");
}

#[test]
fn a_match_that_is_exponential_is_given_up() {
    let edges = |n: usize, letter: &str| {
        (0..n)
            .flat_map(|a| (0..n).map(move |b| (a, b)))
            .filter(|(a, b)| a != b)
            .map(|(a, b)| format!("{letter}{a} → {letter}{b}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    refused(
        "check -",
        &format!("axiom clique: {} ⇒ ⊥\nuse LJ + clique\ntheorem t: {} ⇒ ⊥ by clique", edges(12, "p"), edges(11, "a")),
        "comparisons",
    );
}

#[test]
fn search_stays_small_at_a_great_modal_depth() {
    refused("check -", "use IS4\ntheorem t: □^5000 p → ◇^5000 q by auto", "is not provable in `IS4`");
    assert_eq!(capped("check -", "use CK\ntheorem t: □^300 (p ∧ q), ◇^300 r ⇒ ◇^300 (r ∧ p) by auto").status, 0);
}
