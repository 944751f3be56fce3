//! A run together with where each of its tokens came from.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::index::Lists;
use crate::net::{ArcKind, Marking, Net, PlaceId, TransitionId};

/// A position in the run.
pub(in crate::analysis) type Event = usize;

const NONE: u32 = u32::MAX;

/// Tokens that one firing put on one place.
#[derive(Debug, Clone, Copy)]
struct Batch {
    /// `NONE` for the tokens of the initial marking.
    maker: u32,
    left: u64,
    /// The next batch on the same place.
    next: u32,
}

/// Each place hands out its oldest tokens first.
pub(in crate::analysis) struct History<'n> {
    pub(in crate::analysis) net: &'n Net,
    pub(in crate::analysis) run: Vec<TransitionId>,
    /// After the run.
    pub(in crate::analysis) tokens: Vec<u64>,
    /// For each event, the places that it took from, with the event that had marked each.
    inputs_of: Lists<(PlaceId, u32)>,
    batches: Vec<Batch>,
    oldest: Vec<u32>,
    last_taken: Vec<u32>,
}

impl<'n> History<'n> {
    /// `None` if the run cannot fire from the initial marking.
    pub(in crate::analysis) fn new(
        net: &'n Net,
        initial: &Marking,
        run: Vec<TransitionId>,
    ) -> Option<Self> {
        let places = net.place_count();
        let (mut tokens, mut last_taken) = (initial.to_counts(places), vec![NONE; places]);
        let (mut oldest, mut newest) = (vec![NONE; places], vec![NONE; places]);
        let mut batches = Vec::new();
        for (place, count) in initial.iter() {
            oldest[place.index()] = batches.len() as u32;
            newest[place.index()] = batches.len() as u32;
            batches.push(Batch {
                maker: NONE,
                left: count,
                next: NONE,
            });
        }
        let mut inputs_of = Vec::new();
        for (event, &transition) in run.iter().enumerate() {
            if !net.is_enabled(transition, |place| tokens[place.index()]) {
                return None;
            }
            for arc in net.effects(transition) {
                let place = arc.place.index();
                let before = tokens[place];
                tokens[place] = arc.applied_to(before);
                if arc.kind == ArcKind::Output {
                    let batch = batches.len() as u32;
                    batches.push(Batch {
                        maker: event as u32,
                        left: u64::from(arc.weight),
                        next: NONE,
                    });
                    if before == 0 {
                        oldest[place] = batch;
                    } else {
                        batches[newest[place] as usize].next = batch;
                    }
                    newest[place] = batch;
                    continue;
                }
                let mut owed = before - tokens[place];
                while owed > 0 {
                    let batch = &mut batches[oldest[place] as usize];
                    let taken = owed.min(batch.left);
                    (owed, batch.left, last_taken[place]) =
                        (owed - taken, batch.left - taken, event as u32);
                    inputs_of.push((event, (arc.place, batch.maker)));
                    if batch.left == 0 {
                        oldest[place] = batch.next;
                    }
                }
            }
        }
        let inputs_of = Lists::new(run.len(), inputs_of.iter().copied());
        Some(Self {
            net,
            run,
            tokens,
            inputs_of,
            batches,
            oldest,
            last_taken,
        })
    }

    pub(in crate::analysis) fn marked(&self) -> impl Iterator<Item = PlaceId> {
        self.net
            .places()
            .filter(|place| self.tokens[place.index()] > 0)
    }

    /// The places that the event took tokens from, with the event that put each there.
    pub(in crate::analysis) fn inputs_of(
        &self,
        event: Event,
    ) -> impl Iterator<Item = (PlaceId, Event)> {
        self.inputs_of
            .get(event)
            .iter()
            .filter(|input| input.1 != NONE)
            .map(|&(place, maker)| (place, maker as Event))
    }

    /// The events whose tokens still lie on the place, the earliest first.
    pub(in crate::analysis) fn makers(&self, place: PlaceId) -> impl Iterator<Item = Event> {
        let batch = |index: u32| self.batches.get(index as usize);
        let batches = std::iter::successors(batch(self.oldest[place.index()]), move |last| {
            batch(last.next)
        });
        batches
            .filter(|batch| batch.maker != NONE)
            .map(|batch| batch.maker as Event)
    }

    /// The last event that took a token from the place.
    pub(in crate::analysis) fn last_taker(&self, place: PlaceId) -> Option<Event> {
        Some(self.last_taken[place.index()])
            .filter(|&event| event != NONE)
            .map(|event| event as Event)
    }

    /// For each event, whether it is one of these or leads to one of them.
    pub(in crate::analysis) fn past(&self, events: impl IntoIterator<Item = Event>) -> Vec<bool> {
        let mut needed = vec![false; self.run.len()];
        events.into_iter().for_each(|event| needed[event] = true);
        for event in (0..self.run.len()).rev() {
            if needed[event] {
                self.inputs_of(event)
                    .for_each(|(_, maker)| needed[maker] = true);
            }
        }
        needed
    }

    /// The run without the steps that do not lead to these events. Special arcs order steps in
    /// ways that tokens do not show, so with them the run stays whole.
    pub(in crate::analysis) fn run_up_to(
        &self,
        events: impl IntoIterator<Item = Event>,
    ) -> Vec<TransitionId> {
        if self.net.has_special_arcs() {
            return self.run.clone();
        }
        self.run
            .iter()
            .zip(self.past(events))
            .filter(|(_, needed)| *needed)
            .map(|(&transition, _)| transition)
            .collect()
    }

    /// Plays the same events in reading order, which lets tokens that follow each other catch up.
    /// Gives the first place that then holds two, and the run to there. The arcs must be plain.
    pub(in crate::analysis) fn first_collision(&self) -> Option<(PlaceId, Vec<TransitionId>)> {
        let events = 0..self.run.len();
        let pairs: Vec<(Event, u32)> = events
            .clone()
            .flat_map(|event| {
                self.inputs_of(event)
                    .map(move |(_, maker)| (maker, event as u32))
            })
            .collect();
        let takers = Lists::new(self.run.len(), pairs.iter().copied());
        let mut waits: Vec<usize> = events
            .clone()
            .map(|event| self.inputs_of(event).count())
            .collect();
        let entry = |event: Event| Reverse((self.net.graph().rank(self.run[event]), event));
        let mut ready: BinaryHeap<_> = events
            .filter(|&event| waits[event] == 0)
            .map(entry)
            .collect();
        let mut held_by: Vec<Option<Event>> = vec![None; self.net.place_count()];
        let mut played = Vec::new();
        while let Some(Reverse((_, event))) = ready.pop() {
            played.push(event);
            self.inputs_of(event)
                .for_each(|(place, _)| held_by[place.index()] = None);
            for arc in self.net.outputs(self.run[event]) {
                if let Some(earlier) = held_by[arc.place.index()].replace(event) {
                    let needed = self.past([earlier, event]);
                    return Some((
                        arc.place,
                        played
                            .iter()
                            .filter(|&&e| needed[e])
                            .map(|&e| self.run[e])
                            .collect(),
                    ));
                }
            }
            for &taker in takers.get(event) {
                waits[taker as usize] -= 1;
                if waits[taker as usize] == 0 {
                    ready.push(entry(taker as usize));
                }
            }
        }
        None
    }
}
