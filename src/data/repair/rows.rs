//! Turns a row of a table of values into a condition in the words of one case.
//!
//! For the case `p(kind, c) -> …`, the row `p(A | B, {amount: x}) for x > 5` gives
//! `(kind == A or kind == B)` and `c.amount > 5`.

use rustc_hash::FxHashMap;

use crate::data::Span;
use crate::data::solver::Row;
use crate::data::text::ast::Operator::{Abs, Add, Divide, Max, Min, Multiply, Remainder, Subtract};
use crate::data::text::ast::{ExprId, ExprKind, Exprs, TokenPattern};
use crate::data::text::lexer::{Kind, Token, tokens};

/// A row, as far as the case can say it. So it may stand for more values than the row.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Selection {
    /// Literals and `_` of the case's patterns, each with what must stand there instead.
    pub(super) patterns: Vec<(Span, String)>,
    /// All of them hold.
    pub(super) conditions: Vec<String>,
}

impl Selection {
    /// A variable that only this condition needed becomes `_`.
    pub(super) fn remove(&mut self, condition: usize) {
        self.conditions.remove(condition);
        let words = Vec::from_iter(self.conditions.iter().flat_map(|one| tokens(one)));
        for (_, new) in &mut self.patterns {
            if is_variable(&tokens(new)[0]) && words.iter().all(|word| word.text != new) {
                "_".clone_into(new);
            }
        }
    }
}

/// What a case has at a position of a token.
enum Holder {
    Part(ExprId),
    /// A field of a variable.
    Field(String),
}

pub(super) struct Selector<'a> {
    pub(super) text: &'a str,
    pub(super) exprs: &'a Exprs,
    /// One side of the case.
    pub(super) side: &'a [TokenPattern],
    pub(super) is_input: bool,
}

/// The parts between the separators that are in no brackets. `None` if a bracket closes early.
fn split<'t>(text: &'t str, separator: &str) -> Option<Vec<&'t str>> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for token in tokens(text) {
        match token.text {
            "(" | "{" => depth += 1,
            ")" | "}" => depth = depth.checked_sub(1)?,
            found if found == separator && depth == 0 => {
                parts.push(text[start..token.start].trim());
                start = token.span().end;
            }
            _ => {}
        }
    }
    parts.push(text[start..].trim());
    Some(parts)
}

fn bracketed(text: &str, open: char, close: char) -> Option<Vec<&str>> {
    split(text.strip_prefix(open)?.strip_suffix(close)?, ",")
}

fn is_variable(token: &Token<'_>) -> bool {
    token.kind == Kind::Word && !token.is_upper_case() && !matches!(token.text, "true" | "false")
}

/// `subject` is among the values: some constants, a range, or one expression.
fn among(subject: &str, values: &str) -> String {
    let choices = split(values, "|").unwrap_or_default();
    match split(values, "..").as_deref() {
        Some([low, high]) if low == high => format!("{subject} == {low}"),
        Some([_, _]) => format!("{subject} in {values}"),
        _ if choices.len() < 2 => format!("{subject} == {values}"),
        _ => {
            let each = choices
                .iter()
                .map(|choice| format!("{subject} == {choice}"));
            format!("({})", Vec::from_iter(each).join(" or "))
        }
    }
}

/// `None` if the text has a variable that the case has no word for.
fn translated(text: &str, words: &FxHashMap<&str, String>) -> Option<String> {
    let (mut result, mut copied) = (String::new(), 0);
    for token in tokens(text).iter().filter(|token| is_variable(token)) {
        let word = words.get(token.text)?;
        result += &text[copied..token.start];
        match word.contains(' ') && text.contains(['-', '*', '/', '%']) {
            true => result += &format!("({word})"),
            false => result += word,
        }
        copied = token.span().end;
    }
    Some(result + &text[copied..])
}

