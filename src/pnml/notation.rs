//! Finds the color notation in a net's `<toolspecific>` elements.

use std::collections::{BTreeMap, BTreeSet};

use super::{Anchor, Effect, Names, Problem, WrittenArc};
use crate::base::message::quoted;
use crate::data::{NodeSource, Origin, Site, Sources};
use crate::net::{Node, PlaceId, TransitionId};
use crate::pnml::codes;
use crate::xml::{Element, ElementId, Span, Tree};

pub(crate) const TOOL: &str = "pnml-lsp";
/// The values of the attribute `version`. Without one, a text is in the first.
pub(crate) const VERSION: &str = "1";
pub(crate) const NEWER_VERSION: &str = "2";

/// Where one string of the notation comes from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Text {
    /// The content of a `<declarations>`, `<color>` or `<transformer>`.
    Written(ElementId),
    /// A translation of other labels. All that is said about it is said at the element.
    Translated(String, ElementId),
}

/// The notation of one net. Like the rest of a model, it holds element ids and no file offsets.
#[derive(Debug, Default)]
pub(crate) struct Notation {
    texts: BTreeMap<Origin, Text>,
    in_version_2: BTreeSet<Origin>,
    /// Some of it stands where it has no meaning, so the rest does not tell the whole story.
    is_incomplete: bool,
}

pub(super) fn is_ours(tool: &Element<'_>) -> bool {
    tool.name() == "toolspecific" && tool.value("tool").as_deref() == Some(TOOL)
}

