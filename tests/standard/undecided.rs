//! What the verdict is when a part of the file is not understood.

use crate::support::net::Net;
use crate::support::{check_all, check_with, codes};

fn verdicts<const N: usize>(files: [String; N], ends: &str) -> Vec<String> {
    let reports = check_all(files, &["--ends", ends]);
    let verdicts = reports
        .iter()
        .map(|report| report["verdict"].as_str().unwrap());
    verdicts.map(str::to_owned).collect()
}

#[test]
fn a_marking_that_is_not_read_whole_gives_no_verdict_that_depends_on_it() {
    let net = Net::sketch("t: i -> o").to_pnml();
    let ending_in = |entries: &str| {
        let list = format!("<finalmarkings><marking>{entries}</marking></finalmarkings></net>");
        net.replace("</net>", &list)
    };
    let with_unclear_start = |text: &str| {
        let place = "<place id=\"o\"><initialMarking><text>n</text></initialMarking></place>";
        text.replace("<place id=\"o\"/>", place)
    };
    let files = [
        ending_in("<place idref='o'/><place idref='gone'/>"),
        ending_in("<place idref='o'><text>two</text></place>"),
        with_unclear_start(&ending_in("<place idref='o'/>")),
        with_unclear_start(&net),
    ];
    assert_eq!(
        verdicts(files.clone(), "auto"),
        ["undecided", "undecided", "undecided", "sound"]
    );
    assert_eq!(verdicts(files, "any"), ["sound"; 4]);
}

#[test]
fn an_unknown_weight_hides_no_fault_in_the_shape_but_an_unknown_type_may_be_its_cause() {
    let with_arc = |sketch: &str, label: &str| {
        let text = Net::sketch(sketch).to_pnml();
        let text = text.replace("target=\"o\"", &format!("target=\"o\" {label}"));
        check_with(text, &[])
    };
    let report = with_arc("t: i j -> o", "weight='n'");
    assert_eq!(report["verdict"], "not-workflow");
    assert_eq!(codes(&report), ["several-sources", "unsupported-arc"]);
    assert_eq!(with_arc("t: i -> o", "weight='n'")["verdict"], "undecided");
    assert_eq!(with_arc("t: i j -> o", "type='n'")["verdict"], "undecided");
}
