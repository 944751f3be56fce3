//! Proposes changes of transformers for values that cannot go on. The analysis verifies them.

mod case;
mod probe;
mod rows;

use super::proposal::{Effect, Proposal};
use super::solver::Row;
use super::text::ast::{ExprKind, Line, Transformer};
use super::text::lexer::Version;
use super::text::parse_transformer;
use super::variants::{replaced, variants, with_bound};
use super::{Budget, Model, Origin, Solver, Table};
use crate::net::{Net, PlaceId, TransitionId};
use case::{Case, any_of};
use probe::{Difference, Probe};
use rows::Selection;

/// Of a longer transformer only the last cases are changed: those are the most general.
const MOST_CASES: usize = 3;
/// The sets of inputs that are tried where only an example is known.
const MOST_GUESSES: usize = 4;

/// The transformer of one transition, and the ways to change it.
pub(crate) struct Rewriter<'a> {
    text: &'a str,
    lines: Vec<Line>,
    version: Version,
    probe: Probe<'a>,
}

impl Model {
    /// The ends of the place's color, if that is one range of whole numbers.
    pub(crate) fn range(&self, place: PlaceId) -> Option<[Option<i64>; 2]> {
        let color = self.expanded_color(place)?;
        let (low, high) = color.split_once("..")?;
        let end = |end: &str| (!end.is_empty()).then(|| end.parse()).transpose().ok();
        Some([end(low)?, end(high)?])
    }
}

impl<'a> Rewriter<'a> {
    /// `None` unless the transformer is a list of cases. `rivals` compete for the same values.
    pub(crate) fn new(
        (model, net, solver): (&'a Model, &'a Net, Solver),
        transition: TransitionId,
        rivals: &[TransitionId],
        budget: &'a Budget<'a>,
    ) -> Option<Self> {
        let (sources, origin) = (model.sources(), Origin::Transformer(transition));
        let (text, version) = (sources.text(origin), sources.version(origin));
        let Transformer::Cases(cases) = parse_transformer(text, origin, version, &mut Vec::new())
        else {
            return None;
        };
        let probe = Probe {
            model,
            net,
            solver,
            transition,
            rivals: rivals
                .iter()
                .copied()
                .filter(|&one| one != transition)
                .collect(),
            budget,
        };
        Some(Self {
            text,
            lines: cases.lines,
            version,
            probe,
        })
    }

