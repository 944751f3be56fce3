//! A language server and soundness checker for workflow nets in PNML.

mod analysis;
mod base;
mod cli;
mod data;
mod diagnostics;
mod ide;
mod lsp;
mod net;
mod pnml;
mod reduce;
mod snapshot;
mod xml;

/// Runs the `pnml-lsp` command with the arguments of this process.
pub fn run_command_line() -> std::process::ExitCode {
    cli::run()
}
