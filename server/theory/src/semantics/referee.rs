//! What makes a model a countermodel in a calculus.

use super::domains::{self, defects, rules};
use super::kripke::{Defect, Kripke, Modality};
use super::truth::{self, written};
use super::validity::{self, Violation};
use crate::formulas::walk;
use crate::rules::{Calculus, Standard};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Rule, Sequent, Shape, Sign, Store};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A calculus with more spare prefixes has no models.
const MAX_MODALITIES: usize = 1000;

#[derive(Clone)]
pub struct Referee {
    pub goal: Sequent,
    /// The sequents that a proof may assume. They hold at every world.
    pub facts: Vec<Sequent>,
    /// The calculus, without the rules of CK, which are valid on every frame.
    pub rules: Vec<Arc<Rule>>,
    /// The spare prefixes. Any reading of them will do, since every rule that has one is tested.
    pub modalities: Vec<Modality>,
    /// Whether `⊥` occurs, and may hold at a world that is not fallible.
    pub has_falsity_as_atom: bool,
    /// Whether its models have domains.
    pub is_first_order: bool,
    can_judge: bool,
}

/// Why a model is no countermodel.
pub enum Objection {
    /// Models give some symbol no meaning, or this one has other relations than the calculus.
    Symbols,
    /// A world forces `⊥` and is not fallible, though anything follows from `⊥`.
    Falsity,
    Defect(Defect),
    /// The goal holds at world 0.
    Holds,
    FactFails,
    RuleFails(Arc<Rule>, Violation),
}

/// A model that a referee has confirmed.
pub(crate) struct Confirmed(Kripke);

impl Confirmed {
    pub fn model(&self) -> &Kripke {
        &self.0
    }

    pub fn into_model(self) -> Kripke {
        self.0
    }
}

impl Referee {
    pub fn new(store: &Store, calculus: &Calculus, goal: &Sequent, facts: Vec<Sequent>) -> Referee {
        let rules: Vec<Arc<Rule>> = calculus.frame_rules().cloned().collect();
        let rows = rules.iter().flat_map(|rule| rule.rows()).chain(&facts).chain([goal]);
        let formulas = walk::subformulas(store, rows.flat_map(Sequent::formulas));
        let shapes = || formulas.iter().map(|&formula| store.shape(formula));
        let can_judge = !shapes().any(|shape| matches!(shape, Shape::Infix(..) | Shape::Constant(_)));
        let is_first_order = shapes().any(Shape::is_first_order);
        let mut modalities: Vec<Modality> = Vec::new();
        for prefix in shapes().filter(|shape| can_judge && matches!(shape, Shape::Prefix(..))) {
            let name = prefix.spare().map_or("", |name| store.text(name));
            if modalities.len() <= MAX_MODALITIES && modalities.iter().all(|known| known.name != name) {
                modalities.push(Modality { name: name.into(), is_diamond: is_diamond(store, &rules, prefix.symbol()) });
            }
        }
        let explodes = |rule: &Arc<Rule>| rule.premises().is_empty() && rule.conclusion().left.contains(&Formula::BOT);
        let has_falsity_as_atom = formulas.contains(&Formula::BOT)
            && !calculus.primitives.iter().any(explodes)
            && !calculus.has(Standard::LBot);
        let can_judge = can_judge && modalities.len() <= MAX_MODALITIES;
        Referee { goal: goal.clone(), facts, rules, modalities, has_falsity_as_atom, is_first_order, can_judge }
    }

    /// Whether all its symbols are those of CK.
    pub fn has_usual_symbols(&self) -> bool {
        self.can_judge && self.modalities.is_empty() && !self.is_first_order
    }

    /// Whether models give all its symbols a meaning.
    pub fn can_judge(&self) -> bool {
        self.can_judge
    }

    /// The constants, functions and predicates that a model has to interpret. The goal's variables are among them.
    pub fn signs(&self, store: &Store) -> Vec<(Formula, Sign)> {
        let of_facts = walk::signs(store, self.facts.iter().flat_map(Sequent::formulas));
        let of_rules = walk::signs(store, self.rules.iter().flat_map(|rule| rule.rows()).flat_map(Sequent::formulas));
        let mut signs = walk::signs(store, self.goal.formulas());
        signs.extend(of_facts.into_iter().filter(|it| !it.1.is_variable()));
        signs.extend(of_rules.into_iter().filter(|it| it.1.is_symbol));
        let mut seen = FxHashSet::default();
        signs.retain(|sign| seen.insert(sign.0));
        signs
    }

