//! Turns the arcs and the condition of one transition into one case of the notation.

mod value;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::Declarations;
use super::member::Member;
use super::names::{Colors, Taken};
use super::sort::Sort;
use super::term::Term;
use super::{Obstacle, Read, id_of, name_of};
use crate::base::message::quoted;
use crate::data;
use crate::pnml::infix::Infix;
use crate::xml::{Element, ElementId};
use value::{Number, Value};

/// Writing this much text, or copying this many rows, takes about as long as reading one term.
const BYTES_PER_STEP: usize = 4;
const ROWS_PER_STEP: usize = 16;

/// The one token that an arc moves.
pub(super) struct Token<'t> {
    pub(super) place: Element<'t>,
    pub(super) sort: Sort<'t>,
    pub(super) is_output: bool,
    pub(super) term: Term<'t>,
}

struct Case<'a, 't> {
    declarations: &'a Declarations<'t>,
    colors: &'a mut Colors,
    names: Taken,
    /// The variables that stand for a token or a part of one. The notation needs a range for the
    /// rest.
    in_patterns: FxHashSet<ElementId>,
    variables: FxHashMap<ElementId, Value<'t>>,
    conditions: Vec<Infix>,
}

/// `None` if the transition needs no transformer.
pub(super) fn translate<'t>(
    tokens: &[Token<'t>],
    condition: Option<&Term<'t>>,
    declarations: &Declarations<'t>,
    colors: &mut Colors,
) -> Read<Option<String>> {
    let mut case = Case {
        declarations,
        colors,
        names: Taken::default(),
        in_patterns: FxHashSet::default(),
        variables: FxHashMap::default(),
        conditions: Vec::new(),
    };
    tokens
        .iter()
        .try_for_each(|token| case.find_variables(&token.term))?;
    let mut sides = [Vec::new(), Vec::new()];
    for token in tokens {
        let value = case.value(&token.term)?;
        let pattern = case.pattern(value, &token.sort, token)?.text;
        let id = id_of(token.place);
        sides[usize::from(token.is_output)].extend(match token.sort {
            Sort::Dot => None,
            Sort::Product(_) => Some(format!("{}{pattern}", data::quoted(&id))),
            _ => Some(format!("{}({pattern})", data::quoted(&id))),
        });
    }
    let condition = condition
        .map(|condition| case.truth(condition))
        .transpose()?;
    // What the modeler wrote comes before what is spelled out.
    case.conditions
        .splice(..0, condition.filter(|condition| condition.text != "true"));
    let mut line = format!("{} -> {}", sides[0].join(", "), sides[1].join(", "))
        .trim()
        .to_owned();
    if !case.conditions.is_empty() {
        line = format!("{line} if {}", Infix::all(case.conditions).text);
    }
    Ok(Some(line).filter(|line| line != "->"))
}

fn within(subject: Infix, low: impl ToString, high: impl ToString) -> Infix {
    subject.compare(
        "in",
        Infix::atom(format!("{}..{}", low.to_string(), high.to_string())),
    )
}

