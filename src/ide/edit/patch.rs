//! A few new nodes and arcs, described in terms of the net and written in the file's own dialect.

use super::{Draft, Refusal};
use crate::net::{Node, PlaceId};
use crate::pnml::edit::{NodeDraft, WantedId, shifted};
use crate::snapshot::{NetView, Snapshot};

/// How far from its neighbor a new node is drawn.
pub(super) const DISTANCE: f64 = 110.0;

/// One end of a new arc.
#[derive(Debug, Clone, Copy)]
pub(super) enum End {
    Old(Node),
    New(usize),
}

impl<N: Into<Node>> From<N> for End {
    fn from(node: N) -> Self {
        End::Old(node.into())
    }
}

#[derive(Debug)]
pub(super) struct NewNode {
    id: &'static str,
    is_place: bool,
    beside: Node,
    /// How far to the right of that node it is drawn.
    steps: i8,
}

#[derive(Debug, Default)]
pub(super) struct Patch {
    pub(super) nodes: Vec<NewNode>,
    pub(super) arcs: Vec<[End; 2]>,
    /// The new node that gets the initial token.
    pub(super) start: Option<usize>,
    /// These each give up an initial token, if they have one.
    pub(super) unmarked: Vec<PlaceId>,
    pub(super) removed: Vec<Node>,
}

impl Patch {
    fn node(&mut self, id: &'static str, is_place: bool, beside: Node, steps: i8) -> End {
        self.nodes.push(NewNode {
            id,
            is_place,
            beside,
            steps,
        });
        End::New(self.nodes.len() - 1)
    }

    pub(super) fn place(&mut self, id: &'static str, beside: impl Into<Node>, steps: i8) -> End {
        self.node(id, true, beside.into(), steps)
    }

    pub(super) fn start_place(&mut self, before: impl Into<Node>, steps: i8) -> End {
        self.start = Some(self.nodes.len());
        self.place("start", before, -steps)
    }

    pub(super) fn silent_step(&mut self, id: &'static str, beside: PlaceId, steps: i8) -> End {
        self.node(id, false, beside.into(), steps)
    }

    pub(super) fn arc(&mut self, from: impl Into<End>, to: impl Into<End>) {
        self.arcs.push([from.into(), to.into()]);
    }

    pub(super) fn write<'s>(
        &self,
        snapshot: &'s Snapshot,
        view: NetView<'_>,
    ) -> Result<Draft<'s>, Refusal> {
        let (names, mut draft) = (view.names, Draft::of(snapshot, view));
        let nodes = draft.revise(|revision| {
            let picture = revision.picture;
            let drafted = |(index, new): (usize, &NewNode)| {
                let shape = picture.shape(&names.id(new.beside))?;
                let wanted = picture.center(shape).map(|at| {
                    // Editors cut off what lies to the left of their origin.
                    let margin = at.x.min(DISTANCE / 2.0);
                    shifted(
                        at,
                        (f64::from(new.steps) * DISTANCE).max(margin - at.x),
                        0.0,
                    )
                });
                let is_first = self.nodes[..index].iter().all(|other| other.id != new.id);
                Ok(NodeDraft {
                    is_place: new.is_place,
                    id: if is_first {
                        WantedId::IfFree(new.id)
                    } else {
                        WantedId::Any
                    },
                    name: None,
                    center: wanted.map(|wanted| revision.free_spot(shape.page, wanted)),
                    page: shape.page,
                })
            };
            let nodes = self.nodes.iter().enumerate().map(drafted);
            nodes.collect::<Result<Vec<_>, Refusal>>()
        })?;
        let ids = draft.add_all_nodes(&nodes)?;
        let id = |end: End| match end {
            End::Old(node) => names.id(node).into_owned(),
            End::New(index) => ids[index].clone(),
        };
        let arcs: Vec<[String; 2]> = self.arcs.iter().map(|ends| ends.map(id)).collect();
        let arcs: Vec<[&str; 2]> = arcs.iter().map(|[from, to]| [&**from, &**to]).collect();
        draft.add_arcs(&arcs)?;
        let initial = view.criterion().initial;
        for &place in self.unmarked.iter().filter(|&&one| initial.tokens(one) > 0) {
            let left = u32::try_from(initial.tokens(place) - 1).unwrap_or(u32::MAX);
            draft.revise(|revision| revision.set_tokens(&names.id(place), left))?;
        }
        draft.revise(|revision| {
            let mut steps = self.nodes.iter().zip(&ids).filter(|(new, _)| !new.is_place);
            steps.try_for_each(|(_, id)| revision.set_silent(id, true))?;
            (self.start.iter()).try_for_each(|&start| revision.set_tokens(&ids[start], 1))?;
            (self.removed.iter()).try_for_each(|&node| revision.remove(&names.id(node)))
        })?;
        Ok(draft)
    }
}
