//! Writes the transitions that a reduction made as composed transformers.
//!
//! Each original is copied into the declarations once, and each term that is used twice gets a
//! name. So the text stays linear in size, however many reductions follow each other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::Behaviour;
use super::{Model, Origin, Outline, quoted};
use crate::net::{PlaceId, TransitionId};
use crate::reduce::{Residual, Term, TermId, Terms};

/// A term goes on in a new line once its line is this long.
const LINE_WIDTH: usize = 80;
const LONGEST_NAME_PART: usize = 24;
const INDENT: &str = "  ";

/// The text to put into the file. It is plain text with `\n` between lines, and still needs
/// escaping for XML. Any indentation may be added to each line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Composition {
    /// For each transition of the residual, its new transformer; `None` if it keeps its own.
    /// A composed transition that the steps copied but did not remove gets a new text too.
    pub(crate) transformers: Vec<Option<String>>,
    /// Lines to add at the end of the last declarations. No declaration ever needs to be dropped.
    pub(crate) declarations: Vec<String>,
}

struct Writer<'m> {
    model: &'m Model,
    outline: Outline,
    /// The terms that have a name in the file, or are getting one.
    names: FxHashMap<TermId, String>,
    taken: FxHashSet<String>,
    /// For each wanted name, the last number tried behind it.
    numbers: FxHashMap<String, usize>,
    declarations: Vec<String>,
}

impl Model {
    /// The notation for `residual`, which some steps made of the net that the model was built for.
    /// Whether those steps keep the data's meaning is for `Data::harm` to say.
    pub(crate) fn compose(
        &self,
        terms: &Terms,
        residual: &Residual,
    ) -> Result<Composition, String> {
        if self.has_errors {
            return Err("the colors or transformers have errors".to_owned());
        }
        if !self.can_copy_cases() {
            return Err(
                "the net mixes versions 1 and 2 of the notation; upgrade it first".to_owned(),
            );
        }
        let mut writer = Writer::new(self, terms);
        let roots: Vec<TermId> = residual
            .transitions
            .iter()
            .map(|&term| writer.outline.of(term))
            .collect();
        let is_new = |term: TermId| !matches!(terms.get(term), Term::Original(_));
        let is_written =
            |at: usize| is_new(residual.transitions[at]) || roots[at].index() < self.terms.len();
        let written: Vec<TermId> = (0..roots.len())
            .filter(|&at| is_written(at))
            .map(|at| roots[at])
            .collect();
        let mut uses: Vec<_> = writer
            .outline
            .uses(&written, |id| writer.names.contains_key(&id))
            .into_iter()
            .collect();
        uses.retain(|(id, _)| !writer.names.contains_key(id));
        uses.sort_unstable();

        let removed = (0..self.sources.places.len())
            .map(PlaceId::new)
            .filter(|&place| residual.place_of(place).is_none());
        removed.for_each(|place| writer.declare_place(place));
        writer.declare_transitions(uses.iter().map(|&(id, _)| id));
        let renamed = writer.declare_terms(&uses);
        let transformers = (0..roots.len())
            .map(|at| {
                (is_new(residual.transitions[at]) || renamed.contains(&roots[at]))
                    .then(|| writer.term(roots[at]))
            })
            .collect();
        if let Some(line) = writer
            .declarations
            .iter()
            .find(|line| line.contains(['\n', '\r']))
        {
            return Err(format!(
                "an id has a line break, which the notation cannot hold: {line:?}"
            ));
        }
        Ok(Composition {
            transformers,
            declarations: writer.declarations,
        })
    }
}

/// The lines of some cases, without their indentation.
fn case_lines(text: &str) -> Vec<&str> {
    text.split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect()
}

impl<'m> Writer<'m> {
    fn new(model: &'m Model, terms: &Terms) -> Self {
        let mut declared: Vec<_> = model
            .named_terms
            .iter()
            .filter_map(|(name, id)| Some(((*id)?, name.clone())))
            .collect();
        declared.sort_unstable();
        Self {
            model,
            outline: Outline::new(model, terms),
            names: declared.into_iter().collect(),
            taken: model.named_terms.keys().cloned().collect(),
            numbers: FxHashMap::default(),
            declarations: Vec::new(),
        }
    }

    fn fresh_name(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }

    fn declare_place(&mut self, place: PlaceId) {
        let color = self
            .model
            .written_color(place)
            .map(|color| format!(": {color}"))
            .unwrap_or_default();
        self.declarations.push(format!(
            "place {}{color}",
            quoted(self.model.place_id(place))
        ));
    }

