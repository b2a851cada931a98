//! The commands, their JSON and their exit status.

use crate::{HARROP, folder, harrop, harrop_in, run_command};
use serde_json::json;
use std::process::Command;

#[test]
fn the_exit_status() {
    for (arguments, input, status) in [
        (&["--help"][..], "", 0),
        (&["--version"], "", 0),
        (&["check", "examples"], "", 0),
        (&["check", "-"], "", 0),
        (&["check", "-"], "theorem t: p by id", 1),
        (&["check", "-"], "theorem t: p by ?", 1),
        (&["check", "examples/tour.hrp", "--deny", "not-constructive"], "", 1),
        (&["check", "examples/ik.hrp", "--deny", "not-constructive"], "", 0),
        (
            &["check", "-", "--deny", "not-constructive"],
            "import \"examples/tour.hrp\"\nuse LJ + lem\nlemma l: a ∨ ¬a by lem",
            1,
        ),
        (&["check", "missing.hrp", "examples"], "", 2),
        (&["check"], "", 2),
        (&["check", "-", "--watch"], "", 2),
        (&["frobnicate"], "", 2),
        (&["rules", "-"], "axiom a: ∧", 1),
        (&["extract", "examples/classical.hrp", "dummett"], "", 1),
        (&["extract", "examples/tour.hrp", "pik"], "", 2),
        (&["export", "-", "t"], "theorem t: p by ?", 1),
        (&["export", "-", "u"], "theorem t: p by ?", 2),
        (&["prove", "p → p"], "", 0),
        (&["prove", "-"], "p,\n q // both\n=> p", 0),
        (&["prove", "p ∨ ¬p"], "", 1),
        (&["prove", "□p"], "", 2),
        (&["prove", "⊤ by RTop theorem x: p"], "", 2),
        (&["prove", "p", "--in", "Nope"], "", 2),
        (&["prove", "p", "--timeout", "nan"], "", 2),
        (&["fmt", "--check", "examples"], "", 0),
        (&["fmt", "--check", "-"], "axiom  a:p", 1),
        (&["fmt", "-"], "axiom a", 1),
    ] {
        let run = harrop(arguments, input);
        assert_eq!(run.status, status, "{arguments:?}\n{}{}", run.out, run.err);
    }
}

#[test]
fn check_counts_characters_from_one() {
    let text = "// お\r\ntheorem t: 𝒰 ⇒ 𝒰 by ib";
    assert_eq!(
        harrop(&["check", "-", "--format", "short"], text).out,
        "<stdin>:2:21: error: unknown name `ib`; did you mean `id`?\n"
    );
    let found = &harrop(&["check", "-", "--format", "json"], text).json()["diagnostics"][0];
    assert_eq!(
        json!([found["file"], found["line"], found["column"], found["severity"], found["code"]]),
        json!(["<stdin>", 2, 21, "error", "unknown-name"])
    );
    assert_eq!(
        harrop(&["check", "missing.hrp", "--format", "json"], "").json()["diagnostics"][0]["code"],
        "unreadable"
    );
}

