//! What a game is played on: a net, where its cases start and end, and the rules of its data.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::analysis::data::ColorRules;
use crate::analysis::game::{Action, Choices, DataRules, Outlook, Slot, State, outlook_of_marking};
use crate::analysis::{Verdict, Watch};
use crate::base::cancel::{Cancel, Cancellable};
use crate::diagnostics;
use crate::net::{Boundary, Goal, Marking, TransitionId};
use crate::snapshot::data::{self, DataVerdict};
use crate::snapshot::{NetView, dpn};

pub(super) struct Table<'s> {
    pub(super) view: NetView<'s>,
    /// By their ids.
    pub(super) transitions: FxHashMap<Cow<'s, str>, TransitionId>,
    pub(super) start: State,
    /// `None` if the net has to be a workflow net, and is not.
    pub(super) goal: Option<&'s Goal>,
    /// `None` if the game is one of plain tokens.
    pub(super) rules: Option<Box<dyn DataRules + 's>>,
    /// Why it is one of plain tokens though the net has data, as a clause.
    pub(super) caveat: Option<String>,
    pub(super) cancel: &'s Cancel,
}

/// The rules of the net's data, if it has any. The error says why they cannot be used.
fn rules_of<'s>(
    view: NetView<'s>,
    boundary: Option<&'s Boundary>,
    cancel: &'s Cancel,
) -> Result<Option<Box<dyn DataRules + 's>>, String> {
    if view.model.has_unanalyzed_data() {
        return Err("the net's data is of a kind that is not analyzed".to_owned());
    } else if !dpn::applies(view) && !data::has_data(view) {
        return Ok(None);
    }
    let no_ends = "this is not a workflow net";
    let boundary = boundary.ok_or(no_ends)?;
    if dpn::applies(view) {
        return Ok(Some(Box::new(dpn::game_rules(view, boundary, cancel)?)));
    }
    let data = data::of(view).ok_or(no_ends)?;
    match ColorRules::new(data, view.options.max_nodes as u64, cancel) {
        Ok(rules) => Ok(Some(Box::new(rules))),
        Err(halt) => Err(diagnostics::data::explain(view, halt).0.to_string()),
    }
}

/// For a net with no start: the declared marking, or else a token on each place that could be one.
fn marking_without_boundary(view: NetView<'_>) -> Marking {
    let (net, declared) = (view.net, view.criterion().initial);
    let is_start = |&place: &_| net.producers(place).is_empty() && !net.consumers(place).is_empty();
    match declared == Marking::default() {
        true => Marking::one_on_each(net.places().filter(is_start)),
        false => declared,
    }
}

impl<'s> Table<'s> {
    /// The net must be read whole, and `boundary` be its own.
    pub(super) fn new(
        view: NetView<'s>,
        boundary: Option<&'s Boundary>,
        cancel: &'s Cancel,
    ) -> Cancellable<Self> {
        if data::has_data(view) && !dpn::applies(view) && boundary.is_some() {
            view.flow(&Watch::new(cancel.clone()))?;
        }
        let (rules, caveat) = match rules_of(view, boundary, cancel) {
            Ok(rules) => (rules, None),
            Err(reason) => (None, Some(reason)),
        };
        let has_variables = rules.is_some() && dpn::applies(view);
        let start = State {
            marking: boundary
                .map_or_else(|| marking_without_boundary(view), |own| own.initial.clone()),
            tokens: Vec::new(),
            variables: Vec::from_iter(
                has_variables
                    .then(|| dpn::model(view).initial_values())
                    .into_iter()
                    .flatten(),
            ),
        };
        let goal = boundary.map(|boundary| &boundary.goal);
        let transitions = view
            .net
            .transitions()
            .map(|one| (view.names.id(one), one))
            .collect();
        Ok(Self {
            view,
            transitions,
            start,
            goal,
            rules,
            caveat,
            cancel,
        })
    }

    pub(super) fn slots(&self, action: Action) -> Vec<Slot> {
        self.rules
            .as_ref()
            .map_or_else(Vec::new, |rules| rules.slots(action))
    }

    pub(super) fn choices(&self, state: &State, action: Action, limit: usize) -> Choices {
        let only_one = || Choices {
            found: vec![Vec::new()],
            are_all: true,
        };
        self.rules
            .as_ref()
            .map_or_else(only_one, |rules| rules.choices(state, action, limit))
    }

    pub(super) fn has_tokens(&self, state: &State, transition: TransitionId) -> bool {
        self.view
            .net
            .is_enabled(transition, |place| state.marking.tokens(place))
    }

    /// The transitions that have their tokens: those that may fire, and those that refuse the values.
    pub(super) fn ready(&self, state: &State) -> (Vec<TransitionId>, Vec<TransitionId>) {
        let ready = self
            .view
            .net
            .transitions()
            .filter(|&one| self.has_tokens(state, one));
        ready.partition(|&one| {
            let choices = self.choices(state, Action::Fire(one), 1);
            !choices.found.is_empty() || !choices.are_all
        })
    }

    /// The state must be one that a case can reach, since a verdict of `sound` speaks only of those.
    pub(super) fn outlook(&self, goal: &Goal, state: &State) -> Outlook {
        let view = self.view;
        let has_sound_data =
            self.rules.is_some() && data::verdict(view) == Some(DataVerdict::Sound);
        if goal.is_reached(&state.marking) || has_sound_data {
            return Outlook::Possible;
        }
        let of_tokens = match view.verdict() {
            Some(Verdict::Sound) => Outlook::Possible,
            _ => outlook_of_marking(view.net, goal, &state.marking, self.cancel),
        };
        match &self.rules {
            Some(rules) if of_tokens != Outlook::Impossible => rules.outlook(state),
            _ => of_tokens,
        }
    }
}
