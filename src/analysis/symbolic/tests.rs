//! The symbolic search alone, on seeded random nets, against a plain listing of markings.

#![allow(dead_code, clippy::duplicate_mod)]

#[path = "../../../tests/support/generate.rs"]
mod generate;
#[path = "../../../tests/support/oracle.rs"]
mod oracle;

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::order::orders;
use super::{Conclusion, Exploration, Halt, Meter, Run};
use crate::analysis::blame;
use crate::analysis::control::reduced::Evidence;
use crate::analysis::control::search::Outcome;
use crate::base::cancel::Cancel;
use crate::net::sketch::{Sketch, net_of, written as net};
use crate::net::{Boundary, Ends, Goal, Marking, Net, NetArc, PlaceId, Scope, TransitionId};
use generate::{Features, family, seeds};
use oracle::{Game, Listing, strictly_covers};

fn meter(work: usize) -> Meter {
    Meter::new(work, usize::MAX, &Cancel::default())
}

fn ours(marking: &oracle::Marking) -> Marking {
    let entry = |(&place, &tokens)| (PlaceId::new(place), tokens);
    marking.iter().map(entry).collect()
}

/// Searches in slices so small that most nets are interrupted several times.
fn conclude(net: &Net, boundary: &Boundary, end_places: Option<&[PlaceId]>) -> Option<Conclusion> {
    let mut exploration = Exploration::new(net, &boundary.initial);
    let mut slices = (8..20).map(|bits| meter(1 << bits));
    slices.find_map(|mut meter| {
        let task = |space: &mut super::Space<'_>| {
            space.conclude(
                &boundary.goal,
                end_places.unwrap_or_default(),
                end_places.is_some(),
            )
        };
        exploration.advance(&mut meter, task).ok()
    })
}

/// A net with the markings that end a case, in the listing's own terms.
struct Case<'n> {
    net: &'n net::Net,
    game: Game<'n>,
    start: oracle::Marking,
    /// If there is none, a case ends on any of the end places.
    finals: Vec<oracle::Marking>,
}

impl Case<'_> {
    fn is_final(&self, marking: &oracle::Marking) -> bool {
        match self.finals[..] {
            [] => self.game.is_proper_end(marking),
            _ => self.finals.contains(marking),
        }
    }

    fn is_overshot(&self, marking: &oracle::Marking) -> bool {
        let is_doubled = |end: &usize| marking.get(end) > Some(&1);
        match self.finals[..] {
            [] => self.net.sinks().iter().any(is_doubled),
            _ => {
                let is_covered = |last| strictly_covers(marking, last);
                !self.is_final(marking) && self.finals.iter().any(is_covered)
            }
        }
    }

    fn boundary(&self) -> Boundary {
        let end_places = self.net.sinks().into_iter().map(PlaceId::new);
        Boundary {
            initial: ours(&self.start),
            goal: match self.finals[..] {
                [] => Goal::AnyEnd(end_places.collect()),
                _ => Goal::Markings(self.finals.iter().map(ours).collect()),
            },
        }
    }

    /// The markings along a run, which must fire and end where it says.
    fn replay(&self, run: &Run) -> Vec<oracle::Marking> {
        let mut markings = vec![self.start.clone()];
        for step in &run.trace {
            let next = self.game.fire(markings.last().unwrap(), step.index());
            markings.push(next.expect("each step is enabled"));
        }
        assert_eq!(ours(markings.last().unwrap()), run.marking);
        markings
    }

    /// The run must end in a marking that is wanted, and in a safe net no shorter one may.
    fn assert_shortest(&self, run: &Run, is_wanted: impl Fn(&oracle::Marking) -> bool) {
        assert!(is_wanted(self.replay(run).last().unwrap()));
        let Some(all) = self.game.list(self.start.clone(), false) else {
            return;
        };
        if all
            .markings
            .iter()
            .flat_map(|one| one.values())
            .all(|&tokens| tokens == 1)
        {
            let mut depths = BTreeMap::from([(0, 0)]);
            for &(from, _, to) in &all.firings {
                let depth = depths[&from] + 1;
                depths.entry(to).or_insert(depth);
            }
            let nearest = all.markings.iter().position(is_wanted).unwrap();
            assert_eq!(run.trace.len(), depths[&nearest]);
        }
    }

    fn can_always_end(&self, all: &Listing) -> bool {
        let mut can_end = Vec::from_iter(all.markings.iter().map(|one| self.is_final(one)));
        let mut before = Vec::new();
        while before != can_end {
            before = can_end.clone();
            for &(from, _, to) in all.firings.iter().rev() {
                can_end[from] |= can_end[to];
            }
        }
        !can_end.contains(&false)
    }

    /// Checks the claim of the conclusion, and names its kind.
    fn check(&self) -> &'static str {
        let fired = |all: &Listing| BTreeSet::from_iter(all.firings.iter().map(|firing| firing.1));
        let listed = |from: &oracle::Marking| self.game.list(from.clone(), false);
        match conclude(&net_of(self.net), &self.boundary(), None) {
            None => {
                assert!(listed(&self.start).is_none(), "a small net is decided");
                "undecided"
            }
            Some(Conclusion::Ends(fires)) => {
                let Some(all) = listed(&self.start) else {
                    return "undecided";
                };
                assert!(self.can_always_end(&all));
                assert!(!all.markings.iter().any(|one| self.is_overshot(one)));
                assert_eq!(
                    fired(&all),
                    (0..fires.len()).filter(|&one| fires[one]).collect()
                );
                "ends"
            }
            Some(Conclusion::Grows(run)) => {
                let (markings, from) = (self.replay(&run), run.repeat_from.unwrap());
                assert!(strictly_covers(markings.last().unwrap(), &markings[from]));
                let mut again = run.trace[from..].iter().cycle().take(5 * run.trace.len());
                let last = markings.last().unwrap().clone();
                assert!(
                    again
                        .try_fold(last, |at, step| self.game.fire(&at, step.index()))
                        .is_some()
                );
                "grows"
            }
            Some(Conclusion::Overshoots(run)) => {
                assert!(self.is_overshot(self.replay(&run).last().unwrap()));
                "overshoots"
            }
            Some(Conclusion::Stuck(run)) => {
                self.assert_shortest(&run, |one| self.game.is_dead(one) && !self.is_final(one));
                "stuck"
            }
            Some(Conclusion::Circles(run, circling)) => {
                let after = listed(self.replay(&run).last().unwrap()).unwrap();
                assert!(!after.markings.iter().any(|one| self.is_final(one)));
                assert_eq!(
                    fired(&after),
                    circling.iter().map(|one| one.index()).collect()
                );
                "circles"
            }
            Some(Conclusion::Doubled(_)) => panic!("no place was said to hold only one token"),
        }
    }
}

