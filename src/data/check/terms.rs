//! Checks that the parts of a term fit together, and adds it to the model's graph.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Checker;
use crate::data::text::ast::{Name, TermExpr, TermPart};
use crate::data::{Origin, Problem, ProblemKind, Span, listed};
use crate::net::{PlaceId, TransitionId};
use crate::reduce::{Term, TermId};

/// The places that a term takes from and puts on. A sequence changes those of its first part in
/// place, so that a fork into many branches is checked in time near to linear.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Signature {
    inputs: Rc<BTreeSet<PlaceId>>,
    outputs: Rc<BTreeSet<PlaceId>>,
}

impl Checker {
    fn add_term(&mut self, term: Term) -> TermId {
        self.model.terms.push(term);
        TermId::new(self.model.terms.len() - 1)
    }

    fn signature(&self, transition: TransitionId) -> Signature {
        let transition = &self.model.transitions[transition.index()];
        let set = |places: &[PlaceId]| Rc::new(places.iter().copied().collect());
        Signature {
            inputs: set(&transition.inputs),
            outputs: set(&transition.outputs),
        }
    }

    fn describe(&self, signature: &Signature) -> String {
        let ids = |places: &BTreeSet<PlaceId>| {
            listed(places.iter().map(|&place| self.model.place_id(place)))
        };
        format!(
            "from {} to {}",
            ids(&signature.inputs),
            ids(&signature.outputs)
        )
    }

    pub(super) fn leaf(&mut self, removed: TransitionId) -> TermId {
        let id = self.add_term(Term::Original(removed));
        self.signatures.insert(id, self.signature(removed));
        id
    }

    /// The term of a composed transformer, if it goes between the transition's own places.
    pub(super) fn composed(&mut self, transition: TransitionId, term: &TermExpr) -> Option<TermId> {
        let origin = Origin::Transformer(transition);
        let ((id, found), wanted) = (self.term(origin, term)?, self.signature(transition));
        if found != wanted {
            let (name, found, wanted) = (
                self.model.transition_id(transition),
                self.describe(&found),
                self.describe(&wanted),
            );
            let message = format!("this term goes {found}, but the arcs of `{name}` go {wanted}");
            let help =
                "restore the arcs, or change the places of the removed transitions to match them";
            self.report(
                Problem::new(ProblemKind::BadComposition, origin, &term.span, message).help(help),
            );
            return None;
        }
        Some(id)
    }

    pub(super) fn term(&mut self, origin: Origin, term: &TermExpr) -> Option<(TermId, Signature)> {
        let mut stack: Vec<Option<(TermId, Signature)>> = Vec::new();
        for part in &term.parts {
            let mut operand = || {
                stack
                    .pop()
                    .expect("the parser gives each operator its operands")
            };
            let (span, combined) = match part {
                TermPart::Name(name) => {
                    stack.push(self.named_term(origin, name));
                    continue;
                }
                TermPart::Closure(span) => (span, operand().map(|body| self.closure(body))),
                TermPart::Union(span) => (
                    span,
                    operand().zip(operand()).map(|(b, a)| self.union(a, b)),
                ),
                TermPart::Sequence(span) => (
                    span,
                    operand().zip(operand()).map(|(b, a)| self.sequence(a, b)),
                ),
            };
            stack.push(combined.and_then(|combined| self.add_combined(origin, span, combined)));
        }
        stack.pop().flatten()
    }

    fn add_combined(
        &mut self,
        origin: Origin,
        span: &Span,
        combined: Combined,
    ) -> Option<(TermId, Signature)> {
        let combined = combined
            .map_err(|message| Problem::new(ProblemKind::BadComposition, origin, span, message));
        self.or_report(combined)
            .map(|(term, signature)| (self.add_term(term), signature))
    }

    fn named_term(
        &mut self,
        origin: Origin,
        Name { text, span }: &Name,
    ) -> Option<(TermId, Signature)> {
        let id = self.model.named_terms.get(text).copied().ok_or_else(|| {
            Problem::new(
                ProblemKind::UnknownName,
                origin,
                span,
                format!("unknown removed transition or term `{text}`"),
            )
            .help("declare it with `transition`, or with `term` before its first use")
            .suggest(text, self.model.named_terms.keys().map(String::as_str))
        });
        self.or_report(id)
            .flatten()
            .map(|id| (id, self.signatures[&id].clone()))
    }

    fn closure(&self, (body, signature): (TermId, Signature)) -> Combined {
        if signature.inputs != signature.outputs {
            return Err(format!(
                "only a loop can be repeated, but this goes {}",
                self.describe(&signature)
            ));
        }
        Ok((Term::Closure(body), signature))
    }

    fn union(&self, (a, left): (TermId, Signature), (b, right): (TermId, Signature)) -> Combined {
        if left != right {
            let (left, right) = (self.describe(&left), self.describe(&right));
            return Err(format!(
                "the left side of `|` goes {left}, but the right side goes {right}"
            ));
        }
        Ok((Term::Union(a, b), left))
    }

    fn sequence(
        &self,
        (a, mut left): (TermId, Signature),
        (b, right): (TermId, Signature),
    ) -> Combined {
        let outputs = Rc::make_mut(&mut left.outputs);
        if let Some(&missing) = right.inputs.iter().find(|place| !outputs.remove(place)) {
            let id = self.model.place_id(missing);
            return Err(format!(
                "the right side of `;` takes from `{id}`, but the left side puts nothing there"
            ));
        }
        if let Some(&twice) = right.outputs.iter().find(|&&place| !outputs.insert(place)) {
            return Err(format!(
                "both sides of `;` put a token on `{}`",
                self.model.place_id(twice)
            ));
        }
        Ok((Term::Sequence(a, b), left))
    }
}

/// A new term with its places, or why its operands do not fit.
type Combined = Result<(Term, Signature), String>;
