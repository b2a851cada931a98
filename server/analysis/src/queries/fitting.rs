//! Which facts, rules and theorems fit a goal, and how each is written as a step.

use harrop_check::notation::{Notation, Piece, written_on};
use harrop_check::proofs::{Trace, fits, is_general, is_too_wide};
use harrop_check::source::{Control, Space};
use harrop_check::statements::Schema;
use harrop_check::workspace::Item;
use harrop_kernel::{Formula, Proofs, Rule, Sequent, Shape, Side, Store};
use harrop_theory::matching::{self, Match, Request};
use harrop_theory::rules::Silence;
use rustc_hash::FxHashSet;

/// How many of the file's latest declarations are tried.
const MAX_TRIED: usize = 1000;

/// How many ways one rule may act on a formula. Without weakening, each split of the hypotheses is one.
const MAX_WAYS: usize = 64;

/// The longest principal formula that a step writes out, in bytes.
const MAX_PRINCIPAL: usize = 20_000;

pub struct Candidate {
    pub name: String,
    pub book_label: Option<String>,
    /// The letters that the goal leaves open. In the new goals `p` stands as `?p`.
    pub asks: Vec<String>,
    /// At least one.
    pub ways: Vec<Way>,
    /// Whether it fits whatever the goal's connectives are.
    pub is_general: bool,
}

/// One way to apply a rule.
#[derive(Default)]
pub struct Way {
    /// What has to follow `on`.
    on: Vec<Piece>,
    pub goals: Vec<Sequent>,
}

impl Candidate {
    /// The step, without its `with`. `None` if a formula is too long to write.
    pub fn step(&self, way: &Way, notation: &Notation, store: &Store) -> Option<String> {
        let on = Piece::joined(&way.on, notation, store, MAX_PRINCIPAL);
        let step = if on.is_empty() { self.name.clone() } else { format!("{} on {on}", self.name) };
        (!step.contains('…')).then_some(step)
    }
}

/// The part of a goal that a step is to act on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    On(Side, Formula),
    Anything,
}

/// A goal, and the place of its step.
pub struct Fitter<'a> {
    item: &'a Item<'a>,
    trace: &'a Trace,
    goal: &'a Sequent,
    offset: u32,
    silent: Silence,
}

impl<'a> Fitter<'a> {
    pub fn new(item: &'a Item<'a>, trace: &'a Trace, goal: &'a Sequent, offset: u32) -> Self {
        Fitter { item, trace, goal, offset, silent: item.permitted_rules().unwrap_or_else(|| item.rules()).silent() }
    }

    /// What the goal's connectives call for: first what closes it, then by the number of new goals.
    pub fn fitting(&self, proofs: &mut Proofs) -> Vec<Candidate> {
        let ways = |store: &mut Store, schema: &Schema| {
            let matches = fits(store, schema, self.goal, self.silent).unwrap_or_default();
            let way = |found| {
                let on = self.choice(store, schema, found, matches.len() == 1);
                self.way(store, schema, found, &on)
            };
            matches.iter().map(way).collect()
        };
        self.candidates(proofs, true, ways)
    }

    /// All that acts on a part of the goal, in the same order, but with rules such as `cut` and `Lw` last.
    pub fn acting_on(&self, proofs: &mut Proofs, focus: Focus, control: &Control) -> Vec<Candidate> {
        let ways = |store: &mut Store, schema: &Schema| {
            let is_slow = schema.is_proved() && is_too_wide(schema.rule.conclusion());
            if is_slow || control.cancel.is_set() { Vec::new() } else { self.ways_on(store, schema, focus) }
        };
        self.candidates(proofs, !matches!(focus, Focus::On(Side::Left, _)), ways)
    }

