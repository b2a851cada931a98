#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| harrop_tests::invariants::hold(text));
