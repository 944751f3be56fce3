//! Writes a set as conditions for people to read.

use super::conjunction::Conjunction;
use super::constraint::{Comparison, Constraint, Test};
use super::rational::Rational;
use super::sum::Var;
use super::union::Union;

/// How a variable appears in a condition.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Shown {
    pub(crate) name: String,
    pub(crate) kind: ShownKind,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum ShownKind {
    Number,
    /// 0 stands for false, and 1 for true.
    Truth,
    /// The numbers 0, 1, 2, … stand for these texts. A whole variable has no other values. A real
    /// one has, and they have no order.
    Named(Vec<String>),
}

impl Union {
    /// A condition for each conjunction, such as `0 < x <= 5 and tier != "gold"`, or `true`.
    pub(crate) fn describe(&self, shown: &dyn Fn(Var) -> Shown) -> Vec<String> {
        let mut conditions: Vec<String> = Vec::new();
        for condition in self.0.iter().map(|member| member.describe(shown)) {
            if condition == "true" {
                return vec![condition];
            }
            if !conditions.contains(&condition) {
                conditions.push(condition);
            }
        }
        conditions
    }
}

impl Conjunction {
    fn describe(&self, shown: &dyn Fn(Var) -> Shown) -> String {
        let mut parts = Vec::new();
        for alike in self.constraints().chunk_by(|a, b| a.terms() == b.terms()) {
            match alike[0].terms() {
                [(var, factor)] if factor.is_unit() => {
                    describe_variable(*var, alike, shown, &mut parts);
                }
                _ => parts.extend(alike.iter().map(|one| describe_constraint(one, shown))),
            }
        }
        if parts.is_empty() {
            "true".to_owned()
        } else {
            parts.join(" and ")
        }
    }
}

fn describe_variable(
    var: Var,
    constraints: &[Constraint],
    shown: &dyn Fn(Var) -> Shown,
    parts: &mut Vec<String>,
) {
    let Shown { name, kind } = shown(var);
    let mut names = match kind {
        ShownKind::Number => return describe_number(&name, constraints, shown, parts),
        ShownKind::Truth => vec!["false".to_owned(), "true".to_owned()],
        ShownKind::Named(names) => names,
    };
    if !var.is_whole() {
        for one in constraints {
            let text = one
                .bound()
                .to_i64()
                .and_then(|code| names.get(usize::try_from(code).ok()?));
            if let (Some(comparison @ (Comparison::Equal | Comparison::Unequal)), Some(text)) =
                (one.comparison(), text)
            {
                parts.push(format!("{name} {} {text}", comparison.symbol()));
            }
        }
        return;
    }
    let mut codes = (0..).map(Rational::from);
    let is_allowed = |code: Rational| constraints.iter().all(|one| one.holds_at(&code));
    let (allowed, refused): (Vec<String>, Vec<String>) = names
        .drain(..)
        .partition(|_| codes.next().is_some_and(is_allowed));
    if allowed.len() > 1 && refused.len() <= allowed.len() || allowed.is_empty() {
        parts.extend(refused.iter().map(|text| format!("{name} != {text}")));
    } else if let [only] = &allowed[..] {
        parts.push(format!("{name} == {only}"));
    } else {
        let options: Vec<String> = allowed
            .iter()
            .map(|text| format!("{name} == {text}"))
            .collect();
        parts.push(format!("({})", options.join(" or ")));
    }
}

fn describe_number(
    name: &str,
    mut constraints: &[Constraint],
    shown: &dyn Fn(Var) -> Shown,
    parts: &mut Vec<String>,
) {
    if let [low, high, others @ ..] = constraints
        && let Some(above) = low.comparison().filter(|one| one.is_lower_bound())
        && let Some(below) = high.comparison().filter(|one| one.is_upper_bound())
    {
        let (above, below) = (above.mirrored().symbol(), below.symbol());
        parts.push(format!(
            "{} {above} {name} {below} {}",
            low.bound(),
            high.bound()
        ));
        constraints = others;
    }
    parts.extend(
        constraints
            .iter()
            .map(|one| describe_constraint(one, shown)),
    );
}

/// Terms with a negative factor go to the right side: `x <= y + 60`.
fn describe_constraint(constraint: &Constraint, shown: &dyn Fn(Var) -> Shown) -> String {
    let side = |is_negative: bool| {
        let terms = constraint
            .terms()
            .iter()
            .filter(|term| term.1.is_negative() == is_negative);
        let texts = terms.map(|(var, factor)| match factor.is_unit() {
            true => shown(*var).name,
            false => format!("{} * {}", factor.abs(), shown(*var).name),
        });
        texts.collect::<Vec<String>>().join(" + ")
    };
    let (left, right, bound) = (side(false), side(true), constraint.bound());
    let comparison = match constraint.test() {
        Test::Compare(comparison) => *comparison,
        Test::Multiple(modulus) | Test::NotMultiple(modulus) => {
            let is_multiple = matches!(constraint.test(), Test::Multiple(_));
            let symbol = if is_multiple { "==" } else { "!=" };
            let left = if constraint.terms().len() > 1 {
                format!("({left})")
            } else {
                left
            };
            return format!("{left} mod {modulus} {symbol} {bound}");
        }
    };
    let symbol = comparison.symbol();
    let is_next_whole = constraint.is_whole() && bound.is_unit();
    match comparison {
        _ if right.is_empty() => format!("{left} {symbol} {bound}"),
        _ if bound.is_zero() => format!("{left} {symbol} {right}"),
        Comparison::AtMost if is_next_whole && bound.is_negative() => format!("{left} < {right}"),
        Comparison::AtLeast if is_next_whole && bound.is_positive() => format!("{left} > {right}"),
        _ if bound.is_negative() => format!("{left} {symbol} {right} - {}", bound.abs()),
        _ => format!("{left} {symbol} {right} + {bound}"),
    }
}
