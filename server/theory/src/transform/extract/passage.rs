//! How one step passes the goal up to its premises, and the same step with another goal.

use crate::build::{Builder, Built};
use crate::formulas::members::difference;
use crate::formulas::walk;
use harrop_kernel::{Error, Formula, Inference, Members, Proof, Proofs, Rule, Shape, Store, Substitution};

/// Where the rule of a step has the parts of the goal that are on the step's right side.
pub(super) struct Passage {
    /// The letters and contexts that stand for parts, each with those parts. The rule treats them as it would any formula.
    carriers: Vec<(Formula, Members)>,
    /// The `q` of a conclusion `p → q` that is a part, where `p` is the goal's next hypothesis.
    consequent: Option<Formula>,
    /// The other parts, on which the rule acts.
    pub principal: Members,
}

impl Passage {
    /// `None` unless the step is one instance of a rule.
    pub fn of(proofs: &mut Proofs, step: Proof, parts: &[Formula], has_hypotheses: bool) -> Option<Passage> {
        let Inference::Instance(rule, substitution) = proofs.inference(step).clone() else { return None };
        let store = &mut proofs.store;
        let mut passage = Passage { carriers: Vec::new(), consequent: None, principal: parts.into() };
        for &member in &rule.conclusion().right {
            let (value, rest) = (substitution.members(store, &[member]), &mut passage.principal);
            let carried = difference(&value, &difference(&value, rest));
            match store.shape(member) {
                _ if carried.is_empty() => continue,
                _ if is_idle(store, &rule, member, member) => passage.carriers.push((member, carried.clone())),
                Shape::Imp(_, consequent) if has_hypotheses && is_idle(store, &rule, consequent, member) => {
                    passage.consequent = Some(consequent);
                }
                _ => continue,
            }
            *rest = difference(rest, &carried);
        }
        Some(passage)
    }

    /// Whether the step moves a hypothesis of the goal to the left.
    pub fn assumes(&self) -> bool {
        self.consequent.is_some()
    }

    /// The parts on the right side of each premise. `None` if some would have a hypothesis more than others.
    pub fn above(&self, proofs: &Proofs, step: Proof) -> Option<Vec<Members>> {
        let Inference::Instance(rule, substitution) = proofs.inference(step) else { return None };
        let carried = |member: &Formula| self.carriers.iter().find(|it| it.0 == *member).map(|it| it.1.clone());
        let consequent = |&member: &Formula| (self.consequent == Some(member)).then(|| substitution.letter(member));
        let rows = rule.premises().iter().map(|row| {
            let mut parts: Members = row.right.iter().filter_map(carried).flatten().collect();
            let is_level = parts.is_empty() || !self.assumes();
            parts.extend(row.right.iter().filter_map(consequent));
            is_level.then_some(parts)
        });
        rows.collect()
    }

    /// The step on new premises, with `new` in place of the parts. If it assumes a hypothesis, `new` starts with that.
    pub fn again(&self, builder: &mut Builder, step: Proof, new: Formula, premises: &[Proof]) -> Built {
        let Inference::Instance(rule, old) = builder.proofs.inference(step).clone() else {
            return Err(Error::Conclusion.into());
        };
        let store = &mut builder.proofs.store;
        let (contexts, letters): (Vec<_>, Vec<_>) = self.carriers.iter().partition(|it| store.has_context(it.0));
        let consequent = self.consequent.zip(store.shape(new).parts().last());
        let changed: Vec<_> = letters.iter().map(|it| (it.0, new)).chain(consequent).collect();
        let kept = old.letters().iter().copied().filter(|it| changed.iter().all(|other| other.0 != it.0));
        let mut substitution = Substitution::of_letters(kept.chain(changed.iter().copied()));
        old.contexts().iter().for_each(|(context, members)| substitution.set_context(*context, members.clone()));
        let is_concluded = self.assumes() || !self.principal.is_empty();
        for (context, parts) in contexts {
            let mut members = difference(&old.members(store, &[*context]), parts);
            let is_passed = rule.premises().iter().any(|row| row.right.contains(context));
            members.extend((is_passed || !is_concluded).then_some(new));
            substitution.set_context(*context, members);
        }
        builder.instance(&rule, substitution, premises)
    }
}

/// Whether it is a variable that the rule has only in this member of the conclusion, and alone on the right of premises.
fn is_idle(store: &Store, rule: &Rule, variable: Formula, member: Formula) -> bool {
    if !matches!(store.shape(variable), Shape::Atom(_) | Shape::Slot(_) | Shape::Context(_)) {
        return false;
    }
    let above = rule.premises().iter().flat_map(|row| &row.right).copied().filter(|&right| right != variable);
    let beside = difference(&rule.conclusion().right, &[member]);
    let antecedent = store.shape(member).parts().next();
    let left = rule.rows().flat_map(|row| &row.left).copied();
    !walk::subformulas(store, left.chain(above).chain(beside).chain(antecedent)).contains(&variable)
}
