//! The way from each string of a Data Petri net to its place in the file, and back.

use super::is_trivial;
use crate::data::dpn::{
    Dialect, Field, Origin, Site, Sources, TransitionSource, VariableId, VariableSource,
};
use crate::net::{Node, TransitionId};
use crate::pnml::{Names, label};
use crate::xml::{Attribute, Content, Element, Span};

/// Where a string is written.
#[derive(Clone, Copy)]
enum Holder<'t> {
    Attribute(Attribute<'t>),
    Element(Element<'t>),
}

impl<'t> Holder<'t> {
    /// The part of a label's element that has its text.
    fn within(label: Element<'t>) -> Self {
        let child = label
            .children()
            .find(|child| matches!(child.name(), "text" | "value"));
        let attribute = ["value", "text"]
            .iter()
            .find_map(|name| label.attribute(name));
        match (child, attribute) {
            (None, Some(attribute)) => Self::Attribute(attribute),
            _ => Self::Element(child.unwrap_or(label)),
        }
    }

    /// All labels of the owner that have this name, children first.
    fn all(owner: Element<'t>, names: &'static [&'static str]) -> impl Iterator<Item = Self> {
        label::all(owner, names).filter_map(move |label| match label.is_attribute() {
            true => owner.attribute(label.name).map(Self::Attribute),
            false => Some(Self::within(label.element)),
        })
    }

    fn filled(owner: Element<'t>, names: &'static [&'static str]) -> impl Iterator<Item = Self> {
        Self::all(owner, names).filter(|holder| !holder.text().is_empty())
    }

    fn content(self) -> Content {
        match self {
            Self::Attribute(attribute) => attribute.content(),
            Self::Element(element) => element.content(),
        }
    }

    fn text(self) -> String {
        match self {
            Self::Attribute(attribute) => attribute.value().trim().to_owned(),
            Self::Element(element) => element.text().into_owned(),
        }
    }

    fn span(self) -> Span {
        match self {
            Self::Attribute(attribute) => attribute.value_span(),
            Self::Element(element) => element.inside(),
        }
    }
}

/// The `<variable>` elements that have a name.
pub(super) fn declarations(net: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let is_own = |list: &Element<'_>| {
        list.name() == "variables"
            && list
                .parent()
                .is_some_and(|owner| matches!(owner.name(), "net" | "page"))
    };
    let entries = net.descendants().filter(is_own).flat_map(Element::children);
    entries.filter(|entry| entry.name() == "variable" && field(*entry, Field::Name).is_some())
}

fn field(variable: Element<'_>, field: Field) -> Option<Holder<'_>> {
    match field {
        Field::Name => Holder::filled(variable, &["name"]).next(),
        Field::Kind => Holder::filled(variable, &["type"]).next(),
        Field::Least => Holder::filled(variable, &["minValue"]).next(),
        Field::Greatest => Holder::filled(variable, &["maxValue"]).next(),
        // The other two spellings occur in the examples of dpn-repair.
        Field::Initial => {
            Holder::all(variable, &["initialValue", "initialvalue", "initValue"]).next()
        }
    }
}

/// The strings of one net. Each is without the space around it.
pub(crate) struct Labels<'t> {
    names: Names<'t>,
    variables: Vec<Element<'t>>,
}

/// A cursor in one of the strings.
pub(crate) struct Cursor {
    pub(crate) origin: Origin,
    /// The string with the space around it. It says where its parts are in the file.
    pub(crate) content: Content,
    /// In `content`.
    pub(crate) offset: usize,
}

impl<'t> Labels<'t> {
    pub(crate) fn new(names: Names<'t>) -> Self {
        Self {
            names,
            variables: declarations(names.net_element()).collect(),
        }
    }

    fn guard(&self, transition: TransitionId) -> Option<Holder<'t>> {
        let all = || Holder::all(self.names.element(transition), &["guard"]);
        all()
            .find(|holder| !is_trivial(&holder.text()))
            .or_else(|| all().next())
    }

    fn reads(&self, transition: TransitionId) -> impl Iterator<Item = Holder<'t>> {
        Holder::all(self.names.element(transition), &["readVariable"])
    }

    fn writes(&self, transition: TransitionId) -> impl Iterator<Item = Holder<'t>> {
        Holder::all(self.names.element(transition), &["writeVariable"])
    }

    fn properties(&self) -> impl Iterator<Item = Holder<'t>> {
        let (tree, net) = (self.names.tree, self.names.model.data_petri_net.iter());
        net.flat_map(|net| &net.properties)
            .map(|&id| Holder::Element(tree.element(id)))
    }

    fn holder(&self, origin: Origin) -> Option<Holder<'t>> {
        match origin {
            Origin::Variable(id, part) => field(*self.variables.get(id.index())?, part),
            Origin::Guard(transition) => self.guard(transition),
            Origin::Read(transition, index) => self.reads(transition).nth(index),
            Origin::Write(transition, index) => self.writes(transition).nth(index),
            Origin::Properties(index) => self.properties().nth(index),
        }
    }

    pub(crate) fn sources(&self) -> Sources {
        let net = &self.names.model.net;
        let variable = |&element: &Element<'_>| {
            let text = |part| field(element, part).map(Holder::text);
            VariableSource {
                name: text(Field::Name).unwrap_or_default(),
                kind: text(Field::Kind),
                initial: text(Field::Initial),
                least: text(Field::Least),
                greatest: text(Field::Greatest),
            }
        };
        let transition = |transition| TransitionSource {
            guard: self
                .guard(transition)
                .map(Holder::text)
                .filter(|text| !is_trivial(text)),
            reads: self.reads(transition).map(Holder::text).collect(),
            writes: self.writes(transition).map(Holder::text).collect(),
        };
        let mut sources = Sources {
            variables: self.variables.iter().map(variable).collect(),
            transitions: net.transitions().map(transition).collect(),
            properties: self.properties().map(Holder::text).collect(),
            ..Sources::default()
        };
        if !sources.properties.is_empty() {
            sources.places = net
                .places()
                .map(|place| self.names.id(place).into_owned())
                .collect();
        }
        // dpn-repair alone writes `<initialmarkings>`, and it knows no primes.
        let mut guards = sources
            .transitions
            .iter()
            .filter_map(|one| one.guard.as_ref());
        if self.names.net_element().child("initialmarkings").is_some()
            && !guards.any(|guard| guard.contains('\''))
        {
            sources.dialect = Dialect::Listed;
        }
        sources
    }

    /// A function that says where a site is in the file. It decodes each string once for as long
    /// as it is asked about the same one.
    pub(crate) fn locator(&self) -> impl FnMut(&Site) -> Span {
        let mut last: Option<(Origin, Content)> = None;
        move |site| {
            if last
                .as_ref()
                .is_none_or(|(origin, _)| *origin != site.origin)
            {
                last = self
                    .holder(site.origin)
                    .map(|holder| (site.origin, holder.content()));
            }
            last.as_ref().map_or_else(Span::default, |(_, content)| {
                let space = content.text.len() - content.text.trim_start().len();
                content.source_span(site.span.start + space..site.span.end + space)
            })
        }
    }

    /// The guard of the transition, or else its id.
    pub(crate) fn guard_span(&self, transition: TransitionId) -> Span {
        self.guard(transition)
            .map_or_else(|| self.names.span(transition), Holder::span)
    }

    /// The string that this offset of the file is in, if variables are named in it.
    pub(crate) fn cursor(&self, offset: usize) -> Option<Cursor> {
        let element = self.names.tree.element_at(offset)?;
        let mut origins: Vec<Origin> = (0..self.properties().count())
            .map(Origin::Properties)
            .collect();
        for owner in element.ancestors() {
            if let Some(Node::Transition(id)) = self.names.model.node_of(owner.id()) {
                origins.push(Origin::Guard(id));
                origins.extend((0..self.reads(id).count()).map(|index| Origin::Read(id, index)));
                origins.extend((0..self.writes(id).count()).map(|index| Origin::Write(id, index)));
            }
            let declared = self
                .variables
                .iter()
                .position(|variable| variable.id() == owner.id());
            origins.extend(
                declared.map(|index| Origin::Variable(VariableId::new(index), Field::Name)),
            );
        }
        origins.into_iter().find_map(|origin| {
            let content = self
                .holder(origin)
                .filter(|holder| holder.span().touches(offset))?
                .content();
            Some(Cursor {
                origin,
                offset: content.decoded_offset(offset),
                content,
            })
        })
    }
}
