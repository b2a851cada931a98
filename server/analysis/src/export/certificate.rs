//! Certificates: proofs in the paper's sense, in primitive rules only and with nothing silent.
//!
//! The expansion goes through the kernel once more, and a sequent that has been proved is never
//! proved again.

use harrop_check::notation::Notation;
use harrop_check::source::{Control, quote};
use harrop_check::statements::Label;
use harrop_check::workspace::{EarlierProofs, Elaboration, Module};
use harrop_kernel::{Error, Formula, Inference, Node, Origin, Proof, Proofs, Rule, Sequent, Structural, Substitution};
use harrop_theory::extract::Theorems;
use harrop_theory::members::difference;
use harrop_theory::{Meter, Stuck, compose, deep};
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::sync::Arc;

/// The steps and members that an expansion may make, and the bytes that its formulas may take.
const MAX_WORK: u64 = 5_000_000;
const MAX_BYTES: usize = 128 << 20;

#[derive(Serialize)]
pub struct Row {
    pub left: Vec<String>,
    pub right: Option<String>,
}

#[derive(Serialize)]
pub struct Step {
    pub rule: String,
    /// Positions of earlier steps, from 0.
    pub premises: Vec<usize>,
    #[serde(flatten)]
    pub sequent: Row,
}

#[derive(Serialize)]
pub struct Schema {
    pub name: String,
    pub premises: Vec<Row>,
    pub conclusion: Row,
}

#[derive(Serialize)]
pub struct Certificate {
    /// The version of this format.
    pub format: u32,
    pub theorem: String,
    /// The rules that the steps name.
    pub rules: Vec<Schema>,
    pub steps: Vec<Step>,
}

struct Expansion<'a> {
    proofs: Proofs,
    earlier: EarlierProofs<'a>,
    meter: Meter,
    proved: FxHashMap<Sequent, Proof>,
    orders: FxHashMap<Proof, Arc<[Proof]>>,
}

pub fn certificate(module: &Module, name: &str, control: &Control) -> Result<Certificate, String> {
    let item = super::find(module, name)?;
    if item.entity().and_then(|entity| entity.schema()).is_none_or(|schema| schema.label != Label::Theorem) {
        return Err(format!("{} is a derived rule; only a theorem has a certificate", quote(name)));
    }
    let (Elaboration { proofs, trace, earlier }, root) = super::proof_of(item, control)?;
    let too_large = || {
        format!(
            "with its theorems and `def`s written out, the certificate of {} passes the limit of {MAX_WORK} formulas or {} MiB",
            quote(name),
            MAX_BYTES >> 20
        )
    };
    let meter = control.meter(MAX_WORK);
    let mut expansion =
        Expansion { proofs, earlier, meter, proved: FxHashMap::default(), orders: FxHashMap::default() };
    let last = expansion.expand(root, &Substitution::default(), &[]).map_err(|stuck| match stuck {
        Stuck::Budget => too_large(),
        stuck => format!("the proof could not be expanded ({stuck:?})"),
    })?;
    let (proofs, notation, mut bytes) = (&expansion.proofs, Notation::plain(), 0);
    let mut row = |sequent: &Sequent| {
        let mut text = |formula: Formula| {
            let mut text = String::new();
            let is_whole = notation.write(&proofs.store, formula, MAX_BYTES - bytes, &mut text);
            bytes = (bytes + text.len() + 24).min(MAX_BYTES);
            if is_whole && bytes < MAX_BYTES { Ok(text) } else { Err(too_large()) }
        };
        Ok::<_, String>(Row {
            left: sequent.left.iter().map(|&member| text(member)).collect::<Result<_, _>>()?,
            right: sequent.right.map(text).transpose()?,
        })
    };
    let (order, mut used) = (proofs.steps_of(last), Vec::<&Arc<Rule>>::new());
    let mut certificate = Certificate { format: 1, theorem: name.into(), rules: Vec::new(), steps: Vec::new() };
    for (step, rule) in order.iter().filter_map(|&step| Some((step, proofs.rule(step)?))) {
        // A file may shadow a rule of the library, and a proof may rest on both.
        let is_shadowed = item.module.home_of_rule(rule).is_some_and(|home| home.is_in_library())
            && item.calculus().members.iter().filter(|member| *member.name == *rule.name()).count() > 1;
        let name = format!("{}{}", if is_shadowed { harrop_grammar::names::LIBRARY_PREFIX } else { "" }, rule.name());
        if !used.iter().any(|known| Arc::ptr_eq(known, rule)) {
            used.push(rule);
            let premises = rule.premises().iter().map(&mut row).collect::<Result<_, _>>()?;
            certificate.rules.push(Schema { name: name.clone(), premises, conclusion: row(rule.conclusion())? });
        }
        let premises = proofs.premises(step).iter().filter_map(|premise| order.binary_search(premise).ok()).collect();
        let sequent = if step == last { &trace.goals[0].sequent } else { proofs.sequent(step) };
        certificate.steps.push(Step { rule: name, premises, sequent: row(sequent)? });
    }
    Ok(certificate)
}

