//! The usual faults, as the nodes that play a part in each.

use crate::net::{Fragment, Net, NetArc, Node, PlaceId, Subnet, TransitionId};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Cause {
    Stall(Stall),
    Merge(Merge),
    Surplus(Surplus),
    /// A loop runs forever. `exit` is a way out of it that stays shut.
    NoWayOut {
        around: Loop,
        exit: Option<Stall>,
    },
    /// `followers` can never fire either, for the same reason or because `transition` cannot.
    NeverFires {
        transition: TransitionId,
        never_marked: Option<PlaceId>,
        followers: Vec<TransitionId>,
    },
}

/// A token waits forever.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Stall {
    /// `None` if the case is over, but a place that it must mark is empty.
    pub(crate) join: Option<TransitionId>,
    /// Where the token waits.
    pub(crate) has: Option<PlaceId>,
    /// The place whose tokens do not suit.
    pub(crate) lacks: PlaceId,
    pub(crate) shortage: Shortage,
    /// The last fork that the waiting token came through, and the branch that it took.
    pub(crate) sent_by: Option<(TransitionId, PlaceId)>,
}

/// Why a stalled join cannot fire.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Shortage {
    Diverted(Diversion),
    /// The join has had its token from there, and a loop may have brought it back for another.
    UsedUp(Option<Loop>),
    /// The token could only come through this transition: the join itself, or one that waits too.
    WaitsFor(TransitionId),
    /// The arc needs more tokens than there are, or is an inhibitor arc and needs fewer.
    Count {
        arc: NetArc,
        tokens: u64,
    },
    /// A loop marks both places, but in turn.
    NotTogether,
    NeverMarked,
}

/// At `choice`, `taken` fired where `missed` would have led to the token that is lacking.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Diversion {
    pub(crate) choice: PlaceId,
    pub(crate) taken: TransitionId,
    pub(crate) missed: TransitionId,
    /// Whether the token that waits has come through `taken`, rather than by a parallel branch.
    pub(crate) leads_to_waiting_token: bool,
    /// The loop that `taken` leaves while the join stays in it.
    pub(crate) leaves: Option<Loop>,
}

/// A place has more tokens than the declared markings allow, and no fork or join is to blame.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Surplus {
    pub(crate) place: PlaceId,
    /// The transition that put the last of them there. `None` if they were there from the start.
    pub(crate) maker: Option<TransitionId>,
    pub(crate) kind: SurplusKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SurplusKind {
    /// They are there when a final marking is reached.
    LeftBehind,
    /// Their number grows without bound.
    Grows,
}

/// Two tokens come to one place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Merge {
    pub(crate) place: PlaceId,
    /// The transitions that put the two tokens there.
    pub(crate) arrivals: [TransitionId; 2],
    /// Where their ways parted.
    pub(crate) fork: TransitionId,
    /// The outputs of the fork that each took. They are the same if its arc has a weight.
    pub(crate) branches: [PlaceId; 2],
    /// The loop by which the second branch comes back to the fork.
    pub(crate) around: Option<Loop>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Loop {
    /// In reading order.
    pub(crate) transitions: Vec<TransitionId>,
    /// Those of them that hold every token of the loop when they fire.
    pub(crate) synchronizers: Vec<TransitionId>,
}

impl Loop {
    /// The innermost loop through all these nodes.
    pub(super) fn through(net: &Net, nodes: &[Node]) -> Option<Self> {
        let fragment = Fragment::around(net, nodes)?;
        Some(Self {
            transitions: fragment.transitions().collect(),
            synchronizers: fragment.synchronizers(net),
        })
    }

    fn renumber(&mut self, subnet: &Subnet) {
        self.transitions
            .iter_mut()
            .chain(&mut self.synchronizers)
            .for_each(|t| *t = subnet.transition(*t));
    }
}

impl Stall {
    fn nodes(&self) -> Vec<Node> {
        let mut nodes: Vec<Node> = self.join.map(Node::from).into_iter().collect();
        nodes.extend(self.has.into_iter().chain([self.lacks]).map(Node::from));
        match &self.shortage {
            Shortage::Diverted(way) => {
                nodes.extend([Node::from(way.choice), way.taken.into(), way.missed.into()])
            }
            Shortage::WaitsFor(blocker) => nodes.push((*blocker).into()),
            Shortage::UsedUp(_)
            | Shortage::Count { .. }
            | Shortage::NotTogether
            | Shortage::NeverMarked => {}
        }
        nodes
    }

    fn renumber(&mut self, subnet: &Subnet) {
        self.join = self.join.map(|join| subnet.transition(join));
        self.has = self.has.map(|place| subnet.place(place));
        self.lacks = subnet.place(self.lacks);
        self.sent_by = self
            .sent_by
            .map(|(fork, branch)| (subnet.transition(fork), subnet.place(branch)));
        match &mut self.shortage {
            Shortage::Diverted(way) => {
                way.choice = subnet.place(way.choice);
                [way.taken, way.missed] = [way.taken, way.missed].map(|t| subnet.transition(t));
                way.leaves
                    .iter_mut()
                    .for_each(|around| around.renumber(subnet));
            }
            Shortage::UsedUp(around) => {
                around.iter_mut().for_each(|around| around.renumber(subnet))
            }
            Shortage::WaitsFor(blocker) => *blocker = subnet.transition(*blocker),
            Shortage::Count { arc, .. } => {
                (arc.place, arc.transition) =
                    (subnet.place(arc.place), subnet.transition(arc.transition));
            }
            Shortage::NotTogether | Shortage::NeverMarked => {}
        }
    }
}

