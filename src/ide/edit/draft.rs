//! A file after some revisions, and the one edit that leads to it from the original.

use super::Refusal;
use crate::base::message::quoted;
use crate::ide::editing::rename;
use crate::pnml::edit::{LineKind, MISMATCH, NodeDraft, Picture, Revision};
use crate::snapshot::{NetView, Snapshot};
use crate::xml::{Span, TextEdit};

pub(crate) struct Draft<'s> {
    original: &'s Snapshot,
    edited: Option<Snapshot>,
    /// The index of the net.
    net: usize,
    /// What is left of the original text, in order.
    kept: Vec<Stretch>,
    created_nodes: Vec<String>,
    created_arcs: Vec<String>,
}

/// Bytes that are the same in an older and a newer text.
#[derive(Debug, Clone, Copy)]
struct Stretch {
    old: usize,
    new: usize,
    length: usize,
}

/// The edited text, and the stretches between the edits. `None` if edits overlap.
fn applied(text: &str, edits: &[TextEdit]) -> Option<(String, Vec<Stretch>)> {
    let (mut result, mut stretches, mut old) = (String::with_capacity(text.len()), Vec::new(), 0);
    let end = TextEdit {
        span: Span::new(text.len(), text.len()),
        text: String::new(),
    };
    for edit in edits.iter().chain([&end]) {
        let kept = text.get(old..edit.span.start as usize)?;
        stretches.push(Stretch {
            old,
            new: result.len(),
            length: kept.len(),
        });
        result.push_str(kept);
        result.push_str(&edit.text);
        old = edit.span.end as usize;
    }
    Some((result, stretches))
}

/// The stretches that last through two edits in a row.
fn through_both(first: &[Stretch], second: &[Stretch]) -> Vec<Stretch> {
    let (mut both, mut first, mut second) = (Vec::new(), first, second);
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (first, second) {
        let (start, end) = (a.new.max(b.old), (a.new + a.length).min(b.old + b.length));
        if start < end {
            both.push(Stretch {
                old: a.old + (start - a.new),
                new: b.new + (start - b.old),
                length: end - start,
            });
        }
        if end == a.new + a.length {
            first = after_a;
        } else {
            second = after_b;
        }
    }
    both
}

/// Leaves out the whole lines and words at both ends that stay the same.
fn narrowed(start: usize, old: &str, new: &str) -> Option<TextEdit> {
    // A position within a character, or within a CRLF, cannot be sent to the client.
    let pieces = |text| str::split_inclusive(text, ['\n', ' ', '>']);
    let common = |pairs: &mut dyn Iterator<Item = (&str, &str)>| -> usize {
        pairs
            .take_while(|(a, b)| a == b)
            .map(|(a, _)| a.len())
            .sum()
    };
    let head = common(&mut pieces(old).zip(pieces(new)));
    let (old, new) = (&old[head..], &new[head..]);
    let tail = common(&mut pieces(old).rev().zip(pieces(new).rev()));
    (old != new).then(|| TextEdit {
        span: Span::new(start + head, start + head + old.len() - tail),
        text: new[..new.len() - tail].to_owned(),
    })
}

impl<'s> Draft<'s> {
    /// `view` is one of the file's nets.
    pub(crate) fn of(original: &'s Snapshot, view: NetView<'_>) -> Self {
        let net = original
            .nets()
            .take_while(|other| other.model.element != view.model.element)
            .count();
        let length = original.tree().text().len();
        Self {
            original,
            edited: None,
            net,
            kept: vec![Stretch {
                old: 0,
                new: 0,
                length,
            }],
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
        let (text, kept) = applied(self.snapshot().tree().text(), edits).ok_or(MISMATCH)?;
        let edited = Snapshot::new(text, self.view().options);
        if edited.nets().len() != self.original.nets().len() {
            return Err(MISMATCH.to_owned());
        }
        self.kept = through_both(&self.kept, &kept);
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
        let (old_text, new_text) = (self.original.tree().text(), self.snapshot().tree().text());
        let end = Stretch {
            old: old_text.len(),
            new: new_text.len(),
            length: 0,
        };
        let (mut edits, mut old, mut new) = (Vec::new(), 0, 0);
        for stretch in self.kept.iter().chain([&end]) {
            edits.extend(narrowed(
                old,
                &old_text[old..stretch.old],
                &new_text[new..stretch.new],
            ));
            (old, new) = (stretch.old + stretch.length, stretch.new + stretch.length);
        }
        edits
    }
}
