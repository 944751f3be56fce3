//! A seeded mutation fuzzer. `PNML_FUZZ_SECONDS` lets it run for so long, and `PNML_FUZZ_SEED`
//! gives it other inputs. Without them it tries a few texts, always the same.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use fastrand::Rng;

const QUICK_ROUNDS: u64 = 300;
/// Accepted texts are mutated further. Beyond so many, a new one replaces an older one.
const MOST_KEPT: usize = 500;
const LONGEST_KEPT: usize = 1000;

fn mutate(rng: &mut Rng, text: &mut String, donor: &str, words: &[&str]) {
    let part = |rng: &mut Rng, text: &str, longest: usize| {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        start..text.floor_char_boundary(start + rng.usize(..=longest))
    };
    let longest = rng.choice([0, 1, 1, 8]).unwrap();
    let replaced = part(rng, text, longest);
    let new = match rng.usize(..6) {
        0 => "",
        1 => &donor[part(rng, donor, 30)],
        _ => rng.choice(words).unwrap(),
    };
    text.replace_range(replaced, new);
}

/// Calls `check` with mutations of the seeds. It panics at a fault, and says whether the text
/// was accepted.
pub fn run(seeds: &[&str], words: &[&str], mut check: impl FnMut(&str) -> bool) {
    let number = |name| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().unwrap())
    };
    let end =
        number("PNML_FUZZ_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let rng = &mut Rng::with_seed(number("PNML_FUZZ_SEED").unwrap_or(0));
    let mut kept: Vec<String> = seeds.iter().map(|&seed| seed.to_owned()).collect();
    assert!(kept.iter().all(|seed| check(seed)), "a seed is refused");
    let (mut tried, mut accepted) = (0, 0);
    while end.map_or(tried < QUICK_ROUNDS, |end| Instant::now() < end) {
        let mut text = rng.choice(&kept).unwrap().clone();
        for _ in 0..rng.choice([1, 1, 2, 4]).unwrap() {
            let donor = rng.choice(&kept).unwrap();
            mutate(rng, &mut text, donor, words);
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| check(&text)));
        let is_accepted = outcome.unwrap_or_else(|_| panic!("round {tried} fails on {text:?}"));
        (tried, accepted) = (tried + 1, accepted + u64::from(is_accepted));
        if is_accepted && text.len() <= LONGEST_KEPT {
            if kept.len() == MOST_KEPT {
                kept.swap_remove(rng.usize(seeds.len()..MOST_KEPT));
            }
            kept.push(text);
        }
    }
    println!("{tried} texts, of which {accepted} were accepted");
    assert!(accepted > 0);
}
