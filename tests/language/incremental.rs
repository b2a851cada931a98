//! An edit rechecks what it affects, no more and no less.

use harrop_analysis::{Control, Host, Module, Text, Workspace};
use harrop_tests::{example, files, workloads};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Default)]
struct Session {
    workspace: Workspace,
    files: Files,
}

#[derive(Default, Clone)]
struct Files(HashMap<String, Text>);

impl Host for Files {
    fn import(&self, _: &str, path: &str) -> Result<(String, Text), String> {
        Ok((path.into(), self.0.get(path).ok_or("there is no such file")?.clone()))
    }
}

impl Session {
    fn check_with(&mut self, name: &str, text: &str, control: &Control) -> Arc<Module> {
        self.files.0.insert(name.into(), text.into());
        self.workspace.check(name, text.into(), &self.files, control, &mut |_| {})
    }

    fn check(&mut self, name: &str, text: &str) -> Arc<Module> {
        self.check_with(name, text, &Control::default())
    }

    fn codes(&mut self, name: &str, text: &str) -> Vec<&'static str> {
        self.check(name, text).diagnostics().iter().filter(|found| found.is_failure()).map(|found| found.code).collect()
    }
}

#[test]
fn an_edit_rechecks_only_the_declarations_that_it_affects() {
    let (mut session, text) = (Session::default(), workloads::theorems(200));
    assert_eq!(session.check("a", &text).checked(), 200);
    for (old, new, expected) in [
        ("a50 ⇒ b ∨ c50 by id", "a50 ⇒ b ∨ c50 by oops", 1),
        ("t50: a50 ∧ b ⇒", "t50: a50 ∧ b, extra ⇒", 2),
        ("t50: a50 ∧ b ⇒", "t50: (a50 ∧ b) ⇒", 1),
        ("/// Theorem number 0.", "// A longer comment,\n// which moves everything.", 0),
        ("theorem t50:", "theorem u50:", 2),
        ("/// Theorem number 0.", "def c7 := ⊤", 2),
        ("/// Theorem number 0.", "use CK", 200),
    ] {
        assert_eq!(session.check("a", &text.replacen(old, new, 1)).checked(), expected, "{new}");
        session.check("a", &text);
    }
}

#[test]
fn a_proof_that_reads_earlier_proofs_is_rechecked_when_they_change() {
    let text = "
        lemma inner: ¬a ⇒ b ∨ (c → c) { ROr2; RImp; id }
        lemma premise: ¬a → b ∨ (c → c) { RImp; inner }
        lemma apart: c ⇒ c by id
        theorem extracted: (¬a → b) ∨ (¬a → c → c) by visser from premise
        rule both { h: Γ ⇒ p; k: Γ ⇒ q --- Γ ⇒ p ∧ q } by { RAnd; h; k }
        theorem searched: d ⇒ d ∧ d by auto";
    let mut session = Session::default();
    assert_eq!(session.codes("a", text), [""; 0]);
    for (old, new, expected) in [
        ("c by id", "c { id }", 1),
        ("{ RImp; inner }", "{ RImp; { inner } }", 2),
        ("RImp; id }", "RImp; { id } }", 2),
        ("RImp; id }", "RImp; ? }", 2),
        ("{ RAnd; h; k }", "{ RAnd; h; { k } }", 1),
        ("{ RAnd; h; k }", "{ RAnd; h; ? }", 2),
    ] {
        let edited = text.replace(old, new);
        let module = session.check("a", &edited);
        assert_eq!(module.checked(), expected, "{new}");
        assert_eq!(module.diagnostics(), Workspace::check_text(&edited).diagnostics(), "{new}");
        session.check("a", text);
    }
}

#[test]
fn in_a_long_proof_only_the_changed_lines_are_read_again() {
    let (mut session, text) = (Session::default(), workloads::long_proof(1000));
    assert_eq!(session.check("a", &text).lines_read(), 1000);
    for (old, new, expected) in [
        ("from s499, s500", "from s499,  s500", 1),
        ("from s499, s500", "from s499, oops", 1),
        ("s501: a ∧ b ⇒", "s501: a ∧ b, a ∧ b ⇒", 2),
    ] {
        assert_eq!(session.check("a", &text.replacen(old, new, 1)).lines_read(), expected, "{new}");
        assert_eq!(session.codes("a", &text), [""; 0]);
    }
}