    fn cases(&self) -> impl DoubleEndedIterator<Item = Case<'_>> {
        let text = self.text;
        self.lines.iter().map(move |line| Case { text, line })
    }

    fn last_cases(&self) -> impl Iterator<Item = Case<'_>> {
        self.cases().rev().take(MOST_CASES)
    }

    fn proposal(&self, effect: Effect, text: String) -> Proposal {
        Proposal::of(effect, self.probe.transition, text)
    }

    fn difference(&self, text: &str) -> Difference {
        let texts = [text.to_owned()];
        let found = self.probe.compare(self.text, &texts).next();
        found.expect("there is one text")
    }

    /// Whether the text may accept more inputs, and leaves the others to whoever has them now.
    fn may_fill_gap(&self, text: &str) -> bool {
        matches!(
            self.difference(text),
            Difference::FillsGap | Difference::Unknown
        )
    }

    /// Lets each case in turn also apply to these inputs. Those that `loop_round` are accepted by
    /// a rival, which is of no use to them.
    pub(crate) fn accepting(&self, values: &Table, loop_round: bool) -> Vec<Proposal> {
        let accepting = |case: Case<'_>| {
            let selector = case.selector(true);
            let selections = values.rows.iter().map(|row| selector.select(row));
            self.widened(case, selections.collect(), loop_round)
        };
        self.last_cases().filter_map(accepting).collect()
    }

    /// The same where only one input is known: for all, and for those that share one part with it.
    pub(crate) fn accepting_like(&self, tokens: Vec<String>, loop_round: bool) -> Vec<Proposal> {
        let (variables, mut proposals) = (Vec::new(), Vec::new());
        let row = Row { tokens, variables };
        if let Some(case) = self.last_cases().next() {
            let example = case.selector(true).select(&row);
            let singles = example.conditions.iter().map(|one| vec![one.clone()]);
            for conditions in [Vec::new()].into_iter().chain(singles).take(MOST_GUESSES) {
                let patterns = example.patterns.clone();
                let guess = Selection {
                    patterns,
                    conditions,
                };
                proposals.extend(self.widened(case, vec![guess], loop_round));
            }
        }
        proposals
    }

    fn widened(
        &self,
        case: Case<'_>,
        selections: Vec<Selection>,
        loop_round: bool,
    ) -> Option<Proposal> {
        let is_fit = match self.difference(&case.accepting(&selections)) {
            Difference::FillsGap | Difference::Unknown => true,
            // Inputs that the case has no words for would all leave the loop at once.
            Difference::Overlaps => loop_round && case.describe(&selections).is_some(),
            Difference::None | Difference::Loses | Difference::Broken => false,
        };
        let write = |some: &[Selection]| case.accepting(some);
        let selections = is_fit.then(|| {
            shortened(selections, write, |base, texts| {
                self.probe.first_like(base, texts)
            })
        })?;
        let exact = write(&selections);
        let mut shorter = variants(self.text, &any_of(&selections));
        shorter.retain(|text| text.len() < exact.len());
        let found = self.probe.first_like(&exact, &shorter);
        let effect = match case.describe(&selections) {
            Some(inputs) => Effect::Accept(self.probe.transition, inputs),
            None => Effect::AcceptAll(self.probe.transition, case.tests().join(" and ")),
        };
        Some(self.proposal(effect, found.map_or(exact, |at| shorter.swap_remove(at))))
    }

    /// Lets a case also choose the bound of what it chooses from.
    pub(crate) fn loosening(&self) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        for case in self.last_cases() {
            for id in case.conjuncts().into_iter().filter(|&id| case.chooses(id)) {
                if let Some(new) = with_bound(case.source(id)) {
                    let text = replaced(self.text, case.line.exprs[id].span.clone(), &new);
                    proposals.push(self.proposal(Effect::Loosen(self.probe.transition, new), text));
                }
            }
        }
        proposals
    }

    /// Leaves out one part of a condition, for a transition that never fires.
    pub(crate) fn waiving(&self) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        for case in self.last_cases() {
            for (at, id) in case.conjuncts().into_iter().enumerate() {
                let mut others = case.operands();
                others.remove(at);
                let effect = Effect::Waive(self.probe.transition, case.source(id).to_owned());
                proposals.push(self.proposal(effect, case.with_condition(&others)));
            }
        }
        proposals
    }

    /// Puts the bound of a color in place of a result that is past it.
    pub(crate) fn clamping(&self) -> Vec<Proposal> {
        let Probe {
            model,
            net,
            transition,
            ..
        } = self.probe;
        let mut proposals = Vec::new();
        for case in self.last_cases() {
            for output in case.outputs() {
                let mut places = net.outputs(transition).iter().map(|arc| arc.place);
                let place = places.find(|&place| model.place_id(place) == output.place.text);
                let expr = &case.line.exprs[output.pattern];
                let Some((place, [low, high])) = place.and_then(|at| Some((at, model.range(at)?)))
                else {
                    continue;
                };
                for (bound, is_lower) in [(low, true), (high, false)] {
                    let is_fixed = matches!(expr.kind, ExprKind::Any | ExprKind::Number(_));
                    let Some(bound) = bound.filter(|_| !is_fixed && !case.chooses(output.pattern))
                    else {
                        continue;
                    };
                    let (function, past) = if is_lower { ("max", "<") } else { ("min", ">") };
                    let (span, result) = (expr.span.clone(), case.source(output.pattern));
                    let text = if self.version == Version::Two {
                        replaced(self.text, span, &format!("{function}({result}, {bound})"))
                    } else {
                        let mut conjuncts = case.operands();
                        conjuncts.push(format!("{result} {past} {bound}"));
                        let line = case.copy(&[(span, bound.to_string())], &conjuncts);
                        case.followed_by([line].into_iter())
                    };
                    let effect = Effect::Clamp {
                        transition,
                        place,
                        bound,
                        is_lower,
                    };
                    proposals.extend(
                        self.may_fill_gap(&text)
                            .then(|| self.proposal(effect, text)),
                    );
                }
            }
        }
        proposals
    }

    /// Keeps the transformer from putting these values. It must have just one case.
    pub(crate) fn withholding(&self, values: &Table) -> Option<Proposal> {
        let case = self.cases().next().filter(|_| self.lines.len() == 1)?;
        let selector = case.selector(false);
        let selections = Vec::from_iter(values.rows.iter().map(|row| selector.select(row)));
        if selections.iter().any(|one| one.conditions.is_empty()) {
            return None;
        }
        let requiring = |condition: &str| {
            case.with_condition(&[case.operands(), vec![condition.to_owned()]].concat())
        };
        let first_same = |base: &str, texts: &[String]| {
            let mut all = self.probe.compare(base, texts);
            all.position(|found| found == Difference::None)
        };
        let negation = |some: &[Selection]| format!("not ({})", any_of(some));
        let selections = shortened(selections, |some| requiring(&negation(some)), first_same);
        let mut condition = negation(&selections);
        let exact = requiring(&condition);
        // A single comparison reads better than a negation.
        let bad = any_of(&selections);
        let subject = bad
            .split(" in ")
            .next()
            .filter(|subject| subject.len() < bad.len());
        let comparison = subject.map_or_else(|| bad.clone(), |subject| format!("{subject} == 0"));
        let mut plain = variants(&comparison, &bad);
        if let Some(at) = first_same(
            &exact,
            &Vec::from_iter(plain.iter().map(|one| requiring(one))),
        ) {
            condition = plain.swap_remove(at);
        }
        let mut shorter = variants(self.text, &bad);
        let text = first_same(&exact, &shorter)
            .map_or(requiring(&condition), |at| shorter.swap_remove(at));
        Some(self.proposal(
            Effect::Require(vec![(self.probe.transition, condition)]),
            text,
        ))
    }
}

/// Leaves out rows and conditions for as long as `first_fit` finds a text that does the same.
fn shortened(
    mut selections: Vec<Selection>,
    write: impl Fn(&[Selection]) -> String,
    first_fit: impl Fn(&str, &[String]) -> Option<usize>,
) -> Vec<Selection> {
    let exact = write(&selections);
    loop {
        let mut smaller = Vec::new();
        for (row, selection) in selections.iter().enumerate() {
            let without_row = || [&selections[..row], &selections[row + 1..]].concat();
            smaller.extend((selections.len() > 1).then(without_row));
            for condition in 0..selection.conditions.len() {
                let mut others = selections.clone();
                others[row].remove(condition);
                smaller.push(others);
            }
        }
        match first_fit(
            &exact,
            &Vec::from_iter(smaller.iter().map(|one| write(one))),
        ) {
            Some(at) => selections = smaller.swap_remove(at),
            None => return selections,
        }
    }
}
