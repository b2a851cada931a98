//! One version of one file, checked.
//!
//! Most proofs depend only on statements, so they are checked side by side on all cores. Those that
//! search, extract, or lack the structural rules depend on earlier results, and wait for their turn
//! in the pass that links the results.

use crate::chunks::{self, Chunk, PARALLEL_BYTES};
use crate::control::Control;
use crate::diagnostic::Diagnostic;
use crate::elaborate::{self, Searches};
use crate::env::Env;
use crate::labels;
use crate::link::{self, Citation, Link, Rests, Status};
use crate::outline::{Item, Outline};
use crate::scope::Read;
use harrop_grammar::ast::Declaration;
use harrop_theory::Kit;
use rayon::prelude::*;
use std::sync::{Arc, OnceLock};

/// The result of checking one declaration against the statements that it cites. Its spans are
/// relative to the declaration, and its proof is not kept: whoever needs that elaborates it again.
#[derive(Default)]
pub struct Body {
    pub diagnostics: Vec<Diagnostic>,
    pub status: Status,
    pub rests: Rests,
    pub is_not_constructive: bool,
    pub citations: Vec<Citation>,
    pub reads: Box<[Read]>,
    /// Whether a message shows a formula, which `def`s may fold.
    pub shows_formulas: bool,
    /// A message speaks of other proofs, so the result is never reused.
    pub is_volatile: bool,
    /// A search was put off.
    pub is_provisional: bool,
    /// The kit, if it was more than the calculus's own, and the proofs that extraction read.
    pub kit: Option<Arc<Kit>>,
    pub opened: Vec<(u64, u64, Arc<Body>)>,
}

pub struct Checked {
    /// `None` if there is nothing to check, or the check was cancelled first.
    pub body: Option<Arc<Body>>,
    pub link: Link,
}

pub struct Module {
    pub(crate) outline: Arc<Outline>,
    pub(crate) results: Vec<Checked>,
    pub(crate) searches: Arc<Searches>,
    pub(crate) first_error: OnceLock<Option<String>>,
    checked: usize,
    is_finished: bool,
    is_provisional: bool,
}

fn has_body(item: &Item) -> bool {
    matches!(item.tree.declaration, Declaration::Axiom { .. } | Declaration::Rule { .. } | Declaration::Theorem { .. })
}

fn check_item(env: &Env, control: &Control) -> Option<Arc<Body>> {
    if control.cancel.is_set() {
        return None;
    }
    let body = if env.item().tree.declaration.proof().is_some() {
        elaborate::check(env, control)
    } else {
        labels::check(env, control)
    };
    control.advance(1, 0);
    (!control.cancel.is_set()).then(|| Arc::new(body))
}

impl Module {
    /// The module as it is known before any proof has been checked.
    pub(crate) fn unchecked(outline: Arc<Outline>, searches: Arc<Searches>) -> Module {
        Module {
            outline,
            results: Vec::new(),
            searches,
            first_error: OnceLock::new(),
            checked: 0,
            is_finished: false,
            is_provisional: false,
        }
    }

