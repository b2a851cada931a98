//! What else can be said where extraction ends in an antecedent, and the disjunct that a short search then proves.

use super::given::{Established, Given};
use harrop_check::source::{SHOWN, clip, quote};
use harrop_check::statements::Scope;
use harrop_kernel::Formula;
use harrop_theory::build::Builder;
use harrop_theory::formulas::walk;
use harrop_theory::search::{Answer, prove_briefly};
use harrop_theory::transform::extract::Derived;
use harrop_theory::work::{Meter, Stuck};

/// The work of the whole search, and of each leaf in it.
const BUDGET: u64 = 4_000_000;
const LEAF_SHARE: u64 = 1_000_000;

/// The first leaf that is proved. The proof has nothing to do with the given one.
pub(super) fn provable_leaf(given: &mut Given) -> Result<Option<Established>, Stuck> {
    if given.context.item.forbids_auto() || given.goal.wants_witness(&given.proofs.store) {
        return Ok(None);
    }
    let (item, meter) = (&given.context.item, &mut given.context.control.meter(u64::MAX));
    (given.rules, given.lacking) = (item.rules(), Vec::new());
    let derivable = item.derivable_rules(meter)?;
    let builder = &mut Builder::new(&mut given.proofs, &given.rules);
    meter.share(BUDGET, |meter| {
        for target in walk::leaves(&builder.proofs.store, &given.goal.alternatives) {
            let goal = given.goal.with(&mut builder.proofs.store, target);
            meter.charge(goal.left.len() + given.goal.hypotheses.len())?;
            let search = |meter: &mut Meter| prove_briefly(builder, &derivable, &goal, meter).map(Some);
            if let Some(Answer::Proof(proof)) = meter.share(LEAF_SHARE, search)? {
                let proof = item.notation().name_found_variables(builder, proof, &goal, &[])?;
                let derived = Derived { target, is_leaf: true, proof, lemmas: Vec::new(), steps: Default::default() };
                return Ok(Some(Established::Searched(derived)));
            }
        }
        Ok(None)
    })
}

/// `provable` is the right side that the search has proved.
pub(super) fn note(given: &Given, antecedent: Formula, provable: Option<&str>) -> String {
    let mut note = String::from("the result is the antecedent of a hypothesis, since extraction reached no ");
    note += given.site.wanted(&given.context.item);
    if given.goal.has_as_hypothesis(&given.proofs.store, antecedent) {
        note += ". It is among the hypotheses already, so it says nothing new";
    }
    if let Some(goal) = provable {
        note += &format!(". A short search proves {} instead", quote(&clip(goal, SHOWN)));
    }
    note
}
