//! Changes on disk, as `--watch` and the server see them.

use crate::protocol::{client, codes, uri};
use crate::{HARROP, folder};
use harrop_tests::client::PATIENCE;
use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};

const GOOD: &str = "lemma l: true by RTop";
const HOLE: &str = "lemma l: true by ?";

struct Watch(Child, Receiver<String>);

impl Watch {
    fn start(folder: &Path, path: &str) -> Watch {
        let mut command = Command::new(HARROP);
        command.args(["check", "--watch", path]).current_dir(folder);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (lines, (sender, receiver)) = (BufReader::new(child.stdout.take().unwrap()).lines(), channel());
        std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Watch(child, receiver)
    }

    /// A change in several steps may be checked more than once.
    #[track_caller]
    fn comes_to(&self, summary: &str) {
        while self.1.recv_timeout(PATIENCE).expect(summary) != format!("checked {summary}") {}
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn an_import_that_comes_later_and_changes_and_a_linked_file() {
    let project = folder(&[("real/main.hrp", b"import \"../b/base.hrp\"\nlemma m: true by l"), ("a/.keep", b"")]);
    let path = |name| project.path().join(name);
    symlink("../real/main.hrp", path("a/link.hrp")).unwrap();
    let watch = Watch::start(project.path(), "a");
    watch.comes_to("1 file: 1 error");
    fs::create_dir(path("b")).and_then(|()| fs::write(path("b/base.hrp"), GOOD)).unwrap();
    watch.comes_to("1 file: no errors");
    fs::write(path("b/base.hrp"), GOOD.replace("l:", "k:")).unwrap();
    watch.comes_to("1 file: 1 error");
    fs::write(path("real/main.hrp"), HOLE).unwrap();
    watch.comes_to("1 file: no errors, 1 hole");
    fs::write(path("a/NEW.HRP"), HOLE).unwrap();
    watch.comes_to("2 files: no errors, 2 holes");
}

#[test]
fn a_folder_that_is_moved_and_made_again() {
    for (inside, named) in [("", "a"), ("a", ".")] {
        let project = folder(&[("a/one.hrp", GOOD.as_bytes())]);
        let path = |name| project.path().join(name);
        let watch = Watch::start(&path(inside), named);
        watch.comes_to("1 file: no errors");
        fs::rename(path("a"), path("old")).and_then(|()| fs::create_dir(path("a"))).unwrap();
        fs::write(path("a/one.hrp"), HOLE).unwrap();
        watch.comes_to("1 file: no errors, 1 hole");
        fs::remove_dir_all(path("a")).and_then(|()| fs::rename(path("old"), path("a"))).unwrap();
        watch.comes_to("1 file: no errors");
    }
}

#[test]
fn the_server_sees_an_import_change_without_being_told() {
    let project = folder(&[("middle.hrp", b"import \"deep/base.hrp\"\nlemma m: true by l")]);
    let (user, mut client) = (uri(&project, "user.hrp"), client());
    client.open(&user, "import \"middle.hrp\"\nlemma u: true by m");
    assert_eq!(codes(&client.diagnostics(&user, 1))[0], "import");
    fs::create_dir(project.path().join("deep")).unwrap();
    for (text, expected) in [(HOLE, &["incomplete"][..]), (GOOD, &[])] {
        fs::write(project.path().join("deep/base.hrp"), text).unwrap();
        while codes(&client.diagnostics(&user, 1)) != expected {}
    }
}
