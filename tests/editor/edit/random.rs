//! Random operations on the files of each tool give the net that was meant, and touch no more.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};

use super::other_tools::{assert_still_opens_in_pm4py, assert_still_valid};
use super::written::{Written, WrittenNet, WrittenNode};
use super::{NEW_NET, Session, case};
use crate::support::generate::seeds;
use crate::support::{corpus, example};

const NAMES: [&str; 4] = ["Check", "a < b & \"c\"", "Prüfung €", "]]>"];

/// An operation, and the nodes whose elements it may change.
fn random_operation(rng: &mut Rng, file: &Written) -> Option<(Value, Vec<String>)> {
    let net = &file.net;
    let node = rng.choice(&file.at_hand)?.clone();
    let is_place = net.nodes[&node].is_place;
    let others: Vec<_> = file
        .at_hand
        .iter()
        .filter(|id| net.nodes[*id].is_place != is_place)
        .collect();
    let other = rng.choice(others).cloned();
    let is_single = |arc: &&(String, String, u32)| {
        net.arcs
            .iter()
            .filter(|twin| (&twin.0, &twin.1) == (&arc.0, &arc.1))
            .count()
            == 1
            && [&arc.0, &arc.1]
                .iter()
                .all(|end| file.at_hand.contains(end))
    };
    let arc = rng.choice(net.arcs.iter().filter(is_single).collect::<Vec<_>>());
    let (arc_id, mut touched) = arc
        .map(|arc| {
            (
                format!("{} -> {}", arc.0, arc.1),
                vec![arc.0.clone(), arc.1.clone()],
            )
        })
        .unwrap_or_default();
    let (point, name) = (
        json!({"x": rng.u32(30..900), "y": rng.u32(30..900)}),
        rng.choice(NAMES),
    );
    let operation = match rng.u8(..14) {
        0 => json!({"op": "addPlace", "name": name, "position": point}),
        1 => json!({"op": "addTransition", "name": name, "position": point}),
        2 | 3 => {
            json!({"op": "addArc", "source": node, "target": other.clone()?, "weight": rng.u32(1..3)})
        }
        4 => json!({"op": "remove", "id": node}),
        5 => json!({"op": "move", "id": node, "position": point}),
        6 => json!({"op": "setName", "id": node, "name": name}),
        7 if is_place => json!({"op": "setTokens", "id": node, "tokens": rng.u32(..3)}),
        7 => json!({"op": "setSilent", "id": node, "silent": rng.bool()}),
        8 => json!({"op": "setId", "id": node, "newId": format!("new{}", rng.u32(..))}),
        9 => json!({"op": "remove", "id": arc.map(|_| &arc_id)?}),
        10 => json!({"op": "setWeight", "id": arc.map(|_| &arc_id)?, "weight": rng.u32(1..4)}),
        11 => {
            json!({"op": "setBends", "id": arc.map(|_| &arc_id)?, "bends": vec![point; rng.usize(..3)]})
        }
        12 => {
            let end = if net.nodes[&arc?.0].is_place == is_place {
                "source"
            } else {
                "target"
            };
            json!({"op": "reconnect", "id": arc_id, end: node})
        }
        _ => json!({"op": "insert", "id": node, "arc": arc.map(|_| &arc_id)?, "position": point}),
    };
    let text = operation.to_string();
    touched.retain(|_| text.contains(" -> "));
    touched.extend(
        other
            .into_iter()
            .chain([node])
            .filter(|id| text.contains(&json!(id).to_string())),
    );
    Some((operation, touched))
}

