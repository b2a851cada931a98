#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let shows = std::env::var_os("HARROP_SHOW").is_some();
    harrop_tests::wander::wander(bytes, |text| {
        if shows {
            eprintln!("{text}")
        }
    });
});
