//! The labels of rules and the verdicts on calculi, in words.

mod labels;
mod models;
pub mod needs;
mod objections;
mod verdicts;

pub use labels::{Labelled, label_rule, short_label};
pub use models::{describe_model, model_summary};
pub use objections::because;
pub use verdicts::Judged;
