//! A set of values, or a relation, in a form that people can read.

use num_bigint::BigUint;

/// A longer column is not padded.
const WIDEST_COLUMN: usize = 60;

/// A longer choice among constants ends in `…`.
const MOST_CONSTANTS_SHOWN: usize = 8;

/// The size of a set.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Count {
    Exactly(BigUint),
    Infinite,
    /// Counting would take too long.
    Unknown,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Description {
    pub(crate) count: Count,
    pub(crate) table: Table,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Table {
    pub(crate) rows: Vec<Row>,
    /// Whether the rows show everything.
    pub(crate) is_complete: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Row {
    /// For each column, a pattern such as `p(A | B, 1..3)`.
    pub(crate) tokens: Vec<String>,
    /// What holds for the variables in the patterns, such as `x in 1..10`.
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
    pub(crate) fn of(number: usize) -> Self {
        Count::Exactly(number.into())
    }

    pub(crate) fn is(&self, number: usize) -> bool {
        *self == Count::of(number)
    }

    pub(crate) fn plus(self, other: Count) -> Count {
        match (self, other) {
            (Count::Exactly(a), Count::Exactly(b)) => Count::Exactly(a + b),
            (Count::Infinite, _) | (_, Count::Infinite) => Count::Infinite,
            _ => Count::Unknown,
        }
    }
}

/// The name of a row's variable with this number.
pub(super) fn variable_name(index: usize) -> String {
    let letter = ["x", "y", "z", "u", "v", "w"].get(index);
    letter.map_or_else(|| format!("x{index}"), |&name| name.to_owned())
}

/// `A | B`.
pub(super) fn constants_text(mut names: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<String> = names.by_ref().take(MOST_CONSTANTS_SHOWN).collect();
    shown.extend(names.next().map(|_| "…".to_owned()));
    shown.join(" | ")
}
