//! Recognises the rules that are a [`Standard`] or a [`Principle`] by their shape.

use super::principles::Principle;
use super::standard::Standard;
use crate::formulas::walk;
use harrop_kernel::{Formula, Members, Origin, Rule, Sequent, Shape, Side, Store, Substitution};
use std::sync::Arc;

/// What a rule has where the standard rule has its side formulas `Δ`. If it changes the right side, they are on the left.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum SideContext {
    /// The standard rule has no `Δ`.
    Fixed,
    Slot(Formula),
    Context(Formula),
    Letter(Formula),
    Nothing,
}

/// A rule that is a standard rule up to renaming and the order of the premises.
#[derive(Clone, Debug)]
pub struct Renaming {
    pub rule: Arc<Rule>,
    /// Its letters for `p` and `q`.
    pub(crate) letters: Vec<Formula>,
    pub(crate) context: Formula,
    pub(crate) side_context: SideContext,
    pub(crate) is_swapped: bool,
}

impl Renaming {
    /// With these values for `p` and `q`, and `side_formulas` for `Δ`.
    pub(crate) fn substitution(&self, letters: &[Formula], side_formulas: &[Formula]) -> Substitution {
        let side_context = if let SideContext::Letter(letter) = self.side_context {
            side_formulas.first().map(|&it| (letter, it))
        } else {
            None
        };
        let mut substitution =
            Substitution::of_letters(self.letters.iter().copied().zip(letters.iter().copied()).chain(side_context));
        if let SideContext::Slot(variable) | SideContext::Context(variable) = self.side_context {
            substitution.set_context(variable, side_formulas.into());
        }
        substitution
    }
}

/// What a rule or a theorem is, by its shape.
#[non_exhaustive]
#[derive(Clone, Debug)]
pub enum Recognised {
    Standard(Standard, Renaming),
    Principle(Principle, Arc<Rule>),
}

impl Recognised {
    pub(crate) fn rule(&self) -> &Arc<Rule> {
        match self {
            Recognised::Standard(_, renaming) => &renaming.rule,
            Recognised::Principle(_, rule) => rule,
        }
    }

    /// Whether it is a derived weakening or contraction whose `Δ` is at most one formula.
    pub fn is_silent_and_narrow(&self) -> bool {
        self.rule().origin() == Origin::Derived
            && matches!(self, Recognised::Standard(standard, Renaming { side_context: SideContext::Slot(_), .. }) if standard.is_silent())
    }

    /// The standard rule, unless this one has a letter or nothing in the place of its `Δ`.
    pub fn whole_standard(&self) -> Option<Standard> {
        match self {
            Recognised::Standard(
                standard,
                Renaming { side_context: SideContext::Fixed | SideContext::Slot(_) | SideContext::Context(_), .. },
            ) => Some(*standard),
            _ => None,
        }
    }
}

/// The standard rules as the library states them, with which other rules are compared.
#[derive(Clone, Default)]
pub struct Base {
    models: Vec<(Standard, Renaming)>,
    /// The standard rules and the T axioms as rules that still have to be derived.
    statements: Vec<Recognised>,
}

impl Base {
    /// Takes a rule of the library as the model for the standard rule of its name, if there is one.
    pub fn define(&mut self, store: &mut Store, rule: &Arc<Rule>) {
        let Some(standard) = Standard::ALL.get(self.models.len()).filter(|standard| standard.name() == rule.name())
        else {
            return;
        };
        if let Some(Recognised::Standard(_, model)) = right_structural(store, rule) {
            return self.models.push((*standard, model));
        }
        let Some(context) = rule.conclusion().left.iter().find_map(|&member| store.variable(member)) else { return };
        let mut letters = vec![store.atom("p"), store.atom("q")];
        letters.truncate(walk::letters(store, rule).len());
        let side_context = rule
            .conclusion()
            .sole()
            .filter(|&right| store.has_context(right))
            .map_or(SideContext::Fixed, SideContext::Slot);
        let model = Renaming { rule: rule.clone(), letters, context, side_context, is_swapped: false };
        self.statements
            .extend(statements(store, &model).into_iter().map(|renaming| Recognised::Standard(*standard, renaming)));
        match standard {
            Standard::KBox => self.statements.extend(principle_statement(store, Principle::Ta)),
            Standard::KDia => self.statements.extend(principle_statement(store, Principle::Tb)),
            _ => {}
        }
        self.models.push((*standard, model));
    }

    pub(crate) fn statements(&self) -> &[Recognised] {
        &self.statements
    }

    /// The library's own statement of a standard rule.
    pub(crate) fn stated(&self, standard: Standard) -> Option<Recognised> {
        self.models.get(standard as usize).map(|(standard, model)| Recognised::Standard(*standard, model.clone()))
    }

    pub fn rule(&self, standard: Standard) -> Option<&Arc<Rule>> {
        self.models.get(standard as usize).map(|model| &model.1.rule)
    }

