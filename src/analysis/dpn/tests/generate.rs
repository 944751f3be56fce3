//! Random Data Petri nets with small ranges, and what their guards mean. It shares no code with
//! the analysis.

use fastrand::Rng;

/// `x` and `y` are whole numbers, `f` is a truth value, and `s` a string.
pub(super) const NAMES: [&str; 4] = ["x", "y", "f", "s"];
/// How many values each variable has. The last two strings stand for all that no guard names.
pub(super) const SIZES: [i64; 4] = [6, 3, 2, 5];
pub(super) const STRINGS: [&str; 3] = ["", "a", "b"];

pub(super) type Valuation = [i64; 4];

#[derive(Clone)]
pub(super) enum Term {
    Constant(i64),
    Read(usize),
    Written(usize),
    Apply(Box<Term>, char, Box<Term>),
}

#[derive(Clone)]
pub(super) enum Guard {
    True,
    Compare(Term, &'static str, Term),
    Not(Box<Guard>),
    And(Box<Guard>, Box<Guard>),
}

impl Term {
    fn value(&self, old: Valuation, new: Valuation) -> i64 {
        match self {
            Term::Constant(value) => *value,
            Term::Read(variable) => old[*variable],
            Term::Written(variable) => new[*variable],
            Term::Apply(left, operator, right) => {
                let (left, right) = (left.value(old, new), right.value(old, new));
                match operator {
                    '+' => left + right,
                    '-' => left - right,
                    '*' => left * right,
                    '%' => left.rem_euclid(right),
                    _ => left.min(right),
                }
            }
        }
    }

    /// `like` is the variable whose type it has.
    fn text(&self, like: usize) -> String {
        match self {
            Term::Constant(value) if like == 2 => (*value == 1).to_string(),
            Term::Constant(value) if like == 3 => format!("{:?}", STRINGS[*value as usize]),
            Term::Constant(value) => value.to_string(),
            Term::Read(variable) => NAMES[*variable].to_owned(),
            Term::Written(variable) => format!("{}'", NAMES[*variable]),
            Term::Apply(left, 'm', right) => format!("min({}, {})", left.text(0), right.text(0)),
            Term::Apply(left, sign, right) => {
                format!("({} {sign} {})", left.text(0), right.text(0))
            }
        }
    }
}

impl Guard {
    pub(super) fn holds(&self, old: Valuation, new: Valuation) -> bool {
        match self {
            Guard::True => true,
            Guard::Not(inner) => !inner.holds(old, new),
            Guard::And(left, right) => left.holds(old, new) && right.holds(old, new),
            Guard::Compare(left, sign, right) => {
                let (left, right) = (left.value(old, new), right.value(old, new));
                match *sign {
                    "==" => left == right,
                    "!=" => left != right,
                    "<" => left < right,
                    _ => left >= right,
                }
            }
        }
    }

    pub(super) fn text(&self) -> String {
        match self {
            Guard::True => "true".to_owned(),
            Guard::Not(inner) => format!("!({})", inner.text()),
            Guard::And(left, right) => format!("{} && {}", left.text(), right.text()),
            Guard::Compare(left, sign, right) => {
                let like = if let Term::Read(like) | Term::Written(like) = left {
                    *like
                } else {
                    0
                };
                format!("{} {sign} {}", left.text(like), right.text(like))
            }
        }
    }
}

pub(super) struct Transition {
    pub(super) inputs: Vec<usize>,
    pub(super) outputs: Vec<usize>,
    pub(super) guard: Guard,
    pub(super) writes: Option<usize>,
}

/// A case starts on place 0, and ends on place 1.
pub(super) struct RandomNet {
    pub(super) places: usize,
    pub(super) transitions: Vec<Transition>,
    rng: Rng,
}

impl RandomNet {
    pub(super) fn new(seed: u64) -> Self {
        let mut net = Self {
            places: 2,
            transitions: Vec::new(),
            rng: Rng::with_seed(seed),
        };
        let mut at = 0;
        for variable in [3, 2, 1, 0] {
            let next = net.place();
            net.add(&[at], &[next], Guard::True, Some(variable));
            at = next;
        }
        net.block(at, 1, 2 + seed as usize % 2);
        if seed.is_multiple_of(7) {
            let (transition, place) = (
                net.rng.usize(..net.transitions.len()),
                net.rng.usize(1..net.places),
            );
            let outputs = &mut net.transitions[transition].outputs;
            outputs.retain(|&output| output != place);
            outputs.push(place);
        }
        net
    }

