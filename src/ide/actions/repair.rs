//! Offers small edits that do away with the soundness fault at the cursor.
//!
//! ```text
//! left: i -> p    right: i -> q    join: p q -> o
//! ```
//! becomes, for one
//! ```text
//! left: i -> p    right: i -> q    join: p -> o    join_2: q -> o
//! ```

use super::cursor::Cursor;
use super::{Action, Kind, edits_of};
use crate::analysis::Watch;
use crate::analysis::repair::{NetEdit, Repair, UnsoundNet};
use crate::base::cancel::Cancellable;
use crate::base::message::listed;
use crate::data::Origin;
use crate::diagnostics::{self, Namer};
use crate::net::{ArcKind, NetArc, Node, PlaceId, TransitionId};
use crate::pnml::Point;
use crate::pnml::edit::{Change, NewNode, Obstacles, is_high_level};
use crate::snapshot::{NetView, data};

/// The most characters that a new node's id takes from another's.
const LONGEST_STEM: usize = 40;

pub(super) fn offer<'s>(cursor: &Cursor<'s>) -> Cancellable<Vec<Action<'s>>> {
    let (view, here) = (cursor.view, cursor.nodes());
    let Some(flow) = view.quick_flow(cursor.cancel)? else {
        return Ok(Vec::new());
    };
    let anchored = flow
        .faults
        .iter()
        .find(|fault| here.contains(&fault.cause.anchor()));
    let blamed = || {
        flow.faults
            .iter()
            .find(|fault| fault.cause.nodes().iter().any(|node| here.contains(node)))
    };
    let Some(fault) = anchored.or_else(blamed) else {
        return Ok(Vec::new());
    };
    let diagnostic = diagnostics::of_net(view).into_iter().find(|diagnostic| {
        diagnostic.code == crate::diagnostics::soundness::code_of(fault.witness.kind)
            && diagnostic.span == view.names.span(fault.cause.anchor())
    });
    let obstacles = Obstacles::new(view.names);
    let action = |repair: &Repair| {
        let edits = edits_of(view.names, &change_of(view, &obstacles, &repair.edit)?).ok()?;
        let (title, resolves) = (title(view, repair), diagnostic.clone());
        Some(Action {
            kind: Kind::Repair,
            title,
            resolves,
            edits: Ok(Box::new(|| Ok(edits))),
        })
    };
    let unsound = UnsoundNet {
        net: view.net,
        flow,
        criterion: &view.criterion(),
    };
    unsound.repairs(fault, action, &Watch::new(cursor.cancel.clone()))
}

fn title(
    view: NetView<'_>,
    Repair {
        edit,
        makes_sound,
        new_end,
    }: &Repair,
) -> String {
    let rewiring = edit.rewiring(view.net);
    let arcs = rewiring.removed.iter().chain(&rewiring.added);
    let is_old = |node: &Node| match node {
        Node::Place(place) => place.index() < view.net.place_count(),
        Node::Transition(transition) => transition.index() < view.net.transition_count(),
    };
    let kept = if let NetEdit::Alternatives { groups, .. } = edit {
        &groups[0][..]
    } else {
        &[]
    };
    let named = arcs
        .flat_map(|arc| [arc.place.into(), arc.transition.into()])
        .filter(is_old);
    let named = named.chain(kept.iter().map(|&place| place.into()));
    let namer = Namer::new(view.names, named.collect());
    let way = |arc: &NetArc| {
        format!(
            "from {} to {}",
            namer.name(arc.ends().0),
            namer.name(arc.ends().1)
        )
    };
    let edit = match edit {
        NetEdit::Add(arc) => format!("Add an arc {}", way(arc)),
        NetEdit::Remove(arc) => format!("Remove the arc {}", way(arc)),
        NetEdit::Replace { old, new } => match (old.ends(), new.ends()) {
            (old_ends, new_ends) if old_ends == new_ends => {
                format!("Leave one arc of weight 1 {}", way(old))
            }
            ((from, _), (new_from, to)) if from == new_from => {
                format!(
                    "Let the arc {} lead to {} instead",
                    way(old),
                    namer.name(to)
                )
            }
            (_, (from, _)) => format!(
                "Let the arc {} start at {} instead",
                way(old),
                namer.name(from)
            ),
        },
        NetEdit::Alternatives {
            transition,
            side,
            groups,
        } => {
            let group = |places: &Vec<PlaceId>| match places[..] {
                [only] => namer.name(only),
                _ => format!("all of {}", namer.list(places.iter().copied())),
            };
            let (node, groups) = (
                namer.name(*transition),
                listed(groups.iter().map(group), "or"),
            );
            match side {
                ArcKind::Input => format!("Turn the join {node} into alternatives, after {groups}"),
                _ => format!("Turn the fork {node} into a choice of {groups}"),
            }
        }
        NetEdit::Parallel {
            place,
            side,
            transitions,
        } => {
            let (node, transitions) = (namer.name(*place), namer.list(transitions.iter().copied()));
            match side {
                ArcKind::Input => format!("Turn the choice at {node} into a fork to {transitions}"),
                _ => format!("Turn the alternatives {transitions} into a join before {node}"),
            }
        }
    };
    let end = new_end
        .map(|end| format!(", so that {} is an end place", namer.name(end)))
        .unwrap_or_default();
    let effect = match makes_sound {
        true if view.model.has_foreign_data || data::has_data(view) => {
            "makes the control flow sound"
        }
        true => "makes the net sound",
        false => "removes this fault",
    };
    format!("{edit}{end} ({effect})")
}

