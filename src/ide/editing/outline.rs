//! The nets of a file, with their pages, declarations, nodes and arcs.

use std::borrow::Cow;

use super::ids::{self, Part};
use super::notation;
use crate::base::message::one_line;
use crate::data::{Origin, TokenClass};
use crate::pnml::Anchor;
use crate::snapshot::{NetView, Snapshot, data};
use crate::xml::{Element, Span};

/// What is nested deeper is listed at this depth, since clients read an outline by recursion.
const DEEPEST: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Net,
    Page,
    Place,
    Transition,
    Arc,
    Color,
    Property,
}

pub(crate) struct Entry {
    /// Never blank.
    pub(crate) name: String,
    pub(crate) detail: Option<String>,
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    /// The part of `span` to select.
    pub(crate) focus: Span,
    /// The index of an earlier entry.
    pub(crate) parent: Option<usize>,
}

/// In the order of the file.
pub(crate) fn outline(snapshot: &Snapshot) -> Vec<Entry> {
    let mut entries = Vec::new();
    for view in snapshot.nets() {
        entries
            .extend(ids::parts(view).filter_map(|(element, part)| part_entry(view, element, part)));
        entries.extend(declarations(view));
    }
    entries.sort_by_key(|entry| entry.span.start);
    let mut open: Vec<usize> = Vec::new();
    for index in 0..entries.len() {
        while open
            .pop_if(|outer| entries[*outer].span.end < entries[index].span.end)
            .is_some()
        {}
        entries[index].parent = open.last().copied();
        if matches!(entries[index].kind, Kind::Net | Kind::Page) && open.len() < DEEPEST {
            open.push(index);
        }
    }
    entries
}

fn shown(text: Option<Cow<'_, str>>) -> Option<String> {
    text.map(|text| one_line(&text).trim().to_owned())
        .filter(|text| !text.is_empty())
}

fn part_entry(view: NetView<'_>, element: Element<'_>, part: Part) -> Option<Entry> {
    let kind = match part {
        // The `<net>` in which WoPeD wraps the inside of a subprocess adds nothing to its page.
        Part::Net
            if element
                .ancestors()
                .skip(1)
                .any(|outer| outer.name() == "net") =>
        {
            return None;
        }
        Part::MarkedPlace => return None,
        Part::Net => Kind::Net,
        Part::Page => Kind::Page,
        Part::Place | Part::ReferencePlace => Kind::Place,
        Part::Transition | Part::ReferenceTransition => Kind::Transition,
        Part::Arc | Part::TransportArc => Kind::Arc,
    };
    let name = if kind == Kind::Arc {
        let [source, target] =
            ["source", "target"].map(|end| shown(element.value(end)).unwrap_or("?".to_owned()));
        Some(format!("{source} → {target}"))
    } else {
        shown(ids::name_behind(view, element))
    };
    let (name, detail) = match (name, shown(element.value("id"))) {
        (Some(name), id) => (name, id),
        (None, id) => (id.unwrap_or_else(|| format!("<{}>", element.name())), None),
    };
    Some(Entry {
        name,
        detail,
        kind,
        span: element.span(),
        focus: Anchor::from(element).span(view.tree),
        parent: None,
    })
}

fn declarations(view: NetView<'_>) -> impl Iterator<Item = Entry> {
    let holders =
        notation::written(view).take_while(|(origin, _)| matches!(origin, Origin::Declarations(_)));
    let words =
        holders.flat_map(move |(origin, holder)| notation::located_words(view, origin, holder));
    words
        .filter(|(word, _)| word.is_definition)
        .filter_map(move |(word, span)| {
            let name = word.symbol?.name;
            let (kind, detail) = match word.class {
                TokenClass::Color => (Kind::Color, data::model(view).expanded_named_color(&name)),
                TokenClass::Property => (Kind::Property, None),
                _ => return None,
            };
            Some(Entry {
                name: shown(Some(name.into()))?,
                detail,
                kind,
                span,
                focus: span,
                parent: None,
            })
        })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::{Fixture, colored};

    fn outline(text: &str) -> String {
        let entries = super::outline(&Fixture::new(text).snapshot);
        let mut drawn = String::new();
        for entry in &entries {
            let depth = std::iter::successors(entry.parent, |&outer| entries[outer].parent).count();
            let detail = entry.detail.as_ref().map(|detail| format!(" ({detail})"));
            let indent = "  ".repeat(depth);
            drawn += &format!("{indent}{}{}\n", entry.name, detail.unwrap_or_default());
        }
        drawn
    }

    #[test]
    fn the_outline_lists_declarations_nodes_and_arcs() {
        expect![[r#"
            net
              page
                N (0..9)
                small
                i
                o-1
                z
                t
                u
                i → t (a1)
                t → o-1 (a2)
                o-1 → u (a3)
                u → z (a4)
        "#]]
        .assert_eq(&outline(&colored(
            "color N = 0..9\nproperty small: i(x) -> z(y) ensures y &lt; 9",
            "->",
        )));
    }

    #[test]
    fn half_typed_parts_are_in_the_outline_too() {
        let text = "<pnml><net><place id=\" \"><transition id=\"t\"/><arc source=\"t\" ";
        assert_eq!(outline(text), "<net>\n  <place>\n  t\n  t → ?\n");
    }
}
