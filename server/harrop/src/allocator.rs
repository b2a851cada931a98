//! Checking is mostly small allocations on several threads, where mimalloc beats the system's allocator.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay`, for which the bindings have no constant.
const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;

/// Keeps freed memory for a second, or for good if the process is about to end anyway. With the default
/// of 10 ms, each keystroke would wait for the system to clear the pages that the last one gave back.
///
/// Call it before a second thread starts.
#[allow(unsafe_code)]
pub fn configure(is_long_lived: bool) {
    // SAFETY: it stores a number in the allocator's options, which no other thread is there to read.
    unsafe { libmimalloc_sys::mi_option_set(PURGE_DELAY, if is_long_lived { 1000 } else { -1 }) }
    // Huge pages speed up a short run, but would hold megabytes that a server has never used.
    #[cfg(target_os = "linux")]
    if is_long_lived {
        _ = rustix::thread::disable_transparent_huge_pages(true);
    }
}

/// Gives back to the system what this thread has freed.
#[allow(unsafe_code)]
pub fn release() {
    // SAFETY: it takes no pointer, and may be called on any thread.
    unsafe { libmimalloc_sys::mi_collect(true) }
}
