//! One declaration of a checked module, and the way from a name to its declaration.

use super::link::Link;
use super::module::Module;
use crate::calculi::Assessment;
use crate::notation::Notation;
use crate::proofs::{Outcome, Status};
use crate::source::Space;
use crate::statements::{Entity, EntityId, Entry, Lower, NamedCalculus, OutlineItem};
use harrop_grammar::Span;
use harrop_kernel::{Formula, Rule, Store};
use harrop_theory::formulas::Language;
use harrop_theory::rules::Calculus;
use harrop_theory::transform::extract::Place;
use harrop_theory::work::{Meter, Stuck};
use std::sync::Arc;

/// It derefs to the same declaration in the module's outline.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub module: &'a Module,
    in_outline: OutlineItem<'a>,
}

impl<'a> std::ops::Deref for Item<'a> {
    type Target = OutlineItem<'a>;
    fn deref(&self) -> &OutlineItem<'a> {
        &self.in_outline
    }
}

#[doc(hidden)]
impl Module {
    pub fn item(&self, at: usize) -> Item<'_> {
        Item { module: self, in_outline: self.outline.item(at) }
    }

    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        (0..self.outline.statements.len()).map(|at| self.item(at))
    }

    /// The declaration at a byte offset, and the offset within it.
    pub fn item_at(&self, offset: u32) -> (Item<'_>, u32) {
        let item = self.item(self.outline.position_of(offset));
        (item, offset - item.span().start)
    }

    /// The declarations that a range of the text touches.
    pub fn items_in(&self, range: Span) -> impl Iterator<Item = Item<'_>> {
        (self.outline.position_of(range.start)..=self.outline.position_of(range.end)).map(|at| self.item(at))
    }

    /// The place after the last declaration, which has a scope and nothing else.
    pub fn end(&self) -> Item<'_> {
        self.item(self.outline.statements.len())
    }

    /// Where one of the file's names is declared.
    pub fn home(&self, entry: &Entry) -> Option<Item<'_>> {
        match entry.import {
            None => Some(self.item(entry.since as usize)),
            Some(import) => self.basis.imports[import as usize].file.as_ref().ok()?.home_of(entry.id),
        }
    }

    /// Where an entity is declared. A family's members have no declaration.
    pub fn home_of(&self, id: EntityId) -> Option<Item<'_>> {
        match self.outline.names.entry_of(id) {
            Some(entry) => self.home(entry),
            None => self.library()?.home_of(id),
        }
    }

    pub fn home_of_rule(&self, rule: &Arc<Rule>) -> Option<Item<'_>> {
        match self.outline.names.get(Space::Rules, rule.name()).filter(|entry| entry.entity.is_rule(rule)) {
            Some(entry) => self.home(entry),
            None => self.library()?.home_of_rule(rule),
        }
    }
}

impl<'a> Item<'a> {
    /// `None` if there is nothing to check, or the check has not got here.
    pub fn outcome(&self) -> Option<&'a Outcome> {
        self.module.records.get(self.at)?.outcome()
    }

    pub fn link(&self) -> Option<&'a Link> {
        self.module.links.get(self.at)
    }

    pub fn is_in_library(&self) -> bool {
        self.module.library().is_none()
    }

    pub fn is_complete(&self) -> bool {
        self.link().is_some_and(|link| link.status == Status::Complete)
    }

    /// The primitive rules that its proof rests on.
    pub fn dependencies(&self) -> impl Iterator<Item = &'a Arc<Entity>> + use<'a> {
        let calculus = self.calculus();
        self.link().into_iter().flat_map(|link| link.dependencies.members(calculus))
    }

    /// Whether it is proved with rules that `calculus` has.
    pub fn holds_in(&self, calculus: &NamedCalculus) -> bool {
        self.is_complete() && self.keeps_to(calculus)
    }

    /// Whether its proof, as far as it goes, takes nothing that `calculus` lacks.
    fn keeps_to(&self, calculus: &NamedCalculus) -> bool {
        self.dependencies().all(|member| calculus.position(member).is_some())
            && (calculus.is_wide || self.link().is_none_or(|link| !link.is_wide))
    }

    /// Whether a proof here may use a rule or a theorem, as far as is known.
    pub fn can_use(&self, entity: &Entity) -> bool {
        match entity.schema() {
            _ if self.is_forbidden(entity) => false,
            Some(schema) if schema.is_proved() => {
                self.module.home_of(entity.id).is_some_and(|home| home.keeps_to(self.calculus()))
            }
            schema => schema.is_some() && self.calculus().position(entity).is_some(),
        }
    }

    /// What is proved in `calculus`, above here or in the library, and can stand in for a rule of the base.
    pub(super) fn derived_rules_of(&self, calculus: &NamedCalculus) -> Vec<&'a Entity> {
        let mut derived = Vec::new();
        for place in [*self].into_iter().chain(self.module.library().map(Module::end)) {
            let visible = place.outline.recognised_rules().take_while(|entry| entry.is_visible_at(place.at));
            let holds = |entry: &&Entry| place.module.home(entry).is_some_and(|home| home.holds_in(calculus));
            derived.extend(visible.filter(holds).map(|entry| &*entry.entity));
        }
        derived
    }

    /// The rules of `calculus`, with those derived in it before this declaration.
    pub fn rules_of(&self, calculus: &NamedCalculus) -> Calculus {
        calculus.rules_with(self.derived_rules_of(calculus))
    }

    pub fn rules(&self) -> Calculus {
        self.rules_of(self.calculus())
    }

    /// The same with what Harrop derives from it.
    pub fn derivable_rules(&self, meter: &mut Meter) -> Result<Arc<Calculus>, Stuck> {
        self.module.basis.shelves.derivable(&self.outline.shared, &Arc::new(self.rules()), meter)
    }

    /// Assesses `calculus` with the rules derived in it before this declaration.
    pub fn assess(&self, calculus: &NamedCalculus, meter: &mut Meter) -> Result<Arc<Assessment>, Stuck> {
        self.module.basis.shelves.assessment(&self.outline.shared, calculus, &Arc::new(self.rules_of(calculus)), meter)
    }

    pub fn lower(&self) -> Lower<'_> {
        self.declaration().lower()
    }

    pub fn notation(&self) -> Notation<'_> {
        Notation::of(self.declaration())
    }
}

impl Place for Item<'_> {
    fn language(&self) -> Language {
        self.calculus().language
    }

    fn has_spare(&self, store: &Store, formula: Formula) -> bool {
        self.calculus().has_symbol(store.shape(formula))
    }

    fn hides(&self, atom: &str) -> bool {
        self.lookup(Space::Formulas, atom).is_some()
    }

    fn sees(&self, rule: &Arc<Rule>) -> bool {
        let own = self.outline.names.get(Space::Rules, rule.name()).filter(|entry| entry.entity.is_rule(rule));
        own.is_none_or(|entry| entry.is_visible_at(self.at))
    }
}
