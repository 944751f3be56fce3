//! Finds the files that a command is asked about.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// How much of an `.xml` file is looked at to see whether it holds PNML.
const SNIFFED_BYTES: u64 = 64 << 10;

pub(super) fn cannot_read(path: &Path, error: &io::Error) -> String {
    format!("cannot read {}: {error}", path.display())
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
pub(super) fn find(paths: &[PathBuf]) -> Vec<Result<PathBuf, String>> {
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
