//! The features of the editor and the command line, in byte offsets and plain structs.

pub(crate) mod actions;
pub(crate) mod diagram;
pub(crate) mod edit;
pub(crate) mod editing;
#[cfg(test)]
pub(crate) mod fixture;
pub(crate) mod game;
pub(crate) mod hover;
pub(crate) mod inspect;
pub(crate) mod playback;
pub(crate) mod verdict;
