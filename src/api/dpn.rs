//! What reports say about the variables of a Data Petri net.

use std::collections::BTreeMap;

use serde::Serialize;

use super::value::Value;
use crate::analysis;
use crate::analysis::dpn::{Fault, FaultKind, Firing, Verdict};
use crate::net::TransitionId;
use crate::snapshot::{NetView, data, dpn};

/// A run with concrete values that shows a fault in the data.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DataWitness {
    /// What is wrong after the steps.
    pub kind: DataWitnessKind,
    /// Only in a colored net: the value on the start place.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<crate::data::Value>"))]
    pub input: Option<Value>,
    /// They fire in this order, from the start of a case.
    pub steps: Vec<DataStep>,
    /// For `unbounded`: the steps after this many can be repeated forever.
    pub repeat_from: Option<usize>,
    /// For `dead-transition`: the ids of those that never fire.
    pub transitions: Option<Vec<String>>,
}

/// What is wrong with the state that a data witness ends in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DataWitnessKind {
    /// Nothing can fire, and the marking is not final.
    Stuck,
    /// No final marking can be reached.
    EndlessLoop,
    /// The case has ended, and other tokens are left.
    ImproperCompletion,
    /// It has more tokens than the state after the first `repeatFrom` steps.
    Unbounded,
    /// Nothing: there are no steps, and `transitions` lists those that never fire.
    DeadTransition,
}

/// One firing of a data witness.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct DataStep {
    /// The id of the transition.
    pub transition: String,
    /// Exactly the variables that it writes, with their new values. In JSON, a real is a string
    /// such as `"2.5"` or `"1/3"`. In a colored net: the value for each colored output place.
    #[cfg_attr(test, schemars(with = "BTreeMap<String, crate::data::Value>"))]
    pub writes: BTreeMap<String, Value>,
}

impl DataWitness {
    /// For the first fault of a colored net, if its whole run is known.
    pub(super) fn of_colors(view: NetView<'_>) -> Option<Self> {
        let analysis::data::DataVerdict::Unsound(faults) = &data::report(view)?.verdict else {
            return None;
        };
        let id = |transition: TransitionId| view.names.id(transition).into_owned();
        let kind = match faults.first()?.kind {
            analysis::data::FaultKind::Stuck => DataWitnessKind::Stuck,
            analysis::data::FaultKind::Endless => DataWitnessKind::EndlessLoop,
            analysis::data::FaultKind::Dead => {
                let dead = faults.iter().map(|fault| id(fault.transitions[0]));
                return Some(Self {
                    kind: DataWitnessKind::DeadTransition,
                    input: None,
                    steps: Vec::new(),
                    repeat_from: None,
                    transitions: Some(dead.collect()),
                });
            }
        };
        let run = faults[0].run.as_ref().filter(|run| run.is_whole)?;
        let write = |token: &analysis::data::Token| {
            (
                view.names.id(token.place).into_owned(),
                Value(token.value.clone()),
            )
        };
        let steps = run.firings.iter().map(|firing| DataStep {
            transition: id(firing.transition),
            writes: firing.put.iter().map(write).collect(),
        });
        Some(Self {
            kind,
            input: Some(Value(run.input.clone())),
            steps: steps.collect(),
            repeat_from: None,
            transitions: None,
        })
    }

    /// For the first fault, if the net is a Data Petri net whose data is unsound.
    pub(super) fn of_net(view: NetView<'_>) -> Option<Self> {
        let Verdict::Unsound(faults) = &dpn::report(view)?.verdict else {
            return None;
        };
        let (first, model) = (faults.first()?, dpn::model(view));
        let id = |transition: TransitionId| view.names.id(transition).into_owned();
        let step = |firing: &Firing| DataStep {
            transition: id(firing.transition),
            writes: firing
                .writes
                .iter()
                .map(|(variable, value)| {
                    (model.variable(*variable).name.clone(), Value(value.clone()))
                })
                .collect(),
        };
        let dead = || {
            let all = faults
                .iter()
                .flat_map(|fault: &Fault| fault.refusing.iter().chain(&fault.starved));
            let mut all: Vec<TransitionId> = all.copied().collect();
            all.sort_unstable();
            all.into_iter().map(id).collect()
        };
        Some(Self {
            kind: match first.kind {
                FaultKind::Stuck => DataWitnessKind::Stuck,
                FaultKind::Endless => DataWitnessKind::EndlessLoop,
                FaultKind::ImproperCompletion => DataWitnessKind::ImproperCompletion,
                FaultKind::Unbounded => DataWitnessKind::Unbounded,
                FaultKind::Dead => DataWitnessKind::DeadTransition,
            },
            steps: first
                .run
                .iter()
                .flat_map(|run| &run.firings)
                .map(step)
                .collect(),
            input: None,
            repeat_from: first.run.as_ref().and_then(|run| run.repeat_from),
            transitions: (first.kind == FaultKind::Dead).then(dead),
        })
    }
}
