//! The command in a pipeline: the folders that it searches, the files that it writes, and SARIF.

#[path = "../support/mod.rs"]
mod support;

mod ends;
mod folders;
mod format;
#[cfg(unix)]
mod output;
mod sarif;
