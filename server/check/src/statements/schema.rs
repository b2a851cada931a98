//! A rule, an axiom or a theorem, with what its form alone says about it.

use super::bound_names::BoundNames;
use harrop_kernel::{Formula, Origin, Rule, Sequent, Shape, Store};
use harrop_theory::formulas::classes::Classes;
use harrop_theory::formulas::{terms, walk};
use harrop_theory::rules::form::{self, Side};
use harrop_theory::rules::{Base, Recognised, Standard};
use harrop_theory::search::Standing;
use harrop_theory::semantics::frames::{self, Frame, Validity};
use harrop_theory::work::{Meter, Stuck};
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Label {
    Constructive(Side),
    Modal,
    NotConstructive,
    Derived,
    Theorem,
}

pub struct Schema {
    pub rule: Arc<Rule>,
    pub label: Label,
    /// It is an `axiom` that names no context, and so was given one.
    pub has_unwritten_context: bool,
    /// What stands beside its inference line, such as `L∨`.
    pub book_label: Option<Box<str>>,
    pub open_letters: Vec<Formula>,
    pub bound_names: BoundNames,
    pub recognised: Vec<Recognised>,
    letters: OnceLock<Vec<Formula>>,
    findings: OnceLock<Box<Findings>>,
}

/// What has been worked out about a primitive rule so far.
#[derive(Default)]
pub struct Findings {
    validity: [OnceLock<Validity>; Frame::ALL.len()],
    pub standing: OnceLock<Option<Standing>>,
}

impl Schema {
    pub fn new(store: &mut Store, base: &Base, rule: Arc<Rule>, is_theorem: bool) -> Schema {
        let recognised = base.recognise(store, &rule);
        let is_k_rule =
            recognised.iter().any(|it| matches!(it.whole_standard(), Some(Standard::KBox | Standard::KDia)));
        let label = match rule.origin() {
            Origin::Derived if is_theorem => Label::Theorem,
            Origin::Derived => Label::Derived,
            Origin::Primitive if is_k_rule => Label::Modal,
            Origin::Primitive => form::constructive(store, &mut Classes::default(), &rule)
                .map_or(Label::NotConstructive, Label::Constructive),
        };
        Schema {
            open_letters: walk::open_letters(store, &rule),
            bound_names: BoundNames::default(),
            rule,
            label,
            has_unwritten_context: false,
            book_label: None,
            recognised,
            letters: OnceLock::new(),
            findings: OnceLock::new(),
        }
    }

    /// Whether it is a theorem or a derived rule.
    pub fn is_proved(&self) -> bool {
        matches!(self.label, Label::Derived | Label::Theorem)
    }

    /// The letters that take only atoms.
    pub fn atomic_letters(&self) -> impl Iterator<Item = Formula> {
        self.rule.atomic()
    }

    /// Without the context that an `axiom` was given.
    pub fn written_conclusion(&self) -> Sequent {
        let Sequent { left, right } = self.rule.conclusion();
        Sequent::new(left.iter().copied().skip(self.has_unwritten_context.into()), right.clone())
    }

    /// Whether a row ends in a `Δ` for at most one formula.
    pub fn has_slot(&self, store: &Store) -> bool {
        self.rule.rows().filter_map(|row| row.sole()).any(|right| matches!(store.shape(right), Shape::Slot(_)))
    }

    pub fn letters(&self, store: &Store) -> &[Formula] {
        self.letters.get_or_init(|| walk::letters(store, &self.rule))
    }

    /// That which a `with` sets. One that stands alone need not name it, if there is no choice.
    pub fn letter(&self, store: &Store, name: Option<&str>) -> Option<Formula> {
        let only = |letters: &[Formula]| if let &[only] = letters { Some(only) } else { None };
        let asked = || self.rule.is_first_order().then(|| only(&walk::asked_letters(store, &self.rule)))?;
        match name {
            Some(name) => self.letters(store).iter().copied().find(|&letter| terms::name_of(store, letter) == name),
            None => asked().or_else(|| only(&self.open_letters)).or_else(|| only(self.letters(store))),
        }
    }

    /// The letters that a new variable in its proof must not be named after: those of its premises, and all but variables.
    pub fn reserved(&self, store: &Store) -> Vec<Formula> {
        let others = self.letters(store).iter().copied().filter(|&letter| !terms::is_variable(store, letter));
        self.rule.premises().iter().flat_map(|row| row.formulas()).chain(others).collect()
    }

    pub fn findings(&self) -> &Findings {
        self.findings.get_or_init(Box::default)
    }

    /// Whether it is a rule of CK up to renaming. Those hold on every frame.
    pub fn is_in_ck(&self) -> bool {
        self.recognised.iter().any(|it| matches!(it, Recognised::Standard(standard, _) if *standard != Standard::LDia))
    }

    /// `store` is frozen.
    pub fn validity(&self, store: &Store, frame: Frame, meter: &mut Meter) -> Result<&Validity, Stuck> {
        if self.is_in_ck() {
            return Ok(&Validity::Valid);
        }
        let known = &self.findings().validity[frame as usize];
        if let Some(validity) = known.get() {
            return Ok(validity);
        }
        let validity = frames::test_rule(&mut store.clone(), &self.rule, frame, meter)?;
        Ok(known.get_or_init(|| validity))
    }
}
