//! Where two formulas differ in their terms.

use crate::work::deep;
use harrop_kernel::{Formula, Shape, Sort, Store};
use rustc_hash::FxHashMap;

pub(crate) struct Differences {
    /// What they have in common. Its loose numbers are positions among the `pairs`.
    pub common: Formula,
    pub pairs: Vec<(Formula, Formula)>,
}

struct Comparison<'a> {
    store: &'a mut Store,
    may_differ: &'a dyn Fn(Formula, Formula) -> bool,
    pairs: Vec<(Formula, Formula)>,
    known: FxHashMap<(Formula, Formula, u32), Formula>,
}

impl Differences {
    /// `None` unless they differ only in pairs of terms that pass the test. The outermost such pairs are taken.
    pub fn of(
        store: &mut Store,
        a: Formula,
        b: Formula,
        may_differ: &dyn Fn(Formula, Formula) -> bool,
    ) -> Option<Self> {
        let mut comparison = Comparison { store, may_differ, pairs: Vec::new(), known: FxHashMap::default() };
        Some(Differences { common: comparison.common(a, b, 0)?, pairs: comparison.pairs })
    }
}

impl Comparison<'_> {
    fn common(&mut self, a: Formula, b: Formula, depth: u32) -> Option<Formula> {
        if let Some(&known) = self.known.get(&(a, b, depth)).or((a == b).then_some(&a)) {
            return Some(known);
        }
        let is_closed_term = |term| self.store.sort(term) == Sort::TERM && self.store.loose(term) == 0;
        let (ours, theirs) = (self.store.shape(a), self.store.shape(b));
        let shape = if is_closed_term(a) && is_closed_term(b) && (self.may_differ)(a, b) {
            let at = self.pairs.iter().position(|&pair| pair == (a, b)).unwrap_or(self.pairs.len());
            self.pairs.extend((at == self.pairs.len()).then_some((a, b)));
            Shape::Bound(depth + at as u32)
        } else if ours.symbol() == theirs.symbol() {
            let inner = depth + u32::from(matches!(ours, Shape::Quantified(..)));
            let parts = ours.parts().zip(theirs.parts()).map(|(a, b)| deep(|| self.common(a, b, inner)));
            let mut parts = parts.collect::<Option<Vec<Formula>>>()?.into_iter();
            ours.map(|old| parts.next().unwrap_or(old))
        } else {
            return None;
        };
        let common = self.store.intern(shape);
        Some(*self.known.entry((a, b, depth)).or_insert(common))
    }
}
