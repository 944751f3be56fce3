//! How the values of a net's variables appear in linear arithmetic.
//!
//! A truth value is a whole number, and true from 1 up. A string is a real: each string that the
//! net names has a code, and every other real stands for a string that it does not name.

use indexmap::IndexSet;

use super::VariableId;
use super::expression::{Expression, Kind};
use super::model::Model;
use super::variable::Sort;
use crate::data::Value;
use crate::data::linear::{Point, Rational, Shown, ShownKind, Var};

/// Each variable of the net has this many variables in the arithmetic.
const TRACKS: usize = 3;

/// What a variable of the arithmetic stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The value that a variable has, and that a guard reads.
    Now(VariableId),
    /// The value that a transition writes.
    Next(VariableId),
    /// The value that it had some steps ago.
    Earlier(VariableId),
    /// How often a loop is repeated.
    Rounds,
    /// The result of arithmetic that is not linear, by its index.
    Unknown(usize),
}

#[derive(Debug, Clone)]
pub(crate) struct Encoding {
    now: Vec<Var>,
    sorts: Vec<Sort>,
    texts: IndexSet<String>,
}

impl Encoding {
    /// `is_whole` says which reals only ever hold whole numbers.
    pub(super) fn new(model: &Model, is_whole: impl Fn(VariableId) -> bool) -> Self {
        let sort = |id| model.variable(id).sort.unwrap_or(Sort::Whole);
        let now = model.variable_ids().map(|id| match sort(id) {
            Sort::Whole | Sort::Truth => Var::whole(TRACKS * id.index()),
            Sort::Real if is_whole(id) => Var::whole(TRACKS * id.index()),
            Sort::Real | Sort::Text => Var::real(TRACKS * id.index()),
        });
        let initial = model
            .initial_values()
            .into_iter()
            .filter_map(|value| match value {
                Value::Text(text) => Some(text),
                _ => None,
            });
        let named = model
            .conditions()
            .flat_map(Expression::descendants)
            .filter_map(|part| match &part.kind {
                Kind::Text(text) => Some(text.clone()),
                _ => None,
            });
        Self {
            now: now.collect(),
            sorts: model.variable_ids().map(sort).collect(),
            texts: named.chain(initial).collect(),
        }
    }

    /// The same, with a code for each string among these values too.
    pub(crate) fn with_texts_of(&self, values: &[Value]) -> Self {
        let mut wider = self.clone();
        for value in values {
            if let Value::Text(text) = value {
                wider.texts.insert(text.clone());
            }
        }
        wider
    }

    /// The point for one value of each variable. Each string must have a code.
    pub(crate) fn point(&self, values: &[Value]) -> Point {
        let codes = values.iter().map(|value| self.code(value));
        self.now.iter().copied().zip(codes).collect()
    }

    pub(crate) fn now(&self, variable: VariableId) -> Var {
        self.now[variable.index()]
    }

    pub(crate) fn next(&self, variable: VariableId) -> Var {
        self.now(variable).with_index(TRACKS * variable.index() + 1)
    }

    pub(crate) fn earlier(&self, variable: VariableId) -> Var {
        self.now(variable).with_index(TRACKS * variable.index() + 2)
    }

    pub(crate) fn rounds(&self) -> Var {
        Var::whole(TRACKS * self.now.len())
    }

    pub(super) fn unknown(&self, index: usize, is_whole: bool) -> Var {
        let index = self.rounds().index() + 1 + index;
        if is_whole {
            Var::whole(index)
        } else {
            Var::real(index)
        }
    }

    pub(crate) fn role(&self, var: Var) -> Role {
        let variable = VariableId::new(var.index() / TRACKS);
        match (
            var.index().checked_sub(self.rounds().index()),
            var.index() % TRACKS,
        ) {
            (Some(0), _) => Role::Rounds,
            (Some(beyond), _) => Role::Unknown(beyond - 1),
            (None, 0) => Role::Now(variable),
            (None, 1) => Role::Next(variable),
            (None, _) => Role::Earlier(variable),
        }
    }

    /// Whether each string in the expression has a code.
    pub(super) fn covers(&self, expression: &Expression) -> bool {
        expression.descendants().all(|part| match &part.kind {
            Kind::Text(text) => self.texts.contains(text),
            _ => true,
        })
    }

    /// The number for a value. A string must be one that the net names.
    pub(super) fn code(&self, value: &Value) -> Rational {
        match value {
            Value::Bool(truth) => Rational::from(i64::from(*truth)),
            Value::Text(text) => {
                Rational::from(self.texts.get_index_of(text).expect("it is named") as i64)
            }
            number => number.number().unwrap_or_default(),
        }
    }

    /// The value for a number. `unnamed` collects the numbers of the strings that it makes up.
    pub(crate) fn value(
        &self,
        variable: VariableId,
        number: Rational,
        unnamed: &mut IndexSet<Rational>,
    ) -> Value {
        match self.sorts[variable.index()] {
            Sort::Whole => Value::whole(number),
            Sort::Real => Value::Real(number),
            Sort::Truth => Value::Bool(number.is_positive()),
            Sort::Text => {
                let code = number.to_i64().and_then(|code| usize::try_from(code).ok());
                let named = code.and_then(|code| self.texts.get_index(code)).cloned();
                Value::Text(named.unwrap_or_else(|| self.made_up(unnamed.insert_full(number).0)))
            }
        }
    }

    fn made_up(&self, index: usize) -> String {
        let mut text = match index {
            0 => "other".to_owned(),
            _ => format!("other {}", index + 1),
        };
        while self.texts.contains(&text) {
            text.push('?');
        }
        text
    }

    /// How a variable appears in a condition. A written value has a prime.
    pub(crate) fn shown(&self, model: &Model, var: Var) -> Shown {
        let (variable, mark) = match self.role(var) {
            Role::Now(variable) | Role::Earlier(variable) => (variable, ""),
            Role::Next(variable) => (variable, "'"),
            Role::Rounds | Role::Unknown(_) => {
                return Shown {
                    name: "?".to_owned(),
                    kind: ShownKind::Number,
                };
            }
        };
        let quote = |text: &String| Value::Text(text.clone()).to_string();
        Shown {
            name: format!("{}{mark}", model.variable(variable).name),
            kind: match self.sorts[variable.index()] {
                Sort::Whole | Sort::Real => ShownKind::Number,
                Sort::Truth => ShownKind::Truth,
                Sort::Text => ShownKind::Named(self.texts.iter().map(quote).collect()),
            },
        }
    }
}

impl Model {
    /// The numbers and strings that the guards, the properties and the bounds name.
    pub(crate) fn literals(&self) -> Vec<Value> {
        let parts = self.conditions().flat_map(Expression::descendants);
        let named = parts.filter_map(|part| match &part.kind {
            Kind::Number(number) => Some(Value::Real(number.clone())),
            Kind::Text(text) => Some(Value::Text(text.clone())),
            _ => None,
        });
        let variables = self.variable_ids().map(|id| self.variable(id));
        let bounds = variables.flat_map(|one| one.least.iter().chain(&one.greatest));
        let all: IndexSet<Value> = named.chain(bounds.cloned().map(Value::Real)).collect();
        Vec::from_iter(all)
    }

    /// All guards, and both parts of all properties.
    pub(super) fn conditions(&self) -> impl Iterator<Item = &Expression> {
        let guards = self
            .actions()
            .iter()
            .filter_map(|action| action.guard.as_ref());
        let properties = self.properties().iter();
        guards.chain(properties.flat_map(|one| one.premise.iter().chain([&one.conclusion])))
    }
}
