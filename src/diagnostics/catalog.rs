//! Every diagnostic code, for the tests that hold the reference and the promises against them.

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
    crate::data::dpn::problem::CODES,
    super::dpn::CODES,
    super::dpn::faults::CODES,
];

pub(crate) fn all() -> impl Iterator<Item = Code> {
    LISTS.iter().copied().flatten().copied()
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    fn reference() -> String {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/reference/diagnostics");
        let pages = std::fs::read_dir(folder).unwrap();
        pages
            .map(|page| std::fs::read_to_string(page.unwrap().path()).unwrap())
            .collect()
    }

    #[test]
    fn the_catalog_and_the_reference_have_the_same_codes() {
        let names: Vec<&str> = super::all().map(|code| code.name()).collect();
        let reference = reference();
        for name in &names {
            assert_eq!(
                names.iter().filter(|other| *other == name).count(),
                1,
                "{name}"
            );
            let entries = [format!("\n### `{name}`"), format!("\n| `{name}` |")];
            assert!(
                entries.iter().any(|entry| reference.contains(entry)),
                "{name} is not documented"
            );
        }
        for heading in reference
            .lines()
            .filter_map(|line| line.strip_prefix("### `"))
        {
            assert!(
                names.contains(&heading.trim_end_matches('`')),
                "{heading} is not in the catalog"
            );
        }
    }
}
