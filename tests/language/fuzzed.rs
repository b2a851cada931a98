//! The fuzzer's invariants, on its starting points and on all that it has found.

use harrop_tests::{files, invariants};

#[test]
fn the_invariants_hold() {
    for (name, text) in files("examples", "hrp").into_iter().chain(files("tests/fuzz/found", "hrp")) {
        println!("{name}");
        invariants::hold(&text);
    }
}
