//! Acceleration: a loop that adds constants to its variables is repeated in one step.

use indexmap::IndexSet;

use super::system::{Action, MarkingId, Side, Step, System};
use crate::data::dpn::{Role, Rule, Sort, VariableId};
use crate::data::linear::{
    Comparison, Conjunction, Effort, Limited, Point, Rational, Sum, Test, Union, Var,
};
use crate::net::TransitionId;

/// Each accelerated loop is tried at every visit of its marking.
const MOST_LOOPS: usize = 12;
/// A loop that resists is tried again now and then, as other branches of it come up.
const EAGER_TRIES: u32 = 4;

/// What a sequence of transitions does to the values at a marking.
pub(super) struct Effect {
    /// Relates the values before it to the amounts that it adds, which stand as written values.
    pub(super) shifts: Union,
    /// The variables that it writes, among those that matter at the marking.
    pub(super) writes: Vec<VariableId>,
}

impl System<'_> {
    pub(super) fn should_accelerate(&self, rounds: u32) -> bool {
        let beyond = rounds.checked_sub(self.methods.accelerates_after);
        beyond.is_some_and(|beyond| beyond < EAGER_TRIES || beyond.is_power_of_two())
    }

    /// It has only what some run does.
    pub(super) fn effect(
        &self,
        marking: MarkingId,
        path: &[TransitionId],
        effort: &Effort,
    ) -> Limited<Effect> {
        let (encoding, live) = (self.encoding(), self.live(marking));
        let rules = || path.iter().map(|one| &self.slice.rules[one.index()]);
        let mut writes = live.to_vec();
        writes.retain(|id| rules().any(|rule| rule.writes.contains(id)));
        let mut set = Union::all();
        for &id in &writes {
            let (earlier, now) = (encoding.earlier(id).into(), encoding.now(id).into());
            set = set.and(&Union::compare(&earlier, Comparison::Equal, &now), effort)?;
        }
        let all: Vec<VariableId> = self.subject.model.variable_ids().collect();
        for rule in rules() {
            set = self.apply(&set, rule, &all, Side::Under, effort)?.set;
        }
        let is_forgotten = |var| matches!(encoding.role(var), Role::Now(id) if !live.contains(&id));
        let as_shift = |var| match encoding.role(var) {
            Role::Earlier(id) => Some(encoding.now(id).into()),
            Role::Now(id) if writes.contains(&id) => {
                Some(&Sum::from(var) + &encoding.next(id).into())
            }
            _ => None,
        };
        let shifts = set
            .eliminate_within(is_forgotten, effort)?
            .set
            .substituted(as_shift, effort)?;
        Ok(Effect { shifts, writes })
    }

    /// The values to which a sequence with this effect can add exactly `shift`.
    pub(super) fn shifted_by(
        &self,
        effect: &Effect,
        shift: &Point,
        effort: &Effort,
    ) -> Limited<Union> {
        let amount = |var| match self.encoding().role(var) {
            Role::Next(id) => Some(shift.get(self.encoding().now(id)).into()),
            _ => None,
        };
        effect.shifts.substituted(amount, effort)
    }

    /// Adds steps that repeat the cycle, for shifts that it can make from the values in `context`.
    pub(super) fn accelerate(
        &mut self,
        marking: MarkingId,
        cycle: &[TransitionId],
        context: &Union,
        effort: &Effort,
    ) -> Limited<()> {
        if self.loops(marking).len() >= MOST_LOOPS {
            return Ok(());
        }
        let effect = self.effect(marking, cycle, effort)?;
        for shift in self.likely_shifts(&effect, context, effort)? {
            let allowed = self.shifted_by(&effect, &shift, effort)?;
            let rule = self.repetition(&allowed, &effect.writes, &shift, effort)?;
            let is_new = self
                .loops(marking)
                .iter()
                .all(|&step| self.step(step).rule != rule);
            if is_new && !rule.relation.is_empty() && self.loops(marking).len() < MOST_LOOPS {
                let action = Action::Repeat {
                    cycle: cycle.to_vec(),
                    shift,
                };
                self.add_loop(marking, Step { rule, action });
            }
        }
        Ok(())
    }

    /// For each variable and each direction, a small shift that moves the variable that way.
    fn likely_shifts(
        &self,
        effect: &Effect,
        context: &Union,
        effort: &Effort,
    ) -> Limited<IndexSet<Point>> {
        let encoding = self.encoding();
        let is_value = |var| matches!(encoding.role(var), Role::Now(_));
        let possible = effect
            .shifts
            .and(context, effort)?
            .eliminate(is_value, effort)?
            .set;
        // Strings have no order, so nothing is added to them.
        let is_string =
            |&&id: &&VariableId| self.subject.model.variable(id).sort == Some(Sort::Text);
        let strings = effect.writes.iter().filter(is_string);
        let unchanged = Union::fixing(strings.map(|&id| (encoding.next(id), Rational::ZERO)));
        let possible = possible.and(&unchanged, effort)?;
        let mut shifts = IndexSet::new();
        for &moved in &effect.writes {
            for direction in [Comparison::Greater, Comparison::Less] {
                let moving = Union::compare(&encoding.next(moved).into(), direction, &0.into());
                if let Some(point) = possible.and(&moving, effort)?.point(effort)? {
                    let amount =
                        |&id: &VariableId| (encoding.now(id), point.get(encoding.next(id)));
                    shifts.insert(effect.writes.iter().map(amount).collect());
                }
            }
        }
        Ok(shifts)
    }

    /// One or more rounds that each add `shift`, and start from values that are `allowed`. Where
    /// a convex set has the values before the first round and the last, it has all in between.
    fn repetition(
        &self,
        allowed: &Union,
        writes: &[VariableId],
        shift: &Point,
        effort: &Effort,
    ) -> Limited<Rule> {
        let encoding = self.encoding();
        let rounds = Sum::from(encoding.rounds());
        let after = |var: Var, rounds: &Sum| &Sum::from(var) + &rounds.scaled(&shift.get(var));
        let all_but_one = rounds.plus(&-Rational::ONE);
        let mut relation = Union::none();
        for case in allowed.conjunctions() {
            for piece in convex_along(case, shift, effort)? {
                let last = piece.substituted(|var| Some(after(var, &all_but_one)), effort)?;
                relation = relation.or(&piece.and(&last, effort)?, effort)?;
            }
        }
        relation = relation.and(
            &Union::compare(&rounds, Comparison::Greater, &0.into()),
            effort,
        )?;
        let mut moved = writes.to_vec();
        moved.retain(|&id| !shift.get(encoding.now(id)).is_zero());
        for &id in &moved {
            let (next, total) = (encoding.next(id).into(), after(encoding.now(id), &rounds));
            relation = relation.and(&Union::compare(&next, Comparison::Equal, &total), effort)?;
        }
        Ok(Rule::exact(relation, moved))
    }
}

/// Pieces of the case, none of which a row of shifts can leave and then enter again.
fn convex_along(case: &Conjunction, shift: &Point, effort: &Effort) -> Limited<Vec<Union>> {
    let mut pieces = vec![Union::of(case.clone())];
    for constraint in case.constraints() {
        let difference = constraint.difference();
        let drift = &difference.value(shift) - difference.constant();
        match constraint.test() {
            Test::Multiple(modulus) | Test::NotMultiple(modulus)
                if !drift.modulo(modulus).is_zero() =>
            {
                return Ok(Vec::new());
            }
            Test::Compare(Comparison::Unequal) if !drift.is_zero() => {
                let mut halves = Vec::new();
                for side in [Comparison::Less, Comparison::Greater] {
                    let side = Union::compare(&difference, side, &0.into());
                    for piece in &pieces {
                        halves.push(piece.and(&side, effort)?);
                    }
                }
                halves.retain(|half| !half.is_empty());
                pieces = halves;
            }
            _ => {}
        }
    }
    Ok(pieces)
}
