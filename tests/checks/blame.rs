//! Whether a fault is blamed on the right nodes, once.

use fastrand::Rng;
use serde_json::Value;

use crate::support::corpus::rows;
use crate::support::generate::toggle_arc;
use crate::support::net::Net;
use crate::support::shapes::{Fault, SHAPES, shape};
use crate::support::{check, check_all, check_with, diagnostics, oracle, strings};

/// The code and the first node of each error.
fn errors(report: &Value) -> Vec<String> {
    let errors = diagnostics(report, "error").into_iter();
    let mut errors: Vec<String> = errors
        .map(|error| format!("{} at {}", error["code"], error["nodes"][0]).replace('"', ""))
        .collect();
    errors.sort();
    errors
}

fn errors_of(sketch: &str) -> Vec<String> {
    errors(&check(Net::sketch(sketch).to_pnml()))
}

#[test]
fn a_double_token_is_blamed_where_the_branches_meet_and_not_at_the_end() {
    let report = check(
        Net::sketch("fork: i -> a b; x: a -> m; y: b -> m; on: m -> n; and_on: n -> o").to_pnml(),
    );
    assert_eq!(errors(&report), ["double-token at m"]);
    assert_eq!(strings(&report["witness"]["trace"]).len(), 3);
    assert!(strings(&report["diagnostics"][0]["nodes"]).contains(&"fork"));
}

#[test]
fn a_deadlock_is_blamed_on_the_first_join_that_waits() {
    let sketch = "fork: i -> c s; l: c -> p; r: c -> q; join: p q -> d; last: d s -> o";
    assert_eq!(errors_of(sketch), ["deadlock at join"]);
}

#[test]
fn a_witness_leaves_out_the_branches_that_play_no_part() {
    let sketch = "fork: i -> a s; s1: s -> s2; s3: s2 -> s4; bad: a -> b c; x: b -> m; y: c -> m; last: \
         m s4 -> o";
    let report = check(Net::sketch(sketch).to_pnml());
    let mut trace = strings(&report["witness"]["trace"]);
    trace.sort();
    assert_eq!(trace, ["bad", "fork", "x", "y"]);
}

#[test]
fn independent_faults_each_get_a_diagnostic() {
    let stall = |n: u8, from: &str, to: &str| {
        format!("l{n}: {from} -> p{n}; r{n}: {from} -> q{n}; join{n}: p{n} q{n} -> {to};")
    };
    let merge =
        |from: &str, to: &str| format!("fork: {from} -> a b; x: a -> m; y: b -> m; on: m -> {to};");
    let in_sequence = stall(1, "i", "c") + &merge("c", "d") + &stall(2, "d", "o");
    let in_parallel = format!(
        "all: i -> c d e; {} {} {} end: f g h -> o",
        stall(1, "c", "f"),
        merge("d", "g"),
        stall(2, "e", "h")
    );
    let as_alternatives = format!(
        "u: i -> c; v: i -> d; w: i -> e; {} {} {}",
        stall(1, "c", "o"),
        merge("d", "o"),
        stall(2, "e", "o")
    );
    for sketch in [in_sequence, in_parallel, as_alternatives] {
        assert_eq!(
            errors_of(&sketch),
            [
                "deadlock at join1",
                "deadlock at join2",
                "double-token at m"
            ],
            "{sketch}"
        );
    }
}

#[test]
fn a_fault_inside_a_branch_of_another_is_found_too() {
    let inner = "fork: s -> a b; x: a -> m; y: b -> m; on: m -> p";
    for outer in [
        "l: i -> s; r: i -> q; join: p q -> o",
        "r: i -> q; l: i -> s; join: q p -> o",
    ] {
        assert_eq!(
            errors_of(&format!("{outer}; {inner}")),
            ["deadlock at join", "double-token at m"]
        );
    }
}

#[test]
fn one_mistake_with_many_branches_gets_one_diagnostic() {
    assert_eq!(
        errors_of("a: i -> p; b: i -> q; c: i -> r; d: i -> s; join: p q r s -> o"),
        ["deadlock at join"]
    );
    assert_eq!(
        errors_of("fork: i -> a b c; x: a -> m; y: b -> m; on: m -> n; z: c -> n; end: n -> o")
            .len(),
        1
    );
    assert_eq!(
        errors_of("a: i x -> o x; b: i y -> o y; c: i z -> o z").len(),
        1
    );
    let dead_branch =
        "l: i -> p; r: i -> q; pl: p -> o; qr: q -> o; both: p q -> x; then: x -> y; last: y -> o";
    assert_eq!(errors_of(dead_branch), ["dead-transition at both"]);
}

