//! SNAKES: Python values as tokens, and inscriptions that are trees of elements.

use super::{Dialect, Meaning, Restriction};
use crate::pnml::label::{Label, whole_number};
use crate::xml::Element;

pub(super) struct Snakes;

impl Dialect for Snakes {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        let has_colors = match label.name {
            "type" => label.owner.name() == "place" && label.element.value("domain").is_some(),
            "inscription" | "initialMarking" => self.count(label).is_some(),
            _ => false,
        };
        has_colors.then_some(Meaning::Restricts(Restriction::Colors))
    }

    /// Its `<test>`, `<inhibitor>` and `<flush>` depend on the values of the tokens, so they have
    /// no count.
    fn count(&self, label: &Label<'_>) -> Option<u32> {
        let part = label.only_part().filter(|_| label.text.is_empty())?;
        match part.name() {
            "multiset" => part.children().try_fold(0u32, |sum, item| {
                sum.checked_add(whole_number(&item.child("multiplicity")?.text())?)
            }),
            "multiarc" => part
                .children()
                .try_fold(0, |sum, token| is_one_token(token).then_some(sum + 1)),
            _ => is_one_token(part).then_some(1),
        }
    }
}

fn is_one_token(element: Element<'_>) -> bool {
    match element.name() {
        "value" => element.child("object").is_some(),
        name => matches!(name, "variable" | "expression" | "tuple"),
    }
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn tokens_are_counted_whatever_their_values() {
        let tokens = "<variable>x</variable><value><object type='int'>7</object></value>";
        Read::arc(&format!(
            "<inscription><multiarc>{tokens}</multiarc></inscription>"
        ))
        .has_arcs("t -2-> o")
        .says(&["data-not-analyzed"]);
        let item = "<item><value><object/></value><multiplicity> 2 </multiplicity></item>";
        Read::place(&format!(
            "<initialMarking><multiset>{item}{item}</multiset></initialMarking>"
        ))
        .starts_with("i o*4");
    }

    #[test]
    fn an_arc_that_tests_values_is_undecided() {
        for kind in ["test", "inhibitor", "flush"] {
            let inscription = format!("<{kind}><variable>x</variable></{kind}>");
            Read::arc(&format!("<inscription>{inscription}</inscription>")).is_undecided();
        }
    }
}
