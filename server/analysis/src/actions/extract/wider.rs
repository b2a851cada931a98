//! The `use` for a result that needs rules of LJ which its calculus lacks.

use super::given::{Established, Given};
use harrop_check::calculi::needs::role_names;
use harrop_theory::judge::add_rules;
use harrop_theory::rules::Role;
use std::sync::Arc;

pub(super) struct Wider {
    roles: Vec<Role>,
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
        let is_used = |role| base.rule(role).is_some_and(|own| rules.iter().any(|rule| Arc::ptr_eq(rule, own)));
        // The text leaves weakening and contraction out, whether or not the proof has them.
        let is_needed = |&role: &Role| role.is_silent() || is_used(role);
        let roles: Vec<Role> = given.lacking.iter().copied().filter(is_needed).collect();
        if roles.is_empty() {
            return None;
        }
        let missing: Vec<Role> = roles.iter().copied().filter(|&role| !given.rules.has(role)).collect();
        add_rules(base, &mut given.rules, &missing);
        let closing = format!("use {}", context.calculus_text());
        let opening =
            roles.iter().fold(closing.clone(), |sum, role| format!("{sum} + {}", context.library_name(&role.name())));
        Some(Wider { roles, opening, closing })
    }

    /// Backward steps pass every hypothesis on, so the text may do without the silent rules that the proof has.
    pub fn may_be_idle(&self) -> bool {
        self.roles.iter().all(|role| role.is_silent())
    }

    pub fn for_title(&self) -> String {
        format!(", under a `use` that adds {}", role_names(&self.roles))
    }
}
