//! The token game on a Data Petri net. The guard's own text has the last word on each firing.

use indexmap::IndexSet;

use super::Subject;
use super::forward::Exploration;
use super::system::{Methods, Side, System};
use crate::analysis::game::{Action, Choices, DataRules, Outlook, Slot, State};
use crate::base::cancel::Cancel;
use crate::data::Value;
use crate::data::dpn::{Encoding, Model, Role, Rules, VariableId};
use crate::data::linear::{Effort, Limited, Union};
use crate::net::{Boundary, Marking, TransitionId};

/// Whether a case can still end is asked after each click. Each of its two searches gets this
/// part of the budget.
const OUTLOOK_SHARE: u64 = 8;
/// The alternatives that describe the allowed values.
const MOST_LINES: usize = 6;

pub(crate) struct GuardRules<'a> {
    subject: Subject<'a>,
    rules: Rules,
    /// The budget of each question.
    steps: u64,
    cancel: &'a Cancel,
}

/// What a transition may write in one state.
struct Writable {
    /// It has a code for each string of the state.
    encoding: Encoding,
    set: Union,
    /// If not, the guard is not linear, and may allow more.
    is_exact: bool,
}

impl<'a> GuardRules<'a> {
    /// The model must be clear. `None` if its guards have too many cases.
    pub(crate) fn new(subject: Subject<'a>, steps: u64, cancel: &'a Cancel) -> Option<Self> {
        let rules = Rules::new(subject.model, &Effort::new(steps, cancel)).ok()?;
        Some(Self {
            subject,
            rules,
            steps,
            cancel,
        })
    }

    fn model(&self) -> &'a Model {
        self.subject.model
    }

    fn effort(&self) -> Effort {
        Effort::new(self.steps, self.cancel)
    }

    fn writes(&self, action: Action) -> &'a [VariableId] {
        match action {
            Action::Start => &[],
            Action::Fire(transition) => &self.model().action(transition).writes,
        }
    }

    fn writable(
        &self,
        state: &State,
        transition: TransitionId,
        effort: &Effort,
    ) -> Limited<Writable> {
        let encoding = self.rules.encoding.with_texts_of(&state.variables);
        let now = encoding.point(&state.variables);
        let set = self
            .rules
            .writable(self.model(), transition, &now, effort)?;
        let rule = &self.rules.transitions[transition.index()];
        let known = |var| matches!(encoding.role(var), Role::Now(_)).then(|| now.get(var).into());
        let is_exact = rule.sampled.is_none()
            || set.includes(&rule.relation.substituted(known, effort)?, effort)?;
        Ok(Writable {
            encoding,
            set,
            is_exact,
        })
    }

    /// Adds to `choices` for as long as the effort lasts.
    fn list(
        &self,
        state: &State,
        transition: TransitionId,
        limit: usize,
        choices: &mut Choices,
    ) -> Limited<()> {
        let (action, effort) = (Action::Fire(transition), &self.effort());
        let Writable {
            encoding,
            mut set,
            mut is_exact,
        } = self.writable(state, transition, effort)?;
        for _ in 0..limit {
            let Some(point) = set.point(effort)? else {
                break;
            };
            let (writes, mut unnamed) = (self.writes(action).iter(), IndexSet::new());
            let numbers = writes.map(|&id| (id, point.get(encoding.next(id))));
            let choice: Vec<Value> = numbers
                .clone()
                .map(|(id, number)| encoding.value(id, number, &mut unnamed))
                .collect();
            // All strings that the net does not name get the same few made-up texts.
            is_exact &= unnamed.is_empty();
            if self.allows(state, action, &choice) != Some(true) {
                is_exact = false;
            } else if !choices.found.contains(&choice) {
                choices.found.push(choice);
            }
            let only = Union::fixing(numbers.map(|(id, number)| (encoding.next(id), number)));
            set = set.minus(&only, effort)?;
        }
        choices.are_all = is_exact && set.is_empty();
        Ok(())
    }

    fn search(&self, state: &State, effort: &Effort) -> Limited<Outlook> {
        let goal = &self.subject.boundary.goal;
        let boundary = Boundary {
            initial: state.marking.clone(),
            goal: goal.clone(),
        };
        let subject = Subject {
            boundary: &boundary,
            is_sound_without_data: false,
            ..self.subject
        };
        let mut system = System::new(subject, &self.rules, &[], Methods::default(), effort)?;
        let values = self
            .rules
            .encoding
            .with_texts_of(&state.variables)
            .point(&state.variables);
        let marking = system.start().0;
        let start = (marking, system.sets.store(system.only(&values, marking)));
        let is_final = |marking: &Marking| goal.is_reached(marking);
        for side in [Side::Under, Side::Over] {
            let steps = self.steps / OUTLOOK_SHARE;
            let future = Exploration::new(&mut system, start, side, &is_final, steps, effort)?;
            if future.is_closed() {
                return Ok(Outlook::Impossible);
            } else if future.stopped_at.is_some() && side == Side::Under {
                return Ok(Outlook::Possible);
            }
        }
        Ok(Outlook::Unknown)
    }
}

impl DataRules for GuardRules<'_> {
    fn slots(&self, action: Action) -> Vec<Slot> {
        self.writes(action)
            .iter()
            .copied()
            .map(Slot::Variable)
            .collect()
    }

    fn read(&self, slot: Slot, text: &str) -> Result<Value, String> {
        match slot {
            Slot::Variable(id) => self.model().variable(id).read(text),
            _ => unreachable!("the tokens of a Data Petri net have no values"),
        }
    }

    fn allows(&self, state: &State, action: Action, choice: &[Value]) -> Option<bool> {
        let Action::Fire(transition) = action else {
            return Some(true);
        };
        let mut after = state.variables.clone();
        for (id, value) in self.writes(action).iter().zip(choice) {
            after[id.index()] = value.clone();
        }
        Some(self.model().allows(transition, &state.variables, &after))
    }

    fn choices(&self, state: &State, action: Action, limit: usize) -> Choices {
        let mut choices = Choices::default();
        match action {
            Action::Fire(transition) if !self.writes(action).is_empty() => {
                // What was found before the effort ran out still holds.
                self.list(state, transition, limit, &mut choices).ok();
            }
            _ => {
                choices
                    .found
                    .extend((self.allows(state, action, &[]) == Some(true)).then(Vec::new));
                choices.are_all = true;
            }
        }
        choices
    }

    fn describe(&self, state: &State, action: Action) -> Vec<String> {
        let (Action::Fire(transition), effort) = (action, &self.effort()) else {
            return Vec::new();
        };
        let lines = self
            .writable(state, transition, effort)
            .and_then(|writable| {
                let shown = |var| writable.encoding.shown(self.model(), var);
                let mut lines = writable.set.simplified(effort)?.describe(&shown);
                lines
                    .iter_mut()
                    .skip(1)
                    .for_each(|line| line.insert_str(0, "or "));
                if lines.len() > MOST_LINES || !writable.is_exact {
                    lines.truncate(MOST_LINES);
                    lines.push("…".to_owned());
                }
                Ok(lines)
            });
        lines
            .ok()
            .filter(|lines| *lines != ["true"])
            .unwrap_or_default()
    }

    fn outlook(&self, state: &State) -> Outlook {
        self.search(state, &self.effort())
            .unwrap_or(Outlook::Unknown)
    }

    fn literals(&self) -> Vec<Value> {
        self.model().literals()
    }
}
