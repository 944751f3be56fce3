//! DPN Verifier: the weight of an arc is its name.

use crate::pnml::label::{self, Label};
use crate::xml::Element;

/// Whether a net with these labels and places is DPN Verifier's. In other nets, a number in the
/// name of an arc only tells the arcs apart.
pub(in crate::pnml) fn wrote(labels: &[Element<'_>], places: &[Element<'_>]) -> bool {
    let lists = || labels.iter().filter(|list| list.name() == "variables");
    let is_from_prom = |variable: Element<'_>| {
        let kind = variable.value("type");
        kind.is_some_and(|kind| kind.starts_with("java."))
    };
    let has_final_place = || {
        places
            .iter()
            .any(|place| place.child("finalMarking").is_some())
    };
    let has_own_variables =
        lists().next().is_some() && !lists().flat_map(|list| list.children()).any(is_from_prom);
    has_own_variables || has_final_place()
}

/// The name of the arc, if it is a number.
pub(in crate::pnml) fn weight(arc: Element<'_>) -> Option<(u32, Label<'_>)> {
    let name = Label::of_child(arc, label::child(arc, "name")?);
    Some((label::whole_number(&name.text)?, name))
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn a_name_is_a_weight_only_in_its_files() {
        let read = Read::arc("<name><text>2</text></name>");
        read.has_arcs("t -> o");
        let with_variable = |kind: &str| {
            let variables = format!("<variables><variable type='{kind}'/></variables></net>");
            read.with("</net>", &variables)
        };
        with_variable("Real").has_arcs("t -2-> o");
        with_variable("java.lang.Double").has_arcs("t -> o");
    }
}
