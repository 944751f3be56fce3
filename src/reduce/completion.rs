//! Gives a free-choice net with several ends a single one, so that the rules can finish it.
//!
//! The construction is that of Kiepuszewski, ter Hofstede and van der Aalst.

use crate::net::{Direction, Ends, Net, NetArc, PlaceId, TransitionId, Workflow};

/// The completion takes time and space of the net's size times its end places. Past this product a
/// search is the cheaper way.
const MOST_WORK: usize = 4_000_000;

/// A net with one end place that is sound exactly if `net` is. `None` if it would be too large.
///
/// Under [`Ends::Any`], a transition that gives up the last chance of reaching an end place marks
/// that end place instead. One more transition then joins all end places.
pub(crate) fn complete(net: &Net, workflow: &Workflow, ends: Ends) -> Option<(Net, Workflow)> {
    let graph = net.graph();
    let (join, end) = (
        TransitionId::new(net.transition_count()),
        PlaceId::new(net.place_count()),
    );
    let mut arcs = net.arcs().to_vec();
    if ends == Ends::Any {
        if workflow.end_places.len() * net.size() > MOST_WORK {
            return None;
        }
        for &end_place in &workflow.end_places {
            let leads_there = graph.reach([graph.vertex(end_place)], Direction::Backward);
            let gives_up = |&t: &TransitionId| {
                !leads_there[graph.vertex(t)]
                    && net
                        .inputs(t)
                        .iter()
                        .any(|arc| leads_there[graph.vertex(arc.place)])
            };
            arcs.extend(
                net.transitions()
                    .filter(gives_up)
                    .map(|transition| NetArc::output(transition, end_place)),
            );
        }
    }
    arcs.extend(
        workflow
            .end_places
            .iter()
            .map(|&end_place| NetArc::input(end_place, join)),
    );
    arcs.push(NetArc::output(join, end));
    Some((
        Net::new(end.index() + 1, join.index() + 1, arcs),
        Workflow {
            start_place: workflow.start_place,
            end_places: vec![end],
        },
    ))
}
