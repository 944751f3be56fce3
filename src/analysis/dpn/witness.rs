//! Makes a run of concrete values from the sets of an exploration, and checks each of its steps.

use indexmap::IndexSet;

use super::forward::Exploration;
use super::report::{Firing, Run};
use super::system::{Action, MarkingId, Side, System};
use crate::data::dpn::{Rule, VariableId};
use crate::data::linear::{Effort, Limited, Point, Rational, Sum, Union};
use crate::net::{Marking, TransitionId};

/// A transition, the marking after it, and the values that matter there.
pub(super) struct Waypoint {
    transition: TransitionId,
    marking: MarkingId,
    values: Point,
}

impl System<'_> {
    /// A run to some of these values, which must be among those of the visit.
    pub(super) fn run_to(
        &mut self,
        exploration: &Exploration,
        visit: usize,
        values: &Union,
        effort: &Effort,
    ) -> Limited<Option<Run>> {
        let Some(point) = values.point(effort)? else {
            return Ok(None);
        };
        match self.way_to(exploration, visit, point, effort)? {
            Some(way) => self.replay(&way, effort),
            None => Ok(None),
        }
    }

    /// Goes back from a point of the visit to the start.
    pub(super) fn way_to(
        &mut self,
        exploration: &Exploration,
        mut visit: usize,
        mut values: Point,
        effort: &Effort,
    ) -> Limited<Option<Vec<Waypoint>>> {
        let mut reversed = Vec::new();
        loop {
            let marking = exploration.visits[visit].marking;
            let mut arrivals = exploration.visits[visit].arrivals.iter();
            let Some(arrival) = arrivals.find(|one| self.sets.get(one.set).contains(&values))
            else {
                return Ok(None);
            };
            let Some((earlier, step)) = arrival.from else {
                reversed.reverse();
                return Ok(Some(reversed));
            };
            let (set, step) = (
                self.sets.get(exploration.visits[earlier].set),
                self.step(step),
            );
            let Some(before) = self.before(&set, &step.rule, marking, &values, effort)? else {
                return Ok(None);
            };
            match &step.action {
                &Action::Fire(transition) => reversed.push(Waypoint {
                    transition,
                    marking,
                    values,
                }),
                Action::Repeat { cycle, shift } => {
                    let (cycle, shift) = (cycle.clone(), shift.clone());
                    let Some(way) = self.repeated(marking, &cycle, &shift, &before, effort)? else {
                        return Ok(None);
                    };
                    reversed.extend(way.into_iter().rev());
                }
            }
            (visit, values) = (earlier, before);
        }
    }

    /// A point of the set from which the rule leads to these values at the marking.
    fn before(
        &self,
        set: &Union,
        rule: &Rule,
        marking: MarkingId,
        values: &Point,
        effort: &Effort,
    ) -> Limited<Option<Point>> {
        let encoding = self.encoding();
        let result = |&id: &VariableId| {
            let var = if rule.writes.contains(&id) {
                encoding.next(id)
            } else {
                encoding.now(id)
            };
            (var, values.get(encoding.now(id)))
        };
        let results = Union::fixing(self.live(marking).iter().map(result));
        results
            .and(rule.certain(), effort)?
            .and(set, effort)?
            .point(effort)
    }

    /// The rounds of a loop, from values that also say how many there are.
    fn repeated(
        &mut self,
        marking: MarkingId,
        cycle: &[TransitionId],
        shift: &Point,
        first: &Point,
        effort: &Effort,
    ) -> Limited<Option<Vec<Waypoint>>> {
        let encoding = self.encoding();
        let (mut way, mut values) = (Vec::new(), first.clone());
        let mut rounds = first.get(encoding.rounds());
        while rounds.is_positive() {
            let live = self.live(marking).iter().map(|&id| encoding.now(id));
            let next: Point = live
                .map(|var| (var, values.get(var) + shift.get(var)))
                .collect();
            let target = self.only(&next, marking);
            let Some(round) = self.way_along(marking, cycle, &values, &target, effort)? else {
                return Ok(None);
            };
            way.extend(round);
            (values, rounds) = (next, rounds - Rational::ONE);
        }
        Ok(Some(way))
    }

    /// Values for a path, from these at the marking to some of `target`.
    pub(super) fn way_along(
        &mut self,
        mut marking: MarkingId,
        path: &[TransitionId],
        values: &Point,
        target: &Union,
        effort: &Effort,
    ) -> Limited<Option<Vec<Waypoint>>> {
        let mut set = self.only(values, marking);
        let mut stages = Vec::new();
        for &transition in path {
            marking = self.after(marking, transition);
            let rule = &self.slice.rules[transition.index()];
            let after = self
                .apply(&set, rule, self.live(marking), Side::Under, effort)?
                .set;
            stages.push((std::mem::replace(&mut set, after), transition, marking));
        }
        let mut way = Vec::new();
        let mut found = set.and(target, effort)?.point(effort)?;
        for (set, transition, marking) in stages.into_iter().rev() {
            let Some(values) = found else {
                return Ok(None);
            };
            let rule = &self.slice.rules[transition.index()];
            found = self.before(&set, rule, marking, &values, effort)?;
            way.push(Waypoint {
                transition,
                marking,
                values,
            });
        }
        way.reverse();
        Ok(Some(way))
    }

    /// Fires the transitions, and chooses the values that the waypoints leave open. `None` if
    /// the tokens or the text of a guard forbid a step.
    pub(super) fn replay(&self, way: &[Waypoint], effort: &Effort) -> Limited<Option<Run>> {
        let (net, model, encoding) = (self.subject.net, self.subject.model, self.encoding());
        let mut tokens = self.subject.boundary.initial.to_counts(net.place_count());
        let (mut values, mut numbers) = (model.initial_values(), self.rules.initial.clone());
        let (mut firings, mut unnamed) = (Vec::new(), IndexSet::new());
        for &Waypoint {
            transition,
            marking,
            values: ref wanted,
        } in way
        {
            let written = &model.action(transition).writes;
            let pinned = written.iter().filter(|id| self.live(marking).contains(id));
            let pinned =
                Union::fixing(pinned.map(|&id| (encoding.next(id), wanted.get(encoding.now(id)))));
            let writable = self.rules.writable(model, transition, &numbers, effort)?;
            let Some(chosen) = writable.and(&pinned, effort)?.point(effort)? else {
                return Ok(None);
            };
            let mut after = values.clone();
            for &id in written {
                let number = chosen.get(encoding.next(id));
                effort.spend(Sum::from(number.clone()).weight())?;
                numbers.set(encoding.now(id), number.clone());
                after[id.index()] = encoding.value(id, number, &mut unnamed);
            }
            effort.spend(values.len())?;
            if !net.is_enabled(transition, |place| tokens[place.index()])
                || !model.allows(transition, &values, &after)
            {
                return Ok(None);
            }
            net.fire(transition, &mut tokens);
            values = after;
            let writes = written
                .iter()
                .map(|&id| (id, values[id.index()].clone()))
                .collect();
            firings.push(Firing { transition, writes });
        }
        Ok(Some(Run {
            firings,
            marking: Marking::from_counts(&tokens),
            values,
            repeat_from: None,
        }))
    }
}
