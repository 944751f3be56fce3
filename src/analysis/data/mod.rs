//! The summary, the properties and the data verdict of a colored net.
//!
//! Where no place can hold two tokens, the rules reduce the net first, and its terms give the
//! relations. A search over markings with sets of values covers what is left.
//! docs/internals/data.md has the method.

mod faults;
mod keep;
mod moves;
mod offers;
mod runs;
mod safety;
mod space;
mod summary;
#[cfg(test)]
mod tests;
mod witness;

use std::sync::{Arc, OnceLock};

pub(crate) use faults::{DataFault, FaultKind};
pub(crate) use keep::Harm;
pub(crate) use offers::Reach;
pub(crate) use runs::{Firing, Run, Token};
pub(crate) use summary::{Listing, Unlisted};

use crate::base::cancel::{Cancel, Cancellable, Cancelled};
use crate::data::{
    Budget, Column, Outcome, Problem, Relation, Relations, Stop, TermRelations, cached,
};
use crate::net::{Goal, Marking, Net, NetArc, PlaceId, TransitionId};
use crate::reduce::{Reduction, Residual, Term, TermId, WorkingNet, reduce};
use summary::Summary;

/// The default number of diagram nodes that the verdict may visit. The summary, the properties
/// together and the warnings together each get as many again.
pub(crate) const NODE_BUDGET: u64 = 40_000_000;

/// The warnings of one transition may take a quarter of the budget, so that others get a turn.
const SHARES_FOR_LINT: u64 = 4;
/// What it costs to reduce a net, for each of its nodes and arcs.
const REDUCTION_COST: usize = 4;

/// Why there is no answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Halt {
    Cancelled,
    /// The notation has errors.
    Errors,
    /// An arc moves several tokens of a colored place, which a case cannot tell apart.
    Weighted(NetArc),
    /// This colored place gets more tokens than the search keeps apart.
    Crowded(PlaceId),
    /// The budget ran out, at this work on this transition if that is known.
    OverBudget(Option<(Work, TransitionId)>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Work {
    Transformer,
    /// Composing it with the transitions before or beside it.
    Composition,
    /// Repeating the loop that starts with it.
    Loop,
    /// Following the values that reach it.
    Search,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Cancelled => Halt::Cancelled,
            Stop::OverBudget => Halt::OverBudget(None),
        }
    }
}

pub(crate) type Answer<T> = Result<T, Halt>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum DataVerdict {
    Sound,
    /// With at least one fault.
    Unsound(Vec<DataFault>),
    Undecided(Halt),
}

/// All that is reported about a net's data.
#[derive(Debug, Clone)]
pub(crate) struct Report {
    pub(crate) verdict: DataVerdict,
    /// One for each property of the model; `None` for one with an error.
    pub(crate) properties: Vec<Option<Answer<Outcome>>>,
}

/// A colored workflow net. It computes what it is asked for and keeps it; threads can share it.
pub(crate) struct Data {
    relations: Arc<Relations>,
    net: Net,
    start_place: PlaceId,
    goal: Goal,
    is_sound: bool,
    /// For a net that steps made of the model's, the relation of each transition.
    given: Option<Vec<Relation>>,
    safety: OnceLock<bool>,
    reduced: OnceLock<Reduced>,
    reached: OnceLock<offers::ReachedValues>,
    /// The same by a search of the net as it is, with no rule applied.
    searched: OnceLock<(Reduced, offers::ReachedValues)>,
    verdict: OnceLock<DataVerdict>,
    summary: OnceLock<Summary>,
}

/// A reduction that keeps the meaning of the data, with the relations of its terms.
struct Reduced {
    reduction: Reduction,
    /// The residual, with the places numbered as in the whole net.
    net: Net,
    relations: TermRelations,
}

fn with_original_places(residual: &Residual, places: usize) -> Net {
    let arcs = residual.net.arcs().iter().map(|arc| NetArc {
        place: residual.places[arc.place.index()],
        ..*arc
    });
    Net::new(places, residual.transitions.len(), arcs.collect())
}

impl Reduced {
    fn new(reduction: Reduction, places: usize) -> Self {
        let net = with_original_places(&reduction.residual, places);
        Self {
            relations: TermRelations::new(reduction.terms.count()),
            reduction,
            net,
        }
    }

    fn unreduced(net: &Net) -> Self {
        Self::new(WorkingNet::new(net, |_| false).finish(), net.place_count())
    }

    fn term(&self, transition_of_residual: TransitionId) -> TermId {
        self.reduction.residual.transitions[transition_of_residual.index()]
    }

    /// Names the first transition of a term as the one at which the budget ran out.
    fn blame(&self, work: Work, term: TermId) -> impl Fn(Stop) -> Halt {
        move |stop| match stop {
            Stop::Cancelled => Halt::Cancelled,
            Stop::OverBudget => {
                Halt::OverBudget(Some((work, self.reduction.terms.originals([term])[0])))
            }
        }
    }
}

