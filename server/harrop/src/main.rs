//! The `harrop` program: the command line and the language server.

mod cli;
mod files;
mod lsp;
mod positions;

use clap::Parser;

// Checking is mostly small allocations on several threads, where this beats the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    std::process::exit(cli::Arguments::parse().run() as i32)
}
