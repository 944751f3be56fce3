//! Finds an order and a cap under which a task can be done, in slices of counted work.

use super::meter::{Halt, Meter, Metered};
use super::order::orders;
use super::space::Space;
use crate::net::{Marking, Net};

/// No estimate is reliable, so several orders race. These are their shares of a slice, in eighths.
const SHARES: [usize; 4] = [3, 3, 1, 1];
/// Each higher cap starts the search anew, so it rises in large steps.
const CAP_FACTOR: u64 = 4;
/// Up to this cap, a count with a weight added to it cannot overflow.
const HIGHEST_CAP: u64 = u64::MAX / 2;

pub(in crate::analysis) struct Exploration<'n> {
    net: &'n Net,
    initial: &'n Marking,
    /// Empty at first. Once one has found the reachable markings, it is the only one.
    spaces: Vec<Space<'n>>,
}

impl<'n> Exploration<'n> {
    pub(in crate::analysis) fn new(net: &'n Net, initial: &'n Marking) -> Self {
        Self {
            net,
            initial,
            spaces: Vec::new(),
        }
    }

    /// Works on the task until the meter runs out. A later call with the same task goes on from
    /// there. The task gives `None` if it needs a higher cap.
    pub(in crate::analysis) fn advance<T: Send>(
        &mut self,
        meter: &mut Meter,
        task: impl Fn(&mut Space<'n>) -> Metered<Option<T>> + Sync,
    ) -> Metered<T> {
        self.race(meter)?;
        loop {
            let space = &mut self.spaces[0];
            if let Some(result) = space.run(meter, usize::MAX, 0, &task)? {
                return Ok(result);
            }
            let cap = space.cap.saturating_mul(CAP_FACTOR);
            if cap > HIGHEST_CAP {
                return Err(Halt::Memory);
            }
            meter.charge(self.net.size());
            let (order, initial) = (space.order.clone(), self.initial.clone());
            *space = Space::new(self.net, initial, order, cap, meter.clone());
        }
    }

    fn bytes(&self) -> usize {
        self.spaces.iter().map(|space| space.forest.bytes()).sum()
    }

    /// The space in which a task was done.
    pub(in crate::analysis) fn into_space(mut self) -> Option<Space<'n>> {
        self.spaces.pop()
    }

    /// Leaves one space, unless the meter runs out first.
    fn race(&mut self, meter: &mut Meter) -> Metered<()> {
        if self.spaces.is_empty() {
            let tokens = self.initial.iter().map(|(_, tokens)| tokens);
            let weights = self.net.arcs().iter().map(|arc| u64::from(arc.weight));
            let cap = tokens.chain(weights).fold(1, u64::max);
            for order in orders(self.net, self.initial, SHARES.len(), meter)? {
                let space = Space::new(self.net, self.initial.clone(), order, cap, meter.clone());
                self.spaces.push(space);
            }
        }
        let whole: usize = SHARES.iter().take(self.spaces.len()).sum();
        let unit = meter.left() / whole;
        for (index, share) in SHARES.into_iter().enumerate() {
            if self.spaces.len() == 1 || index == self.spaces.len() {
                break;
            }
            let elsewhere = self.bytes() - self.spaces[index].forest.bytes();
            match self.spaces[index].run(meter, share * unit, elsewhere, Space::reachable) {
                Ok(_) => self.spaces = vec![self.spaces.swap_remove(index)],
                Err(Halt::Work) => {}
                // The most promising order goes on alone, with the memory of the others.
                Err(Halt::Memory) => self.spaces.truncate(1),
                Err(Halt::Cancelled) => return Err(Halt::Cancelled),
            }
        }
        match self.spaces.len() {
            1 => Ok(()),
            _ => Err(Halt::Work),
        }
    }
}
