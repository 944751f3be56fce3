//! A set of values, or a relation, in a form that people can read.

use num_bigint::BigUint;

/// A longer column is not padded.
const WIDEST_COLUMN: usize = 60;

/// The size of a set.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Count {
    Exactly(BigUint),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Description {
    pub(crate) count: Count,
    pub(crate) table: Table,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Table {
    /// Rows never overlap.
    pub(crate) rows: Vec<Row>,
    /// Whether the rows show everything.
    pub(crate) is_complete: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Row {
    /// For each column, a pattern such as `p(A | B, 1..3)`.
    pub(crate) tokens: Vec<String>,
    /// The values of the variables that tie cells together, such as `x in 1..10`.
    pub(crate) variables: Vec<String>,
}

impl Row {
    /// `for x in 1..10`, or nothing if the row has no variable.
    pub(crate) fn ranges(&self) -> String {
        if self.variables.is_empty() {
            String::new()
        } else {
            format!("for {}", self.variables.join(", "))
        }
    }
}

impl Table {
    /// The rows as lines, with an arrow after the first `inputs` tokens if that is given.
    pub(crate) fn lines(&self, inputs: Option<usize>) -> Vec<String> {
        let cells = |row: &Row| match inputs {
            Some(inputs) => [
                row.tokens[..inputs].join(", "),
                format!("-> {}", row.tokens[inputs..].join(", ")),
            ],
            None => [row.tokens.join(", "), String::new()],
        };
        let cells: Vec<[String; 2]> = self.rows.iter().map(cells).collect();
        let width = |column: usize| {
            cells
                .iter()
                .map(|row| row[column].chars().count().min(WIDEST_COLUMN))
                .max()
                .unwrap_or(0)
        };
        let (left, right) = (width(0), width(1));
        let line = |(row, [from, to]): (&Row, &[String; 2])| {
            let variables = row.ranges();
            let gap = if left == 0 { "" } else { " " };
            format!("{from:left$}{gap}{to:right$}   {variables}")
                .trim_end()
                .to_owned()
        };
        self.rows
            .iter()
            .zip(&cells)
            .map(line)
            .chain((!self.is_complete).then(|| "…".to_owned()))
            .collect()
    }
}

impl Count {
    pub(crate) fn is(&self, number: usize) -> bool {
        *self == Count::Exactly(number.into())
    }

    pub(crate) fn plus(self, other: Count) -> Count {
        match (self, other) {
            (Count::Exactly(a), Count::Exactly(b)) => Count::Exactly(a + b),
        }
    }
}

/// The name of a row's variable with this number.
pub(super) fn variable_name(index: usize) -> String {
    let letter = ["x", "y", "z", "u", "v", "w"].get(index);
    letter.map_or_else(|| format!("x{index}"), |&name| name.to_owned())
}
