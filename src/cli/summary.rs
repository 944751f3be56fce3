//! `pnml-lsp summary`

use super::Status;

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_arguments: &Arguments) -> Status {
    super::fail("not written yet")
}
