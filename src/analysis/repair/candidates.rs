//! The small edits that are worth trying around some nodes, the most promising first.

use rustc_hash::FxHashSet;

use super::edit::{Branch, NetEdit};
use crate::analysis::{Cause, Fault, Shortage, Stall};
use crate::base::graph::{Adjacency, UNREACHED};
use crate::net::{ArcKind, Net, NetArc, Node, PlaceId, TransitionId};

/// Listing the edits costs about as much as to sample the net so often.
pub(super) const WORK: usize = 10;
/// New arcs are sought between this many of the nearest places and transitions.
const NEAREST: usize = 64;
/// Arcs are redirected among this many.
const NEAREST_TO_REDIRECT: usize = 8;
/// A join or a fork with more branches than this is not taken apart.
const WIDEST: usize = 16;

// A list with the pace `n` gives one candidate in every `n` turns. The more often a kind of edit
// is the repair, the lower its pace.
/// What the description of the fault suggests comes before all else.
const PACE_OF_NAMED: usize = 0;
/// Most faults are one arc too many, or one output too few.
const PACE_OF_LIKELY: usize = 2;
const PACE_OF_NEW_INPUTS: usize = 4;
const PACE_OF_RESHAPINGS: usize = 8;
/// There are very many of these, and few of them help.
const PACE_OF_REDIRECTIONS: usize = 12;

struct Surroundings<'n> {
    net: &'n Net,
    /// For each vertex, how many branchings lie between it and a blamed node.
    distance: Vec<u32>,
    /// The nearest first.
    places: Vec<PlaceId>,
    /// Likewise, but only those that fire in the witness or wait at its end. An edit of any other
    /// leaves the witness as it is.
    transitions: Vec<TransitionId>,
}

/// Around the nodes that a fault blames.
pub(super) fn against(net: &Net, fault: &Fault) -> Vec<NetEdit> {
    let witness = &fault.witness;
    let mut matters =
        vec![!witness.dead.is_empty() || fault.assumes_repairs; net.transition_count()];
    let waiting = witness
        .marking
        .iter()
        .flat_map(|&(place, _)| net.consumers(place))
        .map(|arc| arc.transition);
    let looping = fault
        .cause
        .around()
        .into_iter()
        .flat_map(|around| &around.transitions);
    for transition in witness.trace.iter().chain(looping).copied().chain(waiting) {
        matters[transition.index()] = true;
    }
    let around = Surroundings::new(net, &fault.cause.nodes(), &matters);
    in_turns(&around, around.named_by(fault))
}

/// `matters` says for each transition whether it is worth editing.
pub(super) fn around(net: &Net, nodes: &[Node], matters: &[bool]) -> Vec<NetEdit> {
    in_turns(&Surroundings::new(net, nodes, matters), Vec::new())
}

fn in_turns(around: &Surroundings<'_>, named: Vec<NetEdit>) -> Vec<NetEdit> {
    let lists = [
        (PACE_OF_NAMED, named),
        (PACE_OF_LIKELY, around.removals()),
        (PACE_OF_RESHAPINGS, around.reshapings()),
        (PACE_OF_LIKELY, around.new_outputs()),
        (PACE_OF_NEW_INPUTS, around.new_inputs()),
        (PACE_OF_REDIRECTIONS, around.redirections()),
    ];
    let paced = |(pace, list): (usize, Vec<NetEdit>)| (1..).map(move |turn| turn * pace).zip(list);
    let mut all: Vec<(usize, NetEdit)> = lists.into_iter().flat_map(paced).collect();
    all.sort_by_key(|(turn, _)| *turn);
    let mut seen = FxHashSet::default();
    all.into_iter()
        .map(|(_, edit)| edit)
        .filter(move |edit| seen.insert(edit.clone()))
        .collect()
}

