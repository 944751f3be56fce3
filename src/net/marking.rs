//! Markings, and where a case starts and ends.

use super::{Ends, PlaceId, Workflow};

/// The tokens on the places that have any, in the order of the places.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Marking(Vec<(PlaceId, u64)>);

/// Each place may be listed once.
impl FromIterator<(PlaceId, u64)> for Marking {
    fn from_iter<I: IntoIterator<Item = (PlaceId, u64)>>(counts: I) -> Self {
        let mut counts: Vec<(PlaceId, u64)> =
            counts.into_iter().filter(|&(_, count)| count > 0).collect();
        counts.sort_unstable();
        Self(counts)
    }
}

impl Marking {
    /// One token on each of these places.
    pub(crate) fn one_on_each(places: impl IntoIterator<Item = PlaceId>) -> Self {
        places.into_iter().map(|place| (place, 1)).collect()
    }

    /// The marking with these counts, one for each place of the net.
    pub(crate) fn from_counts(counts: &[u64]) -> Self {
        counts
            .iter()
            .enumerate()
            .map(|(index, &count)| (PlaceId::new(index), count))
            .collect()
    }

    /// A count for each place of a net that has this many.
    pub(crate) fn to_counts(&self, places: usize) -> Vec<u64> {
        let mut counts = vec![0; places];
        for (place, count) in self.iter() {
            counts[place.index()] = count;
        }
        counts
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (PlaceId, u64)> + Clone {
        self.0.iter().copied()
    }

    /// The places that hold a token.
    pub(crate) fn places(&self) -> impl ExactSizeIterator<Item = PlaceId> + Clone {
        self.iter().map(|(place, _)| place)
    }

    pub(crate) fn tokens(&self, place: PlaceId) -> u64 {
        let found = self.0.binary_search_by_key(&place, |&(marked, _)| marked);
        found.map_or(0, |index| self.0[index].1)
    }

    /// Whether it has at least the tokens of `other` on every place.
    pub(crate) fn covers(&self, other: &Marking) -> bool {
        other
            .iter()
            .all(|(place, count)| self.tokens(place) >= count)
    }
}

/// The markings in which a case has ended properly.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Goal {
    /// One token on one or more of these end places, and no other token. They are in order.
    AnyEnd(Vec<PlaceId>),
    /// Exactly one of these final markings. Each may enable transitions.
    Markings(Vec<Marking>),
}

impl Goal {
    /// The final markings, or none for [`Goal::AnyEnd`].
    pub(crate) fn finals(&self) -> &[Marking] {
        match self {
            Goal::AnyEnd(_) => &[],
            Goal::Markings(finals) => finals,
        }
    }

    /// Whether one final marking covers another.
    pub(crate) fn is_nested(&self) -> bool {
        let finals = self.finals();
        finals
            .iter()
            .any(|more| finals.iter().any(|less| more != less && more.covers(less)))
    }

    pub(crate) fn is_reached(&self, marking: &Marking) -> bool {
        match self {
            Goal::AnyEnd(end_places) => {
                let is_one_end =
                    |(place, count)| count == 1 && end_places.binary_search(&place).is_ok();
                marking.iter().len() > 0 && marking.iter().all(is_one_end)
            }
            Goal::Markings(finals) => finals.contains(marking),
        }
    }

    /// Whether the case has ended improperly: the marking has two tokens on an end place, or it
    /// strictly covers a final marking and is not final itself.
    pub(crate) fn is_overshot(&self, marking: &Marking) -> bool {
        match self {
            Goal::AnyEnd(end_places) => end_places.iter().any(|&place| marking.tokens(place) > 1),
            Goal::Markings(finals) => {
                !finals.contains(marking) && finals.iter().any(|last| marking.covers(last))
            }
        }
    }
}

/// Where a case starts, and where it ends properly.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Boundary {
    pub(crate) initial: Marking,
    pub(crate) goal: Goal,
}

impl Boundary {
    /// From one token on the start place to the end places.
    pub(crate) fn of_workflow(workflow: &Workflow, ends: Ends) -> Self {
        let end_places = workflow.end_places.clone();
        let goal = if ends == Ends::Any && end_places.len() > 1 {
            Goal::AnyEnd(end_places)
        } else {
            Goal::Markings(vec![Marking::one_on_each(end_places)])
        };
        Self {
            initial: Marking::one_on_each([workflow.start_place]),
            goal,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::sketch::Sketch;

    #[test]
    fn a_final_marking_that_covers_another_is_no_overshoot() {
        let sketch = Sketch::new("t: i -> x y");
        let goal = Goal::Markings(vec![sketch.marking("x"), sketch.marking("x y")]);
        let overshot =
            ["x", "x y", "y", "x*2", "x i"].map(|text| goal.is_overshot(&sketch.marking(text)));
        assert_eq!(overshot, [false, false, false, true, true]);
        assert!(goal.is_nested());
    }

    #[test]
    fn any_end_needs_one_token_and_allows_no_second() {
        let sketch = Sketch::new("t: i -> x y");
        let goal = Goal::AnyEnd(vec![sketch.place("x"), sketch.place("y")]);
        let reached =
            ["", "x", "x y", "x*2", "x i"].map(|text| goal.is_reached(&sketch.marking(text)));
        assert_eq!(reached, [false, true, true, false, false]);
    }
}
