//! Finds the files that a command is asked about.

use std::collections::VecDeque;
use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use crate::api::net_files::{NET_EXTENSIONS, has_net_extension, holds_a_net};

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
