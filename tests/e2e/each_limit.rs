//! The rows of the table of limits that `limits` does not reach, each passed under the same caps.

use crate::limits::{capped, refused};
use crate::{folder, harrop_in};
use harrop_tests::workloads::pigeonhole;

fn joined(count: usize, between: &str, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect::<Vec<_>>().join(between)
}

#[track_caller]
fn verdict_says(input: &str, words: &str) {
    let run = capped("rules -", input);
    assert!(run.status == 0 && run.out.contains(words), "{} {:.3000}", run.status, run.out);
}

#[test]
fn the_size_of_a_file() {
    let project = folder(&[]);
    let path = project.path().join("large.hrp");
    std::fs::File::create(&path).unwrap().set_len(257 << 20).unwrap();
    let run = capped(&format!("check '{}'", path.display()), "");
    assert!(run.status == 2 && (run.out + &run.err).contains("larger than the limit of 256 MiB"));
}

#[test]
fn the_nesting_of_blocks_that_are_closed_again() {
    let (open, close) = ("{".repeat(1_000_002), "}".repeat(1_000_002));
    refused("check -", &format!("theorem t: ⊤ {open} RTop {close}"), "limit of 1000000 levels");
    refused("check -", &format!("theorem t: ⊤ {} ) {close}", &open[10..]), "error[syntax]");
}

#[test]
fn the_nesting_of_imports() {
    let project = folder(&[("202.hrp", b"")]);
    for n in 0..202 {
        std::fs::write(project.path().join(format!("{n}.hrp")), format!("import \"{}.hrp\"", n + 1)).unwrap();
    }
    refused(&format!("check '{}'", project.path().join("0.hrp").display()), "", "imports may nest at most 200 deep");
    assert_eq!(harrop_in(project.path(), &["check", "3.hrp"]).status, 0);
}

#[test]
fn the_indices_of_families() {
    refused("check -", "use CK + 4_a(1001, 1)", "from 0 to 1000");
    refused("check -", "use CK + bd(201)", "from 0 to 200");
}

#[test]
fn the_formulas_of_a_file_and_of_a_proof() {
    let short = "check - --quiet --format short | tail -n 5; exit ${PIPESTATUS[0]}";
    let theorems = joined(500, "\n", |n| format!("theorem t{n}: □^100000 a{n} ⇒ ⊤ by RTop"));
    refused(short, &format!("use CK\n{theorems}"), "limit on the formulas");
    let haves = joined(500, "\n", |n| format!("have h{n}: □^100000 a{n} ⇒ ⊤ by RTop"));
    refused(short, &format!("use CK\ntheorem t: ⊤ {{\n{haves}\nRTop }}"), "limit on the formulas");
}

#[test]
fn the_hypotheses_of_a_proof() {
    let (left, right) = (joined(10_000, ", ", |n| format!("a{n}")), "b → ".repeat(10_000));
    let text = format!("theorem t: {left} ⇒ {right}⊤ {{ {}RTop }}", "RImp; ".repeat(10_000));
    refused("check -", &text, "limit on the formulas and goals");
}

#[test]
fn the_budget_of_a_search() {
    refused("check -", "rule Grow { ⇒ p ⊗ p --- ⇒ p }\nuse Grow\ntheorem t: a by auto", "within its budget");
    let side = |between: &'static str, letter| joined(10_000, ", ", move |n| format!("{letter}{n} {between} c{n}"));
    let text = format!("use Maehara\ntheorem t: {} ⇒ {} by auto", side("∨", 'a'), side("∧", 'b'));
    refused("check - --quiet --format short", &text, "is not provable in `Maehara`");
}

#[test]
fn the_search_for_a_disjunct() {
    let is_named = |holes: usize| {
        let leaf = format!("(({})", pigeonhole(holes).replace(", ", ") ∧ (").replace(" ⇒", ") →"));
        let text = format!("theorem t: a, a → c ∨ d ⇒ (c ∨ d) ∨ {leaf} {{ ROr1; LImp; id; id }}");
        let found = capped("extract - t --format json", &text).json();
        assert_eq!(found["outcome"], "antecedent");
        found["provable"].is_string()
    };
    assert_eq!((is_named(2), is_named(11)), (true, false));
}

#[test]
fn the_facts_of_a_search() {
    let rule = |others: usize| {
        let haves = joined(others, "; ", |n| format!("have h{n}: ⊤ by RTop"));
        format!("rule r {{ far: ⇒ p --- ⇒ p ∧ p }} by {{ {haves}; auto }}")
    };
    assert_eq!(capped("check -", &rule(63)).status, 0);
    refused("check -", &rule(64), "error[not-found]");
}

