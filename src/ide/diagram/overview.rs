//! What an editor needs to know of a net as a whole.

use schemars::JsonSchema;
use serde::Serialize;

use super::drawing::NodeKind;
use crate::base::message::one_line;
use crate::ide::edit::panel;
use crate::pnml::Tokens;
use crate::pnml::edit::{Picture, Shape};
use crate::snapshot::NetView;

#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Page {
    /// Empty for a net that holds its nodes directly.
    id: String,
    /// Plain text: its name, or else its id.
    label: String,
    parent: Option<String>,
    /// The ids of the net's nodes that are drawn on it.
    nodes: Vec<String>,
}

/// The form in which a net has data, or would get it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(super) enum DataKind {
    #[default]
    Notation,
    Guards,
    HighLevel,
}

#[derive(Debug, Serialize, JsonSchema)]
struct MarkedPlace {
    place: String,
    tokens: u32,
}

/// What an editor needs to know of a net as a whole.
#[derive(Debug, Default, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Overview {
    /// The page that is drawn. Null if none was asked for, and then the fields below are empty.
    page: Option<String>,
    /// A page comes after the one that it is in.
    pages: Vec<Page>,
    /// Why the net cannot be edited now.
    read_only: Option<String>,
    data_kind: DataKind,
    declarations: panel::EditableText,
    final_markings: Vec<Vec<MarkedPlace>>,
}

impl DataKind {
    pub(super) fn of(picture: &Picture<'_>) -> Self {
        match (picture.is_high_level, picture.names.model.has_foreign_data) {
            (true, _) => DataKind::HighLevel,
            (false, true) => DataKind::Guards,
            (false, false) => DataKind::Notation,
        }
    }
}

impl Overview {
    /// What the text of such a node is called.
    pub(super) fn noun_for_text(&self, kind: NodeKind) -> &'static str {
        match (kind, self.data_kind) {
            (NodeKind::Place, _) => "color",
            (NodeKind::Transition, DataKind::Guards) => "guard",
            (NodeKind::Transition, _) => "transformer",
        }
    }

    /// The parts of the net that belong to no node, each with its title.
    pub(super) fn texts(&self) -> [(&'static str, String); 2] {
        let tokens = |on: &MarkedPlace| match on.tokens {
            1 => on.place.clone(),
            tokens => format!("{tokens} * {}", on.place),
        };
        let markings = self.final_markings.iter();
        let lines = markings.map(|marking| Vec::from_iter(marking.iter().map(tokens)).join(", "));
        [
            ("The declarations", self.declarations.text.clone()),
            ("The final markings", Vec::from_iter(lines).join("\n")),
        ]
    }

    pub(super) fn new<'a>(view: NetView<'a>, picture: &Picture<'a>, page: usize) -> Self {
        let mut pages: Vec<Page> = (picture.pages.iter())
            .map(|page| Page {
                id: page.id.clone(),
                label: one_line(
                    &picture
                        .shape_on(&page.id, None)
                        .and_then(Shape::name)
                        .unwrap_or_else(|| page.label()),
                )
                .into_owned(),
                parent: page.parent.map(|parent| picture.pages[parent].id.clone()),
                nodes: Vec::new(),
            })
            .collect();
        for shape in &picture.shapes {
            pages[shape.page].nodes.extend(
                picture
                    .nodes(shape)
                    .map(|node| view.names.id(node).into_owned()),
            );
        }
        let marked = |tokens: &Tokens| MarkedPlace {
            place: view.names.id(tokens.place).into_owned(),
            tokens: tokens.count,
        };
        Self {
            page: Some(picture.pages[page].id.clone()),
            pages,
            read_only: picture.read_only().map(super::sentence),
            data_kind: DataKind::of(picture),
            declarations: panel::declarations(view),
            final_markings: view
                .model
                .final_markings
                .iter()
                .map(|marking| marking.iter().map(marked).collect())
                .collect(),
        }
    }
}
