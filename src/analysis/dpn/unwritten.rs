//! Finds guards that can read a variable before anything has written it.

use fixedbitset::FixedBitSet;

use super::Subject;
use crate::data::dpn::VariableId;
use crate::net::TransitionId;

/// A variable with no declared initial value, and the transitions that may read it too early.
#[derive(Debug)]
pub(crate) struct EarlyRead {
    pub(crate) variable: VariableId,
    /// In reading order. There is at least one.
    pub(crate) readers: Vec<TransitionId>,
}

/// It goes by the arcs, and not by the guards on the way.
pub(crate) fn early_reads(
    Subject {
        net,
        boundary,
        model,
        ..
    }: Subject<'_>,
) -> Vec<EarlyRead> {
    let mut uninitialized = FixedBitSet::with_capacity(model.variable_ids().len());
    let no_variables = uninitialized.clone();
    let ids = model
        .variable_ids()
        .filter(|&id| !model.variable(id).is_initialized);
    uninitialized.extend(ids.map(VariableId::index));
    // For each place, the variables that no transition before one of its tokens has written.
    let mut unwritten = vec![no_variables; net.place_count()];
    for place in boundary.initial.places() {
        unwritten[place.index()] = uninitialized.clone();
    }
    let before = |transition: TransitionId, unwritten: &[FixedBitSet]| {
        let mut variables = uninitialized.clone();
        for arc in net.inputs(transition) {
            variables.intersect_with(&unwritten[arc.place.index()]);
        }
        variables
    };
    let mut open: Vec<TransitionId> = net.transitions().rev().collect();
    while let Some(transition) = open.pop() {
        let mut after = before(transition, &unwritten);
        for written in &model.action(transition).writes {
            after.remove(written.index());
        }
        for arc in net.outputs(transition) {
            if !after.is_subset(&unwritten[arc.place.index()]) {
                unwritten[arc.place.index()].union_with(&after);
                open.extend(net.consumers(arc.place).iter().map(|arc| arc.transition));
            }
        }
    }
    let mut found: Vec<EarlyRead> = model
        .variable_ids()
        .map(|variable| EarlyRead {
            variable,
            readers: Vec::new(),
        })
        .collect();
    let mut in_order: Vec<TransitionId> = net.transitions().collect();
    in_order.sort_by_key(|&transition| net.graph().rank(transition));
    for transition in in_order {
        let early = before(transition, &unwritten);
        for read in model
            .action(transition)
            .reads
            .iter()
            .filter(|read| early.contains(read.index()))
        {
            found[read.index()].readers.push(transition);
        }
    }
    found.retain(|read| !read.readers.is_empty());
    found
}
