//! The words for bounds, deadlocks, liveness and reversibility.

use num_bigint::BigUint;

use super::fact::{Evidence, Fact, Property, Value};
use super::writer::{Writer, tokens};
use crate::analysis::inspect::{Behavior, Example};
use crate::net::{Marking, Node, TransitionId};

/// A number with more digits is rounded.
const MOST_DIGITS: usize = 24;

/// "2,501,413,200", or "about 1.6 × 10^60".
fn amount(number: &BigUint) -> String {
    let digits = number.to_string();
    if digits.len() > MOST_DIGITS {
        let (first, second) = (&digits[..1], &digits[1..2]);
        return format!("about {first}.{second} × 10^{}", digits.len() - 1);
    }
    let groups = digits.as_bytes().rchunks(3).rev();
    Vec::from_iter(groups.map(String::from_utf8_lossy)).join(",")
}

impl Writer<'_> {
    pub(super) fn behavior(self, behavior: &Behavior) -> Vec<Fact> {
        let initial = &behavior.initial;
        let is_unbounded = behavior.bounded.holds() == Some(false);
        let markings = match &behavior.markings {
            Some(count) => Value::Amount(amount(count)),
            None if is_unbounded => Value::Amount("infinitely many".to_owned()),
            None => Value::OverBudget,
        };
        let mut facts = vec![
            self.bounded(behavior),
            Fact::plain(Property::Markings, markings),
            Fact::of(Property::DeadlockFree, &behavior.deadlock_free, |dead| {
                vec![self.deadlock(initial, dead)]
            }),
            Fact::of(Property::Live, &behavior.live, |(lost, example)| {
                vec![self.never_again(initial, *lost, example)]
            }),
            self.dead_transitions(behavior.dead_transitions.as_deref()),
            Fact::of(Property::Reversible, &behavior.reversible, |example| {
                let say = |tokens| format!("With {tokens}, no run leads back to the start.");
                vec![self.about_marking(initial, example, say)]
            }),
        ];
        for fact in &mut facts {
            if is_unbounded && fact.value == Value::OverBudget {
                fact.value = Value::UnknownIfUnbounded;
            }
        }
        facts
    }

    fn bounded(self, behavior: &Behavior) -> Fact {
        let mut fact = Fact::of(Property::Bounded, &behavior.bounded, |example| {
            vec![self.growth(&behavior.initial, example, "")]
        });
        if let (Some(bounds), Some(bound)) = (&behavior.bounds, behavior.bound()) {
            let fullest = bounds
                .places()
                .filter(|&place| bounds.tokens(place) == bound);
            fact.evidence
                .push(self.about(fullest.clone(), |namer| match bound {
                    0 => "No place ever holds a token.".to_owned(),
                    1 => "The net is safe: no place ever holds two tokens.".to_owned(),
                    _ => format!("The bound is {bound}, reached on {}.", namer.list(fullest)),
                }));
        }
        fact
    }

    pub(super) fn growth(self, initial: &Marking, example: &Example, more: &str) -> Evidence {
        let growing = self.growing(initial, example);
        let evidence = self.about(growing.clone(), |namer| {
            let places = namer.list(growing);
            format!("A loop can repeat forever, and each round adds tokens to {places}.{more}")
        });
        evidence.after(initial, example)
    }

    fn deadlock(self, initial: &Marking, dead: &Example) -> Evidence {
        let boundary = self.view.boundary();
        let remark = match boundary.is_some_and(|ends| ends.goal.is_reached(&dead.marking)) {
            true => " That is a proper end, and no fault.",
            false => "",
        };
        let say = |tokens| format!("With {tokens}, nothing can fire.{remark}");
        self.about_marking(initial, dead, say)
    }

    fn never_again(self, initial: &Marking, lost: TransitionId, example: &Example) -> Evidence {
        if example.marking == *initial {
            return self.about([lost], |namer| {
                format!("{} can never fire.", namer.name(lost))
            });
        }
        let nodes = [Node::from(lost)]
            .into_iter()
            .chain(example.marking.places().map(Node::from));
        let evidence = self.about(nodes, |namer| {
            let (tokens, lost) = (tokens(namer, &example.marking), namer.name(lost));
            format!("With {tokens}, {lost} can never fire again.")
        });
        evidence.after(initial, example)
    }

    fn dead_transitions(self, dead: Option<&[TransitionId]>) -> Fact {
        let value = match dead {
            None => Value::OverBudget,
            Some([]) => Value::Amount("none".to_owned()),
            Some(dead) => Value::Amount(dead.len().to_string()),
        };
        let evidence = dead.filter(|dead| !dead.is_empty()).map(|dead| {
            let dead = dead.iter().copied();
            self.about(dead.clone(), |namer| {
                format!("{} can never fire.", namer.list(dead))
            })
        });
        Fact {
            property: Property::DeadTransitions,
            value,
            evidence: Vec::from_iter(evidence),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_huge_ones_shortened() {
        assert_eq!(amount(&BigUint::from(999u32)), "999");
        assert_eq!(amount(&BigUint::from(2_501_413_200u64)), "2,501,413,200");
        assert_eq!(amount(&BigUint::from(2u8).pow(200)), "about 1.6 × 10^60");
    }
}
