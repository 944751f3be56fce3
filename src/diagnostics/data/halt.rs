//! Words why the data analysis has no answer.

use crate::analysis::Verdict;
use crate::analysis::data::{Halt, Work};
use crate::base::message::quoted;
use crate::net::{Node, TransitionId};
use crate::snapshot::NetView;
use crate::snapshot::data::model;

/// Why there is no answer, as a clause; what to try; and the node that it is about.
pub(crate) fn explain(view: NetView<'_>, halt: Halt) -> (String, String, Option<Node>) {
    let node = match halt {
        Halt::Weighted(arc) => Some(arc.transition.into()),
        Halt::Crowded(place) => Some(place.into()),
        Halt::OverBudget(at) | Halt::Unknown(at) => at.map(|(_, transition)| transition.into()),
        _ => None,
    };
    (reason(view, halt), help(view, halt), node)
}

fn reason(view: NetView<'_>, halt: Halt) -> String {
    let say = |node: Node| quoted(&view.names.short_label(node));
    let during = |at: Option<(Work, TransitionId)>| {
        let Some((work, transition)) = at else {
            return String::new();
        };
        let name = say(transition.into());
        match work {
            Work::Transformer => format!(" in the transformer of {name}"),
            Work::Composition => {
                format!(" when {name} was composed with the transitions before it")
            }
            Work::Loop => format!(" when the loop through {name} was repeated"),
            Work::Search => format!(" when the values that reach {name} were followed"),
        }
    };
    match halt {
        Halt::Errors => "the colors or transformers have errors".to_owned(),
        Halt::Weighted(arc) => format!(
            "{} moves {} tokens of the colored place {} at once",
            say(arc.transition.into()),
            arc.weight,
            say(arc.place.into())
        ),
        Halt::Crowded(place) => format!(
            "the colored place {} gets too many tokens to keep their values apart",
            say(place.into())
        ),
        Halt::Boundary => "colors are not analyzed between markings of this kind".to_owned(),
        Halt::Overshoots => "a case can have the tokens of a final marking, and more".to_owned(),
        Halt::Unknown(at) => format!("the arithmetic was beyond the solver{}", during(at)),
        Halt::OverBudget(at) => format!("the budget ran out{}", during(at)),
        Halt::Cancelled | Halt::TooManyPairs => "the budget ran out".to_owned(),
    }
}

fn help(view: NetView<'_>, halt: Halt) -> String {
    let simplify = match model(view).magnitude() {
        Some(_) => "use smaller ranges, above all where two variables are multiplied or divided",
        None => "give each place a finite color with small ranges",
    };
    let help = match halt {
        Halt::Errors => "fix those first",
        Halt::Boundary => {
            "start with one token, give each transition an input place, \
             and end with at most one token on each colored place"
        }
        _ if view.verdict() == Some(Verdict::Unsound) => "repair the control flow first",
        Halt::Overshoots => "join the branches before the end",
        Halt::Weighted(_) => {
            "a case names one token for each place; \
             move the tokens one by one, or through places of their own"
        }
        Halt::Crowded(_) => "let fewer tokens wait there at once, or take its color away",
        Halt::Unknown(_) => simplify,
        Halt::OverBudget(_) | Halt::Cancelled | Halt::TooManyPairs => {
            return format!(
                "{simplify}, or raise the budget of {} with `--max-nodes` \
                 or the setting `pnml.data.maxNodes`",
                view.options.max_nodes
            );
        }
    };
    help.to_owned()
}
