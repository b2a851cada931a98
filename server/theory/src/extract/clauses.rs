//! The clause families, and the order in which they are brought in.
//!
//! Cheap sources come first, and the work stops as soon as a leaf is derived: the proof's own lines,
//! then the instances of theorems layer by layer, then the levels of a serial calculus, and last the
//! `⊥` of an inconsistent one.

use super::chain::Chain;
use super::lines::{Kind, Line, Lines};
use super::{Targets, Theorems};
use crate::frames::{self, Frame, Validity};
use crate::{Builder, Law, Meter, Role, Stuck, walk};
use harrop_kernel::{Formula, Members, Node, Proof, Substitution};
use rustc_hash::{FxHashMap, FxHashSet};

/// Why a clause holds.
#[derive(Clone, Copy, Debug)]
pub(super) enum Why {
    Given,
    Top,
    Line(Line),
    /// A line by a left rule, and the position of its premise that ends in `Δ`.
    Case(Line, u32),
    AndIntro,
    AndElim,
    OrIntro,
    Mp,
    Explode,
    Law(Law),
    /// The calculus's rule at this position is not classically valid.
    Inconsistent(u32),
    /// The clause at this position, under this many boxes.
    Lifted(u32, u32),
}

/// The families that the calculus has the rules for.
#[derive(Clone, Copy)]
struct Families {
    cut: bool,
    and_intro: bool,
    and_elim: bool,
    or_intro: [bool; 2],
    mp: bool,
    empty_right: bool,
    laws: bool,
}

pub(super) struct Run<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub chain: Chain<Why>,
    pub lines: Lines,
    pub meter: &'a mut Meter,
    families: Families,
    given: FxHashSet<Formula>,
    leaves: FxHashSet<Formula>,
    has_leaf: bool,
    /// The formulas that occur, as a set and in order.
    occurs: Vec<bool>,
    occurring: Vec<Formula>,
    /// Lines that cite a theorem or derived rule which has not been opened.
    unopened: Vec<Line>,
    modal_lines: usize,
}

impl<'a, 'b> Run<'a, 'b> {
    pub fn new(builder: &'a mut Builder<'b>, meter: &'a mut Meter) -> Self {
        let kit = builder.kit;
        let cut = kit.has_all(&[Role::Id, Role::Cut]) && kit.is_structural();
        let families = Families {
            cut,
            and_intro: kit.has_all(&[Role::Id, Role::RAnd, Role::Lw]),
            and_elim: cut && kit.has_all(&[Role::LAnd1, Role::LAnd2]),
            or_intro: [Role::ROr1, Role::ROr2].map(|role| kit.has_all(&[Role::Id, role])),
            mp: cut && (kit.has(Role::LImp) || kit.has(Role::Mp)),
            empty_right: kit.has(Role::Rw),
            laws: cut && kit.has_all(&[Role::LImp, Role::Rw]),
        };
        Run {
            builder,
            chain: Chain::new(),
            lines: Lines::default(),
            meter,
            families,
            given: FxHashSet::default(),
            leaves: FxHashSet::default(),
            has_leaf: false,
            occurs: Vec::new(),
            occurring: Vec::new(),
            unopened: Vec::new(),
            modal_lines: 0,
        }
    }

    /// Chains until a leaf is derived or no clause is left to add.
    pub fn saturate(&mut self, theorems: &mut dyn Theorems, proof: Proof, targets: &Targets) -> Result<(), Stuck> {
        self.given = targets.given.iter().copied().collect();
        self.leaves = targets.leaves.iter().copied().collect();
        for &formula in &targets.given {
            self.chain.add(&[], formula, 0, Why::Given);
            self.note(formula);
        }
        if self.builder.kit.has(Role::RTop) {
            self.chain.add(&[], Formula::TOP, 1, Why::Top);
        }
        for &target in targets.leaves.iter().chain(&targets.antecedents) {
            self.note(target);
            self.explode_to(target);
        }
        self.lines.start(self.builder, proof, self.meter)?;
        self.add_lines(0)?;
        while !self.reaches_leaf() && !self.unopened.is_empty() {
            for site in std::mem::take(&mut self.unopened) {
                if let Some(instance) = self.lines.open(self.builder, theorems, site, self.meter)? {
                    self.add_lines(instance)?;
                }
            }
        }
        let kit = self.builder.kit;
        let is_t_full = kit.has_law(Law::Ta) && kit.has_law(Law::Tb);
        if !self.has_leaf && self.families.laws && kit.has(Role::KBox) && kit.has_law(Law::D) && !is_t_full {
            self.add_levels()?;
        }
        if !self.has_leaf && targets.antecedents.iter().all(|&target| self.chain.reason(target).is_none()) {
            self.add_inconsistency();
        }
        Ok(())
    }

