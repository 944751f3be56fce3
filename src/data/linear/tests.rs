//! Holds each operation against a listing of points, on seeded random sets.

use fastrand::Rng;

use super::*;
use crate::base::cancel::Cancel;

const COMPARISONS: [Comparison; 6] = [
    Comparison::Less,
    Comparison::AtMost,
    Comparison::Equal,
    Comparison::Unequal,
    Comparison::AtLeast,
    Comparison::Greater,
];
/// Every variable of a random set lies between this and its negative.
const EDGE: i64 = 3;

fn effort() -> Effort {
    Effort::new(u64::MAX, &Cancel::default())
}

/// Comparisons with 0, as plain numbers: the factors, and then the constant.
struct Formula(Vec<Vec<([i64; 4], Comparison)>>);

impl Formula {
    fn random(rng: &mut Rng, largest_factor: i64) -> Self {
        let comparison = |rng: &mut Rng| {
            let mut numbers = [0; 4].map(|_| rng.i64(-largest_factor..=largest_factor));
            numbers[rng.usize(..4)] = 0;
            (numbers, COMPARISONS[rng.usize(..6)])
        };
        let member = |rng: &mut Rng| (0..rng.usize(1..4)).map(|_| comparison(rng)).collect();
        Self((0..rng.usize(1..3)).map(|_| member(rng)).collect())
    }

    /// At the point whose values are these, divided by `scale`.
    fn holds(&self, [x, y, z]: [i64; 3], scale: i64) -> bool {
        let holds = |&([a, b, c, d], comparison): &([i64; 4], Comparison)| {
            comparison.holds((a * x + b * y + c * z + d * scale).cmp(&0))
        };
        self.0.iter().any(|member| member.iter().all(holds))
    }

    fn to_union(&self, vars: [Var; 3], effort: &Effort) -> Limited<Union> {
        let mut union = Union::none();
        for member in &self.0 {
            let mut set = cube(vars, effort)?;
            for (numbers, comparison) in member {
                let terms = vars.into_iter().zip(numbers.map(Rational::from));
                let sum = Sum::new(terms.collect(), numbers[3].into());
                set = set.and(&Union::compare(&sum, *comparison, &0.into()), effort)?;
            }
            union = union.or(&set, effort)?;
        }
        Ok(union)
    }
}

fn cube(vars: [Var; 3], effort: &Effort) -> Limited<Union> {
    let mut cube = Union::all();
    for var in vars.map(Sum::from) {
        cube = cube.and(
            &Union::compare(&var, Comparison::AtMost, &EDGE.into()),
            effort,
        )?;
        cube = cube.and(
            &Union::compare(&var, Comparison::AtLeast, &(-EDGE).into()),
            effort,
        )?;
    }
    Ok(cube)
}

fn grid() -> impl Iterator<Item = [i64; 3]> {
    let line = || -EDGE..=EDGE;
    line().flat_map(move |x| line().flat_map(move |y| line().map(move |z| [x, y, z])))
}

fn point(vars: [Var; 3], values: [i64; 3]) -> Point {
    vars.into_iter().zip(values.map(Rational::from)).collect()
}

#[test]
fn operations_on_whole_numbers_agree_with_a_listing() -> Limited<()> {
    let (vars, effort) = ([0, 1, 2].map(Var::whole), &effort());
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let [f, g] = [0; 2].map(|_| Formula::random(rng, 1 + seed as i64 % 5));
        let (a, b) = (f.to_union(vars, effort)?, g.to_union(vars, effort)?);
        let (both, only_a) = (a.and(&b, effort)?, a.minus(&b, effort)?);
        let either = a.or(&b, effort)?.simplified(effort)?;
        let (hull, widened) = (a.hull(effort)?, a.widened(&b, effort)?);
        let without_z = a.eliminate(|var| var == vars[2], effort)?;
        let only_x = without_z.set.eliminate(|var| var == vars[1], effort)?;
        let others = without_z
            .set
            .complement(effort)?
            .and(&cube(vars, effort)?, effort)?;
        let others_x = others.eliminate(|var| var != vars[0], effort)?;
        assert!(without_z.is_exact && only_x.is_exact && others_x.is_exact);
        let has_z = |x, y| (-EDGE..=EDGE).any(|z| f.holds([x, y, z], 1));
        for values @ [x, y, _] in grid() {
            let (at, in_a, in_b) = (&point(vars, values), f.holds(values, 1), g.holds(values, 1));
            assert_eq!(both.contains(at), in_a && in_b, "seed {seed}");
            assert_eq!(only_a.contains(at), in_a && !in_b, "seed {seed}");
            assert_eq!(either.contains(at), in_a || in_b, "seed {seed}");
            assert!(hull.contains(at) || !in_a, "seed {seed}");
            assert!(widened.contains(at) || !(in_a || in_b), "seed {seed}");
            assert_eq!(without_z.set.contains(at), has_z(x, y), "seed {seed}");
            let mut line = -EDGE..=EDGE;
            assert_eq!(
                only_x.set.contains(at),
                line.clone().any(|y| has_z(x, y)),
                "seed {seed}"
            );
            assert_eq!(
                others_x.set.contains(at),
                line.any(|y| !has_z(x, y)),
                "seed {seed}"
            );
        }
        let has_outside = grid().any(|values| f.holds(values, 1) && !g.holds(values, 1));
        assert_eq!(b.includes(&a, effort)?, !has_outside, "seed {seed}");
        for member in [&only_a, &both, &others]
            .into_iter()
            .flat_map(Union::conjunctions)
        {
            let found = Union::of(member.clone())
                .point(effort)?
                .expect("a member has a point");
            assert!(member.contains(&found), "seed {seed}");
            assert!(
                vars.iter().all(|&var| found.get(var).is_whole()),
                "seed {seed}"
            );
        }
    }
    Ok(())
}