/// For each vertex, the fewest branchings on a way to it from a blamed node.
fn distances(net: &Net, blamed: &[Node]) -> Vec<u32> {
    let graph = net.graph();
    // One more vertex leads to all blamed nodes.
    let root = graph.vertex_count();
    let neighbours = |vertex: usize| -> Vec<usize> {
        if vertex == root {
            blamed.iter().map(|&node| graph.vertex(node)).collect()
        } else {
            graph.adjacent(vertex).collect()
        }
    };
    let branches: Vec<bool> = (0..root)
        .map(|vertex| graph.adjacent(vertex).count() > 2)
        .collect();
    let cost = |(from, _, _): (usize, usize, &())| u32::from(from != root && branches[from]);
    let edges = Adjacency::new(root + 1, |vertex| neighbours(vertex).into_iter());
    let found = petgraph::algo::dijkstra(&edges, root, None, cost);
    (0..root)
        .map(|vertex| found.get(&vertex).copied().unwrap_or(UNREACHED))
        .collect()
}

impl<'n> Surroundings<'n> {
    fn new(net: &'n Net, blamed: &[Node], matters: &[bool]) -> Self {
        let (graph, distance) = (net.graph(), distances(net, blamed));
        let nearness = |node: Node| {
            (
                distance[graph.vertex(node)],
                !blamed.contains(&node),
                graph.rank(node),
            )
        };
        let (mut places, mut transitions): (Vec<_>, Vec<_>) =
            (net.places().collect(), net.transitions().collect());
        places.sort_by_cached_key(|&place| nearness(place.into()));
        transitions.retain(|&transition| matters[transition.index()]);
        transitions.sort_by_cached_key(|&transition| nearness(transition.into()));
        Self {
            net,
            distance,
            places,
            transitions,
        }
    }

    fn distance(&self, arc: &NetArc) -> u32 {
        let of = |node: Node| self.distance[self.net.graph().vertex(node)];
        of(arc.place.into()).saturating_add(of(arc.transition.into()))
    }

    fn has(&self, arc: &NetArc) -> bool {
        match arc.kind {
            ArcKind::Input => self.net.takes_from(arc.transition, arc.place),
            _ => self.net.puts_on(arc.transition, arc.place),
        }
    }

    /// The arcs of the same kind at the arc's transition, and at its place.
    fn siblings(&self, arc: &NetArc) -> (&'n [NetArc], &'n [NetArc]) {
        match arc.kind {
            ArcKind::Input => (
                self.net.inputs(arc.transition),
                self.net.consumers(arc.place),
            ),
            _ => (
                self.net.outputs(arc.transition),
                self.net.producers(arc.place),
            ),
        }
    }

    /// What the fault's own description suggests.
    fn named_by(&self, fault: &Fault) -> Vec<NetEdit> {
        let mut edits = Vec::new();
        match &fault.cause {
            Cause::Stall(stall)
            | Cause::NoWayOut {
                exit: Some(stall), ..
            } => {
                let Stall {
                    join,
                    has,
                    lacks,
                    shortage,
                    ..
                } = stall;
                if let Some((&join, &has)) = join.as_ref().zip(has.as_ref()) {
                    edits.extend(self.alternatives(join, ArcKind::Input, &[has, *lacks]));
                    let marked: Vec<PlaceId> = fault
                        .witness
                        .marking
                        .iter()
                        .map(|&(place, _)| place)
                        .collect();
                    edits.extend(self.alternatives(join, ArcKind::Input, &marked));
                }
                if let Shortage::Diverted(way) = shortage {
                    edits.extend(self.parallel(
                        way.choice,
                        ArcKind::Input,
                        &[way.taken, way.missed],
                    ));
                }
            }
            Cause::Merge(merge) => {
                edits.extend(self.parallel(merge.place, ArcKind::Output, &merge.arrivals));
                edits.extend(self.alternatives(merge.fork, ArcKind::Output, &merge.branches));
            }
            Cause::Surplus(_) | Cause::NoWayOut { .. } | Cause::NeverFires { .. } => {}
        }
        edits
    }

