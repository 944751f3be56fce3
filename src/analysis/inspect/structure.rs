//! What the arcs of a workflow net show, with its end linked back to its start.

use super::answer::{Allowance, Answer, if_affordable};
use super::components::{Cover, cover};
use super::handles::{self, Handle};
use crate::base::cancel::Cancellable;
use crate::net::{Net, NetArc, Node, TransitionId, UnevenChoice, Workflow};

/// No list of evidence is longer. Nobody reads more, and a net can have millions of handles.
pub(crate) const MOST_EVIDENCE: usize = 50;

#[derive(Debug)]
pub(crate) struct Structure {
    pub(crate) free_choice: Answer<Vec<Unfree>>,
    /// `None` unless the net has one end place and only plain arcs, as the definitions assume.
    pub(crate) linked: Option<Linked>,
}

/// Why a cluster is not free choice.
#[derive(Debug)]
pub(crate) enum Unfree {
    Uneven(UnevenChoice),
    Special(NetArc),
}

/// Facts about the net with one more transition, from its end place to its start place.
#[derive(Debug)]
pub(crate) struct Linked {
    /// `None` if the budget ran out.
    pub(crate) cover: Option<Cover>,
    /// The added transition is left out of the paths.
    pub(crate) well_structured: Answer<Vec<Handle>>,
}

fn free_choice(net: &Net) -> Answer<Vec<Unfree>> {
    let clusters = net.clusters();
    let cause = |cluster| {
        let mut arcs = clusters
            .transitions(cluster)
            .iter()
            .flat_map(|&t| net.special_arcs(t));
        let uneven = net.uneven_choice(cluster).map(Unfree::Uneven);
        uneven.or_else(|| arcs.next().copied().map(Unfree::Special))
    };
    let unfree = clusters
        .ids()
        .filter(|&cluster| !clusters.is_free_choice(cluster));
    let causes = unfree.filter_map(cause).take(MOST_EVIDENCE);
    Answer::unless((!clusters.all_free_choice()).then(|| causes.collect()))
}

fn linked(net: &Net, workflow: &Workflow, allowance: Allowance<'_>) -> Cancellable<Linked> {
    let link = TransitionId::new(net.transition_count());
    let mut arcs = net.arcs().to_vec();
    arcs.push(NetArc::input(workflow.end_places[0], link));
    arcs.push(NetArc::output(link, workflow.start_place));
    let linked = Net::new(net.place_count(), net.transition_count() + 1, arcs);

    let meter = || allowance.meter(allowance.work());
    let mut cover = if_affordable(cover(&linked, &mut meter()))?;
    for component in cover.iter_mut().flat_map(|cover| &mut cover.components) {
        component.sort_by_key(|&place| net.graph().rank(place));
    }
    let mut found = Vec::new();
    let finished = if_affordable(handles::find(
        &linked,
        MOST_EVIDENCE,
        &mut found,
        &mut meter(),
    ))?;
    for path in found.iter_mut().flat_map(|handle| &mut handle.paths) {
        path.retain(|&node| node != Node::Transition(link));
    }
    let well_structured = match finished {
        _ if !found.is_empty() => Answer::No(found),
        Some(()) => Answer::Yes,
        None => Answer::Unknown,
    };
    Ok(Linked {
        cover,
        well_structured,
    })
}

pub(super) fn structure(
    net: &Net,
    workflow: &Workflow,
    allowance: Allowance<'_>,
) -> Cancellable<Structure> {
    let is_ordinary = workflow.end_places.len() == 1 && net.has_only_plain_arcs();
    Ok(Structure {
        free_choice: free_choice(net),
        linked: is_ordinary
            .then(|| linked(net, workflow, allowance))
            .transpose()?,
    })
}
