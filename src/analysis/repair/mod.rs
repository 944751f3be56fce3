//! Searches for the edits that make an unsound net sound.
//!
//! A [`sample`] of runs shows the spots where the net goes wrong, edits are [`derived`] from those,
//! and a [`plan`] strings them together. Whatever is offered has been through the analysis. The
//! search is bounded by the work that it does and not by a clock, so the same net always gets the
//! same repairs. docs/internals/repairs.md has the method.

mod candidates;
mod derived;
mod edit;
mod order;
mod plan;
mod sample;
mod trial;
mod variant;
mod view;

pub(crate) use edit::{Addition, NetEdit};
pub(crate) use trial::UnsoundNet;
pub(crate) use variant::Variant;

use rustc_hash::FxHashSet;

use super::{Fault, Watch};
use crate::base::cancel::Cancellable;
use crate::net::{Boundary, Net, Node, PlaceId};
use plan::{Options, Plan, Style};
use sample::{Draw, Sample, Spot};
use trial::{Bench, Trial};

/// A longer list would crowd the other actions out of the menu.
const MOST_REPAIRS: usize = 3;
/// A title can tell of so many edits. A longer plan is offered a step at a time.
pub(crate) const MOST_EDITS_TOLD: usize = 2;
/// Once an edit is known to help, or the net has several faults, so many single edits are tried.
const FEW_TRIALS: usize = 24;

/// How long the search may take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// For an editor that asks at each move of the cursor.
    Glance,
    Full,
}

impl Effort {
    /// In nodes and arcs that are sampled, about ten million a second. However large the net, it is
    /// enough for some samples.
    fn work(self, net: &Net) -> usize {
        let (work, fewest_samples) = match self {
            Effort::Glance => (120_000, 40),
            Effort::Full => (2_000_000, 240),
        };
        work.max(fewest_samples * net.size())
    }
}

/// What the analysis says of a repair. All but the first leave fewer [`spots`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Sound,
    /// Further edits are known to make the net sound.
    Step,
    /// None are known, but the edit does no harm.
    Better,
}

pub(crate) struct Repair<'a> {
    pub(crate) variant: &'a Variant,
    pub(crate) outcome: Outcome,
    /// Whether one of its edits only gets rid of tokens.
    pub(crate) sweeps: bool,
    /// Whether some run that ended properly no longer does.
    pub(crate) loses_runs: bool,
    /// The places that it turns into end places.
    pub(crate) new_ends: Vec<PlaceId>,
}

/// At how many spots a sample of the net's runs goes wrong. A step must lower this number for the
/// net as its file is read, and so steps never go in circles.
pub(crate) fn spots(net: &Net, boundary: &Boundary) -> usize {
    Sample::new(net, boundary, &Draw::default()).spots.len()
}

fn last(plan: &Plan) -> &Trial {
    plan.last().expect("a plan has an edit")
}

fn ends_sound_without_sweeping(plan: &Plan) -> bool {
    last(plan).is_sound && last(plan).sweeps == 0
}

fn is_flawless(trial: &Trial) -> bool {
    trial.is_sound && trial.sweeps == 0 && trial.lost_runs == 0 && trial.drift == 0
}

/// Whether it loses no proper run, and goes wrong at no place of the net that was right before.
fn is_plainly_better(original: &Trial, trial: &Trial) -> bool {
    let anchor = |spot: &Spot| trial.variant.origin(spot.nodes()[0]);
    let before: FxHashSet<Node> = original.sample.spots.keys().map(anchor).collect();
    trial.lost_runs == 0 && (trial.sample.spots.keys()).all(|spot| before.contains(&anchor(spot)))
}

impl UnsoundNet<'_> {
    /// The few best repairs of one of the flow's faults, among those that `accept` gives something
    /// for.
    pub(crate) fn repairs<T>(
        &self,
        fault: &Fault,
        effort: Effort,
        mut accept: impl FnMut(&Repair<'_>) -> Option<T>,
        watch: &Watch,
    ) -> Cancellable<Vec<T>> {
        let Some(scope) = &self.flow.scope else {
            return Ok(Vec::new());
        };
        let mut bench = Bench::new(self, scope, Draw::default(), watch);
        if spots_of(fault, &bench.original).is_empty() {
            let draw = Draw::along(0, fault.witness.trace.iter().copied());
            bench = Bench::new(self, scope, draw, watch);
        }
        let plans = plans(&bench, fault, effort.work(self.net))?;

        let mut offer = |trial: &Trial, end: &Trial| {
            let outcome = match (trial.is_sound, end.is_sound) {
                (true, _) => Outcome::Sound,
                (_, true) => Outcome::Step,
                _ if is_plainly_better(&bench.original, trial) => Outcome::Better,
                _ => return None,
            };
            let offer = accept(&Repair {
                variant: &trial.variant,
                outcome,
                sweeps: trial.sweeps > 0,
                loses_runs: trial.lost_runs > 0,
                new_ends: trial.variant.new_ends(self.net),
            });
            offer.map(|offer| (trial.sweeps > 0, offer))
        };
        let (mut offers, mut offered, mut whole) = (Vec::new(), Vec::new(), None);
        for plan in &plans {
            if offers.len() == MOST_REPAIRS {
                break;
            }
            let is_short = last(plan).is_sound && plan.len() <= MOST_EDITS_TOLD;
            let steps = plan.iter().take(if is_short { 0 } else { MOST_EDITS_TOLD });
            let steps = steps.filter(|step| step.spots() < bench.original.spots());
            for trial in steps.chain(plan.last().filter(|one| one.is_sound)) {
                if offered.contains(&&trial.variant.net) {
                    break;
                } else if let Some(found) = offer(trial, last(plan)) {
                    offers.push(found);
                    offered.push(&trial.variant.net);
                    whole.get_or_insert(plan.last().filter(|all| all.is_sound && !trial.is_sound));
                    break;
                }
            }
        }
        // After the steps comes all of the best plan at once.
        offers.extend(whole.flatten().and_then(|all| offer(all, all)));
        offers.sort_by_key(|&(sweeps, _)| sweeps);
        Ok(offers.into_iter().map(|(_, offer)| offer).collect())
    }
}

