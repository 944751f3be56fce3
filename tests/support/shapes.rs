//! Nets of any size, in the shapes on which a reducer, a search or a blame could go quadratic.

use super::net::{Kind, Net};

/// Builds a net of about this many nodes between places 0 and 1. Gives a transition deep inside it.
type Build = fn(&mut Net, usize) -> usize;

pub const SHAPES: &[(&str, Build)] = &[
    ("long sequence", sequence),
    ("wide fork", wide_fork),
    ("wide choice", wide_choice),
    ("deep nesting", deep_nesting),
    ("nested loops", nested_loops),
    ("overlapping loops", overlapping_loops),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    /// A fork whose branches meet in a place.
    Merge,
    /// A choice whose branches meet in a join.
    Stall,
}

pub fn shape(build: Build, nodes: usize, fault: Option<Fault>) -> Net {
    let mut net = Net::default();
    _ = (net.add_place(), net.add_place());
    let inner = build(&mut net, nodes);
    let Some(fault) = fault else { return net };
    let outputs = net.around(inner, Kind::Output);
    net.arcs
        .retain(|arc| arc.transition != inner || arc.kind != Kind::Output);
    let [before, left, right] = [(); 3].map(|()| net.add_place());
    net.connect(Kind::Output, before, inner);
    if fault == Fault::Merge {
        net.add_transition(&[before], &[left, right]);
        net.add_transition(&[left], &outputs);
        net.add_transition(&[right], &outputs);
    } else {
        net.add_transition(&[before], &[left]);
        net.add_transition(&[before], &[right]);
        net.add_transition(&[left, right], &outputs);
    }
    net
}

/// Steps from place 0 to place 1. Gives the places between.
fn chain(net: &mut Net, steps: usize) -> Vec<usize> {
    let inner: Vec<usize> = (1..steps).map(|_| net.add_place()).collect();
    for pair in [&[0], &inner[..], &[1]].concat().windows(2) {
        net.add_transition(&pair[..1], &pair[1..]);
    }
    inner
}

fn sequence(net: &mut Net, nodes: usize) -> usize {
    chain(net, nodes / 2).len() / 2
}

fn wide_fork(net: &mut Net, nodes: usize) -> usize {
    let (starts, ends): (Vec<usize>, Vec<usize>) = (0..nodes / 3)
        .map(|_| (net.add_place(), net.add_place()))
        .unzip();
    net.add_transition(&[0], &starts);
    starts
        .iter()
        .zip(&ends)
        .for_each(|(&start, &end)| _ = net.add_transition(&[start], &[end]));
    net.add_transition(&ends, &[1]) / 2
}

fn wide_choice(net: &mut Net, nodes: usize) -> usize {
    for _ in 0..nodes / 3 {
        let middle = net.add_place();
        net.add_transition(&[0], &[middle]);
        net.add_transition(&[middle], &[1]);
    }
    net.transitions.len() / 2
}

/// Forks and choices in turn, each inside one branch of the last.
fn deep_nesting(net: &mut Net, nodes: usize) -> usize {
    let (mut entry, mut exit) = (0, 1);
    for level in 0..nodes / 5 {
        let inner = (net.add_place(), net.add_place());
        let aside = if level % 2 == 0 {
            vec![net.add_place()]
        } else {
            Vec::new()
        };
        net.add_transition(&[entry], &[&[inner.0], &aside[..]].concat());
        net.add_transition(&[&[inner.1], &aside[..]].concat(), &[exit]);
        if aside.is_empty() {
            net.add_transition(&[entry], &[exit]);
        }
        (entry, exit) = inner;
    }
    net.add_transition(&[entry], &[exit])
}

fn nested_loops(net: &mut Net, nodes: usize) -> usize {
    let places = chain(net, nodes * 2 / 5);
    (0..places.len() / 2).for_each(|depth| {
        _ = net.add_transition(&[places[places.len() - 1 - depth]], &[places[depth]])
    });
    places.len() / 2
}

fn overlapping_loops(net: &mut Net, nodes: usize) -> usize {
    let places = chain(net, nodes / 3);
    places
        .windows(3)
        .for_each(|stretch| _ = net.add_transition(&stretch[2..], &stretch[..1]));
    places.len() / 2
}

/// Not free choice, and sound, but with `2^switches` markings that no rule or stubborn set spares.
/// Nor does a decision diagram, since `load` holds the number that the switches spell in binary.
pub fn hard_to_search(switches: usize) -> Net {
    let all_off: String = (0..switches).map(|n| format!(" off{n}")).collect();
    let flips: String = (0..switches)
        .map(|n| (n, format!("lock on{n} load*{}", 1u32 << (n % 31))))
        .map(|(n, on)| format!("set{n}: lock off{n} -> {on}; unset{n}: {on} -> lock off{n};"))
        .collect();
    Net::sketch(&format!(
        "start: i -> lock{all_off}; {flips} stop: lock{all_off} -> o"
    ))
}
