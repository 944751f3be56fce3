//! The values at each marking, and which of them can still end.

use super::super::Subject;
use super::super::backward::Finishing;
use super::super::forward::Exploration;
use super::super::sets::SetId;
use super::super::system::{MarkingId, Methods, Side, StepId, System};
use crate::data::dpn::{Role, Rules};
use crate::data::linear::{Effort, Limited, Union};
use crate::net::TransitionId;

/// Each of the searches gets the budget divided by this.
const SHARES: u64 = 6;

pub(super) struct Survey<'a> {
    pub(super) system: System<'a>,
    /// It has only what runs have, and perhaps not all of that.
    pub(super) found: Exploration,
    /// It has all that runs have, if `found` does not.
    widened: Option<Exploration>,
    finishing: Finishing,
}

impl<'a> Survey<'a> {
    /// It follows every order of the transitions, since a guard holds in each of them.
    pub(super) fn new(subject: Subject<'a>, rules: &'a Rules, effort: &Effort) -> Limited<Self> {
        let methods = Methods {
            reduces: false,
            ..Methods::default()
        };
        let mut system = System::new(subject, rules, &[], methods, effort)?;
        let (start, steps) = (system.start(), effort.left() / SHARES);
        let mut explore =
            |side| Exploration::new(&mut system, start, side, &|_| false, steps, effort);
        let found = explore(Side::Under)?;
        let widened = (!found.is_closed())
            .then(|| explore(Side::Over))
            .transpose()?;
        let widened = widened.filter(Exploration::is_closed);
        let finishing = Finishing::new(
            &mut system,
            widened.as_ref().unwrap_or(&found),
            steps,
            effort,
        )?;
        Ok(Self {
            system,
            found,
            widened,
            finishing,
        })
    }

    /// It has each state that a run has, if it is closed.
    pub(super) fn all(&self) -> &Exploration {
        self.widened.as_ref().unwrap_or(&self.found)
    }

    pub(super) fn always_ends(&self) -> bool {
        self.all().is_closed() && self.finishing.has_all()
    }

    /// The states in which the transition has its tokens.
    pub(super) fn before(&self, transition: TransitionId) -> Vec<(MarkingId, SetId)> {
        let net = self.system.subject.net;
        let is_ready = |&(marking, _): &(MarkingId, SetId)| {
            net.is_enabled(transition, |place| {
                self.system.marking(marking).tokens(place)
            })
        };
        self.all().states().filter(is_ready).collect()
    }

    /// The values for which `select` gives some, over all states before the transition.
    pub(super) fn gather(
        &mut self,
        transition: TransitionId,
        select: impl Fn(&mut Self, MarkingId, &Union) -> Limited<Union>,
        effort: &Effort,
    ) -> Limited<Union> {
        let mut all = SetId::NONE;
        for (marking, set) in self.before(transition) {
            let selected = select(self, marking, &self.system.sets.get(set))?;
            let selected = self.system.sets.store(selected);
            all = self.system.sets.or(all, selected, effort)?;
        }
        self.system.sets.get(all).simplified(effort)
    }

    /// The values that one of these transitions accepts.
    pub(super) fn accepted(&mut self, takers: &[TransitionId], effort: &Effort) -> Limited<Union> {
        let mut all = SetId::NONE;
        for taker in takers {
            let step = StepId::new(taker.index());
            let own = self
                .system
                .preimage(SetId::ALL, step, Side::Over, effort)?
                .set;
            all = self.system.sets.or(all, own, effort)?;
        }
        Ok(Union::clone(&self.system.sets.get(all)))
    }

    /// Those of the values with which nothing can fire at a marking that is not final.
    pub(super) fn stuck(
        &mut self,
        marking: MarkingId,
        values: &Union,
        effort: &Effort,
    ) -> Limited<Union> {
        if self.system.is_final(marking) {
            return Ok(Union::none());
        }
        let ready = self.system.ready(self.system.marking(marking));
        values.minus(&self.accepted(&ready, effort)?, effort)
    }

    /// Those of the values with which no final marking can be reached.
    pub(super) fn doomed(
        &self,
        marking: MarkingId,
        values: &Union,
        effort: &Effort,
    ) -> Limited<Union> {
        values.minus(&self.system.sets.get(self.finishing.at(marking)), effort)
    }

    /// The firings of a transition from states that can end: those that `keep_that`, or the others.
    pub(super) fn firings(
        &mut self,
        transition: TransitionId,
        keep_that: bool,
        effort: &Effort,
    ) -> Limited<Union> {
        let select = |survey: &mut Self, marking, values: &Union| {
            let target = survey.system.after(marking, transition);
            let (system, finishing) = (&survey.system, &survey.finishing);
            if !keep_that && finishing.at(target) == SetId::ALL {
                return Ok(Union::none());
            }
            let (encoding, rule) = (
                system.encoding(),
                &system.rules.transitions[transition.index()],
            );
            let onward =
                system
                    .sets
                    .get(finishing.at(target))
                    .renamed(|var| match encoding.role(var) {
                        Role::Now(id) if rule.writes.contains(&id) => encoding.next(id),
                        _ => var,
                    });
            let hopeful = values.and(&system.sets.get(finishing.at(marking)), effort)?;
            let all = hopeful.and(&rule.relation, effort)?;
            match keep_that {
                true => all.and(&onward, effort),
                false => all.minus(&onward, effort),
            }
        };
        self.gather(transition, select, effort)
    }
}
