//! TAPAAL: labels as attributes, time on arcs and places, and nets that are made of components.

use std::borrow::Cow;

use super::{ArcType, Dialect, Meaning, Restriction};
use crate::net::ArcKind;
use crate::pnml::label::{Label, whole_number};
use crate::xml::Element;

/// The files for its engines have an element for each kind of arc.
pub(super) const ARC_ELEMENTS: [&str; 6] = [
    "inputArc",
    "outputArc",
    "inhibitorArc",
    "resetArc",
    "readArc",
    "transportArc",
];

/// The attributes of a node that hold its position.
pub(in crate::pnml) const POSITION: [&str; 2] = ["positionX", "positionY"];

/// The attributes that go with a transition's `distribution`.
const PARAMETERS: [&str; 14] = [
    "value",
    "a",
    "b",
    "c",
    "rate",
    "mean",
    "stddev",
    "shape",
    "scale",
    "p",
    "logMean",
    "logStddev",
    "distributionName",
    "firingMode",
];

pub(super) struct Tapaal;

impl Dialect for Tapaal {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        let time_unless = |is_default| Meaning::unless(is_default, Restriction::Time);
        let owner = label.owner;
        Some(match label.name {
            "positionX" | "positionY" | "angle" | "displayName" | "nameOffsetX" | "nameOffsetY"
            | "markingOffsetX" | "markingOffsetY" | "transportID" | "labels" | "query"
            | "queries" | "constant" | "k-bound" | "feature" => Meaning::Neutral,
            "transition" if owner.name() == "transportArc" => Meaning::Neutral,
            // In a game it says who fires the transition. Either player may.
            "player" if label.says(&["0", "1"]) => Meaning::Neutral,
            "invariant" => time_unless(label.is_unset() || label.says(&["< inf"])),
            "urgent" => time_unless(label.is_unset()),
            "colorinterval" | "colorinvariant" => Meaning::Restricts(Restriction::Time),
            // Every transition has a distribution, and the default is a constant.
            "distribution" => time_unless(label.says(&["constant"]) && has_usual_delay(owner)),
            name if PARAMETERS.contains(&name) && owner.value("distribution").is_some() => {
                Meaning::Neutral
            }
            "inscription" if is_interval(label) => match label.says(&["[0,inf)"]) {
                true => Meaning::Neutral,
                // Tokens of another age do not inhibit, so here time allows more runs.
                false if is_inhibitor(owner) => Meaning::Changes,
                false => Meaning::Restricts(Restriction::Time),
            },
            _ => return None,
        })
    }

    fn arc_type(&self, name: &str) -> Option<ArcType> {
        Some(match name {
            // A transport arc keeps the age of a token. Without time it is a plain arc.
            "timed" | "transport" => ArcType::Plain,
            "tapninhibitor" => ArcType::Special(ArcKind::Inhibitor),
            _ => return None,
        })
    }

    /// A weight may be the name of a constant.
    fn count(&self, label: &Label<'_>) -> Option<u32> {
        let is_weight = label.name == "weight" && label.is_attribute();
        let root = label.owner.parent()?.parent().filter(|_| is_weight)?;
        let mut before_nets = root.children().take_while(|child| child.name() != "net");
        let constant = before_nets.find(|child| {
            child.name() == "constant" && child.value("name").as_ref() == Some(&label.text)
        })?;
        whole_number(&constant.value("value")?)
    }
}

fn has_usual_delay(transition: Element<'_>) -> bool {
    let delay = transition.value("value");
    delay.is_none_or(|delay| matches!(whole_number(&delay), Some(0 | 1)))
}

/// Whether an arc's inscription is a time interval. Its weight is then a label of its own.
pub(in crate::pnml) fn is_interval(inscription: &Label<'_>) -> bool {
    if inscription.name != "inscription" {
        return false;
    }
    let text = &*inscription.text;
    let bounds = text
        .strip_prefix(['[', '('])
        .and_then(|rest| rest.split_once(','));
    // A tuple of Renew's looks the same, but it is no attribute, and seldom starts with a number.
    bounds.is_some_and(|(low, _)| inscription.is_attribute() || whole_number(low).is_some())
}

/// Whether the arc is an inhibitor arc of TAPAAL's. Its `weight` counts tokens of all colors,
/// whatever its inscription says.
pub(in crate::pnml) fn is_inhibitor(arc: Element<'_>) -> bool {
    arc.name() == "inhibitorArc" || arc.value("type").as_deref() == Some("tapnInhibitor")
}

