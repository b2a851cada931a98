//! Derives the rules of LJ, the K rules and the T axioms in a calculus that does not declare them.
//!
//! What is found has no name. Each use of it is replaced by the steps of its proof, so that whatever is built with an
//! equipped kit has only declared rules in it.

use super::backward::Task;
use super::short::{Aim, short};
use crate::build::Builder;
use crate::formulas::{Language, walk};
use crate::portable::Packed;
use crate::rules::{Base, Ending, Kept, Kit, Law, Offer, Role, Variant};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Node, Proof, Proofs, Rule, Sequent, Store};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The work of deriving all the rules of one calculus.
const BUDGET: u64 = 10_000_000;

/// The kit, with what a short search derives from it. `store` holds its rules.
pub fn equip(store: &Store, base: &Base, kit: &Kit, meter: &mut Meter) -> Result<Kit, Stuck> {
    let mut workshop = Workshop { proofs: kit.arena(store), working: kit.clone(), equipped: kit.clone() };
    let language = Language::of_rules(store, &kit.primitives);
    let mut statements: Vec<&Offer> = base.statements().iter().filter(|offer| is_of(language, offer)).collect();
    let symbols = connectives(store, &kit.primitives);
    statements.retain(|offer| connectives(store, [offer.rule()]).is_subset(&symbols));
    statements.sort_by_key(|offer| !matches!(offer, Offer::Role(role, _) if role.is_structural()));
    meter.share(BUDGET, |meter| workshop.run(&statements, meter).map(Some))?;
    Ok(workshop.equipped)
}

fn is_of(language: Language, statement: &Offer) -> bool {
    match statement {
        Offer::Role(role, _) => language.base().any(|known| known == *role),
        Offer::Law(Law::Ta, _) => language.has_box,
        Offer::Law(..) => language.has_dia,
    }
}

/// With the constants. A calculus that never mentions one derives no rule for it.
fn connectives<'a>(store: &Store, rules: impl IntoIterator<Item = &'a Arc<Rule>>) -> FxHashSet<Node> {
    let formulas = rules.into_iter().flat_map(|rule| rule.rows()).flat_map(Sequent::formulas);
    let nodes = walk::subformulas(store, formulas).into_iter().map(|formula| store.node(formula));
    nodes.filter(|node| !matches!(node, Node::Atom(_) | Node::Context(_) | Node::Slot(_))).map(Node::symbol).collect()
}

struct Workshop {
    proofs: Proofs,
    /// Here weakening and contraction count as declared, so that they can act on whole contexts.
    working: Kit,
    equipped: Kit,
}

impl Workshop {
    /// Goes round the statements, until each has been tried with all that has been derived.
    fn run(&mut self, statements: &[&Offer], meter: &mut Meter) -> Result<(), Stuck> {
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

    fn is_wanted(&self, statement: &Offer) -> bool {
        let kit = &self.working;
        match statement {
            Offer::Law(law, _) => !kit.has_law(*law),
            Offer::Role(role, Variant { ending: Ending::Context(_), .. }) => {
                kit.has_wide_rules() && kit.variant(*role, Kept::Multiset).is_none()
            }
            Offer::Role(role, _) if kit.has(*role) => false,
            Offer::Role(role, Variant { ending: Ending::Letter(_), .. }) => {
                kit.rule(*role, Some(Formula::TOP)).is_none()
            }
            Offer::Role(role, Variant { ending: Ending::Nothing, .. }) => {
                kit.has_empty_goals() && kit.rule(*role, None).is_none()
            }
            Offer::Role(role, _) => *role != Role::Rw || kit.has_empty_goals() || kit.has_wide_rules(),
        }
    }

    fn derive(&mut self, statement: &Offer, meter: &mut Meter) -> Result<bool, Stuck> {
        let rule = statement.rule();
        let premises = rule.premises().iter().map(|row| self.proofs.assume(row.clone()));
        let facts: Vec<Proof> = premises.collect::<Result<_, _>>()?;
        let builder = &mut Builder { proofs: &mut self.proofs, kit: &self.working };
        let found = short(builder, Task { goal: rule.conclusion(), facts: &facts }, Aim::Rule, meter)?.proof();
        let proof = found.and_then(|proof| builder.fit(proof, rule.conclusion()).ok());
        let Some(proof) = proof.filter(|&proof| self.proofs.derives(proof, rule)) else { return Ok(false) };
        self.equipped.add_with_recipe(statement, Packed::new(&self.proofs, proof));
        match rule.structural() {
            Some(_) => self.working.add(statement),
            None => self.working.add_with_recipe(statement, Packed::new(&self.proofs, proof)),
        }
        Ok(true)
    }
}
