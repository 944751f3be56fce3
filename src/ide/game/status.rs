//! Whether the case of a game can still end properly, and if not, which step is to blame.

use schemars::JsonSchema;
use serde::Serialize;

use super::run::Run;
use crate::analysis::game::{Action, Outlook};
use crate::diagnostics::Namer;
use crate::ide::diagram::ids;
use crate::net::{Goal, PlaceId, TransitionId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Ending {
    /// The case has ended properly.
    Reached,
    Possible,
    /// This is proved, and never a guess.
    Impossible,
    /// A budget ran out.
    Unknown,
}

#[derive(Debug, Default, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Status {
    /// Whether the case can end properly. Null until it has its input, and if the net has no end.
    ending: Option<Ending>,
    /// The same in words. May be empty.
    outcome: String,
    /// If it is known which step made a proper end impossible, how many steps come before it.
    last_chance: Option<usize>,
    /// If nothing can fire: the places whose tokens keep this from being a proper end.
    culprits: Vec<String>,
}

/// Where a run lost its chance.
enum Loss {
    /// No case of the net can end properly.
    FromTheStart,
    /// By the step with this index.
    At(usize),
    Unknown,
}

/// An end that is impossible stays so, which allows a binary search. The run must have lost.
fn loss(run: &Run<'_, '_>, goal: &Goal) -> Loss {
    let (mut first, mut last) = (0, run.played.len());
    let has_input = run
        .played
        .first()
        .is_some_and(|one| one.action == Action::Start);
    let outlook_before = |index: usize| match index.checked_sub(1) {
        Some(earlier) => run.table.outlook(goal, &run.played[earlier].after),
        None if has_input => Outlook::Possible,
        None => run.table.outlook(goal, &run.table.start),
    };
    while first < last {
        let middle = first.midpoint(last);
        match outlook_before(middle) {
            Outlook::Possible => first = middle + 1,
            Outlook::Impossible => last = middle,
            Outlook::Unknown => return Loss::Unknown,
        }
    }
    first.checked_sub(1).map_or(Loss::FromTheStart, Loss::At)
}

fn blame(run: &Run<'_, '_>, loss: &Loss) -> String {
    let index = match *loss {
        Loss::FromTheStart => return "No case of this net can end properly.".to_owned(),
        Loss::Unknown => return "No proper end is possible any more.".to_owned(),
        Loss::At(index) => index,
    };
    let (played, upto) = (&run.played[index], &run.played[..=index]);
    if played.action == Action::Start {
        return "No proper end is possible with this input.".to_owned();
    }
    let number = upto
        .iter()
        .filter(|one| one.action != Action::Start)
        .count();
    let name = run.name(played.action);
    format!("Step {number}, {name}, has made a proper end impossible.")
}

/// The places with more tokens than any proper end has there.
fn culprits(run: &Run<'_, '_>, goal: &Goal) -> Vec<PlaceId> {
    let most = |place: PlaceId| match goal {
        Goal::AnyEnd(ends) => u64::from(ends.contains(&place)),
        Goal::Markings(finals) => finals
            .iter()
            .map(|last| last.tokens(place))
            .max()
            .unwrap_or(0),
    };
    let surplus = run
        .state()
        .marking
        .iter()
        .filter(|&(place, tokens)| tokens > most(place));
    surplus.map(|(place, _)| place).collect()
}

fn standstill(run: &Run<'_, '_>, refusing: &[TransitionId], culprits: &[PlaceId]) -> String {
    let names = run.table.view.names;
    if !refusing.is_empty() {
        let list = Namer::of_some(names, refusing).list(refusing.iter().copied());
        let verb = if refusing.len() == 1 { "does" } else { "do" };
        format!("Nothing can fire: {list} {verb} not allow the values.")
    } else if culprits.is_empty() {
        "Nothing can fire.".to_owned()
    } else {
        let list = Namer::of_some(names, culprits).list(culprits.iter().copied());
        format!("Nothing can fire, and tokens are left on {list}.")
    }
}

impl Status {
    fn of(ending: Option<Ending>, outcome: &str) -> Self {
        Self {
            ending,
            outcome: outcome.to_owned(),
            ..Self::default()
        }
    }

    /// `is_dead` says that nothing can fire.
    pub(super) fn new(run: &Run<'_, '_>, is_dead: bool, refusing: &[TransitionId]) -> Self {
        let goal = match run.table.goal {
            _ if run.needs_input() => return Self::default(),
            Some(goal) => goal,
            None if is_dead => return Self::of(None, "Nothing can fire."),
            None => return Self::of(None, "This is not a workflow net, so it has no proper end."),
        };
        if goal.is_reached(&run.state().marking) {
            return Self::of(Some(Ending::Reached), "The case has ended properly.");
        }
        match (!is_dead).then(|| run.table.outlook(goal, run.state())) {
            Some(Outlook::Possible) => {
                Self::of(Some(Ending::Possible), "A proper end is still possible.")
            }
            Some(Outlook::Unknown) => Self::of(
                Some(Ending::Unknown),
                "It is not known whether a proper end is still possible: the search ran out of its budget.",
            ),
            Some(Outlook::Impossible) | None => {
                let loss = loss(run, goal);
                let culprits = if is_dead {
                    culprits(run, goal)
                } else {
                    Vec::new()
                };
                let standstill = is_dead.then(|| standstill(run, refusing, &culprits));
                Self {
                    ending: Some(Ending::Impossible),
                    outcome: Vec::from_iter(standstill.into_iter().chain([blame(run, &loss)]))
                        .join(" "),
                    last_chance: match loss {
                        Loss::At(index) => Some(index),
                        Loss::FromTheStart | Loss::Unknown => None,
                    },
                    culprits: ids(run.table.view, culprits),
                }
            }
        }
    }
}
