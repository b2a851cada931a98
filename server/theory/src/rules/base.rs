//! Recognises the rules that are a [`Role`] or a [`Law`] by their shape.

use super::standard::{Law, Role};
use crate::formulas::walk;
use harrop_kernel::{Formula, Members, Node, Origin, Rule, Sequent, Side, Store, Substitution};
use std::sync::Arc;

/// What a variant has where its role has `Δ`. For a role that changes the right side, it is what stands on the left.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Ending {
    /// The role has no `Δ`.
    Fixed,
    Slot(Formula),
    Context(Formula),
    Letter(Formula),
    Nothing,
}

/// A rule that is a role up to renaming and the order of the premises.
#[derive(Clone, Debug)]
pub struct Variant {
    pub rule: Arc<Rule>,
    /// Its letters for `p` and `q`.
    pub(crate) letters: Vec<Formula>,
    pub(crate) context: Formula,
    pub(crate) ending: Ending,
    pub(crate) is_swapped: bool,
}

impl Variant {
    /// With these values for `p` and `q`, and `kept` for `Δ`.
    pub(crate) fn substitution(&self, letters: &[Formula], kept: &[Formula]) -> Substitution {
        let ending = if let Ending::Letter(letter) = self.ending { kept.first().map(|&it| (letter, it)) } else { None };
        let mut substitution =
            Substitution::of_letters(self.letters.iter().copied().zip(letters.iter().copied()).chain(ending));
        if let Ending::Slot(variable) | Ending::Context(variable) = self.ending {
            substitution.set_context(variable, kept.into());
        }
        substitution
    }
}

/// Something that a rule or theorem can stand in for.
#[derive(Clone, Debug)]
pub enum Offer {
    Role(Role, Variant),
    Law(Law, Arc<Rule>),
}

impl Offer {
    pub(crate) fn rule(&self) -> &Arc<Rule> {
        match self {
            Offer::Role(_, variant) => &variant.rule,
            Offer::Law(_, rule) => rule,
        }
    }

    /// Whether it is a derived weakening or contraction whose `Δ` is at most one formula.
    pub fn is_silent_and_narrow(&self) -> bool {
        self.rule().origin() == Origin::Derived
            && matches!(self, Offer::Role(role, Variant { ending: Ending::Slot(_), .. }) if role.is_silent())
    }

    /// The role, unless the rule has a letter or nothing in the place of the role's `Δ`.
    pub fn whole_role(&self) -> Option<Role> {
        match self {
            Offer::Role(role, Variant { ending: Ending::Fixed | Ending::Slot(_) | Ending::Context(_), .. }) => {
                Some(*role)
            }
            _ => None,
        }
    }
}

/// The library's rule for each role, with which other rules are compared.
#[derive(Clone, Default)]
pub struct Base {
    models: Vec<(Role, Variant)>,
    /// The roles and the T axioms as rules that still have to be derived.
    statements: Vec<Offer>,
}

impl Base {
    /// Takes a rule of the library as the model for the role of its name, if there is one.
    pub fn define(&mut self, store: &mut Store, rule: &Arc<Rule>) {
        let Some(role) = Role::ALL.get(self.models.len()).filter(|role| role.name() == rule.name()) else { return };
        if let Some(Offer::Role(_, model)) = right_structural(store, rule) {
            return self.models.push((*role, model));
        }
        let Some(context) = rule.conclusion().left.iter().find_map(|&member| store.variable(member)) else { return };
        let mut letters = vec![store.atom("p"), store.atom("q")];
        letters.truncate(walk::letters(store, rule).len());
        let ending =
            rule.conclusion().sole().filter(|&right| store.is_opaque(right)).map_or(Ending::Fixed, Ending::Slot);
        let model = Variant { rule: rule.clone(), letters, context, ending, is_swapped: false };
        self.statements.extend(statements(store, &model).into_iter().map(|variant| Offer::Role(*role, variant)));
        match role {
            Role::KBox => self.statements.extend(law_statement(store, Law::Ta)),
            Role::KDia => self.statements.extend(law_statement(store, Law::Tb)),
            _ => {}
        }
        self.models.push((*role, model));
    }

    pub(crate) fn statements(&self) -> &[Offer] {
        &self.statements
    }

    /// The library's own rule for a role.
    pub(crate) fn offer(&self, role: Role) -> Option<Offer> {
        self.models.get(role as usize).map(|(role, model)| Offer::Role(*role, model.clone()))
    }

    pub fn rule(&self, role: Role) -> Option<&Arc<Rule>> {
        self.models.get(role as usize).map(|model| &model.1.rule)
    }

