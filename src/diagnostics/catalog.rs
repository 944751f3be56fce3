//! Every diagnostic code.

use crate::base::code::Code;

const LISTS: &[&[Code]] = &[
    crate::xml::error::CODES,
    crate::pnml::codes::CODES,
    crate::data::problem::CODES,
    super::CODES,
    super::structure::CODES,
    super::markings::CODES,
    super::soundness::CODES,
    super::clusters::CODES,
    super::data::CODES,
    super::data::faults::CODES,
    super::data::properties::CODES,
];

pub(crate) fn all() -> impl Iterator<Item = Code> {
    LISTS.iter().copied().flatten().copied()
}
