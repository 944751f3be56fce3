//! Decides whether every case can end properly, from the set of all reachable markings.

use super::forest::Set;
use super::meter::Metered;
use super::runs::Run;
use super::space::Space;
use crate::net::{Goal, PlaceId, TransitionId};

/// Each run is a shortest one to a fault of its kind.
#[derive(Debug)]
pub(in crate::analysis) enum Conclusion {
    /// Every case can end properly. Says for each transition whether it can fire.
    Ends(Vec<bool>),
    /// Its last part can repeat forever, and leaves more tokens each time.
    Grows(Run),
    /// Two tokens lie on a place that may hold only one.
    Doubled(Run),
    Overshoots(Run),
    Stuck(Run),
    /// No proper end can be reached, and these transitions fire forever.
    Circles(Run, Vec<TransitionId>),
}

impl Space<'_> {
    /// `None` if the cap is too low to tell. Two tokens on one of the `single` places are a fault.
    ///
    /// If tokens stay on the end places, an overshoot always leads on to another fault, which shows
    /// the cause better. `is_overshoot_final` says that this is so.
    pub(in crate::analysis) fn conclude(
        &mut self,
        goal: &Goal,
        single: &[PlaceId],
        is_overshoot_final: bool,
    ) -> Metered<Option<Conclusion>> {
        let reachable = self.reachable()?;
        if let Some(run) = self.growing_run()? {
            return Ok(Some(Conclusion::Grows(run)));
        }
        let doubled = self.exceeding(reachable, single, 1)?;
        if doubled != Set::EMPTY {
            return Ok(Some(Conclusion::Doubled(self.run_to(doubled)?)));
        }
        let overshot = self.overshot(reachable, goal)?;
        if overshot != Set::EMPTY && !is_overshoot_final {
            return Ok(Some(Conclusion::Overshoots(self.run_to(overshot)?)));
        }
        let (dead, ended) = (self.dead(reachable)?, self.ended(reachable, goal)?);
        let stuck = self.difference(dead, ended)?;
        if stuck != Set::EMPTY {
            return Ok(Some(Conclusion::Stuck(self.run_to(stuck)?)));
        }
        if !self.overfull()?.is_empty() {
            return Ok(None);
        }
        let ending = self.leading_to(ended, reachable)?;
        let endless = self.difference(reachable, ending)?;
        if endless != Set::EMPTY {
            let inside = self.closed_loop(endless)?;
            let fires = self.firing_within(inside)?;
            let circling = self.net.transitions().filter(|t| fires[t.index()]);
            return Ok(Some(Conclusion::Circles(
                self.run_to(inside)?,
                circling.collect(),
            )));
        }
        Ok(Some(match overshot {
            Set::EMPTY => Conclusion::Ends(self.firing_within(reachable)?),
            _ => Conclusion::Overshoots(self.run_to(overshot)?),
        }))
    }
}
