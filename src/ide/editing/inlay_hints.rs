//! The name behind an id that does not tell it: `source="n7"` is followed by `Check claim`.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::ids::{self, Mention};
use crate::base::message::one_line;
use crate::snapshot::{NetView, Snapshot};
use crate::xml::{Element, Span};

/// A longer name would push the rest of the arc out of sight.
const LONGEST_LABEL: usize = 40;

pub(crate) struct Hint {
    pub(crate) offset: usize,
    pub(crate) label: String,
}

pub(crate) fn hints(snapshot: &Snapshot, shown: Span) -> Vec<Hint> {
    snapshot
        .nets()
        .flat_map(|view| hints_in(view, shown))
        .collect()
}

fn hints_in(view: NetView<'_>, shown: Span) -> Vec<Hint> {
    let links: Vec<(Mention<'_>, usize)> = ids::mentions(view)
        .take_while(|mention| mention.element.span().start <= shown.end)
        .filter(|mention| mention.attribute.name() != "id")
        .map(|mention| (mention, end_of_value(view.tree.text(), mention)))
        .filter(|&(_, offset)| shown.touches(offset))
        .collect();
    if links.is_empty() {
        return Vec::new();
    }
    let mut nodes: FxHashMap<Cow<'_, str>, Option<Element<'_>>> = links
        .iter()
        .map(|(link, _)| (link.attribute.value(), None))
        .collect();
    for declaration in ids::mentions(view).filter(|mention| mention.is_declaration()) {
        if let Some(node) = nodes.get_mut(&declaration.attribute.value()) {
            node.get_or_insert(declaration.element);
        }
    }
    let hint = |&(link, offset): &(Mention<'_>, usize)| {
        let id = link.attribute.value();
        let name = ids::name_behind(view, nodes[&*id]?).filter(|name| !spells(&id, name))?;
        Some(Hint {
            offset,
            label: shortened(&one_line(&name)),
        })
    };
    links.iter().filter_map(hint).collect()
}

/// After the closing quote, if that has been typed.
fn end_of_value(text: &str, mention: Mention<'_>) -> usize {
    let end = mention.attribute.value_span().end as usize;
    end + usize::from(text[end..].starts_with(['"', '\'']))
}

/// `check_claim` says all that "Check claim" does.
fn spells(id: &str, name: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars()
            .filter(|character| character.is_alphanumeric())
            .flat_map(char::to_lowercase)
    }
    letters(id).eq(letters(name))
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => format!("{}…", name[..end].trim_end()),
        None => name.to_owned(),
    }
}
