//! From formulas back to values: examples, counts and tables.

use super::Relations;
use super::budget::{Bounded, Budget};
use super::column::{Column, INPUT};
use super::formula::Formula;
use super::relation::Relation;
use super::table::{Count, Description, Table};
use crate::data::model::{Clause, Position};
use crate::data::text::ast::ExprKind;
use crate::data::text::parse_expression;
use crate::data::{Origin, Site, Value};
use crate::net::{PlaceId, TransitionId};

/// One choice of values.
#[derive(Debug, Clone)]
pub(crate) struct Point {
    /// One for each column.
    pub(crate) values: Vec<Value>,
    /// Holds for them alone.
    pub(crate) formula: Formula,
}

/// What a transformer maps to what.
pub(crate) struct TransformerTable {
    pub(crate) pairs: Description,
    /// How many tokens at the start of each row are inputs.
    pub(crate) inputs: usize,
    /// The inputs that have no output.
    pub(crate) refused: Bounded<Table>,
}

impl Relations {
    /// The first values of the columns in a set, which must keep them inside their colors.
    pub(crate) fn list(
        &self,
        set: &Formula,
        columns: &[Column],
        limit: usize,
        budget: &Budget,
    ) -> Bounded<Vec<Vec<Value>>> {
        self.solver.list(set, columns, limit, budget)
    }

    /// A choice of small values in such a set, unless it is empty.
    pub(crate) fn example(
        &self,
        set: &Formula,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Option<Point>> {
        let found = self.solver.example(set, columns, budget)?;
        Ok(found.map(|(values, formula)| Point { values, formula }))
    }

    /// The size of a set that is about these columns and no others.
    pub(crate) fn count(
        &self,
        set: &Formula,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Count> {
        self.solver.count(set, columns, budget)
    }

    /// At most `rows` rows for such a set. When the budget runs out, the table ends early.
    pub(crate) fn table(
        &self,
        set: &Formula,
        columns: &[Column],
        rows: usize,
        budget: &Budget,
    ) -> Table {
        self.solver.table(set, columns, rows, budget)
    }

    /// The count and the table. The table gets a budget of its own.
    pub(crate) fn describe(
        &self,
        set: &Formula,
        columns: &[Column],
        rows: usize,
        budget: &Budget,
    ) -> Bounded<Description> {
        Ok(Description {
            count: self.count(set, columns, budget)?,
            table: self.table(set, columns, rows, &budget.again()),
        })
    }

    pub(crate) fn transformer_table(
        &self,
        transition: TransitionId,
        rows: usize,
        budget: &Budget,
    ) -> Bounded<TransformerTable> {
        self.relation_table(self.transition(transition, budget)?, rows, budget)
    }

    pub(crate) fn relation_table(
        &self,
        relation: &Relation,
        rows: usize,
        budget: &Budget,
    ) -> Bounded<TransformerTable> {
        let inputs: Vec<Column> = Column::all(&relation.inputs, INPUT).collect();
        let pairs = self.describe(&relation.pairs, &relation.columns(), rows, budget)?;
        let refused = relation.domain(budget).and_then(|accepted| {
            let refused = self
                .values(inputs.clone(), budget)?
                .and_not(&accepted, budget)?;
            Ok(self.table(&refused, &inputs, rows / 2, budget))
        });
        Ok(TransformerTable {
            pairs,
            inputs: inputs.len(),
            refused,
        })
    }

    /// The inputs on a place that match a pattern such as `(B, 4)` or `(B, _)`, or why none does.
    pub(crate) fn matching(
        &self,
        text: &str,
        place: PlaceId,
        budget: &Budget,
    ) -> Bounded<Result<Formula, String>> {
        let origin = Origin::Color(place);
        let (exprs, root) = match parse_expression(text, origin) {
            Ok(parsed) => parsed,
            Err(problem) => return Ok(Err(problem.message)),
        };
        let has_variable = exprs
            .all()
            .iter()
            .any(|expr| matches!(expr.kind, ExprKind::Variable(_)));
        let position = Position {
            place,
            is_output: false,
            run: 0,
        };
        let clause = Clause {
            exprs,
            patterns: vec![(position, root)],
            runs: 1,
            locals: Vec::new(),
            condition: None,
            otherwise: None,
            ensures: None,
            site: Site { origin, span: 0..0 },
        };
        let matching = self.solver.compile(&clause, budget)?.applies(budget)?;
        let matching = matching.and(&self.values([position.column()], budget)?, budget)?;
        if !has_variable && !matching.is_false() {
            return Ok(Ok(matching));
        }
        let color = self.model.expanded_color(place).unwrap_or_default();
        let place = self.model.place_id(place);
        Ok(Err(format!(
            "it is no value of `{place}`, which holds `{color}`"
        )))
    }
}
