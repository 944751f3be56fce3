//! A language server and soundness checker for workflow nets in PNML.
//!
//! docs/architecture.md describes the layers, and what each of them must not know.

mod cancel;
mod cli;
mod color;
mod ide;
mod index;
mod lsp;
mod message;
mod net;
mod pnml;
mod reduce;
mod syntax;
mod verify;

/// Checking is thousands of short-lived lists, on which the system's allocator spends a sixth of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::run()
}
