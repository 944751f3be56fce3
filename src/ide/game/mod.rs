//! The token game. The server keeps no game: each request has the whole run, and gets its position.

mod position;
mod run;
mod status;
mod table;

use fastrand::Rng;

pub(crate) use position::GamePosition;

use self::run::{Run, leaves_values_open};
use self::table::Table;
use crate::analysis::game::Action;
use crate::base::cancel::{Cancel, Cancellable};
use crate::ide::playback::Step;
use crate::snapshot::NetView;

/// Each request plays the whole run again, and keeps each of its states.
const MOST_STEPS: usize = 10_000;

/// Why a run ends before its last step.
enum Pause {
    /// The user has to choose the values of this action.
    Question(Action),
    /// The reason, as a clause.
    Refusal(String),
}

impl Run<'_, '_> {
    /// Plays an action whose values are open. If there is a choice, the user is asked for the
    /// last one of a run, and any other takes the first values.
    fn push_open(&mut self, action: Action, is_last: bool) -> Result<(), Pause> {
        let mut choices = self.table.choices(self.state(), action, 1);
        match choices.found.pop() {
            Some(choice) if choices.are_all || !is_last => self.push(action, choice),
            None if choices.are_all => {
                let reason = format!("{} does not allow the values at hand", self.name(action));
                return Err(Pause::Refusal(reason));
            }
            _ => return Err(Pause::Question(action)),
        }
        Ok(())
    }

    fn play(&mut self, steps: &[Step]) -> Result<(), Pause> {
        let has_input = steps
            .first()
            .is_some_and(|first| first.transition.is_none());
        if self.needs_input() && !has_input {
            self.push_open(Action::Start, steps.is_empty())?;
        }
        for (index, step) in steps.iter().enumerate() {
            if self.played.len() == MOST_STEPS || self.table.cancel.check().is_err() {
                return Err(Pause::Refusal(format!(
                    "a game has at most {MOST_STEPS} steps"
                )));
            }
            let action = self.action_of(step).map_err(Pause::Refusal)?;
            if leaves_values_open(step) {
                self.push_open(action, index + 1 == steps.len())?;
            } else {
                let choice = self.choice_of(action, step).map_err(Pause::Refusal)?;
                self.push(action, choice);
            }
        }
        Ok(())
    }

    /// Answers the question that the run ends in, or else fires any transition.
    fn go_on_at_random(&mut self, pause: Option<Pause>, rng: &mut Rng) -> Option<Pause> {
        let mut actions = match pause {
            Some(Pause::Question(action)) => vec![action],
            Some(Pause::Refusal(_)) => return pause,
            None => Vec::from_iter(
                self.table
                    .ready(self.state())
                    .0
                    .into_iter()
                    .map(Action::Fire),
            ),
        };
        rng.shuffle(&mut actions);
        match actions
            .iter()
            .any(|&action| self.push_at_random(action, rng))
        {
            true => None,
            false => actions.pop().map(Pause::Question),
        }
    }
}

/// The position after these steps, and after one more at random if there is a seed. `None` if the
/// net was not read whole, so that it is not known how it fires.
pub(crate) fn play(
    view: NetView<'_>,
    steps: &[Step],
    seed: Option<u64>,
    cancel: &Cancel,
) -> Cancellable<Option<GamePosition>> {
    if !view.is_read_whole() {
        return Ok(None);
    }
    let boundary = view.boundary();
    let table = Table::new(view, boundary.as_ref(), cancel)?;
    let mut run = Run {
        table: &table,
        played: Vec::new(),
    };
    let mut pause = run.play(steps).err();
    if let Some(seed) = seed {
        pause = run.go_on_at_random(pause, &mut Rng::with_seed(seed));
    }
    let position = GamePosition::new(&run, pause);
    cancel.check().map(|()| Some(position))
}
