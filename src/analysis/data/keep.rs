//! Whether steps that are written into the file keep the summary and the data verdict.

use rustc_hash::FxHashSet;

use super::{Analyzer, Answer, DataFault, DataVerdict, FaultKind, Halt, Reduced};
use crate::data::{Budget, listed};
use crate::net::{Boundary, TransitionId};
use crate::reduce::{Reduction, Rule, Term};

/// How steps would, or might, change what the data means.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Harm {
    /// A place may hold two tokens, and a composed transformer would lose the runs that mix them.
    MixesTokens,
    HidesFault(Box<DataFault>),
    /// The transition that would stand for these originals could never fire.
    AddsDead(Vec<TransitionId>),
    Unknown(Halt),
}

impl Harm {
    /// Why the steps are not applied, as a clause that starts in lower case. `id` names a
    /// transition.
    pub(crate) fn reason(&self, id: impl Fn(TransitionId) -> String) -> String {
        let ids = |transitions: &[TransitionId]| {
            listed(transitions.iter().map(|&transition| id(transition)))
        };
        match self {
            Harm::MixesTokens => {
                "a place may hold two tokens, and this would lose the runs that mix their values"
                    .into()
            }
            Harm::HidesFault(fault) => match fault.kind {
                FaultKind::Stuck => {
                    format!(
                        "this would hide that a value gets stuck before {}",
                        ids(&fault.transitions)
                    )
                }
                FaultKind::Endless => {
                    format!(
                        "this would hide that a value loops forever through {}",
                        ids(&fault.transitions)
                    )
                }
                FaultKind::Dead => format!(
                    "this would hide that no data can fire {}",
                    ids(&fault.transitions)
                ),
            },
            Harm::AddsDead(originals) => {
                format!(
                    "no data could fire the transition that is left for {}",
                    ids(originals)
                )
            }
            Harm::Unknown(Halt::Errors) => "the colors or transformers have errors".into(),
            Harm::Unknown(Halt::Weighted(_)) => {
                "an arc moves several colored tokens at once".into()
            }
            Harm::Unknown(Halt::Unknown(_)) => {
                "the solver cannot work out what the composed transformer does".into()
            }
            Harm::Unknown(Halt::Boundary | Halt::Overshoots) => "the data is undecided".into(),
            Harm::Unknown(_) => "checking that this keeps the data's meaning takes too long".into(),
        }
    }
}

impl Analyzer {
    pub(super) fn harm(&self, steps: &Reduction, budget: &Budget) -> Answer<Option<Harm>> {
        self.check_defined()?;
        let is_safe = self.is_safe(budget)?;
        if !is_safe
            && steps
                .steps
                .iter()
                .any(|step| !matches!(step.rule, Rule::Merge(..)))
        {
            return Ok(Some(Harm::MixesTokens));
        }
        let faults = faults_of(self.verdict(budget)?);
        let roots = &steps.residual.transitions;
        let new_roots = roots
            .iter()
            .copied()
            .filter(|&root| !matches!(steps.terms.get(root), Term::Original(_)));
        let changed: FxHashSet<TransitionId> =
            steps.terms.originals(new_roots).into_iter().collect();
        let hides = |fault: &DataFault| Harm::HidesFault(Box::new(fault.clone()));
        if let Some(fault) = faults
            .iter()
            .find(|fault| fault.transitions.iter().any(|one| changed.contains(one)))
        {
            return Ok(Some(hides(fault)));
        }
        let reduced = Reduced::new(steps.clone(), self.net.place_count());
        let given = roots
            .iter()
            .map(|&root| self.relation(&reduced, root, budget).cloned())
            .collect::<Answer<_>>()?;
        let after = Analyzer::new(
            self.relations.clone(),
            reduced.net.into(),
            &Boundary {
                initial: self.initial(),
                goal: self.goal.clone(),
            },
            self.is_sound,
        );
        let after = Analyzer {
            given: Some(given),
            safety: is_safe.into(),
            ..after
        };
        let later = faults_of(after.verdict(budget)?);
        let dead = |faults: &[DataFault]| {
            faults
                .iter()
                .filter(|fault| fault.kind == FaultKind::Dead)
                .count()
        };
        Ok(if later.len() < faults.len() {
            Some(hides(&faults[0]))
        } else if faults.is_empty() && !later.is_empty() || dead(later) > dead(faults) {
            let fault = later
                .iter()
                .rfind(|fault| fault.kind == FaultKind::Dead)
                .unwrap_or(&later[0]);
            Some(Harm::AddsDead(steps.terms.originals(
                fault.transitions.iter().map(|one| roots[one.index()]),
            )))
        } else {
            None
        })
    }
}

fn faults_of(verdict: &DataVerdict) -> &[DataFault] {
    match verdict {
        DataVerdict::Unsound(faults) => faults,
        _ => &[],
    }
}