#[test]
fn the_budgets_of_a_verdict() {
    let growing = "rule Init { --- p ⇒ p }\nrule Both { Γ ⇒ p ∧ p --- Γ ⇒ p }\nrule Either { Γ ⇒ p ∨ p --- Γ ⇒ p }";
    verdict_says(&format!("{growing}\nuse Init + Both + Either + Lw + Lc + cut"), "Harrop finds no derivation of");
    let premise = joined(300, " ∨ ", |n| format!("(□p{n} → ◇p{})", n + 1));
    let conclusion = joined(300, " ∨ ", |n| format!("□(p{n} → ◇◇p{})", n + 2));
    verdict_says(&format!("rule r {{ Γ ⇒ {premise} --- Γ ⇒ {conclusion} }}\nuse CK + r"), "`r` is in doubt");
    let deep = "axiom x: □^100000 p ⇒ ◇^100000 □^100000 p\nuse CK + D + x";
    verdict_says(deep, "whether `x` holds on the reflexive node is open");
}

#[test]
fn the_validity_of_a_rule_on_a_frame() {
    let is_t_full = |axiom: String| {
        let text = format!("axiom x: {axiom}\nuse CK + T + x");
        capped("rules - --format json", &text).json()["calculi"][0]["t_full"].as_bool()
    };
    let with_variables = |n: usize| is_t_full(format!("□^{n} p ∧ □^{n} q ∧ □^{n} r → □^{n} s"));
    assert_eq!((with_variables(3), with_variables(51_000)), (Some(false), None));
    let with_conflicts = |n: usize| is_t_full(pigeonhole(n));
    assert_eq!((with_conflicts(4), with_conflicts(11)), (Some(true), None));
}

#[test]
fn the_size_of_a_picture() {
    let long = format!("use G3ip\ntheorem t: {}⊤ {{ {}RTop }}", "⊤ ∧ ".repeat(50_001), "RAnd; RTop; ".repeat(50_001));
    let wide = format!("theorem t: {} ⇒ ⊤ by RTop", joined(1000, ", ", |n| format!("a{n}")));
    let tall = format!("rule t {{ {} --- Γ ⇒ q }}", joined(21, "; ", |n| format!("Γ ⇒ p{n}")));
    for format in ["latex", "svg"] {
        let export = format!("export - t --format {format}");
        refused(&export, &long, "more than 100000 inferences");
        refused(&export, &wide, "more than 1500 bytes");
        refused(&export, &tall, "more than 20 rows");
    }
}

#[test]
fn the_search_for_importers() {
    let user = "import \"../base.hrp\"\ntheorem u: b ∨ ⊤ by t\n".as_bytes();
    let project =
        folder(&[("base.hrp", "theorem t: a ∨ ⊤ by auto\n".as_bytes()), ("far/user.hrp", user), ("crowd/0", b"")]);
    let holder =
        || harrop_in(project.path(), &["extract", "base.hrp", "t", "--format", "json"]).json()["theorem"].take();
    assert_eq!(holder(), "t_disjunct");
    let crowd = project.path().join("crowd");
    (1..50_000).for_each(|n| std::fs::hard_link(crowd.join("0"), crowd.join(n.to_string())).unwrap());
    assert_eq!(holder(), "t");
}

#[test]
fn the_errors_of_a_proof() {
    let text = format!("theorem t: {}⊤ {{ {}RTop }}", "a ∧ ".repeat(3000), "RAnd; { id }; ".repeat(3000));
    let errors = capped("check - --format short", &text).out.lines().count();
    assert!((1000..1100).contains(&errors), "{errors}");
}

#[test]
fn the_rules_of_sums_and_of_a_forbid() {
    let axioms = joined(2000, "\n", |n| format!("axiom a{n}: p → p"));
    let head = format!("{axioms}\ncalculus c = {}\n", joined(2000, " + ", |n| format!("a{n}")));
    refused("check -q -", &format!("{head}calculus d = c{}", " - a0 + a0".repeat(2000)), "limit on the rules");
    refused("check -q -", &format!("{head}forbid c"), "at most 1000 rules");
}

#[test]
fn the_worlds_of_a_model_and_the_work_of_checking_it() {
    let chain = |worlds: usize| joined(worlds, "\n", |n| format!("w{n} lies below w{}", (n + 1) % worlds));
    refused("check -", &format!("refute r: p {{ {} }}", chain(100_001)), "at most 100000 worlds");
    refused("check -", &format!("refute r: ¬^50000 p {{ {} }}", chain(2000)), "work of checking one model");
    let elements = |count| joined(count, ", ", |n| format!("d{n}"));
    refused("check -", &format!("use IQC\nrefute r: p {{ w has {} }}", elements(1001)), "at most 1000 elements");
    let cubic = format!("use IQC\nrefute r: ∃x ∃y ∃z R(x, y, z) {{ w has {} }}", elements(1000));
    refused("check -", &cubic, "work of checking one model");
    let many = format!("refute r: p {{ {} }}", chain(31));
    assert!(capped("export - r", &many).err.contains("more than 30 worlds"));
}
