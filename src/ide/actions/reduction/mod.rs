//! What all reductions share: which are safe, what they are called, and how they change the file.

mod change;
pub(super) mod forms;
mod naming;
mod safety;

pub(crate) use change::change_of;
pub(super) use naming::rule_title;
pub(crate) use naming::step_titles;
pub(crate) use safety::Reducer;
