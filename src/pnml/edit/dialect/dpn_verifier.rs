//! DPN Verifier writes both markings on the places, as `<finalMarking tokens="1"/>`.

use super::{Dialect, add_text_label};
use crate::pnml::edit::pen::Pen;
use crate::pnml::edit::tag::Tag;
use crate::xml::Element;

pub(super) struct DpnVerifier;

pub(super) fn wrote<'t>(nodes: impl Iterator<Item = Element<'t>>) -> bool {
    nodes
        .flat_map(Element::children)
        .any(|label| label.name().ends_with("Marking") && label.attribute("tokens").is_some())
}

impl Dialect for DpnVerifier {
    fn add_label<'t>(&self, pen: &mut Pen<'t>, owner: Element<'t>, name: &str, value: &str) {
        if name.ends_with("Marking") {
            pen.add_label(owner, Tag::new(name).attribute("tokens", value));
        } else {
            add_text_label(pen, owner, name, value);
        }
    }

    fn marks_final_places(&self) -> bool {
        true
    }
}
