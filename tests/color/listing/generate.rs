//! Random colored workflow nets: sound blocks, then a few changes that may spoil them.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::cases::{Case, Expr, LOCAL, Val};
use super::{ColoredNet, Place, Transition, product};

/// The inputs and outputs of each transition.
type Arcs = Vec<(Vec<usize>, Vec<usize>)>;

fn random_arcs(rng: &mut Rng) -> (usize, Arcs) {
    let (mut places, mut arcs) = (2, vec![(vec![0], vec![1])]);
    for _ in 0..rng.usize(1..7) {
        let (at, new) = (rng.usize(..arcs.len()), places);
        let (inputs, outputs) = arcs[at].clone();
        let inner = rng.choice(2..places);
        match (rng.usize(..8), inner) {
            (0, _) => arcs.push((inputs, outputs)),
            (1, _) if !inputs.contains(&0) => arcs.push((inputs.clone(), inputs)),
            (2, _) if !inputs.contains(&0) && !outputs.contains(&1) => arcs.push((outputs, inputs)),
            (3, Some(twin)) => {
                let sides = arcs
                    .iter_mut()
                    .flat_map(|(inputs, outputs)| [inputs, outputs]);
                sides
                    .filter(|side| side.contains(&twin))
                    .for_each(|side| side.push(new));
                places += 1;
            }
            (4, _) => {
                arcs[at].1 = vec![new, new + 1];
                arcs.extend([
                    (vec![new], vec![new + 2]),
                    (vec![new + 1], vec![new + 3]),
                    (vec![new + 2, new + 3], outputs),
                ]);
                places += 4;
            }
            _ => {
                arcs[at].1 = vec![new];
                arcs.push((vec![new], outputs));
                places += 1;
            }
        }
    }
    for _ in 0..rng.usize(..5).saturating_sub(2) {
        let (at, other, new) = (rng.usize(..arcs.len()), rng.usize(..arcs.len()), places);
        match rng.usize(..5) {
            // A second end, instead of the first or beside it.
            0 => arcs.push((arcs[at].0.clone(), vec![new])),
            1 => arcs[at].1.push(new),
            // A memory between two transitions.
            2 => {
                arcs[at].1.push(new);
                arcs[other].0.push(new);
            }
            // Two tokens that pass through the same place, and can change places there.
            _ => {
                let outputs = std::mem::replace(&mut arcs[at].1, vec![new, new + 1, new + 2]);
                arcs.extend([(vec![new], vec![new + 3]), (vec![new + 1], vec![new + 3])]);
                arcs.extend([
                    (vec![new + 2, new + 3], vec![new + 4]),
                    (vec![new + 3, new + 4], outputs),
                ]);
                places += 4;
            }
        }
        places += 1;
    }
    (places, arcs)
}

fn random_place(rng: &mut Rng, version: u8) -> Place {
    let numbers = |range: std::ops::RangeInclusive<i64>| range.map(Val::Int).collect::<Vec<_>>();
    let pairs = |flags: &[&'static str], numbers: Vec<Val>| -> Vec<Val> {
        product(&[flags.iter().map(|&flag| Val::Name(flag)).collect(), numbers])
            .into_iter()
            .map(Val::Tuple)
            .collect()
    };
    let records = || -> Vec<Val> {
        product(&[numbers(0..=1), vec![Val::Name("Lo"), Val::Name("Hi")]])
            .into_iter()
            .map(Val::Record)
            .collect()
    };
    let (color, values) = match rng.usize(..if version == 1 { 12 } else { 16 }) {
        12 | 13 => ("{size: 0..1, flag: Flag}", records()),
        14 => (
            "{size: 0..1, flag: Flag} | 2",
            [records(), vec![Val::Int(2)]].concat(),
        ),
        15 => ("0..7", numbers(0..=7)),
        0 | 1 => {
            return Place {
                color: None,
                values: vec![Val::Plain],
            };
        }
        2 => ("Flag", vec![Val::Name("Lo"), Val::Name("Hi")]),
        3 => ("Bool", vec![Val::Bool(false), Val::Bool(true)]),
        4 => ("Checked", [numbers(1..=3), vec![Val::Name("ERR")]].concat()),
        5 => (
            "-3..-2 | 0..1 | 5",
            [numbers(-3..=-2), numbers(0..=1), numbers(5..=5)].concat(),
        ),
        6 => ("(Flag, 0..1)", pairs(&["Lo", "Hi"], numbers(0..=1))),
        7 => (
            "(Lo, -1..0) | (Hi, 2) | ERR | 1",
            [
                pairs(&["Lo"], numbers(-1..=0)),
                pairs(&["Hi"], numbers(2..=2)),
                vec![Val::Name("ERR"), Val::Int(1)],
            ]
            .concat(),
        ),
        _ => ("Small", numbers(0..=2)),
    };
    Place {
        color: Some(color),
        values,
    }
}

