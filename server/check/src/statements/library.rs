//! The library, which is written in Harrop.

pub const LIBRARY_SOURCE: &str = include_str!("library.hrp");

/// The name of the library's module.
pub const LIBRARY_URI: &str = "harrop:library.hrp";
