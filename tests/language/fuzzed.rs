//! The fuzzer's invariants, on its starting points and on all that it has found.

use harrop_tests::{files, invariants};

#[test]
fn the_invariants_hold() {
    for (name, text) in files("examples", "hrp").into_iter().chain(files("tests/fuzz/found", "hrp")) {
        println!("{name}");
        invariants::hold(&text);
    }
}

#[test]
fn a_user_who_takes_any_action_breaks_nothing() {
    let wander = |seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (bytes, mut last): (Vec<u8>, _) = ((0..600).map(|_| rng.u8(..)).collect(), String::new());
        let run = std::panic::AssertUnwindSafe(|| harrop_tests::wander::wander(&bytes, |text| last = text.into()));
        std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("seed {seed}:\n{last}"))
    };
    assert!(crate::generated::seeds(100).map(wander).sum::<usize>() > 100);
}
