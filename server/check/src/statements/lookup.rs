//! Looks up the names of rules, calculi and theorems, and reports those that are not there.

use super::entity::Entity;
use super::families::{Family, Member};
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
        if let Some(entity) = self.scope.lookup(Space::Rules, &name) {
            return Ok(entity);
        }
        if let Some(family) = Family::named(&name) {
            let message =
                format!("{} is a family of axioms; write `{}` with numbers", quote(&name), family.signature());
            return self.fail("family", span, message);
        }
        if self.scope.is_lenient() {
            return Err(Failed);
        }
        let error = Diagnostic::error("unknown-name", span, format!("unknown name {}", quote(&name)));
        self.report(error.misspelt(Space::Rules, similar_fact()))
    }

    pub fn family_member(&mut self, reference: &Reference) -> Result<Member, Failed> {
        let indices: Vec<&str> = reference.indices.iter().map(|index| index.of(self.text)).collect();
        let name = self.name(reference.name);
        let member = Member::new(name.trim_start_matches(names::LIBRARY_PREFIX), &indices);
        member.or_else(|message| self.fail("family", reference.span, message))
    }
}
