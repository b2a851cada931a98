//! `harrop grade`: the marks of honest and dishonest answers, and the check of a sheet.

use crate::{Run, folder, harrop, harrop_in, marks};
use serde_json::json;

const SHEET: &str = "def stable(x) := ¬¬x → x
rule Both { Γ, p, q ⇒ Δ --- Γ, p ∧ q ⇒ Δ }
use LJ + Both
lemma given: p ⇒ p ∨ q { ROr1; id }
forbid auto, cut, given
theorem one: a ∧ b ⇒ b ∧ a { ? }
theorem two: stable(⊥) { ? }
refute three: p ∨ ¬p { ? }
use CK
rule four { h: Γ, p ⇒ q --- □Γ, □p ⇒ □q } by ?
theorem five: □a ⇒ □(a ∨ b) by ?
";

const ONE: &str = "theorem one: a ∧ b ⇒ b ∧ a { Both; RAnd; id; id }\n";
const TWO: &str = "theorem two: stable(⊥) { RImp; LImp; RImp; id; id }\n";
const THREE: &str = "refute three: p ∨ ¬p { u lies below v; v forces p }\n";
const FOUR: &str = "rule four { h: Γ, p ⇒ q --- □Γ, □p ⇒ □q } by KBox from h\n";
const FIVE: &str = "theorem five: □a ⇒ □(a ∨ b) by auto\n";

fn answers() -> String {
    let head = &SHEET[..SHEET.find("theorem one").unwrap()];
    [head, ONE, TWO, THREE, "use CK\n", FOUR, FIVE].concat()
}

fn grade(sheet: &str, submission: &str) -> Run {
    let project = folder(&[("sheet.hrp", sheet.as_bytes()), ("s/s.hrp", submission.as_bytes())]);
    harrop_in(project.path(), &["grade", "sheet.hrp", "s", "--format", "json"])
}

/// The right answers after these replacements get these marks.
#[track_caller]
fn with(changes: &[(&str, &str)], expected: &str) {
    let changed = changes.iter().fold(answers(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    });
    let run = grade(SHEET, &changed);
    assert_eq!(marks(&run), [format!("s/s.hrp: {expected}")], "{changed}\n{}", run.out);
}

#[test]
fn each_status_has_its_message_and_its_line() {
    let text = answers()
        .replace("Both; RAnd; id; id", "RImp")
        .replace("RImp; id; id", "?; ?")
        .replace(FIVE, "")
        .replace("□p ⇒ □q", "□p ⇒ □p");
    let json = grade(SHEET, &text).json();
    assert_eq!(json["exercises"], json!(["one", "two", "three", "four", "five"]));
    let results = json["submissions"][0]["results"].as_array().unwrap();
    let brief: Vec<_> = results.iter().map(|it| json!([it["exercise"], it["status"], it["line"]])).collect();
    assert_eq!(
        json!(brief),
        json!([
            ["one", "wrong", 6],
            ["two", "incomplete", 7],
            ["three", "proved", 8],
            ["four", "changed", 10],
            ["five", "missing", null]
        ])
    );
    assert_eq!(results[3]["message"], "the sheet asks to derive `□Γ, □p ⇒ □q` from `Γ, p ⇒ q`");
    assert_eq!(marks(&grade(SHEET, "")), ["s/s.hrp: m m m m m"]);
    assert_eq!(marks(&grade(SHEET, SHEET)), ["s/s.hrp: i i i i i"]);
}

#[test]
fn a_student_may_reorder_respell_and_add_lemmas() {
    let all = "p p p p p";
    with(&[], all);
    with(&[(ONE, ""), (THREE, &[THREE, ONE].concat())], all);
    with(&[(FOUR, ""), (FIVE, ""), (ONE, &[FIVE, FOUR, ONE].concat())], all);
    with(&[(THREE, ""), (FIVE, &[FIVE, THREE].concat())], all);
    with(&[("a ∧ b ⇒ b ∧ a", "(x & y) |- y /\\ x"), ("two: stable(⊥)", "two: => ~~false -> false")], all);
    with(
        &[
            ("rule Both { Γ, p, q ⇒ Δ --- Γ, p ∧ q ⇒ Δ }", "rule Mine { b, Σ, a ⇒ Π --- a ∧ b, Σ ⇒ Π }"),
            ("+ Both", "+ Mine"),
            ("Both;", "Mine;"),
        ],
        all,
    );
    with(
        &[(
            ONE,
            "def mine(x, y) := x ∧ y\nlemma l: p, q ⇒ mine(q, p) { RAnd; id; id }\ntheorem one: a ∧ b ⇒ b ∧ a { Both; l }\n",
        )],
        all,
    );
    with(&[(ONE, &["theorem one: a ∧ b ⇒ b ∧ a { ? }\n", ONE].concat())], all);
    with(&[("use CK", "use CK\nforbid auto, KBox")], all);
    assert_eq!(marks(&grade(SHEET, &[ONE, TWO, THREE, FOUR, FIVE].concat())), [format!("s/s.hrp: {all}")]);
}

