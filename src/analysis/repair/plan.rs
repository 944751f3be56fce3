//! Strings edits together until the net is sound, each time with the best one for the first spots.

use rustc_hash::FxHashSet;

use super::edit::NetEdit;
use super::sample::Spot;
use super::trial::{Bench, Trial};
use super::{candidates, derived};
use crate::base::cancel::Cancellable;

/// Edits are derived for so many spots, unless an earlier spot has a harmless one.
const MOST_SPOTS: usize = 8;
/// Where none of those is harmless, so many small edits nearby are tried as well.
const MOST_NEARBY: usize = 60;
/// So many edits in a row may leave as many spots as there were, to make room for the next.
const MOST_DETOURS: usize = 4;
/// Each edit costs this much beyond its size, so that one edit beats two that do the same.
const COST_OF_AN_EDIT: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// Takes the edit that does the least harm.
    Gentle,
    /// Takes the edit that leaves the fewest spots. A mined net may need that.
    Bold,
}

/// The net after each edit.
pub(super) type Plan = Vec<Trial>;

fn is_harmless(before: &Trial, after: &Trial) -> bool {
    after.spots() < before.spots()
        && after.sweeps == before.sweeps
        && after.lost_runs <= before.lost_runs
}

/// The lower, the better.
pub(super) fn merit(style: Style, before: &Trial, after: &Trial) -> impl Ord + use<> {
    let gain = before.spots().saturating_sub(after.spots());
    let cost = after.cost - before.cost + COST_OF_AN_EDIT;
    let failures = after.sample.spots.values().map(|runs| runs.count_ones());
    let left = (after.spots(), failures.sum::<u32>());
    let harm = (after.sweeps, after.lost_runs > before.lost_runs);
    match style {
        Style::Gentle if gain > 0 => (false, harm, (0, 0), cost * 100 / gain),
        _ => (gain == 0, (after.sweeps, false), left, cost),
    }
}

/// The trials of different edits on one net.
pub(super) struct Options<'a> {
    bench: &'a Bench<'a>,
    before: &'a Trial,
    seen: FxHashSet<NetEdit>,
    pub(super) trials: Vec<Trial>,
}

impl<'a> Options<'a> {
    pub(super) fn new(bench: &'a Bench<'a>, before: &'a Trial) -> Self {
        Self {
            bench,
            before,
            seen: FxHashSet::default(),
            trials: Vec::new(),
        }
    }

    /// `None` if the edit cannot be made, or has been tried.
    pub(super) fn sample(&mut self, edit: NetEdit) -> Cancellable<Option<Trial>> {
        if !self.seen.insert(edit.clone()) {
            return Ok(None);
        }
        let mut trial = self.bench.sample(self.before, &edit)?;
        if let Some(trial) = (trial.as_mut()).filter(|one| one.spots() < self.before.spots().max(1))
        {
            self.bench.count_lost_runs(trial);
        }
        Ok(trial)
    }

    fn try_all(
        &mut self,
        edits: impl IntoIterator<Item = NetEdit>,
        limit: usize,
    ) -> Cancellable<()> {
        for edit in edits {
            if self.bench.work() > limit {
                break;
            }
            let trial = self.sample(edit)?;
            self.trials.extend(trial);
        }
        Ok(())
    }

    pub(super) fn has_harmless(&self) -> bool {
        self.trials.iter().any(|one| is_harmless(self.before, one))
    }

    pub(super) fn derive(&mut self, spots: &[Spot], style: Style, limit: usize) -> Cancellable<()> {
        let before = self.before;
        let net = &before.variant.net;
        for &spot in spots.iter().take(MOST_SPOTS) {
            if self.bench.work() > limit || style == Style::Gentle && self.has_harmless() {
                break;
            }
            self.bench.count(net.size());
            self.try_all(
                derived::edits(net, &before.boundary, &before.sample, spot),
                limit,
            )?;
        }
        Ok(())
    }

    fn look_around(&mut self, spot: Spot, limit: usize) -> Cancellable<()> {
        let (net, sample) = (&self.before.variant.net, &self.before.sample);
        let runs = sample.spots[&spot];
        let matters = sample
            .fired
            .iter()
            .map(|one| runs == 0 || one.ever & runs != 0);
        self.bench.count(candidates::WORK * net.size());
        let edits = candidates::around(net, &spot.nodes(), &matters.collect::<Vec<bool>>());
        self.try_all(edits.into_iter().take(MOST_NEARBY), limit)
    }
}

/// The best net one edit on, among those that the plan has not been through.
fn next(bench: &Bench<'_>, plan: &Plan, style: Style, limit: usize) -> Cancellable<Option<Trial>> {
    let before = plan.last().unwrap_or(&bench.original);
    let spots: Vec<Spot> = before.sample.spots.keys().copied().collect();
    let mut options = Options::new(bench, before);
    options.derive(&spots, style, limit)?;
    if let Some(&first) = spots.first().filter(|_| !options.has_harmless()) {
        options.look_around(first, limit)?;
    }
    let mut trials = options.trials;
    trials.sort_by_cached_key(|trial| merit(style, before, trial));
    for mut trial in trials {
        let mut earlier = plan.iter().chain([&bench.original]);
        if bench.work() > limit {
            break;
        } else if earlier.all(|old| old.variant.net != trial.variant.net)
            && bench.judge(&mut trial)?
        {
            bench.count_lost_runs(&mut trial);
            return Ok(Some(trial));
        }
    }
    Ok(None)
}

/// Goes on until the net is sound, no edit helps, or the work has reached the limit.
pub(super) fn extend(
    bench: &Bench<'_>,
    plan: &mut Plan,
    style: Style,
    limit: usize,
) -> Cancellable<()> {
    let (mut fewest, mut detours) = (usize::MAX, 0);
    while detours <= MOST_DETOURS && bench.work() <= limit {
        if let Some(last) = plan.last_mut() {
            if last.is_sound {
                break;
            } else if last.spots() == 0 {
                bench.draw_again(last)?;
                fewest = usize::MAX;
            }
            detours = if last.spots() < fewest {
                0
            } else {
                detours + 1
            };
            fewest = fewest.min(last.spots());
        }
        match next(bench, plan, style, limit)? {
            Some(trial) => plan.push(trial),
            None => break,
        }
    }
    Ok(())
}
