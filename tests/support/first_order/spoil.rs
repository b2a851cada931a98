//! The slips that people make with variables. A few of them leave a proof right.

use super::generate::VARIABLES;
use super::replay::Step;
use super::tree::{Tree, apply, name};
use fastrand::Rng;

/// Changes a proof, and says how.
pub fn spoil(steps: &mut [Step], rng: &mut Rng) -> &'static str {
    let has = |letter: &str| Vec::from_iter((0..steps.len()).filter(|&at| steps[at].with.contains_key(letter)));
    let (with_variable, with_term) = (rng.choice(has("y")), rng.choice(has("t")));
    let mut other = name(rng.choice(VARIABLES).unwrap());
    match (rng.usize(..6), with_variable, with_term) {
        (choice @ 0..=2, Some(at), _) => {
            let old = steps[at].with["y"].1.head();
            let below = steps[at].row.formulas().flat_map(Tree::terms).filter(|term| term.parts().is_empty());
            other = rng.choice(Vec::from_iter(below)).unwrap_or(other);
            other = if choice == 2 && rng.bool() { apply("g", [&name(&old)]) } else { other };
            for above in ancestors(steps, at) {
                change(&mut steps[above], &|tree| tree.replace(&old, &other));
                steps[above].with.values_mut().for_each(|(places, value)| *value = within(places, value, &old, &other));
            }
            steps[at].with.insert("y".into(), (Vec::new(), other));
            "eigenvariable"
        }
        (3, _, Some(at)) => {
            steps[at].with.insert("t".into(), (Vec::new(), other));
            "term"
        }
        (4, ..) => {
            let old = name(["c", "2", "0"][rng.usize(..3)]);
            for step in steps {
                change(step, &|tree| carelessly(tree, &old, &other));
                step.with.values_mut().for_each(|(_, value)| *value = carelessly(value, &old, &other));
            }
            "capture"
        }
        _ => {
            change(&mut steps[rng.usize(..steps.len())], &|tree| rebound(tree, &other.head()));
            "binder"
        }
    }
}

fn change(step: &mut Step, change: &dyn Fn(&Tree) -> Tree) {
    step.row = step.row.map(change);
}

fn ancestors(steps: &[Step], of: usize) -> Vec<usize> {
    steps[of].premises.iter().flat_map(|&premise| [vec![premise], ancestors(steps, premise)].concat()).collect()
}

/// Replaces a variable in the value of a letter, whose place keeps its name.
fn within(places: &[String], value: &Tree, old: &str, new: &Tree) -> Tree {
    if places.iter().any(|place| place == old) { value.clone() } else { value.replace(old, new) }
}

/// Substitution that captures.
fn carelessly(tree: &Tree, old: &Tree, new: &Tree) -> Tree {
    match tree {
        _ if tree == old => new.clone(),
        Tree::Apply(head, parts) => {
            Tree::Apply(head.clone(), parts.iter().map(|it| carelessly(it, old, new)).collect())
        }
        Tree::Bind(sign, variable, body) => Tree::Bind(*sign, variable.clone(), carelessly(body, old, new).into()),
    }
}

/// Gives the outermost quantifier another variable, whether or not the body has that.
fn rebound(tree: &Tree, new: &str) -> Tree {
    let Tree::Bind(sign, variable, body) = tree else { return tree.clone() };
    Tree::Bind(*sign, new.into(), carelessly(body, &name(variable), &name(new)).into())
}
