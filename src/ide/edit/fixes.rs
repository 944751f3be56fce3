//! The quick-fixes that add to the net: a node that an arc names, and ways to settle its ends.

use super::cases::passing_on;
use super::patch::DISTANCE;
use super::refine::notation_errors;
use super::{Draft, Refusal, arcs, connect};
use crate::analysis::Verdict;
use crate::base::cancel::Cancel;
use crate::base::message::quoted;
use crate::diagnostics::{Diagnostic, markings, structure};
use crate::pnml::codes;
use crate::pnml::edit::{NodeDraft, Picture, WantedId, shifted};
use crate::snapshot::{NetView, Snapshot};
use crate::xml::TextEdit;

/// The title and the edits of each fix.
pub(crate) fn for_diagnostic(
    snapshot: &Snapshot,
    view: NetView<'_>,
    diagnostic: &Diagnostic,
) -> Vec<(String, Vec<TextEdit>)> {
    if diagnostic.code == codes::UNKNOWN_NODE {
        create_node(snapshot, view, diagnostic)
    } else if diagnostic.code == markings::UNDECLARED_ENDS
        || diagnostic.code == structure::SEVERAL_SINKS
    {
        settle_ends(snapshot, view)
    } else {
        connect::fixes(snapshot, view, diagnostic)
    }
}

fn create_node(
    snapshot: &Snapshot,
    view: NetView<'_>,
    diagnostic: &Diagnostic,
) -> Vec<(String, Vec<TextEdit>)> {
    let picture = Picture::new(view.names);
    let offset = diagnostic.span.start as usize;
    let line = picture.lines.iter().find(|line| {
        line.elements
            .iter()
            .any(|arc| arc.start_tag().touches(offset))
    });
    let (Some(line), Some(id)) = (line, diagnostic.nodes.first()) else {
        return Vec::new();
    };
    let (other, direction) = if line.target == *id {
        (&line.source, 1.0)
    } else {
        (&line.target, -1.0)
    };
    let other = picture.shape_on(other, Some(line.page));
    let wanted = other
        .and_then(|other| picture.center(other))
        .map(|at| shifted(at, direction * DISTANCE, 0.0));
    let kinds = [(true, "place"), (false, "transition")].into_iter();
    let fixes = kinds
        .filter(|&(is_place, _)| other.is_none_or(|other| other.is_place != is_place))
        .filter_map(|(is_place, kind)| {
            let mut draft = Draft::of(snapshot, view);
            let added = draft.revise(|revision| {
                let center = wanted.map(|wanted| revision.free_spot(line.page, wanted));
                revision.add_node(NodeDraft {
                    is_place,
                    id: WantedId::Exactly(id),
                    name: None,
                    center,
                    page: line.page,
                })
            });
            added
                .ok()
                .map(|id| (format!("Create {kind} {}", quoted(&id)), draft.edits()))
        });
    fixes.collect()
}

