//! Plays the steps that a client sends, and checks each against the tokens and the data.

use fastrand::Rng;

use super::table::Table;
use crate::analysis::game::{Action, Choice, Slot, State, random_choice};
use crate::base::message::quoted;
use crate::data::Value;
use crate::diagnostics::Namer;
use crate::ide::playback::{Assignment, Step};
use crate::snapshot::dpn;

pub(super) struct Played {
    pub(super) action: Action,
    /// With all its values.
    pub(super) step: Step,
    pub(super) after: State,
}

pub(super) struct Run<'t, 's> {
    pub(super) table: &'t Table<'s>,
    pub(super) played: Vec<Played>,
}

pub(super) fn leaves_values_open(step: &Step) -> bool {
    step.taken.is_empty() && step.written.is_empty()
}

impl Run<'_, '_> {
    pub(super) fn state(&self) -> &State {
        self.played
            .last()
            .map_or(&self.table.start, |last| &last.after)
    }

    pub(super) fn needs_input(&self) -> bool {
        self.played.is_empty() && !self.table.slots(Action::Start).is_empty()
    }

    pub(super) fn name(&self, action: Action) -> String {
        match action {
            Action::Start => "the start".to_owned(),
            Action::Fire(one) => Namer::new(self.table.view.names, vec![one.into()]).name(one),
        }
    }

    fn slot_name(&self, slot: Slot) -> String {
        let view = self.table.view;
        match slot {
            Slot::Taken(place) | Slot::Put(place) => view.names.id(place).into_owned(),
            Slot::Variable(id) => dpn::model(view).variable(id).name.clone(),
        }
    }

    /// The value of a token that is taken from a place where all have that value.
    fn forced(&self, slot: Slot) -> Option<&Value> {
        let Slot::Taken(place) = slot else {
            return None;
        };
        let mut values = self.state().values_on(place);
        values
            .next()
            .filter(|first| values.all(|other| other == *first))
    }

    /// The choice as the client writes it.
    pub(super) fn step_of(&self, action: Action, choice: &[Value]) -> Step {
        let mut step = Step::default();
        if let Action::Fire(transition) = action {
            step.transition = Some(self.table.view.names.id(transition).into_owned());
        }
        for (slot, value) in self.table.slots(action).into_iter().zip(choice) {
            let name = self.slot_name(slot);
            let (list, value) = match slot {
                Slot::Taken(_) if self.forced(slot).is_some() => continue,
                Slot::Taken(_) => (&mut step.taken, value.literal()),
                Slot::Put(_) => (&mut step.written, value.literal()),
                Slot::Variable(_) => (&mut step.written, value.to_string()),
            };
            list.push(Assignment { name, value });
        }
        step
    }

    /// A step with each value that the user has to give, and no text for it yet.
    pub(super) fn blank_step(&self, action: Action) -> Step {
        let mut step = self.step_of(action, &vec![Value::Plain; self.table.slots(action).len()]);
        step.taken
            .iter_mut()
            .chain(&mut step.written)
            .for_each(|one| one.value.clear());
        step
    }

    /// What the step does, if it has its tokens. Errors here and below are clauses.
    pub(super) fn action_of(&self, step: &Step) -> Result<Action, String> {
        let Some(id) = &step.transition else {
            let reason =
                "only the first step gives an input, and only to a start place with a color";
            return self
                .needs_input()
                .then_some(Action::Start)
                .ok_or(reason.to_owned());
        };
        let found = self.table.transitions.get(id.as_str()).copied();
        let transition =
            found.ok_or_else(|| format!("the net has no transition {}", quoted(id)))?;
        match self.table.has_tokens(self.state(), transition) {
            true => Ok(Action::Fire(transition)),
            false => Err(format!(
                "{} is not enabled",
                self.name(Action::Fire(transition))
            )),
        }
    }

    /// The values that the step gives, if they are allowed.
    pub(super) fn choice_of(&self, action: Action, step: &Step) -> Result<Choice, String> {
        let Some(rules) = &self.table.rules else {
            return Ok(Vec::new());
        };
        let slots = rules.slots(action);
        for (list, is_taken, verb) in [
            (&step.taken, true, "takes no value from"),
            (&step.written, false, "gives no value to"),
        ] {
            let has_slot = |one: &&Assignment| {
                let mut own = slots
                    .iter()
                    .filter(|slot| matches!(slot, Slot::Taken(_)) == is_taken);
                own.any(|&slot| self.slot_name(slot) == one.name)
            };
            if let Some(stray) = list.iter().find(|one| !has_slot(one)) {
                return Err(format!(
                    "{} {verb} {}",
                    self.name(action),
                    quoted(&stray.name)
                ));
            }
        }
        let read = |slot: Slot| {
            let name = self.slot_name(slot);
            let list = if matches!(slot, Slot::Taken(_)) {
                &step.taken
            } else {
                &step.written
            };
            let given = list.iter().find(|one| one.name == name);
            match given
                .map(|one| one.value.trim())
                .filter(|text| !text.is_empty())
            {
                Some(text) => rules.read(slot, text).map_err(|reason| {
                    format!("{} does not fit {}: {reason}", quoted(text), quoted(&name))
                }),
                None => self
                    .forced(slot)
                    .cloned()
                    .ok_or(format!("{} needs a value", quoted(&name))),
            }
        };
        let choice: Choice = slots.into_iter().map(read).collect::<Result<_, _>>()?;
        match rules.allows(self.state(), action, &choice) {
            Some(true) => Ok(choice),
            Some(false) => Err(format!("{} does not allow these values", self.name(action))),
            None => Err(format!(
                "to check these values for {} is past the budget",
                self.name(action)
            )),
        }
    }

    /// The choice must be allowed.
    pub(super) fn push(&mut self, action: Action, choice: Choice) {
        let step = self.step_of(action, &choice);
        let values = Vec::from_iter(self.table.slots(action).into_iter().zip(choice));
        let after = self.state().after(self.table.view.net, action, &values);
        self.played.push(Played {
            action,
            step,
            after,
        });
    }

    /// Whether it found values for the action.
    pub(super) fn push_at_random(&mut self, action: Action, rng: &mut Rng) -> bool {
        let choice = match &self.table.rules {
            Some(rules) => random_choice(&**rules, self.state(), action, rng),
            None => Some(Vec::new()),
        };
        choice.map(|choice| self.push(action, choice)).is_some()
    }
}
