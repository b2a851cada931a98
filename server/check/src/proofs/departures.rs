//! The steps that leave the constructive rules. Whether they are suspect depends on the verdict, which comes later.

use crate::source::{Diagnostic, Severity, list, quote};
use crate::statements::Entity;
use harrop_grammar::Span;
use std::sync::Arc;

pub struct Departure {
    pub span: Span,
    /// None of them is constructive.
    pub rules: Vec<Arc<Entity>>,
    pub by: Route,
}

/// How a step comes to use the rules.
pub enum Route {
    Name,
    /// `auto` or `visser`.
    Search,
    /// A theorem or a derived rule, by its quoted name.
    Citation(String),
}

impl Departure {
    /// `None` if all of these rules are constructive.
    pub fn among<'a>(rules: impl Iterator<Item = &'a Arc<Entity>>, span: Span, by: Route) -> Option<Departure> {
        let rules: Vec<Arc<Entity>> = rules.filter(|rule| rule.is_not_constructive()).cloned().collect();
        (!rules.is_empty()).then_some(Departure { span, rules, by })
    }

    /// The hint on the step, unless none of its rules is suspect.
    pub fn hint(&self, is_suspect: impl Fn(&Entity) -> bool) -> Option<Diagnostic> {
        let rules: Vec<&Arc<Entity>> = self.rules.iter().filter(|rule| is_suspect(rule)).collect();
        let first = rules.first()?;
        let message = match &self.by {
            Route::Name => format!("this step uses {}, which is not constructive", quote(&first.name)),
            Route::Search => format!("this step uses {}", non_constructive_rules(&rules)),
            Route::Citation(name) => format!("{name} rests on {}", non_constructive_rules(&rules)),
        };
        Some(Diagnostic::new(Severity::Hint, "not-constructive-step", self.span, message))
    }
}

/// "the non-constructive rule `lem`".
pub fn non_constructive_rules(rules: &[&Arc<Entity>]) -> String {
    let names = list(rules.iter().map(|rule| quote(&rule.name)));
    format!("the non-constructive rule{} {names}", if rules.len() == 1 { "" } else { "s" })
}
