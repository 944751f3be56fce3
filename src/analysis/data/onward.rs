//! Searches on from given values for a proper end: to tell whether a case can still end, and to
//! find the runs that break a property.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::bounds::is_out_of_reach;
use super::moves::{self, Move};
use super::runs::{Run, Stage};
use super::{Analyzer, Answer, Halt, optional};
use crate::analysis::game::State;
use crate::data::{Bounded, Budget, Formula, INPUT, Stop, Track, Value};
use crate::net::{Marking, PlaceId, TransitionId};

/// What a move costs besides its formulas. It bounds the memory that the search takes.
const MOVE_COST: usize = 100;

/// Values that come to a marking for the first time.
struct Arrival {
    /// The arrival before it, and what fired there.
    after: Option<(usize, TransitionId, Vec<Move>)>,
    marking: Marking,
    values: Formula,
}

/// The arrivals of a search, and which of them is a wanted end, with its wanted values.
type Found = (Vec<Arrival>, usize, Formula);

impl Analyzer {
    /// In a safe net, a free choice that has its tokens must fire before the end, and may fire first.
    fn worth_trying(&self, marking: &Marking, is_safe: bool) -> Vec<TransitionId> {
        let (net, mut enabled) = (&self.net, moves::enabled(&self.net, marking));
        let mut clusters = enabled.iter().map(|&one| net.clusters().of(one));
        if let Some(choice) = clusters.find(|&one| is_safe && self.is_plain_choice(one)) {
            enabled = net.clusters().transitions(choice).to_vec();
        }
        enabled.sort_by_key(|&one| Reverse(net.graph().distance_to_end(one)));
        enabled
    }

    /// `None` if no proper end has any of the values that `wanted` gives for it.
    fn search_onward(
        &self,
        (marking, values): (Marking, Formula),
        wanted: impl Fn(&Marking) -> Formula,
        budget: &Budget,
    ) -> Answer<Option<Found>> {
        let is_safe = !self.net.has_special_arcs()
            && budget.at_most(budget.left() / 4, |share| self.is_safe(share)) == Ok(true);
        let mut seen: FxHashMap<Marking, (usize, Formula)> = FxHashMap::default();
        let mut arrivals = vec![Arrival {
            after: None,
            marking,
            values,
        }];
        // Depth first, but a marking that was met often waits for the others.
        let mut open = BinaryHeap::from([(Reverse(0), 0)]);
        while let Some((_, at)) = open.pop() {
            let (before, values) = (arrivals[at].marking.clone(), arrivals[at].values.clone());
            if self.goal.is_reached(&before) {
                let hit = values.and(&wanted(&before), budget)?;
                if !hit.is_false() {
                    return Ok(Some((arrivals, at, hit)));
                }
            }
            for transition in self.worth_trying(&before, is_safe) {
                let marking = self.net.after(&before, transition);
                let relation = self.original(transition, budget)?;
                let moves = Move::all(&self.net, transition, relation, (&before, &marking))?;
                budget.spend(moves.len() * (MOVE_COST + marking.iter().len()))?;
                let next = moves.iter().map(|firing| firing.forward(&values, budget));
                let next = Formula::any(next.collect::<Bounded<_>>()?, budget)?;
                let (visits, known) = seen
                    .entry(marking.clone())
                    .or_insert((0, Formula::constant(false)));
                let values = match next.and_not(known, budget) {
                    // To follow some values twice does no harm.
                    Err(Stop::Unknown) => next,
                    fresh => fresh?,
                };
                if !values.is_false() {
                    *known = known.or(&values, budget)?;
                    open.push((Reverse(*visits), arrivals.len()));
                    *visits += 1;
                    let after = Some((at, transition, moves));
                    arrivals.push(Arrival {
                        after,
                        marking,
                        values,
                    });
                }
            }
        }
        Ok(None)
    }

    /// That one token has just this value. It is false if the value is not in the place's color.
    pub(super) fn only(
        &self,
        place: PlaceId,
        track: Track,
        value: &Value,
        budget: &Budget,
    ) -> Answer<Formula> {
        let matching = self.relations.matching(&value.literal(), place, budget)?;
        Ok(matching.map_or(Formula::constant(false), |set| set.moved(|_| track)))
    }

    /// A value that is known to be in the place's color.
    fn token(&self, place: PlaceId, value: &Value, budget: &Budget) -> Answer<Formula> {
        if !self.is_colored(place) {
            return Ok(Formula::constant(true));
        }
        let token = self.only(place, INPUT, value, budget)?;
        // An empty set would pass for a proof that the case cannot end.
        (!token.is_false())
            .then_some(token)
            .ok_or(Halt::Unknown(None))
    }

    /// Whether some run leads from this state, which a case can reach, to a proper end.
    pub(super) fn can_end(&self, state: &State, budget: &Budget) -> Answer<bool> {
        let (mut tokens, mut values) = (Vec::new(), Vec::new());
        for ((place, value), column) in state.tokens.iter().zip(self.columns(&state.marking)) {
            let token = self.token(*place, value, budget)?;
            values.push(token.moved(|_| column.track));
            tokens.push((*place, token));
        }
        let start = (state.marking.clone(), Formula::all(values, budget)?);
        let search = |share: &Budget| self.search_onward(start, |_| Formula::constant(true), share);
        if let Some(found) = optional(budget.at_most(budget.left() / 2, search))? {
            return Ok(found.is_some());
        }
        let plain = state
            .marking
            .places()
            .filter(|&place| !self.is_colored(place));
        tokens.extend(plain.map(|place| (place, Formula::constant(true))));
        let bounds = self.bounds_from(tokens, budget)?;
        match is_out_of_reach(&self.goal, |place| bounds.on(place).is_false()) {
            true => Ok(false),
            false => Err(Halt::OverBudget(None)),
        }
    }

    /// A whole run from the first of these tokens to a proper end that has the others.
    pub(super) fn run_between(
        &self,
        tokens: &[(PlaceId, Value)],
        budget: &Budget,
    ) -> Answer<Option<Run>> {
        self.check_defined()?;
        let each = tokens
            .iter()
            .map(|(place, value)| self.token(*place, value, budget));
        let mut each: Vec<Formula> = each.collect::<Answer<_>>()?;
        let start = (self.initial(), each.remove(0));
        let outputs = Formula::all(each, budget)?;
        let wanted = |end: &Marking| match tokens[1..].iter().all(|token| end.tokens(token.0) > 0) {
            true => outputs.clone(),
            false => Formula::constant(false),
        };
        let Some((mut arrivals, mut at, hit)) = self.search_onward(start, wanted, budget)? else {
            return Ok(None);
        };
        let last = self.pick(&hit, &self.columns(&arrivals[at].marking), budget)?;
        let mut way = Vec::new();
        while let Some((before, transition, moves)) = arrivals[at].after.take() {
            let Arrival {
                marking, values, ..
            } = &arrivals[before];
            let (columns, values) = (self.columns(marking), values.clone());
            way.push((
                transition,
                Stage {
                    columns,
                    values,
                    moves,
                },
            ));
            at = before;
        }
        let (run, stages): (Vec<_>, Vec<_>) = way.into_iter().rev().unzip();
        let valued = self.trace_back(&stages, last.formula, budget)?;
        self.run_of(&run, valued, budget).map(Some)
    }
}
