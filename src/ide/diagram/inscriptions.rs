//! The guards and the arc inscriptions that a picture shows.

use crate::base::message::one_line;
use crate::ide::edit::cases::Cases;
use crate::net::{ArcKind, Node, TransitionId};
use crate::pnml::HighLevelLabels;
use crate::pnml::edit::texts;
use crate::snapshot::{NetView, data};
use crate::xml::Element;

/// A longer one would cover the net. The side panel has the whole text.
const LONGEST: usize = 80;

pub(super) struct Inscriptions<'s> {
    view: NetView<'s>,
    high_level: Option<HighLevelLabels<'s>>,
}

/// The different parts on one line. `None` if there are none.
fn joined<'p>(parts: impl IntoIterator<Item = &'p str>) -> Option<String> {
    let mut different: Vec<&str> = Vec::new();
    for part in parts
        .into_iter()
        .filter(|part| !part.is_empty())
        .take(LONGEST)
    {
        if !different.contains(&part) {
            different.push(part);
        }
    }
    let text = one_line(&different.join(" | ")).into_owned();
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => Some(format!("{}…", &text[..end])),
        None => Some(text).filter(|text| !text.is_empty()),
    }
}

impl<'s> Inscriptions<'s> {
    pub(super) fn new(view: NetView<'s>) -> Self {
        Self {
            view,
            high_level: HighLevelLabels::new(view.names),
        }
    }

    fn cases(&self, transition: TransitionId) -> Option<Cases<'s>> {
        (!self.view.model.notation.is_empty())
            .then(|| Cases::of(data::model(self.view), transition))
    }

    fn of_high_level(labels: &HighLevelLabels<'s>, owner: Element<'s>) -> Option<String> {
        // The sort of a place is shown as its color.
        joined(
            labels
                .of(owner)
                .iter()
                .filter(|(title, _)| *title != "Sort")
                .map(|(_, text)| text.as_str()),
        )
    }

    pub(super) fn of_node(&self, node: Node) -> Option<String> {
        let element = self.view.names.element(node);
        if let Some(labels) = &self.high_level {
            return Self::of_high_level(labels, element);
        }
        let Node::Transition(transition) = node else {
            return None;
        };
        let guard =
            Some(texts::guard_of(element)).filter(|guard| !guard.eq_ignore_ascii_case("true"));
        joined(guard.as_deref()).or_else(|| joined(self.cases(transition)?.conditions))
    }

    pub(super) fn of_arc(&self, element: Element<'s>) -> Option<String> {
        if let Some(labels) = &self.high_level {
            return Self::of_high_level(labels, element);
        }
        let arc = self
            .view
            .model
            .arc_of(element.id())
            .filter(|arc| !arc.kind.is_special())?;
        let (cases, place) = (self.cases(arc.transition)?, self.view.names.id(arc.place));
        let patterns: Vec<String> = (cases.tokens_on(&place, arc.kind == ArcKind::Input))
            .map(|token| {
                if token.pattern.contains(',') {
                    format!("({})", token.pattern)
                } else {
                    token.pattern.to_owned()
                }
            })
            .collect();
        joined(patterns.iter().map(String::as_str))
    }
}