#[test]
fn an_error_in_one_place_costs_no_mark_in_another() {
    with(&[(ONE, "theorem one: a ∧ b ⇒ b ∧ a { Both; { RAnd (\n")], "w p p p p");
    with(&[(ONE, &[ONE, "Now for the second one!\n"].concat())], "p p p p p");
    with(&[(THREE, &[THREE, "by Ada\n"].concat()), (ONE, &[ONE, "by Ada\n"].concat())], "p p p p p");
    with(&[("theorem two", "theorm two")], "p w p p p");
    with(
        &[(ONE, "axiom one: Γ ∧ a\n"), (TWO, "calculus two = nothing\n"), (FOUR, "rule four { --- Γ ∧ a }\n")],
        "w c p w p",
    );
    with(&[("+ Both", "+ Bth"), ("use CK", "use CK +"), ("x → x", "x →")], "p p p p p");
    with(&[("def stable", "import \"nowhere.hrp\"\nlemma junk: p by id\ndef stable")], "p p p p p");
    with(&[(ONE, "lemma l: p, q ⇒ q ∧ p by ?\ntheorem one: a ∧ b ⇒ b ∧ a { Both; l }\n")], "i p p p p");
    with(&[(ONE, "lemma l: p, q ⇒ q ∧ p by id\ntheorem one: a ∧ b ⇒ b ∧ a { Both; l }\n")], "i p p p p");
}

#[test]
fn a_changed_statement_is_not_the_exercise() {
    with(&[(ONE, "theorem one: a ∧ b ⇒ a ∧ b by id\n")], "c p p p p");
    with(&[(ONE, "theorem one: a ∧ a ⇒ a ∧ a by id\n")], "c p p p p");
    with(&[(ONE, "theorem one: ⊥, a ∧ b ⇒ b ∧ a by LBot\n")], "c p p p p");
    with(&[(ONE, "def a := ⊥\ntheorem one: a ∧ b ⇒ b ∧ a { Both; LBot }\n")], "c p p p c");
    with(&[("¬¬x → x", "⊤"), ("RImp; LImp; RImp; id; id", "RTop")], "p c p p p");
    with(
        &[
            (ONE, "axiom one: a ∧ b ⇒ b ∧ a\n"),
            (TWO, "refute two: stable(⊥) by ?\n"),
            (THREE, "theorem three: p ∨ ¬p by ?\n"),
        ],
        "c c c p p",
    );
    with(&[(" by KBox from h", "")], "p p p c p");
    with(&[(FOUR, "rule four { h: Γ, p ⇒ q; k: □Γ, □p ⇒ □q --- □Γ, □p ⇒ □q } by k\n")], "p p p c p");
    with(&[("} by KBox", "} atomic p by KBox")], "p p p c p");
}

