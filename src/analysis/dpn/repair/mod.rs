//! Proposes new guards for a fault, and judges the net that they leave.
//!
//! docs/internals/data-repairs.md has the method.

mod brevity;
mod survey;

use super::Subject;
use super::decide::decide;
use super::report::{Fault, FaultKind, Outcome, Report, Verdict};
use crate::base::cancel::{Cancel, Cancellable};
use crate::data::dpn::spelling::{Alternatives, Guard, joined};
use crate::data::dpn::{Model, Rules};
use crate::data::linear::{Effort, Halt, Limited, Union};
use crate::data::proposal::{Effect, Gain, Proposal};
use crate::data::variants::{variants, with_bound};
use crate::net::TransitionId;
use brevity::{relations, separating, size};
use survey::Survey;

/// The work for all proposals together, and for each analysis of one: some tenths of a second.
const STEPS: u64 = 3_000_000;
/// The work for one guard, so that a hard one leaves some for the others.
const STEPS_PER_GUARD: u64 = 200_000;
/// Nobody could judge a condition with more comparisons.
const LONGEST_CONDITION: usize = 8;
/// The proposals of one kind.
const MOST_OF_A_KIND: usize = 4;

struct Proposer<'a> {
    model: &'a Model,
    rules: &'a Rules,
    survey: Survey<'a>,
}

/// The likeliest come first.
pub(crate) fn proposals(
    subject: Subject<'_>,
    fault: &Fault,
    cancel: &Cancel,
) -> Cancellable<Vec<Proposal>> {
    let model = subject.model;
    if fault.kind == FaultKind::Dead {
        return Ok(reviving(model, fault));
    }
    let refusing = &fault.refusing[..fault.refusing.len().min(MOST_OF_A_KIND)];
    let mut all = Vec::new();
    Effort::new(STEPS, cancel).within(STEPS, |effort| {
        let rules = &Rules::new(model, effort)?;
        let survey = Survey::new(subject, rules, effort)?;
        let mut proposer = Proposer {
            model,
            rules,
            survey,
        };
        for &transition in refusing {
            let accepting = |effort: &Effort| proposer.accepting(transition, fault.kind, effort);
            all.extend(effort.within(STEPS_PER_GUARD, accepting)?.flatten());
        }
        let mut required = Vec::new();
        for transition in subject.net.transitions() {
            let requiring = |effort: &Effort| proposer.requiring(transition, effort);
            required.extend(effort.within(STEPS_PER_GUARD, requiring)?.flatten());
        }
        let is_on_run = |&(transition, ..): &&(TransitionId, String, String)| {
            let mut firings = fault.run.iter().flat_map(|run| &run.firings);
            firings.any(|firing| firing.transition == *transition)
        };
        let proposal = |some: &[(TransitionId, String, String)]| Proposal {
            effect: Effect::Require(some.iter().map(|one| (one.0, one.1.clone())).collect()),
            texts: some
                .iter()
                .map(|one| (one.0.into(), one.2.clone()))
                .collect(),
        };
        let singles = required.iter().filter(is_on_run).take(MOST_OF_A_KIND);
        all.extend(singles.map(|one| proposal(std::slice::from_ref(one))));
        all.extend((required.len() > 1).then(|| proposal(&required)));
        Ok(())
    })?;
    all.extend(refusing.iter().flat_map(|&one| loosening(model, one)));
    Ok(all)
}

/// The guard with one part replaced, or left out, wherever `change` says so.
fn changing(
    model: &Model,
    transition: TransitionId,
    change: impl Fn(&String) -> Option<(Effect, Option<String>)>,
) -> Vec<Proposal> {
    let (own, mut proposals) = (Guard::of(model, transition).alternatives(), Vec::new());
    for (alternative, parts) in own.iter().enumerate() {
        for (at, (effect, new)) in parts
            .iter()
            .enumerate()
            .filter_map(|(at, part)| Some((at, change(part)?)))
        {
            let mut all = own.clone();
            all[alternative].splice(at..=at, new);
            proposals.push(Proposal::of(effect, transition, joined(&all)));
        }
    }
    proposals.truncate(MOST_OF_A_KIND);
    proposals
}

/// Lets the transition also write the bound of what it may write.
fn loosening(model: &Model, transition: TransitionId) -> Vec<Proposal> {
    let writing = Guard::of(model, transition).writing().concat();
    changing(model, transition, |part| {
        let new = with_bound(part).filter(|_| writing.contains(part))?;
        Some((Effect::Loosen(transition, new.clone()), Some(new)))
    })
}

