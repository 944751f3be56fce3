//! S-components: strongly connected sets of places in which each of their transitions has exactly
//! one input and one output.
//!
//! To find one through a given place is NP-hard, so a SAT solver looks for it.

use std::cell::Cell;

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::analysis::symbolic::{Meter, Metered};
use crate::net::{Net, NetArc, PlaceId};

/// A search stops after this many of the solver's steps, to let the meter be checked.
const STEPS_PER_CALL: usize = 100_000;
const WORK_PER_STEP: usize = 2;

#[derive(Debug, Default)]
pub(crate) struct Cover {
    /// Each has a place that none before it has. Together they have all places that any can have.
    pub(crate) components: Vec<Vec<PlaceId>>,
    pub(crate) uncovered: Vec<PlaceId>,
}

#[derive(Default)]
struct StepCount(Cell<usize>);

impl Callbacks for StepCount {
    fn stop(&self) -> bool {
        self.0.set(self.0.get() + 1);
        self.0.get() > STEPS_PER_CALL
    }
}

struct Finder<'n> {
    net: &'n Net,
    solver: Solver<StepCount>,
    /// For each place, that it is in the set.
    chosen: Vec<Lit>,
}

impl<'n> Finder<'n> {
    fn new(net: &'n Net) -> Self {
        let mut finder = Self {
            net,
            solver: Solver::new(SolverOpts::default(), StepCount::default()),
            chosen: Vec::new(),
        };
        finder.chosen = net.places().map(|_| finder.variable()).collect();
        for transition in net.transitions() {
            let is_inside = finder.variable();
            finder.exactly_one_if(is_inside, net.inputs(transition));
            finder.exactly_one_if(is_inside, net.outputs(transition));
        }
        finder
    }

    fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut Vec::from_iter(clause));
    }

    /// Exactly one of the arcs' places is chosen if the condition holds, and else none.
    fn exactly_one_if(&mut self, condition: Lit, arcs: &[NetArc]) {
        let places = Vec::from_iter(arcs.iter().map(|arc| self.chosen[arc.place.index()]));
        self.require(places.iter().copied().chain([!condition]));
        // A ladder of "this or a later one is chosen" needs few clauses even for a wide join.
        let mut from_here = condition;
        for place in places {
            let later = self.variable();
            self.require([!place, from_here]);
            self.require([!later, from_here]);
            self.require([!place, !later]);
            from_here = later;
        }
    }

    /// Whether there is a set with this place that meets the clauses so far.
    fn solve(&mut self, place: PlaceId, meter: &mut Meter) -> Metered<bool> {
        loop {
            let found = self.solver.solve_limited(&[self.chosen[place.index()]]);
            let steps = self.solver.cb().0.take();
            meter.spend(WORK_PER_STEP * steps)?;
            if found != lbool::UNDEF {
                return Ok(found == lbool::TRUE);
            }
        }
    }

    /// The S-components in the set that the solver found. The clauses do not ask for strong
    /// connection, so a part that tokens only enter, or only leave, is ruled out here for good.
    fn components(&mut self) -> Vec<Vec<PlaceId>> {
        let is_chosen =
            |place: PlaceId| self.solver.value_lit(self.chosen[place.index()]) == lbool::TRUE;
        let chosen_of = |arcs: &[NetArc]| {
            let mut places = arcs.iter().map(|arc| arc.place);
            Some(places.find(|&place| is_chosen(place))?.index() as u32)
        };
        let moves: Vec<(u32, u32)> = (self.net.transitions())
            .filter_map(|one| chosen_of(self.net.inputs(one)).zip(chosen_of(self.net.outputs(one))))
            .collect();
        let parts = kosaraju_scc(&DiGraph::<(), ()>::from_edges(&moves));
        let mut parts: Vec<Vec<PlaceId>> = (parts.iter())
            .map(|part| part.iter().map(|node| PlaceId::new(node.index())).collect())
            .collect();
        parts.retain(|part| is_chosen(part[0]));
        let mut part_of = vec![0; self.net.place_count()];
        for (index, part) in parts.iter().enumerate() {
            part.iter().for_each(|place| part_of[place.index()] = index);
        }
        let (mut is_left, mut is_entered) = (vec![false; parts.len()], vec![false; parts.len()]);
        for (from, to) in moves {
            let (from, to) = (part_of[from as usize], part_of[to as usize]);
            is_left[from] |= from != to;
            is_entered[to] |= from != to;
        }
        let mut components = Vec::new();
        for (index, part) in parts.into_iter().enumerate() {
            if is_left[index] != is_entered[index] {
                let not_all = part.iter().map(|place| !self.chosen[place.index()]);
                self.require(Vec::from_iter(not_all));
            } else if !is_left[index] {
                components.push(part);
            }
        }
        components
    }
}

/// The net must have only plain arcs, and no place without an arc.
pub(super) fn cover(net: &Net, meter: &mut Meter) -> Metered<Cover> {
    let mut finder = Finder::new(net);
    let mut cover = Cover::default();
    let mut is_covered = vec![false; net.place_count()];
    for place in net.places() {
        while !is_covered[place.index()] && finder.solve(place, meter)? {
            meter.spend(net.size())?;
            for component in finder.components() {
                if component.iter().any(|place| !is_covered[place.index()]) {
                    component
                        .iter()
                        .for_each(|place| is_covered[place.index()] = true);
                    cover.components.push(component);
                }
            }
        }
        cover
            .uncovered
            .extend((!is_covered[place.index()]).then_some(place));
    }
    Ok(cover)
}