    fn place(&mut self) -> usize {
        self.places += 1;
        self.places - 1
    }

    fn add(&mut self, inputs: &[usize], outputs: &[usize], guard: Guard, writes: Option<usize>) {
        self.transitions.push(Transition {
            inputs: inputs.to_vec(),
            outputs: outputs.to_vec(),
            guard,
            writes,
        });
    }

    fn block(&mut self, from: usize, to: usize, depth: usize) {
        let kind = if depth == 0 { 0 } else { self.rng.usize(..6) };
        if kind == 0 {
            return self.task(from, to);
        }
        let (a, b) = (self.place(), self.place());
        let test = self.test();
        let opposite = if self.rng.usize(..6) == 0 {
            self.test()
        } else {
            Guard::Not(test.clone().into())
        };
        match kind {
            1 => {
                self.block(from, a, depth - 1);
                self.task(a, b);
                self.block(b, to, depth - 1);
            }
            2 | 3 => {
                self.add(&[from], &[a], test, None);
                self.add(&[from], &[b], opposite, None);
                self.block(a, to, depth - 1);
                self.block(b, to, depth - 1);
            }
            4 => {
                let (c, d) = (self.place(), self.place());
                self.add(&[from], &[a, b], Guard::True, None);
                self.block(a, c, depth - 1);
                self.block(b, d, depth - 1);
                self.add(&[c, d], &[to], Guard::True, None);
            }
            _ => {
                let (limit, step) = (Term::Constant(self.rng.i64(3..6)), self.rng.i64(1..3));
                let below = Guard::Compare(Term::Read(0), "<", limit);
                let is_counted = self.rng.bool();
                let (stay, leave) = if is_counted {
                    (below.clone(), Guard::Not(below.into()))
                } else {
                    (test, opposite)
                };
                self.add(&[from], &[a], Guard::True, None);
                self.add(&[a], &[b], stay, None);
                self.add(&[a], &[to], leave, None);
                if is_counted {
                    let next = Term::Apply(Term::Read(0).into(), '+', Term::Constant(step).into());
                    self.add(
                        &[b],
                        &[a],
                        Guard::Compare(Term::Written(0), "==", next),
                        Some(0),
                    );
                } else {
                    self.block(b, a, depth - 1);
                }
            }
        }
    }

    fn task(&mut self, from: usize, to: usize) {
        let variable = self.rng.usize(..4);
        match self.rng.usize(..4) {
            0 => self.add(&[from], &[to], Guard::True, None),
            1 => self.add(&[from], &[to], Guard::True, Some(variable)),
            _ => {
                let guard = self.comparison(Term::Written(variable), variable);
                self.add(&[from], &[to], guard, Some(variable));
            }
        }
    }

    fn test(&mut self) -> Guard {
        let variable = self.rng.usize(..4);
        let first = self.comparison(Term::Read(variable), variable);
        if self.rng.usize(..4) == 0 {
            Guard::And(first.into(), self.test().into())
        } else {
            first
        }
    }

    fn comparison(&mut self, left: Term, variable: usize) -> Guard {
        let rng = &mut self.rng;
        let constant =
            Term::Constant(rng.i64(0..SIZES[variable].min(if variable == 3 { 3 } else { 6 })));
        let is_written = matches!(left, Term::Written(_));
        if variable >= 2 {
            let right = if is_written && rng.bool() {
                Term::Read(variable)
            } else {
                constant
            };
            return Guard::Compare(left, ["==", "!="][rng.usize(..2)], right);
        }
        let other = Box::new(Term::Read(if is_written {
            rng.usize(..2)
        } else {
            1 - variable
        }));
        let right = match rng.usize(..8) {
            0..4 => constant,
            4 => *other,
            5 => Term::Apply(other, ['*', '%'][rng.usize(..2)], Term::Constant(2).into()),
            6 => Term::Apply(other, ['+', '-', 'm'][rng.usize(..3)], constant.into()),
            _ => Term::Apply(other, ['*', '-'][rng.usize(..2)], Term::Read(1).into()),
        };
        Guard::Compare(left, ["==", "!=", "<", ">="][rng.usize(..4)], right)
    }
}
