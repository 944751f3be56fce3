//! Hover on data in other tools' formats: the labels of symmetric nets, and the guards of data Petri nets.

use super::Page;
use super::markdown::{code, message};
use crate::net::{Node, TransitionId};
use crate::pnml::{Guard, HighLevelLabels, Variable};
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
                view.names.label(written.arc.place)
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
                code(&names.label(from)),
                code(&names.label(to))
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
        let Some(guarded) = self.view.names.guarded(transition) else {
            return;
        };
        match guarded.guard {
            Some(Guard::Parsed(alternatives)) => {
                let has_primes = alternatives
                    .iter()
                    .any(|alternative| alternative.contains('\''));
                self.out.line(if has_primes {
                    "**Guard** (`x'` is the value written to `x`)"
                } else {
                    "**Guard**"
                });
                let first = if alternatives.len() > 1 { "   " } else { "" };
                let starts = std::iter::once(first).chain(std::iter::repeat("or "));
                self.out.block(
                    starts
                        .zip(&alternatives)
                        .map(|(start, alternative)| format!("{start}{alternative}")),
                );
            }
            Some(Guard::Unreadable { text, reason }) => {
                self.out.line(format!(
                    "**Guard**, shown as it is written: {}",
                    message(&reason)
                ));
                self.out.block(text.lines());
            }
            None => {}
        }
        self.variables("Reads", &guarded.reads);
        self.variables("Writes", &guarded.writes);
    }

    fn variables(&mut self, title: &str, variables: &[Variable]) {
        let describe = |variable: &Variable| match variable.declared.as_deref() {
            None => format!("{} (not declared)", code(&variable.name)),
            Some("") => code(&variable.name),
            Some(kind) => code(&format!("{}: {kind}", variable.name)),
        };
        let more = (variables.len() > MOST_VARIABLES)
            .then(|| format!("and {} more", variables.len() - MOST_VARIABLES));
        let listed: Vec<String> = variables
            .iter()
            .take(MOST_VARIABLES)
            .map(describe)
            .chain(more)
            .collect();
        if !listed.is_empty() {
            self.out.line(format!("{title} {}", listed.join(", ")));
        }
    }
}
