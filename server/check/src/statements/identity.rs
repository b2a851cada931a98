//! Numbers by which names and entities are told apart without a look at them.

use crate::source::Space;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};

/// The hash of a name in its namespace.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Key(pub u64);

impl Key {
    pub fn of(space: Space, name: &str) -> Key {
        Key(FxBuildHasher.hash_one((name, space)))
    }
}

/// A number that nothing else has. It is never 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Stamp(pub u64);

impl Stamp {
    pub fn fresh() -> Stamp {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Stamp(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// One entity, and the key under which to find it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct EntityId {
    pub key: Key,
    pub stamp: Stamp,
}