/// The net after the operation. A tool may need a name on a node that was given none.
fn meant(file: &Written, operation: &Value, created: &[String], found: &WrittenNet) -> WrittenNet {
    let mut net = file.net.clone();
    let text = |field: &str| operation[field].as_str().unwrap_or_default().to_owned();
    let number = |field: &str| operation[field].as_u64().unwrap() as u32;
    let center = operation
        .get("position")
        .map(|at| ["x", "y"].map(|axis| at[axis].as_f64().unwrap()));
    let arc_called = |id: String| {
        file.net
            .arcs
            .iter()
            .position(|arc| format!("{} -> {}", arc.0, arc.1) == id)
    };
    let (id, arc) = (text("id"), arc_called(text("id")));
    match (text("op").as_str(), arc) {
        (kind @ ("addPlace" | "addTransition"), _) => {
            let node = WrittenNode {
                is_place: kind == "addPlace",
                name: text("name"),
                tokens: 0,
                center,
            };
            assert_eq!(net.nodes.insert(created[0].clone(), node), None);
        }
        ("addArc", _) => net
            .arcs
            .push((text("source"), text("target"), number("weight"))),
        ("remove", Some(arc)) => drop(net.arcs.remove(arc)),
        ("remove", None) => {
            let mut gone = vec![id];
            while let Some(id) = gone.pop() {
                net.nodes.remove(&id);
                net.arcs.retain(|arc| arc.0 != id && arc.1 != id);
                gone.extend(
                    file.references
                        .iter()
                        .filter(|link| link.1 == id)
                        .map(|link| link.0.clone()),
                );
            }
        }
        ("move", _) => net.nodes.get_mut(&id).unwrap().center = center,
        ("setName", _) => net.nodes.get_mut(&id).unwrap().name = text("name"),
        ("setTokens", _) => net.nodes.get_mut(&id).unwrap().tokens = number("tokens"),
        ("setWeight", Some(arc)) => net.arcs[arc].2 = number("weight"),
        ("setId", _) => {
            let node = net.nodes.remove(&id).unwrap();
            net.nodes.insert(text("newId"), node);
            let ends = net.arcs.iter_mut().flat_map(|arc| [&mut arc.0, &mut arc.1]);
            ends.filter(|end| **end == id)
                .for_each(|end| *end = text("newId"));
        }
        ("reconnect", Some(arc)) if operation.get("source").is_some() => {
            net.arcs[arc].0 = text("source")
        }
        ("reconnect", Some(arc)) => net.arcs[arc].1 = text("target"),
        ("insert", _) => {
            let (source, target, weight) = net.arcs.remove(arc_called(text("arc")).unwrap());
            let (new, is_place) = (created[0].clone(), !net.nodes[&id].is_place);
            let name = Some(found.nodes[&new].name.clone()).filter(|name| *name == new);
            net.nodes.insert(
                new.clone(),
                WrittenNode {
                    is_place,
                    name: name.unwrap_or_default(),
                    tokens: 0,
                    center,
                },
            );
            let is_input = net.nodes[&source].is_place;
            let way = if is_place == is_input {
                [source, id, new, target]
            } else {
                [source, new, id, target]
            };
            for (index, ends) in way.windows(2).enumerate() {
                let is_old_arc = index == if is_input { 2 } else { 0 };
                if is_old_arc
                    || net
                        .arcs
                        .iter()
                        .all(|arc| (&arc.0, &arc.1) != (&ends[0], &ends[1]))
                {
                    net.arcs.push((
                        ends[0].clone(),
                        ends[1].clone(),
                        if is_old_arc { weight } else { 1 },
                    ));
                }
            }
        }
        ("setSilent" | "setBends", _) => {}
        other => panic!("{other:?}"),
    }
    net.arcs.sort();
    net
}

#[derive(Debug, Default)]
struct Tally {
    made: usize,
    /// By the last words of the reason.
    refused: BTreeMap<String, usize>,
}

