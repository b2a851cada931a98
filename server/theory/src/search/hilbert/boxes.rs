//! The K rules, for a prefix that has necessitation and the K axiom in their place.

use crate::build::{Builder, Built};
use crate::formulas::Language;
use crate::formulas::members::distinct;
use crate::portable::Packed;
use crate::rules::{Calculus, Recognised, Renaming, SideContext, Standard};
use crate::search::short::derivation;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Error, Formula, Inference, Origin, Proof, Proofs, Rule, Sequent, Shape, Store, Substitution};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// How many prefixes get a K rule.
const MAX_PREFIXES: usize = 16;

pub(super) struct Boxes {
    /// The calculus with the K rules, to search in.
    pub with_rules: Calculus,
    /// The calculus with the derivations of the lemmas, to translate into.
    with_lemmas: Calculus,
    rules: Vec<KRule>,
    letters: [Formula; 2],
    context: Formula,
}

/// From `Γ ⇒ p` to `□Γ ⇒ □p`, or from `Γ, p ⇒ q` to `□Γ, ◇p ⇒ ◇q`; and its lemmas.
#[derive(Clone)]
struct KRule {
    rule: Arc<Rule>,
    /// From `⇒ p` to `⇒ □p`.
    necessitation: Arc<Rule>,
    /// `□(p → q), □p ⇒ □q`.
    distribution: Arc<Rule>,
    /// `□(p → q), ◇p ⇒ ◇q`, for the second form.
    over_diamond: Option<Arc<Rule>>,
}

/// Those that a rule puts before a theorem, unless the calculus has the K rule already.
pub(super) fn prefixes(store: &Store, calculus: &Calculus) -> Vec<Shape> {
    let mut found = Vec::new();
    for rule in &calculus.primitives {
        let ([premise], Some(right)) = (rule.premises(), rule.conclusion().sole()) else { continue };
        let prefix = store.shape(right).symbol();
        let is_new = !(found.contains(&prefix) || matches!(prefix, Shape::Box(_)) && calculus.has(Standard::KBox));
        if premise.left.is_empty() && matches!(prefix, Shape::Box(_) | Shape::Prefix(..)) && is_new {
            found.push(prefix);
        }
    }
    found.truncate(MAX_PREFIXES);
    found
}

impl Boxes {
    pub fn derive(builder: &mut Builder, meter: &mut Meter) -> Result<Boxes, Stuck> {
        let (calculus, store) = (builder.calculus(), &mut builder.proofs.store);
        let (letters, name) = (["p", "q"].map(|name| store.atom(name)), store.name("Γ"));
        let context = store.intern(Shape::Context(name));
        let mut boxes =
            Boxes { with_rules: calculus.clone(), with_lemmas: calculus.clone(), rules: Vec::new(), letters, context };
        for prefix in prefixes(store, calculus) {
            boxes.add_prefix(builder, prefix, meter)?;
        }
        Ok(boxes)
    }

    fn add_prefix(&mut self, builder: &mut Builder, prefix: Shape, meter: &mut Meter) -> Result<(), Stuck> {
        let ([p, q], context) = (self.letters, self.context);
        let implication = builder.intern(Shape::Imp(p, q));
        let [box_p, box_q, box_implication, box_context] =
            [p, q, implication, context].map(|it| builder.intern(prefix.over(it)));
        let necessitation = self.lemma(builder, vec![Sequent::new([], [p])], Sequent::new([], [box_p]), meter)?;
        let distribution = self.lemma(builder, Vec::new(), Sequent::new([box_implication, box_p], [box_q]), meter)?;
        let Some((necessitation, distribution)) = necessitation.zip(distribution) else { return Ok(()) };
        let is_box = matches!(prefix, Shape::Box(_));
        let rows = [Sequent::new([context], [p]), Sequent::new([box_context], [box_p])];
        let rule = self.add_rule(&builder.proofs.store, rows, is_box.then_some(Standard::KBox), &[p])?;
        let k_rule = KRule { rule, necessitation, distribution, over_diamond: None };
        if is_box && Language::of_rules(&builder.proofs.store, &builder.calculus().primitives).has_dia {
            let [dia_p, dia_q] = [p, q].map(|it| builder.intern(Shape::Dia(it)));
            let over_diamond =
                self.lemma(builder, Vec::new(), Sequent::new([box_implication, dia_p], [dia_q]), meter)?;
            if over_diamond.is_some() {
                let rows = [Sequent::new([context, p], [q]), Sequent::new([box_context, dia_p], [dia_q])];
                let rule = self.add_rule(&builder.proofs.store, rows, Some(Standard::KDia), &[p, q])?;
                self.rules.push(KRule { rule, over_diamond, ..k_rule.clone() });
            }
        }
        self.rules.push(k_rule);
        Ok(())
    }