struct Writer<'r> {
    rng: &'r mut Rng,
    /// The variables that can be single values, and those that can only be tuples.
    scalars: Vec<String>,
    tuples: Vec<String>,
    /// The variables that can be records.
    records: Vec<String>,
    version: u8,
}

impl Writer<'_> {
    /// A number in one of the forms that version 2 adds.
    fn newer_number(&mut self, depth: usize) -> Expr {
        match (self.rng.usize(..6), self.rng.choice(&self.records)) {
            (0..=2, Some(name)) => Expr::Field(name.clone(), usize::from(self.rng.usize(..4) == 0)),
            _ if depth == 0 => self.number(0),
            (0 | 3, _) => Expr::Apply(
                "if",
                vec![
                    Expr::Apply("<", vec![self.number(0), self.number(0)]),
                    self.number(depth - 1),
                    self.number(depth - 1),
                ],
            ),
            (1, _) => Expr::Apply("abs", vec![self.number(depth - 1)]),
            _ => Expr::Apply(
                self.rng.choice(["min", "max"]).unwrap(),
                vec![self.number(depth - 1), self.number(depth - 1)],
            ),
        }
    }

    fn number(&mut self, depth: usize) -> Expr {
        if self.version == 2 && self.rng.usize(..3) == 0 {
            return self.newer_number(depth);
        }
        match (
            self.rng.usize(..4 + 2 * depth),
            self.rng.choice(&self.scalars),
        ) {
            (0..=2, Some(name)) => Expr::Variable(name.clone()),
            (0..=3, _) => Expr::Literal(Val::Int(self.rng.i64(-1..4))),
            _ => {
                let operator = self
                    .rng
                    .choice(["+", "-", "*", "/", "%", "%", "negate"])
                    .unwrap();
                Expr::Apply(
                    operator,
                    (0..if operator == "negate" { 1 } else { 2 })
                        .map(|_| self.number(depth - 1))
                        .collect(),
                )
            }
        }
    }

    fn condition(&mut self, depth: usize) -> Expr {
        match self.rng.usize(..4 + 2 * depth) {
            0 => Expr::Apply("in", (0..3).map(|_| self.number(0)).collect()),
            1 => {
                let constant = Expr::Literal(Val::Name(self.rng.choice(["ERR", "Lo"]).unwrap()));
                Expr::Apply(
                    self.rng.choice(["==", "!="]).unwrap(),
                    vec![self.number(1), constant],
                )
            }
            2 | 3 => Expr::Apply(
                self.rng.choice(["==", "!=", "<", "<=", ">", ">="]).unwrap(),
                vec![self.number(2), self.number(0)],
            ),
            4 => Expr::Apply("not", vec![self.condition(depth - 1)]),
            _ => Expr::Apply(
                self.rng.choice(["and", "or"]).unwrap(),
                (0..2).map(|_| self.condition(depth - 1)).collect(),
            ),
        }
    }

    /// A pattern of the shape of one of the values.
    fn pattern(&mut self, values: &[Val], is_output: bool) -> Expr {
        let sample = self.rng.choice(values).unwrap();
        let only_tuples = values
            .iter()
            .all(|value| matches!(value, Val::Tuple(_) | Val::Record(_)));
        match (self.rng.usize(..10), sample) {
            (0, _) => Expr::Any,
            (1, _) => Expr::Literal(sample.clone()),
            (2..=6, Val::Tuple(parts)) => Expr::Tuple(
                parts
                    .iter()
                    .map(|part| self.pattern(std::slice::from_ref(part), is_output))
                    .collect(),
            ),
            (2..=5, Val::Record(parts)) => Expr::Record(
                parts
                    .iter()
                    .map(|part| self.pattern(std::slice::from_ref(part), is_output))
                    .collect(),
            ),
            (6 | 7, Val::Record(_)) if !self.records.is_empty() => {
                Expr::Variable(self.records[0].clone())
            }
            (_, Val::Record(_)) => {
                let name = format!("r{}", self.records.len());
                self.records.push(name.clone());
                Expr::Variable(name)
            }
            (7 | 8, Val::Tuple(_)) if !self.tuples.is_empty() => {
                Expr::Variable(self.tuples[0].clone())
            }
            (2..=5, Val::Int(_)) if is_output => {
                Expr::Apply("%", vec![self.number(2), Expr::Literal(Val::Int(3))])
            }
            (6..=8, Val::Int(_)) if is_output => self.number(1),
            (2..=6, Val::Bool(_)) if is_output => self.condition(0),
            (2, Val::Int(_) | Val::Name(_)) if !self.scalars.is_empty() => {
                Expr::Variable(self.scalars[0].clone())
            }
            _ => {
                let name = format!("v{}", self.scalars.len() + self.tuples.len());
                if only_tuples {
                    &mut self.tuples
                } else {
                    &mut self.scalars
                }
                .push(name.clone());
                Expr::Variable(name)
            }
        }
    }

    fn case(&mut self, inputs: &[Vec<Val>], outputs: &[Vec<Val>]) -> Case {
        let side = |writer: &mut Self, colors: &[Vec<Val>], is_output| {
            let mut pattern = |values: &Vec<Val>| {
                (values[0] != Val::Plain && writer.rng.usize(..8) > 0)
                    .then(|| writer.pattern(values, is_output))
            };
            colors.iter().map(&mut pattern).collect()
        };
        let inputs = side(self, inputs, false);
        let has_local = self.rng.usize(..8) == 0;
        self.scalars.extend(has_local.then(|| LOCAL.to_owned()));
        let outputs = side(self, outputs, true);
        let mut condition = (self.rng.usize(..3) == 0).then(|| self.condition(1));
        if has_local {
            let range = vec![
                Expr::Variable(LOCAL.to_owned()),
                Expr::Literal(Val::Int(-1)),
                Expr::Literal(Val::Int(2)),
            ];
            condition = condition
                .into_iter()
                .chain([Expr::Apply("in", range)])
                .reduce(|a, b| Expr::Apply("and", vec![a, b]));
        }
        Case {
            inputs,
            outputs,
            otherwise: condition.is_none() && self.rng.usize(..4) == 0,
            condition,
        }
    }
}