#[test]
fn a_real_is_removed_exactly() -> Limited<()> {
    // With factors up to 2 and whole `x` and `y`, each piece of the line holds a quarter.
    const SCALE: i64 = 4;
    let effort = &effort();
    for seed in 0..80 {
        let sort = if seed % 2 == 0 { Var::real } else { Var::whole };
        let vars = [sort(0), Var::real(1), Var::real(2)];
        let formula = Formula::random(&mut Rng::with_seed(seed), 2);
        let set = formula.to_union(vars, effort)?;
        let projection = set.eliminate(|var| var == vars[2], effort)?;
        assert!(projection.is_exact);
        let range = set.range(&vars[1].into(), effort)?;
        for values @ [x, y, _] in grid().filter(|values| values[2] == 0) {
            let mut line = -EDGE * SCALE..=EDGE * SCALE;
            let expected = line.any(|z| formula.holds([x * SCALE, y * SCALE, z], SCALE));
            assert_eq!(
                projection.set.contains(&point(vars, values)),
                expected,
                "seed {seed}"
            );
            assert!(
                !expected
                    || range
                        .as_ref()
                        .is_some_and(|range| range.contains(&y.into()))
            );
        }
        assert!(
            set.point(effort)?.is_none_or(|found| set.contains(&found)),
            "seed {seed}"
        );
    }
    Ok(())
}

#[test]
fn a_whole_number_between_reals_is_not_removed_exactly() -> Limited<()> {
    let effort = &effort();
    let (whole, real) = (Sum::from(Var::whole(0)), Sum::from(Var::real(1)));
    let same = Union::compare(&whole, Comparison::Equal, &real);
    assert!(!same.eliminate(Var::is_whole, effort)?.is_exact);
    let near = Union::compare(&whole, Comparison::AtLeast, &real);
    let within = |width: &str| {
        let limit = real.plus(&Rational::parse(width).unwrap());
        let between = near.and(&Union::compare(&whole, Comparison::Less, &limit), effort)?;
        Ok::<_, Halt>(between.eliminate_within(Var::is_whole, effort)?.set)
    };
    assert_eq!(
        [within("1")?, within("0.9")?],
        [Union::all(), Union::none()]
    );
    let above = Union::compare(&real, Comparison::Greater, &0.into());
    let below = Union::compare(&real, Comparison::Less, &1.into());
    assert!(same.and(&above, effort)?.and(&below, effort)?.is_empty());
    Ok(())
}

#[test]
fn sets_read_as_conditions() -> Limited<()> {
    let effort = &effort();
    let [x, y, tier] = [Var::real(0), Var::real(1), Var::real(2)].map(Sum::from);
    let set = Union::compare(&x, Comparison::Greater, &0.into())
        .and(&Union::compare(&x, Comparison::AtMost, &5.into()), effort)?
        .and(
            &Union::compare(&y.plus(&60.into()), Comparison::AtLeast, &x),
            effort,
        )?
        .and(
            &Union::compare(&tier, Comparison::Unequal, &0.into()),
            effort,
        )?;
    let shown = |var: Var| Shown {
        name: ["x", "y", "tier"][var.index()].to_owned(),
        kind: match var.index() {
            2 => ShownKind::Named(vec!["\"gold\"".to_owned()]),
            _ => ShownKind::Number,
        },
    };
    assert_eq!(
        set.describe(&shown),
        ["0 < x <= 5 and x <= y + 60 and tier != \"gold\""]
    );
    Ok(())
}

#[test]
fn work_stops_when_it_is_cancelled_or_out_of_steps() {
    let set = Union::compare(&Var::real(0).into(), Comparison::Less, &Var::real(1).into());
    let cancel = Cancel::default();
    assert_eq!(
        set.complement(&Effort::new(1, &cancel)),
        Err(Halt::Exhausted)
    );
    cancel.raise();
    assert_eq!(
        set.complement(&Effort::new(1000, &cancel)),
        Err(Halt::Cancelled)
    );
}
