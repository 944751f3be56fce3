//! Follows single runs with sets of values, to confirm a fault or to see each transition fire.
//!
//! It need not be complete, since only what it finds counts. So it never compares or unites sets,
//! follows one order of parallel branches, and goes first where it has been least often.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::bounds::is_out_of_reach;
use super::moves::{self, Move};
use super::runs::Stage;
use super::{Analyzer, Answer, DataFault, FaultKind, MOST_ROWS, optional};
use crate::data::{Bounded, Budget, Column, Formula, INPUT, Point, Table};
use crate::net::{Marking, TransitionId};

/// What a visit costs besides its formulas. It bounds the memory that the runs take.
const VISIT_COST: usize = 200;
/// In a loop, conditions grow with each round. After so many, one choice of values goes on alone.
const VISITS_WITH_ALL_VALUES: usize = 6;
/// How often a suspect is followed up, and for how many firings beyond one for each transition.
const MOST_TRIALS: usize = 8;
const LONGEST_TRIAL: usize = 64;

/// Inputs of the first of these transitions that may have this kind of fault.
pub(super) struct Suspect {
    pub(super) kind: FaultKind,
    pub(super) transitions: Vec<TransitionId>,
    pub(super) values: Formula,
}

/// A marking, with values that one run can give it.
struct Visit {
    /// The visit before it, and what fired there.
    after: Option<(usize, TransitionId, Vec<Move>)>,
    marking: Marking,
    values: Formula,
}

pub(super) struct Explorer<'d> {
    data: &'d Analyzer,
    visits: Vec<Visit>,
    has_fired: Vec<bool>,
}

impl<'d> Explorer<'d> {
    pub(super) fn new(data: &'d Analyzer) -> Self {
        Self {
            data,
            visits: Vec::new(),
            has_fired: vec![false; data.net.transition_count()],
        }
    }

    pub(super) fn has_fired(&self, transition: TransitionId) -> bool {
        self.has_fired[transition.index()]
    }

    pub(super) fn fire_all(&mut self, budget: &Budget) -> Answer<()> {
        self.search(budget, |explorer, _| {
            Ok((!explorer.has_fired.contains(&false)).then_some(()))
        })
        .map(drop)
    }

    pub(super) fn confirm(
        &mut self,
        suspects: &[Suspect],
        budget: &Budget,
    ) -> Answer<Option<DataFault>> {
        let mut trials = vec![0; suspects.len()];
        self.search(budget, |explorer, at| {
            budget.spend(suspects.len())?;
            for (suspect, trials) in suspects
                .iter()
                .zip(&mut trials)
                .filter(|(_, trials)| **trials < MOST_TRIALS)
            {
                let Some((hit, firing)) = explorer.meet(at, suspect, budget)? else {
                    continue;
                };
                *trials += 1;
                let trial = budget.at_most(budget.left() / 2, |share| {
                    explorer.follow_up(at, suspect, &hit, &firing, share)
                });
                if let Some(fault) = optional(trial)?.flatten() {
                    return Ok(Some(fault));
                }
            }
            Ok(None)
        })
    }

    /// Shows each visit to `look`, until that finds something.
    fn search<T>(
        &mut self,
        budget: &Budget,
        mut look: impl FnMut(&mut Self, usize) -> Answer<Option<T>>,
    ) -> Answer<Option<T>> {
        let (data, net) = (self.data, &self.data.net);
        let start = Visit {
            after: None,
            marking: data.initial(),
            values: data.color(data.start_place, budget)?,
        };
        self.visits = vec![start];
        let mut counts: FxHashMap<Marking, usize> = FxHashMap::default();
        let mut open = BinaryHeap::from([(Reverse(0), 0)]);
        while let Some((Reverse(earlier), at)) = open.pop() {
            if let Some(found) = look(self, at)? {
                return Ok(Some(found));
            }
            let mut values = self.visits[at].values.clone();
            if earlier >= VISITS_WITH_ALL_VALUES && net.graph().is_cyclic() {
                values = self.pick(at, &values, budget)?.formula;
            }
            let mut enabled = moves::enabled(net, &self.visits[at].marking);
            let clusters = enabled.iter().map(|&one| net.clusters().of(one));
            if let Some(choice) = clusters
                .into_iter()
                .find(|&cluster| data.is_plain_choice(cluster))
            {
                enabled = net.clusters().transitions(choice).to_vec();
            }
            for transition in enabled {
                if let Some(next) = self.fire(at, &values, transition, budget)? {
                    let count = counts.entry(self.visits[next].marking.clone()).or_default();
                    open.push((Reverse(*count), next));
                    *count += 1;
                }
            }
        }
        Ok(None)
    }

