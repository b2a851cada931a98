//! The formatter is idempotent, and keeps comments and meaning.

use harrop_analysis::{LIBRARY_SOURCE, Spelling, format};
use harrop_tests::calculi::T_FREE_OR_T_FULL;
use harrop_tests::generate;
use harrop_tests::{accepted, certificate, files};

#[test]
fn it_sets_spaces_indentation_and_bars() {
    let messy = "\n\n  rule r{\r\nΓ,¬ p=>q//why  \r\n\r\n\r\n---\r\nΓ ⇒□^ 2 p\r\n\r\n}\r\ntheorem t :( a )∧b\r\n⇒a{\r\n\r\nLAnd1 ;{id}\r\n      // done\r\n}";
    let tidy = "rule r {\n  Γ, ¬p => q  //why\n\n  ----------\n  Γ ⇒ □^2 p\n}\ntheorem t: (a) ∧ b\n  ⇒ a {\n  LAnd1; { id }\n  // done\n}\n";
    assert_eq!(format(messy, None).unwrap(), tidy);
    assert_eq!(
        format("axiom Pi:Γ₁,~⊥|-a&b // ∧\r\n", Some(Spelling::Ascii)).unwrap(),
        "axiom Pi: Gamma1, ~false => a /\\ b  // ∧\r\n"
    );
    assert_eq!(
        format("axiom Pi: Gamma1, <>true => Delta'", Some(Spelling::Unicode)).unwrap(),
        "axiom Pi: Γ₁, ◇⊤ ⇒ Δ'\n"
    );
    assert!(format("theorem t: a ∧ by id", None).is_err());
}

#[test]
fn the_examples_and_the_library_are_formatted() {
    for (name, text) in files("examples", "hrp").into_iter().chain([("the library".into(), LIBRARY_SOURCE.into())]) {
        assert!(format(&text, None).unwrap() == text, "{name} is not formatted");
    }
}

#[test]
fn formatting_changes_no_proof() {
    for (calculus, seed) in T_FREE_OR_T_FULL.into_iter().zip(0..) {
        let text = generate::proof(calculus, seed).0.replace(" by ", " // because\n\tby\n").replace(", ", " ,");
        for spelling in [None, Some(Spelling::Ascii), Some(Spelling::Unicode)] {
            let once = format(&text, spelling).unwrap();
            assert_eq!(format(&once, spelling).unwrap(), once);
            assert_eq!(once.matches("// because").count(), text.matches("// because").count());
            assert_eq!(once.is_ascii(), spelling == Some(Spelling::Ascii));
            assert_eq!(certificate(&accepted(&once), "main"), certificate(&accepted(&text), "main"));
        }
    }
}

#[test]
fn a_parser_that_is_used_again_gives_the_same_trees() {
    let atoms = [
        "a",
        "b",
        "⊤",
        "f(a, (a ∨ b))",
        "(a ∨ b)",
        "□^2 (a ∨ b)",
        "(a\n∧ // )\n¬b)",
        "((a ∨ b) → (a ∨ b))",
        "(a ∨ b",
        "↔",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut formula = || {
        let mut atom = || atoms[rng.usize(..atoms.len())];
        format!("({}{}{})", atom(), [" ∧ ", " → ", " ∨ ", " "][atom().len() % 4], atom())
    };
    let texts: Vec<String> =
        (0..2000).map(|_| format!("lemma t: {} {{ show {}, {} ⇒ }}", formula(), formula(), formula())).collect();
    let (mut parser, mut sound) = (harrop_grammar::Parser::default(), 0);
    for text in &texts {
        let plain = harrop_grammar::parse(text);
        assert_eq!(format!("{:?}", parser.parse(text)), format!("{plain:?}"), "{text}");
        for expr in plain.exprs.iter().filter(|_| plain.errors.is_empty()) {
            let alone = format!("def d := {}", expr.span.of(text));
            let tree = harrop_grammar::parse(&alone);
            assert!(tree.errors.is_empty(), "{alone} in {text}");
            assert_eq!(std::mem::discriminant(&tree.exprs.last().unwrap().kind), std::mem::discriminant(&expr.kind));
            sound += 1;
        }
    }
    assert!(sound > 1000);
}
