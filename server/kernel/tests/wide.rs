//! Several formulas on the right: where there is room for them, and above all where there is none.

use harrop_kernel::{
    Error, Formula, Node, Origin, Proof, Proofs, Rule, Sequent, Side, Spare, Store, Structural, Substitution,
};
use std::sync::Arc;

struct Setup {
    proofs: Proofs,
    p: Formula,
    a: Formula,
    b: Formula,
    gamma: Formula,
    /// For one formula, and for any number.
    slot: Formula,
    delta: Formula,
}

fn setup(is_wide: bool) -> Setup {
    let mut store = Store::default();
    let (left, right) = (store.name("Γ"), store.name("Δ"));
    let [gamma, slot, delta] = [Node::Context(left), Node::Slot(right), Node::Context(right)].map(|it| store.make(it));
    let [p, a, b] = ["p", "a", "b"].map(|name| store.atom(name));
    let mut proofs = Proofs::new(store);
    if is_wide {
        proofs.widen();
    }
    Setup { proofs, p, a, b, gamma, slot, delta }
}

fn seq(left: &[Formula], right: &[Formula]) -> Sequent {
    Sequent { left: left.into(), right: right.into() }
}

impl Setup {
    fn rule(&self, origin: Origin, premises: Vec<Sequent>, conclusion: Sequent) -> Arc<Rule> {
        Arc::new(Rule::of_rows(&self.proofs.store, "r", origin, premises, conclusion).unwrap())
    }

    /// Concludes `⊥ ⇒ right` by a rule `⊥ ⇒ member`, with `values` for the member's variable.
    fn explode(
        &mut self,
        origin: Origin,
        member: Formula,
        values: &[Formula],
        right: &[Formula],
    ) -> Result<Proof, Error> {
        let (rule, mut with) = (self.rule(origin, vec![], seq(&[Formula::BOT], &[member])), Substitution::default());
        with.set_context(self.proofs.store.variable(member).unwrap(), values.into());
        self.proofs.infer(&rule, with, &[], seq(&[Formula::BOT], right))
    }
}

#[test]
fn an_arena_that_is_not_widened_has_no_room_for_two() {
    let mut s = setup(false);
    let Setup { a, b, slot, delta, .. } = s;
    let under_diamond = s.proofs.store.make(Node::Dia(slot));
    for right in [&[a, b][..], &[a, a], &[a, slot], &[delta], &[under_diamond]] {
        assert_eq!(s.proofs.assume(seq(&[], right)), Err(Error::MisplacedContext));
        for (origin, variable) in [(Origin::Primitive, slot), (Origin::Primitive, delta), (Origin::Derived, delta)] {
            assert_eq!(s.explode(origin, variable, right, right), Err(Error::MisplacedContext));
        }
    }
    assert!(s.explode(Origin::Derived, delta, &[slot], &[slot]).is_ok());
}

#[test]
fn the_slot_of_a_derived_rule_never_takes_two_nor_what_may_become_two() {
    let mut s = setup(true);
    let Setup { a, b, slot, delta, .. } = s;
    let under_diamond = s.proofs.store.make(Node::Dia(delta));
    for right in [&[a, b][..], &[a, a], &[a, slot], &[slot, slot], &[delta], &[under_diamond]] {
        assert_eq!(s.explode(Origin::Derived, slot, right, right), Err(Error::MisplacedContext));
        assert!(s.explode(Origin::Derived, delta, right, right).is_ok());
        assert!(s.explode(Origin::Primitive, slot, right, right).is_ok());
    }
    for right in [&[][..], &[a], &[slot]] {
        assert!(s.explode(Origin::Derived, slot, right, right).is_ok());
    }
}

#[test]
fn a_right_side_is_a_multiset_and_a_prefix_goes_before_each_member() {
    let mut s = setup(true);
    let Setup { a, b, delta, .. } = s;
    let prefixes: [fn(Formula) -> Node; 4] =
        [Node::Box, Node::Dia, |it| Node::Prefix(Spare(0), it), |it| Node::Prefix(Spare(1), it)];
    for (at, prefix) in prefixes.into_iter().enumerate() {
        let [pattern, with_a, with_b] = [delta, a, b].map(|it| s.proofs.store.make(prefix(it)));
        let other = s.proofs.store.make(prefixes[(at + 1) % 4](a));
        assert!(s.explode(Origin::Primitive, pattern, &[a, b], &[with_b, with_a]).is_ok());
        for wrong in [&[with_a][..], &[with_a, with_b, with_b], &[a, with_b], &[other, with_b], &[]] {
            assert_eq!(s.explode(Origin::Primitive, pattern, &[a, b], wrong), Err(Error::Conclusion));
        }
    }
}

