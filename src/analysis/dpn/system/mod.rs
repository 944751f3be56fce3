//! The markings of a net, and what each step does to a set of values.

mod image;

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Subject;
use super::reduction::Reduction;
use super::sets::{SetId, Sets};
use super::slice::Slice;
use crate::base::index::index_type;
use crate::data::dpn::{Encoding, Rule, Rules, VariableId};
use crate::data::linear::{Effort, Limited, Point, Union};
use crate::net::{Marking, PlaceId, TransitionId};

/// What a new marking costs beside its places: it takes memory for as long as the analysis runs.
const STEPS_PER_MARKING: usize = 24;

/// The ways to save work. None changes a verdict, and tests turn each on and off to show that.
#[derive(Debug, Clone, Copy)]
pub(super) struct Methods {
    /// Forget the variables that no longer matter.
    pub(super) forgets: bool,
    /// Fire independent transitions in one order only.
    pub(super) reduces: bool,
    /// After how many rounds a loop is repeated in one step.
    pub(super) accelerates_after: u32,
    /// After how many rounds the values of a loop are widened, where too many are allowed.
    pub(super) widens_after: u32,
    /// Prove soundness on the exact sets if they are known, and not on widened ones.
    pub(super) trusts_exact_sets: bool,
}

impl Default for Methods {
    /// Most loops bring nothing new after two rounds. Widening loses much, so it waits longer.
    fn default() -> Self {
        Self {
            forgets: true,
            reduces: true,
            accelerates_after: 3,
            widens_after: 4,
            trusts_exact_sets: true,
        }
    }
}

index_type!(
    /// Markings are numbered as they are found.
    MarkingId
);
index_type!(
    /// The first steps are the transitions.
    StepId
);

/// A transition, or any number of rounds of a loop.
pub(super) struct Step {
    pub(super) rule: Rule,
    pub(super) action: Action,
}

pub(super) enum Action {
    Fire(TransitionId),
    /// Each round fires the cycle, and adds `shift` to the values.
    Repeat {
        cycle: Vec<TransitionId>,
        shift: Point,
    },
}

/// Which way a result may err where it cannot be exact.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    /// It has only what some run has. This finds faults.
    Under,
    /// It has all that any run has. This rules faults out.
    Over,
}

#[derive(Clone, Copy)]
pub(super) struct Image {
    pub(super) set: SetId,
    pub(super) is_exact: bool,
}

pub(super) type Moves = Rc<[(StepId, MarkingId)]>;

struct Facts {
    /// An index into `System::live_lists`.
    live: usize,
    moves: Option<Moves>,
    loops: Vec<StepId>,
}

pub(super) struct System<'a> {
    pub(super) subject: Subject<'a>,
    pub(super) rules: &'a Rules,
    pub(super) methods: Methods,
    pub(super) slice: Slice,
    pub(super) sets: Sets,
    steps: Vec<Step>,
    reduction: Reduction,
    /// The transitions that take no token.
    sourceless: Vec<TransitionId>,
    markings: IndexSet<Marking, FxBuildHasher>,
    facts: Vec<Facts>,
    live_lists: IndexSet<Vec<VariableId>, FxBuildHasher>,
    images: FxHashMap<(SetId, StepId, usize, Side), Image>,
    preimages: FxHashMap<(SetId, StepId, Side), Image>,
}

impl<'a> System<'a> {
    pub(super) fn new(
        subject: Subject<'a>,
        rules: &'a Rules,
        observed: &[VariableId],
        methods: Methods,
        effort: &Effort,
    ) -> Limited<Self> {
        let net = subject.net;
        let all: Vec<VariableId> = subject.model.variable_ids().collect();
        let slice = Slice::new(
            subject,
            rules,
            if methods.forgets { observed } else { &all },
            effort,
        )?;
        let step = |(transition, rule): (_, &Rule)| Step {
            rule: rule.clone(),
            action: Action::Fire(transition),
        };
        Ok(Self {
            steps: net.transitions().zip(&slice.rules).map(step).collect(),
            reduction: match methods.reduces {
                true => Reduction::new(subject, rules, &slice, effort)?,
                false => Reduction::default(),
            },
            sourceless: net
                .transitions()
                .filter(|&one| net.inputs(one).is_empty())
                .collect(),
            subject,
            rules,
            methods,
            slice,
            sets: Sets::new(),
            markings: IndexSet::default(),
            facts: Vec::new(),
            live_lists: IndexSet::default(),
            images: FxHashMap::default(),
            preimages: FxHashMap::default(),
        })
    }

