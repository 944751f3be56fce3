//! What the walk finds in small nets.

use super::target::Target;
use super::walk::Walk;
use super::{Budget, Finding, Limit, Outcome, Watch};
use crate::net::EndsSetting;
use crate::net::sketch::Sketch;

/// The outcome in words. The walk pauses as often as it can on the way.
fn found_within(text: &str, initial: &str, finals: &[&str], states: usize) -> String {
    let sketch = Sketch::new(text);
    let criterion = sketch.criterion(EndsSetting::Auto, initial, finals);
    let scope = criterion
        .scope(&sketch.net, sketch.net.workflow().ok().as_ref())
        .unwrap();
    let target = Target::new(&sketch.net, &scope);
    let mut walk = Walk::new(
        &target,
        false,
        Budget {
            states,
            ..Budget::DEFAULT
        },
    );
    let outcome = std::iter::repeat_with(|| walk.resume(0, &Watch::default()).unwrap())
        .flatten()
        .next();
    match outcome.unwrap() {
        Outcome::Ends(fired) => {
            let dead = sketch.net.transitions().filter(|one| !fired[one.index()]);
            format!("ends, dead: {}", sketch.names(dead))
        }
        Outcome::Fault(run, Finding::Circles(circling)) => {
            format!(
                "{}: circles in {}",
                sketch.names(run),
                sketch.names(circling)
            )
        }
        Outcome::Fault(run, finding) => format!("{}: {finding:?}", sketch.names(run)),
        Outcome::Undecided(Limit::Tokens(place)) => {
            format!("too many on {}", sketch.names([place]))
        }
        Outcome::Undecided(limit) => format!("{limit:?}"),
    }
}

fn found(text: &str, initial: &str, finals: &[&str]) -> String {
    found_within(text, initial, finals, 1000)
}

#[test]
fn each_kind_of_fault_comes_with_its_run() {
    assert_eq!(
        found("a: i -> o; b: i -> p; c: p*2 -> o", "", &[]),
        "b: Stuck"
    );
    assert_eq!(found("a: i -> o*2", "", &[]), "a: Doubled");
    assert_eq!(
        found("a: i -> p; spin: p -> p; out: p*2 -> o", "", &[]),
        "a: circles in spin"
    );
    assert_eq!(found("a: i -> o; b: i*2 -> o", "", &[]), "ends, dead: b");
}

#[test]
fn a_run_goes_on_past_a_final_marking() {
    assert_eq!(
        found("a: i -> o; redo: o -> i", "i", &["o"]),
        "ends, dead: "
    );
    assert_eq!(
        found("a: i -> o; spoil: o -> x", "i", &["o"]),
        "a spoil: Stuck"
    );
}

#[test]
fn an_extra_token_is_a_fault_even_if_it_goes_away() {
    assert_eq!(
        found("a: i -> x o; drop: x ->", "i", &["o"]),
        "a: Overshoots"
    );
    assert_eq!(
        found("a: i -> x o; b: x -> y", "i", &["o", "o y"]),
        "a: Overshoots"
    );
}

#[test]
fn a_limit_is_named_and_nothing_is_guessed() {
    assert_eq!(
        found_within("a: i -> p; b: p -> q; c: q -> o", "", &[], 2),
        "States"
    );
    let pump = "a: i -> p; more: p -> p x; finish: p ~x -> o";
    assert_eq!(found(pump, "", &[]), "too many on x");
}
