//! The clauses of a serial calculus, in which `□` and `◇` lead to the next level.
//!
//! A fact is proved at its own level, from the facts that entered that level, and one K step carries it to the level before.

use super::chain::Fact;
use super::clauses::{Run, Why};
use super::goal::Targets;
use super::levels::{Levels, Placed};
use crate::rules::Principle;
use crate::work::Stuck;
use harrop_kernel::{Formula, Shape};

impl Run<'_, '_> {
    /// Each line again, at the levels at which the proof uses it.
    pub(super) fn add_levels(&mut self, targets: &Targets) -> Result<(), Stuck> {
        self.has_levels = true;
        self.noted.clear();
        for &formula in targets.given.iter().chain(&targets.leaves).chain(&targets.antecedents) {
            self.note(formula.into())?;
        }
        let levels = Levels::of(&self.lines, self.builder.proofs, self.meter)?;
        for &Placed { instance, level } in &levels.instances {
            let depths = &levels.depths[self.lines.instances[instance as usize].template];
            self.add_lines(instance, |step| depths.get(&step).into_iter().flatten().map(|depth| level + depth))?;
        }
        let last = self.noted.iter().map(|fact| fact.level).max().unwrap_or(0);
        for level in 1..=last {
            self.add_top(level);
            self.add_way_back(level);
        }
        Ok(())
    }

    /// What a formula needs once there are levels.
    pub(super) fn add_crossings(&mut self, whole: Fact) {
        self.explode_to(whole);
        let next = |formula| Fact { formula, level: whole.level + 1 };
        match self.builder.shape(whole.formula) {
            Shape::Box(inner) => {
                self.chain.add_crossing(whole, next(inner), 0, Why::Enter);
                if !self.builder.proofs.store.has_context(inner) {
                    self.add_leaving(next(inner));
                }
            }
            Shape::Dia(inner) => {
                let boxed = self.add_leaving(next(inner));
                self.chain.add(&[boxed], whole, 2, Why::Principle(Principle::D));
            }
            _ => {}
        }
    }

    /// From `A` to `□A` at the level before. Gives `□A`.
    fn add_leaving(&mut self, inner: Fact) -> Formula {
        let formula = self.builder.intern(Shape::Box(inner.formula));
        self.chain.add_crossing(inner, Fact { formula, level: inner.level - 1 }, 2, Why::Leave);
        formula
    }

    /// With `¬□⊥` or `¬◇⊥`, a `⊥` at this level gives one at the level before.
    fn add_way_back(&mut self, level: u32) {
        let calculus = self.builder.calculus();
        let Some(principle) =
            [Principle::Da, Principle::DiaBot].into_iter().find(|&principle| calculus.has_principle(principle))
        else {
            return;
        };
        let before = |formula| Fact { formula, level: level - 1 };
        let (from, to) = principle.sides(&mut self.builder.proofs.store, [Formula::BOT; 2]);
        let boxed = self.add_leaving(Fact { formula: Formula::BOT, level });
        self.chain.add(&[boxed], before(from), 2, Why::Principle(Principle::D));
        self.chain.add(&[from], before(to), 2, Why::Principle(principle));
    }
}
