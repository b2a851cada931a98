//! Whether an exercise can be done at all.

use harrop_check::calculi::{WITHIN_RULES, model_lines, why_unprovable};
use harrop_check::proofs::{Sought, seek, seek_permitted};
use harrop_check::source::{Control, line_number, quote};
use harrop_check::statements::Scope;
use harrop_check::workspace::Item;
use harrop_kernel::{Proof, Sequent};
use harrop_theory::rules::Calculus;
use harrop_theory::search::Unprovable;
use harrop_theory::work::Stuck;
use serde::Serialize;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Solvability {
    Solvable,
    Impossible,
    Unknown,
}

impl Solvability {
    pub fn name(self) -> &'static str {
        ["solvable", "impossible", "unknown"][self as usize]
    }
}

#[derive(Debug, Serialize)]
pub struct Prospect {
    pub exercise: String,
    pub status: Solvability,
    pub message: String,
    /// In the sheet, from 1.
    pub line: usize,
    /// The lines of a model in which its sequent fails.
    pub countermodel: Option<Vec<String>>,
}

struct Outlook {
    status: Solvability,
    message: String,
    countermodel: Option<Vec<String>>,
}

impl Outlook {
    fn new(status: Solvability, message: String) -> Outlook {
        Outlook { status, message, countermodel: None }
    }

    fn with_ground(self, ground: &Unprovable, rules: &Calculus) -> Outlook {
        match ground.model() {
            Some(model) => Outlook { countermodel: Some(model_lines(model, rules)), ..self },
            None => Outlook { message: format!("{}: {}", self.message, why_unprovable(ground, rules)), ..self },
        }
    }
}

/// The search keeps to the forbidden rules. It runs even where `auto` is forbidden to students.
pub(super) fn survey(exercise: Item, name: &str, control: &Control) -> Prospect {
    let outlook = match exercise.statement().refuted() {
        Some(goal) => of_refutation(exercise, goal, control),
        None => of_proof(exercise, control),
    };
    let out_of_time = |_| Outlook::new(Solvability::Unknown, "the search did not end in time".into());
    let Outlook { status, message, countermodel } = outlook.unwrap_or_else(out_of_time);
    let line = line_number(exercise.module.source(), exercise.name_span().start);
    Prospect { exercise: name.into(), status, message, line, countermodel }
}

fn of_proof(exercise: Item, control: &Control) -> Result<Outlook, Stuck> {
    let Some(schema) = exercise.statement().schema() else {
        return Ok(Outlook::new(Solvability::Unknown, "it rests on something that has an error".into()));
    };
    let rules = Arc::new(exercise.rules());
    let mut proofs = rules.arena(exercise.store());
    proofs.store.regard_as_letters(exercise.declaration().general_letters());
    let premises: Vec<Proof> =
        schema.rule.premises().iter().map(|row| proofs.assume(row.clone())).collect::<Result<_, _>>()?;
    let (earlier, goal) = (exercise.earlier(control), schema.rule.conclusion());
    let (sought, permitted) = seek_permitted(&earlier, &mut proofs, &rules, goal, &premises, || premises.clone())?;
    let calculus = quote(&exercise.calculus().name);
    let within = if permitted.is_some() { WITHIN_RULES } else { "" };
    Ok(match sought {
        Sought::Proof(_) if exercise.permitted_rules().is_some() => {
            Outlook::new(Solvability::Solvable, format!("`auto` proves it{WITHIN_RULES}"))
        }
        Sought::Proof(_) => Outlook::new(Solvability::Solvable, "`auto` proves it".into()),
        Sought::Unprovable(ground) => {
            let what = if premises.is_empty() { "provable" } else { "derivable" };
            let outlook = Outlook::new(Solvability::Impossible, format!("it is not {what} in {calculus}{within}"));
            outlook.with_ground(&ground, permitted.as_ref().unwrap_or(&rules))
        }
        Sought::Unknown { .. } if permitted.is_some() => {
            Outlook::new(Solvability::Unknown, format!("it is provable, but `auto` found no proof{within}"))
        }
        Sought::Unknown { .. } => {
            Outlook::new(Solvability::Unknown, "`auto` found neither a proof nor a countermodel".into())
        }
    })
}

fn of_refutation(exercise: Item, goal: &Sequent, control: &Control) -> Result<Outlook, Stuck> {
    let rules = Arc::new(exercise.rules());
    Ok(match seek(&exercise.earlier(control), &mut rules.arena(exercise.store()), &rules, goal, &[], Vec::new)? {
        Sought::Proof(_) => {
            Outlook::new(Solvability::Impossible, format!("it is provable in {}", quote(&exercise.calculus().name)))
        }
        Sought::Unprovable(ground) if ground.model().is_none() && exercise.forbids_auto() => Outlook::new(
            Solvability::Unknown,
            "only `auto` is known to refute it, with no model, and that is forbidden".into(),
        ),
        Sought::Unprovable(ground) => {
            Outlook::new(Solvability::Solvable, "`auto` refutes it".into()).with_ground(&ground, &rules)
        }
        Sought::Unknown { .. } => {
            Outlook::new(Solvability::Unknown, "`auto` found neither a countermodel nor a proof".into())
        }
    })
}
