//! `pnml/play`: the token game, held against plain listings of states.

mod colors;
mod tokens;
mod variables;

use serde_json::{Value, json};

use crate::session::{Session, items};

impl Session {
    fn play(&mut self, steps: &[Value]) -> Value {
        self.ask("pnml/play", json!({"steps": steps}))
    }

    /// The position after one more step at random.
    fn go_on(&mut self, position: &Value, seed: u32) -> Value {
        self.ask(
            "pnml/play",
            json!({"steps": position["steps"], "random": seed}),
        )
    }
}

fn fire(transition: &str) -> Value {
    json!({"transition": transition})
}

fn assignments(values: &[(&str, &str)]) -> Value {
    let assignment = |(name, value): &(&str, &str)| json!({"name": name, "value": value});
    values.iter().map(assignment).collect()
}

fn input(place: &str, value: &str) -> Value {
    json!({"transition": null, "written": assignments(&[(place, value)])})
}

fn enabled(position: &Value) -> Vec<&str> {
    let all = items(&position["enabled"]).iter();
    all.map(|one| one["transition"].as_str().unwrap()).collect()
}

/// What a listing says that `ending` must be.
fn ending(is_end: bool, can_end: bool) -> &'static str {
    match (is_end, can_end) {
        (true, _) => "reached",
        (_, true) => "possible",
        _ => "impossible",
    }
}

/// Checks `lastChance`, where `can_end` tells for each number of steps so far whether a proper end
/// is possible after them.
fn assert_blames_the_right_step(position: &Value, can_end: &[bool], net: &str) {
    let fatal = can_end
        .iter()
        .position(|can| !can)
        .and_then(|first| first.checked_sub(1));
    assert_eq!(position["lastChance"], json!(fatal), "{position}\n{net}");
}
