//! What the tests of renaming share.

use super::{Refusal, rename};
use crate::ide::fixture::Fixture;

pub(super) const N: &str = "color N = 0..9";

fn try_rename(marked: &str, name: &str) -> Result<String, Refusal> {
    let fixture = Fixture::new(marked);
    Ok(fixture.edited(&rename(&fixture.snapshot, fixture.cursor, name)?))
}

#[track_caller]
pub(super) fn renamed(marked: &str, name: &str) -> String {
    try_rename(marked, name).unwrap()
}

#[track_caller]
pub(super) fn assert_refused(marked: &str, name: &str, reason: &str) {
    let given = try_rename(marked, name).unwrap_err();
    assert!(given.contains(reason), "{name}: {given}");
}
