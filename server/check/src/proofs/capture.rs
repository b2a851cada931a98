//! Says why a first-order statement has no instance that fits: a letter would capture a variable, or a symbol would be replaced.

use super::elaborator::Elaborator;
use crate::source::{SHOWN, quote};
use harrop_kernel::{Formula, Rule, Sequent, Shape, Side};
use harrop_theory::formulas::terms::{self, Builtin};
use harrop_theory::formulas::walk;

/// How many pairs of symbols are compared.
const MAX_WORK: usize = 10_000;

impl Elaborator<'_> {
    /// The end of a sentence, if one of these is the cause.
    pub(super) fn why_no_instance(&self, rule: &Rule, goal: &Sequent) -> Option<String> {
        let pairs = |side: Side| {
            rule.conclusion()[side].iter().flat_map(move |&ours| goal[side].iter().map(move |&it| (ours, it)))
        };
        let mut work = MAX_WORK;
        pairs(Side::Right)
            .chain(pairs(Side::Left))
            .take(MAX_WORK)
            .find_map(|(pattern, member)| self.obstacle(pattern, member, &mut work))
    }

    /// The first, in a formula that otherwise has the pattern's form.
    fn obstacle(&self, pattern: Formula, member: Formula, work: &mut usize) -> Option<String> {
        let store = &self.proofs.store;
        let (mut stack, mut found) = (vec![(pattern, member, Vec::new())], None);
        while let Some((ours, theirs, mut above)) = stack.pop() {
            *work = work.checked_sub(1 + above.len())?;
            let (head, shape, other) = (store.head(ours), store.shape(ours), store.shape(theirs));
            if store.is_letter(head) {
                found = found.or_else(|| self.capture(ours, theirs, member, &above));
            } else if store.sign(head).is_some()
                && Builtin::heading(store, ours).is_none()
                && store.head(theirs) != head
            {
                let symbol = quote(terms::name_of(store, head));
                found = found.or(Some(format!("; {symbol} is a symbol, which stands for itself and for nothing else")));
            } else if shape.symbol() == other.symbol() {
                above.extend(matches!(shape, Shape::Quantified(..)).then_some(theirs));
                stack.extend(shape.parts().zip(other.parts()).map(|(a, b)| (a, b, above.clone())));
            } else {
                return None;
            }
        }
        found
    }

    /// `theirs` stands in `member` under the quantifiers `above`.
    fn capture(&self, letter: Formula, theirs: Formula, member: Formula, above: &[Formula]) -> Option<String> {
        let (store, notation) = (&self.proofs.store, self.notation());
        let parts = |root| walk::subformulas_where(store, [root], |part| store.loose(part) > 0);
        let (allowed, mut stack) = (parts(letter), vec![(theirs, 0)]);
        let number = std::iter::from_fn(|| {
            let (part, depth) = stack.pop()?;
            let inner = depth + u32::from(terms::quantified(store, part).is_some());
            stack.extend(store.shape(part).parts().filter(|&it| store.loose(it) > inner).map(|it| (it, inner)));
            Some(if let Shape::Bound(number) = store.shape(part) { Some(number - depth) } else { None })
        });
        let is_allowed = |&number: &u32| allowed.iter().any(|&part| store.shape(part) == Shape::Bound(number));
        let number = number.take(MAX_WORK).flatten().find(|number| !is_allowed(number))?;
        let (shown, names) = notation.within(store, member, above, theirs, SHOWN);
        let (name, variable) = (terms::name_of(store, store.head(letter)), names.iter().rev().nth(number as usize)?);
        Some(format!(
            "; its `{name}` would have to be `{shown}`, in which `{variable}` is free, and a quantifier never captures that"
        ))
    }
}
