//! The checked colors, transformers and properties of one net.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::color::Color;
use super::constants::Constants;
use super::text::ast::{ExprId, Exprs};
use super::text::lexer::Version;
use super::{Origin, Problem, Site, Span};
use crate::net::{PlaceId, TransitionId};
use crate::reduce::{Term, TermId};

/// A node's id, and the notation that it carries.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct NodeSource {
    pub(crate) id: String,
    /// A place's color, or a transition's transformer.
    pub(crate) text: Option<String>,
}

/// The notation of one net, as decoded strings. They need not come from a file.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Sources {
    pub(crate) declarations: Vec<String>,
    /// One for each place of the net, in its order.
    pub(crate) places: Vec<NodeSource>,
    /// One for each transition of the net, in its order.
    pub(crate) transitions: Vec<NodeSource>,
    /// The strings that are written in version 2 of the notation.
    pub(crate) in_version_2: BTreeSet<Origin>,
    /// The net has notation that is not among these strings, which counts as an error.
    pub(crate) is_incomplete: bool,
}

impl Sources {
    pub(crate) fn text(&self, origin: Origin) -> &str {
        match origin {
            Origin::Declarations(index) => &self.declarations[index],
            Origin::Color(place) => self.places[place.index()]
                .text
                .as_deref()
                .unwrap_or_default(),
            Origin::Transformer(transition) => self.transitions[transition.index()]
                .text
                .as_deref()
                .unwrap_or_default(),
        }
    }

    pub(crate) fn version(&self, origin: Origin) -> Version {
        if self.in_version_2.contains(&origin) {
            Version::Two
        } else {
            Version::One
        }
    }

    /// The strings that are there.
    pub(crate) fn origins(&self) -> impl Iterator<Item = Origin> {
        fn present(nodes: &[NodeSource]) -> impl Iterator<Item = usize> {
            (0..nodes.len()).filter(|&index| nodes[index].text.is_some())
        }
        (0..self.declarations.len())
            .map(Origin::Declarations)
            .chain(present(&self.places).map(PlaceId::new).map(Origin::Color))
            .chain(
                present(&self.transitions)
                    .map(TransitionId::new)
                    .map(Origin::Transformer),
            )
    }
}

/// Which token of a case or a property a pattern is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Position {
    pub(super) place: PlaceId,
    pub(super) is_output: bool,
    /// 1 in a property's second run, else 0.
    pub(super) run: usize,
}

/// A variable that stands for no part of a token.
#[derive(Debug, Clone)]
pub(super) enum Local {
    /// It is a whole number, chosen freely from this range, which may be open.
    Between(i64, i64),
    /// It is a real, chosen freely within the condition.
    Real,
    /// The condition says what it is.
    Equal(ExprId),
}

/// A checked case or property.
#[derive(Debug, Clone)]
pub(super) struct Clause {
    pub(super) exprs: Exprs,
    /// A case has its inputs first.
    pub(super) patterns: Vec<(Position, ExprId)>,
    /// 2 for a property about two runs, else 1.
    pub(super) runs: usize,
    /// Each depends only on the patterns' variables and on those before it.
    pub(super) locals: Vec<(String, Local)>,
    pub(super) condition: Option<ExprId>,
    pub(super) otherwise: Option<Span>,
    pub(super) ensures: Option<ExprId>,
    pub(super) site: Site,
}

#[derive(Debug)]
pub(super) enum Behaviour {
    /// Any input may give any output.
    Free,
    Cases(Vec<Clause>),
    /// A term of [`Model::terms`].
    Composed(TermId),
    /// Its text, or something that it uses, has an error.
    Broken,
}

/// A transition of the net, or a removed one.
#[derive(Debug)]
pub(super) struct Transition {
    /// In ascending order, like `outputs`.
    pub(super) inputs: Vec<PlaceId>,
    pub(super) outputs: Vec<PlaceId>,
    pub(super) behaviour: Behaviour,
}

#[derive(Debug)]
pub(super) struct Removed {
    pub(super) name: String,
    /// The text between its braces.
    pub(super) cases: Option<Site>,
}

#[derive(Debug)]
pub(crate) struct Property {
    pub(crate) name: String,
    /// Where its name is.
    pub(crate) site: Site,
    /// `None` if it has an error.
    pub(super) clause: Option<Clause>,
}

impl Property {
    pub(crate) fn has_errors(&self) -> bool {
        self.clause.is_none()
    }
}

