//! Names of new transitions, and titles of steps.

use crate::base::message::{listed, one_line, quoted};
use crate::diagnostics::Namer;
use crate::net::{Node, TransitionId};
use crate::pnml::Names;
use crate::reduce::{Reduction, Rule, SlotId, Term, TermEnds, TermId, Terms};
use crate::snapshot::NetView;

const LONGEST_NAME: usize = 64;
/// A term of more transitions than this is named after its first and its last.
const MOST_SPELLED_OUT: u32 = 4;
/// The most characters that each of those two gives to a name or an id.
const LONGEST_END: usize = 26;
/// ASCII, so that every encoding holds it.
const ELLIPSIS: &str = " ... ";
const JOINTS: [&str; 3] = [" ; ", " | ", ELLIPSIS];

pub(super) struct Naming<'a> {
    names: Names<'a>,
    terms: &'a Terms,
    pub(super) ends: Vec<TermEnds>,
}

/// A name that an earlier reduction made starts and ends with those of original transitions.
fn end_of(label: &str, is_last: bool) -> String {
    let part = JOINTS.iter().fold(label, |part, joint| {
        if is_last {
            part.rsplit(joint).next()
        } else {
            part.split(joint).next()
        }
        .unwrap_or(part)
    });
    let part = if part == label {
        part
    } else {
        part.trim_start_matches('(').trim_end_matches([')', '*'])
    };
    part.chars()
        .take(LONGEST_END)
        .collect::<String>()
        .trim_end()
        .to_owned()
}

/// Whether the text has the joint outside all parentheses.
fn is_joined_by(text: &str, joint: &str) -> bool {
    let depth = |at: usize| {
        text[..at]
            .matches('(')
            .count()
            .saturating_sub(text[..at].matches(')').count())
    };
    text.match_indices(joint)
        .take(LONGEST_NAME)
        .any(|(at, _)| depth(at) == 0)
}

impl<'a> Naming<'a> {
    pub(super) fn new(names: Names<'a>, terms: &'a Terms) -> Self {
        Self {
            names,
            terms,
            ends: terms.ends(),
        }
    }

    /// As a part of a name that goes into the file.
    fn label(&self, transition: TransitionId) -> String {
        let short = self.names.short_label(transition);
        match short == self.names.label(transition) {
            true => one_line(&short).into_owned(),
            false => one_line(short.trim_matches('…')).replace('…', ".."),
        }
    }

    fn first_and_last(&self, term: TermId) -> [String; 2] {
        let ends = self.ends[term.index()];
        [
            end_of(&self.label(ends.first), false),
            end_of(&self.label(ends.last), true),
        ]
    }

    /// Only for small terms, so the recursion is shallow.
    fn spelled_out(&self, term: TermId) -> String {
        let operand = |term: TermId, looser: &[&str]| match self.spelled_out(term) {
            text if looser.iter().any(|joint| is_joined_by(&text, joint)) => format!("({text})"),
            text => text,
        };
        match self.terms.get(term) {
            Term::Original(transition) => self.label(transition),
            Term::Union(a, b) => format!("{} | {}", operand(a, &[]), operand(b, &[])),
            Term::Sequence(a, b) => format!("{} ; {}", operand(a, &[" | "]), operand(b, &[" | "])),
            Term::Closure(body) => format!("{}*", operand(body, &JOINTS)),
        }
    }

    /// Such as `send ; (answer | time_out)`, or `register ... archive`.
    pub(super) fn name(&self, term: TermId) -> String {
        if let Term::Original(transition) = self.terms.get(term) {
            return one_line(&self.names.label(transition)).into_owned();
        }
        let size = self.ends[term.index()].size;
        let short = (size <= MOST_SPELLED_OUT).then(|| self.spelled_out(term));
        let short = short.filter(|name| size == 1 || name.chars().count() <= LONGEST_NAME);
        let joint = if matches!(self.terms.get(term), Term::Union(..)) && size == 2 {
            " | "
        } else {
            ELLIPSIS
        };
        short.unwrap_or_else(|| self.first_and_last(term).join(joint))
    }

    /// Such as `answer or time_out`, or `register to archive`.
    pub(super) fn id(&self, term: TermId) -> String {
        let joint = if matches!(self.terms.get(term), Term::Union(..)) {
            " or "
        } else {
            " to "
        };
        self.first_and_last(term).join(joint)
    }
}

/// `others` are the transitions that the subject is combined with.
fn title(rule: Rule, subject: String, others: Vec<String>) -> String {
    let (count, others) = (others.len(), listed(others, "and"));
    match rule {
        Rule::Merge(..) => format!("Merge {subject} and {others}"),
        Rule::Iteration(_) => format!("Fold the self-loop {subject} into {others} (iteration)"),
        Rule::Shortcut(..) if count == 1 => format!("Fuse {subject} with {others} (d-shortcut)"),
        Rule::Shortcut(..) => format!("Fuse {subject} with each of {others} (shortcut)"),
    }
}

/// For a rule that is the first to be applied to the net.
pub(in crate::ide::actions) fn rule_title(view: NetView<'_>, rule: Rule) -> String {
    let (clusters, original) = (view.net.clusters(), |slot: SlotId| {
        TransitionId::new(slot.index())
    });
    let (subject, mut others) = match rule {
        Rule::Merge(first, second) => (original(first), vec![original(second)]),
        Rule::Iteration(slot) => (
            original(slot),
            clusters.transitions(clusters.of(original(slot))).to_vec(),
        ),
        Rule::Shortcut(slot, cluster) => (original(slot), clusters.transitions(cluster).to_vec()),
    };
    others.retain(|&other| other != subject);
    let namer = Namer::new(
        view.names,
        [subject]
            .iter()
            .chain(&others)
            .take(8)
            .map(|&t| Node::from(t))
            .collect(),
    );
    title(
        rule,
        namer.name(subject),
        others.into_iter().map(|other| namer.name(other)).collect(),
    )
}

pub(crate) fn step_titles<'a>(
    view: NetView<'a>,
    reduction: &'a Reduction,
) -> impl Iterator<Item = String> {
    let naming = Naming::new(view.names, &reduction.terms);
    reduction.steps.iter().map(move |step| {
        let others = step
            .results()
            .filter_map(|result| reduction.terms.get(result).operands().next_back());
        let say = |term: TermId| match reduction.terms.get(term) {
            Term::Original(transition) => quoted(&view.names.short_label(transition)),
            _ => quoted(&naming.name(term)),
        };
        title(step.rule, say(step.subject), others.map(say).collect())
    })
}
