//! The phrases that the evidence of all properties is made of.

use super::fact::{Evidence, Fact, Property, Value};
use crate::analysis::inspect::{Answer, Example};
use crate::base::message::listed;
use crate::diagnostics::Namer;
use crate::net::{Marking, Node, PlaceId};
use crate::snapshot::NetView;

/// Only the first nodes of a list are named, so only they need to be told apart.
const MOST_NAMED: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Writer<'s> {
    pub(super) view: NetView<'s>,
}

impl Fact {
    pub(super) fn plain(property: Property, value: Value) -> Self {
        Self {
            property,
            value,
            evidence: Vec::new(),
        }
    }

    pub(super) fn of<T>(
        property: Property,
        answer: &Answer<T>,
        explain: impl FnOnce(&T) -> Vec<Evidence>,
    ) -> Self {
        Self {
            property,
            value: Value::of(answer.holds()),
            evidence: answer.evidence().map(explain).unwrap_or_default(),
        }
    }
}

impl Evidence {
    pub(super) fn after(self, initial: &Marking, example: &Example) -> Self {
        Self {
            example: Some((initial.clone(), example.clone())),
            ..self
        }
    }
}

impl Writer<'_> {
    /// Evidence about these nodes.
    pub(super) fn about<N: Into<Node>>(
        self,
        nodes: impl IntoIterator<Item = N>,
        say: impl FnOnce(&Namer<'_>) -> String,
    ) -> Evidence {
        let nodes: Vec<Node> = nodes.into_iter().map(Into::into).collect();
        let named = nodes.iter().copied().take(MOST_NAMED).collect();
        Evidence {
            message: say(&Namer::new(self.view.names, named)),
            nodes,
            ..Evidence::default()
        }
    }

    /// Evidence about a reachable marking. `say` is given the words for its tokens.
    pub(super) fn about_marking(
        self,
        initial: &Marking,
        example: &Example,
        say: impl FnOnce(String) -> String,
    ) -> Evidence {
        let marking = &example.marking;
        self.about(marking.places(), |namer| say(tokens(namer, marking)))
            .after(initial, example)
    }

    /// The places that gain tokens in the part of a run that repeats.
    pub(super) fn growing(self, initial: &Marking, example: &Example) -> Vec<PlaceId> {
        let net = self.view.net;
        let mut before = initial.to_counts(net.place_count());
        let lead_in = example.trace.iter().flatten();
        for &transition in lead_in.take(example.repeat_from.unwrap_or(0)) {
            net.fire(transition, &mut before);
        }
        let has_grown = |place: &PlaceId| example.marking.tokens(*place) > before[place.index()];
        example.marking.places().filter(has_grown).collect()
    }
}

/// "a token on `p`", "tokens on `p` (2) and `q`", or "no token".
pub(super) fn tokens(namer: &Namer<'_>, marking: &Marking) -> String {
    let counted = |(place, count)| match count {
        1 => namer.name(place),
        _ => format!("{} ({count})", namer.name(place)),
    };
    match Vec::from_iter(marking.iter())[..] {
        [] => "no token".to_owned(),
        [(place, 1)] => format!("a token on {}", namer.name(place)),
        [(place, count)] => format!("{count} tokens on {}", namer.name(place)),
        _ => format!("tokens on {}", listed(marking.iter().map(counted), "and")),
    }
}