impl Selector<'_> {
    pub(super) fn select(&self, row: &Row) -> Selection {
        let mut cells = Vec::new();
        for token in &row.tokens {
            let place = tokens(token)[0];
            if let Some(own) = self.side.iter().find(|own| own.place.text == place.name()) {
                self.pair(
                    Holder::Part(own.pattern),
                    &token[place.span().end..],
                    &mut cells,
                );
            }
        }
        let (mut selection, mut words, mut tests) =
            (Selection::default(), FxHashMap::default(), Vec::new());
        for (holder, cell) in cells {
            let parts = tokens(cell);
            let Some(word) = self.word(holder, cell, &mut selection) else {
                continue;
            };
            match parts[0].text == cell && is_variable(&parts[0]) && !words.contains_key(cell) {
                true => drop(words.insert(cell, word)),
                false => tests.push((word, cell)),
            }
        }
        let of_cells = tests
            .iter()
            .map(|(word, cell)| Some(among(word, &translated(cell, &words)?)));
        let of_variables =
            row.variables
                .iter()
                .map(|condition| match split(condition, "in").as_deref() {
                    Some([name, values]) => Some(among(words.get(name)?, values)),
                    _ => translated(condition, &words),
                });
        selection.conditions = of_cells.chain(of_variables).flatten().collect();
        selection
    }

    /// Finds what the case has for each number, string and constant of a token in the row.
    fn pair<'r>(&self, holder: Holder, cell: &'r str, cells: &mut Vec<(Holder, &'r str)>) {
        let expr = match holder {
            Holder::Part(id) => Some(&self.exprs[id]),
            Holder::Field(_) => None,
        };
        if let Some(parts) = bracketed(cell, '(', ')') {
            match (&parts[..], expr) {
                ([only], _) => self.pair(holder, only, cells),
                (_, Some(expr)) if expr.kind == ExprKind::Tuple => {
                    for (&id, part) in expr.operands.iter().zip(parts) {
                        self.pair(Holder::Part(id), part, cells);
                    }
                }
                _ => {}
            }
        } else if let Some(fields) = bracketed(cell, '{', '}') {
            for (name, part) in fields.iter().filter_map(|field| field.split_once(':')) {
                let inner = match (&holder, expr.map(|expr| (&expr.kind, &expr.operands))) {
                    (Holder::Field(base), _) | (_, Some((ExprKind::Variable(base), _))) => {
                        Some(Holder::Field(format!("{base}.{name}")))
                    }
                    (_, Some((ExprKind::Record(names), operands))) => {
                        let position = names.iter().position(|own| own == name);
                        position.map(|at| Holder::Part(operands[at]))
                    }
                    _ => None,
                };
                if let Some(inner) = inner {
                    self.pair(inner, part.trim(), cells);
                }
            }
        } else if !cell.is_empty() {
            cells.push((holder, cell));
        }
    }

    /// How a condition names the value. `None` if it cannot, or the pattern now says it all.
    fn word(&self, holder: Holder, cell: &str, selection: &mut Selection) -> Option<String> {
        let expr = match holder {
            Holder::Part(id) => &self.exprs[id],
            Holder::Field(path) => return Some(path),
        };
        let own = &self.text[expr.span.clone()];
        let is_variable_in = |text: &str| tokens(text).iter().any(is_variable);
        match expr.kind {
            ExprKind::Variable(_)
            | ExprKind::Field(_)
            | ExprKind::Apply(Add | Subtract | Multiply | Divide | Remainder | Min | Max | Abs) => {
                return Some(own.to_owned());
            }
            ExprKind::Any if !self.is_input => return None,
            ExprKind::Any => {}
            _ if !self.is_input || is_variable_in(own) => return Some(format!("({own})")),
            _ => {}
        }
        if among("", cell).starts_with(" ==") && !is_variable_in(cell) {
            let pattern = (expr.span.clone(), cell.to_owned());
            selection.patterns.extend((own != cell).then_some(pattern));
            return None;
        }
        let used = tokens(self.text);
        let names = (1..).map(|number: usize| format!("x{number}"));
        let mut fresh = names.filter(|name| used.iter().all(|token| token.text != name));
        let name = fresh.nth(selection.patterns.len())?;
        selection.patterns.push((expr.span.clone(), name.clone()));
        Some(name)
    }
}
