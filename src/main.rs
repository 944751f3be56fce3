//! A language server and soundness checker for workflow nets in PNML.
//!
//! docs/architecture.md describes the layers, and what each of them must not know.

mod cancel;
mod cli;
mod color;
mod failpoint;
mod ide;
mod index;
mod lsp;
mod message;
mod net;
mod pnml;
mod reduce;
mod syntax;
mod verify;

fn main() -> std::process::ExitCode {
    cli::run()
}
