//! Allows only the reductions that keep the verdict, the data's meaning and all that the file says.

use rustc_hash::FxHashSet;

use crate::analysis::data::{Data, DataVerdict, Harm};
use crate::analysis::{self, Budget, Verdict, Watch};
use crate::base::cancel::{Cancel, Cancellable};
use crate::base::message::quoted;

use crate::net::{Direction, Node, PlaceId, Scope, TransitionId};
use crate::pnml::edit::{Obstacle, Obstacles, is_high_level};
use crate::reduce::{Moves, Pins, Reduction, Residual, Rule, Term, WorkingNet, reduce_unpinned};
use crate::snapshot::{NetView, data};

/// How often a reduction starts again with more held back.
const MOST_ATTEMPTS: usize = 12;

struct Objection {
    reason: String,
    remedy: Remedy,
}

/// What a further attempt should do without.
enum Remedy {
    /// Every node that the file says more about.
    AvoidObstacles,
    Pin(Vec<Node>),
    Only(Moves),
    None,
}

fn objection(reason: impl Into<String>, remedy: Remedy) -> Option<Objection> {
    Some(Objection {
        reason: reason.into(),
        remedy,
    })
}

pub(crate) struct Reducer<'s> {
    view: NetView<'s>,
    scope: Scope,
    /// The nodes that the declared markings need.
    declared: Pins<'s>,
    obstacles: Obstacles<'s>,
    /// `None` for a net with no colors.
    data: Option<&'s Data>,
    data_budget: crate::data::Budget<'s>,
    search: Budget,
    watch: Watch,
}