fn assert_every_kind(kinds: &[&str]) {
    let count = |kind: &str| kinds.iter().filter(|&&other| other == kind).count();
    for kind in ["ends", "grows", "overshoots", "stuck", "circles"] {
        assert!(count(kind) > 0, "no net {kind}");
    }
    assert!(count("undecided") * 20 < kinds.len());
}

fn nets(usual: u64) -> Vec<net::Net> {
    let of_kind = |(several_ends, odd_arcs)| {
        let features = Features {
            several_ends,
            not_free_choice: true,
            odd_arcs,
        };
        let mut nets = family(seeds(usual), features);
        // A token that can always go round in a circle turns a deadlock into a livelock.
        for net in nets.iter_mut().step_by(3) {
            let rim = [net.sources(), net.sinks()].concat();
            for place in (0..net.places.len())
                .step_by(2)
                .filter(|place| !rim.contains(place))
            {
                let aside = net.add_place();
                net.add_transition(&[place], &[aside]);
                net.add_transition(&[aside], &[place]);
            }
        }
        nets
    };
    [(false, false), (true, true)]
        .into_iter()
        .flat_map(of_kind)
        .collect()
}

#[test]
fn workflow_nets_get_the_conclusion_of_a_listing() {
    let check = |net: &net::Net| {
        let game = Game::new(net, false);
        let (start, finals) = (game.start(), Vec::new());
        Case {
            net,
            game,
            start,
            finals,
        }
        .check()
    };
    assert_every_kind(&Vec::from_iter(nets(25).iter().map(check)));
}

/// One or two cases start at once, and the final markings are where random runs have led.
#[test]
fn declared_markings_get_the_conclusion_of_a_listing() {
    let mut rng = Rng::with_seed(1);
    let check = |net: &net::Net| {
        let game = Game::new(net, false);
        let start = oracle::Marking::from([(net.sources()[0], rng.u64(1..=2))]);
        let mut finals = Vec::new();
        for _ in 0..rng.usize(1..=3) {
            let mut marking = start.clone();
            for _ in 0..rng.usize(..2000) {
                let next = game.fire(&marking, rng.usize(..net.transitions.len()));
                marking = next.unwrap_or(marking);
            }
            finals.push(marking);
        }
        Case {
            net,
            game,
            start,
            finals,
        }
        .check()
    };
    assert_every_kind(&Vec::from_iter(nets(10).iter().map(check)));
}

