//! The depth-first walk, with Tarjan's components to find the loops that have no way out.

use std::cmp::Ordering;
use std::sync::atomic;

use rustc_hash::FxHashMap;

use super::explored::{Edge, Explored, State};
use super::game::{Fingerprint, Game};
use super::stubborn::Stubborn;
use super::target::Target;
use super::{Budget, Finding, Limit, Outcome, Watch};
use crate::base::cancel::Cancellable;
use crate::net::{Ends, Marking, PlaceId, TransitionId};

/// A marking of a huge net can be slow to expand. So each state of the budget also stands for
/// this many arcs looked at.
const WORK_PER_STATE: usize = 1000;
/// However small the budget, a few passes over the net are free.
const WORK_PER_ELEMENT: usize = 16;
/// Budgets and cancellation are checked every few microseconds, which costs next to nothing.
const WORK_BETWEEN_CHECKS: usize = 4096;
/// A bounded net seldom has more tokens on a place than one from each transition, and so many
/// firings of its heaviest arc.
const ROUNDS_OF_HEAVIEST_ARC: u64 = 4;
/// A larger budget follows higher counts: the default one, some 250 tokens more.
const STATES_PER_EXTRA_TOKEN: usize = 8192;
/// To look a marking up and store the firing takes as long as to look at this many arcs.
const EFFORT_PER_FIRING: usize = 80;
const MEGABYTE: usize = 1 << 20;
/// The component of a state that is still on Tarjan's stack.
const UNFINISHED: u32 = u32::MAX;

struct Frame {
    state: State,
    /// The earliest unfinished state that this one is known to reach.
    low: State,
    /// Whether it reaches a proper end, or a finished component, without leaving its own before.
    has_exit: bool,
    /// Its transitions are `moves[first_move..]`, and those before `next_move` have been tried.
    first_move: usize,
    next_move: usize,
    /// The length of the trail at its marking.
    trail: usize,
    /// A place with more tokens than this is a reason to look for a covered marking.
    usual_tokens: u64,
}

pub(super) struct Walk<'a> {
    game: Game<'a>,
    stubborn: Stubborn,
    target: &'a Target<'a>,
    must_be_safe: bool,
    budget: Budget,
    /// Where special arcs defeat the proof of unboundedness, the walk turns back at this count.
    most_tokens: u64,
    turned_back_at: Option<PlaceId>,
    states: FxHashMap<Fingerprint, State>,
    edges: Vec<Edge>,
    component: Vec<u32>,
    components: u32,
    unfinished: Vec<State>,
    path: Vec<Frame>,
    moves: Vec<TransitionId>,
    cover_work: usize,
}

/// The count on one place at which the walk turns back, in a net with special arcs.
fn most_tokens(target: &Target<'_>, budget: Budget) -> u64 {
    let net = &*target.net;
    if !net.has_special_arcs() {
        return u64::MAX;
    }
    let heaviest = net
        .arcs()
        .iter()
        .map(|arc| u64::from(arc.weight))
        .max()
        .unwrap_or(1);
    let initial: u64 = target
        .scope
        .boundary
        .initial
        .iter()
        .map(|(_, count)| count)
        .sum();
    let ordinary = ROUNDS_OF_HEAVIEST_ARC * heaviest + net.transition_count() as u64;
    ordinary * initial.max(1) + (budget.states / STATES_PER_EXTRA_TOKEN) as u64
}

impl<'a> Walk<'a> {
    /// With `must_be_safe`, two tokens on any place are a fault.
    pub(super) fn new(target: &'a Target<'a>, must_be_safe: bool, budget: Budget) -> Self {
        let mut game = Game::new(&target.net, &target.hidden);
        for (place, count) in target.scope.boundary.initial.iter() {
            game.set(place, count);
        }
        Self {
            stubborn: Stubborn::new(&game),
            states: FxHashMap::from_iter([(game.fingerprint(), 0)]),
            game,
            target,
            must_be_safe,
            budget,
            most_tokens: most_tokens(target, budget),
            turned_back_at: None,
            edges: Vec::new(),
            component: Vec::new(),
            components: 0,
            unfinished: Vec::new(),
            path: Vec::new(),
            moves: Vec::new(),
            cover_work: 0,
        }
    }

    /// Goes on for about this much work, counted in arcs looked at. `None` if there is more to do.
    /// It must not be called again after an outcome.
    pub(super) fn resume(&mut self, work: usize, watch: &Watch) -> Cancellable<Option<Outcome>> {
        let pause = self.effort().saturating_add(work);
        let mut next_check = 0;
        let mut outcome = if self.component.is_empty() {
            self.enter(None)
        } else {
            None
        };
        while outcome.is_none() {
            if self.states.len() > self.budget.states.min(State::MAX as usize - 1) {
                return Ok(Some(Outcome::Undecided(Limit::States)));
            }
            if self.work() >= next_check {
                next_check = self.work() + WORK_BETWEEN_CHECKS;
                watch.cancel.check()?;
                watch
                    .states
                    .store(self.states.len(), atomic::Ordering::Relaxed);
                if let Some(limit) = self.exceeded() {
                    return Ok(Some(Outcome::Undecided(limit)));
                }
                if self.effort() > pause {
                    break;
                }
            }
            outcome = match self.path.last() {
                Some(frame) if frame.next_move < self.moves.len() => self.advance(),
                Some(_) => self.retreat(),
                None => Some(self.conclude()),
            };
        }
        Ok(outcome)
    }

