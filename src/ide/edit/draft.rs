//! A file after some revisions, and the one edit that leads to it from the original.

use super::Refusal;
use super::history::History;
use crate::base::message::quoted;
use crate::ide::editing::rename;
use crate::pnml::edit::{LineKind, MISMATCH, NodeDraft, Picture, Revision};
use crate::snapshot::{NetView, Snapshot};
use crate::xml::TextEdit;

pub(crate) struct Draft<'s> {
    original: &'s Snapshot,
    edited: Option<Snapshot>,
    /// The index of the net.
    net: usize,
    history: History,
    created_nodes: Vec<String>,
    created_arcs: Vec<String>,
}

impl<'s> Draft<'s> {
    /// `view` is one of the file's nets.
    pub(crate) fn of(original: &'s Snapshot, view: NetView<'_>) -> Self {
        let net = original
            .nets()
            .take_while(|other| other.model.element != view.model.element)
            .count();
        Self {
            original,
            edited: None,
            net,
            history: History::new(original.tree().text()),
            created_nodes: Vec::new(),
            created_arcs: Vec::new(),
        }
    }

    pub(super) fn snapshot(&self) -> &Snapshot {
        self.edited.as_ref().unwrap_or(self.original)
    }

    pub(super) fn net(&self) -> usize {
        self.net
    }

    pub(crate) fn view(&self) -> NetView<'_> {
        self.snapshot()
            .nets()
            .nth(self.net)
            .expect("an edit keeps the number of nets")
    }

    pub(super) fn original_if_edited(&self) -> Option<NetView<'s>> {
        self.edited.as_ref().and(self.original.nets().nth(self.net))
    }

    pub(crate) fn picture(&self) -> Picture<'_> {
        Picture::new(self.view().names)
    }

    fn apply(&mut self, edits: &[TextEdit]) -> Result<(), Refusal> {
        // Such a character may stand for a byte of the file that the editor could not decode.
        let is_control =
            |character: char| character.is_ascii_control() && !character.is_ascii_whitespace();
        if edits.iter().any(|edit| edit.text.contains(is_control)) {
            return Err(
                "the edit would repeat a character that is not valid in the file".to_owned(),
            );
        }
        let old = self.edited.as_ref().unwrap_or(self.original).tree().text();
        let text = self.history.apply(old, edits).ok_or(MISMATCH)?;
        let edited = Snapshot::new(text, self.view().options);
        if edited.nets().len() != self.original.nets().len() {
            return Err(MISMATCH.to_owned());
        }
        self.edited = Some(edited);
        Ok(())
    }

    /// Makes one revision, and checks the text that it leaves. Do not use the draft after an error.
    pub(crate) fn revise<T>(
        &mut self,
        change: impl FnOnce(&mut Revision<'_>) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let (result, (edits, expected)) = {
            let picture = self.picture();
            let mut revision = Revision::new(&picture)?;
            (change(&mut revision)?, revision.finish())
        };
        if !edits.is_empty() {
            self.apply(&edits)?;
        }
        expected.confirm(&self.picture())?;
        Ok(result)
    }

    /// Gives their ids.
    pub(crate) fn add_nodes<const N: usize>(
        &mut self,
        nodes: [NodeDraft<'_>; N],
    ) -> Result<[String; N], Refusal> {
        Ok(self
            .add_all_nodes(&nodes)?
            .try_into()
            .expect("each node gets an id"))
    }

    pub(super) fn add_all_nodes(
        &mut self,
        nodes: &[NodeDraft<'_>],
    ) -> Result<Vec<String>, Refusal> {
        let ids: Vec<String> =
            self.revise(|revision| nodes.iter().map(|&node| revision.add_node(node)).collect())?;
        self.created_nodes.extend_from_slice(&ids);
        Ok(ids)
    }

    /// Adds plain arcs, each from a source to a target. At most one may touch a WoPeD operator.
    pub(crate) fn add_arcs(&mut self, arcs: &[[&str; 2]]) -> Result<Vec<String>, Refusal> {
        let ids: Vec<String> = self.revise(|revision| {
            arcs.iter()
                .map(|[source, target]| revision.add_arc(None, source, target, LineKind::Normal))
                .collect()
        })?;
        self.created_arcs.extend_from_slice(&ids);
        Ok(ids)
    }

    pub(super) fn created_arc(&mut self, id: String) {
        self.created_arcs.push(id);
    }

    /// Lists this id before all others that the present operation created.
    pub(super) fn created_first(&mut self, id: String) {
        self.created_nodes.retain(|other| *other != id);
        self.created_nodes.insert(0, id);
    }

    /// The ids of the nodes, and then of the arcs, that were created since the last call.
    pub(super) fn take_created(&mut self) -> Vec<String> {
        self.created_nodes
            .drain(..)
            .chain(self.created_arcs.drain(..))
            .collect()
    }

    pub(super) fn set_id(&mut self, id: &str, new_id: &str) -> Result<(), Refusal> {
        let picture = self.picture();
        if picture.shape_on(id, None).is_none() {
            drop(picture);
            return self.revise(|revision| revision.set_arc_id(id, new_id));
        }
        let (shape, revision) = (picture.shape(id)?, Revision::new(&picture)?);
        if id == new_id {
            return Ok(());
        } else if shape.operator.is_some() {
            return Err(format!(
                "WoPeD finds the parts of the operator {} by its id",
                shape.quoted()
            ));
        } else if picture.knows(new_id) {
            return Err(format!("the id {} is already in use", quoted(new_id)));
        }
        revision.check_is_not_queried(shape)?;
        let written = shape.element.attribute("id").ok_or(MISMATCH)?.value_span();
        let edits = rename::rename(self.snapshot(), written.start as usize, new_id)?;
        drop(revision);
        drop(picture);
        let criterion = self.view().criterion();
        self.apply(&edits)?;
        (self.view().criterion() == criterion)
            .then_some(())
            .ok_or_else(|| MISMATCH.to_owned())
    }

    /// The edits of the original text, in its order. No two of them touch.
    pub(crate) fn edits(&self) -> Vec<TextEdit> {
        self.history
            .edits(self.original.tree().text(), self.snapshot().tree().text())
    }
}