    pub fn reaches_leaf(&mut self) -> bool {
        self.chain.run(|formula| self.has_leaf |= self.leaves.contains(&formula));
        self.has_leaf
    }

    fn explode_to(&mut self, formula: Formula) {
        if self.families.cut && self.builder.kit.has(Role::LBot) {
            self.chain.add(&[Formula::BOT], formula, 2, Why::Explode);
        }
    }

    /// Adds the clauses of a formula's connectives, once for each subformula.
    fn note(&mut self, formula: Formula) {
        let (families, kit) = (self.families, self.builder.kit);
        let mut stack = Members::from_slice(&[formula]);
        while let Some(whole) = stack.pop() {
            if self.occurs.len() <= whole.index() {
                self.occurs.resize(self.builder.proofs.store.count(), false);
            }
            if std::mem::replace(&mut self.occurs[whole.index()], true) {
                continue;
            }
            self.occurring.push(whole);
            let node = self.builder.node(whole);
            stack.extend(node.parts());
            let mut add = |is_there: bool, body: &[Formula], head, cost, why| {
                if is_there {
                    self.chain.add(body, head, cost, why);
                }
            };
            match node {
                Node::And(a, b) => {
                    add(families.and_intro, &[a, b], whole, 1, Why::AndIntro);
                    add(families.and_elim, &[whole], a, 2, Why::AndElim);
                    add(families.and_elim, &[whole], b, 2, Why::AndElim);
                }
                Node::Or(a, b) => {
                    add(families.or_intro[0], &[a], whole, 1, Why::OrIntro);
                    add(families.or_intro[1] && (a != b || !families.or_intro[0]), &[b], whole, 1, Why::OrIntro);
                }
                Node::Imp(a, b) => add(families.mp, &[whole, a], b, 2, Why::Mp),
                Node::Box(a) if !self.builder.proofs.store.is_opaque(a) => {
                    add(families.laws && kit.has_law(Law::Ta), &[whole], a, 2, Why::Law(Law::Ta));
                }
                Node::Dia(a) => add(families.laws && kit.has_law(Law::Tb), &[a], whole, 2, Why::Law(Law::Tb)),
                _ => {}
            }
        }
    }

    /// Adds the line and case clauses of one instance.
    fn add_lines(&mut self, instance: u32) -> Result<(), Stuck> {
        let template = self.lines.instances[instance as usize].template;
        let substitution = self.lines.instances[instance as usize].substitution.clone();
        let store = &mut self.builder.proofs.store;
        let formulas = &self.lines.templates[template].formulas;
        self.meter.charge(formulas.len())?;
        let mut images = FxHashMap::with_capacity_and_hasher(formulas.len(), Default::default());
        for &formula in formulas {
            let image = match store.node(formula) {
                Node::Atom(_) => substitution.letter(formula),
                node => store.make(node.map(|part| images.get(&part).copied().unwrap_or(part))),
            };
            images.insert(formula, image);
        }
        for at in 0..self.lines.templates[template].steps.len() {
            let (step, kind, size) = self.lines.templates[template].steps[at];
            let (line, (body, head)) = (Line { instance, step }, self.instantiate(step, &substitution, &images));
            self.meter.charge(1 + body.len())?;
            body.iter().copied().chain(head).for_each(|formula| self.note(formula));
            self.modal_lines += usize::from(kind == Kind::Modal);
            if kind == Kind::Opaque {
                self.unopened.push(line);
            }
            if !self.families.cut && !body.iter().all(|member| self.given.contains(member)) {
                continue;
            }
            let cost = size.saturating_add(body.len() as u64);
            if head.is_some() || self.families.empty_right {
                self.chain.add(&body, head.unwrap_or(Formula::BOT), cost, Why::Line(line));
            }
            if let (Kind::Case(premise), true) = (kind, self.families.cut) {
                let premise_step = self.builder.proofs.premises(step)[premise];
                let actives =
                    crate::members::difference(&self.instantiate(premise_step, &substitution, &images).0, &body);
                for active in actives {
                    self.chain.add(&body, active, cost, Why::Case(line, premise as u32));
                }
            }
        }
        Ok(())
    }

