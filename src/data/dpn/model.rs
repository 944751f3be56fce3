//! The data of a net, parsed and checked.

use rustc_hash::FxHashMap;

use super::VariableId;
use super::check::{Checker, report_unknown};
use super::expression::Expression;
use super::parser::Parser;
use super::problem::{BAD_VARIABLE, GUARD_TYPE, Problem};
use super::property::{Property, without_comments};
use super::sources::{Dialect, Field, Origin, Site, Sources, TransitionSource};
use super::variable::Variable;
use crate::base::message::quoted;
use crate::data::Value;
use crate::net::TransitionId;

/// What one transition does with the variables.
#[derive(Debug, Clone, Default)]
pub(crate) struct Action {
    /// `None` if there is none, or it cannot be parsed.
    pub(crate) guard: Option<Expression>,
    /// Those whose old value the guard uses. Like the next, in order and each once.
    pub(crate) reads: Vec<VariableId>,
    pub(crate) writes: Vec<VariableId>,
}

/// A place in the sources where a variable's name stands.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Mention {
    pub(crate) variable: VariableId,
    pub(crate) site: Site,
    pub(crate) is_written: bool,
}

/// Building one never fails.
#[derive(Debug, Default)]
pub(crate) struct Model {
    sources: Sources,
    variables: Vec<Variable>,
    by_name: FxHashMap<String, VariableId>,
    actions: Vec<Action>,
    properties: Vec<Property>,
    mentions: Vec<Mention>,
    problems: Vec<Problem>,
}

impl Model {
    pub(crate) fn new(sources: Sources) -> Self {
        let mut model = Self::default();
        let mut of_variables = model.declare(&sources);
        for (index, source) in sources.transitions.iter().enumerate() {
            let action = model.read_action(TransitionId::new(index), source, sources.dialect);
            model.actions.push(action);
        }
        for (index, text) in sources.properties.iter().enumerate() {
            model.read_properties(Origin::Properties(index), text, &sources.places);
        }
        // A flaw in a declaration does not matter while nothing uses the variable.
        let mut is_used = vec![false; model.variables.len()];
        for mention in &model.mentions[model.variables.len()..] {
            is_used[mention.variable.index()] = true;
        }
        of_variables.retain(|(variable, _)| is_used[variable.index()]);
        model
            .problems
            .extend(of_variables.into_iter().map(|(_, problem)| problem));
        Self { sources, ..model }
    }

    /// Returns the problems, each with the variable that it is about.
    fn declare(&mut self, sources: &Sources) -> Vec<(VariableId, Problem)> {
        let mut found = Vec::new();
        for (index, source) in sources.variables.iter().enumerate() {
            let id = VariableId::new(index);
            let first = *self.by_name.entry(source.name.clone()).or_insert(id);
            let site = Origin::Variable(id, Field::Name).at(0..source.name.len());
            let mut problems = Vec::new();
            self.variables
                .push(Variable::new(id, source, sources.dialect, &mut problems));
            if sources.variables[first.index()] != *source {
                let message = format!("{} is declared twice, differently", quoted(&source.name));
                problems.push(Problem::new(
                    BAD_VARIABLE,
                    site.clone(),
                    message,
                    "keep one",
                ));
            }
            self.mentions.push(Mention {
                variable: first,
                site,
                is_written: false,
            });
            found.extend(problems.into_iter().map(|problem| (first, problem)));
        }
        found
    }

    fn read_action(
        &mut self,
        id: TransitionId,
        source: &TransitionSource,
        dialect: Dialect,
    ) -> Action {
        let mut action = Action::default();
        for (index, name) in source.reads.iter().enumerate() {
            let site = Origin::Read(id, index).at(0..name.len());
            let mention = |variable| Mention {
                variable,
                site,
                is_written: false,
            };
            self.mentions.extend(self.named(name).map(mention));
        }
        for (index, name) in source.writes.iter().enumerate() {
            let site = Origin::Write(id, index).at(0..name.len());
            match self.named(name) {
                Some(variable) => {
                    action.writes.push(variable);
                    self.mentions.push(Mention {
                        variable,
                        site,
                        is_written: true,
                    });
                }
                None if name.is_empty() => {}
                None => report_unknown(name, site, &self.variables, &mut self.problems),
            }
        }
        if let Some(text) = &source.guard {
            let listed = if dialect == Dialect::Listed {
                &action.writes[..]
            } else {
                &[]
            };
            match Parser::new(text, Origin::Guard(id), &self.by_name, listed).guard() {
                Ok(guard) => action.guard = Some(guard),
                Err(problem) => self.problems.push(*problem),
            }
            if let Some(guard) = &action.guard {
                self.check(guard, text, Origin::Guard(id));
            }
        }
        for reference in action.guard.iter().flat_map(Expression::references) {
            let list = if reference.is_written {
                &mut action.writes
            } else {
                &mut action.reads
            };
            list.extend(reference.variable);
        }
        for list in [&mut action.reads, &mut action.writes] {
            list.sort_unstable();
            list.dedup();
        }
        action
    }

