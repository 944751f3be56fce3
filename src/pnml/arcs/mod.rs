//! Reads arcs: their ends, kinds and weights.

mod kind;
mod repeats;
mod subprocess;
mod weight;

use std::borrow::Cow;
use std::cell::LazyCell;

pub(super) use repeats::report_parallel;

use super::dialects::{dpn_verifier, tapaal};
use super::nodes::{Nodes, Target};
use super::pages::{Pages, Scope};
use super::problem::{Anchor, Problem};
use super::symmetric::{self, Declarations};
use super::{WrittenArc, codes, label};
use crate::base::message::quoted;
use crate::net::{ArcKind, NetArc, Node, PlaceId};
use crate::xml::Element;

struct Reader<'a, 'd, 't> {
    nodes: &'a Nodes<'t>,
    /// Only a high-level net asks for its declarations.
    declarations: &'a dyn Fn() -> &'d Declarations<'t>,
    names_are_weights: &'a dyn Fn() -> bool,
    problems: &'a mut Vec<Problem>,
    arcs: Vec<WrittenArc>,
    /// The arcs of the transitions that subprocess pages replace.
    around_subprocesses: Vec<(Scope, PlaceId, Element<'t>)>,
}

pub(super) fn read<'d, 't: 'd>(
    pages: &Pages<'t>,
    nodes: &Nodes<'t>,
    declarations: &dyn Fn() -> &'d Declarations<'t>,
    problems: &mut Vec<Problem>,
) -> Vec<WrittenArc> {
    let names_are_weights = LazyCell::new(|| dpn_verifier::wrote(&pages.others, &nodes.places));
    let mut reader = Reader {
        nodes,
        declarations,
        names_are_weights: &|| *names_are_weights,
        problems,
        arcs: Vec::with_capacity(pages.arcs.len()),
        around_subprocesses: Vec::new(),
    };
    for &(element, _) in &pages.arcs {
        if is_bare(element) {
            let arc = reader.drawn(element, "source", "target");
            reader.arcs.extend(arc.map(|arc| WrittenArc {
                element: element.id(),
                arc,
            }));
        } else if tapaal::passes_through_transition(element) {
            reader.add(element, "source", "transition");
            reader.add(element, "transition", "target");
        } else {
            reader.add(element, "source", "target");
        }
    }
    subprocess::check_boundaries(pages, nodes, &reader.around_subprocesses, reader.problems);
    reader.problems.extend(repeats::repeated_ids(pages));
    reader.arcs
}

impl<'d, 't: 'd> Reader<'_, 'd, 't> {
    /// The plain arc between the nodes that two attributes name.
    fn drawn(
        &mut self,
        element: Element<'t>,
        from: &'static str,
        to: &'static str,
    ) -> Option<NetArc> {
        let nodes = self.nodes;
        let wants_place = |other_end: &str| match nodes.get(element, &element.value(other_end)?)?.0
        {
            Target::Unresolved => None,
            other => Some(!matches!(other, Target::Node(Node::Place(_)))),
        };
        let source = nodes.resolve(element, from, || wants_place(to), self.problems);
        let target = nodes.resolve(element, to, || wants_place(from), self.problems);
        let (source, target) = (source?, target?);
        match (source.0, target.0) {
            (Target::Node(Node::Place(place)), Target::Node(Node::Transition(transition))) => {
                return Some(NetArc::input(place, transition));
            }
            (Target::Node(Node::Transition(transition)), Target::Node(Node::Place(place))) => {
                return Some(NetArc::output(transition, place));
            }
            (Target::Node(Node::Place(place)), Target::Subprocess(scope))
            | (Target::Subprocess(scope), Target::Node(Node::Place(place))) => {
                self.require_plain(element, place);
                self.around_subprocesses.push((scope, place, element));
            }
            (Target::Unresolved, _) | (_, Target::Unresolved) => {}
            (same_kind, _) => {
                self.problems
                    .push(joins_same_kind(element, same_kind, [source.1, target.1]));
            }
        }
        None
    }

    fn add(&mut self, element: Element<'t>, from: &'static str, to: &'static str) {
        let Some(drawn) = self.drawn(element, from, to) else {
            return;
        };
        let (kind, second) = kind::read(element, self.problems).kinds(drawn.kind);
        let weight = self.weight(element, kind, drawn.place);
        for kind in std::iter::once(kind).chain(second).filter(|_| weight > 0) {
            let arc = NetArc {
                kind,
                weight,
                ..drawn
            };
            self.arcs.push(WrittenArc {
                element: element.id(),
                arc,
            });
        }
    }

    fn weight(&mut self, element: Element<'t>, kind: ArcKind, place: PlaceId) -> u32 {
        let inscription = label::child(element, "hlinscription");
        let inscribed = inscription
            .filter(|_| !tapaal::is_inhibitor(element))
            .and_then(|_| {
                let place = self.nodes.places[place.index()];
                symmetric::weight(element, kind, place, (self.declarations)(), self.problems)
            });
        let context = weight::Context {
            kind,
            inscribed,
            names_are_weights: self.names_are_weights,
        };
        weight::read(element, &context, self.problems)
    }

    /// The arcs on a subprocess's page replace this one, so it may say nothing that they do not.
    fn require_plain(&mut self, element: Element<'t>, place: PlaceId) {
        let kinds = kind::read(element, self.problems).kinds(ArcKind::Input);
        if kinds != (ArcKind::Input, None) || self.weight(element, ArcKind::Input, place) != 1 {
            let message = "an arc of a subprocess has a type or a weight, so the net is undecided";
            let help = "move it to the arcs on the page of the subprocess";
            self.problems.push(Problem::undecided(
                codes::UNSUPPORTED_ARC,
                element,
                message.to_owned(),
                help,
            ));
        }
    }
}

/// Whether the arc has no labels, as most arcs of large nets do.
fn is_bare(arc: Element<'_>) -> bool {
    let is_end = |name: &str| matches!(name, "id" | "source" | "target");
    arc.descendants().len() == 0
        && arc.is_named("arc")
        && arc.attributes().all(|attribute| is_end(attribute.name()))
        && arc.defaults().next().is_none()
}

fn id_of(element: Element<'_>) -> Cow<'_, str> {
    element.value("id").unwrap_or_default()
}

fn joins_same_kind(arc: Element<'_>, kind: Target, ends: [Element<'_>; 2]) -> Problem {
    let (kind, other) = if matches!(kind, Target::Node(Node::Place(_))) {
        ("place", "transition")
    } else {
        ("transition", "place")
    };
    let [source, target] = ends.map(id_of);
    let message = format!(
        "this arc joins two {kind}s, {} and {}",
        quoted(&source),
        quoted(&target)
    );
    Problem::invalid(
        codes::SAME_KIND_ARC,
        Anchor::Attribute(arc.id(), "target"),
        message,
        &format!("put a {other} between them"),
    )
    .related(ends[0], &format!("its source is a {kind}"))
    .related(ends[1], &format!("its target is a {kind}"))
    .about(&source)
    .about(&target)
}
