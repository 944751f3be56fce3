//! Tests of `check`, and of the server's handling of files and diagnostics.

#[path = "../support/mod.rs"]
mod support;

mod blame;
mod corpus;
mod random_nets;
mod server;
