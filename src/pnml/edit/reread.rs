//! The last guard: reads the edited text, and compares it with the net that was meant.

use rustc_hash::FxHashMap;

use super::Draft;
use crate::data;
use crate::net::{Net, NetArc, Node, PlaceId, TransitionId};
use crate::pnml::codes;
use crate::pnml::{Document, Model, Names, Tokens};
use crate::xml::{TextEdit, Tree};

pub(crate) struct Edited {
    /// In the order of the text. No two of them touch.
    pub(crate) edits: Vec<TextEdit>,
    pub(crate) tree: Tree,
}

/// What one net should be after its change, in the numbering of that change.
pub(super) struct Intent {
    /// Where the net starts in the old text.
    start: u32,
    nodes: FxHashMap<String, Node>,
    net: Net,
    markings: Vec<Vec<(PlaceId, u32)>>,
    flaws: Flaws,
}

/// How many references lead nowhere, and how many parts of the notation have errors.
struct Flaws {
    unknown_nodes: usize,
    notation: usize,
}

impl Flaws {
    fn of(names: Names<'_>) -> Self {
        let model = names.model;
        let colors = (!model.notation.is_empty())
            .then(|| data::Model::new(&model.net, model.notation.sources(names)));
        let errors = |colors: data::Model| {
            usize::from(colors.has_errors())
                + colors
                    .properties()
                    .iter()
                    .filter(|one| one.has_errors())
                    .count()
        };
        Self {
            unknown_nodes: model
                .problems
                .iter()
                .filter(|problem| problem.code == codes::UNKNOWN_NODE)
                .count(),
            notation: colors.map_or(0, errors),
        }
    }
}

fn markings(model: &Model, renumbered: impl Fn(PlaceId) -> PlaceId) -> Vec<Vec<(PlaceId, u32)>> {
    let entries = |marking: &Vec<Tokens>| {
        marking
            .iter()
            .map(|tokens| (renumbered(tokens.place), tokens.count))
            .collect()
    };
    model
        .final_markings
        .iter()
        .chain([&model.initial_marking])
        .map(entries)
        .collect()
}

impl Intent {
    pub(super) fn of(draft: &Draft<'_, '_>) -> Self {
        let (model, change) = (draft.names.model, draft.change);
        let places = model.net.place_count() + change.places.len();
        let transitions = model.net.transition_count() + change.transitions.len();
        let nodes = (0..places).map(|index| Node::from(PlaceId::new(index)));
        let nodes = nodes.chain((0..transitions).map(|index| TransitionId::new(index).into()));
        let arcs = model
            .net
            .arcs()
            .iter()
            .filter(|&&arc| !draft.drops(arc))
            .chain(&change.added_arcs);
        Self {
            start: draft.names.net_element().span().start,
            nodes: nodes
                .filter(|node| !draft.removed.contains(node))
                .map(|node| (draft.id(node), node))
                .collect(),
            net: Net::new(places, transitions, arcs.copied().collect()),
            markings: markings(model, |place| place),
            flaws: Flaws::of(draft.names),
        }
    }

    /// `None` unless the nodes, arcs and markings are the intended ones.
    fn matches(&self, names: Names<'_>) -> Option<()> {
        let (model, net) = (names.model, &names.model.net);
        let places = net
            .places()
            .map(|place| match self.nodes.get(&*names.id(place))? {
                Node::Place(meant) => Some(*meant),
                Node::Transition(_) => None,
            });
        let transitions =
            net.transitions()
                .map(|transition| match self.nodes.get(&*names.id(transition))? {
                    Node::Transition(meant) => Some(*meant),
                    Node::Place(_) => None,
                });
        let (places, transitions) = (
            places.collect::<Option<Vec<_>>>()?,
            transitions.collect::<Option<Vec<_>>>()?,
        );
        let arcs = net.arcs().iter().map(|arc| NetArc {
            place: places[arc.place.index()],
            transition: transitions[arc.transition.index()],
            ..*arc
        });
        let is_same = places.len() + transitions.len() == self.nodes.len()
            && Net::new(
                self.net.place_count(),
                self.net.transition_count(),
                arcs.collect(),
            ) == self.net
            && markings(model, |place| places[place.index()]) == self.markings
            && model.effect() == crate::pnml::Effect::None;
        is_same.then_some(())
    }
}

pub(super) fn confirm(
    old: &Tree,
    edits: Vec<TextEdit>,
    intents: &[Intent],
) -> Result<Edited, String> {
    let mismatch = || {
        "the edited text would not read as the intended net; please report this, with the file"
            .to_owned()
    };
    let (mut text, mut copied) = (String::with_capacity(old.text().len()), 0);
    // For each edit, where it ends in the old text and in the new.
    let mut ends = vec![(0, 0)];
    for edit in &edits {
        text.push_str(
            old.text()
                .get(copied..edit.span.start as usize)
                .ok_or_else(mismatch)?,
        );
        text.push_str(&edit.text);
        copied = edit.span.end as usize;
        ends.push((copied, text.len()));
    }
    text.push_str(&old.text()[copied..]);
    let tree = Tree::parse(text);
    if tree.is_broken() || tree.errors().len() > old.errors().len() {
        return Err(mismatch());
    }
    let document = Document::read(&tree);
    for intent in intents {
        let (old_end, new_end) =
            ends[ends.partition_point(|end| end.0 <= intent.start as usize) - 1];
        let start = (intent.start as usize - old_end + new_end) as u32;
        let found = document
            .models
            .binary_search_by_key(&start, |model| tree.element(model.element).span().start);
        let names = document.models[found.map_err(|_| mismatch())?].names(&tree);
        let flaws = Flaws::of(names);
        intent
            .matches(names)
            .filter(|()| flaws.unknown_nodes <= intent.flaws.unknown_nodes)
            .ok_or_else(mismatch)?;
        if flaws.notation > intent.flaws.notation {
            return Err("the transformers or properties would no longer fit the arcs".to_owned());
        }
    }
    Ok(Edited { edits, tree })
}
