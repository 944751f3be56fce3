//! The messages. Where one holds a struct of `ide`, it adds the ranges for that struct's spans.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use tower_lsp_server::ls_types::Uri;

use crate::ide::diagram;
use crate::ide::playback;
use crate::xml::{Lines, Position, Range};

#[derive(Debug, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
struct Ranges {
    /// The whole element.
    range: Range,
    /// The value of its id.
    id_range: Range,
}

impl Ranges {
    fn new(lines: &Lines, spans: diagram::Spans) -> Self {
        Self {
            range: lines.range(spans.element),
            id_range: lines.range(spans.id),
        }
    }
}

/// One net of a file.
#[derive(Debug, Serialize, JsonSchema)]
pub(super) struct NetStatus {
    #[serde(flatten)]
    status: diagram::NetStatus,
    #[serde(flatten)]
    ranges: Ranges,
}

impl NetStatus {
    pub(super) fn new(lines: &Lines, status: diagram::NetStatus) -> Self {
        Self {
            ranges: Ranges::new(lines, status.spans),
            status,
        }
    }
}

#[derive(Debug, Serialize, JsonSchema)]
struct DrawnNode {
    #[serde(flatten)]
    node: diagram::DrawnNode,
    #[serde(flatten)]
    ranges: Ranges,
}

#[derive(Debug, Serialize, JsonSchema)]
struct DrawnArc {
    #[serde(flatten)]
    arc: diagram::DrawnArc,
    /// Its element. Null for an arc that the rules made.
    range: Option<Range>,
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Drawing {
    nodes: Vec<DrawnNode>,
    /// Both ends of each are among `nodes`.
    arcs: Vec<DrawnArc>,
    /// More than `nodes` holds if only a neighbourhood is drawn.
    total_nodes: usize,
    /// The nodes that the neighbourhood is, or would be, drawn around.
    center: Vec<String>,
}

impl Drawing {
    pub(super) fn new(lines: &Lines, drawing: diagram::Drawing) -> Self {
        let nodes = drawing.nodes.into_iter().map(|node| DrawnNode {
            ranges: Ranges::new(lines, node.spans),
            node,
        });
        let arcs = drawing.arcs.into_iter().map(|arc| DrawnArc {
            range: arc.span.map(|span| lines.range(span)),
            arc,
        });
        Self {
            nodes: nodes.collect(),
            arcs: arcs.collect(),
            total_nodes: drawing.total_nodes,
            center: drawing.center,
        }
    }
}

/// The `pnml/analysis` notification.
#[derive(Debug, Serialize, JsonSchema)]
pub(super) struct AnalysisParams {
    #[schemars(with = "String")]
    pub(super) uri: Uri,
    pub(super) version: i32,
    /// In the order of the file. Requests name a net by its index here.
    pub(super) nets: Vec<NetStatus>,
}

/// A part of a net: nodes by their ids, the node or arc at a position, or a fault by its index.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum Anchor {
    Nodes(Vec<String>),
    Position(Position),
    Fault(usize),
}

/// The `pnml/diagram` request.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct DiagramParams {
    #[schemars(with = "String")]
    pub(super) uri: Uri,
    /// An index past the last net means the last.
    pub(super) net: usize,
    /// Of a net with more nodes, only a neighbourhood is drawn.
    pub(super) max_nodes: usize,
    /// That is the neighbourhood of the first of these that exists, or else of the start place.
    pub(super) around: Vec<Anchor>,
    /// Asks for one page as its author drew it, and not for the net that is analyzed. The empty id,
    /// or an unknown one, means the first page.
    pub(super) page: Option<String>,
}

/// The answer to `pnml/diagram`.
#[derive(Debug, Serialize, JsonSchema)]
pub(super) struct Diagram {
    pub(super) version: i32,
    pub(super) nets: Vec<NetStatus>,
    /// The index of the net that is drawn.
    pub(super) net: usize,
    /// Of an invalid net, whatever could be read.
    pub(super) drawing: Drawing,
    /// Those known so far. They may name nodes that the drawing leaves out.
    pub(super) faults: Vec<diagram::DrawnFault>,
    #[serde(flatten)]
    pub(super) overview: diagram::Overview,
}

/// The `pnml/witness` request.
#[derive(Debug, Deserialize, JsonSchema)]
pub(super) struct WitnessParams {
    #[schemars(with = "String")]
    pub(super) uri: Uri,
    /// That of the diagram.
    pub(super) version: i32,
    pub(super) net: usize,
    /// An index into the diagram's faults.
    pub(super) fault: usize,
    /// Which of its `runs`. The default is the first.
    #[serde(default)]
    pub(super) run: usize,
}

