//! The TypeScript types of the protocol are those of the server. `HARROP_BLESS=1` writes them anew.

use harrop_protocol::messages::{Choice, Extraction, Goals, Steps, Taken};
use std::collections::BTreeMap;
use ts_rs::{Config, TS, TypeVisitor};

const HEAD: &str =
    "// Generated from server/protocol/src/messages.rs by tests/structure/typescript.rs. docs/protocol.md describes it.

export type Position = { line: number, character: number, };
";

/// Each named type that it is shown, and those that they use.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let config = Config::default();
        if T::output_path().is_some() {
            let text = format!("\n{}export {}\n", T::docs().unwrap_or_default(), T::decl(&config));
            match self.0.insert(T::ident(&config), text.clone()) {
                Some(known) => assert_eq!(known, text, "two types have one name"),
                None => T::visit_dependencies(self),
            }
        }
    }
}

#[test]
fn the_types_of_the_panel_are_up_to_date() {
    let mut found = Declarations::default();
    found.visit::<Goals>();
    found.visit::<Extraction>();
    found.visit::<harrop_analysis::actions::Part>();
    found.visit::<harrop_analysis::admissible::Admissibility>();
    found.visit::<Steps>();
    found.visit::<Choice>();
    found.visit::<Taken>();
    let text = found.0.into_values().fold(HEAD.to_string(), |text, next| text + &next).replace(" \n", "\n");
    let path = harrop_tests::root().join("editors/panel/protocol.ts");
    if std::env::var_os("HARROP_BLESS").is_some() {
        std::fs::write(&path, &text).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == text, "run this test with HARROP_BLESS=1");
}
