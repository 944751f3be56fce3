//! The data analysis of a colored net: its cache and its verdict.

use std::sync::{Arc, OnceLock};

use schemars::JsonSchema;
use serde::Serialize;

use super::{NetView, dpn};
use crate::analysis::data::{self, Data, Halt, Listing, Report, Solvers};
use crate::analysis::{Verdict, Watch};
use crate::base::cancel::{Cancel, Cancellable};
use crate::data::{Budget, Model, Problem};

use crate::pnml::{self, Names};

pub(crate) const DEFAULT_MAX_NODES: usize = data::NODE_BUDGET as usize;

/// A net with unsound control flow is often unbounded, and needs a repair anyway.
const SHARE_IF_UNSOUND: u64 = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DataVerdict {
    /// The net has no colors.
    None,
    Sound,
    Unsound,
    Undecided,
    /// The file has data of a kind that is only displayed.
    NotAnalyzed,
}

/// What has been worked out about one net's data. Snapshots share it while the net stays the same.
#[derive(Default)]
pub(crate) struct Cache {
    solvers: OnceLock<Arc<Solvers>>,
    data: OnceLock<Data>,
    findings: OnceLock<Findings>,
    pub(super) dpn: dpn::Cache,
}

struct Findings {
    warnings: Vec<Problem>,
    /// `None` if the net is no workflow net, or has data that is only displayed.
    report: Option<Report>,
}

impl std::fmt::Debug for Cache {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Cache").finish_non_exhaustive()
    }
}

/// What the net's notation means. Every net has that, even a plain or a broken one.
pub(crate) fn solvers(view: NetView<'_>) -> &Arc<Solvers> {
    view.data.solvers.get_or_init(|| {
        let sources = view.model.notation.sources(view.names);
        Arc::new(Solvers::new(Model::new(view.net, sources)))
    })
}

/// The net's notation, parsed and checked.
pub(crate) fn model(view: NetView<'_>) -> &Model {
    solvers(view).model()
}

/// Whether the net has colors, cases or properties of ours. It costs nothing for a plain net.
pub(crate) fn has_data(view: NetView<'_>) -> bool {
    !view.model.notation.is_empty() && model(view).has_data()
}

/// `None` if it is not known where a case starts and ends, or until the control flow is analyzed.
pub(crate) fn of(view: NetView<'_>) -> Option<&Data> {
    let flow = view.known_flow()?;
    let boundary = &flow.scope.as_ref()?.boundary;
    let is_sound = flow.verdict == Verdict::Sound;
    Some(view.data.data.get_or_init(|| {
        Data::new(
            solvers(view).clone(),
            view.net.clone(),
            boundary.clone(),
            is_sound,
        )
    }))
}

/// The budget that the user has set.
pub(crate) fn budget<'c>(view: NetView<'_>, cancel: &'c Cancel) -> Budget<'c> {
    Budget::new(view.options.max_nodes as u64, cancel)
}

/// Whether [`analyze`] has anything left to do.
pub(crate) fn is_pending(view: NetView<'_>) -> bool {
    if dpn::applies(view) {
        return dpn::is_pending(view);
    }
    view.is_read_whole() && has_data(view) && view.data.findings.get().is_none()
}

/// Fills the cache. It is called after the control flow has been analyzed.
pub(crate) fn analyze(view: NetView<'_>, cancel: &Cancel) -> Cancellable<()> {
    if dpn::applies(view) {
        return dpn::analyze(view, cancel);
    }
    if is_pending(view) && view.known_flow().is_some() {
        let warnings = solvers(view).lint(view.options.max_nodes as u64, cancel)?;
        let data = of(view).filter(|_| !view.model.has_unanalyzed_data());
        let report = data
            .map(|data| data.report(nodes_for_verdict(view), cancel))
            .transpose()?;
        view.data
            .findings
            .get_or_init(|| Findings { warnings, report });
    }
    Ok(())
}

fn nodes_for_verdict(view: NetView<'_>) -> u64 {
    view.options.max_nodes as u64
        / if view.verdict() == Some(Verdict::Unsound) {
            SHARE_IF_UNSOUND
        } else {
            1
        }
}

/// The verdict with its faults, and the properties, once [`analyze`] has run.
pub(crate) fn report(view: NetView<'_>) -> Option<&Report> {
    view.data
        .findings
        .get()?
        .report
        .as_ref()
        .filter(|_| view.is_read_whole())
}

