//! What domains, functions and equality have to be like.

use super::grounding::{equal, tuples};
use crate::formulas::terms::Builtin;
use crate::semantics::kripke::{Defect, Kripke};
use crate::semantics::truth::Evaluator;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Sign, Store};

/// The work that a sign is charged at some elements.
const TUPLE_COST: usize = 20;

/// The first defect, among those that [`Kripke::defect`] does not look for. The model has to interpret the `signs`.
pub(in crate::semantics) fn find(
    store: &mut Store,
    model: &Kripke,
    signs: &[(Formula, Sign)],
    meter: &mut Meter,
) -> Result<Option<Defect>, Stuck> {
    let equal = equal(store);
    let evaluator = Evaluator::new(store, model);
    for (at, world) in model.worlds.iter().enumerate().filter(|(_, world)| !world.is_fallible) {
        let Some(domain) = Some(&world.domain).filter(|it| !it.is_empty()) else { return Ok(Some(Defect::Empty(at))) };
        meter.charge(domain.len() * domain.len() * (TUPLE_COST + model.size()))?;
        let pairs = tuples(domain, 2).filter(|pair| pair[0] != pair[1] && evaluator.predicate(equal, pair)[at]);
        let equals: Vec<_> = pairs.collect();
        for &next in world.arrows().flatten() {
            meter.charge(domain.len() * domain.len() + equals.len() * (TUPLE_COST + model.size()))?;
            if let Some(&element) = domain.iter().find(|&&element| !model.has_element(next, element)) {
                return Ok(Some(Defect::LostElement(element, at, next)));
            } else if let Some(pair) = equals.iter().find(|pair| !evaluator.predicate(equal, pair)[next]) {
                return Ok(Some(Defect::LostAtom(evaluator.written(equal, pair), at, next)));
            }
        }
        let is_equal = |sign: &&(Formula, Sign)| Builtin::of(store, store.shape(sign.0)) == Some(Builtin::Equal);
        let own = signs.iter().filter(|sign| !is_equal(sign)).map(|&(head, sign)| (head, sign.arity, sign.is_term));
        for (head, arity, is_term) in own.chain([(equal, 2, false)]).filter(|it| it.2 || !equals.is_empty()) {
            for tuple in tuples(domain, arity) {
                meter.charge((1 + equals.len() * tuple.len()) * (TUPLE_COST + 4 * tuple.len() + model.size()))?;
                let value = evaluator.function(head, &tuple).filter(|_| is_term);
                if is_term && value.is_none_or(|value| !domain.contains(&value)) {
                    return Ok(Some(Defect::NoValue(evaluator.written(head, &tuple), value, at)));
                } else if !is_term && !evaluator.predicate(head, &tuple)[at] {
                    continue;
                }
                for (place, pair) in (0..tuple.len()).flat_map(|place| equals.iter().map(move |pair| (place, pair))) {
                    let mut other = tuple.clone();
                    other[place] = pair[1];
                    let (given, (head, wanted)) = match value.zip(evaluator.function(head, &other)) {
                        Some((old, new)) => (None, (equal, [old, new][..].into())),
                        None => (Some(evaluator.written(head, &tuple)), (head, other)),
                    };
                    // A missing value is reported in its turn.
                    if tuple[place] == pair[0] && is_term == given.is_none() && !evaluator.predicate(head, &wanted)[at]
                    {
                        let (equation, wanted) = (evaluator.written(equal, pair), evaluator.written(head, &wanted));
                        return Ok(Some(Defect::Incongruent(equation, given, wanted, at)));
                    }
                }
            }
        }
    }
    Ok(None)
}
