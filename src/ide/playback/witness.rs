//! A run that shows a fault, as the tokens that each firing changes.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use crate::analysis::data::Run;
use crate::analysis::{self, WitnessKind};
use crate::base::cancel::{Cancel, Cancellable};
use crate::base::message::one_line;
use crate::data::Value;
use crate::diagnostics::{Diagnostic, Namer};
use crate::ide::diagram::{Evidence, evidence_of, ids};
use crate::net::{ArcKind, Net, PlaceId, TransitionId};
use crate::snapshot::{NetView, data};

/// All that a place holds.
#[derive(Debug, Serialize, JsonSchema)]
struct Tokens {
    place: String,
    count: u64,
    /// In the notation. Empty for plain tokens, and where the run has no values.
    values: Vec<String>,
}

#[derive(Debug, Serialize, JsonSchema)]
struct Firing {
    transition: String,
    /// The transition's name, as plain text.
    label: String,
    /// The places that it took from or put on, as they are afterwards.
    changes: Vec<Tokens>,
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Witness {
    /// The marking that the run starts in.
    initial: Vec<Tokens>,
    firings: Vec<Firing>,
    /// For an unbounded net, how many firings come before the part that can repeat.
    repeat_from: Option<usize>,
    /// What is wrong with the last marking. Plain text, with names in backticks.
    outcome: String,
    /// The places whose tokens are wrong there.
    culprits: Vec<String>,
}

type Marking = BTreeMap<PlaceId, u64>;

/// A run that takes an earlier fault as mended may take tokens that are not there.
fn fire(net: &Net, marking: &mut Marking, transition: TransitionId) {
    for arc in net.effects(transition) {
        let count = marking.entry(arc.place).or_default();
        *count = arc.applied_to(if arc.kind == ArcKind::Input {
            u64::max(*count, arc.weight.into())
        } else {
            *count
        });
    }
}

fn marking_after(net: &Net, source: PlaceId, run: &[TransitionId]) -> Marking {
    let mut marking = Marking::from([(source, 1)]);
    run.iter()
        .for_each(|&transition| fire(net, &mut marking, transition));
    marking
}

/// The words for a witness's last marking, and the places that they name.
fn outcome(
    view: NetView<'_>,
    source: PlaceId,
    witness: &analysis::Witness,
) -> (String, Vec<PlaceId>) {
    let marked = |is_wrong: &dyn Fn(PlaceId, u64) -> bool| -> Vec<PlaceId> {
        witness
            .marking
            .iter()
            .filter(|&&(place, count)| is_wrong(place, count))
            .map(|&(place, _)| place)
            .collect()
    };
    let (inner, doubled) = (
        marked(&|place, _| !view.net.consumers(place).is_empty()),
        marked(&|_, count| count > 1),
    );
    let words = |before: &str, places: Vec<PlaceId>, after: &str| {
        let namer = Namer::new(
            view.names,
            places.iter().map(|&place| place.into()).collect(),
        );
        (
            format!("{before}{}{after}", namer.list(places.iter().copied())),
            places,
        )
    };
    match witness.kind {
        WitnessKind::Deadlock if inner.is_empty() => words(
            "Nothing can fire, and of the ends that a case must reach, it has only ",
            marked(&|_, _| true),
            ".",
        ),
        WitnessKind::Deadlock => words(
            "Nothing can fire any more: the case is stuck at ",
            inner,
            ".",
        ),
        WitnessKind::ImproperCompletion if doubled.is_empty() => {
            words("The case has ended, but work is left at ", inner, ".")
        }
        WitnessKind::ImproperCompletion | WitnessKind::DoubleToken => {
            words("Two tokens have met on ", doubled, ".")
        }
        WitnessKind::Unbounded => {
            let before = marking_after(
                view.net,
                source,
                &witness.trace[..witness.repeat_from.unwrap_or(0)],
            );
            let grown = marked(&|place, count| count > before.get(&place).copied().unwrap_or(0));
            words(
                "These steps can repeat forever, and each round leaves more tokens on ",
                grown,
                ".",
            )
        }
        WitnessKind::Livelock | WitnessKind::DeadTransition => {
            words("No way leads to a proper end from ", inner, ".")
        }
    }
}

/// Follows a run token by token.
struct Board<'s> {
    view: NetView<'s>,
    counts: Marking,
    values: BTreeMap<PlaceId, Vec<Value>>,
}

impl<'s> Board<'s> {
    fn new(view: NetView<'s>, source: PlaceId, valued: Option<&Run>) -> Self {
        let values = valued
            .map(|run| (source, vec![run.input.clone()]))
            .into_iter()
            .collect();
        Self {
            view,
            counts: Marking::from([(source, 1)]),
            values,
        }
    }

    fn tokens(&self, place: PlaceId) -> Tokens {
        let values = self
            .values
            .get(&place)
            .into_iter()
            .flatten()
            .filter(|value| **value != Value::Plain);
        let values = values.map(Value::to_string).collect();
        Tokens {
            place: self.view.names.id(place).into_owned(),
            count: self.counts[&place],
            values,
        }
    }

