//! `pnml-lsp summary`

use std::path::PathBuf;

use super::{AnalysisFlags, Status, fail, print, show_causes};
use crate::base::message::{one_line, quoted};
use crate::diagnostics::data::pairs;
use crate::{ErrorKind, Pair, Summary, SummaryOptions, Verdict};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A PNML file
    file: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Only the pairs for this input, written in the notation: `(B, 4)`, or `(B, _)` for several
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    input: Option<String>,
    /// The most pairs to print
    #[arg(long, value_name = "N", default_value_t = SummaryOptions::default().limit)]
    limit: usize,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One pair a line
    Text,
    /// One object for each net, on one line
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let analysis = match arguments.analysis.read(&arguments.file) {
        Ok(analysis) => analysis,
        Err(message) => return fail(&message),
    };
    let options = SummaryOptions {
        input: arguments.input.clone(),
        limit: arguments.limit,
    };
    let mut status = Status::Fine;
    for summary in analysis.summarize(&options) {
        status = status.max(match summary {
            Ok(summary) => show(&summary, arguments.format),
            Err(error) => {
                show_causes(&analysis, &error);
                fail(&error.message);
                match error.kind {
                    ErrorKind::BadOption | ErrorKind::Internal => Status::Failed,
                    _ => Status::Faulty,
                }
            }
        });
    }
    status
}

fn show(summary: &Summary, format: Format) -> Status {
    if summary.verdict == Verdict::Unsound {
        let name = summary.net.as_deref().map_or("the net".to_owned(), quoted);
        anstream::eprintln!(
            "note: {name} is unsound; the summary has only the runs that end properly"
        );
    }
    let text = match format {
        Format::Text => text(summary),
        Format::Json => summary.to_json() + "\n",
    };
    match print(text.as_bytes()) {
        Ok(()) => Status::Fine,
        Err(error) => fail(&format!("cannot write the summary: {error}")),
    }
}

pub(super) fn text(summary: &Summary) -> String {
    let name = summary.net.as_deref().unwrap_or("net");
    let mut lines = vec![match summary.has_variables {
        true => format!("{name}: the values that a case can end with"),
        false => format!("{name}: {}", pairs(&summary.count)),
    }];
    if summary.conditions.is_empty() {
        lines.extend(summary.pairs.iter().map(|pair| as_case(summary, pair)));
    } else {
        lines.extend(summary.conditions.iter().cloned());
    }
    if let Some(count) = summary.exact_count().filter(|_| summary.truncated) {
        let more = count - summary.pairs.len();
        lines.push(format!("… and {more} more; use `--limit` or `--input`"));
    }
    lines
        .iter()
        .map(|line| format!("{}\n", one_line(line)))
        .collect()
}

/// Such as "i(B, 4) -> o(B, 2)".
fn as_case(summary: &Summary, pair: &Pair) -> String {
    let input = pair.input.0.on(&summary.start_place);
    let outputs = pair.outputs.iter();
    let outputs: Vec<String> = outputs.map(|(place, value)| value.0.on(place)).collect();
    format!("{input} -> {}", outputs.join(", "))
}
