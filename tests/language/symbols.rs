//! Any mathematical symbol as a connective, subscripts, constants and the postfix.

use crate::checking::refused;
use crate::readings::verdict;
use harrop_analysis::features::{self, Direction, Sort};
use harrop_analysis::symbols::expand_abbreviations;
use harrop_analysis::{Control, Span, Spelling, Workspace, export, format};
use harrop_grammar::spares::commands;
use harrop_tests::replay::replay;
use harrop_tests::strategies::{for_all, formula_over};
use harrop_tests::{accepted, certificate, errors, extracted};
use serde_json::json;

const ALL: &str = "axiom all: !?□₁◇_a!ᵢ□◇†p^⊥ ⇒ (p ⅋ 1) ⊓ 0 ⋈ p ⊲ p ⊗ p ↦ p\nuse LJ + all\n";

fn goal(text: &str) -> String {
    let found = features::goals(&Workspace::check_text(text), text.len() as u32 - 1, &Control::default());
    found.and_then(|found| found.goals).unwrap_or_else(|| panic!("{text}")).remove(0).right.unwrap()
}

#[test]
fn a_symbol_binds_by_its_class() {
    for (a, b) in [
        ("a ⊓ b ⅋ c ⋈ d", "((a ⊓ b) ⅋ c) ⋈ d"),
        ("a ⊲ b → c ↦ d", "a ⊲ (b → (c ↦ d))"),
        ("a ∨ b ⅋ c ∧ d", "a ∨ (b ⅋ (c ∧ d))"),
        ("!a^⊥ ⊗ ?1", "(!(a^⊥)) ⊗ (?(1))"),
        ("□₁a ⊓ ◇_a b", "□_1 a ⊓ ◇ₐb"),
        ("!ᵢ†a", r"!_i \<dagger>a"),
        ("□₁^2 a ⅋ a^⊥^⊥", r"[]_1[]_1 a \<parr> (a^false)^false"),
    ] {
        accepted(&format!("{ALL}theorem t: {a} ⇒ {b} by id"));
    }
    for (a, b) in [("□₁a", "□a"), ("!ᵢa", "!a"), ("◇_a b", "◇b"), ("1", "⊤"), ("0", "⊥"), ("1", "0"), ("a^⊥", "¬a")]
    {
        refused("no-match", &format!("{ALL}theorem t: {a} ⇒ {b} by id"));
    }
    refused("no-match", &format!("{ALL}lemma l: 1 ⇒ 1 by id\ntheorem t: 0 ⇒ 0 by l"));
}

#[test]
fn the_place_makes_a_prefix_or_an_infix_and_a_rule_has_to_mention_that() {
    let header = "axiom both: ⊓p ⊓ ⊓q ⇒ p\naxiom infix: p ⊓ q ⇒ p\n";
    accepted(&format!("{header}use both\ntheorem t: ⊓a ⊓ ⊓⊓b ⇒ a by both"));
    let text = format!("{header}use LJ + infix\ntheorem t: a ⊓ ⊓b ⇒ a by infix");
    let error = errors(&Workspace::check_text(&text)).remove(0);
    assert!(error.code == "language" && error.message.contains("it is an infix there"), "{error:?}");
    assert_eq!(error.span.start as usize, text.find("⊓b").unwrap());
    for formula in ["□₂a", "a ⋉ a", "!ⱼa"] {
        refused("language", &format!("{ALL}theorem t: {formula} ⇒ ⊤ by RTop"));
    }
}

#[test]
fn what_is_shown_and_what_is_formatted_read_back_as_the_same_formula() {
    let (prefixes, infixes) =
        (["!", "?", "□₁", "◇_a ", "!ᵢ ", "□", "†", "^⊥"], ["⅋", "⊓", "⋈", "⊲", "⊗", "∧", "→", "↦"]);
    for_all(150, formula_over(4, &["a", "1", "0", "x₁", "⊥"], &prefixes, &infixes), |formula| {
        let stated = format!("{ALL}theorem t: {formula} by ?");
        let ascii = format(&stated, Some(Spelling::Ascii)).unwrap();
        assert!(ascii.replace('₁', "").is_ascii(), "{ascii}");
        for text in [&stated, &ascii, &format(&ascii, Some(Spelling::Unicode)).unwrap()] {
            let same = format!("{ALL}theorem t: {formula} ⇒ {} by id", goal(text.trim_end()));
            let tidy = format(&same, None).unwrap();
            assert_eq!(format(&tidy, None).unwrap(), tidy);
            accepted(&tidy);
        }
    });
}

#[test]
fn a_file_may_have_hundreds() {
    let symbols: Vec<&str> = commands().map(|known| known.0).filter(|it| !"⊤⊥○■◆△▽".contains(it)).collect();
    let infixes = symbols.iter().enumerate().map(|(at, symbol)| format!("axiom i{at}: p {symbol} q ⇒ p\n"));
    let boxes = (0..200).map(|at| format!("rule k{at} {{ Γ ⇒ p --- □_{at} Γ ⇒ □_{at} p }}\n"));
    let sum = (0..symbols.len()).map(|at| format!(" + i{at}")).chain((0..200).map(|at| format!(" + k{at}")));
    let header = format!("{}use LJ{}\n", String::from_iter(infixes.chain(boxes)), String::from_iter(sum));
    let proofs = symbols.iter().enumerate().map(|(at, symbol)| format!("theorem t{at}: a {symbol} b ⇒ a by i{at}\n"));
    assert!(symbols.len() > 300);
    accepted(&format!("{header}{}theorem t: □₁₉₉a ⇒ □₁₉₉a {{ k199; id }}", String::from_iter(proofs)));
    refused("no-match", &format!("{header}theorem t: a {} b ⇒ a by i300", symbols[300 - 16]));
}

