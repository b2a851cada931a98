//! The structural properties of calculi, and cut elimination.

mod eliminating;
mod results;
mod running;
mod spoiling;

use harrop_analysis::admissible::{self, Admissibility};
use harrop_analysis::{Control, Workspace};
use harrop_tests::errors;

/// For the last `use` of a text.
#[track_caller]
fn report(text: &str) -> Admissibility {
    let module = Workspace::check_text(text);
    assert_eq!(errors(&module), []);
    admissible::at(&module, text.rfind("use ").unwrap() as u32, &Control::default()).unwrap()
}
