//! Turns operations on the picture of a net into one edit of its text.
//!
//! The operations run one after another on a draft, which is read again after each. The doc
//! comments on serialized types are the descriptions in schemas/protocol.schema.json.

mod arcs;
pub(crate) mod cases;
mod clipboard;
mod connect;
mod draft;
pub(crate) mod fixes;
mod history;
mod operation;
pub(crate) mod panel;
mod patch;
mod refine;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use clipboard::copy;
pub(crate) use draft::Draft;
pub(crate) use operation::{Operation, Refinement};
pub(crate) use refine::{Preconditions, refine};

use crate::base::cancel::{Cancel, Cancellable};
use crate::pnml::edit::{NodeDraft, Picture, Revision};
use crate::snapshot::{NetView, Snapshot};
use crate::xml::TextEdit;
use panel::TextProblem;

/// Why not, as a clause that starts in lower case.
pub(crate) type Refusal = String;

pub(crate) struct Outcome {
    /// In the order of the text. No two of them touch.
    pub(crate) edits: Vec<TextEdit>,
    pub(crate) created: Vec<String>,
    pub(crate) problems: Vec<TextProblem>,
}

/// Makes all the operations on one net of the file, or none.
pub(crate) fn apply(
    snapshot: &Snapshot,
    view: NetView<'_>,
    operations: Vec<Operation>,
    cancel: &Cancel,
) -> Cancellable<Result<Outcome, Refusal>> {
    let mut run = Run {
        draft: Draft::of(snapshot, view),
        created: Vec::new(),
        aliases: FxHashMap::default(),
        last_text: None,
        cancel,
    };
    let result = run.all(operations);
    cancel.check()?;
    Ok(result.map(|()| Outcome {
        problems: run
            .last_text
            .map(|operation| panel::problems_after(run.draft.view(), &operation))
            .unwrap_or_default(),
        created: run.created,
        edits: run.draft.edits(),
    }))
}

struct Run<'s> {
    draft: Draft<'s>,
    created: Vec<String>,
    /// What `$0` and its like stand for, and the new ids of arcs that are named by their ends.
    aliases: FxHashMap<String, String>,
    /// The last operation that set a text of the side panel.
    last_text: Option<Operation>,
    cancel: &'s Cancel,
}

