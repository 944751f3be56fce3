//! Counts the tokens of a multiset term, where every binding of its variables gives the same count.

use std::collections::BTreeMap;

use super::declarations::Declarations;
use super::sort::Sort;
use super::term::Term;
use super::{Obstacle, Read, id_of, is_constant, whole_number};
use crate::base::message::quoted;

/// The standard's operators whose result is one value.
const SINGLE_VALUED: &str = "\
    dotconstant booleanconstant numberconstant finiteintrangeconstant successor predecessor \
    partitionelementof and or not imply equality inequality lessthan lessthanorequal greaterthan \
    greaterthanorequal lt leq gt geq ltp gtp addition subtraction mult div mod cardinality \
    cardinalityof contains stringconstant stringconcatenation stringappend stringlength \
    substring lts leqs gts geqs emptylist makelist listappend listconcatenation listlength \
    sublist memberatindex";

/// A sum of so many of each value of the place's sort, of single tokens, and of other tokens.
#[derive(Default)]
pub(super) struct Multiset<'a, 't> {
    of_each: i128,
    /// By their spelling. A count is negative where the token was taken from `of_each`.
    tokens: BTreeMap<String, (&'a Term<'t>, i128)>,
    pub(super) others: i128,
    pub(super) count: i128,
}

impl<'a, 't> Multiset<'a, 't> {
    /// The single tokens that it names.
    pub(super) fn tokens(&self) -> impl Iterator<Item = &'a Term<'t>> {
        self.tokens.values().map(|&(term, _)| term)
    }

    /// The term of its token, if it has just one and names it.
    pub(super) fn only_token(&self) -> Option<&'a Term<'t>> {
        let is_named = self.count == 1 && self.of_each == 0 && self.others == 0;
        self.tokens().next().filter(|_| is_named)
    }

    /// `None` if a count no longer fits the weight of an arc.
    fn plus(mut self, factor: i128, other: Self) -> Option<Self> {
        let add = |sum: &mut i128, more: i128| {
            *sum = sum
                .checked_add(factor.checked_mul(more)?)
                .filter(|sum| sum.abs() <= u32::MAX.into())?;
            Some(())
        };
        add(&mut self.of_each, other.of_each)?;
        add(&mut self.others, other.others)?;
        add(&mut self.count, other.count)?;
        for (spelling, (term, count)) in other.tokens {
            let sum = &mut self.tokens.entry(spelling.clone()).or_insert((term, 0)).1;
            add(sum, count)?;
            if *sum == 0 {
                self.tokens.remove(&spelling);
            }
        }
        Some(self)
    }
}

/// Equal for terms that are always equal, and different for literals that differ.
fn spelling(term: &Term<'_>) -> String {
    if let (true, Ok(number)) = (is_number(term), whole_number(term.element, "value")) {
        return number.to_string();
    }
    let attributes: Vec<_> = term
        .element
        .attributes()
        .map(|attribute| attribute.value())
        .collect();
    let inner: Vec<String> = term.operands.iter().map(spelling).collect();
    // What else an operator holds, such as a string, is not compared.
    let rest = term
        .element
        .children()
        .find(|child| child.name() != "subterm")
        .map(|child| child.id());
    format!(
        "{}{attributes:?}{rest:?}({})",
        term.operator(),
        inner.join(",")
    )
}

fn is_literal(term: &Term<'_>) -> bool {
    match term.operator() {
        "tuple" => term.operands.iter().all(is_literal),
        "useroperator" => term.element.attributes().count() == 1,
        _ => is_number(term),
    }
}

fn is_number(term: &Term<'_>) -> bool {
    matches!(term.operator(), "numberconstant" | "finiteintrangeconstant")
}