    fn exceeded(&self) -> Option<Limit> {
        let setup = WORK_PER_ELEMENT * self.game.net.size();
        let most_work = self
            .budget
            .states
            .saturating_mul(WORK_PER_STATE)
            .saturating_add(setup);
        if self.bytes() / MEGABYTE >= self.budget.megabytes {
            Some(Limit::Memory)
        } else {
            (self.work() > most_work).then_some(Limit::States)
        }
    }

    /// The work, with that of storing what was found. It is close to proportional to the time.
    fn effort(&self) -> usize {
        self.work() + EFFORT_PER_FIRING * self.edges.len()
    }

    fn work(&self) -> usize {
        self.game.work + self.stubborn.work
    }

    pub(super) fn bytes(&self) -> usize {
        self.states.capacity() * size_of::<(Fingerprint, State)>()
            // The edges are copied once, to find a short run.
            + self.edges.capacity() * size_of::<Edge>() * 2
            + self.path.capacity() * size_of::<Frame>()
            + self.game.trail.capacity() * size_of::<(PlaceId, u64)>()
            + (self.component.capacity() + self.unfinished.capacity() + self.moves.capacity()) * size_of::<u32>()
    }

    fn explored(&self) -> Explored {
        Explored::new(self.states.len(), &self.edges)
    }

    fn top(&mut self) -> &mut Frame {
        self.path.last_mut().expect("the walk is not over")
    }

    /// The output place of the transition that holds the most tokens.
    fn fullest_output(&self, transition: TransitionId) -> Option<(u64, PlaceId)> {
        self.game
            .net
            .outputs(transition)
            .iter()
            .map(|arc| (self.game.tokens[arc.place.index()], arc.place))
            .max()
    }

    fn advance(&mut self) -> Option<Outcome> {
        let &mut Frame {
            state: from,
            next_move,
            trail,
            ..
        } = self.top();
        self.top().next_move += 1;
        let transition = self.moves[next_move];
        if self.target.is_closing(transition) {
            return self.close(from);
        }
        self.game.fire(transition);
        let is_doubled = |place: PlaceId| {
            self.game.tokens[place.index()] > 1
                && (self.must_be_safe || self.target.end_places().binary_search(&place).is_ok())
        };
        if let Some(place) = self
            .game
            .net
            .outputs(transition)
            .iter()
            .map(|arc| arc.place)
            .find(|&p| is_doubled(p))
        {
            // Another way to the same state may not have marked a hidden end place.
            let run = if self.target.hidden.contains(&place) {
                self.path
                    .iter()
                    .map(|frame| self.moves[frame.next_move - 1])
                    .collect()
            } else {
                [
                    self.explored().run_to(0, |state| state == from),
                    vec![transition],
                ]
                .concat()
            };
            return Some(Outcome::Fault(run, Finding::Doubled));
        }
        let fresh = self.states.len() as State;
        let to = *self.states.entry(self.game.fingerprint()).or_insert(fresh);
        self.edges.push(Edge {
            from,
            transition,
            to,
        });
        if to == fresh {
            return self.enter(Some(transition));
        }
        let is_finished = self.component[to as usize] != UNFINISHED;
        let top = self.top();
        top.has_exit |= is_finished;
        top.low = if is_finished {
            top.low
        } else {
            top.low.min(to)
        };
        self.game.undo(trail);
        None
    }

    /// The present marking, which is this state, covers a final marking.
    fn close(&mut self, state: State) -> Option<Outcome> {
        let marking = Marking::from_counts(&self.game.tokens);
        if self.target.scope.boundary.goal.is_reached(&marking) {
            self.top().has_exit = true;
            return None;
        }
        let run = self.explored().run_to(0, |other| other == state);
        Some(Outcome::Fault(run, Finding::Overshoots))
    }

