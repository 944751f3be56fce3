//! CoCoMoT: object-centric nets, whose tokens are tuples of objects.

use super::{Dialect, Meaning, Restriction};
use crate::pnml::label::Label;

pub(super) struct Cocomot;

impl Dialect for Cocomot {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        let has_colors = match (label.owner.name(), label.name) {
            // Other tools mean the place's paint by it.
            ("place", "color") => {
                label.is_attribute() && label.text.starts_with(char::is_alphabetic)
            }
            ("arc", "synchronization") => label.is_attribute(),
            ("arc", "inscription") => self.count(label).is_some(),
            _ => false,
        };
        has_colors.then_some(Meaning::Restricts(Restriction::Colors))
    }

    /// `o:ORDER,p:ITEM` is one token. With a type such as `ITEM LIST` it is any number of them.
    fn count(&self, label: &Label<'_>) -> Option<u32> {
        let is_word = |text: &str| {
            text.starts_with(char::is_alphabetic)
                && text.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        let is_variable = |part: &str| {
            let typed = part.trim().split_once(':');
            typed.is_some_and(|(name, sort)| is_word(name) && is_word(sort))
        };
        (label.is_attribute() && label.text.split(',').all(is_variable)).then_some(1)
    }

    fn why_no_count(&self, label: &Label<'_>) -> Option<&'static str> {
        let has_list = label.is_attribute() && label.text.contains(" LIST");
        has_list.then_some("is a list of objects, which is any number of tokens")
    }
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn a_tuple_is_one_token_but_a_list_is_not() {
        let read = Read::arc("").with("id='last'", "id='last' inscription='o:ORDER,p:ITEM'");
        read.has_arcs("t -> o").says(&["data-not-analyzed"]);
        let list = read.with("ITEM", "ITEM LIST");
        assert!(
            list.is_undecided().model.problems[0]
                .message
                .contains("a list of objects")
        );
    }
}
