//! Describes any net: its behavior, the weaker kinds of soundness, and its structure.

mod answer;
mod behavior;
mod components;
mod explorer;
mod handles;
mod nearby;
mod soundness;
mod structure;

use answer::Allowance;
pub(crate) use answer::{Answer, Example};
pub(crate) use behavior::Behavior;
pub(crate) use components::Cover;
use explorer::Explorer;
pub(crate) use handles::Handle;
pub(crate) use soundness::{Failure, Soundness};
pub(crate) use structure::{MOST_EVIDENCE, Structure, Unfree};

use super::control::reduced::Reduced;
use super::control::search::{Budget, Watch};
use super::control::verdict::Verdict;
use crate::base::cancel::Cancellable;
use crate::net::{Criterion, Marking, Net};

#[derive(Debug)]
pub(crate) struct Inspection {
    pub(crate) behavior: Behavior,
    /// `None` if the net has no start and end to judge it by.
    pub(crate) soundness: Option<Soundness>,
    /// `None` if it is not a workflow net.
    pub(crate) structure: Option<Structure>,
}

/// The declared marking, or else one token on the only start place, or else no token.
fn initial_marking(net: &Net, criterion: &Criterion) -> Marking {
    let is_start = |&place: &_| net.producers(place).is_empty() && !net.consumers(place).is_empty();
    let start_places: Vec<_> = net.places().filter(is_start).collect();
    match (criterion.initial.places().len(), start_places.len()) {
        (0, 1) => Marking::one_on_each(start_places),
        _ => criterion.initial.clone(),
    }
}

pub(crate) fn inspect(
    net: &Net,
    criterion: &Criterion,
    budget: Budget,
    watch: &Watch,
) -> Cancellable<Inspection> {
    let allowance = Allowance {
        states: budget.states,
        bytes: budget.bytes(),
        cancel: &watch.cancel,
    };
    let workflow = criterion.workflow(net).ok();
    let initial = initial_marking(net, criterion);
    let mut explorer = Explorer::new(net, &initial, allowance)?;
    let behavior = explorer.behavior()?;
    let mut soundness = None;
    if let Some(scope) = &criterion.scope(net, workflow.as_ref()) {
        let boundary = &scope.boundary;
        if boundary.initial != initial {
            drop(explorer);
            explorer = Explorer::new(net, &boundary.initial, allowance)?;
        }
        let mut found = explorer.soundness(boundary)?;
        drop(explorer);
        // The rules decide nets whose markings no diagram can hold.
        if !found.is_known()
            && found.weak.holds() != Some(false)
            && Reduced::new(net, scope, watch)?.decide(budget, watch)? == Verdict::Sound
        {
            found = Soundness::of_sound_net(boundary);
        }
        soundness = Some(found);
    }
    let structure = workflow.map(|workflow| structure::structure(net, &workflow, allowance));
    Ok(Inspection {
        behavior,
        soundness,
        structure: structure.transpose()?,
    })
}
