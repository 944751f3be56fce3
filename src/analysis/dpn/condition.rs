//! A set of values as a condition for people to read.

use std::fmt;

use crate::data::dpn::{Encoding, Model, Role, VariableId};
use crate::data::linear::{Conjunction, Effort, Limited, Union, Var};

/// All of its parts hold. Each part is about other variables, and is a list of alternatives.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Condition {
    parts: Vec<Vec<String>>,
    /// If not, it allows more values than the set has.
    pub(crate) is_exact: bool,
}

impl Condition {
    /// What a set that is not empty says about these variables.
    pub(super) fn new(
        set: &Union,
        variables: &[VariableId],
        model: &Model,
        encoding: &Encoding,
        effort: &Effort,
    ) -> Limited<Self> {
        let is_shown = |var| matches!(encoding.role(var), Role::Now(id) if variables.contains(&id));
        let projection = set.eliminate(|var| !is_shown(var), effort)?;
        let parts = independent_parts(projection.set.simplified(effort)?, effort)?;
        let describe = |part: &Union| part.describe(&|var| encoding.shown(model, var));
        Ok(Self {
            parts: parts
                .iter()
                .map(describe)
                .filter(|part| *part != ["true"])
                .collect(),
            is_exact: projection.is_exact,
        })
    }

    /// Whether it allows all values.
    pub(crate) fn is_trivial(&self) -> bool {
        self.parts.is_empty()
    }

    /// The condition with each part, and each alternative, on a line of its own.
    pub(crate) fn lines(&self) -> Vec<String> {
        let is_alone = self.parts.len() == 1;
        let mut lines = Vec::new();
        for (index, part) in self.parts.iter().enumerate() {
            for (position, alternative) in part.iter().enumerate() {
                let joint = match (index, position) {
                    _ if is_alone => "",
                    (1.., 0) => "and ",
                    _ => "    ",
                };
                let (before, after) = match position {
                    _ if part.len() == 1 => ("", ""),
                    0 => (if is_alone { "   " } else { "(   " }, ""),
                    _ if is_alone => ("or ", ""),
                    _ => (" or ", if position + 1 == part.len() { ")" } else { "" }),
                };
                lines.push(format!("{joint}{before}{alternative}{after}"));
            }
        }
        if lines.is_empty() {
            vec!["true".to_owned()]
        } else {
            lines
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |part: &Vec<String>| match part.len() > 1 && self.parts.len() > 1 {
            true => format!("({})", part.join(" or ")),
            false => part.join(" or "),
        };
        let parts: Vec<String> = self.parts.iter().map(part).collect();
        out.write_str(&if parts.is_empty() {
            "true".to_owned()
        } else {
            parts.join(" and ")
        })
    }
}

/// Sets on different variables whose intersection is this set.
fn independent_parts(set: Union, effort: &Effort) -> Limited<Vec<Union>> {
    let (mut parts, mut others) = (Vec::new(), set.clone());
    for group in linked_groups(&set, effort)? {
        let own = others
            .eliminate(|var| !group.contains(&var), effort)?
            .set
            .simplified(effort)?;
        let without = others.eliminate(|var| group.contains(&var), effort)?.set;
        if others.includes(&own.and(&without, effort)?, effort)? {
            parts.push(own);
            others = without.simplified(effort)?;
        }
    }
    parts.push(others);
    Ok(parts)
}

/// The variables, grouped so that no constraint has some of two groups.
fn linked_groups(set: &Union, effort: &Effort) -> Limited<Vec<Vec<Var>>> {
    let mut groups: Vec<Vec<Var>> = Vec::new();
    for constraint in set.conjunctions().iter().flat_map(Conjunction::constraints) {
        effort.spend(1 + groups.len() / 4)?;
        let is_linked =
            |group: &mut Vec<Var>| constraint.variables().any(|var| group.contains(&var));
        let mut joined: Vec<Var> = groups.extract_if(.., is_linked).flatten().collect();
        joined.extend(constraint.variables());
        joined.sort_unstable();
        joined.dedup();
        groups.push(joined);
    }
    groups.sort_unstable();
    Ok(groups)
}
