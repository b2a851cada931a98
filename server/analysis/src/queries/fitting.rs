//! Which facts, rules and theorems fit a goal, and how each is written as a step.

use harrop_check::notation::Notation;
use harrop_check::proofs::{MAX_PRINCIPALS, Trace, fits, is_general};
use harrop_check::source::{Control, Space};
use harrop_check::statements::Schema;
use harrop_check::workspace::Item;
use harrop_kernel::{Formula, Members, Node, Proofs, Rule, Sequent, Store};
use harrop_theory::matching::{self, Match, Request, Silent};
use rustc_hash::FxHashSet;

/// How many of the file's latest declarations are tried.
const MAX_TRIED: usize = 1000;

/// How many ways one rule may act on a formula. Without weakening, each split of the hypotheses is one.
const MAX_WAYS: usize = 64;

/// The longest principal formula that a step writes out, in bytes.
const MAX_PRINCIPAL: usize = 20_000;

pub struct Candidate {
    pub name: String,
    /// The letters that the goal leaves open. In the new goals `p` stands as `?p`.
    pub asks: Vec<String>,
    /// At least one.
    pub ways: Vec<Way>,
    /// Whether it fits whatever the goal's connectives are.
    is_general: bool,
}

/// One way to apply a rule.
#[derive(Default)]
pub struct Way {
    /// What has to follow `on`.
    on: Members,
    pub goals: Vec<Sequent>,
}

impl Candidate {
    /// The step, without its `with`. `None` if a formula is too long to write.
    pub fn step(&self, way: &Way, notation: &Notation, store: &Store) -> Option<String> {
        let on: Vec<String> = way.on.iter().map(|&formula| notation.formula(store, formula, MAX_PRINCIPAL)).collect();
        let step = if on.is_empty() { self.name.clone() } else { format!("{} on {}", self.name, on.join(", ")) };
        (!step.contains('…')).then_some(step)
    }
}

/// The part of a goal that a step is to act on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    Left(Formula),
    Right,
    Anything,
}

/// A goal, and the place of its step.
pub struct Fitter<'a> {
    item: &'a Item<'a>,
    trace: &'a Trace,
    goal: &'a Sequent,
    offset: u32,
    silent: Silent,
}

impl<'a> Fitter<'a> {
    pub fn new(item: &'a Item<'a>, trace: &'a Trace, goal: &'a Sequent, offset: u32) -> Self {
        Fitter { item, trace, goal, offset, silent: item.kit().silent() }
    }

    /// What the goal's connectives call for: first what closes it, then by the number of new goals.
    pub fn fitting(&self, proofs: &mut Proofs) -> Vec<Candidate> {
        let ways = |store: &mut Store, schema: &Schema| {
            let matches = fits(store, schema, self.goal, self.silent).unwrap_or_default();
            matches.iter().map(|found| self.way(store, schema, found, matches.len() == 1)).collect()
        };
        self.candidates(proofs, true, ways)
    }

    /// All that acts on a part of the goal, in the same order, but with rules such as `cut` and `Lw` last.
    pub fn acting_on(&self, proofs: &mut Proofs, focus: Focus, control: &Control) -> Vec<Candidate> {
        let ways = |store: &mut Store, schema: &Schema| {
            let is_too_wide = schema.is_proved() && schema.rule.conclusion().left.len() > MAX_PRINCIPALS;
            if is_too_wide || control.cancel.is_set() { Vec::new() } else { self.ways_on(store, schema, focus) }
        };
        self.candidates(proofs, !matches!(focus, Focus::Left(_)), ways)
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
            let closes = |known: &Sequent| known.right == goal.right && matching::fits(&known.left, &goal.left, silent);
            if seen.insert(name) && with_facts && fact.proof.is_some_and(|proof| closes(proofs.sequent(proof))) {
                let ways = vec![Way::default()];
                found.push(Candidate { name: name.into(), asks: Vec::new(), ways, is_general: false });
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
                    asks,
                    ways,
                    is_general: is_general(store, schema),
                });
            }
        }
        found.sort_by_key(|candidate| (candidate.is_general, candidate.asks.len(), candidate.ways[0].goals.len()));
        found
    }

    fn way(&self, store: &mut Store, schema: &Schema, found: &Match, is_only: bool) -> Way {
        let on = if is_only { Members::new() } else { found.choice(store, &schema.rule, self.silent) };
        Way { on, goals: found.goals.to_vec() }
    }

    /// Only those that `on` can single out are kept.
    fn ways_on(&self, store: &mut Store, schema: &Schema, focus: Focus) -> Vec<Way> {
        let rule = &*schema.rule;
        let mut unknown = |letter| (letter, store.atom(&format!("?{}", name_of(store, letter))));
        let with: Vec<(Formula, Formula)> = schema.open_letters.iter().copied().map(&mut unknown).collect();
        let Fitter { goal, silent, .. } = *self;
        let request =
            Request { rule, open_letters: &schema.open_letters, goal, on: &[], with: &with, facts: &[], silent };
        let find = |store: &mut Store, on: &[Formula]| {
            matching::find_up_to(store, Request { on, ..request }, MAX_WAYS).unwrap_or_default()
        };
        let is_just = |matches: &[Match], found: &Match| matches!(matches, [only] if only.has_same_goals(found));
        let all = find(store, &[]);
        let mut matches = match focus {
            Focus::Left(formula) if !all.is_empty() => find(store, &[formula]),
            _ => Vec::new(),
        };
        matches.retain(|found| found.principals.iter().any(|&principal| focus == Focus::Left(principal)));
        if matches.is_empty() {
            matches.extend(all.iter().filter(|found| acts_on(store, rule, found, focus)).cloned());
        }
        let mut ways = Vec::new();
        for found in &matches {
            let way = self.way(store, schema, found, is_just(&all, found));
            if is_just(&find(store, &way.on), found) {
                ways.push(way);
            }
        }
        ways
    }
}

fn name_of(store: &Store, letter: Formula) -> &str {
    if let Node::Atom(name) = store.node(letter) { store.text(name) } else { "" }
}

/// A rule acts on its principal formulas and on those of a boxed context. One that has neither, as `cut`, acts on any.
fn acts_on(store: &mut Store, rule: &Rule, found: &Match, focus: Focus) -> bool {
    let Sequent { left, right } = rule.conclusion();
    let is_free_context = |member: &Formula| store.as_context(*member).is_some_and(|(_, boxes)| boxes == 0);
    let active: Members = left.iter().copied().filter(|member| !is_free_context(member)).collect();
    let has_right = right.is_some_and(|right| !store.is_opaque(right));
    match focus {
        _ if active.is_empty() && !has_right => true,
        Focus::Left(formula) => found.substitution.members(store, &active).contains(&formula),
        Focus::Right => has_right,
        Focus::Anything => true,
    }
}
