//! Finds the files that a command is asked about, and reads them.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::base::code::Code;
use crate::base::message::Severity;
use crate::diagnostics::Diagnostic;
use crate::snapshot::{Options, Snapshot};
use crate::xml::{self, FileEncoding, LARGEST_FILE, Span, SyntaxError, SyntaxErrorKind};

/// How much of an `.xml` file is looked at to see whether it holds PNML.
const SNIFFED_BYTES: u64 = 64 << 10;

pub(super) struct Input {
    pub(super) snapshot: Snapshot,
    pub(super) encoding: FileEncoding,
    /// A warning, if the bytes are not in the encoding that the file declares.
    pub(super) surprise: Option<Diagnostic>,
}

pub(super) enum Unread {
    /// The path cannot be read. Holds a message that names it.
    Path(String),
    /// The bytes are no text that could hold a net.
    Bytes(Box<Diagnostic>),
}

fn cannot_read(path: &Path, error: &io::Error) -> String {
    format!("cannot read {}: {error}", path.display())
}

/// `None` if there are more than [`LARGEST_FILE`].
fn bytes_of(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    if length > LARGEST_FILE as u64 {
        return Ok(None);
    }
    // A pipe tells no length.
    let mut bytes = Vec::with_capacity(length as usize + 1);
    file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= LARGEST_FILE).then_some(bytes))
}

pub(super) fn read(path: &Path, options: Options) -> Result<Input, Unread> {
    let at_start = |code: Code, severity: Severity, (message, help): (String, String)| {
        Diagnostic::new(code, severity, Span::default(), message, help)
    };
    let refuse = |code: Code, text: (String, String)| {
        Unread::Bytes(Box::new(at_start(code, Severity::Error, text)))
    };
    let too_large = SyntaxError {
        kind: SyntaxErrorKind::TooLarge,
        span: Span::default(),
    };
    let bytes = bytes_of(path).map_err(|error| Unread::Path(cannot_read(path, &error)))?;
    let bytes = bytes.ok_or_else(|| refuse(too_large.kind.code(), too_large.describe("")))?;
    let decoded = xml::decode(bytes)
        .map_err(|message| refuse(xml::error::ENCODING, (message, String::new())))?;
    let help = "if names look wrong, save the file as UTF-8 and declare that";
    Ok(Input {
        snapshot: Snapshot::new(decoded.text, options),
        encoding: decoded.encoding,
        surprise: decoded.surprise.map(|message| {
            at_start(
                xml::error::ENCODING,
                Severity::Warning,
                (message, help.to_owned()),
            )
        }),
    })
}

/// PIPE and TAPAAL save nets as `.xml`, but so does everything else.
fn holds_a_net(path: &Path) -> bool {
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase();
    if extension != "xml" {
        return matches!(&*extension, "pnml" | "apnml" | "pnmlx");
    }
    let mut head = Vec::new();
    let is_read = File::open(path)
        .and_then(|file| file.take(SNIFFED_BYTES).read_to_end(&mut head))
        .is_ok();
    // Without its zero bytes, UTF-16 markup reads like ASCII.
    head.retain(|&byte| byte != 0);
    !is_read
        || ["<pnml", ":pnml"]
            .iter()
            .any(|tag| memchr::memmem::find(&head, tag.as_bytes()).is_some())
}

/// Each path that is no folder, and the nets under each that is, by name. An `Err` is a message.
pub(super) fn files(paths: &[PathBuf]) -> Vec<Result<PathBuf, String>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(Ok(path.clone()));
            continue;
        }
        let before = files.len();
        let is_hidden_folder = |entry: &walkdir::DirEntry| {
            entry.depth() > 0
                && entry.file_type().is_dir()
                && entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        for entry in WalkDir::new(path)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(|e| !is_hidden_folder(e))
        {
            match entry {
                Ok(entry) if entry.file_type().is_file() && holds_a_net(entry.path()) => {
                    files.push(Ok(entry.into_path()))
                }
                Ok(_) => {}
                // A link back to a folder above leads to nothing new, and a broken link to no net.
                Err(error) => {
                    let (at, cause) = (error.path().unwrap_or(path), error.io_error());
                    let matters = |cause: &&io::Error| {
                        cause.kind() != io::ErrorKind::NotFound || holds_a_net(at)
                    };
                    files.extend(
                        cause
                            .filter(matters)
                            .map(|cause| Err(cannot_read(at, cause))),
                    );
                }
            }
        }
        if files.len() == before {
            files.push(Err(format!(
                "there is no .pnml, .apnml or .pnmlx file under {}",
                path.display()
            )));
        }
    }
    files
}
