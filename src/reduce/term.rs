//! The shared graph of terms that says what each reduced transition stands for.

use crate::base::index::index_type;
use crate::net::TransitionId;

index_type!(
    /// A term's operands always have smaller ids, so a pass in id order needs no recursion.
    TermId
);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Term {
    Original(TransitionId),
    /// Either operand. Both have the same input and output places.
    Union(TermId, TermId),
    /// The first, then the second, whose inputs are all among the outputs of the first.
    Sequence(TermId, TermId),
    /// The operand, zero or more times. Its output places are its input places.
    Closure(TermId),
}

impl Term {
    pub(crate) fn operands(self) -> impl DoubleEndedIterator<Item = TermId> {
        let operands = match self {
            Term::Original(_) => [None, None],
            Term::Union(a, b) | Term::Sequence(a, b) => [Some(a), Some(b)],
            Term::Closure(body) => [Some(body), None],
        };
        operands.into_iter().flatten()
    }
}

/// The original transitions that a term starts and ends with, and how many it is written with.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TermEnds {
    pub(crate) first: TransitionId,
    pub(crate) last: TransitionId,
    pub(crate) size: u32,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Terms(Vec<Term>);

impl Terms {
    /// Starts with one term for each original transition, at that transition's index.
    pub(super) fn new(transitions: usize) -> Self {
        Self(
            (0..transitions)
                .map(|index| Term::Original(TransitionId::new(index)))
                .collect(),
        )
    }

    pub(super) fn add(&mut self, term: Term) -> TermId {
        self.0.push(term);
        TermId::new(self.0.len() - 1)
    }

    pub(crate) fn get(&self, id: TermId) -> Term {
        self.0[id.index()]
    }

    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    /// In the order of their ids.
    pub(crate) fn all(&self) -> impl Iterator<Item = Term> {
        self.0.iter().copied()
    }

    /// One for each term.
    pub(crate) fn ends(&self) -> Vec<TermEnds> {
        let mut ends: Vec<TermEnds> = Vec::with_capacity(self.0.len());
        for term in self.all() {
            ends.push(match term {
                Term::Original(transition) => TermEnds {
                    first: transition,
                    last: transition,
                    size: 1,
                },
                Term::Union(a, b) | Term::Sequence(a, b) => {
                    let (a, b) = (ends[a.index()], ends[b.index()]);
                    TermEnds {
                        first: a.first,
                        last: b.last,
                        size: a.size.saturating_add(b.size),
                    }
                }
                Term::Closure(body) => ends[body.index()],
            });
        }
        ends
    }

    /// The original transitions that the given terms stand for, each once, from left to right.
    pub(crate) fn originals(&self, roots: impl IntoIterator<Item = TermId>) -> Vec<TransitionId> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut open: Vec<TermId> = roots.into_iter().collect();
        open.reverse();
        let mut originals = Vec::new();
        while let Some(id) = open.pop() {
            if seen.insert(id) {
                match self.get(id) {
                    Term::Original(transition) => originals.push(transition),
                    term => open.extend(term.operands().rev()),
                }
            }
        }
        originals
    }

    /// Turns firings of terms into firings of original transitions, by the shortest way through
    /// each. `None` if that takes more than `limit` of them.
    pub(crate) fn shortest_run(
        &self,
        firings: &[TermId],
        limit: usize,
    ) -> Option<Vec<TransitionId>> {
        let mut length: Vec<u32> = Vec::with_capacity(self.0.len());
        for term in &self.0 {
            length.push(match *term {
                Term::Original(_) => 1,
                Term::Union(a, b) => length[a.index()].min(length[b.index()]),
                Term::Sequence(a, b) => length[a.index()].saturating_add(length[b.index()]),
                Term::Closure(_) => 0,
            });
        }
        if firings
            .iter()
            .map(|id| length[id.index()] as usize)
            .sum::<usize>()
            > limit
        {
            return None;
        }
        let mut run = Vec::new();
        let mut open: Vec<TermId> = firings.iter().rev().copied().collect();
        while let Some(id) = open.pop() {
            match self.get(id) {
                Term::Original(transition) => run.push(transition),
                Term::Union(a, b) => open.push(if length[b.index()] < length[a.index()] {
                    b
                } else {
                    a
                }),
                Term::Sequence(a, b) => open.extend([b, a]),
                Term::Closure(_) => {}
            }
        }
        Some(run)
    }
}