/// Leaves out a condition of a transition that never fires, or one on the values that it reads.
fn reviving(model: &Model, fault: &Fault) -> Vec<Proposal> {
    let waiving = |transition, only: Option<Vec<String>>| {
        changing(model, transition, |part| {
            let is_wanted = only.as_ref().is_none_or(|only| only.contains(part));
            is_wanted.then(|| (Effect::Waive(transition, part.clone()), None))
        })
    };
    let mut writers = Vec::from_iter(fault.variables.iter().flat_map(|&id| model.writers(id)));
    writers.sort_unstable();
    writers.dedup();
    writers.retain(|writer| !fault.refusing.contains(writer));
    writers.truncate(MOST_OF_A_KIND);
    let loosened = writers.iter().flat_map(|&one| loosening(model, one));
    let own = fault.refusing.iter().flat_map(|&one| waiving(one, None));
    let writing = |one| Some(Guard::of(model, one).writing().concat());
    let freed = writers.iter().flat_map(|&one| waiving(one, writing(one)));
    loosened.chain(own).chain(freed).collect()
}

impl Proposer<'_> {
    fn spell(&self, guard: &Guard<'_>, set: &Union) -> Option<Alternatives> {
        let is_brief = !set.is_empty() && size(set) <= LONGEST_CONDITION;
        guard.spell(set, &self.rules.encoding).filter(|_| is_brief)
    }

    /// Lets the transition take the values that have no way on, or none that leads to an end.
    fn accepting(
        &mut self,
        transition: TransitionId,
        kind: FaultKind,
        effort: &Effort,
    ) -> Limited<Option<Proposal>> {
        let (survey, encoding) = (&mut self.survey, &self.rules.encoding);
        let own = survey.accepted(&[transition], effort)?;
        let select = |survey: &mut Survey<'_>, marking, values: &Union| match kind {
            FaultKind::Stuck => survey.stuck(marking, values, effort),
            _ => survey.doomed(marking, values, effort)?.minus(&own, effort),
        };
        let wanted = survey.gather(transition, select, effort)?;
        let mut others = survey.gather(transition, |_, _, values| Ok(values.clone()), effort)?;
        if kind == FaultKind::Stuck {
            // Values that never come are best left to the branch that is meant for them.
            let clusters = survey.system.subject.net.clusters();
            let net = survey.system.subject.net;
            let rivals = clusters
                .transitions(clusters.of(transition))
                .iter()
                .copied();
            let has_same_inputs = |&one: &TransitionId| {
                net.inputs(one)
                    .iter()
                    .all(|arc| net.takes_from(transition, arc.place))
            };
            let rivals = Vec::from_iter(rivals.filter(has_same_inputs));
            others = others.or(&survey.accepted(&rivals, effort)?, effort)?;
        }
        let others = others.minus(&wanted, effort)?.minus(&own, effort)?;
        let guard = Guard::of(self.model, transition);
        let Some(condition) = self.spell(&guard, &separating(&wanted, &others, encoding, effort)?)
        else {
            return Ok(None);
        };
        let (exact, condition) = (guard.or(&condition), joined(&condition));
        let tests = guard.tests();
        let mut waivers = changing(self.model, transition, |part| {
            let effect = Effect::Waive(transition, part.clone());
            tests.concat().contains(part).then_some((effect, None))
        });
        let texts = Vec::from_iter(waivers.iter().map(|one| one.texts[0].1.clone()));
        let text = self.shortened(transition, exact, texts.clone(), &condition, true, effort)?;
        let effect = match texts.iter().position(|one| *one == text) {
            _ if condition.is_empty() => Effect::AcceptAll(transition, joined(&tests)),
            Some(at) => waivers.swap_remove(at).effect,
            None => Effect::Accept(transition, condition),
        };
        Ok(Some(Proposal::of(effect, transition, text)))
    }

    /// Keeps the transition from firings after which a case can no longer end, and from no others.
    /// It gives the condition, and the new guard.
    fn requiring(
        &mut self,
        transition: TransitionId,
        effort: &Effort,
    ) -> Limited<Option<(TransitionId, String, String)>> {
        let bad = self.survey.firings(transition, false, effort)?;
        if bad.is_empty() {
            return Ok(None);
        }
        let good = self.survey.firings(transition, true, effort)?;
        if good.is_empty() || !good.and(&bad, effort)?.is_empty() {
            return Ok(None);
        }
        let (guard, encoding) = (Guard::of(self.model, transition), &self.rules.encoding);
        let not_bad = separating(&bad, &good, encoding, effort)?.complement(effort)?;
        let mut sets = [
            not_bad.simplified(effort)?,
            separating(&good, &bad, encoding, effort)?,
        ];
        sets.sort_by_key(size);
        let Some(condition) = sets.iter().find_map(|set| self.spell(&guard, set)) else {
            return Ok(None);
        };
        let (exact, condition) = (guard.and(&condition), joined(&condition));
        let own = guard.alternatives();
        let without = |at: usize| joined(&[&own[..at], &own[at + 1..]].concat());
        let fewer = (0..own.len()).take(MOST_OF_A_KIND).map(without).collect();
        let text = self.shortened(transition, exact, fewer, &condition, false, effort)?;
        Ok(Some((transition, condition, text)))
    }

    /// The first of `texts`, or else a variant of the guard, that does what `exact` does to all
    /// values that come, and is `wider` than the old guard, or else narrower. Otherwise `exact`.
    fn shortened(
        &mut self,
        transition: TransitionId,
        exact: String,
        mut texts: Vec<String>,
        condition: &str,
        wider: bool,
        effort: &Effort,
    ) -> Limited<String> {
        let guard = Guard::of(self.model, transition);
        texts.extend(variants(guard.text, condition));
        texts.retain(|text| text.len() < exact.len());
        texts.insert(0, exact);
        let (model, rules) = (self.model, self.rules);
        let old = &rules.transitions[transition.index()].relation;
        let found = effort.within(effort.left(), |effort| {
            let reached =
                self.survey
                    .gather(transition, |_, _, values| Ok(values.clone()), effort)?;
            let all = relations((model, rules), transition, &texts, effort)?;
            let Some(exact) = &all[0] else {
                return Ok(0);
            };
            let exact = exact.and(&reached, effort)?;
            for (at, other) in all.iter().enumerate().skip(1) {
                let Some(other) = other else { continue };
                let (outer, inner) = if wider { (other, old) } else { (old, other) };
                if outer.includes(inner, effort)?
                    && other.includes(&exact, effort)?
                    && exact.includes(&other.and(&reached, effort)?, effort)?
                {
                    return Ok(at);
                }
            }
            Ok(0)
        })?;
        Ok(texts.swap_remove(found.unwrap_or(0)))
    }
}

