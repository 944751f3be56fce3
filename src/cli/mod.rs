//! The command line.

mod check;
mod files;
mod format;
mod inspect;
mod output;
mod reduce;
mod render;
mod summary;
pub mod wording;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use self::render::Source;
use crate::{Analysis, Ends, Error, Options};

/// Checks workflow nets in PNML for soundness, and explains their faults.
#[derive(Parser)]
#[command(name = "pnml-lsp", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check files, or the nets under folders
    Check(check::Arguments),
    /// Lay out files with one element on a line
    Format(format::Arguments),
    /// Describe any net: its bounds, deadlocks, liveness and structure
    Inspect(inspect::Arguments),
    /// Write a net reduced as far as the rules go
    Reduce(reduce::Arguments),
    /// Print the input/output relation of a net
    Summary(summary::Arguments),
    /// Run the language server on standard input and output
    #[cfg(feature = "lsp")]
    Serve {
        /// Accepted for clients that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
}

/// The values of `--ends`, each with its help.
const ENDS: [(Ends, &str); 4] = [
    (
        Ends::Auto,
        "In a final marking that the file declares, or else as for `any`",
    ),
    (
        Ends::Any,
        "In any of the end places, unless the final markings list them all",
    ),
    (Ends::All, "With one token on every end place"),
    (Ends::One, "In the end place; there must be just one"),
];

fn ends_parser() -> impl TypedValueParser<Value = Ends> {
    let values = ENDS.map(|(ends, help)| PossibleValue::new(ends.as_str()).help(help));
    PossibleValuesParser::new(values).map(|word| {
        let chosen = ENDS.iter().find(|(ends, _)| ends.as_str() == word);
        chosen.expect("the parser allows only these words").0
    })
}

/// The flags that all commands which analyze a net share.
#[derive(Args)]
struct AnalysisFlags {
    /// Where a case must end
    #[arg(long, value_parser = ends_parser(), default_value_t = Options::default().ends)]
    ends: Ends,
    /// The most markings that the search of one net may visit
    #[arg(long, value_name = "N", default_value_t = Options::default().max_states)]
    max_states: usize,
    /// The most memory that the search of one net may use
    #[arg(long, value_name = "MB", default_value_t = Options::default().max_memory)]
    max_memory: usize,
    /// The most work for the data analysis of one net, in visits of decision-diagram nodes
    #[arg(long, value_name = "N", default_value_t = Options::default().max_nodes)]
    max_nodes: usize,
}

impl AnalysisFlags {
    fn options(&self) -> Options {
        Options {
            ends: self.ends,
            max_states: self.max_states,
            max_memory: self.max_memory,
            max_nodes: self.max_nodes,
            ..Options::default()
        }
    }

    /// An `Err` is a message that names the path.
    fn read(&self, path: &Path) -> Result<Analysis, String> {
        Analysis::from_path(path, &self.options()).map_err(|error| files::cannot_read(path, &error))
    }
}

/// The exit status, from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    /// A net has an error, or is undecided.
    Faulty = 1,
    /// The call is wrong, or a path cannot be read or written.
    Failed = 2,
}

/// Says on standard error why a command cannot go on.
fn fail(message: &str) -> Status {
    anstream::eprintln!("{}", render::failure(message));
    Status::Failed
}

/// Shows on standard error the errors in the file that kept a command from its answer.
fn show_causes(analysis: &Analysis, error: &Error) {
    let source = Source::new(analysis.name(), analysis.text());
    for cause in &error.diagnostics {
        anstream::eprintln!("{}\n", source.render(&cause.detail));
    }
}

/// A reader that has seen enough, such as `head`, is no error.
fn print(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes)
        .and_then(|()| out.flush())
        .or_else(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Ok(()),
            _ => Err(error),
        })
}

/// Runs the command, whose name is the first argument, and returns its exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let status = match Cli::parse_from(arguments).command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Format(arguments) => format::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Reduce(arguments) => reduce::run(&arguments),
        Command::Summary(arguments) => summary::run(&arguments),
        #[cfg(feature = "lsp")]
        Command::Serve { .. } => return crate::lsp::serve(),
    };
    // Only a Rust program does this by itself when it ends.
    _ = io::stdout().flush();
    status as u8
}
