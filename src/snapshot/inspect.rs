//! The description of a net, which is worked out only when someone asks for it.

use std::sync::OnceLock;

use super::NetView;
use crate::analysis::inspect::{Inspection, inspect};
use crate::analysis::{Budget, Watch};
use crate::base::cancel::{Cancel, Cancellable};

/// A hover describes nets up to this many nodes and arcs, with this budget. That takes a few
/// milliseconds for most nets, and about a tenth of a second at worst.
const QUICK_SIZE: usize = 3_000;
const QUICK_STATES: usize = 30_000;

#[derive(Debug, Default)]
pub(super) struct Cache {
    quick: OnceLock<Inspection>,
    full: OnceLock<Inspection>,
}

impl<'s> NetView<'s> {
    /// Describes the net, once. `None` if it, or its initial marking, was not read whole.
    pub(crate) fn inspection(self, cancel: &Cancel) -> Cancellable<Option<&'s Inspection>> {
        self.inspect_into(&self.inspections.full, self.options.search, cancel)
    }

    /// The description if it is known, or else as much of it as takes only a moment.
    pub(crate) fn quick_inspection(self, cancel: &Cancel) -> Cancellable<Option<&'s Inspection>> {
        if self.inspections.full.get().is_some() {
            return self.inspection(cancel);
        }
        if self.net.size() > QUICK_SIZE {
            return Ok(None);
        }
        let budget = Budget {
            states: self.options.search.states.min(QUICK_STATES),
            ..self.options.search
        };
        self.inspect_into(&self.inspections.quick, budget, cancel)
    }

    fn inspect_into(
        self,
        cell: &'s OnceLock<Inspection>,
        budget: Budget,
        cancel: &Cancel,
    ) -> Cancellable<Option<&'s Inspection>> {
        if !self.is_read_whole() || self.model.unread_markings.initial {
            return Ok(None);
        }
        if cell.get().is_none() {
            let watch = Watch::new(cancel.clone());
            let inspection = inspect(self.net, &self.criterion(), budget, &watch)?;
            cell.get_or_init(|| inspection);
        }
        Ok(cell.get())
    }
}