/// What the net gains if it has the guards of `model`. Nothing, unless the fault surely goes, no other
/// comes, each transition that fired still does, and each property that held still holds.
pub(crate) fn gain(
    old: Subject<'_>,
    (report, fault): (&Report, &Fault),
    model: &Model,
    cancel: &Cancel,
) -> Cancellable<Gain> {
    let mut actions = old.model.actions().iter().zip(model.actions());
    if !actions.all(|(old, new)| old.writes == new.writes) {
        return Ok(Gain::Nothing);
    }
    let new = Subject { model, ..old };
    let after = decide(new, STEPS, cancel)?;
    let holds = |outcome: &Outcome| matches!(outcome, Outcome::Holds);
    let kept = report.properties.iter().zip(&after.properties);
    let kept = kept.filter(|(old, new)| holds(old) && holds(new)).count();
    let is_same = |a: &Fault, b: &Fault| {
        let places = |one: &Fault| one.run.as_ref().map(|run| run.marking.clone());
        (a.kind, &a.refusing) == (b.kind, &b.refusing)
            && (!a.refusing.is_empty() || places(a) == places(b))
    };
    let is_old = |one: &Fault| match &report.verdict {
        _ if is_same(one, fault) => false,
        // `is_gone` compares the transitions that fire.
        _ if one.kind == FaultKind::Dead => true,
        Verdict::Unsound(old) => old.iter().any(|old| is_same(old, one)),
        _ => false,
    };
    Ok(match &after.verdict {
        Verdict::Undecided(_) => Gain::Unknown,
        _ if kept < report.properties.iter().filter(|one| holds(one)).count() => Gain::Nothing,
        Verdict::Sound => Gain::Sound,
        Verdict::Unsound(left) if left.iter().all(is_old) => {
            let is_gone = |effort: &Effort| is_gone(fault, old, new, effort);
            match Effort::new(STEPS, cancel).within(STEPS, is_gone)? {
                Some(true) => Gain::FaultGone,
                Some(false) => Gain::Nothing,
                None => Gain::Unknown,
            }
        }
        Verdict::Unsound(_) => Gain::Nothing,
    })
}

/// A verdict lists only some faults, so one that it leaves out may still be there.
fn is_gone(fault: &Fault, old: Subject<'_>, new: Subject<'_>, effort: &Effort) -> Limited<bool> {
    let rules = (
        Rules::new(old.model, effort)?,
        Rules::new(new.model, effort)?,
    );
    let (before, mut after) = (
        Survey::new(old, &rules.0, effort)?,
        Survey::new(new, &rules.1, effort)?,
    );
    if !before.all().is_closed() || !after.all().is_closed() {
        return Err(Halt::Exhausted);
    }
    if !before.all().fired.is_subset(&after.found.fired) {
        return Ok(false);
    }
    if before.always_ends() && !after.always_ends() {
        return Ok(false);
    }
    Ok(match (fault.kind, fault.refusing.first()) {
        (FaultKind::Dead, Some(dead)) => after.found.fired.contains(dead.index()),
        (FaultKind::Stuck, Some(&refusing)) => {
            let stuck = |survey: &mut Survey<'_>, marking, values: &Union| match survey
                .system
                .ready(survey.system.marking(marking))
                == fault.refusing
            {
                true => survey.stuck(marking, values, effort),
                false => Ok(Union::none()),
            };
            after.gather(refusing, stuck, effort)?.is_empty()
        }
        (FaultKind::Dead, None) => false,
        _ => after.always_ends(),
    })
}
