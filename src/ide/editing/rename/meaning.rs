//! The last guard of a rename: the edited file is read again, and must say the same but for names.

use crate::data::TokenClass;
use crate::ide::editing::{guards, notation};
use crate::net::PlaceId;
use crate::snapshot::{NetView, Options, Snapshot, data};
use crate::xml::TextEdit;

pub(super) fn is_kept(before: &Snapshot, options: Options, edits: &[TextEdit]) -> bool {
    let Some(text) = applied(before.tree().text(), edits) else {
        return false;
    };
    let after = Snapshot::new(text, options);
    before.tree().is_broken() == after.tree().is_broken()
        && before.nets().len() == after.nets().len()
        && before.nets().zip(after.nets()).all(|(old, new)| {
            old.net == new.net
                && old.model.effect() == new.model.effect()
                && old.model.unread_markings == new.model.unread_markings
                && marked_places(old) == marked_places(new)
                && notation_shape(old) == notation_shape(new)
                && guards::shape(old) == guards::shape(new)
        })
}

/// `None` if edits overlap.
fn applied(text: &str, edits: &[TextEdit]) -> Option<String> {
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result.push_str(text.get(copied..edit.span.start as usize)?);
        result.push_str(&edit.text);
        copied = edit.span.end as usize;
    }
    Some(result + &text[copied..])
}

fn marked_places(view: NetView<'_>) -> Vec<PlaceId> {
    let finals = view.model.final_markings.iter().flatten();
    let all = view.model.initial_marking.iter().chain(finals);
    all.map(|tokens| tokens.place).collect()
}

/// How many errors the notation has, and what each of its words is.
fn notation_shape(view: NetView<'_>) -> (usize, Vec<(TokenClass, bool)>) {
    if view.model.notation.is_empty() {
        return (0, Vec::new());
    }
    let model = data::model(view);
    let errors = model
        .problems()
        .iter()
        .filter(|problem| problem.kind.is_error())
        .count();
    let words = notation::written(view).flat_map(|(origin, _)| model.words(origin));
    (
        errors,
        words.map(|word| (word.class, word.is_definition)).collect(),
    )
}
