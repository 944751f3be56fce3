//! Explains a run that misses the declared final markings.

use super::{Cause, Explainer, Shortage, Surplus, SurplusKind, merge, stall};
use crate::analysis::control::history::History;
use crate::analysis::control::search::Finding;
use crate::analysis::control::witness::{Witness, WitnessKind};
use crate::net::{Marking, PlaceId};

/// The final marking from which the fewest tokens differ. One that is covered comes first.
fn nearest<'m>(finals: &'m [Marking], reached: &Marking) -> &'m Marking {
    let beyond = |more: &Marking, less: &Marking| -> u64 {
        more.iter()
            .map(|(place, count)| count.saturating_sub(less.tokens(place)))
            .sum()
    };
    let distance = |last: &&Marking| {
        (
            !reached.covers(last),
            beyond(reached, last) + beyond(last, reached),
        )
    };
    finals
        .iter()
        .min_by_key(distance)
        .expect("a final marking is declared")
}

pub(super) fn surplus(history: &History<'_>, place: PlaceId, kind: SurplusKind) -> Cause {
    let maker = history.makers(place).last().map(|event| history.run[event]);
    Cause::Surplus(Surplus { place, maker, kind })
}

impl Explainer<'_> {
    pub(super) fn against_declared(
        &self,
        history: &History<'_>,
        finding: &Finding,
    ) -> (Cause, Witness) {
        let reached = Marking::from_counts(&history.tokens);
        let goal = &self.scope.boundary.goal;
        let wanted = nearest(goal.finals(), &reached);
        let (cause, kind) = match finding {
            _ if goal.is_overshot(&reached) => (
                self.overshoot(history, wanted),
                WitnessKind::ImproperCompletion,
            ),
            Finding::Circles(circling) => {
                (stall::blame_loop(history, circling), WitnessKind::Livelock)
            }
            _ => (
                Cause::Stall(stall::blame(history, wanted)),
                WitnessKind::Deadlock,
            ),
        };
        (cause, Witness::new(kind, history))
    }

    /// The run ends with the tokens that are `wanted`, and more.
    fn overshoot(&self, history: &History<'_>, wanted: &Marking) -> Cause {
        let waiting = stall::first_join(history, wanted);
        if let Some(stall) = waiting.filter(|stall| matches!(stall.shortage, Shortage::Diverted(_)))
        {
            return Cause::Stall(stall);
        }
        // Where the file itself puts two tokens on a place, two that meet may be intended.
        let is_safe = |marking: &Marking| marking.iter().all(|(_, count)| count == 1);
        if is_safe(&self.scope.boundary.initial)
            && is_safe(wanted)
            && let Some((place, shorter)) = self.collision(history)
        {
            let merge = merge::blame(&shorter, place);
            if merge.branches[0] != merge.branches[1] {
                return Cause::Merge(merge);
            }
        }
        let extra = history
            .marked()
            .filter(|&place| history.tokens[place.index()] > wanted.tokens(place));
        let place = extra.min_by_key(|&place| self.net.graph().rank(place));
        surplus(
            history,
            place.expect("the marking strictly covers a final one"),
            SurplusKind::LeftBehind,
        )
    }
}
