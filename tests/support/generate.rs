//! Seeded random nets.

use fastrand::Rng;

use super::net::{Arc, Kind, Net};
use super::oracle::{self, Game};

fn pick(rng: &mut Rng, net: &Net) -> (usize, usize) {
    (
        rng.usize(..net.places.len()),
        rng.usize(..net.transitions.len()),
    )
}

fn has_arc(net: &Net, kind: Kind, place: usize, transition: usize) -> bool {
    net.arcs
        .iter()
        .any(|arc| (arc.kind, arc.place, arc.transition) == (kind, place, transition))
}

/// Puts a new step, or two or three parallel ones, after some of a transition's outputs.
fn refine(rng: &mut Rng, net: &mut Net) {
    let transition = pick(rng, net).1;
    let mut outputs = net.around(transition, Kind::Output);
    rng.shuffle(&mut outputs);
    outputs.truncate(rng.usize(1..=outputs.len()));
    net.arcs.retain(|arc| {
        !(arc.kind == Kind::Output && arc.transition == transition && outputs.contains(&arc.place))
    });
    let between: Vec<usize> = (0..[1, 1, 2, 2, 3][rng.usize(..5)])
        .map(|_| net.add_place())
        .collect();
    between
        .iter()
        .for_each(|&place| net.connect(Kind::Output, place, transition));
    net.add_transition(&between, &outputs);
}

/// Gives a transition a rival that jumps to any reachable marking, forwards or back. That is what
/// makes loops that are not nested, and that are entered and left in the middle of concurrency.
fn add_jump(rng: &mut Rng, net: &mut Net) {
    let Some(all) = Game::new(net, false).list(Game::new(net, false).start(), true) else {
        return;
    };
    let (from, transition, _) = all.firings[rng.usize(..all.firings.len())];
    let inputs = net.around(transition, Kind::Input);
    let staying: Vec<usize> = all.markings[from]
        .keys()
        .copied()
        .filter(|place| !inputs.contains(place))
        .collect();
    let goals = all.markings[1..]
        .iter()
        .filter(|goal| staying.iter().all(|place| goal.contains_key(place)));
    if let Some(goal) = rng.choice(goals.collect::<Vec<_>>()) {
        let outputs: Vec<usize> = goal
            .keys()
            .copied()
            .filter(|place| !staying.contains(place))
            .collect();
        net.add_transition(&inputs, &outputs);
    }
}

/// Adds a place that one or two transitions mark, and that all transitions of some clusters wait
/// for.
fn add_link(rng: &mut Rng, net: &mut Net, keep_free_choice: bool) {
    let place = net.add_place();
    for _ in 0..rng.usize(1..=2) {
        let (from, to) = (pick(rng, net).1, pick(rng, net).1);
        let inputs = net.around(to, Kind::Input);
        let takers = (0..net.transitions.len())
            .filter(|&t| t == to || keep_free_choice && net.around(t, Kind::Input) == inputs);
        for (kind, transition) in takers
            .map(|t| (Kind::Input, t))
            .chain([(Kind::Output, from)])
            .collect::<Vec<_>>()
        {
            if !has_arc(net, kind, place, transition) {
                net.connect(kind, place, transition);
            }
        }
    }
}

/// Lets a transition mark a new end place, beside its outputs or in place of the old end.
fn add_end(rng: &mut Rng, net: &mut Net) {
    let (transition, sinks, end) = (pick(rng, net).1, net.sinks(), net.add_place());
    if rng.bool() {
        net.arcs
            .retain(|arc| !(arc.transition == transition && sinks.contains(&arc.place)));
    }
    net.connect(Kind::Output, end, transition);
}

/// Adds a place from one transition to another, with weights or with a special arc on it.
fn add_odd_link(rng: &mut Rng, net: &mut Net) {
    let (place, weight) = (net.add_place(), rng.u32(1..=2));
    for kind in [
        Kind::Output,
        if rng.u8(..3) == 0 {
            Kind::Reset
        } else {
            Kind::Input
        },
    ] {
        let weight = if kind == Kind::Reset { 1 } else { weight };
        net.arcs.push(Arc {
            kind,
            place,
            transition: pick(rng, net).1,
            weight,
        });
    }
    if rng.bool() {
        add_special_arc(rng, net);
    }
}

