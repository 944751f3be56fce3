//! Finds the files that a command is asked about.

use std::collections::VecDeque;
use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use quick_xml::events::Event;
use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

/// A file with one of these is checked whatever it holds.
const NET_EXTENSIONS: [&str; 4] = ["pnml", "apnml", "pnmlx", "tapn"];
/// How much of an `.xml` file is read to find its root element. It leaves room for a long licence.
const SNIFFED_BYTES: u64 = 64 << 10;

pub(super) fn cannot_read(path: &Path, error: &io::Error) -> String {
    format!("cannot read {}: {error}", path.display())
}

/// Each path that is no folder, and the nets under each that is, by name. An `Err` is a message.
///
/// A file that is named is always listed. A folder adds only files that are not listed otherwise.
pub(super) fn find(paths: &[PathBuf]) -> Vec<Result<PathBuf, String>> {
    let is_folder: Vec<bool> = paths.iter().map(|path| path.is_dir()).collect();
    let mut listed = FxHashSet::default();
    if is_folder.contains(&true) {
        listed.extend(paths.iter().filter_map(|path| Identity::of_path(path)));
    }
    let mut files = Vec::new();
    for (path, is_folder) in paths.iter().zip(is_folder) {
        if !is_folder {
            files.push(Ok(path.clone()));
            continue;
        }
        let mut found = Search::under(path);
        if found.is_empty() {
            files.push(Err(no_net_under(path)));
        }
        found.retain(|(_, file)| {
            file.as_ref()
                .map_or(true, |file| listed.insert(file.clone()))
        });
        found.sort_by(|(left, _), (right, _)| left.cmp(right));
        files.extend(found.into_iter().map(|(path, file)| match file {
            Ok(_) => Ok(path),
            Err(error) => Err(cannot_read(&path, &error)),
        }));
    }
    files
}

fn no_net_under(folder: &Path) -> String {
    let extensions = NET_EXTENSIONS.join(", .");
    let folder = folder.display();
    format!("there is no net under {folder}: no .{extensions} or .xml file with PNML")
}

/// The same for all paths that lead to one file.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    RealPath(PathBuf),
    /// Only for a file with hard links: some file systems give all their files the same number.
    #[cfg(unix)]
    Inode(u64, u64),
}

impl Identity {
    #[cfg_attr(not(unix), allow(unused_variables))]
    fn new(real_path: PathBuf, metadata: &Metadata) -> Self {
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            if metadata.nlink() > 1 {
                return Self::Inode(metadata.dev(), metadata.ino());
            }
        }
        Self::RealPath(real_path)
    }

    fn of_path(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        Some(Self::new(fs::canonicalize(path).ok()?, &metadata))
    }
}

/// A search of one folder. Symbolic links wait until the end, so that a file is found by its own
/// name first.
#[derive(Default)]
struct Search {
    found: Vec<(PathBuf, io::Result<Identity>)>,
    links: VecDeque<PathBuf>,
    /// The real paths of the folders that have been entered.
    entered: FxHashSet<PathBuf>,
}

impl Search {
    fn under(folder: &Path) -> Vec<(PathBuf, io::Result<Identity>)> {
        let mut search = Self::default();
        if let Err(error) = search.follow(folder) {
            search.found.push((folder.to_owned(), Err(error)));
        }
        while let Some(link) = search.links.pop_front() {
            // A broken link matters only if its name says that it was meant to lead to a net.
            if let Err(error) = search.follow(&link)
                && (has_net_extension(&link) || error.kind() == io::ErrorKind::PermissionDenied)
            {
                search.found.push((link, Err(error)));
            }
        }
        search.found
    }

    fn follow(&mut self, path: &Path) -> io::Result<()> {
        let (metadata, real_path) = (fs::metadata(path)?, fs::canonicalize(path)?);
        if metadata.is_dir() && self.entered.insert(real_path.clone()) {
            self.walk(path, &real_path);
        } else if metadata.is_file() && holds_a_net(path) {
            let identity = Identity::new(real_path, &metadata);
            self.found.push((path.to_owned(), Ok(identity)));
        }
        Ok(())
    }

    /// It follows no link, so each real path is known without asking the system.
    fn walk(&mut self, folder: &Path, real_folder: &Path) {
        let real_path = |entry: &DirEntry| {
            let relative = entry.path().strip_prefix(folder);
            real_folder.join(relative.expect("an entry lies under its folder"))
        };
        let is_wanted = |entry: &DirEntry| {
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            !is_hidden && (!entry.file_type().is_dir() || self.entered.insert(real_path(entry)))
        };
        let entries = WalkDir::new(folder).min_depth(1).sort_by_file_name();
        for entry in entries.into_iter().filter_entry(is_wanted) {
            match entry {
                Ok(entry) if entry.file_type().is_symlink() => {
                    self.links.push_back(entry.into_path());
                }
                Ok(entry) if entry.file_type().is_file() && holds_a_net(entry.path()) => {
                    let identity = fs::metadata(entry.path())
                        .map(|metadata| Identity::new(real_path(&entry), &metadata));
                    self.found.push((entry.into_path(), identity));
                }
                Ok(_) => {}
                Err(error) => {
                    let path = error.path().unwrap_or(folder).to_owned();
                    let cause = error.into_io_error();
                    self.found.extend(cause.map(|cause| (path, Err(cause))));
                }
            }
        }
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn has_net_extension(path: &Path) -> bool {
    NET_EXTENSIONS
        .iter()
        .any(|extension| has_extension(path, extension))
}

/// PIPE and TAPAAL save nets as `.xml`, but so does everything else. A file that cannot be read
/// may hold a net, and the check will say why it cannot.
fn holds_a_net(path: &Path) -> bool {
    if !has_extension(path, "xml") {
        return has_net_extension(path);
    }
    let mut head = Vec::new();
    let read = File::open(path).and_then(|file| file.take(SNIFFED_BYTES).read_to_end(&mut head));
    read.is_err() || starts_like_pnml(head)
}

fn starts_like_pnml(mut head: Vec<u8>) -> bool {
    // Without its zero bytes, UTF-16 markup reads like ASCII.
    head.retain(|&byte| byte != 0);
    let head = String::from_utf8_lossy(&head);
    if !head.contains("<pnml") && !head.contains(":pnml") {
        return false;
    }
    let mut reader = quick_xml::Reader::from_str(&head);
    loop {
        match reader.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => {
                return matches!(root.local_name().as_ref(), "pnml" | "module" | "net");
            }
            // It is broken before its root element ends. That may be a damaged net.
            Err(_) | Ok(Event::Eof) => return true,
            Ok(_) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_element_tells_a_net_from_other_xml() {
        for (head, expected) in [
            ("<?xml version='1.0'?><!-- a -- b --><pnml><net", true),
            ("<!DOCTYPE pnml [<!ENTITY a '<b>'>]><pnml/>", true),
            ("<p:pnml xmlns:p='x'>", true),
            ("\u{feff}<\0p\0n\0m\0l\0>\0", true),
            ("<pnml xmlns='cut off", true),
            ("<project><pnml.version>2.2</pnml.version>", false),
            ("<project><properties><pnml>2.2</pnml>", false),
            ("<!-- reads <pnml> --><beans xmlns:pnml='x'>", false),
            ("<module name='Checker'>", false),
            ("", false),
        ] {
            assert_eq!(starts_like_pnml(head.into()), expected, "{head}");
        }
    }
}