    /// One for each branch; or for those that are singled out; or some of those against the others.
    fn alternatives(
        &self,
        transition: TransitionId,
        side: ArcKind,
        singled_out: &[PlaceId],
    ) -> Vec<NetEdit> {
        let arcs = self.net.arcs_of(transition);
        let places: Vec<PlaceId> = arcs
            .iter()
            .filter(|arc| arc.kind == side)
            .map(|arc| arc.place)
            .collect();
        if !(2..=WIDEST).contains(&places.len()) || !arcs.iter().all(NetArc::is_plain) {
            return Vec::new();
        }
        let few: Vec<PlaceId> = places
            .iter()
            .copied()
            .filter(|place| singled_out.contains(place))
            .collect();
        let apart =
            |places: &[PlaceId]| places.iter().map(|&place| vec![place]).collect::<Vec<_>>();
        let against_others = |some: &[PlaceId]| {
            vec![
                places
                    .iter()
                    .copied()
                    .filter(|place| !some.contains(place))
                    .collect(),
                some.to_vec(),
            ]
        };
        let mut ways = vec![apart(&places)];
        if places.len() > 2 {
            if (2..places.len()).contains(&few.len()) {
                ways.extend([apart(&few), against_others(&few)]);
            }
            ways.extend(few.iter().map(|&one| against_others(&[one])));
        }
        ways.into_iter()
            .map(|groups| NetEdit::Alternatives {
                transition,
                side,
                groups,
            })
            .collect()
    }

    /// Of all the transitions on that side of the place, and of those that are singled out.
    fn parallel(
        &self,
        place: PlaceId,
        side: ArcKind,
        singled_out: &[TransitionId],
    ) -> Vec<NetEdit> {
        let arcs = if side == ArcKind::Input {
            self.net.consumers(place)
        } else {
            self.net.producers(place)
        };
        let all: Vec<TransitionId> = arcs
            .iter()
            .filter(|arc| arc.is_plain())
            .map(|arc| arc.transition)
            .collect();
        let few = all
            .iter()
            .copied()
            .filter(|transition| singled_out.contains(transition))
            .collect();
        let ways = [all, few]
            .into_iter()
            .filter(|transitions| (2..=WIDEST).contains(&transitions.len()));
        let branch = |arrival| Branch {
            arrivals: vec![arrival],
            skips: Vec::new(),
        };
        ways.map(|transitions| match side {
            ArcKind::Input => NetEdit::Fork { place, transitions },
            _ => NetEdit::Join {
                place,
                branches: transitions.into_iter().map(branch).collect(),
            },
        })
        .collect()
    }

    fn reshapings(&self) -> Vec<NetEdit> {
        let sides = [ArcKind::Input, ArcKind::Output];
        let mut edits: Vec<(Node, NetEdit)> = Vec::new();
        for (&one, side) in self
            .transitions
            .iter()
            .take(NEAREST)
            .flat_map(|one| sides.map(|side| (one, side)))
        {
            edits.extend(
                self.alternatives(one, side, &[])
                    .into_iter()
                    .map(|edit| (one.into(), edit)),
            );
        }
        for (&one, side) in self
            .places
            .iter()
            .take(NEAREST)
            .flat_map(|one| sides.map(|side| (one, side)))
        {
            edits.extend(
                self.parallel(one, side, &[])
                    .into_iter()
                    .map(|edit| (one.into(), edit)),
            );
        }
        edits.sort_by_key(|(node, _)| self.distance[self.net.graph().vertex(*node)]);
        edits.into_iter().map(|(_, edit)| edit).collect()
    }

    /// Of arcs that neither of their nodes needs to stay connected, and of weights.
    fn removals(&self) -> Vec<NetEdit> {
        let mut arcs: Vec<NetArc> = self
            .transitions
            .iter()
            .flat_map(|&one| self.net.arcs_of(one))
            .copied()
            .collect();
        let makes_end =
            |arc: &NetArc| arc.kind == ArcKind::Input && self.siblings(arc).1.len() == 1;
        // A stray arc is most often the one that makes a choice unfree.
        let is_free = |arc: &NetArc| {
            self.net
                .clusters()
                .is_free_choice(self.net.clusters().of(arc.transition))
        };
        arcs.sort_by_key(|arc| (makes_end(arc), self.distance(arc), is_free(arc)));
        let edits = arcs.into_iter().filter_map(|old| {
            let (at_transition, at_place) = self.siblings(&old);
            match old.kind.is_special() {
                false if old.weight > 1 => Some(NetEdit::Replace {
                    old,
                    new: NetArc { weight: 1, ..old },
                }),
                false if at_transition.len() == 1 || at_place.len() == 1 && !makes_end(&old) => {
                    None
                }
                _ => Some(NetEdit::Remove(vec![old])),
            }
        });
        edits.collect()
    }

