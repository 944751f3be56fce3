//! Searches for small edits that do away with a soundness fault.
//!
//! Every edit that is proposed has been through the analysis. The search is bounded by the work that
//! it does and not by a clock, so the same net always gets the same repairs.

mod candidates;
mod mend;

pub(crate) use mend::Mend;

use super::flow::Reduced;
use super::{Budget, Fault, Flow, Verdict, Watch, analyze};
use crate::cancel::Cancellable;
use crate::net::{Net, PlaceId, Workflow};

const MOST_REPAIRS: usize = 3;
/// The nodes and arcs of all the edited nets that are judged, but enough for a few however large.
const WORK: usize = 250_000;
const FEWEST_TRIALS: usize = 12;
/// Once one edit makes the net sound, only so many more are tried.
const TRIALS_AFTER_SUCCESS: usize = 24;
/// The faults of so many edited nets are listed, of those that the rules reduce furthest.
const MOST_ANALYSES: usize = 6;
const SEARCH: Budget = Budget { states: 2_000, ..Budget::DEFAULT };

#[derive(Debug)]
pub(crate) struct Repair {
    pub(crate) mend: Mend,
    /// Otherwise it removes the fault, and adds none.
    pub(crate) makes_sound: bool,
    /// The place that it turns into an end place.
    pub(crate) new_end: Option<PlaceId>,
}

pub(crate) struct Patient<'a> {
    pub(crate) net: &'a Net,
    pub(crate) flow: &'a Flow,
    /// Whether the file says which places a case ends in.
    pub(crate) has_final_marking: bool,
}

impl Patient<'_> {
    /// The start stays. So do the ends that the file declares, unless a single one is left.
    fn allows(&self, before: &Workflow, after: &Workflow) -> bool {
        let may_change_ends = after.sinks.len() == 1 || !self.has_final_marking;
        after.source == before.source && (after.sinks == before.sinks || may_change_ends)
    }

    /// The few best repairs of one of the flow's faults, among those that `accept` gives something for.
    pub(crate) fn repairs<T>(
        &self,
        fault: &Fault,
        mut accept: impl FnMut(&Repair) -> Option<T>,
        watch: &Watch,
    ) -> Cancellable<Vec<T>> {
        let Self { net, flow, .. } = *self;
        let Ok(workflow) = &flow.workflow else { return Ok(Vec::new()) };
        let (mut best, mut with_new_end, mut hopeful) = (Vec::new(), None, Vec::new());
        // Where there are other faults, the most hopeful edits need a full analysis as well.
        let mut trials = (WORK / net.size() / flow.faults.len().clamp(1, 2)).max(FEWEST_TRIALS);
        for mend in candidates::candidates(net, fault) {
            watch.cancel.check()?;
            if trials == 0 || best.len() == MOST_REPAIRS {
                break;
            }
            trials -= 1;
            let mended = mend.rewiring(net).applied_to(net);
            let Some(after) = mended.workflow().ok().filter(|after| self.allows(workflow, after)) else { continue };
            let new_end = after.sinks.iter().copied().find(|&sink| !workflow.is_sink(sink));
            let reduced = Reduced::new(&mended, &after, flow.ends, watch)?;
            let makes_sound = reduced.decide(SEARCH, watch)? == Verdict::Sound;
            let repair = Repair { mend, makes_sound, new_end };
            if makes_sound && new_end.is_some() {
                // Letting a branch simply end is seldom what was meant, so the search goes on.
                with_new_end = with_new_end.or_else(|| accept(&repair));
            } else if makes_sound {
                best.extend(accept(&repair));
                trials = if best.is_empty() { trials } else { trials.min(TRIALS_AFTER_SUCCESS) };
            } else if flow.faults.len() > 1 {
                hopeful.push((new_end.is_some(), reduced.rest_size(), repair));
            }
        }
        best.extend(with_new_end.filter(|_| best.len() < MOST_REPAIRS));
        hopeful.sort_by_key(|(has_new_end, rest, _)| (*has_new_end, *rest));
        for (.., repair) in hopeful.into_iter().take(MOST_ANALYSES) {
            if best.len() < MOST_REPAIRS && self.removes(fault, &repair.mend, watch)? {
                best.extend(accept(&repair));
            }
        }
        Ok(best)
    }

    /// Whether each fault that is left is one of the others.
    fn removes(&self, fault: &Fault, mend: &Mend, watch: &Watch) -> Cancellable<bool> {
        let mended = mend.rewiring(self.net).applied_to(self.net);
        let after = analyze(&mended, self.flow.ends, SEARCH, watch)?;
        let is_old = |left: &Fault| {
            let is_same = |old: &Fault| old.cause.overlaps(&left.cause, &mended);
            !is_same(fault) && self.flow.faults.iter().any(is_same)
        };
        Ok((1..self.flow.faults.len()).contains(&after.faults.len()) && after.faults.iter().all(is_old))
    }
}
