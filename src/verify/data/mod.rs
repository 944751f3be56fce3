//! Summaries, properties and the data verdict of colored nets.
