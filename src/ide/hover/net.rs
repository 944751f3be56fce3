//! Hover on a net: its verdicts, its class, the steps taken, its summary and its properties.

use super::markdown::{code, message};
use super::{MOST_ROWS, Page};
use crate::analysis::data::{self as analysis, Answer, Data};
use crate::base::message::counted;
use crate::ide::verdict::{class, headline, remarks};
use crate::snapshot::data::{self, DataVerdict};

const MOST_PROPERTIES: usize = 10;

impl Page<'_> {
    pub(super) fn net(&mut self) {
        let view = self.view;
        let id = view
            .names
            .net_id()
            .map(|id| format!(" {}", code(&id)))
            .unwrap_or_default();
        let verdict = view
            .verdict()
            .map_or("*still being checked*".to_owned(), |verdict| {
                format!("**{}**", headline(verdict))
            });
        self.out.line(format!("**net**{id}: {verdict}"));
        let mut facts = vec![class(view)];
        if let Some(flow) = view.known_flow().filter(|flow| flow.reduction.is_some()) {
            facts.extend(remarks(view, flow));
            let (rules, (places, transitions)) = (flow.rules, flow.residual_size);
            facts.push(format!(
                "{}, {} and {} leave {} and {}",
                counted(rules.merge, "merge"),
                counted(rules.iteration, "iteration"),
                counted(rules.shortcut, "shortcut"),
                counted(places, "place"),
                counted(transitions, "transition"),
            ));
        }
        self.out.line(
            facts
                .iter()
                .map(|fact| format!("- {fact}"))
                .collect::<Vec<_>>()
                .join("\n"),
        );
        if view.model.has_unanalyzed_data() {
            self.out.line(
                "Its guards and data are shown, but **not analyzed**: the verdict is about \
                     control flow only.",
            );
        } else if view.model.data_petri_net.is_some() {
            self.data_petri_net();
        } else if data::has_data(view) {
            self.data();
        }
        self.inspection();
    }

    fn data(&mut self) {
        let view = self.view;
        let verdict = match (
            data::verdict(view),
            data::report(view).map(|report| &report.verdict),
        ) {
            (_, Some(&analysis::DataVerdict::Undecided(halt))) => {
                return self.out.line(format!(
                    "Data: **undecided**, since {}",
                    message(&crate::diagnostics::data::explain(view, halt).0)
                ));
            }
            (_, Some(analysis::DataVerdict::Unsound(faults))) => {
                format!("**unsound**, with {}", counted(faults.len(), "fault"))
            }
            (Some(DataVerdict::Sound), _) => "**sound**".to_owned(),
            _ if data::is_pending(view) => "*still being checked*".to_owned(),
            _ => return,
        };
        self.out.line(format!("Data: {verdict}"));
        if data::of(view).is_none_or(|data| self.summary(data).is_err()) {
            self.missing("The summary");
        }
        (0..data::model(view).properties().len().min(MOST_PROPERTIES))
            .for_each(|index| self.property(index));
    }

    fn summary(&mut self, data: &Data) -> Answer<()> {
        let summary = data.summary(MOST_ROWS, &self.budget())?;
        self.out.line(format!(
            "**Summary: {}**",
            crate::diagnostics::data::pairs(&summary.count)
        ));
        let lines = summary.table.lines(Some(1));
        if !lines.is_empty() {
            self.out.block(lines);
        }
        Ok(())
    }

    pub(super) fn property(&mut self, index: usize) {
        let (view, property) = (self.view, &data::model(self.view).properties()[index]);
        let outcome = match data::report(view).and_then(|report| report.properties[index].as_ref())
        {
            Some(outcome) => message(&crate::diagnostics::data::describe_outcome(view, outcome)),
            None if property.has_errors() => "has an error".to_owned(),
            None => "has not been checked".to_owned(),
        };
        self.out
            .line(format!("Property {} {outcome}.", code(&property.name)));
    }
}