impl Expansion<'_> {
    /// The instance of a proof in primitive steps. `premises` prove the instances of what it assumes.
    fn expand(&mut self, root: Proof, outer: &Substitution, premises: &[Proof]) -> Result<Proof, Stuck> {
        let order = self.orders.entry(root).or_insert_with(|| self.proofs.steps_of(root).into()).clone();
        let mut made: Vec<Proof> = Vec::with_capacity(order.len());
        for &step in order.iter() {
            let (sequent, work) = (self.proofs.sequent(step).clone(), self.proofs.store.work());
            let wanted = outer.sequent(&mut self.proofs.store, &sequent);
            self.meter.charge(1 + (self.proofs.store.work() - work) as usize / 8)?;
            let above: Vec<Proof> = self
                .proofs
                .premises(step)
                .iter()
                .filter_map(|premise| Some(made[order.binary_search(premise).ok()?]))
                .collect();
            made.push(match self.proofs.inference(step).clone() {
                Inference::Assumed => *premises
                    .iter()
                    .find(|&&premise| self.proofs.sequent(premise).same(&wanted))
                    .ok_or(Error::PremiseCount)?,
                Inference::Repeated(rule) => self.unroll(&rule, above[0], &wanted)?,
                Inference::Instance(rule, inner) => {
                    let substitution = compose(&mut self.proofs.store, &rule, &inner, outer);
                    self.apply(&rule, substitution, &above, wanted)?
                }
            });
        }
        Ok(made[made.len() - 1])
    }

    fn apply(
        &mut self,
        rule: &Arc<Rule>,
        substitution: Substitution,
        premises: &[Proof],
        conclusion: Sequent,
    ) -> Result<Proof, Stuck> {
        self.meter.charge(1 + conclusion.left.len())?;
        let mut key = conclusion.clone();
        key.left.sort_unstable();
        if let Some(&known) = self.proved.get(&key) {
            return Ok(known);
        }
        let proof = match rule.origin() {
            Origin::Primitive => self.proofs.infer(rule, substitution, premises, conclusion)?,
            Origin::Derived => {
                let root = self.earlier.proof_of(&mut self.proofs, rule)?.ok_or(Error::Conclusion)?;
                deep(|| self.expand(root, &substitution, premises))?
            }
        };
        Ok(*self.proved.entry(key).or_insert(proof))
    }

    /// One weakening or contraction for each formula by which the proof differs from `wanted`.
    fn unroll(&mut self, rule: &Arc<Rule>, mut proof: Proof, wanted: &Sequent) -> Result<Proof, Stuck> {
        let (known, is_weakening) =
            (&self.proofs.sequent(proof).left, rule.structural() == Some(Structural::Weakening));
        let changes = if is_weakening { difference(&wanted.left, known) } else { difference(known, &wanted.left) };
        let (mut variables, slot) =
            (rule.conclusion().left.clone(), rule.conclusion().right.ok_or(Error::NotStructural)?);
        variables.sort_by_key(|&variable| matches!(self.proofs.store.node(variable), Node::Context(_)));
        for formula in changes {
            let mut substitution = Substitution::of_letters([(variables[0], formula)]);
            let merged = if is_weakening { &[][..] } else { &[formula, formula] };
            substitution.set_context(variables[1], difference(&self.proofs.sequent(proof).left, merged));
            substitution.set_context(slot, wanted.right.into_iter().collect());
            let conclusion = substitution.sequent(&mut self.proofs.store, rule.conclusion());
            proof = self.apply(rule, substitution, &[proof], conclusion)?;
        }
        Ok(proof)
    }
}