/// Gives the edited text.
fn walk(
    session: &mut Session,
    (name, text): (&str, &str),
    seed: u64,
    steps: usize,
    tally: &mut Tally,
) -> String {
    let rng = &mut Rng::with_seed(seed);
    session.load(text);
    let mut before = Written::read(text).unwrap();
    for _ in 0..steps {
        let Some((operation, touched)) = random_operation(rng, &before) else {
            continue;
        };
        let context = format!("{name}, seed {seed}: {operation}");
        let created = match session.try_edit(json!([operation])) {
            Ok(created) => created,
            Err(reason) => {
                assert!(
                    !reason.contains("would not say what was meant"),
                    "{context}"
                );
                *tally
                    .refused
                    .entry(reason.rsplit('`').next().unwrap().to_owned())
                    .or_default() += 1;
                continue;
            }
        };
        tally.made += 1;
        let after = Written::read(&session.text()).expect(&context);
        assert_eq!(
            after.net,
            meant(&before, &operation, &created, &after.net),
            "{context}"
        );
        // A new id is also written into the notation.
        if operation["op"] != "setId" || !text.contains("pnml-lsp") {
            assert_eq!(after.remainder, before.remainder, "{context}");
            let is_reference = |id: &String| {
                operation["op"] == "remove" && before.references.iter().any(|link| link.0 == *id)
            };
            let unrelated = before.elements.iter().filter(|(about, _)| {
                !about
                    .iter()
                    .any(|id| touched.contains(id) || is_reference(id))
            });
            for (_, xml) in
                unrelated.filter(|(_, xml)| operation["op"] != "remove" || !xml.contains("_op_"))
            {
                assert!(
                    after.elements.iter().any(|(_, kept)| kept == xml),
                    "{context}: {xml}"
                );
            }
        }
        before = after;
    }
    session.text()
}

#[test]
fn random_operations_give_the_net_that_was_meant() {
    let files = [
        ("new", NEW_NET.to_owned()),
        ("one line", NEW_NET.lines().map(str::trim).collect()),
        (
            "CRLF",
            example("insurance-claim.pnml").replace('\n', "\r\n"),
        ),
        ("WoPeD", case("woped.pnml")),
        ("PIPE", case("pipe.xml")),
        ("TAPAAL", case("tapaal.tapn")),
    ];
    let (mut session, mut tally) = (Session::editing(NEW_NET), Tally::default());
    for seed in seeds(6) {
        for (name, text) in &files {
            walk(&mut session, (name, text), seed, 15, &mut tally);
        }
    }
    assert!(tally.made > 300, "{tally:#?}");
}

/// All files of the first corpus's tools, and some of each tool in the field corpus.
fn corpus_files() -> Vec<(String, String)> {
    // Larger files show nothing new, and each operation reads the file several times.
    const LARGEST: usize = 60_000;
    let mut files = Vec::new();
    for (folder, each) in [("tools", usize::MAX), ("wild", 4)] {
        let sorted = |folder| {
            let mut paths: Vec<_> = std::fs::read_dir(folder)
                .into_iter()
                .flatten()
                .map(|entry| entry.unwrap().path())
                .collect();
            paths.sort();
            paths
        };
        for tool in sorted(corpus::folder().join(folder)) {
            let mut paths = sorted(tool);
            Rng::with_seed(0).shuffle(&mut paths);
            let texts = paths.iter().filter_map(|path| {
                Some((
                    path.display().to_string(),
                    std::fs::read_to_string(path).ok()?,
                ))
            });
            files.extend(
                texts
                    .filter(|(_, text)| text.len() < LARGEST && Written::read(text).is_some())
                    .take(each),
            );
        }
    }
    files
}

#[test]
#[ignore = "needs the corpus, jing and pm4py"]
fn random_operations_keep_the_files_of_each_tool_as_that_tool_needs_them() {
    let (mut session, mut tally) = (Session::editing(NEW_NET), Tally::default());
    let mut files = corpus_files();
    files.extend(
        ["insurance-claim.pnml", "leaky-loop.pnml"].map(|name| (name.to_owned(), example(name))),
    );
    let mut edited = Vec::new();
    for (index, (name, text)) in files.iter().enumerate() {
        for seed in seeds(1) {
            edited.push((
                text.as_str(),
                walk(
                    &mut session,
                    (name, text),
                    seed * 1000 + index as u64,
                    10,
                    &mut tally,
                ),
            ));
        }
    }
    crate::support::say(&format!("{} files: {tally:#?}", files.len()));
    assert!(tally.made > 700, "{tally:#?}");
    assert_still_valid(&edited);
    assert_still_opens_in_pm4py(&edited);
}
