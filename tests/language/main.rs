//! The language, through the functions that both the command line and the server call.

mod actions;
mod checking;
mod extraction;
mod features;
mod formatting;
mod fuzzed;
mod generated;
mod incremental;
mod labels;
mod notations;
mod restating;
mod search;
mod verdicts;
