//! Writes the steps themselves.

use super::haves;
use super::shape::Shape;
use super::state::Writer;
use crate::notation::printer::{Line, Piece};
use harrop_kernel::{Formula, Inference, Members, Node, Proof, Rule, Sequent, Store, Substitution};
use harrop_theory::Role;
use harrop_theory::members::difference;
use smallvec::SmallVec;
use std::sync::Arc;

/// A step of the kernel that applies a rule.
struct Instance {
    step: Proof,
    rule: Arc<Rule>,
    substitution: Substitution,
    shape: Arc<Shape>,
    premises: SmallVec<[Proof; 4]>,
}

/// A proof, and the left side of the goal that it will meet in the text.
struct Branch {
    proof: Proof,
    left: Members,
}

impl Writer<'_> {
    /// The steps that close `goal`, whose left side has all that `proof` needs.
    pub fn write(&mut self, proof: Proof, goal: &Sequent) -> Vec<Line> {
        let root = self.without_silent_steps(proof);
        let haves = haves::choose(self, root);
        self.last_number = 0;
        let names: Vec<String> = haves.iter().map(|&step| self.fresh_name(step)).collect();
        let mut lines = Vec::new();
        for (&step, name) in haves.iter().zip(&names) {
            let sequent = self.proofs.sequent(step).clone();
            let proof = self.steps(Branch { proof: step, left: sequent.left.clone() });
            self.named.insert(step, name.clone());
            lines.push(Line::Have(name.clone(), sequent, proof));
        }
        lines.extend(self.steps(Branch { proof: root, left: goal.left.clone() }));
        for (step, name) in haves.iter().zip(&names) {
            self.named.remove(step);
            self.locals.remove(name);
        }
        lines
    }

    fn steps(&mut self, branch: Branch) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut next = Some(branch);
        while let Some(Branch { proof, left }) = next.take() {
            let Some(instance) = self.instance(proof) else {
                lines.push(Line::word(self.named.get(&proof).map_or("?", |name| name)));
                break;
            };
            match self.facts(&instance.premises) {
                Some(facts) => lines.push(self.forward(&instance, &facts)),
                None => next = self.backward(instance, left, &mut lines),
            }
        }
        lines
    }

    /// `None` for a step that has a name, or is a hole.
    fn instance(&mut self, step: Proof) -> Option<Instance> {
        if self.named.contains_key(&step) {
            return None;
        }
        let Inference::Instance(rule, substitution) = self.proofs.inference(step).clone() else { return None };
        Some(Instance { step, shape: self.shape(&rule), premises: self.premises(step), rule, substitution })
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
        let name = |premise: &Proof| {
            if let Some(name) = self.named.get(premise) {
                return Some(name.clone());
            }
            let axiom = self.proofs.rule(*premise).filter(|rule| rule.premises().is_empty())?.clone();
            Some(self.shape(&axiom).name.clone())
        };
        premises.iter().map(name).collect()
    }

    /// A step that closes its goal from these facts.
    fn forward(&self, instance: &Instance, facts: &[String]) -> Line {
        let is_settled_by_a_fact = |&letter: &Formula| {
            let mut rows = instance.rule.premises().iter().zip(&instance.premises);
            rows.any(|(row, premise)| row.right == Some(letter) && self.named.contains_key(premise))
        };
        let mut words = vec![Piece::Text(instance.shape.name.clone())];
        if !instance.shape.open_letters.iter().all(is_settled_by_a_fact) {
            self.with(instance, &mut words);
        }
        if !facts.is_empty() {
            words.push(Piece::Text(format!(" from {}", facts.join(", "))));
        }
        Line::Step(words)
    }

    /// Writes a step that leaves goals, and their proofs. If the last goes on without braces, it is given back.
    fn backward(&mut self, mut instance: Instance, left: Members, lines: &mut Vec<Line>) -> Option<Branch> {
        let mut words = vec![Piece::Text(instance.shape.name.clone())];
        let rest = self.on(&instance, left, lines, &mut words);
        self.with(&instance, &mut words);
        lines.push(Line::Step(words));

        let Instance { rule, substitution, shape, premises, .. } = &mut instance;
        shape.pass_context(&self.proofs.store, &rest, substitution);
        let branch = |(row, &proof): (&Sequent, &Proof)| Branch {
            proof,
            left: substitution.members(&mut self.proofs.store, &row.left),
        };
        let mut branches: Vec<Branch> = rule.premises().iter().zip(premises.iter()).map(branch).collect();
        // After a lemma, the main line of the proof goes on.
        let goes_on =
            premises.len() == 1 || !shape.open_letters.is_empty() || self.is_long(premises[premises.len() - 1]);
        let main_line = if goes_on { branches.pop() } else { None };
        let blocks: Vec<Vec<Line>> = branches.into_iter().map(|branch| self.steps(branch)).collect();
        if blocks.iter().all(|block| block.len() == 1) {
            lines.extend(blocks.into_iter().flatten());
        } else {
            lines.extend(blocks.into_iter().map(Line::Block));
        }
        main_line
    }

    /// Whether more than one branching is still to come on a step's last branch.
    fn is_long(&self, step: Proof) -> bool {
        let onward = |step: &Proof| self.premises(*step).last().copied().filter(|_| !self.named.contains_key(step));
        std::iter::successors(Some(step), onward)
            .filter(|step| !self.named.contains_key(step) && self.proofs.premises(*step).len() > 1)
            .nth(1)
            .is_some()
    }

    fn with(&self, instance: &Instance, words: &mut Vec<Piece>) {
        let letters = &instance.shape.open_letters;
        for (at, &letter) in letters.iter().enumerate() {
            words.push(Piece::Text(if at == 0 { " with " } else { ", " }.into()));
            if letters.len() > 1
                && let Node::Atom(name) = self.proofs.store.node(letter)
            {
                words.push(Piece::Text(format!("{} := ", self.proofs.store.text(name))));
            }
            words.push(Piece::Formula(instance.substitution.letter(letter)));
        }
    }

    /// Writes any `Lc` and `on` that a step needs, and gives the goal's left side without the principal formulas.
    fn on(&mut self, instance: &Instance, mut left: Members, lines: &mut Vec<Line>, words: &mut Vec<Piece>) -> Members {
        let store = &mut self.proofs.store;
        let conclusion = &instance.rule.conclusion().left;
        let patterns: Members = conclusion.iter().copied().filter(|&member| !store.is_opaque(member)).collect();
        let principals = instance.substitution.members(store, &patterns);
        let needed = instance.substitution.members(store, conclusion);
        if patterns.iter().zip(&principals).any(|(&pattern, &principal)| has_rival(store, pattern, principal, &left)) {
            for (at, &principal) in principals.iter().enumerate() {
                words.extend([Piece::Text(if at == 0 { " on " } else { ", " }.into()), Piece::Formula(principal)]);
            }
        }
        for copy in difference(&needed, &left).into_iter().filter(|copy| principals.contains(copy)) {
            let contraction = self.kit.rule(Role::Lc, self.proofs.sequent(instance.step).right);
            let name = contraction.map(|rule| self.name_of(rule)).unwrap_or_default();
            lines.push(Line::Step(vec![Piece::Text(format!("{name} on ")), Piece::Formula(copy)]));
            left.push(copy);
        }
        difference(&left, &principals)
    }
}

/// Whether `pattern` might match another formula of `left` than `principal`.
fn has_rival(store: &Store, pattern: Formula, principal: Formula, left: &[Formula]) -> bool {
    let connective = |formula| std::mem::discriminant(&store.node(formula));
    let matches_anything = matches!(store.node(pattern), Node::Atom(_));
    left.iter().any(|&other| other != principal && (matches_anything || connective(other) == connective(pattern)))
}
