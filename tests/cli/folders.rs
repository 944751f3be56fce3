//! Which files `check` finds in a folder.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::support::{Output, example, run_in};

fn folder_with_nets(names: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in names {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, example("two-ends.pnml")).unwrap();
    }
    folder
}

fn check(folder: &Path, paths: &[&str]) -> Output {
    run_in(folder, &[&["check", "--format", "json"], paths].concat())
}

/// The files that are reported, by a run that finds nothing wrong.
fn checked(folder: &Path, paths: &[&str]) -> Vec<String> {
    let output = check(folder, paths);
    assert_eq!((output.code, &*output.stderr), (0, ""));
    let reports = output.json_lines();
    let files = reports
        .iter()
        .map(|report| report["file"].as_str().unwrap());
    files.map(|file| file.replace('\\', "/")).collect()
}

#[test]
fn it_takes_each_kind_of_net_in_the_order_of_names() {
    let names = [
        "d/a/z.apnml",
        "d/a.TAPN",
        "d/b.pnml",
        "d/c.pnmlx",
        "d/pipe.xml",
    ];
    let folder = folder_with_nets(&[&names[..], &["d/net.txt"]].concat());
    assert_eq!(checked(folder.path(), &["d"]), names);
}

#[test]
fn it_skips_dot_files_and_other_xml_unless_they_are_named() {
    let folder = folder_with_nets(&["net.pnml", ".old/net.pnml", ".draft.pnml"]);
    let pom = "<project><properties><pnml.version>2</pnml.version></properties></project>";
    fs::write(folder.path().join("pom.xml"), pom).unwrap();
    fs::write(folder.path().join("._net.pnml"), b"\x00\x05\x16\x07").unwrap();
    assert_eq!(checked(folder.path(), &["."]), ["./net.pnml"]);
    assert_eq!(
        checked(folder.path(), &[".draft.pnml", ".old"]),
        [".draft.pnml", ".old/net.pnml"]
    );
    assert_eq!(check(folder.path(), &["pom.xml"]).code, 1);
}

#[test]
fn a_folder_adds_no_file_twice_and_a_named_file_is_always_reported() {
    let folder = folder_with_nets(&["d/a.pnml", "d/sub/b.pnml"]);
    let checked = |paths: &[&str]| checked(folder.path(), paths);
    assert_eq!(
        checked(&["d", "d/sub", "./d"]),
        ["d/a.pnml", "d/sub/b.pnml"]
    );
    assert_eq!(checked(&["d", "d/a.pnml"]), ["d/sub/b.pnml", "d/a.pnml"]);
    assert_eq!(checked(&["d/a.pnml", "d/a.pnml"]), ["d/a.pnml", "d/a.pnml"]);
}

#[cfg(unix)]
fn link(folder: &TempDir, links: &[(&str, &str)]) {
    for (name, target) in links {
        std::os::unix::fs::symlink(target, folder.path().join(name)).unwrap();
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_reported_once_and_by_its_own_name() {
    let folder = folder_with_nets(&["d/real/net.pnml", "elsewhere/other.pnml"]);
    link(
        &folder,
        &[
            ("d/a.pnml", "real/net.pnml"),
            ("d/alias", "real"),
            ("d/real/up", ".."),
            ("d/out", "../elsewhere"),
            ("d/out-again", "../elsewhere"),
            ("via", "d"),
        ],
    );
    let path = |name: &str| folder.path().join(name);
    fs::hard_link(path("d/real/net.pnml"), path("d/z.pnml")).unwrap();
    for root in ["d", "via"] {
        let expected = ["out/other.pnml", "real/net.pnml"].map(|name| format!("{root}/{name}"));
        assert_eq!(checked(folder.path(), &[root]), expected);
    }
}

#[cfg(unix)]
#[test]
fn a_broken_link_matters_only_if_it_is_named_like_a_net() {
    let folder = folder_with_nets(&["net.pnml"]);
    link(
        &folder,
        &[
            (".#net.pnml", "user@host.1234"),
            ("settings.xml", "gone.xml"),
            ("loop.xml", "loop.xml"),
            ("build", "gone"),
        ],
    );
    assert_eq!(checked(folder.path(), &["."]), ["./net.pnml"]);
    link(&folder, &[("lost.pnml", "gone.pnml")]);
    let output = check(folder.path(), &["."]);
    assert_eq!((output.code, output.json_lines().len()), (2, 1));
    assert!(
        output.stderr.contains("cannot read ./lost.pnml"),
        "{}",
        output.stderr
    );
}
