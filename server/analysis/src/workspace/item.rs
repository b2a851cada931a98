//! A declaration's view of its file.

use super::link::Link;
use super::module::{Body, Checked};
use super::reuse::{Paged, Searches};
use crate::proofs::Status;
use crate::source::Space;
use crate::statements::{Calculus, Entity, Entry, Item, Label, Lower, Outline};
use harrop_grammar::{Span, Tree};
use harrop_kernel::{Rule, Store};
use harrop_theory::Kit;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Env<'a> {
    pub outline: &'a Outline,
    /// The results so far, from the first item on.
    pub results: &'a Paged<Checked>,
    pub searches: &'a Searches,
    pub at: usize,
}

impl<'a> Env<'a> {
    pub fn item(&self) -> &'a Item {
        &self.outline.items[self.at]
    }

    /// Its piece of the file, with the comments after it.
    pub fn span(&self) -> Span {
        self.outline.span(self.at)
    }

    pub fn text(&self) -> &'a str {
        self.outline.text(self.at)
    }

    pub fn tree(&self) -> &'a Tree {
        &self.item().tree
    }

    pub fn lower(&self) -> Lower<'a> {
        self.outline.lower(self.at)
    }

    pub fn is_lenient(&self) -> bool {
        self.item().setting.is_lenient
    }

    pub fn lj(&self) -> &'a Arc<Calculus> {
        &self.outline.items[0].setting.calculus
    }

    pub fn store(&self) -> &'a Store {
        &self.outline.shared.store
    }

    pub fn entity(&self) -> Option<&'a Arc<Entity>> {
        self.item().head.entity.as_ref()
    }

    pub fn calculus(&self) -> &'a Arc<Calculus> {
        &self.item().setting.calculus
    }

    pub fn link(&self) -> Option<&'a Link> {
        self.results.get(self.at).map(|checked| &checked.link)
    }

    pub fn body(&self) -> Option<&'a Arc<Body>> {
        self.results.get(self.at)?.body.as_ref()
    }

    pub fn is_complete(&self) -> bool {
        self.link().is_some_and(|link| link.status == Status::Complete)
    }

    /// The primitive rules that the declaration's proof rests on.
    pub fn dependencies(&self) -> impl Iterator<Item = &'a Arc<Entity>> + use<'a> {
        let calculus = self.calculus();
        self.link().into_iter().flat_map(|link| link.dependencies.members(calculus))
    }

    /// Where an entry of this file's scope is declared.
    pub fn home(&self, entry: &'a Entry) -> Env<'a> {
        let at = entry.item as usize;
        entry.home.as_ref().map_or(Env { at, ..*self }, |module| module.env(at))
    }

    fn library(&self) -> Option<Env<'a>> {
        self.outline.library.as_ref().map(|library| library.env(0))
    }

    /// Where the entity with this key and stamp is declared.
    pub fn home_of(&self, key: u64, stamp: u64) -> Option<Env<'a>> {
        let own = self.outline.scope.entry_of(key, stamp).map(|entry| self.home(entry));
        own.or_else(|| self.library()?.home_of(key, stamp))
    }

    /// Where a rule is declared. A family's members have no declaration.
    pub fn home_of_rule(&self, rule: &Arc<Rule>) -> Option<Env<'a>> {
        let is_it = |entry: &&Entry| entry.entity.schema().is_some_and(|schema| Arc::ptr_eq(&schema.rule, rule));
        let own = self.outline.scope.get(Space::Rules, rule.name()).filter(is_it).map(|entry| self.home(entry));
        own.or_else(|| self.library()?.home_of_rule(rule))
    }

    /// Whether a rule is not constructive, or rests on one that is not.
    pub fn is_not_constructive(&self, rule: &Arc<Rule>) -> bool {
        self.home_of_rule(rule).is_some_and(|home| {
            home.entity().is_some_and(|entity| entity.is_not_constructive())
                || home.link().is_some_and(|link| link.is_not_constructive)
        })
    }

    /// Whether this declaration is proved with rules that `calculus` has.
    pub fn holds_in(&self, calculus: &Calculus) -> bool {
        self.is_complete() && self.dependencies().all(|member| calculus.position(member).is_some())
    }

    /// The rules of `calculus`, with those derived in it before this declaration.
    pub fn kit_of(&self, calculus: &Calculus) -> Kit {
        let mut kit = Kit::clone(calculus.kit());
        for env in [Some(*self), self.library().map(|library| Env { at: usize::MAX, ..library })].into_iter().flatten()
        {
            let entries = &env.outline.scope.entries;
            let offering = env.outline.offering.get_or_init(|| {
                let offers = |entry: &Entry| {
                    entry
                        .entity
                        .schema()
                        .is_some_and(|s| matches!(s.label, Label::Derived | Label::Theorem) && !s.offers.is_empty())
                };
                (0..entries.len() as u32).filter(|&at| offers(&entries[at as usize])).collect()
            });
            let visible =
                offering.iter().map(|&at| &entries[at as usize]).take_while(|entry| (entry.since as usize) < env.at);
            for entry in visible.filter(|entry| env.home(entry).holds_in(calculus)) {
                entry.entity.schema().iter().flat_map(|schema| &schema.offers).for_each(|offer| kit.add(offer));
            }
        }
        kit
    }

    pub fn kit(&self) -> Kit {
        self.kit_of(self.calculus())
    }
}
