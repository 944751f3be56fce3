//! The `pnml-lsp` command.

fn main() -> std::process::ExitCode {
    pnml_lsp::cli::run(std::env::args_os()).into()
}
