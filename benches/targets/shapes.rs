//! Generated nets of every shape: time against `xmllint`, growth, and memory.

use std::path::Path;

use crate::corpus::{check, xmllint};
use crate::support::net::Net;
use crate::support::shapes::{Fault, SHAPES, shape};
use crate::table::{Table, ms, peak_megabytes, side_by_side};

/// Calls `visit` with the name of each shape, sound and faulty, and a way to build it at any size.
fn for_each_shape(mut visit: impl FnMut(String, &dyn Fn(usize) -> Net)) {
    for &(name, build) in SHAPES {
        for (fault, kind) in [
            (None, "sound"),
            (Some(Fault::Merge), "double token"),
            (Some(Fault::Stall), "deadlock"),
        ] {
            visit(format!("{name}, {kind}"), &|nodes| {
                shape(build, nodes, fault)
            });
        }
    }
}

fn memory_of_check(file: &Path) -> u64 {
    peak_megabytes(&["check", "--format", "json"], file).expect("GNU time is installed")
}

pub fn growth(table: &mut Table) {
    let folder = tempfile::tempdir().unwrap();
    let [small, large] = ["small.pnml", "large.pnml"].map(|name| folder.path().join(name));
    let (mut steepest, mut most_memory) = (0.0_f64, 0);
    for_each_shape(|_, build| {
        std::fs::write(&small, build(10_000).to_pnml()).unwrap();
        std::fs::write(&large, build(100_000).to_pnml()).unwrap();
        let [shorter, longer] = side_by_side(7, [&mut check([&small]), &mut check([&large])]);
        steepest = steepest.max(longer.div_duration_f64(shorter));
        most_memory = most_memory.max(memory_of_check(&large));
    });
    table.row(
        "each shape at 100,000 nodes, at worst",
        &format!("{steepest:.1}× the time of 10,000 nodes, {most_memory} MB"),
        "≤ 13×, ≤ 300 MB",
        steepest <= 13.0 && most_memory <= 300,
    );
}

pub fn against_xmllint(table: &mut Table) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("large.pnml");
    for_each_shape(|name, build| {
        std::fs::write(&file, build(1_000_000).to_pnml()).unwrap();
        let [ours, theirs] = side_by_side(3, [&mut check([&file]), &mut xmllint([&file])]);
        let (ratio, memory) = (ours.div_duration_f64(theirs), memory_of_check(&file));
        table.row(
            &format!("a million nodes, {name}"),
            &format!("{}, {ratio:.2}× xmllint, {memory} MB", ms(ours)),
            "≤ 1×",
            ratio <= 1.0,
        );
    });
}
