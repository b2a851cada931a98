//! Judges a countermodel by brute force, with no code of Harrop's.

use crate::formula::{Formula, Sequent};
use crate::replay::Rule;
use harrop_analysis::prove::{Countermodel, Relation};
use std::collections::BTreeMap;

/// The rules are tried under every valuation, or under this many at random.
const MAX_VALUATIONS: usize = 2000;

/// A set of worlds, as bits.
type Worlds = u64;

struct Frame {
    later: Vec<Worlds>,
    sees: Vec<Worlds>,
    fallible: Worlds,
    /// Where `⊥` is an atom that holds.
    falsity: Worlds,
    /// For each spare prefix, whether it is a diamond, and its relation.
    spares: BTreeMap<String, (bool, Vec<Worlds>)>,
}

fn set(worlds: impl IntoIterator<Item = usize>) -> Worlds {
    worlds.into_iter().fold(0, |set, world| set | 1 << world)
}

impl Frame {
    fn of(model: &Countermodel, relations: &[Relation]) -> Frame {
        let mut frame = Frame {
            later: model.worlds.iter().enumerate().map(|(at, world)| 1 << at | set(world.above.clone())).collect(),
            sees: model.worlds.iter().map(|world| set(world.sees.clone())).collect(),
            fallible: set((0..model.worlds.len()).filter(|&at| model.worlds[at].fallible)),
            falsity: set((0..model.worlds.len()).filter(|&at| model.worlds[at].atoms.iter().any(|atom| atom == "⊥"))),
            spares: relations
                .iter()
                .map(|it| (it.prefix.clone(), (it.diamond, it.sees.iter().cloned().map(set).collect())))
                .collect(),
        };
        for _ in &model.worlds {
            frame.later = frame.later.iter().map(|&later| frame.upward(later)).collect();
        }
        frame
    }

    fn such_that(&self, test: impl Fn(usize) -> bool) -> Worlds {
        set((0..self.later.len()).filter(|&world| test(world)))
    }

    fn upward(&self, worlds: Worlds) -> Worlds {
        (0..self.later.len()).filter(|at| worlds >> at & 1 == 1).fold(0, |all, at| all | self.later[at])
    }

    /// Where the formula is forced. Contexts are read as letters.
    fn truth(&self, formula: &Formula, values: &BTreeMap<&str, Worlds>) -> Worlds {
        let part = |at: usize| self.truth(&formula.1[at], values);
        let ever_after = |holds: Worlds| self.such_that(|world| self.later[world] & !holds == 0);
        let seen = |sees: &[Worlds], inner: Worlds| self.such_that(|world| sees[world] & inner != 0);
        self.fallible
            | match formula.0.as_str() {
                "⊤" => self.such_that(|_| true),
                "∧" => part(0) & part(1),
                "∨" => part(0) | part(1),
                "→" => ever_after(!part(0) | part(1)),
                "⊥" => self.falsity,
                "□" => ever_after(!seen(&self.sees, !part(0))),
                "◇" => ever_after(seen(&self.sees, part(0))),
                letter if formula.1.is_empty() => values.get(letter).copied().unwrap_or(0),
                prefix => match &self.spares[prefix] {
                    (false, sees) => ever_after(!seen(sees, !part(0))),
                    (true, sees) => ever_after(seen(sees, part(0))),
                },
            }
    }

    fn failures(&self, sequent: &Sequent, values: &BTreeMap<&str, Worlds>) -> Worlds {
        let right = sequent.right.iter().fold(self.fallible, |any, member| any | self.truth(member, values));
        sequent.left.iter().fold(self.such_that(|_| true) & !right, |all, member| all & self.truth(member, values))
    }

    fn validates(&self, rule: &str) -> bool {
        let mut rows: Vec<Sequent> = rule.split(';').map(Sequent::parse).collect();
        let conclusion = rows.pop().unwrap();
        let letters: Vec<&str> =
            ["p", "q", "r", "s", "Γ", "Σ", "Π", "Δ", "Θ"].into_iter().filter(|it| rule.contains(it)).collect();
        let (worlds, mut rng) = (self.later.len(), fastrand::Rng::with_seed(0));
        let all = 1usize.checked_shl((worlds * letters.len()) as u32).filter(|&all| all <= MAX_VALUATIONS);
        (0..all.unwrap_or(MAX_VALUATIONS)).all(|number| {
            let mut bits =
                |at: usize| if all.is_some() { (number >> (at * worlds)) as u64 } else { rng.u64(..) & rng.u64(..) };
            let values = letters.iter().enumerate().map(|(at, &letter)| (letter, self.upward(bits(at)))).collect();
            self.failures(&conclusion, &values) == 0 || rows.iter().any(|row| self.failures(row, &values) != 0)
        })
    }
}

/// The frame and the valuation of a model, if it is of the paper's kind.
fn try_read<'a>(model: &'a Countermodel, relations: &[Relation]) -> Option<(Frame, BTreeMap<&'a str, Worlds>)> {
    let (frame, mut values) = (Frame::of(model, relations), BTreeMap::<&str, Worlds>::new());
    for (at, world) in model.worlds.iter().enumerate() {
        world.atoms.iter().for_each(|atom| *values.entry(atom).or_insert(frame.fallible) |= 1 << at);
        let mut all = frame.spares.values().map(|spare| &spare.1).chain([&frame.sees]);
        let stays_fallible = all.all(|sees| sees[at] != 0 && (sees[at] | frame.later[at]) & !frame.fallible == 0);
        (!world.fallible || stays_fallible).then_some(())?;
    }
    values.values().all(|&worlds| frame.upward(worlds) == worlds).then_some((frame, values))
}

#[track_caller]
fn read<'a>(model: &'a Countermodel, relations: &[Relation]) -> (Frame, BTreeMap<&'a str, Worlds>) {
    try_read(model, relations).unwrap_or_else(|| panic!("{:?} is no model", model.text))
}

/// The conditions of [`assert_refutes`], for worlds that need not be a model at all.
pub fn is_countermodel(model: &Countermodel, sequent: &Sequent, rules: &[Rule]) -> bool {
    try_read(model, &[]).is_some_and(|(frame, values)| {
        frame.failures(sequent, &values) & 1 == 1 && rules.iter().all(|(_, rule)| frame.validates(rule))
    })
}

/// The sequent holds at every world.
#[track_caller]
pub fn assert_holds(model: &Countermodel, sequent: &Sequent) {
    let (frame, values) = read(model, &[]);
    assert_eq!(frame.failures(sequent, &values), 0, "{sequent}: {:?}", model.text);
}

/// The sequent fails at the first world, and the rules are valid on the frame.
#[track_caller]
pub fn assert_refutes(model: &Countermodel, sequent: &Sequent, rules: &[Rule]) {
    assert!(model.worlds.iter().all(|world| !world.atoms.contains(&"⊥".into())), "{:?}", model.text);
    assert_refutes_with(model, &[], sequent, rules);
}

/// The same with relations for the spare prefixes, and with `⊥` as an atom unless a rule forbids that.
#[track_caller]
pub fn assert_refutes_with(model: &Countermodel, relations: &[Relation], sequent: &Sequent, rules: &[Rule]) {
    let (frame, values) = read(model, relations);
    assert!(frame.failures(sequent, &values) & 1 == 1, "{sequent}: {:?}", model.text);
    for (name, rule) in rules {
        assert!(frame.validates(rule), "{name} fails on the frame for {sequent}: {:?}", model.text);
    }
}
