//! What each element may hold, written out.
//!
//! Braces mark a blank. In one, `p#` stands for an unused id such as `p7`, and `case` for a case that
//! names the transition's colored places. All but the whole file fit on one line, since clients
//! disagree on how to indent further ones.

use crate::ide::editing::ids::Part;
use crate::xml::Element;

#[derive(Clone, Copy)]
pub(super) struct Template {
    pub(super) label: &'static str,
    pub(super) text: &'static str,
}

const fn template(label: &'static str, text: &'static str) -> Template {
    Template { label, text }
}

const FILE: Template = template(
    "pnml",
    r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="{net#}" type="http://www.pnml.org/version-2009/grammar/ptnet">
    <page id="page">
      <place id="start"><initialMarking><text>1</text></initialMarking></place>
      <place id="end"/>
      <transition id="task"/>
      <arc id="a1" source="start" target="task"/>
      <arc id="a2" source="task" target="end"/>{}
    </page>
  </net>
</pnml>"#,
);
const NET: Template = template(
    "net",
    r#"<net id="{net#}" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="{page#}">{}</page></net>"#,
);
const PAGE: Template = template("page", r#"<page id="{page#}">{}</page>"#);
const PLACE: Template = template("place", r#"<place id="{p#}"/>"#);
const TRANSITION: Template = template("transition", r#"<transition id="{t#}"/>"#);
const ARC: Template = template("arc", r#"<arc id="{a#}" source="{}" target="{}"/>"#);
const REFERENCE_PLACE: Template =
    template("referencePlace", r#"<referencePlace id="{r#}" ref="{}"/>"#);
const REFERENCE_TRANSITION: Template = template(
    "referenceTransition",
    r#"<referenceTransition id="{r#}" ref="{}"/>"#,
);
const NAME: Template = template("name", "<name><text>{}</text></name>");
const TEXT: Template = template("text", "<text>{}</text>");
const INITIAL_MARKING: Template = template(
    "initialMarking",
    "<initialMarking><text>{1}</text></initialMarking>",
);
const INSCRIPTION: Template =
    template("inscription", "<inscription><text>{1}</text></inscription>");
const GRAPHICS: Template = template(
    "graphics",
    r#"<graphics><position x="{0}" y="{0}"/></graphics>"#,
);
const FINAL_MARKINGS: Template = template(
    "finalmarkings",
    r#"<finalmarkings><marking><place idref="{}"><text>1</text></place></marking></finalmarkings>"#,
);
const MARKING: Template = template(
    "marking",
    r#"<marking><place idref="{}"><text>1</text></place></marking>"#,
);
const MARKED_PLACE: Template = template("place", r#"<place idref="{}"><text>1</text></place>"#);
const DECLARATIONS: Template = template("declarations", "<declarations>{}</declarations>");
const COLOR: Template = template("color", "<color>{Bool}</color>");
const TRANSFORMER: Template = template("transformer", "<transformer>{case}</transformer>");

/// The elements of which an owner has at most one.
const SINGLE: [&str; 8] = [
    "name",
    "text",
    "initialMarking",
    "inscription",
    "graphics",
    "finalmarkings",
    "color",
    "transformer",
];

impl Template {
    /// Whether it belongs inside our `<toolspecific>`.
    pub(super) fn is_notation(self) -> bool {
        matches!(self.label, "declarations" | "color" | "transformer")
    }

    pub(super) fn is_single(self) -> bool {
        SINGLE.contains(&self.label)
    }
}

/// The likeliest first. Without an owner, they are those of an empty file.
pub(super) fn children_of(owner: Option<Element<'_>>) -> &'static [Template] {
    let Some(owner) = owner else { return &[FILE] };
    match (Part::of(owner), owner.name()) {
        // The standard puts nodes on pages, and many tools do without.
        (Some(Part::Net), _) if owner.child("page").is_some() && owner.child("place").is_none() => {
            &[PAGE, NAME, DECLARATIONS, FINAL_MARKINGS]
        }
        (Some(Part::Net), _) => &[
            PAGE,
            PLACE,
            TRANSITION,
            ARC,
            NAME,
            DECLARATIONS,
            FINAL_MARKINGS,
        ],
        (Some(Part::Page), _) => &[
            PLACE,
            TRANSITION,
            ARC,
            PAGE,
            REFERENCE_PLACE,
            REFERENCE_TRANSITION,
            NAME,
            DECLARATIONS,
        ],
        (Some(Part::Place), _) => &[NAME, INITIAL_MARKING, COLOR, GRAPHICS],
        (Some(Part::Transition), _) => &[NAME, TRANSFORMER, GRAPHICS],
        (Some(Part::ReferencePlace | Part::ReferenceTransition), _) => &[NAME, GRAPHICS],
        (Some(Part::Arc), _) => &[INSCRIPTION, NAME],
        (Some(Part::MarkedPlace), _) | (None, "name" | "initialMarking" | "inscription") => &[TEXT],
        (None, "pnml") => &[NET],
        (None, "finalmarkings") => &[MARKING],
        (None, "marking") => &[MARKED_PLACE],
        (None, _) => &[],
    }
}