/// The warnings about single cases. Those that take too long are left out.
pub(crate) fn lint(
    relations: &Relations,
    nodes: u64,
    cancel: &Cancel,
) -> Cancellable<Vec<Problem>> {
    let budget = Budget::new(nodes, cancel);
    let mut problems = Vec::new();
    for transition in (0..relations.model().transition_count()).map(TransitionId::new) {
        match budget.at_most(nodes / SHARES_FOR_LINT, |share| {
            relations.lint(transition, share)
        }) {
            Err(Stop::Cancelled) => return Err(Cancelled),
            found => problems.extend(found.unwrap_or_default()),
        }
    }
    Ok(problems)
}

impl Data {
    /// `net` is the one that the model was built for. `is_sound` says that its control flow is
    /// known to be sound, which saves work; `false` is never wrong.
    pub(crate) fn new(
        relations: Arc<Relations>,
        net: Net,
        start_place: PlaceId,
        goal: Goal,
        is_sound: bool,
    ) -> Self {
        Self {
            relations,
            net,
            start_place,
            goal,
            is_sound,
            given: None,
            safety: OnceLock::new(),
            reduced: OnceLock::new(),
            reached: OnceLock::new(),
            searched: OnceLock::new(),
            verdict: OnceLock::new(),
            summary: OnceLock::new(),
        }
    }

    fn initial(&self) -> Marking {
        Marking::one_on_each([self.start_place])
    }

    fn columns(&self, marking: &Marking) -> Vec<Column> {
        moves::columns(self.relations.model(), marking)
    }

    /// Computes the verdict, the summary and the properties, each within so many nodes.
    pub(crate) fn report(&self, nodes: u64, cancel: &Cancel) -> Cancellable<Report> {
        let budget = || Budget::new(nodes, cancel);
        let verdict = self
            .verdict(&budget())
            .cloned()
            .unwrap_or_else(DataVerdict::Undecided);
        let properties = self.relations.model().properties();
        let summary = match &verdict {
            DataVerdict::Undecided(halt) => Err(*halt),

            _ => self.whole_summary(&budget()),
        };
        let shared = budget();
        let properties = properties.iter().map(|property| {
            let check = |summary: &Summary| {
                Ok(self
                    .relations
                    .check(property, self.start_place, &summary.endings, &shared)?)
            };
            summary
                .and_then(check)
                .transpose()
                .filter(|_| !property.has_errors())
        });
        let report = Report {
            properties: properties.collect(),
            verdict,
        };
        cancel.check().map(|()| report)
    }

    /// Never [`DataVerdict::Undecided`]: a larger budget may still get an answer.
    pub(crate) fn verdict(&self, budget: &Budget) -> Answer<&DataVerdict> {
        cached(&self.verdict, || {
            let faults = self.faults(budget)?;
            Ok(if faults.is_empty() {
                DataVerdict::Sound
            } else {
                DataVerdict::Unsound(faults)
            })
        })
    }

    fn is_colored(&self, place: PlaceId) -> bool {
        self.relations.model().is_colored(place)
    }

    fn check_defined(&self) -> Answer<()> {
        if self.relations.model().has_errors() {
            return Err(Halt::Errors);
        }
        let weighted =
            |arc: &&NetArc| arc.weight > 1 && !arc.kind.is_special() && self.is_colored(arc.place);
        self.net
            .arcs()
            .iter()
            .find(weighted)
            .map_or(Ok(()), |&arc| Err(Halt::Weighted(arc)))
    }

    fn reduced(&self, budget: &Budget) -> Answer<&Reduced> {
        cached(&self.reduced, || {
            self.check_defined()?;
            budget.spend(REDUCTION_COST * self.net.size())?;
            if !self.is_safe(budget)? {
                return Ok(Reduced::unreduced(&self.net));
            }
            let reduction =
                reduce(&self.net, budget.cancel()).map_err(|Cancelled| Halt::Cancelled)?;
            Ok(Reduced::new(reduction, self.net.place_count()))
        })
    }

    fn original(&self, transition: TransitionId, budget: &Budget) -> Result<&Relation, Stop> {
        match &self.given {
            Some(given) => Ok(&given[transition.index()]),
            None => self.relations.transition(transition, budget),
        }
    }

    fn relation<'r>(
        &self,
        reduced: &'r Reduced,
        term: TermId,
        budget: &Budget,
    ) -> Answer<&'r Relation> {
        let terms = &reduced.reduction.terms;
        let original = |transition| self.original(transition, budget).cloned();
        reduced
            .relations
            .get(term, |id| terms.get(id), original, &self.relations, budget)
            .map_err(|(stop, at)| match terms.get(at) {
                Term::Original(_) => reduced.blame(Work::Transformer, at)(stop),
                Term::Union(_, second) | Term::Sequence(_, second) => {
                    reduced.blame(Work::Composition, second)(stop)
                }
                Term::Closure(body) => reduced.blame(Work::Loop, body)(stop),
            })
    }
}
