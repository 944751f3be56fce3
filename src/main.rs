//! The `pnml-lsp` command.

/// A check makes many small allocations, and the system's allocator spends a fifth of the time on
/// them.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    pnml_lsp::cli::run(std::env::args_os()).into()
}
