//! Room for deep recursion.

/// Runs one level of a recursion whose depth the input controls, on a stack that grows on demand.
#[cfg(not(target_family = "wasm"))]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// A browser's call stack cannot be grown. Its overflow is a trap, which the playground reports.
#[cfg(target_family = "wasm")]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    level()
}
