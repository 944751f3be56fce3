//! Checks one case or property: its places, its constants and its variables.

use rustc_hash::FxHashSet;

use super::Checker;
use super::kinds::Kinds;
use crate::data::model::{Clause, Position};
use crate::data::text::ast::{Expr, ExprKind, Line, Name};
use crate::data::{Origin, Problem, ProblemKind, Site, listed};
use crate::net::PlaceId;

/// The places that a line may name, in ascending order.
pub(super) struct Scope<'s> {
    pub(super) inputs: &'s [PlaceId],
    pub(super) outputs: &'s [PlaceId],
    /// `None` for a property.
    pub(super) transition: Option<&'s str>,
}

impl Checker {
    /// `None` if the line has an error, or uses a color that has one.
    pub(super) fn clause(
        &self,
        origin: Origin,
        line: &Line,
        scope: &Scope,
        found: &mut Vec<Problem>,
    ) -> Option<Clause> {
        let before = found.len();
        let mut patterns = Vec::new();
        for (run, arrow) in line.arrows.iter().enumerate() {
            for (is_output, side) in [(false, &arrow.inputs), (true, &arrow.outputs)] {
                let mut seen = FxHashSet::default();
                for token in side {
                    match self.adjacent(origin, &token.place, scope, is_output) {
                        Ok(place) if seen.insert(place) => {
                            patterns.push((
                                Position {
                                    place,
                                    is_output,
                                    run,
                                },
                                token.pattern,
                            ));
                        }
                        Ok(_) => {
                            let message = format!(
                                "`{}` is named twice on this side of `->`",
                                token.place.text
                            );
                            let problem = Problem::new(
                                ProblemKind::WrongPlace,
                                origin,
                                &token.place.span,
                                message,
                            );
                            found.push(problem.help(
                                "an arc moves one token; put alternatives on lines of their own",
                            ));
                        }
                        Err(problem) => found.push(problem),
                    }
                }
            }
        }
        // A color that could not be read may be where the constant was meant to come from.
        let mut colors = self.model.named_colors.values().chain(&self.model.colors);
        let mut unknown = line
            .exprs
            .all()
            .iter()
            .filter_map(|expr| self.unknown_constant(origin, expr))
            .peekable();
        let has_unknown = unknown.peek().is_some();
        if has_unknown && colors.all(Option::is_some) {
            found.extend(unknown);
        }
        if has_unknown || found.len() > before {
            return None;
        }
        let locals = Kinds::check(&self.model, origin, line, &patterns)
            .map_err(|problem| found.extend(problem))
            .ok()?;
        let Line {
            exprs,
            condition,
            otherwise,
            ensures,
            span,
            ..
        } = line.clone();
        Some(Clause {
            exprs,
            patterns,
            runs: line.arrows.len(),
            locals,
            condition,
            otherwise,
            ensures,
            site: Site { origin, span },
        })
    }

    fn unknown_constant(&self, origin: Origin, expr: &Expr) -> Option<Problem> {
        let ExprKind::Constant(name) = &expr.kind else {
            return None;
        };
        if self.model.constants.get(name).is_some() {
            return None;
        }
        let problem =
            |message: String| Problem::new(ProblemKind::UnknownName, origin, &expr.span, message);
        Some(if self.model.named_colors.contains_key(name) {
            problem(format!("`{name}` is a color, not a value"))
                .help("write `_` for any value, or a variable")
        } else {
            problem(format!("unknown constant `{name}`"))
                .help("add it to a color; a variable begins with a lower-case letter")
                .suggest(name, self.model.constants.names())
        })
    }

    fn adjacent(
        &self,
        origin: Origin,
        name: &Name,
        scope: &Scope,
        is_output: bool,
    ) -> Result<PlaceId, Problem> {
        let (allowed, opposite) = if is_output {
            (scope.outputs, scope.inputs)
        } else {
            (scope.inputs, scope.outputs)
        };
        let place = self.place_ids.get(&name.text).copied();
        let is_among =
            |places: &[PlaceId]| place.filter(|place| places.binary_search(place).is_ok());
        if let Some(place) = is_among(allowed) {
            return Ok(place);
        }
        let ids = || allowed.iter().map(|&place| self.model.place_id(place));
        let (role, help) = match (scope.transition, is_output) {
            (Some(id), false) => (
                format!("an input place of `{id}`"),
                format!("`{id}` takes from {}", listed(ids())),
            ),
            (Some(id), true) => (
                format!("an output place of `{id}`"),
                format!("`{id}` puts on {}", listed(ids())),
            ),
            (None, false) => (
                "the start place".to_owned(),
                format!("a run starts on {}", listed(ids())),
            ),
            (None, true) => (
                "an end place".to_owned(),
                format!("a run ends on {}", listed(ids())),
            ),
        };
        let problem = Problem::new(
            ProblemKind::WrongPlace,
            origin,
            &name.span,
            format!("`{}` is not {role}", name.text),
        );
        Err(if is_among(opposite).is_some() {
            problem.help(format!("it belongs on the other side of `->`; {help}"))
        } else {
            problem.help(help)
        })
    }
}
