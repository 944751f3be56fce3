//! What each transition does to the variables, as a relation of linear arithmetic.

use indexmap::IndexSet;

use super::VariableId;
use super::encoding::{Encoding, Role};
use super::expression::{Expression, Kind, Operator};
use super::lower::{Lowering, Treatment, Unknown};
use super::model::{Action, Model};
use super::property::Property;
use super::variable::Sort;
use crate::data::linear::{
    Comparison, Conjunction, Constraint, Effort, Limited, Point, Rational, Sum, Union, Var,
};
use crate::net::TransitionId;

/// Each sample value of an operand makes one more case in the relation.
const MOST_SAMPLES: usize = 16;

/// A relation between the values that are read and those that are written.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    /// It allows at least what the guard does. It may have unknowns.
    pub(crate) relation: Union,
    /// `None` if `relation` is exact. Else a part of the exact relation, with no unknowns.
    pub(crate) sampled: Option<Union>,
    /// Whether `relation` is exact where each unknown has its true value, and that value depends
    /// only on what is read.
    pub(crate) is_faithful: bool,
    /// In order.
    pub(crate) writes: Vec<VariableId>,
}

impl Rule {
    pub(crate) fn exact(relation: Union, writes: Vec<VariableId>) -> Self {
        Self {
            relation,
            sampled: None,
            is_faithful: true,
            writes,
        }
    }

    /// A relation that allows nothing that the guard does not.
    pub(crate) fn certain(&self) -> &Union {
        self.sampled.as_ref().unwrap_or(&self.relation)
    }
}

/// The meaning of a model that is clear.
#[derive(Debug)]
pub(crate) struct Rules {
    pub(crate) encoding: Encoding,
    /// One for each transition.
    pub(crate) transitions: Vec<Rule>,
    pub(crate) initial: Point,
    /// For each property: the values that meet its premise, and those that break the property.
    pub(crate) properties: Vec<(Rule, Rule)>,
    unknowns: IndexSet<Unknown>,
    samples: Vec<Rational>,
}

impl Rules {
    pub(crate) fn new(model: &Model, effort: &Effort) -> Limited<Self> {
        let declared = Self::with(model, Encoding::new(model, |_| false), effort)?;
        let counters = declared.whole_reals(model, effort)?;
        match counters.is_empty() {
            true => Ok(declared),
            false => Self::with(
                model,
                Encoding::new(model, |id| counters.contains(&id)),
                effort,
            ),
        }
    }

    fn with(model: &Model, encoding: Encoding, effort: &Effort) -> Limited<Self> {
        let initial = |id| (encoding.now(id), encoding.code(&model.variable(id).initial));
        let mut rules = Self {
            initial: model.variable_ids().map(initial).collect(),
            encoding,
            transitions: Vec::new(),
            properties: Vec::new(),
            unknowns: IndexSet::new(),
            samples: samples(model),
        };
        for action in model.actions() {
            let rule = rules.of_action(model, action, effort)?;
            rules.transitions.push(rule);
        }
        for Property {
            premise,
            conclusion,
            ..
        } in model.properties()
        {
            let mut parts: Vec<(&Expression, bool)> =
                premise.iter().map(|one| (one, true)).collect();
            let matching = rules.lower(model, &parts, Union::all(), effort)?;
            parts.push((conclusion, false));
            let breaking = rules.lower(model, &parts, Union::all(), effort)?;
            rules.properties.push((matching, breaking));
        }
        Ok(rules)
    }

    /// The relation of an action that the model does not have. `None` unless it is linear.
    pub(crate) fn relation(
        &self,
        model: &Model,
        action: &Action,
        effort: &Effort,
    ) -> Limited<Option<Union>> {
        if !action.guard.iter().all(|guard| self.encoding.covers(guard)) {
            return Ok(None);
        }
        let mut scratch = Self {
            encoding: self.encoding.clone(),
            transitions: Vec::new(),
            initial: Point::default(),
            properties: Vec::new(),
            unknowns: IndexSet::new(),
            samples: Vec::new(),
        };
        let rule = scratch.of_action(model, action, effort)?;
        Ok(rule.sampled.is_none().then_some(rule.relation))
    }

