//! The analysis of a Data Petri net: its cache and its verdict.

use std::sync::OnceLock;

use super::NetView;
use crate::analysis::Verdict;
use crate::analysis::dpn::{self, Condition, EarlyRead, GuardRules, Report, Subject, Values};
use crate::base::cancel::{Cancel, Cancellable};
use crate::data::dpn::Model;
use crate::data::linear::Effort;
use crate::net::{Boundary, Marking, PlaceId};
use crate::pnml::Names;
use crate::pnml::guard::Labels;

/// The steps for each ten units of the budget, so that the default one lasts as long as for colors.
const STEPS_PER_TEN_NODES: u64 = 12;
/// The steps for the values in a hover: some tens of milliseconds.
const QUICK_STEPS: u64 = 600_000;

#[derive(Default)]
pub(super) struct Cache {
    model: OnceLock<Model>,
    /// `None` if a case has no start and end.
    report: OnceLock<Option<Report>>,
    /// `None` if they take more than a moment.
    values: OnceLock<Option<Values>>,
}

impl Cache {
    /// Whether it still holds for a net with the same control flow, read after an edit.
    pub(super) fn holds_for(&self, new: Names<'_>) -> bool {
        match self.model.get() {
            Some(model) => *model.sources() == Labels::new(new).sources(),
            // Another thread may be about to fill it from the old text.
            None => !new.model.has_foreign_data,
        }
    }
}

/// Whether the net's data is analyzed as that of a Data Petri net.
pub(crate) fn applies(view: NetView<'_>) -> bool {
    view.model.data_petri_net.is_some()
}

/// The net's guards and variables. A net has them even if they are only displayed.
pub(crate) fn model(view: NetView<'_>) -> &Model {
    view.data
        .dpn
        .model
        .get_or_init(|| Model::new(Labels::new(view.names).sources()))
}

/// The budget that the user has set.
fn steps(view: NetView<'_>) -> u64 {
    (view.options.max_nodes as u64).saturating_mul(STEPS_PER_TEN_NODES) / 10
}

pub(crate) fn subject<'a>(view: NetView<'a>, boundary: &'a Boundary) -> Subject<'a> {
    Subject {
        net: view.net,
        boundary,
        model: model(view),
        is_sound_without_data: view.verdict() == Some(Verdict::Sound),
    }
}

/// `None` unless the net is a Data Petri net that is read whole, and has a start and an end.
fn boundary(view: NetView<'_>) -> Option<Boundary> {
    (applies(view) && view.is_read_whole()).then(|| view.boundary())?
}

pub(super) fn is_pending(view: NetView<'_>) -> bool {
    applies(view) && view.is_read_whole() && view.data.dpn.report.get().is_none()
}

/// Fills the cache, if the control flow has been analyzed.
pub(super) fn analyze(view: NetView<'_>, cancel: &Cancel) -> Cancellable<()> {
    if is_pending(view) && view.known_flow().is_some() {
        let decide = |boundary| dpn::decide(subject(view, &boundary), steps(view), cancel);
        let report = boundary(view).map(decide).transpose()?;
        view.data.dpn.report.get_or_init(|| report);
    }
    Ok(())
}

/// The verdict with its faults, and the properties, once [`analyze`] has run.
pub(crate) fn report(view: NetView<'_>) -> Option<&Report> {
    let report = view.data.dpn.report.get()?.as_ref();
    report.filter(|_| applies(view) && view.is_read_whole())
}

pub(crate) fn early_reads(view: NetView<'_>) -> Vec<EarlyRead> {
    // A guard that cannot be read may well write the variable.
    let boundary = boundary(view).filter(|_| model(view).is_clear());
    boundary.map_or_else(Vec::new, |boundary| {
        dpn::early_reads(subject(view, &boundary))
    })
}

/// The rules of the token game. The error says why there are none, as a clause.
pub(crate) fn game_rules<'a>(
    view: NetView<'a>,
    boundary: &'a Boundary,
    cancel: &'a Cancel,
) -> Result<GuardRules<'a>, &'static str> {
    if !model(view).is_clear() {
        return Err("a guard or a variable has a problem");
    }
    GuardRules::new(subject(view, boundary), steps(view), cancel)
        .ok_or("the guards have too many cases")
}

/// What is known about the values at some markings.
pub(crate) enum Reach {
    Values(Condition),
    /// No run gets there.
    Nothing,
    /// It takes more than a moment to find out.
    Unknown,
}

/// The values while a token is on the place, or without one at the end of a case. `None` if the
/// net's data has no meaning.
pub(crate) fn reach(
    view: NetView<'_>,
    place: Option<PlaceId>,
    cancel: &Cancel,
) -> Cancellable<Option<Reach>> {
    let Some(boundary) = boundary(view).filter(|_| model(view).is_clear()) else {
        return Ok(None);
    };
    let effort = Effort::new(2 * QUICK_STEPS, cancel);
    let cell = &view.data.dpn.values;
    if cell.get().is_none() {
        let values = effort.within(QUICK_STEPS, |effort| {
            Values::new(subject(view, &boundary), false, effort)
        })?;
        cell.get_or_init(|| values);
    }
    let Some(Some(values)) = cell.get() else {
        return Ok(Some(Reach::Unknown));
    };
    let is_wanted = |marking: &Marking| match place {
        Some(place) => marking.tokens(place) > 0,
        None => boundary.goal.is_reached(marking),
    };
    let found = effort.within(QUICK_STEPS, |effort| {
        values.at(is_wanted, model(view), effort)
    })?;
    Ok(Some(found.map_or(Reach::Unknown, |found| {
        found.map_or(Reach::Nothing, Reach::Values)
    })))
}

/// Each final marking that a case can end in, and the values that it can have there.
pub(crate) fn endings(
    view: NetView<'_>,
    cancel: &Cancel,
) -> Cancellable<Result<Vec<String>, &'static str>> {
    let Some(boundary) = boundary(view) else {
        return Ok(Err(if view.is_read_whole() {
            "it is not a workflow net"
        } else {
            "it cannot be read whole"
        }));
    };
    if !model(view).is_clear() {
        return Ok(Err("a guard or a variable has a problem"));
    }
    let lines = Effort::new(steps(view), cancel).within(steps(view), |effort| {
        let values = Values::new(subject(view, &boundary), true, effort)?;
        let mut lines = Vec::new();
        for marking in values.markings() {
            let condition = values.at(|other| other == marking, model(view), effort)?;
            lines.extend(
                condition
                    .iter()
                    .flat_map(|condition| ending(view, marking, condition)),
            );
        }
        Ok(if lines.is_empty() {
            vec!["no case can end".to_owned()]
        } else {
            lines
        })
    })?;
    Ok(lines.ok_or("its values are past the budget, which `--max-nodes` raises"))
}

fn ending(view: NetView<'_>, marking: &Marking, values: &Condition) -> Vec<String> {
    let tokens = marking.iter().map(|(place, count)| match count {
        1 => view.names.id(place).into_owned(),
        _ => format!("{count} * {}", view.names.id(place)),
    });
    let tokens = tokens.collect::<Vec<String>>().join(", ");
    let limit = if values.is_exact { "" } else { ", at most" };
    let condition = values.lines().into_iter().map(|line| format!("  {line}"));
    std::iter::once(format!("in {tokens}{limit}:"))
        .chain(condition)
        .collect()
}
