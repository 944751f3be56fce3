//! Warns of arcs that share an id, and of arcs that join the same nodes.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::id_of;
use crate::base::message::{counted, quoted};
use crate::net::ArcKind;
use crate::pnml::nodes::Nodes;
use crate::pnml::pages::{Pages, Scope};
use crate::pnml::problem::{Anchor, Problem};
use crate::pnml::{WrittenArc, codes};
use crate::xml::Element;

/// One warning for all: some tools give every arc the same id.
pub(super) fn repeated_ids(pages: &Pages<'_>) -> Option<Problem> {
    // Each component and each subprocess page has ids of its own.
    let home = |arc: Element<'_>, scope: Scope| {
        (pages.components.index_of(arc) as u64) << 32 | scope as u64
    };
    // Nearly always there is none, which sorted hashes show with few cache misses.
    let mut hashes = Vec::with_capacity(pages.arcs.len());
    for &(arc, scope) in &pages.arcs {
        let hash = |id| FxBuildHasher.hash_one((home(arc, scope), id));
        hashes.extend(arc.value("id").map(hash));
    }
    hashes.sort_unstable();
    if hashes.is_sorted_by(|a, b| a < b) {
        return None;
    }
    let mut seen = FxHashMap::default();
    let mut repeats = pages
        .arcs
        .iter()
        .enumerate()
        .filter_map(|(index, &(arc, scope))| {
            let first = *seen
                .entry((home(arc, scope), arc.value("id")?))
                .or_insert(index as u32) as usize;
            (first != index).then_some((arc, pages.arcs[first].0))
        });
    let (arc, first) = repeats.next()?;
    let others = match repeats.count() {
        0 => String::new(),
        more => format!("; in all, {} repeat an id", counted(more + 1, "arc")),
    };
    let message = format!("this arc repeats the id {}{others}", quoted(&id_of(arc)));
    let help = "the net is still read, but stricter tools need an id of its own for each arc";
    Some(
        Problem::warning(codes::REPEATED_ARC_ID, arc, message, help)
            .related(first, "it is first used here"),
    )
}

pub(in crate::pnml) fn report_parallel(
    arcs: &[WrittenArc],
    nodes: &Nodes<'_>,
    problems: &mut Vec<Problem>,
) {
    let moving = arcs
        .iter()
        .enumerate()
        .filter(|(_, written)| !written.arc.kind.is_special());
    let mut keyed: Vec<(u64, u32)> = moving
        .map(|(index, written)| (written.arc.order(), index as u32))
        .collect();
    keyed.sort_unstable();
    for group in keyed
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|group| group.len() > 1)
    {
        let [first, second] = [0, 1].map(|index| arcs[group[index].1 as usize]);
        let weight: u64 = group
            .iter()
            .map(|entry| u64::from(arcs[entry.1 as usize].arc.weight))
            .sum();
        let mut ends = [
            nodes.places[first.arc.place.index()],
            nodes.transitions[first.arc.transition.index()],
        ]
        .map(id_of);
        if first.arc.kind == ArcKind::Output {
            ends.reverse();
        }
        let message = format!(
            "{} arcs lead from {} to {}, so they count as one of weight {weight}",
            group.len(),
            quoted(&ends[0]),
            quoted(&ends[1])
        );
        let problem = Problem::warning(
            codes::PARALLEL_ARCS,
            Anchor::Element(second.element),
            message,
            "remove this one if it is a copy",
        );
        problems.push(
            problem
                .related(Anchor::Element(first.element), "the first of them")
                .about(&ends[0])
                .about(&ends[1]),
        );
    }
}