    fn add_rule(
        &mut self,
        store: &Store,
        [premise, conclusion]: [Sequent; 2],
        standard: Option<Standard>,
        letters: &[Formula],
    ) -> Result<Arc<Rule>, Stuck> {
        let rule = Arc::new(Rule::of_rows(store, "K", Origin::Primitive, vec![premise], conclusion)?);
        self.with_rules.primitives.push(rule.clone());
        if let Some(standard) = standard {
            let (rule, letters, context) = (rule.clone(), letters.to_vec(), self.context);
            let renaming = Renaming { rule, letters, context, side_context: SideContext::Fixed, is_swapped: false };
            self.with_rules.adopt(&Recognised::Standard(standard, renaming));
        }
        Ok(rule)
    }

    /// The rule with these rows, if a short search derives it.
    fn lemma(
        &mut self,
        builder: &mut Builder,
        premises: Vec<Sequent>,
        goal: Sequent,
        meter: &mut Meter,
    ) -> Result<Option<Arc<Rule>>, Stuck> {
        let rule = Arc::new(Rule::of_rows(&builder.proofs.store, "lemma", Origin::Derived, premises, goal)?);
        let Some(proof) = derivation(builder, &rule, meter)? else { return Ok(None) };
        self.with_lemmas.derive(&rule, Packed::new(builder.proofs, proof));
        Ok(Some(rule))
    }

    /// A proof of the same sequent without the K rules.
    pub fn translate(&self, proofs: &mut Proofs, proof: Proof, meter: &mut Meter) -> Built {
        let (builder, mut made) = (&mut Builder::new(proofs, &self.with_lemmas), FxHashMap::<Proof, Proof>::default());
        for step in builder.proofs.steps_of(proof) {
            let sequent = builder.proofs.sequent(step).clone();
            meter.charge(1 + sequent.left.len())?;
            let premises: Vec<Proof> = builder.proofs.premises(step).iter().map(|premise| made[premise]).collect();
            let own =
                builder.proofs.rule(step).and_then(|rule| self.rules.iter().find(|it| Arc::ptr_eq(&it.rule, rule)));
            let new = match (builder.proofs.inference(step).clone(), own) {
                (Inference::Instance(_, instance), Some(own)) => {
                    meter.charge(sequent.left.len() * sequent.left.len())?;
                    let boxed = self.by_lemmas(builder, own, &instance, premises[0])?;
                    builder.fit(boxed, &sequent)?
                }
                (Inference::Instance(rule, instance), None) => {
                    builder.proofs.infer(&rule, instance, &premises, sequent)?
                }
                (Inference::Repeated(rule), _) => builder.proofs.repeat(&rule, premises[0], sequent)?,
                (Inference::Assumed, _) => step,
            };
            made.insert(step, new);
        }
        Ok(made[&proof])
    }

    /// Moves the hypotheses to the right, necessitates, and distributes the prefix over each.
    fn by_lemmas(&self, builder: &mut Builder, own: &KRule, instance: &Substitution, mut proof: Proof) -> Built {
        let [p, q] = self.letters;
        let boxed = distinct(instance.context(self.context).ok_or(Error::Conclusion)?);
        let mut hypotheses: Vec<_> = boxed.into_iter().map(|formula| (formula, &own.distribution)).collect();
        hypotheses.extend(own.over_diamond.as_ref().map(|lemma| (instance.letter(p), lemma)));
        let mut consequents = Vec::new();
        for &(hypothesis, _) in hypotheses.iter().rev() {
            consequents.extend(builder.right(proof));
            proof = builder.imp_intro(hypothesis, proof)?;
        }
        let whole = Substitution::of_letters(builder.right(proof).map(|theorem| (p, theorem)));
        proof = builder.instance(&own.necessitation, whole, &[proof])?;
        for ((hypothesis, lemma), consequent) in hypotheses.into_iter().zip(consequents.into_iter().rev()) {
            let next = builder.instance(lemma, Substitution::of_letters([(p, hypothesis), (q, consequent)]), &[])?;
            proof = builder.cut(proof, next)?;
        }
        Ok(proof)
    }
}