/// The notation of a net, parsed and checked. Building one never fails, and computes no relation.
///
/// Removed places and transitions are numbered after those of the net.
#[derive(Debug)]
pub(crate) struct Model {
    pub(super) sources: Sources,
    pub(super) constants: Constants,
    /// `None` for a color with an error.
    pub(super) named_colors: FxHashMap<String, Option<Arc<Color>>>,
    pub(super) colors: Vec<Option<Arc<Color>>>,
    pub(super) removed_places: Vec<String>,
    pub(super) transitions: Vec<Transition>,
    pub(super) removed_transitions: Vec<Removed>,
    /// The terms of composed transformers. Their originals are removed transitions.
    pub(super) terms: Vec<Term>,
    /// What `transition` and `term` declare; `None` after an error.
    pub(super) named_terms: FxHashMap<String, Option<TermId>>,
    pub(super) properties: Vec<Property>,
    pub(super) problems: Vec<Problem>,
    pub(super) has_errors: bool,
}

impl Model {
    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    /// What parsing and checking found. Warnings that need relations come from `Relations::lint`.
    pub(crate) fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Whether there is an error outside the properties, which leaves the net's data undefined.
    pub(crate) fn has_errors(&self) -> bool {
        self.has_errors
    }

    /// Whether there is anything to say about data. Terms over plain transitions are no data.
    pub(crate) fn has_data(&self) -> bool {
        self.has_errors
            || !self.properties.is_empty()
            || (0..self.colors.len()).any(|place| self.is_colored(PlaceId::new(place)))
            || self
                .transitions
                .iter()
                .any(|transition| matches!(transition.behaviour, Behaviour::Cases(_)))
    }

    pub(crate) fn properties(&self) -> &[Property] {
        &self.properties
    }

    /// How far from zero the numbers in tokens go. `None` if some color is infinite.
    pub(crate) fn magnitude(&self) -> Option<u64> {
        self.colors
            .iter()
            .flatten()
            .try_fold(0, |most: u64, color| Some(most.max(color.magnitude()?)))
    }

    pub(crate) fn is_colored(&self, place: PlaceId) -> bool {
        self.colors[place.index()]
            .as_ref()
            .is_none_or(|color| !color.is_plain())
    }

    /// Whether the transition's transformer and the colors of its places are free of errors.
    pub(crate) fn is_defined(&self, transition: TransitionId) -> bool {
        !matches!(
            self.transitions[transition.index()].behaviour,
            Behaviour::Broken
        )
    }

    /// The number of transitions, removed ones included.
    pub(crate) fn transition_count(&self) -> usize {
        self.transitions.len()
    }

    pub(crate) fn place_id(&self, place: PlaceId) -> &str {
        let live = &self.sources.places;
        live.get(place.index()).map_or_else(
            || &self.removed_places[place.index() - live.len()],
            |source| &source.id,
        )
    }

    pub(crate) fn transition_id(&self, transition: TransitionId) -> &str {
        let (live, index) = (&self.sources.transitions, transition.index());
        live.get(index).map_or_else(
            || &self.removed_transitions[index - live.len()].name,
            |source| &source.id,
        )
    }

    /// The color of a place of the net as it is written, on one line and without comments.
    pub(crate) fn written_color(&self, place: PlaceId) -> Option<String> {
        let text = self.sources.places[place.index()].text.as_ref()?;
        let code = text
            .split(['\n', '\r'])
            .map(|line| line.split("//").next().unwrap_or_default());
        Some(
            code.flat_map(str::split_whitespace)
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    /// The place's color with all names of colors spelled out. `None` if it has an error.
    pub(crate) fn expanded_color(&self, place: PlaceId) -> Option<String> {
        Some(
            self.colors[place.index()]
                .as_ref()?
                .describe(&self.constants),
        )
    }

    /// Likewise for a declared color.
    pub(crate) fn expanded_named_color(&self, name: &str) -> Option<String> {
        Some(
            self.named_colors
                .get(name)?
                .as_ref()?
                .describe(&self.constants),
        )
    }

    pub(super) fn clauses(&self) -> impl Iterator<Item = &Clause> {
        let cases = self
            .transitions
            .iter()
            .flat_map(|transition| match &transition.behaviour {
                Behaviour::Cases(cases) => &cases[..],
                _ => &[],
            });
        cases.chain(
            self.properties
                .iter()
                .filter_map(|property| property.clause.as_ref()),
        )
    }
}
