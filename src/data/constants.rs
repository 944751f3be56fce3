//! The named values of a net.

use rustc_hash::FxHashMap;

use super::values::{PLAIN_TEXT, Value};
use crate::base::index::index_type;

index_type!(
    /// A value that is only a name: `ERR`, `true`, or the plain token.
    Constant
);

impl Constant {
    pub(super) const PLAIN: Self = Self::new(0);
    pub(super) const FALSE: Self = Self::new(1);
    pub(super) const TRUE: Self = Self::new(2);
}

/// The constants of a net, numbered in the order in which they first appear.
#[derive(Debug)]
pub(super) struct Constants {
    names: Vec<String>,
    by_name: FxHashMap<String, Constant>,
}

impl Default for Constants {
    fn default() -> Self {
        let mut constants = Self {
            names: Vec::new(),
            by_name: FxHashMap::default(),
        };
        [PLAIN_TEXT, "false", "true"]
            .into_iter()
            .for_each(|name| constants.add(name));
        constants
    }
}

impl Constants {
    pub(super) fn add(&mut self, name: &str) {
        if !self.by_name.contains_key(name) {
            self.by_name
                .insert(name.to_owned(), Constant::new(self.names.len()));
            self.names.push(name.to_owned());
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<Constant> {
        self.by_name.get(name).copied()
    }

    /// The names of all constants but the plain token.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.names[1..].iter().map(String::as_str)
    }

    pub(super) fn value(&self, constant: Constant) -> Value {
        match constant {
            Constant::PLAIN => Value::Plain,
            Constant::FALSE | Constant::TRUE => Value::Bool(constant == Constant::TRUE),
            _ => Value::Constant(self.names[constant.index()].clone()),
        }
    }
}
