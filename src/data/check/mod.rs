//! Resolves names and checks shapes: from the strings of a net to its [`Model`].

mod clause;
mod colors;
mod kinds;
mod locals;
mod operators;
mod terms;

use rustc_hash::{FxHashMap, FxHashSet};

use super::color::Color;
use super::constants::Constants;
use super::model::{Behaviour, Model, Property, Removed, Sources, Transition};
use super::text::ast::{Body, Cases, Declaration, Name, RemovedTransition, Transformer};
use super::text::lexer::Version;
use super::text::{parse_declarations, parse_transformer};
use super::{Origin, Problem, ProblemKind, Site};
use crate::net::{Net, NetArc, PlaceId, TransitionId};
use crate::reduce::TermId;
use clause::Scope;
use terms::Signature;

struct Checker {
    model: Model,
    place_ids: FxHashMap<String, PlaceId>,
    /// The places of each named term.
    signatures: FxHashMap<TermId, Signature>,
}

type Declared = Vec<(Origin, Declaration)>;

impl Model {
    pub(crate) fn new(net: &Net, sources: Sources) -> Self {
        check(net, sources)
    }
}

fn check(net: &Net, sources: Sources) -> Model {
    let mut problems = Vec::new();
    let mut declared = Declared::new();
    for (index, text) in sources.declarations.iter().enumerate() {
        let origin = Origin::Declarations(index);
        declared.extend(
            parse_declarations(text, origin, sources.version(origin), &mut problems)
                .into_iter()
                .map(|parsed| (origin, parsed)),
        );
    }
    let place_ids = net
        .places()
        .rev()
        .map(|place| (sources.places[place.index()].id.clone(), place))
        .collect();
    let model = Model {
        sources,
        constants: Constants::default(),
        named_colors: FxHashMap::default(),
        colors: Vec::new(),
        removed_places: Vec::new(),
        transitions: Vec::new(),
        removed_transitions: Vec::new(),
        terms: Vec::new(),
        named_terms: FxHashMap::default(),
        properties: Vec::new(),
        problems,
        has_errors: false,
    };
    let mut checker = Checker {
        model,
        place_ids,
        signatures: FxHashMap::default(),
    };
    declared.retain(first_of_its_name(&mut checker));
    checker.colors(&declared);
    checker.transitions(net, &declared);
    checker.properties(net, &declared);
    checker.finish()
}

/// A filter that reports and drops each declaration whose name is taken.
fn first_of_its_name(checker: &mut Checker) -> impl FnMut(&(Origin, Declaration)) -> bool {
    let mut seen = FxHashSet::from_iter([("color", "Bool".to_owned())]);
    move |(origin, Declaration { name, body })| {
        let kind = match body {
            Body::Color(_) => "color",
            Body::Property(_) => "property",
            Body::Place(_) => "place",
            Body::Transition(_) | Body::Term(_) => "removed transition or term",
        };
        let in_net = kind == "place" && checker.place_ids.contains_key(&name.text);
        let is_built_in = kind == "color"
            && checker.model.sources.version(*origin) == Version::Two
            && Color::built_in(&name.text).is_some();
        let is_first = !in_net && !is_built_in && seen.insert((kind, name.text.clone()));
        if !is_first {
            let message = format!("there is already a {kind} called `{}`", name.text);
            let help = if in_net {
                "give the place in the net another id"
            } else if is_built_in {
                "it is built in; give this one another name"
            } else {
                "give one of them another name"
            };
            checker.report(
                Problem::new(ProblemKind::DuplicateName, *origin, &name.span, message).help(help),
            );
        }
        is_first
    }
}

impl Checker {
    fn report(&mut self, problem: Problem) {
        self.model.problems.push(problem);
    }

