//! The variables of a Data Petri net: where they are named, and their renaming.

use super::ids;
use super::subject::Occurrence;
use crate::base::message::quoted;
use crate::data::dpn::problem::GUARD_SYNTAX;
use crate::data::dpn::{Mention, Origin, VariableId, is_name};
use crate::pnml::guard::Labels;
use crate::snapshot::{NetView, Snapshot, dpn};
use crate::xml::{Span, TextEdit};

/// The variable at the cursor.
pub(super) struct Variable<'s> {
    view: NetView<'s>,
    id: VariableId,
    /// Its name at the cursor, without a prime, `_r` or `_w`.
    span: Span,
}

impl<'s> Variable<'s> {
    pub(super) fn at(snapshot: &'s Snapshot, offset: usize) -> Option<Self> {
        let view = ids::net_around(snapshot, offset).filter(|&view| dpn::applies(view))?;
        let labels = Labels::new(view.names);
        let origin = labels.cursor(offset)?.origin;
        let mut locate = labels.locator();
        let mut mentions = dpn::model(view)
            .mentions()
            .iter()
            .filter(|one| one.site.origin == origin);
        mentions.find_map(|mention| {
            let span = locate(&mention.site);
            span.touches(offset).then_some(Self {
                view,
                id: mention.variable,
                span,
            })
        })
    }

    /// In the order of the file.
    pub(super) fn occurrences(&self) -> Vec<Occurrence> {
        let labels = Labels::new(self.view.names);
        let mut locate = labels.locator();
        let mentions = dpn::model(self.view)
            .mentions()
            .iter()
            .filter(|one| one.variable == self.id);
        let occurrence = |mention: &Mention| Occurrence {
            span: locate(&mention.site),
            is_definition: matches!(mention.site.origin, Origin::Variable(..)),
            origin: None,
        };
        let mut occurrences: Vec<Occurrence> = mentions.map(occurrence).collect();
        occurrences.sort_by_key(|occurrence| occurrence.span);
        occurrences.dedup_by_key(|occurrence| occurrence.span);
        occurrences
    }

    /// Its span and its name, or why it cannot be renamed.
    pub(super) fn prepare_rename(&self) -> Result<(Span, String), String> {
        let model = dpn::model(self.view);
        if self.view.tree.is_broken() {
            return Err("fix the XML first: a use of the variable could be missed".to_owned());
        }
        if model
            .problems()
            .iter()
            .any(|problem| problem.code == GUARD_SYNTAX)
        {
            return Err(
                "a guard or a property cannot be read, so a use of the variable could be missed"
                    .to_owned(),
            );
        }
        Ok((self.span, model.variable(self.id).name.clone()))
    }

    pub(super) fn rename(&self, snapshot: &Snapshot, name: &str) -> Result<Vec<TextEdit>, String> {
        let (_, old) = self.prepare_rename()?;
        if name == old {
            return Ok(Vec::new());
        }
        if !is_name(name) {
            let rule = "a name starts with a letter, has only letters, digits, `_`, `.` and `:`, \
                        and is no keyword";
            return Err(format!("a guard cannot use {}: {rule}", quoted(name)));
        }
        if dpn::model(self.view).named(name).is_some() {
            return Err(format!(
                "there is already a variable named {}",
                quoted(name)
            ));
        }
        let edit = |found: Occurrence| TextEdit {
            span: found.span,
            text: name.to_owned(),
        };
        let edits: Vec<TextEdit> = self.occurrences().into_iter().map(edit).collect();
        let mut after = snapshot.clone();
        after.edit(
            edits
                .iter()
                .rev()
                .map(|edit| (edit.span, edit.text.as_str())),
        );
        if after.tree().is_broken() || !snapshot.nets().map(shape).eq(after.nets().map(shape)) {
            let (old, new) = (quoted(&old), quoted(name));
            return Err(format!(
                "with {new} in place of {old}, a guard would be read differently"
            ));
        }
        Ok(edits)
    }
}

/// A name's variable, where the name stands, and whether it is written there.
type Meaning = (VariableId, Origin, bool);

/// What a rename must not change: how many problems the data has, and what each name stands for.
pub(super) fn shape(view: NetView<'_>) -> Option<(usize, Vec<Meaning>)> {
    let model = dpn::applies(view).then(|| dpn::model(view))?;
    let meaning = |one: &Mention| (one.variable, one.site.origin, one.is_written);
    Some((
        model.problems().len(),
        model.mentions().iter().map(meaning).collect(),
    ))
}
