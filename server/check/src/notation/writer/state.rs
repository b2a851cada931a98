//! What the writer knows: the names of steps and rules in the place where the text will stand.

use super::usage::Usage;
use crate::source::Space;
use crate::statements::Scope;
use harrop_grammar::names::LIBRARY_PREFIX;
use harrop_kernel::{Proof, Proofs, Rule};
use harrop_theory::rules::{Calculus, Standard};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::sync::Arc;

pub struct Writer<'a> {
    /// Where the text will stand.
    scope: &'a dyn Scope,
    pub(super) proofs: &'a mut Proofs,
    pub(super) rules: &'a Calculus,
    /// Steps that have a name already.
    pub named: FxHashMap<Proof, String>,
    /// The author's names for steps, to be used again.
    pub suggested: FxHashMap<Proof, String>,
    /// Rules that the new text itself declares.
    pub declared: FxHashMap<*const Rule, String>,
    /// The names of facts that are in scope, or must not be hidden.
    pub locals: FxHashSet<String>,
    usages: FxHashMap<*const Rule, Arc<Usage>>,
    pub(super) last_number: usize,
}

impl<'a> Writer<'a> {
    pub fn new(scope: &'a dyn Scope, proofs: &'a mut Proofs, rules: &'a Calculus) -> Self {
        Writer {
            scope,
            proofs,
            rules,
            named: FxHashMap::default(),
            suggested: FxHashMap::default(),
            declared: FxHashMap::default(),
            locals: FxHashSet::default(),
            usages: FxHashMap::default(),
            last_number: 0,
        }
    }

    pub fn proofs(&self) -> &Proofs {
        self.proofs
    }

    pub(super) fn usage(&mut self, rule: &Arc<Rule>) -> Arc<Usage> {
        if let Some(known) = self.usages.get(&Arc::as_ptr(rule)) {
            return known.clone();
        }
        let usage = Arc::new(Usage::new(&self.proofs.store, rule, self.name_of(rule), self.rules));
        self.usages.insert(Arc::as_ptr(rule), usage.clone());
        usage
    }

    pub(super) fn name_of(&self, rule: &Arc<Rule>) -> String {
        if let Some(name) = self.declared.get(&Arc::as_ptr(rule)) {
            return name.clone();
        }
        let found = self.scope.lookup(Space::Rules, rule.name());
        let is_other = found.is_some_and(|entity| !entity.is_rule(rule));
        let prefix = if is_other || self.locals.contains(rule.name()) { LIBRARY_PREFIX } else { "" };
        format!("{prefix}{}", rule.name())
    }

    /// Takes a name for a new `have`: the author's if it is free, or else a number.
    pub(super) fn fresh_name(&mut self, step: Proof) -> String {
        let mut name = self.suggested.get(&step).cloned();
        loop {
            let hides_rule =
                |name: &String| self.scope.lookup(Space::Rules, name).is_some_and(|entity| entity.schema().is_some());
            if let Some(name) = name.filter(|name| !hides_rule(name) && self.locals.insert(name.clone())) {
                return name;
            }
            self.last_number += 1;
            name = Some(self.last_number.to_string());
        }
    }

    /// The premises of a step, as they are written.
    pub(super) fn premises(&self, step: Proof) -> SmallVec<[Proof; 4]> {
        self.proofs.premises(step).iter().map(|&premise| self.without_silent_steps(premise)).collect()
    }

    pub(super) fn without_silent_steps(&self, mut proof: Proof) -> Proof {
        if self.named.contains_key(&proof) {
            return proof;
        }
        let is_silent = |rule: &Arc<Rule>| {
            let shape = rule.structural_side().zip(rule.structural());
            shape.is_some_and(|(side, shape)| self.rules.has(Standard::of_structural(side, shape)))
        };
        while self.proofs.rule(proof).is_some_and(is_silent) {
            proof = self.proofs.premises(proof)[0];
        }
        proof
    }
}
