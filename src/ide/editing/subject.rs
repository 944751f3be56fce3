//! The named thing at the cursor, and every place where the file names it.

use std::borrow::Cow;

use super::ids::{self, Mention};
use super::notation;
use crate::data::{Origin, Symbol, TokenClass};
use crate::snapshot::{NetView, Snapshot, data};
use crate::xml::Span;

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
    /// The occurrence at the cursor.
    pub(super) span: Span,
    /// Without entities and backticks.
    pub(super) name: String,
    /// The attributes that name it.
    pub(super) mentions: Vec<Mention<'s>>,
    /// What the notation knows it as.
    pub(super) symbol: Option<Symbol>,
}

fn mentions_of<'s>(view: NetView<'s>, id: &str) -> Vec<Mention<'s>> {
    ids::mentions(view)
        .filter(|mention| mention.attribute.value() == id)
        .collect()
}

/// The notation knows a place by its own id only, and not by that of a reference to it.
fn is_place(view: NetView<'_>, id: &str) -> bool {
    view.net.places().any(|place| view.names.id(place) == id)
}

impl<'s> Subject<'s> {
    pub(super) fn at(snapshot: &'s Snapshot, offset: usize) -> Option<Self> {
        let view = ids::net_around(snapshot, offset)?;
        Self::in_attribute(view, offset).or_else(|| Self::in_notation(view, offset))
    }

    fn in_attribute(view: NetView<'s>, offset: usize) -> Option<Self> {
        let is_at_cursor = |mention: &Mention<'_>| mention.attribute.value_span().touches(offset);
        // Clients ask whenever the cursor rests, so the net is walked only from inside an
        // attribute.
        view.tree
            .element_at(offset.checked_sub(1)?)?
            .attributes()
            .find(|found| found.value_span().touches(offset))?;
        let attribute = ids::mentions(view).find(is_at_cursor)?.attribute;
        let name = Some(attribute.value())
            .filter(|id| !id.is_empty())
            .map(Cow::into_owned)?;
        let is_in_notation = !view.model.notation.is_empty() && is_place(view, &name);
        let symbol = is_in_notation.then(|| Symbol::place(&name));
        Some(Self {
            view,
            span: attribute.value_span(),
            mentions: mentions_of(view, &name),
            name,
            symbol,
        })
    }

    fn in_notation(view: NetView<'s>, offset: usize) -> Option<Self> {
        let (origin, decoded) = view.model.notation.at(view.tree, offset)?;
        let word = data::model(view).word_at(origin, decoded)?;
        let span = Some(view.model.notation.locator(view.tree)(&word.site))
            .filter(|span| span.touches(offset))?;
        let symbol = word.symbol?;
        let is_node = symbol.class == TokenClass::Place && is_place(view, &symbol.name);
        let mentions = if is_node {
            mentions_of(view, &symbol.name)
        } else {
            Vec::new()
        };
        Some(Self {
            view,
            span,
            name: symbol.name.clone(),
            mentions,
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
