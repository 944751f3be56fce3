//! Puts a net into a form that the newer notation, or the rules, can work with.

use crate::data::Problem;
use crate::diagnostics::data::of_problems;
use crate::ide::actions::{Action, Kind};
use crate::pnml::edit::{convert, upgrade};
use crate::pnml::notation::{TOOL, VERSION};
use crate::snapshot::{NetView, Snapshot, data};
use crate::xml::Span;

pub(in crate::ide::actions) fn offer(snapshot: &Snapshot, selection: Span) -> Option<Action<'_>> {
    let view = snapshot
        .net_at(selection.start as usize)
        .filter(|view| view.is_read_whole())?;
    if view.model.notation.is_translated() {
        conversion(view, selection)
    } else {
        version_2(view, selection)
    }
}

/// Offered on a line that needs version 2, and on the tag of a version 1 text.
fn version_2(view: NetView<'_>, selection: Span) -> Option<Action<'_>> {
    let offset = selection.start as usize;
    let element = view.tree.element_at(offset)?;
    let is_on_tag = element.name() == "toolspecific"
        && element.start_tag().touches(offset)
        && element.value("tool").as_deref() == Some(TOOL)
        && element
            .value("version")
            .is_none_or(|version| version == VERSION);
    let origin = view
        .model
        .notation
        .at(view.tree, offset)
        .map(|(origin, _)| origin);
    let needs_it =
        |problem: &&Problem| problem.needs_upgrade && Some(problem.site.origin) == origin;
    let problem = origin.and_then(|_| data::model(view).problems().iter().find(needs_it));
    (is_on_tag || problem.is_some()).then(|| Action {
        kind: Kind::Fix,
        title: "Upgrade the net to version 2 of the notation".to_owned(),
        resolves: problem
            .and_then(|problem| of_problems(view, std::slice::from_ref(problem)).next()),
        edits: Ok(Box::new(move || Ok(upgrade(view.names, data::model(view))))),
    })
}

/// Offered on the tag of a symmetric net and of its nodes, where the rules are refused.
fn conversion(view: NetView<'_>, selection: Span) -> Option<Action<'_>> {
    let offset = selection.start as usize;
    let element = view
        .tree
        .element_at(offset)
        .filter(|element| element.start_tag().touches(offset))?;
    let is_offered =
        element.id() == view.model.element || view.model.node_of(element.id()).is_some();
    is_offered.then(|| Action {
        kind: Kind::Fix,
        title: "Convert the symmetric net to the pnml-lsp notation".to_owned(),
        resolves: None,
        edits: match data::model(view).has_errors() {
            true => Err("the translated colors or transformers have errors".to_owned()),
            false => Ok(Box::new(move || convert(view.names))),
        },
    })
}
