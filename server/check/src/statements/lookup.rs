//! Looks up the names of rules, calculi and theorems, and reports those that are not there.

use super::entity::Entity;
use super::families::{Member, family_signature};
use super::lower::{Failed, Lower};
use crate::source::{Diagnostic, Space, quote};
use harrop_grammar::ast::Reference;
use harrop_grammar::{Span, names};
use std::sync::Arc;

impl<'a> Lower<'a> {
    /// The rule, calculus or theorem of that name. `similar_fact` offers the nearest name of a fact.
    pub fn entity(
        &mut self,
        span: Span,
        similar_fact: impl FnOnce() -> Option<String>,
    ) -> Result<&'a Arc<Entity>, Failed> {
        let name = self.name(span);
        match (self.scope.lookup(Space::Rules, &name), family_signature(&name)) {
            (Some(entity), _) => Ok(entity),
            (None, Some(signature)) => self.fail(
                "family",
                span,
                format!("{} is a family of axioms; write `{signature}` with numbers", quote(&name)),
            ),
            (None, _) if self.scope.is_lenient() => Err(Failed),
            (None, _) => {
                let error = Diagnostic::error("unknown-name", span, format!("unknown name {}", quote(&name)));
                self.report(error.misspelt(Space::Rules, similar_fact()))
            }
        }
    }

    pub fn family_member(&mut self, reference: &Reference) -> Result<Member, Failed> {
        let indices: Vec<&str> = reference.indices.iter().map(|index| index.of(self.text)).collect();
        let name = self.name(reference.name);
        let member = Member::new(name.trim_start_matches(names::LIBRARY_PREFIX), &indices);
        member.or_else(|message| self.fail("family", reference.span, message))
    }
}