/// As far as the cache knows. `None` if there is nothing to say, as for an invalid net.
pub(crate) fn verdict(view: NetView<'_>) -> Option<DataVerdict> {
    if dpn::applies(view) {
        return verdict_on_variables(view);
    }
    Some(match report(view).map(|report| &report.verdict) {
        _ if view.model.has_unanalyzed_data() => DataVerdict::NotAnalyzed,
        _ if !has_data(view) => DataVerdict::None,
        Some(data::DataVerdict::Sound) => DataVerdict::Sound,
        Some(data::DataVerdict::Unsound(_)) => DataVerdict::Unsound,
        Some(data::DataVerdict::Undecided(_)) => DataVerdict::Undecided,
        None if view.verdict() == Some(Verdict::Undecided) && !view.is_read_whole() => {
            DataVerdict::Undecided
        }
        None => return None,
    })
}

impl Cache {
    /// Whether it still holds for a model with the same control flow, read after an edit.
    pub(super) fn holds_for(&self, old: &pnml::Model, new: Names<'_>) -> bool {
        if old.data_petri_net.is_some() || new.model.data_petri_net.is_some() {
            return old.data_petri_net.is_some() == new.model.data_petri_net.is_some()
                && self.dpn.holds_for(new);
        }
        let has_same_notation =
            |solvers: &Arc<Solvers>| *solvers.model().sources() == new.model.notation.sources(new);
        old.has_unanalyzed_data() == new.model.has_unanalyzed_data()
            && self.dpn.holds_for(new)
            && self.solvers.get().is_some_and(has_same_notation)
    }
}

/// The warnings about single cases, once [`analyze`] has run.
pub(crate) fn warnings(view: NetView<'_>) -> Option<&[Problem]> {
    Some(&view.data.findings.get()?.warnings)
}

/// Why a net's summary is not listed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum NoSummary {
    /// The reason, as a clause. The net's diagnostics say more.
    Net(&'static str),
    /// Why the text is no input of the net.
    Input(String),
    /// Listing so many pairs is past the budget.
    TooManyPairs,
    Halt(Halt),
}

/// At most `limit` pairs of the summary: for all inputs, or for those that match a pattern in the
/// notation. It analyzes the control flow first.
pub(crate) fn summary(
    view: NetView<'_>,
    input: Option<&str>,
    limit: usize,
    cancel: &Cancel,
) -> Result<Listing, NoSummary> {
    view.flow(&Watch::new(cancel.clone()))
        .map_err(|_| NoSummary::Halt(Halt::Cancelled))?;
    if dpn::applies(view) {
        return summary_of_variables(view, input, cancel);
    }
    let data = match (of(view), view.verdict()) {
        _ if view.model.has_unanalyzed_data() => {
            Err("its guards and data are of a kind that is not analyzed")
        }
        (Some(data), _) => Ok(data),
        (None, Some(Verdict::NotWorkflow)) => Err("it is not a workflow net"),
        (None, _) => Err("it cannot be read whole"),
    };
    let listing = data
        .map_err(NoSummary::Net)?
        .listing(input, limit, &budget(view, cancel));
    match listing {
        Ok(listing) => listing.map_err(NoSummary::Input),
        Err(Halt::TooManyPairs) => Err(NoSummary::TooManyPairs),
        Err(halt) => Err(NoSummary::Halt(halt)),
    }
}

fn verdict_on_variables(view: NetView<'_>) -> Option<DataVerdict> {
    use crate::analysis::dpn::Verdict as Found;
    Some(
        match (
            dpn::report(view).map(|report| &report.verdict),
            view.verdict()?,
        ) {
            (Some(Found::Sound), _) => DataVerdict::Sound,
            (Some(Found::Unsound(_)), _) => DataVerdict::Unsound,
            (Some(Found::Undecided(_)), _) => DataVerdict::Undecided,
            (None, Verdict::Undecided) if !view.is_read_whole() => DataVerdict::Undecided,
            (None, Verdict::NotWorkflow) => DataVerdict::NotAnalyzed,
            (None, _) => return None,
        },
    )
}

/// A Data Petri net has no input, and its final values are not listed one by one.
fn summary_of_variables(
    view: NetView<'_>,
    input: Option<&str>,
    cancel: &Cancel,
) -> Result<Listing, NoSummary> {
    if input.is_some() {
        return Err(NoSummary::Input("a Data Petri net has no input".to_owned()));
    }
    let endings = dpn::endings(view, cancel).map_err(|_| NoSummary::Halt(Halt::Cancelled))?;
    let conditions = endings.map_err(NoSummary::Net)?;
    let start_place = view
        .boundary()
        .and_then(|boundary| boundary.initial.places().next());
    Ok(Listing {
        start_place: start_place.ok_or(NoSummary::Net("a case has no start"))?,
        count: crate::data::Count::Unknown,
        pairs: Vec::new(),
        is_truncated: false,
        conditions,
    })
}
