//! Which rule of a calculus can do the work of which rule of LJ and CK.
//!
//! Extraction and search ask for a [`Role`] or a [`Law`]. A [`Kit`] answers with a rule of the
//! user's calculus, primitive or derived, so their proofs are in that calculus's own rules.

use crate::walk;
use harrop_kernel::{Formula, Members, Node, Origin, Rule, Sequent, Store, Substitution};
use std::sync::Arc;

/// A rule of the library, up to renaming.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Role {
    Id,
    LBot,
    RTop,
    Lw,
    Rw,
    Lc,
    Cut,
    LAnd1,
    LAnd2,
    RAnd,
    LOr,
    ROr1,
    ROr2,
    LImp,
    RImp,
    KBox,
    KDia,
    LDia,
    /// Derived rules that make proofs shorter where a calculus has them.
    LAnd,
    Mp,
}

const ROLES: usize = Role::Mp as usize + 1;

impl Role {
    pub const ALL: [Role; ROLES] = {
        use Role::*;
        [Id, LBot, RTop, Lw, Rw, Lc, Cut, LAnd1, LAnd2, RAnd, LOr, ROr1, ROr2, LImp, RImp, KBox, KDia, LDia, LAnd, Mp]
    };

    pub fn is_in_lj(self) -> bool {
        self as usize <= Role::RImp as usize
    }

    /// The library's name for it.
    pub fn name(self) -> String {
        match self {
            Role::Id | Role::Cut | Role::Mp => format!("{self:?}").to_lowercase(),
            _ => format!("{self:?}"),
        }
    }
}

/// A modal principle, read as a sequent with one formula on each side.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Law {
    Ta,
    Tb,
    D,
    FourB,
    NoDiaBot,
    NoBoxBot,
}

impl Law {
    const ALL: [Law; 6] = [Law::Ta, Law::Tb, Law::D, Law::FourB, Law::NoDiaBot, Law::NoBoxBot];

    /// The library's name for it.
    pub fn name(self) -> &'static str {
        ["T_a", "T_b", "D", "4_b", "DiaBot", "D_a"][self as usize]
    }

    /// The two sides of the law's instance at `a`. The laws about `⊥` are used at `⊥`.
    pub fn sides(self, store: &mut Store, a: Formula) -> (Formula, Formula) {
        let mut dia = |inner| store.make(Node::Dia(inner));
        match self {
            Law::Tb => (a, dia(a)),
            Law::NoDiaBot => (dia(a), a),
            Law::FourB => {
                let once = dia(a);
                (dia(once), once)
            }
            Law::D => (store.boxed(a, 1), store.make(Node::Dia(a))),
            Law::Ta | Law::NoBoxBot => (store.boxed(a, 1), a),
        }
    }

    /// The instance of `rule` that gives the law at `a` with `id` for every premise, if there is one.
    pub(crate) fn in_one_step(self, store: &mut Store, rule: &Rule, a: Formula) -> Option<Substitution> {
        let (from, to) = self.sides(store, a);
        let mut substitution =
            Substitution::of_letters(walk::letters(store, rule).into_iter().map(|letter| (letter, a)));
        for formula in rule.rows().flat_map(Sequent::formulas).filter(|&formula| store.is_opaque(formula)) {
            match store.as_context(formula) {
                None => substitution.set_context(formula, Members::from_slice(&[to])),
                Some((context, _)) if rule.premises().is_empty() => substitution.set_context(context, Members::new()),
                Some((context, _)) => substitution.set_context(context, Members::from_slice(&[from])),
            }
        }
        let closes = |row: Sequent| row.right.is_some_and(|right| row.left.contains(&right));
        let conclusion = substitution.sequent(store, rule.conclusion());
        let right = conclusion.right.unwrap_or(Formula::BOT);
        let gives_law = conclusion.left.iter().all(|&member| member == from)
            && (right == to || store.node(right) == Node::Imp(from, to));
        (gives_law && rule.premises().iter().all(|row| closes(substitution.sequent(store, row))))
            .then_some(substitution)
    }
}

/// What a variant has where its role has `Δ`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Ending {
    /// The role has no `Δ`.
    Fixed,
    Slot(Formula),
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

/// Something that a rule or theorem can stand in for.
#[derive(Clone, Debug)]
pub enum Offer {
    Role(Role, Variant),
    Law(Law, Arc<Rule>),
}

impl Offer {
    /// The role, unless the rule has a letter or nothing in the place of the role's `Δ`.
    pub fn whole_role(&self) -> Option<Role> {
        match self {
            Offer::Role(role, Variant { ending: Ending::Fixed | Ending::Slot(_), .. }) => Some(*role),
            _ => None,
        }
    }
}

/// The library's rule for each role, with which other rules are compared.
#[derive(Clone, Default)]
pub struct Base(Vec<(Role, Variant)>);

impl Base {
    /// Takes a rule of the library as the model for the role of its name, if there is one.
    pub fn define(&mut self, store: &mut Store, rule: &Arc<Rule>) {
        let Some(role) = Role::ALL.get(self.0.len()).filter(|role| role.name() == rule.name()) else { return };
        let Some(context) = rule.conclusion().left.iter().find_map(|&member| store.as_context(member)) else { return };
        let mut letters = vec![store.atom("p"), store.atom("q")];
        letters.truncate(walk::letters(store, rule).len());
        let ending =
            rule.conclusion().right.filter(|&right| store.is_opaque(right)).map_or(Ending::Fixed, Ending::Slot);
        self.0.push((*role, Variant { rule: rule.clone(), letters, context: context.0, ending, is_swapped: false }));
    }

