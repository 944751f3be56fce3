//! Removes several variables from a conjunction, one after another.

use super::conjunction::Conjunction;
use super::effort::{Effort, Limited};
use super::eliminate::{Occurrences, Shadow, Step};
use super::sum::Var;

/// Which way a result may err where no union of conjunctions is exact.
#[derive(Clone, Copy)]
pub(super) enum Rounding {
    Outwards,
    Inwards,
}

impl Conjunction {
    /// Appends cases that have no variable that `is_removed` accepts, and that may have no point.
    /// Returns whether their union is exact.
    pub(super) fn eliminate_into(
        &self,
        is_removed: &dyn Fn(Var) -> bool,
        rounding: Rounding,
        out: &mut Vec<Conjunction>,
        effort: &Effort,
    ) -> Limited<bool> {
        let mut is_exact = true;
        effort.spend(self.weight())?;
        let all = self.variables().into_iter();
        let mut open = vec![self.linked_to(all.filter(|&var| !is_removed(var)))];
        while let Some(case) = open.pop() {
            let removed = case.variables().into_iter().filter(|&var| is_removed(var));
            let Some(next) = Occurrences::easiest(&case, removed, effort)? else {
                out.push(case);
                continue;
            };
            let mut cases = Vec::new();
            match next.step(effort)? {
                Some(Step::Cases(found)) => cases = found,
                Some(Step::Gaps) => {
                    let dark = next.shadow(Shadow::Dark, effort)?;
                    if dark != next.shadow(Shadow::Real, effort)? {
                        for splinter in next.splinters() {
                            effort.spend(case.weight())?;
                            cases.extend(splinter);
                        }
                    }
                    cases.extend(dark);
                }
                None => {
                    is_exact = false;
                    cases.extend(match rounding {
                        Rounding::Outwards => next.relaxed(effort)?,
                        Rounding::Inwards if next.equation.is_some() => None,
                        Rounding::Inwards => next.shadow(Shadow::Wide, effort)?,
                    });
                }
            }
            let is_split = cases.len() > 1;
            for next in cases {
                if is_split && !next.is_satisfiable(effort)? {
                    continue;
                }
                let has_grown = next.constraints().len() > case.constraints().len();
                open.push(if has_grown {
                    next.pruned(effort)?
                } else {
                    next
                });
            }
        }
        Ok(is_exact)
    }
}
