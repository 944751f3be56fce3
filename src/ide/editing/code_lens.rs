//! The verdict, above each net.

use crate::base::cancel::{Cancel, Cancellable};
use crate::data::Outcome;
use crate::ide::verdict;
use crate::snapshot::data::{self, DataVerdict};
use crate::snapshot::{NetView, Snapshot};
use crate::xml::Span;

pub(crate) struct Lens {
    pub(crate) span: Span,
    pub(crate) title: String,
}

pub(crate) fn lenses(snapshot: &Snapshot, cancel: &Cancel) -> Cancellable<Vec<Lens>> {
    let lens = |view: NetView<'_>| {
        view.quick_flow(cancel)?;
        Ok(Lens {
            span: view.names.net_element().name_span(),
            title: title(view),
        })
    };
    snapshot.nets().map(lens).collect()
}

/// Such as "Sound · data unsound · free choice, acyclic, 3 places, 3 transitions".
fn title(view: NetView<'_>) -> String {
    let mut title = view
        .verdict()
        .map_or("not checked yet", verdict::headline)
        .to_owned();
    title[..1].make_ascii_uppercase();
    if view.is_read_whole() {
        for clause in data_clause(view)
            .into_iter()
            .chain(property_clause(view))
            .chain([verdict::class(view).as_str()])
        {
            title.extend([" · ", clause]);
        }
    }
    title
}

fn property_clause(view: NetView<'_>) -> Option<&'static str> {
    let outcomes = data::report(view)?.properties.iter().flatten();
    match outcomes
        .filter(|outcome| matches!(outcome, Ok(Outcome::Fails(_))))
        .count()
    {
        0 => None,
        1 => Some("a property fails"),
        _ => Some("properties fail"),
    }
}

fn data_clause(view: NetView<'_>) -> Option<&'static str> {
    if data::is_pending(view) {
        return Some("data not checked yet");
    }
    match data::verdict(view)? {
        DataVerdict::None => None,
        DataVerdict::Sound => Some("data sound"),
        DataVerdict::Unsound => Some("data unsound"),
        DataVerdict::Undecided => Some("data undecided"),
        DataVerdict::NotAnalyzed => Some("data not analyzed"),
    }
}