#[test]
fn the_sheets_rules_hold_whatever_the_submission_says() {
    let (free, proof) = (("forbid auto, cut, given\n", ""), "{ Both; RAnd; id; id }");
    with(&[(proof, "by auto"), ("{ u lies below v; v forces p }", "by auto")], "f p f p p");
    with(&[free, (proof, "by auto")], "f p p p p");
    with(&[("lemma given", "lemma l: a ∧ b ⇒ b ∧ a by auto\nlemma given"), (proof, "by l")], "f p p p p");
    with(
        &[("theorem one", "use LJ + Both\ntheorem one"), ("Both; RAnd;", "Both; mp with b ∧ a; RImp; id; RAnd;")],
        "f p p p p",
    );
    with(
        &[free, ("lemma given", "lemma other"), ("Both; RAnd;", "have h: a ⇒ a ∨ b by other; Both; RAnd;")],
        "f p p p p",
    );
    with(&[("use LJ + Both", "axiom ex: p\nuse LJ + Both + ex"), (proof, "by ex")], "f p p p p");
    with(&[("use LJ + Both", "rule id { --- Γ ⇒ p }\nuse LJ + Both + id"), (proof, "by id")], "f p p p p");
    with(&[("Γ, p, q ⇒ Δ ---", "---"), (proof, "by Both")], "f p p p p");
    with(&[("use LJ + Both", "use LK + LJ + Both"), (proof, "{ Both; LK_RAnd; LK_id; LK_id }")], "f p p p p");
    with(
        &[
            ("use CK", "use CK + T"),
            ("⇒ □(a ∨ b) by auto", "⇒ □(a ∨ b) { KBox; have h: □a ⇒ a { LBox; id }; ROr1; id }"),
        ],
        "p p p p p",
    );
}

#[test]
fn a_refutation_is_of_the_sheets_calculus_and_a_proof_has_its_number_of_conclusions() {
    let sheet = "use CK + T_a\nrefute r: □p ⇒ □□p by ?";
    let [weak, right] =
        ["u sees v; v forces p, sees w; w forces q", "u forces p, sees u, v; v forces p, sees v, w; w sees w"];
    for (body, mark) in [(weak, "w"), (right, "p")] {
        assert_eq!(
            marks(&grade(sheet, &format!("use CK\nrefute r: □p ⇒ □□p {{ {body} }}"))),
            [format!("s/s.hrp: {mark}")]
        );
    }
    assert_eq!(marks(&grade("refute r: p → p by ?", "use id\nrefute r: p → p by auto")), ["s/s.hrp: w"]);
    let wide = "use LJ + LK_Rw\ntheorem t: p ⇒ p { have h: p ⇒ p, q by LK_Rw from id; id }";
    assert_eq!(marks(&grade("theorem t: p ⇒ p by ?", wide)), ["s/s.hrp: p"], "the `have` is not used");
    assert_eq!(marks(&grade("theorem lem: p ∨ ¬p by ?", "use LK\ntheorem lem: p ∨ ¬p by auto")), ["s/s.hrp: f"]);
}

#[test]
fn a_sheet_alone_is_searched_under_its_restrictions() {
    let sheet = "use CK + T_a\nforbid auto\ntheorem a: □p ⇒ p by ?\ntheorem b: p ∨ ¬p by ?\nrefute c: p → p by ?
forbid T_a\ntheorem d: □p ⇒ p by ?\nrule e { Γ ⇒ p --- Γ ⇒ p ∨ q } by ?\nforbid LImp\ntheorem f: p, p → q ⇒ q by ?";
    let run = harrop(&["grade", "-", "--format", "json"], sheet);
    let found = run.json()["sheet"].as_array().unwrap().clone();
    let statuses: Vec<&str> = found.iter().map(|it| it["status"].as_str().unwrap()).collect();
    assert_eq!(
        (run.status, statuses),
        (1, vec!["solvable", "impossible", "impossible", "impossible", "solvable", "unknown"])
    );
    assert!(found[1]["countermodel"][1].as_str().unwrap().starts_with("w1 forces p"), "{}", run.out);
    assert!(
        harrop(&["grade", "-", "--format", "csv"], sheet)
            .out
            .contains("d,impossible,it is not provable in `CK + T_a` without")
    );
}

#[test]
fn a_sheet_in_doubt_marks_nothing() {
    for (sheet, cause) in [
        ("forbid cutt\ntheorem t: p by ?", "unknown name `cutt`"),
        ("theorem t: □p by ?", "language"),
        ("theorem t: ⊤ by RTop", "no exercise"),
    ] {
        let run = grade(sheet, "");
        assert!(run.status == 2 && run.err.contains(cause) && run.json()["error"].is_string(), "{}", run.err);
    }
    let run = grade("theorem example: p by auto\ntheorem t: p ⇒ p by ?", "theorem t: p ⇒ p by id");
    assert!(marks(&run) == ["s/s.hrp: p"] && run.err.contains("not provable"), "{}", run.err);
    assert_eq!(harrop(&["grade", "docs/course/sheet.hrp", "nowhere"], "").status, 2);
}
