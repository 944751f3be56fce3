//! Reductions, repairs and fixes, over the protocol and on the command line.

#[path = "../support/mod.rs"]
mod support;

mod editor;
mod repair_shares;
