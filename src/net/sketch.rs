//! Small nets for unit tests, written as `split: i -> a b; join: a b*2 !c ?d ~e -> o`.
//!
//! `*2` is a weight, `!` an inhibitor arc, `?` a read arc and `~` a reset arc.

use super::{ArcKind, Criterion, EndsSetting, Marking, Net, NetArc, Node, PlaceId, TransitionId};

#[allow(dead_code)]
#[path = "../../tests/support/net.rs"]
pub(crate) mod written;

pub(crate) struct Sketch {
    pub(crate) net: Net,
    written: written::Net,
}

pub(crate) fn net_of(written: &written::Net) -> Net {
    let arcs = written.arcs.iter().map(|arc| NetArc {
        transition: TransitionId::new(arc.transition),
        place: PlaceId::new(arc.place),
        weight: arc.weight,
        kind: match arc.kind {
            written::Kind::Input => ArcKind::Input,
            written::Kind::Output => ArcKind::Output,
            written::Kind::Read => ArcKind::Read,
            written::Kind::Inhibitor => ArcKind::Inhibitor,
            written::Kind::Reset => ArcKind::Reset,
        },
    });
    Net::new(
        written.places.len(),
        written.transitions.len(),
        arcs.collect(),
    )
}

impl Sketch {
    pub(crate) fn new(text: &str) -> Self {
        let written = written::Net::sketch(text);
        Self {
            net: net_of(&written),
            written,
        }
    }

    pub(crate) fn place(&self, name: &str) -> PlaceId {
        PlaceId::new(
            self.written
                .places
                .iter()
                .position(|id| id == name)
                .unwrap(),
        )
    }

    pub(crate) fn transition(&self, name: &str) -> TransitionId {
        TransitionId::new(
            self.written
                .transitions
                .iter()
                .position(|id| id == name)
                .unwrap(),
        )
    }

    /// Reads `p q*2`.
    pub(crate) fn marking(&self, text: &str) -> Marking {
        let tokens = |word: &str| {
            let (name, count) = word.split_once('*').unwrap_or((word, "1"));
            (self.place(name), count.parse().unwrap())
        };
        text.split_whitespace().map(tokens).collect()
    }

    pub(crate) fn criterion(&self, ends: EndsSetting, initial: &str, finals: &[&str]) -> Criterion {
        Criterion {
            ends,
            initial: self.marking(initial),
            finals: finals.iter().map(|text| self.marking(text)).collect(),
        }
    }

    /// The names of the nodes, with spaces between them.
    pub(crate) fn names<N: Into<Node>>(&self, nodes: impl IntoIterator<Item = N>) -> String {
        let name = |node: N| match node.into() {
            Node::Place(place) => self.written.places[place.index()].as_str(),
            Node::Transition(transition) => &self.written.transitions[transition.index()],
        };
        nodes.into_iter().map(name).collect::<Vec<_>>().join(" ")
    }
}
