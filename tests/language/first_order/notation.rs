//! How first-order formulas are read and written.

use super::refused;
use crate::features::goals;
use harrop_analysis::{Fix, Spelling, Workspace, apply, format};
use harrop_tests::{accepted, example, failures};

/// As the goals show it.
fn shown(formula: &str) -> String {
    goals(&format!("use HA + CK\ntheorem t: {formula} by $0?"))[0].trim_start_matches("⇒ ").into()
}

/// The messages of a text, and the texts that their quick fixes make.
fn mended(text: &str) -> (String, Vec<String>) {
    let found = Workspace::check_text(text).diagnostics();
    let fixes = found.iter().flat_map(|it| &it.fixes);
    let edited =
        |fix: &Fix| if let Fix::Edit { edit, .. } = fix { Some(apply(text, std::slice::from_ref(edit))) } else { None };
    (found.iter().map(|it| format!("{}: {}\n", it.code, it.message)).collect(), fixes.filter_map(edited).collect())
}

#[test]
fn each_spelling_groups_as_the_textbooks_do() {
    for (typed, meant) in [
        ("∀x P(x) → q", "(∀x P(x)) → q"),
        ("∀x. P(x) → Q(x)", "∀x (P(x) → Q(x))"),
        ("q ∧ ∃x y. R(x, y) ∨ q", "q ∧ ∃x ∃y (R(x, y) ∨ q)"),
        ("forall x exists y. x != y", "∀x ∃y ¬(x = y)"),
        ("¬a = b", "¬(a = b)"),
        ("∀x x = x ∧ q", "(∀x (x = x)) ∧ q"),
        ("□∀x ◇P(x)", "□(∀x (◇P(x)))"),
        ("a + b · c + d = a .* b .* c", "(a + (b · c)) + d = (a · b) · c"),
        ("3 = 1", "S(S(S(0))) = S(0)"),
        ("∀x ∀x P(x)", "∀y ∀z P(z)"),
    ] {
        accepted(&format!("use HA + CK\ntheorem t: {typed} ⇒ {meant} by id"));
    }
    for (one, other) in [("∀x ∀x P(x)", "∀y ∀z P(y)"), ("a + b + c = 0", "a + (b + c) = 0"), ("1 + 1 = 2", "2 = 2")]
    {
        refused("no-match", &format!("use HA\ntheorem t: {one} ⇒ {other} by id"), &[]);
    }
}

#[test]
fn output_keeps_the_names_and_has_digits() {
    for formula in ["∀n ∃m (n = S(m))", "∀u (P(u) → ∃v R(u, v))", "a + (b + c) = (a + b) · c", "f(a) ≠ 12", "□∀k P(k)"]
    {
        assert_eq!(shown(formula), formula);
    }
    assert_eq!(shown("S(S(0)) = S(4)"), "2 = 5");
    assert_eq!(goals("use IQC\ntheorem t: ∀x ∃y R(x, y) ⇒ q { LAll with y; $0? }"), ["∃y1 R(y, y1) ⇒ q"]);
    assert_eq!(goals("use IQC\ntheorem t: ∃x P(x) ⇒ ∀x P(x) { LEx; RAll; $0? }"), ["P(x) ⇒ P(x1)"]);
}

#[test]
fn no_name_is_taken_from_a_propositional_file() {
    accepted(
        "rule fresh { --- Γ, p ⇒ p }\nlemma symbol: forall, exists ⇒ forall ∧ exists by auto\nuse LJ + fresh\n\
         def S := a ∨ b\ndef both(forall, x) := forall ∧ x\ntheorem t: S, c ⇒ both(S, c) by symbol\n\
         theorem u: fresh ⇒ fresh {\n  fresh\n}\ntheorem v: symbol, x ⇒ symbol ∧ x\n  by symbol",
    );
    accepted("use HA\ntheorem t: S ⇒ S ∨ S(0) = 0 { ROr1; id }");
}

