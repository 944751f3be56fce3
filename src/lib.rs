//! A language server and soundness checker for workflow nets in PNML.

// Each layer has parts that only the server or the command line calls. The default build still
// reports code that nothing calls.
#![cfg_attr(not(feature = "lsp"), allow(dead_code, unused_imports))]

mod analysis;
mod base;
#[cfg(feature = "cli")]
mod cli;
mod data;
mod diagnostics;
mod ide;
#[cfg(feature = "lsp")]
mod lsp;
mod net;
mod pnml;
mod reduce;
mod snapshot;
mod xml;

/// Runs the `pnml-lsp` command. It is public for the binary alone, and no part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    cli::run()
}
