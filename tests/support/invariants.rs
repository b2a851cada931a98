//! What must hold for any text at all. The fuzzer searches for a text that breaks it, and the tests
//! run it on those that it has found.

use harrop_analysis::{Control, Fix, Module, Span, Spelling, Workspace, actions, features, format};
use std::sync::{Arc, LazyLock};

/// Starting from an empty file spares reading the library each time.
pub fn check(text: &str) -> Module {
    static EMPTY: LazyLock<Arc<Module>> = LazyLock::new(|| Workspace::check_text(""));
    EMPTY.revise(text, &Control::new(&Default::default(), true))
}

/// What an impatient check puts off depends on what earlier checks have worked out.
#[track_caller]
pub fn assert_agree(revised: &Module, fresh: &Module) {
    if !revised.is_provisional() && !fresh.is_provisional() {
        assert_eq!(revised.diagnostics(), fresh.diagnostics(), "an edit left something stale");
    }
}

fn codes(module: &Module) -> Vec<&'static str> {
    module.diagnostics().iter().map(|found| found.code).filter(|&code| code != "limit").collect()
}

/// Parsing, checking, formatting and the features at one place, which the text itself chooses.
pub fn hold(text: &str) {
    let (module, impatient) = (check(text), Control::new(&Default::default(), true));
    for found in module.diagnostics() {
        assert!(
            text.get(found.span.range()).is_some() && found.message.len() < 100_000 && found.code != "kernel",
            "{found:?}"
        );
        let is_in_text = |fix: &Fix| !matches!(fix, Fix::Edit { edit, .. } if text.get(edit.span.range()).is_none());
        assert!(found.fixes.iter().all(is_in_text), "{found:?}");
    }
    for spelling in [None, Some(Spelling::Ascii)] {
        if let Ok(once) = format(text, spelling) {
            assert_eq!(format(&once, spelling).as_ref(), Ok(&once), "formatting is not idempotent");
            // What is said of another notation may depend on its spacing.
            let [before, after] = [codes(&module), codes(&check(&once))];
            assert!(
                before == after || before.contains(&"syntax") || before.contains(&"searching"),
                "formatting changed {before:?} to {after:?}"
            );
        }
    }
    let offset = text.floor_char_boundary(text.bytes().map(usize::from).sum::<usize>() % (text.len() + 1));
    let shorter = check(&[&text[..offset], &text[text.ceil_char_boundary(offset + 5)..]].concat());
    assert_agree(&shorter.revise(text, &impatient), &module);
    let offset = offset as u32;
    features::hover(&module, offset, &impatient);
    features::complete(&module, offset, &impatient);
    features::panel(&module, offset, &impatient);
    actions::explain(&module, offset, &impatient);
    let aim = actions::Aim { offset, goal: Some(0) };
    for step in actions::steps(&module, aim, None, &impatient).unwrap_or_default().iter().take(2) {
        _ = actions::take_step(&module, aim, &step.text, &[], &impatient);
    }
    let dead_ends = features::dead_ends(&module, &impatient).unwrap_or_default();
    assert!(dead_ends.iter().all(|found| text.get(found.span.range()) == Some("?")), "{dead_ends:?}");
    features::symbol_at(&module, offset);
    features::highlights(&module, Span::new(0, text.len()));
    features::outline(&module);
    actions::actions(&module, Span { start: offset, end: offset }, &Default::default(), &impatient);
}
