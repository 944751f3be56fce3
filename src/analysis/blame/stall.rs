//! Finds the join at which tokens wait first, and why the token that it lacks never came.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Cause, Diversion, Loop, Shortage, Stall};
use crate::analysis::control::history::{Event, History};
use crate::net::{ArcKind, Marking, Net, NetArc, Node, PlaceId, TransitionId};

/// Following one waiting join to the next costs a pass over the net each time.
const MOST_JOINS: usize = 16;

/// The run must end in a dead marking that is no proper end. `wanted` has the tokens that may stay.
pub(super) fn blame(history: &History<'_>, wanted: &Marking) -> Stall {
    if let Some(stall) = first_join(history, wanted) {
        return stall;
    }
    let rank = |place: &PlaceId| history.net.graph().rank(*place);
    let lacking = wanted
        .places()
        .filter(|&place| history.tokens[place.index()] < wanted.tokens(place));
    let lacks = lacking
        .min_by_key(rank)
        .expect("the marking is no proper end");
    let way = look_upstream(history, &[lacks], None).diversion;
    Stall {
        join: None,
        has: unwanted(history, wanted).min_by_key(rank),
        lacks,
        shortage: way.map_or(Shortage::NeverMarked, |(way, _)| Shortage::Diverted(way)),
        sent_by: None,
    }
}

/// The places that hold more tokens than are `wanted`.
fn unwanted(history: &History<'_>, wanted: &Marking) -> impl Iterator<Item = PlaceId> {
    history
        .marked()
        .filter(|&place| history.tokens[place.index()] > wanted.tokens(place))
}

/// The first join at which a token that is not `wanted` waits, if there is one.
pub(super) fn first_join(history: &History<'_>, wanted: &Marking) -> Option<Stall> {
    let waits_at = |place: PlaceId| Some((nearest_to_firing(history, place)?, place));
    let is_disabled = |&(join, _): &(TransitionId, PlaceId)| unmet(history, join).next().is_some();
    let joins = unwanted(history, wanted).filter_map(waits_at);
    let first = joins.min_by_key(|&(join, _)| history.net.graph().rank(join));
    let (mut join, mut has) = first.filter(is_disabled)?;
    let mut seen = vec![join];
    loop {
        let (stall, upstream) = stall_at(
            history,
            join,
            has,
            &unmet(history, join).collect::<Vec<NetArc>>(),
        );
        match upstream.and_then(waits_at).filter(is_disabled) {
            Some((next, place)) if !seen.contains(&next) && seen.len() < MOST_JOINS => {
                (join, has) = (next, place)
            }
            _ => return Some(stall),
        }
        seen.push(join);
    }
}

/// The run must end where the `circling` transitions fire forever.
pub(super) fn blame_loop(history: &History<'_>, circling: &[TransitionId]) -> Cause {
    let net = history.net;
    let mut transitions = circling.to_vec();
    transitions.sort_by_key(|&transition| net.graph().rank(transition));
    let members: FxHashSet<TransitionId> = circling.iter().copied().collect();
    let places: FxHashSet<PlaceId> = circling
        .iter()
        .flat_map(|&t| net.outputs(t))
        .map(|arc| arc.place)
        .collect();
    // What the loop itself marks in turn is not what keeps an exit shut.
    let shut = |exit: TransitionId| {
        unmet(history, exit)
            .filter(|arc| !places.contains(&arc.place))
            .count()
    };
    let exits = places
        .iter()
        .flat_map(|&place| net.consumers(place))
        .filter(|arc| !members.contains(&arc.transition));
    let exit =
        exits.min_by_key(|arc| (shut(arc.transition) == 0, shut(arc.transition), arc.order()));
    let exit = exit.and_then(|arc| {
        let outside: Vec<NetArc> = unmet(history, arc.transition)
            .filter(|arc| !places.contains(&arc.place))
            .collect();
        if !outside.is_empty() {
            return Some(stall_at(history, arc.transition, arc.place, &outside).0);
        }
        let inputs = net.inputs(arc.transition);
        let lacks = inputs
            .iter()
            .find(|other| other.place != arc.place)
            .filter(|_| inputs.iter().all(NetArc::is_plain))?
            .place;
        Some(Stall {
            join: Some(arc.transition),
            has: Some(arc.place),
            lacks,
            shortage: Shortage::NotTogether,
            sent_by: None,
        })
    });
    Cause::NoWayOut {
        around: Loop {
            transitions,
            synchronizers: Vec::new(),
        },
        exit,
    }
}

fn unmet<'a>(
    history: &'a History<'_>,
    transition: TransitionId,
) -> impl Iterator<Item = NetArc> + 'a {
    history
        .net
        .arcs_of(transition)
        .iter()
        .copied()
        .filter(|arc| !arc.allows(history.tokens[arc.place.index()]))
}

/// Of the transitions that would take the place's token, the one that lacks the least. A wide join
/// is asked about from each of its places, so a free choice is answered without counting.
fn nearest_to_firing(history: &History<'_>, place: PlaceId) -> Option<TransitionId> {
    let net = history.net;
    let takers = net.consumers(place).iter().chain(
        net.observers(place)
            .iter()
            .filter(|arc| arc.kind == ArcKind::Reset),
    );
    let mut takers = takers.map(|arc| arc.transition);
    if net.consumers(place).len() == 1 || net.clusters().is_free_choice(net.clusters().of(place)) {
        return takers.next();
    }
    takers.min_by_key(|&taker| (unmet(history, taker).count(), net.graph().rank(taker)))
}

