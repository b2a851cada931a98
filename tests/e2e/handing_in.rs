//! `harrop grade` on a class as it is handed over: folders, zip files, encodings, and submissions that mean harm.

use crate::{Run, folder, harrop_in, marks};
use harrop_tests::workloads;
use std::io::{Cursor, Write};
use std::path::Path;
use zip::write::{SimpleFileOptions, ZipWriter};

const SHEET: (&str, &[u8]) = ("sheet.hrp", "theorem a: ¬p ⇒ ¬p by ?\ntheorem b: p ∧ q ⇒ q by ?".as_bytes());
const RIGHT: &str = "theorem a: ¬p ⇒ ¬p by id\ntheorem b: p ∧ q ⇒ q { LAnd2; id }\n";
const LEMMA: &[u8] = "lemma l: p ∧ q ⇒ q { LAnd2; id }".as_bytes();

fn grade(project: &Path, arguments: &[&str]) -> Run {
    harrop_in(project, &[&["grade", "sheet.hrp", "--format", "json"], arguments].concat())
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn importing(path: &str) -> Vec<u8> {
    format!("import \"{path}\"\ntheorem a: ¬p ⇒ ¬p by id\ntheorem b: p ∧ q ⇒ q by l").into()
}

#[test]
fn any_encoding_is_read() {
    let wide: Vec<u8> =
        format!("\u{FEFF}{}", RIGHT.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let western = format!("// Zoë\n{}", RIGHT.replace('⇒', "=>").replace('∧', "&"));
    let legacy = |encoding: &'static encoding_rs::Encoding, text: &str| encoding.encode(text).0.into_owned();
    let project = folder(&[
        SHEET,
        ("c/1.hrp", &wide),
        ("c/2.HRP", &legacy(encoding_rs::WINDOWS_1252, &western)),
        ("c/3.hrp.txt", &legacy(encoding_rs::MACINTOSH, &western.replace('\n', "\r"))),
        ("c/4.hrp", &legacy(encoding_rs::SHIFT_JIS, &format!("// 宿題\n{}", RIGHT.replace('¬', "~")))),
        ("c/5.hrp", &[b"// caf\xE9\n", RIGHT.as_bytes()].concat()),
    ]);
    assert_eq!(
        marks(&grade(project.path(), &["c"])),
        ["c/1.hrp: p p", "c/2.HRP: p p", "c/3.hrp.txt: p p", "c/4.hrp: p p", "c/5.hrp: p p"]
    );
}

#[test]
fn folders_and_zip_files_nest_and_nothing_is_passed_over_in_silence() {
    let own = zipped(&[("main.hrp", &importing("lib/l.hrp")), ("lib/l.hrp", LEMMA)]);
    let class = zipped(&[
        ("Ada_1_file\\a.hrp", RIGHT.as_bytes()),
        ("__MACOSX/Ada/._a.hrp", b"\0\x05"),
        ("Bo/b.hrp", &importing("../Ada_1_file/a.hrp")),
        ("Cy/work.zip", &own),
        ("Di/scan.pdf", b"%PDF-1.4"),
        ("../../out.hrp", &importing("common.hrp")),
    ]);
    let project = folder(&[
        SHEET,
        ("common.hrp", LEMMA),
        ("class.zip", &class),
        ("c/target/x/e.hrp", RIGHT.as_bytes()),
        ("c/f.zip", b"PK no"),
    ]);
    let run = grade(project.path(), &["class.zip", "c", "c/target"]);
    let expected = [
        "class.zip/Ada_1_file/a.hrp: p p",
        "class.zip/Bo/b.hrp: p w",
        "class.zip/out.hrp: p p",
        "class.zip/Cy/work.zip/lib/l.hrp: m m",
        "class.zip/Cy/work.zip/main.hrp: p p",
        "c/f.zip: w w",
        "c/target/x/e.hrp: p p",
    ];
    assert_eq!(marks(&run), expected);
    assert_eq!(run.err, "warning: `class.zip/Di/scan.pdf` is no .hrp file, and is not marked\n");
    assert!(marks(&grade(project.path(), &["."])).iter().all(|row| !row.contains("sheet.hrp")));
}

#[test]
fn imports_reach_only_the_own_folder_and_the_sheets() {
    let outside = folder(&[("l.hrp", LEMMA)]);
    let far = outside.path().join("l.hrp");
    let project = folder(&[
        SHEET,
        ("common.hrp", LEMMA),
        ("private/l.hrp", LEMMA),
        ("c/bo/l.hrp", LEMMA),
        ("c/al/lib/l.hrp", LEMMA),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink(&far, project.path().join("c/al/link.hrp")).unwrap();
    let reaches = |file: &str, path: &str| {
        std::fs::write(project.path().join(file), importing(path)).unwrap();
        marks(&grade(project.path(), &["c"])).contains(&format!("{file}: p p"))
    };
    for path in ["lib/l.hrp", "common.hrp", "../../common.hrp"] {
        assert!(reaches("c/al/a.hrp", path), "{path}");
    }
    for path in [
        "../bo/l.hrp",
        "lib/../../bo/l.hrp",
        "private/l.hrp",
        "../../private/l.hrp",
        "c/bo/l.hrp",
        "link.hrp",
        far.to_str().unwrap(),
    ] {
        assert!(!reaches("c/al/a.hrp", path), "{path}");
    }
    assert!(!reaches("c/loose.hrp", "bo/l.hrp"));
    assert!(cfg!(not(unix)) || grade(project.path(), &["c"]).out.contains("it is a link that leads out of the class"));
}

#[test]
fn an_answer_has_to_be_the_submissions_own() {
    let again = "import \"1.hrp\"\ntheorem a: ¬p ⇒ ¬p by a\ntheorem b: p ∧ q ⇒ q { LAnd2; id }";
    let project = folder(&[
        SHEET,
        ("c/1.hrp", RIGHT.as_bytes()),
        ("c/2.hrp", b"import \"1.hrp\""),
        ("c/3.hrp", again.as_bytes()),
    ]);
    assert_eq!(marks(&grade(project.path(), &["c"])), ["c/1.hrp: p p", "c/2.hrp: m m", "c/3.hrp: w p"]);
}

#[test]
fn a_clash_of_names_hides_no_forbidden_step() {
    let project = folder(&[
        ("sheet.hrp", b"forbid auto\ntheorem t: p => p by ?"),
        ("l.hrp", b"lemma x: p => p by auto\nlemma y: p => p by x"),
        ("c/1.hrp", b"lemma x: true by RTop\nimport \"l.hrp\"\ntheorem t: p => p by y"),
    ]);
    assert_eq!(marks(&grade(project.path(), &["c"])), ["c/1.hrp: f"]);
}

#[test]
fn a_file_that_is_huge_slow_or_no_text_costs_only_its_own_row() {
    let hard: String =
        (0..400).map(|n| format!("lemma hard{n}: z{n}, {} by auto\n", workloads::pigeonhole(11))).collect();
    let slow = format!(
        "{}{}",
        &hard[..hard[..1_500_000.min(hard.len())].rfind('\n').unwrap() + 1],
        RIGHT.replace("by id", "by auto")
    );
    let huge = [RIGHT.as_bytes(), &vec![b' '; 3 << 20]].concat();
    let noise: Vec<u8> = std::iter::repeat_with({
        let mut rng = fastrand::Rng::with_seed(0);
        move || rng.u8(..)
    })
    .take(50_001)
    .collect();
    let deep = format!("lemma deep: {}p by ?\n{RIGHT}", "(".repeat(300_000));
    let powers: String = (0..20_000).map(|n| format!("def d{n} := []^2000 p{n}\n")).chain([RIGHT.into()]).collect();
    let files: [(&str, &[u8]); 8] = [
        SHEET,
        ("c/bomb.zip", &zipped(&[("x.hrp", &vec![b' '; 30 << 20]), ("y.hrp", RIGHT.as_bytes())])),
        ("c/deep.hrp", deep.as_bytes()),
        ("c/huge.hrp", &huge),
        ("c/noise.hrp", &noise),
        ("c/powers.hrp", powers.as_bytes()),
        ("c/right.hrp", RIGHT.as_bytes()),
        ("c/slow.hrp", slow.as_bytes()),
    ];
    let run = grade(folder(&files).path(), &["c"]);
    let expected = [
        "c/bomb.zip/x.hrp: w w",
        "c/bomb.zip/y.hrp: p p",
        "c/deep.hrp: p p",
        "c/huge.hrp: w w",
        "c/noise.hrp: w w",
        "c/powers.hrp: p p",
        "c/right.hrp: p p",
        "c/slow.hrp: p p",
    ];
    assert_eq!(marks(&run), expected);
    assert!(run.out.contains("larger than the limit of 2 MiB") && run.out.contains("not a text file"), "{}", run.out);
}

#[test]
fn the_csv_has_a_total_and_no_formula() {
    let names = ["=1+1.hrp", "@a, \"b\".hrp", "-x;=2.hrp", "Zoë.hrp"];
    let project =
        folder(&[&[SHEET][..], &names.map(|name| (name, &RIGHT.as_bytes()[..RIGHT.find('\n').unwrap()]))].concat());
    let csv =
        |names: &[&str]| harrop_in(project.path(), &[&["grade", "--format", "csv", "sheet.hrp"], names].concat()).out;
    let rows = [
        "file,a,b,total",
        "'=1+1.hrp,proved,missing,1",
        "\"'@a, \"\"b\"\".hrp\",proved,missing,1",
        "\"./-x;=2.hrp\",proved,missing,1",
        "",
    ];
    assert_eq!(csv(&names[..3]), rows.join("\r\n"));
    assert_eq!(csv(&names[3..]), "\u{FEFF}file,a,b,total\r\nZoë.hrp,proved,missing,1\r\n");
}
