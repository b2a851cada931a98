//! A prover that tries every instance of every rule, and the small sequents to try it on. It shares no code with Harrop.

use crate::formula::{Bindings, Formula, Sequent, make};
use crate::rulebook::{Rule, Rulebook};
use fastrand::Rng;
use std::collections::HashMap;
use std::rc::Rc;

/// It gives up above this height, and after this many goals.
const MAX_HEIGHT: usize = 9;
const MAX_GOALS: usize = 500;

pub struct Derivation {
    pub rule: String,
    pub sequent: Sequent,
    pub premises: Vec<Rc<Derivation>>,
}

impl Derivation {
    /// Adds a `have` for each step, and gives the name of the last.
    pub fn write(&self, haves: &mut Vec<String>) -> String {
        let from: Vec<String> = self.premises.iter().map(|premise| premise.write(haves)).collect();
        let from = if from.is_empty() { String::new() } else { format!(" from {}", from.join(", ")) };
        haves.push(format!("have h{}: {} by {}{from}", haves.len(), self.sequent, self.rule));
        format!("h{}", haves.len() - 1)
    }
}

#[derive(Clone)]
pub enum Verdict {
    Proved(Rc<Derivation>),
    Unprovable,
    Unknown,
}

/// The values of the letters, and of the contexts.
#[derive(Clone, Default)]
pub struct Instance(pub Bindings, pub HashMap<String, Vec<Formula>>);

impl Instance {
    pub fn of(&self, row: &Sequent) -> Sequent {
        let members = |pattern: &Formula| match pattern.as_context() {
            Some(name) => self
                .1
                .get(name)
                .into_iter()
                .flatten()
                .map(|it| pattern.with(&[(name.into(), it.clone())].into()))
                .collect(),
            None => vec![pattern.with(&self.0)],
        };
        sorted(row.left.iter().flat_map(members).collect(), row.right.iter().flat_map(members).collect())
    }
}

pub fn sorted(mut left: Vec<Formula>, mut right: Vec<Formula>) -> Sequent {
    left.sort();
    right.sort();
    Sequent { left, right }
}

/// Each member goes to a formula of the conclusion that has none yet, or into a context.
pub fn instances(rule: &Rule, goal: &Sequent) -> Vec<Instance> {
    let mut all = vec![Instance::default()];
    for (patterns, members) in [(&rule.conclusion().left, &goal.left), (&rule.conclusion().right, &goal.right)] {
        let formulas: Vec<&Formula> = patterns.iter().filter(|it| it.as_context().is_none()).collect();
        let mut ways: Vec<(Instance, Vec<&Formula>)> = all.into_iter().map(|it| (it, formulas.clone())).collect();
        for member in members {
            for (instance, free) in std::mem::take(&mut ways) {
                for at in 0..free.len() {
                    let (mut instance, mut free) = (instance.clone(), free.clone());
                    ways.extend(free.remove(at).matches(member, &mut instance.0).then_some((instance, free)));
                }
                for (pattern, name) in patterns.iter().filter_map(|it| Some((it, it.as_context()?))) {
                    let (mut instance, mut inner) = (instance.clone(), Bindings::new());
                    if pattern.matches(member, &mut inner) {
                        instance.1.entry(name.into()).or_default().push(inner[name].clone());
                        ways.push((instance, free.clone()));
                    }
                }
            }
        }
        all = ways.into_iter().filter(|way| way.1.is_empty()).map(|way| way.0).collect();
    }
    all.retain(|it| rule.atomic.iter().filter_map(|letter| it.0.get(letter)).all(Formula::is_letter));
    all
}

pub fn prove(book: &Rulebook, goal: &Sequent) -> Verdict {
    let mut goals = 0;
    let mut verdicts = (1..=MAX_HEIGHT).map(|height| search(book, goal, height, &mut Vec::new(), &mut goals));
    verdicts.find(|verdict| !matches!(verdict, Verdict::Unknown)).unwrap_or(Verdict::Unknown)
}

/// A proof of least height has no sequent twice on a branch.
fn search(book: &Rulebook, goal: &Sequent, height: usize, below: &mut Vec<Sequent>, goals: &mut usize) -> Verdict {
    *goals += 1;
    if below.contains(goal) {
        return Verdict::Unprovable;
    } else if height == 0 || *goals > MAX_GOALS || goal.formulas().count() > 7 {
        return Verdict::Unknown;
    }
    below.push(goal.clone());
    let mut verdict = Verdict::Unprovable;
    'rules: for rule in &book.0 {
        for instance in instances(rule, goal) {
            if !is_determined(rule) {
                verdict = Verdict::Unknown;
                continue 'rules;
            }
            let mut premises = Vec::new();
            for row in rule.premises() {
                match search(book, &instance.of(row), height - 1, below, goals) {
                    Verdict::Proved(premise) => premises.push(premise),
                    Verdict::Unprovable => break,
                    Verdict::Unknown => {
                        verdict = Verdict::Unknown;
                        break;
                    }
                }
            }
            if premises.len() == rule.premises().len() {
                verdict =
                    Verdict::Proved(Rc::new(Derivation { rule: rule.name.clone(), sequent: goal.clone(), premises }));
                break 'rules;
            }
        }
    }
    below.pop();
    verdict
}

/// Whether the conclusion has every letter and context of the premises.
pub fn is_determined(rule: &Rule) -> bool {
    fn leaves(formula: &Formula) -> Vec<&str> {
        if formula.is_letter() { vec![&formula.0] } else { formula.1.iter().flat_map(leaves).collect() }
    }
    let below: Vec<&str> = rule.conclusion().formulas().flat_map(leaves).collect();
    rule.premises().iter().flat_map(Sequent::formulas).flat_map(leaves).all(|leaf| below.contains(&leaf))
}

pub fn random_formula(rng: &mut Rng, connectives: &[Formula], depth: usize) -> Formula {
    let Some(connective) = rng.choice(connectives).filter(|_| depth > 0 && rng.usize(..6) > 0) else {
        return make(["a", "a", "b"][rng.usize(..3)], []);
    };
    connective.with(&["a", "b"].map(|letter| (letter.to_string(), random_formula(rng, connectives, depth - 1))).into())
}

/// A sequent with these formulas in it, and a few more that are related to them, so that it is often provable.
pub fn random_sequent(rng: &mut Rng, book: &Rulebook, left: &[Formula], right: &[Formula]) -> Sequent {
    let (connectives, is_wide) = (book.connectives(), book.is_wide());
    let mut related: Vec<Formula> = left.iter().chain(right).cloned().collect();
    related.extend(related.clone().into_iter().flat_map(|formula| formula.1));
    related.push(random_formula(rng, &connectives, 1));
    let another = |rng: &mut Rng| {
        let [first, second] = [(); 2].map(|()| related[rng.usize(..related.len())].clone());
        let joined = rng.choice(&connectives).filter(|_| rng.usize(..3) == 0);
        joined.map_or(first.clone(), |it| it.with(&[("a".into(), first), ("b".into(), second)].into()))
    };
    let counts = [
        rng.usize(usize::from(left.is_empty())..3),
        if is_wide { rng.usize(..2) } else { 0 }.max(usize::from(right.is_empty())),
    ];
    let [more_left, more_right]: [Vec<Formula>; 2] = counts.map(|count| (0..count).map(|_| another(rng)).collect());
    sorted([left, &more_left].concat(), [right, &more_right].concat())
}
