//! The clause families, and the order in which they are brought in.
//!
//! Cheap sources come first, and the work stops as soon as a leaf is derived: the proof's own lines,
//! then the instances of theorems layer by layer, then the levels of a serial calculus. If there is no target
//! even then, the modal theorems of a constructive form are opened too, and last comes the `⊥` of an inconsistent calculus.
//!
//! This is the paper's algorithm with its translations folded away. There a formula is translated to an atom, modal Horn formulas
//! are built and stripped of their modalities, and units are propagated. With shared formulas the atom is the formula's own
//! number, and the propagation is all that is left.
//!
//! A theorem or a derived rule whose statement has a constructive form is one line. Any other is opened, once for each instance.
//! A left rule with one premise that ends in `Δ` has lemmas by its form: its conclusion's left side gives what that premise adds
//! on its left, by the same rule with `id` for that premise. A constructive rule needs no others.

use super::chain::{Chain, Fact};
use super::lemmas;
use super::lines::{Images, Kind, Line, Lines, Step};
use super::{Targets, Theorems};
use crate::build::Builder;
use crate::rules::{Principle, Standard};
use crate::semantics::frames;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Proof, Sequent, Shape};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// Why a clause holds.
#[derive(Clone, Copy, Debug)]
pub(super) enum Why {
    Given,
    Top,
    Line(Line),
    /// A lemma of a line's rule, by the position of that rule's lemmas and its own among them.
    Lemma(Line, u32, u32),
    AndIntro,
    AndElim,
    OrIntro,
    Mp,
    Explode,
    Principle(Principle),
    /// By its position in the calculus.
    PrefixPrinciple(u32),
    /// The calculus's rule at this position is not classically valid.
    Inconsistent(u32),
    /// From `□A` to `A` at the next level.
    Enter,
    /// From `A` to `□A` at the level before.
    Leave,
    /// By its position among the reasons of an extraction of witnesses.
    WithTerms(u32),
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
    principles: bool,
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
    /// The facts whose connectives have their clauses.
    pub noted: FxHashSet<Fact>,
    /// Whether a modality leads to the next level.
    pub has_levels: bool,
    /// Lines that cite a theorem or derived rule which has not been opened.
    unopened: Vec<Line>,
    /// The same, for those that are opened only if there is no target otherwise.
    doubtful: Vec<Line>,
}

impl<'a, 'b> Run<'a, 'b> {
    pub fn new(builder: &'a mut Builder<'b>, meter: &'a mut Meter) -> Self {
        let calculus = builder.calculus();
        let cut = calculus.has_all(&[Standard::Id, Standard::Cut]) && calculus.is_structural();
        let families = Families {
            cut,
            and_intro: calculus.has_all(&[Standard::Id, Standard::RAnd, Standard::Lw]),
            and_elim: cut && calculus.has_all(&[Standard::LAnd1, Standard::LAnd2]),
            or_intro: [Standard::ROr1, Standard::ROr2].map(|standard| calculus.has_all(&[Standard::Id, standard])),
            mp: cut && (calculus.has(Standard::LImp) || calculus.has(Standard::Mp)),
            empty_right: calculus.has(Standard::Rw),
            principles: cut && calculus.has(Standard::LImp),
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
            noted: FxHashSet::default(),
            has_levels: false,
            unopened: Vec::new(),
            doubtful: Vec::new(),
        }
    }

    /// Whether the calculus can join clauses at all.
    pub fn can_cut(&self) -> bool {
        self.families.cut
    }

    /// Adds the clauses of the given formulas and of the targets.
    pub fn start(&mut self, targets: &Targets) -> Result<(), Stuck> {
        self.given = targets.given.iter().copied().collect();
        self.leaves = targets.leaves.iter().copied().collect();
        for &formula in &targets.given {
            self.chain.add(&[], formula.into(), 0, Why::Given);
            self.note(formula.into())?;
        }
        self.add_top(0);
        for &target in targets.leaves.iter().chain(&targets.antecedents) {
            self.note(target.into())?;
            self.explode_to(target.into());
        }
        Ok(())
    }

