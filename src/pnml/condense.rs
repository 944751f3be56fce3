//! Keeps one cause from giving a flood of problems. Whatever is left out is counted.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::codes;
use super::problem::Problem;
use crate::base::message::Severity;
use crate::xml::{MOST_OF_A_KIND, MOST_REPEATS};

/// Problems, each with the number of those that it stands for.
type Counted = Vec<(Problem, usize)>;

pub(super) fn condense(problems: Vec<Problem>) -> Vec<Problem> {
    let mut by_code: IndexMap<_, Counted, FxBuildHasher> = IndexMap::default();
    for (problem, count) in merge_repeats(problems) {
        let key = (problem.code.name(), problem.severity as u8);
        by_code.entry(key).or_default().push((problem, count));
    }
    by_code.into_values().flat_map(cut_off).collect()
}

/// Many problems with the same message become the first of them, which points at the others.
fn merge_repeats(problems: Vec<Problem>) -> Counted {
    let mut by_message: IndexMap<_, Vec<Problem>, FxBuildHasher> = IndexMap::default();
    for problem in problems {
        let key = (problem.message.clone(), problem.effect as u8);
        by_message.entry(key).or_default().push(problem);
    }
    let mut merged = Vec::new();
    for mut repeats in by_message.into_values() {
        let count = repeats.len();
        if count <= MOST_REPEATS {
            merged.extend(repeats.into_iter().map(|problem| (problem, 1)));
            continue;
        }
        let mut first = repeats.remove(0);
        for (repeat, number) in repeats.iter().zip(2..).take(MOST_OF_A_KIND) {
            first = first.related(repeat.anchor, &format!("the same, {number} of {count}"));
        }
        first.message += &format!(" ({count} times in this net)");
        merged.push((first, count));
    }
    merged
}

/// Keeps the first problems of one code. The last of those takes over the effect of the others.
fn cut_off(mut problems: Counted) -> impl Iterator<Item = Problem> {
    let first = &problems[0].0;
    let shown = match first.severity {
        Severity::Error => MOST_OF_A_KIND,
        // Each of these is about another kind of label.
        _ if first.code == codes::IGNORED_LABEL => MOST_OF_A_KIND,
        _ => MOST_REPEATS,
    };
    if problems.len() > shown {
        let hidden = problems.split_off(shown);
        let last = &mut problems[shown - 1].0;
        let more: usize = hidden.iter().map(|(_, count)| count).sum();
        last.message += &format!(" (and {more} more like it, not shown)");
        for (problem, _) in hidden {
            last.effect = last.effect.max(problem.effect);
        }
    }
    problems.into_iter().map(|(problem, _)| problem)
}

#[cfg(test)]
mod tests {
    use crate::pnml::Effect;
    use crate::pnml::fixture::Read;

    fn arcs(count: usize, arc: impl Fn(usize) -> String) -> Read {
        Read::net(&(0..count).map(arc).collect::<String>())
    }

    #[test]
    fn one_missing_node_is_one_error() {
        let read = arcs(100, |_| "<arc source='t' target='gone'/>".to_owned());
        let problem = &read.says(&["unknown-node"]).model.problems[0];
        assert!(problem.message.ends_with("`gone` (100 times in this net)"));
        assert_eq!(problem.related[0].1, "the same, 2 of 100");
    }

    #[test]
    fn what_is_cut_off_is_counted() {
        let read = arcs(100, |n| format!("<arc source='t' target='gone{n}'/>"));
        let last = &read.says(&["unknown-node"; 20]).model.problems[19];
        assert!(last.message.ends_with("(and 80 more like it, not shown)"));
    }

    #[test]
    fn what_is_cut_off_keeps_its_effect() {
        let read = arcs(5, |n| {
            let label = if n < 4 { "weight" } else { "type" };
            format!("<place id='p{n}'/><arc source='t' target='p{n}' {label}='x{n}'/>")
        });
        assert_eq!(
            read.says(&["unsupported-arc"; 3]).model.effect(),
            Effect::Undecided
        );
    }
}
