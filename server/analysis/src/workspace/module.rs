//! One version of one file, checked.
//!
//! Most proofs depend only on statements, so they are checked side by side on all cores. Those that
//! search, extract, or lack the structural rules depend on earlier results, and wait for their turn
//! in the pass that links the results.

use super::item::Env;
use super::link::{Link, link_proof};
use super::reuse::{Chunks, Haves, PARALLEL_BYTES, Paged, Searches, is_long, split_pieces};
use crate::calculi::check_rule;
use crate::proofs::{Outcome, Status, elaborate, needs_earlier_proofs};
use crate::source::{Control, Severity, Text};
use crate::statements::{Keys, Outline, Read};
use harrop_kernel::Proofs;
use harrop_theory::Kit;
use rayon::prelude::*;
use std::sync::{Arc, OnceLock};

/// An outcome, with what decides whether it can be reused.
#[derive(Default)]
pub struct Body {
    pub outcome: Outcome,
    pub reads: Box<[Read]>,
    /// Whether a message shows a formula, which `def`s may fold.
    pub shows_formulas: bool,
    /// A message speaks of other proofs, so the result is never reused.
    pub is_volatile: bool,
    /// The kit, if it was more than the calculus's own, and the proofs that extraction read.
    pub kit: Option<Arc<Kit>>,
    pub opened: Vec<(u64, u64, Arc<Body>)>,
    /// For a long proof: what its next check can reuse, and how many `have`s this one had to read.
    pub memo: Option<Arc<Haves>>,
    pub lines_read: usize,
}

impl std::ops::Deref for Body {
    type Target = Outcome;
    fn deref(&self) -> &Outcome {
        &self.outcome
    }
}

#[derive(Clone)]
pub struct Checked {
    /// `None` if there is nothing to check, or the check was cancelled first.
    pub body: Option<Arc<Body>>,
    pub link: Link,
    reads: Keys,
    /// The body's, or an earlier one if the check was cancelled.
    memo: Option<Arc<Haves>>,
    /// Its body reports nothing, and depends on nothing but its calculus and the names that it read.
    pub is_plain: bool,
}

impl Checked {
    fn new(env: &Env, body: Option<Arc<Body>>) -> Checked {
        let Some(known) = &body else {
            return Checked {
                body,
                link: Link { status: Status::Pending, ..Link::default() },
                reads: Keys::ALL,
                memo: None,
                is_plain: false,
            };
        };
        let is_plain =
            known.diagnostics.is_empty() && known.kit.is_none() && !known.shows_formulas && !known.is_provisional;
        Checked {
            link: link_proof(env, known),
            reads: Keys::read(&known.reads),
            memo: known.memo.clone(),
            is_plain,
            body,
        }
    }
}

pub struct Module {
    pub(crate) outline: Arc<Outline>,
    pub(crate) results: Paged<Checked>,
    pub(crate) searches: Arc<Searches>,
    pub(crate) first_error: OnceLock<Option<String>>,
    checked: usize,
    lines_read: usize,
    is_finished: bool,
    is_provisional: bool,
}

fn check_proof(env: &Env, old: Option<&Haves>, control: &Control) -> Body {
    let mut earlier = env.earlier(control);
    let (trace, haves) = if is_long(env.tree(), env.calculus()) {
        let (trace, haves) = Haves::elaborate(*env, &mut earlier, control, old);
        (trace, Some(Arc::new(haves)))
    } else {
        (elaborate(*env, &mut earlier, &mut Proofs::new(env.store().clone()), control), None)
    };
    Body {
        outcome: trace.outcome,
        reads: trace.reads,
        shows_formulas: trace.shows_formulas || haves.is_some(),
        is_volatile: earlier.is_volatile.get(),
        kit: needs_earlier_proofs(env.tree(), env.calculus()).then(|| Arc::new(env.kit())),
        opened: earlier.opened,
        lines_read: haves.as_ref().map_or(0, |haves| haves.read),
        memo: haves,
    }
}

fn check_item(env: &Env, memo: Option<&Haves>, control: &Control) -> Option<Arc<Body>> {
    if control.cancel.is_set() {
        return None;
    }
    let body = if env.tree().declaration.proof().is_some() {
        check_proof(env, memo, control)
    } else {
        let (diagnostics, is_provisional) = check_rule(env, control);
        let shows_formulas = diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Warning);
        Body {
            outcome: Outcome { diagnostics, is_provisional, ..Outcome::default() },
            shows_formulas,
            ..Body::default()
        }
    };
    control.advance(1, 0);
    (!control.cancel.is_set()).then(|| Arc::new(body))
}

impl Module {
    /// The module as it is known before any proof has been checked.
    pub(crate) fn unchecked(outline: Arc<Outline>, searches: Arc<Searches>) -> Module {
        Module {
            outline,
            results: Paged::new(),
            searches,
            first_error: OnceLock::new(),
            checked: 0,
            lines_read: 0,
            is_finished: false,
            is_provisional: false,
        }
    }

