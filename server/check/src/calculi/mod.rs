//! The labels of rules and the verdicts on calculi, in words.

mod assessment;
mod judged;
mod labels;
mod models;
pub mod needs;
mod objections;
mod properties;
mod safety;
mod verdicts;

pub use assessment::{Assessment, Guarantee};
pub use judged::Judged;
pub use labels::{Labelled, label_rule, short_label};
pub use models::{describe_model, describe_model_in, model_summary, why_unprovable};
pub use objections::because;
pub use properties::Property;
pub use safety::{Tested, spare_ways};
