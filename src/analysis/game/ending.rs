//! Whether a proper end can be reached from a marking, with data left aside.
//!
//! A walk with stubborn sets answers for nearly all markings. Where it does not, the state equation
//! may rule the end out in an unbounded net, and the symbolic search copes with much concurrency.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Outlook;
use super::stubborn::Stubborn;
use crate::analysis::symbolic::{Exploration, Meter, Set};
use crate::base::cancel::Cancel;
use crate::data::linear::{Comparison, Effort, Limited, Rational, Sum, Union, Var};
use crate::net::{ArcKind, Goal, Marking, Net, NetArc, PlaceId};

/// The answer is awaited after each click, so each method gets some tens of milliseconds.
const WALK_WORK: usize = 1_000_000;
const WALK_WORK_PER_ELEMENT: usize = 100;
const EQUATION_STEPS: u64 = 300_000;
const SYMBOLIC_WORK: usize = 1_500_000;
const SYMBOLIC_BYTES: usize = 128 << 20;

/// Goes depth first and towards the end, and puts off markings in which tokens pile up.
fn walk(net: &Net, goal: &Goal, start: &Marking, cancel: &Cancel) -> Option<bool> {
    let mut stubborn = Stubborn { net, goal, work: 0 };
    let mut seen = IndexSet::<Marking, FxBuildHasher>::from_iter([start.clone()]);
    let mut open = BinaryHeap::from([(Reverse(0), 0)]);
    while let Some((_, at)) = open.pop() {
        let marking = seen[at].clone();
        if goal.is_reached(&marking) {
            return Some(true);
        }
        if stubborn.work > WALK_WORK + WALK_WORK_PER_ELEMENT * net.size() {
            return None;
        }
        cancel.check().ok()?;
        let mut moves = stubborn.moves(&marking);
        moves.sort_by_key(|&one| Reverse(net.graph().distance_to_end(one)));
        for transition in moves {
            let next = net.after(&marking, transition);
            stubborn.work += next.iter().len();
            let pile = next.iter().map(|(_, tokens)| tokens).max().unwrap_or(0);
            if let (index, true) = seen.insert_full(next) {
                open.push((Reverse(pile), index));
            }
        }
    }
    Some(false)
}

/// Whether some number of firings of each transition leaves each place between its bounds.
fn is_solvable(
    net: &Net,
    start: &Marking,
    bounds: impl Fn(PlaceId) -> [u64; 2],
    effort: &Effort,
) -> Limited<bool> {
    let number = |count: u64| Rational::from(count as i64);
    let mut firings = Union::all();
    for transition in net.transitions() {
        let count = Sum::from(Var::real(transition.index()));
        firings = firings.and(
            &Union::compare(&count, Comparison::AtLeast, &0.into()),
            effort,
        )?;
    }
    for place in net.places() {
        let term = |arc: &NetArc| {
            let sign = if arc.kind == ArcKind::Input { -1 } else { 1 };
            (
                Var::real(arc.transition.index()),
                Rational::from(sign * i64::from(arc.weight)),
            )
        };
        let arcs = net.consumers(place).iter().chain(net.producers(place));
        let tokens = Sum::new(arcs.map(term).collect(), number(start.tokens(place)));
        for (bound, side) in bounds(place)
            .into_iter()
            .zip([Comparison::AtLeast, Comparison::AtMost])
        {
            firings = firings.and(
                &Union::compare(&tokens, side, &number(bound).into()),
                effort,
            )?;
        }
    }
    Ok(!firings.is_empty())
}

/// A solution need not be a run, so this can only rule the end out.
fn state_equation(net: &Net, goal: &Goal, start: &Marking, cancel: &Cancel) -> Option<bool> {
    if net.arcs().iter().any(|arc| arc.kind == ArcKind::Reset) {
        return None;
    }
    let effort = &Effort::new(EQUATION_STEPS, cancel);
    let is_ruled_out = match goal {
        Goal::AnyEnd(ends) => {
            let bounds = |place| [0, u64::from(ends.binary_search(&place).is_ok())];
            is_solvable(net, start, bounds, effort) == Ok(false)
        }
        Goal::Markings(finals) => finals.iter().all(|last| {
            is_solvable(net, start, |place| [last.tokens(place); 2], effort) == Ok(false)
        }),
    };
    is_ruled_out.then_some(false)
}

fn symbolic_search(net: &Net, goal: &Goal, start: &Marking, cancel: &Cancel) -> Option<bool> {
    let mut meter = Meter::new(SYMBOLIC_WORK, SYMBOLIC_BYTES, cancel);
    let found = Exploration::new(net, start).advance(&mut meter, |space| {
        let reachable = space.reachable()?;
        if space.ended(reachable, goal)? != Set::EMPTY {
            return Ok(Some(true));
        }
        Ok(space.overfull()?.is_empty().then_some(false))
    });
    found.ok()
}

pub(crate) fn outlook_of_marking(
    net: &Net,
    goal: &Goal,
    marking: &Marking,
    cancel: &Cancel,
) -> Outlook {
    let methods = [walk, state_equation, symbolic_search];
    match methods
        .iter()
        .find_map(|method| method(net, goal, marking, cancel))
    {
        Some(true) => Outlook::Possible,
        Some(false) => Outlook::Impossible,
        None => Outlook::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::sketch::Sketch;

    /// What the walk, the state equation and the symbolic search say.
    fn answers(net: &str, marking: &str) -> [Option<bool>; 3] {
        let sketch = Sketch::new(net);
        let goal = Goal::Markings(vec![sketch.marking("o")]);
        [walk, state_equation, symbolic_search].map(|method| {
            method(
                &sketch.net,
                &goal,
                &sketch.marking(marking),
                &Cancel::default(),
            )
        })
    }

    #[test]
    fn the_methods_agree_on_a_bounded_net() {
        let net = "both: i -> p q; one: i -> p; join: p q -> o";
        assert_eq!(answers(net, "i"), [Some(true), None, Some(true)]);
        assert_eq!(answers(net, "p"), [Some(false); 3]);
    }

    #[test]
    fn only_the_state_equation_rules_the_end_out_where_tokens_come_and_go_in_pairs() {
        let net = "more: p -> p q*2; less: p q*2 -> p; end: p -> o";
        assert_eq!(answers(net, "p q*2")[0], Some(true));
        // Half a firing solves the equation, so nothing is known, and nothing is claimed.
        assert_eq!(answers(net, "p q"), [None; 3]);
        let net = "more: p -> p q r; less: p q r -> p; end: p -> o";
        assert_eq!(answers(net, "p q"), [None, Some(false), None]);
    }
}