impl Run<'_> {
    fn all(&mut self, operations: Vec<Operation>) -> Result<(), Refusal> {
        let mut operations = operations.into_iter().enumerate().peekable();
        while let Some((index, operation)) = operations.next() {
            self.cancel.check().map_err(|_| "the edit was cancelled")?;
            let operation = self.resolved(operation);
            if let Some((class, id)) = operation.batch() {
                // A layout moves every node, and reading the file after each move would be slow.
                let mut seen = FxHashSet::from_iter([id.to_owned()]);
                let mut batch = vec![operation];
                while let Some((_, next)) = operations.next_if(|(_, next)| {
                    let is_new = |id: &str| {
                        seen.insert(self.aliases.get(id).map_or(id, String::as_str).to_owned())
                    };
                    next.batch()
                        .filter(|(other, _)| *other == class)
                        .map(|(_, id)| id)
                        .is_some_and(is_new)
                }) {
                    batch.push(self.resolved(next));
                }
                self.batch(&batch)?;
                continue;
            }
            self.one(&operation)?;
            let created = self.draft.take_created();
            self.aliases.extend(
                created
                    .first()
                    .map(|first| (format!("${index}"), first.clone())),
            );
            self.created.extend(created);
            if operation.text().is_some() {
                self.last_text = Some(operation);
            }
        }
        Ok(())
    }

    fn resolved(&self, mut operation: Operation) -> Operation {
        for id in operation.references() {
            if let Some(meant) = self.aliases.get(id.as_str()) {
                id.clone_from(meant);
            }
        }
        operation
    }

    fn batch(&mut self, operations: &[Operation]) -> Result<(), Refusal> {
        let before = self
            .draft
            .original_if_edited()
            .map(|view| Picture::new(view.names));
        let created = &self.created;
        let was_there = |id: &String| {
            created.contains(id) || before.as_ref().is_some_and(|before| before.knows(id))
        };
        self.draft.revise(|revision| {
            operations.iter().try_for_each(|operation| match operation {
                Operation::Remove { id } if !revision.picture.knows(id) && was_there(id) => Ok(()),
                other => write(revision, other),
            })
        })
    }

    fn one(&mut self, operation: &Operation) -> Result<(), Refusal> {
        let draft = &mut self.draft;
        match operation {
            Operation::AddPlace {
                id,
                name,
                position,
                page,
            }
            | Operation::AddTransition {
                id,
                name,
                position,
                page,
                ..
            } => {
                let node = NodeDraft {
                    is_place: matches!(operation, Operation::AddPlace { .. }),
                    id: id.as_deref().into(),
                    name: name.as_deref(),
                    center: *position,
                    page: page_for(&draft.picture(), page.as_deref(), id.as_deref())?,
                };
                let [id] = draft.add_nodes([node])?;
                if matches!(operation, Operation::AddTransition { silent: true, .. }) {
                    draft.revise(|revision| revision.set_silent(&id, true))?;
                }
            }
            Operation::AddArc {
                id,
                source,
                target,
                kind,
                weight,
                bends,
            } => {
                let style = arcs::Style {
                    kind: *kind,
                    weight: weight.unwrap_or(1),
                    bends: bends.clone(),
                };
                arcs::add(draft, id.as_deref(), [source, target], &style)?;
            }
            Operation::Reconnect { id, source, target } => {
                let new_id = arcs::reconnect(draft, id, source.as_deref(), target.as_deref())?;
                self.aliases
                    .values_mut()
                    .filter(|meant| *meant == id)
                    .for_each(|meant| meant.clone_from(&new_id));
                self.aliases.insert(id.clone(), new_id);
            }
            Operation::Insert { id, arc, position } => arcs::insert(draft, id, arc, *position)?,
            Operation::SetId { id, new_id } => {
                draft.set_id(id, new_id)?;
                let known = self.aliases.values_mut().chain(&mut self.created);
                known
                    .filter(|known| *known == id)
                    .for_each(|known| known.clone_from(new_id));
            }
            Operation::AddPage { id, name, parent } => {
                let id = draft.revise(|revision| {
                    let parent = parent
                        .as_deref()
                        .map(|parent| revision.picture.page(parent))
                        .transpose()?;
                    revision.add_page(id.as_deref().into(), name.as_deref(), parent)
                })?;
                draft.created_first(id);
            }
            Operation::Paste {
                text,
                position,
                page,
            } => {
                let page = page_for(&draft.picture(), page.as_deref(), None)?;
                clipboard::paste(draft, text, *position, page)?;
            }
            Operation::Refine {
                id,
                kind,
                name,
                make_room,
            } => {
                refine(draft, id, *kind, name.as_deref(), *make_room, self.cancel)?;
            }
            other => draft.revise(|revision| write(revision, other))?,
        }
        Ok(())
    }
}

/// The page that is named, or else that of an arc which waits for the node, or else the first.
fn page_for(
    picture: &Picture<'_>,
    page: Option<&str>,
    node: Option<&str>,
) -> Result<usize, Refusal> {
    let is_node = |end: &str| Some(end) == node;
    let waiting = picture
        .lines
        .iter()
        .find(|line| is_node(&line.source) || is_node(&line.target));
    match (page, waiting) {
        (None, Some(line)) => Ok(line.page),
        _ => picture.page(page.unwrap_or_default()),
    }
}

/// The operations that take one revision and create nothing.
fn write(revision: &mut Revision<'_>, operation: &Operation) -> Result<(), Refusal> {
    match operation {
        Operation::Remove { id } => revision.remove(id),
        Operation::Move { id, position, page } => {
            let page = page
                .as_deref()
                .map(|page| revision.picture.page(page))
                .transpose()?;
            revision.move_node(id, *position, page)
        }
        Operation::SetBends { id, bends } => revision.set_bends(id, bends),
        Operation::SetName { id, name } => revision.set_name(id, name),
        Operation::SetTokens { id, tokens } => revision.set_tokens(id, *tokens),
        Operation::SetFinalTokens {
            id,
            tokens,
            marking,
        } => revision.set_final_tokens(id, *tokens, *marking),
        Operation::SetSilent { id, silent } => revision.set_silent(id, *silent),
        Operation::SetWeight { id, weight } => revision.set_weight(id, *weight),
        Operation::SetKind { id, kind } => revision.set_kind(id, *kind),
        Operation::SetColor { id, text } => revision.set_color(id, text),
        Operation::SetTransformer { id, text } => revision.set_transformer(id, text),
        Operation::SetGuard { id, text } => revision.set_guard(id, text),
        Operation::SetDeclarations { text } => revision.set_declarations(text),
        other => unreachable!("{other:?} takes several revisions"),
    }
}
