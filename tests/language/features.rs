//! Editor features. `$0` marks the cursor.

use harrop_analysis::features::{self, Goals, Mark};
use harrop_analysis::{Control, LIBRARY_URI, Span, Workspace, apply};
use harrop_tests::{cursor, example, workloads};

fn panel(marked: &str) -> Goals {
    let (text, offset) = cursor(marked);
    features::goals(&Workspace::check_text(&text), offset, &Control::default()).expect("the cursor is in a proof")
}

pub fn goals(marked: &str) -> Vec<String> {
    panel(marked).goals.expect("the goals are known").into_iter().map(|goal| goal.text).collect()
}

pub fn hover(marked: &str) -> String {
    let (text, offset) = cursor(marked);
    features::hover(&Workspace::check_text(&text), offset, &Control::default()).expect("there is a hover").1
}

pub fn completions(marked: &str) -> Vec<String> {
    let (text, offset) = cursor(marked);
    features::complete(&Workspace::check_text(&text), offset, &Control::default())
        .items
        .into_iter()
        .map(|item| item.label)
        .collect()
}

pub fn renamed(marked: &str, new: &str) -> Result<String, String> {
    let (text, offset) = cursor(marked);
    let module = Workspace::check_text(&text);
    Ok(apply(&text, &features::rename(&module, &features::symbol_at(&module, offset).unwrap().1, new)?))
}

#[test]
fn goals_follow_the_cursor() {
    assert_eq!(goals("theorem $0t: a ∨ b ⇒ c { LOr; ?; ? }"), ["a ∨ b ⇒ c"]);
    assert_eq!(goals("theorem t: a ∨ b ⇒ c { L$0Or; ?; ? }"), ["a ∨ b ⇒ c"]);
    assert_eq!(goals("theorem t: a ∨ b ⇒ c { LOr$0; ?; ? }"), ["a ⇒ c", "b ⇒ c"]);
    assert_eq!(goals("theorem t: a ∨ b ⇒ c { LOr { ? } { ?$0 } }"), ["b ⇒ c"]);
    assert_eq!(goals("theorem t: a ⇒ c { have x: $0b ⇒ b by id; ? }"), ["b ⇒ b"]);
    assert_eq!(goals("theorem t: a → c {\n  RImp\n  $0\n"), ["a ⇒ c"]);
    assert_eq!(goals("theorem t: a ⇒ a { id $0}"), [""; 0]);
    assert_eq!(goals("def d(x) := x ∨ ¬x\ntheorem t: d(a) → d(b ∧ a) { RImp; $0? }"), ["d(a) ⇒ d(b ∧ a)"]);
}

#[test]
fn goals_survive_an_error_in_another_branch() {
    assert_eq!(goals("theorem t: a ∨ b ⇒ c { LOr { tyop; id } { $0? } }"), ["b ⇒ c"]);
    assert_eq!(goals("theorem t: a ∨ b ⇒ c { LOr { id on ∧ } { $0? } }"), ["b ⇒ c"]);
    assert_eq!(goals("theorem t: a ∨ b ⇒ c { LOr; ty$0op; id }"), ["a ⇒ c", "b ⇒ c"]);
}

#[test]
fn the_tree_marks_holes_and_classical_steps_and_folds_what_is_large() {
    let text = "axiom lem: p ∨ ¬p\nuse LJ + lem\ntheorem t: (a ∨ ¬a) ∧ b { RAnd; lem; $0? }";
    let found = panel(text);
    assert_eq!(
        found.tree.iter().map(|node| (node.mark, node.current)).collect::<Vec<_>>(),
        [(Mark::Plain, false), (Mark::NotConstructive, false), (Mark::Hole, true)]
    );
    assert_eq!(found.tree[1].span.unwrap().of(&cursor(text).0), "lem");
    assert_eq!(
        found.drawing.lines,
        ["──────── lem   ┄┄┄ ?", "⇒ a ∨ ¬a       ⇒ b", "────────────────── RAnd", "  ⇒ (a ∨ ¬a) ∧ b"]
    );
    let large = panel(&workloads::circuit(200, 1).0.replace("theorem output", "theorem $0output")).tree;
    assert!(
        large.len() < 400
            && large.iter().any(|node| node.folded)
            && large.iter().any(|node| node.mark == Mark::Elsewhere)
    );
    let model = panel("theorem t: p ∨ ¬p by $0auto").countermodel.unwrap();
    assert!(model.text.len() == 2 && model.svg.unwrap().matches("<circle").count() == 2);
}

