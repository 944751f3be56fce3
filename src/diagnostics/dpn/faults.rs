//! Words a fault: which values get stuck where, which guards refuse them, and who wrote them.

use super::MOST_RELATED;
use super::wording::{last_values, steps};
use crate::analysis::dpn::{Fault, FaultKind, Run};
use crate::base::code::codes;
use crate::base::message::{Severity, counted, quoted};
use crate::data::dpn::{Field, Origin, VariableId};
use crate::diagnostics::data::faults::{DATA_DEAD_TRANSITION, DATA_ENDLESS_LOOP, DATA_STUCK};
use crate::diagnostics::{Diagnostic, Namer, Related};
use crate::net::{Node, PlaceId, TransitionId};
use crate::pnml::guard::{Labels, readable};
use crate::snapshot::{NetView, dpn};

codes! {
    DATA_IMPROPER_COMPLETION {
        name: "data-improper-completion",
        meaning: "A run that the guards allow reaches the end, and leaves other tokens behind.",
        advice: "Join the branches, or let the guards exclude each other.",
    }
    DATA_UNBOUNDED {
        name: "data-unbounded",
        meaning: "The guards let a loop repeat forever, and each round leaves more tokens.",
        advice: "Take the extra tokens within the loop, or let a guard limit its rounds.",
    }
}

struct Wording<'a> {
    view: NetView<'a>,
    labels: &'a Labels<'a>,
    fault: &'a Fault,
    /// Where the tokens that play a part are.
    places: Vec<PlaceId>,
    namer: Namer<'a>,
}

pub(crate) fn describe(view: NetView<'_>, labels: &Labels<'_>, fault: &Fault) -> Diagnostic {
    let places = fault
        .run
        .as_ref()
        .map_or_else(Vec::new, |run| blamed_places(view, fault, run));
    let writers = fault
        .run
        .iter()
        .flat_map(|run| fault.variables.iter().filter_map(|&id| run.last_writer(id)));
    let transitions = fault
        .refusing
        .iter()
        .chain(&fault.starved)
        .copied()
        .chain(writers);
    let mut named: Vec<Node> = places
        .iter()
        .take(MOST_RELATED)
        .map(|&place| place.into())
        .collect();
    for transition in transitions.take(2 * MOST_RELATED).map(Node::from) {
        if !named.contains(&transition) {
            named.push(transition);
        }
    }
    let wording = Wording {
        view,
        labels,
        fault,
        places,
        namer: Namer::new(view.names, named),
    };
    match &fault.run {
        Some(run) => wording.of_run(run),
        None => wording.dead(),
    }
}

fn blamed_places(view: NetView<'_>, fault: &Fault, run: &Run) -> Vec<PlaceId> {
    let net = view.net;
    let repeated = &run.firings[run.repeat_from.unwrap_or(run.firings.len())..];
    let grows = |place: PlaceId| {
        let weights = |arcs: &[crate::net::NetArc]| -> u64 {
            arcs.iter()
                .filter(|arc| arc.place == place)
                .map(|arc| u64::from(arc.weight))
                .sum()
        };
        let put: u64 = repeated
            .iter()
            .map(|one| weights(net.outputs(one.transition)))
            .sum();
        put > repeated
            .iter()
            .map(|one| weights(net.inputs(one.transition)))
            .sum()
    };
    let is_refused = |place| fault.refusing.iter().any(|&one| net.takes_from(one, place));
    let is_left = |place| !net.consumers(place).is_empty() || run.marking.tokens(place) > 1;
    let filters: [&dyn Fn(PlaceId) -> bool; 4] = [&grows, &is_refused, &is_left, &|_| true];
    let mut choices = filters
        .into_iter()
        .map(|keeps| run.marking.places().filter(|&place| keeps(place)).collect());
    choices
        .find(|places: &Vec<PlaceId>| !places.is_empty())
        .unwrap_or_default()
}