#[test]
fn a_variable_is_never_part_of_a_formula() {
    let mut s = setup(true);
    let Setup { a, gamma, slot, delta, .. } = s;
    for node in [Node::Or(a, delta), Node::Infix(Spare(5), delta, a), Node::Imp(slot, a)] {
        let formula = s.proofs.store.make(node);
        assert_eq!(s.proofs.assume(seq(&[], &[a, formula])), Err(Error::MisplacedContext));
    }
    for member in [slot, s.proofs.store.make(Node::Imp(gamma, a))] {
        assert_eq!(s.proofs.assume(seq(&[member], &[a, a])), Err(Error::MisplacedContext));
    }
}

#[test]
fn a_structural_rule_repeats_on_its_own_side_alone() {
    let mut s = setup(true);
    let Setup { p, a, b, gamma, delta, .. } = s;
    let below = seq(&[gamma], &[p, delta]);
    let weaken = s.rule(Origin::Primitive, vec![seq(&[gamma], &[delta])], below.clone());
    let contract = s.rule(Origin::Primitive, vec![seq(&[gamma], &[p, delta, p])], below);
    assert_eq!((weaken.structural_side(), weaken.structural()), (Some(Side::Right), Some(Structural::Weakening)));
    let from = s.proofs.assume(seq(&[a, a], &[b, b, delta, delta])).unwrap();
    assert!(s.proofs.repeat(&weaken, from, seq(&[a, a], &[delta, a, b, b, delta, delta])).is_ok());
    assert!(s.proofs.repeat(&contract, from, seq(&[a, a], &[delta, b])).is_ok());
    for (rule, wrong) in [
        (&weaken, seq(&[a, a, b], &[b, b, delta, delta])),
        (&weaken, seq(&[a, a], &[b, a, delta, delta])),
        (&contract, seq(&[a], &[b, delta])),
        (&contract, seq(&[a, a], &[b])),
        (&contract, seq(&[a, a], &[a, b, delta])),
    ] {
        assert_eq!(s.proofs.repeat(rule, from, wrong), Err(Error::Conclusion));
    }
    // Each of these ties the other side to the one that changes, or leaves no room on it.
    for left in [&[delta][..], &[p], &[a], &[], &[gamma, a]] {
        assert_eq!(s.rule(Origin::Primitive, vec![seq(left, &[delta])], seq(left, &[p, delta])).structural(), None);
    }
    assert_eq!(s.rule(Origin::Primitive, vec![seq(&[gamma], &[gamma])], seq(&[gamma, p], &[gamma])).structural(), None);
}

#[test]
fn weakening_on_the_left_beside_two_takes_a_rule_with_room_for_them() {
    let mut s = setup(true);
    let Setup { p, a, b, gamma, slot, delta, .. } = s;
    let rules = [(Origin::Primitive, slot), (Origin::Derived, delta), (Origin::Derived, slot), (Origin::Primitive, a)];
    for right in [&[a, b][..], &[delta]] {
        let from = s.proofs.assume(seq(&[], right)).unwrap();
        let is_allowed = rules.map(|(origin, ending)| {
            let rule = s.rule(origin, vec![seq(&[gamma], &[ending])], seq(&[gamma, p], &[ending]));
            s.proofs.repeat(&rule, from, seq(&[a], right)).is_ok()
        });
        assert_eq!(is_allowed, [true, true, false, false]);
    }
}

#[test]
fn the_released_functions_still_know_single_conclusions_alone() {
    let mut s = setup(true);
    let Setup { a, b, gamma, slot, .. } = s;
    let store = &mut s.proofs.store;
    for (right, is_single) in [(&[slot][..], true), (&[gamma], false), (&[a, b], false)] {
        assert_eq!(seq(&[], right).is_well_formed(store), is_single);
        assert_eq!(Rule::new(store, "r", Origin::Primitive, vec![], seq(&[], right)).is_ok(), is_single);
    }
    let members = [store.boxed(gamma, 2), store.boxed(slot, 1), store.make(Node::Dia(gamma)), a];
    assert_eq!(members.map(|member| store.as_context(member)), [Some((gamma, 2)), None, None, None]);
    let mut with = Substitution::of_letters([(a, b)]);
    with.set_context(slot, Default::default());
    assert_eq!([Some(a), Some(slot), None].map(|right| with.right(store, right)), [Some(b), None, None]);
}
