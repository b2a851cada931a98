//! Files as people save them.

use crate::{HARROP, folder, harrop_in, run_command};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::Command;

const CLEAN: &str = "// café\naxiom  é: □p ∨ ¬p\ntheorem t: a ⇒ b ∨ a {\n  cut with a; id\n  ROr2; id\n}\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1_comment(text: &str) -> Vec<u8> {
    let (before, after) = text.split_once("café").unwrap();
    [before.as_bytes(), b"caf\xE9", after.as_bytes()].concat()
}

type Saving = fn(&str) -> Vec<u8>;

/// Ways to save a text that `fmt` and `extract --write` must keep.
const ENCODINGS: [Saving; 8] = [
    |text| format!("\u{FEFF}{text}").into(),
    |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
    |text| utf16(&format!("\u{FEFF}{}", text.replace('\n', "\r\n")), u16::to_be_bytes),
    |text| utf16(text, u16::to_le_bytes),
    |text| format!("\u{FEFF}{text}").chars().flat_map(|c| (c as u32).to_le_bytes()).collect(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    latin1_comment,
];

const TYPINGS: [Saving; 6] = [
    |text| text.replace("  ", "\t").into(),
    |text| text.replace(' ', "\u{A0}").into(),
    |text| text.replace(' ', "\u{200B} \u{200B}").into(),
    |text| text.replace('□', "◻\u{FE0F}").replace('⇒', "⇒\u{FE0E}").into(),
    |text| text.replace('é', "e\u{301}").into(),
    |text| text.trim_end().into(),
];

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let result = |bytes: &[u8]| {
        let project = folder(&[("доказ 1/証明.hrp", bytes)]);
        let run = |arguments: &[&str]| harrop_in(project.path(), &[arguments, &["--format", "json"]].concat()).json();
        let (check, rules) = (run(&["check", "доказ 1"]), run(&["rules", "доказ 1/証明.hrp"]));
        let places: Vec<_> = check["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|found| (found["line"].clone(), found["code"].clone()))
            .collect();
        (places, rules["rules"][0]["name"].clone(), run(&["extract", "доказ 1/証明.hrp", "t"])["goal"].clone())
    };
    let clean = result(CLEAN.as_bytes());
    assert_eq!((clean.0.len(), clean.1.as_str(), clean.2.as_str()), (1, Some("é"), Some("a")));
    for (at, save) in ENCODINGS.iter().chain(&TYPINGS).enumerate() {
        assert_eq!(result(&save(CLEAN)), clean, "way {at}");
    }
}

#[test]
fn rewriting_keeps_the_encoding_the_line_ends_and_the_permissions() {
    let rewritten = |bytes: &[u8]| {
        let project = folder(&[("real.hrp", bytes)]);
        let path = project.path().join("real.hrp");
        std::fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
        std::os::unix::fs::symlink("real.hrp", project.path().join("link.hrp")).unwrap();
        assert_eq!(harrop_in(project.path(), &["fmt", "link.hrp"]).status, 0);
        assert_eq!(harrop_in(project.path(), &["extract", "link.hrp", "t", "--write"]).status, 0);
        assert_eq!(
            (path.metadata().unwrap().permissions().mode() & 0o777, project.path().read_dir().unwrap().count()),
            (0o640, 2)
        );
        std::fs::read(path).unwrap()
    };
    let expected = "// café\naxiom é: □p ∨ ¬p\ntheorem t: a ⇒ a by id\n";
    for (at, save) in ENCODINGS.iter().enumerate() {
        assert_eq!(rewritten(&save(CLEAN)), save(expected), "way {at}");
    }
}

#[test]
fn what_cannot_be_decoded_is_named_and_never_rewritten() {
    let lost = b"theorem t: a => b \\/ a {\n  cut with a; id // \xE9\n  ROr2; id\n}";
    let project = folder(&[
        ("code.hrp", b"axiom a: \xACp"),
        ("odd.hrp", b"\xFF\xFEa\0b"),
        ("lost.hrp", lost),
        ("empty.hrp", b""),
    ]);
    let run = |arguments: &[&str]| harrop_in(project.path(), arguments);
    assert!(run(&["check", "code.hrp"]).out.contains("save the file as UTF-8"));
    assert!(run(&["check", "odd.hrp"]).err.contains("looks like UTF-16 but is damaged"));
    assert_eq!((run(&["check", "empty.hrp"]).status, run(&["fmt", "--check", "empty.hrp"]).status), (0, 0));
    assert!(run(&["extract", "lost.hrp", "t", "--write"]).err.contains("bytes that are not UTF-8"));
    assert_eq!(std::fs::read(project.path().join("lost.hrp")).unwrap(), lost);
}

#[test]
fn rewriting_keeps_hard_links_and_a_failure_keeps_the_text() {
    let long = format!("{}axiom a:p", "axiom  b:q\n".repeat(500));
    let project = folder(&[("short.hrp", b"axiom    a:p"), ("long.hrp", long.as_bytes())]);
    let read = |name| std::fs::read_to_string(project.path().join(name)).unwrap();
    for name in ["short", "long"] {
        std::fs::hard_link(project.path().join(format!("{name}.hrp")), project.path().join(name)).unwrap();
    }
    assert_eq!(harrop_in(project.path(), &["fmt", "short.hrp"]).status, 0);
    assert_eq!(read("short"), "axiom a: p\n");
    let script = "trap '' XFSZ; ulimit -f 2; $0 fmt long.hrp";
    let failed = run_command(Command::new("bash").args(["-c", script, HARROP]).current_dir(project.path()), b"");
    assert!(failed.status == 2 && failed.err.contains("cannot write"), "{}", failed.err);
    assert_eq!((read("long.hrp"), project.path().read_dir().unwrap().count()), (long, 4));
}

#[test]
fn a_rewrite_that_is_killed_leaves_a_spare_with_the_name_of_its_file() {
    let long = "axiom  b:q\n".repeat(500);
    let project = folder(&[("long.hrp", long.as_bytes())]);
    // The signal for a file that is too large kills it.
    let script = "ulimit -c 0 -f 2; $0 fmt long.hrp; exit 0";
    run_command(Command::new("bash").args(["-c", script, HARROP]).current_dir(project.path()), b"");
    let name = |entry: std::io::Result<std::fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let others: Vec<String> = project.path().read_dir().unwrap().map(name).filter(|it| it != "long.hrp").collect();
    assert!(matches!(&others[..], [spare] if spare.starts_with("long.hrp.harrop-new-")), "{others:?}");
    assert_eq!(std::fs::read_to_string(project.path().join("long.hrp")).unwrap(), long);
}

/// Root may write any file, so it runs the program as another user. It also tries files that this user does not own.
#[test]
fn rewriting_keeps_the_owner_the_group_and_the_mode_and_leaves_a_read_only_file_alone() {
    const NOBODY: u32 = 65534;
    let project = folder(&[]);
    let path = |name: &str| project.path().join(name);
    let own = path("").metadata().unwrap();
    let is_root = own.uid() == 0;
    let (user, its_group, group) = if is_root { (NOBODY, NOBODY, 4321) } else { (own.uid(), own.gid(), own.gid()) };
    let mut cases = vec![("own.hrp", user, 0o640, 0), ("read-only.hrp", user, 0o444, 2)];
    if is_root {
        cases.extend([("shared.hrp", 1234, 0o666, 0), ("private.hrp", 1234, 0o644, 2)]);
    }
    std::fs::set_permissions(path(""), PermissionsExt::from_mode(0o777)).unwrap();
    // Another process makes the copy, so that no child of this one holds it open when it is run.
    assert_eq!(run_command(Command::new("cp").arg(HARROP).arg(path("harrop")), b"").status, 0);
    for (name, owner, mode, status) in cases {
        std::fs::write(path(name), "axiom  a:p").unwrap();
        chown(path(name), Some(owner), Some(group)).unwrap();
        std::fs::set_permissions(path(name), PermissionsExt::from_mode(mode)).unwrap();
        let mut command = Command::new(path("harrop"));
        let run = run_command(command.args(["fmt", name]).current_dir(path("")).uid(user).gid(its_group), b"");
        let found = path(name).metadata().unwrap();
        assert_eq!(
            (run.status, found.uid(), found.gid(), found.mode() & 0o777),
            (status, owner, group, mode),
            "{name}"
        );
        let text = std::fs::read_to_string(path(name)).unwrap();
        assert_eq!(text, if status == 0 { "axiom a: p\n" } else { "axiom  a:p" }, "{name}");
    }
}