#[test]
fn hover_shows_figures_goals_and_countermodels() {
    let step = hover("theorem t: a ∨ b ⇒ c { $0LOr; ?; ? }");
    for part in [
        "Γ, p ⇒ Δ    Γ, q ⇒ Δ\n──────────────────── LOr\n",
        "Left constructive.",
        "`p ∨ q → p ∨ q`",
        "a ∨ b ⇒ c\n",
        "2 goals",
        "a ⇒ c\nb ⇒ c",
    ] {
        assert!(step.contains(part), "{part} in {step}");
    }
    assert!(hover("theorem t: p ∨ ¬p by $0auto").contains("w1 forces p"));
    assert!(hover("use CK + $0den_a(1)").contains("□□p → □p"));
    assert!(hover("/// <img src=x> [a](b) `\naxiom $0a: ⊤").ends_with(r"\<img src=x> \[a\](b) \`"));
}

#[test]
fn a_doc_comment_stays_text_in_markdown() {
    use harrop_tests::strategies::for_all;
    use proptest::{collection::vec, sample::select};
    use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
    let pieces = r"a 1 é _ __ * ` ``` [ ] ( ) < > ! # - --- + = | : . & amp; \ ~ ~~ $ ^ { } www http // @".split(' ');
    let pieces: Vec<&str> = pieces.chain([" ", " ", "\n", "\n"]).collect();
    let extensions = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
    let without_blanks = |text: &str| text.split_whitespace().collect::<String>();
    for_all(1000, vec(select(pieces), 1..12), |pieces| {
        let doc = pieces.concat();
        let shown = hover(&format!("/// doc\n/// {}\naxiom $0a: ⊤", doc.replace('\n', "\n/// ")));
        let text = |event| match event {
            Event::Text(text) => text.to_string(),
            Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph) => String::new(),
            Event::SoftBreak | Event::HardBreak => String::new(),
            markup => panic!("{markup:?} in {doc:?}"),
        };
        let read: String = Parser::new_ext(&shown[shown.find("\ndoc").unwrap()..], extensions).map(text).collect();
        assert_eq!(without_blanks(&read), without_blanks(&format!("doc{doc}")), "{doc:?}");
    });
}

#[test]
fn completion_puts_what_fits_first() {
    assert_eq!(completions("theorem t: a ∨ b ⇒ b ∧ a {\n  $0\n}")[..2], ["RAnd", "LOr"]);
    assert_eq!(completions("theorem t: ⊤ ∧ ⊤ {\n  have x: ⊤ ∧ ⊤ by auto\n  $0\n}")[0], "x");
    assert_eq!(completions("theorem t: a → a {\n  R$0\n}")[0], "RImp");
    assert!(!completions("theorem t: a { $0 }").contains(&"KBox".into()));
    assert!(completions("use CK + $0").contains(&"den_a(n)".into()));
    assert!(completions("theorem t: a \\$0").contains(&"\\to".into()));
    assert_eq!(completions("def mine := ⊤\ntheorem t: mi$0"), ["mine"]);
    assert_eq!(completions("theorem t: a { // no$0\n}"), [""; 0]);
}

#[test]
fn definitions_reach_facts_and_the_library() {
    let definition = |marked: &str| {
        let (text, offset) = cursor(marked);
        let symbol = features::symbol_at(&Workspace::check_text(&text), offset).unwrap().1;
        (symbol.uri == LIBRARY_URI, symbol.source[symbol.span.start as usize..].lines().next().unwrap().to_string())
    };
    assert_eq!(definition("theorem t: ⊤ by $0RTop"), (true, "RTop {".into()));
    assert!(definition("use CK + $0bw(2)").1.starts_with("bw(r)"));
    assert_eq!(definition("theorem t: ⊤ { have x: a by ?\n{ have x: ⊤ by RTop\n}\n$0x }"), (false, "x: a by ?".into()));
}

