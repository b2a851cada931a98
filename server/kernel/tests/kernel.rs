//! What the kernel accepts, and above all what it refuses.

use harrop_kernel::{Error, Formula, Node, Origin, Proofs, Rule, Sequent, Store, Substitution};
use std::sync::Arc;

struct Setup {
    proofs: Proofs,
    p: Formula,
    a: Formula,
    b: Formula,
    gamma: Formula,
    delta: Formula,
}

fn setup() -> Setup {
    let mut store = Store::default();
    let (gamma, delta) = (store.name("Γ"), store.name("Δ"));
    let (gamma, delta) = (store.make(Node::Context(gamma)), store.make(Node::Slot(delta)));
    Setup { p: store.atom("p"), a: store.atom("a"), b: store.atom("b"), gamma, delta, proofs: Proofs::new(store) }
}

fn seq(left: &[Formula], right: Formula) -> Sequent {
    Sequent::new(left.iter().copied(), Some(right))
}

impl Setup {
    fn rule(&self, premises: Vec<Sequent>, conclusion: Sequent) -> Arc<Rule> {
        Arc::new(Rule::new(&self.proofs.store, "r", Origin::Primitive, premises, conclusion).unwrap())
    }

    fn with(&self, p: Formula, gamma: &[Formula], delta: &[Formula]) -> Substitution {
        let mut substitution = Substitution::of_letters([(self.p, p)]);
        substitution.set_context(self.gamma, gamma.into());
        substitution.set_context(self.delta, delta.into());
        substitution
    }
}

#[test]
fn an_instance_must_match_as_a_multiset() {
    let mut s = setup();
    let Setup { p, a, b, gamma, .. } = s;
    let id = s.rule(vec![], seq(&[gamma, p], p));
    let with = s.with(a, &[b], &[]);
    assert!(s.proofs.infer(&id, with.clone(), &[], seq(&[a, b], a)).is_ok());
    for wrong in [seq(&[a, b], b), seq(&[a], a), seq(&[a, b, b], a), Sequent::new([a, b], None)] {
        assert_eq!(s.proofs.infer(&id, with.clone(), &[], wrong), Err(Error::Conclusion));
    }
}

#[test]
fn premises_are_counted_and_compared() {
    let mut s = setup();
    let Setup { p, a, b, gamma, delta, .. } = s;
    let cut = s.rule(vec![seq(&[gamma], p), seq(&[gamma, p], delta)], seq(&[gamma], delta));
    let (first, second) = (s.proofs.assume(seq(&[], a)).unwrap(), s.proofs.assume(seq(&[a], b)).unwrap());
    let with = s.with(a, &[], &[b]);
    let mut infer = |premises: &[_]| s.proofs.infer(&cut, with.clone(), premises, seq(&[], b));
    assert_eq!(infer(&[first]), Err(Error::PremiseCount));
    assert_eq!(infer(&[second, first]), Err(Error::Premise(0)));
    assert_eq!(infer(&[first, first]), Err(Error::Premise(1)));
    let proof = infer(&[first, second]).unwrap();
    assert!(s.proofs.derives(proof, &s.rule(vec![seq(&[a], b), seq(&[], a)], seq(&[], b))));
    assert!(!s.proofs.derives(proof, &s.rule(vec![seq(&[], a)], seq(&[], b))));
    assert!(!s.proofs.derives(first, &s.rule(vec![seq(&[], a)], seq(&[], b))));
}

#[test]
fn a_context_is_no_formula() {
    let mut s = setup();
    let Setup { p, a, b, gamma, delta, .. } = s;
    let drop = s.rule(vec![], seq(&[p], a));
    assert_eq!(s.proofs.infer(&drop, s.with(gamma, &[], &[]), &[], seq(&[gamma], a)), Err(Error::MisplacedContext));
    let any = s.rule(vec![], seq(&[gamma], delta));
    for (left, right) in [(&[][..], &[a, b][..]), (&[], &[gamma]), (&[delta], &[a])] {
        let result = s.proofs.infer(&any, s.with(a, left, right), &[], seq(left, right[0]));
        assert_eq!(result, Err(Error::MisplacedContext));
    }
    let under_diamond = s.proofs.store.make(Node::Dia(gamma));
    assert!(s.proofs.assume(seq(&[under_diamond], a)).is_ok());
    assert_eq!(s.proofs.assume(seq(&[a], under_diamond)), Err(Error::MisplacedContext));
}

#[test]
fn only_structural_rules_repeat_and_only_their_way() {
    let mut s = setup();
    let Setup { p, a, b, gamma, delta, .. } = s;
    let weaken = s.rule(vec![seq(&[gamma], delta)], seq(&[gamma, p], delta));
    let contract = s.rule(vec![seq(&[gamma, p, p], delta)], seq(&[gamma, p], delta));
    let other = s.rule(vec![seq(&[gamma], p)], seq(&[gamma, p], p));
    let from = s.proofs.assume(seq(&[a, a, gamma, gamma], b)).unwrap();
    assert!(s.proofs.repeat(&weaken, from, seq(&[b, a, a, gamma, gamma, gamma], b)).is_ok());
    assert!(s.proofs.repeat(&contract, from, seq(&[gamma, a], b)).is_ok());
    for (rule, wrong) in [
        (&weaken, seq(&[a, gamma, gamma, b], b)),
        (&weaken, seq(&[a, a, gamma, gamma], a)),
        (&contract, seq(&[a], b)),
        (&contract, seq(&[a, gamma, b], b)),
        (&contract, seq(&[a, a, a, gamma], b)),
    ] {
        assert_eq!(s.proofs.repeat(rule, from, wrong), Err(Error::Conclusion));
    }
    assert_eq!(s.proofs.repeat(&other, from, seq(&[a, a, gamma, gamma, b], b)), Err(Error::NotStructural));
}

#[test]
fn a_structural_rule_without_delta_repeats_only_for_its_own_kind_of_right_side() {
    let mut s = setup();
    let Setup { p, a, b, gamma, delta, .. } = s;
    let boxed = s.proofs.store.make(Node::Box(a));
    let weaken = |s: &Setup, right| s.rule(vec![Sequent::new([gamma], right)], Sequent::new([gamma, p], right));
    for (ending, allowed) in [(Some(a), Some(b)), (None, None)] {
        let rule = weaken(&s, ending);
        for right in [Some(b), None, Some(delta)] {
            let from = s.proofs.assume(Sequent::new([a], right)).unwrap();
            let result = s.proofs.repeat(&rule, from, Sequent::new([a, b, gamma], right));
            assert_eq!(result.err(), (right != allowed).then_some(Error::Conclusion));
        }
    }
    for ending in [p, boxed, Formula::TOP] {
        assert_eq!(weaken(&s, Some(ending)).structural(), None);
    }
}

#[test]
fn substitution_is_linear_in_a_deep_and_exponentially_wide_formula() {
    let Setup { mut proofs, p, a, .. } = setup();
    let store = &mut proofs.store;
    let mut tower = |leaf| (0..100_000).fold(leaf, |below, _| store.make(Node::And(below, below)));
    let (over_p, over_a) = (tower(p), tower(a));
    store.freeze();
    let before = store.work();
    assert_eq!(Substitution::of_letters([(p, a)]).formula(store, over_p), over_a);
    assert_eq!(store.work() - before, 100_000);
}
