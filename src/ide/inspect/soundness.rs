//! The words for easy, weak and relaxed soundness.

use super::fact::{Evidence, Fact, Property, Value};
use super::writer::{Writer, tokens};
use crate::analysis::inspect::{Example, Failure, Soundness};
use crate::net::{Goal, Marking};

impl Writer<'_> {
    pub(super) fn soundness(self, soundness: Option<&Soundness>) -> Vec<Fact> {
        let Some(soundness) = soundness else {
            let value = Value::DoesNotApply("the net has no start and end to judge it by");
            let properties = [
                Property::EasySound,
                Property::WeakSound,
                Property::RelaxedSound,
            ];
            return properties
                .map(|property| Fact::plain(property, value.clone()))
                .into();
        };
        let (initial, goal) = (&soundness.boundary.initial, &soundness.boundary.goal);
        let mut facts = vec![
            Fact::of(Property::EasySound, &soundness.easy, |()| {
                vec![self.never_ends(goal)]
            }),
            Fact::of(
                Property::WeakSound,
                &soundness.weak,
                |(failure, example)| vec![self.failure(initial, *failure, example)],
            ),
            Fact::of(Property::RelaxedSound, &soundness.relaxed, |missing| {
                let missing = missing.iter().copied();
                vec![self.about(missing.clone(), |namer| {
                    format!("No run that ends properly fires {}.", namer.list(missing))
                })]
            }),
        ];
        let is_unbounded = matches!(soundness.weak.evidence(), Some((Failure::Grows, _)));
        for fact in &mut facts {
            if is_unbounded && fact.value == Value::OverBudget {
                fact.value = Value::UnknownIfUnbounded;
            }
        }
        facts
    }

    fn never_ends(self, goal: &Goal) -> Evidence {
        match goal {
            Goal::Markings(finals) if finals.len() == 1 => {
                self.about(finals[0].places(), |namer| {
                    format!(
                        "No run leads to {} and none elsewhere.",
                        tokens(namer, &finals[0])
                    )
                })
            }
            Goal::Markings(finals) => {
                let mut places = Vec::from_iter(finals.iter().flat_map(Marking::places));
                places.sort_unstable();
                places.dedup();
                self.about(places, |_| {
                    "No run leads to one of the final markings.".to_owned()
                })
            }
            Goal::AnyEnd(end_places) => self.about(end_places.iter().copied(), |_| {
                "No run leads to single tokens on end places and none elsewhere.".to_owned()
            }),
        }
    }

    fn failure(self, initial: &Marking, failure: Failure, example: &Example) -> Evidence {
        match failure {
            Failure::Grows => self.growth(initial, example, " They are left over at the end."),
            Failure::Overshoots => self.about_marking(initial, example, |tokens| {
                format!("With {tokens}, the case has ended, but tokens are left over.")
            }),
            Failure::CannotEnd => self.about_marking(initial, example, |tokens| {
                format!("With {tokens}, the case can no longer end properly.")
            }),
        }
    }
}
