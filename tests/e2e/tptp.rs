//! `harrop prove` on TPTP problems.

use crate::{Run, folder, harrop, harrop_in};

fn prove(problem: &str) -> Run {
    harrop(&["prove", "-", "--timeout", "60"], problem)
}

fn status(run: &Run) -> &str {
    run.out.strip_prefix("% SZS status ").and_then(|rest| rest.split(' ').next()).unwrap_or(&run.err)
}

#[test]
fn the_status_comes_with_a_proof_that_checks_or_a_model() {
    let run = prove(
        "% Socrates\nfof(a, axiom, ![X]: (man(X) => mortal(X))).\nfof(b, hypothesis, man(s)).\nfof(c, conjecture, ?[Y]: mortal(Y)).",
    );
    let lines: Vec<&str> = run.out.lines().collect();
    assert_eq!(lines[..2], ["% SZS status Theorem for stdin", "% SZS output start Proof for stdin"]);
    assert_eq!((run.status, lines[lines.len() - 1]), (0, "% SZS output end Proof for stdin"));
    assert_eq!(harrop(&["check", "-"], &lines[2..lines.len() - 1].join("\n")).status, 0);
    for (problem, wanted) in [
        ("fof(c, conjecture, p | ~p).", "CounterSatisfiable"),
        ("fof(a, axiom, p). fof(b, negated_conjecture, ~p).", "Unsatisfiable"),
        ("fof(a, axiom, ?[X, Y]: X != Y).", "Satisfiable"),
        ("fof(a, conjecture, $true). fof(b, conjecture, $false).", "CounterSatisfiable"),
        ("fof(c, conjecture, ![X, Y]: (X = Y => f(Y) = f(X))).", "Theorem"),
        ("fof(c, conjecture, ((p <= q) & (p <~> r) & (s ~| t) & (q ~& t) & q) => (~r & ~s)).", "Theorem"),
        ("fof(a, axiom, p(X)). fof(c, conjecture, p(X) & p(f(Y))).", "Theorem"),
        ("fof(a, axiom, p(c)). fof(c, conjecture, p(X)).", "CounterSatisfiable"),
        ("fof(c, conjecture, (p <= q) => (p => q)).", "CounterSatisfiable"),
    ] {
        assert_eq!(status(&prove(problem)), wanted, "{problem}");
    }
    let classical =
        harrop(&["prove", "-", "--in", "CQC", "--format", "json"], "fof(c, conjecture, ![X]: (X = c | X != c)).")
            .json();
    assert_eq!((&classical["status"], &classical["szs"]), (&"proved".into(), &"Theorem".into()));
    let open = harrop(&["prove", "-", "--timeout", "0.1"], "fof(c, conjecture, ~ ~ ![X]: (p(X) | ~p(X))).");
    assert_eq!((open.status, status(&open)), (1, "Timeout"));
}

#[test]
fn names_that_mean_something_else_in_harrop_stay_apart() {
    let kept = "fof(c, conjecture, ![S, Gamma]: (have(S, Gamma, forall, true, 'a b') => ?[X]: have(S, X, forall, true, 'a b'))).";
    assert_eq!(status(&prove(kept)), "Theorem");
    for apart in ["p('a b') => p(a_b)", "have => have_", "p(f(c)) => (p(f(c, c)) | f | p)", "'X' => ![X]: 'X'(X)"] {
        assert_eq!(status(&prove(&format!("fof(c, conjecture, {apart})."))), "CounterSatisfiable", "{apart}");
    }
    assert_eq!(status(&prove("fof(c, conjecture, 'p' => p).")), "Theorem");
}

#[test]
fn includes_are_found_selected_and_never_circular() {
    let problem = |include: &str| format!("include({include}).\nfof(c, conjecture, p & q).\n");
    let files = [
        ("Axioms/A.ax", "fof(one, axiom, p).\ninclude('Axioms/B.ax').".into()),
        ("Axioms/B.ax", "fof(two, axiom, q).\n% no line break".into()),
        ("Problems/X/all.p", problem("'Axioms/A.ax'")),
        ("Problems/X/some.p", problem("'Axioms/A.ax', [two]")),
        ("Problems/X/none.p", problem("'Axioms/A.ax', [three]")),
        ("Problems/X/lost.p", problem("'Axioms/C.ax'")),
        ("Problems/X/loop.p", problem("'loop.p'")),
    ];
    let library = folder(&files.each_ref().map(|(name, text): &(&str, String)| (*name, text.as_bytes())));
    for (name, wanted, words) in [
        ("all", "Theorem", ""),
        ("some", "CounterSatisfiable", ""),
        ("none", "InputError", "no formula `three`"),
        ("lost", "InputError", "set `TPTP`"),
        ("loop", "InputError", "include itself"),
        ("missing", "OSError", "cannot read"),
    ] {
        let run = harrop_in(library.path(), &["prove", &format!("Problems/X/{name}.p")]);
        assert!(
            run.out.starts_with(&format!("% SZS status {wanted} for {name}\n")) && run.err.contains(words),
            "{}{}",
            run.out,
            run.err
        );
    }
    let elsewhere = folder(&[("all.p", files[2].1.as_bytes())]);
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_harrop"));
    let output =
        command.args(["prove", "all.p"]).current_dir(elsewhere.path()).env("TPTP", library.path()).output().unwrap();
    assert!(output.stdout.starts_with(b"% SZS status Theorem for all\n"));
}

#[test]
fn a_bad_problem_gets_its_place_and_its_cause() {
    let deep = |opener: &str, closer: &str, depth| {
        format!("fof(c, axiom, {}p{}).", opener.repeat(depth), closer.repeat(depth))
    };
    for (problem, wanted, words) in [
        ("fof(a, axiom, p).\nfof(c, conjecture, p & ).".into(), "SyntaxError", "<stdin>:2:"),
        ("fof(a, axiom, p).\nfof(c, conjecture, p)".into(), "SyntaxError", "ends before"),
        ("fof(a, axiom, p).\nformula(é).".into(), "SyntaxError", "expected `fof`"),
        ("fof(c, type, p).".into(), "InputError", "<stdin>:1:8"),
        ("cnf(c, axiom, p).".into(), "Inappropriate", "not `cnf`"),
        ("thf(c, axiom, p @ q).".into(), "Inappropriate", "not `thf`"),
        ("fof(c, conjecture, 1 != 2).".into(), "Inappropriate", "fixed meaning"),
        ("fof(c, conjecture, \"a\" != \"b\").".into(), "Inappropriate", "fixed meaning"),
        ("fof(a, axiom, p).\n".repeat(1_000_000), "InputError", "16 MiB"),
        (deep("(", ")", 100_000), "InputError", "nested"),
        (deep("~", "", 100_000), "InputError", "nested"),
        (deep("![X]:", "", 100_000), "InputError", "nested"),
    ] {
        let run = prove(&problem);
        assert!(
            run.status == 2 && status(&run) == wanted && run.err.contains(words),
            "{problem:.80}: {}{:.600}",
            run.out,
            run.err
        );
    }
    for (opener, closer, depth) in [("(", ")", 490), ("(p => ", ")", 490), ("~ ~ ", "", 245), ("f(", ")", 490)] {
        assert_eq!(status(&prove(&deep(opener, closer, depth))), "Satisfiable", "{opener}");
    }
}
