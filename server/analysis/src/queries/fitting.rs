//! Which facts, rules and theorems fit a goal, and how each is written as a step.

use harrop_check::notation::{Notation, Piece, written_on};
use harrop_check::proofs::{Trace, fits, is_general, is_too_wide, unknowns};
use harrop_check::source::{Control, Space};
use harrop_check::statements::Schema;
use harrop_check::workspace::Item;
use harrop_kernel::{Formula, Proofs, Rule, Sequent, Side, Store};
use harrop_theory::formulas::{terms, walk};
use harrop_theory::matching::{self, Match, Request};
use harrop_theory::rules::Silence;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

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
    /// Those of them that are terms.
    pub terms: Vec<String>,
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
    /// A letter that the step sets itself, and its value.
    with: Option<(Formula, Formula)>,
    pub goals: Vec<Sequent>,
}

impl Candidate {
    /// The step, without its `with`. `None` if a formula is too long to write.
    pub fn step(&self, way: &Way, notation: &Notation, store: &Store) -> Option<String> {
        let on = Piece::joined(&way.on, notation, store, MAX_PRINCIPAL);
        let step = if on.is_empty() { self.name.clone() } else { format!("{} on {on}", self.name) };
        let binding = |(letter, value)| Piece::joined(&[Piece::Binding(letter, value)], notation, store, MAX_PRINCIPAL);
        let with = way.with.map(|pair| format!(" with {}", binding(pair)));
        let step = step + &with.unwrap_or_default();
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
    notation: OnceCell<Notation<'a>>,
}

impl<'a> Fitter<'a> {
    pub fn new(item: &'a Item<'a>, trace: &'a Trace, goal: &'a Sequent, offset: u32) -> Self {
        let silent = item.permitted_rules().unwrap_or_else(|| item.rules()).silent();
        Fitter { item, trace, goal, offset, silent, notation: OnceCell::new() }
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
                    terms: Vec::new(),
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
                let mut asked = walk::asked_letters(store, &schema.rule);
                asked.retain(|&letter| ways[0].with.is_none_or(|with| with.0 != letter));
                let name = |&letter: &Formula| {
                    terms::name_of(store, letter).to_string() + &Notation::default().value(store, letter, letter, 0).0
                };
                found.push(Candidate {
                    name: entity.name.to_string(),
                    book_label: schema.book_label.as_deref().map(String::from),
                    asks: asked.iter().map(name).collect(),
                    terms: asked.iter().filter(|&&letter| terms::is_term_letter(store, letter)).map(name).collect(),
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

    fn way(&self, store: &mut Store, schema: &Schema, found: &Match, on: &Sequent) -> Way {
        let mut found = found.clone();
        if schema.rule.fresh().next().is_some() {
            let others = self.item.statement().schema().map(|own| own.reserved(store)).unwrap_or_default();
            let notation = self.notation.get_or_init(|| self.item.notation());
            notation.name_eigenvariables(store, &schema.rule, &mut found, self.goal, &others);
        }
        Way { on: written_on(store, &schema.rule, self.goal, on), with: None, goals: found.goals.to_vec() }
    }

    /// A rule that looks for its term in the goal, as `Ind` does, has a way for each variable there.
    fn ways_on(&self, store: &mut Store, schema: &Schema, focus: Focus) -> Vec<Way> {
        let asked = walk::asked_letters(store, &schema.rule);
        let mut with = unknowns(store, &asked);
        let Some(at) = asked.iter().position(|letter| !schema.open_letters.contains(letter)) else {
            return self.ways_with(store, schema, focus, &with);
        };
        let mut ways = Vec::new();
        for variable in walk::atoms(store, self.goal.formulas()).into_iter().take(MAX_WAYS) {
            with[at].1 = variable;
            let found = terms::is_variable(store, variable).then(|| self.ways_with(store, schema, focus, &with));
            ways.extend(found.into_iter().flatten().map(|way| Way { with: Some(with[at]), ..way }));
        }
        ways
    }

    /// Only those that `on` can single out are kept.
    fn ways_with(&self, store: &mut Store, schema: &Schema, focus: Focus, with: &[(Formula, Formula)]) -> Vec<Way> {
        let rule = &*schema.rule;
        let Fitter { goal, silent, .. } = *self;
        let request = Request { open_letters: &schema.open_letters, with, ..Request::plain(rule, goal, silent) };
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
