//! Short cut-free proofs of small goals, as a teacher would write them.
//!
//! Invertible rules come first, and choices are tried to a growing depth. The left side only grows
//! during the search; a rule whose formulas the proof above it does not use is then left out.

use crate::{Builder, Law, Meter, Role, Stuck, deep};
use harrop_kernel::{Formula, Members, Node, Proof, Sequent};
use rustc_hash::FxHashMap;

const MAX_DEPTH: usize = 12;

type Attempt = Result<Option<Proof>, Stuck>;

struct Search<'a, 'b> {
    builder: &'a mut Builder<'b>,
    meter: &'a mut Meter,
    /// Goals that have failed, with the depth that they had.
    failed: FxHashMap<Sequent, usize>,
}

pub(super) fn prove(builder: &mut Builder, goal: &Sequent, meter: &mut Meter) -> Attempt {
    let mut search = Search { builder, meter, failed: FxHashMap::default() };
    (0..=MAX_DEPTH).find_map(|depth| search.prove(&goal.left, goal.right, depth).transpose()).transpose()
}

impl Search<'_, '_> {
    fn prove(&mut self, left: &[Formula], right: Option<Formula>, depth: usize) -> Attempt {
        self.meter.charge(4 + left.len())?;
        match right {
            Some(right) if left.contains(&right) => return self.builder.id(right).map(Some),
            Some(Formula::TOP) => return self.builder.top().map(Some),
            _ if left.contains(&Formula::BOT) => return self.builder.bottom(right).map(Some),
            _ => {}
        }
        let mut key = Sequent::new(left.iter().copied(), right);
        key.left.sort_unstable();
        if self.failed.get(&key).is_some_and(|&tried| tried >= depth) {
            return Ok(None);
        }
        let found = deep(|| self.invert(left, right, depth))?;
        if found.is_none() {
            self.failed.insert(key, depth);
        }
        Ok(found)
    }

    fn with(&mut self, left: &[Formula], added: &[Formula], right: Option<Formula>, depth: usize) -> Attempt {
        self.prove(&crate::members::distinct(&[left, added].concat()), right, depth)
    }

    fn then(
        &mut self,
        attempt: Option<Proof>,
        conclude: impl FnOnce(&mut Builder, Proof) -> Result<Proof, Stuck>,
    ) -> Attempt {
        attempt.map(|proof| conclude(self.builder, proof)).transpose()
    }

    fn invert(&mut self, left: &[Formula], right: Option<Formula>, depth: usize) -> Attempt {
        let goal = right.map(|right| self.builder.node(right));
        if let Some(Node::Imp(a, b)) = goal {
            let premise = self.with(left, &[a], Some(b), depth)?;
            return self.then(premise, |builder, proof| builder.imp_intro(a, proof));
        }
        for &member in left {
            match self.builder.node(member) {
                Node::And(a, b) if !left.contains(&a) || !left.contains(&b) => {
                    let premise = self.with(left, &[a, b], right, depth)?;
                    return self.then(premise, |builder, proof| builder.and_left(a, b, proof));
                }
                Node::Box(a)
                    if self.builder.kit.has_law(Law::Ta)
                        && !left.contains(&a)
                        && !self.builder.proofs.store.is_opaque(a) =>
                {
                    let premise = self.with(left, &[a], right, depth)?;
                    return self.then(premise, |builder, proof| {
                        let lemma = builder.id(member).and_then(|id| builder.by_law(Law::Ta, a, id))?;
                        builder.cut(lemma, proof)
                    });
                }
                _ => {}
            }
        }
        if let Some(Node::And(a, b)) = goal {
            let Some(first) = self.prove(left, Some(a), depth)? else { return Ok(None) };
            let second = self.prove(left, Some(b), depth)?;
            return self.then(second, |builder, second| builder.and_intro(first, second));
        }
        for &member in left {
            if let Node::Or(a, b) = self.builder.node(member)
                && !left.contains(&a)
                && !left.contains(&b)
            {
                let first = self.with(left, &[a], right, depth)?;
                let Some(first) = first.filter(|&first| self.builder.uses(first, a)) else { return Ok(first) };
                let second = self.with(left, &[b], right, depth)?;
                let Some(second) = second.filter(|&second| self.builder.uses(second, b)) else { return Ok(second) };
                return self.builder.left(Role::LOr, &[a, b], &[first, second]).map(Some);
            }
        }
        let Some(depth) = depth.checked_sub(1) else { return Ok(None) };
        match self.choose_right(left, goal, depth)? {
            None => self.choose_implication(left, right, depth),
            found => Ok(found),
        }
    }

    fn choose_right(&mut self, left: &[Formula], goal: Option<Node>, depth: usize) -> Attempt {
        let unbox =
            |&member: &Formula| if let Node::Box(inner) = self.builder.node(member) { Some(inner) } else { None };
        let (kit, unboxed) = (self.builder.kit, left.iter().filter_map(unbox).collect::<Members>());
        match goal {
            Some(Node::Or(a, b)) => {
                let first = self.prove(left, Some(a), depth)?;
                let premise = if first.is_some() { first } else { self.prove(left, Some(b), depth)? };
                self.then(premise, |builder, proof| builder.or_intro(a, b, proof))
            }
            Some(Node::Box(a)) if kit.has(Role::KBox) => {
                let premise = self.prove(&unboxed, Some(a), depth)?;
                self.then(premise, |builder, proof| builder.k_box(proof))
            }
            Some(whole @ Node::Dia(a)) => {
                for &member in left {
                    let Node::Dia(active) = self.builder.node(member) else { continue };
                    for (role, context) in
                        [(Role::KDia, &unboxed[..]), (Role::LDia, left)].into_iter().filter(|pair| kit.has(pair.0))
                    {
                        if let Some(premise) = self.with(context, &[active], Some(a), depth)? {
                            return self.builder.diamond(role, active, premise).map(Some);
                        }
                        let whole = self.builder.make(whole);
                        let is_new = role == Role::KDia || !left.contains(&active);
                        if kit.has_law(Law::FourB)
                            && is_new
                            && let Some(premise) = self.with(context, &[active], Some(whole), depth)?
                        {
                            let twice = self.builder.diamond(role, active, premise)?;
                            return self.builder.by_law(Law::FourB, a, twice).map(Some);
                        }
                    }
                }
                let premise = if kit.has_law(Law::Tb) { self.prove(left, Some(a), depth)? } else { None };
                self.then(premise, |builder, proof| builder.by_law(Law::Tb, a, proof))
            }
            _ => Ok(None),
        }
    }

    /// `LImp`. Once an antecedent is proved, taking the consequent loses nothing.
    fn choose_implication(&mut self, left: &[Formula], right: Option<Formula>, depth: usize) -> Attempt {
        let open = |&member: &Formula| match self.builder.node(member) {
            Node::Imp(a, b) if !left.contains(&b) => Some((a, b)),
            _ => None,
        };
        let mut implications: Vec<(Formula, Formula)> = left.iter().filter_map(open).collect();
        implications.sort_by_key(|&(a, b)| (!left.contains(&a), Some(b) != right, b != Formula::BOT));
        for (a, b) in implications {
            if let Some(argument) = self.prove(left, Some(a), depth)? {
                let rest = self.with(left, &[b], right, depth + 1)?;
                let Some(rest) = rest.filter(|&rest| self.builder.uses(rest, b)) else { return Ok(rest) };
                return self.builder.left(Role::LImp, &[a, b], &[argument, rest]).map(Some);
            }
        }
        Ok(None)
    }
}
