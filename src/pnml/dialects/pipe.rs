//! PIPE: classes of tokens, and the labels of stochastic nets on every transition.

use super::{Dialect, Meaning};
use crate::pnml::label::{Label, whole_number};

pub(super) struct Pipe;

impl Dialect for Pipe {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        Some(match label.name {
            "arcpath" | "orientation" | "tagged" | "infiniteServer" | "stategroup"
            | "definition" => Meaning::Neutral,
            // Every transition has a rate, and `timed` says whether it counts.
            "rate" if label.stands_beside("timed") => Meaning::Neutral,
            "token" | "tokenclass" if matches!(label.owner.name(), "net" | "page") => {
                Meaning::TokenClass
            }
            _ => return None,
        })
    }

    fn count(&self, label: &Label<'_>) -> Option<u32> {
        sum_of_classes(label.plain_text()?)
    }

    fn why_no_count(&self, label: &Label<'_>) -> Option<&'static str> {
        label
            .text
            .contains("#(")
            .then_some("depends on the tokens on a place")
    }
}

/// The sum of a list of classes with a number each, such as `Default,1,Red,0`.
pub(super) fn sum_of_classes(text: &str) -> Option<u32> {
    let parts: Vec<&str> = text.split(',').collect();
    let (pairs, []) = parts.as_chunks::<2>() else {
        return None;
    };
    // `1,5` is a decimal number.
    if whole_number(parts[0]).is_some() {
        return None;
    }
    let mut counts = pairs.iter().map(|[_class, count]| whole_number(count));
    counts.try_fold(0u32, |sum, count| sum.checked_add(count?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tokens_of_all_classes_add_up() {
        assert_eq!(sum_of_classes("Default,1,Red,0,Blue, 2"), Some(3));
        for unclear in [
            "1,5",
            "Default",
            "Default,#(P0)",
            "A,1,B",
            "A,4294967295,B,1",
        ] {
            assert_eq!(sum_of_classes(unclear), None, "{unclear}");
        }
    }
}
