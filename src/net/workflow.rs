//! The conditions that make a net a workflow net.

use super::{Direction, Net, Node, PlaceId};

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
        let (start_places, end_places) = (ends(Direction::Backward), ends(Direction::Forward));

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

    /// The connected groups of unreported nodes that a walk from `starts` does not reach. Each
    /// begins with the node that the rest of it hangs on.
    fn groups_missed(
        &self,
        starts: &[PlaceId],
        direction: Direction,
        reported: &mut [bool],
    ) -> Vec<Vec<Node>> {
        let graph = self.graph();
        let reached = graph.reach(starts.iter().map(|place| place.index()), direction);
        let mut groups = Vec::new();
        for first in 0..graph.vertex_count() {
            if reached[first] || std::mem::replace(&mut reported[first], true) {
                continue;
            }
            let mut group = vec![first];
            let mut head = 0;
            while let Some(&vertex) = group.get(head) {
                head += 1;
                for next in graph
                    .neighbours(vertex, direction)
                    .chain(graph.neighbours(vertex, direction.reversed()))
                {
                    if !reached[next] && !std::mem::replace(&mut reported[next], true) {
                        group.push(next);
                    }
                }
            }
            group.sort_by_key(|&vertex| {
                (
                    graph.neighbours(vertex, direction.reversed()).len() > 0,
                    graph.rank(graph.node(vertex)),
                )
            });
            groups.push(group.into_iter().map(|vertex| graph.node(vertex)).collect());
        }
        groups
    }
}
