//! The Petri Net API of service-technology.org: open nets, which exchange messages through ports.

use super::{Dialect, Meaning, Restriction};
use crate::pnml::label::Label;

/// The element around a net, its ports and its final markings.
pub(in crate::pnml) const MODULE: &str = "module";

pub(super) struct PetriNetApi;

impl Dialect for PetriNetApi {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        matches!(label.name, "send" | "receive" | "synchronize")
            .then_some(Meaning::Restricts(Restriction::Partners))
    }
}
