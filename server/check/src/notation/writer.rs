//! Writes a kernel proof as steps for people to read.
//!
//! A line that is shared, that the author had named, or that would nest too deep becomes a `have`.
//! The rest is written backward, with `on`, `with` and `Lc` only where a step needs them. Silent
//! steps are left out. Nothing here is trusted: whoever offers the text checks it first.

use super::printer::{Line, Piece};
use crate::source::Space;
use crate::statements::Scope;
use harrop_grammar::names::LIBRARY_PREFIX;
use harrop_kernel::{Formula, Inference, Members, Node, Proof, Proofs, Rule, Sequent, Substitution};
use harrop_theory::members::difference;
use harrop_theory::{Kit, Role, essential, walk};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A part of a proof that nests deeper, or has more steps, gets a `have` of its own.
const MAX_HEIGHT: u32 = 5;
const MAX_STEPS: u32 = 40;

pub struct Writer<'a> {
    /// Where the text will stand.
    scope: &'a dyn Scope,
    proofs: &'a mut Proofs,
    kit: &'a Kit,
    /// Steps that have a name already.
    pub named: FxHashMap<Proof, String>,
    /// The author's names for steps, to be used again.
    pub suggested: FxHashMap<Proof, String>,
    /// Rules that the new text itself declares.
    pub declared: FxHashMap<*const Rule, String>,
    /// The names of facts that are in scope, or must not be hidden.
    pub locals: FxHashSet<String>,
    shapes: FxHashMap<*const Rule, Arc<Shape>>,
    last_number: usize,
}

/// What it takes to write a rule as a step.
struct Shape {
    name: String,
    open_letters: Vec<Formula>,
    /// The context that passes from the goal to the premises, and its boxes in the conclusion.
    context: Option<(Formula, usize)>,
    /// Whether the goal determines the premises' contexts.
    works_backward: bool,
}

impl<'a> Writer<'a> {
    pub fn new(scope: &'a dyn Scope, proofs: &'a mut Proofs, kit: &'a Kit) -> Self {
        let (named, suggested, declared, locals, shapes) = Default::default();
        Writer { scope, proofs, kit, named, suggested, declared, locals, shapes, last_number: 0 }
    }

    pub fn proofs(&self) -> &Proofs {
        self.proofs
    }

    fn shape(&mut self, rule: &Arc<Rule>) -> Arc<Shape> {
        if let Some(known) = self.shapes.get(&Arc::as_ptr(rule)) {
            return known.clone();
        }
        let store = &self.proofs.store;
        let contexts =
            |row: &Sequent| row.left.iter().filter_map(|&member| store.as_context(member)).collect::<Vec<_>>();
        let (below, above): (Vec<_>, Vec<_>) =
            (contexts(rule.conclusion()), rule.premises().iter().flat_map(contexts).collect());
        let keeps_slot = |row: &Sequent| {
            row.right.is_none_or(|right| !store.is_opaque(right) || row.right == rule.conclusion().right)
        };
        let context = below.first().copied().filter(|_| below.len() == 1);
        let works_backward = above.iter().all(|place| context.is_some_and(|context| context.0 == place.0))
            && rule.premises().iter().all(keeps_slot);
        let shape =
            Shape { name: self.name_of(rule), open_letters: walk::open_letters(store, rule), context, works_backward };
        self.shapes.entry(Arc::as_ptr(rule)).or_insert(Arc::new(shape)).clone()
    }

    fn name_of(&self, rule: &Arc<Rule>) -> String {
        if let Some(name) = self.declared.get(&Arc::as_ptr(rule)) {
            return name.clone();
        }
        let found = self.scope.lookup(Space::Rules, rule.name());
        let is_other =
            found.is_some_and(|entity| entity.schema().is_none_or(|schema| !Arc::ptr_eq(&schema.rule, rule)));
        let prefix = if is_other || self.locals.contains(rule.name()) { LIBRARY_PREFIX } else { "" };
        format!("{prefix}{}", rule.name())
    }

    fn premises(&self, step: Proof) -> smallvec::SmallVec<[Proof; 4]> {
        self.proofs.premises(step).iter().map(|&premise| self.core(premise)).collect()
    }

    fn core(&self, proof: Proof) -> Proof {
        if self.named.contains_key(&proof) { proof } else { essential(self.proofs, proof) }
    }

