//! Random transitions, whose summaries must equal a listing of all bindings by the standard's
//! rules.

use std::collections::BTreeSet;
use std::rc::Rc;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::build::{common, step};
use crate::support::run_on;

const RING: [&str; 5] = ["E", "B", "D", "A", "C"];
const CASES: usize = 150;

/// The values of `x`, `y`, `m`, `n`, `b` and `c`. A constant is its position, and `true` is 1.
type Binding = [i64; 6];

struct Term {
    text: String,
    value: Rc<dyn Fn(&Binding) -> i64>,
}

fn leaf(text: impl ToString, value: impl Fn(&Binding) -> i64 + 'static) -> Term {
    Term {
        text: text.to_string(),
        value: Rc::new(value),
    }
}

fn unary(operator: &str, inner: Term, apply: fn(i64) -> i64) -> Term {
    leaf(format!("({operator} {})", inner.text), move |binding| {
        apply((inner.value)(binding))
    })
}

type Operator = (&'static str, fn(i64, i64) -> i64);

fn binary(
    operators: &[Operator],
    rng: &mut Rng,
    depth: u32,
    operand: fn(&mut Rng, u32) -> Term,
) -> Term {
    let (name, apply) = operators[rng.usize(..operators.len())];
    let (left, right) = (operand(rng, depth - 1), operand(rng, depth - 1));
    let text = format!("({name} {} {})", left.text, right.text);
    leaf(text, move |binding| {
        apply((left.value)(binding), (right.value)(binding))
    })
}

fn variable(rng: &mut Rng, first: usize) -> Term {
    let index = first + rng.usize(..2);
    leaf(
        ["$x", "$y", "$m", "$n", "$b", "$c"][index],
        move |binding| binding[index],
    )
}

fn ring(rng: &mut Rng, depth: u32) -> Term {
    match rng.u32(..if depth == 0 { 4 } else { 6 }) {
        0 => {
            let position = rng.usize(..RING.len());
            leaf(format!("#{}", RING[position]), move |_| position as i64)
        }
        4 => unary("successor", ring(rng, depth - 1), |position| {
            (position + 1) % 5
        }),
        5 => unary("predecessor", ring(rng, depth - 1), |position| {
            (position + 4) % 5
        }),
        _ => variable(rng, 0),
    }
}

fn half(rng: &mut Rng, depth: u32) -> Term {
    if rng.u32(..4) == 0 {
        leaf("#Even", |_| 1)
    } else {
        unary("@Half", ring(rng, depth), |position| position % 2)
    }
}

fn number(rng: &mut Rng, depth: u32) -> Term {
    const ARITHMETIC: [Operator; 3] = [
        ("addition", |a, b| a + b),
        ("subtraction", |a, b| a - b),
        ("mult", |a, b| a * b),
    ];
    match rng.u32(..if depth == 0 { 4 } else { 5 }) {
        0 => {
            let number = rng.i64(-1..3);
            leaf(number, move |_| number)
        }
        4 => binary(&ARITHMETIC, rng, depth, number),
        _ => variable(rng, 2),
    }
}

fn truth(rng: &mut Rng, depth: u32) -> Term {
    const COMPARISONS: [Operator; 6] = [
        ("equality", |a, b| (a == b).into()),
        ("inequality", |a, b| (a != b).into()),
        ("lessthan", |a, b| (a < b).into()),
        ("lessthanorequal", |a, b| (a <= b).into()),
        ("greaterthan", |a, b| (a > b).into()),
        ("greaterthanorequal", |a, b| (a >= b).into()),
    ];
    const OF_CLASSES: [Operator; 3] = [
        COMPARISONS[0],
        ("ltp", COMPARISONS[2].1),
        ("gtp", COMPARISONS[4].1),
    ];
    const LOGIC: [Operator; 5] = [
        ("and", |a, b| a & b),
        ("or", |a, b| a | b),
        ("imply", |a, b| (1 - a) | b),
        COMPARISONS[0],
        COMPARISONS[1],
    ];
    match if depth == 0 { 0 } else { rng.u32(..9) } {
        0 => variable(rng, 4),
        1 => unary("not", truth(rng, depth - 1), |truth| 1 - truth),
        2 => binary(&COMPARISONS, rng, depth + 1, number),
        3 => binary(&OF_CLASSES, rng, depth + 1, half),
        4 | 5 => binary(&COMPARISONS, rng, depth + 1, ring),
        _ => binary(&LOGIC, rng, depth, truth),
    }
}

fn token(rng: &mut Rng) -> [Term; 3] {
    let depth = rng.u32(..2);
    [ring(rng, 2), number(rng, 1), truth(rng, depth)]
}

/// `None` if the number is outside its sort.
fn token_value(token: &[Term; 3], binding: &Binding) -> Option<Value> {
    let [position, number, truth] = token.each_ref().map(|part| (part.value)(binding));
    (-1..=2)
        .contains(&number)
        .then(|| json!([RING[position as usize], number, truth == 1]))
}

fn bindings() -> impl Iterator<Item = Binding> {
    (0..1600).map(|n| {
        [
            n % 5,
            n / 5 % 5,
            n / 25 % 4 - 1,
            n / 100 % 4 - 1,
            n / 400 % 2,
            n / 800,
        ]
    })
}

#[test]
fn a_summary_is_the_listing_of_all_bindings() {
    let (mut rng, mut file, mut expected) = (Rng::with_seed(7), String::new(), Vec::new());
    for _ in 0..CASES {
        let (input, condition, output) = (token(&mut rng), truth(&mut rng, 3), token(&mut rng));
        let [from, to] = [&input, &output]
            .map(|[a, b, c]| format!("(1' (tuple {} {} {}))", a.text, b.text, c.text));
        let net = step(&common(), ("All", &from), &condition.text, ("All", &to));
        file += net.trim_start_matches("<pnml>").trim_end_matches("</pnml>");
        let enabled = bindings().filter(|binding| (condition.value)(binding) == 1);
        let pairs = enabled.filter_map(|binding| {
            let taken = token_value(&input, &binding)?;
            Some(json!({"in": taken, "out": token_value(&output, &binding)?}).to_string())
        });
        expected.push((
            pairs.collect::<BTreeSet<_>>(),
            format!("{from} -> {to} if {}", condition.text),
        ));
    }
    let file = format!("<pnml>{file}</pnml>");
    let output = run_on(
        &[("n.pnml", file.as_bytes())],
        &["summary", "--format", "json", "--limit", "1600", "n.pnml"],
    );
    let summaries = output.json_lines();
    assert_eq!(summaries.len(), CASES, "{}", output.stderr);
    for (summary, (pairs, transition)) in summaries.iter().zip(&expected) {
        let found: BTreeSet<String> = summary["pairs"]
            .as_array()
            .unwrap()
            .iter()
            .map(Value::to_string)
            .collect();
        assert_eq!(&found, pairs, "{transition}");
    }
    assert!(
        expected
            .iter()
            .filter(|(pairs, _)| !pairs.is_empty())
            .count()
            > CASES / 2
    );
}
