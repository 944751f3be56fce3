//! Reads arcs: their ends, kinds and weights.

use std::borrow::Cow;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::dialects::{self, ArcType, tapaal};
use super::label::{self, Label};
use super::nodes::{Nodes, Target, duplicate_id};
use super::pages::{Pages, Scope};
use super::symmetric::{self, Declarations};
use super::{Anchor, Problem, WrittenArc};
use crate::base::message::{counted, quoted};
use crate::net::{ArcKind, NetArc, Node, PlaceId};
use crate::pnml::codes;
use crate::xml::Element;

/// Only a high-level net asks for its declarations.
pub(super) fn read<'d, 't: 'd>(
    pages: &Pages<'t>,
    nodes: &Nodes<'t>,
    declarations: &dyn Fn() -> &'d Declarations<'t>,
    problems: &mut Vec<Problem>,
) -> Vec<WrittenArc> {
    let mut arcs = Vec::with_capacity(pages.arcs.len());
    let mut around_subprocesses = Vec::new();
    for &(element, _) in &pages.arcs {
        let wants_place = |other_end: &str| match nodes.get(&element.value(other_end)?)?.0 {
            Target::Unresolved => None,
            other => Some(!matches!(other, Target::Node(Node::Place(_)))),
        };
        let source = nodes.resolve(element, "source", || wants_place("target"), problems);
        let target = nodes.resolve(element, "target", || wants_place("source"), problems);
        let (Some(source), Some(target)) = (source, target) else {
            continue;
        };
        let plain = match (source.0, target.0) {
            (Target::Node(Node::Place(place)), Target::Node(Node::Transition(t))) => {
                NetArc::input(place, t)
            }
            (Target::Node(Node::Transition(t)), Target::Node(Node::Place(place))) => {
                NetArc::output(t, place)
            }
            (Target::Node(Node::Place(place)), Target::Subprocess(scope))
            | (Target::Subprocess(scope), Target::Node(Node::Place(place))) => {
                around_subprocesses.push((scope, place, element));
                continue;
            }
            (Target::Unresolved, _) | (_, Target::Unresolved) => continue,
            (same_kind, _) => {
                problems.push(joins_same_kind(element, same_kind, [source.1, target.1]));
                continue;
            }
        };
        let is_bare =
            element.name() == "arc" && element.descendants().len() == 0 && has_only_ends(element);
        let arc = if is_bare {
            plain
        } else {
            let kind = special_kind(element, problems).unwrap_or(plain.kind);
            let inscribed = label::child(element, "hlinscription").and_then(|_| {
                symmetric::weight(
                    element,
                    kind,
                    nodes.places[plain.place.index()],
                    declarations(),
                    problems,
                )
            });
            let weight = if kind == ArcKind::Reset {
                1
            } else {
                weight(element, inscribed, problems)
            };
            NetArc {
                kind,
                weight,
                ..plain
            }
        };
        if arc.weight > 0 {
            arcs.push(WrittenArc {
                element: element.id(),
                arc,
            });
        }
    }
    check_boundaries(pages, nodes, &around_subprocesses, problems);
    problems.extend(repeated_ids(pages));
    arcs
}

