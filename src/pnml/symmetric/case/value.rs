//! Translates the terms that stand for one value, and checks that their sorts agree.

use std::rc::Rc;

use super::Case;
use crate::base::message::quoted;
use crate::pnml::infix::{Infix, Level};
use crate::pnml::symmetric::member::Member;
use crate::pnml::symmetric::sort::{Enumeration, Sort};
use crate::pnml::symmetric::term::Term;
use crate::pnml::symmetric::{Obstacle, Read, id_of, is_constant, name_of, whole_number};
use crate::xml::Element;

#[derive(Clone)]
pub(super) enum Value<'t> {
    Dot,
    Truth(Infix),
    Number(Number),
    Member(Member<'t>),
    /// A `<useroperator>` that names a constant. Sorts may share it, so its use says which is
    /// meant.
    Constant(Element<'t>),
    Tuple(Vec<Value<'t>>),
}

#[derive(Clone)]
pub(super) struct Number {
    pub(super) text: Infix,
    /// Bounds on its values.
    pub(super) low: i128,
    pub(super) high: i128,
}

fn mismatch(term: &Term<'_>) -> Obstacle {
    Obstacle::of_operator(term.element, "has an operand of the wrong sort")
}

impl<'t> Case<'_, 't> {
    pub(super) fn value(&mut self, term: &Term<'t>) -> Read<Value<'t>> {
        let element = term.element;
        Ok(match term.operator() {
            "variable" => self.variable(element)?,
            "dotconstant" => Value::Dot,
            "tuple" if term.operands.is_empty() => Value::Dot,
            "tuple" => Value::Tuple(
                term.operands
                    .iter()
                    .map(|part| self.value(part))
                    .collect::<Read<_>>()?,
            ),
            "numberconstant" | "finiteintrangeconstant" => {
                let number = whole_number(element, "value")?;
                Value::Number(Number {
                    text: Infix::atom(number),
                    low: number.into(),
                    high: number.into(),
                })
            }
            "useroperator" if is_constant(self.declarations.declaration(element)?) => {
                term.exactly::<0>()?;
                Value::Constant(element)
            }
            "successor" | "predecessor" => Value::Member(self.neighbour(term)?),
            "partitionelementof" => Value::Member(self.class_of(term)?),
            "addition" | "subtraction" | "mult" | "div" | "mod" => {
                Value::Number(self.arithmetic(term)?)
            }
            _ => Value::Truth(self.logic(term)?),
        })
    }

    pub(super) fn truth(&mut self, term: &Term<'t>) -> Read<Infix> {
        match self.value(term)? {
            Value::Truth(truth) => Ok(truth),
            _ => Err(Obstacle::of_operator(
                term.element,
                "is neither true nor false",
            )),
        }
    }

    fn logic(&mut self, term: &Term<'t>) -> Read<Infix> {
        Ok(match term.operator() {
            "booleanconstant" => match term.element.value("value").as_deref().map(str::trim) {
                Some("true" | "1") => Infix::atom(true),
                Some("false" | "0") => Infix::atom(false),
                _ => {
                    return Err(Obstacle::of_operator(
                        term.element,
                        "needs the `value` `true` or `false`",
                    ));
                }
            },
            operator @ ("and" | "or") if !term.operands.is_empty() => {
                let parts = term
                    .operands
                    .iter()
                    .map(|part| self.truth(part))
                    .collect::<Read<Vec<_>>>()?;
                if operator == "and" {
                    Infix::all(parts)
                } else {
                    Infix::any(parts)
                }
            }
            "not" => self.truth(&term.exactly::<1>()?[0])?.negated(),
            "imply" => {
                let [premise, conclusion] = term.exactly()?;
                Infix::any([self.truth(premise)?.negated(), self.truth(conclusion)?])
            }
            "equality" | "inequality" => {
                let [left, right] = self.pair(term)?;
                self.equality(left, right, term.operator() == "equality", term)?
            }
            "lessthan" | "lt" | "ltp" => self.order(term, "<")?,
            "lessthanorequal" | "leq" => self.order(term, "<=")?,
            "greaterthan" | "gt" | "gtp" => self.order(term, ">")?,
            "greaterthanorequal" | "geq" => self.order(term, ">=")?,
            _ => {
                return Err(Obstacle::of_operator(
                    term.element,
                    "is not understood here",
                ));
            }
        })
    }

    fn pair(&mut self, term: &Term<'t>) -> Read<[Value<'t>; 2]> {
        let [left, right] = term.exactly()?;
        Ok([self.value(left)?, self.value(right)?])
    }

    fn equality(
        &mut self,
        left: Value<'t>,
        right: Value<'t>,
        is_equal: bool,
        term: &Term<'t>,
    ) -> Read<Infix> {
        let operator = if is_equal { "==" } else { "!=" };
        let equal = match (left, right) {
            (Value::Dot, Value::Dot) => return Ok(Infix::atom(is_equal)),
            (Value::Truth(left), Value::Truth(right)) => return Ok(left.compare(operator, right)),
            (Value::Number(left), Value::Number(right)) => {
                return Ok(left.text.compare(operator, right.text));
            }
            (Value::Tuple(left), Value::Tuple(right)) if left.len() == right.len() => {
                let parts = left
                    .into_iter()
                    .zip(right)
                    .map(|(left, right)| self.equality(left, right, true, term));
                Infix::all(parts.collect::<Read<Vec<_>>>()?)
            }
            (left, right) => {
                let [left, right] = self.members(left, right, term)?;
                // The sort of two constants may be no place's color, and then the notation does not
                // know them.
                let has_variable = left.subject.is_some() || right.subject.is_some();
                if let (true, Some(left), Some(right)) =
                    (has_variable, self.written(&left)?, self.written(&right)?)
                {
                    return Ok(left.compare(operator, right));
                }
                self.paid(left.equals(&right), term.element)?
            }
        };
        Ok(if is_equal { equal } else { equal.negated() })
    }

    fn order(&mut self, term: &Term<'t>, operator: &str) -> Read<Infix> {
        match self.pair(term)? {
            [Value::Number(left), Value::Number(right)] => {
                Ok(left.text.compare(operator, right.text))
            }
            [left, right] => {
                let [left, right] = self.members(left, right, term)?;
                let (lesser, greater) = if operator.starts_with('<') {
                    (left, right)
                } else {
                    (right, left)
                };
                self.paid(
                    lesser.precedes(&greater, operator.ends_with('=')),
                    term.element,
                )
            }
        }
    }

    fn arithmetic(&mut self, term: &Term<'t>) -> Read<Number> {
        let [Value::Number(left), Value::Number(right)] = self.pair(term)? else {
            return Err(mismatch(term));
        };
        let corners = |apply: fn(i128, i128) -> i128| {
            let results =
                [left.low, left.high].map(|a| [right.low, right.high].map(|b| apply(a, b)));
            results
                .as_flattened()
                .iter()
                .fold((i128::MAX, i128::MIN), |(low, high), &n| {
                    (low.min(n), high.max(n))
                })
        };
        let (operator, level, (low, high)) = match term.operator() {
            "addition" => ("+", Level::Sum, corners(i128::saturating_add)),
            "subtraction" => ("-", Level::Sum, corners(i128::saturating_sub)),
            "mult" => ("*", Level::Product, corners(i128::saturating_mul)),
            // Tools round negative numbers in different ways.
            _ if left.low < 0 || right.low < 1 => {
                return Err(Obstacle::of_operator(
                    term.element,
                    "may meet a negative number, or divide by zero",
                ));
            }
            "div" => ("/", Level::Product, corners(i128::saturating_div)),
            _ => ("%", Level::Product, (0, right.high - 1)),
        };
        if low == i128::MIN || high == i128::MAX {
            return Err(Obstacle::of_operator(
                term.element,
                "gives numbers that are too large",
            ));
        }
        Ok(Number {
            text: left.text.join(operator, level, right.text),
            low,
            high,
        })
    }

    /// The enumeration that a value is of, unless it is a constant that several share.
    fn enumeration_of(&self, value: &Value<'t>) -> Read<Option<Rc<Enumeration<'t>>>> {
        let user = match value {
            Value::Member(member) => return Ok(Some(member.of.clone())),
            &Value::Constant(user) => user,
            _ => return Ok(None),
        };
        let homes = self
            .declarations
            .behind(user)?
            .iter()
            .filter_map(|constant| constant.parent());
        let sorts = homes
            .map(|home| self.declarations.sort(home))
            .collect::<Read<Vec<_>>>()?;
        Ok(match &sorts[..] {
            [first @ Sort::Enumeration(only), rest @ ..]
                if rest.iter().all(|sort| sort == first) =>
            {
                Some(only.clone())
            }
            _ => None,
        })
    }

    /// `None` if the value is not of this enumeration.
    pub(super) fn member(
        &self,
        value: Value<'t>,
        of: &Rc<Enumeration<'t>>,
    ) -> Read<Option<Member<'t>>> {
        Ok(match value {
            Value::Member(member) => Some(member).filter(|member| member.of == *of),
            Value::Constant(user) => of
                .position(self.declarations.declaration(user)?)
                .map(|position| Member::constant(of.clone(), position)),
            _ => None,
        })
    }

    fn members(&self, left: Value<'t>, right: Value<'t>, term: &Term<'t>) -> Read<[Member<'t>; 2]> {
        let sides = if matches!(right, Value::Member(_)) {
            [&right, &left]
        } else {
            [&left, &right]
        };
        let of = self
            .enumeration_of(sides[0])?
            .or(self.enumeration_of(sides[1])?)
            .ok_or_else(|| mismatch(term))?;
        let member = |value| self.member(value, &of)?.ok_or_else(|| mismatch(term));
        Ok([member(left)?, member(right)?])
    }

    fn neighbour(&mut self, term: &Term<'t>) -> Read<Member<'t>> {
        let value = self.value(&term.exactly::<1>()?[0])?;
        let of = self
            .enumeration_of(&value)?
            .filter(|of| of.element.name() == "cyclicenumeration");
        let of = of.ok_or_else(|| {
            Obstacle::of_operator(term.element, "needs a value of one cyclic enumeration")
        })?;
        let size = of.constants.len();
        self.declarations.spend(size, term.element)?;
        let step = if term.operator() == "successor" {
            1
        } else {
            size - 1
        };
        let member = self.member(value, &of)?.ok_or_else(|| mismatch(term))?;
        Ok(member.mapped(of, |position| (position + step) % size))
    }

    /// The element of a partition that a value belongs to.
    fn class_of(&mut self, term: &Term<'t>) -> Read<Member<'t>> {
        let partition = self.declarations.declaration(term.element)?;
        let divided = partition.children().find(|&child| !is_constant(child));
        let (Sort::Enumeration(classes), Some(divided), "partition") = (
            self.declarations.sort(partition)?,
            divided,
            partition.name(),
        ) else {
            return Err(Obstacle::new(
                term.element,
                format!("{} is no partition", quoted(&id_of(partition))),
            ));
        };
        let divided = self.declarations.sort(divided)?;
        let class_at = self.classes(&classes, &divided)?;
        match (self.value(&term.exactly::<1>()?[0])?, divided) {
            (Value::Number(number), Sort::Range(low, high))
                if number.low >= low.into() && number.high <= high.into() =>
            {
                self.declarations
                    .spend(number.text.text.len() * class_at.len(), term.element)?;
                let rows = (low..=high)
                    .map(|value| value.to_string().into())
                    .zip(class_at)
                    .collect();
                Ok(Member {
                    of: classes,
                    subject: Some(number.text),
                    rows,
                    is_direct: false,
                })
            }
            (value, Sort::Enumeration(of)) => {
                let member = self.member(value, &of)?.ok_or_else(|| mismatch(term))?;
                Ok(member.mapped(classes, |position| class_at[position]))
            }
            _ => Err(mismatch(term)),
        }
    }

    /// The class of each value of the divided sort, in that sort's order.
    fn classes(&self, classes: &Enumeration<'t>, divided: &Sort<'t>) -> Read<Vec<usize>> {
        let position = |listed: Element<'t>| match (listed.name(), divided) {
            ("useroperator", Sort::Enumeration(of)) => {
                of.position(self.declarations.declaration(listed).ok()?)
            }
            ("finiteintrangeconstant" | "numberconstant", &Sort::Range(low, _)) => {
                usize::try_from(whole_number(listed, "value").ok()?.checked_sub(low)?).ok()
            }
            _ => None,
        };
        let mut listed = Vec::new();
        for (class, element) in classes.constants.iter().enumerate() {
            listed.extend(element.children().map(|value| (position(value), class)));
        }
        self.declarations.spend(listed.len(), classes.element)?;
        listed.sort_unstable();
        let is_whole = divided.size() == Some(listed.len() as u64);
        if !is_whole
            || listed
                .iter()
                .enumerate()
                .any(|(index, entry)| entry.0 != Some(index))
        {
            let name = quoted(&name_of(classes.element));
            let reason = format!("the partition {name} does not list each value of its sort once");
            return Err(Obstacle::new(classes.element, reason));
        }
        Ok(listed.into_iter().map(|(_, class)| class).collect())
    }
}
