//! What `inspect` finds, in words: for the command line, the hover and the diagram's panel.

mod behavior;
mod fact;
pub(crate) mod panel;
mod soundness;
mod structure;
mod writer;

pub(crate) use fact::{Evidence, Fact, Property, Value};
use writer::Writer;

use crate::analysis::inspect::Inspection;
use crate::base::message::counted;
use crate::diagnostics::Namer;
use crate::snapshot::{NetView, data};

/// Every property, in the order in which they are shown.
pub(crate) fn facts(view: NetView<'_>, inspection: &Inspection) -> Vec<Fact> {
    let writer = Writer { view };
    let mut facts = writer.behavior(&inspection.behavior);
    let has_goal = !view.model.unread_markings.finals;
    facts.extend(writer.soundness(inspection.soundness.as_ref().filter(|_| has_goal)));
    facts.extend(writer.structure(inspection.structure.as_ref()));
    facts
}

/// "4 places and 3 transitions, starting with a token on `i`"
pub(crate) fn headline(view: NetView<'_>, inspection: &Inspection) -> String {
    let places = counted(view.net.place_count(), "place");
    let transitions = counted(view.net.transition_count(), "transition");
    let namer = Namer::new(view.names, Vec::new());
    let tokens = writer::tokens(&namer, &inspection.behavior.initial);
    let has_data = view.model.has_foreign_data || data::has_data(view);
    let caveat = if has_data {
        "; its data is left aside"
    } else {
        ""
    };
    format!("{places} and {transitions}, starting with {tokens}{caveat}")
}
