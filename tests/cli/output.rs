//! Where `reduce -o` writes, and what it leaves as it was.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::support::{BINARY, example, run_in};

/// A folder with `net.pnml` in it.
struct Folder {
    folder: TempDir,
    reduced: String,
}

impl Folder {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("net.pnml"), example("two-ends.pnml")).unwrap();
        let reduced = run_in(folder.path(), &["reduce", "net.pnml"]).stdout;
        assert!(reduced.contains("</pnml>"));
        Self { folder, reduced }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a shell script in which `reduce` reduces the net, and gives its exit status.
    fn shell(&self, script: &str) -> i32 {
        let script = format!(r#"reduce() {{ "$0" reduce net.pnml "$@"; }}; {script}"#);
        let mut shell = Command::new("sh");
        shell
            .current_dir(&self.folder)
            .args(["-c", &script, BINARY]);
        shell.output().unwrap().status.code().unwrap()
    }
}

#[test]
fn a_log_behind_a_descriptor_is_added_to() {
    let folder = Folder::new();
    symlink("/dev/stdout", folder.path("link")).unwrap();
    for script in [
        "reduce --steps -o /dev/stdout >> log",
        "reduce -o link >> log",
        "reduce -o /dev/fd/3 3>> log",
        "{ echo before; reduce -o /dev/stdout; } > log",
    ] {
        fs::write(folder.path("log"), "before\n").unwrap();
        assert_eq!(folder.shell(script), 0);
        assert_eq!(
            folder.read("log"),
            format!("before\n{}", folder.reduced),
            "{script}"
        );
    }
    assert_eq!(
        folder.shell("echo before > log; reduce -o /dev/stderr 2>> log"),
        0
    );
    assert!(
        folder
            .read("log")
            .starts_with(&format!("before\n{}", folder.reduced))
    );
}

#[test]
fn a_pipe_is_written_to_and_stays() {
    let folder = Folder::new();
    assert_eq!(
        folder.shell("mkfifo pipe; cat pipe > got & reduce -o pipe; wait"),
        0
    );
    assert_eq!(folder.read("got"), folder.reduced);
    assert!(
        fs::metadata(folder.path("pipe"))
            .unwrap()
            .file_type()
            .is_fifo()
    );
}

#[test]
fn a_link_stays_a_link_even_if_its_target_is_new() {
    let folder = Folder::new();
    fs::create_dir(folder.path("sub")).unwrap();
    symlink("sub/second", folder.path("first")).unwrap();
    symlink("new.pnml", folder.path("sub/second")).unwrap();
    for _target_is_there in [false, true] {
        assert_eq!(folder.shell("reduce -o first"), 0);
        assert!(folder.path("first").is_symlink() && folder.path("sub/second").is_symlink());
        assert_eq!(folder.read("sub/new.pnml"), folder.reduced);
        fs::write(folder.path("sub/new.pnml"), "old").unwrap();
    }
}

#[test]
fn a_loop_of_links_and_a_read_only_file_are_refused() {
    let folder = Folder::new();
    symlink("loop", folder.path("loop")).unwrap();
    assert_eq!(folder.shell("reduce -o loop"), 2);
    assert!(folder.path("loop").is_symlink());
    assert_eq!(
        folder.shell("echo old > out; chmod 444 out; reduce -o out"),
        2
    );
    assert_eq!(folder.read("out"), "old\n");
}

#[test]
fn every_name_of_a_file_gets_the_new_content() {
    let folder = Folder::new();
    fs::write(folder.path("out"), "").unwrap();
    fs::hard_link(folder.path("out"), folder.path("twin")).unwrap();
    for old in ["short".to_owned(), "long".repeat(folder.reduced.len())] {
        fs::write(folder.path("out"), old).unwrap();
        assert_eq!(folder.shell("reduce -o out"), 0);
        assert_eq!(folder.read("twin"), folder.reduced);
    }
}

#[test]
fn a_write_that_runs_out_of_room_leaves_the_old_content() {
    for make_names in ["true", "ln out twin"] {
        let folder = Folder::new();
        let one_block_at_most = "trap '' XFSZ; ulimit -f 1";
        let script = format!("echo old > out; {make_names}; {one_block_at_most}; reduce -o out");
        assert_eq!(folder.shell(&script), 2);
        assert_eq!(folder.read("out"), "old\n");
    }
}

/// Only root can give a file away. For other users, the owner that is kept is their own.
#[test]
fn a_file_keeps_its_owner_and_its_permissions() {
    const NOBODY: u32 = 65534;
    let folder = Folder::new();
    let net = folder.path("net.pnml");
    _ = chown(&net, Some(NOBODY), Some(NOBODY));
    fs::set_permissions(&net, Permissions::from_mode(0o640)).unwrap();
    let rights = || fs::metadata(&net).map(|file| (file.uid(), file.gid(), file.mode()));
    let before = rights().unwrap();
    assert_eq!(folder.shell("reduce -o net.pnml"), 0);
    assert_eq!(folder.read("net.pnml"), folder.reduced);
    assert_eq!(rights().unwrap(), before);
}
