//! The nodes that the rules must leave alone, in a net that is judged by its declared markings.

use crate::net::{Net, Node, Scope};

pub(crate) struct Pins<'n> {
    net: &'n Net,
    /// For each place, whether a declared marking marks it. Empty where the usual start and end
    /// places are all that matters, since no rule removes those.
    is_declared: Vec<bool>,
    pins_all: bool,
}

impl<'n> Pins<'n> {
    pub(crate) fn new(net: &'n Net, scope: &Scope) -> Self {
        let boundary = &scope.boundary;
        let mut is_declared = Vec::new();
        if scope.workflow.is_none() {
            is_declared.resize(net.place_count(), false);
            for marking in boundary.goal.finals().iter().chain([&boundary.initial]) {
                marking
                    .places()
                    .for_each(|place| is_declared[place.index()] = true);
            }
        }
        // A shortcut could skip a marking that lies between two final markings, which is a fault.
        let pins_all = boundary.goal.is_nested();
        Self {
            net,
            is_declared,
            pins_all,
        }
    }

    pub(crate) fn contains(&self, node: Node) -> bool {
        if self.is_declared.is_empty() {
            return false;
        }
        self.pins_all
            || match node {
                Node::Place(place) => self.is_declared[place.index()],
                // A shortcut into one with no output would hide a token that is left at the end.
                Node::Transition(one) => {
                    self.net.inputs(one).is_empty() || self.net.outputs(one).is_empty()
                }
            }
    }
}