impl<'t> Case<'_, 't> {
    fn find_variables(&mut self, pattern: &Term<'t>) -> Read<()> {
        match pattern.operator() {
            "variable" => drop(
                self.in_patterns
                    .insert(self.declarations.declaration(pattern.element)?.id()),
            ),
            "tuple" => pattern
                .operands
                .iter()
                .try_for_each(|part| self.find_variables(part))?,
            _ => {}
        }
        Ok(())
    }

    fn variable(&mut self, user: Element<'t>) -> Read<Value<'t>> {
        let declaration = self.declarations.declaration(user)?;
        if !self.variables.contains_key(&declaration.id()) {
            let sort = self.declarations.sort_inside(declaration)?;
            sort.require_values(declaration)?;
            let value = self.declare(
                &name_of(declaration),
                &sort,
                self.in_patterns.contains(&declaration.id()),
            )?;
            self.variables.insert(declaration.id(), value);
        }
        let value = &self.variables[&declaration.id()];
        self.declarations.spend(size(value), user)?;
        Ok(value.clone())
    }

    /// A variable of a product becomes one for each part. One that is in no pattern becomes a
    /// number.
    fn declare(&mut self, wanted: &str, sort: &Sort<'t>, is_in_pattern: bool) -> Read<Value<'t>> {
        let mut scalar = |low: i64, high: i64| {
            let name = Infix::atom(self.names.variable(wanted));
            if !is_in_pattern {
                self.conditions.push(within(name.clone(), low, high));
            }
            name
        };
        Ok(match sort {
            Sort::Dot | Sort::Unlimited(_) => Value::Dot,
            Sort::Bool if is_in_pattern => Value::Truth(scalar(0, 1)),
            Sort::Bool => Value::Truth(scalar(0, 1).compare("==", Infix::atom(1))),
            &Sort::Range(low, high) => Value::Number(Number {
                text: scalar(low, high),
                low: low.into(),
                high: high.into(),
            }),
            Sort::Enumeration(of) => {
                let name = scalar(1, of.constants.len() as i64).text;
                let mut values = self.colors.constants(of, self.declarations)?.to_vec();
                if !is_in_pattern {
                    values = (1..=values.len())
                        .map(|number| number.to_string().into())
                        .collect();
                }
                Value::Member(Member::variable(of.clone(), &name, values, is_in_pattern))
            }
            Sort::Product(sorts) => {
                let parts = sorts.iter().zip(1..);
                let parts = parts.map(|(sort, number)| {
                    self.declare(&format!("{wanted}_{number}"), sort, is_in_pattern)
                });
                Value::Tuple(parts.collect::<Read<_>>()?)
            }
        })
    }

    fn pattern(&mut self, value: Value<'t>, sort: &Sort<'t>, token: &Token<'t>) -> Read<Infix> {
        let at = token.term.element;
        let mismatch = || {
            Obstacle::new(
                at,
                format!(
                    "this token is not of the sort of {}",
                    quoted(&id_of(token.place))
                ),
            )
        };
        Ok(match (value, sort) {
            (Value::Dot, Sort::Dot) => Infix::atom("()"),
            (Value::Truth(truth), Sort::Bool) => truth,
            (Value::Number(number), &Sort::Range(low, high)) => {
                // The place alone would let a variable of a narrower sort take all its values.
                if is_narrower_variable(&number, low, high) {
                    self.conditions
                        .push(within(number.text.clone(), number.low, number.high));
                }
                number.text
            }
            (Value::Tuple(parts), Sort::Product(sorts)) if parts.len() == sorts.len() => {
                let parts = parts
                    .into_iter()
                    .zip(sorts.iter())
                    .map(|(part, sort)| self.pattern(part, sort, token));
                Infix::call("", parts.collect::<Read<Vec<_>>>()?)
            }
            (value, Sort::Enumeration(of)) => {
                let member = self.member(value, of)?.ok_or_else(mismatch)?;
                if let Some(written) = self.written(&member)? {
                    return Ok(written);
                }
                let name = self.names.variable(&format!(
                    "{}_new",
                    member.subject.as_ref().map_or("", |s| &s.text)
                ));
                let named = Member::variable(
                    of.clone(),
                    &name,
                    self.colors.constants(of, self.declarations)?.to_vec(),
                    true,
                );
                let tie = self.paid(member.equals(&named), at)?;
                self.conditions.push(tie);
                Infix::atom(name)
            }
            _ => return Err(mismatch()),
        })
    }

    /// The member as one word, if it is a constant or a variable that holds it.
    fn written(&mut self, member: &Member<'t>) -> Read<Option<Infix>> {
        Ok(match &member.subject {
            Some(subject) => Some(subject.clone()).filter(|_| member.is_direct),
            None => Some(Infix::atom(
                &self.colors.constants(&member.of, self.declarations)?[member.rows[0].1],
            )),
        })
    }

    /// Counts text that was spelled out against the net's budget.
    fn paid(&self, text: Infix, at: Element<'t>) -> Read<Infix> {
        self.declarations
            .spend(text.text.len() / BYTES_PER_STEP, at)
            .map(|()| text)
    }
}

/// Whether the number is a variable that lacks some values of the range.
fn is_narrower_variable(number: &Number, low: i64, high: i64) -> bool {
    let is_variable =
        number.text.text.starts_with(char::is_alphabetic) && !number.text.text.contains(' ');
    is_variable && (number.low > low.into() || number.high < high.into())
}

/// What a copy costs, in steps. The rows of a table are cheap.
fn size(value: &Value<'_>) -> usize {
    match value {
        Value::Member(member) => 1 + member.rows.len() / ROWS_PER_STEP,
        Value::Tuple(parts) => parts.iter().map(size).sum::<usize>() + 1,
        _ => 1,
    }
}
