//! Countermodels and valuations in words.

use crate::notation::Notation;
use crate::source::{clip, list};
use harrop_kernel::Store;
use harrop_theory::rules::Calculus;
use harrop_theory::semantics::frames::{Frame, Witness};
use harrop_theory::semantics::{Condition, Model};

/// How many worlds a description lists.
const MAX_WORLDS: usize = 40;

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
    let worlds = |targets: &[usize]| list(targets.iter().map(|world| format!("w{world}")));
    let lines = model.worlds.iter().enumerate().take(MAX_WORLDS).map(|(at, world)| {
        let mut line = match (world.is_fallible, world.atoms.is_empty()) {
            (true, _) => format!("w{at} is fallible"),
            (_, true) => format!("w{at} forces no atom"),
            _ => format!("w{at} forces {}", list(world.atoms.iter().map(|atom| clip(atom, 40)))),
        };
        if !world.above.is_empty() {
            line += &format!(", lies below {}", worlds(&world.above));
        }
        if !world.sees.is_empty() {
            line += &format!(", sees {}", worlds(&world.sees));
        }
        line
    });
    let more = model.worlds.len().saturating_sub(MAX_WORLDS);
    lines.chain((more > 0).then(|| format!("and {more} more worlds"))).collect()
}

/// The same, and a line on the frame where the rules ask something of it.
#[doc(hidden)]
pub fn describe_model_in(model: &Model, rules: &Calculus) -> Vec<String> {
    let frame = rules.frame_rules().next().and_then(|_| describe_frame(model));
    describe_model(model).into_iter().chain(frame).collect()
}

/// It leaves out what follows from the rest, and what is true for want of arrows or of worlds.
fn describe_frame(model: &Model) -> Option<String> {
    use Condition::*;
    let conditions = Condition::of(model);
    let has = |condition| conditions.contains(&condition);
    let is_modal = model.worlds.iter().any(|world| !world.sees.is_empty());
    let adjectives = [
        (has(Reflexive), "reflexive"),
        (has(Serial) && !has(Reflexive), "serial"),
        (has(Symmetric), "symmetric"),
        (has(Transitive), "transitive"),
        (has(Euclidean) && !(has(Symmetric) && has(Transitive)), "Euclidean"),
        (has(Lax) && !has(Discrete) && model.worlds.iter().all(|world| !world.is_fallible), "within the order"),
    ];
    let adjectives: Vec<&str> = adjectives.into_iter().filter(|it| is_modal && it.0).map(|it| it.1).collect();
    let accessibility = (!adjectives.is_empty()).then(|| format!("accessibility is {}", list(adjectives)));
    let order = (has(Linear) && !has(Discrete)).then(|| "the order is linear".to_string());
    let clauses: Vec<String> = accessibility.into_iter().chain(order).collect();
    (!clauses.is_empty()).then(|| format!("in this frame {}", clauses.join(", and ")))
}

/// The worlds on one line, for a message.
pub fn model_summary(model: &Model) -> String {
    model_summary_in(model, &Calculus::default())
}

/// The same with the frame.
#[doc(hidden)]
pub fn model_summary_in(model: &Model, rules: &Calculus) -> String {
    format!("it fails at w0, where {}", clip(&describe_model_in(model, rules).join("; "), 1200))
}
