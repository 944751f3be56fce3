//! Finds short ways to say which values a guard is to accept.

use std::cmp::Reverse;

use crate::data::dpn::{Encoding, Model, Origin, Role, Rules, TransitionSource};
use crate::data::linear::{Constraint, Effort, Limited, Union};
use crate::net::TransitionId;

/// A set with few constraints that has all of `inside`, and nothing of `outside`.
pub(super) fn separating(
    inside: &Union,
    outside: &Union,
    encoding: &Encoding,
    effort: &Effort,
) -> Limited<Union> {
    let mut all = Union::none();
    for member in inside.conjunctions() {
        if all.includes(&Union::of(member.clone()), effort)? {
            continue;
        }
        // What stays is best a plain bound on what is written.
        let is_written = |var| matches!(encoding.role(var), Role::Next(_));
        let mut constraints: Vec<&Constraint> = member.constraints().iter().collect();
        constraints
            .sort_by_key(|one| (one.variables().any(is_written), Reverse(one.terms().len())));
        let mut kept = member.clone();
        for constraint in constraints {
            let others = kept.filtered(|one| one != constraint);
            if Union::of(others.clone()).and(outside, effort)?.is_empty() {
                kept = others;
            }
        }
        all = all.or_simplified(&Union::of(kept), effort)?;
    }
    Ok(all)
}

pub(super) fn size(set: &Union) -> usize {
    set.conjunctions()
        .iter()
        .map(|one| one.constraints().len())
        .sum()
}

/// The relations of these guards for the transition, in the terms of `rules`. There is none for a
/// guard that has a problem, is not linear, or writes other variables.
pub(super) fn relations(
    (model, rules): (&Model, &Rules),
    transition: TransitionId,
    guards: &[String],
    effort: &Effort,
) -> Limited<Vec<Option<Union>>> {
    let mut sources = model.sources().clone();
    let own = sources.transitions[transition.index()].clone();
    let first = sources.transitions.len();
    sources
        .transitions
        .extend(guards.iter().map(|guard| TransitionSource {
            guard: (!guard.is_empty()).then(|| guard.clone()),
            ..own.clone()
        }));
    let all = Model::new(sources);
    let relation = |index: usize| {
        let probe = TransitionId::new(first + index);
        let has_problem = all
            .problems()
            .iter()
            .any(|one| one.site.origin == Origin::Guard(probe));
        if has_problem || all.action(probe).writes != model.action(transition).writes {
            return Ok(None);
        }
        rules.relation(model, all.action(probe), effort)
    };
    (0..guards.len()).map(relation).collect()
}
