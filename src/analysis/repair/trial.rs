//! Tries edits on a net, and keeps count of the work.

use std::cell::Cell;

use super::edit::{Branch, NetEdit};
use super::sample::{Draw, Sample, Visits};
use super::variant::Variant;
use crate::analysis::{Budget, ControlFlow, Verdict, Watch, analyze, verdict};
use crate::base::cancel::Cancellable;
use crate::net::{ArcKind, Boundary, Criterion, Ends, EndsSetting, Net, Node, PlaceId};
use crate::net::{Marking, NetArc, Scope, TransitionId, Workflow};

/// An edit whose result needs a longer search than this is not offered.
const SEARCH: Budget = Budget {
    states: 2_000,
    ..Budget::DEFAULT
};
/// Work is counted in nodes and arcs that are sampled. A verdict costs about so many samples: by
/// the rules, and by a search.
const WORK_OF_RULES: usize = 3;
const WORK_OF_SEARCH: usize = 8;
/// Past this, one edit that changes the course of a case is as bad as another.
const MOST_DRIFT: usize = 24;

pub(crate) struct UnsoundNet<'a> {
    pub(crate) net: &'a Net,
    pub(crate) flow: &'a ControlFlow,
    pub(crate) criterion: &'a Criterion,
    /// Whether the file can hold the step from one variant to the next, and keeps its activities.
    pub(crate) allows: &'a dyn Fn(&Variant, &Variant) -> bool,
}

/// An edited net, and how it behaves.
pub(super) struct Trial {
    pub(super) variant: Variant,
    pub(super) boundary: Boundary,
    pub(super) draw: Draw,
    pub(super) sample: Sample,
    /// How far all its edits stray from what the author drew.
    pub(super) cost: usize,
    /// The sum of their [`drift`]s.
    pub(super) drift: usize,
    /// How many of its edits only get rid of tokens.
    pub(super) sweeps: usize,
    /// The next two are known once it has been judged.
    pub(super) lost_runs: u32,
    pub(super) is_sound: bool,
}

impl Trial {
    pub(super) fn spots(&self) -> usize {
        self.sample.spots.len()
    }
}

pub(super) struct Bench<'a> {
    pub(super) unsound: &'a UnsoundNet<'a>,
    pub(super) original: Trial,
    scope: &'a Scope,
    watch: &'a Watch,
    work: Cell<usize>,
}

/// An edit that adds what is missing is more likely meant than one that takes something away, or
/// changes the kind of a split.
fn surprise(net: &Net, finals: &[Marking], edit: &NetEdit) -> usize {
    let goes_on = |branch: &Branch| (branch.arrivals.iter()).all(|&one| net.outputs(one).len() > 1);
    let is_final = |place: PlaceId| {
        finals
            .iter()
            .flat_map(Marking::places)
            .any(|end| end == place)
    };
    let follows_an_end = |arc: &NetArc| arc.kind == ArcKind::Input && is_final(arc.place);
    match edit {
        // It would let a case go on after its end.
        NetEdit::Add(arcs) if arcs.iter().any(follows_an_end) => 16,
        // A branch that goes on anyway needs no new join, just one arc less.
        NetEdit::Join { branches, .. } if branches.iter().any(goes_on) => 4,
        // An arc that is moved at a guess may well skip a part of the process.
        NetEdit::Replace { old, new } if old.ends() != new.ends() => 16,
        NetEdit::Join { .. } | NetEdit::Combine { .. } => 0,
        NetEdit::Alternatives {
            side: ArcKind::Input,
            ..
        } => 2,
        NetEdit::Either { .. } | NetEdit::Guard { .. } => 3,
        NetEdit::Add(_) | NetEdit::Shift { .. } => 6,
        NetEdit::Remove(_) | NetEdit::Exit { .. } | NetEdit::Drop(_) => 8,
        NetEdit::Alternatives { .. } | NetEdit::Fork { .. } | NetEdit::Replace { .. } => 9,
        NetEdit::Sweep { .. } | NetEdit::End(_) => 12,
    }
}

/// How many activities an edit lets happen in other runs than before, or stops from repeating. It
/// tells an edit that lets a stuck case go on from one that sends it another way.
fn drift(before: &Sample, variant: &Variant, after: &Sample) -> usize {
    let by_activity = |sample: &Sample| {
        let mut all = vec![Visits::default(); variant.net.transition_count()];
        for (index, visits) in sample.fired.iter().enumerate() {
            if let Some(activity) = variant.activity(TransitionId::new(index)) {
                all[activity.index()].ever |= visits.ever;
                all[activity.index()].again |= visits.again;
            }
        }
        all
    };
    let differs = |(old, new): &(Visits, Visits)| {
        old.ever != 0 && old.ever != new.ever || old.again != 0 && new.again == 0
    };
    let pairs = by_activity(before).into_iter().zip(by_activity(after));
    pairs.filter(differs).count()
}

