//! The control-flow verdict: by the net's structure, by the rules, or else by a search of their rest.

use schemars::JsonSchema;
use serde::Serialize;

use super::faults::{self, Fault};
use super::search::{Budget, Finding, Limit, Outcome, Watch, search};
use crate::cancel::Cancellable;
use crate::net::{Ends, Net, TransitionId, Violation, Workflow};
use crate::reduce::{Reduction, RuleCounts, TermId, complete, reduce};

/// A run of the user's transitions that is longer than this is not written out.
const LONGEST_RUN: usize = 5_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    /// From every reachable marking the case can end properly, and every transition can fire.
    Sound,
    /// It cannot.
    Unsound,
    /// There is not exactly one source place, or a node lies on no path from it to a sink place.
    NotWorkflow,
    /// A budget ran out, or the net has a feature that cannot be taken into account.
    Undecided,
    /// The file cannot be read as a net.
    Invalid,
}

impl Verdict {
    /// As it is written in JSON.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Verdict::Sound => "sound",
            Verdict::Unsound => "unsound",
            Verdict::NotWorkflow => "not-workflow",
            Verdict::Undecided => "undecided",
            Verdict::Invalid => "invalid",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DecidedBy {
    Structure,
    Reduction,
    Search,
}

/// All that is known of a net's control flow.
#[derive(Debug)]
pub(crate) struct Flow {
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
    pub(crate) residual: (usize, usize),
    /// Independent of each other. An unsound net has none only if `limit` says why.
    pub(crate) faults: Vec<Fault>,
    pub(crate) limit: Option<Limit>,
}

/// What the rules alone make of a workflow net.
pub(super) struct Reduced<'a> {
    net: &'a Net,
    workflow: &'a Workflow,
    ends: Ends,
    reduction: Reduction,
    rules: RuleCounts,
    residual: (usize, usize),
    /// `None` if the rules cannot tell.
    is_sound: Option<bool>,
}

/// What a search shows, in terms of the net before any rule was applied.
pub(super) enum Evidence {
    Sound,
    Dead(Vec<TransitionId>),
    Run(Vec<TransitionId>, Finding),
    None(Limit),
}

impl<'a> Reduced<'a> {
    pub(super) fn new(net: &'a Net, workflow: &'a Workflow, ends: Ends, watch: &Watch) -> Cancellable<Self> {
        let size = |net: &Net| (net.place_count(), net.transition_count());
        let reduction = reduce(net, &watch.cancel)?;
        let (mut rules, mut residual) = (RuleCounts::default(), size(&reduction.rest.net));
        rules.add(&reduction.steps);
        let is_sound = if net.transition_count() == 0 || reduction.rest.is_one_transition(workflow) {
            Some(true)
        } else if reduction.gave_up || !net.is_plain_free_choice() {
            None
        } else if workflow.sinks.len() == 1 {
            Some(false)
        } else if let Some((joined, one_end)) = complete(&reduction.rest.net, &reduction.rest.workflow(workflow), ends)
        {
            let further = reduce(&joined, &watch.cancel)?;
            rules.add(&further.steps);
            residual = std::cmp::min_by_key(residual, size(&further.rest.net), |size| size.0 + size.1);
            (!further.gave_up).then(|| further.rest.is_one_transition(&one_end))
        } else {
            None
        };
        Ok(Self { net, workflow, ends, reduction, rules, residual, is_sound })
    }

