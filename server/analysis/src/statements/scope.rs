//! The names that a file's declarations can see, and the record of which ones they looked up.

use super::entity::Entity;
use crate::source::Space;
use crate::workspace::{Module, Paged};
use harrop_grammar::names::LIBRARY_PREFIX;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;
use std::sync::Arc;

pub fn key(space: Space, name: &str) -> u64 {
    FxBuildHasher.hash_one((name, space))
}

#[derive(Clone)]
pub struct Entry {
    pub entity: Arc<Entity>,
    /// The module that declares it, unless that is the scope's own.
    pub home: Option<Arc<Module>>,
    /// Its declaration's position there.
    pub item: u32,
    /// The item after which it is visible here: its declaration, or the import that brings it.
    pub since: u32,
}

/// A file's own and imported names, in the order in which they appear.
///
/// A new version starts with the table of the old one, whose slots count only once their entries are reached.
#[derive(Default)]
pub struct Scope {
    pub entries: Paged<Entry>,
    table: HashTable<Slot>,
    /// The old entries ahead whose slots have gone, because their names were declared sooner.
    evicted: FxHashSet<usize>,
}

/// Enough of an entry to check a [`Read`] without touching the entity.
#[derive(Clone, Copy)]
struct Slot {
    key: u64,
    stamp: u64,
    since: u32,
    entry: u32,
}

/// One look-up: a name's key, and the stamp of what it found in the file, or 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Read(u64, u64);

/// A set of names that may claim more than it holds. Most declarations are known by it to be
/// untouched by an edit, without a look at anything that they own.
#[derive(Clone, Copy, Default)]
pub struct Keys(u128);

impl Keys {
    pub const ALL: Keys = Keys(u128::MAX);

    pub fn of(key: u64) -> Keys {
        Keys(1 << (key >> 20 & 127))
    }

    pub fn read(reads: &[Read]) -> Keys {
        Keys(reads.iter().fold(0, |all, read| all | Keys::of(read.0).0))
    }

    pub fn add(&mut self, other: Keys) {
        self.0 |= other.0;
    }

    pub fn meets(self, other: Keys) -> bool {
        self.0 & other.0 != 0
    }
}

impl Scope {
    pub fn with_capacity(capacity: usize) -> Scope {
        Scope { table: HashTable::with_capacity(capacity), ..Scope::default() }
    }

    /// An empty scope, to be filled as the next version of `previous` and then finished.
    pub fn following(previous: &Scope) -> Scope {
        Scope { entries: Paged::following(&previous.entries), table: previous.table.clone(), ..Scope::default() }
    }

    pub fn finish(&mut self) {
        let count = self.entries.len();
        if self.entries.old(count).is_some() {
            self.table.retain(|slot| (slot.entry as usize) < count);
        }
        self.entries.finish();
        self.evicted = FxHashSet::default();
    }

    fn find(&self, key: u64, name: &str) -> Option<&Entry> {
        let entry = |slot: &Slot| self.entries.get(slot.entry as usize);
        entry(
            self.table
                .find(key, |slot| slot.key == key && entry(slot).is_some_and(|entry| &*entry.entity.name == name))?,
        )
    }

    pub fn get(&self, space: Space, name: &str) -> Option<&Entry> {
        self.find(key(space, name), name)
    }

    /// The entry of this very entity.
    pub fn entry_of(&self, key: u64, stamp: u64) -> Option<&Entry> {
        self.table.find(key, |slot| slot.stamp == stamp).map(|slot| &self.entries[slot.entry as usize])
    }

    /// Takes over the old version's next entry, if item `at` declared it. That item must be unchanged.
    pub fn keep(&mut self, at: usize) -> bool {
        self.keep_if(|old| old.since as usize == at && old.home.is_none())
    }

