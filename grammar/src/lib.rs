//! The syntax of the Harrop language.
//!
//! [`split`] cuts a file into one piece for each declaration, and [`parse`] turns a piece into a
//! [`Tree`]. Parsing always gives a tree, with its errors beside it, and a piece never depends on
//! its neighbours.
//!
//! logos generates a state machine, since its other code recurses on long runs of skipped text. Unknown text is a token, since
//! an error of the lexer would bypass LALRPOP's recovery. `words` gives each token the meaning that it has in its place, and
//! `layout` decides which line breaks count. The grammar knows one notation: [`mend`] reads the others only to
//! advise on an error, so it cannot change the meaning of a text that checks.

pub mod ast;
mod builder;
mod errors;
mod format;
#[doc(hidden)]
pub mod label;
mod layout;
#[doc(hidden)]
pub mod mend;
pub mod names;
mod openers;
mod parse;
mod phrases;
mod recovery;
mod reparse;
mod scopes;
#[doc(hidden)]
pub mod signs;
mod span;
#[doc(hidden)]
pub mod spares;
mod spelling;
mod split;
pub mod symbols;
mod token;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    harrop
);

pub use ast::{SyntaxError, Tree};
pub use format::format;
pub use layout::MAX_NESTING;
#[doc(hidden)]
pub use openers::Opener;
pub use parse::{Parser, parse};
#[doc(hidden)]
pub use phrases::Phrase;
pub use reparse::reparse;
pub use span::Span;
pub use spelling::Spelling;
pub use split::{import_paths, line_break, pieces, split};
pub use token::{Token, tokens};
#[doc(hidden)]
pub use words::{Word, words};
