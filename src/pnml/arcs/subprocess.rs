//! Checks that a subprocess page fits the arcs of the transition that it replaces.

use rustc_hash::FxHashSet;

use super::id_of;
use crate::base::message::quoted;
use crate::net::PlaceId;
use crate::pnml::codes;
use crate::pnml::nodes::{Nodes, duplicate_id};
use crate::pnml::pages::{Pages, Scope};
use crate::pnml::problem::Problem;
use crate::xml::Element;

/// A subprocess page must repeat exactly the places around its transition.
pub(super) fn check_boundaries(
    pages: &Pages<'_>,
    nodes: &Nodes<'_>,
    around: &[(Scope, PlaceId, Element<'_>)],
    problems: &mut Vec<Problem>,
) {
    let key = |&(scope, place, _): &(Scope, PlaceId, Element<'_>)| (scope, place);
    let (repeated, adjacent): (FxHashSet<_>, FxHashSet<_>) = (
        nodes.boundary.iter().map(key).collect(),
        around.iter().map(key).collect(),
    );
    for &(scope, place, copy) in &nodes.boundary {
        if pages.subprocesses[scope - 1].has_transitions && !adjacent.contains(&(scope, place)) {
            problems.push(duplicate_id(
                &id_of(copy),
                copy,
                nodes.places[place.index()],
            ));
        }
    }
    for &(scope, place, arc) in around
        .iter()
        .filter(|entry| !repeated.contains(&key(entry)))
    {
        let (page, id) = (
            pages.subprocesses[scope - 1].page,
            id_of(nodes.places[place.index()]),
        );
        let message = format!(
            "the subprocess {} has an arc with {}, but its page lacks that place",
            quoted(&id_of(page)),
            quoted(&id)
        );
        let problem = Problem::invalid(
            codes::BAD_REFERENCE,
            arc,
            message,
            "repeat the place, with the same id, on the page",
        );
        problems.push(
            problem
                .related(page, "the page of the subprocess")
                .about(&id),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    fn subprocess() -> Read {
        let inside = "<place id='i'/><place id='o'/><transition id='u'/>\
            <arc source='i' target='u'/><arc source='u' target='o'/>";
        Read::net(&format!("<page id='t'><net>{inside}</net></page>"))
    }

    #[test]
    fn the_page_replaces_the_transition() {
        subprocess().has_arcs("i -> u, u -> o").says(&[]);
    }

    #[test]
    fn a_label_on_a_replaced_arc_is_not_lost() {
        for label in ["type='inhibitor'", "weight='2'"] {
            subprocess().with("id='first'", label).is_undecided();
        }
    }
}