    fn candidates(
        &self,
        proofs: &mut Proofs,
        with_facts: bool,
        ways: impl Fn(&mut Store, &Schema) -> Vec<Way>,
    ) -> Vec<Candidate> {
        let Fitter { item, goal, silent, .. } = *self;
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        for fact in self.trace.facts_at(self.offset) {
            let name = fact.name.of(item.text());
            if seen.insert(name)
                && with_facts
                && fact.proof.is_some_and(|proof| silent.fits(proofs.sequent(proof), goal))
            {
                let ways = vec![Way::default()];
                found.push(Candidate {
                    name: name.into(),
                    book_label: None,
                    asks: Vec::new(),
                    ways,
                    is_general: false,
                });
            }
        }
        let store = &mut proofs.store;
        let latest = item.visible().take(MAX_TRIED);
        let library = item.outline.library.iter().flat_map(|library| library.end().visible());
        for entity in item.calculus().members.iter().chain(latest).chain(library) {
            let is_hidden = item.lookup(Space::Rules, &entity.name).is_some_and(|named| named.id != entity.id);
            let Some(schema) = entity.schema().filter(|_| !is_hidden && seen.insert(&entity.name)) else { continue };
            let ways = ways(store, schema);
            if !ways.is_empty() && item.can_use(entity) {
                let asks = schema.open_letters.iter().map(|&letter| name_of(store, letter).into()).collect();
                found.push(Candidate {
                    name: entity.name.to_string(),
                    book_label: schema.book_label.as_deref().map(String::from),
                    asks,
                    ways,
                    is_general: is_general(store, schema),
                });
            }
        }
        found.sort_by_key(|candidate| (candidate.is_general, candidate.asks.len(), candidate.ways[0].goals.len()));
        found
    }

    /// What has to follow `on`.
    fn choice(&self, store: &mut Store, schema: &Schema, found: &Match, is_only: bool) -> Sequent {
        if is_only { Sequent::default() } else { found.choice(store, &schema.rule, self.goal, self.silent) }
    }

    fn way(&self, store: &Store, schema: &Schema, found: &Match, on: &Sequent) -> Way {
        Way { on: written_on(store, &schema.rule, self.goal, on), goals: found.goals.to_vec() }
    }

    /// Only those that `on` can single out are kept.
    fn ways_on(&self, store: &mut Store, schema: &Schema, focus: Focus) -> Vec<Way> {
        let rule = &*schema.rule;
        let mut unknown = |letter| (letter, store.atom(&format!("?{}", name_of(store, letter))));
        let with: Vec<(Formula, Formula)> = schema.open_letters.iter().copied().map(&mut unknown).collect();
        let Fitter { goal, silent, .. } = *self;
        let request = Request { open_letters: &schema.open_letters, with: &with, ..Request::plain(rule, goal, silent) };
        let find = |store: &mut Store, on: &Sequent| {
            matching::find_up_to(store, Request { on: [&on.left, &on.right], ..request }, MAX_WAYS).unwrap_or_default()
        };
        let is_just = |matches: &[Match], found: &Match| matches!(matches, [only] if only.has_same_goals(found));
        let all = find(store, &Sequent::default());
        let mut matches = Vec::new();
        // Each formula of a multiset is looked for on its own, since `all` may be cut short.
        if let Focus::On(side, formula) = focus
            && (side == Side::Left || goal.right.len() > 1)
            && !all.is_empty()
        {
            let mut on = Sequent::default();
            on[side].push(formula);
            matches = find(store, &on);
            matches.retain(|found| found.principals[side].contains(&formula));
        }
        if matches.is_empty() {
            matches.extend(all.iter().filter(|found| acts_on(store, rule, found, focus)).cloned());
        }
        let mut ways = Vec::new();
        for found in &matches {
            let on = self.choice(store, schema, found, is_just(&all, found));
            if is_just(&find(store, &on), found) {
                ways.push(self.way(store, schema, found, &on));
            }
        }
        ways
    }
}

fn name_of(store: &Store, letter: Formula) -> &str {
    if let Shape::Atom(name) = store.shape(letter) { store.text(name) } else { "" }
}

/// A rule acts on its principal formulas and on those of a context with a prefix. One that has neither, as `cut`, acts on any.
fn acts_on(store: &mut Store, rule: &Rule, found: &Match, focus: Focus) -> bool {
    let is_active = |member: &Formula| store.variable(*member) != Some(*member);
    let active = Sequent::from_sides(|side| rule.conclusion()[side].iter().copied().filter(is_active).collect());
    match focus {
        Focus::On(side, formula) if active != Sequent::default() => {
            found.substitution.members(store, &active[side]).contains(&formula)
        }
        _ => true,
    }
}
