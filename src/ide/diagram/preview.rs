//! What an edit of the text does to the picture: the net is drawn before and after it, and the two
//! drawings are compared.

use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::Serialize;

use super::Spans;
use super::drawing::{Drawing, DrawnArc, DrawnNode};
use super::overview::Overview;
use crate::base::message::quoted;
use crate::snapshot::NetView;

/// A change that nodes and arcs do not show. All three are plain text.
#[derive(Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub(crate) struct Rewrite {
    /// Such as "The guard of `approve`".
    subject: String,
    before: String,
    after: String,
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Changes {
    /// The ids of the nodes that are new.
    added: Vec<String>,
    removed: Vec<String>,
    /// The nodes that stay, with another text or other tokens.
    rewritten: Vec<String>,
    /// Indices into the arcs of the preview's drawing. All its other arcs are new.
    removed_arcs: Vec<usize>,
    rewrites: Vec<Rewrite>,
    /// Whether it also changes nodes or arcs of other pages.
    reaches_other_pages: bool,
}

pub(crate) struct Preview {
    /// The arcs that come or go, their ends, and the nodes that come, go or change.
    pub(crate) drawing: Drawing,
    pub(crate) changes: Changes,
}

/// A page as it is drawn, and the whole net.
pub(crate) struct Views {
    page: Drawing,
    overview: Overview,
    whole: Drawing,
}

impl Views {
    pub(crate) fn new(view: NetView<'_>, page: &str) -> Self {
        let draw = |page| super::drawing(view, &[], &[], usize::MAX, page);
        let (page, overview) = draw(Some(page));
        Self {
            page,
            overview,
            whole: draw(None).0,
        }
    }
}

/// The arcs that `other` has no counterpart for.
fn arcs_only_in<'d>(drawing: &'d Drawing, other: &Drawing) -> Vec<&'d DrawnArc> {
    let key = |arc: &DrawnArc| {
        (
            arc.source.clone(),
            arc.target.clone(),
            arc.kind as u8,
            arc.weight,
        )
    };
    let mut unmatched: FxHashMap<_, usize> = FxHashMap::default();
    for arc in &other.arcs {
        *unmatched.entry(key(arc)).or_default() += 1;
    }
    let has_no_match = |arc: &&DrawnArc| match unmatched.get_mut(&key(arc)) {
        Some(count) if *count > 0 => {
            *count -= 1;
            false
        }
        _ => true,
    };
    drawing.arcs.iter().filter(has_no_match).collect()
}

fn nodes_only_in(drawing: &Drawing, other: &Drawing) -> Vec<String> {
    let others: FxHashSet<&str> = present(other).collect();
    let own = present(drawing).filter(|id| !others.contains(id));
    own.map(str::to_owned).collect()
}

fn present(drawing: &Drawing) -> impl Iterator<Item = &str> {
    let nodes = drawing.nodes.iter().filter(|node| !node.details.missing);
    nodes.map(|node| node.id.as_str())
}

/// The nodes that come or go, and the ends of the arcs that do.
fn touched(before: &Drawing, after: &Drawing) -> FxHashSet<String> {
    let mut ids = FxHashSet::default();
    for (one, other) in [(before, after), (after, before)] {
        ids.extend(nodes_only_in(one, other));
        for arc in arcs_only_in(one, other) {
            ids.extend([arc.source.clone(), arc.target.clone()]);
        }
    }
    ids
}

fn rewrite(subject: String, before: String, after: String) -> Option<Rewrite> {
    (before != after).then_some(Rewrite {
        subject,
        before,
        after,
    })
}

/// A new node has no `before`.
fn rewrites_of(before: Option<&DrawnNode>, after: &DrawnNode, data: &Overview) -> Vec<Rewrite> {
    let text = |node: &DrawnNode| Some(node.details.text.as_ref()?.text.clone());
    let tokens = |node: &DrawnNode| (node.tokens > 0).then(|| node.tokens.to_string());
    let compare = |noun: &str, part: &dyn Fn(&DrawnNode) -> Option<String>| {
        rewrite(
            format!("The {noun} of {}", quoted(&after.label)),
            before.and_then(part).unwrap_or_default(),
            part(after).unwrap_or_default(),
        )
    };
    let found = [
        compare(data.noun_for_text(after.kind), &text),
        compare("initial tokens", &tokens),
    ];
    found.into_iter().flatten().collect()
}

/// Its spans may be those of the edited text.
fn without_spans(node: &DrawnNode) -> DrawnNode {
    DrawnNode {
        spans: Spans::default(),
        ..node.clone()
    }
}

pub(crate) fn preview(before: &Views, after: &Views) -> Preview {
    let (old, new) = (&before.page, &after.page);
    let old_nodes: FxHashMap<&str, &DrawnNode> =
        old.nodes.iter().map(|node| (&*node.id, node)).collect();
    let (mut rewritten, mut rewrites) = (Vec::new(), Vec::new());
    for node in &new.nodes {
        let earlier = old_nodes.get(&*node.id).copied();
        let own = rewrites_of(earlier, node, &after.overview);
        let differs = |earlier: &DrawnNode| {
            !own.is_empty() || earlier.details.final_tokens != node.details.final_tokens
        };
        rewritten.extend(earlier.is_some_and(differs).then(|| node.id.clone()));
        rewrites.extend(own);
    }
    let texts = before
        .overview
        .texts()
        .into_iter()
        .zip(after.overview.texts());
    rewrites.extend(
        texts.filter_map(|((subject, old), (_, new))| rewrite(subject.to_owned(), old, new)),
    );

    let removed = nodes_only_in(old, new);
    let mut shown = touched(old, new);
    shown.extend(rewritten.iter().cloned());
    let nodes = (new.nodes.iter().filter(|node| shown.contains(&node.id)))
        .chain(old.nodes.iter().filter(|node| shown.contains(&node.id)));
    let mut seen = FxHashSet::default();
    let nodes = nodes.filter(|node| seen.insert(&node.id));
    let mut arcs = arcs_only_in(old, new);
    let removed_arcs = (0..arcs.len()).collect();
    arcs.extend(arcs_only_in(new, old));

    let on_page = old.nodes.iter().chain(&new.nodes);
    let on_page: FxHashSet<&String> = on_page
        .flat_map(|node| {
            let parts = node
                .details
                .members
                .iter()
                .filter(|_| node.details.opens.is_none());
            parts.chain([&node.id])
        })
        .collect();
    let changed = touched(&before.whole, &after.whole);
    Preview {
        drawing: Drawing {
            nodes: nodes.map(without_spans).collect(),
            arcs: Vec::from_iter(arcs.into_iter().map(|arc| DrawnArc {
                span: None,
                ..arc.clone()
            })),
            total_nodes: new.total_nodes,
            center: Vec::new(),
        },
        changes: Changes {
            added: nodes_only_in(new, old),
            removed,
            rewritten,
            removed_arcs,
            rewrites,
            reaches_other_pages: changed.iter().any(|id| !on_page.contains(id)),
        },
    }
}
