//! Reads the kind of an arc, wherever a tool may put it.

use crate::base::message::quoted;
use crate::net::ArcKind;
use crate::pnml::codes;
use crate::pnml::dialects::{self, ArcType, FLAGS, TYPE_LABELS};
use crate::pnml::label::{self, Label};
use crate::pnml::problem::{Anchor, Problem};
use crate::xml::Element;

/// One thing that an arc says about its type.
struct Claim {
    /// `None` if it is not understood.
    kind: Option<ArcType>,
    text: String,
    anchor: Anchor,
}

impl Claim {
    fn new(kind: Option<ArcType>, label: &Label<'_>) -> Option<Self> {
        let text = || match label.parts().next() {
            Some(part) => format!("<{}>", part.name()),
            None => label.text.trim().to_owned(),
        };
        let anchor = label.anchor;
        (kind != Some(ArcType::Plain)).then(|| Self {
            kind,
            text: text(),
            anchor,
        })
    }

    fn of_type(label: Label<'_>) -> Option<Self> {
        let kind = match label.is_blank() {
            true => Some(ArcType::Plain),
            false => label.plain_text().and_then(dialects::arc_type),
        };
        Self::new(kind, &label)
    }

    /// A label such as `<inhibitor/>` or `reset="false"`.
    fn of_flag(flag: Label<'_>) -> Option<Self> {
        let kind = match flag.plain_text() {
            Some(_) if flag.says(&["false", "0", "no"]) => Some(ArcType::Plain),
            Some(_) if flag.says(&["", "true", "1", "yes"]) => dialects::arc_type(flag.name),
            _ => None,
        };
        let text = format!("{} {}", flag.name, flag.text).trim().to_owned();
        Some(Self {
            text,
            ..Self::new(kind, &flag)?
        })
    }
}

fn claims_in(holder: Element<'_>) -> Vec<Claim> {
    let mut claims = Vec::new();
    if holder.may_hold(&TYPE_LABELS) {
        claims.extend(label::all(holder, &TYPE_LABELS).filter_map(Claim::of_type));
    }
    if holder.may_hold(&FLAGS) {
        claims.extend(label::all(holder, &FLAGS).filter_map(Claim::of_flag));
    }
    claims
}

/// The claims that the arc is not plain.
fn claims(arc: Element<'_>) -> Vec<Claim> {
    let mut claims = claims_in(arc);
    if let Some(name) = arc.name().strip_suffix("Arc") {
        claims.extend(Claim::of_type(Label::of_attribute(
            arc,
            "type",
            name.into(),
        )));
    }
    // A tool's own data may use these names for anything, so only known values count there.
    for tool in label::tool_data(arc) {
        claims.extend(
            claims_in(tool)
                .into_iter()
                .filter(|claim| claim.kind.is_some()),
        );
    }
    claims
}

/// An arc whose type is not understood is reported, and then counts as plain.
pub(super) fn read(arc: Element<'_>, problems: &mut Vec<Problem>) -> ArcType {
    let claims = claims(arc);
    let Some(first) = claims.first() else {
        return ArcType::Plain;
    };
    let unknown = claims.iter().find(|claim| claim.kind.is_none());
    let other = claims.iter().find(|claim| claim.kind != first.kind);
    let (anchor, reason) = match (unknown, other) {
        (Some(claim), _) => {
            let reason = format!(
                "arcs of the type {} are not understood",
                quoted(&claim.text)
            );
            (claim.anchor, reason)
        }
        (None, Some(other)) => {
            let [first, second] = [first, other].map(|claim| quoted(&claim.text));
            (
                other.anchor,
                format!("this arc has two types, {first} and {second}"),
            )
        }
        (None, None) => return first.kind.unwrap_or(ArcType::Plain),
    };
    let message = format!("{reason}, so the net is undecided");
    let help = "give the arc one of the types `normal`, `inhibitor`, `reset` and `read`";
    problems.push(Problem::undecided(
        codes::UNSUPPORTED_ARC,
        anchor,
        message,
        help,
    ));
    ArcType::Plain
}

impl ArcType {
    /// The arcs of the net that stand for one that is drawn as an input or an output.
    pub(super) fn kinds(self, drawn: ArcKind) -> (ArcKind, Option<ArcKind>) {
        match self {
            ArcType::Plain => (drawn, None),
            ArcType::Special(kind) => (kind, None),
            ArcType::BothWays => (ArcKind::Input, Some(ArcKind::Output)),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn a_plain_type_hides_no_other() {
        for labels in [
            "<type value='normal'/><arctype><text>reset</text></arctype>",
            "<type/><reset>True</reset><inhibitor>false</inhibitor>",
            "<toolspecific tool='x'><type>curved</type><kind>Reset arc</kind></toolspecific>",
        ] {
            Read::arc(labels).has_arcs("o -Reset-> t");
        }
    }

    #[test]
    fn a_type_that_is_not_understood_whole_is_undecided() {
        for labels in [
            "<type>equal</type>",
            "<type><inhibitor/></type>",
            "<inhibitor>2</inhibitor>",
            "<type>reset</type><arctype>read</arctype>",
        ] {
            Read::arc(labels).says(&["unsupported-arc"]).is_undecided();
        }
    }

    #[test]
    fn a_doctype_may_give_the_type() {
        let doctype = "<!DOCTYPE pnml [<!ATTLIST arc type CDATA 'read'>]><pnml>";
        Read::arc("")
            .with("<pnml>", doctype)
            .has_arcs("o -Read-> t");
    }
}
