//! `pnml-lsp reduce`

use std::io::{self, Write};
use std::path::PathBuf;

use super::output::Destination;
use super::{AnalysisFlags, Status, fail, print, show_causes};
use crate::base::message::{counted, one_line, quoted};
use crate::{ErrorKind, ReduceOptions, ReducedNet, Size};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The file to read. Each net in it is reduced
    file: PathBuf,
    /// Write to this file, which may be FILE itself, instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// List each rule applied: on standard output, or on standard error if the net goes there
    #[arg(long)]
    steps: bool,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let analysis = match arguments.analysis.read(&arguments.file) {
        Ok(analysis) => analysis,
        Err(message) => return fail(&message),
    };
    let steps = arguments.steps;
    let reduced = match analysis.reduce(&ReduceOptions { steps }) {
        Ok(reduced) => reduced,
        Err(error) if error.kind == ErrorKind::Invalid => {
            show_causes(&analysis, &error);
            fail(&format!("{error}, so nothing is written"));
            return Status::Faulty;
        }
        Err(error) => return fail(&error.message),
    };
    let path = arguments.output.as_deref();
    let destination = path.map_or(Destination::StandardOutput, Destination::of);
    if let Err(error) = destination.write(&reduced.bytes) {
        let target = path.map_or("to standard output".into(), |path| path.to_string_lossy());
        return fail(&format!("cannot write {target}: {error}"));
    }
    // The net is written by now, so it is no failure if nobody reads the rest.
    let steps: String = reduced.nets.iter().flat_map(numbered_steps).collect();
    _ = match destination {
        Destination::StandardOutput => io::stderr().write_all(steps.as_bytes()),
        _ => print(steps.as_bytes()),
    };
    for net in &reduced.nets {
        let mut subject = one_line(analysis.name()).into_owned();
        if let Some(id) = net.net.as_ref().filter(|_| reduced.nets.len() > 1) {
            subject += &format!(", net {}", quoted(id));
        }
        _ = writeln!(io::stderr(), "{subject}: {}", outcome(net));
        for reason in &net.held_back {
            _ = writeln!(io::stderr(), "  held back: {}", one_line(reason));
        }
    }
    if reduced.nets.iter().any(|net| net.refusal.is_some()) {
        Status::Faulty
    } else {
        Status::Fine
    }
}

fn numbered_steps(net: &ReducedNet) -> impl Iterator<Item = String> {
    (1..)
        .zip(&net.steps)
        .map(|(number, step)| format!("{number}. {step}\n"))
}

pub(super) fn outcome(net: &ReducedNet) -> String {
    if let Some(reason) = &net.refusal {
        return format!("left as it is: {reason}");
    }
    let (before, after) = (in_words(net.before), in_words(net.after));
    match net.step_count {
        0 if net.held_back.is_empty() => format!("no rule applies to its {before}"),
        0 => format!("no rule can safely be applied to its {before}"),
        steps => {
            let steps = counted(steps, "step");
            format!("reduced from {before} to {after} in {steps}")
        }
    }
}

fn in_words(size: Size) -> String {
    let places = counted(size.places, "place");
    format!("{places} and {}", counted(size.transitions, "transition"))
}
