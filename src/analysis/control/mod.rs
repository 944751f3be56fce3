//! Decides control flow: the rules, the search, and the runs that show a fault.

pub(super) mod history;
pub(super) mod reduced;
pub(super) mod search;
pub(super) mod verdict;
pub(super) mod witness;
