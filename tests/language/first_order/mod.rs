//! Terms, quantifiers, equality and arithmetic.

mod arithmetic;
mod editing;
mod generated;
mod kernel;
mod labels;
mod models;
mod notation;
mod refusals;
mod rules;
mod search;
mod witnesses;

use harrop_analysis::Workspace;
use harrop_tests::errors;

/// The text has one error, with this code and each of these words.
#[track_caller]
fn refused(code: &str, text: &str, words: &[&str]) {
    let errors = errors(&Workspace::check_text(text));
    let fits = |error: &harrop_analysis::Diagnostic| words.iter().all(|word| error.message.contains(word));
    assert!(errors.len() == 1 && errors[0].code == code && fits(&errors[0]), "{text}\n{errors:#?}");
}
