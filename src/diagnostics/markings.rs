//! Warns where the markings that a file declares are not those that the verdict is about.

use super::{Diagnostic, Namer};
use crate::base::code::codes;
use crate::base::message::{Severity, counted};
use crate::net::{Ends, EndsSetting, Workflow};
use crate::pnml::Tokens;
use crate::snapshot::NetView;

codes! {
    MISSING_INITIAL_TOKEN {
        name: "missing-initial-token",
        meaning: "The file marks no place. The verdict assumes one token on the start place.",
        advice: "Put one token on the start place, so that other tools can run the net.",
    }
    INITIAL_MARKING {
        name: "initial-marking",
        meaning: "The file starts with other tokens than those that the verdict is about.",
        advice: "Mark only the start place, with one token.",
    }
    UNDECLARED_ENDS {
        name: "undeclared-ends",
        meaning: "The net has several end places and no final marking. A branch that is not \
            finished looks just like another end.",
        advice: "Join the branches, or declare the final markings.",
    }
    FINAL_MARKING {
        name: "final-marking",
        meaning: "The file declares another final marking than the one that the verdict is \
            about.",
        advice: "List only end places in it, each with one token.",
    }
}

pub(super) fn check(view: NetView<'_>, workflow: &Workflow) -> impl Iterator<Item = Diagnostic> {
    // What the verdict follows cannot be at odds with it.
    let is_as_marked = view.is_as_marked();
    let follows_initial = is_as_marked && !view.model.initial_marking.is_empty();
    [
        (!follows_initial).then(|| initial(view, workflow)),
        (!is_as_marked).then(|| last(view, workflow)),
        Some(undeclared_ends(view, workflow)),
    ]
    .into_iter()
    .flatten()
    .flatten()
}

/// Whether the verdict has to guess that all of the net's several end places are meant.
pub(crate) fn has_undeclared_ends(view: NetView<'_>, workflow: &Workflow) -> bool {
    view.options.ends == EndsSetting::Auto
        && view.model.final_markings.is_empty()
        && workflow.end_places.len() > 1
}

fn undeclared_ends(view: NetView<'_>, workflow: &Workflow) -> Option<Diagnostic> {
    if !has_undeclared_ends(view, workflow) {
        return None;
    }
    let ends = &workflow.end_places;
    let namer = Namer::of_some(view.names, ends);
    let message = format!(
        "the net has {} end places, {}, and the verdict lets a case end in any of them",
        ends.len(),
        namer.list(ends.iter().copied())
    );
    let help = "if a branch is not finished, join it with the others; if all are meant as ends, \
         declare the final markings, or set `ends` to `any`";
    Some(Diagnostic {
        label: "no arc leads out of here".to_owned(),
        related: namer.at_others("nor out of here"),
        ..namer.diagnostic(UNDECLARED_ENDS, Severity::Warning, message, help.to_owned())
    })
}

fn on_label(view: NetView<'_>, tokens: &Tokens, diagnostic: Diagnostic) -> Diagnostic {
    Diagnostic {
        span: view.tree.element(tokens.element).name_span(),
        ..diagnostic
    }
}

fn initial(view: NetView<'_>, workflow: &Workflow) -> Option<Diagnostic> {
    let (marking, start) = (&view.model.initial_marking, workflow.start_place);
    if let Some(odd) = marking
        .iter()
        .find(|tokens| (tokens.place, tokens.count) != (start, 1))
    {
        let namer = Namer::new(view.names, vec![odd.place.into()]);
        let message = format!(
            "the file starts with {} on {}, but the verdict is about one token on {} alone",
            counted(odd.count as usize, "token"),
            namer.name(odd.place),
            namer.name(start)
        );
        let help =
            "mark only the start place, with one token; or declare a final marking too, and \
             check with `ends` set to `auto`"
                .to_owned();
        return Some(on_label(
            view,
            odd,
            namer.diagnostic(INITIAL_MARKING, Severity::Warning, message, help),
        ));
    }
    (marking.is_empty() && !view.model.unread_markings.initial).then(|| {
        let namer = Namer::new(view.names, vec![start.into()]);
        let message = format!(
            "the start place {} has no initial token; the verdict assumes one",
            namer.name(start)
        );
        let help =
            "add `<initialMarking><text>1</text></initialMarking>`, so that other tools can run \
             the net"
                .to_owned();
        namer.diagnostic(MISSING_INITIAL_TOKEN, Severity::Warning, message, help)
    })
}

fn last(view: NetView<'_>, workflow: &Workflow) -> Option<Diagnostic> {
    let markings = &view.model.final_markings;
    let odd = markings
        .iter()
        .flatten()
        .find(|tokens| !workflow.is_end_place(tokens.place) || tokens.count > 1);
    let partial = markings
        .iter()
        .find(|marking| marking.len() < workflow.end_places.len())
        .map(|marking| &marking[0]);
    let tokens = odd.or(partial)?;
    let namer = Namer::new(view.names, vec![tokens.place.into()]);
    let declared = match odd {
        Some(_) => format!(
            "puts {} on {}",
            counted(tokens.count as usize, "token"),
            namer.name(tokens.place)
        ),
        None => format!(
            "leaves out some of the {} end places",
            workflow.end_places.len()
        ),
    };
    let meant = match (&workflow.end_places[..], view.scope()?.ends()) {
        (&[end_place], _) => format!("one token on {} alone", namer.name(end_place)),
        (_, Ends::Any) => "ending in any of the end places".to_owned(),
        (_, Ends::All) => "ending in all the end places".to_owned(),
    };
    let message = format!("the final marking {declared}, but the verdict is about {meant}");
    let help =
        "an end place is one that no arc leads out of; to require all of them, list each with \
         one token"
            .to_owned();
    let severity = if odd.is_some() {
        Severity::Warning
    } else {
        Severity::Information
    };
    Some(on_label(
        view,
        tokens,
        namer.diagnostic(FINAL_MARKING, severity, message, help),
    ))
}