/// The verdict, and a witness that `check` would print, as if the walk had never had a turn.
#[test]
fn a_fault_is_blamed_like_any_other() {
    let mut kinds = BTreeSet::new();
    for written in nets(15) {
        let net = net_of(&written);
        let scope = Scope::of_workflow(&net, &net.workflow().unwrap(), Ends::Any);
        let end_places = scope.workflow.as_ref().map(|ends| &ends.end_places[..]);
        let Some(conclusion) = conclude(&net, &scope.boundary, end_places) else {
            continue;
        };
        let expected = oracle::verdict(&written, false);
        let evidence = match Outcome::from(conclusion) {
            Outcome::Fault(run, finding) => Evidence::Run(run, finding),
            Outcome::Ends(fired) => {
                assert_eq!(expected == Some("sound"), !fired.contains(&false));
                continue;
            }
            Outcome::Undecided(_) => panic!("a conclusion is an answer"),
        };
        assert_ne!(expected, Some("sound"));
        let witness = blame::explain(&net, &scope, evidence).remove(0).witness;
        let step = |step: &TransitionId| &written.transitions[step.index()];
        let tokens = |&(place, count): &(PlaceId, u64)| (&written.places[place.index()], count);
        let witness = serde_json::json!({
            "kind": witness.kind,
            "trace": Vec::from_iter(witness.trace.iter().map(step)),
            "marking": BTreeMap::from_iter(witness.marking.iter().map(tokens)),
            "repeatFrom": witness.repeat_from,
        });
        assert_eq!(
            oracle::replay(&written, false, &witness),
            Ok(()),
            "{witness}"
        );
        kinds.insert(witness["kind"].to_string());
    }
    assert!(kinds.len() >= 4, "{kinds:?}");
}

#[test]
fn the_order_does_not_depend_on_how_the_places_are_numbered() {
    let sketch = Sketch::new(
        "start: i -> a b lock; take: a lock -> c; give: c -> d lock; x: b lock -> e; y: e -> f g;
         z: f -> h lock; undo: d h -> a b; w: g*2 -> k; stop: d h k lock -> o",
    );
    let (net, initial) = (&sketch.net, sketch.marking("i"));
    let expected = orders(net, &initial, 4, &mut meter(usize::MAX)).unwrap();
    for seed in 0..20 {
        let mut new: Vec<PlaceId> = net.places().collect();
        Rng::with_seed(seed).shuffle(&mut new);
        let renumber = |place: &PlaceId| new[place.index()];
        let arcs = net.arcs().iter().map(|arc| NetArc {
            place: renumber(&arc.place),
            ..*arc
        });
        let shuffled = Net::new(net.place_count(), net.transition_count(), arcs.collect());
        let initial = Marking::one_on_each([renumber(&sketch.place("i"))]);
        let found = orders(&shuffled, &initial, 4, &mut meter(usize::MAX)).unwrap();
        let renumbered = |order: &Vec<PlaceId>| Vec::from_iter(order.iter().map(renumber));
        assert_eq!(found, Vec::from_iter(expected.iter().map(renumbered)));
    }
}

#[test]
fn a_long_chain_does_not_overflow_the_stack() {
    let steps: String = (0..6000)
        .map(|n| format!("t{n}: p{n} -> p{};", n + 1))
        .collect();
    let sketch = Sketch::new(&(steps + "back: p6000 -> p0"));
    let initial = sketch.marking("p0");
    let count = Exploration::new(&sketch.net, &initial).advance(&mut meter(1 << 30), |space| {
        let all = space.reachable()?;
        let start = space.only(&initial)?;
        let returning = space.leading_to(start, all)?;
        space.count(returning).map(Some)
    });
    assert_eq!(count, Ok(6001u32.into()));
}

#[test]
fn a_search_stops_when_it_is_cancelled_or_out_of_memory() {
    let sketch = Sketch::new("a: p -> q; b: q -> r");
    let initial = sketch.marking("p*200");
    let halt = |mut meter: Meter| {
        let mut exploration = Exploration::new(&sketch.net, &initial);
        exploration
            .advance(&mut meter, |space| space.reachable().map(Some))
            .err()
    };
    let cancel = Cancel::default();
    assert_eq!(halt(Meter::new(usize::MAX, usize::MAX, &cancel)), None);
    assert_eq!(
        halt(Meter::new(usize::MAX, 1000, &cancel)),
        Some(Halt::Memory)
    );
    cancel.raise();
    assert_eq!(
        halt(Meter::new(usize::MAX, usize::MAX, &cancel)),
        Some(Halt::Cancelled)
    );
}
