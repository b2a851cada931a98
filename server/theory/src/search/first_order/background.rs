//! What a calculus says beyond the rules of IQC, as formulas with their proofs.

use crate::build::{Axioms, Builder, Built, Quantifiers, instance_of};
use crate::formulas::terms::{self, Builtin};
use crate::formulas::walk;
use crate::search::backward::Task;
use crate::search::short::{Aim, short};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Error, Formula, Members, Proof, Rule, Sequent, Shape, Side, Sign, Store, Substitution};
use std::sync::Arc;

/// A sign with more arguments gets no law of equality.
const MAX_ARITY: u16 = 16;

pub(super) fn excluded_middle(store: &mut Store, formula: Formula) -> Formula {
    let denial = store.intern(Shape::Imp(formula, Formula::BOT));
    store.intern(Shape::Or(formula, denial))
}

/// A proof of the excluded middle for a letter.
#[derive(Clone, Copy)]
pub(super) struct ExcludedMiddle(Proof, Formula);

impl ExcludedMiddle {
    /// If a short search finds one.
    pub fn of(builder: &mut Builder, meter: &mut Meter) -> Result<Option<ExcludedMiddle>, Stuck> {
        if builder.calculus().frame_rules().all(|rule| rule.is_first_order()) && !builder.calculus().has_wide_rules() {
            return Ok(None);
        }
        let letter = builder.proofs.store.atom("p");
        let goal = &Sequent::new([], [excluded_middle(&mut builder.proofs.store, letter)]);
        let proof = short(builder, Task { goal, facts: &[] }, Aim::Rule, meter)?.proof();
        proof.map(|proof| Ok(ExcludedMiddle(builder.fit(proof, goal)?, letter))).transpose()
    }

    /// Proves an instance, perhaps under one `∀`.
    pub fn prove(self, builder: &mut Builder, quantifiers: &Quantifiers, law: Formula) -> Built {
        let store = &mut builder.proofs.store;
        let variable = terms::unnamed(store, "any");
        let instance = terms::instance(store, law, variable);
        let Shape::Or(formula, _) = store.shape(instance) else { return Err(Error::Conclusion.into()) };
        let proof = instance_of(builder.proofs, self.0, &Substitution::of_letters([(self.1, formula)]))?;
        if instance == law { Ok(proof) } else { quantifiers.apply(builder, Side::Right, law, variable, proof) }
    }
}

/// Whether it is an axiom about symbols, whose only letters are variables.
pub(super) fn is_about_symbols(store: &Store, rule: &Rule) -> bool {
    let is_plain =
        |side: Side| rule.conclusion()[side].iter().all(|&it| store.variable(it).is_none_or(|own| own == it));
    rule.is_first_order()
        && rule.premises().is_empty()
        && rule.conditions().is_empty()
        && walk::letters(store, rule).into_iter().all(|letter| terms::is_variable(store, letter))
        && Side::BOTH.into_iter().all(is_plain)
        && walk::proper(store, &rule.conclusion().right).len() <= 1
}

/// The closures of the axioms about symbols and, if there is an equation anywhere, the laws of equality for each sign.
pub(super) fn laws(
    builder: &mut Builder,
    quantifiers: &Quantifiers,
    axioms: &Axioms,
    goal: &Sequent,
) -> Result<Vec<Proof>, Stuck> {
    let mut rules = builder.calculus().primitives.clone();
    rules.retain(|rule| is_about_symbols(&builder.proofs.store, rule));
    let store = &builder.proofs.store;
    let own = rules.iter().filter(|rule| !axioms.is_equational(builder.proofs, rule)).map(|rule| rule.conclusion());
    let signs = walk::signs(store, own.chain([goal]).flat_map(Sequent::formulas));
    let has_equation = signs.iter().any(|&(_, sign)| Builtin::of(store, Shape::Sign(sign)) == Some(Builtin::Equal));
    let mut proofs: Vec<Proof> = rules.iter().map(|rule| bare_instance(builder, rule)).collect::<Result<_, _>>()?;
    if has_equation && axioms.has_equality() {
        proofs.extend(equality(builder, axioms, &signs)?);
    }
    proofs.into_iter().map(|proof| close(builder, quantifiers, proof)).collect()
}

/// With nothing for its contexts, and with variables that occur nowhere else.
fn bare_instance(builder: &mut Builder, rule: &Arc<Rule>) -> Built {
    let store = &mut builder.proofs.store;
    let letters = walk::letters(store, rule).into_iter().zip(0..);
    let letters: Vec<_> = letters.map(|(letter, at)| (letter, terms::unnamed(store, &format!("x{at}")))).collect();
    let mut values = Substitution::of_letters(letters);
    walk::variables(store, rule.conclusion().formulas())
        .into_iter()
        .for_each(|it| values.set_context(it, Members::new()));
    builder.instance(rule, values, &[]).and_then(|proof| builder.or_bottom(proof))
}

/// Moves the left side to the right, and generalises over all variables that have been made up.
fn close(builder: &mut Builder, quantifiers: &Quantifiers, proof: Proof) -> Built {
    let left = builder.proofs.sequent(proof).left.clone();
    let proof = builder.imp_intro_all(&left, proof)?;
    let mut variables = walk::atoms(&builder.proofs.store, builder.right(proof));
    variables.retain(|&letter| terms::is_unnamed(&builder.proofs.store, letter));
    quantifiers.generalise(builder, &variables, proof)
}

/// Symmetry, and that each place of each sign respects equality. The second place of `=` gives transitivity.
fn equality(builder: &mut Builder, axioms: &Axioms, signs: &[(Formula, Sign)]) -> Result<Vec<Proof>, Stuck> {
    let store = &mut builder.proofs.store;
    let others: Members = (0..MAX_ARITY).map(|at| terms::unnamed(store, &format!("x{at}"))).collect();
    let (old, new, place) = (terms::unnamed(store, "s"), terms::unnamed(store, "t"), store.intern(Shape::Bound(0)));
    let equation = Builtin::Equal.apply(store, &[old, new]);
    let equation = builder.id(equation)?;
    let mut proofs = vec![axioms.turn(builder, equation)?];
    for &(head, sign) in signs.iter().filter(|(_, sign)| sign.arity <= MAX_ARITY) {
        let is_equal = Builtin::of(&builder.proofs.store, Shape::Sign(sign)) == Some(Builtin::Equal);
        for at in usize::from(is_equal)..usize::from(sign.arity) {
            let store = &mut builder.proofs.store;
            let [before, body] = [old, place].map(|term| {
                let mut arguments = Members::from_slice(&others[..usize::from(sign.arity)]);
                arguments[at] = term;
                store.apply(head, &arguments)
            });
            let (body, start) = match sign.is_term {
                true => (Builtin::Equal.apply(store, &[before, body]), axioms.reflexivity(builder, before)?),
                false => (body, builder.id(before)?),
            };
            proofs.push(axioms.substitute(builder, equation, body, start)?);
        }
    }
    Ok(proofs)
}
