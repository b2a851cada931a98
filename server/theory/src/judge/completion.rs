//! What a calculus lacks of LJ: the rules that have to be added, and those that its other rules have built in.

use crate::build::Builder;
use crate::rules::{Base, Calculus, Standard};
use crate::search::{Aim, Task, short, with_derivable_rules};
use crate::structural::Prover;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Sequent, Shape, Store};

/// The work of a search for one of the sequents by which a calculus shows its structural rules.
const PROBE_SHARE: u64 = 200_000;

/// The work of the proof that the added rules are admissible.
const ADMISSIBILITY_SHARE: u64 = 5_000_000;

/// A calculus with the library's rules for those of LJ that it lacks.
pub struct Completion {
    /// With the standard rules that are derivable in it.
    pub calculus: Calculus,
    /// The structural rules come first. Each of the others is not derived even with those.
    pub added: Vec<Standard>,
}

/// Whether these rules of LJ are admissible in a calculus, by a proof that can be run. One that takes long is not waited for.
pub fn are_admissible(
    store: &Store,
    base: &Base,
    calculus: &Calculus,
    added: &[Standard],
    meter: &mut Meter,
) -> Result<bool, Stuck> {
    if calculus.is_first_order() {
        return Ok(false);
    }
    let proofs = &mut calculus.arena(store);
    let attempt = |meter: &mut Meter| {
        let mut prover = Prover::run(proofs, calculus, false, meter)?;
        for rule in added.iter().filter_map(|&standard| base.rule(standard)) {
            if !prover.justify(rule)? {
                return Ok(None);
            }
        }
        Ok(Some(()))
    };
    Ok(meter.share(ADMISSIBILITY_SHARE, attempt)?.is_some())
}

impl Completion {
    /// `None` if every rule of LJ is derivable.
    pub fn of(
        store: &Store,
        base: &Base,
        declared: &Calculus,
        derivable: &Calculus,
        meter: &mut Meter,
    ) -> Result<Option<Completion>, Stuck> {
        if derivable.has_lj() {
            return Ok(None);
        }
        // Weakening and contraction are silent only where they are declared.
        let is_lacking = |standard| !if standard == Standard::Cut { derivable } else { declared }.has(standard);
        let structural =
            [Standard::Cut, Standard::Lw, Standard::Lc].into_iter().chain(declared.is_wide.then_some(Standard::WideRw));
        let mut added: Vec<Standard> = structural.filter(|&standard| is_lacking(standard)).collect();
        // Other rules may follow once an atomic axiom holds for every formula.
        added.extend((declared.has_side_conditions() && !derivable.has(Standard::Id)).then_some(Standard::Id));
        let mut calculus = declared.clone();
        add_rules(base, &mut calculus, &added);
        let mut calculus =
            if added.is_empty() { derivable.clone() } else { with_derivable_rules(store, base, &calculus, meter)? };
        let logical: Vec<Standard> = calculus.lacking().collect();
        if !logical.is_empty() {
            add_rules(base, &mut calculus, &logical);
            calculus = with_derivable_rules(store, base, &calculus, meter)?;
        }
        added.extend(logical);
        Ok(Some(Completion { calculus, added }))
    }
}

/// Puts these standard rules into a calculus.
pub fn add_rules(base: &Base, calculus: &mut Calculus, standards: &[Standard]) {
    for recognised in standards.iter().filter_map(|&standard| base.stated(standard)) {
        calculus.primitives.push(recognised.rule().clone());
        calculus.adopt(&recognised);
    }
}

/// Whether a calculus has a silent rule, or else has it built into its other rules. For weakening it has to prove
/// `q, p ⇒ p` or `p ⇒ p, q`, and for contraction `p ∧ (p → p → q) ⇒ q` and `¬¬(p ∨ ¬p)`. A linear calculus does not.
/// For `id` it has to prove `p ⇒ p` of an atom.
pub fn absorbs(store: &Store, derivable: &Calculus, standard: Standard, meter: &mut Meter) -> Result<bool, Stuck> {
    if derivable.has(standard) {
        return Ok(true);
    }
    let proofs = &mut derivable.arena(store);
    let builder = &mut Builder::new(proofs, derivable);
    for goal in probes(&mut builder.proofs.store, standard) {
        let attempt =
            |meter: &mut Meter| Ok(short(builder, Task { goal: &goal, facts: &[] }, Aim::Instance, meter)?.proof());
        if meter.share(PROBE_SHARE, attempt)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn probes(store: &mut Store, standard: Standard) -> Vec<Sequent> {
    let [p, q] = ["p", "q"].map(|name| store.atom(name));
    match standard {
        Standard::Id => return vec![Sequent::new([p], [p])],
        Standard::Lw => return vec![Sequent::new([q, p], [p])],
        Standard::WideRw => return vec![Sequent::new([p], [p, q])],
        _ => {}
    }
    let mut implies = |a, b| store.intern(Shape::Imp(a, b));
    let (once, not_p) = (implies(p, q), implies(p, Formula::BOT));
    let twice = implies(p, once);
    let (both, either) = (store.intern(Shape::And(p, twice)), store.intern(Shape::Or(p, not_p)));
    let denial = store.intern(Shape::Imp(either, Formula::BOT));
    vec![Sequent::new([both], Some(q)), Sequent::new([denial], Some(Formula::BOT))]
}
