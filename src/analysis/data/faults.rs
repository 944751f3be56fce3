//! Finds values that get stuck, values that loop forever, and transitions that no data can fire.
//!
//! A rule loses a value only where a cluster refuses it, or where it cannot leave a loop. If
//! neither happens to any value that can get there, the net can always end exactly if its residual
//! net can.

use rustc_hash::FxHashSet;

use super::moves;
use super::offers::ReachedValues;
use super::witness::{Target, Witnesses};
use super::{Analyzer, Answer, DataFault, FaultKind, Halt, MOST_ROWS, Reduced, Work};
use crate::data::{Bounded, Budget, Formula, INPUT, Table, Value};
use crate::net::{ArcKind, ClusterId, Marking, PlaceId, TransitionId};
use crate::reduce::{Rule, Step, Term, TermId};

/// More faults than these would only get in the way.
const MOST_FAULTS: usize = 20;
/// A fault is certain before its run and its table are known, so those get only a part of the work.
const RUN_BUDGET: u64 = 2_000_000;
const TABLE_BUDGET: u64 = 200_000;
/// How far a value is followed to find the loop that it stays in.
const LONGEST_WALK: usize = 500;

struct Finder<'d> {
    data: &'d Analyzer,
    reduced: &'d Reduced,
    reached: &'d ReachedValues,
    witnesses: Witnesses<'d>,
    faults: Vec<DataFault>,
    budget: &'d Budget<'d>,
}

impl Analyzer {
    /// Whether the cluster's transitions are enabled together, and nothing else takes its tokens.
    pub(super) fn is_plain_choice(&self, cluster: ClusterId) -> bool {
        let (net, clusters) = (&self.net, self.net.clusters());
        let is_emptied = |&place: &PlaceId| {
            net.observers(place)
                .iter()
                .any(|arc| arc.kind == ArcKind::Reset)
        };
        let is_plain =
            |&transition: &TransitionId| net.conditions(transition).all(|arc| arc.is_plain());
        let transitions = clusters.transitions(cluster);
        !transitions.is_empty()
            && transitions.iter().all(is_plain)
            && clusters.is_free_choice(cluster)
            && !clusters.places(cluster).iter().any(is_emptied)
    }

    pub(super) fn faults(&self, budget: &Budget) -> Answer<Vec<DataFault>> {
        let (reduced, reached) = (self.reduced(budget)?, self.reached(budget)?);
        let witnesses = Witnesses::new(self, reduced, reached);
        let mut finder = Finder {
            data: self,
            reduced,
            reached,
            witnesses,
            faults: Vec::new(),
            budget,
        };
        match finder.find() {
            // One fault decides the net.
            Err(halt) if halt.is_limit() && !finder.faults.is_empty() => Ok(finder.faults),
            outcome => outcome.map(|()| finder.faults),
        }
    }
}

