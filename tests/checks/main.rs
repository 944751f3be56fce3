//! Tests of `check`, and of the server's handling of files and diagnostics.

#[path = "../support/mod.rs"]
mod support;

mod blame;
mod command;
mod corpus;
mod dialects;
mod inspect;
mod layers;
mod manual;
mod markings;
mod panics;
mod random_nets;
mod reading;
mod server;
mod structure;
mod workspace;
