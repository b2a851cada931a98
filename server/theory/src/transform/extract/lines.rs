//! The lines of the given proof, and of the instances of theorems and derived rules in it.
//!
//! Each proof is read once, into a [`Template`] in which every line keeps only the hypotheses that it
//! uses. An [`Instance`] is a template under a substitution; its steps go through the kernel only if
//! the result turns out to need them.

use super::Theorems;
use crate::build::{Builder, Built, Map, essential, instantiate, steps_to_make};
use crate::formulas::classes::Classes;
use crate::formulas::{Language, walk};
use crate::rules::rule_lemma::RuleLemma;
use crate::rules::{Standard, form};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{
    Error, Formula, Inference, Origin, Proof, Proofs, Rule, Sequent, Shape, Side, Store, Substitution,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

/// A step of an instance.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Line {
    pub instance: u32,
    pub step: Proof,
}

/// What extraction makes of a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Plain,
    /// A theorem or derived rule whose statement has no constructive form.
    NotConstructive,
    /// One that has, with a modality in it. The paper's two readings make such a line hold, and the others may not.
    Doubtful,
    /// `KBox` or `KDia`.
    Modal,
}

/// A step of a template that is no weakening or contraction on the left.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub proof: Proof,
    pub kind: Kind,
    /// The position of its rule's lemmas, unless it has no need of any.
    pub lemmas: Option<u32>,
    /// As a tree.
    pub size: u64,
}

pub(super) struct Template {
    pub rule: Option<Arc<Rule>>,
    /// Oldest first, so the last is the root.
    pub steps: Vec<Step>,
    /// The subformulas that a substitution can change, parts first.
    pub formulas: Vec<Formula>,
}

pub(super) struct Instance {
    pub template: usize,
    pub substitution: Substitution,
    /// The step that cites it, and so supplies its premises.
    site: Option<Line>,
    /// The kernel's proofs of those of its steps that have been needed.
    realised: FxHashMap<Proof, Proof>,
}

impl Instance {
    fn new(template: usize, substitution: Substitution, site: Option<Line>) -> Instance {
        Instance { template, substitution, site, realised: FxHashMap::default() }
    }
}

/// What an instance makes of its template's formulas.
pub(super) struct Images {
    substitution: Substitution,
    formulas: FxHashMap<Formula, Formula>,
}

impl Images {
    pub fn of_step(&self, proofs: &mut Proofs, step: Proof) -> Sequent {
        let sequent = proofs.sequent(step).clone();
        if self.substitution.is_identity() { sequent } else { self.sequent(&mut proofs.store, sequent) }
    }

    pub fn sequent(&self, store: &mut Store, sequent: Sequent) -> Sequent {
        let mut instance = Sequent::default();
        for side in Side::BOTH {
            for &member in &sequent[side] {
                match self.formulas.get(&member) {
                    Some(&image) => instance[side].push(image),
                    None => instance[side].extend(self.substitution.members(store, &[member])),
                }
            }
        }
        instance
    }
}

#[derive(Default)]
pub(super) struct Lines {
    pub templates: Vec<Template>,
    pub instances: Vec<Instance>,
    /// Each step of a proof that was read, and what became of it.
    pub trimmed: FxHashMap<Proof, Proof>,
    pub lemmas: Vec<Arc<[RuleLemma]>>,
    kinds: FxHashMap<*const Rule, (Kind, Option<u32>)>,
    by_rule: FxHashMap<*const Rule, Option<usize>>,
    known: FxHashMap<(usize, Substitution), u32>,
    /// The instance that each opened line cites.
    pub opened: FxHashMap<Line, u32>,
    classes: Classes,
}

impl Lines {
    /// Reads the given proof, as instance 0.
    pub fn start(&mut self, builder: &mut Builder, proof: Proof, meter: &mut Meter) -> Result<(), Stuck> {
        let template = self.read(builder, proof, None, meter)?;
        self.instances.push(Instance::new(template, Substitution::default(), None));
        Ok(())
    }

    fn read(
        &mut self,
        builder: &mut Builder,
        proof: Proof,
        rule: Option<&Arc<Rule>>,
        meter: &mut Meter,
    ) -> Result<usize, Stuck> {
        let redone = builder.redo_all(proof, &Substitution::default(), meter)?;
        let order = builder.proofs.steps_of(redone[&proof]);
        if rule.is_none() {
            self.trimmed = redone;
        }
        let (mut sizes, mut steps) = (Vec::<u64>::with_capacity(order.len()), Vec::new());
        for &step in &order {
            let premises = builder.proofs.premises(step).iter().filter_map(|premise| order.binary_search(premise).ok());
            let is_line = essential(builder.proofs, step) == step;
            sizes.push(premises.fold(u64::from(is_line), |size, at| size.saturating_add(sizes[at])));
            if is_line {
                let (kind, lemmas) =
                    builder.proofs.rule(step).map_or((Kind::Plain, None), |rule| self.kind(builder, rule));
                steps.push(Step { proof: step, kind, lemmas, size: sizes[sizes.len() - 1] });
            }
        }
        let (proofs, store) = (&*builder.proofs, &builder.proofs.store);
        let members = order.iter().filter(|_| rule.is_some()).flat_map(|&step| proofs.sequent(step).formulas());
        let mut formulas = walk::propositional(store, members);
        formulas.retain(|&formula| store.has_atoms(formula));
        self.templates.push(Template { rule: rule.cloned(), steps, formulas });
        Ok(self.templates.len() - 1)
    }

