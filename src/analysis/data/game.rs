//! The token game on a colored net: the values that a firing may take and put.

use super::colored::Data;
use super::moves::MOST_PICKS;
use super::{Analyzer, Answer, optional};
use crate::analysis::game::{Action, Choice, Choices, DataRules, Outlook, Slot, State};
use crate::base::cancel::Cancel;
use crate::data::{Budget, Column, Formula, INPUT, OUTPUT, Relation, Track, Value};
use crate::net::PlaceId;

/// Whether a case can still end is asked after each click, and gets this part of the budget.
const OUTLOOK_SHARE: u64 = 4;
/// The rows that describe the allowed values.
const MOST_ROWS: usize = 6;

pub(crate) struct ColorRules<'d> {
    data: &'d Data,
    /// The budget of each question.
    nodes: u64,
    cancel: &'d Cancel,
}

impl<'d> ColorRules<'d> {
    /// The error says why the net's data has no meaning.
    pub(crate) fn new(data: &'d Data, nodes: u64, cancel: &'d Cancel) -> Answer<Self> {
        data.preferred().check_defined()?;
        Ok(Self {
            data,
            nodes,
            cancel,
        })
    }

    fn ask<T>(&self, question: impl Fn(&Analyzer, &Budget) -> Answer<T>) -> Answer<T> {
        self.data
            .ask(&Budget::new(self.nodes, self.cancel), question)
    }
}

impl Analyzer {
    /// That the tokens on this track of the places have these values.
    fn only_each(
        &self,
        places: &[PlaceId],
        track: Track,
        values: &[Value],
        budget: &Budget,
    ) -> Answer<Formula> {
        let each = places.iter().zip(values);
        let each = each.map(|(&place, value)| self.only(place, track, value, budget));
        Ok(Formula::all(each.collect::<Answer<_>>()?, budget)?)
    }

    /// The start is like a transition that puts any value on the start place.
    fn relation_of(&self, action: Action, budget: &Budget) -> Answer<Relation> {
        Ok(match action {
            Action::Fire(transition) => self.original(transition, budget)?.clone(),
            Action::Start => Relation {
                inputs: Vec::new(),
                outputs: vec![self.start_place],
                pairs: self.color(self.start_place, budget)?.moved(|_| OUTPUT),
            },
        })
    }

    fn choices(
        &self,
        state: &State,
        action: Action,
        limit: usize,
        budget: &Budget,
    ) -> Answer<Choices> {
        let relation = self.relation_of(action, budget)?;
        let columns: Vec<Column> = Column::all(&relation.outputs, INPUT).collect();
        let Choices {
            found: picks,
            mut are_all,
        } = picks(state, &relation.inputs);
        let mut found = Vec::new();
        for pick in picks {
            let inputs = self.only_each(&relation.inputs, INPUT, &pick, budget)?;
            let outputs = relation.image(&inputs, budget)?;
            if outputs.is_false() {
                continue;
            } else if found.len() == limit {
                are_all = false;
                break;
            }
            // One more than there is room for shows whether there are others.
            let room = limit - found.len();
            let list =
                |share: &Budget| Ok(self.relations.list(&outputs, &columns, room + 1, share)?);
            let listed = match columns.is_empty() {
                true => Some(vec![Vec::new()]),
                false => optional(budget.at_most(budget.left() / 4, list))?,
            };
            are_all &= listed.as_ref().is_some_and(|listed| listed.len() <= room);
            let listed = match listed {
                Some(listed) => listed,
                None => vec![self.pick(&outputs, &columns, budget)?.values],
            };
            found.extend(
                listed
                    .into_iter()
                    .take(room)
                    .map(|put| [pick.clone(), put].concat()),
            );
        }
        Ok(Choices { found, are_all })
    }

    fn describe_choices(
        &self,
        state: &State,
        action: Action,
        budget: &Budget,
    ) -> Answer<Vec<String>> {
        let relation = self.relation_of(action, budget)?;
        let picks = picks(state, &relation.inputs).found;
        let only = |pick: &Choice| self.only_each(&relation.inputs, INPUT, pick, budget);
        let inputs = Formula::any(picks.iter().map(only).collect::<Answer<_>>()?, budget)?;
        let table = |set: Formula, columns: Vec<Column>| {
            self.relations.table(&set, &columns, MOST_ROWS, budget)
        };
        Ok(match picks.len() {
            1 => {
                let outputs = Column::all(&relation.outputs, INPUT).collect();
                table(relation.image(&inputs, budget)?, outputs).lines(None)
            }
            _ => table(relation.pairs.and(&inputs, budget)?, relation.columns())
                .lines(Some(relation.inputs.len())),
        })
    }
}

