//! Reads a term into a tree of bounded depth, with the net's own operators written out.

use std::borrow::Cow;

use super::declarations::Declarations;
use super::{DEEPEST_TERM, Obstacle, Read, id_of, name_of, only_child, only_term};
use crate::base::message::{counted, quoted};
use crate::xml::Element;

#[derive(Clone)]
pub(super) struct Term<'t> {
    /// Its name is the operator.
    pub(super) element: Element<'t>,
    pub(super) operands: Vec<Term<'t>>,
}

impl<'t> Term<'t> {
    pub(super) fn operator(&self) -> &'t str {
        match self.element.name() {
            "dot" => "dotconstant",
            name => name,
        }
    }

    pub(super) fn exactly<const N: usize>(&self) -> Read<&[Term<'t>; N]> {
        self.operands[..].try_into().map_err(|_| {
            let reason = format!(
                "takes {}, but has {}",
                counted(N, "operand"),
                self.operands.len()
            );
            Obstacle::of_operator(self.element, &reason)
        })
    }
}

/// The parameters of the operator whose definition is being read.
type Arguments<'a, 't> = &'a [(Cow<'t, str>, Term<'t>)];

/// Tools write a long `and`, `or` or sum as pairs inside pairs, which counts as one level.
fn operands_of<'t>(element: Element<'t>) -> Read<Vec<Element<'t>>> {
    let is_chain = matches!(element.name(), "and" | "or" | "add");
    let (mut operands, mut open) = (Vec::new(), vec![element.children()]);
    while let Some(children) = open.last_mut() {
        let Some(child) = children.next() else {
            open.pop();
            continue;
        };
        if child.name() == "subterm" {
            let operand = only_term(child)?;
            if is_chain && operand.name() == element.name() && operand.child("subterm").is_some() {
                open.push(operand.children());
            } else {
                operands.push(operand);
            }
        } else if !holds_sort(element) {
            return Err(Obstacle::of_operator(
                child,
                "stands where a `<subterm>` belongs",
            ));
        }
    }
    Ok(operands)
}

fn holds_sort(operator: Element<'_>) -> bool {
    matches!(
        operator.name(),
        "all"
            | "empty"
            | "numberconstant"
            | "finiteintrangeconstant"
            | "stringconstant"
            | "emptylist"
            | "makelist"
    )
}

impl<'t> Declarations<'t> {
    pub(super) fn term(&self, element: Element<'t>) -> Read<Term<'t>> {
        self.term_at(element, &[], 0)
    }

    fn descend(&self, element: Element<'t>, depth: usize) -> Read<usize> {
        self.spend(1, element)?;
        if depth == DEEPEST_TERM {
            return Err(Obstacle::new(
                element,
                format!("a term is nested more than {DEEPEST_TERM} levels deep"),
            ));
        }
        Ok(depth + 1)
    }

    fn term_at(
        &self,
        element: Element<'t>,
        arguments: Arguments<'_, 't>,
        depth: usize,
    ) -> Read<Term<'t>> {
        let variable = element
            .value("refvariable")
            .filter(|_| element.name() == "variable");
        if let Some((_, argument)) = arguments
            .iter()
            .find(|(parameter, _)| Some(parameter) == variable.as_ref())
        {
            return self.copy(argument, depth);
        }
        let depth = self.descend(element, depth)?;
        let operands = operands_of(element)?
            .into_iter()
            .map(|operand| self.term_at(operand, arguments, depth));
        let mut operands = operands.collect::<Read<Vec<_>>>()?;
        match element.name() {
            "tuple" if operands.len() == 1 => Ok(operands.remove(0)),
            // A missing count is 1. A number alone might be the count as well as the token.
            "numberof" if operands.len() == 1 && operands[0].operator() != "numberconstant" => {
                Ok(operands.remove(0))
            }
            "useroperator" => match self.declaration(element) {
                Ok(operator) if operator.name() == "namedoperator" => {
                    self.call(element, operator, operands, depth)
                }
                Ok(_) => Ok(Term { element, operands }),
                Err(_) => Ok(Term {
                    element: self.dot_named_by(element).unwrap_or(element),
                    operands,
                }),
            },
            _ => Ok(Term { element, operands }),
        }
    }

    fn call(
        &self,
        call: Element<'t>,
        operator: Element<'t>,
        operands: Vec<Term<'t>>,
        depth: usize,
    ) -> Read<Term<'t>> {
        let parameters: Vec<_> = operator
            .child("parameter")
            .into_iter()
            .flat_map(Element::children)
            .collect();
        let obstacle = |what: String| {
            Obstacle::new(
                call,
                format!("the operator {} {what}", quoted(&name_of(operator))),
            )
        };
        if parameters.len() != operands.len() {
            return Err(obstacle(format!(
                "takes {}, but has {}",
                counted(parameters.len(), "operand"),
                operands.len()
            )));
        }
        let definition = operator
            .child("def")
            .ok_or_else(|| obstacle("has no `<def>`".to_owned()))?;
        let arguments: Vec<_> = parameters.into_iter().map(id_of).zip(operands).collect();
        self.term_at(only_child(definition)?, &arguments, depth)
    }

    fn copy(&self, term: &Term<'t>, depth: usize) -> Read<Term<'t>> {
        let depth = self.descend(term.element, depth)?;
        let operands = term
            .operands
            .iter()
            .map(|operand| self.copy(operand, depth))
            .collect::<Read<_>>()?;
        Ok(Term {
            element: term.element,
            operands,
        })
    }
}
