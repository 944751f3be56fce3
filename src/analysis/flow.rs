//! The verdict on control flow: by the net's structure, by the rules, or else by a search of the
//! residual net.

use super::blame::Fault;
use super::control::reduced::{Evidence, Reduced};
use super::control::search::{Budget, Limit, Watch};
use super::control::verdict::{DecidedBy, Verdict};
use super::faults;
use crate::base::cancel::Cancellable;
use crate::net::{Criterion, Ends, Net, Scope, Violation, Workflow};
use crate::reduce::{Reduction, RuleCounts};

/// All that is known of a net's control flow.
#[derive(Debug)]
pub(crate) struct ControlFlow {
    pub(crate) verdict: Verdict,
    /// `None` if it is undecided.
    pub(crate) decided_by: Option<DecidedBy>,
    /// What the verdict is about. `None` if it is `NotWorkflow`.
    pub(crate) scope: Option<Scope>,

    /// By its shape alone. A net that declares its markings has a scope in any case.
    pub(crate) workflow: Result<Workflow, Vec<Violation>>,
    /// Of the user's own net. There is one if there is a scope.
    pub(crate) reduction: Option<Reduction>,
    /// These two include the steps after the several ends of a free-choice net were joined.
    pub(crate) rules: RuleCounts,
    /// The places and the transitions that the rules left.
    pub(crate) residual_size: (usize, usize),
    /// Independent of each other. An unsound net has none only if `limit` says why.
    pub(crate) faults: Vec<Fault>,
    /// Whether the listing of faults stopped at one of its limits.
    pub(crate) may_have_more_faults: bool,
    pub(crate) limit: Option<Limit>,
}

impl ControlFlow {
    /// How the end places were read, if the verdict is about several of them.
    pub(crate) fn several_ends(&self) -> Option<Ends> {
        let scope = self.scope.as_ref()?;
        (scope.workflow.as_ref()?.end_places.len() > 1).then(|| scope.ends())
    }
}

/// The verdict alone, which is much cheaper than [`analyze`] for an unsound net.
pub(crate) fn verdict(
    net: &Net,
    scope: &Scope,
    budget: Budget,
    watch: &Watch,
) -> Cancellable<Verdict> {
    Reduced::new(net, scope, watch)?.decide(budget, watch)
}

pub(crate) fn analyze(
    net: &Net,
    criterion: &Criterion,
    budget: Budget,
    watch: &Watch,
) -> Cancellable<ControlFlow> {
    let workflow = criterion.workflow(net);
    let scope = criterion.scope(net, workflow.as_ref().ok());
    let mut flow = ControlFlow {
        verdict: Verdict::NotWorkflow,
        decided_by: Some(DecidedBy::Structure),

        scope,
        workflow,
        reduction: None,
        rules: RuleCounts::default(),
        residual_size: (net.place_count(), net.transition_count()),
        faults: Vec::new(),
        may_have_more_faults: false,
        limit: None,
    };
    let Some(scope) = &flow.scope else {
        return Ok(flow);
    };
    let reduced = Reduced::new(net, scope, watch)?;
    let evidence = reduced.evidence(budget, watch)?;
    flow.verdict = reduced.verdict(&evidence);
    flow.decided_by = match flow.verdict {
        Verdict::Undecided => None,
        verdict if reduced.is_sound == Some(verdict == Verdict::Sound) => {
            Some(DecidedBy::Reduction)
        }
        _ => Some(DecidedBy::Search),
    };
    flow.rules = reduced.rules;
    flow.residual_size = reduced.residual_size;
    flow.reduction = Some(reduced.reduction);
    match evidence {
        Evidence::None(limit) => flow.limit = Some(limit),
        evidence => {
            (flow.faults, flow.may_have_more_faults) = faults::find(net, scope, evidence, watch)?
        }
    }
    Ok(flow)
}
