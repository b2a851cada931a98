//! The formulas and rules that all files of a workspace have in common.

use super::entity::{Entity, Kind};
use super::families::Member;
use super::lower::Failed;
use super::rows::give_context;
use super::schema::Schema;
use harrop_kernel::{Origin, Rule, Sequent, Store};
use harrop_theory::rules::Base;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// It only grows, so an older copy's formulas stay valid.
#[derive(Clone, Default)]
pub struct Shared {
    pub store: Store,
    base: Arc<Base>,
    /// The members of families that have been mentioned, by name.
    pub families: Arc<FxHashMap<String, Arc<Entity>>>,
    /// How many rules sums and `forbid`s have copied so far.
    pub(super) summed: u64,
    /// The rules that are being declared are the standard rules.
    pub is_reading_library: bool,
}

impl Shared {
    /// The standard rules, as the library states them.
    pub fn base(&self) -> &Base {
        &self.base
    }

    pub(super) fn schema(&mut self, rule: Rule, is_theorem: bool) -> Schema {
        let rule = Arc::new(rule);
        if self.is_reading_library {
            Arc::make_mut(&mut self.base).define(&mut self.store, &rule);
        }
        Schema::new(&mut self.store, &self.base, rule, is_theorem)
    }

    /// One entity serves every mention of a family's member, in every file.
    pub(super) fn family_member(&mut self, member: &Member) -> Result<Arc<Entity>, Failed> {
        let name = member.name();
        let mut conclusion = Sequent::new([], Some(member.formula(&mut self.store)));
        if let Some(known) = self.families.get(&name) {
            return Ok(known.clone());
        }
        let has_unwritten_context = give_context(&mut self.store, &mut conclusion);
        let rule = Rule::of_rows(&self.store, &name, Origin::Primitive, Vec::new(), conclusion).map_err(|_| Failed)?;
        let mut schema = self.schema(rule, false);
        schema.has_unwritten_context = has_unwritten_context;
        let entity = Entity::new(&name, Kind::Schema(schema));
        Arc::make_mut(&mut self.families).insert(name, entity.clone());
        Ok(entity)
    }
}