    /// Whether the transition is the only one to take from its only input place, and has one
    /// output.
    fn is_link(&self, transition: TransitionId) -> bool {
        matches!(self.net.arcs_of(transition), [input, _] if self.net.consumers(input.place).len() == 1)
    }

    fn additions(
        &self,
        kind: ArcKind,
        transitions: &[TransitionId],
        places: &[PlaceId],
    ) -> Vec<NetArc> {
        let pairs = transitions.iter().take(NEAREST).flat_map(|&transition| {
            places.iter().take(NEAREST).map(move |&place| NetArc {
                transition,
                kind,
                place,
                weight: 1,
            })
        });
        let mut arcs: Vec<NetArc> = pairs.filter(|arc| !self.has(arc)).collect();
        arcs.sort_by_key(|arc| self.distance(arc));
        arcs
    }

    /// Along a plain sequence it makes no difference where an arc starts or ends, so one spot of
    /// each is tried.
    fn new_outputs(&self) -> Vec<NetEdit> {
        let net = self.net;
        let follows_one = |&transition: &TransitionId| {
            self.is_link(transition)
                && matches!(net.producers(net.arcs_of(transition)[0].place), [before] if net.outputs(before.transition).len() == 1)
        };
        let leads_on = |&place: &PlaceId| matches!(net.consumers(place), [next] if self.is_link(next.transition));
        let transitions: Vec<_> = self
            .transitions
            .iter()
            .copied()
            .filter(|one| !follows_one(one))
            .collect();
        let mut places = self.places.clone();
        places.retain(|place| !leads_on(place) && !net.producers(*place).is_empty());
        self.additions(ArcKind::Output, &transitions, &places)
            .into_iter()
            .map(|arc| NetEdit::Add(vec![arc]))
            .collect()
    }

    /// First those that complete a choice, then those from an end place, then any.
    fn new_inputs(&self) -> Vec<NetEdit> {
        let (net, clusters) = (self.net, self.net.clusters());
        let mut unfree: Vec<NetArc> = Vec::new();
        for &transition in self
            .transitions
            .iter()
            .filter(|&&one| !clusters.is_free_choice(clusters.of(one)))
            .take(NEAREST)
        {
            unfree.extend(self.additions(
                ArcKind::Input,
                &[transition],
                clusters.places(clusters.of(transition)),
            ));
        }
        unfree.sort_by_key(|arc| self.distance(arc));
        let ends: Vec<PlaceId> = self
            .places
            .iter()
            .copied()
            .filter(|&place| net.consumers(place).is_empty())
            .collect();
        let from_ends = self.additions(
            ArcKind::Input,
            &self.transitions,
            if ends.len() > 1 { &ends } else { &[] },
        );
        let any = self.additions(ArcKind::Input, &self.transitions, &self.places);
        unfree
            .into_iter()
            .chain(from_ends)
            .chain(any)
            .map(|arc| NetEdit::Add(vec![arc]))
            .collect()
    }

    fn redirections(&self) -> Vec<NetEdit> {
        let (transitions, places) = (
            self.transitions.iter().take(NEAREST_TO_REDIRECT),
            self.places.iter(),
        );
        let mut pairs = Vec::new();
        for &old in transitions
            .clone()
            .flat_map(|&one| self.net.arcs_of(one).iter().take(WIDEST))
        {
            let (at_transition, at_place) = self.siblings(&old);
            if old.is_plain() && at_place.len() > 1 {
                pairs.extend(
                    places
                        .clone()
                        .take(2 * NEAREST_TO_REDIRECT)
                        .map(|&place| (old, NetArc { place, ..old })),
                );
            }
            if old.is_plain() && at_transition.len() > 1 {
                pairs.extend(
                    transitions
                        .clone()
                        .map(|&transition| (old, NetArc { transition, ..old })),
                );
            }
        }
        pairs.retain(|(_, new)| !self.has(new));
        pairs.sort_by_key(|(old, new)| self.distance(old).saturating_add(self.distance(new)));
        pairs
            .into_iter()
            .map(|(old, new)| NetEdit::Replace { old, new })
            .collect()
    }
}
