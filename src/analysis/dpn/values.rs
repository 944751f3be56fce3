//! The values that the variables can have at each marking.

use std::collections::BTreeMap;

use super::Subject;
use super::condition::Condition;
use super::forward::Exploration;
use super::sets::SetId;
use super::system::{Methods, Side, System};
use crate::data::dpn::{Encoding, Model, Rules, VariableId};
use crate::data::linear::{Effort, Halt, Limited, Union};
use crate::net::Marking;

/// The exact search gets the budget divided by this. The widened one gets what is left.
const EXACT_SHARE: u64 = 2;

#[derive(Debug)]
pub(crate) struct Values {
    /// Each set of values, and the markings that are reached with just that set.
    sets: Vec<(Union, Vec<Marking>)>,
    /// The variables that some transition writes. The others keep their initial values.
    written: Vec<VariableId>,
    encoding: Encoding,
    /// If not, there are too many markings and values.
    is_exact: bool,
}

impl Values {
    /// The model must be clear. With `only_ends`, it knows only the final markings.
    pub(crate) fn new(subject: Subject<'_>, only_ends: bool, effort: &Effort) -> Limited<Self> {
        let model = subject.model;
        let rules = Rules::new(model, effort)?;
        let mut written: Vec<VariableId> = model.variable_ids().collect();
        written.retain(|&id| model.writers(id).next().is_some());
        let methods = Methods {
            reduces: only_ends,
            ..Methods::default()
        };
        let mut system = System::new(subject, &rules, &written, methods, effort)?;
        let start = system.start();
        let mut explore =
            |side, steps| Exploration::new(&mut system, start, side, &|_| false, steps, effort);
        let mut all = explore(Side::Under, effort.left() / EXACT_SHARE)?;
        if !all.is_closed() {
            all = explore(Side::Over, effort.left())?;
        }
        if !all.is_closed() {
            return Err(Halt::Exhausted);
        }
        let mut markings: BTreeMap<SetId, Vec<Marking>> = BTreeMap::new();
        for (marking, set) in all
            .states()
            .filter(|state| !only_ends || system.is_final(state.0))
        {
            markings
                .entry(set)
                .or_default()
                .push(system.marking(marking).clone());
        }
        let owned = |(set, markings)| (Union::clone(&system.sets.get(set)), markings);
        Ok(Self {
            sets: markings.into_iter().map(owned).collect(),
            written,
            encoding: rules.encoding.clone(),
            is_exact: all.is_exact,
        })
    }

    /// Each marking once, in order.
    pub(crate) fn markings(&self) -> Vec<&Marking> {
        let mut markings: Vec<&Marking> = self.sets.iter().flat_map(|set| &set.1).collect();
        markings.sort_unstable();
        markings
    }

    /// The values at the markings that `is_wanted` accepts. `None` if no run reaches one.
    pub(crate) fn at(
        &self,
        is_wanted: impl Fn(&Marking) -> bool,
        model: &Model,
        effort: &Effort,
    ) -> Limited<Option<Condition>> {
        let mut all = Union::none();
        for (set, _) in self.sets.iter().filter(|set| set.1.iter().any(&is_wanted)) {
            all = all.or(set, effort)?;
        }
        if all.is_empty() {
            return Ok(None);
        }
        let mut condition = Condition::new(&all, &self.written, model, &self.encoding, effort)?;
        condition.is_exact &= self.is_exact;
        Ok(Some(condition))
    }
}
