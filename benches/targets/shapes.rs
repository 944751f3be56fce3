//! `check` on large nets of the shapes that could cost quadratic time.

use crate::corpus::{check, xmllint};
use crate::support::shapes::{Fault, SHAPES, shape};
use crate::table::{Table, ms, peak_megabytes, side_by_side};

pub fn measure(table: &mut Table) {
    let folder = tempfile::tempdir().unwrap();
    let [small, large] = ["small.pnml", "large.pnml"].map(|name| folder.path().join(name));
    for &(name, build) in SHAPES {
        for (fault, kind) in [
            (None, "sound"),
            (Some(Fault::Merge), "double token"),
            (Some(Fault::Stall), "deadlock"),
        ] {
            std::fs::write(&small, shape(build, 10_000, fault).to_pnml()).unwrap();
            std::fs::write(&large, shape(build, 100_000, fault).to_pnml()).unwrap();
            let [ours, smaller, theirs] = side_by_side(
                7,
                [
                    &mut check([&large]),
                    &mut check([&small]),
                    &mut xmllint([&large]),
                ],
            );
            let (ratio, growth) = (
                ours.div_duration_f64(theirs),
                ours.div_duration_f64(smaller),
            );
            let peak = peak_megabytes(&["check", "--format", "json"], &large);
            let memory = peak.map_or("no GNU time for the memory".to_owned(), |peak| {
                format!("{peak} MB")
            });
            table.row(
                &format!("{name}, 100,000 nodes, {kind}"),
                &format!(
                    "{}, {ratio:.2}× xmllint, {growth:.1}× 10,000 nodes, {memory}",
                    ms(ours)
                ),
                "≤ 3×, ≤ 13×, ≤ 300 MB",
                ratio <= 3.0 && growth <= 13.0 && peak.is_some_and(|peak| peak <= 300),
            );
        }
    }
}
