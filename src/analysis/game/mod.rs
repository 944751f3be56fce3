//! The token game: its states, what a net's data allows in them, and whether a case can still end.

mod chance;
mod ending;
mod stubborn;

pub(crate) use chance::random_choice;
pub(crate) use ending::outlook_of_marking;

use crate::data::Value;
use crate::data::dpn::VariableId;
use crate::net::{ArcKind, Marking, Net, PlaceId, TransitionId};

/// What the player does next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    /// Gives the token on a colored start place its value.
    Start,
    Fire(TransitionId),
}

/// Something that an action needs a value for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slot {
    /// Which token it takes from this colored place.
    Taken(PlaceId),
    Put(PlaceId),
    Variable(VariableId),
}

/// One value for each slot of an action.
pub(crate) type Choice = Vec<Value>;

#[derive(Debug, Default)]
pub(crate) struct Choices {
    pub(crate) found: Vec<Choice>,
    /// Whether it is certain that there are no others.
    pub(crate) are_all: bool,
}

/// Whether a proper end can be reached. Only a run, or a proof, leads to one of the first two.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outlook {
    Possible,
    Impossible,
    Unknown,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct State {
    pub(crate) marking: Marking,
    /// Those on colored places, in order.
    pub(crate) tokens: Vec<(PlaceId, Value)>,
    pub(crate) variables: Vec<Value>,
}

/// The meaning of a net's data, one firing at a time. An action must have its tokens. An answer is
/// "not known" if its budget runs out, or the work is cancelled.
pub(crate) trait DataRules {
    fn slots(&self, action: Action) -> Vec<Slot>;

    /// The value that a user's text stands for, or why there is none, as a clause.
    fn read(&self, slot: Slot, text: &str) -> Result<Value, String>;

    /// `None` if that is not known.
    fn allows(&self, state: &State, action: Action, choice: &[Value]) -> Option<bool>;

    /// At most `limit` of the allowed choices.
    fn choices(&self, state: &State, action: Action, limit: usize) -> Choices;

    /// All allowed choices, as lines for people to read.
    fn describe(&self, state: &State, action: Action) -> Vec<String>;

    fn outlook(&self, state: &State) -> Outlook;

    /// The numbers, strings and constants that the net names.
    fn literals(&self) -> Vec<Value>;
}

impl State {
    pub(crate) fn values_on(&self, place: PlaceId) -> impl Iterator<Item = &Value> {
        let on_place = self.tokens.iter().filter(move |token| token.0 == place);
        on_place.map(|token| &token.1)
    }

    /// The state after an action that is allowed with these values.
    pub(crate) fn after(&self, net: &Net, action: Action, values: &[(Slot, Value)]) -> Self {
        let mut next = self.clone();
        for (slot, value) in values {
            if let &Slot::Taken(place) = slot {
                let is_taken = |token: &(PlaceId, Value)| (token.0, &token.1) == (place, value);
                let at = next.tokens.iter().position(is_taken);
                next.tokens.remove(at.expect("the token is there"));
            }
        }
        if let Action::Fire(transition) = action {
            next.marking = net.after(&self.marking, transition);
            for arc in net.special_arcs(transition) {
                next.tokens
                    .retain(|token| (arc.kind, arc.place) != (ArcKind::Reset, token.0));
            }
        }
        for (slot, value) in values {
            match *slot {
                Slot::Taken(_) => {}
                Slot::Put(place) => next.tokens.push((place, value.clone())),
                Slot::Variable(id) => next.variables[id.index()] = value.clone(),
            }
        }
        next.tokens.sort();
        next
    }
}
