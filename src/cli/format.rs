//! `pnml-lsp format`

use std::fs;
use std::path::{Path, PathBuf};

use super::output::Destination;
use super::{Status, fail, files, print, show_causes};
use crate::base::message::{counted, one_line};
use crate::pnml::format::WIDEST_INDENT;
use crate::{Analysis, ErrorKind, FormatOptions, Indent, Options};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, or folders to search for nets. Each file is rewritten in place
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// A number of spaces, or `tab` [default: that of the file, or else 2]
    #[arg(long, value_name = "N|tab", value_parser = indent)]
    indent: Option<Indent>,
}

fn indent(word: &str) -> Result<Indent, String> {
    match word.parse::<u8>() {
        _ if word == "tab" => Ok(Indent::Tab),
        Ok(count) if (1..=WIDEST_INDENT).contains(&count.into()) => Ok(Indent::Spaces(count)),
        _ => Err(format!("give a number from 1 to {WIDEST_INDENT}, or `tab`")),
    }
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let (mut status, mut changed, mut unchanged) = (Status::Fine, 0, 0);
    for file in files::find(&arguments.paths) {
        let file = file.map_err(|message| fail(&message));
        match file.and_then(|path| format_file(&path, arguments)) {
            Ok(true) => changed += 1,
            Ok(false) => unchanged += 1,
            Err(failure) => status = status.max(failure),
        }
    }
    if changed + unchanged > 0 {
        let verb = if arguments.check {
            "to format"
        } else {
            "formatted"
        };
        let changed = counted(changed, "file");
        anstream::eprintln!("{changed} {verb}, {unchanged} already in form");
    }
    match arguments.check && changed > 0 {
        true => status.max(Status::Faulty),
        false => status,
    }
}

/// Whether the file changes. An error has been reported.
fn format_file(path: &Path, arguments: &Arguments) -> Result<bool, Status> {
    let cannot_write = |reason: &str| fail(&format!("cannot write {}: {reason}", path.display()));
    let destination = Destination::of(path);
    let is_stream = !matches!(destination, Destination::Path(_))
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file());
    if is_stream && !arguments.check {
        return Err(cannot_write("only a regular file is formatted in place"));
    }
    let analysis = Analysis::from_path(path, &Options::default())
        .map_err(|error| fail(&files::cannot_read(path, &error)))?;
    let indent = arguments.indent.unwrap_or_default();
    let formatted = analysis
        .format(&FormatOptions { indent })
        .map_err(|error| {
            if error.kind != ErrorKind::Invalid {
                return fail(&error.message);
            }
            show_causes(&analysis, &error);
            fail(&format!("{error}, so it is left as it is"));
            Status::Faulty
        })?;
    if formatted.is_changed {
        if !arguments.check {
            let written = destination.write(&formatted.bytes);
            written.map_err(|error| cannot_write(&error.to_string()))?;
        }
        // The exit status tells the outcome, even if nobody reads the list.
        _ = print(format!("{}\n", one_line(analysis.name())).as_bytes());
    }
    Ok(formatted.is_changed)
}
