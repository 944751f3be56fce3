//! Values and runs in words.

use super::explain;
use crate::analysis::dpn::{Outcome, Run};
use crate::base::message::quoted;
use crate::data::Value;
use crate::data::dpn::{Property, VariableId};
use crate::diagnostics::{Namer, Step};
use crate::net::TransitionId;
use crate::snapshot::{NetView, dpn};

/// `age = 18, vip = true`.
fn assignments(view: NetView<'_>, values: &[(VariableId, Value)]) -> String {
    let model = dpn::model(view);
    let all = values
        .iter()
        .map(|(id, value)| format!("{} = {value}", model.variable(*id).name));
    all.collect::<Vec<String>>().join(", ")
}

/// The values of these variables at the end of the run, quoted.
pub(super) fn last_values(view: NetView<'_>, run: &Run, variables: &[VariableId]) -> String {
    let values = variables
        .iter()
        .map(|&id| (id, run.values[id.index()].clone()));
    quoted(&assignments(view, &values.collect::<Vec<_>>()))
}

/// The run's steps, each with the values that it writes.
pub(super) fn steps(view: NetView<'_>, namer: &Namer<'_>, run: &Run) -> Vec<Step> {
    let trace: Vec<TransitionId> = run.firings.iter().map(|firing| firing.transition).collect();
    let mut steps = namer.run(&trace);
    for step in &mut steps {
        let writes = &run.firings[step.number - 1].writes;
        if !writes.is_empty() {
            step.name = format!(
                "{} (writing {})",
                step.name,
                quoted(&assignments(view, writes))
            );
        }
    }
    steps
}

/// What follows the property's name in a sentence about it.
pub(crate) fn outcome(view: NetView<'_>, property: &Property, outcome: &Outcome) -> String {
    match outcome {
        Outcome::Holds => "holds".to_owned(),
        Outcome::Unmatched => "says nothing: no case ends in that way".to_owned(),
        Outcome::Undecided(obstacle) => format!("is undecided: {}", explain(view, *obstacle).0),
        Outcome::Fails(run) => match &property.variables()[..] {
            [] => "fails".to_owned(),
            variables => format!(
                "fails for a case that ends with {}",
                last_values(view, run, variables)
            ),
        },
    }
}
