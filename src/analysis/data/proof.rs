//! A verdict without the exact relation of the net.
//!
//! With sound control flow, the data is sound if no transition refuses what may reach it, each
//! loop can be left, and each transition fires in some run. Where that is not shown, the values
//! that are in the way are suspects, and a search looks for a run that confirms one.

use super::bounds::{Bounds, is_out_of_reach};
use super::explore::{Explorer, Suspect};
use super::{Analyzer, Answer, DataFault, FaultKind, Reduced, optional};
use crate::data::{Bounded, Budget, Formula, INPUT, OUTPUT, Relation};
use crate::net::{PlaceId, TransitionId};
use crate::reduce::{Rule, Step, Term};

/// Each pass finds the values that can leave a loop by way of those from the pass before.
const MOST_PASSES: usize = 4;

impl Analyzer {
    /// No fault if the data is proved sound, or one with its run. `None` if neither is found.
    pub(super) fn faults_on_abstract_values(
        &self,
        budget: &Budget,
    ) -> Answer<Option<Vec<DataFault>>> {
        let bounds = self.bounds(budget)?;
        let (mut suspects, accepts_all) = self.refusals(&bounds, budget)?;
        if self.is_sound && accepts_all {
            // Each run of the uncolored net can be fired with values.
            return Ok(Some(Vec::new()));
        }
        let mut can_end = false;
        if suspects
            .iter()
            .all(|suspect| suspect.kind == FaultKind::Dead)
        {
            let loops = budget.at_most(budget.left() / 2, |share| {
                self.check_loops(&bounds, &mut suspects, share)
            });
            can_end = optional(loops)? == Some(true) && self.is_sound;
        }
        let mut explorer = Explorer::new(self);
        if !suspects.is_empty() {
            return Ok(explorer
                .confirm(&suspects, budget)?
                .map(|fault| vec![fault]));
        }
        Ok((can_end && self.all_can_fire(&mut explorer, budget)?).then(Vec::new))
    }

    /// The values that may get stuck and the transitions that cannot fire, and whether each
    /// transition accepts all that may reach it.
    fn refusals(&self, bounds: &Bounds, budget: &Budget) -> Answer<(Vec<Suspect>, bool)> {
        let (mut stuck, mut dead, mut accepts_all) = (Vec::new(), Vec::new(), true);
        let clusters = self.net.clusters();
        for cluster in clusters.ids() {
            let transitions = clusters.transitions(cluster);
            let together = if self.is_plain_choice(cluster) {
                transitions.len()
            } else {
                1
            };
            for choice in transitions.chunks(together) {
                let offer = self.offer(bounds, choice[0], budget)?;
                let mut refused = offer.clone();
                for &transition in choice {
                    let accepted = self.original(transition, budget)?.domain(budget)?;
                    let own = offer.and_not(&accepted, budget)?;
                    accepts_all &= own.is_false();
                    refused = if choice.len() == 1 {
                        own.clone()
                    } else {
                        refused.and_not(&accepted, budget)?
                    };
                    if !own.is_false() && offer.and(&accepted, budget)?.is_false() {
                        dead.push(Suspect {
                            kind: FaultKind::Dead,
                            transitions: vec![transition],
                            values: offer.clone(),
                        });
                    }
                }
                if !refused.is_false() {
                    stuck.push(Suspect {
                        kind: FaultKind::Stuck,
                        transitions: choice.to_vec(),
                        values: refused,
                    });
                }
            }
        }
        stuck.append(&mut dead);
        Ok((stuck, accepts_all))
    }