    fn of_action(&mut self, model: &Model, action: &Action, effort: &Effort) -> Limited<Rule> {
        let mut bounds = Union::all();
        for &id in &action.writes {
            let variable = model.variable(id);
            let (least, greatest) = match variable.sort {
                Some(Sort::Truth) => (Some(Rational::ZERO), Some(Rational::ONE)),
                _ => (variable.least.clone(), variable.greatest.clone()),
            };
            for (bound, side) in [(least, Comparison::AtLeast), (greatest, Comparison::AtMost)] {
                if let Some(bound) = bound {
                    let within =
                        Union::compare(&self.encoding.next(id).into(), side, &bound.into());
                    bounds = bounds.and(&within, effort)?;
                }
            }
        }
        let parts: Vec<(&Expression, bool)> = action.guard.iter().map(|one| (one, true)).collect();
        Ok(Rule {
            writes: action.writes.clone(),
            ..self.lower(model, &parts, bounds, effort)?
        })
    }

    /// The points within `bounds` at which each of these conditions has its truth value.
    fn lower(
        &mut self,
        model: &Model,
        parts: &[(&Expression, bool)],
        bounds: Union,
        effort: &Effort,
    ) -> Limited<Rule> {
        let all = |lowering: &mut Lowering<'_>| {
            parts
                .iter()
                .try_fold(bounds.clone(), |set, &(part, truth)| {
                    set.and(&lowering.condition(part, truth)?, effort)
                })
        };
        let naming = Treatment::Name(&mut self.unknowns);
        let mut lowering = Lowering::new(model, &self.encoding, naming, effort);
        let mut rule = Rule::exact(all(&mut lowering)?.simplified(effort)?, Vec::new());
        if lowering.is_treated {
            rule.is_faithful = lowering.is_faithful;
            let sampling = Treatment::Sample(&self.samples);
            rule.sampled = Some(all(&mut Lowering::new(
                model,
                &self.encoding,
                sampling,
                effort,
            ))?);
        }
        Ok(rule)
    }

    /// The reals that start whole, and are only ever set to whole sums of whole variables. Some
    /// tools declare every counter as a real, and a loop on whole numbers is easier to follow.
    fn whole_reals(&self, model: &Model, effort: &Effort) -> Limited<Vec<VariableId>> {
        let encoding = &self.encoding;
        let mut found: Vec<VariableId> = model.variable_ids().collect();
        found.retain(|&id| {
            model.variable(id).sort == Some(Sort::Real)
                && self.initial.get(encoding.now(id)).is_whole()
        });
        loop {
            effort.spend(found.len() * self.transitions.len() / 8)?;
            let is_whole = |var: Var| match encoding.role(var) {
                Role::Now(id) => var.is_whole() || found.binary_search(&id).is_ok(),
                _ => var.is_whole(),
            };
            let stays_whole = |&id: &VariableId| {
                let next = encoding.next(id);
                let defines = |one: &Constraint| {
                    one.comparison() == Some(Comparison::Equal)
                        && one.factor(next).is_some_and(Rational::is_unit)
                        && one.bound().is_whole()
                        && one.variables().all(|var| var == next || is_whole(var))
                };
                let is_defined = |case: &Conjunction| case.constraints().iter().any(defines);
                let mut rules = model
                    .writers(id)
                    .map(|writer| &self.transitions[writer.index()]);
                rules.all(|rule| rule.relation.conjunctions().iter().all(is_defined))
            };
            let kept: Vec<VariableId> = found.iter().copied().filter(stays_whole).collect();
            if kept.len() == found.len() {
                return Ok(found);
            }
            found = kept;
        }
    }

    /// The variables whose old values a set depends on, also through its unknowns.
    pub(crate) fn reads(&self, set: &Union) -> Vec<VariableId> {
        let (mut reads, mut seen) = (Vec::new(), Vec::new());
        let mut open = set.variables();
        while let Some(var) = open.pop() {
            match self.encoding.role(var) {
                Role::Now(id) => reads.push(id),
                Role::Unknown(index) if !seen.contains(&index) => {
                    seen.push(index);
                    let operands = self.unknowns.get_index(index).into_iter();
                    let terms = operands
                        .flat_map(|(left, _, right)| [left, right])
                        .flat_map(Sum::terms);
                    open.extend(terms.map(|term| term.0));
                }
                _ => {}
            }
        }
        reads.sort_unstable();
        reads.dedup();
        reads
    }

    /// Some of the values that are in the set when each unknown has its true value. The unknowns
    /// must be those of faithful rules.
    pub(crate) fn sample_unknowns(&self, mut set: Union, effort: &Effort) -> Limited<Union> {
        for var in set.variables() {
            let Role::Unknown(index) = self.encoding.role(var) else {
                continue;
            };
            let (left, operator, right) = &self.unknowns[index];
            let mut sampled = Union::none();
            for value in &self.samples {
                let cases = match operator {
                    Operator::Multiply => {
                        vec![(left, right.scaled(value)), (right, left.scaled(value))]
                    }
                    Operator::Divide if !value.is_zero() => {
                        vec![(right, left.scaled(&(&Rational::ONE / value)))]
                    }
                    _ => Vec::new(),
                };
                for (operand, result) in cases {
                    let is_sample =
                        Union::compare(operand, Comparison::Equal, &value.clone().into());
                    let is_result = Union::compare(&var.into(), Comparison::Equal, &result);
                    sampled = sampled.or(&is_sample.and(&is_result, effort)?, effort)?;
                }
            }
            set = set
                .and(&sampled, effort)?
                .eliminate_within(|other| other == var, effort)?
                .set;
        }
        Ok(set)
    }

    /// The values that the transition may write, where the variables have these values. With
    /// them in place, most arithmetic is linear. It may lack some where that is not so.
    pub(crate) fn writable(
        &self,
        model: &Model,
        transition: TransitionId,
        values: &Point,
        effort: &Effort,
    ) -> Limited<Union> {
        let rule = &self.transitions[transition.index()];
        let known =
            |var| matches!(self.encoding.role(var), Role::Now(_)).then(|| values.get(var).into());
        if rule.sampled.is_none() {
            return rule.relation.substituted(known, effort);
        }
        let action = model.action(transition);
        let sampling = Treatment::Sample(&self.samples);
        let mut lowering = Lowering::new(model, &self.encoding, sampling, effort);
        lowering.known = Some(values);
        let guard = lowering.condition(action.guard.as_ref().expect("it is not linear"), true)?;
        let is_unknown = |var| matches!(self.encoding.role(var), Role::Unknown(_));
        let bounds = rule
            .relation
            .substituted(known, effort)?
            .eliminate(is_unknown, effort)?;
        guard
            .and(&bounds.set, effort)?
            .or(&rule.certain().substituted(known, effort)?, effort)
    }
}

/// Values for an operand that are likely to take a run down each of its branches.
fn samples(model: &Model) -> Vec<Rational> {
    let named = model
        .conditions()
        .flat_map(Expression::descendants)
        .flat_map(|part| match &part.kind {
            Kind::Number(number) => vec![number.clone(), number + &Rational::ONE],
            _ => Vec::new(),
        });
    let declared = model
        .variable_ids()
        .map(|id| model.variable(id))
        .flat_map(|variable| {
            [
                variable.initial.number(),
                variable.least.clone(),
                variable.greatest.clone(),
            ]
        });
    let small = [0, 1, 2, -1].map(Rational::from);
    let all: IndexSet<Rational> = small
        .into_iter()
        .chain(named)
        .chain(declared.flatten())
        .collect();
    all.into_iter().take(MOST_SAMPLES).collect()
}
