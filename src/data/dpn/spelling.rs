//! Writes guards as the tool of a file spells them.

use super::encoding::{Encoding, Role};
use super::expression::{Expression, Kind};
use super::model::{Mention, Model};
use super::sources::{Dialect, Origin};
use crate::data::linear::{Conjunction, Shown, ShownKind, Union, Var};
use crate::net::TransitionId;

/// A condition: all parts of one of the alternatives hold. An alternative with no part always does.
pub(crate) type Alternatives = Vec<Vec<String>>;

impl Model {
    /// Whether guards say `x_r` and `x_w`, as in DPN Verifier.
    pub(crate) fn has_suffixes(&self) -> bool {
        let sources = self.sources();
        let has_suffix = |mention: &Mention| {
            let Origin::Guard(transition) = mention.site.origin else {
                return None;
            };
            let guard = sources.transitions[transition.index()].guard.as_ref()?;
            Some(guard[mention.site.span.end..].starts_with('_'))
        };
        // Of the tools, only DPN Verifier writes types that are not Java's.
        let has_plain_types = || {
            let mut kinds = sources.variables.iter().filter_map(|one| one.kind.as_ref());
            kinds.all(|kind| !kind.contains('.'))
        };
        sources.dialect == Dialect::Marked
            && (self.mentions().iter().find_map(has_suffix)).unwrap_or_else(has_plain_types)
    }
}

/// The guard of one transition, and the ways to write it again.
pub(crate) struct Guard<'m> {
    model: &'m Model,
    transition: TransitionId,
    /// Empty if there is no guard.
    pub(crate) text: &'m str,
    has_suffixes: bool,
}

/// The operands of nested `&&`, or of nested `||`.
fn flattened(whole: &Expression, is_all: bool) -> Vec<&Expression> {
    match (&whole.kind, is_all) {
        (Kind::All(parts), true) | (Kind::Any(parts), false) => parts
            .iter()
            .flat_map(|part| flattened(part, is_all))
            .collect(),
        _ => vec![whole],
    }
}

pub(crate) fn joined(alternatives: &Alternatives) -> String {
    if alternatives.iter().any(Vec::is_empty) {
        return String::new();
    }
    Vec::from_iter(alternatives.iter().map(|parts| parts.join(" && "))).join(" || ")
}

impl<'m> Guard<'m> {
    pub(crate) fn of(model: &'m Model, transition: TransitionId) -> Self {
        let source = &model.sources().transitions[transition.index()];
        Self {
            model,
            transition,
            text: source.guard.as_deref().unwrap_or_default(),
            has_suffixes: model.has_suffixes(),
        }
    }

    /// Its alternatives, with those of their parts that `keeps` accepts.
    fn parts(&self, keeps: impl Fn(&Expression) -> bool) -> Alternatives {
        let Some(guard) = &self.model.action(self.transition).guard else {
            return vec![Vec::new()];
        };
        let operand = |part: &Expression| match (&part.kind, &self.text[part.span.clone()]) {
            (Kind::Any(_), text) => format!("({text})"),
            (_, text) => text.to_owned(),
        };
        let parts = |alternative| {
            let all = flattened(alternative, true).into_iter();
            all.filter(|part| keeps(part)).map(operand).collect()
        };
        flattened(guard, false).into_iter().map(parts).collect()
    }

    pub(crate) fn alternatives(&self) -> Alternatives {
        self.parts(|_| true)
    }

    /// The parts that have a say in what is written.
    pub(crate) fn writing(&self) -> Alternatives {
        self.parts(|part| part.references().any(|one| one.is_written))
    }

    /// The parts that are only about what is read.
    pub(crate) fn tests(&self) -> Alternatives {
        self.parts(|part| part.references().all(|one| !one.is_written))
    }

    /// The guard that also lets these values pass. It writes for them as its first alternative does.
    pub(crate) fn or(&self, condition: &Alternatives) -> String {
        let writing = self.writing().swap_remove(0);
        let added = condition
            .iter()
            .map(|parts| [&parts[..], &writing].concat());
        let added = joined(&added.collect());
        let is_all = condition.iter().any(Vec::is_empty) && self.alternatives().len() == 1;
        match is_all || added.is_empty() {
            true => added,
            false => format!("{} || {added}", self.text),
        }
    }

    pub(crate) fn and(&self, condition: &Alternatives) -> String {
        let own = self.alternatives();
        // DPN Verifier writes no parentheses, so it gets none.
        if self.has_suffixes || self.text.is_empty() {
            let pairs = own
                .iter()
                .flat_map(|a| condition.iter().map(move |b| [&a[..], b].concat()));
            return joined(&pairs.collect());
        }
        let grouped = |text: &str, count: usize| match count {
            1 => text.to_owned(),
            _ => format!("({text})"),
        };
        let added = grouped(&joined(condition), condition.len());
        format!("{} && {added}", grouped(self.text, own.len()))
    }

    /// `None` if this guard has no name for one of the set's variables.
    pub(crate) fn spell(&self, set: &Union, encoding: &Encoding) -> Option<Alternatives> {
        let writes = &self.model.action(self.transition).writes;
        let is_listed = self.model.sources().dialect == Dialect::Listed;
        let name = |var: Var| {
            let (id, marks) = match encoding.role(var) {
                Role::Now(id) if !is_listed || !writes.contains(&id) => (id, ["", "_r"]),
                Role::Next(id) => (id, [if is_listed { "" } else { "'" }, "_w"]),
                _ => return None,
            };
            let mark = marks[usize::from(self.has_suffixes)];
            Some(format!("{}{mark}", self.model.variable(id).name))
        };
        set.variables()
            .into_iter()
            .try_for_each(|var| name(var).map(drop))?;
        let shown = |var| Shown {
            name: name(var).unwrap_or_default(),
            kind: match encoding.shown(self.model, var).kind {
                ShownKind::Truth if self.has_suffixes => {
                    ShownKind::Named(vec!["False".to_owned(), "True".to_owned()])
                }
                kind => kind,
            },
        };
        // One constraint at a time, since a guard cannot chain comparisons.
        let parts = |all: &Conjunction| {
            let alone = |one| Union::of(all.filtered(|other| other == one));
            let texts = all
                .constraints()
                .iter()
                .flat_map(|one| alone(one).describe(&shown));
            let texts = texts.filter(|text| text != "true");
            texts
                .map(|text| {
                    if text.contains('"') {
                        text
                    } else {
                        text.replace(" mod ", " % ")
                    }
                })
                .collect()
        };
        Some(set.conjunctions().iter().map(parts).collect())
    }
}
