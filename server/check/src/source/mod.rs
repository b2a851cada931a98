//! Text, places in it, and what is said about them.

mod control;
mod diagnostic;
mod edit;
mod lines;
mod space;
mod text;
mod wording;

pub use control::Control;
pub use diagnostic::{Diagnostic, Fix, Misspelling, Severity};
pub use edit::{Edit, apply, apply_within};
pub use lines::{doc_comment, indent_at, line_end, line_number, line_start, starts_line, with_separator};
pub use space::Space;
pub use text::Text;
pub use wording::{SHOWN, clip, count, distance_from, file_name, list, list_all, nearest, on_one_line, ordinal, quote};