    /// Expands the marking that was just found.
    fn enter(&mut self, by: Option<TransitionId>) -> Option<Outcome> {
        let state = self.component.len() as State;
        self.component.push(UNFINISHED);
        self.unfinished.push(state);
        let fullest = by.and_then(|transition| self.fullest_output(transition));
        let (most, mut usual_tokens) = (
            fullest.map_or(0, |(count, _)| count),
            self.path.last().map_or(1, |f| f.usual_tokens),
        );
        // On an endless path the counts grow without bound, so this comes up again and again.
        if most > usual_tokens && self.cover_work <= self.work() {
            usual_tokens = most.saturating_mul(2) - 1;
            if let Some(covered) = self.covered_ancestor() {
                let explored = self.explored();
                let (lead_in, round) = (
                    explored.run_to(0, |s| s == covered),
                    explored.run_to(covered, |s| s == state),
                );
                return Some(Outcome::Fault(
                    [&lead_in[..], &round[..]].concat(),
                    Finding::Covers(lead_in.len()),
                ));
            }
        }
        let first_move = self.moves.len();
        if most > self.most_tokens {
            self.turned_back_at = fullest.map(|(_, place)| place);
        } else {
            if self.target.needs_all_moves {
                self.moves.extend(self.game.enabled_transitions());
            } else {
                self.stubborn.choose(&self.game, &mut self.moves);
            }
            if self.moves.len() == first_move && !self.is_proper_end() {
                return Some(Outcome::Fault(
                    self.explored().run_to(0, |other| other == state),
                    Finding::Stuck,
                ));
            }
        }
        let (has_exit, trail) = (self.moves.len() == first_move, self.game.trail.len());
        self.path.push(Frame {
            state,
            low: state,
            has_exit,
            first_move,
            next_move: first_move,
            trail,
            usual_tokens,
        });
        None
    }

    /// For a dead marking. No end place holds two tokens here, since `advance` would have stopped.
    fn is_proper_end(&mut self) -> bool {
        if self.target.scope.workflow.is_none() {
            return false;
        }
        let end_places = self.target.end_places();
        self.game.work += end_places.len();
        let marked_end_places = end_places
            .iter()
            .filter(|end_place| self.game.tokens[end_place.index()] > 0)
            .count();
        marked_end_places == self.game.marked_places
            && marked_end_places
                >= if self.target.scope.ends() == Ends::All {
                    end_places.len()
                } else {
                    1
                }
    }

    /// The nearest state on the path that has no more tokens anywhere, and the same number wherever
    /// a special arc looks. From there the steps to here can be repeated forever.
    fn covered_ancestor(&mut self) -> Option<State> {
        let game = &self.game;
        let mut then: FxHashMap<PlaceId, u64> = FxHashMap::default();
        let is_obstacle = |place: PlaceId, count: u64| match count.cmp(&game.tokens[place.index()])
        {
            Ordering::Less => !game.net.observers(place).is_empty(),
            Ordering::Equal => false,
            Ordering::Greater => true,
        };
        let (mut obstacles, mut end) = (0usize, game.trail.len());
        for frame in self.path.iter().rev() {
            for &(place, count) in game.trail[frame.trail..end].iter().rev() {
                let later = then
                    .insert(place, count)
                    .is_some_and(|later| is_obstacle(place, later));
                obstacles = obstacles + usize::from(is_obstacle(place, count)) - usize::from(later);
            }
            self.cover_work += end - frame.trail;
            end = frame.trail;
            if obstacles == 0 {
                return Some(frame.state);
            }
        }
        None
    }

    fn retreat(&mut self) -> Option<Outcome> {
        let frame = self.path.pop().expect("the walk is not over");
        self.moves.truncate(frame.first_move);
        if frame.low == frame.state {
            let first = self
                .unfinished
                .partition_point(|&state| state < frame.state);
            self.unfinished
                .drain(first..)
                .for_each(|state| self.component[state as usize] = self.components);
            self.components += 1;
            if !frame.has_exit {
                return Some(self.endless_loop());
            }
        }
        let parent = self.path.last_mut()?;
        parent.low = parent.low.min(frame.low);
        parent.has_exit |= frame.has_exit;
        self.game.undo(parent.trail);
        None
    }

    /// The component that was just finished has no way out.
    fn endless_loop(&self) -> Outcome {
        let explored = self.explored();
        if let Some(run) =
            explored.run_that_ends_twice(self.game.net, &self.target.hidden, &self.component)
        {
            return Outcome::Fault(run, Finding::Doubled);
        }
        let is_inside = |state: State| self.component[state as usize] == self.components - 1;
        let mut circling: Vec<TransitionId> = self
            .edges
            .iter()
            .filter(|edge| is_inside(edge.from))
            .map(|edge| edge.transition)
            .collect();
        circling.sort_unstable();
        circling.dedup();
        Outcome::Fault(explored.run_to(0, is_inside), Finding::Circles(circling))
    }

    fn conclude(&self) -> Outcome {
        let net = self.game.net;
        if !self.target.hidden.is_empty()
            && let Some(run) =
                self.explored()
                    .run_that_ends_twice(net, &self.target.hidden, &self.component)
        {
            return Outcome::Fault(run, Finding::Doubled);
        }
        if let Some(place) = self.turned_back_at {
            return Outcome::Undecided(Limit::Tokens(place));
        }
        let mut fired = vec![false; self.target.own_transitions];
        self.edges
            .iter()
            .for_each(|edge| fired[edge.transition.index()] = true);
        Outcome::Ends(fired)
    }
}
