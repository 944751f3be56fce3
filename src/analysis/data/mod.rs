//! The summary, the properties and the data verdict of a colored net.
//!
//! [`Data`] asks one solver after another. With conditions, it first tries a proof on abstract
//! values, and a search for single runs. Otherwise it needs exact relations: where no place can
//! hold two tokens, the rules reduce the net, and its terms give the relations. A search over
//! markings with sets of values covers what is left. docs/internals/data.md has the method.

mod bounds;
mod colored;
mod explore;
mod faults;
mod game;
mod keep;
mod moves;
mod offers;
mod onward;
mod proof;
mod repair;
mod runs;
mod safety;
mod solvers;
mod space;
mod summary;
#[cfg(test)]
mod tests;
mod witness;

use std::sync::{Arc, OnceLock};

pub(crate) use colored::{Data, Report};
pub(crate) use game::ColorRules;
pub(crate) use keep::Harm;
pub(crate) use offers::{Precision, Reach};
pub(crate) use runs::{Firing, Run, Token};
pub(crate) use solvers::Solvers;
pub(crate) use summary::Listing;

use crate::base::cancel::Cancelled;
use crate::data::{
    Budget, Column, Relation, Relations, Solver, Stop, Table, TermRelations, cached,
};
use crate::net::{Boundary, Goal, Marking, Net, NetArc, PlaceId, TransitionId};
use crate::reduce::{Reduction, Residual, Term, TermId, WorkingNet, reduce};
use summary::Summary;

/// The default budget of the verdict: about two seconds. The properties together get as much again.
pub(crate) const NODE_BUDGET: u64 = 8_000_000;
/// What a method gets before the next one has its turn: about a tenth of a second.
const QUICK_BUDGET: u64 = 500_000;
/// The rows of values that fit into a message.
const MOST_ROWS: usize = 4;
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
    /// A case does not start with one token, a transition takes none, or a final marking has two
    /// on a colored place.
    Boundary,
    /// Each case can end, but one passes a marking that has a final marking's tokens and more.
    Overshoots,
    /// The summary is known, but listing so many of its pairs is past the budget.
    TooManyPairs,
    /// The arithmetic is beyond the solver, at this work on this transition if that is known.
    Unknown(Option<(Work, TransitionId)>),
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
            Stop::Unknown => Halt::Unknown(None),
        }
    }
}

impl Halt {
    /// Whether another solver, or a larger budget, may still get an answer.
    pub(crate) fn is_limit(self) -> bool {
        matches!(
            self,
            Halt::OverBudget(_) | Halt::Unknown(_) | Halt::TooManyPairs
        )
    }
}

pub(crate) type Answer<T> = Result<T, Halt>;

/// `None` for work that met a limit, where there is something else to try.
fn optional<T>(answer: Answer<T>) -> Answer<Option<T>> {
    match answer {
        Err(halt) if halt.is_limit() || matches!(halt, Halt::Crowded(_)) => Ok(None),
        answer => answer.map(Some),
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FaultKind {
    /// The tokens enable `transitions`, but none of those accepts their values.
    Stuck,
    /// The tokens go round and round through `transitions`.
    Endless,
    /// No value that reaches the one transition fires it.
    Dead,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct DataFault {
    pub(crate) kind: FaultKind,
    pub(crate) transitions: Vec<TransitionId>,
    /// An example, with plain tokens too. Empty for a transition that is never enabled.
    pub(crate) tokens: Vec<Token>,
    /// All such values on the colored places among `tokens`, as far as they are known.
    pub(crate) values: Table,
    /// A run that ends with `tokens` marked. `None` if there is none, or it took too long to find.
    pub(crate) run: Option<Run>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum DataVerdict {
    Sound,
    /// With at least one fault.
    Unsound(Vec<DataFault>),
    Undecided(Halt),
}

/// The analysis of one net with one solver. It computes what it is asked for, and keeps it.
struct Analyzer {
    relations: Arc<Relations>,
    net: Arc<Net>,
    /// It means nothing unless the boundary is supported.
    start_place: PlaceId,
    is_supported: bool,
    goal: Goal,
    /// Whether the control flow is known to be sound.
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
        move |stop| {
            let at = || Some((work, self.reduction.terms.originals([term])[0]));
            match stop {
                Stop::Cancelled => Halt::Cancelled,
                Stop::OverBudget => Halt::OverBudget(at()),
                Stop::Unknown => Halt::Unknown(at()),
            }
        }
    }
}

/// Whether a case leads from the start place to single tokens on end places, which no rule removes.
fn is_between_ends(net: &Net, Boundary { initial, goal }: &Boundary) -> bool {
    let is_end = |(place, tokens)| tokens == 1 && net.consumers(place).is_empty();
    net.workflow()
        .is_ok_and(|workflow| *initial == Marking::one_on_each([workflow.start_place]))
        && goal.finals().iter().all(|last| last.iter().all(is_end))
        && !goal.is_nested()
}

impl Analyzer {
    fn new(relations: Arc<Relations>, net: Arc<Net>, boundary: &Boundary, is_sound: bool) -> Self {
        let start_place = boundary.initial.places().next().unwrap_or_default();
        let is_single = |(place, tokens)| tokens == 1 || !relations.model().is_colored(place);
        let is_supported = boundary.initial == Marking::one_on_each([start_place])
            && net
                .transitions()
                .all(|transition| !net.inputs(transition).is_empty())
            && boundary
                .goal
                .finals()
                .iter()
                .all(|last| last.iter().all(is_single));
        // A net that does not count as safe is searched as it is.
        let safety = if is_between_ends(&net, boundary) {
            OnceLock::new()
        } else {
            false.into()
        };
        Self {
            relations,
            net,
            start_place,
            is_supported,
            goal: boundary.goal.clone(),
            is_sound,
            given: None,
            safety,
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

    /// Never [`DataVerdict::Undecided`]: a larger budget may still get an answer.
    fn verdict(&self, budget: &Budget) -> Answer<&DataVerdict> {
        cached(&self.verdict, || {
            let faults = match self.relations.solver() {
                Solver::Diagrams => self.faults(budget)?,
                Solver::Conditions => self.faults_by_cheapest_method(budget)?,
            };
            Ok(if faults.is_empty() {
                DataVerdict::Sound
            } else {
                DataVerdict::Unsound(faults)
            })
        })
    }

    fn faults_by_cheapest_method(&self, budget: &Budget) -> Answer<Vec<DataFault>> {
        let cheap = budget.at_most(budget.left() / 2, |share| {
            self.faults_on_abstract_values(share)
        });
        match optional(cheap)?.flatten() {
            None => self.faults(budget),
            Some(faults) if faults.is_empty() => Ok(faults),
            // Exact relations give all faults, each with all its values.
            Some(one) => Ok(
                optional(budget.at_most(QUICK_BUDGET, |share| self.faults(share)))?.unwrap_or(one),
            ),
        }
    }

    fn is_colored(&self, place: PlaceId) -> bool {
        self.relations.model().is_colored(place)
    }

    fn check_defined(&self) -> Answer<()> {
        if self.relations.model().has_errors() {
            return Err(Halt::Errors);
        } else if !self.is_supported {
            return Err(Halt::Boundary);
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