#[test]
fn a_def_takes_terms_and_binds_without_capture() {
    let header = "use HA\ndef Even(n) := ∃k n = k + k\n";
    accepted(&format!("{header}theorem t: Even(k) ⇒ ∃j k = j + j by id"));
    refused("no-match", &format!("{header}theorem t: Even(k) ⇒ ∃k k = k + k by id"), &[]);
    assert_eq!(goals(&format!("{header}theorem t: ∀m Even(m + m) {{ RAll; $0? }}")), ["⇒ Even(m + m)"]);
    accepted("use IQC\ndef always(p) := ∀x p\ntheorem t: always(P(x)) ⇒ ∀y P(x) by id");
}

#[test]
fn a_def_is_folded_back_at_bound_variables_and_only_where_it_fits() {
    let header = "use HA\ndef Even(n) := ∃k n = k + k\ndef Top(n) := P(n) ∧ ∀m R(m, n)\ndef always(p) := ∀z p\n";
    for formula in [
        "∀a ∃b (Even(a + b) ∧ Top(f(a)) ∧ Even(S(b)))",
        "∀a always(∃b R(a, b))",
        "∀a ∃k (a + k = k + k)",
        "∀a ∀b (P(a) ∧ ∀m R(m, b))",
        "∀a (P(a) ∧ ∀m R(m, m))",
    ] {
        let shown = goals(&format!("{header}theorem t: {formula} ⇒ ⊥ by $0?")).remove(0);
        assert_eq!(shown, format!("{formula} ⇒ ⊥"));
    }
}

#[test]
fn a_name_has_one_kind_and_one_arity() {
    for formula in ["P(x) → P(x, x)", "P(x) → x", "P(f(x), f)", "P(x) → Q(P(x))", "∀x x(c)", "∀p p", "P(a ∧ b)"]
    {
        let text = format!("use IQC\ntheorem t: {formula} ⇒ ⊤ by RTop");
        assert_eq!(Vec::from_iter(failures(&text).into_iter().map(|found| found.0)), ["kind"], "{formula}");
    }
    refused("arguments", "symbol R(x, y)\naxiom a: R(t)", &["`R`"]);
}

#[test]
fn what_no_rule_mentions_is_not_in_the_language() {
    refused("language", "theorem t: ∀x P(x) ⇒ ⊤ by RTop", &["`∀`", "add `IQC`"]);
    refused("language", "use IQC\ntheorem t: a = b ⇒ ⊤ by RTop", &["`=`", "Equality"]);
    refused("language", "use IQC + Equality\ntheorem t: a + 0 = b ⇒ ⊤ by RTop", &["HA"]);
}

#[test]
fn slips_of_notation_have_fixes() {
    let theorem = |formula: &str| format!("use HA\ntheorem t: {formula} ⇒ ⊤ by RTop");
    for (typed, code, meant) in [
        ("∀x P(x) → Q(x)", "misleading", "∀x. P(x) → Q(x)"),
        ("a * b = c", "kind", "a · b = c"),
        ("∀x: P(x)", "syntax", "∀x. P(x)"),
    ] {
        let (messages, fixed) = mended(&theorem(typed));
        assert!(
            messages.contains(&format!("{code}: ")) && fixed.contains(&theorem(meant)),
            "{typed}: {messages}{fixed:?}"
        );
    }
    refused("syntax", &theorem("(∀x) P(x)"), &["write `∀x A`"]);
}

#[test]
fn the_formatter_spaces_and_respells_them() {
    let typed = "use HA\nsymbol R(x,y),c\ntheorem t:∀ x y .x+y·2=S( x )→∃z(z≠y) ⇒ ⊤ by RTop\n";
    let tidy = "use HA\nsymbol R(x, y), c\ntheorem t: ∀x y. x + y · 2 = S(x) → ∃z (z ≠ y) ⇒ ⊤ by RTop\n";
    assert_eq!(format(typed, None).unwrap(), tidy);
    let ascii = format(tidy, Some(Spelling::Ascii)).unwrap();
    assert!(ascii.is_ascii() && ascii.contains("forall x y. x + y .* 2 = S(x) -> exists z (z != y)"), "{ascii}");
    assert_eq!(format(&ascii, Some(Spelling::Unicode)).unwrap(), tidy);
    for text in ["quantifiers", "arithmetic"].map(example) {
        accepted(&format(&text, Some(Spelling::Ascii)).unwrap());
    }
}
