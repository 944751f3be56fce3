//! Finds the guards, variables and properties of a Data Petri net in its elements.

mod labels;
mod show;

pub(crate) use labels::Labels;
pub(crate) use show::{alternatives, readable};

use super::notation::{Notation, Text};
use super::{Model, codes, label};
use crate::data::Origin;
use crate::xml::{Element, ElementId, Tree};

/// What a Data Petri net has beside the labels of its transitions.
#[derive(Debug)]
pub(crate) struct DataPetriNet {
    /// The `<declarations>` that hold its properties.
    properties: Vec<ElementId>,
}

/// Whether a guard lets everything pass.
pub(super) fn is_trivial(guard: &str) -> bool {
    guard.trim().is_empty() || guard.trim().eq_ignore_ascii_case("true")
}

/// Marks a net as a Data Petri net, if it declares variables and has no data of another kind.
pub(super) fn recognize(model: &mut Model, tree: &Tree) {
    let net = tree.element(model.element);
    if !model.has_foreign_data
        || model.is_high_level
        || labels::declarations(net).next().is_none()
        || has_other_conditions(model, tree)
    {
        return;
    }
    let Some(properties) = only_properties(&model.notation, tree) else {
        return;
    };
    model.notation = Notation::default();
    model
        .problems
        .retain(|problem| problem.code != codes::DATA_NOT_ANALYZED);
    model.data_petri_net = Some(DataPetriNet { properties });
}

/// Whether anything but one guard in plain text on each transition can block a case.
fn has_other_conditions(model: &Model, tree: &Tree) -> bool {
    let conditions = |id: ElementId| {
        let names = &["guard", "condition", "hlinscription", "hlinitialMarking"];
        let all = label::all(tree.element(id), names);
        all.filter(|label| !is_trivial(&label.text) || label.parts().next().is_some())
    };
    let has_odd_guard = |&id: &ElementId| {
        let mut all = conditions(id);
        let is_odd =
            |first: label::Label<'_>| first.name != "guard" || first.parts().next().is_some();
        all.next().is_some_and(is_odd) || all.next().is_some()
    };
    let arcs = model.arcs.iter().map(|arc| &arc.element);
    let mut others = model.places.iter().chain(&model.subprocesses).chain(arcs);
    model.transitions.iter().any(has_odd_guard) || others.any(|&id| conditions(id).next().is_some())
}

/// The elements of the notation, if they declare nothing about colored tokens.
fn only_properties(notation: &Notation, tree: &Tree) -> Option<Vec<ElementId>> {
    let declares_colors = |element: Element<'_>| {
        element.text().lines().any(|line| {
            let mut words = line.split_whitespace();
            let starts_name =
                |word: &str| word.starts_with(|first: char| first.is_alphabetic() || first == '`');
            matches!(
                words.next(),
                Some("color" | "place" | "transition" | "term")
            ) && words.next().is_some_and(starts_name)
        })
    };
    let elements = notation.texts().map(|entry| match entry {
        (Origin::Declarations(_), &Text::Written(id)) if !declares_colors(tree.element(id)) => {
            Some(id)
        }
        _ => None,
    });
    elements.collect()
}
