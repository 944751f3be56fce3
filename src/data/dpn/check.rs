//! Checks the names and the types in a guard.

use super::expression::{Expression, Function, Kind, Operator};
use super::problem::{GUARD_TYPE, GUARD_UNKNOWN_NAME, GUARD_UNSUPPORTED, Problem};
use super::sources::{Origin, Site};
use super::variable::{Sort, Variable};
use crate::base::code::Code;
use crate::base::message::quoted;
use crate::data::linear::Comparison;

/// A declared name that is this many edits away from an unknown one is offered in its place.
const MOST_EDITS: usize = 2;
/// Looking for a similar name costs a pass over all variables, so only the first problems get it.
const MOST_SUGGESTIONS: usize = 50;

pub(super) struct Checker<'a> {
    pub(super) variables: &'a [Variable],
    pub(super) text: &'a str,
    pub(super) origin: Origin,
    pub(super) problems: &'a mut Vec<Problem>,
}

pub(super) fn report_unknown(
    name: &str,
    site: Site,
    variables: &[Variable],
    problems: &mut Vec<Problem>,
) {
    let lowercase = name.to_lowercase();
    let candidates = variables
        .iter()
        .filter(|_| problems.len() < MOST_SUGGESTIONS);
    let similar = candidates
        .filter(|one| one.name.len().abs_diff(name.len()) <= MOST_EDITS)
        .map(|one| {
            (
                strsim::osa_distance(&lowercase, &one.name.to_lowercase()),
                &one.name,
            )
        })
        .filter(|&(edits, _)| edits <= MOST_EDITS && edits < name.chars().count())
        .min()
        .map(|(_, name)| name.clone());
    let help = match &similar {
        Some(similar) => format!("did you mean {}?", quoted(similar)),
        None => "declare it in `<variables>`, with its type".to_owned(),
    };
    let message = format!("the variable {} is not declared", quoted(name));
    let problem = Problem::new(GUARD_UNKNOWN_NAME, site, message, &help);
    problems.push(Problem {
        suggestion: similar,
        ..problem
    });
}

impl Checker<'_> {
    fn report(&mut self, code: Code, at: &Expression, message: String, help: &str) {
        self.problems.push(Problem::new(
            code,
            self.origin.at(at.span.clone()),
            message,
            help,
        ));
    }

    fn quote(&self, part: &Expression) -> String {
        quoted(&self.text[part.span.clone()])
    }

    pub(super) fn condition(&mut self, part: &Expression) {
        if let Some(sort) = self.sort(part).filter(|&sort| sort != Sort::Truth) {
            let message = format!(
                "{} is {}, but a condition must stand here",
                self.quote(part),
                sort.noun()
            );
            self.report(GUARD_TYPE, part, message, "compare it with a value");
        }
    }

    fn number(&mut self, part: &Expression, user: &str) -> Option<Sort> {
        let sort = self.sort(part)?;
        if !sort.is_number() {
            let message = format!(
                "{} is {}, but `{user}` needs numbers",
                self.quote(part),
                sort.noun()
            );
            self.report(
                GUARD_TYPE,
                part,
                message,
                "only `==` and `!=` take other values",
            );
        }
        sort.is_number().then_some(sort)
    }

    /// `None` if a problem has been reported that leaves it open.
    fn sort(&mut self, part: &Expression) -> Option<Sort> {
        match &part.kind {
            Kind::Number(number) => Some(if number.is_whole() {
                Sort::Whole
            } else {
                Sort::Real
            }),
            Kind::Text(_) => Some(Sort::Text),
            Kind::Truth(_) => Some(Sort::Truth),
            Kind::Null => {
                let help = "a variable always has a value; a Boolean can say whether it is set";
                self.report(
                    GUARD_UNSUPPORTED,
                    part,
                    "`null` is not analyzed".to_owned(),
                    help,
                );
                None
            }
            Kind::Variable(reference) => {
                if reference.variable.is_none() {
                    let site = self.origin.at(reference.span.clone());
                    report_unknown(&reference.name, site, self.variables, self.problems);
                }
                self.variables[reference.variable?.index()].sort
            }
            Kind::Not(_) | Kind::All(_) | Kind::Any(_) => {
                for child in part.children() {
                    self.condition(child);
                }
                Some(Sort::Truth)
            }
            Kind::Minus(only) => self.number(only, "-"),
            Kind::Compare(left, comparison, right) => {
                self.comparison(part, [left, right], *comparison);
                Some(Sort::Truth)
            }
            Kind::Arithmetic(first, others) => self.arithmetic(part, first, others),
            Kind::Call(name, operands) => self.call(part, name, operands),
        }
    }

    fn comparison(&mut self, whole: &Expression, sides: [&Expression; 2], comparison: Comparison) {
        if !matches!(comparison, Comparison::Equal | Comparison::Unequal) {
            for side in sides {
                self.number(side, comparison.symbol());
            }
        } else if let (Some(left), Some(right)) = (self.sort(sides[0]), self.sort(sides[1]))
            && left != right
            && !(left.is_number() && right.is_number())
        {
            let [one, other] = sides.map(|side| self.quote(side));
            let message = format!("{one} is {}, but {other} is {}", left.noun(), right.noun());
            self.report(
                GUARD_TYPE,
                whole,
                message,
                "compare values of the same type",
            );
        }
    }

    fn arithmetic(
        &mut self,
        whole: &Expression,
        first: &Expression,
        others: &[(Operator, Expression)],
    ) -> Option<Sort> {
        let mut sort = self.number(first, others[0].0.symbol());
        for (operator, operand) in others {
            let both = sort.zip(self.number(operand, operator.symbol()));
            let is_whole = both == Some((Sort::Whole, Sort::Whole));
            if *operator == Operator::Remainder && both.is_some() && !is_whole {
                let message = "`%` is analyzed only on whole numbers".to_owned();
                self.report(
                    GUARD_UNSUPPORTED,
                    whole,
                    message,
                    "use the type Integer or Long",
                );
                return None;
            }
            let stays_whole = is_whole && *operator != Operator::Divide;
            sort = both.map(|_| if stays_whole { Sort::Whole } else { Sort::Real });
        }
        sort
    }

    fn call(&mut self, whole: &Expression, name: &str, operands: &[Expression]) -> Option<Sort> {
        let Some(function) = Function::named(name) else {
            let message = format!("the function {} is not analyzed", quoted(name));
            self.report(
                GUARD_UNSUPPORTED,
                whole,
                message,
                "`min`, `max` and `abs` are",
            );
            return None;
        };
        let (fits, wanted) = match function {
            Function::Abs => (operands.len() == 1, "one number"),
            Function::Min | Function::Max => (operands.len() > 1, "two or more numbers"),
        };
        if !fits {
            self.report(GUARD_TYPE, whole, format!("`{name}` takes {wanted}"), "");
            return None;
        }
        let sorts: Vec<Option<Sort>> = operands.iter().map(|one| self.number(one, name)).collect();
        let sorts: Vec<Sort> = sorts.into_iter().collect::<Option<_>>()?;
        Some(if sorts.contains(&Sort::Real) {
            Sort::Real
        } else {
            Sort::Whole
        })
    }
}
