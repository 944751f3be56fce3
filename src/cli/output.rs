//! Writes a file without harm to what is there: its links, its owner, or a log that it adds to.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// As many as Linux follows. A longer chain is a loop, which the system reports on opening it.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    StandardOutput,
    StandardError,
    /// Another file that is already open, such as `/dev/fd/3`.
    Descriptor(PathBuf),
    /// Where the symbolic links lead. Nothing need be there yet.
    Path(PathBuf),
}

impl Destination {
    pub(super) fn of(path: &Path) -> Self {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            if let Some(descriptor) = Self::descriptor(&path) {
                return descriptor;
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder_of(&path).join(target),
                Err(_) => break,
            }
        }
        Self::Path(path)
    }

    /// `/dev/stdout` leads to an entry of `/dev/fd`. That looks like a link to the file that the
    /// shell has opened, but the shell has already chosen whether to keep the file's content.
    fn descriptor(path: &Path) -> Option<Self> {
        let folder = fs::canonicalize(folder_of(path)).ok()?;
        let is_ours = fs::canonicalize("/dev/fd").is_ok_and(|ours| ours == folder);
        let is_another = folder.starts_with("/proc") && folder.ends_with("fd");
        match path.file_name()?.to_str()? {
            "1" if is_ours => Some(Self::StandardOutput),
            "2" if is_ours => Some(Self::StandardError),
            _ => (is_ours || is_another).then(|| Self::Descriptor(path.to_owned())),
        }
    }

    pub(super) fn write(&self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::StandardOutput => super::print(bytes),
            Self::StandardError => io::stderr().write_all(bytes),
            Self::Descriptor(path) => File::options().append(true).open(path)?.write_all(bytes),
            Self::Path(path) => write_to_path(path, bytes),
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| *parent != Path::new(""));
    parent.unwrap_or(Path::new("."))
}

fn write_to_path(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Ok(old) => old,
        Err(error) if error.kind() == io::ErrorKind::NotFound => return replace(path, None, bytes),
        Err(error) => return Err(error),
    };
    // A device or a pipe cannot be replaced.
    if !old.is_file() {
        return fs::write(path, bytes);
    }
    if old.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    // A folder that lets us replace a file does not give us the right to change that file.
    let file = File::options().write(true).open(path)?;
    if has_other_names(&old) {
        return overwrite(file, old.len(), bytes);
    }
    match replace(path, Some(&old), bytes) {
        Err(error) if forbids_only_replacing(&error) => overwrite(file, old.len(), bytes),
        outcome => outcome,
    }
}

/// The folder is closed to us, the file is another user's, or it is mounted by itself, as a
/// container's files often are.
fn forbids_only_replacing(error: &io::Error) -> bool {
    use io::ErrorKind::{InvalidInput, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    [
        PermissionDenied,
        InvalidInput,
        ReadOnlyFilesystem,
        ResourceBusy,
    ]
    .contains(&error.kind())
}

/// Whatever happens, the file is either as it was or complete.
fn replace(path: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    let folder = folder_of(path);
    // Without this, the message about a missing folder would name the temporary file.
    fs::metadata(folder)?;
    let mut file = tempfile::Builder::new()
        .prefix(".pnml-lsp")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        copy_owner(old, file.as_file())?;
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// Writes into the file itself. What goes past its old end is written first, so that a full disk
/// leaves it as it was.
fn overwrite(mut file: File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let (head, tail) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    file.seek(SeekFrom::End(0))?;
    if let Err(error) = file.write_all(tail) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

cfg_select! {
    unix => {
        use std::os::unix::fs::{MetadataExt, fchown};

        fn has_other_names(file: &Metadata) -> bool {
            file.nlink() > 1
        }

        fn copy_owner(old: &Metadata, file: &File) -> io::Result<()> {
            let new = file.metadata()?;
            if (new.uid(), new.gid()) == (old.uid(), old.gid()) {
                return Ok(());
            }
            fchown(file, Some(old.uid()), Some(old.gid()))
        }
    }
    _ => {
        /// The standard library counts hard links only on Unix.
        fn has_other_names(_: &Metadata) -> bool {
            false
        }

        fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
            Ok(())
        }
    }
}
