//! All that the diagram shows of a game after a run.

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Serialize;

use super::Pause;
use super::run::Run;
use super::status::Status;
use crate::analysis::game::Action;
use crate::base::message::one_line;
use crate::diagnostics::Namer;
use crate::ide::diagram::{ids, sentence};
use crate::ide::playback::{Assignment, Step, Tokens};
use crate::net::{NetArc, TransitionId};
use crate::snapshot::{NetView, dpn};

/// Up to this many choices can each have a button.
const MOST_OPTIONS: usize = 12;

/// A transition that can fire.
#[derive(Debug, Serialize, JsonSchema)]
struct Enabled {
    transition: String,
    /// Tells it from the others. Plain text, with names in backticks.
    label: String,
}

/// A step whose values the user has to choose.
#[derive(Debug, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
struct Question {
    /// Plain text, with names in backticks.
    text: String,
    /// The step with each value that it needs, all of them empty.
    blank: Step,
    /// Some allowed ways to fill it in. There may be none if a guard is beyond the solver.
    options: Vec<Step>,
    /// Whether those are all.
    is_complete: bool,
    /// Lines that describe all allowed values, for a fixed-width font. May be empty.
    allowed: Vec<String>,
}

/// The answer to `pnml/play`.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct GamePosition {
    /// Those that were played, each with its values. Send them again with the next one.
    steps: Vec<Step>,
    /// What the last of them did. Plain text, with names in backticks, like all sentences here.
    text: String,
    marking: Vec<Tokens>,
    variables: Vec<Assignment>,
    /// Empty until the input is chosen. It includes a transition whose guard is beyond the solver.
    enabled: Vec<Enabled>,
    /// The transitions that have their tokens, and do not allow their values.
    refusing: Vec<String>,
    /// Set if the next step of the request, or the input, needs a choice of values.
    question: Option<Question>,
    /// Set if the next step of the request cannot be played. It says why.
    refusal: Option<String>,
    /// Why the net's data is left aside, if it is.
    caveat: Option<String>,
    #[serde(flatten)]
    status: Status,
}

/// A namesake is told apart by where it leads, or else by where it comes from, or else by its id.
fn labeled(view: NetView<'_>, transitions: &[TransitionId]) -> Vec<Enabled> {
    let name = |one: TransitionId| Namer::new(view.names, vec![one.into()]).name(one);
    let places = |arcs: &[NetArc]| {
        let places: Vec<_> = arcs.iter().map(|arc| arc.place).collect();
        Namer::of_some(view.names, &places).list(places)
    };
    let forms: [&dyn Fn(TransitionId) -> String; 3] = [
        &|one| format!("{} to {}", name(one), places(view.net.outputs(one))),
        &|one| format!("{} from {}", name(one), places(view.net.inputs(one))),
        &|one| format!("{} ({})", name(one), one_line(&view.names.id(one))),
    ];
    let mut labels: Vec<String> = transitions.iter().map(|&one| name(one)).collect();
    for form in forms {
        let counts = labels.iter().fold(
            FxHashMap::<String, usize>::default(),
            |mut counts, label| {
                *counts.entry(label.clone()).or_default() += 1;
                counts
            },
        );
        for (label, &one) in labels.iter_mut().zip(transitions) {
            if counts[label.as_str()] > 1 {
                *label = form(one);
            }
        }
    }
    let both = ids(view, transitions.iter().copied())
        .into_iter()
        .zip(labels);
    both.map(|(transition, label)| Enabled { transition, label })
        .collect()
}

impl Question {
    fn new(run: &Run<'_, '_>, action: Action) -> Self {
        let choices = run.table.choices(run.state(), action, MOST_OPTIONS);
        let rules = run.table.rules.as_ref().filter(|_| !choices.are_all);
        let allowed = rules.map(|rules| rules.describe(run.state(), action));
        Self {
            text: match action {
                Action::Start => "Choose the input of the case.".to_owned(),
                Action::Fire(_) => format!("Choose the values for {}.", run.name(action)),
            },
            blank: run.blank_step(action),
            options: Vec::from_iter(
                choices
                    .found
                    .iter()
                    .map(|choice| run.step_of(action, choice)),
            ),
            is_complete: choices.are_all,
            allowed: allowed.unwrap_or_default(),
        }
    }
}

impl GamePosition {
    pub(super) fn new(run: &Run<'_, '_>, pause: Option<Pause>) -> Self {
        let (view, state) = (run.table.view, run.state());
        let (enabled, refusing) = match run.needs_input() {
            true => Default::default(),
            false => run.table.ready(state),
        };
        let (asked, refusal) = match pause {
            Some(Pause::Question(action)) => (Some(action), None),
            Some(Pause::Refusal(reason)) => (None, Some(sentence(&reason))),
            None => (None, None),
        };
        let asked = asked.or(run.needs_input().then_some(Action::Start));
        let tokens = state.marking.iter().map(|(place, count)| Tokens {
            place: view.names.id(place).into_owned(),
            count,
            values: state.values_on(place).map(ToString::to_string).collect(),
        });
        let variables = dpn::model(view).variable_ids().zip(&state.variables);
        let variables = variables.map(|(id, value)| Assignment {
            name: dpn::model(view).variable(id).name.clone(),
            value: one_line(&value.to_string()).into_owned(),
        });
        let caveat = run.table.caveat.as_ref();
        Self {
            steps: run.played.iter().map(|one| one.step.clone()).collect(),
            text: match run.played.last().map(|last| last.action) {
                Some(action @ Action::Fire(_)) => format!("{} fires.", run.name(action)),
                _ => "The case starts.".to_owned(),
            },
            marking: tokens.collect(),
            variables: variables.collect(),
            status: Status::new(run, enabled.is_empty(), &refusing),
            enabled: labeled(view, &enabled),
            refusing: ids(view, refusing),
            question: asked.map(|action| Question::new(run, action)),
            refusal,
            caveat: caveat.map(|reason| format!("Data is left aside, since {reason}.")),
        }
    }
}
