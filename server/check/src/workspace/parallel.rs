//! Spreads work over the cores, where there is enough of it.

use rayon::prelude::*;

/// With less text than this to parse or check, a second thread costs more than it saves.
const PARALLEL_BYTES: usize = 32 << 10;

/// Maps declarations that have `bytes` of text in all. Each thread makes its tools with `tools`.
pub fn map_in_parallel<Tools, T: Send>(
    positions: &[usize],
    bytes: usize,
    tools: impl Fn() -> Tools + Send + Sync,
    work: impl Fn(&mut Tools, usize) -> T + Send + Sync,
) -> Vec<T> {
    if positions.len() > 1 && bytes > PARALLEL_BYTES {
        return positions.par_iter().map_init(tools, |tools, &at| work(tools, at)).collect();
    }
    let mut tools = tools();
    positions.iter().map(|&at| work(&mut tools, at)).collect()
}

/// Does two jobs, which have `bytes` of text between them.
pub fn join_in_parallel<A: Send, B: Send>(
    bytes: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if bytes > PARALLEL_BYTES { rayon::join(a, b) } else { (a(), b()) }
}
