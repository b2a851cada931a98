//! The levels at which a proof uses its lines. Each K rule puts its premise one level further on.
//!
//! A line matters only at those levels, so time and text are linear in the proof with each line counted at each of its own.

use super::lines::{Kind, Line, Lines, Step};
use crate::build::essential;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Proof, Proofs};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// For each line of a template, how many K rules lie on each way from it to the root.
pub(super) type Depths = FxHashMap<Proof, BTreeSet<u32>>;

/// An instance, with a level at which its root is used.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Placed {
    pub instance: u32,
    pub level: u32,
}

pub(super) struct Levels {
    /// By template. Those that the proof does not reach are empty.
    pub depths: Vec<Depths>,
    pub instances: Vec<Placed>,
}

struct Survey<'a> {
    lines: &'a Lines,
    proofs: &'a Proofs,
    meter: &'a mut Meter,
    depths: Vec<Depths>,
}

impl Levels {
    pub fn of(lines: &Lines, proofs: &Proofs, meter: &mut Meter) -> Result<Levels, Stuck> {
        let mut survey = Survey { lines, proofs, meter, depths: vec![Depths::default(); lines.templates.len()] };
        survey.measure(0)?;
        let instances = survey.place()?;
        Ok(Levels { depths: survey.depths, instances })
    }
}

impl Survey<'_> {
    /// Works out the depths of a template, and of those that it cites.
    fn measure(&mut self, template: usize) -> Result<(), Stuck> {
        if !self.depths[template].is_empty() {
            return Ok(());
        }
        let steps = &self.lines.templates[template].steps;
        let mut depths: Depths = steps.last().map(|root| (root.proof, BTreeSet::from([0]))).into_iter().collect();
        for &step in steps.iter().rev() {
            let own = depths.get(&step.proof).cloned().unwrap_or_default();
            for (at, &premise) in self.proofs.premises(step.proof).iter().enumerate() {
                let above = depths.entry(essential(self.proofs, premise)).or_default();
                for distance in self.distances(step, at)? {
                    self.meter.charge(own.len())?;
                    above.extend(own.iter().map(|depth| depth.saturating_add(distance)));
                }
            }
        }
        self.depths[template] = depths;
        Ok(())
    }

    /// How many levels further on a step uses one of its premises.
    fn distances(&mut self, step: Step, premise: usize) -> Result<BTreeSet<u32>, Stuck> {
        let rule = self.proofs.rule(step.proof);
        let Some((rule, template)) = rule.and_then(|rule| Some((rule, self.lines.template_of(rule)?))) else {
            return Ok(BTreeSet::from([u32::from(step.kind == Kind::Modal)]));
        };
        deep(|| self.measure(template))?;
        self.meter.charge(self.depths[template].len())?;
        let is_premise =
            |line: Proof| self.proofs.rule(line).is_none() && self.proofs.sequent(line).same(&rule.premises()[premise]);
        let uses = self.depths[template].iter().filter(|(line, _)| is_premise(**line));
        Ok(uses.flat_map(|(_, depths)| depths).copied().collect())
    }

    /// The given proof at level 0, and each instance wherever a line cites it.
    fn place(&mut self) -> Result<Vec<Placed>, Stuck> {
        let mut placed = vec![Placed { instance: 0, level: 0 }];
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(&Placed { instance, level }) = placed.get(next) {
            let template = self.lines.instances[instance as usize].template;
            self.measure(template)?;
            for step in &self.lines.templates[template].steps {
                let depths = self.depths[template].get(&step.proof);
                self.meter.charge(1)?;
                let Some(&cited) = self.lines.opened.get(&Line { instance, step: step.proof }) else { continue };
                let places = depths.into_iter().flatten().map(|depth| Placed { instance: cited, level: level + depth });
                placed.extend(places.filter(|&place| seen.insert(place)));
            }
            next += 1;
        }
        Ok(placed)
    }
}
