//! A variable's type, bounds and initial value.

use super::problem::{BAD_VARIABLE, Problem};
use super::sources::{Dialect, Field, Origin, VariableId, VariableSource};
use crate::base::message::quoted;
use crate::data::Value;
use crate::data::linear::Rational;
use crate::data::text::lexer::text_value;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Whole,
    Real,
    Truth,
    Text,
}

impl Sort {
    fn named(name: &str) -> Option<Self> {
        let simple = name.trim().rsplit('.').next()?.to_ascii_lowercase();
        Some(match simple.as_str() {
            "integer" | "int" | "long" | "short" | "byte" | "date" | "biginteger" => Sort::Whole,
            "double" | "float" | "real" | "bigdecimal" => Sort::Real,
            "boolean" | "bool" => Sort::Truth,
            "string" => Sort::Text,
            _ => return None,
        })
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self, Sort::Whole | Sort::Real)
    }

    /// One value of the sort, as a message calls it.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Sort::Whole => "a whole number",
            Sort::Real => "a real number",
            Sort::Truth => "a truth value",
            Sort::Text => "a string",
        }
    }

    fn blank(self) -> Value {
        match self {
            Sort::Whole => Value::Number(0),
            Sort::Real => Value::Real(Rational::ZERO),
            Sort::Truth => Value::Bool(false),
            Sort::Text => Value::Text(String::new()),
        }
    }

    fn read(self, text: &str) -> Option<Value> {
        let word = text.trim();
        match self {
            Sort::Whole => Rational::parse(word)
                .filter(Rational::is_whole)
                .map(Value::whole),
            Sort::Real => Rational::parse(word).map(Value::Real),
            Sort::Truth => match word.to_ascii_lowercase().as_str() {
                "true" | "1" => Some(Value::Bool(true)),
                "false" | "0" => Some(Value::Bool(false)),
                _ => None,
            },
            Sort::Text => Some(Value::Text(text.to_owned())),
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Variable {
    pub(crate) name: String,
    /// `None` if its type is not known.
    pub(crate) sort: Option<Sort>,
    pub(crate) initial: Value,
    /// Whether the file gives the initial value.
    pub(crate) is_initialized: bool,
    /// This and the next bound what is written, and not the initial value.
    pub(crate) least: Option<Rational>,
    pub(crate) greatest: Option<Rational>,
}

impl Variable {
    pub(super) fn new(
        id: VariableId,
        source: &VariableSource,
        dialect: Dialect,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let name = quoted(&source.name);
        let mut report = |field, text: &str, message: String, help: &str| {
            let site = Origin::Variable(id, field).at(0..text.len());
            problems.push(Problem::new(BAD_VARIABLE, site, message, help));
        };
        let sort = match dialect {
            Dialect::Listed => Some(Sort::Whole),
            Dialect::Marked => source.kind.as_deref().and_then(Sort::named),
        };
        if sort.is_none() {
            let help = "the types are Integer, Long, Date, Double, Float, Real, Boolean and String";
            match &source.kind {
                Some(kind) => {
                    let message = format!("the type {} of {name} is not known", quoted(kind));
                    report(Field::Kind, kind, message, help);
                }
                None => report(
                    Field::Name,
                    &source.name,
                    format!("{name} has no `type`"),
                    help,
                ),
            }
        }
        let has_bounds = dialect == Dialect::Marked && sort.is_some_and(Sort::is_number);
        let mut bound = |field, text: &Option<String>| {
            let text = text
                .as_deref()
                .filter(|text| has_bounds && !is_no_bound(text))?;
            let number = Rational::parse(text.trim());
            if number.is_none() {
                let message = format!("the bound {} of {name} is not a number", quoted(text));
                report(
                    field,
                    text,
                    message,
                    "write a number, or remove the attribute",
                );
            }
            number
        };
        let least = bound(Field::Least, &source.least);
        let greatest = bound(Field::Greatest, &source.greatest);
        let is_given = |text: &&str| sort == Some(Sort::Text) || !text.trim().is_empty();
        let given = source.initial.as_deref().filter(is_given);
        let initial = sort.zip(given).and_then(|(sort, text)| {
            let value = sort.read(text);
            if value.is_none() {
                let message = format!(
                    "the initial value {} of {name} is not {}",
                    quoted(text),
                    sort.noun()
                );
                report(
                    Field::Initial,
                    text,
                    message,
                    "change the value, or the type",
                );
            }
            value
        });
        Self {
            name: source.name.clone(),
            sort,
            initial: initial.unwrap_or_else(|| sort.unwrap_or(Sort::Whole).blank()),
            is_initialized: given.is_some(),
            least,
            greatest,
        }
    }

    /// The value to write that a user's text stands for, or why there is none, as a clause. A
    /// string may stand in quotes, as it is displayed.
    pub(crate) fn read(&self, text: &str) -> Result<Value, String> {
        let sort = self.sort.ok_or("its type is not known")?;
        let is_quoted = text.len() > 1 && text.starts_with('"') && text.ends_with('"');
        let value = match sort {
            Sort::Text if is_quoted => {
                Value::Text(text_value(text).ok_or("it has an unknown escape")?)
            }
            _ => sort
                .read(text)
                .ok_or_else(|| format!("it is not {}", sort.noun()))?,
        };
        match (value.number(), &self.least, &self.greatest) {
            (Some(number), Some(least), _) if number < *least => {
                Err(format!("its least value is {least}"))
            }
            (Some(number), _, Some(greatest)) if number > *greatest => {
                Err(format!("its greatest value is {greatest}"))
            }
            _ => Ok(value),
        }
    }

    /// Whether a transition may write this value, as far as the declaration goes.
    pub(super) fn may_hold(&self, value: &Value) -> bool {
        let is_within = |number: Rational| {
            self.least.as_ref().is_none_or(|least| *least <= number)
                && self
                    .greatest
                    .as_ref()
                    .is_none_or(|greatest| number <= *greatest)
        };
        match self.sort {
            Some(Sort::Whole) => value
                .number()
                .filter(Rational::is_whole)
                .is_some_and(is_within),
            Some(Sort::Real) => value.number().is_some_and(is_within),
            Some(Sort::Truth) => matches!(value, Value::Bool(_)),
            Some(Sort::Text) => matches!(value, Value::Text(_)),
            None => false,
        }
    }
}

fn is_no_bound(text: &str) -> bool {
    let word = text
        .trim()
        .trim_start_matches(['-', '+'])
        .to_ascii_lowercase();
    matches!(word.as_str(), "" | "inf" | "infinity" | "null" | "none")
}
