//! Tells a net's faults apart.
//!
//! A fault is confined to the smallest region around it that has one entry and one exit. With that
//! region straightened, whatever is still wrong cannot follow from it.

use super::blame::{self, Fault};
use super::control::history::History;
use super::control::reduced::{Evidence, Reduced};
use super::control::search::{Budget, Watch};
use super::control::witness::Witness;
use crate::base::cancel::Cancellable;
use crate::net::{Ends, Net, Node, PlaceId, Region, Subnet, Workflow};

pub(super) const MOST_FAULTS: usize = 25;
/// Each further fault costs one more analysis. Past this many nodes and arcs in all, the residual of
/// them shows once the first are mended.
const MOST_WORK: usize = 500_000;
/// The verdict is known by then, so the searches need not be thorough.
const FURTHER_SEARCH: Budget = Budget {
    states: 20_000,
    ..Budget::DEFAULT
};

pub(super) fn find(
    net: &Net,
    workflow: &Workflow,
    ends: Ends,
    evidence: Evidence,
    watch: &Watch,
) -> Cancellable<Vec<Fault>> {
    let mut faults = blame::explain(net, workflow, evidence);
    let (source, mut suspects) = (workflow.start_place, suspects_of(&faults));
    let mut current: Option<Subnet> = None;
    let mut work = 0;
    for _ in 0..2 * MOST_FAULTS {
        let whole = current.as_ref().map_or(net, |subnet| &subnet.net);
        if suspects.is_empty()
            || faults.len() >= MOST_FAULTS
            || work > MOST_WORK
            || net.has_special_arcs()
        {
            break;
        }
        work += whole.size();
        let Some(smaller) =
            Region::around(whole, &suspects).map(|region| region.straightened(whole))
        else {
            break;
        };
        let Some(workflow) = smaller
            .net
            .workflow()
            .ok()
            .filter(|_| smaller.net.size() < whole.size())
        else {
            break;
        };
        let evidence =
            Reduced::new(&smaller.net, &workflow, ends, watch)?.evidence(FURTHER_SEARCH, watch)?;
        let found = blame::explain(&smaller.net, &workflow, evidence);
        suspects = suspects_of(&found);
        let smaller = match &current {
            Some(outer) => smaller.within(outer),
            None => smaller,
        };
        for mut fault in found {
            fault.cause.renumber(&smaller);
            if !faults
                .iter()
                .any(|known| known.cause.overlaps(&fault.cause, net))
            {
                faults.push(in_whole_net(fault, &smaller, net, source));
            }
        }
        current = Some(smaller);
    }
    faults.truncate(MOST_FAULTS);
    Ok(faults)
}

/// Transitions that never fire are found only where nothing else is wrong, so they leave no suspects.
fn suspects_of(faults: &[Fault]) -> Vec<Node> {
    faults
        .iter()
        .filter(|fault| fault.witness.dead.is_empty())
        .flat_map(|fault| fault.cause.confined_to())
        .collect()
}

fn in_whole_net(mut fault: Fault, subnet: &Subnet, net: &Net, source: PlaceId) -> Fault {
    let witness = &mut fault.witness;
    witness
        .trace
        .iter_mut()
        .chain(&mut witness.dead)
        .for_each(|step| *step = subnet.transition(*step));
    witness
        .marking
        .iter_mut()
        .for_each(|(place, _)| *place = subnet.place(*place));
    let replayed = History::new(net, source, witness.trace.clone())
        .map(|history| Witness::new(witness.kind, &history));
    fault.assumes_repairs = !witness.dead.is_empty()
        || replayed.is_none_or(|replayed| replayed.marking != witness.marking);
    fault
}