    /// The steps that close `goal`, whose left side has all that `proof` needs.
    pub fn write(&mut self, proof: Proof, goal: &Sequent) -> Vec<Line> {
        let root = self.core(proof);
        let mut lines = Vec::new();
        self.last_number = 0;
        let haves = self.choose_haves(root);
        let locals: Vec<String> = haves.iter().map(|&step| self.fresh_name(step)).collect();
        for (&step, name) in haves.iter().zip(&locals) {
            let (sequent, mut proof) = (self.proofs.sequent(step).clone(), Vec::new());
            self.steps(step, sequent.left.clone(), &mut proof);
            self.named.insert(step, name.clone());
            lines.push(Line::Have(name.clone(), sequent, proof));
        }
        self.steps(root, goal.left.clone(), &mut lines);
        haves.iter().for_each(|step| _ = self.named.remove(step));
        locals.iter().for_each(|name| _ = self.locals.remove(name));
        lines
    }

    /// The steps that get a `have`, oldest first.
    fn choose_haves(&mut self, root: Proof) -> Vec<Proof> {
        // For each step: how often it is used, and the height and size of its text.
        let mut parts = FxHashMap::<Proof, (u32, u32, u32)>::from_iter([(root, (0, 0, 0))]);
        let (mut order, mut next) = (vec![root], 0);
        while let Some(&step) = order.get(next).inspect(|_| next += 1) {
            let Some(rule) = self.proofs.rule(step).cloned().filter(|_| !self.named.contains_key(&step)) else {
                continue;
            };
            let is_forward = !self.kit.is_structural() || !self.shape(&rule).works_backward;
            for premise in self.premises(step) {
                let uses = &mut parts.entry(premise).or_default().0;
                order.extend((*uses == 0).then_some(premise));
                *uses = uses.saturating_add(if is_forward { u32::MAX } else { 1 });
            }
        }
        order.sort_unstable();
        let mut haves = Vec::new();
        for step in order.into_iter().filter(|step| *step != root && !self.named.contains_key(step)) {
            let (premises, uses) = (self.premises(step), parts[&step].0);
            let nests = |at: usize| u32::from(at + 1 < premises.len());
            let height =
                premises.iter().enumerate().map(|(at, premise)| parts[premise].1 + nests(at)).max().unwrap_or(0);
            let size = premises.iter().fold(1, |size, premise| size + parts[premise].2);
            let is_named = uses == u32::MAX
                || uses > 1 && size > 3
                || height >= MAX_HEIGHT
                || size > MAX_STEPS
                || self.suggested.contains_key(&step);
            parts.insert(step, if is_named { (uses, 0, 1) } else { (uses, height, size) });
            haves.extend(is_named.then_some(step));
        }
        haves
    }

