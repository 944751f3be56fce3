//! What the reader finds wrong with a net.

use crate::base::code::Code;
use crate::base::message::Severity;
use crate::xml::{Element, ElementId, Span, Tree};

/// What a problem means for the verdict.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    None,
    /// Its nodes and arcs are known, but not how they fire. It may still be no workflow net.
    FiringUnknown,
    /// The net has a meaning that we cannot take into account.
    Undecided,
    Invalid,
}

/// A place in the text that stays right when the text around it moves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Anchor {
    StartOfFile,
    /// The element's id, or else its name.
    Element(ElementId),
    /// The value of an attribute.
    Attribute(ElementId, &'static str),
}

impl From<Element<'_>> for Anchor {
    fn from(element: Element<'_>) -> Self {
        Anchor::Element(element.id())
    }
}

impl Anchor {
    pub(crate) fn span(self, tree: &Tree) -> Span {
        let (element, attribute) = match self {
            Anchor::StartOfFile => return Span::default(),
            Anchor::Element(element) => (tree.element(element), "id"),
            Anchor::Attribute(element, attribute) => (tree.element(element), attribute),
        };
        element
            .attribute(attribute)
            .map_or(element.name_span(), |attribute| attribute.value_span())
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    pub(crate) effect: Effect,
    pub(crate) anchor: Anchor,
    pub(crate) message: String,
    /// What to try.
    pub(crate) help: String,
    pub(crate) related: Vec<(Anchor, String)>,
    /// The ids that it is about.
    pub(crate) nodes: Vec<String>,
    /// What the anchored attribute was probably meant to say.
    pub(crate) suggestion: Option<String>,
}

impl Problem {
    pub(crate) fn warning(
        code: Code,
        anchor: impl Into<Anchor>,
        message: String,
        help: &str,
    ) -> Self {
        Self {
            code,
            severity: Severity::Warning,
            effect: Effect::None,
            anchor: anchor.into(),
            message,
            help: help.to_owned(),
            related: Vec::new(),
            nodes: Vec::new(),
            suggestion: None,
        }
    }

    pub(crate) fn note(code: Code, anchor: impl Into<Anchor>, message: String, help: &str) -> Self {
        Self {
            severity: Severity::Information,
            ..Self::warning(code, anchor, message, help)
        }
    }

    pub(crate) fn undecided(
        code: Code,
        anchor: impl Into<Anchor>,
        message: String,
        help: &str,
    ) -> Self {
        Self {
            effect: Effect::Undecided,
            ..Self::warning(code, anchor, message, help)
        }
    }

    pub(crate) fn firing_unknown(
        code: Code,
        anchor: impl Into<Anchor>,
        reason: &str,
        help: &str,
    ) -> Self {
        let message = format!("{reason}, so soundness cannot be decided");
        Self {
            effect: Effect::FiringUnknown,
            ..Self::warning(code, anchor, message, help)
        }
    }

    pub(crate) fn invalid(
        code: Code,
        anchor: impl Into<Anchor>,
        message: String,
        help: &str,
    ) -> Self {
        Self {
            severity: Severity::Error,
            effect: Effect::Invalid,
            ..Self::warning(code, anchor, message, help)
        }
    }

    pub(crate) fn related(mut self, anchor: impl Into<Anchor>, message: &str) -> Self {
        self.related.push((anchor.into(), message.to_owned()));
        self
    }

    pub(crate) fn about(mut self, id: &str) -> Self {
        self.nodes.push(id.to_owned());
        self
    }
}
