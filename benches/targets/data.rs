//! The targets of the data.

use crate::table::Table;

pub fn measure(_table: &mut Table) {}
