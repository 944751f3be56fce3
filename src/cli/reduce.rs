//! `pnml-lsp reduce`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::input::{self, Input, Unread};
use super::render::Source;
use super::{AnalysisFlags, Status, fail, print};
use crate::analysis::{Verdict, Watch};
use crate::base::cancel::{Cancel, Cancellable};
use crate::base::message::{Severity, counted, one_line, quoted};
use crate::diagnostics::{self, Diagnostic};
use crate::ide::actions::{self, Reducer};
use crate::pnml::edit::{Change, Editor};
use crate::snapshot::{NetView, Snapshot};
use crate::xml;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The file to read. Each net in it is reduced
    file: PathBuf,
    /// Write to this file, which may be FILE itself, instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// List each rule applied: on standard output with --output, and on standard error without
    #[arg(long)]
    steps: bool,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

/// What is to be said once the net has been written.
#[derive(Default)]
struct Log {
    steps: String,
    notes: Vec<String>,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let input = match input::read(&arguments.file, arguments.analysis.options()) {
        Ok(input) => input,
        Err(Unread::Path(message)) => return fail(&message),
        Err(Unread::Bytes(diagnostic)) => return refuse(&arguments.file, "", [*diagnostic]),
    };
    let snapshot = &input.snapshot;
    if snapshot.nets().len() == 0
        || snapshot
            .nets()
            .any(|view| view.verdict() == Some(Verdict::Invalid))
    {
        return refuse(
            &arguments.file,
            snapshot.tree().text(),
            diagnostics::all(snapshot),
        );
    }
    let mut log = Log::default();
    let (bytes, status) = match reduced_bytes(&input, arguments, &mut log) {
        Ok(reduced) => reduced,
        Err(reason) => {
            return fail(&format!(
                "{} cannot be reduced: {reason}",
                arguments.file.display()
            ));
        }
    };
    let written = match &arguments.output {
        Some(path) => {
            write_atomically(path, &bytes).map_err(|error| (path.display().to_string(), error))
        }
        None => print(&bytes).map_err(|error| ("to standard output".to_owned(), error)),
    };
    if let Err((target, error)) = written {
        return fail(&format!("cannot write {target}: {error}"));
    }
    // The net is safe by now, whether or not anybody reads these.
    _ = if arguments.output.is_some() {
        print(log.steps.as_bytes())
    } else {
        io::stderr().write_all(log.steps.as_bytes())
    };
    _ = log
        .notes
        .iter()
        .try_for_each(|note| writeln!(io::stderr(), "{note}"));
    status
}

fn refuse(path: &Path, text: &str, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Status {
    let path = path.display().to_string();
    let source = Source::new(&path, text);
    for error in diagnostics
        .into_iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error)
    {
        anstream::eprintln!("{}\n", source.render(&error));
    }
    fail(&format!(
        "{path} cannot be read as a net, so nothing is written"
    ));
    Status::Faulty
}

fn reduced_bytes(
    input: &Input,
    arguments: &Arguments,
    log: &mut Log,
) -> Result<(Vec<u8>, Status), String> {
    let (mut editor, mut status) = (Editor::new(input.snapshot.tree()), Status::Fine);
    for view in input.snapshot.nets() {
        let subject = subject(&input.snapshot, view, &arguments.file);
        match reduce(view, &subject, arguments.steps, log).expect("nothing cancels a command") {
            Ok(change) => editor.write(view.names, &change)?,
            Err(reason) => {
                log.notes
                    .push(format!("{subject}: left as it is: {reason}"));
                status = Status::Faulty;
            }
        }
    }
    let tree = editor.finish()?.tree;
    let bytes = input.encoding.encode(tree.text());
    if !xml::decode(bytes.clone()).is_ok_and(|decoded| decoded.text == tree.text()) {
        return Err(
            "the result would not read the same in the file's encoding; save the file as UTF-8"
                .to_owned(),
        );
    }
    Ok((bytes, status))
}

/// The file, and the net if it has several.
fn subject(snapshot: &Snapshot, view: NetView<'_>, path: &Path) -> String {
    let path = one_line(&path.display().to_string()).into_owned();
    match view.names.net_id().filter(|_| snapshot.nets().len() > 1) {
        Some(id) => format!("{path}, net {}", quoted(&id)),
        None => path,
    }
}

fn reduce(
    view: NetView<'_>,
    subject: &str,
    lists_steps: bool,
    log: &mut Log,
) -> Cancellable<Result<Change, String>> {
    let cancel = Cancel::default();
    let reducer = match Reducer::new(view, view.options.search, &cancel)? {
        Ok(reducer) => reducer,
        Err(reason) => return Ok(Err(reason)),
    };
    // Only here does the verdict decide which steps are safe.
    if !view.net.is_plain_free_choice() {
        view.flow(&Watch::default())?;
    }
    let (reduction, reasons) = reducer.reduce(|_| false)?;
    let change = if reduction.steps.is_empty() {
        Ok(Change::default())
    } else {
        actions::change_of(view, &reduction)
    };
    if change.is_err() {
        return Ok(change);
    }
    if lists_steps {
        for (index, title) in actions::step_titles(view, &reduction).enumerate() {
            log.steps.push_str(&format!("{}. {title}\n", index + 1));
        }
    }
    let [before, after] = [view.net, &reduction.residual.net].map(|net| {
        format!(
            "{} and {}",
            counted(net.place_count(), "place"),
            counted(net.transition_count(), "transition")
        )
    });
    log.notes.push(match reduction.steps.len() {
        0 if reasons.is_empty() => format!("{subject}: no rule applies to its {before}"),
        0 => format!("{subject}: no rule can safely be applied to its {before}"),
        steps => format!(
            "{subject}: reduced from {before} to {after} in {}",
            counted(steps, "step")
        ),
    });
    log.notes.extend(
        reasons
            .iter()
            .map(|reason| format!("  held back: {}", one_line(reason))),
    );
    Ok(change)
}

/// Whatever happens, the file is either as it was or complete. A link stays a link, and a file
/// keeps its permissions.
fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        // A device or a pipe cannot be replaced.
        Some(old) if !old.is_file() => return fs::write(path, bytes),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("the file is read-only"));
        }
        _ => {}
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::metadata(folder)?;
    let mut file = tempfile::Builder::new()
        .prefix(".pnml-lsp")
        .make_in(folder, |path| fs::File::create_new(path))?;
    old.map_or(Ok(()), |old| {
        file.as_file().set_permissions(old.permissions())
    })?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
