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
use crate::net::{Marking, Net, Node, Region, Scope, Subnet};

/// Nobody fixes more faults than this before checking again.
const MOST_FAULTS: usize = 25;
/// A round may find a fault that is known already, so there are more rounds than faults.
const MOST_ROUNDS: usize = 2 * MOST_FAULTS;
/// Each further fault costs one more analysis. Past this many nodes and arcs in all, the other
/// faults show once the first are fixed.
const MOST_WORK: usize = 500_000;
/// The verdict is known by then, so the searches need not be thorough.
const FURTHER_SEARCH: Budget = Budget {
    states: 20_000,
    ..Budget::DEFAULT
};

/// The faults, and whether the listing stopped at one of its limits.
pub(super) fn find(
    net: &Net,
    scope: &Scope,
    evidence: Evidence,
    watch: &Watch,
) -> Cancellable<(Vec<Fault>, bool)> {
    let mut faults = blame::explain(net, scope, evidence);
    let mut suspects = suspects_of(&faults);
    // Special arcs and declared markings reach into a region from outside.
    if net.has_special_arcs() || scope.workflow.is_none() {
        suspects.clear();
    }
    let mut current: Option<Subnet> = None;
    let mut work = 0;
    let mut is_cut_off = false;
    for round in 0.. {
        if suspects.is_empty() {
            break;
        }
        if faults.len() >= MOST_FAULTS || round == MOST_ROUNDS || work > MOST_WORK {
            is_cut_off = true;
            break;
        }
        let whole = current.as_ref().map_or(net, |subnet| &subnet.net);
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
        let inner = Scope::of_workflow(&smaller.net, &workflow, scope.ends());
        let evidence =
            Reduced::new(&smaller.net, &inner, watch)?.evidence(FURTHER_SEARCH, watch)?;
        let found = blame::explain(&smaller.net, &inner, evidence);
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
                faults.push(in_whole_net(fault, &smaller, net, &scope.boundary.initial));
            }
        }
        current = Some(smaller);
    }
    is_cut_off |= faults.len() > MOST_FAULTS;
    faults.truncate(MOST_FAULTS);
    Ok((faults, is_cut_off))
}

/// Transitions that never fire are found only where nothing else is wrong, so they leave no
/// suspects.
fn suspects_of(faults: &[Fault]) -> Vec<Node> {
    faults
        .iter()
        .filter(|fault| fault.witness.dead.is_empty())
        .flat_map(|fault| fault.cause.confined_to())
        .collect()
}

fn in_whole_net(mut fault: Fault, subnet: &Subnet, net: &Net, initial: &Marking) -> Fault {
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
    let replayed = History::new(net, initial, witness.trace.clone())
        .map(|history| Witness::new(witness.kind, &history));
    fault.assumes_repairs = !witness.dead.is_empty()
        || replayed.is_none_or(|replayed| replayed.marking != witness.marking);
    fault
}
