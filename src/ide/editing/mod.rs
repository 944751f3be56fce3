//! Completion, navigation, renaming and the other help with editing.
//!
//! All of it works on half-typed text, and none of it starts a long analysis.

pub(crate) mod closing_tag;
pub(crate) mod code_lens;
pub(crate) mod completion;
mod components;
pub(crate) mod folding;
mod guards;
mod ids;
pub(crate) mod inlay_hints;
mod markup;
pub(crate) mod navigation;
mod notation;
pub(crate) mod outline;
pub(crate) mod rename;
pub(crate) mod semantic_tokens;
mod subject;
