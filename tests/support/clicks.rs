//! Backward proofs, made by clicking at random. Each step is one that the goal panel offers.

use crate::formula::{Formula, Sequent};
use crate::invariants::check;
use fastrand::Rng;
use harrop_analysis::actions::{Aim, Step, steps};
use harrop_analysis::{Control, Module};
use std::collections::HashMap;
use std::rc::Rc;

/// How many goals one proof may work on, and how many steps a branch may have.
const PATIENCE: usize = 60;
const DEPTH: usize = 14;

/// The rules that fit any goal, and make it no easier unless they are used with a purpose.
const DETOURS: [&str; 6] = ["Lw", "Lc", "Rw", "LK_Rw", "LK_Rc", "absurd"];

pub struct Clicker<'a> {
    rng: &'a mut Rng,
    /// What stands above the proof.
    above: Module,
    hints: Vec<Formula>,
    menus: HashMap<Sequent, Rc<[Step]>>,
    patience: usize,
}

/// A step as it is written, and the goals that it leaves.
struct Choice {
    text: String,
    goals: Vec<Sequent>,
}

impl Choice {
    fn followed_by(&self, proofs: &[String]) -> String {
        match proofs {
            [only] => format!("{}; {only}", self.text),
            _ => proofs.iter().fold(self.text.clone(), |text, proof| format!("{text}; {{ {proof} }}")),
        }
    }
}

impl<'a> Clicker<'a> {
    pub fn new(rng: &'a mut Rng, above: &str, hints: Vec<Formula>) -> Self {
        Clicker { rng, above: check(above), hints, menus: HashMap::new(), patience: PATIENCE }
    }

    /// The steps of a whole proof, unless the clicking gives up.
    pub fn prove(&mut self, goal: &Sequent) -> Option<String> {
        self.close(goal, DEPTH)
    }

    /// A few steps. Each goal that they leave is closed by the name of a premise, and joins `premises`.
    pub fn begin(&mut self, goal: &Sequent, steps: usize, premises: &mut Vec<Sequent>) -> String {
        let Some(choice) = self.choices(goal).into_iter().next().filter(|_| steps > 0) else {
            premises.push(goal.clone());
            return format!("h{}", premises.len());
        };
        let proofs: Vec<String> = choice.goals.iter().map(|goal| self.begin(goal, steps - 1, premises)).collect();
        choice.followed_by(&proofs)
    }

    fn close(&mut self, goal: &Sequent, depth: usize) -> Option<String> {
        self.patience = self.patience.checked_sub(1).filter(|_| depth > 0)?;
        let mut choices = self.choices(goal).into_iter().filter(|choice| choice.goals.iter().all(is_tautology));
        choices.find_map(|choice| {
            let proofs: Option<Vec<String>> = choice.goals.iter().map(|goal| self.close(goal, depth - 1)).collect();
            Some(choice.followed_by(&proofs?))
        })
    }

    /// In a random order, which favours what closes the goal, and the file's own lemmas and rules.
    fn choices(&mut self, goal: &Sequent) -> Vec<Choice> {
        let mut ranked = Vec::new();
        for step in self.menu(goal).iter() {
            let name = step.text.split(' ').next().unwrap_or_default();
            let weight = match step.goals.len() {
                0 if name.starts_with("my_") => 2000.0,
                0 => 200.0,
                _ if name.starts_with("my_") => 15.0,
                _ if !step.asks.is_empty() && !self.hints.is_empty() => 2.0,
                _ if !step.asks.is_empty() || DETOURS.contains(&name) => 0.25,
                _ => 10.0,
            };
            let rank = -self.rng.f64().ln() / weight;
            ranked.extend(self.filled(step, goal).map(|choice| (rank, choice)));
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|(_, choice)| choice).collect()
    }

    fn menu(&mut self, goal: &Sequent) -> Rc<[Step]> {
        let (above, source) = (&self.above, &**self.above.source());
        let ask = || {
            let text = match goal.formulas().any(|member| member.as_context().is_some()) {
                true => format!("{source}rule goal {{ --- {goal} }} by ?"),
                false => format!("{source}theorem goal: {goal} by ?"),
            };
            let control = Control::default();
            let aim = Aim { offset: text.len() as u32 - 1, goal: None };
            steps(&above.revise(&text, &control), aim, None, &control).expect(&text).into()
        };
        self.menus.entry(goal.clone()).or_insert_with(ask).clone()
    }

    /// The step with a formula for each letter that it asks for. `None` if one of its goals is not shown in full.
    fn filled(&mut self, step: &Step, goal: &Sequent) -> Option<Choice> {
        let (mut text, mut goals) = (step.text.clone(), step.goals.clone());
        for (at, letter) in step.asks.iter().enumerate() {
            let value = self.value(goal)?;
            text += &format!("{} {letter} := {value}", if at == 0 { " with" } else { "," });
            goals.iter_mut().for_each(|goal| *goal = goal.replace(&format!("?{letter}"), &value.to_string()));
        }
        let is_whole = goals.iter().all(|goal| !goal.contains(['…', '^']));
        is_whole.then(|| Choice { text, goals: goals.iter().map(|goal| Sequent::parse(goal)).collect() })
    }

    /// A hint that the goal does not have yet, or a subformula.
    fn value(&mut self, goal: &Sequent) -> Option<Formula> {
        let is_new = |hint: &&Formula| goal.formulas().all(|member| member != *hint);
        let hints: Vec<&Formula> = self.hints.iter().filter(is_new).collect();
        let mut value = match self.rng.choice(hints).filter(|_| self.rng.usize(..4) > 0) {
            Some(hint) => return Some(hint.clone()),
            None => self.rng.choice(goal.formulas().filter(|it| it.as_context().is_none()).collect::<Vec<_>>())?,
        };
        while !value.1.is_empty() && self.rng.bool() {
            value = &value.1[self.rng.usize(..value.1.len())];
        }
        Some(value.clone())
    }
}

/// Classically, with the prefixes left out. Few other goals have a proof.
fn is_tautology(goal: &Sequent) -> bool {
    // The truth table of a formula, as bits.
    fn table(formula: &Formula) -> u16 {
        let part = |at: usize| table(&formula.1[at]);
        match &*formula.0 {
            "∧" => part(0) & part(1),
            "∨" => part(0) | part(1),
            "→" => !part(0) | part(1),
            "□" | "◇" => part(0),
            "⊥" => 0,
            "⊤" => !0,
            "a" | "p" => 0xFF00,
            "b" | "q" => 0xF0F0,
            "c" | "r" => 0xCCCC,
            _ => 0xAAAA,
        }
    }
    goal.left.iter().map(|it| !table(it)).chain(goal.right.iter().map(table)).fold(0, |any, it| any | it) == !0
}