    /// Chains until a leaf is derived or no clause is left to add.
    pub fn saturate(&mut self, theorems: &mut dyn Theorems, proof: Proof, targets: &Targets) -> Result<(), Stuck> {
        self.start(targets)?;
        self.lines.start(self.builder, proof, self.meter)?;
        self.add_lines(0, |_| [0])?;
        while !self.reaches_leaf() && !self.unopened.is_empty() {
            self.open_layer(theorems)?;
        }
        let calculus = self.builder.calculus();
        let is_t_full = calculus.has_principle(Principle::Ta) && calculus.has_principle(Principle::Tb);
        if !self.has_leaf
            && self.families.principles
            && calculus.has(Standard::KBox)
            && calculus.has_principle(Principle::D)
            && !is_t_full
        {
            self.add_levels(targets).map_err(|stuck| if stuck == Stuck::Budget { Stuck::Levels } else { stuck })?;
            self.has_levels = false;
        }
        match self.open_doubtful(theorems, targets) {
            // The cause is far more likely a rule or a hypothesis, which the caller will name.
            Ok(()) | Err(Stuck::Budget) => {}
            stuck => return stuck,
        }
        if !self.reaches_target(targets) {
            self.add_inconsistency()?;
        }
        Ok(())
    }

    fn open_layer(&mut self, theorems: &mut dyn Theorems) -> Result<(), Stuck> {
        for site in std::mem::take(&mut self.unopened) {
            if let Some(instance) = self.lines.open(self.builder, theorems, site, self.meter)? {
                self.add_lines(instance, |_| [0])?;
            }
        }
        Ok(())
    }

    fn open_doubtful(&mut self, theorems: &mut dyn Theorems, targets: &Targets) -> Result<(), Stuck> {
        while !self.reaches_target(targets) && self.unopened.len() + self.doubtful.len() > 0 {
            self.unopened.append(&mut self.doubtful);
            self.open_layer(theorems)?;
        }
        Ok(())
    }

    fn reaches_target(&mut self, targets: &Targets) -> bool {
        self.reaches_leaf() || targets.antecedents.iter().any(|&target| self.chain.reason(target.into()).is_some())
    }

    pub fn reaches_leaf(&mut self) -> bool {
        self.chain.run(|fact| self.has_leaf |= fact.level == 0 && self.leaves.contains(&fact.formula));
        self.has_leaf
    }

    pub fn add_top(&mut self, level: u32) {
        if self.builder.calculus().has(Standard::RTop) {
            self.chain.add(&[], Fact { formula: Formula::TOP, level }, 1, Why::Top);
        }
    }

    pub fn explode_to(&mut self, fact: Fact) {
        if self.families.cut
            && self.builder.calculus().has(Standard::LBot)
            && !self.builder.proofs.store.has_context(fact.formula)
        {
            self.chain.add(&[Formula::BOT], fact, 2, Why::Explode);
        }
    }

    /// Adds the clauses of a formula's connectives, once for each subformula and level.
    #[inline]
    pub fn note(&mut self, fact: Fact) -> Result<(), Stuck> {
        if self.noted.contains(&fact) { Ok(()) } else { self.note_new(fact) }
    }

    fn note_new(&mut self, fact: Fact) -> Result<(), Stuck> {
        let mut stack = SmallVec::<[Fact; 4]>::from_slice(&[fact]);
        while let Some(whole) = stack.pop() {
            if !self.noted.insert(whole) {
                continue;
            }
            let shape = self.builder.shape(whole.formula);
            if shape.is_first_order() {
                continue;
            }
            let level = whole.level + u32::from(self.has_levels && matches!(shape, Shape::Box(_) | Shape::Dia(_)));
            stack.extend(shape.parts().map(|formula| Fact { formula, level }));
            self.add_connective(whole);
            if self.has_levels {
                self.meter.charge(1)?;
                self.add_crossings(whole);
            }
        }
        Ok(())
    }

    fn add_connective(&mut self, Fact { formula: whole, level }: Fact) {
        let families = self.families;
        let has_principle = |principle| families.principles && self.builder.calculus().has_principle(principle);
        let mut add = |is_there: bool, body: &[Formula], formula, cost, why| {
            if is_there {
                self.chain.add(body, Fact { formula, level }, cost, why);
            }
        };
        match self.builder.shape(whole) {
            Shape::And(a, b) => {
                add(families.and_intro, &[a, b], whole, 1, Why::AndIntro);
                add(families.and_elim, &[whole], a, 2, Why::AndElim);
                add(families.and_elim, &[whole], b, 2, Why::AndElim);
            }
            Shape::Or(a, b) => {
                add(families.or_intro[0], &[a], whole, 1, Why::OrIntro);
                add(families.or_intro[1] && (a != b || !families.or_intro[0]), &[b], whole, 1, Why::OrIntro);
            }
            // No rule acts on a context alone.
            _ if self.builder.proofs.store.has_context(whole) => {}
            Shape::Imp(a, b) => add(families.mp, &[whole, a], b, 2, Why::Mp),
            Shape::Box(a) => add(has_principle(Principle::Ta), &[whole], a, 2, Why::Principle(Principle::Ta)),
            Shape::Dia(a) => add(has_principle(Principle::Tb), &[a], whole, 2, Why::Principle(Principle::Tb)),
            Shape::Prefix(spare, a) if families.cut => {
                for (at, principle) in (0..).zip(&self.builder.calculus().prefix_principles) {
                    let (from, to) = if principle.drops_prefix { (whole, a) } else { (a, whole) };
                    add(principle.spare == spare, &[from], to, 2, Why::PrefixPrinciple(at));
                }
            }
            _ => {}
        }
    }

