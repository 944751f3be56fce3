//! Words the faults that put two tokens on one place.

use super::{Wording, the_loop};
use crate::analysis::Merge;
use crate::diagnostics::Namer;
use crate::snapshot::NetView;

pub(super) fn word(view: NetView<'_>, namer: &Namer<'_>, merge: &Merge) -> Wording {
    let (fork, place) = (namer.name(merge.fork), namer.name(merge.place));
    let [first, second] = merge.branches.map(|branch| namer.name(branch));
    let is_end = view.net.consumers(merge.place).is_empty();
    let arrivals = ["one token comes from here", "the other comes from here"];
    let arrivals = merge
        .arrivals
        .iter()
        .zip(arrivals)
        .map(|(&arrival, text)| namer.at(arrival, text));
    if let Some(around) = &merge.around {
        let piling = if merge.branches[0] == merge.place {
            "there".to_owned()
        } else {
            format!("on {place}")
        };
        return Wording {
            message: format!(
                "{} multiplies tokens: in each round {fork} goes on through {second} and also \
                 marks {first}, so tokens pile up {piling}",
                the_loop(namer, around)
            ),
            help: format!(
                "if {first} and {second} are alternatives, give each a transition of its own in \
                 place of {fork}; if both should run, join them again inside the loop"
            ),
            label: "gets one more token in each round",
            related: vec![
                namer.at(merge.fork, "the token is doubled here"),
                namer.at(merge.branches[1], "one token stays in the loop"),
                namer.at(merge.branches[0], "the other is not taken back"),
            ],
        };
    }
    if merge.branches[0] == merge.branches[1] {
        let outcome = if merge.branches[0] == merge.place {
            String::new()
        } else {
            format!(", and two of them reach {place}")
        };
        return Wording {
            message: format!(
                "{fork} puts more than one token on {first}{outcome}, so the case ends more \
                 than once"
            ),
            help:
                "give its arc the weight 1, or add a transition that takes all those tokens at once"
                    .to_owned(),
            label: "gets two tokens",
            related: std::iter::once(namer.at(merge.fork, "the token is doubled here"))
                .chain(arrivals)
                .collect(),
        };
    }
    let outcome = if is_end {
        "the case ends twice"
    } else {
        "it gets two tokens"
    };
    let others = merge
        .arrivals
        .iter()
        .filter(|&&arrival| arrival != merge.fork);
    let help = match others
        .map(|&arrival| namer.name(arrival))
        .collect::<Vec<String>>()[..]
    {
        [ref one, _] if namer.are_one_operator(merge.arrivals[0], merge.arrivals[1]) => {
            format!(
                "if both branches should run, make {one} an AND join; if they are alternatives, \
                 make {fork} an XOR split"
            )
        }
        [ref one, ref other] => format!(
            "if {one} and {other} should both run, join their branches in a transition before \
             {place}; if they are alternatives, make {fork} a choice"
        ),
        _ => format!(
            "remove the arc from {fork} to {place}, or lead it to a join with the other branch"
        ),
    };
    let branches = merge
        .branches
        .iter()
        .zip(["one branch starts here", "the other branch starts here"]);
    Wording {
        message: format!(
            "{fork} starts parallel branches that meet in the place {place} without a join, so \
             {outcome}"
        ),
        help,
        label: "gets a token from each branch",
        related: std::iter::once(namer.at(merge.fork, "the branches part here"))
            .chain(arrivals)
            .chain(branches.map(|(&branch, text)| namer.at(branch, text)))
            .collect(),
    }
}