    /// Everything that `rule` can stand in for. With a side condition or a term that is nothing.
    pub fn recognise(&self, store: &mut Store, rule: &Arc<Rule>) -> Vec<Recognised> {
        if !rule.conditions().is_empty() || rule.is_first_order() {
            return Vec::new();
        }
        if rule.is_wide() {
            return right_structural(store, rule).into_iter().collect();
        }
        let formulas = || rule.rows().flat_map(Sequent::formulas);
        let mut found = Vec::new();
        if formulas().nth(24).is_some() || formulas().any(|formula| store.size(formula) > 12) {
            return found;
        }
        let has_context = rule.conclusion().left.iter().any(|&member| store.has_context(member));
        if has_context && formulas().all(|formula| store.size(formula) <= 3) {
            let renamings = self
                .models
                .iter()
                .filter_map(|(standard, model)| Some(Recognised::Standard(*standard, renaming(store, model, rule)?)));
            found.extend(renamings);
        }
        if formulas().any(|formula| store.has_box(formula) || store.has_dia(formula)) {
            let mut principles = Principle::ALL.to_vec();
            principles.retain(|&principle| {
                let subject = principle.subject(store);
                principle.is_known_by_shape() && principle.in_one_step(store, rule, subject).is_some()
            });
            found.extend(principles.into_iter().map(|principle| Recognised::Principle(principle, rule.clone())));
        }
        found
    }
}

fn right_structural(store: &Store, rule: &Arc<Rule>) -> Option<Recognised> {
    let standard =
        Standard::of_structural(rule.structural_side().filter(|&side| side == Side::Right)?, rule.structural()?);
    let Sequent { left, right } = rule.conclusion();
    let context = right.iter().find_map(|&member| store.variable(member))?;
    let (letters, side_context) = (walk::letters(store, rule), SideContext::Context(left[0]));
    Some(Recognised::Standard(
        standard,
        Renaming { rule: rule.clone(), letters, context, side_context, is_swapped: false },
    ))
}

/// A model as a derived rule. One with `Δ` comes with a multiset, with a letter and with nothing in its place, too.
fn statements(store: &mut Store, model: &Renaming) -> Vec<Renaming> {
    let mut side_contexts = vec![Substitution::default()];
    if let SideContext::Slot(slot) = model.side_context {
        let name = store.name("Δ");
        for right in [Some(store.intern(Shape::Context(name))), Some(store.atom("r")), None] {
            let mut side_context = Substitution::default();
            side_context.set_context(slot, right.into_iter().collect());
            side_contexts.push(side_context);
        }
        side_contexts.swap(0, 1);
    }
    let statement = |side_context: Substitution| {
        let premises = model.rule.premises().iter().map(|row| side_context.sequent(store, row)).collect();
        let conclusion = side_context.sequent(store, model.rule.conclusion());
        let rule = Rule::of_rows(store, model.rule.name(), Origin::Derived, premises, conclusion).ok()?;
        renaming(store, model, &Arc::new(rule))
    };
    side_contexts.into_iter().filter_map(statement).collect()
}

fn principle_statement(store: &mut Store, principle: Principle) -> Option<Recognised> {
    let letter = store.atom("p");
    let (from, to) = principle.sides(store, [letter; 2]);
    let rule =
        Rule::of_rows(store, principle.name(), Origin::Derived, Vec::new(), Sequent::new([from], Some(to))).ok()?;
    Some(Recognised::Principle(principle, Arc::new(rule)))
}

/// Finds the renaming that turns `model` into `rule`.
fn renaming(store: &mut Store, model: &Renaming, rule: &Arc<Rule>) -> Option<Renaming> {
    let (ours, theirs) = (model.rule.conclusion(), rule.conclusion());
    if model.rule.is_wide()
        || model.rule.premises().len() != rule.premises().len()
        || ours.left.len() != theirs.left.len()
    {
        return None;
    }
    let context = theirs.left.iter().find_map(|&member| store.variable(member))?;
    let side_context = match (model.side_context, theirs.sole().map(|right| (right, store.shape(right)))) {
        (SideContext::Fixed, Some((right, _))) if store.size(right) == store.size(ours.sole()?) => SideContext::Fixed,
        (SideContext::Fixed, _) => return None,
        (_, None) => SideContext::Nothing,
        (_, Some((right, Shape::Slot(_)))) => SideContext::Slot(right),
        (_, Some((right, Shape::Context(_)))) => SideContext::Context(right),
        (_, Some((right, Shape::Atom(_)))) => SideContext::Letter(right),
        _ => return None,
    };
    let mut letters = walk::letters(store, rule);
    letters.retain(|&letter| side_context != SideContext::Letter(letter));
    if letters.len() != model.letters.len() {
        return None;
    }
    for _ in 0..2 {
        let mut renaming = Substitution::of_letters(model.letters.iter().copied().zip(letters.iter().copied()));
        renaming.set_context(model.context, Members::from_slice(&[context]));
        if let SideContext::Slot(slot) = model.side_context {
            renaming.set_context(slot, theirs.right.clone());
        }
        let mut same = |ours: &Sequent, theirs: &Sequent| renaming.sequent(store, ours).same(theirs);
        if same(ours, theirs) {
            let premises = || model.rule.premises().iter();
            let is_swapped = !premises().zip(rule.premises()).all(|(ours, theirs)| same(ours, theirs));
            if !is_swapped || premises().rev().zip(rule.premises()).all(|(ours, theirs)| same(ours, theirs)) {
                return Some(Renaming { rule: rule.clone(), letters, context, side_context, is_swapped });
            }
        }
        letters.reverse();
    }
    None
}