/// The `pnml/reduction` request.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct ReductionParams {
    #[schemars(with = "String")]
    pub(super) uri: Uri,
    /// That of the diagram.
    pub(super) version: i32,
    pub(super) net: usize,
    /// How many rules to apply. A number past the last step means the last.
    pub(super) step: usize,
    /// Of a net with more nodes, only the neighbourhood of the step is drawn.
    pub(super) max_nodes: usize,
}

/// The answer to `pnml/reduction`.
#[derive(Debug, Serialize, JsonSchema)]
pub(super) struct ReductionStep {
    #[serde(flatten)]
    pub(super) step: playback::ReductionStep,
    /// The net after the step.
    pub(super) drawing: Drawing,
}

/// The `pnml/relation` request.
#[derive(Debug, Deserialize, JsonSchema)]
pub(super) struct RelationParams {
    #[schemars(with = "String")]
    pub(super) uri: Uri,
    /// That of the diagram.
    pub(super) version: i32,
    pub(super) net: usize,
    /// A step of the reduction.
    pub(super) step: usize,
    /// An id from the drawing of that step.
    pub(super) transition: String,
}

/// The `pnml/summary` request.
#[derive(Debug, Deserialize, JsonSchema)]
pub(super) struct SummaryParams {
    #[schemars(with = "String")]
    pub(super) uri: Uri,
    pub(super) net: usize,
    /// Only for the inputs that match this value or pattern, such as `(B, _)`.
    pub(super) input: Option<String>,
}

/// The answer to `pnml/summary`.
#[derive(Debug, Serialize, JsonSchema)]
pub(super) struct Summary {
    /// Plain text, to be shown in a fixed-width font.
    pub(super) text: String,
}

#[cfg(test)]
mod tests {
    use schemars::generate::SchemaSettings;
    use serde_json::json;

    use super::*;
    use crate::lsp::extensions::edit::{CopyParams, CopyResult, EditParams, EditResult};
    use crate::lsp::extensions::fixes::{Fixes, FixesParams};
    use crate::lsp::extensions::play::PlayParams;

    #[test]
    fn the_schema_file_is_that_of_the_types() {
        let mut generator = SchemaSettings::draft2020_12()
            .for_serialize()
            .into_generator();
        // What a client may leave out is optional only in a schema for reading.
        let mut reading = SchemaSettings::draft2020_12()
            .for_deserialize()
            .into_generator();
        let messages = json!({
            "pnml/analysis params": generator.subschema_for::<AnalysisParams>(),
            "pnml/diagram params": reading.subschema_for::<DiagramParams>(),
            "pnml/diagram result": generator.subschema_for::<Diagram>(),
            "pnml/witness params": reading.subschema_for::<WitnessParams>(),
            "pnml/witness result": generator.subschema_for::<playback::Witness>(),
            "pnml/fixes params": reading.subschema_for::<FixesParams>(),
            "pnml/fixes result": generator.subschema_for::<Fixes>(),
            "pnml/play params": reading.subschema_for::<PlayParams>(),
            "pnml/play result": generator.subschema_for::<crate::ide::game::GamePosition>(),
            "pnml/reduction params": generator.subschema_for::<ReductionParams>(),
            "pnml/reduction result": generator.subschema_for::<ReductionStep>(),
            "pnml/relation params": reading.subschema_for::<RelationParams>(),
            "pnml/relation result": generator.subschema_for::<playback::Relation>(),
            "pnml/inspect params": generator.subschema_for::<super::super::inspect::InspectParams>(),
            "pnml/inspect result": generator.subschema_for::<crate::ide::inspect::panel::Inspection>(),
            "pnml/summary params": reading.subschema_for::<SummaryParams>(),
            "pnml/summary result": generator.subschema_for::<Summary>(),
            "pnml/edit params": reading.subschema_for::<EditParams>(),
            "pnml/edit result": generator.subschema_for::<EditResult>(),
            "pnml/copy params": reading.subschema_for::<CopyParams>(),
            "pnml/copy result": generator.subschema_for::<CopyResult>(),
        });
        let mut definitions = generator.take_definitions(true);
        definitions.extend(reading.take_definitions(true));
        let schema = json!({
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": "Messages",
            "description": "The protocol extensions of pnml-lsp. \
                Each property gives the type of one message.",
            "type": "object",
            "properties": messages,
            "additionalProperties": false,
            "$defs": definitions,
        });
        let text = serde_json::to_string_pretty(&schema).unwrap() + "\n";
        expect_test::expect_file![concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/schemas/protocol.schema.json"
        )]
        .assert_eq(&text);
    }
}
