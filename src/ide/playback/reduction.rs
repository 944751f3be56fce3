//! One step of the reduction: the rule in words, and the net after it.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::Serialize;

use crate::analysis::{DecidedBy, Verdict};
use crate::base::cancel::{Cancel, Cancellable};
use crate::base::message::{counted, listed, one_line, quoted};
use crate::data::Outline;
use crate::ide::diagram::{Artist, Drawing, DrawnNode, cluster_of};
use crate::net::{NetArc, Node, Scope, TransitionId};
use crate::reduce::{
    Reduction, Residual, Rule, Step, Term, TermId, Terms, WorkingNet, reduce_in_scope,
};
use crate::snapshot::{NetView, data};

/// A longer term is shortened in the middle where a sentence mentions it.
const LONGEST_MENTION: usize = 50;
/// More than a sentence lists. The others are only counted.
const MOST_PARTNERS: usize = 8;

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum RuleName {
    Merge,
    Iteration,
    Shortcut,
    DShortcut,
}

#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct ReductionStep {
    /// How many rules have been applied.
    step: usize,
    /// How many are applied in all.
    steps: usize,
    /// Null at step 0.
    rule: Option<RuleName>,
    /// What the step did. Plain text, with names in backticks.
    description: String,
    /// The transitions that it made.
    made: Vec<String>,
    /// At the last step, what follows from the net that is left.
    outcome: Option<String>,
    /// At the last step of an unsound net, the clusters that are left of its faults.
    blocking: Vec<String>,
    #[serde(skip)]
    pub(crate) drawing: Drawing,
}

/// Writes terms with the names of the file's transitions.
struct TermWriter<'a> {
    view: NetView<'a>,
    terms: &'a Terms,
    outline: Outline,
    /// The first of the file's transitions that each term stands for.
    firsts: Vec<TransitionId>,
}

impl<'a> TermWriter<'a> {
    fn new(view: NetView<'a>, terms: &'a Terms) -> Self {
        let mut firsts: Vec<TransitionId> = Vec::with_capacity(terms.count());
        for term in (0..terms.count()).map(|index| terms.get(TermId::new(index))) {
            firsts.push(match term {
                Term::Original(transition) => transition,
                Term::Union(first, _) | Term::Sequence(first, _) | Term::Closure(first) => {
                    firsts[first.index()]
                }
            });
        }
        Self {
            view,
            terms,
            outline: Outline::new(data::model(view), terms),
            firsts,
        }
    }

    fn show(&self, term: TermId) -> String {
        // An index past the net's own is a transition that an earlier reduction removed from the
        // file.
        let name = |transition: TransitionId| match transition.index()
            < self.view.net.transition_count()
        {
            true => one_line(&self.view.names.short_label(transition)).into_owned(),
            false => data::model(self.view).transition_id(transition).to_owned(),
        };
        let first = self.firsts[term.index()];
        let is_made = !matches!(self.terms.get(term), Term::Original(_));
        match is_made
            .then(|| self.outline.around(&[term], first, name))
            .flatten()
        {
            Some((whole, true)) => whole,
            Some((start, false)) => format!("{start} …"),
            None => name(first),
        }
    }

    fn mention(&self, term: TermId) -> String {
        let mut text: Vec<char> = self.show(term).chars().collect();
        if text.len() > LONGEST_MENTION {
            text.splice(LONGEST_MENTION / 2..text.len() - LONGEST_MENTION / 2, ['…']);
        }
        quoted(&String::from_iter(text))
    }

