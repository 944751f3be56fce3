//! Hover on a place: its color, its cluster, and the values that can reach it.

use super::markdown::code;
use super::{MOST_ROWS, Page};
use crate::analysis::data::{Answer, Data, Halt, Precision, Reach};
use crate::base::message::listed;
use crate::data::Count;
use crate::diagnostics::data::counted;
use crate::net::{Node, PlaceId};
use crate::snapshot::data;

impl Page<'_> {
    pub(super) fn place(&mut self, place: PlaceId) {
        let view = self.view;
        let model = data::has_data(view).then(|| data::model(view));
        match model
            .and_then(|model| Some((model.written_color(place)?, model.expanded_color(place))))
        {
            Some((written, Some(expanded))) if expanded != written => {
                self.out.line(format!(
                    "Color {}, which is {}",
                    code(&written),
                    code(&expanded)
                ));
            }
            Some((written, _)) => self.out.line(format!("Color {}", code(&written))),
            None if view.model.has_unanalyzed_data() || view.model.data_petri_net.is_some() => {}
            None => self.out.line("It holds plain tokens."),
        }
        self.cluster(place);
        self.variable_values(Some(place));
        if model.is_some_and(|model| model.is_colored(place)) && !view.model.has_unanalyzed_data() {
            let is_missing = match data::of(view) {
                Some(data) => self.reach(data, place).is_err_and(Halt::is_limit),
                None => view.verdict().is_none(),
            };
            if is_missing {
                self.missing("The values that can reach it");
            }
        }
    }

    fn cluster(&mut self, place: PlaceId) {
        let (net, names) = (self.view.net, self.view.names);
        let (clusters, cluster) = (net.clusters(), net.clusters().of(place));
        let list = |nodes: Vec<Node>| {
            listed(
                nodes.into_iter().map(|node| code(&names.short_label(node))),
                "and",
            )
        };
        match (
            net.producers(place).is_empty(),
            net.consumers(place).is_empty(),
        ) {
            (true, true) => return self.out.line("No arc moves a token to or from it."),
            (false, true) => {
                return self
                    .out
                    .line("It is an end place, and a cluster of its own.");
            }
            (true, false) => self.out.line("It is a start place."),
            (false, false) => {}
        }
        let places = list(
            clusters
                .places(cluster)
                .iter()
                .map(|&one| one.into())
                .collect(),
        );
        let transitions = list(
            clusters
                .transitions(cluster)
                .iter()
                .map(|&one| one.into())
                .collect(),
        );
        let kind = if clusters.is_free_choice(cluster) {
            "free choice"
        } else {
            "not free choice"
        };
        self.out.line(format!(
            "**Cluster** ({kind}): {places}, taken by {transitions}"
        ));
    }

    fn reach(&mut self, data: &Data, place: PlaceId) -> Answer<()> {
        let Reach { values, precision } = data.reach(place, MOST_ROWS, &self.budget())?;
        if values.count.is(0) {
            self.out.line(if precision != Precision::AtLeast {
                "**No value can reach it**"
            } else {
                "No case that can end reaches it."
            });
        } else {
            let count = counted(&values.count, "value");
            self.out.line(match (precision, &values.count) {
                (Precision::Exact, Count::Infinite) => {
                    "**Infinitely many values can reach it**".to_owned()
                }
                (Precision::Exact, Count::Unknown) => "**These values can reach it**".to_owned(),
                (Precision::Exact, _) => format!("**{count} can reach it**"),
                (Precision::AtLeast, Count::Exactly(_)) => {
                    format!("**At least {count} can reach it**")
                }
                (Precision::AtLeast, _) => "**At least these values can reach it**".to_owned(),
                (Precision::AtMost, _) => "**At most these values can reach it**".to_owned(),
            });
            self.out.block(values.table.lines(None));
        }
        Ok(())
    }
}