#[test]
fn rename_respects_scopes_and_refuses_to_capture() {
    assert_eq!(
        renamed("def $0d := ⊤\nlemma d: d by RTop\ndef e(d) := d", "f").unwrap(),
        "def f := ⊤\nlemma d: f by RTop\ndef e(d) := d"
    );
    assert_eq!(
        renamed("lemma l: ⊤ by RTop\nlemma m: ⊤ { have l: ⊤ by $0l; l }", "k").unwrap(),
        "lemma k: ⊤ by RTop\nlemma m: ⊤ { have l: ⊤ by k; l }"
    );
    for new in ["RTop", "m", "by", "a b", ""] {
        assert!(renamed("lemma $0l: ⊤ by RTop\nlemma m: ⊤ by l", new).is_err(), "{new}");
    }
    assert!(renamed("lemma l: ⊤ by $0RTop", "mine").is_err());
}

#[test]
fn the_margins_of_the_tour() {
    let text = example("tour");
    let (module, all) = (Workspace::check_text(&text), Span::new(0, text.len()));
    let hints: Vec<String> = features::inlay_hints(&module, all).into_iter().map(|hint| hint.1).collect();
    assert_eq!(hints, ["left constructive", "not constructive", "T-free · extraction guaranteed"]);
    assert_eq!(
        features::lenses(&module).iter().map(|lens| (&*lens.rests_on, lens.can_extract)).collect::<Vec<_>>(),
        [("rests on LJ", true); 2]
    );
    assert_eq!(
        features::outline(&module).iter().map(|entry| (&*entry.name, entry.children.len())).collect::<Vec<_>>(),
        [("split_dia", 0), ("lem", 0), ("swap", 0), ("pick", 2)]
    );
    let flagged = features::highlights(&module, all).into_iter().filter(|token| token.is_not_constructive);
    assert_eq!(flagged.map(|token| token.span.of(&text)).collect::<Vec<_>>(), ["lem"]);
    assert_eq!(features::folds(&module).iter().filter(|fold| !fold.1 && fold.0.of(&text).contains('\n')).count(), 3);
}

#[test]
fn rename_reaches_into_text_that_does_not_parse() {
    // `@` marks each name that is renamed, and `#` each `swap` that is something else.
    for marked in [
        "theorem @: p ⇒ p by id\ntheorem broken: a ∨ b ⇒ b ∨ ( by @\nlemma l: # ⇒ ( # by cut from @, @ // #",
        "theorem @: p ⇒ p by id\ntheorm u: p by @\nlemma v: p ⇒ p @\nlemma w: p {\n  cut with ) from @\n  @\n}",
        "theorem @: p ⇒ p by id\nlemma l: ( {\n  {\n    have #: p by @\n    #\n  }\n  cut with # := # from @\n}",
        "axiom @: p\nuse LJ + + @\nrule r { #: Γ ⇒ ∧ --- Γ ⇒ p } by #",
        "def @ := p\ndef f(#) := # ∧\ndef g(x) := x ∧ ∧ @\nlemma l: @ v\n  ∧ @ by #",
        "lemma l: p {\n  have @: p ∧ by ?\n  cut from @, , @\n}",
    ] {
        let text = marked.replace(['@', '#'], "swap");
        let module = Workspace::check_text(&text);
        let (_, symbol) = features::symbol_at(&module, marked.find('@').unwrap() as u32).unwrap();
        let edits = features::rename(&module, &symbol, "flip").unwrap();
        assert_eq!(harrop_analysis::apply(&text, &edits), marked.replace('@', "flip").replace('#', "swap"));
    }
}

#[test]
fn the_backslash_of_a_conjunction_opens_no_list() {
    let text = "theorem t: p /\\";
    assert_eq!(features::complete(&Workspace::check_text(text), text.len() as u32, &Control::default()).items, []);
}