impl Notation {
    pub(super) fn read(
        net: Element<'_>,
        places: &[Element<'_>],
        transitions: &[Element<'_>],
        _arcs: &[WrittenArc],
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut notation = Self::default();
        let mut declarations = 0;
        let mut flaws = Vec::new();
        for tool in net.descendants().filter(is_ours) {
            let is_newer = tool.value("version").as_deref() == Some(NEWER_VERSION);
            if let Some(version) = tool
                .value("version")
                .filter(|version| version != VERSION && !is_newer)
            {
                let message = format!("version {} of the notation is not known", quoted(&version));
                flaws.push(flaw(
                    Anchor::Attribute(tool.id(), "version"),
                    message,
                    "write `version=\"1\"` or `version=\"2\"`",
                ));
            }
            let owner = tool.parent().unwrap_or(net);
            let among = |nodes: &[Element<'_>]| {
                nodes
                    .binary_search_by_key(&owner.id(), |node| node.id())
                    .ok()
            };
            for element in tool.children() {
                let origin = match element.name() {
                    "declarations" => matches!(owner.name(), "net" | "page")
                        .then_some(Origin::Declarations(declarations)),
                    "color" => among(places).map(PlaceId::new).map(Origin::Color),
                    "transformer" => among(transitions)
                        .map(TransitionId::new)
                        .map(Origin::Transformer),
                    _ => None,
                };
                match origin {
                    Some(origin) if !notation.texts.contains_key(&origin) => {
                        declarations += usize::from(matches!(origin, Origin::Declarations(_)));
                        notation.texts.insert(origin, Text::Written(element.id()));
                        notation.in_version_2.extend(is_newer.then_some(origin));
                        flaws.extend(element.children().next().map(markup_inside));
                    }
                    _ => flaws.push(misplaced(element, owner, origin.is_some())),
                }
            }
            if !tool.text().is_empty() {
                let message =
                    "this text is in no `<declarations>`, `<color>` or `<transformer>`".to_owned();
                flaws.push(flaw(
                    tool.into(),
                    message,
                    "put it inside one of those elements",
                ));
            }
        }
        notation.is_incomplete = !flaws.is_empty();
        problems.append(&mut flaws);
        notation
    }

    pub(super) fn extend(&mut self, translated: Vec<(Origin, Text)>) {
        self.in_version_2
            .retain(|newer| translated.iter().all(|(origin, _)| origin != newer));
        self.texts.extend(translated);
    }

    /// Whether the net has no notation at all.
    pub(crate) fn is_empty(&self) -> bool {
        self.texts.is_empty() && !self.is_incomplete
    }

    /// The version that the net's texts have, for one that is added to them.
    pub(crate) fn version(&self) -> &'static str {
        if self.in_version_2.is_empty() {
            VERSION
        } else {
            NEWER_VERSION
        }
    }

    /// Whether it comes from the labels of a symmetric net.
    pub(crate) fn is_translated(&self) -> bool {
        self.texts
            .values()
            .any(|text| matches!(text, Text::Translated(..)))
    }

    pub(crate) fn text(&self, origin: Origin) -> Option<&Text> {
        self.texts.get(&origin)
    }

    /// Declarations come first, in the order of the file.
    pub(crate) fn texts(&self) -> impl DoubleEndedIterator<Item = (Origin, &Text)> {
        self.texts.iter().map(|(&origin, text)| (origin, text))
    }

    /// The strings for [`crate::data::Model::new`].
    pub(crate) fn sources(&self, names: Names<'_>) -> Sources {
        let decode = |text: &Text| match text {
            Text::Written(element) => names.tree.element(*element).content().text,
            Text::Translated(text, _) => text.clone(),
        };
        let node = |node: Node, origin| NodeSource {
            id: names.id(node).into_owned(),
            text: self.text(origin).map(decode),
        };
        let net = &names.model.net;
        Sources {
            declarations: (0..)
                .map_while(|index| self.text(Origin::Declarations(index)))
                .map(decode)
                .collect(),
            places: net
                .places()
                .map(|place| node(place.into(), Origin::Color(place)))
                .collect(),
            transitions: net
                .transitions()
                .map(|one| node(one.into(), Origin::Transformer(one)))
                .collect(),
            in_version_2: self.in_version_2.clone(),
            is_incomplete: self.is_incomplete,
        }
    }

    /// A function that says where a part of the notation stands in the file. It decodes each
    /// element once for as long as it is asked about the same one.
    pub(crate) fn locator<'a>(&'a self, tree: &'a Tree) -> impl FnMut(&Site) -> Span + 'a {
        let mut last = None;
        move |site| match self.text(site.origin) {
            Some(&Text::Written(element)) => {
                last.take_if(|(decoded, _)| *decoded != element);
                let (_, content) =
                    last.get_or_insert_with(|| (element, tree.element(element).content()));
                content.source_span(site.span.clone())
            }
            Some(&Text::Translated(_, element)) => Anchor::Element(element).span(tree),
            None => Span::default(),
        }
    }

    /// The string that a cursor is in, and its offset there.
    pub(crate) fn at(&self, tree: &Tree, offset: usize) -> Option<(Origin, usize)> {
        let element = tree
            .element_at(offset)
            .filter(|element| element.inside().touches(offset))?;
        let (origin, _) = self
            .texts()
            .find(|(_, text)| **text == Text::Written(element.id()))?;
        Some((origin, element.content().decoded_offset(offset)))
    }
}

/// The control flow is still clear, so a flaw leaves only the data undecided.
fn flaw(anchor: Anchor, message: String, help: &str) -> Problem {
    Problem {
        effect: Effect::None,
        ..Problem::invalid(codes::MISPLACED_NOTATION, anchor, message, help)
    }
}

fn misplaced(element: Element<'_>, owner: Element<'_>, is_repeated: bool) -> Problem {
    let [tag, owner] = [element, owner].map(|element| quoted(&format!("<{}>", element.name())));
    let (message, help) = if is_repeated {
        (
            format!("this {owner} already has a {tag}"),
            "keep one; a union, or more cases, go into the same element",
        )
    } else {
        let help =
            "the net has `<declarations>`, a place a `<color>`, and a transition a `<transformer>`";
        (format!("{tag} has no meaning in this {owner}"), help)
    };
    flaw(element.into(), message, help)
}

fn markup_inside(child: Element<'_>) -> Problem {
    let message = format!(
        "{} is read as a tag, but the notation is plain text",
        quoted(&format!("<{}", child.name()))
    );
    flaw(
        child.into(),
        message,
        "for a less-than sign, write `&lt;`, or put the text inside `<![CDATA[` and `]]>`",
    )
}