    fn keep_if(&mut self, is_same: impl FnOnce(&Entry) -> bool) -> bool {
        let next = self.entries.len();
        let is_kept = self.entries.old(next).is_some_and(is_same) && !self.evicted.contains(&next);
        if is_kept {
            self.entries.keep();
        }
        is_kept
    }

    /// Adds a name, or gives the entry that has it already.
    pub fn insert(&mut self, entry: Entry) -> Result<(), &Entry> {
        let place =
            |entry: &Entry| (Arc::as_ptr(&entry.entity), entry.home.as_ref().map(Arc::as_ptr), entry.item, entry.since);
        if self.keep_if(|old| place(old) == place(&entry)) {
            return Ok(());
        }
        let (Entity { key, stamp, name, .. }, next) = (&*entry.entity, self.entries.len());
        if self.find(*key, name).is_some() {
            return self.find(*key, name).map_or(Ok(()), Err);
        }
        if let Some(old) = self.entries.old(next) {
            _ = self.table.find_entry(old.entity.key, |slot| slot.entry as usize == next).map(|slot| slot.remove());
            while let Ok(ahead) = self.table.find_entry(*key, |slot| slot.key == *key && slot.entry as usize > next) {
                self.evicted.insert(ahead.remove().0.entry as usize);
            }
        }
        let slot = Slot { key: *key, stamp: *stamp, since: entry.since, entry: next as u32 };
        self.table.insert_unique(*key, slot, |slot| slot.key);
        self.entries.push(entry);
        Ok(())
    }

    /// Whether these look-ups would find the same from item `at` now.
    pub fn confirms(&self, reads: &[Read], at: usize) -> bool {
        reads.iter().all(|&Read(key, stamp)| {
            let is_visible = |slot: &Slot| (slot.since as usize) < at && (slot.entry as usize) < self.entries.len();
            let found = self.table.find(key, |slot| slot.key == key && is_visible(slot));
            found.map_or(0, |slot| slot.stamp) == stamp
        })
    }
}

/// Looks names up from one declaration, and records what it finds.
pub struct Reader<'a> {
    pub scope: &'a Scope,
    pub library: Option<&'a Scope>,
    pub at: usize,
    reads: Vec<Read>,
}

impl<'a> Reader<'a> {
    pub fn new(scope: &'a Scope, library: Option<&'a Scope>, at: usize) -> Self {
        Reader { scope, library, at, reads: Vec::with_capacity(16) }
    }

    pub fn get(&mut self, space: Space, name: &str) -> Option<&'a Arc<Entity>> {
        if let Some(name) = name.strip_prefix(LIBRARY_PREFIX) {
            return Some(&self.library?.get(space, name)?.entity);
        }
        let key = key(space, name);
        let own = self.scope.find(key, name).filter(|entry| (entry.since as usize) < self.at);
        let read = Read(key, own.map_or(0, |entry| entry.entity.stamp));
        if !self.reads.iter().rev().take(16).any(|&known| known == read) {
            self.reads.push(read);
        }
        own.or_else(|| self.library?.find(key, name)).map(|entry| &entry.entity)
    }

    /// The file's visible entities, the latest first, and then the library's.
    pub fn visible(&self) -> impl Iterator<Item = &'a Arc<Entity>> + use<'a> {
        let (scope, at) = (self.scope, self.at);
        let own = scope.entries.iter().rev().skip_while(move |entry| entry.since as usize >= at);
        let is_shadowed = move |entry: &Entry| {
            scope.find(entry.entity.key, &entry.entity.name).is_some_and(|own| (own.since as usize) < at)
        };
        let library = self
            .library
            .into_iter()
            .flat_map(|library| library.entries.iter())
            .filter(move |entry| !is_shadowed(entry));
        own.chain(library).map(|entry| &entry.entity)
    }

    pub fn take_reads(&mut self) -> Box<[Read]> {
        self.reads.sort_unstable();
        self.reads.dedup();
        std::mem::take(&mut self.reads).into()
    }
}
