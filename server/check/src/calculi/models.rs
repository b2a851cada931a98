//! Countermodels and valuations in words.

use super::remarks::remarks;
use crate::notation::Notation;
use crate::source::{clip, list, list_all, quote};
use harrop_kernel::Store;
use harrop_theory::rules::Calculus;
use harrop_theory::search::{Exhaustion, Unprovable};
use harrop_theory::semantics::frames::{Frame, Witness};
use harrop_theory::semantics::{Kripke, Model};

/// How many worlds a description lists.
const MAX_WORLDS: usize = 40;

/// What follows a claim that holds only under a `forbid`.
pub const WITHIN_RULES: &str = " without what is forbidden";

/// Why search shows no countermodel in arithmetic.
#[doc(hidden)]
pub fn no_finite_model(calculus: &str) -> String {
    format!("{} has no finite models", quote(calculus))
}

pub fn frame_name(frame: Frame) -> &'static str {
    match frame {
        Frame::Irreflexive => "the irreflexive node",
        Frame::Reflexive => "the reflexive node",
        Frame::Chain | Frame::FallibleChain => "the infinite chain",
        Frame::Lasso => "the two worlds that both see the second",
        Frame::Cycle => "the two worlds that see each other",
    }
}

/// " when `p` is true and `q` is false", or nothing if no letter matters.
pub fn valuation(notation: &Notation, store: &Store, witness: &Witness, names_worlds: bool) -> String {
    let values = witness.values.iter().map(|&(letter, world, value)| {
        let place = if names_worlds { format!(" at world {world}") } else { String::new() };
        format!("{} is {value}{place}", notation.quote(store, letter))
    });
    let parts: Vec<String> =
        values.chain(witness.fallible_from.map(|world| format!("world {world} is fallible"))).collect();
    match parts.is_empty() {
        true => " under every valuation".into(),
        false => format!(" when {}", list(parts)),
    }
}

/// One line for each world. The sequent fails at `w0`.
pub fn describe_model(model: &Model) -> Vec<String> {
    describe_model_in(&model.into(), &Calculus::default())
}

fn describe_world(model: &Kripke, at: usize, list: &dyn Fn(Vec<String>) -> String) -> String {
    let worlds = |targets: &[usize]| list(targets.iter().map(|&world| model.name(world)).collect());
    let (world, name) = (&model.worlds[at], model.name(at));
    let elements = list(world.domain.iter().map(|&element| model.elements[element].clone()).collect());
    let start = if world.domain.is_empty() { name } else { format!("{name} has {elements},") };
    let mut line = match (world.is_fallible, world.atoms.is_empty()) {
        (true, _) => format!("{start} is fallible"),
        (_, true) => format!("{start} forces no atom"),
        _ => format!("{start} forces {}", list(world.atoms.clone())),
    };
    if !world.above.is_empty() {
        line += &format!(", lies below {}", worlds(&world.above));
    }
    for (by, seen) in world.sees.iter().enumerate().filter(|(_, seen)| !seen.is_empty()) {
        let prefix = by.checked_sub(1).map(|at| format!(" by {}", model.modalities[at].name));
        line += &format!(", sees {}{}", worlds(seen), prefix.unwrap_or_default());
    }
    line
}

/// One line for the constants and variables, and one for each function.
fn describe_values(model: &Kripke, list: &dyn Fn(Vec<String>) -> String) -> Vec<String> {
    let mut lines: Vec<(Option<&str>, Vec<String>)> = Vec::new();
    for (term, value) in &model.terms {
        let function = term.split_once('(').map(|it| it.0).or(term.split(' ').nth(1));
        let at = lines.iter().position(|line| line.0 == function).unwrap_or(lines.len());
        lines.resize(lines.len().max(at + 1), (function, Vec::new()));
        lines[at].1.push(format!("{term} is {}", model.elements[*value]));
    }
    lines.sort_by_key(|line| line.0.is_some());
    lines.into_iter().map(|line| list(line.1)).collect()
}

/// The same with remarks, such as one on the frame. A large model is cut short.
#[doc(hidden)]
pub fn describe_model_in(model: &Kripke, rules: &Calculus) -> Vec<String> {
    let briefly = |items: Vec<String>| list(items.iter().map(|item| clip(item, 40)));
    let worlds = (0..model.worlds.len().min(MAX_WORLDS)).map(|at| describe_world(model, at, &briefly));
    let more = model.worlds.len().saturating_sub(MAX_WORLDS);
    let worlds = worlds.chain((more > 0).then(|| format!("and {more} more worlds")));
    worlds.chain(describe_values(model, &briefly).into_iter().take(MAX_WORLDS)).chain(remarks(model, rules)).collect()
}

/// The same in full, as the body of a `refute`.
pub fn model_lines(model: &Kripke, rules: &Calculus) -> Vec<String> {
    let worlds = (0..model.worlds.len()).map(|at| describe_world(model, at, &list_all));
    worlds.chain(describe_values(model, &list_all)).chain(remarks(model, rules)).collect()
}

/// The worlds on one line, for a message.
pub fn model_summary(model: &Model) -> String {
    model_summary_in(&model.into(), &Calculus::default())
}

/// The same with the frame.
fn model_summary_in(model: &Kripke, rules: &Calculus) -> String {
    format!("it fails at w0, where {}", clip(&describe_model_in(model, rules).join("; "), 1200))
}

/// What the answer rests on, as the end of a sentence.
#[doc(hidden)]
pub fn why_unprovable(unprovable: &Unprovable, rules: &Calculus) -> String {
    match (unprovable.model(), unprovable.exhaustion()) {
        (Some(model), _) => return model_summary_in(model, rules),
        (_, Some(Exhaustion::Finite)) => "the search was complete, since the backward steps come to an end, and it tried them all",
        (_, Some(Exhaustion::Sets)) => {
            "the search was complete even with sequents as sets and with weakening, which prove at least as much"
        }
        (_, Some(Exhaustion::Copies)) => {
            "the search was complete even with the copyable formulas and their parts as sets, which proves at least as much"
        }
        (_, Some(Exhaustion::Pruned)) => {
            "the search was complete with sequents as sets, but for goals that are false at one world that sees itself"
        }
        _ => "the search was complete",
    }
    .into()
}
