//! The modal principles that search has methods for, and their proofs in a calculus.
//!
//! A calculus has one if a rule's Ax_R states it, or else if a short search derives it. So a published calculus gets the
//! methods of the library's calculus for the same logic.

use crate::build::{Builder, Built};
use crate::formulas::Language;
use crate::matching;
use crate::rules::form::Form;
use crate::rules::{Law, axiom};
use crate::semantics::Condition;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Error, Formula, Node, Proof, Sequent, Store, Substitution};

/// They have the names of the library's axioms.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(in crate::search) enum Principle {
    Ta,
    Tb,
    D,
    Da,
    FourA,
    FourB,
    Ba,
    Bb,
    FiveA,
    FiveB,
    DiaBot,
    DiaOr,
    BoxImp,
}

impl Principle {
    const ALL: [Principle; 13] = {
        use Principle::*;
        [Ta, Tb, D, Da, FourA, FourB, Ba, Bb, FiveA, FiveB, DiaBot, DiaOr, BoxImp]
    };

    /// Its instance with `p` and `q` for the letters. It is an implication.
    pub fn formula(self, store: &mut Store, p: Formula, q: Formula) -> Formula {
        let mut under = |prefix: &str, inner: Formula| {
            let put = |inner, symbol| store.make(if symbol == '□' { Node::Box(inner) } else { Node::Dia(inner) });
            prefix.chars().rev().fold(inner, put)
        };
        let (from, to) = match self {
            Principle::Ta => (under("□", p), p),
            Principle::Tb => (p, under("◇", p)),
            Principle::D => (under("□", p), under("◇", p)),
            Principle::Da => (under("□", Formula::BOT), Formula::BOT),
            Principle::FourA => (under("□", p), under("□□", p)),
            Principle::FourB => (under("◇◇", p), under("◇", p)),
            Principle::Ba => (under("◇□", p), p),
            Principle::Bb => (p, under("□◇", p)),
            Principle::FiveA => (under("◇□", p), under("□", p)),
            Principle::FiveB => (under("◇", p), under("□◇", p)),
            Principle::DiaBot => (under("◇", Formula::BOT), Formula::BOT),
            Principle::DiaOr => {
                let (cases, either) = (Node::Or(under("◇", p), under("◇", q)), store.make(Node::Or(p, q)));
                (store.make(Node::Dia(either)), store.make(cases))
            }
            Principle::BoxImp => {
                let (outside, inside) = (Node::Imp(under("◇", p), under("□", q)), store.make(Node::Imp(p, q)));
                (store.make(outside), store.make(Node::Box(inside)))
            }
        };
        store.make(Node::Imp(from, to))
    }

    /// The condition on frames that goes with it in the textbooks.
    fn condition(self) -> Option<Condition> {
        match self {
            Principle::Ta | Principle::Tb => Some(Condition::Reflexive),
            Principle::D | Principle::Da => Some(Condition::Serial),
            Principle::FourA | Principle::FourB => Some(Condition::Transitive),
            Principle::Ba | Principle::Bb => Some(Condition::Symmetric),
            Principle::FiveA | Principle::FiveB => Some(Condition::Euclidean),
            Principle::DiaBot | Principle::DiaOr | Principle::BoxImp => None,
        }
    }
}

/// Those of one calculus, each with a proof of its formula.
#[derive(Default)]
pub(in crate::search) struct Principles(Vec<(Principle, Proof)>);

fn letters(store: &mut Store) -> [Formula; 2] {
    ["p", "q"].map(|name| store.atom(name))
}

impl Principles {
    /// `derive` is asked for those that no rule states, unless every rule is one of them.
    pub fn of(
        builder: &mut Builder,
        mut derive: impl FnMut(&mut Builder, &Sequent) -> Result<Option<Proof>, Stuck>,
    ) -> Result<Principles, Stuck> {
        let (calculus, store) = (builder.calculus(), &mut builder.proofs.store);
        let (language, [p, q]) = (Language::of_rules(store, &calculus.primitives), letters(store));
        let mut wanted = Principle::ALL.map(|principle| (principle, principle.formula(store, p, q))).to_vec();
        wanted.retain(|&(_, formula)| language.covers(store, formula));
        let (mut found, mut has_other_rules) = (Principles::default(), false);
        for rule in calculus.primitives.iter().filter(|rule| calculus.standard_of(rule).is_none()) {
            let Ok(form) = Form::of(&builder.proofs.store, rule) else {
                has_other_rules = true;
                continue;
            };
            let stated = axiom::formula(&mut builder.proofs.store, &form);
            let mut is_known = false;
            for &(principle, formula) in &wanted {
                let Some(letters) = matching::instance(&mut builder.proofs.store, stated, formula) else { continue };
                is_known |= matching::instance(&mut builder.proofs.store, formula, stated).is_some();
                found.0.extend(builder.axiom_from_rule(rule, &form, &letters).ok().map(|proof| (principle, proof)));
            }
            has_other_rules |= !is_known;
        }
        for (principle, formula) in wanted.into_iter().filter(|_| has_other_rules) {
            if !found.has(principle) {
                found.0.extend(derive(builder, &Sequent::new([], Some(formula)))?.map(|proof| (principle, proof)));
            }
        }
        Ok(found)
    }

    pub fn has(&self, principle: Principle) -> bool {
        self.0.iter().any(|known| known.0 == principle)
    }

    pub fn conditions(&self) -> Vec<Condition> {
        self.0.iter().filter_map(|known| known.0.condition()).collect()
    }

    /// A proof of an instance.
    pub fn prove(&self, builder: &mut Builder, principle: Principle, values: [Formula; 2], meter: &mut Meter) -> Built {
        let &(_, proof) = self.0.iter().find(|known| known.0 == principle).ok_or(Error::Conclusion)?;
        let substitution = Substitution::of_letters(letters(&mut builder.proofs.store).into_iter().zip(values));
        Ok(builder.redo_all(proof, &substitution, meter)?[&proof])
    }

    /// From a proof of the antecedent of the instance at `value`, a proof of its consequent.
    pub fn apply(
        &self,
        builder: &mut Builder,
        principle: Principle,
        value: Formula,
        argument: Proof,
        meter: &mut Meter,
    ) -> Built {
        if principle == Principle::FourB && builder.calculus().has_law(Law::FourB) {
            return builder.by_law(Law::FourB, value, argument);
        }
        let implication = self.prove(builder, principle, [value; 2], meter)?;
        builder.mp(implication, argument)
    }
}
