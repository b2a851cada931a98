//! The `harrop` blocks of a Markdown file.

use crate::{Run, folder, harrop_in};

fn check(notes: &str) -> Run {
    harrop_in(folder(&[("notes.md", notes.as_bytes())]).path(), &["check", "notes.md", "--format", "short", "--quiet"])
}

#[test]
fn the_blocks_are_one_text_with_places_in_the_markdown() {
    let notes = "# Über `theorem x: p by id`

```harrop
def both := a ∧ b
```

````markdown
```harrop
theorem shown: p by id
```
````

    theorem indented: p by id

1. > ~~~ Harrop title=one
   > theorem t: both ⇒ a {
   >   LAnd2; id }
   > ~~~

<!--
```harrop
theorem hidden: p by id
```
-->
";
    for end in ["\n", "\r\n", "\r"] {
        let run = check(&notes.replace('\n', end));
        assert!(
            run.status == 1 && run.out.starts_with("notes.md:17:15: error: ") && run.out.lines().count() == 1,
            "{}",
            run.out
        );
    }
    let project = folder(&[("notes.md", notes.as_bytes()), ("a.hrp", b"")]);
    assert!(harrop_in(project.path(), &["check", "notes.md"]).out.contains("17 |    >   LAnd2; id }"));
    assert_eq!(harrop_in(project.path(), &["check", "."]).out, "checked 1 file: no errors\n");
    assert!(check("No code.").err.contains("has no `harrop` block"));
}

#[test]
fn a_block_that_is_marked_has_to_fail_in_just_that_way() {
    let marked =
        |mark: &str, proof: &str| check(&format!("Text.\n```harrop {mark}\ntheorem t: p ⇒ p ∧ p {proof}\n```\n"));
    for (mark, proof) in [("fails=hole", "by ?"), ("fails", "by id"), ("fails=hole,no-match", "{ RAnd; ?; RImp }")] {
        let run = marked(mark, proof);
        assert_eq!((run.status, &*run.out), (0, ""));
    }
    assert_eq!(marked("fails", "by auto").out, "notes.md:2:1: error: this block is marked to fail, and checks\n");
    let other = marked("fails=hole", "by id");
    assert!(
        other.status == 1
            && other.out.contains("to fail with `hole`, and does not")
            && other.out.contains("notes.md:3:")
    );
    assert_eq!(check("```harrop fails\nlemma l: p by ?\n```\n```harrop\nlemma m: p by l\n```").status, 1);
}

#[test]
fn notes_import_and_export_and_can_be_a_sheet_but_are_not_formatted() {
    let notes = "Text.\n```harrop\nimport \"l.hrp\"\ntheorem t: a ⇒ a ∨ b { ROr1; l }\ntheorem e: ⊤ by ?\n```\n";
    let project = folder(&[
        ("n.md", notes.as_bytes()),
        ("l.hrp", b"lemma l: p => p by id"),
        ("c/s.hrp", b"theorem e: true by RTop"),
    ]);
    let run = |arguments: &[&str]| harrop_in(project.path(), arguments);
    assert!(run(&["export", "n.md", "t", "--bare"]).out.starts_with(r"\begin{prooftree}"));
    assert_eq!(run(&["grade", "n.md", "c", "--format", "csv"]).out, "file,e,total\r\nc/s.hrp,proved,1\r\n");
    assert_ne!(run(&["fmt", "n.md"]).status, 0);
    assert_eq!(std::fs::read_to_string(project.path().join("n.md")).unwrap(), notes);
}