/// The spots at the nodes that the fault blames, those at its anchor first.
fn spots_of(fault: &Fault, trial: &Trial) -> Vec<Spot> {
    let (blamed, clusters) = (fault.cause.nodes(), trial.variant.net.clusters());
    let mut spots: Vec<Spot> = trial.sample.spots.keys().copied().collect();
    let nearness = |spot: &Spot| {
        let cluster = clusters.of(spot.nodes()[0]);
        blamed.iter().position(|&node| clusters.of(node) == cluster)
    };
    spots.retain(|spot| nearness(spot).is_some());
    spots.sort_by_key(nearness);
    spots
}

/// The single edits that help against the fault, the best first. All have been judged.
fn openings(bench: &Bench<'_>, fault: &Fault, limit: usize) -> Cancellable<Vec<Trial>> {
    let (original, unsound) = (&bench.original, bench.unsound);
    let mut options = Options::new(bench, original);
    options.derive(&spots_of(fault, original), Style::Gentle, limit)?;

    // A sample cannot count tokens, so where that matters only the analysis can tell.
    let is_safe = original
        .boundary
        .initial
        .iter()
        .all(|(_, count)| count == 1);
    let is_sampled_well = unsound.net.has_only_plain_arcs() && is_safe;
    let is_solved = |trial: &Trial| trial.spots() == 0 && trial.sweeps == 0;
    let is_tangled = unsound.flow.faults.len() > 1 && fault.witness.dead.is_empty();
    let mut trials_left = match is_tangled || options.trials.iter().any(is_solved) {
        true => FEW_TRIALS,
        false => usize::MAX,
    };
    bench.count(candidates::WORK * unsound.net.size());
    for edit in candidates::against(unsound.net, fault) {
        if trials_left == 0 || bench.work() > limit {
            break;
        }
        trials_left -= 1;
        let Some(mut trial) = options.sample(edit)? else {
            continue;
        };
        if !is_sampled_well && !bench.judge(&mut trial)? {
            continue;
        } else if trial.is_sound || is_sampled_well && is_solved(&trial) {
            trials_left = trials_left.min(FEW_TRIALS);
        }
        options.trials.push(trial);
    }

    let mut trials = options.trials;
    trials.retain(|one| one.is_sound || one.spots() < original.spots().max(1));
    trials.sort_by_cached_key(|one| (!one.is_sound, plan::merit(Style::Gentle, original, one)));
    let (mut openings, mut steps) = (Vec::<Trial>::new(), 0);
    for mut trial in trials {
        let is_wanted = match trial.is_sound || trial.spots() == 0 {
            true => openings.len() < steps + 2 * MOST_REPAIRS,
            false => steps < MOST_REPAIRS,
        };
        let is_new = |old: &Trial| old.variant.net != trial.variant.net;
        if is_wanted
            && bench.work() <= 2 * limit
            && openings.iter().all(is_new)
            && bench.judge(&mut trial)?
        {
            bench.count_lost_runs(&mut trial);
            steps += usize::from(!trial.is_sound);
            openings.push(trial);
        }
    }
    Ok(openings)
}

/// The best first. Those that do not end in a sound net come last.
fn plans(bench: &Bench<'_>, fault: &Fault, work: usize) -> Cancellable<Vec<Plan>> {
    let openings = openings(bench, fault, work / 4)?;
    let mut plans: Vec<Plan> = openings.into_iter().map(|first| vec![first]).collect();
    // Each plan may use up half of the work that is left.
    let share = || bench.work() + work.saturating_sub(bench.work()) / 2;
    if !plans.iter().map(last).any(is_flawless) {
        for plan in &mut plans {
            plan::extend(bench, plan, Style::Gentle, share())?;
        }
    }
    for style in [Style::Gentle, Style::Bold] {
        if !plans.iter().any(ends_sound_without_sweeping) {
            let mut plan = Plan::new();
            let limit = if style == Style::Bold { work } else { share() };
            plan::extend(bench, &mut plan, style, limit)?;
            plans.extend((!plan.is_empty()).then_some(plan));
        }
    }
    if plans.iter().any(ends_sound_without_sweeping) {
        plans.retain(|plan| last(plan).is_sound);
    }
    plans.sort_by_key(|plan| match last(plan) {
        end if end.is_sound => (false, end.sweeps > 0, end.lost_runs > 0, end.cost),
        _ => (true, plan[0].sweeps > 0, plan[0].lost_runs > 0, 0),
    });
    Ok(plans)
}
