//! The `whilejvm` command.

mod cli;

/// The trees of a large program are millions of small nodes, which the system's allocator scatters.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}
