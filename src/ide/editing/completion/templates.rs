//! What each element may hold, written out.
//!
//! [`super::blanks`] explains the square brackets. In a blank, `p#` stands for an unused id such as
//! `p7`, and `case` for a case that names the transition's colored places. `VERSION` stands for the
//! version of the notation.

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
  <net id="[net#]" type="http://www.pnml.org/version-2009/grammar/ptnet">
    <page id="page">
      <place id="start"><initialMarking><text>1</text></initialMarking></place>
      <place id="end"/>
      <transition id="[task]"/>
      <arc id="a1" source="start" target="[=2]"/>
      <arc id="a2" source="[=2]" target="end"/>[]
    </page>
  </net>
</pnml>"#,
);
const NET: Template = template(
    "net",
    r#"<net id="[net#]" type="http://www.pnml.org/version-2009/grammar/ptnet">
  <page id="[page#]">[]</page>
</net>"#,
);
const PAGE: Template = template("page", r#"<page id="[page#]">[]</page>"#);
const PLACE: Template = template("place", r#"<place id="[p#]"/>"#);
const TRANSITION: Template = template("transition", r#"<transition id="[t#]"/>"#);
const ARC: Template = template("arc", r#"<arc id="[a#]" source="[]" target="[]"/>"#);
const REFERENCE_PLACE: Template =
    template("referencePlace", r#"<referencePlace id="[r#]" ref="[]"/>"#);
const REFERENCE_TRANSITION: Template = template(
    "referenceTransition",
    r#"<referenceTransition id="[r#]" ref="[]"/>"#,
);
const NAME: Template = template("name", "<name><text>[]</text></name>");
const TEXT: Template = template("text", "<text>[]</text>");
const INITIAL_MARKING: Template = template(
    "initialMarking",
    "<initialMarking><text>[1]</text></initialMarking>",
);
const INSCRIPTION: Template =
    template("inscription", "<inscription><text>[1]</text></inscription>");
const GRAPHICS: Template = template(
    "graphics",
    r#"<graphics><position x="[0]" y="[0]"/></graphics>"#,
);
const FINAL_MARKINGS: Template = template(
    "finalmarkings",
    r#"<finalmarkings><marking><place idref="[]"><text>1</text></place></marking></finalmarkings>"#,
);
const MARKING: Template = template(
    "marking",
    r#"<marking><place idref="[]"><text>1</text></place></marking>"#,
);
const MARKED_PLACE: Template = template("place", r#"<place idref="[]"><text>1</text></place>"#);
const DECLARATIONS: Template = template("declarations", "<declarations>[]</declarations>");
const COLOR: Template = template("color", "<color>[Bool]</color>");
const TRANSFORMER: Template = template("transformer", "<transformer>[case]</transformer>");

const STEP: Template = template(
    "step",
    r#"<transition id="[t#]"/>
<arc id="[=1]-in" source="[from]" target="[=1]"/>
<arc id="[=1]-out" source="[=1]" target="[to]"/>"#,
);
const CHOICE: Template = template(
    "choice",
    r#"<transition id="[t#]"/>
<transition id="[t#]"/>
<arc id="[=1]-in" source="[from]" target="[=1]"/>
<arc id="[=2]-in" source="[=3]" target="[=2]"/>
<arc id="[=1]-out" source="[=1]" target="[to]"/>
<arc id="[=2]-out" source="[=2]" target="[=4]"/>"#,
);
const PARALLEL: Template = template(
    "parallel",
    r#"<transition id="[t#]"/>
<place id="[p#]"/>
<place id="[p#]"/>
<transition id="[t#]"/>
<arc id="[=1]-in" source="[from]" target="[=1]"/>
<arc id="[=2]-in" source="[=1]" target="[=2]"/>
<arc id="[=3]-in" source="[=1]" target="[=3]"/>
<arc id="[=2]-out" source="[=2]" target="[=4]"/>
<arc id="[=3]-out" source="[=3]" target="[=4]"/>
<arc id="[=4]-out" source="[=4]" target="[to]"/>"#,
);
const COLORED_PLACE: Template = template(
    "colored-place",
    r#"<place id="[p#]">
  <toolspecific tool="pnml-lsp" version="VERSION">
    <color>[Bool]</color>
  </toolspecific>
</place>"#,
);
const COLORED_TRANSITION: Template = template(
    "colored-transition",
    r#"<transition id="[t#]">
  <toolspecific tool="pnml-lsp" version="VERSION">
    <transformer>[from](x) -> [to](x)</transformer>
  </toolspecific>
</transition>"#,
);

/// Templates that are named for what they do, and not after one element.
const PATTERNS: [Template; 5] = [STEP, CHOICE, PARALLEL, COLORED_PLACE, COLORED_TRANSITION];
const WORKFLOW_NET: Template = template("workflow-net", FILE.text);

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

/// The patterns that fit where the [`children_of`] this owner do.
pub(super) fn patterns_in(owner: Option<Element<'_>>) -> &'static [Template] {
    let holds_nodes = |child: &Template| child.label == TRANSITION.label;
    match owner {
        None => &[WORKFLOW_NET],
        Some(_) if children_of(owner).iter().any(holds_nodes) => &PATTERNS,
        Some(_) => &[],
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
        (Some(Part::Arc | Part::TransportArc), _) => &[INSCRIPTION, NAME],
        (Some(Part::MarkedPlace), _) | (None, "name" | "initialMarking" | "inscription") => &[TEXT],
        (None, "pnml") => &[NET],
        (None, "finalmarkings") => &[MARKING],
        (None, "marking") => &[MARKED_PLACE],
        (None, _) => &[],
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::Verdict;
    use crate::diagnostics;
    use crate::ide::editing::completion::testing::{accept, labels};
    use crate::ide::fixture::{Fixture, page};

    #[track_caller]
    fn assert_flawless(text: &str) {
        let fixture = Fixture::analyzed(text);
        assert_eq!(fixture.view().verdict(), Some(Verdict::Sound), "{text}");
        assert_eq!(diagnostics::all(&fixture.snapshot), [], "{text}");
    }

    #[test]
    fn an_empty_file_becomes_a_sound_net() {
        assert_flawless(&accept("$0", "workflow-net"));
        assert_flawless(&accept("<?xml version=\"1.0\"?>\n<p$0", "pnml"));
        assert_eq!(labels(&(page("") + "$0")), "");
    }

    #[test]
    fn a_pattern_joins_two_places_soundly() {
        let start = r#"<place id="from"><initialMarking><text>1</text></initialMarking></place>"#;
        let ends = page(&format!(r#"{start}<place id="to"/>$0"#));
        for pattern in ["step", "choice", "parallel"] {
            assert_flawless(&accept(&ends, pattern));
        }
    }

    #[test]
    fn further_lines_are_indented_and_ended_like_the_first() {
        let text = accept(&page("\t st$0").replace('\n', "\r\n"), "step");
        assert!(text.contains("\t <transition id=\"t1\"/>\r\n\t <arc id=\"t1-in\""));
    }
}