    pub fn rule(&self, role: Role) -> Option<&Arc<Rule>> {
        self.0.get(role as usize).map(|model| &model.1.rule)
    }

    /// Everything that `rule` can stand in for.
    pub fn offers(&self, store: &mut Store, rule: &Arc<Rule>) -> Vec<Offer> {
        let formulas = || rule.rows().flat_map(Sequent::formulas);
        let mut offers = Vec::new();
        if formulas().nth(24).is_some() || formulas().any(|formula| store.size(formula) > 12) {
            return offers;
        }
        let has_context = rule.conclusion().left.iter().any(|&member| store.is_opaque(member));
        if has_context && formulas().all(|formula| store.size(formula) <= 3) {
            let variants =
                self.0.iter().filter_map(|(role, model)| Some(Offer::Role(*role, variant(store, model, rule)?)));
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

/// Finds the renaming that turns `model` into `rule`.
fn variant(store: &mut Store, model: &Variant, rule: &Arc<Rule>) -> Option<Variant> {
    let (ours, theirs) = (model.rule.conclusion(), rule.conclusion());
    if model.rule.premises().len() != rule.premises().len() || ours.left.len() != theirs.left.len() {
        return None;
    }
    let context = theirs.left.iter().find_map(|&member| store.as_context(member))?.0;
    let ending = match (model.ending, theirs.right.map(|right| (right, store.node(right)))) {
        (Ending::Fixed, Some((right, _))) if store.size(right) == store.size(ours.right?) => Ending::Fixed,
        (Ending::Fixed, _) => return None,
        (_, None) => Ending::Nothing,
        (_, Some((right, Node::Slot(_)))) => Ending::Slot(right),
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
            renaming.set_context(slot, theirs.right.into_iter().collect());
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

/// The rules at hand in a calculus.
#[derive(Clone, Default)]
pub struct Kit {
    /// The calculus itself.
    pub primitives: Vec<Arc<Rule>>,
    roles: [Vec<Variant>; ROLES],
    laws: [Option<Arc<Rule>>; 6],
}

impl Kit {
    /// Takes up an offer. Earlier offers are preferred.
    pub fn add(&mut self, offer: &Offer) {
        match offer {
            Offer::Role(role, variant) => self.roles[*role as usize].push(variant.clone()),
            Offer::Law(law, rule) => drop(self.laws[*law as usize].get_or_insert_with(|| rule.clone())),
        }
    }

    /// A variant of the role that can end in `right`, or in `Δ` if `is_slot`.
    pub(crate) fn variant(&self, role: Role, right: Option<Formula>, is_slot: bool) -> Option<&Variant> {
        self.roles[role as usize].iter().find(|variant| match variant.ending {
            Ending::Fixed | Ending::Slot(_) => true,
            Ending::Letter(_) => right.is_some() && !is_slot,
            Ending::Nothing => right.is_none(),
        })
    }

    /// A rule that fills the role for a goal with this right side.
    pub fn rule(&self, role: Role, right: Option<Formula>) -> Option<&Arc<Rule>> {
        self.variant(role, right, false).map(|variant| &variant.rule)
    }

    /// Whether the role is filled, for every right side.
    pub fn has(&self, role: Role) -> bool {
        [None, Some(Formula::TOP)].into_iter().all(|right| self.variant(role, right, false).is_some())
    }

    pub fn has_all(&self, roles: &[Role]) -> bool {
        roles.iter().all(|&role| self.has(role))
    }

    /// Whether weakening and contraction are both there.
    pub fn is_structural(&self) -> bool {
        self.has(Role::Lw) && self.has(Role::Lc)
    }

    pub fn silent(&self) -> crate::matching::Silent {
        crate::matching::Silent { weakening: self.has(Role::Lw), contraction: self.has(Role::Lc) }
    }

    pub fn law(&self, law: Law) -> Option<&Arc<Rule>> {
        self.laws[law as usize].as_ref()
    }

    pub fn has_law(&self, law: Law) -> bool {
        self.law(law).is_some()
    }

    pub fn role_of(&self, rule: &Arc<Rule>) -> Option<Role> {
        Role::ALL.into_iter().find(|&role| self.roles[role as usize].iter().any(|known| Arc::ptr_eq(&known.rule, rule)))
    }

    /// The derived rules and theorems in it.
    pub fn derived(&self) -> impl Iterator<Item = &Arc<Rule>> {
        let rules = self.roles.iter().flatten().map(|variant| &variant.rule).chain(self.laws.iter().flatten());
        rules.filter(|rule| rule.origin() == Origin::Derived)
    }

    /// Whether both are made of the very same rules.
    pub fn same(&self, other: &Kit) -> bool {
        let rules = |kit: &Kit| kit.primitives.iter().chain(kit.derived()).map(Arc::as_ptr).collect::<Vec<_>>();
        rules(self) == rules(other)
    }
}
