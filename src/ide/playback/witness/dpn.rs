//! The witness of a Data Petri net: a run of tokens, with the values that each firing writes.

use super::{Assignment, Witness, of_run};
use crate::analysis::dpn::Run;
use crate::base::message::one_line;
use crate::data::Value;
use crate::data::dpn::VariableId;
use crate::diagnostics::Diagnostic;
use crate::ide::diagram::sentence;
use crate::net::{Marking, TransitionId};
use crate::snapshot::{NetView, dpn};

pub(super) fn witness(
    view: NetView<'_>,
    initial: &Marking,
    run: &Run,
    diagnostic: &Diagnostic,
) -> Witness {
    let model = dpn::model(view);
    let assignment = |id: VariableId, value: &Value| Assignment {
        name: one_line(&model.variable(id).name).into_owned(),
        value: one_line(&value.to_string()).into_owned(),
    };
    let trace: Vec<TransitionId> = run.firings.iter().map(|firing| firing.transition).collect();
    let is_named = |&place: &_| {
        diagnostic
            .nodes
            .iter()
            .any(|id| *id == view.names.id(place))
    };
    let culprits = run.marking.places().filter(is_named).collect();
    let outcome = sentence(&diagnostic.message);
    let mut witness = of_run(view, initial, &trace, run.repeat_from, outcome, culprits);
    witness.variables = model
        .variable_ids()
        .map(|id| assignment(id, &model.variable(id).initial))
        .collect();
    for (shown, firing) in witness.firings.iter_mut().zip(&run.firings) {
        shown.variables = firing
            .writes
            .iter()
            .map(|(id, value)| assignment(*id, value))
            .collect();
    }
    for (step, firing) in witness.steps.iter_mut().zip(&run.firings) {
        let exact = firing.writes.iter().map(|(id, value)| Assignment {
            name: model.variable(*id).name.clone(),
            value: value.to_string(),
        });
        step.written = exact.collect();
    }
    witness
}
