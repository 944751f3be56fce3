//! Searches for small edits that remove a soundness fault.
//!
//! Every edit that is proposed has been through the analysis. The search is bounded by the work
//! that it does and not by a clock, so the same net always gets the same repairs.

mod candidates;
mod edit;

pub(crate) use edit::NetEdit;

use super::control::reduced::Reduced;
use super::{Budget, ControlFlow, Fault, Verdict, Watch, analyze};
use crate::base::cancel::Cancellable;
use crate::net::{Criterion, Net, PlaceId, Scope};

/// A longer list would crowd the other actions out of the menu.
const MOST_REPAIRS: usize = 3;
/// The nodes and arcs of all the edited nets that are judged, but enough for a few however large.
const WORK: usize = 250_000;
const FEWEST_TRIALS: usize = 12;
/// Once one edit makes the net sound, only so many more are tried.
const TRIALS_AFTER_SUCCESS: usize = 24;
/// The faults of so many edited nets are listed, of those that the rules reduce furthest.
const MOST_ANALYSES: usize = 6;
/// An edit whose result needs a longer search than this is not offered.
const SEARCH: Budget = Budget {
    states: 2_000,
    ..Budget::DEFAULT
};

#[derive(Debug)]
pub(crate) struct Repair {
    pub(crate) edit: NetEdit,
    /// Otherwise it removes the fault, and adds none.
    pub(crate) makes_sound: bool,
    /// The place that it turns into an end place.
    pub(crate) new_end: Option<PlaceId>,
}

pub(crate) struct UnsoundNet<'a> {
    pub(crate) net: &'a Net,
    pub(crate) flow: &'a ControlFlow,
    pub(crate) criterion: &'a Criterion,
}

impl UnsoundNet<'_> {
    /// The scope of an edited net, and the place that the edit has made an end place. `None` if
    /// the edit changes too much.
    fn scope_of(&self, edited: &Net) -> Option<(Scope, Option<PlaceId>)> {
        let after = self.criterion.workflow(edited);
        let scope = self.criterion.scope(edited, after.as_ref().ok())?;
        let (before, after) = match (&self.flow.workflow, after) {
            (Ok(before), Ok(after)) => (before, after),
            (Ok(_), Err(_)) => return None,
            (Err(_), Ok(_)) => return Some((scope, None)),
            (Err(before), Err(after)) => {
                return (after.len() <= before.len()).then_some((scope, None));
            }
        };
        // The start stays. So do the ends that the file declares, unless a single one is left.
        let may_change_ends = after.end_places.len() == 1 || self.criterion.finals.is_empty();
        let keeps_ends = after.end_places == before.end_places || may_change_ends;
        let new_end = after
            .end_places
            .iter()
            .copied()
            .find(|&end| !before.is_end_place(end));
        (after.start_place == before.start_place && keeps_ends).then_some((scope, new_end))
    }

    /// The few best repairs of one of the flow's faults, among those that `accept` gives something
    /// for.
    pub(crate) fn repairs<T>(
        &self,
        fault: &Fault,
        mut accept: impl FnMut(&Repair) -> Option<T>,
        watch: &Watch,
    ) -> Cancellable<Vec<T>> {
        let Self { net, flow, .. } = *self;
        let (mut best, mut with_new_end, mut hopeful) = (Vec::new(), None, Vec::new());
        // Where there are other faults, the most hopeful edits need a full analysis as well.
        let mut trials = (WORK / net.size() / flow.faults.len().clamp(1, 2)).max(FEWEST_TRIALS);
        for edit in candidates::candidates(net, fault) {
            watch.cancel.check()?;
            if trials == 0 || best.len() == MOST_REPAIRS {
                break;
            }
            trials -= 1;
            let edited = edit.rewiring(net).applied_to(net);
            let Some((scope, new_end)) = self.scope_of(&edited) else {
                continue;
            };
            let reduced = Reduced::new(&edited, &scope, watch)?;
            let makes_sound = reduced.decide(SEARCH, watch)? == Verdict::Sound;
            let repair = Repair {
                edit,
                makes_sound,
                new_end,
            };
            if makes_sound && new_end.is_some() {
                // Letting a branch simply end is seldom what was meant, so the search goes on.
                with_new_end = with_new_end.or_else(|| accept(&repair));
            } else if makes_sound {
                best.extend(accept(&repair));
                trials = if best.is_empty() {
                    trials
                } else {
                    trials.min(TRIALS_AFTER_SUCCESS)
                };
            } else if flow.faults.len() > 1 {
                hopeful.push((new_end.is_some(), reduced.work_left(), repair));
            }
        }
        best.extend(with_new_end.filter(|_| best.len() < MOST_REPAIRS));
        hopeful.sort_by_key(|(has_new_end, residual, _)| (*has_new_end, *residual));
        for (.., repair) in hopeful.into_iter().take(MOST_ANALYSES) {
            if best.len() < MOST_REPAIRS && self.removes(fault, &repair.edit, watch)? {
                best.extend(accept(&repair));
            }
        }
        Ok(best)
    }

    /// Whether each fault that is left is one of the others.
    fn removes(&self, fault: &Fault, edit: &NetEdit, watch: &Watch) -> Cancellable<bool> {
        let edited = edit.rewiring(self.net).applied_to(self.net);
        let after = analyze(&edited, self.criterion, SEARCH, watch)?;
        let is_old = |left: &Fault| {
            let is_same = |old: &Fault| old.cause.overlaps(&left.cause, &edited);
            !is_same(fault) && self.flow.faults.iter().any(is_same)
        };
        Ok((1..self.flow.faults.len()).contains(&after.faults.len())
            && after.faults.iter().all(is_old))
    }
}
