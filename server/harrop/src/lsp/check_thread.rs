//! One thread that runs jobs in turn.
//!
//! Each check allocates megabytes and frees those of the check before. On a single thread the allocator
//! hands the same memory out again; spread over a pool, every thread would keep a share of its own,
//! and the `memory` benchmark would show four times as much or more.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use tokio::sync::oneshot;

type Job = Box<dyn FnOnce() + Send>;

pub struct CheckThread(mpsc::Sender<Job>);

impl CheckThread {
    pub fn start() -> CheckThread {
        let (sender, jobs) = mpsc::channel::<Job>();
        std::thread::spawn(move || jobs.into_iter().for_each(|job| _ = catch_unwind(AssertUnwindSafe(job))));
        CheckThread(sender)
    }

    /// The job runs whether or not anyone waits for it. If it panics, the result is an error.
    pub fn run<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> oneshot::Receiver<T> {
        let (sender, result) = oneshot::channel();
        _ = self.0.send(Box::new(|| _ = sender.send(job())));
        result
    }
}
