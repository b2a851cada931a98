//! The benchmarks of docs/benchmarks.md. Arguments choose among them by name.
//!
//! What is compared runs in turns, so that a noisy machine slows both sides alike.

mod builds;
mod commands;
mod editing;
mod search;

use std::time::{Duration, Instant};

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// A percentile, in milliseconds.
fn percentile(times: &[Duration], percent: usize) -> f64 {
    let mut times = times.to_vec();
    times.sort();
    times[(times.len() - 1) * percent / 100].as_secs_f64() * 1000.0
}

fn main() {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let all: [(&str, fn()); 16] = [
        ("metamath", commands::metamath),
        ("published", commands::published),
        ("keystroke", editing::many_theorems),
        ("long-proof", editing::long_proof),
        ("panel", editing::panel),
        ("requests", editing::requests),
        ("memory", editing::memory),
        ("extraction", commands::extraction),
        ("witnesses", commands::witnesses),
        ("admissible", commands::admissible),
        ("elimination", commands::elimination),
        ("grading", commands::grading),
        ("iltp", search::iltp),
        ("quantifiers", search::first_order),
        ("lltp", search::lltp),
        ("search", search::problems),
    ];
    builds::ALL.iter().skip(1).for_each(|other| println!("compared with {other}"));
    for (name, run) in all {
        if chosen.is_empty() || chosen.iter().any(|wanted| wanted == name) {
            println!("{name}");
            run();
        }
    }
}
