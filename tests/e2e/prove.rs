//! `harrop prove` with a file, and against the clock.

use crate::{HARROP, folder, harrop, harrop_in, run_command};
use harrop_tests::{accepted, workloads};
use std::process::Command;

const FILE: &str = "import \"base.hrp\"\ndef both := a ∧ b\nuse CK + back\nlemma goal: ◇□a ⇒ a by auto";

fn prove(file: &str, arguments: &[&str]) -> crate::Run {
    let base = "rule back { Γ ⇒ ◇□p --- Γ ⇒ p }\n";
    let folder = folder(&[("my logic.hrp", file.as_bytes()), ("base.hrp", base.as_bytes())]);
    harrop_in(folder.path(), &[&["prove", "--file", "my logic.hrp"], arguments].concat())
}

#[test]
fn a_file_gives_its_names_and_its_last_use() {
    let proved = prove(FILE, &["◇□both ⇒ b"]);
    assert!(proved.out.starts_with("theorem goal2: ◇□both ⇒ b") && proved.out.contains("back"), "{}", proved.out);
    let whole = prove(FILE, &["◇□both ⇒ b", "--format", "json"]).json();
    assert_eq!(whole["text"], format!("{FILE}\n\n{}", proved.out));
    accepted(&format!("rule back {{ Γ ⇒ ◇□p --- Γ ⇒ p }}\n{}\n{}", FILE.split_once('\n').unwrap().1, proved.out));

    let refuted = prove(FILE, &["□a ⇒ a"]);
    assert!(refuted.status == 1 && refuted.out.starts_with("unprovable in CK + back:"), "{}", refuted.out);
    assert!(prove(FILE, &["◇□both ⇒ b", "--in", "CK"]).out.starts_with("unprovable in CK:"));
    assert!(prove(FILE, &["◇□a ⇒ a", "--in", "IK + back"]).out.starts_with("use IK + back\n"));
}

#[test]
fn an_error_of_the_file_stops_only_a_search_that_depends_on_it() {
    let aside = prove(&format!("{FILE}\ntheorem t: a by id"), &["both ⇒ a"]);
    assert!(aside.status == 0 && aside.err.contains("my logic.hrp:5:"), "{}", aside.err);
    let broken = prove(&FILE.replace("+ back", "+ bakc"), &["□a ⇒ a"]);
    assert!(broken.status == 2 && broken.out.is_empty() && broken.err.contains("bakc"), "{}", broken.err);
    assert_eq!(harrop(&["prove", "p", "--file", "missing.hrp"], "").status, 2);
    assert_eq!(harrop(&["prove", "-", "--file", "-"], "p").status, 2);
}

#[test]
fn a_search_that_ends_by_itself_does_not_blame_the_time() {
    let ended = prove("axiom same: p ⊗ p → p ⊗ p\nuse LJ + same", &["a ⇒ b", "--timeout", "600"]);
    assert_eq!(ended.out, "unknown: no proof in LJ + same was found by any method that applies, and no countermodel\n");
}

#[test]
fn the_time_is_used_and_only_a_terminal_sees_the_progress() {
    let hard = workloads::pigeonhole(20);
    let piped = harrop(&["prove", &hard, "--in", "IK", "--timeout", "1"], "");
    assert!(piped.out.starts_with("unknown: no proof in IK was found within the time") && piped.err.is_empty());

    let on_terminal = |kind: &str| {
        let mut script = Command::new("script");
        script.args(["-qec", "\"$HARROP\" prove \"$HARD\" --in IK --timeout 2", "/dev/null"]);
        run_command(script.envs([("HARROP", HARROP), ("HARD", &hard), ("SHELL", "/bin/sh"), ("TERM", kind)]), b"").out
    };
    let plain = on_terminal("dumb");
    assert!(plain.starts_with("unknown: ") && !plain.contains('\x1b'), "{plain:.500}");
    let shown = on_terminal("xterm");
    let (before, last) = shown.rsplit_once("\r\x1b[K").unwrap_or_default();
    assert!(before.contains(" of 2 s, no proof yet") && last.starts_with("unknown: "), "{shown:.500}");
}