    /// A model for propositional formulas, with one element that every term stands for.
    pub fn with_one_element(&self, store: &Store, model: &Kripke) -> Kripke {
        let name = Kripke::element_name(0);
        let mut model = Kripke { elements: vec![name.clone()], ..model.clone() };
        model.worlds.iter_mut().filter(|world| !world.is_fallible).for_each(|world| world.domain = vec![0]);
        let functions = self.signs(store).into_iter().filter(|sign| sign.1.is_term);
        model.terms =
            functions.map(|(head, sign)| (written(store, head, &vec![&name[..]; sign.arity.into()]), 0)).collect();
        model
    }

    /// The model, if the goal fails at world 0, the facts hold, and every rule is valid on the frame.
    pub(crate) fn confirm(&self, store: &Store, model: Kripke, meter: &mut Meter) -> Result<Option<Confirmed>, Stuck> {
        Ok(self.objection(store, &model, meter)?.is_none().then_some(Confirmed(model)))
    }

    /// The first of those conditions that a model does not meet.
    pub fn objection(&self, store: &Store, model: &Kripke, meter: &mut Meter) -> Result<Option<Objection>, Stuck> {
        if !self.can_judge || model.modalities != self.modalities {
            return Ok(Some(Objection::Symbols));
        } else if model.has_falsity_as_atom() && !self.has_falsity_as_atom {
            return Ok(Some(Objection::Falsity));
        } else if self.is_first_order {
            return self.objection_with_domains(&mut store.clone(), model, meter);
        } else if !model.refutes(store, &self.goal) {
            return Ok(Some(model.defect().map_or(Objection::Holds, Objection::Defect)));
        } else if !self.facts.is_empty() && !self.has_facts(store, model) {
            return Ok(Some(Objection::FactFails));
        }
        for rule in &self.rules {
            if let Some(violation) = validity::violation(store, model, rule, meter)? {
                return Ok(Some(Objection::RuleFails(rule.clone(), violation)));
            }
        }
        Ok(None)
    }

    /// The goal has to fail for the values that the model gives its variables, and a fact has to hold for all values of its own.
    fn objection_with_domains(
        &self,
        store: &mut Store,
        model: &Kripke,
        meter: &mut Meter,
    ) -> Result<Option<Objection>, Stuck> {
        let signs = self.signs(store);
        if let Some(defect) =
            model.defect().map_or_else(|| defects::find(store, model, &signs, meter), |it| Ok(Some(it)))?
        {
            return Ok(Some(Objection::Defect(defect)));
        }
        let facts: Vec<Sequent> = self.facts.iter().map(|fact| domains::closure(store, fact)).collect();
        let all = Sequent::new(facts.iter().chain([&self.goal]).flat_map(Sequent::formulas), []);
        let Some(truth) = truth::of(store, model, &all, meter)? else { return Ok(Some(Objection::Symbols)) };
        if model.first_failure(&truth, &self.goal) != Some(0) {
            return Ok(Some(Objection::Holds));
        } else if facts.iter().any(|fact| model.first_failure(&truth, fact).is_some()) {
            return Ok(Some(Objection::FactFails));
        }
        let violation = rules::first_violation(store, model, &self.rules, meter)?;
        Ok(violation.map(|(rule, violation)| Objection::RuleFails(rule, violation)))
    }

    fn has_facts(&self, store: &Store, model: &Kripke) -> bool {
        let truth = model.truth(store, &Sequent::new(self.facts.iter().flat_map(Sequent::formulas), []));
        truth.is_some_and(|truth| self.facts.iter().all(|fact| model.first_failure(&truth, fact).is_none()))
    }
}

/// Whether a rule opens the prefix on the left only under the same prefix on the right, and none has it before a context there.
fn is_diamond(store: &Store, rules: &[Arc<Rule>], prefix: Shape) -> bool {
    let has_it = |members: &[Formula], is_context| {
        members.iter().any(|&it| store.shape(it).symbol() == prefix && store.has_context(it) == is_context)
    };
    let opens = |rule: &Arc<Rule>| {
        let Sequent { left, right } = rule.conclusion();
        !rule.premises().is_empty() && has_it(left, false) && (has_it(right, false) || has_it(right, true))
    };
    let looks_like_one = prefix.spare().is_some_and(|name| store.text(name).starts_with(['◇', '◆']));
    (looks_like_one || rules.iter().any(opens)) && !rules.iter().any(|rule| has_it(&rule.conclusion().left, true))
}
