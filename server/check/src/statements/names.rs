//! A file's own and imported names, in the order in which they appear.

use super::entity::Entity;
use super::identity::{EntityId, Key};
use crate::source::Space;
use hashbrown::HashTable;
use std::sync::Arc;

pub struct Entry {
    pub id: EntityId,
    pub entity: Arc<Entity>,
    /// The position of the declaration after which it is visible: its own, or the import that brings it.
    pub since: u32,
    /// Which of the file's imports brings it, unless it is the file's own.
    pub import: Option<u32>,
}

impl Entry {
    pub fn is_visible_at(&self, at: usize) -> bool {
        (self.since as usize) < at
    }
}

pub struct Names {
    entries: Vec<Entry>,
    /// Their positions, by key.
    table: HashTable<u32>,
}

impl Names {
    pub fn with_capacity(capacity: usize) -> Names {
        Names { entries: Vec::with_capacity(capacity), table: HashTable::with_capacity(capacity) }
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entry with this key that passes the test.
    pub fn find(&self, key: Key, test: impl Fn(&Entry) -> bool) -> Option<&Entry> {
        let entry = |&at: &u32| &self.entries[at as usize];
        self.table.find(key.0, |at| entry(at).id.key == key && test(entry(at))).map(entry)
    }

    pub fn get(&self, space: Space, name: &str) -> Option<&Entry> {
        self.find(Key::of(space, name), |entry| &*entry.entity.name == name)
    }

    /// The entry of this very entity.
    pub fn entry_of(&self, id: EntityId) -> Option<&Entry> {
        self.find(id.key, |entry| entry.id == id)
    }

    /// The entry that has the same name as an entity.
    pub fn namesake(&self, entity: &Entity) -> Option<&Entry> {
        self.find(entity.id.key, |entry| entry.entity.name == entity.name)
    }

    /// Adds a name that has no namesake.
    pub(super) fn insert(&mut self, entity: &Arc<Entity>, since: usize, import: Option<u32>) {
        let entries = &self.entries;
        self.table.insert_unique(entity.id.key.0, entries.len() as u32, |&at| entries[at as usize].id.key.0);
        self.entries.push(Entry { id: entity.id, entity: entity.clone(), since: since as u32, import });
    }
}
