//! The numbers, strings and constants that a net's notation names.

use std::collections::BTreeSet;

use super::linear::Rational;
use super::text::lexer::{Kind, text_value, tokens};
use super::{Model, Value};

impl Model {
    /// Each once, in order. A number after a minus sign counts with both signs.
    pub(crate) fn literals(&self) -> Vec<Value> {
        let mut found = BTreeSet::new();
        for origin in self.sources().origins() {
            let mut is_after_minus = false;
            for token in tokens(self.sources().text(origin)) {
                match token.kind {
                    Kind::Number => {
                        let number = Rational::parse(token.text).unwrap_or_default();
                        found.extend(is_after_minus.then(|| Value::Real(-number.clone())));
                        found.insert(Value::Real(number));
                    }
                    Kind::Text => found.extend(text_value(token.text).map(Value::Text)),
                    Kind::Word => {
                        let constant = self.constants.get(token.text);
                        found.extend(constant.map(|one| self.constants.value(one)));
                    }
                    _ => {}
                }
                is_after_minus = token.text == "-";
            }
        }
        Vec::from_iter(found)
    }
}
