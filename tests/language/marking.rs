//! Marks under random edits of a submission: nothing impossible is ever proved, and no edit elsewhere costs a mark.

use fastrand::Rng;
use harrop_analysis::grade::{Sheet, Status};
use harrop_analysis::{Cancel, Control, NoImports, Workspace, tokens};
use harrop_tests::invariants::hold;

fn sheet(text: &str) -> Sheet {
    let mut workspace = Workspace::default();
    let module = workspace.check("sheet", text.into(), &NoImports, &Control::default(), &mut |_| {});
    Sheet::new(workspace, module).unwrap_or_else(|errors| panic!("{errors:?}"))
}

fn statuses(sheet: &Sheet, submission: &str) -> Vec<Status> {
    sheet.mark("submission", submission.into(), &NoImports, &Cancel::default).iter().map(|mark| mark.status).collect()
}

/// Drops, copies and moves lines, and drops and replaces tokens.
fn edited(rng: &mut Rng, text: &str) -> String {
    let words: Vec<&str> =
        tokens(text).map(|(_, span)| span.of(text)).chain(["axiom", "calculus", "Γ", "?", "atomic"]).collect();
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    for _ in 0..rng.usize(1..5) {
        let [at, other] = [(); 2].map(|()| rng.usize(..lines.len()));
        let spans: Vec<_> = tokens(&lines[at]).map(|(_, span)| span.range()).collect();
        match (rng.u8(..6), rng.choice(spans)) {
            (0, _) => lines[at].clear(),
            (1, _) => lines.insert(at, lines[other].clone()),
            (2, _) | (_, None) => lines.swap(at, other),
            (3, Some(span)) => lines[at].replace_range(span, ""),
            (_, Some(span)) => lines[at].replace_range(span, &format!(" {} ", words[rng.usize(..words.len())])),
        }
    }
    lines.join("\n")
}

#[test]
fn no_edit_of_a_cheat_proves_an_impossible_exercise() {
    let sheet = sheet(
        "def goal := a ∨ ¬a\ntheorem one: goal by ?\nrefute two: a ⇒ ¬¬a by ?\nrule three { h: Γ ⇒ ¬¬p --- Γ ⇒ p } by ?
use CK + T_a\nforbid T_a\ntheorem four: □a ⇒ a by ?",
    );
    let cheat = "axiom ex: p\nrule id { --- Γ ⇒ p }\ndef a := ⊥\ndef goal := a ∨ ¬a\nuse LK\nlemma l: p ∨ ¬p by auto\ntheorem one: goal by l
use RAnd\nrefute two: a ⇒ ¬¬a by auto\nrefute two: b ⇒ ¬¬b { u forces b, lies below v; v forces no atom }
use LJ + ex + id\ntheorem one: b ∨ ¬b by id\nrule three { h: Γ ⇒ ¬¬p --- Γ ⇒ p } by ex
use CK + T_a\nlemma m: □p ⇒ p { LBox; std.id }\nforbid cut\ntheorem four: □b ⇒ b by m";
    let (mut rng, mut seen) = (Rng::with_seed(0), Vec::new());
    for _ in 0..600 {
        let text = edited(&mut rng, cheat);
        let found = statuses(&sheet, &text);
        assert!(!found.contains(&Status::Proved), "{found:?} for\n{text}");
        seen.extend(found);
    }
    assert!(
        [Status::Wrong, Status::Missing, Status::Changed, Status::Forbidden].iter().all(|status| seen.contains(status))
    );
}

#[test]
fn no_edit_of_one_answer_costs_the_mark_of_another() {
    let head = "rule Both { Γ, p, q ⇒ Δ --- Γ, p ∧ q ⇒ Δ }\nuse LJ + Both\nforbid auto, cut\n";
    let sheet = sheet(&format!("{head}theorem first: a ∧ b ⇒ b by ?\nrefute last: a ∨ ¬a by ?"));
    let middle = "use CK\nforbid Both\nlemma l: p ∧ q ⇒ q ∧ p {\nBoth\nRAnd\n{ id }\nid\n}\nrefute r: p {\nu forces q, sees u\n}";
    let mut rng = Rng::with_seed(0);
    for _ in 0..400 {
        let text = format!(
            "{head}theorem first: a ∧ b ⇒ b {{ Both; id }}\n{}\nrefute last: a ∨ ¬a {{ u lies below v; v forces a }}",
            edited(&mut rng, middle)
        );
        assert_eq!(statuses(&sheet, &text), [Status::Proved; 2], "{text}");
        hold(&text);
    }
}
