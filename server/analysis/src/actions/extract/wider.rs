//! The `use` for a result that needs rules of LJ which its calculus lacks.

use super::given::{Established, Given};
use harrop_check::calculi::needs::rule_names;
use harrop_theory::judge::add_rules;
use harrop_theory::rules::Standard;
use std::sync::Arc;

pub(super) struct Wider {
    standards: Vec<Standard>,
    /// The `use` that adds them, and the one that was in force.
    pub opening: String,
    pub closing: String,
}

impl Wider {
    /// `None` if the result was made in the calculus itself. Otherwise the rules join those that are written.
    pub fn of(given: &mut Given, established: &Established) -> Option<Wider> {
        let derived = established.derived()?;
        let context = given.context;
        let base = context.item.outline.shared.base();
        let roots = derived.lemmas.iter().map(|lemma| lemma.proof).chain([derived.proof]);
        let steps = roots.filter(|_| !given.lacking.is_empty()).flat_map(|root| given.proofs.steps_of(root));
        let rules: Vec<_> = steps.filter_map(|step| given.proofs.rule(step)).collect();
        let is_used = |standard| base.rule(standard).is_some_and(|own| rules.iter().any(|rule| Arc::ptr_eq(rule, own)));
        // The text leaves weakening and contraction out, whether or not the proof has them.
        let is_needed = |&standard: &Standard| standard.is_silent() || is_used(standard);
        let standards: Vec<Standard> = given.lacking.iter().copied().filter(is_needed).collect();
        if standards.is_empty() {
            return None;
        }
        let missing: Vec<Standard> = standards.iter().copied().filter(|&standard| !given.rules.has(standard)).collect();
        add_rules(base, &mut given.rules, &missing);
        let closing = format!("use {}", context.calculus_text());
        let opening = standards
            .iter()
            .fold(closing.clone(), |sum, standard| format!("{sum} + {}", context.library_name(&standard.name())));
        Some(Wider { standards, opening, closing })
    }

    /// Backward steps pass every hypothesis on, so the text may do without the silent rules that the proof has.
    pub fn may_be_idle(&self) -> bool {
        self.standards.iter().all(|standard| standard.is_silent())
    }

    pub fn for_title(&self) -> String {
        format!(", under a `use` that adds {}", rule_names(&self.standards))
    }
}
