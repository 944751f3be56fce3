//! The edits that follow from what a sample shows at a spot.

use std::cmp::Reverse;

use super::edit::{Branch, NetEdit};
use super::sample::{Runs, Sample, Spot, lowest};
use super::view::{View, disjoint_within, union};
use crate::net::{ArcKind, Boundary, Net, NetArc, PlaceId, TransitionId};

/// The combinations of more parallel choices than this would bury the net.
const MOST_COMBINED: usize = 3;
/// Of the transitions of a loop, and of the inputs of a transition, so many are tried one by one.
const MOST_TRIED: usize = 8;

pub(super) fn edits(net: &Net, boundary: &Boundary, sample: &Sample, spot: Spot) -> Vec<NetEdit> {
    let anchor = spot.nodes()[0];
    let mut deriver = Deriver {
        net,
        boundary,
        view: View::new(net, sample, anchor),
        edits: Vec::new(),
    };
    let runs = sample.spots[&spot];
    match spot {
        Spot::Lacks(place, join) => deriver.at_join(place, join, runs),
        Spot::Doubled(place, arrival) => deriver.at_merge(place, arrival),
        Spot::Stranded(place) => deriver.at_leftover(place, runs),
        Spot::Endless(place) => deriver.at_endless_loop(place),
        Spot::Missing(place) => deriver.at_missing_end(place, runs),
        Spot::Dead(transition) => deriver.at_dead(transition),
        Spot::Unfed(transition) => deriver.at_unfed(transition),
    }
    deriver.edits.push(NetEdit::Drop(anchor));
    deriver.edits
}

struct Deriver<'a> {
    net: &'a Net,
    boundary: &'a Boundary,
    view: View<'a>,
    edits: Vec<NetEdit>,
}

fn places(arcs: &[NetArc]) -> impl Iterator<Item = PlaceId> + Clone {
    arcs.iter().map(|arc| arc.place)
}

fn transitions(arcs: &[NetArc]) -> impl Iterator<Item = TransitionId> + Clone {
    arcs.iter().map(|arc| arc.transition)
}

fn arcs(kind: ArcKind, transitions: &[TransitionId], places: &[PlaceId]) -> Vec<NetArc> {
    let at = |&transition: &TransitionId| {
        places.iter().map(move |&place| NetArc {
            kind,
            ..NetArc::input(place, transition)
        })
    };
    transitions.iter().flat_map(at).collect()
}