#[test]
fn rules_extract_and_prove_as_json() {
    let rules = harrop(&["rules", "examples/tour.hrp", "--format", "json"], "").json();
    let (rule, calculus) = (&rules["rules"][0], &rules["calculi"][0]);
    assert_eq!(
        json!([rule["name"], rule["label"], rule["reason"], rule["formula"]]),
        json!(["split_dia", "constructive", "left constructive", "◇(p ∨ q) → ◇p ∨ ◇q"])
    );
    let fields =
        ["name", "constructive", "strong", "t_free", "t_full", "serial", "visser_harrop"].map(|field| &calculus[field]);
    assert_eq!(json!(fields), json!(["CK + split_dia", true, true, true, false, false, true]));

    let found = harrop(&["extract", "examples/harrop.hrp", "antecedent", "--format", "json"], "").json();
    assert_eq!(
        json!([found["outcome"], found["theorem"], found["goal"]]),
        json!(["antecedent", "antecedent", "a → a"])
    );
    assert_eq!(harrop(&["check", "-"], found["text"].as_str().unwrap()).status, 0);
    let refused = harrop(&["extract", "examples/classical.hrp", "dummett", "--format", "json"], "").json();
    assert!(
        refused["outcome"] == "refused"
            && refused["reason"].as_str().unwrap().contains("linearity")
            && refused["text"].is_null()
    );

    let prove = |sequent: &str, timeout: &str| {
        harrop(&["prove", "-", "--format", "json", "--timeout", timeout], sequent).json()
    };
    assert!(prove("p ⇒ p", "60")["text"].as_str().unwrap().contains("theorem goal: p ⇒ p"));
    assert_eq!(prove("p ∨ ¬p", "60")["countermodel"]["worlds"][1]["atoms"], json!(["p"]));
    assert_eq!(prove(&harrop_tests::workloads::pigeonhole(20), "0.1")["status"], "unknown");
}

#[test]
fn prove_speaks_of_the_sequent_and_not_of_the_file_around_it() {
    for (arguments, said) in [
        (&["p q"][..], "expected a connective, `,`, a sequent arrow or the end, found `q`"),
        (&["p ⇒ q r"], "expected a connective, `,` or the end, found `r`"),
        (&["-p → q"], "`-` is written `¬` here"),
        (&["p_{1} \\to p"], "write `p_1 →`"),
        (&["False → p"], "falsity is `⊥`"),
        (&["p", "--in", "S4"], "`CS4` or `IS4`"),
        (&["--timout", "3", "p"], "'--timeout'"),
    ] {
        let run = harrop(&[&["prove"], arguments].concat(), "");
        assert!(run.err.contains(said), "{}", run.err);
    }
}

#[test]
fn extraction_spares_a_theorem_that_another_file_uses() {
    let user = "import \"../lib/base.hrp\"\nlemma t_disjunct: ⊤ by RTop\ntheorem u: b ∨ ⊤ by t\n";
    let project =
        folder(&[("lib/base.hrp", "theorem t: a ∨ ⊤ by auto\n".as_bytes()), ("app/user.hrp", user.as_bytes())]);
    let run = harrop_in(project.path(), &["extract", "lib/base.hrp", "t", "--write", "--format", "json"]);
    assert_eq!(run.json()["theorem"], "t_disjunct2");
    assert_eq!(std::fs::read_to_string(project.path().join("lib/base.hrp")).unwrap(), run.json()["text"]);
    assert_eq!(harrop_in(project.path(), &["check", "."]).out, "checked 2 files: no errors\n");
}

#[test]
fn a_stream_can_be_named_as_a_file() {
    assert_eq!(
        harrop(&["check", "/dev/stdin", "--format", "short"], "lemma l: p by ?").out,
        "/dev/stdin:1:15: warning: hole: `⇒ p`\n"
    );
    assert_eq!(harrop(&["fmt", "/dev/stdin"], "axiom  a:p").out, "axiom a: p\n");
    let piped = run_command(Command::new("bash").args(["-c", "$0 check <(echo 'lemma l: true by RTop')", HARROP]), b"");
    assert_eq!(piped.out, "checked 1 file: no errors\n");
}

#[test]
fn a_safe_rule_is_still_denied_as_not_constructive() {
    let text = "use iGL\ntheorem t: □⊤ { GL_Box; RTop }";
    assert!(!harrop(&["check", "-"], text).out.contains("this step"));
    let denied = harrop(&["check", "-", "--deny", "not-constructive", "--format", "short"], text);
    assert!(denied.status == 1 && denied.out.contains("2:17: error: this step uses `GL_Box`"), "{}", denied.out);
}