fn add_special_arc(rng: &mut Rng, net: &mut Net) {
    let ((place, transition), kind) = (
        pick(rng, net),
        [Kind::Read, Kind::Inhibitor, Kind::Reset][rng.usize(..3)],
    );
    if !has_arc(net, kind, place, transition) {
        net.connect(kind, place, transition);
    }
}

/// What a generated net may have beyond free choice with one end.
#[derive(Debug, Clone, Copy, Default)]
pub struct Features {
    pub several_ends: bool,
    pub not_free_choice: bool,
    pub odd_arcs: bool,
}

/// A sound net of about this many transitions, with no block structure. It grows by random
/// changes, each kept only if a plain search finds the net still sound.
pub fn sound_net(rng: &mut Rng, transitions: usize, features: Features) -> Net {
    let mut net = Net::sketch("t0: p0 -> p1");
    for _ in 0..transitions * 8 {
        let mut changed = net.clone();
        match rng.u8(..12) {
            0..3 if net.transitions.len() < transitions => refine(rng, &mut changed),
            3..6 if net.transitions.len() < transitions => add_jump(rng, &mut changed),
            6 if features.several_ends && net.sinks().len() < 4 => add_end(rng, &mut changed),
            7 | 8 if features.not_free_choice => add_link(rng, &mut changed, false),
            9 if features.odd_arcs => add_odd_link(rng, &mut changed),
            10 if features.odd_arcs && rng.u8(..4) == 0 => add_special_arc(rng, &mut changed),
            11 if net.transitions.len() > 3 => add_link(rng, &mut changed, true),
            _ => continue,
        }
        let is_allowed = features.not_free_choice || features.odd_arcs || changed.is_free_choice();
        if is_allowed && oracle::verdict(&changed, false) == Some("sound") {
            net = changed;
        }
    }
    net
}

/// Adds or removes one plain arc, and gives that arc.
pub fn toggle_arc(rng: &mut Rng, net: &mut Net) -> Arc {
    if rng.bool() {
        return net.arcs.remove(rng.usize(..net.arcs.len()));
    }
    let ((place, transition), kind) = (
        pick(rng, net),
        if rng.bool() {
            Kind::Input
        } else {
            Kind::Output
        },
    );
    if has_arc(net, kind, place, transition) {
        return toggle_arc(rng, net);
    }
    net.connect(kind, place, transition);
    net.arcs[net.arcs.len() - 1]
}

/// A workflow net one change away, which keeps to the same features.
pub fn mutant(rng: &mut Rng, net: &Net, features: Features) -> Net {
    loop {
        let mut changed = net.clone();
        let (arc, (place, _)) = (rng.usize(..net.arcs.len()), pick(rng, net));
        match rng.u8(..7) {
            0 | 1 => _ = toggle_arc(rng, &mut changed),
            2 if !has_arc(net, net.arcs[arc].kind, place, net.arcs[arc].transition) => {
                changed.arcs[arc].place = place
            }
            3 => add_link(rng, &mut changed, !features.not_free_choice),
            4 if features.odd_arcs && net.arcs[arc].kind != Kind::Reset => {
                changed.arcs[arc].weight += 1
            }
            5 if features.odd_arcs => add_special_arc(rng, &mut changed),
            6 if features.several_ends => add_end(rng, &mut changed),
            _ => continue,
        }
        let is_allowed = features.not_free_choice || features.odd_arcs || changed.is_free_choice();
        if is_allowed
            && oracle::is_workflow_net(&changed)
            && (features.several_ends || changed.sinks().len() == 1)
        {
            return changed;
        }
    }
}

/// For each seed a sound net, and four that are one or two changes away from it.
pub fn family(seeds: std::ops::Range<u64>, features: Features) -> Vec<Net> {
    let mut nets = Vec::new();
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.usize(4..16);
        let sound = sound_net(rng, size, features);
        for _ in 0..2 {
            let once = mutant(rng, &sound, features);
            nets.extend([mutant(rng, &once, features), once]);
        }
        nets.push(sound);
    }
    nets
}

/// How many seeds a property test takes: `usual`, times `PNML_THOROUGH` if that is set.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("PNML_THOROUGH").map_or(1, |factor| factor.parse().unwrap())
}
