//! Asks other tools whether they accept an edited file, if they accepted the original.

use std::process::Command;

use crate::support::{corpus, python};

/// Names each file that pm4py cannot open, or in which it misses a node.
const OPEN_WITH_PM4PY: &str = r#"
import sys, warnings, xml.etree.ElementTree as xml
from pm4py.objects.petri_net.importer.variants import pnml
warnings.simplefilter('ignore')
for path in sys.argv[1:]:
    try:
        net = pnml.import_net(path)[0]
        tags = [element.tag.split('}')[-1] for element in xml.parse(path).iter() if element.get('id')]
        assert [len(net.places), len(net.transitions)] == [tags.count('place'), tags.count('transition')]
    except Exception as error:
        print(path, repr(error))
"#;

/// The tool gets all files at once, and names those that it refuses.
fn assert_still_accepted(mut tool: Command, pairs: &[(&str, String)], at_least: usize) {
    let folder = tempfile::tempdir().unwrap();
    let name = |index: usize, version: &str| format!("{index:05}-{version}.pnml");
    for (index, (old, new)) in pairs.iter().enumerate() {
        for (version, text) in [("old", *old), ("new", new)] {
            std::fs::write(folder.path().join(name(index, version)), text).unwrap();
            tool.arg(name(index, version));
        }
    }
    let output = tool.current_dir(folder.path()).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() || !said.is_empty(), "{output:?}");
    assert!(!said.contains("fatal:"), "the tool stopped early: {said}");
    let accepted: Vec<usize> = (0..pairs.len())
        .filter(|&index| !said.contains(&name(index, "old")))
        .collect();
    for &index in &accepted {
        let complaint = said.lines().find(|line| line.contains(&name(index, "new")));
        if let Some(complaint) = complaint {
            panic!("in {}: {complaint}", folder.keep().display());
        }
    }
    crate::support::say(&format!(
        "{:?} accepts {} edited files",
        tool.get_program(),
        accepted.len()
    ));
    assert!(
        accepted.len() >= at_least,
        "only {} originals are accepted",
        accepted.len()
    );
}

/// Against the ISO grammar for place/transition nets.
pub fn assert_still_valid(pairs: &[(&str, String)]) {
    let mut jing = Command::new("jing");
    jing.arg("-i")
        .arg(corpus::folder().join("grammar/ptnet.pntd"));
    assert_still_accepted(jing, pairs, 10);
}

pub fn assert_still_opens_in_pm4py(pairs: &[(&str, String)]) {
    let mut pm4py = Command::new(python());
    pm4py.args(["-c", OPEN_WITH_PM4PY]);
    assert_still_accepted(pm4py, pairs, 50);
}
