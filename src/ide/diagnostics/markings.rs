//! Warns where the markings that a file declares are not those that the verdict is about.

use super::{Diagnostic, Speaker};
use crate::ide::NetView;
use crate::message::{Severity, counted};
use crate::net::{Ends, Workflow};
use crate::pnml::Tokens;

pub(super) fn check(view: NetView<'_>, workflow: &Workflow) -> impl Iterator<Item = Diagnostic> {
    initial(view, workflow).into_iter().chain(last(view, workflow))
}

fn on_label(view: NetView<'_>, tokens: &Tokens, diagnostic: Diagnostic) -> Diagnostic {
    Diagnostic { span: view.tree.element(tokens.element).name_span(), ..diagnostic }
}

fn initial(view: NetView<'_>, workflow: &Workflow) -> Option<Diagnostic> {
    let (marking, source) = (&view.model.initial_marking, workflow.source);
    if let Some(odd) = marking.iter().find(|tokens| (tokens.place, tokens.count) != (source, 1)) {
        let speaker = Speaker::new(view.names, vec![odd.place.into()]);
        let message = format!(
            "the file starts with {} on {}, but the verdict is about one token on {} alone",
            counted(odd.count as usize, "token"),
            speaker.say(odd.place),
            speaker.say(source)
        );
        let help = "mark only the start place, with one token".to_owned();
        return Some(on_label(view, odd, speaker.diagnostic("initial-marking", Severity::Warning, message, help)));
    }
    (marking.is_empty() && view.names.element(source).child("hlinitialMarking").is_none()).then(|| {
        let speaker = Speaker::new(view.names, vec![source.into()]);
        let message = format!("the start place {} has no initial token; the verdict assumes one", speaker.say(source));
        let help =
            "add `<initialMarking><text>1</text></initialMarking>`, so that other tools can run the net".to_owned();
        speaker.diagnostic("missing-initial-token", Severity::Warning, message, help)
    })
}

fn last(view: NetView<'_>, workflow: &Workflow) -> Option<Diagnostic> {
    let markings = &view.model.final_markings;
    let odd = markings.iter().flatten().find(|tokens| !workflow.is_sink(tokens.place) || tokens.count > 1);
    let partial = markings.iter().find(|marking| marking.len() < workflow.sinks.len()).map(|marking| &marking[0]);
    let tokens = odd.or(partial)?;
    let speaker = Speaker::new(view.names, vec![tokens.place.into()]);
    let declared = match odd {
        Some(_) => format!("puts {} on {}", counted(tokens.count as usize, "token"), speaker.say(tokens.place)),
        None => format!("leaves out some of the {} end places", workflow.sinks.len()),
    };
    let meant = match (&workflow.sinks[..], view.ends()) {
        (&[sink], _) => format!("one token on {} alone", speaker.say(sink)),
        (_, Ends::Any) => "ending in any of the end places".to_owned(),
        (_, Ends::All) => "ending in all the end places".to_owned(),
    };
    let message = format!("the final marking {declared}, but the verdict is about {meant}");
    let help =
        "an end place is one that no arc leads out of; to require all of them, list each with one token".to_owned();
    let severity = if odd.is_some() { Severity::Warning } else { Severity::Information };
    Some(on_label(view, tokens, speaker.diagnostic("final-marking", severity, message, help)))
}
