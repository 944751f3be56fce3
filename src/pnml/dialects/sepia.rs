//! SEPIA: a number of black tokens, and beside it a list of colored ones.

use super::{Dialect, Meaning, Restriction};
use crate::pnml::label::{Label, whole_number};

pub(super) struct Sepia;

impl Dialect for Sepia {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        Some(match label.name {
            "inscription" | "initialMarking" => {
                Meaning::unless(colored_tokens(label)? == 0, Restriction::Colors)
            }
            "capacities" => Meaning::unless(label.is_unset(), Restriction::Capacity),
            "silent" | "tokencolors" | "subjectgraphics" | "classificationpositions" => {
                Meaning::Neutral
            }
            // Who may read and write which data is checked apart from firing.
            "accessfunctions" => Meaning::Neutral,
            "transitiontype" if label.says(&["regular", "declassification"]) => Meaning::Neutral,
            _ => return None,
        })
    }

    fn count(&self, label: &Label<'_>) -> Option<u32> {
        let colored = colored_tokens(label)?;
        match &*label.text {
            "" => Some(colored),
            black => whole_number(black)?.checked_add(colored),
        }
    }
}

fn colored_tokens(label: &Label<'_>) -> Option<u32> {
    let list = label.only_part().filter(|part| part.name() == "colors")?;
    list.children()
        .try_fold(0, |sum, token| (token.name() == "color").then_some(sum + 1))
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn colored_tokens_add_to_the_black_ones() {
        let colors = "<colors><color>red</color><color>red</color></colors>";
        Read::arc(&format!(
            "<inscription><text>1</text>{colors}</inscription>"
        ))
        .has_arcs("t -3-> o")
        .says(&["data-not-analyzed"]);
        Read::arc(&format!("<inscription>{colors}</inscription>")).has_arcs("t -2-> o");
    }
}
