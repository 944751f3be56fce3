//! Picks values at random, so that play at random takes each branch now and then.
//!
//! A solver lists only the smallest values, and guards tell values apart at the literals that they
//! name. So parts of an allowed choice are moved to those literals, as far as it stays allowed.

use fastrand::Rng;

use super::{Action, Choice, DataRules, State};
use crate::data::Value;
use crate::data::linear::Rational;

/// Among this many choices, each is as likely as any other.
const MOST_LISTED: usize = 24;
/// Each try asks the solver once.
const TRIES_PER_PART: usize = 6;
const MOST_TRIES: usize = 40;

/// The numbers, strings and constants inside a value.
fn parts<'v>(value: &'v mut Value, found: &mut Vec<&'v mut Value>) {
    match value {
        Value::Tuple(inner) => inner.iter_mut().for_each(|one| parts(one, found)),
        Value::Record(inner) => inner.values_mut().for_each(|one| parts(one, found)),
        _ => found.push(value),
    }
}

fn all_parts(choice: &mut Choice) -> Vec<&mut Value> {
    let mut found = Vec::new();
    choice.iter_mut().for_each(|value| parts(value, &mut found));
    found
}

/// At a number that the net names, next to one, or between two.
fn number_near(literals: &[Value], rng: &mut Rng) -> Rational {
    let numbers: Vec<Rational> = literals.iter().filter_map(Value::number).collect();
    let mut any = || rng.choice(&numbers).cloned().unwrap_or_default();
    let (first, second) = (any(), any());
    match rng.bool() {
        true => first + Rational::from(rng.i64(-1..=1)),
        false => {
            let percent = Rational::from(rng.i64(0..=100)) / Rational::from(100);
            (&first + &((&second - &first) * percent)).floor()
        }
    }
}

/// Another value that may fit where this one stands.
fn replacement(old: &Value, literals: &[Value], rng: &mut Rng) -> Value {
    let is_alike = |other: &&Value| std::mem::discriminant(*other) == std::mem::discriminant(old);
    match old {
        Value::Bool(_) => Value::Bool(rng.bool()),
        Value::Real(_) => Value::Real(number_near(literals, rng)),
        Value::Number(_) | Value::Large(_) => Value::whole(number_near(literals, rng).floor()),
        _ => {
            let alike: Vec<&Value> = literals.iter().filter(is_alike).collect();
            rng.choice(alike).unwrap_or(old).clone()
        }
    }
}

/// `None` if no allowed choice is found.
pub(crate) fn random_choice(
    rules: &dyn DataRules,
    state: &State,
    action: Action,
    rng: &mut Rng,
) -> Option<Choice> {
    let listed = rules.choices(state, action, MOST_LISTED);
    let mut choice = rng.choice(listed.found)?;
    if listed.are_all {
        return Some(choice);
    }
    // The solver's own values stay in the draw, since they may be the only ones that no guard names.
    let own = Vec::from_iter(all_parts(&mut choice).into_iter().map(|part| part.clone()));
    let (count, literals) = (own.len(), [rules.literals(), own].concat());
    for _ in 0..(count * TRIES_PER_PART).min(MOST_TRIES) {
        let mut changed = choice.clone();
        let (parts, picked) = (all_parts(&mut changed), rng.usize(..count));
        let old = parts[picked].clone();
        // A value that goes to several places can only change on all of them at once.
        let (new, changes_copies) = (replacement(&old, &literals, rng), rng.bool());
        for (index, part) in parts.into_iter().enumerate() {
            if index == picked || changes_copies && *part == old {
                *part = new.clone();
            }
        }
        if changed != choice && rules.allows(state, action, &changed) == Some(true) {
            choice = changed;
        }
    }
    Some(choice)
}