    fn fresh_name(&mut self, step: Proof) -> String {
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

    /// Appends the steps that prove `step`'s right side from `left`.
    fn steps(&mut self, mut step: Proof, mut left: Members, lines: &mut Vec<Line>) {
        loop {
            let (rule, mut substitution) = match (self.named.get(&step), self.proofs.inference(step)) {
                (None, Inference::Instance(rule, substitution)) => (rule.clone(), substitution.clone()),
                (name, _) => return lines.push(Line::word(name.map_or("?", |name| name))),
            };
            let (shape, premises) = (self.shape(&rule), self.premises(step));
            let mut words = vec![Piece::Text(shape.name.clone())];
            if let Some(facts) = self.facts(&premises) {
                let is_settled = |&letter: &Formula| {
                    rule.premises()
                        .iter()
                        .zip(&premises)
                        .any(|(row, p)| row.right == Some(letter) && self.named.contains_key(p))
                };
                if !shape.open_letters.iter().all(is_settled) {
                    self.with(&shape, &substitution, &mut words);
                }
                words.extend((!facts.is_empty()).then(|| Piece::Text(format!(" from {}", facts.join(", ")))));
                return lines.push(Line::Step(words));
            }
            let rest = self.on(&rule, &substitution, step, left, lines, &mut words);
            self.with(&shape, &substitution, &mut words);
            lines.push(Line::Step(words));
            if let Some((context, boxes)) = shape.context {
                let store = &self.proofs.store;
                let unbox = |formula, _| if let Node::Box(inner) = store.node(formula) { Some(inner) } else { None };
                substitution.set_context(
                    context,
                    rest.iter().filter_map(|&member| (0..boxes).try_fold(member, unbox)).collect(),
                );
            }
            // After a lemma, the main line of the proof goes on without braces.
            let goes_on =
                premises.len() == 1 || !shape.open_letters.is_empty() || self.is_long(premises[premises.len() - 1]);
            let mut goals: Vec<Members> =
                rule.premises().iter().map(|row| substitution.members(&mut self.proofs.store, &row.left)).collect();
            let last = goes_on.then(|| goals.pop()).flatten();
            let branch = |(&premise, goal)| {
                let mut block = Vec::new();
                self.steps(premise, goal, &mut block);
                block
            };
            let branches: Vec<Vec<Line>> = premises.iter().zip(goals).map(branch).collect();
            if branches.iter().all(|branch| branch.len() == 1) {
                lines.extend(branches.into_iter().flatten());
            } else {
                lines.extend(branches.into_iter().map(Line::Block));
            }
            let Some(goal) = last else { return };
            (step, left) = (premises[premises.len() - 1], goal);
        }
    }

    /// Whether more than one branching is still to come on a step's last branch.
    fn is_long(&self, step: Proof) -> bool {
        let onward = |step: &Proof| self.premises(*step).last().copied().filter(|_| !self.named.contains_key(step));
        std::iter::successors(Some(step), onward)
            .filter(|step| !self.named.contains_key(step) && self.proofs.premises(*step).len() > 1)
            .nth(1)
            .is_some()
    }

    /// The names for `from`, if every premise can be named and one of them is a fact of the proof.
    fn facts(&mut self, premises: &[Proof]) -> Option<Vec<String>> {
        let is_cited = |step: &Proof| {
            self.named.contains_key(step)
                || self.proofs.rule(*step).is_some_and(|rule| self.kit.role_of(rule).is_none())
        };
        if !premises.is_empty() && !premises.iter().any(is_cited) {
            return None;
        }
        let name = |premise: &Proof| match self.named.get(premise) {
            Some(name) => Some(name.clone()),
            None => self
                .proofs
                .rule(*premise)
                .cloned()
                .filter(|rule| rule.premises().is_empty())
                .map(|rule| self.shape(&rule).name.clone()),
        };
        premises.iter().map(name).collect()
    }

    fn with(&self, shape: &Shape, substitution: &Substitution, words: &mut Vec<Piece>) {
        for (at, &letter) in shape.open_letters.iter().enumerate() {
            words.push(Piece::Text(if at == 0 { " with " } else { ", " }.into()));
            if let (Node::Atom(name), true) = (self.proofs.store.node(letter), shape.open_letters.len() > 1) {
                words.push(Piece::Text(format!("{} := ", self.proofs.store.text(name))));
            }
            words.push(Piece::Formula(substitution.letter(letter)));
        }
    }

    /// Writes any `Lc` and `on` that a step needs, and gives the goal's left side without the principal formulas.
    fn on(
        &mut self,
        rule: &Rule,
        substitution: &Substitution,
        step: Proof,
        mut left: Members,
        lines: &mut Vec<Line>,
        words: &mut Vec<Piece>,
    ) -> Members {
        let store = &mut self.proofs.store;
        let patterns: Members =
            rule.conclusion().left.iter().copied().filter(|&member| !store.is_opaque(member)).collect();
        let principals = substitution.members(store, &patterns);
        let needed = substitution.members(store, &rule.conclusion().left);
        let has_rival = patterns.iter().zip(&principals).any(|(&pattern, &principal)| {
            let (node, kind) = (store.node(pattern), std::mem::discriminant);
            left.iter().any(|&other| {
                other != principal && (matches!(node, Node::Atom(_)) || kind(&store.node(other)) == kind(&node))
            })
        });
        for copy in difference(&needed, &left).into_iter().filter(|copy| principals.contains(copy)) {
            let contraction = self.kit.rule(Role::Lc, self.proofs.sequent(step).right).map(|rule| self.name_of(rule));
            lines.push(Line::Step(vec![
                Piece::Text(format!("{} on ", contraction.unwrap_or_default())),
                Piece::Formula(copy),
            ]));
            left.push(copy);
        }
        for (at, &principal) in principals.iter().enumerate().filter(|_| has_rival) {
            words.extend([Piece::Text(if at == 0 { " on " } else { ", " }.into()), Piece::Formula(principal)]);
        }
        difference(&left, &principals)
    }
}
