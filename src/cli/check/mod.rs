//! `pnml-lsp check`

mod report;
mod sarif;
mod text;

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};

use self::report::{Checked, Report};
use super::input::{self, Input, Unread};
use super::render::Source;
use super::{AnalysisFlags, Status, fail};
use crate::analysis::{Verdict, Watch};
use crate::base::message::Severity;
use crate::diagnostics::{self, Diagnostic};
use crate::snapshot::{NetView, Options, data};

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
    fn add(&mut self, format: Format, source: &Source<'_>, checked: &Checked<'_>) {
        self.verdicts.push(checked.verdict);
        self.faulty += usize::from(checked.is_faulty());
        match format {
            Format::Text => text::write(&mut self.text, source, checked),
            Format::Json => {
                self.text += &serde_json::to_string(&Report::new(source, checked))
                    .expect("a report is plain data");
                self.text.push('\n');
            }
            Format::Sarif => self.results.extend(sarif::findings(source, checked)),
        }
    }

    /// For a file of which no net could be checked.
    fn of_refusal(format: Format, path: &str, verdict: Verdict, diagnostic: Diagnostic) -> Self {
        let mut printed = Self::default();
        let source = Source::new(path, "");
        printed.add(
            format,
            &source,
            &Checked {
                view: None,
                verdict,
                diagnostics: vec![diagnostic],
                is_one_of_several: false,
            },
        );
        printed
    }
}

fn check_net(view: NetView<'_>) -> Verdict {
    let watch = Watch::default();
    view.flow(&watch)
        .and_then(|_| data::analyze(view, &watch.cancel))
        .expect("nobody cancels a command");
    view.verdict().expect("the net has been analyzed")
}

fn check_input(path: &str, input: Input, format: Format) -> Printed {
    let snapshot = &input.snapshot;
    let of_file: Vec<Diagnostic> = diagnostics::of_file(snapshot)
        .into_iter()
        .chain(input.surprise)
        .collect();
    let is_one_of_several = snapshot.nets().len() > 1;
    let mut nets: Vec<Checked<'_>> = Vec::new();
    for view in snapshot.nets() {
        let verdict = check_net(view);
        // Each line of JSON stands alone, so there every net repeats why the file is invalid.
        let repeats = |diagnostic: &&Diagnostic| {
            nets.is_empty() || format == Format::Json && diagnostic.severity == Severity::Error
        };
        let mut diagnostics: Vec<Diagnostic> = of_file
            .iter()
            .filter(repeats)
            .cloned()
            .chain(diagnostics::of_net(view))
            .collect();
        diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
        nets.push(Checked {
            view: Some(view),
            verdict,
            diagnostics,
            is_one_of_several,
        });
    }
    if nets.is_empty() {
        nets.push(Checked {
            view: None,
            verdict: Verdict::Invalid,
            diagnostics: of_file,
            is_one_of_several,
        });
    }
    let text = if nets.iter().all(|net| net.diagnostics.is_empty()) {
        ""
    } else {
        snapshot.tree().text()
    };
    let source = Source::new(path, text);
    let mut printed = Printed::default();
    nets.iter()
        .for_each(|net| printed.add(format, &source, net));
    printed
}

fn check_file(path: &Path, options: Options, format: Format) -> Result<Printed, String> {
    let shown = path.to_string_lossy();
    let checked = catch_unwind(AssertUnwindSafe(|| match input::read(path, options) {
        Ok(input) => Ok(check_input(&shown, input, format)),
        Err(Unread::Bytes(diagnostic)) => Ok(Printed::of_refusal(
            format,
            &shown,
            Verdict::Invalid,
            *diagnostic,
        )),
        Err(Unread::Path(message)) => Err(message),
    }));
    checked.unwrap_or_else(|_| {
        Ok(Printed::of_refusal(
            format,
            &shown,
            Verdict::Undecided,
            diagnostics::internal_error(),
        ))
    })
}

/// Checks in parallel, and hands over the outcomes in the order of the files.
fn check_in_order(
    files: &[Result<PathBuf, String>],
    arguments: &Arguments,
    mut take: impl FnMut(Result<Printed, String>) -> io::Result<()> + Send,
) -> io::Result<()> {
    let check = |file: &Result<PathBuf, String>| {
        check_file(
            file.as_ref()?,
            arguments.analysis.options(),
            arguments.format,
        )
    };
    if let [only] = files {
        return take(check(only));
    }
    // Whoever finishes the file that is due hands over: waking another thread costs much beside a small net.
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
    let files = input::files(&arguments.paths);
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
        Format::Json | Format::Sarif => Box::new(BufWriter::with_capacity(1 << 16, io::stdout())),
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