    fn or_report<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.report(problem)).ok()
    }

    fn transitions(&mut self, net: &Net, declared: &Declared) {
        let places = |arcs: &[NetArc]| arcs.iter().map(|arc| arc.place).collect();
        self.model.transitions = net
            .transitions()
            .map(|t| Transition {
                inputs: places(net.inputs(t)),
                outputs: places(net.outputs(t)),
                behaviour: Behaviour::Free,
            })
            .collect();
        for (origin, Declaration { name, body }) in declared {
            if let Body::Transition(removed) = body {
                let term = removed
                    .as_ref()
                    .and_then(|removed| self.removed_transition(*origin, name, removed));
                self.model.named_terms.insert(name.text.clone(), term);
            }
        }
        for (origin, Declaration { name, body }) in declared {
            if let Body::Term(term) = body {
                let checked = term.as_ref().and_then(|term| self.term(*origin, term));
                self.model
                    .named_terms
                    .insert(name.text.clone(), checked.as_ref().map(|&(id, _)| id));
                self.signatures.extend(checked);
            }
        }
        for transition in net.transitions() {
            let origin = Origin::Transformer(transition);
            let version = self.model.sources.version(origin);
            let text = self.model.sources.transitions[transition.index()]
                .text
                .as_ref();
            self.model.transitions[transition.index()].behaviour = match text
                .map(|text| parse_transformer(text, origin, version, &mut self.model.problems))
            {
                None => self.cases(transition, origin, None),
                Some(Transformer::Cases(cases)) => self.cases(transition, origin, Some(&cases)),
                Some(Transformer::Composed(term)) => term
                    .and_then(|term| self.composed(transition, &term))
                    .map_or(Behaviour::Broken, Behaviour::Composed),
            };
        }
    }

    fn removed_transition(
        &mut self,
        origin: Origin,
        name: &Name,
        removed: &RemovedTransition,
    ) -> Option<TermId> {
        let [inputs, outputs] = [&removed.inputs, &removed.outputs].map(|names| {
            let places: Vec<_> = names
                .iter()
                .map(|name| self.or_report(self.place(origin, name)))
                .collect();
            let mut places: Vec<PlaceId> = places.into_iter().collect::<Option<_>>()?;
            places.sort_unstable();
            places.dedup();
            Some(places)
        });
        let id = TransitionId::new(self.model.transitions.len());
        self.model.transitions.push(Transition {
            inputs: inputs?,
            outputs: outputs?,
            behaviour: Behaviour::Broken,
        });
        let cases = removed.cases.as_ref().map(|cases| Site {
            origin,
            span: cases.span.clone(),
        });
        self.model.removed_transitions.push(Removed {
            name: name.text.clone(),
            cases,
        });
        match self.cases(id, origin, removed.cases.as_ref()) {
            Behaviour::Broken => None,
            behaviour => {
                self.model.transitions[id.index()].behaviour = behaviour;
                Some(self.leaf(id))
            }
        }
    }

    fn place(&self, origin: Origin, name: &Name) -> Result<PlaceId, Problem> {
        self.place_ids.get(&name.text).copied().ok_or_else(|| {
            Problem::new(
                ProblemKind::UnknownName,
                origin,
                &name.span,
                format!("there is no place `{}`", name.text),
            )
            .suggest(&name.text, self.place_ids.keys().map(String::as_str))
        })
    }

    fn cases(&mut self, id: TransitionId, origin: Origin, cases: Option<&Cases>) -> Behaviour {
        let Transition {
            inputs, outputs, ..
        } = &self.model.transitions[id.index()];
        let has_colors = inputs
            .iter()
            .chain(outputs)
            .all(|place| self.model.colors[place.index()].is_some());
        let Some(cases) = cases else {
            return if has_colors {
                Behaviour::Free
            } else {
                Behaviour::Broken
            };
        };
        let scope = Scope {
            inputs,
            outputs,
            transition: Some(self.model.transition_id(id)),
        };
        let mut problems = Vec::new();
        let clauses: Vec<_> = cases
            .lines
            .iter()
            .map(|line| self.clause(origin, line, &scope, &mut problems))
            .collect();
        if cases.complete && cases.lines.is_empty() {
            let message = format!(
                "this transformer has no case, so `{}` never fires",
                self.model.transition_id(id)
            );
            let help = "write a case such as `p(x) -> q(x)`, \
                        or remove the transformer to allow any output";
            problems.push(
                Problem::new(ProblemKind::NeverApplies, origin, &cases.span, message).help(help),
            );
        }
        self.model.problems.append(&mut problems);
        let clauses = clauses
            .into_iter()
            .collect::<Option<_>>()
            .filter(|_| cases.complete && has_colors);
        clauses.map_or(Behaviour::Broken, Behaviour::Cases)
    }

    fn properties(&mut self, net: &Net, declared: &Declared) {
        let start_places: Vec<PlaceId> = net
            .places()
            .filter(|&place| net.producers(place).is_empty())
            .collect();
        let end_places: Vec<PlaceId> = net
            .places()
            .filter(|&place| net.consumers(place).is_empty())
            .collect();
        let scope = Scope {
            inputs: &start_places,
            outputs: &end_places,
            transition: None,
        };
        for &(origin, Declaration { ref name, ref body }) in declared {
            let Body::Property(line) = body else { continue };
            let mut problems = Vec::new();
            let clause = line
                .as_ref()
                .and_then(|line| self.clause(origin, line, &scope, &mut problems));
            self.model.problems.append(&mut problems);
            let site = Site {
                origin,
                span: name.span.clone(),
            };
            self.model.properties.push(Property {
                name: name.text.clone(),
                site,
                clause,
            });
        }
    }

    fn finish(mut self) -> Model {
        let model = &mut self.model;
        model
            .problems
            .sort_by_key(|problem| (problem.site.origin, problem.site.span.start));
        let in_property = |Site { origin, span }: &Site| {
            let text = model.sources.text(*origin);
            let line = text[..span.start]
                .rfind(['\n', '\r'])
                .map_or(0, |newline| newline + 1);
            matches!(origin, Origin::Declarations(_))
                && text[line..].split_whitespace().next() == Some("property")
        };
        model.has_errors = model.sources.is_incomplete
            || model
                .problems
                .iter()
                .any(|problem| problem.kind.is_error() && !in_property(&problem.site))
            || model
                .transitions
                .iter()
                .any(|transition| matches!(transition.behaviour, Behaviour::Broken));
        self.model
    }
}