impl<'a> Bench<'a> {
    pub(super) fn new(
        unsound: &'a UnsoundNet<'a>,
        scope: &'a Scope,
        draw: Draw,
        watch: &'a Watch,
    ) -> Self {
        let original = Trial {
            variant: Variant::of(unsound.net),
            boundary: scope.boundary.clone(),
            sample: Sample::new(unsound.net, &scope.boundary, &draw),
            draw,
            cost: 0,
            drift: 0,
            sweeps: 0,
            lost_runs: 0,
            is_sound: false,
        };
        Self {
            unsound,
            original,
            scope,
            watch,
            work: Cell::new(0),
        }
    }

    pub(super) fn work(&self) -> usize {
        self.work.get()
    }

    pub(super) fn count(&self, work: usize) {
        self.work.set(self.work.get() + work);
    }

    /// Unless the file declares its ends, they are whatever end places the variant has.
    fn boundary_of(&self, variant: &Variant) -> Boundary {
        let criterion = self.unsound.criterion;
        match &self.scope.workflow {
            Some(workflow) if criterion.finals.is_empty() => {
                let workflow = Workflow {
                    end_places: variant.end_places(),
                    ..*workflow
                };
                let is_all = criterion.ends == EndsSetting::All;
                Boundary::of_workflow(&workflow, if is_all { Ends::All } else { Ends::Any })
            }
            _ => self.scope.boundary.clone(),
        }
    }

    /// `None` if the edit cannot be made.
    pub(super) fn sample(&self, before: &Trial, edit: &NetEdit) -> Cancellable<Option<Trial>> {
        self.watch.cancel.check()?;
        let net = &before.variant.net;
        let rewiring = edit.rewiring(net);
        let Some(variant) = before.variant.with(edit, &rewiring) else {
            return Ok(None);
        };
        self.count(variant.net.size() / 2);
        let criterion = self.unsound.criterion;
        let mut declared = criterion
            .finals
            .iter()
            .chain([&self.scope.boundary.initial]);
        let is_dropped = |place: PlaceId| variant.dropped.contains(&Node::from(place));
        if declared.any(|marking| marking.places().any(is_dropped))
            || !(self.unsound.allows)(&before.variant, &variant)
        {
            return Ok(None);
        }
        let boundary = self.boundary_of(&variant);
        let sample = before
            .sample
            .repeated_on(&variant.net, &boundary, &before.draw);
        let drift = drift(&before.sample, &variant, &sample);
        self.count(variant.net.size() / 2 + sample.work);
        let sweeps = matches!(edit, NetEdit::Sweep { .. }) || !variant.new_ends(net).is_empty();
        Ok(Some(Trial {
            cost: before.cost
                + surprise(net, &criterion.finals, edit)
                + rewiring.size()
                + drift.min(MOST_DRIFT),
            drift: before.drift + drift,
            sweeps: before.sweeps + usize::from(sweeps),
            draw: before.draw.clone(),
            variant,
            boundary,
            sample,
            lost_runs: 0,
            is_sound: false,
        }))
    }

    pub(super) fn count_lost_runs(&self, trial: &mut Trial) {
        let lost = (trial.variant).lost_runs(&trial.boundary, &self.original.sample);
        self.count(self.original.sample.firings.len());
        trial.lost_runs = lost.count_ones();
    }

    /// Puts the trial through the analysis. `false` if it has no verdict, or another start or other
    /// ends than the file allows.
    pub(super) fn judge(&self, trial: &mut Trial) -> Cancellable<bool> {
        let (subnet, criterion) = trial.variant.compacted(self.unsound.criterion);
        let (net, after) = (&subnet.net, criterion.workflow(&subnet.net));
        self.count(net.size());
        let is_in_shape = match (&self.unsound.flow.workflow, &after) {
            (Ok(before), Ok(after)) => {
                let ends = after.end_places.iter().map(|&end| subnet.place(end));
                subnet.place(after.start_place) == before.start_place
                    && (criterion.finals.is_empty()
                        || ends.len() == 1
                        || ends.eq(before.end_places.iter().copied()))
            }
            (Ok(_), Err(_)) => false,
            (Err(_), _) => true,
        };
        let scope = criterion.scope(net, after.as_ref().ok());
        let Some(scope) = scope.filter(|_| is_in_shape) else {
            return Ok(false);
        };
        self.count(
            match scope.workflow.is_some() && net.is_plain_free_choice() {
                true => WORK_OF_RULES * net.size(),
                false => WORK_OF_SEARCH * net.size(),
            },
        );
        let verdict = verdict(net, &scope, SEARCH, self.watch)?;
        trial.is_sound = verdict == Verdict::Sound;
        Ok(verdict != Verdict::Undecided)
    }

    /// For a trial whose sample has missed a fault: draws another, along the witness.
    pub(super) fn draw_again(&self, trial: &mut Trial) -> Cancellable<()> {
        let (subnet, criterion) = trial.variant.compacted(self.unsound.criterion);
        let flow = analyze(&subnet.net, &criterion, SEARCH, self.watch)?;
        self.count(2 * WORK_OF_SEARCH * subnet.net.size());
        let trace = flow
            .faults
            .iter()
            .take(1)
            .flat_map(|one| &one.witness.trace);
        trial.draw = Draw::along(
            trial.draw.seed + 1,
            trace.map(|&one| subnet.transition(one)),
        );
        trial.sample = Sample::new(&trial.variant.net, &trial.boundary, &trial.draw);
        Ok(())
    }
}