    /// Returns the places that it touched.
    fn fire(
        &mut self,
        transition: TransitionId,
        valued: Option<&analysis::data::Firing>,
    ) -> Vec<PlaceId> {
        let net = self.view.net;
        fire(net, &mut self.counts, transition);
        match valued {
            Some(firing) => {
                for taken in firing
                    .taken
                    .iter()
                    .filter(|token| net.takes_from(transition, token.place))
                {
                    let held = self.values.entry(taken.place).or_default();
                    held.iter()
                        .position(|value| *value == taken.value)
                        .map(|at| held.remove(at));
                }
                let resets = net
                    .special_arcs(transition)
                    .iter()
                    .filter(|arc| arc.kind == ArcKind::Reset);
                resets.for_each(|arc| drop(self.values.remove(&arc.place)));
                for put in firing
                    .put
                    .iter()
                    .filter(|token| net.puts_on(transition, token.place))
                {
                    self.values
                        .entry(put.place)
                        .or_default()
                        .push(put.value.clone());
                }
            }
            None => net
                .effects(transition)
                .for_each(|arc| drop(self.values.remove(&arc.place))),
        }
        let mut places: Vec<PlaceId> = net.effects(transition).map(|arc| arc.place).collect();
        places.sort_unstable();
        places.dedup();
        places
    }
}

/// A witness with no outcome yet. `valued` may have values for only the first firings.
fn play(
    view: NetView<'_>,
    source: PlaceId,
    trace: &[TransitionId],
    valued: Option<&Run>,
    hidden: &Marking,
) -> Witness {
    let mut board = Board::new(view, source, valued);
    let initial = vec![board.tokens(source)];
    let firings = trace.iter().enumerate().map(|(at, &transition)| {
        let touched = board.fire(transition, valued.and_then(|run| run.firings.get(at)));
        let shown = touched
            .into_iter()
            .filter(|place| !hidden.contains_key(place));
        Firing {
            transition: view.names.id(transition).into_owned(),
            label: one_line(&view.names.label(transition)).into_owned(),
            changes: shown.map(|place| board.tokens(place)).collect(),
        }
    });
    Witness {
        initial,
        firings: firings.collect(),
        repeat_from: None,
        outcome: String::new(),
        culprits: Vec::new(),
    }
}

fn of_flow(
    view: NetView<'_>,
    source: PlaceId,
    fault: &analysis::Fault,
    cancel: &Cancel,
) -> Witness {
    let witness = &fault.witness;
    // Where an earlier fault is taken as mended, the tokens of its other branches are never collected.
    let mut strays = marking_after(view.net, source, &witness.trace);
    strays.retain(|place, count| {
        *count > 0 && witness.marking.iter().all(|(marked, _)| marked != place)
    });
    let colored = data::of(view).filter(|_| data::has_data(view));
    let valued = colored.and_then(|data| {
        data.values_along(&witness.trace, &data::budget(view, cancel))
            .ok()
    });

    let (mut outcome, culprits) = outcome(view, source, witness);
    if fault.assumes_repairs {
        outcome.push_str(" This run takes the faults before this one as mended.");
    } else if let Some(run) = valued.as_ref().filter(|run| !run.is_whole) {
        outcome.push_str(&format!(
            " No values pass the guards of step {}.",
            run.firings.len() + 1
        ));
    }
    let played = play(view, source, &witness.trace, valued.as_ref(), &strays);
    Witness {
        repeat_from: witness.repeat_from,
        outcome,
        culprits: ids(view, culprits),
        ..played
    }
}

fn of_data(
    view: NetView<'_>,
    source: PlaceId,
    fault: &analysis::data::Fault,
    diagnostic: &Diagnostic,
) -> Witness {
    let trace: Vec<TransitionId> = fault
        .run
        .iter()
        .flat_map(|run| &run.firings)
        .map(|one| one.transition)
        .collect();
    let mut culprits = ids(view, fault.tokens.iter().map(|token| token.place));
    culprits.retain(|place| diagnostic.nodes.contains(place));
    let mut outcome = format!("{}.", diagnostic.message);
    if let Some(first) = outcome.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    Witness {
        outcome,
        culprits,
        ..play(view, source, &trace, fault.run.as_ref(), &Marking::new())
    }
}

/// The run of one of the diagram's faults. `None` if there is no such fault, or it has no run.
pub(crate) fn witness(
    view: NetView<'_>,
    fault: usize,
    cancel: &Cancel,
) -> Cancellable<Option<Witness>> {
    let found = evidence_of(view, fault).filter(|(_, evidence)| evidence.has_run());
    let (Some((diagnostic, evidence)), Ok(workflow)) = (found, &*view.workflow()) else {
        return Ok(None);
    };
    let witness = match evidence {
        Evidence::ControlFlow(fault) => of_flow(view, workflow.start_place, fault, cancel),
        Evidence::Data(fault) => of_data(view, workflow.start_place, fault, &diagnostic),
    };
    cancel.check().map(|()| Some(witness))
}
