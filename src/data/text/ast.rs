//! The notation as it was written, with no name resolved.

use crate::base::index::index_type;
use crate::data::linear::Rational;
use crate::data::problem::Span;

#[derive(Debug, Clone)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

/// A union of alternatives.
#[derive(Debug, Clone)]
pub(crate) struct ColorExpr {
    pub(crate) alternatives: Vec<Alternative>,
    pub(crate) span: Span,
}

#[derive(Debug, Clone)]
pub(crate) enum Alternative {
    /// A color or a constant.
    Name(Name),
    /// Of whole numbers. An open end is the least or the greatest `i64`.
    Range(i64, i64),
    Reals(Option<Rational>, Option<Rational>),
    Tuple(Vec<ColorExpr>),
    /// The names of the fields, sorted, and their colors.
    Record(Vec<String>, Vec<ColorExpr>),
    Plain,
}

index_type!(ExprId);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Not,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// `value in low..high`, with those three operands.
    Within,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    Min,
    Max,
    Abs,
    /// `if condition then a else b`, with those three operands.
    If,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum ExprKind {
    Number(i64),
    Decimal(Rational),
    Text(String),
    /// Also `true`, `false` and the plain token `()`.
    Constant(String),
    Variable(String),
    Any,
    Tuple,
    /// The names of the fields, in the order of the operands.
    Record(Vec<String>),
    /// A field of the one operand.
    Field(String),
    Apply(Operator),
}

#[derive(Debug, Clone)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) operands: Vec<ExprId>,
    pub(crate) span: Span,
    /// The expression is all nodes from this one to its own.
    first: ExprId,
}

/// The expressions of one line, each after its operands, so that a long sum needs no recursion.
#[derive(Debug, Clone, Default)]
pub(crate) struct Exprs(Vec<Expr>);

impl std::ops::Index<ExprId> for Exprs {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.0[id.index()]
    }
}

impl Exprs {
    /// The operands must be the expressions added last.
    pub(super) fn add(&mut self, kind: ExprKind, operands: Vec<ExprId>, span: Span) -> ExprId {
        let id = ExprId::new(self.0.len());
        let first = operands.first().map_or(id, |&operand| self[operand].first);
        self.0.push(Expr {
            kind,
            operands,
            span,
            first,
        });
        id
    }

    pub(crate) fn all(&self) -> &[Expr] {
        &self.0
    }

    /// The expression and all its parts.
    pub(crate) fn within(&self, id: ExprId) -> &[Expr] {
        &self.0[self[id].first.index()..=id.index()]
    }

    /// Computes a result for each part from those of its operands.
    pub(crate) fn fold<T, E>(
        &self,
        id: ExprId,
        mut step: impl FnMut(&Expr, Vec<T>) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut results = Vec::new();
        for expr in self.within(id) {
            let operands = results.split_off(results.len() - expr.operands.len());
            results.push(step(expr, operands)?);
        }
        Ok(results.pop().expect("an expression has a root"))
    }
}

/// `place(pattern)`.
#[derive(Debug, Clone)]
pub(crate) struct TokenPattern {
    pub(crate) place: Name,
    pub(crate) pattern: ExprId,
}

/// `inputs -> outputs`.
#[derive(Debug, Clone)]
pub(crate) struct Arrow {
    pub(crate) inputs: Vec<TokenPattern>,
    pub(crate) outputs: Vec<TokenPattern>,
}

/// A case, which has one arrow, or a property, which has one for each run.
#[derive(Debug, Clone)]
pub(crate) struct Line {
    pub(crate) exprs: Exprs,
    pub(crate) arrows: Vec<Arrow>,
    pub(crate) condition: Option<ExprId>,
    pub(crate) otherwise: Option<Span>,
    pub(crate) ensures: Option<ExprId>,
    pub(crate) span: Span,
}

#[derive(Debug, Clone)]
pub(crate) enum TermPart {
    Name(Name),
    Union(Span),
    Sequence(Span),
    Closure(Span),
}

/// A term in postfix order.
#[derive(Debug, Clone)]
pub(crate) struct TermExpr {
    pub(crate) parts: Vec<TermPart>,
    pub(crate) span: Span,
}

/// The lines that could be read, and whether those are all.
#[derive(Debug, Clone)]
pub(crate) struct Cases {
    pub(crate) lines: Vec<Line>,
    pub(crate) complete: bool,
    pub(crate) span: Span,
}

#[derive(Debug, Clone)]
pub(crate) enum Transformer {
    Cases(Cases),
    /// `None` if the term could not be read.
    Composed(Option<TermExpr>),
}

#[derive(Debug, Clone)]
pub(crate) struct RemovedTransition {
    pub(crate) inputs: Vec<Name>,
    pub(crate) outputs: Vec<Name>,
    pub(crate) cases: Option<Cases>,
}

/// What follows the name. `None` inside means that it could not be read.
#[derive(Debug, Clone)]
pub(crate) enum Body {
    Color(Option<ColorExpr>),
    Property(Option<Line>),
    Place(Option<ColorExpr>),
    Transition(Option<RemovedTransition>),
    Term(Option<TermExpr>),
}

#[derive(Debug, Clone)]
pub(crate) struct Declaration {
    pub(crate) name: Name,
    pub(crate) body: Body,
}
