//! `pnml-lsp check`

mod fingerprint;
mod sarif;
pub(super) mod text;

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::{AnalysisFlags, Status, fail, files};
use crate::api::contained;
use crate::{Analysis, Diagnostic, Report, Verdict};

/// With this much output in one write, the system calls no longer show in a profile.
const OUTPUT_BUFFER: usize = 64 << 10;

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

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Messages with source excerpts
    Text,
    /// One JSON object a net, one a line
    Json,
    /// One SARIF 2.1.0 log, for code scanning
    Sarif,
}

/// What one file adds to the output.
#[derive(Default)]
struct Printed {
    text: String,
    results: Vec<sarif::Finding>,
    verdicts: Vec<Verdict>,
    /// How many of its nets have an error or are undecided.
    faulty: usize,
}

impl Printed {
    fn new(format: Format, path: &Path, analysis: &Analysis, reports: &[Report]) -> Self {
        let mut printed = Self {
            verdicts: reports.iter().map(|report| report.verdict).collect(),
            faulty: reports.iter().filter(|report| !report.passes()).count(),
            ..Self::default()
        };
        match format {
            Format::Text => printed.text = text::of_file(analysis, reports),
            Format::Json => printed.text = reports.iter().map(json_line).collect(),
            Format::Sarif => printed.results = sarif::findings(path, analysis.text(), reports),
        }
        printed
    }
}

fn json_line(report: &Report) -> String {
    report.to_json() + "\n"
}

fn check_file(path: &Path, arguments: &Arguments) -> Result<Printed, String> {
    let analysis = arguments.analysis.read(path)?;
    let reports = analysis.check().expect("nothing cancels a command");
    let print = |reports: &[Report]| Printed::new(arguments.format, path, &analysis, reports);
    Ok(contained(|| print(&reports))
        .unwrap_or_else(|| print(&[analysis.report_of_internal_error()])))
}

/// The diagnostics that people and scanners are shown. Hints are for editors.
fn shown(report: &Report) -> impl Iterator<Item = &Diagnostic> {
    let all = report.diagnostics.iter();
    all.filter(|found| found.is_listed())
}

/// Checks in parallel, and hands over the outcomes in the order of the files.
fn check_in_order(
    files: &[Result<PathBuf, String>],
    arguments: &Arguments,
    mut take: impl FnMut(Result<Printed, String>) -> io::Result<()> + Send,
) -> io::Result<()> {
    let check = |file: &Result<PathBuf, String>| check_file(file.as_ref()?, arguments);
    if let [only] = files {
        return take(check(only));
    }
    // The thread that finishes the next file in order also prints it. Waking a thread for that
    // would cost more than checking a small net.
    let queue = Mutex::new((BTreeMap::new(), 0, take));
    files
        .iter()
        .enumerate()
        .par_bridge()
        .try_for_each(|(index, file)| {
            let outcome = check(file);
            let (early, next, take) = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
            early.insert(index, outcome);
            while let Some(outcome) = early.remove(next) {
                take(outcome)?;
                *next += 1;
            }
            Ok(())
        })
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let files = files::find(&arguments.paths);
    let style = ProgressStyle::with_template("checking {wide_bar} {pos}/{len}")
        .expect("the template is valid");
    let bar = if files.len() > 1 {
        ProgressBar::new(files.len() as u64).with_style(style)
    } else {
        ProgressBar::hidden()
    };
    // Only the text has styles, and stripping them takes time.
    let mut out: Box<dyn Write + Send> = match arguments.format {
        Format::Text => Box::new(anstream::stdout()),
        Format::Json | Format::Sarif => {
            Box::new(BufWriter::with_capacity(OUTPUT_BUFFER, io::stdout()))
        }
    };
    let (mut total, mut failures) = (Printed::default(), Vec::new());
    let written = check_in_order(&files, arguments, |outcome| {
        bar.inc(1);
        match outcome {
            Ok(printed) => {
                total.results.extend(printed.results);
                total.verdicts.extend(printed.verdicts);
                total.faulty += printed.faulty;
                if bar.is_hidden() {
                    return out.write_all(printed.text.as_bytes());
                }
                bar.suspend(|| {
                    out.write_all(printed.text.as_bytes())
                        .and_then(|()| out.flush())
                })
            }
            Err(message) => {
                bar.suspend(|| fail(&message));
                failures.push(message);
                Ok(())
            }
        }
    });
    bar.finish_and_clear();
    let closed = written.and_then(|()| match arguments.format {
        Format::Text => writeln!(
            out,
            "{}",
            text::closing_count(&total.verdicts, total.faulty, failures.len())
        ),
        Format::Json => Ok(()),
        Format::Sarif => writeln!(out, "{:#}", sarif::log(&total.results, &failures)),
    });
    match closed.and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Status::Failed,
        Err(error) => fail(&format!("cannot write the output: {error}")),
        Ok(()) if !failures.is_empty() => Status::Failed,
        Ok(()) if total.faulty > 0 => Status::Faulty,
        Ok(()) => Status::Fine,
    }
}
