//! `check` on large nets of the shapes that could cost quadratic time.

use crate::corpus::{check, xmllint};
use crate::support::shapes::{Fault, SHAPES, shape};
use crate::table::{Table, ms, peak_megabytes, side_by_side};

const NODES: usize = 1_000_000;
/// Each run takes seconds, so more would make this the slowest group by far.
const RUNS: usize = 3;

pub fn measure(table: &mut Table) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("large.pnml");
    for &(name, build) in SHAPES {
        for (fault, kind) in [
            (None, "sound"),
            (Some(Fault::Merge), "double token"),
            (Some(Fault::Stall), "deadlock"),
        ] {
            std::fs::write(&file, shape(build, NODES, fault).to_pnml()).unwrap();
            let [ours, theirs] = side_by_side(RUNS, [&mut check([&file]), &mut xmllint([&file])]);
            let ratio = ours.div_duration_f64(theirs);
            let memory = match peak_megabytes(&["check", "--format", "json"], &file) {
                Some(peak) => format!("{peak} MB"),
                None => "no GNU time for the memory".to_owned(),
            };
            table.row(
                &format!("{name}, a million nodes, {kind}"),
                &format!("{}, {ratio:.2}× xmllint, {memory}", ms(ours)),
                "≤ 1×",
                ratio <= 1.0,
            );
        }
    }
}
