//! The refinements of a transition. Each gives the id of the transition that the user asked for.

use super::Refiner;
use super::preconditions::Frame;
use crate::ide::edit::Refusal;
use crate::ide::edit::arcs::{Style, notation_of, place_in_notation};
use crate::ide::edit::cases::{Cases, passing_on};
use crate::net::Node;
use crate::snapshot::data;

/// A new transition that has taken over the inputs, or the outputs, of the refined one.
struct Relay {
    transition: String,
    /// The places between the two.
    places: Vec<String>,
    /// Those of them that stand for a place with data.
    carriers: Vec<Carrier>,
}

#[derive(Clone)]
struct Carrier {
    /// As the notation knows it.
    original: String,
    id: String,
    /// Empty if a case only names the place.
    color: String,
}

/// The transformer of a transition that passes on the values of the carriers.
fn passing<'c>(
    carriers: &'c [Carrier],
    ends: impl Fn(usize, &'c Carrier) -> (&'c str, Vec<&'c str>),
) -> String {
    let colored = carriers.iter().filter(|carrier| !carrier.color.is_empty());
    passing_on(
        &colored
            .enumerate()
            .map(|(index, carrier)| ends(index, carrier))
            .collect::<Vec<_>>(),
    )
}

impl Refiner<'_, '_> {
    pub(super) fn step_after_transition(&mut self) -> Result<String, Refusal> {
        Ok(self.relay(false, false)?.transition)
    }

    /// A new transition with the same arcs and the same transformer or guard.
    pub(super) fn alternative(&mut self) -> Result<String, Refusal> {
        let spots = self.room.beside(self.draft, &self.node, &[0]);
        let [copy] = self
            .draft
            .add_nodes([self.transition(spots[0], self.name)])?;
        let (ends, styles): (Vec<[String; 2]>, Vec<Style>) = {
            let picture = self.draft.picture();
            let lines = [
                picture.lines_into(&self.node),
                picture.lines_out_of(&self.node),
            ]
            .concat();
            let copied = lines
                .into_iter()
                .filter(|line| line.weight > 0)
                .map(|line| {
                    let ends = [&line.source, &line.target]
                        .map(|end| if *end == self.node { &copy } else { end }.clone());
                    (
                        ends,
                        Style {
                            kind: line.kind,
                            weight: line.weight,
                            bends: Vec::new(),
                        },
                    )
                });
            copied.unzip()
        };
        let arcs = self.draft.add_arcs(
            &ends
                .iter()
                .map(|[source, target]| [&**source, &**target])
                .collect::<Vec<_>>(),
        )?;
        self.draft.revise(|revision| {
            arcs.iter()
                .zip(&styles)
                .try_for_each(|(arc, style)| style.write(revision, arc))?;
            revision.copy_guard(&copy, revision.picture.shape(&self.node)?.element)?;
            revision.set_transformer(&copy, &notation_of(revision.picture, &self.node))
        })?;
        Ok(copy)
    }

    /// A new transition that runs beside this one.
    pub(super) fn parallel_to_transition(&mut self, frame: Frame) -> Result<String, Refusal> {
        let mut ends = Vec::new();
        for (is_before, needs_relay) in [(true, frame.needs_entry), (false, frame.needs_exit)] {
            ends.push(match needs_relay {
                true => vec![self.relay(is_before, true)?.transition],
                false => self.neighbours(&self.neighbours(&self.node, is_before)[0], is_before),
            });
        }
        self.branch(&ends[0], &ends[1])
    }

    /// A new transition that leads from after this one to before it.
    pub(super) fn repeat_transition(&mut self, frame: Frame) -> Result<String, Refusal> {
        let entry = frame
            .needs_entry
            .then(|| self.relay(true, true))
            .transpose()?;
        let exit = frame
            .needs_exit
            .then(|| self.relay(false, true))
            .transpose()?;
        let before = entry.as_ref().map_or_else(
            || self.neighbours(&self.node, true),
            |entry| entry.places.clone(),
        );
        let after = exit.as_ref().map_or_else(
            || self.neighbours(&self.node, false),
            |exit| exit.places.clone(),
        );
        let spots = self.room.beside(self.draft, &self.node, &[0]);
        let [back] = self
            .draft
            .add_nodes([self.transition(spots[0], self.name)])?;
        let mut arcs: Vec<[&str; 2]> = after.iter().map(|place| [place, &*back]).collect();
        arcs.extend(before.iter().map(|place| [&*back, place]));
        self.draft.add_arcs(&arcs)?;
        if let Some((entry, exit)) = entry.zip(exit).filter(|_| frame.reads_values) {
            self.remember_inputs(&entry, &exit, &back)?;
        }
        Ok(back)
    }