    /// Checks every declaration for which `previous` has no result that still holds.
    pub(crate) fn check(mut self, chunks: &[Chunk], previous: Option<&Module>, control: &Control) -> Module {
        let (outline, searches) = (&*self.outline, &*self.searches);
        let cached = |at: usize| {
            let (module, old_at) = previous.zip(chunks[at].previous)?;
            let (item, old) = (&outline.items[at], &module.outline.items[old_at]);
            module.results.get(old_at)?.body.clone().filter(|body| {
                Arc::ptr_eq(&item.head, &old.head)
                    && (Arc::ptr_eq(&item.setting.calculus, &old.setting.calculus)
                        || item.tree.declaration.proof().is_none())
                    && (item.defs == old.defs || !body.shows_formulas)
                    && (control.is_impatient || !body.is_provisional)
                    && outline.scope.confirms(&body.reads, at)
            })
        };
        let mut bodies: Vec<Option<Arc<Body>>> = (0..outline.items.len()).map(cached).collect();
        let stale: Vec<usize> =
            (0..bodies.len()).filter(|&at| bodies[at].is_none() && has_body(&outline.items[at])).collect();
        control.advance(0, stale.len());
        let free: Vec<usize> = stale.into_iter().filter(|&at| !elaborate::needs_results(&outline.items[at])).collect();
        let check = |&at: &usize| check_item(&Env { outline, results: &[], searches, at }, control);
        let is_much = free.len() > 1 && free.iter().map(|&at| outline.text(at).len()).sum::<usize>() > PARALLEL_BYTES;
        let fresh: Vec<_> =
            if is_much { free.par_iter().map(check).collect() } else { free.iter().map(check).collect() };
        self.checked = free.len();
        free.into_iter().zip(fresh).for_each(|(at, body)| bodies[at] = body);

        let mut results = Vec::with_capacity(bodies.len());
        self.is_finished = true;
        for (at, mut body) in bodies.into_iter().enumerate() {
            let env = Env { outline, results: &results, searches, at };
            let is_due = body.as_ref().map_or_else(|| has_body(env.item()), |body| !still_reads_the_same(&env, body));
            if is_due {
                body = check_item(&env, control);
                self.checked += 1;
                self.is_finished &= body.is_some();
            }
            self.is_provisional |= body.as_ref().is_some_and(|body| body.is_provisional);
            let unchecked = || Link { status: Status::Pending, ..Link::default() };
            results.push(Checked { link: body.as_ref().map_or_else(unchecked, |body| link::link(&env, body)), body });
        }
        self.results = results;
        for import in outline.imports.iter().filter_map(|import| import.1.as_ref().ok()) {
            self.is_finished &= import.is_finished;
            self.is_provisional |= import.is_provisional;
        }
        self
    }

    /// Checks another text for this file, with the same imports, and leaves the workspace as it is.
    pub fn revise(&self, source: &str, control: &Control) -> Module {
        let old = &self.outline;
        let chunks = chunks::update(source, Some(old));
        let mut outline =
            Outline::new(&old.uri, source.into(), old.shared.clone(), old.library.clone(), old.imports.clone());
        outline.read(&chunks, Some(old));
        Module::unchecked(Arc::new(outline), self.searches.clone()).check(&chunks, Some(self), control)
    }

    pub(crate) fn env(&self, at: usize) -> Env<'_> {
        Env { outline: &self.outline, results: &self.results, searches: &self.searches, at }
    }

    /// The declaration at a byte offset, and the offset within it.
    pub(crate) fn env_at(&self, offset: u32) -> (Env<'_>, u32) {
        let env = self.env(self.outline.item_at(offset));
        (env, offset - env.item().span.start)
    }

    pub fn uri(&self) -> &str {
        &self.outline.uri
    }

    pub fn source(&self) -> &Arc<str> {
        &self.outline.source
    }

    /// How many proofs and rules were checked for this version, rather than taken over.
    pub fn checked(&self) -> usize {
        self.checked
    }

    /// Whether every declaration has a result.
    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// Whether an impatient check put a search off.
    pub fn is_provisional(&self) -> bool {
        self.is_provisional
    }

    /// The modules that it imports directly.
    pub fn imports(&self) -> impl Iterator<Item = &Arc<Module>> {
        self.outline.imports.iter().filter_map(|import| import.1.as_ref().ok())
    }
}

/// Whether the earlier results that a body depends on are as they were.
fn still_reads_the_same(env: &Env, body: &Body) -> bool {
    let is_same = |(key, stamp, old): &(u64, u64, Arc<Body>)| {
        env.home_of(*key, *stamp).and_then(|home| home.body()).is_some_and(|now| Arc::ptr_eq(now, old))
    };
    !body.is_volatile && body.kit.as_ref().is_none_or(|kit| kit.same(&env.kit())) && body.opened.iter().all(is_same)
}