    fn moves(
        &self,
        at: usize,
        transition: TransitionId,
        budget: &Budget,
    ) -> Answer<(Marking, Vec<Move>)> {
        let (net, before) = (&self.data.net, &self.visits[at].marking);
        let after = net.after(before, transition);
        let moves = Move::all(
            net,
            transition,
            self.data.original(transition, budget)?,
            (before, &after),
        )?;
        budget.spend(moves.len() * (VISIT_COST + after.iter().len()))?;
        Ok((after, moves))
    }

    /// The next visit, if the enabled transition accepts some of these values of this one.
    fn fire(
        &mut self,
        at: usize,
        values: &Formula,
        transition: TransitionId,
        budget: &Budget,
    ) -> Answer<Option<usize>> {
        let (marking, moves) = self.moves(at, transition, budget)?;
        let next = moves.iter().map(|firing| firing.forward(values, budget));
        let values = Formula::any(next.collect::<Bounded<_>>()?, budget)?;
        if values.is_false() {
            return Ok(None);
        }
        self.has_fired[transition.index()] = true;
        self.visits.push(Visit {
            after: Some((at, transition, moves)),
            marking,
            values,
        });
        Ok(Some(self.visits.len() - 1))
    }

    fn pick(&self, at: usize, values: &Formula, budget: &Budget) -> Answer<Point> {
        self.data
            .pick(values, &self.data.columns(&self.visits[at].marking), budget)
    }

    /// The values of a visit that the suspect is about, and the move that would take them.
    fn meet(
        &self,
        at: usize,
        suspect: &Suspect,
        budget: &Budget,
    ) -> Answer<Option<(Formula, Move)>> {
        let (visit, transition) = (&self.visits[at], suspect.transitions[0]);
        if !self
            .data
            .net
            .is_enabled(transition, |place| visit.marking.tokens(place))
        {
            return Ok(None);
        }
        for firing in self.moves(at, transition, budget)?.1 {
            let hit = visit
                .values
                .and(&firing.on_taken(&suspect.values), budget)?;
            if !hit.is_false() {
                return Ok(Some((hit, firing)));
            }
        }
        Ok(None)
    }

    fn follow_up(
        &mut self,
        at: usize,
        suspect: &Suspect,
        hit: &Formula,
        firing: &Move,
        budget: &Budget,
    ) -> Answer<Option<DataFault>> {
        let (data, point) = (self.data, self.pick(at, hit, budget)?);
        let cluster = data.net.clusters().of(suspect.transitions[0]);
        let values = match suspect.kind {
            FaultKind::Dead => suspect.values.clone(),
            // In a safe net, tokens that such a choice refuses stay there for good.
            FaultKind::Stuck if data.is_plain_choice(cluster) && data.is_safe(budget)? => {
                Move::project(hit, &firing.taken, budget)?
            }
            FaultKind::Stuck | FaultKind::Endless => return self.walk(at, point, budget),
        };
        let fault = self.fault(suspect.kind, suspect.transitions.clone(), at, point, budget)?;
        let inputs = firing.taken.iter().map(|&column| Column {
            track: INPUT,
            ..column
        });
        let mut table = data
            .relations
            .table(&values, &Vec::from_iter(inputs), MOST_ROWS, budget);
        table.is_complete &= suspect
            .values
            .and_not(&values, budget)
            .is_ok_and(|others| others.is_false());
        Ok(Some(DataFault {
            values: table,
            ..fault
        }))
    }

