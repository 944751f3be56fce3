//! Which start and which ends a verdict is about, given the file's markings and the user's setting.

use super::{ArcKind, Boundary, Ends, Goal, Marking, Net, PlaceId, Violation, Workflow};

/// The user's choice of how a case ends.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum EndsSetting {
    /// In a declared final marking, or as for `Any` if the file declares none.
    #[default]
    Auto,
    /// In any of the end places, unless the declared final markings list them all.
    Any,
    /// In all of the end places.
    All,
    /// In the end place, of which there must be just one.
    One,
}

/// All that decides where a case starts and ends, apart from the net's own shape.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Criterion {
    pub(crate) ends: EndsSetting,
    /// Empty if the file declares none.
    pub(crate) initial: Marking,
    /// Alternatives, none of them empty.
    pub(crate) finals: Vec<Marking>,
}

/// What one net's verdict is about.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Scope {
    pub(crate) boundary: Boundary,
    /// Set if a case simply leads from the start place to the end places, and their tokens stay.
    /// Only then do the theorems on workflow nets hold.
    pub(crate) workflow: Option<Workflow>,
}

impl Criterion {
    /// Whether a case ends in a declared final marking.
    pub(crate) fn is_as_marked(&self) -> bool {
        self.ends == EndsSetting::Auto && !self.finals.is_empty()
    }

    /// The start and end places of the net, or why it is not a workflow net.
    pub(crate) fn workflow(&self, net: &Net) -> Result<Workflow, Vec<Violation>> {
        let workflow = net.workflow()?;
        if self.ends == EndsSetting::One && workflow.end_places.len() > 1 {
            return Err(vec![Violation::SeveralEndPlaces(workflow.end_places)]);
        }
        Ok(workflow)
    }

    /// `None` if the net has to be a workflow net, and is not.
    pub(crate) fn scope(&self, net: &Net, workflow: Option<&Workflow>) -> Option<Scope> {
        if !self.is_as_marked() {
            let workflow = workflow?;
            return Some(Scope::of_workflow(net, workflow, self.ends_of(workflow)));
        }
        let initial = match self.initial.places().len() {
            0 => Marking::one_on_each([workflow?.start_place]),
            _ => self.initial.clone(),
        };
        let mut finals = self.finals.clone();
        finals.sort_unstable();
        finals.dedup();
        let boundary = Boundary {
            initial,
            goal: Goal::Markings(finals),
        };
        let usual = workflow.map(|workflow| Scope::of_workflow(net, workflow, Ends::All));
        let usual = usual.filter(|usual| usual.boundary == boundary);
        Some(usual.unwrap_or(Scope {
            boundary,
            workflow: None,
        }))
    }

    fn ends_of(&self, workflow: &Workflow) -> Ends {
        let lists_all = |marking: &Marking| {
            workflow
                .end_places
                .iter()
                .all(|&end| marking.tokens(end) > 0)
        };
        let declares_all = !self.finals.is_empty() && self.finals.iter().all(lists_all);
        if declares_all || self.ends == EndsSetting::All {
            Ends::All
        } else {
            Ends::Any
        }
    }
}

impl Scope {
    pub(crate) fn of_workflow(net: &Net, workflow: &Workflow, ends: Ends) -> Self {
        let is_reset = |&end: &PlaceId| {
            net.observers(end)
                .iter()
                .any(|arc| arc.kind == ArcKind::Reset)
        };
        let tokens_stay = !workflow.end_places.iter().any(is_reset);
        Self {
            boundary: Boundary::of_workflow(workflow, ends),
            workflow: tokens_stay.then(|| workflow.clone()),
        }
    }

    /// How the end places of [`Self::workflow`] are read.
    pub(crate) fn ends(&self) -> Ends {
        match self.boundary.goal {
            Goal::AnyEnd(_) => Ends::Any,
            Goal::Markings(_) => Ends::All,
        }
    }

    /// The same scope in a net whose places have other numbers, in the same order.
    pub(crate) fn renumbered(&self, new: impl Fn(PlaceId) -> PlaceId) -> Self {
        let marking = |old: &Marking| {
            old.iter()
                .map(|(place, count)| (new(place), count))
                .collect()
        };
        let places = |old: &[PlaceId]| old.iter().map(|&place| new(place)).collect();
        let goal = match &self.boundary.goal {
            Goal::AnyEnd(end_places) => Goal::AnyEnd(places(end_places)),
            Goal::Markings(finals) => Goal::Markings(finals.iter().map(marking).collect()),
        };
        Self {
            boundary: Boundary {
                initial: marking(&self.boundary.initial),
                goal,
            },
            workflow: self.workflow.as_ref().map(|old| Workflow {
                start_place: new(old.start_place),
                end_places: places(&old.end_places),
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::sketch::Sketch;

    fn scope(sketch: &Sketch, ends: EndsSetting, initial: &str, finals: &[&str]) -> Option<Scope> {
        let criterion = sketch.criterion(ends, initial, finals);
        criterion.scope(&sketch.net, criterion.workflow(&sketch.net).ok().as_ref())
    }

    #[test]
    fn markings_on_just_the_start_and_the_end_leave_a_workflow_net() {
        let sketch = Sketch::new("t: i -> o");
        let usual = scope(&sketch, EndsSetting::Any, "", &[]);
        assert_eq!(scope(&sketch, EndsSetting::Auto, "i", &["o", "o"]), usual);
        assert_eq!(scope(&sketch, EndsSetting::Auto, "", &["o"]), usual);
        assert_eq!(
            scope(&sketch, EndsSetting::Auto, "i*2", &["o"])
                .unwrap()
                .workflow,
            None
        );
    }

    #[test]
    fn only_a_net_with_both_markings_need_not_be_a_workflow_net() {
        let sketch = Sketch::new("t: i -> o; again: o -> o");
        assert!(scope(&sketch, EndsSetting::Auto, "i", &["o"]).is_some());
        assert_eq!(scope(&sketch, EndsSetting::Auto, "", &["o"]), None);
        assert_eq!(scope(&sketch, EndsSetting::Auto, "i", &[]), None);
        assert_eq!(scope(&sketch, EndsSetting::Any, "i", &["o"]), None);
    }

    #[test]
    fn each_setting_reads_two_ends_its_own_way() {
        let sketch = Sketch::new("a: i -> x; b: i -> y");
        let ends = |setting, finals: &[&str]| {
            scope(&sketch, setting, "i", finals).map(|scope| scope.ends())
        };
        assert_eq!(ends(EndsSetting::Auto, &[]), Some(Ends::Any));
        assert_eq!(ends(EndsSetting::Any, &["x"]), Some(Ends::Any));
        assert_eq!(ends(EndsSetting::Any, &["x y"]), Some(Ends::All));
        assert_eq!(ends(EndsSetting::All, &[]), Some(Ends::All));
        assert_eq!(ends(EndsSetting::One, &[]), None);
    }
}
