//! The conditions that make a net a workflow net.

use super::{Direction, Net, Node, PlaceId, TransitionId};
use crate::base::graph::Adjacency;

/// How a case may end in a net with several end places.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Ends {
    /// Only end places are marked, none of them twice.
    #[default]
    Any,
    /// Every end place holds exactly one token, and nothing else is marked.
    All,
}

/// The start and the ends of a workflow net.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Workflow {
    pub(crate) start_place: PlaceId,
    /// In ascending order.
    pub(crate) end_places: Vec<PlaceId>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Violation {
    NoStartPlace,
    SeveralStartPlaces(Vec<PlaceId>),
    NoEndPlace,
    /// Only where a single end place is asked for.
    SeveralEndPlaces(Vec<PlaceId>),
    /// A node with no arc that moves a token.
    Isolated(Node),
    /// Connected nodes that no path from a start place reaches, the first in the flow first.
    Unreachable(Vec<Node>),
    /// Connected nodes from which no path leads to an end place, the last in the flow first.
    DeadEnd(Vec<Node>),
}

impl Workflow {
    pub(crate) fn is_end_place(&self, place: PlaceId) -> bool {
        self.end_places.binary_search(&place).is_ok()
    }
}

impl Net {
    pub(crate) fn workflow(&self) -> Result<Workflow, Vec<Violation>> {
        let graph = self.graph();
        let count = graph.vertex_count();
        let degree =
            |vertex: usize, direction: Direction| graph.neighbours(vertex, direction).len();
        // A single place is its own start place and end place.
        let lone_place = count == 1 && self.place_count() == 1;
        let isolated = |vertex: usize| {
            !lone_place
                && degree(vertex, Direction::Forward) + degree(vertex, Direction::Backward) == 0
        };
        let ends = |direction: Direction| -> Vec<PlaceId> {
            self.places()
                .filter(|place| degree(place.index(), direction) == 0 && !isolated(place.index()))
                .collect()
        };
        let (start_places, mut end_places) = (ends(Direction::Backward), ends(Direction::Forward));
        if end_places.is_empty() {
            end_places.extend(self.end_place_with_resets());
        }

        let mut reported: Vec<bool> = (0..count).map(isolated).collect();
        let mut violations: Vec<Violation> = (0..count)
            .filter(|&v| reported[v])
            .map(|v| Violation::Isolated(graph.node(v)))
            .collect();
        let only_isolated = count > 0 && violations.len() == count;
        match start_places.len() {
            0 if !only_isolated => violations.push(Violation::NoStartPlace),
            0 | 1 => {}
            _ => violations.push(Violation::SeveralStartPlaces(start_places.clone())),
        }
        if !start_places.is_empty() {
            violations.extend(
                self.groups_missed(&start_places, Direction::Forward, &mut reported)
                    .into_iter()
                    .map(Violation::Unreachable),
            );
        }
        if !end_places.is_empty() {
            violations.extend(
                self.groups_missed(&end_places, Direction::Backward, &mut reported)
                    .into_iter()
                    .map(Violation::DeadEnd),
            );
        } else if !only_isolated && count > 0 {
            violations.push(Violation::NoEndPlace);
        }
        if violations.is_empty() {
            Ok(Workflow {
                start_place: start_places[0],
                end_places,
            })
        } else {
            Err(violations)
        }
    }

    /// The transitions at which the flow stops in this direction, though it reaches them from the
    /// other: those with no output, or with no input.
    pub(crate) fn open_transitions(&self, direction: Direction) -> Vec<TransitionId> {
        let is_open = |&one: &TransitionId| {
            let (has_input, has_output) =
                (!self.inputs(one).is_empty(), !self.outputs(one).is_empty());
            has_input != has_output && has_input == matches!(direction, Direction::Forward)
        };
        self.transitions().filter(is_open).collect()
    }

    /// The place that only reset arcs lead out of, if there is just one.
    fn end_place_with_resets(&self) -> Option<PlaceId> {
        let keeps_tokens = |&place: &PlaceId| {
            self.consumers(place).is_empty() && !self.producers(place).is_empty()
        };
        let mut candidates = self.places().filter(keeps_tokens);
        candidates.next().filter(|_| candidates.next().is_none())
    }

    /// The connected groups of unreported nodes that a walk from `starts` does not reach. Each
    /// begins with the node that the others depend on.
    fn groups_missed(
        &self,
        starts: &[PlaceId],
        direction: Direction,
        reported: &mut [bool],
    ) -> Vec<Vec<Node>> {
        let graph = self.graph();
        let reached = graph.reach(starts.iter().map(|place| place.index()), direction);
        let is_missed = |vertex: &usize| !reached[*vertex] && !reported[*vertex];
        let count = graph.vertex_count();
        let missed = Adjacency::new(count, |vertex| graph.adjacent(vertex).filter(is_missed));
        let components: Vec<Vec<usize>> = missed.groups((0..count).filter(is_missed)).collect();
        let mut groups = Vec::new();
        for mut group in components {
            for &vertex in &group {
                reported[vertex] = true;
            }
            group.sort_by_key(|&vertex| {
                let follows_another = graph.neighbours(vertex, direction.reversed()).len() > 0;
                (follows_another, graph.rank(graph.node(vertex)))
            });
            groups.push(group.into_iter().map(|vertex| graph.node(vertex)).collect());
        }
        groups
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::sketch::Sketch;

    #[test]
    fn a_place_that_is_only_reset_ends_the_net_if_no_other_does() {
        let end_places = |text| {
            let sketch = Sketch::new(text);
            sketch
                .net
                .workflow()
                .ok()
                .map(|workflow| sketch.names(workflow.end_places))
        };
        assert_eq!(end_places("a: i -> p; b: p ~o -> o").as_deref(), Some("o"));
        assert_eq!(
            end_places("a: i -> p flag; b: p ~flag -> o").as_deref(),
            Some("o")
        );
        assert_eq!(end_places("a: i -> p flag; b: p ~flag ~o -> o"), None);
    }

    #[test]
    fn nodes_that_are_off_the_way_together_are_one_violation() {
        let sketch = Sketch::new("work: i -> o; enter: i -> p; spin: p -> q; back: q -> p");
        let violations = sketch.net.workflow().unwrap_err();
        let [Violation::DeadEnd(group)] = &violations[..] else {
            panic!("{violations:?}")
        };
        assert_eq!(sketch.names(group.iter().copied()), "enter p spin q back");
    }
}
