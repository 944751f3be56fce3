//! A run that shows a fault, as the tokens that each firing changes.

mod dpn;

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::step::{Assignment, Step, Tokens};
use crate::analysis::data::{Run, Token};
use crate::analysis::{self, WitnessKind};
use crate::base::cancel::{Cancel, Cancellable};
use crate::base::message::one_line;
use crate::data::Value;
use crate::diagnostics::{Diagnostic, Namer};
use crate::ide::diagram::{Evidence, evidence_of, ids, sentence};
use crate::net::{ArcKind, Boundary, Marking, Net, PlaceId, TransitionId};
use crate::snapshot::{NetView, data};

#[derive(Debug, Serialize, JsonSchema)]
struct Firing {
    transition: String,
    /// The transition's name, as plain text.
    label: String,
    /// The places that it took from or put on, as they are afterwards.
    changes: Vec<Tokens>,
    /// The variables that it wrote.
    variables: Vec<Assignment>,
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Witness {
    /// The marking that the run starts in.
    initial: Vec<Tokens>,
    /// The variables that the run starts with.
    variables: Vec<Assignment>,
    firings: Vec<Firing>,
    /// For an unbounded net, how many firings come before the part that can repeat.
    repeat_from: Option<usize>,
    /// What is wrong with the last marking. Plain text, with names in backticks.
    outcome: String,
    /// The places whose tokens are wrong there.
    culprits: Vec<String>,
    /// The same run for `pnml/play`: the input if it has one, and a step for each firing.
    steps: Vec<Step>,
}

/// The tokens on each place after the run. A run that assumes an earlier repair may take tokens
/// that are not there.
fn counts_after(net: &Net, initial: &Marking, run: &[TransitionId]) -> Vec<u64> {
    let mut counts = initial.to_counts(net.place_count());
    for &transition in run {
        net.fire(transition, &mut counts);
    }
    counts
}

/// The words for a witness's last marking, and the places that they name.
fn outcome(
    view: NetView<'_>,
    initial: &Marking,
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
    if let Some(scope) = view.scope().filter(|scope| scope.workflow.is_none()) {
        let reached: Marking = witness.marking.iter().copied().collect();
        let covered = scope
            .boundary
            .goal
            .finals()
            .iter()
            .find(|last| reached.covers(last));
        match (witness.kind, covered) {
            (WitnessKind::ImproperCompletion, Some(last)) => {
                let extra = marked(&|place, count| count > last.tokens(place));
                return words(
                    "A final marking is reached, but tokens are left on ",
                    extra,
                    ".",
                );
            }
            (WitnessKind::Deadlock | WitnessKind::Livelock, _) if witness.marking.is_empty() => {
                return (
                    "No token is left, so no final marking can be reached.".to_owned(),
                    Vec::new(),
                );
            }
            (WitnessKind::Deadlock, _) => {
                return words(
                    "Nothing can fire, and this is no final marking: it has tokens on ",
                    marked(&|_, _| true),
                    ".",
                );
            }
            (WitnessKind::Livelock, _) => {
                return words(
                    "No final marking can be reached from ",
                    marked(&|_, _| true),
                    ".",
                );
            }
            _ => {}
        }
    }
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
            let before = counts_after(
                view.net,
                initial,
                &witness.trace[..witness.repeat_from.unwrap_or(0)],
            );
            let grown = marked(&|place, count| count > before[place.index()]);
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
struct TokenGame<'s> {
    view: NetView<'s>,
    counts: Vec<u64>,
    values: BTreeMap<PlaceId, Vec<Value>>,
}

impl<'s> TokenGame<'s> {
    fn new(view: NetView<'s>, initial: &Marking, valued: Option<&Run>) -> Self {
        let values = initial
            .places()
            .zip(valued.map(|run| vec![run.input.clone()]))
            .collect();
        Self {
            view,
            counts: initial.to_counts(view.net.place_count()),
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
            count: self.counts[place.index()],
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
        net.fire(transition, &mut self.counts);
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

fn steps_of(
    view: NetView<'_>,
    initial: &Marking,
    trace: &[TransitionId],
    valued: Option<&Run>,
) -> Vec<Step> {
    let assignment = |place: PlaceId, value: &Value| Assignment {
        name: view.names.id(place).into_owned(),
        value: value.literal(),
    };
    let assignments = |tokens: &[Token]| {
        Vec::from_iter(
            tokens
                .iter()
                .map(|token| assignment(token.place, &token.value)),
        )
    };
    let input = initial
        .places()
        .next()
        .zip(valued)
        .filter(|&(place, _)| data::model(view).is_colored(place));
    let input = input.map(|(place, run)| Step {
        written: vec![assignment(place, &run.input)],
        ..Step::default()
    });
    let firings = trace.iter().enumerate().map(|(at, &transition)| {
        let firing = valued.and_then(|run| run.firings.get(at));
        Step {
            transition: Some(view.names.id(transition).into_owned()),
            taken: firing.map_or_else(Vec::new, |firing| assignments(&firing.taken)),
            written: firing.map_or_else(Vec::new, |firing| assignments(&firing.put)),
        }
    });
    input.into_iter().chain(firings).collect()
}

/// A witness with no outcome yet. `valued` may have values for only the first firings.
fn play(
    view: NetView<'_>,
    initial: &Marking,
    trace: &[TransitionId],
    valued: Option<&Run>,
    hidden: &[PlaceId],
) -> Witness {
    let steps = steps_of(view, initial, trace, valued);
    let mut game = TokenGame::new(view, initial, valued);
    let initial = initial.places().map(|place| game.tokens(place)).collect();
    let firings = trace.iter().enumerate().map(|(at, &transition)| {
        let touched = game.fire(transition, valued.and_then(|run| run.firings.get(at)));
        let shown = touched
            .into_iter()
            .filter(|place| hidden.binary_search(place).is_err());
        Firing {
            transition: view.names.id(transition).into_owned(),
            label: one_line(&view.names.short_label(transition)).into_owned(),
            changes: shown.map(|place| game.tokens(place)).collect(),
            variables: Vec::new(),
        }
    });
    Witness {
        initial,
        variables: Vec::new(),
        firings: firings.collect(),
        repeat_from: None,
        outcome: String::new(),
        culprits: Vec::new(),
        steps,
    }
}

/// A run without values. `outcome` says what is wrong after it, and `culprits` where.
pub(crate) fn of_run(
    view: NetView<'_>,
    initial: &Marking,
    trace: &[TransitionId],
    repeat_from: Option<usize>,
    outcome: String,
    culprits: Vec<PlaceId>,
) -> Witness {
    Witness {
        repeat_from,
        outcome,
        culprits: ids(view, culprits),
        ..play(view, initial, trace, None, &[])
    }
}

fn of_flow(
    view: NetView<'_>,
    initial: &Marking,
    fault: &analysis::Fault,
    cancel: &Cancel,
) -> Witness {
    let witness = &fault.witness;
    // Where an earlier fault is assumed fixed, the tokens of its other branches stay behind.
    let counts = counts_after(view.net, initial, &witness.trace);
    let reached: Marking = witness.marking.iter().copied().collect();
    let is_stray = |place: &PlaceId| counts[place.index()] > 0 && reached.tokens(*place) == 0;
    let strays: Vec<PlaceId> = view.net.places().filter(is_stray).collect();
    let colored = data::of(view).filter(|_| data::has_data(view));
    let valued = colored.and_then(|data| {
        data.values_along(&witness.trace, &data::budget(view, cancel))
            .ok()
    });

    let (mut outcome, culprits) = outcome(view, initial, witness);
    if fault.assumes_repairs {
        outcome.push_str(" This run assumes that the earlier errors are fixed.");
    } else if let Some(run) = valued.as_ref().filter(|run| !run.is_whole) {
        outcome.push_str(&format!(
            " No values pass the guards of step {}.",
            run.firings.len() + 1
        ));
    }
    let played = play(view, initial, &witness.trace, valued.as_ref(), &strays);
    Witness {
        repeat_from: witness.repeat_from,
        outcome,
        culprits: ids(view, culprits),
        ..played
    }
}

fn of_data(
    view: NetView<'_>,
    initial: &Marking,
    fault: &analysis::data::DataFault,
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
    Witness {
        outcome: sentence(&diagnostic.message),
        culprits,
        ..play(view, initial, &trace, fault.run.as_ref(), &[])
    }
}

/// A run from the input to the outputs in `tokens`. `None` if it takes too long to find.
fn of_property(
    view: NetView<'_>,
    initial: &Marking,
    tokens: &[(PlaceId, Value)],
    diagnostic: &Diagnostic,
    cancel: &Cancel,
) -> Option<Witness> {
    let run = data::of(view)?
        .run_between(tokens, &data::budget(view, cancel))
        .ok()??;
    let trace: Vec<TransitionId> = run.firings.iter().map(|one| one.transition).collect();
    Some(Witness {
        outcome: sentence(&diagnostic.message),
        culprits: ids(view, tokens[1..].iter().map(|token| token.0)),
        ..play(view, initial, &trace, Some(&run), &[])
    })
}

/// One run of one of the diagram's faults, or why there is none.
pub(crate) fn witness(
    view: NetView<'_>,
    fault: usize,
    run: usize,
    cancel: &Cancel,
) -> Cancellable<Result<Witness, &'static str>> {
    let found = evidence_of(view, fault).filter(|(_, evidence)| run < evidence.runs());
    let (Some((diagnostic, evidence)), Some(Boundary { initial, .. })) = (found, view.boundary())
    else {
        return Ok(Err("There is no run for that fault."));
    };
    let witness = match evidence {
        Evidence::ControlFlow(fault) => Ok(of_flow(view, &initial, fault, cancel)),
        Evidence::Data(fault) => Ok(of_data(view, &initial, fault, &diagnostic)),
        Evidence::Variables(run) => Ok(dpn::witness(view, &initial, run, &diagnostic)),
        Evidence::Property(runs) => of_property(view, &initial, &runs.0[run], &diagnostic, cancel)
            .ok_or("Finding the steps of that run is past the budget, which `pnml.data.maxNodes` raises."),
    };
    cancel.check().map(|()| witness)
}
