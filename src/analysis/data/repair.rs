//! Proposes repairs of a fault in a colored net, and judges the net that one of them leaves.
//!
//! docs/internals/data-repairs.md has the method.

use std::sync::Arc;

use super::colored::{Data, Report};
use super::solvers::Solvers;
use super::{DataFault, DataVerdict, FaultKind, QUICK_BUDGET};
use crate::base::cancel::{Cancel, Cancellable};
use crate::data::proposal::{Effect, Gain, Proposal};
use crate::data::repair::Rewriter;
use crate::data::{Budget, Model, Origin, Outcome};
use crate::net::{PlaceId, TransitionId};

/// The work for all proposals together, and for the verdict on each.
const BUDGET: u64 = 4 * QUICK_BUDGET;
/// A verdict that took less than the budget divided by this had room for each method to finish, so
/// it lists all faults.
const AMPLE: u64 = 8;
/// Each transition that is changed costs a few small models.
const MOST_TRANSITIONS: usize = 6;
/// The rows in which the least and the greatest result are looked for.
const MOST_ROWS: usize = 16;

impl Data {
    /// The same net with other notation.
    fn with(&self, solvers: Arc<Solvers>) -> Self {
        Self::new(
            solvers,
            (*self.net).clone(),
            self.boundary.clone(),
            self.is_sound,
        )
    }

