//! Compares other texts for a transformer with the one that it has.
//!
//! Relations of different models cannot be compared. So the texts become the transitions of one
//! small net, beside the transition itself and its rivals.

use std::sync::Arc;

use crate::data::{
    Bounded, Budget, Formula, Model, NodeSource, Origin, Relation, Relations, Solver,
};
use crate::net::{Net, NetArc, TransitionId};

/// The most work for one text, so that a hard one leaves some for the others.
const NODES_PER_TEXT: u64 = 50_000;

pub(super) struct Probe<'a> {
    pub(super) model: &'a Model,
    pub(super) net: &'a Net,
    pub(super) solver: Solver,
    pub(super) transition: TransitionId,
    /// The transitions whose values it must not take away.
    pub(super) rivals: Vec<TransitionId>,
    pub(super) budget: &'a Budget<'a>,
}

/// What a text does, compared with another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Difference {
    None,
    /// It has more pairs, all for inputs that neither the other text nor a rival accepts.
    FillsGap,
    /// It has more pairs, some for inputs that were accepted.
    Overlaps,
    /// It lacks some pair.
    Loses,
    /// It has an error.
    Broken,
    Unknown,
}

impl Probe<'_> {
    /// The transitions are those with these texts, and then the rivals.
    fn relations(&self, texts: &[&str]) -> Arc<Relations> {
        let (old, mut arcs) = (self.model.sources(), Vec::new());
        let mut sources = old.clone();
        sources.transitions.clear();
        (sources.in_version_2).retain(|origin| !matches!(origin, Origin::Transformer(_)));
        let own = texts.iter().map(|&text| (self.transition, Some(text)));
        let rivals = self.rivals.iter();
        let rivals = rivals.map(|&rival| (rival, old.transitions[rival.index()].text.as_deref()));
        for (index, (original, text)) in own.chain(rivals).enumerate() {
            let transition = TransitionId::new(index);
            arcs.extend(
                self.net
                    .arcs_of(original)
                    .iter()
                    .map(|&arc| NetArc { transition, ..arc }),
            );
            sources.transitions.push(NodeSource {
                id: index.to_string(),
                text: text.map(str::to_owned),
            });
            if old.in_version_2.contains(&Origin::Transformer(original)) {
                sources.in_version_2.insert(Origin::Transformer(transition));
            }
        }
        let net = Net::new(self.net.place_count(), sources.transitions.len(), arcs);
        Relations::new(Arc::new(Model::new(&net, sources)), self.solver)
    }

    /// How each of the texts differs from `base`. Each is worked out when it is asked for.
    pub(super) fn compare(&self, base: &str, texts: &[String]) -> impl Iterator<Item = Difference> {
        let all: Vec<&str> = [base]
            .into_iter()
            .chain(texts.iter().map(String::as_str))
            .collect();
        let relations = self.relations(&all);
        let takers = [0]
            .into_iter()
            .chain(all.len()..all.len() + self.rivals.len());
        let accepted = self.budget.at_most(NODES_PER_TEXT, |share| {
            let domain = |index| {
                relations
                    .transition(TransitionId::new(index), share)?
                    .domain(share)
            };
            Formula::any(takers.map(domain).collect::<Bounded<_>>()?, share)
        });
        (1..all.len()).map(TransitionId::new).map(move |other| {
            if !relations.model().is_defined(other) {
                return Difference::Broken;
            }
            let found = self.budget.at_most(NODES_PER_TEXT, |share| {
                let accepted = accepted.as_ref().map_err(|&stop| stop)?;
                let base = relations.transition(TransitionId::new(0), share)?;
                difference(base, relations.transition(other, share)?, accepted, share)
            });
            found.unwrap_or(Difference::Unknown)
        })
    }

    /// The first of the texts that does what `base` does to each input that anything accepts.
    pub(super) fn first_like(&self, base: &str, texts: &[String]) -> Option<usize> {
        let is_like = |found| matches!(found, Difference::None | Difference::FillsGap);
        self.compare(base, texts).position(is_like)
    }
}

fn difference(
    base: &Relation,
    other: &Relation,
    accepted: &Formula,
    budget: &Budget,
) -> Bounded<Difference> {
    if !base.pairs.and_not(&other.pairs, budget)?.is_false() {
        return Ok(Difference::Loses);
    }
    let gained = other.pairs.and_not(&base.pairs, budget)?;
    Ok(if gained.is_false() {
        Difference::None
    } else if gained.and(accepted, budget)?.is_false() {
        Difference::FillsGap
    } else {
        Difference::Overlaps
    })
}