    fn instantiate(
        &mut self,
        step: Proof,
        substitution: &Substitution,
        images: &FxHashMap<Formula, Formula>,
    ) -> (Members, Option<Formula>) {
        let sequent = self.builder.proofs.sequent(step).clone();
        let store = &mut self.builder.proofs.store;
        let mut left = Members::new();
        for member in sequent.left {
            match images.get(&member) {
                Some(&image) => left.push(image),
                None => left.extend(substitution.members(store, &[member])),
            }
        }
        let right = sequent
            .right
            .and_then(|right| images.get(&right).copied().or_else(|| substitution.right(store, Some(right))));
        (left, right)
    }

    /// The serial extension. The atom of `A` at level n is simply that of `□ⁿA`.
    fn add_levels(&mut self) -> Result<(), Stuck> {
        let kit = self.builder.kit;
        for law in [Law::NoDiaBot, Law::NoBoxBot].into_iter().filter(|&law| kit.has_law(law)) {
            let (from, to) = law.sides(&mut self.builder.proofs.store, Formula::BOT);
            self.note(from);
            self.chain.add(&[from], to, 2, Why::Law(law));
        }
        let occurring = std::mem::take(&mut self.occurring);
        for &formula in &occurring {
            if !self.builder.proofs.store.is_opaque(formula) {
                self.explode_to(formula);
            }
            if let Node::Dia(inner) = self.builder.node(formula) {
                let boxed = self.builder.make(Node::Box(inner));
                self.chain.add(&[boxed], formula, 2, Why::Law(Law::D));
            }
        }
        let levels = self.modal_lines + walk::modal_depth(&self.builder.proofs.store, occurring);
        let mut below = 0..self.chain.clauses.len();
        for level in 1..=levels as u32 {
            if self.reaches_leaf() {
                break;
            }
            let start = self.chain.clauses.len();
            for clause in below {
                let (head, why) = (self.chain.clauses[clause].head, self.chain.clauses[clause].why);
                let store = &mut self.builder.proofs.store;
                let origin = match why {
                    Why::Lifted(origin, _) => origin,
                    Why::Given => continue,
                    _ if store.is_opaque(head) => continue,
                    _ => clause as u32,
                };
                let body: Members = self.chain.body(clause).iter().map(|&member| store.boxed(member, 1)).collect();
                self.meter.charge(1 + body.len())?;
                self.chain.add(&body, store.boxed(head, 1), 4 + u64::from(level), Why::Lifted(origin, level));
            }
            below = start..self.chain.clauses.len();
        }
        self.reaches_leaf();
        Ok(())
    }

    fn add_inconsistency(&mut self) {
        let (kit, store) = (self.builder.kit, &mut self.builder.proofs.store);
        if !Role::ALL.into_iter().all(|role| !role.is_in_lj() || kit.has(role)) {
            return;
        }
        let invalid = kit.primitives.iter().position(|rule| {
            let mut formulas = rule.rows().flat_map(|row| row.formulas());
            kit.role_of(rule).is_none()
                && formulas.all(|formula| !store.has_box(formula) && !store.has_dia(formula))
                && matches!(frames::entailment(store, rule, Frame::Reflexive), Validity::Invalid(_))
        });
        if let Some(rule) = invalid {
            self.chain.add(&[], Formula::BOT, 1, Why::Inconsistent(rule as u32));
            self.reaches_leaf();
        }
    }
}
