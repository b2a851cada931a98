//! The programs that are measured, and how their figures are set side by side.

use std::sync::LazyLock;

const THIS: &str = env!("CARGO_BIN_EXE_harrop");

/// This build, and then those that `HARROP_BASELINE` lists, in the manner of `PATH`.
pub static ALL: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut all = vec![THIS.to_string()];
    for listed in std::env::var_os("HARROP_BASELINE").iter().flat_map(std::env::split_paths) {
        let path = harrop_tests::root().join(listed);
        assert!(path.is_file(), "HARROP_BASELINE names {}, which is no file", path.display());
        all.push(path.display().to_string());
    }
    all
});

/// Prints a figure for each of [`ALL`]. After another build's comes the ratio of this build's to it.
pub fn report(what: &str, unit: &str, figures: impl IntoIterator<Item = f64>) {
    let figures: Vec<f64> = figures.into_iter().collect();
    print!("  {what}: {:.1} {unit}", figures[0]);
    for other in &figures[1..] {
        print!(" | {other:.1}, ratio {:.2}", figures[0] / other);
    }
    println!();
}