    /// Keeps a copy of each input value while the loop runs. So each round starts with values that
    /// the transformer accepts, and the loop has the same results as the transition had.
    fn remember_inputs(&mut self, entry: &Relay, exit: &Relay, back: &str) -> Result<(), Refusal> {
        let mut colored = entry.carriers.clone();
        colored.retain(|carrier| !carrier.color.is_empty());
        let spots = self
            .room
            .beside(self.draft, &self.node, &vec![0; colored.len()]);
        let places: Vec<_> = spots.into_iter().map(|spot| self.place(spot)).collect();
        let memories = self.draft.add_all_nodes(&places)?;
        let arcs = memories.iter().map(String::as_str).flat_map(|memory| {
            [
                [&*entry.transition, memory],
                [memory, back],
                [back, memory],
                [memory, &*exit.transition],
            ]
        });
        self.draft.add_arcs(&arcs.collect::<Vec<_>>())?;
        self.draft.revise(|revision| {
            for (memory, carrier) in memories.iter().zip(&colored) {
                revision.set_color(memory, &carrier.color)?;
            }
            let enter = passing(&colored, |index, carrier| {
                (&carrier.original, vec![&carrier.id, &memories[index]])
            });
            let again = passing(&colored, |index, carrier| {
                (&memories[index], vec![&carrier.id, &memories[index]])
            });
            revision.set_transformer(&entry.transition, &enter)?;
            revision.set_transformer(back, &again)
        })
    }

    /// The cases of the refined transition.
    fn cases(&self) -> Option<Cases<'_>> {
        let (view, picture) = (self.draft.view(), self.draft.picture());
        match picture.node(picture.shape_on(&self.node, None)?)? {
            Node::Transition(transition) if !view.model.notation.is_empty() => {
                Some(Cases::of(data::model(view), transition))
            }
            _ => None,
        }
    }

    /// Moves the input arcs, or the output arcs, to a new transition in a row with this one.
    fn relay(&mut self, is_before: bool, is_silent: bool) -> Result<Relay, Refusal> {
        let node = self.node.clone();
        let ordered = |outer: &str, inner: &str| -> [String; 2] {
            if is_before {
                [outer.into(), inner.into()]
            } else {
                [inner.into(), outer.into()]
            }
        };
        self.room
            .make(self.draft, &node, if is_before { 2 } else { 0 })?;
        let (mut arcs, mut carriers) = (Vec::new(), Vec::new());
        {
            let (picture, cases) = (self.draft.picture(), self.cases());
            for line in if is_before {
                picture.lines_into(&node)
            } else {
                picture.lines_out_of(&node)
            } {
                let place = if is_before {
                    &line.source
                } else {
                    &line.target
                };
                let (original, color) = (
                    place_in_notation(&picture, place).unwrap_or_default(),
                    notation_of(&picture, place),
                );
                let is_named = cases
                    .as_ref()
                    .is_some_and(|cases| cases.tokens_on(&original, is_before).next().is_some());
                if is_named || !color.is_empty() {
                    carriers.push(Carrier {
                        original,
                        id: String::new(),
                        color,
                    });
                }
                arcs.push((line.id.clone(), place.clone()));
            }
        }

        let step = if is_before { -1 } else { 1 };
        let spots = self.room.in_line(
            self.draft,
            &node,
            &[vec![2 * step], vec![step; carriers.len().max(1)]].concat(),
        );
        let mut nodes = vec![self.transition(spots[0], self.name.filter(|_| !is_silent))];
        nodes.extend(spots[1..].iter().map(|&spot| self.place(spot)));
        let mut places = self.draft.add_all_nodes(&nodes)?;
        let transition = places.remove(0);
        for (carrier, id) in carriers.iter_mut().zip(&places) {
            carrier.id.clone_from(id);
        }

        let own = self.cases().map(|cases| {
            cases.with_places(|token| {
                let carrier = carriers
                    .iter()
                    .find(|carrier| carrier.original == token.place);
                carrier
                    .filter(|_| token.is_input == is_before)
                    .map(|carrier| &*carrier.id)
            })
        });
        self.draft.revise(|revision| {
            for (arc, place) in &arcs {
                let [source, target] = ordered(place, &transition);
                if !revision.reconnect(arc, &source, &target)? {
                    return Err("an arc of this transition is written on another page".to_owned());
                }
            }
            revision.set_silent(&transition, is_silent)?;
            for carrier in &carriers {
                revision.set_color(&carrier.id, &carrier.color)?;
            }
            let text = passing(&carriers, |_, carrier| match is_before {
                true => (&carrier.original, vec![&carrier.id]),
                false => (&carrier.id, vec![&carrier.original]),
            });
            revision.set_transformer(&transition, &text)?;
            own.filter(|_| !carriers.is_empty())
                .iter()
                .try_for_each(|own| revision.set_transformer(&node, own))
        })?;
        let new_arcs: Vec<[String; 2]> = places
            .iter()
            .flat_map(|place| [ordered(&transition, place), ordered(place, &node)])
            .collect();
        self.draft.add_arcs(
            &new_arcs
                .iter()
                .map(|[source, target]| [&**source, &**target])
                .collect::<Vec<_>>(),
        )?;
        Ok(Relay {
            transition,
            places,
            carriers,
        })
    }
}