#[test]
fn the_json_of_a_calculus_has_its_reading_and_the_rules_to_blame() {
    let out = harrop(&["rules", "-", "--format", "json"], "axiom lem: p ∨ ¬p\nuse iS4\nuse iS4 + lem").out;
    let found: serde_json::Value = serde_json::from_str(&out).unwrap();
    let fields = |at: usize| ["visser_harrop", "reading", "unsafe"].map(|name| found["calculi"][at][name].to_string());
    assert_eq!(fields(0), ["true", r#"{"box":"open","diamond":"never"}"#, "[]"]);
    assert_eq!(fields(1), ["false", "null", r#"["lem"]"#]);
}

#[test]
fn wildcards_are_expanded_where_the_shell_has_not() {
    let wrong: &[u8] = b"theorem t: p by id\n";
    let names = ["x[1]/b.hrp", "x[1]/a.hrp", "x[1]/.hidden.hrp", "x[1]/c.txt", "y/ab.hrp", "y/a?.hrp", "y/z/c.hrp"];
    let home = folder(&names.map(|name| (name, wrong)));
    let checked = |pattern| {
        let found = harrop_in(home.path(), &["check", "--format", "json", pattern]).json();
        let name = |it: &serde_json::Value| format!("{} {}", it["file"], it["code"]).replace('"', "");
        found["diagnostics"].as_array().unwrap().iter().map(name).collect::<Vec<_>>()
    };
    assert_eq!(checked("x[1]/*.hrp"), ["x[1]/a.hrp no-match", "x[1]/b.hrp no-match"]);
    assert_eq!(checked("?/z"), ["y/z/c.hrp no-match"]);
    assert_eq!(checked("y/a?.hrp"), ["y/a?.hrp no-match"]);
    assert_eq!(checked("y/*.txt"), ["y/*.txt unreadable"]);
}

#[test]
fn quiet_shows_only_warnings_and_errors() {
    let clean = "rule r { Γ ⇒ p --- Γ ⇒ p ∨ q }\nuse LJ + r\ntheorem t: ⊤ by RTop\n";
    let run = harrop(&["check", "--quiet", "-"], clean);
    assert_eq!((run.status, run.out + &run.err), (0, String::new()));
    let warned = format!("{clean}theorem u: False ⇒ False by id");
    let run = harrop(&["check", "-q", "-"], &warned);
    assert!(run.status == 0 && run.out.starts_with("warning[misleading]") && run.out.matches("-->").count() == 1);
    let listed = harrop(&["check", "-q", "-", "--format", "json"], &warned).json();
    assert_eq!(listed["diagnostics"].as_array().unwrap().len(), 1);
    let run = harrop(&["check", "-q", "-"], "theorem t: a by id");
    assert!(run.status == 1 && run.out.starts_with("error[no-match]"));
}

#[test]
fn a_file_may_be_named_like_an_option() {
    let project = folder(&[("-x.hrp", b"theorem  t: a => a by id\n")]);
    assert_eq!(harrop_in(project.path(), &["fmt", "-x.hrp"]).status, 0);
    assert_eq!(harrop_in(project.path(), &["check", "-x.hrp"]).out, "checked 1 file: no errors\n");
    assert_eq!(harrop_in(project.path(), &["check", "-y.hrp"]).status, 2);
}

#[test]
fn beside_an_antecedent_a_searched_disjunct_is_named_and_can_be_taken() {
    let text = "theorem t: a, a → b ∨ c, c → b ⇒ c ∨ b { LImp on a → b ∨ c; id; LOr; ROr2; id; ROr1; id }";
    let fields = |found: &serde_json::Value| json!([found["outcome"], found["goal"], found["provable"]]);
    let found = harrop(&["extract", "-", "t", "--format", "json"], text).json();
    assert_eq!(fields(&found), json!(["antecedent", "a", "b"]));
    assert!(found["note"].as_str().unwrap().ends_with("A short search proves `b` instead"));
    let taken = harrop(&["extract", "-", "t", "--search", "--format", "json"], text).json();
    assert_eq!(fields(&taken), json!(["disjunct", "b", null]));
    assert_eq!(harrop(&["check", "-"], taken["text"].as_str().unwrap()).status, 0);
}
