//! The `pnml-lsp` command.

fn main() -> std::process::ExitCode {
    pnml_lsp::run_command_line()
}
