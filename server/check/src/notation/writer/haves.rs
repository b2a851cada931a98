//! Chooses the steps that get a `have`.

use super::state::Writer;
use harrop_kernel::Proof;
use rustc_hash::FxHashMap;

/// A part of a proof that nests deeper, or has more steps, gets a `have` of its own.
const MAX_HEIGHT: u32 = 5;
const MAX_STEPS: u32 = 40;

/// A shared part with at most this many steps is written again each time.
const MAX_REPEATED: u32 = 3;

#[derive(Clone, Copy, Default)]
struct Uses {
    count: u32,
    /// A rule that cannot be applied backward has to name it.
    needs_name: bool,
}

/// The room that a step's proof takes where it is used.
#[derive(Clone, Copy)]
struct Extent {
    height: u32,
    steps: u32,
}

const JUST_A_NAME: Extent = Extent { height: 0, steps: 1 };

/// Oldest first.
pub(super) fn choose(writer: &mut Writer, root: Proof) -> Vec<Proof> {
    let uses = count_uses(writer, root);
    let mut order: Vec<Proof> = uses.keys().copied().collect();
    order.sort_unstable();
    let mut extents = FxHashMap::<Proof, Extent>::default();
    let mut haves = Vec::new();
    for step in order.into_iter().filter(|step| !writer.named.contains_key(step)) {
        let extent = measure(&writer.premises(step), &extents);
        let is_named = uses[&step].needs_name
            || uses[&step].count > 1 && extent.steps > MAX_REPEATED
            || extent.height >= MAX_HEIGHT
            || extent.steps > MAX_STEPS
            || writer.suggested.contains_key(&step);
        if is_named {
            haves.push(step);
        }
        extents.insert(step, if is_named { JUST_A_NAME } else { extent });
    }
    haves
}

/// The uses of each step above `root`, as far as the steps that have a name already.
fn count_uses(writer: &mut Writer, root: Proof) -> FxHashMap<Proof, Uses> {
    let mut all = FxHashMap::<Proof, Uses>::default();
    let mut to_visit = vec![root];
    while let Some(step) = to_visit.pop() {
        let Some(rule) = writer.proofs.rule(step).filter(|_| !writer.named.contains_key(&step)).cloned() else {
            continue;
        };
        let is_forward = writer.usage(&rule).contexts.is_none();
        for premise in writer.premises(step) {
            let uses = all.entry(premise).or_default();
            if uses.count == 0 {
                to_visit.push(premise);
            }
            uses.count += 1;
            uses.needs_name |= is_forward;
        }
    }
    all
}

/// Each premise but the last goes into braces. One that had a name from the start has no extent.
fn measure(premises: &[Proof], extents: &FxHashMap<Proof, Extent>) -> Extent {
    let mut whole = Extent { height: 0, steps: 1 };
    for (at, premise) in premises.iter().enumerate() {
        let part = extents.get(premise).copied().unwrap_or(Extent { height: 0, steps: 0 });
        whole.height = whole.height.max(part.height + u32::from(at + 1 < premises.len()));
        whole.steps += part.steps;
    }
    whole
}
