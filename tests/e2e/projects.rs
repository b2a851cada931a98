//! Many files: links among their folders, and moves.

use crate::protocol::{client, uri};
use crate::{HARROP, folder, harrop_in};
use harrop_tests::client::{Client, at, edited};
use serde_json::{Value, json};
use std::os::unix::fs::symlink;

const BASE: &str = "lemma shared: true by RTop\n";

fn user(path: &str) -> String {
    format!("import \"{path}\"\nlemma u: true by shared\n")
}

fn renamed(client: &mut Client, base: &str) -> Vec<String> {
    client.open(base, BASE);
    let mut rename = at(base, BASE, "shared");
    rename["newName"] = "common".into();
    let mut uris: Vec<String> =
        client.request("textDocument/rename", rename)["changes"].as_object().unwrap().keys().cloned().collect();
    uris.sort();
    uris
}

#[test]
fn linked_folders_are_followed_once_and_keep_the_editors_names() {
    let (near, far) = (user("../base.hrp"), user("../real/base.hrp"));
    let project = folder(&[
        ("real/base.hrp", BASE.as_bytes()),
        ("real/sub/near.hrp", near.as_bytes()),
        ("away/far.hrp", far.as_bytes()),
    ]);
    let links =
        [("real", "open"), ("../away", "real/extra"), ("sub", "real/alias"), ("..", "real/sub/up"), ("gone", "real/x")];
    for (target, link) in links.into_iter().chain([("gone", "real/.#base.hrp")]) {
        symlink(target, project.path().join(link)).unwrap();
    }
    assert_eq!(harrop_in(project.path(), &["check", "open"]).out, "checked 3 files: no errors\n");
    let expected = ["open/base.hrp", "open/extra/far.hrp", "open/sub/near.hrp"].map(|name| uri(&project, name));
    let mut client = Client::start(HARROP, json!({ "capabilities": {}, "rootUri": uri(&project, "open") }));
    assert_eq!(renamed(&mut client, &expected[0]), expected);

    let mut rootless = self::client();
    rootless.open(&expected[2], &near);
    assert_eq!(rootless.request("textDocument/definition", at(&expected[2], &near, "shared"))["uri"], *expected[0]);
}

#[test]
fn without_a_root_the_project_is_where_the_files_lie() {
    let (top, beside) = (user("lib/deep/base.hrp"), user("../deep/base.hrp"));
    let project = folder(&[
        ("lib/deep/base.hrp", BASE.as_bytes()),
        ("lib/app/u.hrp", beside.as_bytes()),
        ("top.hrp", top.as_bytes()),
    ]);
    let expected = ["lib/app/u.hrp", "lib/deep/base.hrp", "top.hrp"].map(|name| uri(&project, name));
    assert_eq!(renamed(&mut client(), &expected[1]), expected);
}

#[test]
fn a_move_mends_the_imports_of_a_file_and_those_in_it() {
    let files = [
        ("lib/base.hrp", user("../core.hrp")),
        ("lib/next.hrp", user("./base.hrp")),
        ("top.hrp", user("lib/base.hrp")),
    ];
    let project = folder(&files.each_ref().map(|(name, text)| (*name, text.as_bytes())));
    let mut client = Client::start(HARROP, json!({ "capabilities": {}, "rootUri": uri(&project, "") }));
    for (from, to, paths) in [
        ("lib/base.hrp", "lib/é 1.hrp", ["../core.hrp", "./é 1.hrp", "lib/é 1.hrp"]),
        ("lib/base.hrp", "new/er/base.hrp", ["../../core.hrp", "../new/er/base.hrp", "new/er/base.hrp"]),
        ("lib", "old/lib", ["../../core.hrp", "./base.hrp", "old/lib/base.hrp"]),
        ("top.hrp", "lib/top.hrp", ["../core.hrp", "./base.hrp", "base.hrp"]),
        ("other.hrp", "lib/other.hrp", ["../core.hrp", "./base.hrp", "lib/base.hrp"]),
    ] {
        let moves = json!({ "files": [{ "oldUri": uri(&project, from), "newUri": uri(&project, to) }] });
        let changes = client.request("workspace/willRenameFiles", moves)["changes"].take();
        let after = |(name, text): &(&str, String)| match &changes[uri(&project, name)] {
            Value::Null => text.clone(),
            edits => edited(text, edits),
        };
        assert_eq!(files.each_ref().map(after), paths.map(user), "{from} to {to}");
    }
}
