//! Countermodels and valuations in words.

use crate::notation::Notation;
use crate::source::{clip, list};
use harrop_kernel::Store;
use harrop_theory::rules::Calculus;
use harrop_theory::search::{Exhaustion, Unprovable};
use harrop_theory::semantics::frames::{Frame, Witness};
use harrop_theory::semantics::{Condition, Kripke, Model};

/// How many worlds a description lists.
const MAX_WORLDS: usize = 40;

/// Among so many spare prefixes, only those with an arrow are named.
const MAX_NAMED: usize = 10;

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
    describe_worlds(&model.into())
}

fn describe_worlds(model: &Kripke) -> Vec<String> {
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
        for (by, seen) in world.sees.iter().enumerate().filter(|(_, seen)| !seen.is_empty()) {
            let prefix = by.checked_sub(1).map(|at| format!(" by {}", model.modalities[at].name));
            line += &format!(", sees {}{}", worlds(seen), prefix.unwrap_or_default());
        }
        line
    });
    let more = model.worlds.len().saturating_sub(MAX_WORLDS);
    lines.chain((more > 0).then(|| format!("and {more} more worlds"))).collect()
}

/// The same, and a line on the frame where the rules ask something of it.
#[doc(hidden)]
pub fn describe_model_in(model: &Kripke, rules: &Calculus) -> Vec<String> {
    let frame = rules.frame_rules().next().and_then(|_| describe_frame(model));
    let falsity = model.has_falsity_as_atom().then(|| "⊥ is an atom here, as in minimal logic".into());
    let is_used = |at: &usize| model.worlds.iter().any(|world| !world.sees[at + 1].is_empty());
    let named = |is_diamond: bool| {
        let own = (0..model.modalities.len()).filter(|&at| model.modalities[at].is_diamond == is_diamond);
        list(own.filter(|at| model.modalities.len() < MAX_NAMED || is_used(at)).map(|at| &model.modalities[at].name))
    };
    let readings = [(named(false), "□"), (named(true), "◇")].into_iter().filter(|(names, _)| !names.is_empty());
    let readings = readings.map(|(names, like)| format!("read {names} as {like}, each with a relation of its own"));
    describe_worlds(model).into_iter().chain(frame).chain(falsity).chain(readings).collect()
}

/// It leaves out what follows from the rest, and what is true for want of arrows or of worlds.
fn describe_frame(model: &Kripke) -> Option<String> {
    use Condition::*;
    let conditions = Condition::met_by(model);
    let has = |condition| conditions.contains(&condition);
    let is_modal = model.worlds.iter().any(|world| !world.sees[0].is_empty());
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
        _ => "the search was complete",
    }
    .into()
}