    /// A rule's kind, and the position of its lemmas.
    fn kind(&mut self, builder: &Builder, rule: &Arc<Rule>) -> (Kind, Option<u32>) {
        let (calculus, store) = (builder.calculus(), &builder.proofs.store);
        *self.kinds.entry(Arc::as_ptr(rule)).or_insert_with(|| {
            let standard = calculus.standard_of(rule);
            let kind = match standard {
                Some(Standard::KBox | Standard::KDia) => Kind::Modal,
                _ if standard.is_some() || rule.origin() == Origin::Primitive => Kind::Plain,
                _ if form::constructive(store, &mut self.classes, rule).is_err() => Kind::NotConstructive,
                _ if Language::of_rules(store, [rule]).is_propositional() => Kind::Plain,
                _ => Kind::Doubtful,
            };
            let found =
                calculus.lemmas.iter().find(|(known, _)| Arc::ptr_eq(known, rule)).map(|(_, lemmas)| lemmas.clone());
            // The lemmas of LJ's own left rules add nothing to the other families.
            let lemmas = found.or_else(|| {
                (standard.is_none() && kind != Kind::NotConstructive).then(|| RuleLemma::of_form(store, rule).into())
            });
            let position = lemmas.is_some().then_some(self.lemmas.len() as u32);
            self.lemmas.extend(lemmas);
            (kind, position)
        })
    }

    /// The rule of a line, and the substitution under which the line is an instance of it.
    pub fn inference(&self, builder: &mut Builder, line: Line) -> Option<(Arc<Rule>, Substitution)> {
        let Inference::Instance(rule, inner) = builder.proofs.inference(line.step).clone() else { return None };
        let outer = &self.instances[line.instance as usize].substitution;
        let substitution = outer.after(&mut builder.proofs.store, &rule, &inner);
        Some((rule, substitution))
    }

    /// Opens the theorem or derived rule that a line cites, unless that instance is open already.
    pub fn open(
        &mut self,
        builder: &mut Builder,
        theorems: &mut dyn Theorems,
        site: Line,
        meter: &mut Meter,
    ) -> Result<Option<u32>, Stuck> {
        let Some((rule, substitution)) = self.inference(builder, site) else { return Ok(None) };
        let template = match self.by_rule.get(&Arc::as_ptr(&rule)) {
            Some(&known) => known,
            None => {
                let proof = theorems.proof_of(builder.proofs, &rule)?;
                let template = proof.map(|proof| self.read(builder, proof, Some(&rule), meter)).transpose()?;
                *self.by_rule.entry(Arc::as_ptr(&rule)).or_insert(template)
            }
        };
        let Some(template) = template else { return Ok(None) };
        let new = self.instances.len() as u32;
        let instance = *self.known.entry((template, substitution.clone())).or_insert(new);
        self.opened.insert(site, instance);
        if instance == new {
            self.instances.push(Instance::new(template, substitution, Some(site)));
        }
        Ok((instance == new).then_some(new))
    }

    /// The line of the given proof through which a line is cited, or that line itself.
    pub fn outermost(&self, line: Line) -> Line {
        std::iter::successors(Some(line), |line| self.instances[line.instance as usize].site).last().unwrap_or(line)
    }

    /// The template of a rule that has been opened.
    pub fn template_of(&self, rule: &Arc<Rule>) -> Option<usize> {
        *self.by_rule.get(&Arc::as_ptr(rule))?
    }

    pub fn images(&self, store: &mut Store, instance: u32, meter: &mut Meter) -> Result<Images, Stuck> {
        let Instance { template, substitution, .. } = &self.instances[instance as usize];
        let originals = &self.templates[*template].formulas;
        meter.charge(originals.len())?;
        let mut formulas = FxHashMap::with_capacity_and_hasher(originals.len(), Default::default());
        for &formula in originals {
            let image = match store.shape(formula) {
                Shape::Atom(_) => substitution.letter(formula),
                shape if shape.is_first_order() => substitution.formula(store, formula),
                shape => store.intern(shape.map(|part| formulas.get(&part).copied().unwrap_or(part))),
            };
            formulas.insert(formula, image);
        }
        Ok(Images { substitution: substitution.clone(), formulas })
    }

    pub fn realise_premises(
        &mut self,
        builder: &mut Builder,
        line: Line,
        meter: &mut Meter,
    ) -> Result<SmallVec<[Proof; 4]>, Stuck> {
        let premises = SmallVec::<[Proof; 4]>::from_slice(builder.proofs.premises(line.step));
        premises.into_iter().map(|step| self.realise(builder, Line { step, ..line }, meter)).collect()
    }

    /// The kernel's proof of a line.
    pub fn realise(&mut self, builder: &mut Builder, line: Line, meter: &mut Meter) -> Built {
        let instance = &mut self.instances[line.instance as usize];
        let Some(site) = instance.site else { return Ok(line.step) };
        if let Some(&known) = instance.realised.get(&line.step) {
            return Ok(known);
        }
        let (rule, substitution) = (self.templates[instance.template].rule.clone(), instance.substitution.clone());
        // The site belongs to an older instance, so its premises never lead back to this one.
        let mut realised = std::mem::take(&mut instance.realised);
        let (steps, calculus) = (steps_to_make(builder.proofs, line.step, &realised), builder.calculus());
        let proof = instantiate(builder.proofs, steps, &substitution, &mut realised, |proofs, step| {
            let sequent = proofs.sequent(step.original);
            meter.charge(1 + sequent.left.len())?;
            if proofs.rule(step.original).is_some() {
                return Builder::new(proofs, calculus).redo(step);
            }
            let at = rule.iter().flat_map(|rule| rule.premises()).position(|row| row.same(sequent));
            let premise = Line { step: proofs.premises(site.step)[at.ok_or(Error::PremiseCount)?], ..site };
            deep(|| self.realise(&mut Builder::new(proofs, calculus), premise, meter))
        });
        self.instances[line.instance as usize].realised = realised;
        proof
    }
}
