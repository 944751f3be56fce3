//! The targets of the actions.

use crate::table::Table;

pub fn measure(_table: &mut Table) {}