    fn describe(&self, step: &Step) -> (RuleName, String) {
        let partners = step
            .results()
            .filter_map(|result| self.terms.get(result).operands().last())
            .enumerate();
        let partners: Vec<String> = partners
            .map(|(at, term)| {
                if at < MOST_PARTNERS {
                    self.mention(term)
                } else {
                    String::new()
                }
            })
            .collect();
        let (subject, all, any) = (
            self.mention(step.subject),
            listed(partners.clone(), "and"),
            listed(partners, "or"),
        );
        match step.rule {
            Rule::Merge(..) => (
                RuleName::Merge,
                format!(
                    "{subject} and {all} have the same inputs and outputs, so they become one."
                ),
            ),
            Rule::Iteration(_) => (
                RuleName::Iteration,
                format!("{subject} leads back to its inputs, so it becomes a loop before {all}."),
            ),
            Rule::Shortcut(..) if step.results().len() == 1 => (
                RuleName::DShortcut,
                format!("{subject} always enables {all}, so they fire as one."),
            ),
            Rule::Shortcut(..) => (
                RuleName::Shortcut,
                format!("{subject} always enables the choice of {any}, so it is fused with each."),
            ),
        }
    }
}

/// A new transition takes over the id of its first original, so that a picture can follow it from
/// step to step. Its siblings get ids that the file does not have.
fn transition_ids(view: NetView<'_>, residual: &Residual, firsts: &[TransitionId]) -> Vec<String> {
    let places = view.net.places().map(|place| view.names.id(place));
    let mut taken: FxHashSet<Cow<'_, str>> = places
        .chain(view.net.transitions().map(|t| view.names.id(t)))
        .collect();
    let mut uses: FxHashMap<TransitionId, usize> = FxHashMap::default();
    let ids = residual.transitions.iter().map(|term| {
        let first = firsts[term.index()];
        loop {
            let used = *uses.entry(first).and_modify(|used| *used += 1).or_insert(1);
            let id = if used == 1 {
                view.names.id(first).into_owned()
            } else {
                format!("{}#{used}", view.names.id(first))
            };
            if used == 1 || taken.insert(id.clone().into()) {
                return id;
            }
        }
    });
    ids.collect()
}

fn outcome(view: NetView<'_>, scope: &Scope, residual: &Residual) -> String {
    let workflow = scope.workflow.as_ref();
    if workflow.is_some_and(|workflow| residual.is_one_transition(workflow)) {
        return "One transition is left, so the control flow is sound.".to_owned();
    }
    let decided = view
        .known_flow()
        .and_then(|flow| Some((flow.decided_by?, flow.verdict.name())));
    match decided {
        Some((DecidedBy::Search, verdict)) => {
            format!(
                "The rules get no further. A search of what is left shows that the net is \
                 {verdict}."
            )
        }
        Some((_, verdict)) if workflow.is_some_and(|workflow| workflow.end_places.len() > 1) => {
            format!(
                "The rules stop at the several ends. With those joined, they show that the net \
                 is {verdict}."
            )
        }
        Some((_, verdict)) => {
            format!("The rules get no further. The net is free choice, so it is {verdict}.")
        }
        None => "The rules get no further.".to_owned(),
    }
}

/// For each fault, the first cluster of its nodes that the rules have left.
fn blocking(view: NetView<'_>, residual: &Residual) -> Vec<Node> {
    let faults = view
        .known_flow()
        .filter(|flow| flow.verdict == Verdict::Unsound)
        .into_iter()
        .flat_map(|flow| &flow.faults);
    let clusters = view.net.clusters();
    let left = |node: Node| residual.place_of(*clusters.places(clusters.of(node)).first()?);
    let places = faults.filter_map(|fault| fault.cause.nodes().into_iter().find_map(left));
    places
        .flat_map(|place| cluster_of(&residual.net, place.into()))
        .collect()
}

fn residual_after(view: NetView<'_>, steps: &[Step], cancel: &Cancel) -> Cancellable<Residual> {
    let mut working = WorkingNet::new(view.net, |_| false);
    for step in steps {
        cancel.check()?;
        working
            .apply(step.rule)
            .expect("a recorded step applies again");
    }
    Ok(working.residual())
}

/// `None` if no rule may apply.
pub(super) fn reduction_of<'s>(
    view: NetView<'s>,
    cancel: &Cancel,
) -> Cancellable<Option<Cow<'s, Reduction>>> {
    let (true, Some(scope)) = (view.is_read_whole(), view.scope()) else {
        return Ok(None);
    };
    Ok(Some(
        match view.known_flow().and_then(|flow| flow.reduction.as_ref()) {
            Some(reduction) => Cow::Borrowed(reduction),
            None => Cow::Owned(reduce_in_scope(view.net, &scope, cancel)?),
        },
    ))
}