    pub(super) fn encoding(&self) -> &'a Encoding {
        &self.rules.encoding
    }

    pub(super) fn start(&mut self) -> (MarkingId, SetId) {
        let marking = self.number(self.subject.boundary.initial.clone());
        (
            marking,
            self.sets.store(self.only(&self.rules.initial, marking)),
        )
    }

    /// The set with just the values of this point, as far as they matter at the marking.
    pub(super) fn only(&self, point: &Point, marking: MarkingId) -> Union {
        let live = self.live(marking).iter().map(|&id| self.encoding().now(id));
        Union::fixing(live.map(|var| (var, point.get(var))))
    }

    fn number(&mut self, marking: Marking) -> MarkingId {
        let (index, is_new) = self.markings.insert_full(marking);
        if is_new {
            let (live, _) = self
                .live_lists
                .insert_full(self.slice.live_at(&self.markings[index]));
            self.facts.push(Facts {
                live,
                moves: None,
                loops: Vec::new(),
            });
        }
        MarkingId::new(index)
    }

    pub(super) fn marking(&self, id: MarkingId) -> &Marking {
        &self.markings[id.index()]
    }

    pub(super) fn is_final(&self, id: MarkingId) -> bool {
        self.subject.boundary.goal.is_reached(self.marking(id))
    }

    /// The variables that matter at the marking, in order. Its sets mention no others.
    pub(super) fn live(&self, id: MarkingId) -> &[VariableId] {
        &self.live_lists[self.facts[id.index()].live]
    }

    pub(super) fn step(&self, id: StepId) -> &Step {
        &self.steps[id.index()]
    }

    pub(super) fn transition(&self, id: StepId) -> Option<TransitionId> {
        match self.step(id).action {
            Action::Fire(transition) => Some(transition),
            Action::Repeat { .. } => None,
        }
    }

    /// The steps that repeat a loop, and so lead back to this marking.
    pub(super) fn loops(&self, id: MarkingId) -> &[StepId] {
        &self.facts[id.index()].loops
    }

    pub(super) fn add_loop(&mut self, id: MarkingId, step: Step) {
        self.facts[id.index()]
            .loops
            .push(StepId::new(self.steps.len()));
        self.steps.push(step);
    }

    /// The transitions that have their tokens, in order.
    pub(super) fn ready(&self, marking: &Marking) -> Vec<TransitionId> {
        let net = self.subject.net;
        let consumers = marking.places().flat_map(|place| net.consumers(place));
        let mut ready: Vec<TransitionId> = consumers.map(|arc| arc.transition).collect();
        ready.extend(&self.sourceless);
        ready.sort_unstable();
        ready.dedup();
        ready.retain(|&one| net.is_enabled(one, |place| marking.tokens(place)));
        ready
    }

    /// The transitions that have to be tried at the marking, each with the marking after it.
    pub(super) fn moves(&mut self, id: MarkingId, effort: &Effort) -> Limited<Moves> {
        if let Some(known) = &self.facts[id.index()].moves {
            return Ok(known.clone());
        }
        let ready = self.ready(self.marking(id));
        effort.spend(STEPS_PER_MARKING + ready.len())?;
        let chosen = self.reduction.choose(
            self.subject.net,
            &self.slice,
            self.marking(id),
            ready,
            effort,
        )?;
        effort.spend(chosen.len() * (2 + self.marking(id).iter().len() / 2))?;
        let step = |transition: TransitionId| {
            (StepId::new(transition.index()), self.after(id, transition))
        };
        let moves: Moves = chosen.into_iter().map(step).collect();
        self.facts[id.index()].moves = Some(moves.clone());
        Ok(moves)
    }

    /// The marking after a transition that has its tokens.
    pub(super) fn after(&mut self, id: MarkingId, transition: TransitionId) -> MarkingId {
        let mut counts: Vec<(PlaceId, u64)> = self.marking(id).iter().collect();
        for arc in self.subject.net.effects(transition) {
            match counts.iter_mut().find(|(place, _)| *place == arc.place) {
                Some((_, count)) => *count = arc.applied_to(*count),
                None => counts.push((arc.place, arc.applied_to(0))),
            }
        }
        self.number(counts.into_iter().collect())
    }
}
