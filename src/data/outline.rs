//! One graph for the terms of a reduction and the terms already in the file, and its printing.

use rustc_hash::FxHashMap;

use super::Model;
use super::model::Behaviour;
use crate::net::TransitionId;
use crate::reduce::{Term, TermId, Terms};

/// A term of more transitions does not fit into a hover. So many levels around one are shown then.
const MOST_NAMES: usize = 60;
const LEVELS_AROUND: usize = 8;
/// In bytes, since names can be of any length.
const LONGEST_SHOWN: usize = 2000;

/// A graph of terms whose originals are the model's transitions, removed ones included.
pub(crate) struct Outline {
    /// The model's terms, then those of the reduction.
    pub(super) terms: Vec<Term>,
    /// For each term of the reduction, the one that stands for it here.
    imported: Vec<TermId>,
    /// How many places each term takes from and puts on.
    arities: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Union,
    Sequence,
    Closure,
}

enum Piece {
    Text(&'static str),
    /// A term, in a position where it needs parentheses unless it binds this tightly.
    Term(TermId, Binding),
}

impl Outline {
    /// A composed transition of the net becomes its term.
    pub(crate) fn new(model: &Model, reduction: &Terms) -> Self {
        let mut outline = Self {
            terms: Vec::new(),
            imported: Vec::new(),
            arities: Vec::new(),
        };
        for &term in &model.terms {
            outline.add(model, term);
        }
        for id in (0..reduction.count()).map(TermId::new) {
            let term = match reduction.get(id) {
                Term::Original(transition) => match model.transitions[transition.index()].behaviour
                {
                    Behaviour::Composed(term) => {
                        outline.imported.push(term);
                        continue;
                    }
                    _ => Term::Original(transition),
                },
                Term::Union(a, b) => Term::Union(outline.of(a), outline.of(b)),
                Term::Sequence(a, b) => Term::Sequence(outline.of(a), outline.of(b)),
                Term::Closure(body) => Term::Closure(outline.of(body)),
            };
            let added = outline.add(model, term);
            outline.imported.push(added);
        }
        outline
    }

    fn add(&mut self, model: &Model, term: Term) -> TermId {
        self.arities.push(match term {
            Term::Original(transition) => {
                let transition = &model.transitions[transition.index()];
                (transition.inputs.len(), transition.outputs.len())
            }
            Term::Union(a, _) | Term::Closure(a) => self.arities[a.index()],
            Term::Sequence(a, b) => {
                let (first, second) = (self.arities[a.index()], self.arities[b.index()]);
                (first.0, first.1 + second.1 - second.0)
            }
        });
        self.terms.push(term);
        TermId::new(self.terms.len() - 1)
    }

    pub(super) fn of(&self, term_of_reduction: TermId) -> TermId {
        self.imported[term_of_reduction.index()]
    }

    /// The term of the reduction that holds a transition of the net, for people to read, and
    /// whether that is all of it. Of a long term, only the part around the transition is shown.
    pub(crate) fn around(
        &self,
        roots: &[TermId],
        transition: TransitionId,
        name: impl Fn(TransitionId) -> String,
    ) -> Option<(String, bool)> {
        let target = self.of(TermId::new(transition.index()));
        let (mut holds, mut sizes) = (
            vec![false; self.terms.len()],
            vec![0usize; self.terms.len()],
        );
        for (at, term) in self.terms.iter().enumerate() {
            holds[at] =
                at == target.index() || term.operands().any(|operand| holds[operand.index()]);
            sizes[at] = term
                .operands()
                .map(|operand| sizes[operand.index()])
                .reduce(usize::saturating_add)
                .unwrap_or(1);
        }
        let holding = |id: &TermId| holds[id.index()];
        let root = roots
            .iter()
            .map(|&root| self.of(root))
            .filter(holding)
            .max_by_key(|root| sizes[root.index()])?;
        let is_whole = sizes[root.index()] <= MOST_NAMES;
        let path: Vec<TermId> = std::iter::successors(Some(root), |id| {
            self.terms[id.index()].operands().find(holding)
        })
        .collect();
        let shown = if is_whole {
            root
        } else {
            path[path.len().saturating_sub(LEVELS_AROUND)]
        };
        let leaf = |id: TermId| match self.terms[id.index()] {
            Term::Original(transition) => Some(name(transition)),
            _ => (!is_whole && !holding(&id) && sizes[id.index()] > LEVELS_AROUND)
                .then(|| "…".to_owned()),
        };
        let mut text = String::new();
        self.print(shown, true, leaf, |piece| {
            let has_room = text.len() < LONGEST_SHOWN;
            text.push_str(if has_room { piece } else { "…" });
            has_room
        });
        Some((text, is_whole))
    }

