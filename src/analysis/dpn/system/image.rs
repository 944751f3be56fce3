//! The values after a step, and before it.

use super::{Image, MarkingId, Side, StepId, System};
use crate::analysis::dpn::sets::SetId;
use crate::data::dpn::{Role, Rule, VariableId};
use crate::data::linear::{Effort, Limited, Projection, Union, Var};

impl System<'_> {
    /// The values after the step, which leads to the marking `target`.
    pub(in crate::analysis::dpn) fn image(
        &mut self,
        set: SetId,
        step: StepId,
        target: MarkingId,
        side: Side,
        effort: &Effort,
    ) -> Limited<Image> {
        effort.spend(2)?;
        let key = (set, step, self.facts[target.index()].live, side);
        if let Some(&known) = self.images.get(&key) {
            return Ok(known);
        }
        let rule = &self.step(step).rule;
        let after = self.apply(&self.sets.get(set), rule, self.live(target), side, effort)?;
        let set = self.sets.store(after.set.simplified(effort)?);
        let image = Image {
            set,
            is_exact: after.is_exact,
        };
        self.images.insert(key, image);
        Ok(image)
    }

    /// The values that the `kept` variables can have after the rule. Earlier values stay.
    pub(in crate::analysis::dpn) fn apply(
        &self,
        set: &Union,
        rule: &Rule,
        kept: &[VariableId],
        side: Side,
        effort: &Effort,
    ) -> Limited<Projection> {
        let encoding = self.encoding();
        let is_removed = |var| match encoding.role(var) {
            Role::Now(id) => rule.writes.contains(&id) || kept.binary_search(&id).is_err(),
            Role::Next(id) => kept.binary_search(&id).is_err(),
            Role::Earlier(_) => false,
            Role::Rounds | Role::Unknown(_) => true,
        };
        let relation = if side == Side::Under {
            rule.certain()
        } else {
            &rule.relation
        };
        let after = side.eliminate(&set.and(relation, effort)?, is_removed, effort)?;
        let as_now = |var| match encoding.role(var) {
            Role::Next(id) => encoding.now(id),
            _ => var,
        };
        Ok(Projection {
            set: after.set.renamed(as_now),
            is_exact: after.is_exact && rule.sampled.is_none(),
        })
    }

    /// The values from which the step can lead into the set. On the side `Under` the result may
    /// have unknowns, and is right where they have their true values.
    pub(in crate::analysis::dpn) fn preimage(
        &mut self,
        set: SetId,
        step: StepId,
        side: Side,
        effort: &Effort,
    ) -> Limited<Image> {
        effort.spend(2)?;
        if let Some(&known) = self.preimages.get(&(set, step, side)) {
            return Ok(known);
        }
        let (encoding, rule) = (self.encoding(), &self.step(step).rule);
        let target = self.sets.get(set).renamed(|var| match encoding.role(var) {
            Role::Now(id) if rule.writes.contains(&id) => encoding.next(id),
            _ => var,
        });
        let is_removed = |var| match encoding.role(var) {
            Role::Now(_) => false,
            Role::Unknown(_) => side == Side::Over,
            _ => true,
        };
        let relation = match side {
            Side::Under if !rule.is_faithful => rule.certain(),
            _ => &rule.relation,
        };
        let before = side.eliminate(&relation.and(&target, effort)?, is_removed, effort)?;
        let is_exact = before.is_exact && rule.sampled.is_none();
        let image = Image {
            set: self.sets.store(before.set.simplified(effort)?),
            is_exact,
        };
        self.preimages.insert((set, step, side), image);
        Ok(image)
    }
}

impl Side {
    fn eliminate(
        self,
        set: &Union,
        is_removed: impl Fn(Var) -> bool,
        effort: &Effort,
    ) -> Limited<Projection> {
        match self {
            Side::Under => set.eliminate_within(is_removed, effort),
            Side::Over => set.eliminate(is_removed, effort),
        }
    }
}
