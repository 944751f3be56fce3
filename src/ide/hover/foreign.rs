//! Hover on data in other tools' formats: the labels of symmetric nets, and Data Petri nets.

use std::collections::BTreeSet;

use super::Page;
use super::markdown::{code, message};
use crate::analysis::dpn::Verdict;
use crate::base::message::counted;
use crate::data::dpn::{Expression, Origin};
use crate::diagnostics::dpn::{explain, outcome};
use crate::net::{Node, PlaceId, TransitionId};
use crate::pnml::HighLevelLabels;
use crate::pnml::guard::alternatives;
use crate::snapshot::data;
use crate::snapshot::dpn::{self, Reach};
use crate::xml::Element;

const MOST_VARIABLES: usize = 30;

impl<'a> Page<'a> {
    /// A node's own labels, and for a transition those of its arcs.
    pub(super) fn high_level_labels(&mut self, node: Node) {
        let view = self.view;
        let Some(labels) = HighLevelLabels::new(view.names) else {
            return;
        };
        self.labels(labels.of(view.names.element(node)));
        let arcs = view
            .model
            .arcs
            .iter()
            .filter(|written| node == written.arc.transition.into());
        let inscribed = arcs.filter_map(|written| {
            let (_, inscription) = labels.of(view.tree.element(written.element)).pop()?;
            let direction = if written.arc.ends().0 == node {
                "to"
            } else {
                "from"
            };
            Some(format!(
                "{direction} {}: {inscription}",
                view.names.short_label(written.arc.place)
            ))
        });
        let mut inscribed = inscribed.peekable();
        if inscribed.peek().is_some() {
            self.out.line("**Inscriptions**");
            self.out.block(inscribed);
        }
    }

    /// `None` unless the element is in an arc that has a high-level inscription.
    pub(super) fn inscribed_arc(&mut self, inner: Element<'a>) -> Option<()> {
        let names = self.view.names;
        let element = inner
            .ancestors()
            .find(|owner| owner.child("hlinscription").is_some())?;
        let labels =
            Some(HighLevelLabels::new(names)?.of(element)).filter(|labels| !labels.is_empty())?;
        let ends = self.view.model.arc_of(element.id()).map(|arc| arc.ends());
        let ends = ends.map(|(from, to)| {
            format!(
                " from {} to {}",
                code(&names.short_label(from)),
                code(&names.short_label(to))
            )
        });
        self.out
            .line(format!("**arc**{}", ends.unwrap_or_default()));
        self.labels(labels);
        Some(())
    }

    fn labels(&mut self, labels: Vec<(&str, String)>) {
        for (title, text) in labels {
            self.out.line(format!("**{title}**"));
            self.out.block(text.lines());
        }
    }

    pub(super) fn guard(&mut self, transition: TransitionId) {
        if !self.view.model.has_foreign_data {
            return;
        }
        let model = dpn::model(self.view);
        let (action, source) = (
            model.action(transition),
            &model.sources().transitions[transition.index()],
        );
        match (&action.guard, &source.guard) {
            (Some(guard), Some(text)) => {
                self.out
                    .line(match guard.references().any(|one| one.is_written) {
                        true => "**Guard** (`x'` is the value written to `x`)",
                        false => "**Guard**",
                    });
                let alternatives = alternatives(guard, text);
                let first = if alternatives.len() > 1 { "   " } else { "" };
                let starts = std::iter::once(first).chain(std::iter::repeat("or "));
                self.out.block(
                    starts
                        .zip(&alternatives)
                        .map(|(start, one)| format!("{start}{one}")),
                );
            }
            (None, Some(text)) => {
                let mut problems = model.problems().iter();
                let problem =
                    problems.find(|problem| problem.site.origin == Origin::Guard(transition));
                let reason = problem
                    .map(|problem| message(&problem.message))
                    .unwrap_or_default();
                self.out
                    .line(format!("**Guard**, shown as it is written: {reason}"));
                self.out.block(text.lines());
            }
            _ => {}
        }
        for (title, listed, is_written) in [
            ("Reads", &source.reads, false),
            ("Writes", &source.writes, true),
        ] {
            let references = action.guard.iter().flat_map(Expression::references);
            let used = references
                .filter(|one| one.is_written == is_written)
                .map(|one| &one.name);
            self.variables(
                title,
                used.chain(listed).filter(|name| !name.is_empty()).collect(),
            );
        }
    }

    fn variables(&mut self, title: &str, names: BTreeSet<&String>) {
        let model = dpn::model(self.view);
        let describe = |name: &&String| match model.named(name).map(|id| model.declared_type(id)) {
            None => format!("{} (not declared)", code(name)),
            Some(kind) if kind.is_empty() => code(name),
            Some(kind) => code(&format!("{name}: {kind}")),
        };
        let mut listed: Vec<String> = names.iter().take(MOST_VARIABLES).map(describe).collect();
        if names.len() > MOST_VARIABLES {
            listed.push(format!("and {} more", names.len() - MOST_VARIABLES));
        }
        if !listed.is_empty() {
            self.out.line(format!("{title} {}", listed.join(", ")));
        }
    }

    /// The values of the variables while a token is on the place, or else when a case has ended.
    pub(super) fn variable_values(&mut self, place: Option<PlaceId>) {
        let (title, nothing) = match place {
            Some(_) => (
                "Values that can reach it",
                "No run that the guards allow reaches it.",
            ),
            None => ("Values that a case can end with", "No case can end."),
        };
        match dpn::reach(self.view, place, self.cancel) {
            Ok(Some(Reach::Values(values))) if values.is_trivial() && values.is_exact => {
                self.out.line(format!("**{title}**: all"));
            }
            Ok(Some(Reach::Values(values))) if !values.is_trivial() => {
                let limit = if values.is_exact {
                    ""
                } else {
                    " (at most these)"
                };
                self.out.line(format!("**{title}**{limit}"));
                self.out.block(values.lines());
            }
            Ok(Some(Reach::Nothing)) => self.out.line(nothing),
            Ok(Some(_)) => self.out.line(format!("*{title}: too large to show here.*")),
            Ok(None) | Err(_) => {}
        }
    }

    /// The data verdict, the final values and the properties.
    pub(super) fn data_petri_net(&mut self) {
        let (view, report) = (self.view, dpn::report(self.view));
        let verdict = match report.map(|report| &report.verdict) {
            Some(Verdict::Sound) => "**sound**".to_owned(),
            Some(Verdict::Unsound(faults)) => {
                format!("**unsound**, with {}", counted(faults.len(), "fault"))
            }
            Some(&Verdict::Undecided(obstacle)) => {
                format!(
                    "**undecided**, since {}",
                    message(&explain(view, obstacle).0)
                )
            }
            None if data::is_pending(view) => "*still being checked*".to_owned(),
            None => return,
        };
        self.out.line(format!("Data: {verdict}"));
        self.variable_values(None);
        let outcomes = report.iter().flat_map(|report| &report.properties);
        for (property, result) in dpn::model(view).properties().iter().zip(outcomes) {
            let result = message(&outcome(view, property, result));
            self.out
                .line(format!("Property {} {result}", code(&property.name)));
        }
    }
}