#[test]
fn advice_stays_where_the_calculus_does_not_mention_the_symbol() {
    for (formula, meant) in [("!a", "¬"), ("∼a", "¬"), ("a ⟶ a", "→"), ("a ≡ a", "↔"), ("a > a", "→")] {
        let error = errors(&Workspace::check_text(&format!("theorem t: {formula} ⇒ ⊤ by RTop"))).remove(0);
        assert!(error.code == "syntax" && error.message.contains(meant) && !error.fixes.is_empty(), "{error:?}");
        accepted(&format!("axiom own: {formula}\nuse LJ + own\ntheorem t: {formula} ⇒ ⊤ by RTop"));
    }
    let hidden = errors(&Workspace::check_text("def no := !a\ntheorem t: no ⇒ ⊤ by RTop")).remove(0);
    assert!(hidden.message.contains("write `¬`"), "{hidden:?}");
    let twin = Workspace::check_text("axiom a: p ⟶ p").diagnostics();
    assert!(twin.iter().any(|it| it.code == "misleading" && it.message.contains("only looks like `→`")));
}

#[test]
fn no_name_is_taken() {
    accepted(
        "rule atomic { Γ ⇒ atomic --- Γ ⇒ atomic ∨ q }\nuse LJ + atomic\ntheorem t: atomic ⇒ atomic ∨ b { atomic; id }",
    );
    accepted("axiom 1: p → p\nuse LJ + 1\ntheorem 0: a → a { have 2: a → a by 1; 2 }");
    accepted("axiom t: □ᵢp → ᵢp\naxiom o: ○ᵢ\nuse t + o\ntheorem u: □a → a by t\ntheorem v: ○a by o");
    accepted("rule k { Γ ⇒ p --- □ᵢΓ ⇒ □ᵢp }\nuse CK + k\ntheorem t: □ᵢa ⇒ □_i a { k; id }");
    accepted("use CK\ntheorem t: □ₐb ⇒ □(ₐb) by id\ntheorem u: □ₐ ⇒ □(ₐ) by id");
}

#[test]
fn any_prefix_stands_before_a_context_on_either_side() {
    let rules = [("Of", "!Γ ⇒ p, ?Δ; !Γ ⇒ !p, ?Δ"), ("Past", "Γ ⇒ p; ◇Γ ⇒ ◇p"), ("LK_id", "Γ, p ⇒ p, Δ")];
    let header = "rule Of { !Γ ⇒ p, ?Δ --- !Γ ⇒ !p, ?Δ }\nrule Past { Γ ⇒ p --- ◇Γ ⇒ ◇p }\nuse LK_id + Of + Past\n";
    let module =
        accepted(&format!("{header}theorem t: !a ⇒ !!a, ?b {{ Of; LK_id }}\ntheorem u: ◇a, ◇b ⇒ ◇b {{ Past; LK_id }}"));
    assert!(["t", "u"].iter().all(|name| replay(&certificate(&module, name), &rules).is_ok()));
    refused("no-match", &format!("{header}theorem t: !a ⇒ !!a, b {{ Of; LK_id }}"));
    refused("no-match", &format!("{header}theorem t: a, ◇b ⇒ ◇b {{ Past; LK_id }}"));
}

#[test]
fn two_indexed_boxes_are_guaranteed_and_extract() {
    let header = "rule K1 { Γ ⇒ p --- □₁Γ ⇒ □₁p }\nrule K2 { Γ ⇒ p --- □₂Γ ⇒ □₂p }\nuse LJ + K1 + K2";
    let report = verdict(header);
    assert_eq!((report.visser_harrop, &json!(report.reading)["□₂"]), (Some(true), &json!("opaque")));
    let text = format!("{header}\ntheorem t: □₁(a ∧ b) ⇒ □₂a ∨ □₁b {{ cut with □₁b ∨ □₂a; {{ ROr1; auto }}; auto }}");
    assert_eq!(extracted(&accepted(&text), "t").unwrap().0.goal, "□₁b");
    assert_eq!(extracted(&accepted(&harrop_tests::example("agents")), "informed").unwrap().0.goal, "□₂b");
}

#[test]
fn editors_tell_a_prefix_from_a_hole() {
    let text = format!("{ALL}theorem t: ?a ⅋ 1 ⇒ ? □₁a {{ cut with ?a; ?; ? }}");
    let hole = features::next_hole(&text, 0, Direction::Next).unwrap();
    assert_eq!(hole.start as usize, text.find("?;").unwrap());
    let line = Span::new(text.find("?a").unwrap(), text.find(" {").unwrap());
    let marks = features::highlights(&Workspace::check_text(&text), line);
    let symbols: Vec<&str> = marks.iter().filter(|it| it.sort == Sort::Symbol).map(|it| it.span.of(&text)).collect();
    assert_eq!(symbols, ["?", "⅋", "1", "⇒", "?", "□₁"]);
    assert_eq!(expand_abbreviations(r"a \parr b \bowtie c \sqcap d \lhd e"), "a ⅋ b ⋈ c ⊓ d ⊲ e");
}

#[test]
fn latex_has_each_glyph_in_its_place_and_the_package_for_it() {
    let latex = |text: &str| export::latex(&accepted(text), "a", &Control::default()).unwrap();
    let all = latex("axiom a: !□₁p^⊥ ⅋ 1 ⋈ 0");
    assert!(all.contains(r"{!}{\Box}_{1}{p}{}^{\bot} \mathbin{\parr} 1 \mathrel{\bowtie} 0"), "{all}");
    assert!(all.contains("amssymb,stmaryrd") && !latex("axiom a: p ⋈ p").contains("stmaryrd"));
}
