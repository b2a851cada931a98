//! Runs jobs side by side, stops those whose time is up, and shows how far they have got.

use crate::cli::terminal::{PROGRESS_EVERY, ProgressLine};
use harrop_analysis::Cancel;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::num::NonZero;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

/// How often it looks at the clock.
const TICK: Duration = Duration::from_millis(20);

/// That of a main thread.
const STACK: usize = 8 << 20;

#[derive(Default)]
pub struct Timer {
    deadlines: Mutex<Vec<(Instant, Cancel)>>,
    done: AtomicUsize,
}

impl Timer {
    /// Its line of progress is `words`, and then so many of `all`.
    pub fn watch<T>(words: &str, all: usize, work: impl FnOnce(&Arc<Timer>) -> T) -> T {
        let timer = &Arc::new(Timer::default());
        thread::scope(|scope| {
            let (_alive, ended) = mpsc::channel::<()>();
            scope.spawn(move || {
                let (mut line, mut shown) = (ProgressLine::default(), Instant::now());
                while ended.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Timeout) {
                    let now = Instant::now();
                    timer.deadlines().extract_if(.., |(due, _)| *due <= now).for_each(|(_, cancel)| cancel.set());
                    if now - shown >= PROGRESS_EVERY {
                        line.show(&format!("{words} {} of {all}", timer.done.load(Relaxed)));
                        shown = now;
                    }
                }
            });
            work(timer)
        })
    }

    fn deadlines(&self) -> std::sync::MutexGuard<'_, Vec<(Instant, Cancel)>> {
        self.deadlines.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A flag that is set after this long.
    pub fn allow(&self, time: Duration) -> Cancel {
        let cancel = Cancel::default();
        self.deadlines().extend(Instant::now().checked_add(time).map(|due| (due, cancel.clone())));
        cancel
    }

    pub fn add_done(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    /// Runs so many jobs, one for each core at a time. One that panics, or has not ended after `limit`, has no result. Its
    /// thread is then left to itself until the program ends.
    pub fn map<R: Send + 'static>(
        &self,
        count: usize,
        limit: Duration,
        work: impl Fn(usize) -> R + Send + Sync + 'static,
    ) -> Vec<Option<R>> {
        let (next, work) = (AtomicUsize::new(0), Arc::new(work));
        let supervise = || {
            let (mut pool, mut results) = (None, Vec::new());
            for at in std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&at| at < count) {
                pool = pool.or_else(own_pool);
                let result = pool.as_ref().and_then(|pool| {
                    let (work, (sender, receiver)) = (work.clone(), mpsc::channel());
                    pool.spawn(move || _ = sender.send(work(at)));
                    receiver.recv_timeout(limit).ok()
                });
                pool = pool.filter(|_| result.is_some());
                results.push((at, result));
                self.add_done();
            }
            results
        };
        let mut results: Vec<(usize, Option<R>)> = thread::scope(|scope| {
            let cores = thread::available_parallelism().map_or(1, NonZero::get);
            let supervisors: Vec<_> = (0..cores.min(count)).map(|_| scope.spawn(supervise)).collect();
            supervisors
                .into_iter()
                .flat_map(|supervisor| supervisor.join().unwrap_or_else(|panic| resume_unwind(panic)))
                .collect()
        });
        results.sort_by_key(|&(at, _)| at);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

/// It has one thread. In a shared pool, a job could spend its time on the work of a slow one.
fn own_pool() -> Option<ThreadPool> {
    ThreadPoolBuilder::new().num_threads(1).stack_size(STACK).panic_handler(drop).build().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_that_hangs_or_panics_costs_only_its_own_result() {
        let work = |at| match at {
            1 => loop {
                thread::park();
            },
            2 => panic!("this job fails"),
            _ => at,
        };
        assert_eq!(Timer::default().map(4, Duration::from_secs(3), work), [Some(0), None, None, Some(3)]);
    }
}