/// Changes the draft so that a case ends in one of these places, or else in all of them.
type Settle = fn(&mut Draft<'_>, &[String], bool) -> Result<(), Refusal>;

/// Each fix comes in two forms. Where just one of them leaves the net sound, only that is offered.
fn settle_ends(snapshot: &Snapshot, view: NetView<'_>) -> Vec<(String, Vec<TextEdit>)> {
    let workflow = view.net.workflow();
    let places = workflow.iter().flat_map(|workflow| &workflow.end_places);
    let ends: Vec<String> = places
        .map(|&place| view.names.id(place).into_owned())
        .collect();
    let ways: [(Settle, [&str; 2]); 2] = [
        (
            join_ends,
            [
                "Join the end places as alternatives",
                "Join the end places in a transition that waits for all",
            ],
        ),
        (
            declare_ends,
            [
                "Declare each end place as a final marking",
                "Declare the end places together as the final marking",
            ],
        ),
    ];
    let mut fixes = Vec::new();
    // Where one end place is asked for, it does not help to declare several.
    let helpful = if view.workflow().is_ok() {
        ways.len()
    } else {
        1
    };
    for (settle, titles) in ways.into_iter().take(helpful) {
        let forms = titles
            .into_iter()
            .zip([true, false])
            .filter_map(|(title, is_choice)| {
                let mut draft = Draft::of(snapshot, view);
                settle(&mut draft, &ends, is_choice).ok()?;
                let flow = draft.view().quick_flow(&Cancel::default()).ok().flatten();
                let is_sound = flow.is_some_and(|flow| flow.verdict == Verdict::Sound);
                (notation_errors(draft.view()) <= notation_errors(view))
                    .then(|| (is_sound, title.to_owned(), draft.edits()))
            });
        let forms: Vec<_> = forms.collect();
        let has_sound = forms.iter().any(|form| form.0);
        fixes.extend(
            forms
                .into_iter()
                .filter(|form| form.0 == has_sound)
                .map(|(_, title, edits)| (title, edits)),
        );
    }
    fixes
}

fn declare_ends(draft: &mut Draft<'_>, ends: &[String], is_choice: bool) -> Result<(), Refusal> {
    let tokens: Vec<(&str, u32)> = ends.iter().map(|end| (end.as_str(), 1)).collect();
    let size = if is_choice { 1 } else { tokens.len().max(1) };
    let markings: Vec<_> = tokens.chunks(size).map(<[_]>::to_vec).collect();
    draft.revise(|revision| revision.add_final_markings(&markings))
}

/// Leads the ends to a new end place, through a silent transition for each or one for all.
fn join_ends(draft: &mut Draft<'_>, ends: &[String], is_choice: bool) -> Result<(), Refusal> {
    let groups: Vec<&[String]> = ends
        .chunks(if is_choice { 1 } else { ends.len().max(1) })
        .collect();
    let nodes = draft.revise(|revision| {
        let picture = revision.picture;
        let shapes = ends
            .iter()
            .map(|end| picture.shape(end))
            .collect::<Result<Vec<_>, _>>()?;
        let page = shapes.first().ok_or("the net has no end place")?.page;
        let centers: Vec<_> = shapes
            .iter()
            .map(|shape| picture.center(shape).filter(|_| shape.page == page))
            .collect();
        let rightmost = centers
            .iter()
            .flatten()
            .map(|center| center.x)
            .fold(f64::MIN, f64::max);
        let mut node = |is_place: bool, id, row: usize, steps: f64| {
            let wanted =
                centers[row].map(|at| shifted(at, rightmost - at.x + steps * DISTANCE, 0.0));
            NodeDraft {
                is_place,
                id,
                name: None,
                center: wanted.map(|wanted| revision.free_spot(page, wanted)),
                page,
            }
        };
        let mut nodes = vec![node(true, WantedId::IfFree("end"), 0, 2.0)];
        nodes.extend((0..groups.len()).map(|row| node(false, WantedId::Any, row, 1.0)));
        Ok(nodes)
    })?;
    let ids = draft.add_all_nodes(&nodes)?;
    let (last, joins) = (ids[0].as_str(), &ids[1..]);
    let mut new_arcs: Vec<[&str; 2]> = Vec::new();
    for (group, join) in groups.iter().zip(joins) {
        new_arcs.extend(group.iter().map(|end| [end.as_str(), join]));
        new_arcs.push([join, last]);
    }
    draft.add_arcs(&new_arcs)?;
    draft.revise(|revision| {
        let colors: Vec<String> = ends
            .iter()
            .map(|end| arcs::notation_of(revision.picture, end))
            .collect();
        joins
            .iter()
            .try_for_each(|join| revision.set_silent(join, true))?;
        if is_choice && !colors[0].is_empty() && colors.iter().all(|color| *color == colors[0]) {
            revision.set_color(last, &colors[0])?;
            for (end, join) in ends.iter().zip(joins) {
                revision.set_transformer(join, &passing_on(&[(end, vec![last])]))?;
            }
        }
        Ok(())
    })
}
