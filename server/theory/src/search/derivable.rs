//! Derives the rules of LJ, the K rules and the T axioms in a calculus that does not declare them.
//!
//! What is found has no name. Each use of it is replaced by the steps of its proof, so that whatever is built with
//! these rules has only declared ones in it.

use super::short::derivation;
use crate::build::Builder;
use crate::formulas::{Language, walk};
use crate::portable::Packed;
use crate::rules::hilbert::{ModusPonens, is_hilbert_rule};
use crate::rules::{Base, Calculus, Principle, Recognised, Renaming, SideContext, SideFormulas, Standard};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Proofs, Rule, Sequent, Shape, Store};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The work of deriving all the rules of one calculus.
const BUDGET: u64 = 10_000_000;

/// The calculus, with what a short search derives from it. `store` holds its rules.
pub fn with_derivable_rules(
    store: &Store,
    base: &Base,
    calculus: &Calculus,
    meter: &mut Meter,
) -> Result<Calculus, Stuck> {
    if calculus.is_first_order() {
        let mut derivable = with_derivable_rules(store, base, &calculus.propositional_part(), meter)?;
        derivable.primitives.clone_from(&calculus.primitives);
        return Ok(derivable);
    }
    let mut deriver = Deriver { proofs: calculus.arena(store), working: calculus.clone(), derivable: calculus.clone() };
    let language = Language::of_rules(store, &calculus.primitives);
    let mut statements: Vec<&Recognised> =
        base.statements().iter().filter(|recognised| is_of(language, recognised)).collect();
    let symbols = connectives(store, &calculus.primitives);
    statements.retain(|recognised| connectives(store, [recognised.rule()]).is_subset(&symbols));
    statements
        .sort_by_key(|recognised| !matches!(recognised, Recognised::Standard(standard, _) if standard.is_structural()));
    meter.share(BUDGET, |meter| deriver.run(&statements, meter).map(Some))?;
    let mut derivable = deriver.derivable;
    if let Some(sequents) = as_sequents(store, base, &derivable) {
        derivable.as_sequents = Some(Arc::new(with_derivable_rules(store, base, &sequents, meter)?));
    }
    Ok(derivable)
}

/// `None` unless the calculus has modus ponens and no right rule for `→`. The deduction theorem fails for other rules with
/// hypotheses, so those are left out.
fn as_sequents(store: &Store, base: &Base, calculus: &Calculus) -> Option<Calculus> {
    use Standard::{Cut, Id, LImp, Lc, Lw, RImp};
    let detaches = |rule: &Arc<Rule>| ModusPonens::of(store, rule).is_some();
    if calculus.has(RImp) || !calculus.primitives.iter().any(detaches) {
        return None;
    }
    let mut sequents = Calculus::default();
    for standard in [Id, Lw, Lc, Cut, LImp, RImp] {
        sequents.adopt(&base.stated(standard)?);
        sequents.primitives.push(base.rule(standard)?.clone());
    }
    let is_closed = |rule: &Rule| rule.premises().iter().all(|row| row.left.is_empty());
    let kept =
        calculus.primitives.iter().filter(|rule| is_hilbert_rule(store, rule) && is_closed(rule) && !detaches(rule));
    sequents.primitives.extend(kept.cloned());
    Some(sequents)
}

fn is_of(language: Language, statement: &Recognised) -> bool {
    match statement {
        Recognised::Standard(standard, _) => language.base().any(|known| known == *standard),
        Recognised::Principle(Principle::Ta, _) => language.has_box,
        Recognised::Principle(..) => language.has_dia,
    }
}

/// With the constants. A calculus that never mentions one derives no rule for it.
fn connectives<'a>(store: &Store, rules: impl IntoIterator<Item = &'a Arc<Rule>>) -> FxHashSet<Shape> {
    let formulas = rules.into_iter().flat_map(|rule| rule.rows()).flat_map(Sequent::formulas);
    let shapes = walk::subformulas(store, formulas).into_iter().map(|formula| store.shape(formula));
    shapes
        .filter(|shape| !matches!(shape, Shape::Atom(_) | Shape::Context(_) | Shape::Slot(_)))
        .map(Shape::symbol)
        .collect()
}

struct Deriver {
    proofs: Proofs,
    /// Here weakening and contraction count as declared, so that they can act on whole contexts.
    working: Calculus,
    derivable: Calculus,
}

impl Deriver {
    /// Goes round the statements, until each has been tried with all that has been derived.
    fn run(&mut self, statements: &[&Recognised], meter: &mut Meter) -> Result<(), Stuck> {
        let mut untried = statements.len();
        for &statement in statements.iter().cycle() {
            if untried == 0 {
                break;
            }
            untried -= 1;
            if self.is_wanted(statement) && self.derive(statement, meter)? {
                untried = statements.len();
            }
        }
        Ok(())
    }

    fn is_wanted(&self, statement: &Recognised) -> bool {
        let calculus = &self.working;
        match statement {
            Recognised::Principle(principle, _) => !calculus.has_principle(*principle),
            Recognised::Standard(standard, Renaming { side_context: SideContext::Context(_), .. }) => {
                calculus.has_wide_rules() && calculus.renaming(*standard, SideFormulas::Multiset).is_none()
            }
            Recognised::Standard(standard, _) if calculus.has(*standard) => false,
            Recognised::Standard(standard, Renaming { side_context: SideContext::Letter(_), .. }) => {
                calculus.rule(*standard, Some(Formula::TOP)).is_none()
            }
            Recognised::Standard(standard, Renaming { side_context: SideContext::Nothing, .. }) => {
                calculus.has_empty_goals() && calculus.rule(*standard, None).is_none()
            }
            Recognised::Standard(standard, _) => {
                *standard != Standard::Rw || calculus.has_empty_goals() || calculus.has_wide_rules()
            }
        }
    }

    fn derive(&mut self, statement: &Recognised, meter: &mut Meter) -> Result<bool, Stuck> {
        let rule = statement.rule();
        let builder = &mut Builder::new(&mut self.proofs, &self.working);
        let Some(proof) = derivation(builder, rule, meter)? else { return Ok(false) };
        self.derivable.adopt_with_derivation(statement, Packed::new(&self.proofs, proof));
        match rule.structural() {
            Some(_) => self.working.adopt(statement),
            None => self.working.adopt_with_derivation(statement, Packed::new(&self.proofs, proof)),
        }
        Ok(true)
    }
}