fn random_transition(
    rng: &mut Rng,
    places: &[Place],
    (inputs, outputs): (Vec<usize>, Vec<usize>),
    total: f64,
    version: u8,
) -> Transition {
    let colors = |side: &[usize]| {
        side.iter()
            .map(|&place| places[place].values.clone())
            .collect::<Vec<_>>()
    };
    let (taken, put) = (colors(&inputs), colors(&outputs));
    let count = rng.usize(..7).div_ceil(3);
    let mut cases: Vec<Case> = (0..count)
        .map(|_| {
            Writer {
                rng,
                scalars: Vec::new(),
                tuples: Vec::new(),
                records: Vec::new(),
                version,
            }
            .case(&taken, &put)
        })
        .collect();
    if count > 0 && rng.f64() < total {
        let outputs = put
            .iter()
            .map(|values| rng.choice(values).cloned().map(Expr::Literal))
            .collect();
        cases.push(Case {
            outputs,
            otherwise: true,
            ..Case::default()
        });
    }
    let mut pairs = BTreeMap::new();
    for values in product(&taken) {
        let mut given = if cases.is_empty() {
            product(&put)
        } else {
            Vec::new()
        };
        for case in &cases {
            if !case.otherwise || given.is_empty() {
                given.extend(
                    product(&put)
                        .into_iter()
                        .filter(|outputs| case.gives(&values, outputs)),
                );
            }
        }
        given.sort();
        given.dedup();
        pairs.insert(values, given);
    }
    let lines: Vec<String> = cases
        .iter()
        .map(|case| case.text(&inputs, &outputs))
        .collect();
    Transition {
        transformer: (count > 0).then(|| lines.join("\n")),
        inputs,
        outputs,
        pairs,
    }
}

/// A net in this version of the notation.
pub fn random_net_in(version: u8, seed: u64) -> ColoredNet {
    let rng = &mut Rng::with_seed(seed);
    let (count, mut arcs) = random_arcs(rng);
    let mut places: Vec<Place> = (0..count).map(|_| random_place(rng, version)).collect();
    places[0] = Some(random_place(rng, version))
        .filter(|place| place.color.is_some())
        .unwrap_or_else(|| Place {
            color: Some("0..1"),
            values: vec![Val::Int(0), Val::Int(1)],
        });
    // Wide transitions would make the listing slow.
    for side in arcs
        .iter_mut()
        .flat_map(|(inputs, outputs)| [inputs, outputs])
    {
        side.sort();
        side.iter().skip(2).for_each(|&place| {
            places[place] = Place {
                color: None,
                values: vec![Val::Plain],
            }
        });
    }
    let total = rng.choice([0.6, 0.9, 1.0]).unwrap();
    let transitions = arcs
        .into_iter()
        .map(|sides| random_transition(rng, &places, sides, total, version))
        .collect();
    ColoredNet {
        version,
        places,
        transitions,
    }
}
