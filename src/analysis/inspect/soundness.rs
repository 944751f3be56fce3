//! The weaker kinds of soundness: easy, weak and relaxed.

use super::answer::{Answer, Example};
use super::explorer::Explorer;
use crate::analysis::symbolic::Set;
use crate::base::cancel::Cancellable;
use crate::net::{Boundary, Goal, TransitionId};

#[derive(Debug)]
pub(crate) struct Soundness {
    pub(crate) boundary: Boundary,
    /// Some run ends properly.
    pub(crate) easy: Answer<()>,
    /// Every run can end properly, and none ends improperly.
    pub(crate) weak: Answer<(Failure, Example)>,
    /// A "no" lists the transitions that lie on no run that ends properly.
    pub(crate) relaxed: Answer<Vec<TransitionId>>,
}

/// How a marking shows that a net is not weakly sound.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Failure {
    /// If the case can end from there, it ends with the added tokens left over.
    Grows,
    Overshoots,
    CannotEnd,
}

impl Soundness {
    /// A sound net is sound in each weaker sense, too.
    pub(super) fn of_sound_net(boundary: &Boundary) -> Self {
        Self {
            boundary: boundary.clone(),
            easy: Answer::Yes,
            weak: Answer::Yes,
            relaxed: Answer::Yes,
        }
    }

    pub(super) fn is_known(&self) -> bool {
        [self.easy.holds(), self.weak.holds(), self.relaxed.holds()]
            .iter()
            .all(Option::is_some)
    }
}

impl Explorer<'_> {
    /// The boundary must have the explorer's initial marking.
    pub(super) fn soundness(&mut self, boundary: &Boundary) -> Cancellable<Soundness> {
        let goal = &boundary.goal;
        let easy = match self.ask(|space, reached| space.ended(reached, goal))? {
            Some(Set::EMPTY) if self.is_complete => Answer::No(()),
            Some(ended) if ended != Set::EMPTY => Answer::Yes,
            _ if self
                .nearby
                .find(|marking| goal.is_reached(marking))
                .is_some() =>
            {
                Answer::Yes
            }
            _ => Answer::Unknown,
        };
        let ending = self.ask(|space, reached| {
            let ended = space.ended(reached, goal)?;
            space.leading_to(ended, reached)
        })?;
        let on_the_way = match ending {
            Some(ending) => self.ask(|space, _| space.firing_within(ending))?,
            None => None,
        };
        let relaxed = self.missing(on_the_way).map_or(Answer::Unknown, |missing| {
            Answer::unless(Some(missing).filter(|missing| !missing.is_empty()))
        });
        Ok(Soundness {
            boundary: boundary.clone(),
            easy,
            weak: self.weak(goal, ending)?,
            relaxed,
        })
    }

    fn weak(
        &mut self,
        goal: &Goal,
        ending: Option<Set>,
    ) -> Cancellable<Answer<(Failure, Example)>> {
        if let Some(growth) = self.growth.clone() {
            return Ok(Answer::No((Failure::Grows, growth)));
        }
        let overshot = self.ask(|space, reached| space.overshot(reached, goal))?;
        let overshot = self.unless_any(overshot)?;
        if let Answer::No(example) = overshot {
            return Ok(Answer::No((Failure::Overshoots, example)));
        }
        let endless = match ending {
            Some(ending) => self.ask_of_all(|space, all| space.difference(all, ending))?,
            None => None,
        };
        Ok(match (overshot, self.unless_any(endless)?) {
            (_, Answer::No(example)) => Answer::No((Failure::CannotEnd, example)),
            (Answer::Yes, Answer::Yes) => Answer::Yes,
            _ => Answer::Unknown,
        })
    }
}
