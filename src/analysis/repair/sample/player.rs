//! Plays the runs of a sample: draws their choices, and helps them past each spot.

use std::hash::BuildHasher;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Draw, Order, Runs, Sample, Spot, Visits, ended, lowest};
use crate::net::{Boundary, ClusterId, Goal, Net, TransitionId};

/// Choices are free for this many rounds of a loop, and then lean towards its exit.
const FREE_ROUNDS: usize = 3;
/// A loop that still runs after this many rounds counts as endless.
const MOST_ROUNDS: usize = 32;
/// Chances are rounded to so many binary digits.
const CHANCE_BITS: u32 = 4;
/// How much more often the way to the exit is taken, once the free rounds are over.
const WEIGHT_OF_EXIT: u32 = 15;
/// These runs follow the transitions of a witness where they can.
const GUIDED: Runs = 0xffff;

type Options = SmallVec<[(TransitionId, Runs); 4]>;

struct Player<'a> {
    net: &'a Net,
    draw: &'a Draw,
    sample: Sample,
    tokens: Vec<Runs>,
    /// For each place, whether a token may stay there.
    is_final: Vec<bool>,
    /// For each cluster, the runs that were helped past it.
    helped: Vec<Visits>,
    round: usize,
}

pub(super) fn sample(net: &Net, boundary: &Boundary, draw: &Draw, mut order: Order) -> Sample {
    let stages = std::mem::take(&mut order.stages);
    let mut player = Player {
        net,
        draw,
        sample: Sample {
            order,
            fired: vec![Visits::default(); net.transition_count()],
            marked: vec![Visits::default(); net.place_count()],
            spots: IndexMap::default(),
            firings: Vec::new(),
            work: 0,
        },
        tokens: vec![0; net.place_count()],
        is_final: vec![false; net.place_count()],
        helped: vec![Visits::default(); net.clusters().ids().count()],
        round: 0,
    };
    for place in boundary.initial.places() {
        player.tokens[place.index()] = Runs::MAX;
        player.sample.marked[place.index()].add(Runs::MAX, true);
    }
    for place in boundary.goal.finals().iter().flat_map(|last| last.places()) {
        player.is_final[place.index()] = true;
    }
    stages.iter().for_each(|stage| player.play(stage));
    player.note_ends(&boundary.goal);
    player.note_dead(&stages);
    player.sample.order.stages = stages;
    player.sample
}

