//! Verdicts, and the runs and causes that explain them.

pub(crate) mod data;