    fn read_properties(&mut self, origin: Origin, text: &str, places: &[String]) {
        let text = &without_comments(text);
        for parsed in Parser::new(text, origin, &self.by_name, &[]).properties(places) {
            let property = match parsed {
                Ok(property) => property,
                Err(problem) => {
                    self.problems.push(*problem);
                    continue;
                }
            };
            let problems_before = self.problems.len();
            for condition in property.premise.iter().chain([&property.conclusion]) {
                self.check(condition, text, origin);
                for written in condition.references().filter(|one| one.is_written) {
                    let message = "a property is about final values, and writes none".to_owned();
                    let site = origin.at(written.span.clone());
                    self.problems.push(Problem::new(
                        GUARD_TYPE,
                        site,
                        message,
                        "use the bare name",
                    ));
                }
            }
            if self.problems.len() == problems_before {
                self.properties.push(property);
            }
        }
    }

    fn check(&mut self, condition: &Expression, text: &str, origin: Origin) {
        let (variables, problems) = (&self.variables[..], &mut self.problems);
        Checker {
            variables,
            text,
            origin,
            problems,
        }
        .condition(condition);
        self.mentions
            .extend(condition.references().filter_map(|reference| {
                Some(Mention {
                    variable: reference.variable?,
                    site: origin.at(reference.span.clone()),
                    is_written: reference.is_written,
                })
            }));
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    pub(crate) fn variable_ids(&self) -> impl ExactSizeIterator<Item = VariableId> + Clone + use<> {
        (0..self.variables.len()).map(VariableId::new)
    }

    pub(crate) fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }

    pub(crate) fn named(&self, name: &str) -> Option<VariableId> {
        self.by_name.get(name).copied()
    }

    /// The type and the bounds as the file has them, such as `Long from 0 to 9`. It may be empty.
    pub(crate) fn declared_type(&self, id: VariableId) -> String {
        let source = &self.sources.variables[id.index()];
        let kind = source
            .kind
            .as_deref()
            .and_then(|kind| kind.rsplit('.').next());
        let mut words = Vec::from_iter(kind.map(str::to_owned));
        words.extend(
            self.variable(id)
                .least
                .as_ref()
                .map(|least| format!("from {least}")),
        );
        words.extend(
            self.variable(id)
                .greatest
                .as_ref()
                .map(|greatest| format!("to {greatest}")),
        );
        words.join(" ")
    }

    pub(crate) fn initial_values(&self) -> Vec<Value> {
        self.variables
            .iter()
            .map(|variable| variable.initial.clone())
            .collect()
    }

    pub(crate) fn actions(&self) -> &[Action] {
        &self.actions
    }

    pub(crate) fn action(&self, transition: TransitionId) -> &Action {
        &self.actions[transition.index()]
    }

    /// The transitions that write the variable.
    pub(crate) fn writers(&self, variable: VariableId) -> impl Iterator<Item = TransitionId> {
        let all = self.actions.iter().enumerate();
        all.filter(move |(_, action)| action.writes.binary_search(&variable).is_ok())
            .map(|(index, _)| TransitionId::new(index))
    }

    /// Those that have no problem.
    pub(crate) fn properties(&self) -> &[Property] {
        &self.properties
    }

    /// The declarations come first.
    pub(crate) fn mentions(&self) -> &[Mention] {
        &self.mentions
    }

    pub(crate) fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Whether the guards and the variables have no problem, so that the net has a meaning.
    pub(crate) fn is_clear(&self) -> bool {
        self.problems
            .iter()
            .all(|one| matches!(one.site.origin, Origin::Properties(_)))
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::data::dpn::VariableSource;

    fn problems(guard: &str) -> String {
        let declare = |(name, kind): (&str, &str)| VariableSource {
            name: name.to_owned(),
            kind: Some(kind.to_owned()),
            ..VariableSource::default()
        };
        let variables = [
            ("amount", "Real"),
            ("tier", "java.lang.String"),
            ("odd", "List"),
        ];
        let model = Model::new(Sources {
            variables: variables.map(declare).into(),
            transitions: vec![TransitionSource {
                guard: Some(guard.to_owned()),
                ..TransitionSource::default()
            }],
            ..Sources::default()
        });
        let show = |problem: &Problem| match problem.site.origin {
            Origin::Guard(_) => format!(
                "«{}» {}\n",
                &guard[problem.site.span.clone()],
                problem.message
            ),
            _ => format!("{}\n", problem.message),
        };
        model.problems().iter().map(show).collect()
    }

    #[test]
    fn each_problem_is_at_its_characters() {
        let guards = [
            "amount_w > amount_r && tier != 'gold'",
            "amount > 1 & tier == 'a'",
            "(amount > 1",
            "amount >",
            "amount > 1x",
            "tier == \"é",
            "amuont' > 1",
            "tier < 3 || amount",
            "amount + 1 == tier",
            "amount != null && sqrt(amount) > abs(1, 2)",
            "amount % 2 == 0",
            "odd == 1",
        ];
        expect![[r#"
            «&» expected an operator, found `&`
            «1» expected `)` at the end
            «>» expected a value at the end
            «1x» expected a value, found `1x`
            «"é» this string has no closing quote
            «amuont» the variable `amuont` is not declared
            «tier» `tier` is a string, but `<` needs numbers
            «amount» `amount` is a real number, but a condition must stand here
            «amount + 1 == tier» `amount + 1` is a real number, but `tier` is a string
            «null» `null` is not analyzed
            «sqrt(amount)» the function `sqrt` is not analyzed
            «abs(1, 2)» `abs` takes one number
            «amount % 2» `%` is analyzed only on whole numbers
            the type `List` of `odd` is not known
        "#]]
        .assert_eq(&guards.map(problems).concat());
    }
}
