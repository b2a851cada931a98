//! Runs jobs side by side, stops those whose time is up, and shows how far they have got.

use crate::cli::terminal::{PROGRESS_EVERY, ProgressLine};
use harrop_analysis::Cancel;
use rayon::ThreadPoolBuilder;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError, mpsc};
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
    pub fn watch<T>(words: &str, all: usize, work: impl FnOnce(&Timer) -> T) -> T {
        let timer = &Timer::default();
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

    /// Each job gets a pool of one thread. In a shared pool, it could spend its time on the work of a slow one.
    pub fn map<T: Sync, R: Send>(&self, jobs: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
        let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
        let take_jobs = || {
            for at in std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&at| at < jobs.len()) {
                let result = work(&jobs[at]);
                results.lock().unwrap_or_else(PoisonError::into_inner).push((at, result));
                self.add_done();
            }
        };
        let worker = || match ThreadPoolBuilder::new().num_threads(1).stack_size(STACK).build() {
            Ok(pool) => pool.install(take_jobs),
            Err(_) => take_jobs(),
        };
        thread::scope(|scope| {
            (0..thread::available_parallelism().map_or(1, NonZero::get).min(jobs.len()))
                .for_each(|_| _ = scope.spawn(worker));
        });
        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.sort_by_key(|&(at, _)| at);
        results.into_iter().map(|(_, result)| result).collect()
    }
}
