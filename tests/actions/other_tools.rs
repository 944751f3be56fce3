//! Asks other tools whether they still accept a file.

use std::ffi::OsStr;

use std::process::Command;

use crate::support::{corpus, python};

/// pm4py must find as many nodes and arcs as the file has.
const OPEN_WITH_PM4PY: &str = r#"
import sys, xml.etree.ElementTree as xml
from pm4py.objects.petri_net.importer.variants import pnml
for path in sys.argv[1:]:
    net, initial, final = pnml.import_net(path)
    tags = [element.tag.split('}')[-1] for element in xml.parse(path).iter() if element.get('id')]
    found = [len(net.places), len(net.transitions), len(net.arcs)]
    assert found == [tags.count(tag) for tag in ('place', 'transition', 'arc')] and len(initial) == 1, path
"#;

/// Runs the program once, with all the files as its last arguments.
fn assert_accepts(tool: &str, program: &OsStr, arguments: &[&OsStr], files: &[impl AsRef<[u8]>]) {
    let folder = tempfile::tempdir().unwrap();
    let names: Vec<String> = (0..files.len())
        .map(|index| format!("{index}.pnml"))
        .collect();
    names
        .iter()
        .zip(files)
        .for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    let output = Command::new(program)
        .current_dir(folder.path())
        .args(arguments)
        .args(names)
        .output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {tool}: {error}"));
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(
        output.status.success(),
        "{tool} refuses a file in {}: {said}",
        folder.keep().display()
    );
}

/// Against the ISO grammar for place/transition nets.
pub fn assert_valid(files: &[impl AsRef<[u8]>]) {
    let grammar = corpus::folder().join("grammar/ptnet.pntd");
    assert_accepts(
        "jing",
        "jing".as_ref(),
        &["-i".as_ref(), grammar.as_ref()],
        files,
    );
}

pub fn assert_pm4py_opens(files: &[impl AsRef<[u8]>]) {
    assert_accepts(
        "pm4py",
        python().as_ref(),
        &["-c".as_ref(), OPEN_WITH_PM4PY.as_ref()],
        files,
    );
}