impl Finder<'_> {
    fn find(&mut self) -> Answer<()> {
        let net = &self.data.net;
        if self.data.is_safe(self.budget)? {
            net.clusters()
                .ids()
                .try_for_each(|cluster| self.stuck_at(cluster))?;
        }
        let steps = self.reduced.reduction.steps.iter();
        steps
            .filter(|step| matches!(step.rule, Rule::Iteration(_)))
            .try_for_each(|step| self.trapped_by(step))?;
        let has_inner_faults = !self.faults.is_empty();
        // With sound control flow, a last transition takes each value that no inner fault has
        // stopped.
        let is_settled = self.data.is_sound
            && !self.reduced.reduction.steps.is_empty()
            && self.reduced.net.transition_count() == 1;
        if !has_inner_faults && !is_settled {
            self.in_residual()?;
        }
        self.dead(has_inner_faults)?;
        let mut markings = self
            .reached
            .space
            .states
            .iter()
            .filter(|state| !state.reached.is_false());
        if self.faults.is_empty()
            && markings.any(|state| self.data.goal.is_overshot(&state.marking))
        {
            return Err(Halt::Overshoots);
        }
        Ok(())
    }

    fn report(
        &mut self,
        kind: FaultKind,
        transitions: Vec<TransitionId>,
        at: &Marking,
        target: Target,
    ) -> Answer<()> {
        if self.faults.len() == MOST_FAULTS {
            return Ok(());
        }
        let (relations, values) = (&self.data.relations, target.values().clone());
        let columns = self.data.columns(at);
        let (example, run) = match self
            .budget
            .at_most(RUN_BUDGET, |share| self.witnesses.run(target, share))
        {
            Ok((example, run)) => (example, Some(run)),
            Err(Halt::Cancelled) => return Err(Halt::Cancelled),
            Err(_) => (values.clone(), None),
        };
        let example = relations.example(&example, &columns, self.budget)?;
        let tokens = self
            .data
            .tokens(at, example.map(|point| point.values).unwrap_or_default());
        let values = self.budget.at_most(TABLE_BUDGET, |share| {
            relations.table(&values, &columns, MOST_ROWS, share)
        });
        self.faults.push(DataFault {
            kind,
            transitions,
            tokens,
            values,
            run,
        });
        Ok(())
    }

    /// Reports a fault at the input places of the first transition.
    fn report_at_inputs(
        &mut self,
        kind: FaultKind,
        transitions: Vec<TransitionId>,
        target: Target,
    ) -> Answer<()> {
        let inputs = self
            .data
            .net
            .inputs(transitions[0])
            .iter()
            .map(|arc| (arc.place, 1));
        self.report(kind, transitions, &inputs.collect(), target)
    }

    /// The offered inputs that none of the terms accepts.
    fn refused(&self, offer: &Formula, terms: impl Iterator<Item = TermId>) -> Answer<Formula> {
        let mut refused = offer.clone();
        for term in terms {
            if refused.is_false() {
                break;
            }
            let accepted = self
                .data
                .relation(self.reduced, term, self.budget)?
                .domain(self.budget);
            let left = accepted.and_then(|accepted| refused.and_not(&accepted, self.budget));
            refused = left.map_err(self.reduced.blame(Work::Search, term))?;
        }
        Ok(refused)
    }

    /// In a safe net, tokens that a free-choice cluster refuses stay there for good.
    fn stuck_at(&mut self, cluster: ClusterId) -> Answer<()> {
        let transitions = self.data.net.clusters().transitions(cluster);
        if !self.data.is_plain_choice(cluster) {
            return Ok(());
        }
        // The rules treat all transitions of such a cluster alike, so they get the same offers.
        let terms = transitions
            .iter()
            .map(|transition| TermId::new(transition.index()));
        let first = TermId::new(transitions[0].index());
        let refused = self.refused(&self.reached.offers[first.index()], terms)?;
        if refused.is_false() {
            return Ok(());
        }
        self.report_at_inputs(
            FaultKind::Stuck,
            transitions.to_vec(),
            Target::Term(first, refused),
        )
    }

    fn trapped_by(&mut self, step: &Step) -> Answer<()> {
        let terms = &self.reduced.reduction.terms;
        let Some(Term::Sequence(closure, _)) = step.results().next().map(|exit| terms.get(exit))
        else {
            return Ok(());
        };
        let offer = &self.reached.offers[closure.index()];
        let inside = self
            .data
            .relation(self.reduced, closure, self.budget)?
            .image(offer, self.budget);
        let trapped = self.refused(
            &inside.map_err(self.reduced.blame(Work::Loop, closure))?,
            step.results(),
        )?;
        if trapped.is_false() || self.faults.len() == MOST_FAULTS {
            return Ok(());
        }
        // A fault in the loop or in a way out of it is the cause.
        let involved: FxHashSet<TransitionId> =
            terms.originals(step.results()).into_iter().collect();
        if self
            .faults
            .iter()
            .flat_map(|fault| &fault.transitions)
            .any(|transition| involved.contains(transition))
        {
            return Ok(());
        }
        self.report_at_inputs(
            FaultKind::Endless,
            terms.originals([step.subject]),
            Target::Term(step.subject, trapped),
        )
    }

    fn in_residual(&mut self) -> Answer<()> {
        let (space, budget) = (&self.reached.space, self.budget);
        let hopeless = space.hopeless(self.data, self.reduced, budget)?;
        for (at, (state, values)) in space
            .states
            .iter()
            .zip(&hopeless)
            .enumerate()
            .filter(|(_, (_, values))| !values.is_false())
        {
            let ways_on = state.outgoing.clone().map(|edge| {
                space.edges[edge]
                    .firing
                    .backward(&Formula::constant(true), budget)
            });
            let stuck = values.and_not(
                &Formula::any(ways_on.collect::<Bounded<_>>()?, budget)?,
                budget,
            )?;
            let enabled = moves::enabled(&self.data.net, &state.marking);
            if !stuck.is_false() && self.faults.iter().all(|fault| fault.transitions != enabled) {
                self.report(
                    FaultKind::Stuck,
                    enabled,
                    &state.marking,
                    Target::State(at, stuck),
                )?;
            }
        }
        match hopeless.iter().position(|values| !values.is_false()) {
            Some(at) if self.faults.is_empty() => self.endless_from(at, &hopeless),
            _ => Ok(()),
        }
    }

    /// Follows one hopeless marking, where none gets stuck, until it repeats.
    fn endless_from(&mut self, mut at: usize, hopeless: &[Formula]) -> Answer<()> {
        let (space, budget) = (&self.reached.space, self.budget);
        let mut walk: Vec<((usize, Vec<Value>), TermId)> = Vec::new();
        let mut values = hopeless[at].clone();
        let first = loop {
            let columns = self.data.columns(&space.states[at].marking);
            let point = self
                .data
                .relations
                .example(&values, &columns, budget)?
                .ok_or(Halt::OverBudget(None))?;
            let here = (at, point.values);
            match walk.iter().position(|(earlier, _)| *earlier == here) {
                Some(first) => break first,
                None if walk.len() == LONGEST_WALK => break LONGEST_WALK / 2,
                None => {}
            }
            for edge in &space.edges[space.states[at].outgoing.clone()] {
                values = edge.firing.forward(&point.formula, budget)?;
                if !values.is_false() {
                    walk.push((here, self.reduced.term(edge.transition)));
                    at = edge.to;
                    break;
                }
            }
        };
        let transitions = self
            .reduced
            .reduction
            .terms
            .originals(walk[first..].iter().map(|&(_, term)| term));
        let at = walk[first].0.0;
        self.report(
            FaultKind::Endless,
            transitions,
            &space.states[at].marking,
            Target::State(at, hopeless[at].clone()),
        )
    }

    fn never_firing(&self, offers: &[Formula]) -> Answer<Vec<TransitionId>> {
        let mut dead = Vec::new();
        for transition in self.data.net.transitions() {
            let (offer, term) = (&offers[transition.index()], TermId::new(transition.index()));
            let fires = |budget| {
                self.data.original(transition, budget)?.pairs.and_hiding(
                    offer,
                    |column| column.track >= INPUT,
                    budget,
                )
            };
            if offer.is_false()
                || fires(self.budget)
                    .map_err(self.reduced.blame(Work::Search, term))?
                    .is_false()
            {
                dead.push(transition);
            }
        }
        Ok(dead)
    }

    fn dead(&mut self, has_inner_faults: bool) -> Answer<()> {
        let mut offers = &self.reached.offers[..];
        let mut dead = self.never_firing(offers)?;
        if has_inner_faults && !dead.is_empty() {
            let Some((unreduced, whole)) = self.data.all_reached(self.budget)? else {
                return Ok(());
            };
            self.witnesses = Witnesses::new(self.data, unreduced, whole);
            (offers, dead) = (&whole.offers, self.never_firing(&whole.offers)?);
        }
        // A transition that is never enabled is most likely a consequence of another fault, and
        // one that all values get stuck at is reported already.
        let is_dead = |transition: &TransitionId| dead.binary_search(transition).is_ok();
        let blocked = self
            .faults
            .iter()
            .filter(|fault| fault.transitions.iter().all(is_dead));
        let blocked: FxHashSet<TransitionId> = blocked
            .flat_map(|fault| fault.transitions.clone())
            .collect();
        for &transition in dead.iter().filter(|&transition| {
            !offers[transition.index()].is_false() && !blocked.contains(transition)
        }) {
            let target = Target::Term(
                TermId::new(transition.index()),
                offers[transition.index()].clone(),
            );
            self.report_at_inputs(FaultKind::Dead, vec![transition], target)?;
        }
        let first = dead
            .iter()
            .min_by_key(|&&transition| self.data.net.graph().rank(transition));
        if let Some(&transition) = first.filter(|_| self.faults.is_empty()) {
            let (transitions, values) = (vec![transition], Table::default());
            self.faults.push(DataFault {
                kind: FaultKind::Dead,
                transitions,
                tokens: Vec::new(),
                values,
                run: None,
            });
        }
        Ok(())
    }
}
