//! Words a fault in the data.

use crate::analysis::data::{DataFault, FaultKind, Run, Token};
use crate::base::code::codes;
use crate::base::message::{Severity, listed, quoted};
use crate::data::Value;
use crate::diagnostics::{Diagnostic, Namer, Step};
use crate::net::Node;
use crate::snapshot::NetView;

codes! {
    DATA_STUCK {
        name: "data-stuck",
        meaning: "A value reaches a place where no transition accepts it.",
        advice: "Add a case for the value, or keep it from getting there.",
    }
    DATA_ENDLESS_LOOP {
        name: "data-endless-loop",
        meaning: "A value can enter a loop and never leave it.",
        advice: "Let an exit of the loop accept the value.",
    }
    DATA_DEAD_TRANSITION {
        name: "data-dead-transition",
        meaning: "No data can fire a transition.",
        advice: "Change its condition, or remove it.",
    }
}

const MOST_RELATED: usize = 6;

/// In a net with unsound control flow, the other faults may only repeat what is reported there.
pub(super) fn is_caused_by_data(fault: &DataFault) -> bool {
    match fault.kind {
        FaultKind::Stuck => !fault.transitions.is_empty(),
        FaultKind::Endless => false,
        FaultKind::Dead => !fault.tokens.is_empty(),
    }
}

/// `` `p(5), q(A)` ``.
fn show(view: NetView<'_>, tokens: &[Token]) -> String {
    quoted(
        &tokens
            .iter()
            .map(|token| token.value.on(&view.names.short_id(token.place)))
            .collect::<Vec<_>>()
            .join(", "),
    )
}

/// The tokens that play a part: those that the fault's transitions take, if there are any.
fn blamed_tokens(view: NetView<'_>, fault: &DataFault) -> Vec<Token> {
    let is_taken = |token: &Token| {
        fault
            .transitions
            .iter()
            .any(|&one| view.net.takes_from(one, token.place))
    };
    let is_inside = |token: &Token| !view.net.consumers(token.place).is_empty();
    let filters: [&dyn Fn(&Token) -> bool; 3] = [
        &|token| is_taken(token) && token.value != Value::Plain,
        &is_taken,
        &is_inside,
    ];
    let mut choices = filters.into_iter().map(|keeps| {
        fault
            .tokens
            .iter()
            .filter(|token| keeps(token))
            .cloned()
            .collect::<Vec<_>>()
    });
    choices
        .find(|tokens| !tokens.is_empty())
        .unwrap_or_else(|| fault.tokens.clone())
}

/// The values that do the same as the example, if there are others.
fn all_values(fault: &DataFault, example: &str) -> Option<String> {
    let rows = fault
        .values
        .rows
        .iter()
        .map(|row| quoted(format!("{} {}", row.tokens.join(", "), row.ranges()).trim_end()));
    let all = listed(
        rows.chain((!fault.values.is_complete).then(|| "others".to_owned())),
        "and",
    );
    let has_values = fault.values.rows.iter().any(|row| !row.tokens.is_empty());
    (has_values && all != example).then_some(all)
}

pub(crate) fn describe(view: NetView<'_>, fault: &DataFault) -> Diagnostic {
    let tokens = blamed_tokens(view, fault);
    let mut places: Vec<Node> = tokens.iter().map(|token| token.place.into()).collect();
    places.dedup();
    let transitions: Vec<Node> = fault
        .transitions
        .iter()
        .take(MOST_RELATED)
        .map(|&one| one.into())
        .collect();
    let named = if fault.kind == FaultKind::Dead {
        [transitions, places]
    } else {
        [places, transitions]
    }
    .concat();
    let namer = Namer::new(view.names, named);
    let (example, who) = (
        show(view, &tokens),
        namer.list(fault.transitions.iter().copied()),
    );
    let input = fault
        .run
        .as_ref()
        .filter(|run| run.input != Value::Plain)
        .map(|run| quoted(&run.input.to_string()));
    let from_input = input
        .as_ref()
        .map(|input| format!(" for the input {input}"))
        .unwrap_or_default();
    let for_input = input
        .map(|input| format!("for the input {input}, "))
        .unwrap_or_default();
    let all = all_values(fault, &example);
    let (code, message, label, help, role) = match fault.kind {
        FaultKind::Stuck => {
            let why = match fault.transitions.len() {
                0 => "no transition is enabled".to_owned(),
                1 => format!("{who} does not accept it"),
                2 => format!(
                    "neither {} nor {} accepts it",
                    namer.name(fault.transitions[0]),
                    namer.name(fault.transitions[1])
                ),
                _ => format!("none of {who} accepts it"),
            };
            let help = match (all, fault.transitions.is_empty()) {
                (_, true) => "look at the guards that let the case get here".to_owned(),
                (Some(all), _) => {
                    format!(
                        "{all} get stuck here; add a case for them, such as one that ends in \
                         `otherwise`"
                    )
                }
                (None, _) => "add a case for it, such as one that ends in `otherwise`".to_owned(),
            };
            (
                DATA_STUCK,
                format!("{for_input}{example} gets stuck: {why}"),
                "the value stays here",
                help,
                "does not accept it",
            )
        }
        FaultKind::Endless => {
            let message = format!(
                "{for_input}{example} loops forever through {who}: it can never reach the end"
            );
            let help = match all {
                Some(all) => {
                    format!("{all} can never leave; let a way out of the loop accept them")
                }
                None => "let a way out of the loop accept it".to_owned(),
            };
            (
                DATA_ENDLESS_LOOP,
                message,
                "the value keeps coming back here",
                help,
                "is part of the loop",
            )
        }
        FaultKind::Dead if tokens.is_empty() => {
            let help = "the guards before it never mark all its input places together".to_owned();
            (
                DATA_DEAD_TRANSITION,
                format!("no data can fire {who}: no run enables it"),
                "",
                help,
                "",
            )
        }
        FaultKind::Dead => {
            let message = format!(
                "no data can fire {who}: it accepts nothing that reaches it, such as \
                 {example}{from_input}"
            );
            let help = format!(
                "only {} can reach it; change its cases, or remove it",
                all.unwrap_or(example)
            );
            (DATA_DEAD_TRANSITION, message, "never fires", help, "")
        }
    };
    let related = fault
        .transitions
        .iter()
        .take(MOST_RELATED)
        .filter(|_| !role.is_empty());
    Diagnostic {
        label: label.to_owned(),
        related: related
            .map(|&one| namer.at(one, format!("{} {role}", namer.name(one))))
            .collect(),
        run: fault
            .run
            .as_ref()
            .filter(|run| run.is_whole)
            .map(|run| steps(view, &namer, run))
            .unwrap_or_default(),
        ..namer.diagnostic(code, Severity::Error, message, help)
    }
}

/// The run's steps, each with the values that it puts.
fn steps(view: NetView<'_>, namer: &Namer<'_>, run: &Run) -> Vec<Step> {
    let mut steps = namer.run(
        &run.firings
            .iter()
            .map(|firing| firing.transition)
            .collect::<Vec<_>>(),
    );
    for step in &mut steps {
        let put = &run.firings[step.number - 1].put;
        if !put.is_empty() {
            step.name = format!("{} (giving {})", step.name, show(view, put));
        }
    }
    steps
}