/// `None` if the edit would lose a label, tear a WoPeD operator, or need a high-level inscription.
fn change_of(view: NetView<'_>, obstacles: &Obstacles<'_>, edit: &NetEdit) -> Option<Change> {
    let (names, rewiring) = (view.names, edit.rewiring(view.net));
    let arcs = rewiring.removed.iter().chain(&rewiring.added);
    let mut touched: Vec<TransitionId> = arcs.map(|arc| arc.transition).collect();
    touched.retain(|transition| transition.index() < view.net.transition_count());
    touched.sort_unstable();
    touched.dedup();
    let is_in_operator = |&one: &TransitionId| {
        obstacles
            .operators
            .iter()
            .any(|parts| parts.contains(&one.into()))
    };
    if touched.iter().any(is_in_operator)
        || is_high_level(names) && !matches!(edit, NetEdit::Remove(_))
    {
        return None;
    }
    let mut change = Change {
        removed_arcs: rewiring.removed,
        added_arcs: rewiring.added,
        ..Change::default()
    };
    let has_data = data::has_data(view);
    if !has_data {
        // In a plain net a transformer only tells which transitions were fused, and no longer
        // would.
        change.transformers = touched
            .iter()
            .map(|&transition| (transition, None))
            .collect();
    }
    let stem = |node: Node| {
        names
            .id(node)
            .chars()
            .take(LONGEST_STEM)
            .collect::<String>()
    };
    let plain = |id: String, like: Node, position: Option<Point>| NewNode {
        name: names.name(like).map(|_| id.clone()),
        id,
        like,
        position,
        is_silent: false,
        transformer: None,
    };
    match *edit {
        NetEdit::Alternatives {
            transition,
            ref groups,
            ..
        } => {
            obstacles.at(transition).is_none().then_some(())?;
            let cases = data::model(view)
                .sources()
                .text(Origin::Transformer(transition));
            let cases: Vec<&str> = cases
                .lines()
                .map(str::trim)
                .filter(|line| !line.is_empty())
                .collect();
            change
                .transitions
                .extend(groups[1..].iter().map(|_| NewNode {
                    name: Some(names.label(transition).into_owned()),
                    is_silent: names.is_silent(transition),
                    transformer: (has_data && !cases.is_empty()).then(|| cases.join("\n")),
                    ..plain(stem(transition.into()), transition.into(), None)
                }));
        }
        NetEdit::Parallel {
            place,
            side,
            ref transitions,
        } => {
            let between = |transition: TransitionId, share: f64| {
                let (from, to) = names.position(place).zip(names.position(transition))?;
                Some(Point {
                    x: from.x + (to.x - from.x) * share,
                    y: from.y + (to.y - from.y) * share,
                })
            };
            let (near, gate) = if side == ArcKind::Input {
                ("before", "fork")
            } else {
                ("after", "join")
            };
            change.places.extend(transitions.iter().map(|&transition| {
                plain(
                    format!("{near}_{}", stem(transition.into())),
                    place.into(),
                    between(transition, 0.67),
                )
            }));
            let id = format!("{gate}_{}", stem(place.into()));
            change.transitions.push(NewNode {
                is_silent: true,
                ..plain(id, transitions[0].into(), between(transitions[0], 0.33))
            });
        }
        NetEdit::Add(_) | NetEdit::Remove(_) | NetEdit::Replace { .. } => {}
    }
    Some(change)
}
