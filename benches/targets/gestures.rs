//! A gesture in the diagram, from the request for its edit to the drawing of the edited net.

use serde_json::{Value, json};

use crate::support::lsp::{Client, URI};
use crate::support::shapes::{SHAPES, shape};
use crate::table::{Table, ms, percentile, timed};

const ROUNDS: usize = 20;
/// A gesture must show within this time on a net of `USUAL_NODES`.
const TARGET_MS: u128 = 100;
const USUAL_NODES: usize = 200;

fn gesture(client: &mut Client, operations: Value) {
    let params =
        json!({"uri": URI, "version": client.files[URI].1, "net": 0, "operations": operations});
    let answer = client.request("pnml/edit", params);
    client.apply(URI, &answer["edit"]);
    client.request(
        "pnml/diagram",
        json!({"uri": URI, "net": 0, "page": "", "maxNodes": 5000, "around": []}),
    );
    client.backlog.clear();
}

pub fn measure(table: &mut Table) {
    let nested = SHAPES
        .iter()
        .find(|shape| shape.0 == "deep nesting")
        .unwrap()
        .1;
    for nodes in [USUAL_NODES, 1000] {
        let net = shape(nested, nodes, None);
        let mut client = Client::start();
        client.open(URI, &net.to_pnml());
        let at = |index: usize, round: usize| json!({"x": 110 * (index % 40) + round, "y": 80 * (index / 40)});
        let layout = |round: usize| -> Value {
            let all = net.places.iter().chain(&net.transitions).enumerate();
            all.map(|(index, id)| json!({"op": "move", "id": id, "position": at(index, round)}))
                .collect()
        };
        let gestures: [(&str, &dyn Fn(usize) -> Value); 4] = [
            ("move all nodes", &layout),
            (
                "move a node",
                &|round| json!([{"op": "move", "id": net.places[round], "position": at(round, 50)}]),
            ),
            (
                "append a node",
                &|round| json!([{"op": "addTransition", "position": at(round, 70)}, {"op": "addArc", "source": net.places[round], "target": "$0"}]),
            ),
            (
                "add a parallel branch",
                &|round| json!([{"op": "refine", "id": net.transitions[round], "kind": "parallel", "makeRoom": true}]),
            ),
        ];
        for (name, operations) in gestures {
            let times: Vec<_> = (0..ROUNDS)
                .map(|round| timed(|| gesture(&mut client, operations(round))))
                .collect();
            let (work, time) = (
                format!("{name} and redraw, {nodes} nodes, p95"),
                percentile(&times, 0.95),
            );
            if nodes == USUAL_NODES {
                table.row(
                    &work,
                    &ms(time),
                    &format!("{TARGET_MS} ms"),
                    time.as_millis() < TARGET_MS,
                );
            } else {
                table.note(&work, &ms(time));
            }
        }
    }
}
