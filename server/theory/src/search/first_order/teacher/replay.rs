//! Builds the steps that the search has listed.

use super::search::Step;
use crate::build::{Axioms, Builder, Built, Quantifiers};
use crate::rules::Standard;
use crate::search::first_order::backtracking::Path;
use crate::search::first_order::lemmas;
use crate::work::Meter;
use harrop_kernel::{Error, Proof, Shape, Side};

/// From the last on, so that the proofs of a step's premises are on a stack, the first on top.
pub(super) fn run(
    builder: &mut Builder,
    (quantifiers, axioms): (&Quantifiers, &Axioms),
    Path { steps, mut unifier, .. }: Path<Step>,
    meter: &mut Meter,
) -> Built {
    let mut stack: Vec<Proof> = Vec::new();
    for step in steps.into_iter().rev() {
        let mut resolve = |builder: &mut Builder, formula| unifier.resolve(&mut builder.proofs.store, formula);
        let mut premise = || stack.pop().ok_or(Error::Conclusion);
        let proof = match step {
            Step::Top => builder.top()?,
            Step::Id(formula) => {
                let formula = resolve(builder, formula);
                builder.id(formula)?
            }
            Step::Bottom(right) => {
                let right = resolve(builder, right);
                builder.bottom(Some(right))?
            }
            Step::Reflexivity(term) => {
                let term = resolve(builder, term);
                axioms.reflexivity(builder, term)?
            }
            Step::Equations(sequent) => {
                lemmas::one(builder, axioms, &sequent.left, sequent.right[0], meter)?.ok_or(Error::Conclusion)?
            }
            Step::Quantifier(side, formula, term) => {
                let (formula, term) = (resolve(builder, formula), resolve(builder, term));
                quantifiers.apply(builder, side, formula, term, premise()?)?
            }
            Step::Connective(side, formula) => {
                let formula = resolve(builder, formula);
                connective(builder, side, builder.shape(formula), &mut premise)?
            }
        };
        stack.push(proof);
    }
    Ok(stack.pop().ok_or(Error::Conclusion)?)
}

fn connective(
    builder: &mut Builder,
    side: Side,
    shape: Shape,
    premise: &mut dyn FnMut() -> Result<Proof, Error>,
) -> Built {
    let first = premise()?;
    match (side, shape) {
        (Side::Right, Shape::And(..)) => builder.and_intro(first, premise()?),
        (Side::Right, Shape::Or(a, b)) => builder.or_intro(a, b, first),
        (Side::Right, Shape::Imp(a, _)) => builder.imp_intro(a, first),
        (Side::Left, Shape::And(a, b)) => builder.and_left(a, b, first),
        (Side::Left, Shape::Or(a, b)) => match premise()? {
            _ if !builder.uses(first, a) => Ok(first),
            second if !builder.uses(second, b) => Ok(second),
            second => builder.left(Standard::LOr, &[a, b], &[first, second]),
        },
        (Side::Left, Shape::Imp(a, b)) => match premise()? {
            rest if !builder.uses(rest, b) => Ok(rest),
            rest => builder.left(Standard::LImp, &[a, b], &[first, rest]),
        },
        _ => Err(Error::Conclusion.into()),
    }
}