    /// Checks every declaration for which `previous` has no result that still holds.
    pub(crate) fn check(mut self, chunks: &Chunks, previous: Option<&Module>, control: &Control) -> Module {
        let (outline, searches) = (&*self.outline, &*self.searches);
        let old_result = |at: usize| {
            let (module, old_at) = previous.zip(chunks.old(at))?;
            let (item, old, result) = (&outline.items[at], &module.outline.items[old_at], module.results.get(old_at)?);
            let body = result.body.as_ref()?;
            let holds = Arc::ptr_eq(&item.statement, &old.statement)
                && (Arc::ptr_eq(&item.setting.calculus, &old.setting.calculus)
                    || item.tree.declaration.proof().is_none())
                && (result.is_plain
                    || (item.defs == old.defs || !body.shows_formulas)
                        && (control.is_impatient || !body.is_provisional))
                && (!result.reads.meets(outline.changed) || outline.scope.confirms(&body.reads, at));
            holds.then_some(result)
        };
        let kept: Vec<Option<&Checked>> = (0..outline.items.len()).map(old_result).collect();
        let stale: Vec<usize> =
            (0..kept.len()).filter(|&at| kept[at].is_none() && outline.items[at].gist.has_body).collect();
        control.advance(0, stale.len());
        let free: Vec<usize> = stale
            .into_iter()
            .filter(|&at| !needs_earlier_proofs(&outline.items[at].tree, &outline.items[at].setting.calculus))
            .collect();
        let memo = |at: usize| Module::memo_for(outline, at, chunks, previous?);
        let no_results = Paged::new();
        let check = |&at: &usize| {
            let env = Env { outline, results: &no_results, searches, at };
            (at, check_item(&env, memo(at).map(|memo| &**memo), control))
        };
        let is_much = free.len() > 1 && free.iter().map(|&at| outline.text(at).len()).sum::<usize>() > PARALLEL_BYTES;
        let fresh: Vec<_> =
            if is_much { free.par_iter().map(check).collect() } else { free.iter().map(check).collect() };
        let lines_read = fresh.iter().filter_map(|pair| Some(pair.1.as_ref()?.lines_read)).sum();

        let (mut results, mut fresh) =
            (previous.map_or_else(Paged::new, |old| Paged::following(&old.results)), fresh.into_iter().peekable());
        let (mut checked, mut is_finished, mut relinked) = (free.len(), true, outline.changed);
        for (at, &kept) in kept.iter().enumerate() {
            let env = Env { outline, results: &results, searches, at };
            if let Some((kept, body)) =
                kept.filter(|kept| kept.is_plain).and_then(|kept| Some((kept, kept.body.as_ref()?)))
            {
                let is_touched = kept.reads.meets(relinked);
                if !is_touched && chunks.old(at) == Some(at) {
                    results.keep();
                    continue;
                }
                let link = if is_touched { link_proof(&env, body) } else { kept.link.clone() };
                if !link.is_alike(&kept.link) {
                    relinked.add(env.item().gist.declares);
                }
                results.push(Checked { body: Some(body.clone()), link, memo: kept.memo.clone(), ..*kept });
                continue;
            }
            let mut body = fresh.next_if(|pair| pair.0 == at).map_or_else(|| kept?.body.clone(), |pair| pair.1);
            if body.as_ref().map_or(env.item().gist.has_body, |body| !still_reads_the_same(&env, body)) {
                body = check_item(&env, None, control);
                (checked, is_finished) = (checked + 1, is_finished && body.is_some());
            }
            self.is_provisional |= body.as_ref().is_some_and(|body| body.is_provisional);
            let mut result = Checked::new(&env, body);
            if result.body.is_none() {
                result.memo = memo(at).cloned();
            }
            if env.item().gist.has_body && kept.is_none_or(|kept| !kept.link.is_alike(&result.link)) {
                relinked.add(env.item().gist.declares);
            }
            results.push(result);
        }
        (self.checked, self.lines_read, self.is_finished) = (checked, lines_read, is_finished);
        results.finish();
        self.results = results;
        for import in outline.imports.iter().filter_map(|import| import.1.as_ref().ok()) {
            self.is_finished &= import.is_finished;
            self.is_provisional |= import.is_provisional;
        }
        self
    }

    /// What the last check of the declaration in this place has left for the next, if all around it is the same.
    fn memo_for<'a>(outline: &Outline, at: usize, chunks: &Chunks, previous: &'a Module) -> Option<&'a Arc<Haves>> {
        let old_at = chunks.old(at).or((chunks.changed.len() == chunks.replaced.len()).then_some(at))?;
        let (item, old) = (&outline.items[at], previous.outline.items.get(old_at)?);
        let is_alike = Arc::ptr_eq(&item.setting.calculus, &old.setting.calculus)
            && item.defs == old.defs
            && std::mem::discriminant(&item.tree.declaration) == std::mem::discriminant(&old.tree.declaration);
        let result = previous.results.get(old_at)?;
        result
            .memo
            .as_ref()
            .filter(|_| is_alike && result.body.as_ref().is_some_and(|body| outline.scope.confirms(&body.reads, at)))
    }

    /// Checks another text for this file, with the same imports, and leaves the workspace as it is.
    pub fn revise(&self, source: &str, control: &Control) -> Module {
        let old = &self.outline;
        let chunks = split_pieces(source, Some(old));
        let mut outline =
            Outline::new(&old.uri, source.into(), old.shared.clone(), old.library.clone(), old.imports.clone());
        chunks.parsing_ahead(|| outline.read(&chunks, Some(old)));
        Module::unchecked(Arc::new(outline), self.searches.clone()).check(&chunks, Some(self), control)
    }

    pub(crate) fn env(&self, at: usize) -> Env<'_> {
        Env { outline: &self.outline, results: &self.results, searches: &self.searches, at }
    }

    /// The declaration at a byte offset, and the offset within it.
    pub(crate) fn env_at(&self, offset: u32) -> (Env<'_>, u32) {
        let env = self.env(self.outline.item_at(offset));
        (env, offset - env.span().start)
    }

    pub fn uri(&self) -> &str {
        &self.outline.uri
    }

    pub fn source(&self) -> &Text {
        &self.outline.source
    }

    /// How many proofs and rules were checked for this version, rather than taken over.
    pub fn checked(&self) -> usize {
        self.checked
    }

    /// How many outermost `have`s of long proofs were read for this version, rather than replayed.
    pub fn lines_read(&self) -> usize {
        self.lines_read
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
