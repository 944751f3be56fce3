//! Between the strings of the notation and the XML that holds them.

use super::markup::{SectionKind, sections};
use crate::data::{Origin, Word};
use crate::pnml::notation::{TOOL, Text};
use crate::snapshot::{NetView, data};
use crate::xml::{Element, Span, Tree, escape};

pub(super) fn is_our_tool(element: Element<'_>) -> bool {
    element.name() == "toolspecific" && element.value("tool").as_deref() == Some(TOOL)
}

/// The element that holds a string. `None` for one that is translated from other labels.
pub(super) fn holder(view: NetView<'_>, origin: Origin) -> Option<Element<'_>> {
    match view.model.notation.text(origin)? {
        Text::Written(element) => Some(view.tree.element(*element)),
        Text::Translated(..) => None,
    }
}

/// The strings that are written in the file, each with its element.
pub(super) fn written(view: NetView<'_>) -> impl Iterator<Item = (Origin, Element<'_>)> {
    view.model
        .notation
        .texts()
        .filter_map(move |(origin, _)| Some((origin, holder(view, origin)?)))
}

/// The words of a string, each with its place in the file.
pub(super) fn located_words(
    view: NetView<'_>,
    origin: Origin,
    holder: Element<'_>,
) -> impl Iterator<Item = (Word, Span)> + use<> {
    let content = holder.content();
    data::model(view)
        .words(origin)
        .into_iter()
        .map(move |word| {
            let span = content.source_span(word.site.span.clone());
            (word, span)
        })
}

/// Writes notation into one element, where some stretches need entities and CDATA sections forbid
/// them.
pub(super) struct Writer {
    verbatim: Vec<Span>,
}

impl Writer {
    pub(super) fn new(tree: &Tree, holder: Element<'_>) -> Self {
        let verbatim =
            sections(tree, Some(holder)).filter(|section| section.kind == SectionKind::CData);
        Self {
            verbatim: verbatim.map(|section| section.inside).collect(),
        }
    }

    fn is_verbatim(&self, offset: u32) -> bool {
        let next = self.verbatim.partition_point(|span| span.end < offset);
        self.verbatim
            .get(next)
            .is_some_and(|span| span.start <= offset)
    }

    /// The XML that reads as `text` in place of the span, which may cross the edge of a CDATA
    /// section.
    pub(super) fn replacement(&self, span: Span, text: &str) -> String {
        let in_section = || text.replace("]]>", "]]]]><![CDATA[>");
        match (self.is_verbatim(span.start), self.is_verbatim(span.end)) {
            (true, true) => in_section(),
            (true, false) => in_section() + "]]>",
            (false, true) => escape(text, false) + "<![CDATA[",
            (false, false) => escape(text, false),
        }
    }
}