    /// Everything that `rule` can stand in for.
    pub fn offers(&self, store: &mut Store, rule: &Arc<Rule>) -> Vec<Offer> {
        if rule.is_wide() {
            return right_structural(store, rule).into_iter().collect();
        }
        let formulas = || rule.rows().flat_map(Sequent::formulas);
        let mut offers = Vec::new();
        if formulas().nth(24).is_some() || formulas().any(|formula| store.size(formula) > 12) {
            return offers;
        }
        let has_context = rule.conclusion().left.iter().any(|&member| store.is_opaque(member));
        if has_context && formulas().all(|formula| store.size(formula) <= 3) {
            let variants =
                self.models.iter().filter_map(|(role, model)| Some(Offer::Role(*role, variant(store, model, rule)?)));
            offers.extend(variants);
        }
        if formulas().any(|formula| store.has_box(formula) || store.has_dia(formula)) {
            let letter = store.atom("p");
            let at = |law| if matches!(law, Law::NoDiaBot | Law::NoBoxBot) { Formula::BOT } else { letter };
            let laws = Law::ALL.into_iter().filter(|&law| law.in_one_step(store, rule, at(law)).is_some());
            offers.extend(laws.map(|law| Offer::Law(law, rule.clone())));
        }
        offers
    }
}

fn right_structural(store: &Store, rule: &Arc<Rule>) -> Option<Offer> {
    let role = Role::of_structural(rule.structural_side().filter(|&side| side == Side::Right)?, rule.structural()?);
    let Sequent { left, right } = rule.conclusion();
    let context = right.iter().find_map(|&member| store.variable(member))?;
    let (letters, ending) = (walk::letters(store, rule), Ending::Context(left[0]));
    Some(Offer::Role(role, Variant { rule: rule.clone(), letters, context, ending, is_swapped: false }))
}

/// A model as a derived rule. One with `Δ` comes with a multiset, with a letter and with nothing in its place, too.
fn statements(store: &mut Store, model: &Variant) -> Vec<Variant> {
    let mut endings = vec![Substitution::default()];
    if let Ending::Slot(slot) = model.ending {
        let name = store.name("Δ");
        for right in [Some(store.make(Node::Context(name))), Some(store.atom("r")), None] {
            let mut ending = Substitution::default();
            ending.set_context(slot, right.into_iter().collect());
            endings.push(ending);
        }
        endings.swap(0, 1);
    }
    let statement = |ending: Substitution| {
        let premises = model.rule.premises().iter().map(|row| ending.sequent(store, row)).collect();
        let conclusion = ending.sequent(store, model.rule.conclusion());
        let rule = Rule::of_rows(store, model.rule.name(), Origin::Derived, premises, conclusion).ok()?;
        variant(store, model, &Arc::new(rule))
    };
    endings.into_iter().filter_map(statement).collect()
}

fn law_statement(store: &mut Store, law: Law) -> Option<Offer> {
    let letter = store.atom("p");
    let (from, to) = law.sides(store, letter);
    let rule = Rule::of_rows(store, law.name(), Origin::Derived, Vec::new(), Sequent::new([from], Some(to))).ok()?;
    Some(Offer::Law(law, Arc::new(rule)))
}

/// Finds the renaming that turns `model` into `rule`.
fn variant(store: &mut Store, model: &Variant, rule: &Arc<Rule>) -> Option<Variant> {
    let (ours, theirs) = (model.rule.conclusion(), rule.conclusion());
    if model.rule.is_wide()
        || model.rule.premises().len() != rule.premises().len()
        || ours.left.len() != theirs.left.len()
    {
        return None;
    }
    let context = theirs.left.iter().find_map(|&member| store.variable(member))?;
    let ending = match (model.ending, theirs.sole().map(|right| (right, store.node(right)))) {
        (Ending::Fixed, Some((right, _))) if store.size(right) == store.size(ours.sole()?) => Ending::Fixed,
        (Ending::Fixed, _) => return None,
        (_, None) => Ending::Nothing,
        (_, Some((right, Node::Slot(_)))) => Ending::Slot(right),
        (_, Some((right, Node::Context(_)))) => Ending::Context(right),
        (_, Some((right, Node::Atom(_)))) => Ending::Letter(right),
        _ => return None,
    };
    let mut letters = walk::letters(store, rule);
    letters.retain(|&letter| ending != Ending::Letter(letter));
    if letters.len() != model.letters.len() {
        return None;
    }
    for _ in 0..2 {
        let mut renaming = Substitution::of_letters(model.letters.iter().copied().zip(letters.iter().copied()));
        renaming.set_context(model.context, Members::from_slice(&[context]));
        if let Ending::Slot(slot) = model.ending {
            renaming.set_context(slot, theirs.right.clone());
        }
        let mut same = |ours: &Sequent, theirs: &Sequent| renaming.sequent(store, ours).same(theirs);
        if same(ours, theirs) {
            let premises = || model.rule.premises().iter();
            let is_swapped = !premises().zip(rule.premises()).all(|(ours, theirs)| same(ours, theirs));
            if !is_swapped || premises().rev().zip(rule.premises()).all(|(ours, theirs)| same(ours, theirs)) {
                return Some(Variant { rule: rule.clone(), letters, context, ending, is_swapped });
            }
        }
        letters.reverse();
    }
    None
}
