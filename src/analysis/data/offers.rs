//! Which values reach each transition: found in the residual net, then handed down its terms.

use super::space::Space;
use super::{Analyzer, Answer, DataVerdict, REDUCTION_COST, Reduced, Work, optional};
use crate::data::{Bounded, Budget, Column, Description, Formula, INPUT, cached};
use crate::net::{PlaceId, TransitionId};
use crate::reduce::{Term, TermId};

/// A search of the whole net only adds detail to a verdict that is known, so it gets little.
const WHOLE_SEARCH_BUDGET: u64 = 1_000_000;

pub(super) struct ReachedValues {
    pub(super) space: Space,
    /// For each term, inputs with which it can be enabled, whether it takes them or not. Those are
    /// all of them, unless a fault inside a term keeps a parallel branch from being looked at.
    pub(super) offers: Vec<Formula>,
}

/// The values that can reach a place.
pub(crate) struct Reach<V = Description> {
    pub(crate) values: V,
    pub(crate) precision: Precision,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    Exact,
    /// There may be more values, in cases that cannot end.
    AtLeast,
    /// There may be fewer values.
    AtMost,
}

impl Analyzer {
    pub(super) fn reached(&self, budget: &Budget) -> Answer<&ReachedValues> {
        cached(&self.reached, || {
            self.reached_through(self.reduced(budget)?, budget)
        })
    }

    fn reached_through(&self, reduced: &Reduced, budget: &Budget) -> Answer<ReachedValues> {
        let (terms, roots) = (
            &reduced.reduction.terms,
            &reduced.reduction.residual.transitions,
        );
        let start = self.relations.values(
            [Column {
                place: self.start_place,
                track: INPUT,
            }],
            budget,
        )?;
        let space = Space::explore(self, reduced, &start, budget)?;
        let mut offers = vec![Formula::constant(false); terms.count()];
        for (root, offer) in roots.iter().zip(space.offers(roots.len(), budget)?) {
            offers[root.index()] = offer;
        }
        for id in (0..terms.count()).rev().map(TermId::new) {
            let offer = offers[id.index()].clone();
            if offer.is_false() {
                continue;
            }
            let relation = |term| self.relation(reduced, term, budget);
            let handed = match terms.get(id) {
                Term::Original(_) => Vec::new(),
                Term::Union(a, b) => vec![(a, Ok(offer.clone())), (b, Ok(offer))],
                Term::Closure(body) => vec![(body, relation(id)?.image(&offer, budget))],
                Term::Sequence(a, b) => {
                    let (outputs, next) = (relation(a)?.image(&offer, budget), relation(b)?);
                    let taken = outputs.and_then(|outputs| {
                        outputs.hiding(|column| !next.takes_from(column.place), budget)
                    });
                    vec![(a, Ok(offer)), (b, taken)]
                }
            };
            for (operand, values) in handed {
                let all = values.and_then(|values| offers[operand.index()].or(&values, budget));
                offers[operand.index()] = all.map_err(reduced.blame(Work::Search, operand))?;
            }
        }
        Ok(ReachedValues { space, offers })
    }

    /// All offers, even in a net with faults. `None` if that takes too long, since
    /// it needs a search of the whole net.
    pub(super) fn all_reached(
        &self,
        budget: &Budget,
    ) -> Answer<Option<(&Reduced, &ReachedValues)>> {
        let reduced = self.reduced(budget)?;
        if reduced.reduction.steps.is_empty() {
            return Ok(Some((reduced, self.reached(budget)?)));
        }
        let search = |share: &Budget| {
            share.spend(REDUCTION_COST * self.net.size())?;
            let unreduced = Reduced::unreduced(&self.net);
            self.reached_through(&unreduced, share)
                .map(|reached| (unreduced, reached))
        };
        let nodes = WHOLE_SEARCH_BUDGET.min(budget.left() / 2);
        let searched = optional(cached(&self.searched, || budget.at_most(nodes, search)))?;
        Ok(searched.map(|(unreduced, reached)| (unreduced, reached)))
    }

    /// Offers for each transition, and whether they are all.
    fn best_offers(&self, budget: &Budget) -> Answer<(&[Formula], bool)> {
        let known = &self.reached(budget)?.offers;
        if *self.verdict(budget)? == DataVerdict::Sound {
            return Ok((known, true));
        }
        Ok(self
            .all_reached(budget)?
            .map_or((known, false), |(_, whole)| (&whole.offers, true)))
    }

    pub(super) fn describe(
        &self,
        place: PlaceId,
        Reach { values, precision }: Reach<Formula>,
        rows: usize,
        budget: &Budget,
    ) -> Answer<Reach> {
        let columns = [Column {
            place,
            track: INPUT,
        }];
        let values = self.relations.describe(&values, &columns, rows, budget)?;
        Ok(Reach { values, precision })
    }

    pub(super) fn values_on(&self, place: PlaceId, budget: &Budget) -> Answer<Reach<Formula>> {
        self.check_defined()?;
        if place == self.start_place {
            return Ok(Reach {
                values: self.relations.values(
                    [Column {
                        place,
                        track: INPUT,
                    }],
                    budget,
                )?,
                precision: Precision::Exact,
            });
        }
        let (offers, is_exact) = self.best_offers(budget)?;
        let put_by = |transition: TransitionId| {
            let outputs = self
                .original(transition, budget)?
                .image(&offers[transition.index()], budget)?;
            outputs.hiding(|column| column.place != place, budget)
        };
        let values = self
            .net
            .producers(place)
            .iter()
            .map(|arc| put_by(arc.transition))
            .collect::<Bounded<_>>()?;
        Ok(Reach {
            values: Formula::any(values, budget)?,
            precision: if is_exact {
                Precision::Exact
            } else {
                Precision::AtLeast
            },
        })
    }
}
