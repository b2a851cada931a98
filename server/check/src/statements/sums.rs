//! A calculus as a sum, which is read from left to right: `LJ - cut + mix`.

use super::entity::{Entity, Kind, NamedCalculus};
use super::lower::{Failed, Lower};
use super::shared::Shared;
use crate::source::{Diagnostic, Severity, clip, on_one_line, quote};
use harrop_grammar::ast::Reference;
use rustc_hash::FxHashSet;
use std::sync::Arc;

impl Lower<'_> {
    /// Without a name of its own, it is called as it is written.
    pub(super) fn sum(&mut self, shared: &mut Shared, name: Option<&str>, summands: &[Reference]) -> NamedCalculus {
        let name = name.map_or_else(|| self.written_sum(summands), str::to_string);
        let mut calculus = NamedCalculus::new(&clip(&name, 200), false);
        let most = self.most_summed(shared);
        for summand in summands {
            let Ok(entity) = self.summand(shared, summand) else {
                calculus.is_broken = true;
                continue;
            };
            let rules = match &entity.kind {
                Kind::Calculus(part) => {
                    calculus.is_broken |= part.is_broken;
                    &part.members[..]
                }
                Kind::Broken(_) => {
                    calculus.is_broken = true;
                    continue;
                }
                _ if entity.is_primitive() => std::slice::from_ref(&entity),
                _ => {
                    self.warn_of_proved(summand, &entity);
                    continue;
                }
            };
            let copied = rules.len() + if self.tree.is_removed(summand) { calculus.members.len() } else { 0 };
            if self.charge_copies(shared, copied, most, summand).is_err() {
                calculus.is_broken = true;
                break;
            }
            if self.tree.is_removed(summand) {
                calculus = self.difference(shared, &calculus, rules, summand);
            } else {
                rules.iter().for_each(|rule| calculus.add(&shared.store, rule));
            }
        }
        calculus
    }

    /// How far this statement may raise [`Shared::summed`]. A rule that is copied counts as a formula does.
    pub(super) fn most_summed(&self, shared: &Shared) -> u64 {
        shared.summed + self.work_limit.saturating_sub(shared.store.work())
    }

    pub(super) fn charge_copies(
        &mut self,
        shared: &mut Shared,
        rules: usize,
        most: u64,
        name: &Reference,
    ) -> Result<(), Failed> {
        if shared.summed + rules as u64 > most {
            return self.fail(
                "limit",
                name.span,
                "this passes the limit on the rules that a file's sums and `forbid`s list",
            );
        }
        shared.summed += rules as u64;
        Ok(())
    }

    fn written_sum(&self, summands: &[Reference]) -> String {
        let mut written = String::new();
        for summand in summands {
            let sign = if self.tree.is_removed(summand) { " - " } else { " + " };
            written.extend([if written.is_empty() { "" } else { sign }, &on_one_line(summand.span.of(self.text))]);
        }
        written
    }

    pub(super) fn summand(&mut self, shared: &mut Shared, summand: &Reference) -> Result<Arc<Entity>, Failed> {
        if summand.indices.is_empty() {
            return self.entity(summand.name, || None).cloned();
        }
        shared.family_member(&self.family_member(summand)?)
    }

    fn warn_of_proved(&mut self, summand: &Reference, entity: &Entity) {
        let effect = if self.tree.is_removed(summand) { "cannot be taken from" } else { "adds nothing to" };
        let name = quote(&entity.name);
        let message = format!(
            "{name} is proved, so it {effect} a calculus: it can be used wherever the rules that it rests on are"
        );
        self.diagnostics.push(Diagnostic::new(Severity::Warning, "derived-summand", summand.span, message));
    }

    fn difference(
        &mut self,
        shared: &Shared,
        whole: &NamedCalculus,
        rules: &[Arc<Entity>],
        summand: &Reference,
    ) -> NamedCalculus {
        let gone: FxHashSet<usize> = rules.iter().filter_map(|rule| whole.position(rule)).collect();
        if gone.is_empty() && !whole.is_broken {
            let name = self.name(summand.name);
            let is_hidden = whole.members.iter().any(|member| *member.name == *name);
            let advice =
                if is_hidden { format!("; for the library's rule, write `std.{name}`") } else { String::new() };
            let message = format!("this takes nothing away: the sum before it has no {}{advice}", quote(&name));
            self.diagnostics.push(Diagnostic::new(Severity::Warning, "absent-summand", summand.span, message));
        }
        let mut rest = NamedCalculus::new(&whole.name, whole.is_broken);
        let kept = whole.members.iter().enumerate().filter(|(at, _)| !gone.contains(at));
        kept.for_each(|(_, member)| rest.add(&shared.store, member));
        rest
    }
}
