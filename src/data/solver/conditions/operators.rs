//! The operators of the notation, on operands.

use super::operand::{Calculator, Content, Number, Operand};
use crate::data::linear::{Comparison, Limited, Sum, Union};
use crate::data::text::ast::Operator;
use crate::data::values::Shape;

impl Calculator<'_> {
    pub(super) fn product(&self, shape: Shape, parts: Vec<Operand>) -> Limited<Operand> {
        let defined = self.all(parts.iter().map(|part| self.is_defined(part)))?;
        Ok(Operand(vec![(defined, Content::Product(shape, parts))]))
    }

    pub(super) fn field(&self, record: &Operand, name: &str) -> Limited<Operand> {
        let mut alternatives = Vec::new();
        for (holds, content) in &record.0 {
            if let Content::Product(shape, parts) = content
                && let Some(position) = shape.position(name)
            {
                alternatives.extend(self.within(holds, &parts[position])?);
            }
        }
        Ok(Operand(alternatives))
    }

    pub(super) fn apply(&mut self, operator: Operator, operands: &[Operand]) -> Limited<Operand> {
        use Comparison::{AtLeast, AtMost, Greater, Less};
        let effort = self.effort;
        let truth = |index: usize| self.is_true(&operands[index]);
        let compare = |comparison, index: usize| {
            let pairs = self.numbers(&operands[0], &operands[index])?;
            self.any(pairs.iter().map(|(holds, a, b)| {
                holds.and(&Union::compare(&a.sum, comparison, &b.sum), effort)
            }))
        };
        let holds = match operator {
            Operator::Or => truth(0)?.or(&truth(1)?, effort)?,
            Operator::And => truth(0)?.and(&truth(1)?, effort)?,
            Operator::Not => truth(0)?.complement(effort)?,
            Operator::Equal => self.equals(&operands[0], &operands[1])?,
            Operator::Unequal => {
                let defined = self.all(operands.iter().map(|operand| self.is_defined(operand)))?;
                defined.minus(&self.equals(&operands[0], &operands[1])?, effort)?
            }
            Operator::Less => compare(Less, 1)?,
            Operator::AtMost => compare(AtMost, 1)?,
            Operator::Greater => compare(Greater, 1)?,
            Operator::AtLeast => compare(AtLeast, 1)?,
            Operator::Within => compare(AtLeast, 1)?.and(&compare(AtMost, 2)?, effort)?,
            Operator::If => {
                let condition = truth(0)?;
                let otherwise = self.within(&condition.complement(effort)?, &operands[2])?;
                return Ok(Operand(
                    [self.within(&condition, &operands[1])?, otherwise].concat(),
                ));
            }
            _ => return self.compute(operator, &operands[0], &operands[operands.len() - 1]),
        };
        Ok(Content::Truth(holds).into())
    }

    /// Each way in which both are numbers.
    fn numbers<'o>(
        &self,
        a: &'o Operand,
        b: &'o Operand,
    ) -> Limited<Vec<(Union, &'o Number, &'o Number)>> {
        let mut pairs = Vec::new();
        for (mine, a) in &a.0 {
            for (theirs, b) in &b.0 {
                if let (Content::Number(a), Content::Number(b)) = (a, b) {
                    pairs.push((mine.and(theirs, self.effort)?, a, b));
                }
            }
        }
        pairs.retain(|pair| !pair.0.is_empty());
        Ok(pairs)
    }

    /// An operator with one operand gets it twice.
    fn compute(&mut self, operator: Operator, a: &Operand, b: &Operand) -> Limited<Operand> {
        let mut alternatives = Vec::new();
        for (holds, a, b) in self.numbers(a, b)? {
            let is_real = a.is_real || b.is_real;
            for (condition, sum) in self.results(operator, &a.sum, &b.sum, is_real) {
                // Numbers can double their length with each product.
                let length = sum
                    .terms()
                    .iter()
                    .map(|term| &term.1)
                    .chain([sum.constant()]);
                self.effort
                    .spend(length.map(|number| (1 + number.extra_words()).pow(2)).sum())?;
                let holds = holds.and(&condition, self.effort)?;
                if !holds.is_empty() {
                    alternatives.push((holds, Content::Number(Number { sum, is_real })));
                }
            }
        }
        Ok(Operand(alternatives))
    }

    /// Each result, with the set in which it is the one.
    fn results(
        &mut self,
        operator: Operator,
        a: &Sum,
        b: &Sum,
        is_real: bool,
    ) -> Vec<(Union, Sum)> {
        let always = |sum: Sum| vec![(Union::all(), sum)];
        let by_order = |a: &Sum, b: &Sum, low: &Sum, high: &Sum| {
            vec![
                (Union::compare(a, Comparison::AtMost, b), low.clone()),
                (Union::compare(a, Comparison::Greater, b), high.clone()),
            ]
        };
        match operator {
            Operator::Add => always(a + b),
            Operator::Subtract => always(a - b),
            Operator::Negate => always(-a),
            Operator::Multiply => always(self.symbols.product(a, b)),
            Operator::Min => by_order(a, b, a, b),
            Operator::Max => by_order(a, b, b, a),
            Operator::Abs => by_order(&0.into(), a, a, &-a),
            _ => {
                let exact = self.symbols.quotient(a, b);
                let result = match operator {
                    Operator::Divide if is_real => exact,
                    Operator::Divide => self.symbols.floor(&exact),
                    _ => {
                        let times = self.symbols.floor(&exact);
                        a - &self.symbols.product(&times, b)
                    }
                };
                vec![(Union::compare(b, Comparison::Unequal, &0.into()), result)]
            }
        }
    }
}
