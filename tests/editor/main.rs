//! Tests of the protocol extensions, and of the server in a second real editor.

#[path = "../support/mod.rs"]
mod support;

mod diagram;
mod edit;
mod fixes;
mod game;
mod neovim;
mod playback;
mod session;
