//! Finds the variables that can still matter at each place, so that the others are forgotten.

use fixedbitset::FixedBitSet;

use super::Subject;
use crate::data::dpn::{Role, Rule, Rules, VariableId};
use crate::data::linear::{Effort, Limited};
use crate::net::{Marking, TransitionId};

pub(super) struct Slice {
    /// For each transition, its rule without the writes that never matter.
    pub(super) rules: Vec<Rule>,
    /// For each transition, the variables that this rule reads.
    pub(super) reads: Vec<Vec<VariableId>>,
    /// For each place, the variables that a transition after it may read before they are written.
    live: Vec<FixedBitSet>,
    always_live: FixedBitSet,
}

impl Slice {
    /// The variables that are `observed` are kept at every marking.
    pub(super) fn new(
        subject: Subject<'_>,
        rules: &Rules,
        observed: &[VariableId],
        effort: &Effort,
    ) -> Limited<Self> {
        let mut always_live = FixedBitSet::with_capacity(subject.model.variable_ids().len());
        let no_variables = always_live.clone();
        always_live.extend(observed.iter().map(|id| id.index()));
        let mut slice = Self {
            rules: rules.transitions.clone(),
            reads: vec![Vec::new(); rules.transitions.len()],
            live: vec![no_variables; subject.net.place_count()],
            always_live,
        };
        slice.drop_needless_writes(subject, rules, effort)?;
        slice.spread_reads(subject, effort)?;
        Ok(slice)
    }

    /// A variable matters if a rule reads it to decide whether it applies, or to write another
    /// one that matters.
    fn drop_needless_writes(
        &mut self,
        subject: Subject<'_>,
        rules: &Rules,
        effort: &Effort,
    ) -> Limited<()> {
        let mut matters = self.always_live.clone();
        let mut open: Vec<TransitionId> = subject.net.transitions().collect();
        while let Some(transition) = open.pop() {
            let rule = without_writes(
                rules,
                &rules.transitions[transition.index()],
                &matters,
                effort,
            )?;
            let reads = match rule.sampled {
                Some(_) => subject.model.action(transition).reads.clone(),
                None => rules.reads(&rule.relation),
            };
            for &read in reads.iter().filter(|read| !matters.put(read.index())) {
                effort.spend(open.len())?;
                let writers = subject.model.writers(read);
                open.extend(
                    writers
                        .filter(|writer| !open.contains(writer))
                        .collect::<Vec<_>>(),
                );
            }
            self.rules[transition.index()] = rule;
            self.reads[transition.index()] = reads;
        }
        Ok(())
    }

    fn spread_reads(&mut self, subject: Subject<'_>, effort: &Effort) -> Limited<()> {
        let net = subject.net;
        let mut open: Vec<TransitionId> = net.transitions().collect();
        while let Some(transition) = open.pop() {
            effort.spend(net.arcs_of(transition).len())?;
            let mut needed = FixedBitSet::with_capacity(self.always_live.len());
            for arc in net.outputs(transition) {
                needed.union_with(&self.live[arc.place.index()]);
            }
            for written in &subject.model.action(transition).writes {
                needed.remove(written.index());
            }
            needed.extend(
                self.reads[transition.index()]
                    .iter()
                    .map(|read| read.index()),
            );
            if net.inputs(transition).is_empty() {
                self.always_live.union_with(&needed);
            }
            for arc in net.inputs(transition) {
                let live = &mut self.live[arc.place.index()];
                if !needed.is_subset(live) {
                    live.union_with(&needed);
                    open.extend(net.producers(arc.place).iter().map(|arc| arc.transition));
                }
            }
        }
        Ok(())
    }

    pub(super) fn live_at(&self, marking: &Marking) -> Vec<VariableId> {
        let mut live = self.always_live.clone();
        for place in marking.places() {
            live.union_with(&self.live[place.index()]);
        }
        live.ones().map(VariableId::new).collect()
    }
}

/// The rule with only the writes that matter. It stays whole unless that is exact.
fn without_writes(
    rules: &Rules,
    rule: &Rule,
    matters: &FixedBitSet,
    effort: &Effort,
) -> Limited<Rule> {
    let role = |var| rules.encoding.role(var);
    let is_needless = |var| matches!(role(var), Role::Next(id) if !matters.contains(id.index()));
    let mut writes = rule.writes.clone();
    writes.retain(|id| matters.contains(id.index()));
    if writes.len() == rule.writes.len() || !rule.is_faithful {
        return Ok(rule.clone());
    }
    let projection = rule.relation.eliminate(is_needless, effort)?;
    if !projection.is_exact {
        return Ok(rule.clone());
    }
    let mut sliced = Rule::exact(projection.set.simplified(effort)?, writes);
    if sliced
        .relation
        .variables()
        .into_iter()
        .any(|var| matches!(role(var), Role::Unknown(_)))
    {
        sliced.sampled = Some(rule.certain().eliminate_within(is_needless, effort)?.set);
    }
    Ok(sliced)
}
