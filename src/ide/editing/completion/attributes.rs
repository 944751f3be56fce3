//! The attributes that a start tag still lacks.

use super::{Completions, Item, Kind, Piece};
use crate::ide::editing::ids::Part;
use crate::ide::editing::markup::name_around;
use crate::xml::{Element, Tree};

pub(super) fn complete(tree: &Tree, element: Element<'_>, offset: usize) -> Option<Completions> {
    let (text, part) = (tree.text(), Part::of(element)?);
    let span = name_around(text, offset);
    if !text[..span.start as usize].ends_with([' ', '\t', '\n', '\r']) {
        return None;
    }
    let has_value = text[span.end as usize..].starts_with('=');
    let is_missing = |name: &&str| {
        element
            .attribute(name)
            .is_none_or(|present| present.name_span() == span)
    };
    let names = (part != Part::MarkedPlace)
        .then_some("id")
        .into_iter()
        .chain(part.links().iter().copied());
    let items = names.filter(is_missing).map(|name| {
        let mut item = Item::plain(name.to_owned(), Kind::Attribute, name.to_owned());
        if !has_value {
            let quote = |text: &str| Piece::Text(text.to_owned());
            item.pieces
                .extend([quote("=\""), Piece::Blank(String::new()), quote("\"")]);
        }
        item
    });
    Some(Completions::all(span, items.collect()))
}