#[test]
fn edits_inside_a_long_proof_leave_nothing_stale() {
    let pieces = [
        "",
        "",
        " ",
        "\n",
        "\r\n",
        "a",
        "1",
        "(",
        ")",
        "{",
        "}",
        ";",
        "?",
        " by ",
        "//",
        "∧",
        "↔",
        "\\to",
        "have ",
        "\n  have s7: a by ?\n",
        "\n  have cut: ⊤ by RTop\n",
        "\n  { id }\n",
        " from lem",
    ];
    for seed in crate::generated::seeds(12) {
        let (mut rng, mut session) = (fastrand::Rng::with_seed(seed), Session::default());
        let proof = if seed % 2 == 0 { workloads::long_proof(120) } else { workloads::circuit(50, seed).0 };
        let mut history = vec![format!("axiom lem: p ∨ ¬p\nuse LJ + lem\n{proof}theorem user: a ∧ b ⇒ a by long\n")];
        for _ in 0..150 {
            let mut text =
                history[if rng.bool() { 0 } else { history.len() - 1 - rng.usize(..history.len().min(2)) }].clone();
            session.check("a", &text);
            let start = text.floor_char_boundary(rng.usize(..text.len()));
            text.replace_range(
                start..text.floor_char_boundary(start + [0, 0, 1, 4, 70][rng.usize(..5)]),
                pieces[rng.usize(..pieces.len())],
            );
            let (edited, fresh) = (session.check("a", &text), Workspace::check_text(&text));
            assert_eq!(edited.diagnostics(), fresh.diagnostics(), "{text}");
            let rests = |module: &Module| {
                harrop_analysis::features::lenses(module).into_iter().map(|lens| lens.rests_on).collect::<Vec<_>>()
            };
            assert_eq!(rests(&edited), rests(&fresh), "{text}");
            history.push(text);
        }
    }
}

#[test]
fn imports_follow_the_files_that_they_name() {
    let mut session = Session::default();
    session.check("base", "def top := ⊤\nuse CK\nlemma l: top by RTop");
    session.check("left", "import \"base\"");
    let main = "import \"left\"\nimport \"base\"\ntheorem t: top by l\ntheorem u: a ⇒ a by id";
    assert_eq!(session.codes("main", main), [""; 0]);
    assert_eq!(session.codes("other", "import \"base\"\ntheorem t: □top by ?"), ["language"]);
    session.check("base", "def top := ⊤\nlemma l: top by ?");
    assert_eq!((session.check("main", main).checked(), session.codes("main", main)), (0, vec!["incomplete"]));
    session.check("base", "import \"main\"");
    assert!(session.check("main", main).diagnostics()[0].message.contains("cycle, `main → left → base → main`"));
    assert_eq!(session.codes("lost", "import \"nowhere\"\ntheorem t: ⊤ by from_there"), ["import"]);
    assert_eq!(session.codes("clash", "lemma t: ⊤ by RTop\nimport \"lost\""), ["duplicate", "import"]);
}

#[test]
fn long_searches_are_put_off_and_then_remembered() {
    let (mut session, impatient) = (Session::default(), Control::new(&Default::default(), true));
    let text = format!("theorem hard: {} by auto\ntheorem typo: ⊤ by RTp", workloads::pigeonhole(7));
    let codes = |module: &Module| module.diagnostics().iter().map(|found| found.code).collect::<Vec<_>>();
    assert_eq!(codes(&session.check_with("a", &text, &impatient)), ["searching", "unknown-name"]);
    assert_eq!(codes(&session.check("a", &text)), ["unknown-name"]);
    let module = session.check_with("a", &text.replace("by auto", "{ auto }"), &impatient);
    assert!(module.checked() == 1 && !module.is_provisional());
}

#[test]
fn a_cancelled_check_is_not_taken_for_a_result() {
    let (mut session, cancelled) = (Session::default(), Control::default());
    cancelled.cancel.set();
    assert!(!session.check_with("a", "theorem t: p by id", &cancelled).is_finished());
    assert_eq!(session.codes("a", "theorem t: p by id"), ["no-match"]);
}

#[test]
fn edited_statements_do_not_fill_the_store() {
    let mut session = Session::default();
    let sizes =
        (0..300).map(|n| (session.check("a", &format!("def big := ¬^1000 a{n}")), session.workspace.formula_count()).1);
    assert!(sizes.max().unwrap() < 60_000);
}

