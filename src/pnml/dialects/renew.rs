//! Renew: reference nets, in which an inscription lists tokens instead of counting them.

use super::{ArcType, Dialect, Meaning, Restriction};
use crate::net::ArcKind;
use crate::pnml::label::{Label, whole_number};

const BLACK_TOKEN: &str = "[]";

pub(super) struct Renew;

impl Dialect for Renew {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        match (label.owner.name(), label.name) {
            ("transition", "uplink" | "downlink") => {
                Some(Meaning::Restricts(Restriction::Partners))
            }
            // Guards, actions and the type of a place's tokens.
            ("transition", "inscription" | "guard" | "action" | "expression" | "create")
            | ("place", "type") => {
                is_in_reference_net(label).then_some(Meaning::Restricts(Restriction::Colors))
            }
            (_, "inscription" | "initialMarking") => {
                let is_black = tokens(label)?.iter().all(|token| *token == BLACK_TOKEN);
                Some(Meaning::unless(is_black, Restriction::Colors))
            }
            _ => None,
        }
    }

    fn arc_type(&self, name: &str) -> Option<ArcType> {
        Some(match name {
            "ordinary" => ArcType::Plain,
            "both" => ArcType::BothWays,
            "clear" => ArcType::Special(ArcKind::Reset),
            _ => return None,
        })
    }

    fn count(&self, label: &Label<'_>) -> Option<u32> {
        u32::try_from(tokens(label)?.len()).ok()
    }
}

fn is_in_reference_net(label: &Label<'_>) -> bool {
    let net = label.owner.ancestors().find(|above| above.name() == "net");
    net.is_some_and(|net| net.value("type").as_deref() == Some("RefNet"))
}

/// The tokens of a list such as `[]; x`. Outside a reference net, `x` might be a number.
fn tokens<'a>(label: &'a Label<'_>) -> Option<Vec<&'a str>> {
    if whole_number(&label.text).is_some() {
        return None;
    }
    let parts = label.plain_text()?.split(';').map(str::trim);
    let tokens: Vec<&str> = parts.filter(|token| !token.is_empty()).collect();
    let is_black = tokens.iter().all(|token| *token == BLACK_TOKEN);
    // A `;` may also stand in a string.
    let is_clear = tokens.len() == 1 || !label.text.contains(['"', '\'']);
    (!tokens.is_empty() && (is_black || is_clear && is_in_reference_net(label))).then_some(tokens)
}

/// Whether the label lists tokens, so that a second label of its kind adds to them.
pub(in crate::pnml) fn lists_tokens(label: &Label<'_>) -> bool {
    tokens(label).is_some()
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn listed_tokens_add_up() {
        let black = "<inscription><text>[]; []</text></inscription><inscription>[]</inscription>";
        Read::arc(black).has_arcs("t -3-> o").says(&[]);
        Read::place("<initialMarking>[]</initialMarking><initialMarking>[]</initialMarking>")
            .starts_with("i o*2");
    }

    #[test]
    fn a_variable_is_one_token_only_in_a_reference_net() {
        let read = Read::arc("<inscription>[x, y]; z</inscription>");
        read.is_undecided();
        read.with("<net", "<net type='RefNet'")
            .has_arcs("t -2-> o")
            .says(&["data-not-analyzed"]);
    }

    #[test]
    fn an_arc_in_both_directions_is_two_arcs() {
        Read::arc("<type><text>both</text></type>").has_arcs("o -> t, t -> o");
    }
}
