//! Fuzzes guards and properties: no text may cause a panic, every problem must lie within its
//! text, and the linear form of a guard must agree with its value on concrete numbers.
//!
//! `PNML_FUZZ_SECONDS=600 cargo test --lib dpn::fuzz -- --nocapture` runs it for ten minutes.

use std::time::{Duration, Instant};

use fastrand::Rng;
use indexmap::IndexSet;

use super::{Dialect, Model, Origin, Rules, Sources, TransitionSource, VariableSource};
use crate::base::cancel::Cancel;
use crate::data::Value;
use crate::data::linear::{Effort, Point, Rational};
use crate::net::TransitionId;

/// The texts that are tried without `PNML_FUZZ_SECONDS`.
const USUAL_CASES: u64 = 3000;
const STEPS: u64 = 20_000;

const SEEDS: [&str; 7] = [
    "( n' > n + 1 && x <= 2.5 ) || ! ok",
    "n_w == n_r % 3 and x_w != - x_r / 2",
    "s' != s && s == \"a\" || s = 'b'",
    "min( n , x , 2 ) >= abs( n' - 1 ) * 2",
    "ok' == ( n * n > x / n ) && not x <> 1e0",
    "ok == true || max( x' , n ) < n % - 2",
    "property p : i -> o if n > 0 ensures x != 1 // note",
];
const WORDS: &str = "n n' x x' x_w ok ok' s s' 0 1 2 -3 0.5 1e3 1e999 99999999999999999999 \
     \"a\" '' \" ' \\ ( ) , \
    + - * / % == != < <= > >= && || ! & not and or true null min( abs( f( é \u{202e} \n // ` -> : \
    property ensures if";

fn mutant(rng: &mut Rng) -> String {
    let words: Vec<&str> = WORDS.split(' ').collect();
    let mut parts: Vec<&str> = SEEDS[rng.usize(..SEEDS.len())].split(' ').collect();
    for _ in 0..rng.usize(..4) {
        let (at, word) = (rng.usize(..parts.len()), words[rng.usize(..words.len())]);
        match rng.usize(..8) {
            0 => parts.insert(at, word),
            1 if parts.len() > 1 => parts.truncate(at.max(1)),
            2 => parts.extend(
                ["&&"]
                    .into_iter()
                    .chain(SEEDS[rng.usize(..SEEDS.len())].split(' ')),
            ),
            3 => drop(parts.splice(at..at, std::iter::repeat_n(word, rng.usize(..400)))),
            _ => parts[at] = word,
        }
    }
    parts.join(if rng.usize(..8) == 0 { "" } else { " " })
}

/// Returns whether the guard was clear and small enough to be compared with its linear form.
fn check(text: &str, rng: &mut Rng) -> bool {
    let declare = |(name, kind): (&str, &str)| VariableSource {
        name: name.to_owned(),
        kind: Some(kind.to_owned()),
        ..VariableSource::default()
    };
    let transition = |guard: Option<&str>| TransitionSource {
        guard: guard.map(str::to_owned),
        reads: Vec::new(),
        writes: ["n", "x", "ok", "s"].map(str::to_owned).into(),
    };
    let model = &Model::new(Sources {
        dialect: if rng.usize(..10) == 0 {
            Dialect::Listed
        } else {
            Dialect::Marked
        },
        variables: [
            ("n", "Long"),
            ("x", "Real"),
            ("ok", "Boolean"),
            ("s", "String"),
        ]
        .map(declare)
        .into(),
        transitions: vec![transition(Some(text)), transition(None)],
        properties: vec![text.to_owned()],
        places: vec!["i".to_owned(), "o".to_owned()],
    });
    let sites = model
        .problems()
        .iter()
        .map(|one| &one.site)
        .chain(model.mentions().iter().map(|one| &one.site));
    for site in sites.filter(|site| matches!(site.origin, Origin::Guard(_) | Origin::Properties(_)))
    {
        assert!(text.get(site.span.clone()).is_some(), "{text:?}: {site:?}");
    }
    let effort = Effort::new(STEPS, &Cancel::default());
    let Some(Ok(rules)) = model.is_clear().then(|| Rules::new(model, &effort)) else {
        return false;
    };
    let (rule, encoding) = (&rules.transitions[0], &rules.encoding);
    for _ in 0..20 {
        let (mut point, mut unnamed) = (Point::default(), IndexSet::new());
        let [before, after]: [Vec<Value>; 2] = [false, true].map(|is_written| {
            let value = |id| {
                let var = if is_written {
                    encoding.next(id)
                } else {
                    encoding.now(id)
                };
                let number = match model.variable(id).name.as_str() {
                    "ok" => Rational::from(rng.i64(0..2)),
                    _ => {
                        Rational::from(rng.i64(-4..5))
                            / Rational::from(if var.is_whole() { 1 } else { 2 })
                    }
                };
                point.set(var, number.clone());
                encoding.value(id, number, &mut unnamed)
            };
            model.variable_ids().map(value).collect()
        });
        let is_allowed = model.allows(TransitionId::new(0), &before, &after);
        let is_certain = rule.certain().contains(&point);
        let agrees = if rule.sampled.is_some() {
            is_allowed || !is_certain
        } else {
            is_allowed == is_certain
        };
        assert!(agrees, "{text:?} from {before:?} to {after:?}");
    }
    true
}

#[test]
fn any_text_is_read_or_refused_and_means_the_same_in_both_forms() {
    let seconds = std::env::var("PNML_FUZZ_SECONDS")
        .ok()
        .map(|text| text.parse().unwrap());
    let (start, mut cases, mut compared) = (Instant::now(), 0, 0);
    while seconds.map_or(cases < USUAL_CASES, |limit| {
        start.elapsed() < Duration::from_secs(limit)
    }) {
        let rng = &mut Rng::with_seed(cases);
        compared += u64::from(check(&mutant(rng), rng));
        cases += 1;
    }
    println!("{cases} texts, of which {compared} were compared with their linear form");
    assert!(compared * 10 > cases);
}
