//! The data analysis of a colored net: its cache, its verdict and its diagnostics.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;

use super::NetView;
use super::diagnostics::Diagnostic;
use crate::cancel::{Cancel, Cancellable};
use crate::pnml::Model;

pub(crate) const DEFAULT_MAX_NODES: usize = 4_000_000;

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
#[derive(Debug, Default)]
pub(crate) struct Cache {}

impl Cache {
    /// The cache for a model that was read after an edit. `same_flow` says that its places,
    /// transitions, arcs and ends are those of the old one.
    pub(super) fn after_edit(self: &Arc<Self>, _old: &Model, _new: &Model, _same_flow: bool) -> Arc<Self> {
        Arc::default()
    }
}

/// Whether [`analyze`] has anything left to do.
pub(crate) fn is_pending(_net: NetView<'_>) -> bool {
    false
}

/// Fills the cache. It is called after the control flow has been analyzed.
pub(crate) fn analyze(_net: NetView<'_>, _cancel: &Cancel) -> Cancellable<()> {
    Ok(())
}

/// As far as the cache knows. `None` if there is nothing to say, as for an invalid net.
pub(crate) fn verdict(net: NetView<'_>) -> Option<DataVerdict> {
    Some(if net.model.has_foreign_data { DataVerdict::NotAnalyzed } else { DataVerdict::None })
}

/// The errors in the notation, and whatever else the cache knows by now. It runs on each keystroke.
pub(super) fn diagnostics(_net: NetView<'_>) -> Vec<Diagnostic> {
    Vec::new()
}
