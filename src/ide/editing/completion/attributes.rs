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

#[cfg(test)]
mod tests {
    use crate::ide::editing::completion::testing::{accept, labels};
    use crate::ide::fixture::page;

    #[test]
    fn attributes_are_those_still_missing() {
        assert_eq!(labels(&page(r#"<arc source="p" $0/>"#)), "id target");
        assert_eq!(labels(&page("<referencePlace $0")), "id ref");
        assert_eq!(labels(&page(r#"<arc source="p"$0/>"#)), "");
    }

    #[test]
    fn an_attribute_gets_quotes_unless_it_has_a_value() {
        assert_eq!(
            accept(&page("<arc ta$0"), "target"),
            page(r#"<arc target="""#)
        );
        assert_eq!(
            accept(&page(r#"<arc sou$0="p"/>"#), "source"),
            page(r#"<arc source="p"/>"#)
        );
    }
}