    /// Goes on from one choice of values, towards the end, until it is stuck or does not get on.
    fn walk(
        &mut self,
        mut at: usize,
        mut point: Point,
        budget: &Budget,
    ) -> Answer<Option<DataFault>> {
        let (data, net) = (self.data, &self.data.net);
        let mut walked: Vec<(usize, Point, TransitionId)> = Vec::new();
        let first = loop {
            let marking = &self.visits[at].marking;
            let is_same = |(earlier, values, _): &(usize, Point, _)| {
                self.visits[*earlier].marking == *marking && values.values == point.values
            };
            match walked.iter().position(is_same) {
                _ if data.goal.is_reached(marking) => return Ok(None),
                Some(first) => break first,
                None if walked.len() > LONGEST_TRIAL + net.transition_count() => break 0,
                None => {}
            }
            let mut enabled = moves::enabled(net, marking);
            enabled.sort_by_key(|&transition| net.graph().distance_to_end(transition));
            let fire = |&transition: &TransitionId| {
                Some(
                    self.fire(at, &point.formula, transition, budget)
                        .transpose()?
                        .map(|next| (transition, next)),
                )
            };
            let Some((transition, next)) = enabled.iter().find_map(fire).transpose()? else {
                enabled.sort_unstable();
                return self
                    .fault(FaultKind::Stuck, enabled, at, point, budget)
                    .map(Some);
            };
            walked.push((at, point, transition));
            (at, point) = (next, self.pick(next, &self.visits[next].values, budget)?);
        };
        let (at, point, _) = walked[first].clone();
        if !self.is_hopeless(at, &point, budget)? {
            return Ok(None);
        }
        let transitions = IndexSet::<_>::from_iter(walked[first..].iter().map(|step| step.2));
        self.fault(
            FaultKind::Endless,
            Vec::from_iter(transitions),
            at,
            point,
            budget,
        )
        .map(Some)
    }

    /// Whether the bounds on all that can follow these values show that the case cannot end.
    fn is_hopeless(&self, at: usize, point: &Point, budget: &Budget) -> Answer<bool> {
        let (data, marking) = (self.data, &self.visits[at].marking);
        let plain = marking.places().filter(|&place| !data.is_colored(place));
        let mut start: Vec<_> = plain
            .map(|place| (place, Formula::constant(true)))
            .collect();
        for column in data.columns(marking) {
            start.push((
                column.place,
                Move::project(&point.formula, &[column], budget)?,
            ));
        }
        let bounds = data.bounds_from(start, budget)?;
        Ok(is_out_of_reach(&data.goal, |place| {
            bounds.on(place).is_false()
        }))
    }

    /// The fault at one choice of a visit's values, with the run that leads there.
    fn fault(
        &self,
        kind: FaultKind,
        transitions: Vec<TransitionId>,
        at: usize,
        point: Point,
        budget: &Budget,
    ) -> Answer<DataFault> {
        let (data, mut stages, mut run) = (self.data, Vec::new(), Vec::new());
        let mut visit = &self.visits[at];
        while let Some((before, transition, moves)) = &visit.after {
            visit = &self.visits[*before];
            stages.push(Stage {
                columns: data.columns(&visit.marking),
                values: visit.values.clone(),
                moves: moves.clone(),
            });
            run.push(*transition);
        }
        stages.reverse();
        run.reverse();
        let run = data.run_of(
            &run,
            data.trace_back(&stages, point.formula, budget)?,
            budget,
        )?;
        let tokens = data.tokens(&self.visits[at].marking, point.values);
        Ok(DataFault {
            kind,
            transitions,
            tokens,
            values: Table::default(),
            run: Some(run),
        })
    }
}