#[test]
fn after_any_edits_the_diagnostics_equal_those_of_a_fresh_check() {
    let pieces = [
        "\n",
        "\r\n",
        "\r",
        "}",
        "{",
        "(",
        ";",
        "//",
        "\"",
        " ",
        "¬",
        "p",
        "q",
        "𝒰",
        "?",
        "auto",
        "theorem ",
        "\nuse CK\n",
        "\nuse LJ + lem\n",
        "\ndef p := a ∧ b\n",
        "\nimport \"lib\"\n",
        "\naxiom id: ⊤\n",
        "\\/",
    ];
    let texts: Vec<String> = files("examples", "hrp").into_iter().map(|file| file.1).collect();
    for seed in crate::generated::seeds(30) {
        let (mut rng, mut session) = (fastrand::Rng::with_seed(seed), Session::default());
        let mut open = [
            ("lib", example("harrop")),
            (
                "main",
                format!(
                    "import \"lib\"\n{}\ntheorem w: ¬(a ∨ b) → c ∨ ¬b by premise",
                    texts[seed as usize % texts.len()]
                ),
            ),
        ];
        let mut history = vec![open.clone()];
        session.check("lib", &open[0].1);
        for _ in 0..40 {
            let (name, text) = &mut open[rng.usize(..4).min(1)];
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.floor_char_boundary(start + [0, 0, 3, 9, 120][rng.usize(..5)]);
            let copied = text[start..].lines().nth(1).map(|line| format!("\n{line}\n")).unwrap_or_default();
            text.replace_range(start..end, [pieces[rng.usize(..pieces.len())], "", &copied][rng.usize(..3)]);
            session.check(name, text);
            history.push(open.clone());
            if rng.usize(..3) == 0 {
                open = history[rng.usize(..history.len())].clone();
                session.check("lib", &open[0].1);
            }
            let mut fresh = Session { files: session.files.clone(), ..Session::default() };
            assert_eq!(
                session.check("main", &open[1].1).diagnostics(),
                fresh.check("main", &open[1].1).diagnostics(),
                "{open:#?}"
            );
        }
    }
}

#[test]
fn declarations_may_come_go_and_move_in_a_long_file() {
    for seed in crate::generated::seeds(8) {
        let (mut rng, mut session) = (fastrand::Rng::with_seed(seed), Session::default());
        let declaration = |rng: &mut fastrand::Rng, n: usize| match (rng.usize(..40), rng.usize(..=n)) {
            (0, _) => format!("def a{} := ⊤\n", n % 3),
            (1, _) => ["use CK\n", "use LJ\n", "import \"lib\"\n"][n % 3].into(),
            (2, _) => format!("lemma t{n}: a0 ⇒ a0 by ?\n"),
            (3, _) => format!("lemma t{n}: a1 ⇒ ⊤ by RTop\nlema t{}: p by id\n", n + 1),
            (4..20, _) => format!("lemma t{n}: a1 ⇒ a1 by id\n"),
            (_, earlier) => format!("lemma t{n}: a2 ⇒ a2 by t{earlier}\n"),
        };
        session.check("lib", "lemma t7: p ⇒ p by id\nlemma t100: p ⇒ p by ?");
        let mut lines: Vec<String> = (0..140).map(|n| declaration(&mut rng, n)).collect();
        for _ in 0..60 {
            let (at, other) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
            match rng.usize(..6) {
                0 => lines.insert(at, declaration(&mut rng, other)),
                1 => _ = lines.remove(at),
                2 => lines.swap(at, other),
                3 => lines[at] = declaration(&mut rng, other),
                _ => lines[at] = declaration(&mut rng, at),
            }
            let (text, mut fresh) = (lines.concat(), Session { files: session.files.clone(), ..Session::default() });
            assert_eq!(session.check("a", &text).diagnostics(), fresh.check("a", &text).diagnostics(), "{text}");
        }
    }
}

#[test]
fn a_declaration_that_is_duplicated_or_moved_is_judged_as_in_a_fresh_file() {
    let safe = "rule mine { Γ, □Γ ⇒ p --- Π, □Γ ⇒ □p }\nuse LJ + mine\ntheorem t: □a ⇒ □□a by auto\n".to_string();
    let texts: Vec<String> =
        [safe].into_iter().chain(files("examples", "hrp").into_iter().map(|file| file.1)).collect();
    for seed in crate::generated::seeds(30) {
        let (mut rng, mut session) = (fastrand::Rng::with_seed(seed), Session::default());
        let text = &texts[if seed < 4 { 0 } else { seed as usize % texts.len() }];
        let mut pieces: Vec<&str> = harrop_grammar::pieces(text).into_iter().map(|piece| piece.of(text)).collect();
        session.check("a", text);
        for _ in 0..10 {
            let at = rng.usize(..pieces.len());
            let piece = if rng.bool() { pieces[at] } else { pieces.remove(at) };
            let near = (at + rng.usize(..2)).min(pieces.len());
            pieces.insert(if rng.bool() { near } else { rng.usize(..=pieces.len()) }, piece);
            let text = pieces.concat();
            assert_eq!(
                session.check("a", &text).diagnostics(),
                Session::default().check("a", &text).diagnostics(),
                "{text}"
            );
        }
    }
}
