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
    if !view.is_read_whole() {
        return title;
    }
    let results = data_clause(view).into_iter().chain(property_clause(view));
    let mut clauses: Vec<String> = results.map(str::to_owned).collect();
    for caveat in verdict::caveats(view) {
        if !clauses.contains(&caveat) {
            clauses.push(caveat);
        }
    }
    clauses.push(verdict::class(view));
    format!("{title} · {}", clauses.join(" · "))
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

#[cfg(test)]
mod tests {
    use super::title;
    use crate::ide::fixture::Fixture;
    use crate::net::EndsSetting;
    use crate::snapshot::Options;

    fn without_class(fixture: &Fixture) -> String {
        let title = title(fixture.view());
        title.rsplit_once(" · ").unwrap().0.to_owned()
    }

    #[test]
    fn a_title_tells_what_is_still_to_come() {
        let text = include_str!("../../../examples/guard-gap.pnml");
        assert_eq!(
            without_class(&Fixture::new(text)),
            "Not checked yet · data not checked yet"
        );
        assert_eq!(
            without_class(&Fixture::analyzed(text)),
            "Sound · data unsound"
        );
    }

    #[test]
    fn a_title_tells_failing_properties_and_caveats() {
        let claim = Fixture::analyzed(include_str!("../../../examples/insurance-claim.pnml"));
        assert_eq!(
            without_class(&claim),
            "Sound · data sound · a property fails"
        );
        let mut two_ends = Fixture::new(include_str!("../../../examples/two-ends.pnml"));
        two_ends.snapshot.set_options(Options {
            ends: EndsSetting::Auto,
            ..Options::default()
        });
        assert_eq!(
            without_class(&two_ends),
            "Not checked yet · 2 undeclared ends"
        );
    }
}