/// Also gives a place further up where another token waits, if that is all that explains this one.
fn stall_at(
    history: &History<'_>,
    join: TransitionId,
    has: PlaceId,
    unmet: &[NetArc],
) -> (Stall, Option<PlaceId>) {
    let net = history.net;
    let stall = |lacks: PlaceId, shortage: Shortage| Stall {
        join: Some(join),
        has: Some(has),
        lacks,
        shortage,
        sent_by: last_fork(history, has),
    };
    if let Some(&arc) = unmet
        .iter()
        .find(|arc| history.tokens[arc.place.index()] > 0)
    {
        return (
            stall(
                arc.place,
                Shortage::Count {
                    arc,
                    tokens: history.tokens[arc.place.index()],
                },
            ),
            None,
        );
    }
    let lacking: Vec<PlaceId> = unmet.iter().map(|arc| arc.place).collect();
    let fired_before = history
        .last_taker(has)
        .filter(|&event| net.takes_from(history.run[event], lacking[0]));
    let upstream = look_upstream(history, &lacking, fired_before);
    if let Some((mut way, lacks)) = upstream.diversion {
        way.leads_to_waiting_token = history
            .last_taker(way.choice)
            .is_some_and(|e| history.past(history.makers(has))[e]);
        let around = Loop::through(net, &[join.into(), way.missed.into()]);
        way.leaves = around.filter(|around| !around.transitions.contains(&way.taken));
        return (stall(lacks, Shortage::Diverted(way)), None);
    }
    match upstream.waiting {
        Some((place, blocker, lacks)) if fired_before.is_none() || blocker != join => {
            (stall(lacks, Shortage::WaitsFor(blocker)), Some(place))
        }
        _ if fired_before.is_some() => (
            stall(
                lacking[0],
                Shortage::UsedUp(Loop::through(net, &[join.into(), has.into()])),
            ),
            None,
        ),
        _ => (stall(lacking[0], Shortage::NeverMarked), None),
    }
}

fn last_fork(history: &History<'_>, place: PlaceId) -> Option<(TransitionId, PlaceId)> {
    let last = history.makers(place).last().map(|maker| (place, maker));
    let mut way_back = std::iter::successors(last, |&(_, event)| {
        history.inputs_of(event).max_by_key(|input| input.1)
    });
    let (branch, event) =
        way_back.find(|&(_, event)| history.net.outputs(history.run[event]).len() > 1)?;
    Some((history.run[event], branch))
}

/// What stopped a token on each way to some empty places. Each comes with the one it was bound for.
#[derive(Default)]
struct Upstream {
    /// The last choice that went another way.
    diversion: Option<(Diversion, PlaceId)>,
    /// The nearest token that still waits, and the transition that it waits at.
    waiting: Option<(PlaceId, TransitionId, PlaceId)>,
}

/// Choices that led to `fired_before` belong to an earlier round, and explain nothing.
fn look_upstream(
    history: &History<'_>,
    lacking: &[PlaceId],
    fired_before: Option<Event>,
) -> Upstream {
    let net: &Net = history.net;
    let earlier_round = history.past(fired_before);
    let mut seen = vec![false; net.graph().vertex_count()];
    let mut visit = |node: Node| !std::mem::replace(&mut seen[net.graph().vertex(node)], true);
    // A place, the transition that leads on from it, and the lacking place that this leads to.
    let mut queue: VecDeque<(PlaceId, Option<TransitionId>, PlaceId)> =
        lacking.iter().map(|&p| (p, None, p)).collect();
    let (mut upstream, mut latest) = (Upstream::default(), None);
    while let Some((place, onward, lacks)) = queue.pop_front() {
        if !visit(place.into()) {
            continue;
        }
        let taker = history
            .last_taker(place)
            .filter(|&event| !earlier_round[event]);
        if let Some(onward) = onward.filter(|_| history.tokens[place.index()] > 0) {
            upstream.waiting.get_or_insert((place, onward, lacks));
        } else if let Some(event) = taker.filter(|&event| Some(history.run[event]) != onward) {
            let taken = history.run[event];
            let missed = onward.or_else(|| {
                net.consumers(place)
                    .iter()
                    .map(|arc| arc.transition)
                    .find(|&t| t != taken)
            });
            if let Some(missed) = missed.filter(|_| Some(event) > latest) {
                latest = Some(event);
                upstream.diversion = Some((
                    Diversion {
                        choice: place,
                        taken,
                        missed,
                        leads_to_waiting_token: false,
                        leaves: None,
                    },
                    lacks,
                ));
            }
        } else {
            for producer in net
                .producers(place)
                .iter()
                .map(|arc| arc.transition)
                .filter(|&t| visit(t.into()))
            {
                queue.extend(
                    net.inputs(producer)
                        .iter()
                        .map(|arc| (arc.place, Some(producer), lacks)),
                );
            }
        }
    }
    upstream
}
