//! The language, through the functions that both the command line and the server call.

mod actions;
mod admissible;
mod any_rule;
mod atomic;
mod backward;
mod books;
mod branches;
mod causes;
mod checking;
mod clicking;
mod conclusions;
mod cut_free;
mod dead_ends;
mod exhaustion;
mod extraction;
mod features;
mod first_order;
mod forbidding;
mod formatting;
mod fuzzed;
mod generated;
mod hilbert;
mod homework;
mod incremental;
mod labels;
mod linear;
mod marking;
mod models;
mod notations;
mod panel;
mod random_rules;
mod readings;
mod refuting;
mod restating;
mod search;
mod spares;
mod symbols;
mod verdicts;
mod wide_proofs;

// The generators spend a third of their time in the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
