//! The variables of a Data Petri net: where they are named, their completion and their renaming.

use super::completion::{Completions, Item, Kind, Piece};
use super::ids;
use super::subject::Occurrence;
use crate::base::message::quoted;
use crate::data::dpn::problem::GUARD_SYNTAX;
use crate::data::dpn::{Dialect, Mention, Model, Origin, VariableId, continues_name, is_name};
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
            let rule = "a name starts with a letter, has only letters, digits, `_`, `.` and `:`, and is no keyword";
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

/// What a rename must not change: how many problems the data has, and what each name stands for.
pub(super) fn shape(view: NetView<'_>) -> Option<(usize, Vec<(VariableId, Origin, bool)>)> {
    let model = dpn::applies(view).then(|| dpn::model(view))?;
    let meaning = |one: &Mention| (one.variable, one.site.origin, one.is_written);
    Some((
        model.problems().len(),
        model.mentions().iter().map(meaning).collect(),
    ))
}

/// The variables, in each form that the guard's dialect has.
pub(super) fn complete(view: NetView<'_>, offset: usize) -> Option<Completions> {
    let cursor = dpn::applies(view).then(|| Labels::new(view.names).cursor(offset))??;
    let (before, after) = cursor.content.text.split_at_checked(cursor.offset)?;
    let head = before.trim_end_matches(continues_name);
    let is_in_entity = view.tree.text()[..offset]
        .trim_end_matches(continues_name)
        .ends_with(['&', '#']);
    if is_in_string(head) || is_in_entity || before[head.len()..].starts_with(char::is_numeric) {
        return None;
    }
    let tail = after.trim_start_matches(continues_name);
    let word =
        head.len()..cursor.content.text.len() - tail.strip_prefix('\'').unwrap_or(tail).len();
    let span = match word.is_empty() {
        true => Span::new(offset, offset),
        false => Some(cursor.content.source_span(word)).filter(|span| span.touches(offset))?,
    };
    let model = dpn::model(view);
    let (forms, keywords): (&[(&str, &str)], &[&str]) = match cursor.origin {
        Origin::Variable(..) => return None,
        Origin::Read(..) | Origin::Write(..) => (&[("", "")], &[]),
        Origin::Properties(_) => (&[("", "")], &["property", "if", "ensures", "true", "false"]),
        Origin::Guard(_) => (guard_forms(model), &["true", "false"]),
    };
    // A prime would end an attribute that stands in single quotes.
    let prime = if is_in_single_quotes(view, offset) {
        "&apos;"
    } else {
        "'"
    };
    let item = |label: String, kind, detail| Item {
        pieces: vec![Piece::Text(label.replace('\'', prime))],
        filter: label.clone(),
        label,
        kind,
        detail,
    };
    let mut items = Vec::new();
    for id in model
        .variable_ids()
        .filter(|&id| is_name(&model.variable(id).name))
    {
        for (mark, meaning) in forms {
            let detail = format!("{}{meaning}", model.declared_type(id));
            items.push(item(
                format!("{}{mark}", model.variable(id).name),
                Kind::Variable,
                Some(detail),
            ));
        }
    }
    items.extend(
        keywords
            .iter()
            .map(|&word| item(word.to_owned(), Kind::Keyword, None)),
    );
    Some(Completions {
        span,
        items,
        is_partial: false,
    })
}

/// Each mark after a name, with what it means.
fn guard_forms(model: &Model) -> &'static [(&'static str, &'static str)] {
    let sources = model.sources();
    let has_suffix = |mention: &Mention| {
        let Origin::Guard(transition) = mention.site.origin else {
            return None;
        };
        let guard = sources.transitions[transition.index()].guard.as_ref()?;
        Some(guard[mention.site.span.end..].starts_with('_'))
    };
    // Of the tools, only DPN Verifier writes types that are not Java's.
    let has_plain_types = || {
        sources
            .variables
            .iter()
            .filter_map(|one| one.kind.as_ref())
            .all(|kind| !kind.contains('.'))
    };
    match sources.dialect {
        Dialect::Listed => &[("", "")],
        Dialect::Marked
            if model
                .mentions()
                .iter()
                .find_map(has_suffix)
                .unwrap_or_else(has_plain_types) =>
        {
            &[("_r", ", as it is read"), ("_w", ", as it is written")]
        }
        Dialect::Marked => &[("", ", as it is read"), ("'", ", as it is written")],
    }
}

/// Whether a string is open at the end of this part of a guard.
fn is_in_string(head: &str) -> bool {
    let (mut quote, mut last) = (None, ' ');
    for character in head.chars() {
        quote = match (quote, character) {
            (None, '"') => Some(character),
            (None, '\'') if !continues_name(last) => Some(character),
            (Some(open), _) if open == character && last != '\\' => None,
            (unchanged, _) => unchanged,
        };
        last = character;
    }
    quote.is_some()
}

fn is_in_single_quotes(view: NetView<'_>, offset: usize) -> bool {
    let attributes = view
        .tree
        .element_at(offset)
        .into_iter()
        .flat_map(|element| element.attributes());
    let mut values = attributes.map(|attribute| attribute.value_span());
    values
        .any(|span| span.touches(offset) && view.tree.text()[..span.start as usize].ends_with('\''))
}