/// Whether the arc leads from a place to a place, through the `transition` that it names.
pub(in crate::pnml) fn passes_through_transition(arc: Element<'_>) -> bool {
    arc.is_named("transportArc") && arc.value("transition").is_some()
}

/// The `<net>` elements of a file that are parts of one net.
#[derive(Clone)]
pub(in crate::pnml) struct Components<'t> {
    pub(in crate::pnml) active: Vec<Element<'t>>,
    pub(in crate::pnml) inactive: Vec<Element<'t>>,
    /// The `<shared-place>` and `<shared-transition>` elements.
    pub(in crate::pnml) shared: Vec<Element<'t>>,
}

impl<'t> Components<'t> {
    /// A net that stands alone.
    pub(in crate::pnml) fn of_net(net: Element<'t>) -> Self {
        Self {
            active: vec![net],
            inactive: Vec::new(),
            shared: Vec::new(),
        }
    }

    /// The index of the active component that holds the element, or else of the one before it.
    #[inline]
    pub(in crate::pnml) fn index_of(&self, element: Element<'_>) -> usize {
        self.active[1..].partition_point(|net| net.id() <= element.id())
    }
}

/// `None` unless the root element shares nodes among its nets, and one of them is switched on.
pub(in crate::pnml) fn components(root: Element<'_>) -> Option<Components<'_>> {
    let is_shared = |child: &Element<'_>| is_shared_declaration(*child);
    let shared: Vec<Element<'_>> = root.children().filter(is_shared).collect();
    if shared.is_empty() {
        return None;
    }
    let is_active = |net: &Element<'_>| {
        let active = net.value("active").unwrap_or_default();
        matches!(&*active, "" | "true")
    };
    let nets = root.children().filter(|child| child.name() == "net");
    let (active, inactive): (Vec<_>, Vec<_>) = nets.partition(is_active);
    (!active.is_empty()).then_some(Components {
        active,
        inactive,
        shared,
    })
}

pub(crate) fn is_shared_declaration(element: Element<'_>) -> bool {
    matches!(element.name(), "shared-place" | "shared-transition")
}

/// What a node and its shared declaration have in common: whether it is a place, and its name.
pub(crate) fn sharing_key(node: Element<'_>) -> (bool, Cow<'_, str>) {
    let name = node.value("name").filter(|name| !name.is_empty());
    let name = name.or_else(|| node.value("id")).unwrap_or_default();
    (node.name().ends_with("place"), name)
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    const COMPONENTS: &str = "<pnml><shared-place name='box' initialMarking='2'/>
        <shared-transition name='go'/>
        <net id='A'><place id='p' initialMarking='1'/><place id='box' initialMarking='7'/>
          <transition id='go'/><arc id='a' source='p' target='go'/></net>
        <net id='B' active='true'><place id='p'/><place id='other' name='box'/>
          <transition id='go'/><arc id='a' source='go' target='p'/>
          <arc id='b' source='other' target='go'/></net></pnml>";

    #[test]
    fn components_are_fused_at_their_shared_nodes_and_nowhere_else() {
        Read::new(COMPONENTS)
            .has_arcs("A.p -> go, box -> go, go -> B.p")
            .starts_with("A.p box*2")
            .says(&[]);
    }

    #[test]
    fn an_inactive_component_is_left_out_with_a_note() {
        let read = Read::new(COMPONENTS).with("active='true'", "active='false'");
        read.has_arcs("p -> go").says(&["ignored-label"]);
    }

    #[test]
    fn an_arc_stays_in_its_component() {
        let read = Read::new(COMPONENTS).with("source='p'", "source='other'");
        read.says(&["unknown-node"]);
    }

    #[test]
    fn a_transport_arc_is_a_pair_of_plain_arcs() {
        let arc =
            "<transportArc source='i' transition='t' target='o' inscription='[1,2]' weight='k'/>";
        let nodes = "<place id='i'/><place id='o'/><transition id='t'/>";
        Read::new(&format!(
            "<pnml><constant name='k' value='3'/><net>{nodes}{arc}</net></pnml>"
        ))
        .has_arcs("i -3-> t, t -3-> o")
        .says(&["ignored-label"]);
    }

    #[test]
    fn the_defaults_on_every_transition_say_nothing() {
        let defaults = "id='t' player='0' priority='0' urgent='false' infiniteServer='false' \
            distribution='constant' value='1.0' weight='1.0' firingMode='Random'";
        let read = Read::transition("").with("id='t'", defaults);
        read.says(&[]);
        read.with("'constant' value", "'exponential' rate")
            .says(&["ignored-label"]);
    }
}
