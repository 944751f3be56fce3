//! Repairs of the guards of Data Petri nets.

use std::collections::{BTreeMap, BTreeSet};

use expect_test::expect;

use super::{CASINO, pnml};
use crate::support::corpus;
use crate::support::data_repairs::{menu, repairs, shares};

#[test]
fn a_gap_is_closed_from_either_side_or_avoided() {
    expect![[r#"
        Let `play` also take the cases with `age >= 18 && tier != "gold"` (makes the data sound)
            age > 20 || age >= 18 && tier != "gold"
        Let `leave` also take the cases with `age <= 20` (makes the data sound)
            age < 21 || tier == "gold"
        Keep out the cases that cannot end: let `enter` require `age' >= 21 || age' <= 17 || tier' == "gold"` (makes the data sound)
            age' > 0 && tier' != "banned" && (age' >= 21 || age' <= 17 || tier' == "gold")
    "#]].assert_eq(&menu(&pnml(CASINO)));
}

#[test]
fn a_guard_keeps_its_dialect_and_what_it_writes() {
    let sketch = "var n: Integer
        var ok: Boolean
        ask: i -> p if n_w >= 0 && ok_w == True || n_w >= 0 && ok_w == False
        pay: p -> o if ok_r == True && n_w == n_r + 1
        drop: p -> o if ok_r == False && n_r == 0";
    expect![[r#"
        Let `pay` also take the cases with `n_r >= 1` (makes the data sound)
            ok_r == True && n_w == n_r + 1 || n_r >= 1 && n_w == n_r + 1
        Let `drop` no longer require `n_r == 0` (makes the data sound)
            ok_r == False
        Keep out the cases that cannot end: let `ask` require `n_w == 0 || ok_w == True` (makes the data sound)
            n_w >= 0 && ok_w == True || n_w == 0 && ok_w == False
    "#]].assert_eq(&menu(&pnml(sketch)));
}

#[test]
fn a_value_is_kept_out_where_it_is_written() {
    let sketch = "var a: java.lang.Double
        var b: java.lang.Double
        bid: i -> p if a' > 0
        wait: p -> q
        counter: q -> o if b' > a && b' < 100";
    expect![[r#"
        Keep out the cases that cannot end: let `bid` require `a' < 100` (makes the data sound)
            a' > 0 && a' < 100
    "#]]
    .assert_eq(&menu(&pnml(sketch)));
}

/// The values of `x` and `y`, and then those that are written.
type Values = [i64; 4];

/// A guard of sums, comparisons, `&&`, `||` and parentheses.
fn value(text: &str, values: Values) -> i64 {
    let text = text.trim();
    for operator in [
        "||", "&&", "==", "!=", "<=", ">=", "<", ">", " + ", " - ", " * ",
    ] {
        let is_outside =
            |at: usize| text[..at].matches('(').count() == text[..at].matches(')').count();
        if let Some((at, _)) = text
            .rmatch_indices(operator)
            .find(|&(at, _)| is_outside(at))
        {
            let (a, b) = (
                value(&text[..at], values),
                value(&text[at + operator.len()..], values),
            );
            return match operator.trim() {
                "||" => a | b,
                "&&" => a & b,
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                "!=" => i64::from(a != b),
                sign => {
                    i64::from(sign.contains(['<', '=', '>'][(a.cmp(&b) as isize + 1) as usize]))
                }
            };
        }
    }
    match ["x", "y", "x'", "y'"].iter().position(|&name| name == text) {
        Some(index) => values[index],
        None if text.starts_with('(') => value(&text[1..text.len() - 1], values),
        None if text == "true" => 1,
        None => text.parse().unwrap(),
    }
}

/// A place, `x` and `y`.
type State = (String, i64, i64);
type Firing = (State, String, State);

/// Lists a net with one token and values from 0 to 3: all firings, and those that can lead to `o`.
fn firings(text: &str) -> [BTreeSet<Firing>; 2] {
    let file = roxmltree::Document::parse(text).unwrap();
    let named = |name| {
        file.descendants()
            .filter(move |node| node.has_tag_name(name))
    };
    let arcs = named("arc").map(|arc| ["source", "target"].map(|end| arc.attribute(end).unwrap()));
    let arcs: Vec<[&str; 2]> = arcs.collect();
    let guards: BTreeMap<&str, &str> = named("transition")
        .map(|node| {
            (
                node.attribute("id").unwrap(),
                node.attribute("guard").unwrap_or("true"),
            )
        })
        .collect();
    let (mut all, mut open) = (BTreeSet::new(), vec![("i".to_owned(), 0, 0)]);
    while let Some((place, x, y)) = open.pop() {
        for [_, transition] in arcs.iter().filter(|arc| arc[0] == place) {
            let guard = guards[transition];
            let target = arcs.iter().find(|arc| arc[0] == *transition).unwrap()[1];
            for (new_x, new_y) in (0..16).map(|both| (both / 4, both % 4)) {
                let next = (target.to_owned(), new_x, new_y);
                if (new_x == x || guard.contains("x'"))
                    && (new_y == y || guard.contains("y'"))
                    && value(guard, [x, y, new_x, new_y]) == 1
                    && all.insert(((place.clone(), x, y), transition.to_string(), next.clone()))
                {
                    open.push(next);
                }
            }
        }
    }
    let mut good: BTreeSet<Firing> = BTreeSet::new();
    loop {
        let onward: BTreeSet<&State> = good.iter().map(|firing| &firing.0).collect();
        let more = all
            .iter()
            .filter(|(.., to)| to.0 == "o" || onward.contains(to));
        let more: BTreeSet<Firing> = more.cloned().collect();
        if more == good {
            return [all, good];
        }
        good = more;
    }
}

fn random_net(random: &mut fastrand::Rng) -> String {
    let mut comparison = |left: &[&str]| {
        let [left, sign, right] = [left, &["<", "<=", "==", "!=", ">=", ">"], &["1", "2", "y"]]
            .map(|choices| choices[random.usize(..choices.len())].to_owned());
        format!("{left} {sign} {right}")
    };
    let bounds = "java.lang.Long minValue=0 maxValue=3";
    let mut sketch = format!("var x: {bounds}\nvar y: {bounds}\n");
    sketch += &format!(
        "t0: i -> p if {} && {}\n",
        comparison(&["x'"]),
        comparison(&["y'"])
    );
    for (index, arcs) in ["p -> q", "p -> o", "q -> o", "q -> p"].iter().enumerate() {
        sketch += &format!(
            "t{}: {arcs} if {}\n",
            index + 1,
            comparison(&["x", "x", "x'"])
        );
    }
    pnml(&sketch)
}

#[test]
fn repairs_of_random_nets_agree_with_a_listing_of_states() {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(1), [0, 0]);
    let fired = |all: &BTreeSet<Firing>| BTreeSet::from_iter(all.iter().map(|one| one.1.clone()));
    for _ in 0..60 {
        let text = random_net(&mut random);
        let [old, old_good] = firings(&text);
        for repair in repairs(&text) {
            let ([new, good], context) =
                (firings(&repair.text), format!("{}\n{text}", repair.title));
            assert_eq!(
                new == good && fired(&new).len() == 5,
                repair.claims_soundness(),
                "{context}"
            );
            assert!(fired(&old).is_subset(&fired(&new)), "{context}");
            assert!(old_good.is_subset(&good), "{context}");
            counts[usize::from(repair.claims_soundness())] += 1;
        }
    }
    assert!(counts[0] >= 5 && counts[1] >= 10, "{counts:?}");
}

#[test]
#[ignore = "needs the corpus"]
fn most_faulty_public_nets_get_a_repair() {
    let every = std::env::var_os("PNML_THOROUGH").map_or(6, |_| 1);
    let rows = corpus::table("dpn")
        .into_iter()
        .filter(|row| row["data"] == "unsound");
    let files = rows.step_by(every).map(|row| {
        let bytes = std::fs::read(corpus::folder().join(&row["file"])).unwrap();
        (
            row["file"].clone(),
            String::from_utf8_lossy(&bytes).into_owned(),
        )
    });
    let files: Vec<(String, String)> = files.collect();
    let (repaired, _) = shares("faulty Data Petri nets", &files);
    assert!(2 * repaired >= files.len());
}