/// The ways to take one token from each of the places. Tokens with equal values count once.
fn picks(state: &State, places: &[PlaceId]) -> Choices {
    let mut picks = Choices {
        found: vec![Vec::new()],
        are_all: true,
    };
    for &place in places {
        let mut values: Vec<&Value> = state.values_on(place).collect();
        values.dedup();
        picks.are_all &= picks.found.len() * values.len() <= MOST_PICKS;
        let longer = picks.found.iter().flat_map(|pick| {
            values
                .iter()
                .map(|&value| pick.iter().chain([value]).cloned().collect())
        });
        picks.found = longer.take(MOST_PICKS).collect();
    }
    picks
}

impl DataRules for ColorRules<'_> {
    fn slots(&self, action: Action) -> Vec<Slot> {
        let analyzer = self.data.preferred();
        let slots: Vec<(PlaceId, Slot)> = match action {
            Action::Start => vec![(analyzer.start_place, Slot::Put(analyzer.start_place))],
            Action::Fire(transition) => {
                let taken = analyzer.net.inputs(transition).iter();
                let put = analyzer.net.outputs(transition).iter();
                (taken.map(|arc| (arc.place, Slot::Taken(arc.place))))
                    .chain(put.map(|arc| (arc.place, Slot::Put(arc.place))))
                    .collect()
            }
        };
        let colored = slots.into_iter().filter(|slot| analyzer.is_colored(slot.0));
        colored.map(|slot| slot.1).collect()
    }

    fn read(&self, slot: Slot, text: &str) -> Result<Value, String> {
        let (Slot::Taken(place) | Slot::Put(place)) = slot else {
            unreachable!("a colored net has no variables")
        };
        let read = self.ask(|analyzer, budget| {
            let matching = match analyzer.relations.matching(text, place, budget)? {
                Ok(matching) => matching,
                Err(reason) => return Ok(Err(reason)),
            };
            let mut point = analyzer.pick(
                &matching,
                &[Column {
                    place,
                    track: INPUT,
                }],
                budget,
            )?;
            Ok(match matching.and_not(&point.formula, budget)?.is_false() {
                true => Ok(point.values.remove(0)),
                false => Err("it stands for several values".to_owned()),
            })
        });
        read.unwrap_or_else(|_| Err("working it out is past the budget".to_owned()))
    }

    fn allows(&self, state: &State, action: Action, choice: &[Value]) -> Option<bool> {
        let allows = self.ask(|analyzer, budget| {
            let Relation {
                inputs,
                outputs,
                pairs,
            } = analyzer.relation_of(action, budget)?;
            let (taken, put) = choice.split_at(inputs.len());
            let is_there = |(&place, value)| state.values_on(place).any(|held| held == value);
            let taken_part = analyzer.only_each(&inputs, INPUT, taken, budget)?;
            let put_part = analyzer.only_each(&outputs, OUTPUT, put, budget)?;
            let pair = taken_part.and(&put_part, budget)?.and(&pairs, budget)?;
            Ok(inputs.iter().zip(taken).all(is_there) && !pair.is_false())
        });
        allows.ok()
    }

    fn choices(&self, state: &State, action: Action, limit: usize) -> Choices {
        let choices = self.ask(|analyzer, budget| analyzer.choices(state, action, limit, budget));
        choices.unwrap_or_default()
    }

    fn describe(&self, state: &State, action: Action) -> Vec<String> {
        let lines = self.ask(|analyzer, budget| analyzer.describe_choices(state, action, budget));
        lines.unwrap_or_default()
    }

    fn outlook(&self, state: &State) -> Outlook {
        let budget = Budget::new(self.nodes / OUTLOOK_SHARE, self.cancel);
        match self
            .data
            .ask(&budget, |analyzer, share| analyzer.can_end(state, share))
        {
            Ok(true) => Outlook::Possible,
            Ok(false) => Outlook::Impossible,
            Err(_) => Outlook::Unknown,
        }
    }

    fn literals(&self) -> Vec<Value> {
        self.data.preferred().relations.model().literals()
    }
}