impl Deriver<'_> {
    fn add(&mut self, arcs: Vec<NetArc>) {
        self.edits
            .extend((!arcs.is_empty()).then_some(NetEdit::Add(arcs)));
    }

    /// For each group, arcs with the transitions that cover the runs that are wanted for it.
    fn covering(
        &self,
        kind: ArcKind,
        groups: &[(Vec<PlaceId>, Runs)],
        wanted: impl Fn(Runs) -> Runs,
    ) -> Vec<NetArc> {
        let covers = groups.iter().filter_map(|(places, runs)| {
            Some(arcs(kind, &self.view.cover(wanted(*runs))?, places))
        });
        covers.flatten().collect()
    }

    fn at_join(&mut self, lacking: PlaceId, join: TransitionId, stuck: Runs) {
        let (net, sample) = (self.net, self.view.sample);
        let groups = self.view.groups(places(net.inputs(join)));
        let visited = union(&groups);
        let complete = groups.iter().fold(visited, |all, (_, runs)| all & runs);
        let own = groups.iter().find(|(group, _)| group.contains(&lacking));
        let own = own.expect("the place is an input of the join");

        let (exclusive, _) = disjoint_within(visited, [own].into_iter().chain(&groups).cloned());
        self.one_of(join, exclusive);
        for runs in self.view.widenings(visited) {
            for groups in [&groups[..], std::slice::from_ref(own)] {
                self.add(self.covering(ArcKind::Output, groups, |marked| runs & !marked));
            }
        }
        self.add(self.covering(ArcKind::Input, &groups, |marked| marked & !complete));
        for (choice, taken) in self.choices_before(&groups) {
            let (place, transitions) = (choice, taken);
            self.edits.push(NetEdit::Fork { place, transitions });
        }
        self.around_loop(NetArc::input(lacking, join));

        let rivals = transitions(net.consumers(lacking));
        let free = net.clusters().is_free_choice(net.clusters().of(join));
        let rivals: Vec<TransitionId> = if free { rivals.collect() } else { vec![join] };
        for group in [&own.0[..], &[lacking]] {
            let waits = arcs(ArcKind::Input, &rivals, group);
            self.edits.push(NetEdit::Remove(waits));
        }
        let is_there = |place: &PlaceId| sample.marked[place.index()].ever & lowest(stuck) != 0;
        let from: Vec<PlaceId> = places(net.inputs(join)).filter(is_there).collect();
        if !from.is_empty() && !from.contains(&lacking) {
            let to = places(net.outputs(join)).collect();
            self.edits.push(NetEdit::Sweep { from, to });
        }
    }

    /// Lets the join go on after any one of the groups.
    fn one_of(&mut self, join: TransitionId, mut groups: Vec<Vec<PlaceId>>) {
        let clusters = self.net.clusters();
        groups.sort_unstable();
        if groups.len() < 2 {
            return;
        }
        let is_free = clusters.is_free_choice(clusters.of(join));
        // A copy of just one of several rivals would make their choice unfree.
        let has_rivals = is_free && clusters.transitions(clusters.of(join)).len() > 1;
        self.edits.push(match has_rivals {
            true => NetEdit::Either { join, groups },
            false => NetEdit::Alternatives {
                transition: join,
                side: ArcKind::Input,
                groups,
            },
        });
    }

    /// The choices that have one branch for each of two or more of the groups.
    fn choices_before(&self, groups: &[(Vec<PlaceId>, Runs)]) -> Vec<(PlaceId, Vec<TransitionId>)> {
        let leads_there = |&one: &TransitionId| {
            let fired = self.view.fired(one);
            fired != 0 && groups.iter().any(|&(_, runs)| runs == fired)
        };
        let branches = |place| transitions(self.net.consumers(place)).filter(leads_there);
        let choices = self.net.places().filter(|&one| branches(one).count() > 1);
        choices.map(|one| (one, branches(one).collect())).collect()
    }

    /// Where the arc crosses the border of a loop, and so acts once in each round: lets it act just
    /// once, or lets the next round undo it.
    fn around_loop(&mut self, old: NetArc) {
        let (net, order) = (self.net, &self.view.sample.order);
        let stage = order.stage(net, old.transition);
        let is_inside = |place: PlaceId| order.stage(net, place) == stage;
        let members: Vec<TransitionId> = (order.stages[stage].iter())
            .flat_map(|&cluster| net.clusters().transitions(cluster).iter().copied())
            .collect();
        let (stays, exits): (Vec<_>, Vec<_>) =
            (members.iter()).partition(|&&one| places(net.outputs(one)).any(is_inside));
        if stays.is_empty() {
            return;
        }
        let goes_back = |&one: &TransitionId| {
            let is_behind = |place| order.position(net, place) <= order.position(net, one);
            places(net.outputs(one)).any(|place| is_inside(place) && is_behind(place))
        };
        let repeats: Vec<TransitionId> = stays.iter().copied().filter(goes_back).collect();
        let undoing = match old.kind {
            ArcKind::Input => ArcKind::Output,
            _ => ArcKind::Input,
        };
        self.add(arcs(undoing, &repeats, &[old.place]));
        for &one in repeats.iter().take(MOST_TRIED) {
            self.add(arcs(undoing, &[one], &[old.place]));
        }
        if !exits.is_empty() {
            self.edits.push(NetEdit::Shift { old, to: exits });
        }
    }

    fn at_merge(&mut self, place: PlaceId, arrival: TransitionId) {
        let net = self.net;
        let all = transitions(net.producers(place)).map(|one| (one, self.view.fired(one)));
        let all: Vec<(TransitionId, Runs)> = all.collect();
        let mut meeting = Vec::new();
        let mut runs = self.view.fired(arrival);
        while runs != union(&meeting) {
            meeting = all
                .iter()
                .copied()
                .filter(|one| one.1 & runs != 0)
                .collect();
            let met = union(&meeting);
            let more = all.iter().filter(|one| one.1 & met != 0);
            runs = more.fold(0, |runs, one| runs | one.1);
        }
        meeting.sort_by_key(|&(_, runs)| Reverse(runs.count_ones()));
        let mut branches = Vec::new();
        let mut left = meeting.clone();
        while !left.is_empty() {
            let (arrivals, rest) = disjoint_within(runs, left.iter().copied());
            left.retain(|(one, _)| !arrivals.contains(one));
            branches.push((arrivals, runs & !rest));
        }
        if branches.len() > 1 {
            self.combine(place, &branches);
            for runs in self.view.widenings(runs) {
                self.join(place, &branches, runs);
            }
        }
        self.around_loop(NetArc::output(arrival, place));
        let mut arrivals: Vec<TransitionId> = meeting.iter().map(|&(one, _)| one).collect();
        arrivals.push(arrival);
        for &one in arrivals.iter().rev().take(MOST_TRIED) {
            let arc = NetArc::output(one, place);
            self.edits
                .extend([NetEdit::Remove(vec![arc]), NetEdit::End(arc)]);
        }
    }

    /// Joins the branches in all of these runs.
    fn join(&mut self, place: PlaceId, branches: &[(Vec<TransitionId>, Runs)], runs: Runs) {
        let branch = |(arrivals, taken): &(Vec<TransitionId>, Runs)| {
            Some(Branch {
                arrivals: arrivals.clone(),
                skips: self.view.cover(runs & !taken)?,
            })
        };
        let branches: Option<Vec<Branch>> = branches.iter().map(branch).collect();
        self.edits
            .extend(branches.map(|branches| NetEdit::Join { place, branches }));
    }

    /// Looks for a join that has, for each of the branches, the other outcome of its choice.
    fn combine(&mut self, place: PlaceId, branches: &[(Vec<TransitionId>, Runs)]) {
        let joins = self.view.sample.spots.keys().filter_map(|spot| match spot {
            Spot::Lacks(_, join) if branches.len() <= MOST_COMBINED => Some(*join),
            _ => None,
        });
        for join in joins {
            let groups = self.view.groups(places(self.net.inputs(join)));
            let runs = union(&groups) | union(branches);
            let choice = |(arrivals, taken): &(Vec<TransitionId>, Runs)| {
                let (other, _) = groups.iter().find(|group| group.1 == runs & !taken)?;
                Some((arrivals.clone(), other.clone()))
            };
            let choices: Option<Vec<_>> = branches.iter().map(choice).collect();
            self.edits
                .extend(choices.map(|choices| NetEdit::Combine { place, choices }));
        }
    }

    fn at_leftover(&mut self, place: PlaceId, runs: Runs) {
        let (net, sample) = (self.net, self.view.sample);
        let cluster = net.clusters().transitions(net.clusters().of(place));
        let mut rivals = cluster.to_vec();
        rivals.retain(|&one| !net.takes_from(one, place) && self.view.fired(one) & runs != 0);
        let takers = transitions(net.consumers(place));
        let shares_input = |rival: TransitionId| {
            let mut inputs = places(net.inputs(rival));
            inputs.any(|input| takers.clone().any(|taker| net.takes_from(taker, input)))
        };
        rivals.retain(|&rival| shares_input(rival));
        let visited = (rivals.iter().copied().chain(takers.clone()))
            .fold(0, |runs, one| runs | self.view.fired(one));
        let without = visited & !self.view.marked(place);
        match self.view.cover(without).filter(|_| !rivals.is_empty()) {
            Some(after) if !after.is_empty() => self.edits.push(NetEdit::Guard {
                place,
                rivals: rivals.clone(),
                after,
            }),
            _ => self.add(arcs(ArcKind::Input, &rivals, &[place])),
        }
        for &rival in rivals.iter().take(MOST_TRIED) {
            self.add(arcs(ArcKind::Input, &[rival], &[place]));
            self.edits.push(NetEdit::Drop(rival.into()));
        }
        self.add(self.covering(ArcKind::Input, &[(vec![place], runs)], |runs| runs));
        for &arc in net.producers(place).iter().take(MOST_TRIED) {
            if sample.fired[arc.transition.index()].ever & runs != 0 {
                self.edits.push(NetEdit::Remove(vec![arc]));
            }
        }
        for last in self.boundary.goal.finals().iter().take(1) {
            let ends = last
                .places()
                .flat_map(|end| transitions(net.producers(end)));
            let ends: Vec<TransitionId> = ends.collect();
            self.add(arcs(ArcKind::Input, &ends, &[place]));
        }
    }

    fn at_missing_end(&mut self, end: PlaceId, runs: Runs) {
        let (net, sample) = (self.net, self.view.sample);
        self.add(self.covering(ArcKind::Output, &[(vec![end], runs)], |runs| runs));
        let is_last = |&one: &TransitionId| {
            net.outputs(one).is_empty() && sample.fired[one.index()].ever & runs != 0
        };
        let last: Vec<TransitionId> = net.transitions().filter(is_last).collect();
        self.add(arcs(ArcKind::Output, &last, &[end]));
        let left = sample.spots.iter().filter_map(|(spot, others)| match spot {
            Spot::Stranded(place) if others & lowest(runs) != 0 => Some(*place),
            _ => None,
        });
        let (from, to): (Vec<PlaceId>, _) = (left.collect(), vec![end]);
        self.edits
            .extend((!from.is_empty()).then_some(NetEdit::Sweep { from, to }));
    }

    /// Leads from a place of the loop to where its exits lead, or to an end.
    fn at_endless_loop(&mut self, first: PlaceId) {
        let (net, order) = (self.net, &self.view.sample.order);
        let stage = order.stage(net, first);
        let clusters = order.stages[stage].iter().rev();
        let inside = clusters.flat_map(|&cluster| net.clusters().places(cluster));
        let inside: Vec<PlaceId> = inside.copied().take(MOST_TRIED).collect();
        let takers = inside
            .iter()
            .flat_map(|&one| transitions(net.consumers(one)));
        let beyond = |taker| {
            let outputs = places(net.outputs(taker));
            outputs
                .filter(|&one| order.stage(net, one) != stage)
                .collect()
        };
        let finals = self.boundary.goal.finals().iter();
        let mut targets: Vec<Vec<PlaceId>> = takers.map(beyond).collect();
        targets.extend(finals.map(|last| last.places().collect()));
        targets.retain(|target| !target.is_empty());
        for to in targets.into_iter().take(MOST_TRIED) {
            self.edits.extend(inside.iter().map(|&from| NetEdit::Exit {
                from: vec![from],
                to: to.clone(),
            }));
        }
    }

    fn at_dead(&mut self, transition: TransitionId) {
        let inputs = self.net.inputs(transition);
        let groups = self.view.groups(places(inputs));
        self.one_of(transition, disjoint_within(Runs::MAX, groups.clone()).0);
        for (kept, _) in groups.iter().take(MOST_TRIED) {
            let others = inputs.iter().filter(|arc| !kept.contains(&arc.place));
            let others: Vec<NetArc> = others.copied().collect();
            self.edits
                .extend((!others.is_empty()).then_some(NetEdit::Remove(others)));
        }
        for &arc in inputs.iter().take(MOST_TRIED) {
            self.edits
                .extend([NetEdit::Remove(vec![arc]), NetEdit::Drop(arc.place.into())]);
        }
    }

    /// Makes the transition an alternative to those that have the same outputs, or to the first.
    fn at_unfed(&mut self, transition: TransitionId) {
        let net = self.net;
        let siblings =
            places(net.outputs(transition)).flat_map(|one| transitions(net.producers(one)));
        let inputs = siblings.map(|sibling| places(net.inputs(sibling)).collect());
        let start: Vec<PlaceId> = self.boundary.initial.places().collect();
        for inputs in inputs.take(MOST_TRIED).chain([start]) {
            self.add(arcs(ArcKind::Input, &[transition], &inputs));
        }
    }
}
