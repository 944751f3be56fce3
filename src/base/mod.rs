//! What every layer needs. Nothing here knows about nets.

pub(crate) mod abbreviation;
pub(crate) mod cancel;
pub(crate) mod code;
pub(crate) mod failpoint;
pub(crate) mod graph;
pub(crate) mod index;
pub(crate) mod message;
