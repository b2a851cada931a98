//! What a task, a new formula and a line are charged. They stand for the memory that each takes.

pub(super) const TASK_COST: usize = 4;
pub(super) const FORMULA_COST: usize = 10;
pub(super) const LINE_COST: usize = 20;