impl Cause {
    /// The node most to blame.
    pub(crate) fn anchor(&self) -> Node {
        match self {
            Cause::Stall(stall)
            | Cause::NoWayOut {
                exit: Some(stall), ..
            } => stall
                .join
                .map_or(stall.has.unwrap_or(stall.lacks).into(), Node::from),
            Cause::Surplus(surplus) => surplus.place.into(),
            Cause::Merge(merge) => merge.place.into(),
            Cause::NoWayOut { around, .. } => around.transitions[0].into(),
            Cause::NeverFires { transition, .. } => (*transition).into(),
        }
    }

    /// The split at the other end of the fault.
    fn split(&self) -> Option<Node> {
        match self {
            Cause::Stall(Stall {
                shortage: Shortage::Diverted(way),
                ..
            }) => Some(way.choice.into()),
            Cause::Merge(merge) => Some(merge.fork.into()),
            _ => None,
        }
    }

    /// The few nodes that play a part, each once, with the anchor first.
    pub(crate) fn nodes(&self) -> Vec<Node> {
        let mut parts = vec![self.anchor()];
        match self {
            Cause::Stall(stall) => {
                parts.extend(stall.nodes());
                parts.extend(
                    stall
                        .sent_by
                        .iter()
                        .flat_map(|&(fork, branch)| [Node::from(fork), branch.into()]),
                );
            }
            Cause::Merge(merge) => {
                parts.push(merge.fork.into());
                parts.extend(
                    merge
                        .branches
                        .map(Node::from)
                        .into_iter()
                        .chain(merge.arrivals.map(Node::from)),
                );
            }
            Cause::Surplus(surplus) => parts.extend(surplus.maker.map(Node::from)),
            Cause::NoWayOut { exit, .. } => parts.extend(exit.iter().flat_map(Stall::nodes)),
            Cause::NeverFires { never_marked, .. } => parts.extend(never_marked.map(Node::from)),
        }
        let loop_ends = self
            .around()
            .into_iter()
            .flat_map(|around| [around.transitions.first(), around.transitions.last()]);
        parts.extend(loop_ends.flatten().map(|&end| Node::from(end)));
        let mut nodes = Vec::new();
        for node in parts {
            if !nodes.contains(&node) {
                nodes.push(node);
            }
        }
        nodes
    }

    /// The loop that plays a part, if one does.
    pub(crate) fn around(&self) -> Option<&Loop> {
        match self {
            Cause::Stall(Stall {
                shortage: Shortage::Diverted(way),
                ..
            }) => way.leaves.as_ref(),
            Cause::Stall(Stall {
                shortage: Shortage::UsedUp(around),
                ..
            })
            | Cause::Merge(Merge { around, .. }) => around.as_ref(),
            Cause::NoWayOut { around, .. } => Some(around),
            Cause::Stall(_) | Cause::Surplus(_) | Cause::NeverFires { .. } => None,
        }
    }

    /// The nodes between which the fault arises. Any region that holds them holds the fault.
    pub(in crate::analysis) fn confined_to(&self) -> Vec<Node> {
        let mut nodes = if let Cause::Stall(stall) = self {
            stall.nodes()
        } else {
            self.nodes()
        };
        nodes.extend(
            self.around()
                .iter()
                .flat_map(|around| &around.transitions)
                .map(|&t| Node::from(t)),
        );
        nodes
    }

    /// Whether the two are one mistake, seen from different branches.
    pub(in crate::analysis) fn overlaps(&self, other: &Self, net: &Net) -> bool {
        let are_rivals = matches!(other, Cause::NeverFires { .. })
            && net.clusters().of(self.anchor()) == net.clusters().of(other.anchor());
        are_rivals
            || self.anchor() == other.anchor()
            || self.split().is_some() && self.split() == other.split()
    }

    /// From the nodes of a subnet to those of the whole net.
    pub(in crate::analysis) fn renumber(&mut self, subnet: &Subnet) {
        match self {
            Cause::Stall(stall) => stall.renumber(subnet),
            Cause::Surplus(surplus) => {
                surplus.place = subnet.place(surplus.place);
                surplus.maker = surplus.maker.map(|maker| subnet.transition(maker));
            }
            Cause::Merge(merge) => {
                (merge.place, merge.fork) =
                    (subnet.place(merge.place), subnet.transition(merge.fork));
                merge.arrivals = merge.arrivals.map(|t| subnet.transition(t));
                merge.branches = merge.branches.map(|place| subnet.place(place));
                merge
                    .around
                    .iter_mut()
                    .for_each(|around| around.renumber(subnet));
            }
            Cause::NoWayOut { around, exit } => {
                around.renumber(subnet);
                exit.iter_mut().for_each(|stall| stall.renumber(subnet));
            }
            Cause::NeverFires {
                transition,
                never_marked,
                followers,
            } => {
                followers
                    .iter_mut()
                    .chain([transition])
                    .for_each(|t| *t = subnet.transition(*t));
                *never_marked = never_marked.map(|place| subnet.place(place));
            }
        }
    }
}
