//! What hovering a node, a net or a name in the notation shows.
//!
//! Hover never waits for an analysis. It uses what is known, works out what takes only a moment,
//! and says what is missing.

mod foreign;
mod inspection;
mod markdown;
mod net;
mod place;
mod transition;

use markdown::{Markdown, code};

use crate::base::cancel::{Cancel, Cancellable};
use crate::base::failpoint;
use crate::data::{Budget, Symbol, TokenClass};
use crate::net::Node;
use crate::pnml::Anchor;
use crate::snapshot::{NetView, Snapshot, data};
use crate::xml::{Element, Span};

/// The budget for one part of a hover, which the solvers share: a few milliseconds' worth.
const NODES: u64 = 120_000;
const MOST_ROWS: usize = 12;

pub(crate) struct Hover {
    pub(crate) span: Span,
    pub(crate) markdown: String,
}

/// The text of one hover, as it is put together.
struct Page<'a> {
    view: NetView<'a>,
    cancel: &'a Cancel,
    out: Markdown,
}

pub(crate) fn hover(
    snapshot: &Snapshot,
    offset: usize,
    cancel: &Cancel,
) -> Cancellable<Option<Hover>> {
    let (Some(view), Some(element)) = (snapshot.net_at(offset), snapshot.tree().element_at(offset))
    else {
        return Ok(None);
    };
    failpoint::pass("hover", view.tree.text());
    view.quick_flow(cancel)?;
    let mut page = Page {
        view,
        cancel,
        out: Markdown::default(),
    };
    let span = page.word(offset).or_else(|| page.element(element, offset));
    cancel.check()?;
    Ok(span.map(|span| Hover {
        span,
        markdown: page.out.finish(),
    }))
}

impl<'a> Page<'a> {
    fn budget(&self) -> Budget<'a> {
        Budget::new(NODES, self.cancel)
    }

    /// Says why something that takes more than a moment is not shown.
    fn missing(&mut self, what: &str) {
        let is_pending = self.view.verdict().is_none() || data::is_pending(self.view);
        self.out.line(format!(
            "*{what}: {}.*",
            if is_pending {
                "not computed yet"
            } else {
                "too large to show here"
            }
        ));
    }

    fn node(&mut self, node: Node) {
        let names = self.view.names;
        let kind = if matches!(node, Node::Place(_)) {
            "place"
        } else {
            "transition"
        };
        let name = names
            .name(node)
            .filter(|name| *name != names.id(node))
            .map(|name| format!(", named {}", code(&name)));
        self.out.line(format!(
            "**{kind}** {}{}",
            code(&names.id(node)),
            name.unwrap_or_default()
        ));
        self.high_level_labels(node);
        match node {
            Node::Place(place) => self.place(place),
            Node::Transition(transition) => self.transition(transition),
        }
    }

    fn node_with_id(&self, id: &str) -> Option<Node> {
        let net = self.view.net;
        let mut nodes = net
            .places()
            .map(Node::from)
            .chain(net.transitions().map(Node::from));
        nodes.find(|&node| self.view.names.id(node) == id)
    }

    fn element(&mut self, element: Element<'a>, offset: usize) -> Option<Span> {
        let view = self.view;
        let mut ends = ["source", "target"]
            .into_iter()
            .filter_map(|name| element.attribute(name));
        let end = ends.find(|end| end.value_span().touches(offset));
        if let (Some(arc), Some(end)) = (view.model.arc_of(element.id()), end) {
            let (from, to) = arc.ends();
            let named = [from, to]
                .into_iter()
                .find(|&node| view.names.id(node) == end.value());
            self.node(named.unwrap_or(if end.name() == "source" { from } else { to }));
            return Some(end.value_span());
        }
        let spans = [
            Anchor::Element(element.id()).span(view.tree),
            element.start_tag(),
            element.span(),
        ];
        let span = spans.into_iter().find(|span| span.touches(offset))?;
        match element
            .ancestors()
            .find_map(|owner| view.model.node_of(owner.id()))
        {
            Some(node) => self.node(node),
            None if element.id() == view.model.element && element.start_tag().touches(offset) => {
                self.net()
            }
            None => self.inscribed_arc(element)?,
        }
        Some(span)
    }

    /// A color, a place or a property that the notation names.
    fn word(&mut self, offset: usize) -> Option<Span> {
        let (view, notation) = (self.view, &self.view.model.notation);
        let (origin, offset) = notation.at(view.tree, offset)?;
        let model = data::model(view);
        let word = model.word_at(origin, offset)?;
        let Symbol { class, name, .. } = word.symbol.as_ref()?;
        match class {
            TokenClass::Color => self.out.block([format!(
                "color {name} = {}",
                model.expanded_named_color(name)?
            )]),
            TokenClass::Place => match self.node_with_id(name) {
                Some(node) => self.node(node),
                None => self
                    .out
                    .block(model.declaration(word.symbol.as_ref()?)?.lines()),
            },
            TokenClass::Term => self
                .out
                .block(model.declaration(word.symbol.as_ref()?)?.lines()),
            TokenClass::Property => self.property(
                model
                    .properties()
                    .iter()
                    .position(|one| one.name == *name)?,
            ),
            _ => return None,
        }
        Some(notation.locator(view.tree)(&word.site))
    }
}