impl Wording<'_> {
    fn of_run(&self, run: &Run) -> Diagnostic {
        let Self { fault, namer, .. } = self;
        let at = match self.places.is_empty() {
            true => "with no token left".to_owned(),
            false => format!("at {}", namer.list(self.places.iter().copied())),
        };
        let with = match fault.variables.is_empty() {
            true => String::new(),
            false => format!(" with {}", last_values(self.view, run, &fault.variables)),
        };
        let places = namer.list(self.places.iter().copied());
        let (code, message, label) = match fault.kind {
            FaultKind::Stuck if fault.refusing.is_empty() => (
                DATA_STUCK,
                format!(
                    "a run that the guards allow gets stuck {at}: no transition has its tokens"
                ),
                "",
            ),
            FaultKind::Stuck => (
                DATA_STUCK,
                format!("a case{with} gets stuck {at}: {}", self.refusal()),
                "the case stays here",
            ),
            FaultKind::Endless => {
                let why = if fault.refusing.is_empty() {
                    String::new()
                } else {
                    format!(": {}", self.refusal())
                };
                (
                    DATA_ENDLESS_LOOP,
                    format!("a case{with} {at} can never end{why}"),
                    "the case keeps coming back here",
                )
            }
            FaultKind::Unbounded => {
                let round = counted(run.firings.len() - run.repeat_from.unwrap_or(0), "step");
                let message = format!(
                    "the guards let the last {round} of a run repeat forever, \
                     and tokens pile up on {places}"
                );
                (DATA_UNBOUNDED, message, "")
            }
            FaultKind::ImproperCompletion | FaultKind::Dead => {
                let message = format!(
                    "a run that the guards allow reaches the end, \
                     but leaves a token too many on {places}"
                );
                (DATA_IMPROPER_COMPLETION, message, "")
            }
        };
        let help = match fault.kind {
            FaultKind::Stuck | FaultKind::Endless => self.advice(run),
            _ => code.advice().trim_end_matches('.').to_lowercase(),
        };
        let needs = fault
            .refusing
            .iter()
            .take(MOST_RELATED)
            .map(|&one| self.need(one));
        let sources = fault
            .variables
            .iter()
            .take(MOST_RELATED)
            .map(|&id| self.source(run, id));
        Diagnostic {
            label: label.to_owned(),
            related: needs.chain(sources).collect(),
            run: steps(self.view, namer, run),
            ..namer.diagnostic(code, Severity::Error, message, help)
        }
    }

    fn refusal(&self) -> String {
        match self.fault.refusing[..] {
            [only] => format!("the guard of {} refuses it", self.namer.name(only)),
            _ => format!(
                "the guards of {} refuse it",
                self.namer.list(self.fault.refusing.iter().copied())
            ),
        }
    }

    fn advice(&self, run: &Run) -> String {
        let fault = self.fault;
        if fault.refusing.is_empty() {
            return "compare the guards on the way here, and the branches that they choose"
                .to_owned();
        }
        let mut writers: Vec<TransitionId> = fault
            .variables
            .iter()
            .filter_map(|&id| run.last_writer(id))
            .collect();
        writers.sort_unstable();
        writers.dedup();
        let prevent = match writers.is_empty() {
            true => "write other values first".to_owned(),
            false => format!("keep {} from writing them", self.namer.list(writers)),
        };
        let all = fault.values.as_ref().filter(|values| values.is_exact);
        let when = all.map(|values| format!("this happens for {}; ", quoted(&values.to_string())));
        format!(
            "{}let a guard accept these values, or {prevent}",
            when.unwrap_or_default()
        )
    }

    /// The guard in one spelling, quoted.
    fn guard(&self, transition: TransitionId) -> Option<String> {
        let model = dpn::model(self.view);
        let text = model.sources().transitions[transition.index()]
            .guard
            .as_ref()?;
        Some(quoted(&readable(
            model.action(transition).guard.as_ref()?,
            text,
        )))
    }

    fn need(&self, transition: TransitionId) -> Related {
        let need = self
            .guard(transition)
            .unwrap_or_else(|| "a value within the bounds of what it writes".to_owned());
        Related {
            span: self.labels.guard_span(transition),
            message: format!("{} needs {need}", self.namer.name(transition)),
        }
    }

    /// Where the variable got its value.
    fn source(&self, run: &Run, id: VariableId) -> Related {
        let value = last_values(self.view, run, &[id]);
        if let Some(writer) = run.last_writer(id) {
            return self
                .namer
                .at(writer, format!("{} wrote {value}", self.namer.name(writer)));
        }
        let length = dpn::model(self.view).variable(id).name.len();
        Related {
            span: self.labels.locator()(&Origin::Variable(id, Field::Name).at(0..length)),
            message: format!("{value} is the initial value"),
        }
    }

    fn dead(&self) -> Diagnostic {
        let Self { fault, namer, .. } = self;
        let Some(&transition) = fault.refusing.first() else {
            let who = namer.list(fault.starved.iter().copied());
            let message =
                format!("no data can fire {who}: no run that the guards allow brings the tokens");
            let help =
                "compare the guards before it: they never mark all its input places together";
            return namer.diagnostic(
                DATA_DEAD_TRANSITION,
                Severity::Error,
                message,
                help.to_owned(),
            );
        };
        let why = match self.guard(transition) {
            Some(guard) => format!("its guard {guard} never holds"),
            None => "the bounds of what it writes leave no value".to_owned(),
        };
        let offered = fault.values.as_ref().map(|values| {
            format!(
                "whenever it has its tokens, {}; ",
                quoted(&values.to_string())
            )
        });
        let help = format!(
            "{}change the guard, or remove the transition",
            offered.unwrap_or_default()
        );
        let model = dpn::model(self.view);
        let writers = fault.variables.iter().flat_map(|&id| {
            let name = quoted(&model.variable(id).name);
            model.writers(id).map(move |writer| {
                namer.at(writer, format!("{} writes {name}", namer.name(writer)))
            })
        });
        let starved = fault
            .starved
            .iter()
            .map(|&one| namer.at(one, format!("{} never gets its tokens", namer.name(one))));
        let message = format!("no data can fire {}: {why}", namer.name(transition));
        Diagnostic {
            label: "never fires".to_owned(),
            related: writers
                .take(MOST_RELATED)
                .chain(starved.take(MOST_RELATED))
                .collect(),
            ..namer.diagnostic(DATA_DEAD_TRANSITION, Severity::Error, message, help)
        }
    }
}