/// Why no rule may touch the net.
fn refusal(view: NetView<'_>) -> Option<&'static str> {
    Some(if view.verdict() == Some(Verdict::Invalid) {
        "the file has errors"
    } else if is_high_level(view.names) {
        "this is a high-level net, and other tools could not read a composed transformer"
    } else if !view.is_read_whole() {
        "the net has arcs whose meaning is not understood"
    } else if view.model.has_foreign_data {
        "the net has guards or data that are only displayed, and cannot be composed"
    } else if view.scope().is_none() {
        "this is not a workflow net, so no rule applies"
    } else if !view.model.notation.is_empty() && data::model(view).has_errors() {
        "the colors or transformers have errors"
    } else {
        return None;
    })
}

impl<'s> Reducer<'s> {
    /// An error says why no rule may touch the net. `search` bounds each check of a verdict.
    pub(crate) fn new(
        view: NetView<'s>,
        search: Budget,
        cancel: &'s Cancel,
    ) -> Cancellable<Result<Self, String>> {
        if let Some(refusal) = refusal(view) {
            return Ok(Err(refusal.to_owned()));
        }
        let scope = view
            .scope()
            .expect("a net with no scope is refused")
            .into_owned();
        let watch = Watch::new(cancel.clone());
        let data = if data::has_data(view) {
            view.flow(&watch)?.and(data::of(view))
        } else {
            None
        };
        let (obstacles, data_budget) = (Obstacles::new(view.names), data::budget(view, cancel));
        Ok(Ok(Self {
            view,
            declared: Pins::new(view.net, &scope),
            scope,
            obstacles,
            data,
            data_budget,
            search,
            watch,
        }))
    }

    /// The reduction, or why it is refused.
    pub(in crate::ide::actions) fn approve(
        &self,
        reduction: Reduction,
    ) -> Cancellable<Result<Reduction, String>> {
        if let Some(node) = self.declared_node(&reduction) {
            let name = quoted(&self.view.names.short_label(node));
            return Ok(Err(format!("the declared markings depend on {name}")));
        }
        Ok(self
            .objection(&reduction)?
            .map_or(Ok(reduction), |objection| Err(objection.reason)))
    }

    /// A node that the declared markings need, and that a single step changes or goes past.
    fn declared_node(&self, reduction: &Reduction) -> Option<Node> {
        let (net, terms) = (self.view.net, &reduction.terms);
        let mut touched: Vec<Node> = Vec::new();
        for step in &reduction.steps {
            let changed = terms.originals(step.results());
            let passed = match step.rule {
                Rule::Merge(..) => &[],
                Rule::Iteration(_) => net.clusters().places(net.clusters().of(changed[0])),
                Rule::Shortcut(_, cluster) => net.clusters().places(cluster),
            };
            touched.extend(passed.iter().copied().map(Node::from));
            touched.extend(changed.into_iter().map(Node::from));
        }
        touched
            .into_iter()
            .find(|&node| self.declared.contains(node))
    }

    /// Applies the rules, wherever `is_outside` does not hold, as far as is safe. Also says what
    /// held them back.
    pub(crate) fn reduce(
        &self,
        is_outside: impl Fn(Node) -> bool,
    ) -> Cancellable<(Reduction, Vec<String>)> {
        let net = self.view.net;
        let (mut pins, mut avoids_obstacles) = (FxHashSet::default(), false);
        let mut moves = if self.scope.workflow.is_some() {
            Moves::All
        } else {
            Moves::Removals
        };
        let mut reasons: Vec<String> = Vec::new();
        for _ in 0..MOST_ATTEMPTS {
            let is_pinned = |node| {
                is_outside(node)
                    || pins.contains(&node)
                    || self.declared.contains(node)
                    || avoids_obstacles && self.obstacles.at(node).is_some()
            };
            let reduction = reduce_unpinned(net, is_pinned, moves, &self.watch.cancel)?;
            let residual = &reduction.residual.net;
            let has_grown = residual.place_count() + residual.transition_count()
                >= net.place_count() + net.transition_count();
            if reduction.steps.is_empty() {
                return Ok((reduction, reasons));
            } else if moves == Moves::All && (reduction.gave_up || has_grown) {
                moves = Moves::Removals;
                continue;
            }
            let Some(Objection { reason, remedy }) = self.objection(&reduction)? else {
                return Ok((reduction, reasons));
            };
            if !reasons.contains(&reason) {
                reasons.push(reason);
            }
            match remedy {
                Remedy::AvoidObstacles if !avoids_obstacles => avoids_obstacles = true,
                Remedy::Pin(nodes) if nodes.iter().any(|node| !pins.contains(node)) => {
                    pins.extend(nodes)
                }
                Remedy::Only(fewer) if fewer < moves => moves = fewer,
                Remedy::None => break,
                _ if moves == Moves::Merges => break,
                _ => {
                    moves = if moves == Moves::All {
                        Moves::Removals
                    } else {
                        Moves::Merges
                    }
                }
            }
        }
        Ok((WorkingNet::new(net, |_| false).finish(), reasons))
    }

    fn objection(&self, reduction: &Reduction) -> Cancellable<Option<Objection>> {
        if let Some(objection) = self
            .loss(reduction)
            .or_else(|| self.cut_off(&reduction.residual))
        {
            return Ok(Some(objection));
        }
        let objection = self
            .changed_verdict(reduction)?
            .or_else(|| self.harm(reduction));
        self.watch.cancel.check().map(|()| objection)
    }

    /// What the file would no longer say.
    fn loss(
        &self,
        Reduction {
            terms, residual, ..
        }: &Reduction,
    ) -> Option<Objection> {
        let (net, obstacles) = (self.view.net, &self.obstacles);
        let because = |obstacle: &Obstacle, node: Node, remedy| {
            objection(obstacle.reason(self.view.names, node), remedy)
        };
        let new = residual
            .transitions
            .iter()
            .copied()
            .filter(|&term| !matches!(terms.get(term), Term::Original(_)));
        let removed_places = net
            .places()
            .filter(|&place| residual.place_of(place).is_none());
        let mut changed = terms
            .originals(new)
            .into_iter()
            .map(Node::from)
            .chain(removed_places.map(Node::from));
        if let Some((obstacle, node)) = changed.find_map(|node| Some((obstacles.at(node)?, node))) {
            return because(obstacle, node, Remedy::AvoidObstacles);
        }

        let kept: FxHashSet<usize> = residual
            .transitions
            .iter()
            .map(|term| term.index())
            .collect();
        let stays = |node: &Node| match *node {
            Node::Place(place) => residual.place_of(place).is_some(),
            Node::Transition(transition) => kept.contains(&transition.index()),
        };
        let torn = obstacles
            .operators
            .iter()
            .filter(|parts| parts.iter().any(stays) && !parts.iter().all(stays));
        let torn: Vec<Node> = torn.flatten().copied().collect();
        if let Some(&part) = torn.last() {
            return because(&Obstacle::Operator, part, Remedy::Pin(torn));
        }

        if self.view.model.subprocesses.is_empty() {
            return None;
        }
        let ends = terms.ends();
        let joints = terms.all().filter_map(|term| match term {
            Term::Union(a, b) | Term::Sequence(a, b) => {
                Some([ends[a.index()].last, ends[b.index()].first])
            }
            Term::Original(_) | Term::Closure(_) => None,
        });
        let crossings =
            joints.filter(|&[a, b]| obstacles.subprocess_of(a) != obstacles.subprocess_of(b));
        // Holding back the outer of the two leaves the subprocess free to be reduced.
        let outer = |[a, b]: [TransitionId; 2]| {
            std::cmp::min_by_key(a, b, |&one| obstacles.subprocess_of(one))
        };
        let crossing: Vec<Node> = crossings.map(outer).map(Node::from).collect();
        because(
            &Obstacle::OtherSubprocess,
            *crossing.first()?,
            Remedy::Pin(crossing),
        )
    }

    /// In an unsound net, a self-loop or a transition that is shortcut may be the only way to a
    /// place.
    fn cut_off(&self, residual: &Residual) -> Option<Objection> {
        self.view.workflow().as_ref().as_ref().ok()?;
        residual.net.workflow().err()?;
        let start = self
            .view
            .workflow()
            .as_ref()
            .as_ref()
            .ok()
            .and_then(|before| residual.place_of(before.start_place));
        let reached = residual
            .net
            .graph()
            .reach(start.map(|start| start.index()), Direction::Forward);
        let lost: Vec<PlaceId> = residual
            .places
            .iter()
            .zip(reached)
            .filter(|(_, is)| !is)
            .map(|(&place, _)| place)
            .collect();
        let reason = match lost.first() {
            Some(&place) => format!(
                "no path from the start would lead to {}",
                quoted(&self.view.names.short_label(place))
            ),
            None => "the result would be no workflow net".to_owned(),
        };
        let takers = lost
            .iter()
            .flat_map(|&place| self.view.net.consumers(place))
            .map(|arc| arc.transition.into());
        objection(reason, Remedy::Pin(takers.collect()))
    }

    /// The rules keep every fault, so an unsound net stays unsound. They also keep a net sound
    /// if it is free choice or each cluster that a shortcut goes past disappears. One that stays
    /// might be left with no way to be enabled, so that is checked.
    fn changed_verdict(&self, reduction: &Reduction) -> Cancellable<Option<Objection>> {
        let (view, residual) = (self.view, &reduction.residual);
        let left_behind = reduction.steps.iter().find_map(|step| match step.rule {
            Rule::Shortcut(_, cluster) => Some(view.net.clusters().places(cluster)[0])
                .filter(|&place| residual.place_of(place).is_some()),
            Rule::Merge(..) | Rule::Iteration(_) => None,
        });
        let Some(place) = left_behind else {
            return Ok(None);
        };
        let refuse = |what: &str| {
            let reason = format!(
                "a shortcut past {} {what}",
                quoted(&view.names.short_label(place))
            );
            Ok(objection(reason, Remedy::Only(Moves::Removals)))
        };
        if self.scope.workflow.is_some() && view.net.is_plain_free_choice() {
            return Ok(None);
        }
        let before = view
            .quick_flow(&self.watch.cancel)?
            .map(|flow| flow.verdict);
        if before == Some(Verdict::Unsound) {
            return Ok(None);
        }
        match (
            before,
            analysis::verdict(
                &residual.net,
                &residual.scope(&self.scope),
                self.search,
                &self.watch,
            )?,
        ) {
            (_, Verdict::Sound) => Ok(None),
            (Some(Verdict::Sound), Verdict::Unsound) => {
                refuse("would leave a transition that can never fire")
            }
            _ => refuse(
                "might leave a transition that can never fire, and checking that takes too long",
            ),
        }
    }

    fn harm(&self, reduction: &Reduction) -> Option<Objection> {
        let data = self.data?;
        let harm = match data::report(self.view).map(|report| &report.verdict) {
            Some(&DataVerdict::Undecided(halt)) => Harm::Unknown(halt),
            _ => data.harm(reduction, &self.data_budget)?,
        };
        let remedy = match &harm {
            Harm::MixesTokens => Remedy::Only(Moves::Merges),
            Harm::HidesFault(_) => match data.verdict(&self.data_budget) {
                Ok(DataVerdict::Unsound(faults)) => Remedy::Pin(
                    faults
                        .iter()
                        .flat_map(|fault| &fault.transitions)
                        .map(|&one| one.into())
                        .collect(),
                ),
                _ => Remedy::None,
            },
            Harm::AddsDead(originals) => Remedy::Pin(
                originals
                    .last()
                    .map(|&last| last.into())
                    .into_iter()
                    .collect(),
            ),
            Harm::Unknown(_) => Remedy::None,
        };
        objection(
            harm.reason(|transition| self.view.names.short_label(transition).into_owned()),
            remedy,
        )
    }
}
