//! Finds the faults among the states of an exploration, and says what plays a part in each.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::condition::Condition;
use super::forward::Exploration;
use super::report::{Fault, FaultKind, Run};
use super::sets::SetId;
use super::system::{MarkingId, Side, StepId, System};
use crate::data::dpn::VariableId;
use crate::data::linear::{Effort, Limited, Point, Union};
use crate::net::{Goal, TransitionId};

/// The steps for putting the refused values in words. A message can do without them.
const WORDING_STEPS: u64 = 200_000;

/// For some markings, values from which no final marking can be reached.
pub(super) type Doomed = FxHashMap<MarkingId, SetId>;

impl System<'_> {
    pub(super) fn improper_completion(
        &mut self,
        found: &Exploration,
        effort: &Effort,
    ) -> Limited<Option<Fault>> {
        let Some(visit) = found.stopped_at else {
            return Ok(None);
        };
        let run = self.run_to(
            found,
            visit,
            &self.sets.get(found.visits[visit].set),
            effort,
        )?;
        Ok(run.map(|run| Fault::new(FaultKind::ImproperCompletion, Some(run))))
    }

    /// A run whose last steps bring back the values that they started from, with more tokens.
    pub(super) fn unbounded(
        &mut self,
        found: &Exploration,
        effort: &Effort,
    ) -> Limited<Option<Fault>> {
        // Only then do more tokens neither block a run nor leave it final.
        if self.subject.net.has_special_arcs()
            || matches!(self.subject.boundary.goal, Goal::AnyEnd(_))
        {
            return Ok(None);
        }
        for (index, visit) in found.visits.iter().enumerate() {
            let mut path = Vec::new();
            for (earlier, step) in found.ancestors(index) {
                effort.spend(1)?;
                path.extend(self.transition(step));
                let first = found.visits[earlier].marking;
                if first == visit.marking
                    || !self.marking(visit.marking).covers(self.marking(first))
                {
                    continue;
                }
                path.reverse();
                if let Some(run) = self.pumping(found, earlier, &path, effort)? {
                    return Ok(Some(Fault::new(FaultKind::Unbounded, Some(run))));
                }
                break;
            }
        }
        Ok(None)
    }

    fn pumping(
        &mut self,
        found: &Exploration,
        visit: usize,
        path: &[TransitionId],
        effort: &Effort,
    ) -> Limited<Option<Run>> {
        let (marking, set) = (
            found.visits[visit].marking,
            self.sets.get(found.visits[visit].set),
        );
        let unchanged = self.shifted_by(
            &self.effect(marking, path, effort)?,
            &Point::default(),
            effort,
        )?;
        let Some(values) = unchanged.and(&set, effort)?.point(effort)? else {
            return Ok(None);
        };
        let round = self.way_along(marking, path, &values, &self.only(&values, marking), effort)?;
        let Some((mut way, round)) = self.way_to(found, visit, values, effort)?.zip(round) else {
            return Ok(None);
        };
        let repeat_from = Some(way.len());
        way.extend(round);
        Ok(self
            .replay(&way, effort)?
            .map(|run| Run { repeat_from, ..run }))
    }

    /// A run into the doomed states. It ends in the loop that they cannot leave, at an exit.
    pub(super) fn endless(
        &mut self,
        found: &Exploration,
        doomed: &Doomed,
        effort: &Effort,
    ) -> Limited<Option<Fault>> {
        let mut graph: DiGraph<(MarkingId, SetId), ()> = DiGraph::new();
        let mut nodes: FxHashMap<MarkingId, NodeIndex> = FxHashMap::default();
        for (marking, reached) in found.states() {
            let Some(&set) = doomed.get(&marking) else {
                continue;
            };
            let both = self.sets.get(set).and(&self.sets.get(reached), effort)?;
            if !both.is_empty() {
                nodes.insert(marking, graph.add_node((marking, self.sets.store(both))));
            }
        }
        for node in graph.node_indices() {
            let (marking, set) = graph[node];
            for &(step, target) in self.moves(marking, effort)?.iter() {
                if let Some(&next) = nodes.get(&target)
                    && self.accepts_some(step, set, effort)?
                {
                    graph.add_edge(node, next, ());
                }
            }
        }
        // No edge leaves the first component.
        let mut trap = kosaraju_scc(&graph).into_iter().next().unwrap_or_default();
        trap.sort_unstable();
        let mut chosen = trap.first().map(|&node| (graph[node], Vec::new()));
        for &node in &trap {
            let (marking, set) = graph[node];
            let mut exits = Vec::new();
            for ready in self.ready(self.marking(marking)) {
                if !self.accepts_some(StepId::new(ready.index()), set, effort)? {
                    exits.push(ready);
                }
            }
            if !exits.is_empty() {
                chosen = Some(((marking, set), exits));
                break;
            }
        }
        let Some(((marking, set), exits)) = chosen else {
            return Ok(None);
        };
        let set = self.sets.get(set);
        for (index, visit) in found
            .visits
            .iter()
            .enumerate()
            .filter(|one| one.1.marking == marking)
        {
            let values = self.sets.get(visit.set).and(&set, effort)?;
            if let Some(run) = self.run_to(found, index, &values, effort)? {
                return self
                    .blame(FaultKind::Endless, Some(run), exits, &set, effort)
                    .map(Some);
            }
        }
        Ok(None)
    }

    fn accepts_some(&mut self, step: StepId, set: SetId, effort: &Effort) -> Limited<bool> {
        let accepted = self.preimage(SetId::ALL, step, Side::Over, effort)?.set;
        Ok(!self
            .sets
            .includes_both(SetId::NONE, accepted, set, effort)?)
    }

    /// A fault for each dead transition that gets its tokens. The first also lists the others.
    pub(super) fn dead(&mut self, closed: &Exploration, effort: &Effort) -> Limited<Vec<Fault>> {
        let dead: Vec<TransitionId> = closed.fired.zeroes().map(TransitionId::new).collect();
        if dead.is_empty() {
            return Ok(Vec::new());
        }
        let mut offered: FxHashMap<TransitionId, Union> = FxHashMap::default();
        for (marking, set) in closed.states() {
            effort.spend(self.marking(marking).iter().len())?;
            for ready in self.ready(self.marking(marking)) {
                if !closed.fired.contains(ready.index()) {
                    let values = offered.entry(ready).or_default();
                    *values = values.or(&self.sets.get(set), effort)?;
                }
            }
        }
        let (mut faults, mut starved) = (Vec::new(), Vec::new());
        for transition in dead {
            match offered.get(&transition) {
                Some(values) => faults.push(self.blame(
                    FaultKind::Dead,
                    None,
                    vec![transition],
                    values,
                    effort,
                )?),
                None => starved.push(transition),
            }
        }
        if faults.is_empty() {
            faults.push(Fault::new(FaultKind::Dead, None));
        }
        faults[0].starved = starved;
        Ok(faults)
    }

    pub(super) fn blame(
        &self,
        kind: FaultKind,
        run: Option<Run>,
        refusing: Vec<TransitionId>,
        refused: &Union,
        effort: &Effort,
    ) -> Limited<Fault> {
        let reads = refusing
            .iter()
            .flat_map(|one| &self.slice.reads[one.index()]);
        let mut variables: Vec<VariableId> = reads.copied().collect();
        variables.sort_unstable();
        variables.dedup();
        let values = effort.within(WORDING_STEPS, |effort| {
            Condition::new(
                refused,
                &variables,
                self.subject.model,
                self.encoding(),
                effort,
            )
        })?;
        Ok(Fault {
            values: values.filter(|values| !values.is_trivial() && !refused.is_empty()),
            refusing,
            variables,
            ..Fault::new(kind, run)
        })
    }
}
