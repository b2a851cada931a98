//! The allocator. Checking is mostly small allocations on several threads, where mimalloc beats the system's.
//!
//! Without either function here, a figure of the `memory` benchmark grows by more than a fifth.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Huge pages speed up a short run, but would hold megabytes that a long one has never used.
pub fn prepare_for_long_run() {
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
}

/// Gives back to the system what this thread has freed.
#[allow(unsafe_code)]
pub fn release() {
    // SAFETY: it takes no pointer, and may be called on any thread.
    unsafe { libmimalloc_sys::mi_collect(true) }
}
