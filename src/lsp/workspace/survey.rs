//! Lists the files under the workspace's folders that may hold nets. It reads none of them.

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use ignore::WalkBuilder;

use crate::api::net_files::may_hold_a_net;

pub(super) const IGNORE_FILES: [&str; 2] = [".gitignore", ".ignore"];
/// More files and folders than nearly any project has. A home folder or a whole disk stops here.
pub(super) const MOST_ENTRIES: usize = 500_000;

/// Changes when a file does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Stamp {
    pub(super) bytes: u64,
    modified: Option<SystemTime>,
    /// A copy or a move can keep the time of modification, but not this one.
    #[cfg(unix)]
    status_changed: (i64, i64),
}

impl Stamp {
    /// `None` for all but a regular file. Reading a pipe would never end.
    pub(super) fn of(metadata: &Metadata) -> Option<Self> {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;
        metadata.is_file().then(|| Self {
            bytes: metadata.len(),
            modified: metadata.modified().ok(),
            #[cfg(unix)]
            status_changed: (metadata.ctime(), metadata.ctime_nsec()),
        })
    }
}

pub(super) fn is_ignore_file(path: &Path) -> bool {
    IGNORE_FILES.iter().any(|name| path.ends_with(name))
}

#[derive(Default)]
pub(super) struct Survey {
    pub(super) files: BTreeMap<PathBuf, Stamp>,
    /// Whether it stopped before it had seen everything.
    pub(super) is_cut_short: bool,
    entries_left: usize,
    /// Symbolic links wait until the end, so that a file is found by its own name first.
    links: VecDeque<PathBuf>,
}

impl Survey {
    pub(super) fn of(folders: &[PathBuf], most_entries: usize) -> Self {
        let mut survey = Self {
            entries_left: most_entries,
            ..Self::default()
        };
        for folder in folders {
            survey.walk(folder);
        }
        if !survey.links.is_empty() {
            survey.follow_links(folders);
        }
        survey
    }

    fn walk(&mut self, folder: &Path) {
        let is_in_repository = folder.ancestors().any(|above| above.join(".git").exists());
        let entries = WalkBuilder::new(folder)
            // Outside a repository, a `.gitignore` counts too, but none from above the folder.
            .require_git(is_in_repository)
            .parents(is_in_repository)
            // Without `HOME`, the C library would load modules, which a static binary cannot.
            .git_global(
                cfg!(windows) || std::env::var_os("HOME").is_some_and(|home| !home.is_empty()),
            )
            .current_dir(folder)
            .build();
        for entry in entries.flatten().filter(|entry| entry.depth() > 0) {
            if self.entries_left == 0 {
                self.is_cut_short = true;
                return;
            }
            self.entries_left -= 1;
            if entry.path_is_symlink() {
                self.links.push_back(entry.into_path());
            } else {
                self.add(entry.into_path());
            }
        }
    }

    fn add(&mut self, path: PathBuf) {
        if may_hold_a_net(&path)
            && let Some(stamp) = fs::metadata(&path).ok().as_ref().and_then(Stamp::of)
        {
            self.files.insert(path, stamp);
        }
    }

    /// Follows each link that leads to something new.
    fn follow_links(&mut self, folders: &[PathBuf]) {
        let mut walked: Vec<PathBuf> = folders.iter().flat_map(fs::canonicalize).collect();
        let mut to_files = Vec::new();
        while let Some(link) = self.links.pop_front() {
            let Ok(target) = fs::canonicalize(&link) else {
                continue;
            };
            let overlaps = |old: &PathBuf| target.starts_with(old) || old.starts_with(&target);
            if !target.is_dir() {
                to_files.extend(may_hold_a_net(&link).then_some((link, target)));
            } else if !walked.iter().any(overlaps) {
                walked.push(target);
                self.walk(&link);
            }
        }
        if to_files.is_empty() {
            return;
        }
        let mut listed: HashSet<PathBuf> = self.files.keys().flat_map(fs::canonicalize).collect();
        to_files.sort();
        for (link, target) in to_files {
            if listed.insert(target) {
                self.add(link);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_with_too_many_entries_is_cut_short_and_says_so() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["a.pnml", "b.pnml", "c.pnml"] {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let survey = |most| Survey::of(&[folder.path().to_owned()], most);
        assert_eq!((survey(2).files.len(), survey(2).is_cut_short), (2, true));
        assert_eq!((survey(3).files.len(), survey(3).is_cut_short), (3, false));
    }
}
