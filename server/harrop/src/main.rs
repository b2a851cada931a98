//! The `harrop` program: the command line and the language server.

mod allocator;
mod class;
mod cli;
mod files;
mod lsp;
mod status;
mod tptp;

fn main() {
    let arguments = cli::Arguments::read();
    if arguments.is_long_lived() {
        allocator::prepare_for_long_run();
    }
    std::process::exit(arguments.run() as i32)
}
