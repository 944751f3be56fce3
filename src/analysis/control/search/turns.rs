//! Lets the walk and the symbolic search take turns, until one of them has an outcome.
//!
//! The turns are counted in work, never in time, so the same net always gets the same witness.

use super::target::Target;
use super::walk::Walk;
use super::{Budget, Finding, Limit, Outcome, Watch};
use crate::analysis::symbolic::{Conclusion, Exploration, Halt, Meter, WORK_PER_STATE};
use crate::base::cancel::{Cancellable, Cancelled};
use crate::net::{Net, PlaceId, Scope};

/// The walk's first turn, in arcs looked at: a few milliseconds, and more in a large net. It
/// decides nearly all nets, which then pay nothing for the symbolic search.
const FIRST_TURN: usize = 1_000_000;
const FIRST_TURN_PER_ELEMENT: usize = 200;
/// A unit of symbolic work takes about as long as to look at this many arcs.
const ARCS_PER_SYMBOLIC_WORK: usize = 8;
/// All of the walk's turns together get this many arcs for each state of the budget, in a net of up
/// to so many nodes, and more in a larger one. By default that is about two seconds.
const ARCS_PER_STATE: usize = 180;
const USUAL_NODES: usize = 1000;
/// Below this, a quarter of a second, the walk's own count of states is limit enough.
const FEWEST_ARCS: usize = 50_000_000;

fn arcs_for_walk(net: &Net, budget: Budget) -> usize {
    let nodes = net.place_count() + net.transition_count();
    let per_state = ARCS_PER_STATE * nodes.max(USUAL_NODES) / USUAL_NODES;
    budget.states.saturating_mul(per_state).max(FEWEST_ARCS)
}

struct Symbolic<'n> {
    exploration: Exploration<'n>,
    scope: &'n Scope,
    /// The places on which two tokens are a fault.
    single: Vec<PlaceId>,
    work_left: usize,
}

impl Symbolic<'_> {
    /// `None` if there is no outcome yet. Then no work is left if there never will be one.
    fn resume(&mut self, work: usize, bytes: usize, watch: &Watch) -> Cancellable<Option<Outcome>> {
        let work = work.min(self.work_left);
        self.work_left -= work;
        let (goal, tokens_stay) = (&self.scope.boundary.goal, self.scope.workflow.is_some());
        let mut meter = Meter::new(work, bytes, &watch.cancel);
        let conclusion = (self.exploration).advance(&mut meter, |space| {
            space.conclude(goal, &self.single, tokens_stay)
        });
        match conclusion {
            Ok(conclusion) => return Ok(Some(conclusion.into())),
            Err(Halt::Cancelled) => return Err(Cancelled),
            Err(Halt::Memory) => self.work_left = 0,
            Err(Halt::Work) => {}
        }
        Ok(None)
    }
}

impl From<Conclusion> for Outcome {
    fn from(conclusion: Conclusion) -> Self {
        match conclusion {
            Conclusion::Ends(fired) => Outcome::Ends(fired),
            Conclusion::Grows(run) => {
                let repeat_from = run
                    .repeat_from
                    .expect("a growing run has a part that repeats");
                Outcome::Fault(run.trace, Finding::Covers(repeat_from))
            }
            Conclusion::Doubled(run) => Outcome::Fault(run.trace, Finding::Doubled),
            Conclusion::Overshoots(run) => Outcome::Fault(run.trace, Finding::Overshoots),
            Conclusion::Stuck(run) => Outcome::Fault(run.trace, Finding::Stuck),
            Conclusion::Circles(run, circling) => {
                Outcome::Fault(run.trace, Finding::Circles(circling))
            }
        }
    }
}

/// With `must_be_safe`, two tokens on any place are a fault, as in a free-choice workflow net.
pub(in crate::analysis) fn search(
    net: &Net,
    scope: &Scope,
    must_be_safe: bool,
    budget: Budget,
    watch: &Watch,
) -> Cancellable<Outcome> {
    let target = Target::new(net, scope);
    let mut walk = Some(Walk::new(&target, must_be_safe, budget));
    let mut symbolic = Some(Symbolic {
        exploration: Exploration::new(net, &scope.boundary.initial),
        scope,
        single: match must_be_safe {
            true => net.places().collect(),
            false => target.end_places().to_vec(),
        },
        work_left: budget.states.saturating_mul(WORK_PER_STATE),
    });
    let mut turn = FIRST_TURN + FIRST_TURN_PER_ELEMENT * net.size();
    let mut arcs_left = arcs_for_walk(net, budget);
    let mut limit = Limit::States;
    // Each is dropped once it has given up, which leaves its memory to the other.
    while walk.is_some() || symbolic.is_some() {
        if let Some(walking) = &mut walk {
            let arcs = turn.min(arcs_left);
            arcs_left -= arcs;
            match walking.resume(arcs, watch)? {
                Some(Outcome::Undecided(reached @ (Limit::States | Limit::Memory))) => {
                    (walk, limit) = (None, reached);
                }
                Some(outcome) => return Ok(outcome),
                None if arcs_left == 0 => walk = None,
                None => {}
            }
        }
        if let Some(searching) = &mut symbolic {
            // The walk may double its tables in its next turn.
            let reserved = walk.as_ref().map_or(0, |walk| 2 * walk.bytes());
            let bytes = budget.bytes().saturating_sub(reserved);
            if let Some(outcome) = searching.resume(turn / ARCS_PER_SYMBOLIC_WORK, bytes, watch)? {
                return Ok(outcome);
            }
            symbolic.take_if(|searching| searching.work_left == 0);
        }
        turn = turn.saturating_mul(2);
    }
    Ok(Outcome::Undecided(limit))
}
