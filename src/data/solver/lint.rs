//! Warnings about single cases: one that never applies, and an output that can leave its color.

use super::budget::{Bounded, Budget};
use super::cases::Case;
use super::column::{Column, INPUT, LOCAL, OUTPUT, on};
use super::formula::Formula;
use super::relation::Relation;
use super::{Relations, cached};
use crate::data::model::{Behaviour, Clause};
use crate::data::{Problem, ProblemKind, Span};
use crate::net::TransitionId;

/// Where the colors of a transition alone take more, its warnings are not worth the wait.
const NODES_FOR_COLORS: u64 = 1_000_000;

impl Relations {
    /// The warnings about the cases of a transition, which may be a removed one.
    pub(crate) fn lint(&self, transition: TransitionId, budget: &Budget) -> Bounded<Vec<Problem>> {
        let Behaviour::Cases(clauses) = &self.model.transitions[transition.index()].behaviour
        else {
            return Ok(Vec::new());
        };
        let empty = self.empty(transition);
        let cases = self.pairs_by_case(clauses, &empty.columns(), budget)?;
        cached(&self.transitions[transition.index()], || {
            Case::union(&cases, budget).map(|pairs| empty.with(pairs))
        })?;
        let free = empty.with(budget.at_most(NODES_FOR_COLORS, |share| {
            self.values(empty.columns(), share)
        })?);
        let problems = clauses
            .iter()
            .zip(&cases)
            .map(|(clause, case)| self.lint_case(clause, case, &free, budget));
        problems.filter_map(Result::transpose).collect()
    }

    /// Adds the parts of the case one by one, to find the first that loses inputs.
    fn lint_case(
        &self,
        clause: &Clause,
        case: &Case,
        free: &Relation,
        budget: &Budget,
    ) -> Bounded<Option<Problem>> {
        let origin = clause.site.origin;
        let never = |span: &Span, reason: &str| {
            Problem::new(
                ProblemKind::NeverApplies,
                origin,
                span,
                format!("this case never applies: {reason}"),
            )
        };
        let holds = |place| {
            let color = self.model.expanded_color(place).unwrap_or_default();
            format!("`{}` holds `{color}`", self.model.place_id(place))
        };
        let patterns = || clause.patterns.iter().zip(&case.compiled.matches);
        let mut matched = free.pairs.clone();
        for (&(position, id), matches) in
            patterns().filter(|((position, _), _)| !position.is_output)
        {
            matched = matched.and(matches, budget)?;
            if matched.is_false() {
                let reason = format!(
                    "no token on `{}` matches this",
                    self.model.place_id(position.place)
                );
                return Ok(Some(
                    never(&clause.exprs[id].span, &reason).help(holds(position.place)),
                ));
            }
        }
        matched = matched
            .and_not(&case.covered, budget)?
            .and(&case.compiled.condition, budget)?;
        if matched.is_false() {
            return Ok(Some(match (&clause.otherwise, clause.condition) {
                (Some(span), _) => {
                    never(span, "the cases before it leave no input").help("remove this case")
                }
                (_, condition) => {
                    let span = condition.map_or(&clause.site.span, |id| &clause.exprs[id].span);
                    never(span, "no values meet its condition")
                        .help("compare it with the colors of the places")
                }
            }));
        }
        let accepted = |pairs: &Formula| {
            pairs.hiding(|column| on(OUTPUT)(column) || on(LOCAL)(column), budget)
        };
        let wanted = accepted(&matched)?;
        for (&(position, id), matches) in patterns().filter(|((position, _), _)| position.is_output)
        {
            matched = matched.and(matches, budget)?;
            let columns: Vec<Column> = Column::all(&free.inputs, INPUT).collect();
            let lost = wanted.and_not(&accepted(&matched)?, budget)?;
            let Some(example) = self.example(&lost, &columns, budget)? else {
                continue;
            };
            let (span, place) = (&clause.exprs[id].span, self.model.place_id(position.place));
            let text = &self.model.sources.text(origin)[span.clone()];
            if matched.is_false() {
                let reason = format!("`{text}` is never a value of `{place}`");
                return Ok(Some(never(span, &reason).help(holds(position.place))));
            }
            let tokens = free.inputs.iter().zip(&example.values);
            let tokens = tokens.map(|(&place, value)| value.on(self.model.place_id(place)));
            let input = tokens.collect::<Vec<_>>().join(", ");
            let message = format!(
                "`{text}` can leave the color of `{place}`: \
                 for `{input}` this case gives no output"
            );
            let help = format!(
                "{}; widen that, or exclude such inputs with `if`",
                holds(position.place)
            );
            return Ok(Some(
                Problem::new(ProblemKind::LeavesColor, origin, span, message).help(help),
            ));
        }
        Ok(None)
    }
}
