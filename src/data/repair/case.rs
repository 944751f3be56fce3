//! Writes a transformer again, with one of its cases changed or one more after it.

use super::rows::{Selection, Selector};
use crate::data::Span;
use crate::data::text::ast::{ExprId, ExprKind, Line, Operator, TokenPattern};
use crate::data::variants::replaced;

/// One line of a transformer.
#[derive(Clone, Copy)]
pub(super) struct Case<'a> {
    /// The whole transformer.
    pub(super) text: &'a str,
    pub(super) line: &'a Line,
}

impl<'a> Case<'a> {
    pub(super) fn source(self, id: ExprId) -> &'a str {
        &self.text[self.line.exprs[id].span.clone()]
    }

    pub(super) fn outputs(self) -> &'a [TokenPattern] {
        &self.line.arrows[0].outputs
    }

    pub(super) fn selector(self, is_input: bool) -> Selector<'a> {
        let arrow = &self.line.arrows[0];
        Selector {
            text: self.text,
            exprs: &self.line.exprs,
            side: if is_input {
                &arrow.inputs
            } else {
                &arrow.outputs
            },
            is_input,
        }
    }

    /// The parts of its condition that `and` joins, in order.
    pub(super) fn conjuncts(self) -> Vec<ExprId> {
        let (mut open, mut found) = (Vec::from_iter(self.line.condition), Vec::new());
        while let Some(id) = open.pop() {
            match &self.line.exprs[id] {
                both if both.kind == ExprKind::Apply(Operator::And) => {
                    open.extend(both.operands.iter().rev());
                }
                _ => found.push(id),
            }
        }
        found
    }

    /// The text of a conjunct, fit to be joined with `and`.
    pub(super) fn operand(self, id: ExprId) -> String {
        match self.line.exprs[id].kind {
            ExprKind::Apply(Operator::Or | Operator::If) => format!("({})", self.source(id)),
            _ => self.source(id).to_owned(),
        }
    }

    pub(super) fn operands(self) -> Vec<String> {
        self.conjuncts()
            .into_iter()
            .map(|id| self.operand(id))
            .collect()
    }

    /// Whether the conjunct has a say in what is put, and not only in what is taken.
    pub(super) fn chooses(self, id: ExprId) -> bool {
        let exprs = &self.line.exprs;
        let inputs = self.line.arrows[0].inputs.iter();
        let taken = inputs.flat_map(|token| exprs.within(token.pattern));
        exprs.within(id).iter().any(|part| {
            matches!(part.kind, ExprKind::Variable(_))
                && taken.clone().all(|own| own.kind != part.kind)
        })
    }

    /// The conjuncts that are only about what is taken.
    pub(super) fn tests(self) -> Vec<String> {
        let tests = self.conjuncts().into_iter().filter(|&id| !self.chooses(id));
        tests.map(|id| self.operand(id)).collect()
    }

    /// The line without its condition.
    fn head(self) -> Span {
        let Span { start, mut end } = self.line.span.clone();
        if let Some(word) = &self.line.otherwise {
            end = word.start;
        } else if let Some(condition) = self.line.condition {
            let before = &self.text[..self.line.exprs[condition].span.start];
            end = before.trim_end_matches(['(', ' ', '\t']).len() - "if".len();
        }
        start..self.text[..end].trim_end().len()
    }

    /// A line with the same arrow but for these parts, and with another condition.
    pub(super) fn copy(self, parts: &[(Span, String)], conjuncts: &[String]) -> String {
        let (head, mut parts) = (self.head(), parts.to_vec());
        parts.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
        let mut line = self.text[head.clone()].to_owned();
        for (span, new) in parts {
            line.replace_range(span.start - head.start..span.end - head.start, &new);
        }
        match conjuncts {
            [] => line,
            _ => format!("{line} if {}", conjuncts.join(" and ")),
        }
    }

    pub(super) fn with_condition(self, conjuncts: &[String]) -> String {
        replaced(
            self.text,
            self.line.span.clone(),
            &self.copy(&[], conjuncts),
        )
    }

    /// The transformer with these lines after this one and its comment.
    pub(super) fn followed_by(self, lines: impl Iterator<Item = String>) -> String {
        let Span { start, end } = self.line.span;
        let indent = &self.text[self.text[..start].rfind('\n').map_or(0, |at| at + 1)..start];
        let end = self.text[end..]
            .find('\n')
            .map_or(self.text.len(), |at| end + at);
        let added: String = lines.map(|line| format!("\n{indent}{line}")).collect();
        replaced(self.text, end..end, &added)
    }

    /// Whether the selection needs no other patterns than the case has.
    fn fits(self, selection: &Selection) -> bool {
        let mut patterns = selection.patterns.iter();
        patterns.all(|(span, new)| self.text[span.clone()] == *new)
    }

    /// The transformer in which this case also applies to the selected inputs.
    pub(super) fn accepting(self, selections: &[Selection]) -> String {
        let mut conjuncts = self.conjuncts();
        conjuncts.retain(|&id| self.chooses(id));
        let choice: Vec<String> = conjuncts.into_iter().map(|id| self.operand(id)).collect();
        let fit_patterns = selections.iter().all(|one| self.fits(one));
        match self.line.condition {
            _ if fit_patterns && selections.iter().any(|one| one.conditions.is_empty()) => {
                self.with_condition(&choice)
            }
            Some(old) if fit_patterns && choice.is_empty() => {
                let old = match self.line.exprs[old].kind {
                    ExprKind::Apply(Operator::If) => self.operand(old),
                    _ => self.source(old).to_owned(),
                };
                self.with_condition(&[format!("{old} or {}", any_of(selections))])
            }
            _ => self.followed_by(
                selections
                    .iter()
                    .map(|one| self.copy(&one.patterns, &[&one.conditions[..], &choice].concat())),
            ),
        }
    }

    /// The inputs that are selected, in words. `None` if those are all.
    pub(super) fn describe(self, selections: &[Selection]) -> Option<String> {
        let describe = |one: &Selection| {
            let line = self.copy(&one.patterns, &[]);
            let inputs = line.split("->").next().unwrap_or_default().trim_end();
            match one.conditions.is_empty() {
                true => inputs.to_owned(),
                false => format!("{inputs} if {}", one.conditions.join(" and ")),
            }
        };
        if selections
            .iter()
            .any(|one| self.fits(one) && one.conditions.is_empty())
        {
            None
        } else if selections.iter().all(|one| self.fits(one)) {
            Some(any_of(selections))
        } else {
            Some(Vec::from_iter(selections.iter().map(describe)).join("; "))
        }
    }
}

pub(super) fn any_of(selections: &[Selection]) -> String {
    let each = selections.iter().map(|one| one.conditions.join(" and "));
    Vec::from_iter(each).join(" or ")
}