/// The output function of the SplitMix64 generator.
fn scrambled(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

/// Each run with a chance of about `weight` in `total`, but never of none or all.
fn drawn(key: u64, weight: u32, total: u32) -> Runs {
    let chance = (((weight << CHANCE_BITS) + total / 2) / total).clamp(1, (1 << CHANCE_BITS) - 1);
    (0..CHANCE_BITS).fold(0, |runs, digit| {
        let half = |side| Runs::from(scrambled(key.wrapping_add(u64::from(2 * digit + side))));
        let coin = half(0) << 64 | half(1);
        match chance >> digit & 1 {
            1 => runs | coin,
            _ => runs & coin,
        }
    })
}

impl Player<'_> {
    fn note(&mut self, spot: Spot, runs: Runs) {
        if runs != 0 {
            *self.sample.spots.entry(spot).or_default() |= runs;
        }
    }

    /// The runs in which a token of the cluster has yet to move on.
    fn waiting(&self, cluster: ClusterId) -> Runs {
        let places = self.net.clusters().places(cluster).iter();
        places
            .filter(|place| !self.is_final[place.index()])
            .fold(0, |runs, place| runs | self.tokens[place.index()])
    }

    fn play(&mut self, stage: &[ClusterId]) {
        let clusters = self.net.clusters();
        self.round = 0;
        match (clusters.places(stage[0]), clusters.transitions(stage[0])) {
            ([], &[source]) if !self.net.outputs(source).is_empty() => {
                return self.note(Spot::Unfed(source), Runs::MAX);
            }
            ([], _) | (_, []) => return,
            _ => {}
        }
        while self.round < MOST_ROUNDS {
            self.sample.work += stage.len();
            let moved = stage.iter().fold(0, |runs, &one| runs | self.step(one));
            let mut busy = moved;
            for &cluster in stage {
                let stuck = self.waiting(cluster) & !busy;
                if stuck != 0 {
                    self.help(cluster, stuck);
                    busy |= stuck;
                }
            }
            if busy == 0 {
                return;
            }
            self.round += 1;
        }
        self.leave(stage);
    }

    /// Fires one enabled transition in each run that has one, and gives those runs.
    fn step(&mut self, cluster: ClusterId) -> Runs {
        let mut options = Options::new();
        for &transition in self.net.clusters().transitions(cluster) {
            let inputs = self.net.inputs(transition).iter();
            let enabled = inputs
                .clone()
                .fold(Runs::MAX, |runs, arc| runs & self.tokens[arc.place.index()]);
            let may_rest = || inputs.clone().all(|arc| self.is_final[arc.place.index()]);
            if enabled != 0 && (self.round < FREE_ROUNDS || !may_rest()) {
                options.push((transition, enabled));
            }
        }
        self.choose(&mut options);
        options.iter().for_each(|&(one, runs)| self.fire(one, runs));
        options.iter().fold(0, |all, (_, runs)| all | runs)
    }

    /// Leaves each run in just one of the options that it is in.
    fn choose(&self, options: &mut Options) {
        if options.len() < 2 {
            return;
        }
        let (order, offered) = (&self.sample.order, options.clone());
        let nearest = offered.iter().map(|&(one, _)| order.distance_to_end(one));
        let nearest = nearest.min();
        let (mut total, mut taken) = (0, 0);
        let give = |options: &mut Options, index: usize, runs: Runs| {
            options.iter_mut().for_each(|option| option.1 &= !runs);
            options[index].1 |= runs;
        };
        for (index, &(transition, runs)) in offered.iter().enumerate() {
            let weight = match self.round < FREE_ROUNDS {
                true => 1 + order.choices_after(transition),
                false if Some(order.distance_to_end(transition)) == nearest => WEIGHT_OF_EXIT,
                false => 1,
            };
            total += weight;
            let key = scrambled(FxBuildHasher.hash_one((self.draw.seed, transition, self.round)));
            give(options, index, runs & (!taken | drawn(key, weight, total)));
            taken |= runs;
        }
        let mut spare = Runs::MAX;
        for (index, &(transition, runs)) in offered.iter().enumerate() {
            if self.round < FREE_ROUNDS && self.draw.witness.binary_search(&transition).is_ok() {
                give(options, index, runs & GUIDED);
            }
            // No transition should look dead by bad luck.
            if options[index].1 | self.sample.fired[transition.index()].ever == 0 {
                give(options, index, lowest(runs & spare));
            }
            spare &= !lowest(options[index].1);
        }
    }

    fn fire(&mut self, transition: TransitionId, runs: Runs) {
        if runs == 0 {
            return;
        }
        let (net, is_first) = (self.net, self.round == 0);
        self.sample.firings.push((transition, runs));
        self.sample.fired[transition.index()].add(runs, is_first);
        for arc in net.inputs(transition) {
            self.tokens[arc.place.index()] &= !runs;
        }
        for arc in net.outputs(transition) {
            let (place, order) = (arc.place.index(), &self.sample.order);
            let (from, to) = (
                order.position(net, transition),
                order.position(net, arc.place),
            );
            let is_in_first_round = from.0 != to.0 || is_first && from.1 < to.1;
            self.note(
                Spot::Doubled(arc.place, transition),
                self.tokens[place] & runs,
            );
            self.tokens[place] |= runs;
            self.sample.marked[place].add(runs, is_in_first_round);
        }
    }

    /// The runs in which the transition has a token, and those in which it lacks two or more.
    fn readiness(&self, transition: TransitionId) -> (Runs, Runs) {
        let (mut has, mut lacks, mut lacks_several) = (0, 0, 0);
        for arc in self.net.inputs(transition) {
            let tokens = self.tokens[arc.place.index()];
            has |= tokens;
            lacks_several |= lacks & !tokens;
            lacks |= !tokens;
        }
        (has, lacks_several)
    }

    /// Fires the transition though it lacks tokens. They are put down to `join`.
    fn force(&mut self, transition: TransitionId, join: TransitionId, runs: Runs) {
        for arc in self.net.inputs(transition) {
            let empty = runs & !self.tokens[arc.place.index()];
            self.note(Spot::Lacks(arc.place, join), empty);
        }
        self.fire(transition, runs);
    }

    /// Gets rid of the tokens that wait at the cluster in these runs, in which nothing is enabled.
    fn help(&mut self, cluster: ClusterId, stuck: Runs) {
        let clusters = self.net.clusters();
        let (members, is_free) = (
            clusters.transitions(cluster),
            clusters.is_free_choice(cluster),
        );
        let mut forced = stuck & !self.helped[cluster.index()].again;
        if !is_free {
            // What a rival has left behind would only double that rival's tokens.
            forced &= (members.iter()).fold(Runs::MAX, |runs, one| {
                runs & !self.sample.fired[one.index()].ever
            });
        }
        self.helped[cluster.index()].add(forced, false);
        let ready = members.iter().map(|&one| (one, self.readiness(one)));
        let nearly = (ready.clone()).fold(0, |runs, (_, (has, far))| runs | has & !far);
        let mut options: Options = ready
            .map(|(one, (has, far))| (one, forced & has & !(far & nearly)))
            .filter(|&(_, runs)| runs != 0)
            .collect();
        self.choose(&mut options);
        for (transition, runs) in options {
            self.force(
                transition,
                if is_free { members[0] } else { transition },
                runs,
            );
        }
        for &place in clusters.places(cluster) {
            let left = self.tokens[place.index()] & stuck & !forced;
            if !self.is_final[place.index()] {
                self.tokens[place.index()] &= !left;
                self.note(Spot::Stranded(place), if is_free { 0 } else { left });
            }
        }
    }

    /// Takes the runs that are still in a loop out of it, by the exit that is nearest to an end.
    fn leave(&mut self, stage: &[ClusterId]) {
        let (net, clusters) = (self.net, self.net.clusters());
        let mut endless = stage.iter().fold(0, |runs, &one| runs | self.waiting(one));
        let first = clusters.places(stage[0])[0];
        self.note(Spot::Endless(first), endless);
        let order = &self.sample.order;
        let is_outside = |place| order.stage(net, place) != order.stage(net, first);
        let mut exits: Vec<TransitionId> = (stage.iter())
            .flat_map(|&cluster| clusters.transitions(cluster).iter().copied())
            .filter(|&one| net.outputs(one).iter().all(|arc| is_outside(arc.place)))
            .collect();
        exits.sort_by_key(|&exit| order.distance_to_end(exit));
        for exit in exits {
            let runs = endless & self.readiness(exit).0;
            self.force(exit, exit, runs);
            endless &= !runs;
        }
        for place in stage.iter().flat_map(|&cluster| clusters.places(cluster)) {
            if !self.is_final[place.index()] {
                self.tokens[place.index()] = 0;
            }
        }
    }

    /// Compares what is left with the final marking that each run has come closest to.
    fn note_ends(&mut self, goal: &Goal) {
        let finals = goal.finals();
        let mut open = !ended(goal, &self.tokens);
        for (index, last) in finals.iter().enumerate() {
            let touched = (last.places()).fold(0, |runs, place| runs | self.tokens[place.index()]);
            let runs = open
                & if index + 1 < finals.len() {
                    touched
                } else {
                    open
                };
            open &= !runs;
            for place in self.net.places() {
                match (last.tokens(place), self.tokens[place.index()]) {
                    (0, tokens) => self.note(Spot::Stranded(place), runs & tokens),
                    (_, tokens) => self.note(Spot::Missing(place), runs & !tokens),
                }
            }
        }
    }

    /// A transition that only too few runs have come near to is not dead.
    fn note_dead(&mut self, stages: &[Vec<ClusterId>]) {
        let (net, clusters) = (self.net, self.net.clusters());
        let mut is_unlucky = vec![false; net.place_count()];
        for &cluster in stages.iter().flatten() {
            for &transition in clusters.transitions(cluster) {
                let mut inputs = net.inputs(transition).iter().map(|arc| arc.place.index());
                if self.sample.fired[transition.index()].ever != 0 || inputs.len() == 0 {
                    continue;
                }
                let is_marked = |place: usize| self.sample.marked[place].ever != 0;
                if clusters.is_free_choice(cluster) && inputs.clone().any(is_marked)
                    || inputs.any(|place| is_unlucky[place])
                {
                    for arc in net.outputs(transition) {
                        is_unlucky[arc.place.index()] = !is_marked(arc.place.index());
                    }
                } else {
                    self.sample.spots.insert(Spot::Dead(transition), 0);
                }
            }
        }
    }
}
