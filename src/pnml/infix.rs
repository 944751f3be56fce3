//! Writes expressions with no more parentheses than they need.

/// How tightly an expression holds together, loosest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Atom,
}

#[derive(Debug, Clone)]
pub(super) struct Infix {
    pub(super) text: String,
    level: Level,
}

impl Infix {
    pub(super) fn atom(text: impl ToString) -> Self {
        Self {
            text: text.to_string(),
            level: Level::Atom,
        }
    }

    /// `name(a, b)`, or a tuple if the name is empty.
    pub(super) fn call(name: &str, operands: impl IntoIterator<Item = Self>) -> Self {
        let operands: Vec<String> = operands.into_iter().map(|operand| operand.text).collect();
        Self::atom(format!("{name}({})", operands.join(", ")))
    }

    /// The text, in parentheses if it is looser than `level`.
    pub(super) fn at(self, level: Level) -> String {
        if self.level < level {
            format!("({})", self.text)
        } else {
            self.text
        }
    }

    pub(super) fn join(self, operator: &str, level: Level, right: Self) -> Self {
        let (left_needs, right_needs) = match level {
            Level::Or | Level::And => (level, level),
            Level::Not | Level::Comparison => (Level::Sum, Level::Sum),
            Level::Sum => (Level::Sum, Level::Product),
            Level::Product | Level::Atom => (Level::Product, Level::Atom),
        };
        // Appending keeps a long chain linear.
        Self {
            text: self.at(left_needs) + " " + operator + " " + &right.at(right_needs),
            level,
        }
    }

    pub(super) fn compare(self, operator: &str, right: Self) -> Self {
        self.join(operator, Level::Comparison, right)
    }

    pub(super) fn negated(self) -> Self {
        Self {
            text: format!("not {}", self.at(Level::Atom)),
            level: Level::Not,
        }
    }

    pub(super) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        parts
            .into_iter()
            .reduce(|all, part| all.join("and", Level::And, part))
            .unwrap_or_else(|| Self::atom(true))
    }

    pub(super) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        parts
            .into_iter()
            .reduce(|any, part| any.join("or", Level::Or, part))
            .unwrap_or_else(|| Self::atom(false))
    }
}