#[test]
fn hundreds_of_parallel_branches_with_ends_of_their_own_do_not_blow_up() {
    let starts: String = (0..300).map(|n| format!(" s{n}")).collect();
    let branches: String = (0..300)
        .map(|n| format!("yes{n}: s{n} -> y{n}; no{n}: s{n} -> n{n};"))
        .collect();
    let sound = format!("fork: i ->{starts} c; {branches} fine: c -> o;");
    assert_eq!(check(Net::sketch(&sound).to_pnml())["verdict"], "sound");
    let net = Net::sketch(&format!(
        "{sound} l: c -> p; r: c -> q; join: p q -> z; later: z -> o"
    ));
    let report = check(net.to_pnml());
    assert_eq!(errors(&report), ["deadlock at join"]);
    assert_eq!(oracle::replay(&net, false, &report["witness"]), Ok(()));
}

#[test]
fn parallel_branches_that_are_not_free_choice_do_not_multiply_the_search() {
    let remembered = |n| {
        format!(
            "l{n}: s{n} -> m{n} a{n}; r{n}: s{n} -> m{n} b{n}; x{n}: m{n} a{n} -> e{n}; y{n}: \
             m{n} b{n} -> e{n};"
        )
    };
    let all = |prefix: &str| {
        (0..300)
            .map(|n| format!(" {prefix}{n}"))
            .collect::<String>()
    };
    let branches: String = (0..300).map(remembered).collect();
    let sketch = format!(
        "enter: i -> p; fork: p ->{}; {branches} join:{} -> q; again: q -> p; leave: q -> o",
        all("s"),
        all("e")
    );
    assert_eq!(
        check_with(Net::sketch(&sketch).to_pnml(), &["--max-states", "2000"])["verdict"],
        "sound"
    );
}

#[test]
fn large_nets_of_each_shape_need_no_deep_stack_and_have_one_fault_each() {
    let faults = [None, Some(Fault::Merge), Some(Fault::Stall)];
    let nets: Vec<_> = SHAPES
        .iter()
        .flat_map(|&(name, build)| faults.map(|fault| (name, fault, shape(build, 30_000, fault))))
        .collect();
    for ((name, fault, _), report) in nets
        .iter()
        .zip(check_all(nets.iter().map(|net| net.2.to_pnml()), &[]))
    {
        assert_eq!(report["decidedBy"], "reduction", "{name} {fault:?}");
        assert_eq!(
            errors(&report).len(),
            usize::from(fault.is_some()),
            "{name} {fault:?}"
        );
        assert_eq!(
            report["witness"].is_null(),
            fault.is_none(),
            "{name} {fault:?}"
        );
    }
}

/// Prints the figures of docs/reference/diagnostics/soundness.md.
#[test]
#[ignore = "needs the corpus"]
fn the_first_error_names_the_arc_that_broke_an_industrial_net() {
    let rows = rows("industrial/ibm/");
    let rng = &mut Rng::with_seed(1);
    let mut broken = Vec::new();
    for row in rows.iter().filter(|row| row.verdict == "sound") {
        let sound = Net::from_pnml(&row.text());
        for _ in 0..6 {
            let mut net = sound.clone();
            let arc = toggle_arc(rng, &mut net);
            if oracle::is_workflow_net(&net) {
                broken.push((net, arc));
            }
        }
    }
    let reports = check_all(broken.iter().map(|(net, _)| net.to_pnml()), &[]);
    let (mut named, mut alone, mut sizes) = (0, 0, Vec::new());
    for ((net, arc), report) in broken
        .iter()
        .zip(&reports)
        .filter(|(_, report)| report["verdict"] == "unsound")
    {
        let errors = diagnostics(report, "error");
        let nodes = strings(&errors[0]["nodes"]);
        named += usize::from(net.ends(arc).iter().any(|end| nodes.contains(end)));
        alone += usize::from(errors.len() == 1);
        sizes.push(nodes.len());
    }
    sizes.sort();
    let (total, median) = (sizes.len(), sizes[sizes.len() / 2]);
    println!(
        "{total} unsound nets: {named} name an end of the arc, {alone} have one error, median \
         {median} nodes"
    );
    assert!(named * 1000 >= total * 993 && median <= 4 && alone * 1000 >= total * 998);
}
