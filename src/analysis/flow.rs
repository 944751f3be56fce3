//! The control-flow verdict: by the net's structure, by the rules, or else by a search of their residual.

use super::blame::Fault;
use super::control::reduced::{Evidence, Reduced};
use super::control::search::{Budget, Limit, Watch};
use super::control::verdict::{DecidedBy, Verdict};
use super::faults;
use crate::base::cancel::Cancellable;
use crate::net::{Ends, Net, Violation, Workflow};
use crate::reduce::{Reduction, RuleCounts};

/// All that is known of a net's control flow.
#[derive(Debug)]
pub(crate) struct ControlFlow {
    pub(crate) verdict: Verdict,
    /// `None` if it is undecided.
    pub(crate) decided_by: Option<DecidedBy>,
    pub(crate) ends: Ends,
    pub(crate) workflow: Result<Workflow, Vec<Violation>>,
    /// Of the user's own net. There is one for every workflow net.
    pub(crate) reduction: Option<Reduction>,
    /// These two include the steps after the several ends of a free-choice net were joined.
    pub(crate) rules: RuleCounts,
    /// The places and the transitions that the rules left.
    pub(crate) residual_size: (usize, usize),
    /// Independent of each other. An unsound net has none only if `limit` says why.
    pub(crate) faults: Vec<Fault>,
    pub(crate) limit: Option<Limit>,
}

/// The verdict alone, which is much cheaper than [`analyze`] for an unsound net.
pub(crate) fn verdict(
    net: &Net,
    ends: Ends,
    budget: Budget,
    watch: &Watch,
) -> Cancellable<Verdict> {
    let Ok(workflow) = net.workflow() else {
        return Ok(Verdict::NotWorkflow);
    };
    Reduced::new(net, &workflow, ends, watch)?.decide(budget, watch)
}

pub(crate) fn analyze(
    net: &Net,
    ends: Ends,
    budget: Budget,
    watch: &Watch,
) -> Cancellable<ControlFlow> {
    let mut flow = ControlFlow {
        verdict: Verdict::NotWorkflow,
        decided_by: Some(DecidedBy::Structure),
        ends,
        workflow: net.workflow(),
        reduction: None,
        rules: RuleCounts::default(),
        residual_size: (net.place_count(), net.transition_count()),
        faults: Vec::new(),
        limit: None,
    };
    let Ok(workflow) = &flow.workflow else {
        return Ok(flow);
    };
    let reduced = Reduced::new(net, workflow, ends, watch)?;
    let evidence = reduced.evidence(budget, watch)?;
    flow.verdict = reduced.verdict(&evidence);
    flow.decided_by = match flow.verdict {
        Verdict::Undecided => None,
        verdict if reduced.is_sound == Some(verdict == Verdict::Sound) => {
            Some(DecidedBy::Reduction)
        }
        _ => Some(DecidedBy::Search),
    };
    (flow.rules, flow.residual_size, flow.reduction) = (
        reduced.rules,
        reduced.residual_size,
        Some(reduced.reduction),
    );
    match evidence {
        Evidence::None(limit) => flow.limit = Some(limit),
        evidence => flow.faults = faults::find(net, workflow, ends, evidence, watch)?,
    }
    Ok(flow)
}