    /// Hands the text to `write` piece by piece, until that returns `false`. With `factor`,
    /// `a ; b | a ; c` is shown as `a ; (b | c)`.
    pub(super) fn print(
        &self,
        root: TermId,
        factor: bool,
        name: impl Fn(TermId) -> Option<String>,
        mut write: impl FnMut(&str) -> bool,
    ) {
        let mut open = vec![Piece::Term(root, Binding::Union)];
        while let Some(piece) = open.pop() {
            let goes_on = match piece {
                Piece::Text(text) => write(text),
                Piece::Term(id, needed) => match name(id) {
                    Some(name) => write(&name),
                    None => {
                        let (binding, pieces) = self.pieces(id, factor);
                        open.extend((binding < needed).then_some(Piece::Text(")")));
                        open.extend(pieces.into_iter().rev());
                        binding >= needed || write("(")
                    }
                },
            };
            if !goes_on {
                return;
            }
        }
    }

    fn pieces(&self, id: TermId, factor: bool) -> (Binding, Vec<Piece>) {
        use Binding::{Closure, Sequence, Union};
        use Piece::Text;
        match self.terms[id.index()] {
            Term::Original(_) => unreachable!("every original has a name"),
            Term::Closure(body) => (Closure, vec![Piece::Term(body, Closure), Text("*")]),
            Term::Union(a, b) => match (self.terms[a.index()], self.terms[b.index()]) {
                (Term::Sequence(first, a), Term::Sequence(same, b)) if factor && first == same => {
                    let (first, a, b) = (
                        Piece::Term(first, Sequence),
                        Piece::Term(a, Union),
                        Piece::Term(b, Union),
                    );
                    (
                        Sequence,
                        vec![first, Text(" ; "), Text("("), a, Text(" | "), b, Text(")")],
                    )
                }
                _ => (
                    Union,
                    vec![Piece::Term(a, Union), Text(" | "), Piece::Term(b, Union)],
                ),
            },
            Term::Sequence(a, b) => {
                // Where tokens pass by, `a ; (b ; c)` keeps its parentheses: they show one parallel
                // branch, and without them `b` could seem to mark a place twice.
                let passes_by = self.arities[a.index()].1 > self.arities[b.index()].0;
                let second = Piece::Term(b, if passes_by { Closure } else { Sequence });
                (
                    Sequence,
                    vec![Piece::Term(a, Sequence), Text(" ; "), second],
                )
            }
        }
    }

    /// How often the roots and the terms below them use each term. Nothing below a term for which
    /// `is_closed` holds is counted.
    pub(super) fn uses(
        &self,
        roots: &[TermId],
        is_closed: impl Fn(TermId) -> bool,
    ) -> FxHashMap<TermId, usize> {
        let mut uses = FxHashMap::default();
        let mut open = roots.to_vec();
        while let Some(id) = open.pop() {
            let count = uses.entry(id).or_insert(0);
            *count += 1;
            if *count == 1 && !is_closed(id) {
                open.extend(self.terms[id.index()].operands());
            }
        }
        uses
    }
}
