//! What `pnml-lsp inspect` prints, and how it exits.

use expect_test::expect;
use serde_json::json;

use super::{evidence, inspect_all, marked};
use crate::support::net::Net;
use crate::support::shapes::hard_to_search;
use crate::support::{example, project_file, run_on};

fn cycle() -> String {
    let net = Net::sketch("produce: ready -> ready stock; consume: stock*2 ->");
    marked(&net, &[("ready", 1)])
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let file = example("choice-then-join.pnml");
    let name = "examples/choice-then-join.pnml";
    let output = run_on(&[(name, file.as_bytes())], &["inspect", name]);
    let manual = std::fs::read_to_string(project_file("docs/reference/inspect.md")).unwrap();
    assert_eq!(output.code, 0);
    assert!(output.stdout.contains("Well-structured: no"));
    assert!(
        manual.contains(output.stdout.trim_end()),
        "{}",
        output.stdout
    );
}

#[test]
fn an_unbounded_net_says_what_cannot_be_known() {
    let output = run_on(
        &[("net.pnml", cycle().as_bytes())],
        &["inspect", "net.pnml"],
    );
    expect![[r#"
        net.pnml: 2 places and 2 transitions, starting with a token on `ready`
        Behavior
          Bounded: no
              A loop can repeat forever, and each round adds tokens to `stock`.
              Run: `produce`
          Reachable markings: infinitely many
          Free of deadlocks: unknown: the net is unbounded
          Live: unknown: the net is unbounded
          Dead transitions: none
          Reversible: unknown: the net is unbounded
        Soundness: does not apply: the net has no start and end to judge it by
        Structure: does not apply: this is not a workflow net

    "#]]
    .assert_eq(&output.stdout);
}

#[test]
fn a_bad_file_does_not_stop_the_others_and_each_line_fits_the_schema() {
    let (cycle, faulty) = (cycle(), example("choice-then-join.pnml"));
    let dangling = faulty.replace("target=\"join\"", "target=\"nowhere\"");
    let files: [(&str, &[u8]); 4] = [
        ("a.pnml", b"not XML"),
        ("b.pnml", dangling.as_bytes()),
        ("c.pnml", cycle.as_bytes()),
        ("d.pnml", faulty.as_bytes()),
    ];
    let output = run_on(&files, &["inspect", "--format", "json", "."]);
    let schema = std::fs::read(project_file("schemas/inspect.schema.json")).unwrap();
    let schema = jsonschema::validator_for(&serde_json::from_slice(&schema).unwrap()).unwrap();
    let lines = output.json_lines();
    lines.iter().for_each(|line| schema.validate(line).unwrap());
    let outline = lines
        .iter()
        .map(|line| json!([line["bounded"], line["diagnostics"] != json!([])]));
    assert_eq!(
        json!(Vec::from_iter(outline)),
        json!([[null, true], [null, true], [false, false], [true, false]])
    );
    assert_eq!(output.code, 1);
    assert!(
        run_on(&files, &["inspect", "b.pnml"])
            .stdout
            .contains("`nowhere`")
    );
    let missing = run_on(&files, &["inspect", "gone.pnml", "c.pnml"]);
    assert!(missing.code == 2 && missing.stdout.contains("Bounded: no"));
}

#[test]
fn past_the_budget_a_field_is_null() {
    let report = &inspect_all([hard_to_search(30).to_pnml()], &["--max-states", "2000"])[0];
    for field in ["bounded", "bound", "markings", "reversible", "weakSound"] {
        assert_eq!(report[field], json!(null), "{field}");
    }
    assert_eq!(report["freeChoice"], false);
}

#[test]
fn behavior_starts_from_the_declared_tokens_and_soundness_from_one_case() {
    let net = Net::sketch("a: i -> p; b: p -> o");
    let reports = inspect_all([marked(&net, &[("i", 3)]), marked(&net, &[])], &[]);
    let outline = |at: usize| json!([reports[at]["markings"], reports[at]["weakSound"]]);
    assert_eq!(
        [outline(0), outline(1)],
        [json!(["10", true]), json!(["3", true])]
    );
}

#[test]
fn a_far_marking_gets_a_shortest_run() {
    let steps: String = (0..12)
        .map(|n| format!("go{n}: a{n} -> b{n}; back{n}: b{n} -> a{n};"))
        .collect();
    let each = |name: &str| Vec::from_iter((0..12).map(|n| format!("{name}{n}")));
    let net = Net::sketch(&format!("{steps} stop: {} ->", each("b").join(" ")));
    let places = each("a");
    let tokens = Vec::from_iter(places.iter().map(|place| (place.as_str(), 1)));
    let report = &inspect_all([marked(&net, &tokens)], &["--max-states", "100000"])[0];
    let trace = &evidence(report, "deadlockFree")[0]["run"]["trace"];
    assert_eq!(
        (trace.as_array().unwrap().len(), &trace[12]),
        (13, &json!("stop"))
    );
}
