//! `pnml-lsp inspect`

use std::path::{Path, PathBuf};

use rayon::iter::{IntoParallelRefIterator, ParallelIterator};

use super::render::{self, Source};
use super::{AnalysisFlags, Status, fail, files, print};
use crate::base::message::{one_line, quoted};
use crate::ide::inspect::Fact;
use crate::{Analysis, Evidence, Inspection};

/// The text shows this much evidence for one property. The JSON has the rest.
const MOST_SHOWN: usize = 6;
/// Each thread gets this many files at a time, and their output is printed in order.
const FILES_PER_THREAD: usize = 16;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, or folders to search for nets
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Each property with its evidence
    Text,
    /// One JSON object a net, one a line
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let mut status = Status::Fine;
    let describe = |file: &Result<PathBuf, String>| describe(file.as_ref()?, arguments);
    let batch = FILES_PER_THREAD * rayon::current_num_threads();
    for files in files::find(&arguments.paths).chunks(batch) {
        for outcome in files.par_iter().map(describe).collect::<Vec<_>>() {
            status = status.max(match outcome {
                Ok((text, status)) => match print(text.as_bytes()) {
                    Ok(()) => status,
                    Err(error) => return fail(&format!("cannot write the output: {error}")),
                },
                Err(message) => fail(&message),
            });
        }
    }
    status
}

/// What one file adds to the output. An `Err` is a message.
fn describe(path: &Path, arguments: &Arguments) -> Result<(String, Status), String> {
    let analysis = arguments.analysis.read(path)?;
    let nets = analysis.inspect().map_err(|error| error.message)?;
    let print = |net: &Inspection| match arguments.format {
        Format::Text => text(&analysis, net, nets.len() > 1),
        Format::Json => net.to_json() + "\n",
    };
    let status = match nets.iter().all(Inspection::is_described) {
        true => Status::Fine,
        false => Status::Faulty,
    };
    Ok((nets.iter().map(print).collect(), status))
}

fn text(analysis: &Analysis, net: &Inspection, is_one_of_several: bool) -> String {
    let mut name = one_line(&net.file).into_owned();
    if is_one_of_several {
        name += &format!(", net {}", quoted(net.net.as_deref().unwrap_or_default()));
    }
    if !net.is_described() {
        let source = Source::new(analysis.name(), analysis.text());
        let causes = net.diagnostics.iter();
        let causes: String = causes
            .map(|cause| source.render(&cause.detail) + "\n\n")
            .collect();
        let causes = anstream::adapter::strip_str(&causes);
        return format!("{causes}{name}: not described, since it could not be read whole\n\n");
    }
    let mut lines = vec![format!("{name}: {}", net.wording.headline)];
    let facts = &net.wording.facts;
    for group in facts.chunk_by(|a, b| a.property.group() == b.property.group()) {
        let heading = group[0].property.group();
        let first = &group[0].value;
        if !first.is_known() && group.iter().all(|fact| fact.value == *first) {
            lines.push(format!("{heading}: {}", first.words()));
        } else {
            lines.push(heading.to_owned());
            lines.extend(group.iter().flat_map(|fact| lines_of(net, fact)));
        }
    }
    lines.join("\n") + "\n\n"
}

fn lines_of(net: &Inspection, fact: &Fact) -> Vec<String> {
    let mut lines = vec![format!(
        "  {}: {}",
        fact.property.label(),
        fact.value.words()
    )];
    let is_its_own = |evidence: &&Evidence| evidence.property == fact.property.name();
    for evidence in net.evidence.iter().filter(is_its_own).take(MOST_SHOWN) {
        lines.push(format!("      {}", evidence.message));
        if !evidence.steps.is_empty() {
            lines.push(format!("      Run: {}", render::run_of(&evidence.steps)));
        }
    }
    if fact.evidence.len() > MOST_SHOWN {
        lines.push("      … and more; see `--format json`".to_owned());
    }
    lines
}
