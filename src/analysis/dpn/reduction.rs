//! Partial-order reduction: where one cluster is sure to fire and nothing else can affect it,
//! only its transitions are tried.

use fixedbitset::FixedBitSet;

use super::Subject;
use super::slice::Slice;
use crate::data::dpn::{Role, Rules, VariableId};
use crate::data::linear::{Effort, Limited, Union};
use crate::net::{Goal, Marking, Net, PlaceId, TransitionId};

/// The default reduces nothing.
#[derive(Default)]
pub(super) struct Reduction {
    /// The transitions of the clusters that may go first, if they are independent of the others.
    eligible: FixedBitSet,
}

impl Reduction {
    pub(super) fn new(
        subject: Subject<'_>,
        rules: &Rules,
        slice: &Slice,
        effort: &Effort,
    ) -> Limited<Self> {
        let (net, clusters) = (subject.net, subject.net.clusters());
        let finals: &[Marking] = match &subject.boundary.goal {
            Goal::Markings(finals) => finals,
            Goal::AnyEnd(_) => &[],
        };
        effort.spend(finals.len() * finals.len())?;
        let is_nested = |outer: &Marking| {
            finals
                .iter()
                .any(|inner| inner != outer && outer.covers(inner))
        };
        let mut eligible = FixedBitSet::with_capacity(net.transition_count());
        if net.has_special_arcs() || finals.iter().any(is_nested) {
            return Ok(Self { eligible });
        }
        let is_in_final = |place: &PlaceId| finals.iter().any(|last| last.tokens(*place) > 0);
        for cluster in clusters.ids() {
            let members = clusters.transitions(cluster);
            if !clusters.places(cluster).iter().any(is_in_final)
                && members.iter().all(|&one| goes_forward(net, one))
                && accepts_all(members, rules, slice, effort)?
            {
                eligible.extend(members.iter().map(|one| one.index()));
            }
        }
        Ok(Self { eligible })
    }

    /// Those of the transitions that have their tokens that must be tried.
    pub(super) fn choose(
        &self,
        net: &Net,
        slice: &Slice,
        marking: &Marking,
        ready: Vec<TransitionId>,
        effort: &Effort,
    ) -> Limited<Vec<TransitionId>> {
        for &first in ready
            .iter()
            .filter(|one| self.eligible.contains(one.index()))
        {
            let members = net.clusters().transitions(net.clusters().of(first));
            if members[0] == first
                && members.len() < ready.len()
                && members.iter().all(|one| ready.binary_search(one).is_ok())
                && is_independent(net, slice, marking, members, effort)?
            {
                return Ok(members.to_vec());
            }
        }
        Ok(ready)
    }
}

/// No cycle consists of such transitions alone, so no other transition is put off forever.
fn goes_forward(net: &Net, transition: TransitionId) -> bool {
    let rank = |arc: &crate::net::NetArc| net.graph().rank(arc.place);
    let last_input = net.inputs(transition).iter().map(rank).max();
    let first_output = net.outputs(transition).iter().map(rank).min();
    last_input
        .zip(first_output)
        .is_some_and(|(input, output)| input < output)
}

/// Whether one of the transitions accepts the values, whatever they are.
pub(super) fn accepts_all(
    members: &[TransitionId],
    rules: &Rules,
    slice: &Slice,
    effort: &Effort,
) -> Limited<bool> {
    let is_written = |var| !matches!(rules.encoding.role(var), Role::Now(_));
    let mut accepted = Union::none();
    for member in members {
        let own = slice.rules[member.index()]
            .certain()
            .eliminate_within(is_written, effort)?;
        accepted = accepted.or(&own.set, effort)?;
    }
    accepted.includes(&Union::all(), effort)
}

/// Whether no transition that may fire before the members shares a variable with them that one
/// of the two writes.
fn is_independent(
    net: &Net,
    slice: &Slice,
    marking: &Marking,
    members: &[TransitionId],
    effort: &Effort,
) -> Limited<bool> {
    let reads = |one: &TransitionId| &slice.reads[one.index()];
    let writes = |one: &TransitionId| &slice.rules[one.index()].writes;
    let written: Vec<&VariableId> = members.iter().flat_map(writes).collect();
    let used: Vec<&VariableId> = members
        .iter()
        .flat_map(reads)
        .chain(written.clone())
        .collect();
    if used.is_empty() {
        return Ok(true);
    }
    effort.spend(net.size() / 8)?;
    let mut markable = FixedBitSet::with_capacity(net.place_count());
    markable.extend(marking.places().map(PlaceId::index));
    let consumers = |place| net.consumers(place).iter().map(|arc| arc.transition);
    let mut open: Vec<TransitionId> = net
        .transitions()
        .filter(|&one| net.inputs(one).is_empty())
        .collect();
    open.extend(marking.places().flat_map(consumers));
    while let Some(other) = open.pop() {
        if members.contains(&other)
            || !net
                .inputs(other)
                .iter()
                .all(|arc| markable.contains(arc.place.index()))
        {
            continue;
        }
        if writes(&other).iter().any(|id| used.contains(&id))
            || reads(&other).iter().any(|id| written.contains(&id))
        {
            return Ok(false);
        }
        for arc in net.outputs(other) {
            if !markable.put(arc.place.index()) {
                open.extend(consumers(arc.place));
            }
        }
    }
    Ok(true)
}