    /// Whether the rules fold all loops of the net. Adds the values that may never leave one.
    fn check_loops(
        &self,
        bounds: &Bounds,
        suspects: &mut Vec<Suspect>,
        budget: &Budget,
    ) -> Answer<bool> {
        if !self.net.graph().is_cyclic() {
            return Ok(true);
        }
        let reduced = self.reduced(budget)?;
        let steps = reduced.reduction.steps.iter();
        for step in steps.filter(|step| matches!(step.rule, Rule::Iteration(_))) {
            let body = self.relation(reduced, step.subject, budget)?;
            let staying = self.without_exit(
                reduced,
                step,
                bounds.on_all(body.inputs.iter().copied(), budget)?,
                budget,
            )?;
            let trapped = without_progress(body, staying, budget)?;
            if trapped.is_false() {
                continue;
            }
            // A value that a round leaves as it is makes the shortest witness.
            let same = body
                .inputs
                .iter()
                .map(|&place| self.relations.same(place, INPUT, OUTPUT, budget));
            let unchanged =
                Formula::all(same.collect::<Bounded<_>>()?, budget)?.and(&trapped, budget)?;
            let unchanged =
                body.pairs
                    .and_hiding(&unchanged, |column| column.track == OUTPUT, budget)?;
            let transitions = reduced.reduction.terms.originals([step.subject]);
            suspects.extend([unchanged, trapped].map(|values| Suspect {
                kind: FaultKind::Endless,
                transitions: transitions.clone(),
                values,
            }));
        }
        Ok(!reduced.net.graph().is_cyclic())
    }

    /// Those of the values that no way out of the loop accepts at once.
    fn without_exit(
        &self,
        reduced: &Reduced,
        step: &Step,
        mut values: Formula,
        budget: &Budget,
    ) -> Answer<Formula> {
        for result in step.results() {
            if let Term::Sequence(_, exit) = reduced.reduction.terms.get(result)
                && !values.is_false()
            {
                values = values.and_not(
                    &self.relation(reduced, exit, budget)?.domain(budget)?,
                    budget,
                )?;
            }
        }
        Ok(values)
    }

    /// For a net in which each case can end.
    fn all_can_fire(&self, explorer: &mut Explorer, budget: &Budget) -> Answer<bool> {
        optional(budget.at_most(budget.left() / 2, |share| explorer.fire_all(share)))?;
        for transition in self
            .net
            .transitions()
            .filter(|&one| !explorer.has_fired(one))
        {
            budget.spend(self.net.size())?;
            if !self.is_unavoidable(transition) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether no case can end without the transition. That shows the exit of a long loop to fire.
    fn is_unavoidable(&self, avoided: TransitionId) -> bool {
        let net = &self.net;
        let mut missing: Vec<usize> = net.transitions().map(|one| net.inputs(one).len()).collect();
        let (mut is_marked, mut open) = (vec![false; net.place_count()], vec![self.start_place]);
        while let Some(place) = open.pop() {
            if std::mem::replace(&mut is_marked[place.index()], true) {
                continue;
            }
            for transition in net.consumers(place).iter().map(|arc| arc.transition) {
                missing[transition.index()] -= 1;
                if missing[transition.index()] == 0 && transition != avoided {
                    open.extend(net.outputs(transition).iter().map(|arc| arc.place));
                }
            }
        }
        is_out_of_reach(&self.goal, |place: PlaceId| !is_marked[place.index()])
    }
}

/// Takes from `staying` the values that are shown to leave it after some rounds of the loop.
fn without_progress(body: &Relation, mut staying: Formula, budget: &Budget) -> Bounded<Formula> {
    let later = |values: &Formula| values.moved(|_| OUTPUT);
    let avoiding = |inputs: &Formula, pairs: &Formula| {
        let rounds = body.pairs.and(inputs, budget)?.and_not(pairs, budget)?;
        rounds.hiding(|column| column.track == OUTPUT, budget)
    };
    for _ in 0..MOST_PASSES {
        let mut has_shrunk = false;
        for (inside, nearer) in staying.measures()? {
            let part = staying.and(&inside, budget)?;
            // A round must lead out of `staying`, or else on within the part.
            let useless = later(&staying).and_not(&later(&inside).and(&nearer, budget)?, budget)?;
            if !part.is_false()
                && part
                    .and_not(&avoiding(&part, &useless)?, budget)?
                    .is_false()
            {
                (staying, has_shrunk) = (staying.and_not(&inside, budget)?, true);
            }
        }
        let leaving = avoiding(&staying, &later(&staying))?;
        if !has_shrunk && leaving.is_false() {
            break;
        }
        staying = staying.and_not(&leaving, budget)?;
    }
    Ok(staying)
}
