//! Applies the rules to a net, and searches the residual net where they cannot decide.

use super::search::{Budget, Finding, Limit, Outcome, Watch, search};
use super::verdict::Verdict;
use crate::base::cancel::Cancellable;
use crate::net::{Net, Scope, TransitionId, Workflow};
use crate::reduce::{Reduction, RuleCounts, TermId, complete, reduce, reduce_in_scope};

/// A run of the user's transitions that is longer than this is not written out.
const LONGEST_RUN: usize = 5_000_000;

/// What the rules alone make of a net.
pub(in crate::analysis) struct Reduced<'a> {
    net: &'a Net,
    scope: &'a Scope,
    pub(in crate::analysis) reduction: Reduction,
    pub(in crate::analysis) rules: RuleCounts,
    pub(in crate::analysis) residual_size: (usize, usize),
    /// `None` if the rules cannot tell.
    pub(in crate::analysis) is_sound: Option<bool>,
}

/// What a search shows, in terms of the net before any rule was applied.
pub(in crate::analysis) enum Evidence {
    Sound,
    Dead(Vec<TransitionId>),
    Run(Vec<TransitionId>, Finding),
    None(Limit),
}

fn node_counts(net: &Net) -> (usize, usize) {
    (net.place_count(), net.transition_count())
}

impl<'a> Reduced<'a> {
    pub(in crate::analysis) fn new(
        net: &'a Net,
        scope: &'a Scope,
        watch: &Watch,
    ) -> Cancellable<Self> {
        let reduction = reduce_in_scope(net, scope, &watch.cancel)?;
        let mut reduced = Self {
            net,
            scope,
            rules: RuleCounts::default(),
            residual_size: node_counts(&reduction.residual.net),
            reduction,
            is_sound: None,
        };
        reduced.rules.add(&reduced.reduction.steps);
        if let Some(workflow) = &scope.workflow {
            reduced.is_sound = reduced.by_the_rules(workflow, watch)?;
        }
        Ok(reduced)
    }

    /// Whether the workflow net is sound. `None` if the rules cannot tell.
    fn by_the_rules(&mut self, workflow: &Workflow, watch: &Watch) -> Cancellable<Option<bool>> {
        let residual = &self.reduction.residual;
        if self.net.transition_count() == 0 || residual.is_one_transition(workflow) {
            return Ok(Some(true));
        }
        if self.reduction.gave_up || !self.net.is_plain_free_choice() {
            return Ok(None);
        }
        if workflow.end_places.len() == 1 {
            return Ok(Some(false));
        }
        let Some((joined, one_end)) = complete(
            &residual.net,
            &residual.workflow(workflow),
            self.scope.ends(),
        ) else {
            return Ok(None);
        };
        let further = reduce(&joined, &watch.cancel)?;
        self.rules.add(&further.steps);
        let nodes = |(places, transitions): &(usize, usize)| places + transitions;
        self.residual_size = std::cmp::min_by_key(
            self.residual_size,
            node_counts(&further.residual.net),
            nodes,
        );
        Ok((!further.gave_up).then(|| further.residual.is_one_transition(&one_end)))
    }

    pub(in crate::analysis) fn evidence(
        &self,
        mut budget: Budget,
        watch: &Watch,
    ) -> Cancellable<Evidence> {
        match self.is_sound {
            Some(true) => return Ok(Evidence::Sound),
            // The verdict is known and only its witness is sought, which a low budget should not
            // cost.
            Some(false) => budget.states = budget.states.max(Budget::DEFAULT.states),
            None => {}
        }
        let Reduction {
            residual, terms, ..
        } = &self.reduction;
        let must_be_safe = self.scope.workflow.is_some() && self.net.is_plain_free_choice();
        let term_of = |transition: &TransitionId| residual.transitions[transition.index()];
        let lift = |run: &[TransitionId]| {
            terms.shortest_run(
                &run.iter().map(term_of).collect::<Vec<TermId>>(),
                LONGEST_RUN,
            )
        };
        Ok(
            match search(
                &residual.net,
                &residual.scope(self.scope),
                must_be_safe,
                budget,
                watch,
            )? {
                Outcome::Ends(fired) if fired.iter().all(|&fired| fired) => Evidence::Sound,
                Outcome::Ends(fired) => {
                    // A transition that was copied into several others needs only one of them to
                    // fire.
                    let mut is_dead = vec![true; self.net.transition_count()];
                    let alive = residual
                        .net
                        .transitions()
                        .filter(|transition| fired[transition.index()]);
                    terms
                        .originals(alive.map(|t| term_of(&t)))
                        .iter()
                        .for_each(|t| is_dead[t.index()] = false);
                    let dead: Vec<TransitionId> = self
                        .net
                        .transitions()
                        .filter(|t| is_dead[t.index()])
                        .collect();
                    if dead.is_empty() {
                        Evidence::Sound
                    } else {
                        Evidence::Dead(dead)
                    }
                }
                Outcome::Fault(run, finding) => {
                    let finding = match finding {
                        Finding::Covers(steps) => {
                            lift(&run[..steps]).map(|lead_in| Finding::Covers(lead_in.len()))
                        }
                        Finding::Circles(circling) => Some(Finding::Circles(
                            terms.originals(circling.iter().map(term_of)),
                        )),
                        other => Some(other),
                    };
                    lift(&run)
                        .zip(finding)
                        .map_or(Evidence::None(Limit::Memory), |(run, finding)| {
                            Evidence::Run(run, finding)
                        })
                }
                Outcome::Undecided(Limit::Tokens(place)) => {
                    Evidence::None(Limit::Tokens(residual.places[place.index()]))
                }
                Outcome::Undecided(limit) => Evidence::None(limit),
            },
        )
    }

    /// Searches only if the rules cannot tell.
    pub(in crate::analysis) fn decide(
        &self,
        budget: Budget,
        watch: &Watch,
    ) -> Cancellable<Verdict> {
        Ok(if self.is_sound == Some(false) {
            Verdict::Unsound
        } else {
            self.verdict(&self.evidence(budget, watch)?)
        })
    }

    pub(in crate::analysis) fn verdict(&self, evidence: &Evidence) -> Verdict {
        match evidence {
            Evidence::Sound => Verdict::Sound,
            Evidence::None(_) if self.is_sound.is_none() => Verdict::Undecided,
            _ => Verdict::Unsound,
        }
    }
}
