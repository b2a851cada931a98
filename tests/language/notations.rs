//! Input as people type it: one message that names the cause, and a fix after which the text is right.

use harrop_analysis::actions::{self, Effect};
use harrop_analysis::{Control, Diagnostic, Severity, Workspace, apply};
use harrop_tests::accepted;

pub fn complaints(text: &str) -> Vec<Diagnostic> {
    let all = Workspace::check_text(text).diagnostics().into_iter();
    all.filter(|found| found.severity == Severity::Error || found.code == "misleading").collect()
}

/// The only complaint about a text, and the text after each of its fixes.
#[track_caller]
pub fn fixes(text: &str) -> (String, Vec<String>) {
    let found = complaints(text);
    let [found] = &found[..] else { panic!("{found:#?} in\n{text}") };
    let actions = actions::actions(&Workspace::check_text(text), found.span, &Default::default(), &Control::default());
    let fixed = |action: actions::Action| match action.effect {
        Effect::Edits(edits) if action.mends == Some((found.span, found.code)) => Some(apply(text, &edits)),
        _ => None,
    };
    (found.message.clone(), actions.into_iter().filter_map(fixed).collect())
}

/// Each case is what is typed in place of `$`, what the message has, and what the first fix makes of it.
#[track_caller]
pub fn mends(frame: &str, cases: &[[&str; 3]]) {
    let mut wrong = Vec::new();
    for [typed, cause, meant] in cases {
        let (message, fixed) = fixes(&frame.replace('$', typed));
        let right = frame.replace('$', meant);
        if !message.contains(cause) || fixed.first() != Some(&right) || !complaints(&right).is_empty() {
            wrong.push(format!("{typed}\n  {message}\n  {fixed:?} {:?}", complaints(&right)));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

const FORMULAS: [[&str; 3]; 30] = [
    ["p v q ⇒ q", "`v` is written `∨`", "p ∨ q ⇒ q"],
    ["v v p ⇒ v", "`v` is written `∨`", "v ∨ p ⇒ v"],
    ["p and q ⇒ q or p", "`and` is written `∧` here, and `or` is `∨`", "p ∧ q ⇒ q ∨ p"],
    ["not p ⇒ not (p ∧ q)", "`not` is written `¬`", "¬p ⇒ ¬(p ∧ q)"],
    ["not(p) ⇒ q", "`not` is written `¬`", "¬(p) ⇒ q"],
    ["p ⇒ -q", "`-` is written `¬`", "p ⇒ ¬q"],
    ["p ⇒ --p", "`-` is written `¬`", "p ⇒ ¬¬p"],
    ["p && q => p || q", "`&&` is written `/\\`", "p /\\ q => p \\/ q"],
    ["p --> q => q", "`-->` is written `->`", "p -> q => q"],
    ["p <=> q ⇒ q", "`<=>` is written `↔`", "p ↔ q ⇒ q"],
    ["_|_ ⇒ p", "`_|_` is written `⊥`", "⊥ ⇒ p"],
    ["(p => q), p => q", "inside a formula", "(p -> q), p => q"],
    ["p => q |- p => q", "inside a formula", "p -> q |- p -> q"],
    ["[p ∨ q] ∧ r ⇒ r", "square brackets", "(p ∨ q) ∧ r ⇒ r"],
    ["[ ]p ⇒ < >p", "`[ ]` is written `□`", "□p ⇒ ◇p"],
    ["!p ^ q ⇒ q", "write `¬`", "¬p ∧ q ⇒ q"],
    ["rai\u{AD}ning ⇒ raining", "soft hyphen", "raining ⇒ raining"],
    ["p_{1} ⇒ p_{12}", "`p_{1} ⇒ p_{12}` is LaTeX", "p_1 ⇒ p_12"],
    ["\\neg{p} ⇒ q", "LaTeX", "¬p ⇒ q"],
    ["\\neg{p \\land q} ⇒ q", "LaTeX", "¬(p ∧ q) ⇒ q"],
    ["p \\, \\land \\; q ⇒ q", "LaTeX", "p ∧ q ⇒ q"],
    ["p,\\,q ⇒ q", "LaTeX", "p, q ⇒ q"],
    ["\\Box{p_{1}} \\vdash \\Diamond\\!p_{1}", "LaTeX", "□p_1 ⇒ ◇p_1"],
    ["\\left( \\mathit{rain} \\to \\varphi \\right) ⇒ q", "LaTeX", "(rain → φ) ⇒ q"],
    ["False ⇒ p ∨ False", "falsity is `⊥`", "⊥ ⇒ p ∨ ⊥"],
    ["p => True", "truth is `true`", "p => true"],
    ["bot ⇒ p", "falsity is `⊥`", "⊥ ⇒ p"],
    ["φ ⇒ ϕ ∨ ϕ", "`ϕ` (U+03D5) and `φ` (U+03C6) look alike", "φ ⇒ φ ∨ φ"],
    ["𝑝 ⇒ p", "look alike", "p ⇒ p"],
    ["A ⇒ \u{410}", "U+0410", "A ⇒ A"],
];

#[test]
fn other_notations_in_a_statement() {
    mends("use CK\ntheorem t: $ by ?\n", &FORMULAS);
}

#[test]
fn other_notations_in_a_step() {
    let unicode = FORMULAS.into_iter().filter(|[.., meant]| !meant.is_ascii()).collect::<Vec<_>>();
    mends("use CK\ntheorem t: s ⇒ s {\n  have h: $ by ?\n  id\n}\n", &unicode);
}

#[test]
fn an_index_that_parses_as_a_block_is_mended_and_not_formatted() {
    let frame = "theorem t: p_1 ⇒ p_1 {\n  cut with $\n  id\n  id\n}\n";
    mends(frame, &[["p_{1}", "LaTeX", "p_1"]]);
    assert!(harrop_analysis::format(&frame.replace('$', "p_{1}"), None).unwrap_err().message.contains("LaTeX"));
}

#[test]
fn other_comments() {
    let cases = [
        ["# a note, (with) v {", "`#` does not start a comment", "// a note, (with) v {"],
        ["% a note", "`%`", "// a note"],
        ["-- a note", "`--`", "// a note"],
        ["/* a note */", "`/*`", "// a note"],
        ["(* a note *)", "`(*`", "// a note"],
    ];
    for frame in ["$\ntheorem t: p ⇒ p by id\n", "theorem t: p ⇒ p by id $\n", "theorem t: p ⇒ p {\n  $\n  id\n}"]
    {
        mends(frame, &cases);
    }
    mends("theorem t: p ⇒ p {\n  id $\n}\n", &cases);
    mends("rule r {\n  Γ ⇒ p $\n  ---\n  Γ ⇒ p\n}\n", &cases);
    let long =
        [["/* one\n * theorem two\n */", "`/*`", "// one\n// theorem two"], ["# one\n# two", "`#`", "// one\n// two"]];
    mends("$\ntheorem t: p ⇒ p by id\n", &long);
    mends("theorem t: $\n", &[["p /* so */ ⇒ p by id", "`/*`", "p ⇒ p by id // so"]]);
}

#[test]
fn a_rule_as_it_is_printed() {
    let apart = "Γ ⇒ p\n  Γ ⇒ q\n  ---\n  Γ ⇒ p ∧ q";
    mends(
        "rule r {\n  $\n}\n",
        &[
            ["Γ ⇒ p    Γ ⇒ q\n  ---\n  Γ ⇒ p ∧ q", "side by side", apart],
            ["Γ ⇒ p Γ ⇒ q\n  ---\n  Γ ⇒ p ∧ q", "side by side", apart],
            ["Γ ⇒ p \\qquad Γ ⇒ q\n  ---\n  Γ ⇒ p ∧ q", "LaTeX", apart],
            ["⇒ p    ⇒ q\n  ---\n  ⇒ p ∧ q", "side by side", "⇒ p\n  ⇒ q\n  ---\n  ⇒ p ∧ q"],
            ["Γ ⇒ p\n  (OrR) ---\n  Γ ⇒ p ∨ q", "label", "Γ ⇒ p\n  --- (OrR)\n  Γ ⇒ p ∨ q"],
            ["Γ ⇒ p  Γ ⇒ q\n  --- R∧\n  Γ ⇒ p ∧ q", "side by side", "Γ ⇒ p\n  Γ ⇒ q\n  --- R∧\n  Γ ⇒ p ∧ q"],
            ["\u{413} ⇒ p\n  ---\n  \u{413} ⇒ p ∨ q", "context variable `Γ`", "Γ ⇒ p\n  ---\n  Γ ⇒ p ∨ q"],
            ["𝛤₁ ⇒ p\n  ---\n  Γ₁ ⇒ p ∨ q", "context variable `Γ₁`", "Γ₁ ⇒ p\n  ---\n  Γ₁ ⇒ p ∨ q"],
        ],
    );
}

#[test]
fn other_books_names_for_rules() {
    mends(
        "use CK\ntheorem t: $\n",
        &[
            ["p → p { ImpR; id }", "`RImp`?", "p → p { RImp; id }"],
            ["p → p { →R; Ax }", "`RImp`?", "p → p { RImp; id }"],
            ["p ⇒ p ∧ p { AndR; init; init }", "`RAnd`?", "p ⇒ p ∧ p { RAnd; id; id }"],
            ["p ⇒ p ∧ p { R∧; id; id }", "`RAnd`?", "p ⇒ p ∧ p { RAnd; id; id }"],
            ["p ∧ q ⇒ q { ∧L₂; id }", "`LAnd2`?", "p ∧ q ⇒ q { LAnd2; id }"],
            ["p ∧ q ⇒ q { conj_left; id }", "`LAnd`?", "p ∧ q ⇒ q { LAnd; id }"],
            ["p ∧ q ⇒ q { And; id }", "`LAnd`?", "p ∧ q ⇒ q { LAnd; id }"],
            ["q ⇒ p ∨ q { OrR; id }", "`ROr1` or `ROr2`?", "q ⇒ p ∨ q { ROr2; id }"],
            ["⊥ ⇒ p by ⊥L", "`LBot`?", "⊥ ⇒ p by LBot"],
            ["□p ⇒ □p { BoxR; id }", "`KBox`?", "□p ⇒ □p { KBox; id }"],
            ["p ⇒ p ∧ p { Rand; id; id }", "`RAnd`?", "p ⇒ p ∧ p { RAnd; id; id }"],
            ["p → p { XImp; id }", "`RImp`?", "p → p { RImp; id }"],
            ["p → p { have init: p ⇒ p by id; ImpR; init }", "`RImp`?", "p → p { have init: p ⇒ p by id; RImp; init }"],
        ],
    );
}

#[test]
fn no_rule_of_the_other_side_is_suggested() {
    for typed in ["RBot", "BotR", "LTop", "⊤L", "IffL", "Rc", "RBto"] {
        let (message, _) = fixes(&format!("theorem t: ⊥, p ↔ p ⇒ ⊤ by {typed}"));
        let other = if typed.contains('R') { "mean `L" } else { "mean `R" };
        assert!(!message.contains(other), "{message}");
    }
}

#[test]
fn other_books_names_for_calculi() {
    mends(
        "use $\n",
        &[
            ["IPC", "`LJ`?", "LJ"],
            ["G1ip", "`LJ`?", "LJ"],
            ["LJT", "`G4ip`?", "G4ip"],
            ["S4", "`CS4` or `IS4`?", "CS4"],
            ["IntK", "`IK`", "IK"],
            ["IKT", "`IK + T`?", "IK + T"],
            ["KD45 + B", "`CK + D + 4 + 5` or", "CK + D + 4 + 5 + B"],
            ["id + →R", "`RImp`?", "id + RImp"],
        ],
    );
    mends("use $\ntheorem t: ◇□p → □p by auto", &[["CS4 + 5_a + IPC", "`LJ`?", "CS4 + 5_a + LJ"]]);
    assert!(fixes("use CPC").0.contains("for classical logic, write `LK`"));
}

#[test]
fn text_that_checks_keeps_its_meaning_and_gets_no_warning() {
    for text in [
        "theorem t: v, and, not ⇒ v ∨ or { ROr1; id }",
        "def not(x) := x → ⊥\ndef top := ⊤\ntheorem t: not(p) ⇒ ¬p ∧ top by auto",
        "theorem t: α, a, γ, y, l, I, p₁, pl, O, θ ⇒ a by id",
        "rule r { p ⇒ q --- (p) ⇒ q }\nrule s {\n  Γ ⇒ p\n  --- Γ ⇒ p\n}",
        "theorem t: R∧L ⇒ R∧L { show R∧L; id }\ndef e := L∨R",
    ] {
        accepted(text);
        assert_eq!(complaints(text), [], "{text}");
    }
}
