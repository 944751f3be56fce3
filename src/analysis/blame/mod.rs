//! From a run that goes wrong to the nodes that make it go wrong.

mod cause;
mod dead;
mod declared;
mod merge;
mod stall;

pub(crate) use cause::{Cause, Diversion, Loop, Merge, Shortage, Stall, Surplus, SurplusKind};

use super::control::history::History;
use super::control::reduced::Evidence;
use super::control::search::Finding;
use super::control::witness::{Witness, WitnessKind};
use crate::net::{Marking, Net, PlaceId, Scope, TransitionId};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) cause: Cause,
    pub(crate) witness: Witness,
    /// Whether the witness assumes that the earlier faults are fixed, so that it may not fire in
    /// the net as it is. Never so for the first.
    pub(crate) assumes_repairs: bool,
}

/// The faults that the evidence shows: one for a run, and one for each group of dead transitions.
pub(super) fn explain(net: &Net, scope: &Scope, evidence: Evidence) -> Vec<Fault> {
    let explainer = Explainer { net, scope };
    let explained = match evidence {
        Evidence::Sound | Evidence::None(_) => Vec::new(),
        Evidence::Run(run, finding) => vec![explainer.run(explainer.play(run), finding)],
        Evidence::Dead(dead) => {
            let causes = dead::causes(net, &scope.boundary.initial, &dead);
            let witness = Witness {
                dead,
                ..Witness::new(WitnessKind::DeadTransition, &explainer.play(Vec::new()))
            };
            causes
                .into_iter()
                .map(|cause| (cause, witness.clone()))
                .collect()
        }
    };
    explained
        .into_iter()
        .map(|(cause, witness)| Fault {
            cause,
            witness,
            assumes_repairs: false,
        })
        .collect()
}

struct Explainer<'a> {
    net: &'a Net,
    scope: &'a Scope,
}

impl<'a> Explainer<'a> {
    fn play(&self, run: Vec<TransitionId>) -> History<'a> {
        History::new(self.net, &self.scope.boundary.initial, run)
            .expect("a lifted run fires in the original net")
    }

    /// Where two tokens first meet. With weights or special arcs that may well be intended.
    fn collision(&self, history: &History<'_>) -> Option<(PlaceId, History<'a>)> {
        self.net
            .has_only_plain_arcs()
            .then(|| history.first_collision())?
            .map(|(place, run)| (place, self.play(run)))
    }

    fn run(&self, history: History<'a>, finding: Finding) -> (Cause, Witness) {
        if let Finding::Covers(repeat_from) = finding {
            return self.unbounded(&history, repeat_from);
        }
        let workflow = match &self.scope.workflow {
            Some(workflow) if finding != Finding::Overshoots => workflow,
            _ => return self.against_declared(&history, &finding),
        };
        let collision = self.collision(&history);
        let by_collision = || {
            collision
                .as_ref()
                .map(|(place, history)| Cause::Merge(merge::blame(history, *place)))
        };
        if let Some((place, history)) = collision
            .as_ref()
            .filter(|_| self.net.is_plain_free_choice())
        {
            let kind = if workflow.is_end_place(*place) {
                WitnessKind::ImproperCompletion
            } else {
                WitnessKind::DoubleToken
            };
            return (
                Cause::Merge(merge::blame(history, *place)),
                Witness::new(kind, history),
            );
        }
        if let Some(&end_place) = workflow
            .end_places
            .iter()
            .find(|end_place| history.tokens[end_place.index()] > 1)
        {
            let history = self.play(history.run_up_to(history.makers(end_place).take(2)));
            let cause =
                by_collision().unwrap_or_else(|| Cause::Merge(merge::blame(&history, end_place)));
            return (
                cause,
                Witness::new(WitnessKind::ImproperCompletion, &history),
            );
        }
        if let Finding::Circles(circling) = &finding {
            return (
                stall::blame_loop(&history, circling),
                Witness::new(WitnessKind::Livelock, &history),
            );
        }
        assert!(
            finding == Finding::Stuck,
            "two tokens on a place are a collision, or lie on an end place"
        );
        let stall = stall::blame(
            &history,
            &Marking::one_on_each(workflow.end_places.iter().copied()),
        );
        let witness = match (&workflow.end_places[..], stall.has) {
            (&[end_place], Some(left)) if history.tokens[end_place.index()] > 0 => {
                let run = history.run_up_to(
                    [end_place, left]
                        .into_iter()
                        .filter_map(|place| history.makers(place).next()),
                );
                Witness::new(WitnessKind::ImproperCompletion, &self.play(run))
            }
            _ => Witness::new(WitnessKind::Deadlock, &history),
        };
        // A token that is left over because there were two is not the fault of the join it waits
        // at.
        let surplus = matches!(stall.shortage, Shortage::UsedUp(_))
            .then(by_collision)
            .flatten();
        (surplus.unwrap_or(Cause::Stall(stall)), witness)
    }

    fn unbounded(&self, history: &History<'_>, repeat_from: usize) -> (Cause, Witness) {
        let before = self.play(history.run[..repeat_from].to_vec());
        let growing = history
            .marked()
            .filter(|place| history.tokens[place.index()] > before.tokens[place.index()]);
        let growing = growing
            .min_by_key(|&place| self.net.graph().rank(place))
            .expect("the marking has grown");
        // One more round leaves two tokens there, with the loop between them.
        let longer = self.play([&history.run[..], &history.run[repeat_from..]].concat());
        let merge = match self.collision(&longer) {
            Some((place, history)) => {
                Some(merge::blame(&history, place)).filter(|merge| merge.around.is_some())
            }
            None => None,
        };
        let witness = Witness {
            repeat_from: Some(repeat_from),
            ..Witness::new(WitnessKind::Unbounded, history)
        };
        let merge = merge.unwrap_or_else(|| merge::blame(&longer, growing));
        if self.scope.workflow.is_none() && merge.around.is_none() {
            return (
                declared::surplus(&longer, growing, SurplusKind::Grows),
                witness,
            );
        }
        (Cause::Merge(merge), witness)
    }
}