impl<'t> Declarations<'t> {
    /// `sort` is that of the place, if it is known.
    pub(super) fn multiset<'a>(
        &self,
        term: &'a Term<'t>,
        sort: Option<&Sort<'t>>,
    ) -> Read<Multiset<'a, 't>> {
        let too_many = || {
            Obstacle::new(
                term.element,
                format!("it stands for more than {} tokens", u32::MAX),
            )
        };
        let plus =
            |sum: Multiset<'a, 't>, factor, more| sum.plus(factor, more).ok_or_else(too_many);
        match term.operator() {
            "empty" => Ok(Multiset::default()),
            "all" => {
                let all = self.sort_inside(term.element)?;
                let count = i128::from(all.size().ok_or_else(too_many)?);
                let (of_each, others) = if Some(&all) == sort {
                    (1, 0)
                } else {
                    (0, count)
                };
                plus(
                    Multiset::default(),
                    1,
                    Multiset {
                        of_each,
                        others,
                        count,
                        ..Multiset::default()
                    },
                )
            }
            "add" => {
                let mut parts = term.operands.iter();
                parts.try_fold(Multiset::default(), |sum, part| {
                    plus(sum, 1, self.multiset(part, sort)?)
                })
            }
            // The count is that of each operand after it.
            "numberof" if term.operands.len() > 2 => {
                let factor = factor_of(&term.operands[0])?;
                term.operands[1..]
                    .iter()
                    .try_fold(Multiset::default(), |sum, part| {
                        plus(sum, factor, self.multiset(part, sort)?)
                    })
            }
            "numberof" | "scalarproduct" => {
                let [factor, part] = term.exactly()?;
                plus(
                    Multiset::default(),
                    factor_of(factor)?,
                    self.multiset(part, sort)?,
                )
            }
            "subtract" if term.operands.len() >= 2 => {
                let mut rest = self.multiset(&term.operands[0], sort)?;
                for part in &term.operands[1..] {
                    let taken = self.multiset(part, sort)?;
                    if taken.others > 0 {
                        return Err(varies(term));
                    }
                    rest = plus(rest, -1, taken)?;
                }
                if self.never_runs_short(&rest, sort) {
                    Ok(rest)
                } else {
                    Err(varies(term))
                }
            }
            "tuple" => {
                let (mut count, mut is_single) = (1i128, true);
                for (index, part) in term.operands.iter().enumerate() {
                    let sort = if let Some(Sort::Product(sorts)) = sort {
                        sorts.get(index)
                    } else {
                        None
                    };
                    let values = self.multiset(part, sort)?;
                    is_single &= values.only_token().is_some();
                    count = count.checked_mul(values.count).ok_or_else(too_many)?;
                }
                if is_single {
                    return Ok(single(term));
                }
                plus(
                    Multiset::default(),
                    1,
                    Multiset {
                        others: count,
                        count,
                        ..Multiset::default()
                    },
                )
            }
            _ => self.require_value(term, sort).map(|()| single(term)),
        }
    }

    fn require_value(&self, term: &Term<'t>, sort: Option<&Sort<'t>>) -> Read<()> {
        match term.operator() {
            "variable" => self.sort_inside(self.declaration(term.element)?).map(drop),
            "useroperator" => {
                let declaration = self.declaration(term.element)?;
                let obstacle = |what: &str| {
                    Obstacle::new(
                        term.element,
                        format!("{} {what}", quoted(&id_of(declaration))),
                    )
                };
                match declaration.name() {
                    "feconstant" => Ok(()),
                    "partitionelement"
                        if sort.is_some_and(|sort| self.is_always_in(term, sort)) =>
                    {
                        Ok(())
                    }
                    // Some tools mean all its members by it.
                    "partitionelement" => Err(obstacle(
                        "is an element of a partition, but the place holds another sort",
                    )),
                    _ => Err(obstacle("is an operator with no definition")),
                }
            }
            // Some tools apply these to each token of a multiset.
            "successor" | "predecessor" => self.require_value(&term.exactly::<1>()?[0], sort),
            known if SINGLE_VALUED.split(' ').any(|operator| operator == known) => Ok(()),
            _ => Err(Obstacle::of_operator(
                term.element,
                "is not understood here",
            )),
        }
    }

    /// Whether all that was taken away was there, even if all variables have the same value.
    fn never_runs_short(&self, rest: &Multiset<'_, 't>, sort: Option<&Sort<'t>>) -> bool {
        let (mut of_one_literal, mut of_the_rest) = (0, 0);
        for &(term, count) in rest.tokens.values().filter(|(_, count)| *count < 0) {
            if !sort.is_some_and(|sort| self.is_always_in(term, sort)) {
                return false;
            } else if is_literal(term) {
                of_one_literal = of_one_literal.max(-count);
            } else {
                of_the_rest -= count;
            }
        }
        of_one_literal + of_the_rest <= rest.of_each
    }

    pub(super) fn is_always_in(&self, term: &Term<'t>, sort: &Sort<'t>) -> bool {
        let declaration = || self.declaration(term.element).ok();
        match (term.operator(), sort) {
            ("variable", _) => declaration()
                .is_some_and(|variable| self.sort_inside(variable).as_ref() == Ok(sort)),
            ("useroperator", Sort::Enumeration(enumeration)) => {
                declaration().is_some_and(|constant| {
                    is_constant(constant) && enumeration.position(constant).is_some()
                })
            }
            ("successor" | "predecessor", Sort::Enumeration(enumeration)) => {
                enumeration.element.name() == "cyclicenumeration"
                    && term
                        .operands
                        .iter()
                        .all(|operand| self.is_always_in(operand, sort))
            }
            ("finiteintrangeconstant" | "numberconstant", &Sort::Range(low, high)) => {
                whole_number(term.element, "value")
                    .is_ok_and(|number| (low..=high).contains(&number))
            }
            ("tuple", Sort::Product(sorts)) => {
                sorts.len() == term.operands.len()
                    && term
                        .operands
                        .iter()
                        .zip(sorts.iter())
                        .all(|(part, sort)| self.is_always_in(part, sort))
            }
            ("dotconstant", Sort::Dot) | ("booleanconstant", Sort::Bool) => true,
            _ => false,
        }
    }
}

fn single<'a, 't>(term: &'a Term<'t>) -> Multiset<'a, 't> {
    Multiset {
        tokens: [(spelling(term), (term, 1))].into(),
        count: 1,
        ..Multiset::default()
    }
}

fn varies(subtraction: &Term<'_>) -> Obstacle {
    Obstacle::new(
        subtraction.element,
        "what the subtraction leaves depends on the values of the tokens",
    )
}

fn factor_of(term: &Term<'_>) -> Read<i128> {
    if !is_number(term) {
        return Err(Obstacle::new(
            term.element,
            "the number of tokens is not a constant",
        ));
    }
    let factor = whole_number(term.element, "value")?;
    if factor < 0 {
        Err(Obstacle::new(
            term.element,
            "the number of tokens is negative",
        ))
    } else {
        Ok(factor.into())
    }
}
