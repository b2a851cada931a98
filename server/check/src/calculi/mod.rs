//! The labels of rules, the verdicts on calculi and their models, in words.

mod assessment;
mod forcing;
mod judged;
mod labels;
mod models;
pub mod needs;
mod objections;
mod properties;
mod remarks;
mod safety;
mod verdicts;

pub use assessment::{Assessment, Guarantee};
pub use forcing::Explainer;
pub use judged::Judged;
pub use labels::{Labelled, label_rule, short_label};
#[doc(hidden)]
pub use models::no_finite_model;
pub use models::{WITHIN_RULES, describe_model, describe_model_in, model_lines, model_summary, why_unprovable};
pub use objections::because;
pub use properties::Property;
pub use remarks::false_remark;
pub use safety::{Tested, spare_ways};