    /// The likeliest come first.
    pub(crate) fn proposals(
        &self,
        fault: &DataFault,
        cancel: &Cancel,
    ) -> Cancellable<Vec<Proposal>> {
        let (net, budget) = (&*self.net, &Budget::new(BUDGET, cancel));
        let subject = (self.solvers.model(), net, self.solvers.preferred);
        let places = fault.tokens.iter().map(|token| token.place);
        let mut takers = Vec::from_iter(places.clone().flat_map(|place| net.consumers(place)));
        takers.sort_by_key(|arc| arc.transition);
        let mut takers = Vec::from_iter(takers.iter().map(|arc| arc.transition));
        takers.dedup();
        let loops = fault.kind == FaultKind::Endless;
        let (rivals, mut refusing) = match loops {
            true => (takers.clone(), takers),
            false => (fault.transitions.clone(), fault.transitions.clone()),
        };
        refusing.retain(|one| !loops || !fault.transitions.contains(one));
        let rewriters = |transitions: &[TransitionId], rivals: &[TransitionId]| {
            let some = transitions.iter().take(MOST_TRANSITIONS);
            Vec::from_iter(some.filter_map(|&one| Rewriter::new(subject, one, rivals, budget)))
        };
        let own = rewriters(&refusing, &rivals);
        if fault.kind == FaultKind::Dead {
            return Ok(own.iter().flat_map(Rewriter::waiving).collect());
        }
        let knows_values = fault.values.is_complete && !fault.values.rows.is_empty();
        let mut proposals: Vec<Proposal> = own.iter().flat_map(Rewriter::loosening).collect();
        let model = self.solvers.model();
        let tokens = fault.tokens.iter();
        let example = Vec::from_iter(tokens.map(|one| one.value.on(model.place_id(one.place))));
        let accepting = |one: &Rewriter<'_>| match knows_values {
            true => one.accepting(&fault.values, loops),
            false => one.accepting_like(example.clone(), loops),
        };
        let mut all = Vec::from_iter(own.iter().flat_map(accepting));
        all.sort_by_key(|proposal| self.growth(proposal));
        proposals.extend(all);
        for clamp in own.iter().flat_map(Rewriter::clamping) {
            if let Effect::Clamp {
                transition, place, ..
            } = clamp.effect
            {
                let larger = self.enlarging(place, transition, budget);
                proposals.extend(larger.filter(|larger| !proposals.contains(larger)));
            }
            proposals.push(clamp);
        }
        if knows_values {
            let producers = places.flat_map(|place| net.producers(place));
            let mut producers = Vec::from_iter(producers.map(|arc| arc.transition));
            producers.sort_unstable();
            producers.dedup();
            let producers = rewriters(&producers, &[]);
            proposals.extend(
                producers
                    .iter()
                    .filter_map(|one| one.withholding(&fault.values)),
            );
        }
        cancel.check().map(|()| proposals)
    }

    /// By how much the proposal makes a transformer longer.
    fn growth(&self, proposal: &Proposal) -> usize {
        let ((node, text), sources) = (&proposal.texts[0], self.solvers.model().sources());
        let old = node
            .transition()
            .map_or("", |one| sources.text(Origin::Transformer(one)));
        text.len().abs_diff(old.len())
    }

    /// Gives the place the least range that holds all that would reach it if it took any number.
    fn enlarging(&self, place: PlaceId, by: TransitionId, budget: &Budget) -> Option<Proposal> {
        let model = self.solvers.model();
        let [low, high] = model.range(place)?;
        let mut sources = model.sources().clone();
        sources.places[place.index()].text = Some("..0 | 1..".to_owned());
        sources.in_version_2.insert(Origin::Color(place));
        let open = self.with(Arc::new(Solvers::new(Model::new(&self.net, sources))));
        let reach = budget.at_most(QUICK_BUDGET, |share| open.reach(place, MOST_ROWS, share));
        let lines = reach.ok()?.values.table.lines(None).join(" ");
        let words = lines.split(|next: char| !next.is_alphanumeric() && !matches!(next, '-' | '_'));
        let numbers = words.filter_map(|word| word.parse::<i64>().ok());
        let ends = [
            low.map(|low| numbers.clone().fold(low, i64::min)),
            high.map(|high| numbers.fold(high, i64::max)),
        ];
        let color = ends
            .map(|end| end.map(|end| end.to_string()).unwrap_or_default())
            .join("..");
        let effect = Effect::Enlarge(place, color.clone(), by);
        (ends != [low, high]).then(|| Proposal::of(effect, place, color))
    }

    /// What the net gains if `solvers` has its notation. Nothing, unless the fault surely goes, no
    /// other comes, each transition that fired still does, and each property that held still holds.
    pub(crate) fn gain(
        &self,
        (report, fault): (&Report, &DataFault),
        (effect, solvers): (&Effect, &Arc<Solvers>),
        cancel: &Cancel,
    ) -> Cancellable<Gain> {
        let (new, budget) = (self.with(solvers.clone()), Budget::new(BUDGET, cancel));
        let verdict = new.verdict(&budget);
        // Only a transformer that just gets more pairs is sure to keep every run.
        let keeps_runs = matches!(
            effect,
            Effect::Accept(..) | Effect::AcceptAll(..) | Effect::Clamp { .. }
        );
        let is_same =
            |a: &DataFault, b: &DataFault| (a.kind, &a.transitions) == (b.kind, &b.transitions);
        let is_old = |one: &DataFault| match &report.verdict {
            _ if is_same(one, fault) => false,
            _ if keeps_runs && one.kind == FaultKind::Dead => true,
            DataVerdict::Unsound(old) => old.iter().any(|old| is_same(old, one)),
            _ => false,
        };
        let may_leave_faults =
            !matches!(effect, Effect::Require(_)) && BUDGET - budget.left() < BUDGET / AMPLE;
        let gain = match verdict {
            Ok(DataVerdict::Sound) => Gain::Sound,
            Ok(DataVerdict::Unsound(left)) if may_leave_faults && left.iter().all(is_old) => {
                Gain::FaultGone
            }
            Err(halt) if halt.is_limit() => return Ok(Gain::Unknown),
            _ => return cancel.check().map(|()| Gain::Nothing),
        };
        let holds = |outcome: &Option<_>| matches!(outcome, Some(Ok(Outcome::Holds)));
        if report.properties.iter().any(holds) {
            let after = new.report(BUDGET, cancel)?.properties;
            let mut pairs = report.properties.iter().zip(&after);
            if pairs.any(|(old, new)| holds(old) && !holds(new)) {
                return Ok(Gain::Nothing);
            }
        }
        Ok(gain)
    }
}
