//! The named thing at the cursor, and every place where the file names it.

use super::ids::{self, Mention};
use super::{components, notation};
use crate::data::{Origin, Symbol, TokenClass};
use crate::net::PlaceId;
use crate::snapshot::{NetView, Snapshot, data};
use crate::xml::{Element, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Occurrence {
    pub(crate) span: Span,
    pub(crate) is_definition: bool,
    /// The string of the notation that it is in. `None` for the value of an attribute.
    pub(super) origin: Option<Origin>,
}

/// A node, or something that the notation declares. A place is named in both ways.
pub(super) struct Subject<'s> {
    pub(super) view: NetView<'s>,
    /// The `<net>` element whose ids it is among.
    pub(super) component: Element<'s>,
    /// The occurrence at the cursor.
    pub(super) span: Span,
    /// Without entities and backticks.
    pub(super) name: String,
    /// The attributes that name it.
    pub(super) mentions: Vec<Mention<'s>>,
    /// Its declaration, if components share it.
    pub(super) shared: Option<Element<'s>>,
    /// What the notation knows it as.
    pub(super) symbol: Option<Symbol>,
}

fn mentions_of<'s>(component: Element<'s>, id: &str) -> Vec<Mention<'s>> {
    ids::mentions(component)
        .filter(|mention| mention.attribute.value() == id)
        .collect()
}

/// Each component may know a shared node by another id.
fn mentions_of_shared<'s>(view: NetView<'s>, declaration: Element<'s>) -> Vec<Mention<'s>> {
    let mut mentions = Vec::new();
    for component in components::all(view) {
        let copies = ids::mentions(component).filter(|mention| {
            mention.is_declaration() && components::is_copy_of(mention.element, declaration)
        });
        mentions.extend(copies.flat_map(|copy| mentions_of(component, &copy.attribute.value())));
    }
    mentions
}

/// The notation knows a place by its own id only, and not by that of a reference to it.
fn place_among(view: NetView<'_>, mentions: &[Mention<'_>]) -> Option<PlaceId> {
    mentions.iter().find_map(|mention| {
        let index = view.model.places.binary_search(&mention.element.id());
        index.ok().map(PlaceId::new)
    })
}

impl<'s> Subject<'s> {
    pub(super) fn at(snapshot: &'s Snapshot, offset: usize) -> Option<Self> {
        let view = ids::net_around(snapshot, offset)?;
        Self::in_attribute(view, offset).or_else(|| Self::in_notation(view, offset))
    }

    fn in_attribute(view: NetView<'s>, offset: usize) -> Option<Self> {
        // Clients ask whenever the cursor rests, so the net is walked only from inside an attribute.
        let element = view.tree.element_at(offset.checked_sub(1)?)?;
        let attribute = element
            .attributes()
            .find(|found| found.value_span().touches(offset))?;
        let (span, name) = (attribute.value_span(), attribute.value());
        let component = components::around(view, offset);
        let shared = components::shared_declarations(view)
            .find(|declaration| attribute.name() == "name" && declaration.id() == element.id());
        let is_id = || ids::mentions(component).any(|found| found.attribute.value_span() == span);
        (!name.is_empty() && (shared.is_some() || is_id()))
            .then(|| Self::node(view, component, span, name.into_owned(), shared))
    }

    /// The node that `shared` declares, or else the one with this id in the component.
    fn node(
        view: NetView<'s>,
        component: Element<'s>,
        span: Span,
        name: String,
        shared: Option<Element<'s>>,
    ) -> Self {
        let local = mentions_of(component, &name);
        let shared = shared.or_else(|| {
            let node = local.iter().find(|mention| mention.is_declaration())?;
            components::declaration_of(view, node.element)
        });
        let mentions = shared.map_or(local, |shared| mentions_of_shared(view, shared));
        let place = place_among(view, &mentions).filter(|_| !view.model.notation.is_empty());
        Self {
            view,
            component,
            span,
            name,
            mentions,
            shared,
            symbol: place.map(|place| Symbol::place(&view.names.id(place))),
        }
    }

    fn in_notation(view: NetView<'s>, offset: usize) -> Option<Self> {
        let (origin, decoded) = view.model.notation.at(view.tree, offset)?;
        let word = data::model(view).word_at(origin, decoded)?;
        let span = Some(view.model.notation.locator(view.tree)(&word.site))
            .filter(|span| span.touches(offset))?;
        let symbol = word.symbol?;
        let mut places = view
            .net
            .places()
            .filter(|_| symbol.class == TokenClass::Place);
        if let Some(place) = places.find(|&place| view.names.id(place) == symbol.name) {
            let element = view.names.element(place);
            let component = components::around(view, element.span().start as usize);
            let id = element.value("id")?.into_owned();
            return Some(Self::node(view, component, span, id, None));
        }
        Some(Self {
            view,
            component: components::around(view, offset),
            span,
            name: symbol.name.clone(),
            mentions: Vec::new(),
            shared: None,
            symbol: Some(symbol),
        })
    }

    /// In the order of the file.
    pub(super) fn occurrences(&self) -> Vec<Occurrence> {
        let in_attributes = self.mentions.iter().map(|mention| Occurrence {
            span: mention.attribute.value_span(),
            is_definition: mention.is_declaration(),
            origin: None,
        });
        let shared_name = self.shared.and_then(|shared| shared.attribute("name"));
        let in_attributes = in_attributes.chain(shared_name.map(|name| Occurrence {
            span: name.value_span(),
            is_definition: true,
            origin: None,
        }));
        let mut locate = self.view.model.notation.locator(self.view.tree);
        let words = self
            .symbol
            .iter()
            .flat_map(|symbol| data::model(self.view).occurrences(symbol));
        let in_notation = words
            .filter(|word| notation::holder(self.view, word.site.origin).is_some())
            .map(|word| Occurrence {
                span: locate(&word.site),
                is_definition: word.is_definition,
                origin: Some(word.site.origin),
            });
        let mut occurrences: Vec<Occurrence> = in_attributes.chain(in_notation).collect();
        occurrences.sort_by_key(|occurrence| occurrence.span);
        // All the words of an entity stand at its reference.
        occurrences.dedup_by_key(|occurrence| occurrence.span);
        occurrences
    }
}