fn has_only_ends(arc: Element<'_>) -> bool {
    arc.attributes()
        .all(|attribute| matches!(attribute.name(), "id" | "source" | "target"))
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

/// What the arc says of its own type, wherever a tool may put that.
fn type_label(arc: Element<'_>) -> Option<Label<'_>> {
    const NAMES: [&str; 5] = ["type", "arctype", "arcType", "arc_type", "kind"];
    let flagged = |holder: Element<'_>| {
        ["inhibitor", "reset", "read"].into_iter().find_map(|kind| {
            let says = holder
                .child(kind)
                .map(label::text)
                .or_else(|| holder.value(kind))?;
            matches!(&*says, "" | "true" | "1")
                .then(|| Label::of_attribute(arc, "type", kind.into()))
        })
    };
    let by_name = arc
        .name()
        .strip_suffix("Arc")
        .filter(|kind| !matches!(*kind, "input" | "output"));
    let by_name = by_name.map(|kind| Label::of_attribute(arc, "type", kind.into()));
    let own = || label::find(arc, &NAMES).filter(|label| !is_plain_type(&label.text));
    // Other tools' own data may use `type` for anything, so there it counts only with a value that
    // we know.
    let tools = || {
        arc.children()
            .filter(|child| child.name() == "toolspecific")
            .find_map(|tool| {
                label::find(tool, &NAMES)
                    .filter(|label| known_kind(&label.text).is_some())
                    .or_else(|| flagged(tool))
            })
    };
    by_name.or_else(own).or_else(|| flagged(arc)).or_else(tools)
}

fn is_plain_type(name: &str) -> bool {
    dialects::arc_type(name) == Some(ArcType::Plain)
}

fn known_kind(name: &str) -> Option<ArcKind> {
    match dialects::arc_type(name)? {
        ArcType::Plain => None,
        ArcType::Special(kind) => Some(kind),
    }
}

fn special_kind(arc: Element<'_>, problems: &mut Vec<Problem>) -> Option<ArcKind> {
    let label = type_label(arc)?;
    let kind = known_kind(&label.text);
    if kind.is_none() {
        let message = format!(
            "arcs of the type {} are not understood, so the net is undecided",
            quoted(&label.text)
        );
        let help = "the types that are understood are `normal`, `inhibitor`, `reset` and `read`";
        problems.push(Problem::undecided(
            codes::UNSUPPORTED_ARC,
            label.anchor,
            message,
            help,
        ));
    }
    kind
}

/// `inscribed` is the number of tokens in the arc's `<hlinscription>`.
fn weight(arc: Element<'_>, inscribed: Option<u32>, problems: &mut Vec<Problem>) -> u32 {
    let label = label::find(arc, &["weight"])
        .or_else(|| label::find(arc, &["inscription"]).filter(|l| !tapaal::is_interval(l)));
    let anchor = label.as_ref().map_or(arc.into(), |label| label.anchor);
    let written = label.map_or(Ok(1), |label| {
        dialects::count(&label.text).ok_or_else(|| {
            format!(
                "the weight {} is not a whole number from 0 to {}",
                quoted(label.text.trim()),
                u32::MAX
            )
        })
    });
    let weight = match (written, inscribed) {
        // Tools that write both leave the plain weight at 1.
        (Ok(written), Some(inscribed)) if written != 1 && written != inscribed => Err(format!(
            "this arc has weight {written}, but its inscription has {}",
            counted(inscribed as usize, "token")
        )),
        (written, inscribed) => written.map(|written| inscribed.unwrap_or(written)),
    };
    match &weight {
        Ok(0) => {
            let message = "this arc has weight 0, so it moves no token".to_owned();
            let help = "it is left out; remove it, or give it a weight";
            problems.push(Problem::warning(codes::BAD_LABEL, anchor, message, help));
        }
        Ok(_) => {}
        Err(reason) => {
            let message = format!("{reason}, so the net is undecided");
            let help = "write the number of tokens that the arc moves";
            problems.push(Problem::undecided(
                codes::UNSUPPORTED_ARC,
                anchor,
                message,
                help,
            ));
        }
    }
    weight.unwrap_or(1)
}

/// A subprocess page must repeat exactly the places around its transition.
fn check_boundaries(
    pages: &Pages<'_>,
    nodes: &Nodes<'_>,
    around: &[(Scope, PlaceId, Element<'_>)],
    problems: &mut Vec<Problem>,
) {
    let key = |&(scope, place, _): &(Scope, PlaceId, Element<'_>)| (scope, place);
    let (repeated, adjacent): (FxHashSet<_>, FxHashSet<_>) = (
        nodes.boundary.iter().map(key).collect(),
        around.iter().map(key).collect(),
    );
    for &(scope, place, copy) in &nodes.boundary {
        if pages.subprocesses[scope - 1].has_transitions && !adjacent.contains(&(scope, place)) {
            problems.push(duplicate_id(
                &id_of(copy),
                copy,
                nodes.places[place.index()],
            ));
        }
    }
    for &(scope, place, arc) in around
        .iter()
        .filter(|entry| !repeated.contains(&key(entry)))
    {
        let (page, id) = (
            pages.subprocesses[scope - 1].page,
            id_of(nodes.places[place.index()]),
        );
        let message = format!(
            "the subprocess {} has an arc with {}, but its page lacks that place",
            quoted(&id_of(page)),
            quoted(&id)
        );
        let problem = Problem::invalid(
            codes::BAD_REFERENCE,
            arc,
            message,
            "repeat the place, with the same id, on the page",
        );
        problems.push(
            problem
                .related(page, "the page of the subprocess")
                .about(&id),
        );
    }
}

/// One warning for all: some tools give every arc the same id.
fn repeated_ids(pages: &Pages<'_>) -> Option<Problem> {
    // Nearly always there is none, which a table of hashes shows at a fifth of the size.
    let mut hashes = FxHashSet::with_capacity_and_hasher(pages.arcs.len(), FxBuildHasher);
    let mut ids = pages
        .arcs
        .iter()
        .filter_map(|&(arc, scope)| Some((scope, arc.value("id")?)));
    if ids.all(|id| hashes.insert(FxBuildHasher.hash_one(id))) {
        return None;
    }
    let mut seen = FxHashMap::default();
    let mut repeats = pages
        .arcs
        .iter()
        .enumerate()
        .filter_map(|(index, &(arc, scope))| {
            let first = *seen
                .entry((scope as u32, arc.value("id")?))
                .or_insert(index as u32) as usize;
            (first != index).then_some((arc, pages.arcs[first].0))
        });
    let (arc, first) = repeats.next()?;
    let others = match repeats.count() {
        0 => String::new(),
        more => format!("; in all, {} repeat an id", counted(more + 1, "arc")),
    };
    let message = format!("this arc repeats the id {}{others}", quoted(&id_of(arc)));
    let help = "the net is still read, but stricter tools need an id of its own for each arc";
    Some(
        Problem::warning(codes::REPEATED_ARC_ID, arc, message, help)
            .related(first, "it is first used here"),
    )
}

pub(super) fn report_parallel(arcs: &[WrittenArc], nodes: &Nodes<'_>, problems: &mut Vec<Problem>) {
    let moving = arcs
        .iter()
        .enumerate()
        .filter(|(_, written)| !written.arc.kind.is_special());
    let mut keyed: Vec<(u64, u32)> = moving
        .map(|(index, written)| (written.arc.order(), index as u32))
        .collect();
    keyed.sort_unstable();
    for group in keyed
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|group| group.len() > 1)
    {
        let [first, second] = [0, 1].map(|index| arcs[group[index].1 as usize]);
        let weight: u64 = group
            .iter()
            .map(|entry| u64::from(arcs[entry.1 as usize].arc.weight))
            .sum();
        let mut ends = [
            nodes.places[first.arc.place.index()],
            nodes.transitions[first.arc.transition.index()],
        ]
        .map(id_of);
        if first.arc.kind == ArcKind::Output {
            ends.reverse();
        }
        let message = format!(
            "{} arcs lead from {} to {}, so they count as one of weight {weight}",
            group.len(),
            quoted(&ends[0]),
            quoted(&ends[1])
        );
        let problem = Problem::warning(
            codes::PARALLEL_ARCS,
            Anchor::Element(second.element),
            message,
            "remove this one if it is a copy",
        );
        problems.push(
            problem
                .related(Anchor::Element(first.element), "the first of them")
                .about(&ends[0])
                .about(&ends[1]),
        );
    }
}