/// The term of the transition that has this id in the drawing of a step.
pub(super) fn term_called(
    view: NetView<'_>,
    Reduction { terms, steps, .. }: &Reduction,
    step: usize,
    id: &str,
    cancel: &Cancel,
) -> Cancellable<Option<TermId>> {
    let residual = residual_after(view, &steps[..step.min(steps.len())], cancel)?;
    let ids = transition_ids(view, &residual, &TermWriter::new(view, terms).firsts);
    Ok(ids
        .iter()
        .position(|own| own == id)
        .map(|at| residual.transitions[at]))
}

/// The net after `step` rules, or after all if there are fewer. `None` if no rule may apply.
pub(crate) fn reduction_step(
    view: NetView<'_>,
    step: usize,
    max_nodes: usize,
    cancel: &Cancel,
) -> Cancellable<Option<ReductionStep>> {
    let Some((reduction, scope)) = reduction_of(view, cancel)?.zip(view.scope()) else {
        return Ok(None);
    };
    let Reduction { terms, steps, .. } = &*reduction;
    let done = &steps[..step.min(steps.len())];
    let is_last = done.len() == steps.len();
    let residual = residual_after(view, done, cancel)?;

    let (writer, artist) = (TermWriter::new(view, terms), Artist::new(view));
    let transition_ids = transition_ids(view, &residual, &writer.firsts);
    let original =
        |transition: TransitionId| match terms.get(residual.transitions[transition.index()]) {
            Term::Original(original) => Some(original),
            _ => None,
        };
    let describe = |node: Node| -> DrawnNode {
        let transition = match node {
            Node::Place(place) => return artist.node(residual.places[place.index()].into()),
            Node::Transition(transition) => transition,
        };
        let term = residual.transitions[transition.index()];
        let mut drawn = artist.node(writer.firsts[term.index()].into());
        let first_id = std::mem::replace(&mut drawn.id, transition_ids[transition.index()].clone());
        drawn.origin =
            Some(first_id).filter(|id| original(transition).is_none() || *id != drawn.id);
        drawn.label = writer.show(term);
        drawn.silent &= original(transition).is_some();
        drawn
    };
    let in_file = |arc: NetArc| {
        Some(NetArc {
            transition: original(arc.transition)?,
            place: residual.places[arc.place.index()],
            ..arc
        })
    };

    let results: FxHashSet<TermId> = done.last().into_iter().flat_map(Step::results).collect();
    let is_made =
        |transition: &TransitionId| results.contains(&residual.transitions[transition.index()]);
    let made: Vec<Node> = residual
        .net
        .transitions()
        .filter(is_made)
        .map(Node::from)
        .collect();
    let blocking = if is_last {
        blocking(view, &residual)
    } else {
        Vec::new()
    };
    let (rule, description) = done.last().map(|step| writer.describe(step)).unzip();
    let size = [
        counted(view.net.place_count(), "place"),
        counted(view.net.transition_count(), "transition"),
    ];
    let ids = |nodes: &[Node]| {
        nodes
            .iter()
            .map(|&node| match node {
                Node::Place(place) => view.names.id(residual.places[place.index()]).into_owned(),
                Node::Transition(transition) => transition_ids[transition.index()].clone(),
            })
            .collect()
    };
    Ok(Some(ReductionStep {
        step: done.len(),
        steps: steps.len(),
        rule,
        description: description
            .unwrap_or_else(|| format!("The net starts with {}.", listed(size, "and"))),
        made: ids(&made),
        outcome: is_last.then(|| outcome(view, &scope, &residual)),
        blocking: ids(&blocking),
        drawing: artist.draw(
            &residual.net,
            &[blocking.as_slice(), &made].concat(),
            max_nodes,
            describe,
            in_file,
        ),
    }))
}
