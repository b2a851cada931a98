//! Formulas and proofs as their author writes them.

mod abbreviate;
mod choice;
mod formulas;
mod fresh;
mod printer;
mod style;
mod symbols;
mod text;
mod variables;
mod writer;

pub use abbreviate::{Definition, abbreviate, abbreviate_above, name_hidden_atoms};
pub use choice::written_on;
pub use formulas::Notation;
pub use fresh::{Fresh, Neighbours};
pub use printer::{Line, Piece, Printer};
pub use style::Style;
pub use writer::Writer;
