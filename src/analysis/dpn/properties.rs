//! Checks the properties of the values that a case ends with.

use super::Subject;
use super::forward::Exploration;
use super::report::{Obstacle, Outcome};
use super::sets::SetId;
use super::system::{MarkingId, Methods, Side, System};
use crate::base::cancel::Cancellable;
use crate::data::dpn::{Property, Rule, Rules};
use crate::data::linear::{Effort, Halt, Limited, Union};

/// Each search gets a property's budget divided by one of these: first little, and then much.
const ATTEMPTS: [u64; 2] = [64, 3];

pub(super) fn check(
    subject: Subject<'_>,
    rules: &Rules,
    methods: Methods,
    effort: &Effort,
) -> Cancellable<Vec<Outcome>> {
    let properties = subject.model.properties();
    let mut outcomes = Vec::new();
    for (property, sets) in properties.iter().zip(&rules.properties) {
        let observed = property.variables();
        let share = effort.left() / (properties.len() - outcomes.len()) as u64;
        let mut obstacle = Obstacle::Size;
        let outcome = effort.within(share, |effort| {
            let mut system = System::new(subject, rules, &observed, methods, effort)?;
            for divisor in ATTEMPTS {
                match system.check(property, sets, share / divisor, effort)? {
                    Outcome::Undecided(reason) => obstacle = reason,
                    decided => return Ok(Some(decided)),
                }
            }
            Ok(None)
        })?;
        outcomes.push(outcome.flatten().unwrap_or(Outcome::Undecided(obstacle)));
    }
    Ok(outcomes)
}

impl System<'_> {
    fn check(
        &mut self,
        property: &Property,
        (matching, breaking): &(Rule, Rule),
        steps: u64,
        effort: &Effort,
    ) -> Limited<Outcome> {
        let start = self.start();
        let found = Exploration::new(self, start, Side::Under, &|_| false, steps, effort)?;
        for (index, visit) in found.visits.iter().enumerate() {
            let values = self.ending(
                property,
                (visit.marking, visit.set),
                breaking.certain(),
                effort,
            )?;
            if let Some(run) = self.run_to(&found, index, &values, effort)?
                && property
                    .premise
                    .as_ref()
                    .is_none_or(|premise| premise.holds(&run.values))
                && !property.conclusion.holds(&run.values)
            {
                return Ok(Outcome::Fails(run));
            }
        }
        let obstacle = self.obstacle(&found, None);
        let all = match found.is_closed() {
            true => found,
            false => Exploration::new(self, start, Side::Over, &|_| false, steps, effort)?,
        };
        let may_end_in = |values: &Union| {
            all.states().try_fold(false, |may, state| {
                Ok::<_, Halt>(may || !self.ending(property, state, values, effort)?.is_empty())
            })
        };
        Ok(if !all.is_closed() || may_end_in(&breaking.relation)? {
            Outcome::Undecided(obstacle)
        } else if may_end_in(&matching.relation)? {
            Outcome::Holds
        } else {
            Outcome::Unmatched
        })
    }

    /// The values of the state that are `wanted`, if the property is about its marking.
    fn ending(
        &self,
        property: &Property,
        (marking, set): (MarkingId, SetId),
        wanted: &Union,
        effort: &Effort,
    ) -> Limited<Union> {
        let is_marked = |&place| self.marking(marking).tokens(place) > 0;
        if self.is_final(marking) && property.ends.iter().all(is_marked) {
            self.sets.get(set).and(wanted, effort)
        } else {
            Ok(Union::none())
        }
    }
}
