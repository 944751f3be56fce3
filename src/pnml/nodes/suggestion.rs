//! Reports an id that no node has, with the one that was probably meant.

use super::Nodes;
use crate::base::message::quoted;
use crate::pnml::dialects::epnk;
use crate::pnml::problem::{Anchor, Problem};
use crate::pnml::{codes, label};
use crate::xml::Element;

/// How many pairs of characters all searches for a nearest id may compare.
pub(super) const WORK: usize = 20_000_000;
/// Finding a node's id and name takes about as long as comparing this many pairs.
const WORK_PER_NODE: usize = 64;

impl<'t> Nodes<'t> {
    pub(in crate::pnml) fn unknown(
        &self,
        element: Element<'t>,
        attribute: &'static str,
        id: &str,
        wants_place: Option<bool>,
    ) -> Problem {
        let anchor = Anchor::Attribute(element.id(), attribute);
        let kind = wants_place.map_or("node", |place| if place { "place" } else { "transition" });
        if id.is_empty() {
            let message = format!("this `<{}>` has no `{attribute}`", element.name());
            return Problem::invalid(
                codes::MISSING_ATTRIBUTE,
                anchor,
                message,
                &format!("give it the id of a {kind}"),
            );
        }
        if epnk::is_path(id) {
            let message = "a node is named by its position in the file, not by an id".to_owned();
            let help = "give each node an id in the ePNK, and save the file again";
            return Problem::invalid(codes::UNKNOWN_NODE, anchor, message, help);
        }
        let suggestion = self.nearest(element, id, wants_place);
        let help = match &suggestion {
            Some(nearest) => format!("did you mean {}?", quoted(nearest)),
            None => format!("add a {kind} with that id, or name another one"),
        };
        let message = format!("there is no {kind} with the id {}", quoted(id));
        Problem {
            suggestion,
            ..Problem::invalid(codes::UNKNOWN_NODE, anchor, message, &help).about(id)
        }
    }

    /// A node whose name is `id`, or else the one whose id takes the fewest keystrokes.
    fn nearest(&self, user: Element<'_>, id: &str, wants_place: Option<bool>) -> Option<String> {
        // A typo changes two characters at most, or a third of a long id.
        let (mut best, mut best_distance) = (None, (id.len() / 3).max(2) + 1);
        let lower = id.to_lowercase();
        for &(_, index) in self.by_id[self.components.index_of(user)].values() {
            let element = self.declarations[index as usize].0;
            let is_place = matches!(element.name(), "place" | "referencePlace");
            let Some(other) = element
                .value("id")
                .filter(|_| wants_place.is_none_or(|wanted| wanted == is_place))
            else {
                continue;
            };
            let is_near = other.len().abs_diff(id.len()) < best_distance;
            let cost = WORK_PER_NODE + if is_near { other.len() * id.len() } else { 0 };
            let Some(left) = self.suggestion_work.get().checked_sub(cost) else {
                break;
            };
            self.suggestion_work.set(left);
            if element
                .child("name")
                .is_some_and(|name| label::text(name) == id)
            {
                return Some(other.into_owned());
            }
            let distance = if is_near {
                strsim::osa_distance(&lower, &other.to_lowercase())
            } else {
                usize::MAX
            };
            if distance < best_distance && !other.is_empty() {
                (best, best_distance) = (Some(other.into_owned()), distance);
            }
        }
        best
    }
}