    pub(super) fn evidence(&self, mut budget: Budget, watch: &Watch) -> Cancellable<Evidence> {
        match self.is_sound {
            Some(true) => return Ok(Evidence::Sound),
            // The verdict is known and only its witness is sought, which a low budget should not cost.
            Some(false) => budget.states = budget.states.max(Budget::DEFAULT.states),
            None => {}
        }
        let Reduction { rest, terms, .. } = &self.reduction;
        let must_be_safe = self.net.is_plain_free_choice();
        let term_of = |transition: &TransitionId| rest.transitions[transition.index()];
        let lift =
            |run: &[TransitionId]| terms.shortest_run(&run.iter().map(term_of).collect::<Vec<TermId>>(), LONGEST_RUN);
        Ok(match search(&rest.net, &rest.workflow(self.workflow), self.ends, must_be_safe, budget, watch)? {
            Outcome::Ends(fired) if fired.iter().all(|&fired| fired) => Evidence::Sound,
            Outcome::Ends(fired) => {
                // A transition that was copied into several others needs only one of them to fire.
                let mut is_dead = vec![true; self.net.transition_count()];
                let alive = rest.net.transitions().filter(|transition| fired[transition.index()]);
                terms.originals(alive.map(|t| term_of(&t))).iter().for_each(|t| is_dead[t.index()] = false);
                let dead: Vec<TransitionId> = self.net.transitions().filter(|t| is_dead[t.index()]).collect();
                if dead.is_empty() { Evidence::Sound } else { Evidence::Dead(dead) }
            }
            Outcome::Fault(run, finding) => {
                let finding = match finding {
                    Finding::Covers(steps) => lift(&run[..steps]).map(|lead_in| Finding::Covers(lead_in.len())),
                    Finding::Circles(circling) => Some(Finding::Circles(terms.originals(circling.iter().map(term_of)))),
                    other => Some(other),
                };
                lift(&run)
                    .zip(finding)
                    .map_or(Evidence::None(Limit::Memory), |(run, finding)| Evidence::Run(run, finding))
            }
            Outcome::Undecided(Limit::Tokens(place)) => Evidence::None(Limit::Tokens(rest.places[place.index()])),
            Outcome::Undecided(limit) => Evidence::None(limit),
        })
    }

    /// The nodes and arcs that the rules left.
    pub(super) fn rest_size(&self) -> usize {
        self.reduction.rest.net.size()
    }

    /// Searches only if the rules cannot tell.
    pub(super) fn decide(&self, budget: Budget, watch: &Watch) -> Cancellable<Verdict> {
        Ok(if self.is_sound == Some(false) { Verdict::Unsound } else { self.verdict(&self.evidence(budget, watch)?) })
    }

    fn verdict(&self, evidence: &Evidence) -> Verdict {
        match evidence {
            Evidence::Sound => Verdict::Sound,
            Evidence::None(_) if self.is_sound.is_none() => Verdict::Undecided,
            _ => Verdict::Unsound,
        }
    }
}

/// The verdict alone, which is much cheaper than [`analyze`] for an unsound net.
pub(crate) fn verdict(net: &Net, ends: Ends, budget: Budget, watch: &Watch) -> Cancellable<Verdict> {
    let Ok(workflow) = net.workflow() else { return Ok(Verdict::NotWorkflow) };
    Reduced::new(net, &workflow, ends, watch)?.decide(budget, watch)
}

pub(crate) fn analyze(net: &Net, ends: Ends, budget: Budget, watch: &Watch) -> Cancellable<Flow> {
    let mut flow = Flow {
        verdict: Verdict::NotWorkflow,
        decided_by: Some(DecidedBy::Structure),
        ends,
        workflow: net.workflow(),
        reduction: None,
        rules: RuleCounts::default(),
        residual: (net.place_count(), net.transition_count()),
        faults: Vec::new(),
        limit: None,
    };
    let Ok(workflow) = &flow.workflow else { return Ok(flow) };
    let reduced = Reduced::new(net, workflow, ends, watch)?;
    let evidence = reduced.evidence(budget, watch)?;
    flow.verdict = reduced.verdict(&evidence);
    flow.decided_by = match flow.verdict {
        Verdict::Undecided => None,
        verdict if reduced.is_sound == Some(verdict == Verdict::Sound) => Some(DecidedBy::Reduction),
        _ => Some(DecidedBy::Search),
    };
    (flow.rules, flow.residual, flow.reduction) = (reduced.rules, reduced.residual, Some(reduced.reduction));
    match evidence {
        Evidence::None(limit) => flow.limit = Some(limit),
        evidence => flow.faults = faults::find(net, workflow, ends, evidence, watch)?,
    }
    Ok(flow)
}
