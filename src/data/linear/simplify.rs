//! Writes a set with fewer constraints and fewer conjunctions.

use super::conjunction::Conjunction;
use super::constraint::Constraint;
use super::effort::{Effort, Limited};
use super::union::Union;

impl Conjunction {
    /// The same set without the constraints that follow from others. One that has no point stays
    /// as it is.
    pub(super) fn pruned(&self, effort: &Effort) -> Limited<Self> {
        let hard = self.constraints().iter().filter(|one| !one.is_simple());
        let linked = self.linked_to(hard.map(|one| one.terms()[0].0));
        if linked.constraints().len() < 2 || !linked.is_satisfiable(effort)? {
            return Ok(self.clone());
        }
        // Short constraints are easier to read, so long ones get the first chance to go.
        let mut candidates: Vec<&Constraint> = linked.constraints().iter().collect();
        candidates.sort_by_key(|one| std::cmp::Reverse(one.terms().len()));
        let mut kept = self.clone();
        for candidate in candidates {
            let others = kept.filtered(|one| one != candidate);
            if others.implies(candidate, effort)? {
                kept = others;
            }
        }
        Ok(kept)
    }

    /// One conjunction that is exactly the union of the two, if their constraints make one.
    fn merged(&self, other: &Self, effort: &Effort) -> Limited<Option<Self>> {
        let mut shared = Vec::new();
        for (one, other) in [(self, other), (other, self)] {
            let mut broken = 0;
            for half in one.constraints().iter().flat_map(Constraint::halves) {
                if other.implies(&half, effort)? {
                    shared.push(half);
                } else {
                    broken += 1;
                }
                if broken > MOST_BROKEN {
                    break;
                }
            }
            if broken == 0 {
                return Ok(Some(one.clone()));
            }
        }
        let Some(envelope) = Conjunction::new(shared) else {
            return Ok(None);
        };
        let both = Union(vec![self.clone(), other.clone()]);
        match both.includes(&Union::of(envelope.clone()), effort)? {
            true => envelope.pruned(effort).map(Some),
            false => Ok(None),
        }
    }
}

/// Two conjunctions that merge touch along one face, so each breaks few constraints of the other.
const MOST_BROKEN: usize = 2;

impl Union {
    /// The same set, with no constraint that follows from others and no members that merge.
    pub(crate) fn simplified(&self, effort: &Effort) -> Limited<Self> {
        Self::none().or_simplified(self, effort)
    }

    /// The union with `other`. It is simplified if this set is.
    pub(crate) fn or_simplified(&self, other: &Self, effort: &Effort) -> Limited<Self> {
        let mut members = self.0.clone();
        for new in &other.0 {
            let mut new = new.pruned(effort)?;
            let mut index = 0;
            while let Some(member) = members.get(index) {
                match member.merged(&new, effort)? {
                    Some(merged) => {
                        members.swap_remove(index);
                        if merged != new {
                            (new, index) = (merged, 0);
                        }
                    }
                    None => index += 1,
                }
            }
            members.push(new);
        }
        members.sort();
        Ok(Self(members))
    }
}
