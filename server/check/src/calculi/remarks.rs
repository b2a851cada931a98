//! The lines of a model that are about no one world. They add nothing to it, and have to be true.

use crate::source::{list, list_all, quote};
use harrop_grammar::{Span, spares};
use harrop_theory::rules::Calculus;
use harrop_theory::semantics::{Condition, Kripke, Referee};

/// Among so many spare prefixes, only those with an arrow are named.
const MAX_NAMED: usize = 10;

const ADJECTIVES: [(Condition, &str); 6] = [
    (Condition::Reflexive, "reflexive"),
    (Condition::Serial, "serial"),
    (Condition::Symmetric, "symmetric"),
    (Condition::Transitive, "transitive"),
    (Condition::Euclidean, "Euclidean"),
    (Condition::Lax, "within the order"),
];
const LINEAR: &str = "the order is linear";

/// One on the frame where the rules ask something of it, one on `⊥`, and those on how to read spare prefixes.
pub(super) fn remarks(model: &Kripke, rules: &Calculus) -> Vec<String> {
    let frame = rules.frame_rules().find(|rule| !rule.is_first_order()).and_then(|_| describe_frame(model));
    let falsity = model.has_falsity_as_atom().then(|| "⊥ is an atom here, as in minimal logic".into());
    let is_used = |at: &usize| model.worlds.iter().any(|world| !world.sees[at + 1].is_empty());
    let named = |is_diamond: bool| {
        let own = (0..model.modalities.len()).filter(|&at| model.modalities[at].is_diamond == is_diamond);
        list_all(
            own.filter(|at| model.modalities.len() < MAX_NAMED || is_used(at)).map(|at| &model.modalities[at].name),
        )
    };
    let readings = [(named(false), "□"), (named(true), "◇")].into_iter().filter(|(names, _)| !names.is_empty());
    let readings = readings.map(|(names, like)| format!("read {names} as {like}, each with a relation of its own"));
    frame.into_iter().chain(falsity).chain(readings).collect()
}

/// It leaves out what follows from the rest, and what is true for want of arrows or of worlds.
fn describe_frame(model: &Kripke) -> Option<String> {
    use Condition::*;
    let conditions = Condition::met_by(model);
    let has = |condition| conditions.contains(&condition);
    let is_modal = model.worlds.iter().any(|world| !world.sees[0].is_empty());
    let is_news = |condition| match condition {
        Serial => !has(Reflexive),
        Euclidean => !(has(Symmetric) && has(Transitive)),
        Lax => !has(Discrete) && model.worlds.iter().all(|world| !world.is_fallible),
        _ => true,
    };
    let adjectives: Vec<&str> =
        ADJECTIVES.into_iter().filter(|it| is_modal && has(it.0) && is_news(it.0)).map(|it| it.1).collect();
    let accessibility = (!adjectives.is_empty()).then(|| format!("accessibility is {}", list(adjectives)));
    let order = (has(Linear) && !has(Discrete)).then(|| LINEAR.to_string());
    let clauses: Vec<String> = accessibility.into_iter().chain(order).collect();
    (!clauses.is_empty()).then(|| format!("in this frame {}", clauses.join(", and ")))
}

/// The first of these remarks that is not known to be true, and why.
pub fn false_remark(remarks: &[(Span, &str)], model: &Kripke, referee: &Referee) -> Option<(Span, String)> {
    let conditions = if remarks.is_empty() { Vec::new() } else { Condition::met_by(model) };
    remarks.iter().find_map(|&(span, remark)| {
        let words: Vec<&str> =
            remark.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty()).collect();
        let fault = match words[..] {
            ["in", "this", "frame", ref claims @ ..] => false_claim(claims, &conditions),
            ["read", ref rest @ ..] => false_reading(rest, model),
            _ => (!referee.has_falsity_as_atom).then(|| "`⊥` is no atom here; remove this line".into()),
        };
        Some((span, fault?))
    })
}

fn false_claim(words: &[&str], met: &[Condition]) -> Option<String> {
    let text = words.iter().filter(|&&word| word != "and").copied().collect::<Vec<_>>().join(" ");
    let mut rest = text.trim_start_matches("accessibility is ");
    while !rest.is_empty() {
        let mut known = ADJECTIVES.into_iter().chain([(Condition::Linear, LINEAR)]);
        let Some((condition, claim)) = known.find(|(_, claim)| rest.starts_with(claim)) else {
            let adjectives = list(ADJECTIVES.map(|(_, adjective)| quote(adjective)));
            return Some(format!("a remark can say `{LINEAR}`, or `accessibility is` with any of {adjectives}"));
        };
        if !met.contains(&condition) {
            let subject = if claim == LINEAR { "" } else { "accessibility is " };
            return Some(format!("the lines of the worlds do not show that {subject}{claim}; a remark adds no arrow"));
        }
        rest = rest[claim.len()..].trim_start();
    }
    None
}

fn false_reading(words: &[&str], model: &Kripke) -> Option<String> {
    let Some(end) = words.iter().position(|&word| word == "as") else {
        return Some("a remark on prefixes is written as in `read □₁ and □₂ as □`".into());
    };
    let like = words.get(end + 1).map(|word| spares::name(word));
    words[..end].iter().filter(|&&word| word != "and").find_map(|written| {
        match model
            .modalities
            .iter()
            .find(|known| known.name == spares::name(written))
            .map(|it| if it.is_diamond { "◇" } else { "□" })
        {
            None => Some(format!("{} is no spare prefix of the calculus", quote(written))),
            Some(own) => {
                (like.as_deref() != Some(own)).then(|| format!("by its rules, {} is read as `{own}`", quote(written)))
            }
        }
    })
}