    /// Adds the clauses of one instance's lines, each at the levels given for it.
    pub fn add_lines<L: IntoIterator<Item = u32>>(
        &mut self,
        instance: u32,
        levels: impl Fn(Proof) -> L,
    ) -> Result<(), Stuck> {
        let template = self.lines.instances[instance as usize].template;
        let images = self.lines.images(&mut self.builder.proofs.store, instance, self.meter)?;
        for at in 0..self.lines.templates[template].steps.len() {
            let step = self.lines.templates[template].steps[at];
            let line = Line { instance, step: step.proof };
            match step.kind {
                Kind::NotConstructive if !self.has_levels => self.unopened.push(line),
                Kind::Doubtful if !self.has_levels => self.doubtful.push(line),
                _ => {}
            }
            for level in levels(step.proof) {
                self.add_line(line, step, level, &images)?;
            }
        }
        Ok(())
    }

    fn add_line(&mut self, line: Line, step: Step, level: u32, images: &Images) -> Result<(), Stuck> {
        let at_level = |formula| Fact { formula, level };
        let sequent = images.of_step(self.builder.proofs, step.proof);
        let body = &sequent.left;
        self.meter.charge(1 + body.len())?;
        sequent.formulas().try_for_each(|formula| self.note(at_level(formula)))?;
        if !self.families.cut && !body.iter().all(|member| self.given.contains(member)) {
            return Ok(());
        }
        let cost = step.size.saturating_add(body.len() as u64);
        if let Some(head) = self.head_of(&sequent) {
            self.chain.add(body, at_level(head), cost, Why::Line(line));
        }
        match step.lemmas.filter(|_| self.families.cut) {
            Some(rule) => self.add_lemmas(line, rule, level, cost, images),
            None => Ok(()),
        }
    }

    /// What a line derives. One with several formulas on its right is no Horn clause.
    pub fn head_of(&self, line: &Sequent) -> Option<Formula> {
        line.sole().or((line.right.is_empty() && self.families.empty_right).then_some(Formula::BOT))
    }

    /// The test of a rule counts on the clauses of all its subformulas, even those that a premise has only by weakening.
    fn add_lemmas(&mut self, line: Line, rule: u32, level: u32, cost: u64, images: &Images) -> Result<(), Stuck> {
        for premise in SmallVec::<[Proof; 4]>::from_slice(self.builder.proofs.premises(line.step)) {
            let row = images.of_step(self.builder.proofs, premise);
            row.formulas().try_for_each(|formula| self.note(Fact { formula, level }))?;
        }
        for (at, lemma) in (0..).zip(self.lines.lemmas[rule as usize].clone().iter()) {
            for Sequent { left, right } in lemmas::instances(self.builder.proofs, lemma, line.step, images) {
                self.meter.charge(1 + left.len())?;
                let head = Fact { formula: right.first().copied().unwrap_or(Formula::BOT), level };
                self.chain.add(&left, head, cost, Why::Lemma(line, rule, at));
            }
        }
        Ok(())
    }

    fn add_inconsistency(&mut self) -> Result<(), Stuck> {
        let calculus = self.builder.calculus();
        if !calculus.has_lj() || !calculus.has(Standard::RTop) {
            return Ok(());
        }
        for (at, rule) in calculus.primitives.iter().enumerate() {
            let is_own = calculus.standard_of(rule).is_none() && !rule.is_wide();
            if is_own && frames::is_inconsistent(&mut self.builder.proofs.store, rule, self.meter)? {
                self.chain.add(&[], Formula::BOT.into(), 1, Why::Inconsistent(at as u32));
                self.reaches_leaf();
                break;
            }
        }
        Ok(())
    }
}