    /// All that follows the name in the transition's declaration, line by line.
    fn definition(&self, id: TransitionId) -> Vec<String> {
        let (model, transition) = (self.model, &self.model.transitions[id.index()]);
        let ids = |places: &[PlaceId]| {
            let mut ids: Vec<_> = places
                .iter()
                .map(|&place| quoted(model.place_id(place)))
                .collect();
            ids.sort_unstable();
            ids.join(", ")
        };
        let head = format!(
            ": {} -> {}",
            ids(&transition.inputs),
            ids(&transition.outputs)
        );
        let cases = match id.index().checked_sub(model.sources.transitions.len()) {
            _ if !matches!(transition.behaviour, Behaviour::Cases(_)) => None,
            None => Some(model.sources.text(Origin::Transformer(id))),
            Some(removed) => {
                let site = model.removed_transitions[removed].cases.as_ref();
                site.map(|site| &model.sources.text(site.origin)[site.span.clone()])
            }
        };
        let Some(cases) = cases else {
            return vec![head];
        };
        let cases = case_lines(cases)
            .into_iter()
            .map(|line| format!("{INDENT}{line}"));
        [format!("{head} {{")]
            .into_iter()
            .chain(cases)
            .chain(["}".to_owned()])
            .collect()
    }

    /// Declares the originals among these terms. An earlier copy serves again if it is still the
    /// same.
    fn declare_transitions(&mut self, terms: impl Iterator<Item = TermId>) {
        let model = self.model;
        let mut copies: FxHashMap<Vec<String>, Vec<&str>> = FxHashMap::default();
        for removed in
            (model.sources.transitions.len()..model.transitions.len()).map(TransitionId::new)
        {
            copies
                .entry(self.definition(removed))
                .or_default()
                .push(model.transition_id(removed));
        }
        for term in terms {
            let Term::Original(transition) = self.outline.terms[term.index()] else {
                continue;
            };
            let (id, mut lines) = (model.transition_id(transition), self.definition(transition));
            let is_copy = |name: &&&str| {
                name.strip_prefix(id).is_some_and(|suffix| {
                    suffix.is_empty()
                        || suffix
                            .strip_prefix('_')
                            .is_some_and(|number| number.parse::<usize>().is_ok())
                })
            };
            let name = match copies
                .get(&lines)
                .and_then(|names| names.iter().find(is_copy))
            {
                Some(&name) => name.to_owned(),
                None => {
                    let name = self.fresh_name(id);
                    lines[0] = format!("transition {}{}", quoted(&name), lines[0]);
                    self.declarations.append(&mut lines);
                    name
                }
            };
            self.names.insert(term, name);
        }
    }

    /// Names and declares the terms that are used more than once. `uses` is in ascending order.
    fn declare_terms(&mut self, uses: &[(TermId, usize)]) -> FxHashSet<TermId> {
        let mut ends: Vec<(TransitionId, TransitionId)> =
            Vec::with_capacity(self.outline.terms.len());
        for &term in &self.outline.terms {
            ends.push(match term {
                Term::Original(transition) => (transition, transition),
                Term::Union(a, b) | Term::Sequence(a, b) => (ends[a.index()].0, ends[b.index()].1),
                Term::Closure(body) => ends[body.index()],
            });
        }
        let part = |transition| {
            let characters = self
                .model
                .transition_id(transition)
                .chars()
                .take(LONGEST_NAME_PART);
            characters
                .map(|character| {
                    if character.is_alphanumeric() {
                        character
                    } else {
                        '_'
                    }
                })
                .collect::<String>()
        };
        let mut declared = FxHashSet::default();
        for &(id, _) in uses.iter().filter(|&&(_, count)| count > 1) {
            let (first, last) = ends[id.index()];
            let name = self.fresh_name(&match self.outline.terms[id.index()] {
                Term::Original(_) => continue,
                Term::Union(..) => format!("{}_or_{}", part(first), part(last)),
                Term::Sequence(..) => format!("{}_to_{}", part(first), part(last)),
                Term::Closure(_) => format!("{}_loop", part(first)),
            });
            let text = format!("term {} {}", quoted(&name), self.term(id));
            self.declarations
                .extend(text.split('\n').map(str::to_owned));
            self.names.insert(id, name);
            declared.insert(id);
        }
        declared
    }

    fn term(&self, root: TermId) -> String {
        let (mut text, mut line_start) = ("= ".to_owned(), 0);
        let name = |id| self.names.get(&id).map(|name| quoted(name).into_owned());
        self.outline.print(root, false, name, |piece| {
            if matches!(piece, " ; " | " | ") && text.len() - line_start > LINE_WIDTH {
                line_start = text.len();
                text.push_str("\n ");
            }
            text.push_str(piece);
            true
        });
        text
    }
}
