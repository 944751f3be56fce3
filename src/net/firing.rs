//! The firing rule. Every search, replay and player moves its tokens through these functions.

use super::{ArcKind, Net, NetArc, PlaceId, TransitionId};

impl NetArc {
    /// Whether this many tokens on its place let the arc's transition fire.
    pub(crate) fn allows(&self, tokens: u64) -> bool {
        match self.kind {
            ArcKind::Input | ArcKind::Read => tokens >= u64::from(self.weight),
            ArcKind::Inhibitor => tokens < u64::from(self.weight),
            ArcKind::Output | ArcKind::Reset => true,
        }
    }

    /// The tokens on its place after the arc has had its effect.
    pub(crate) fn applied_to(&self, tokens: u64) -> u64 {
        match self.kind {
            ArcKind::Input => tokens - u64::from(self.weight),
            ArcKind::Output => tokens + u64::from(self.weight),
            ArcKind::Reset => 0,
            ArcKind::Read | ArcKind::Inhibitor => tokens,
        }
    }
}

impl Net {
    /// The arcs that can keep the transition from firing: input, read and inhibitor arcs.
    pub(crate) fn conditions(
        &self,
        transition: TransitionId,
    ) -> impl Iterator<Item = &NetArc> + Clone {
        let tests = self
            .special_arcs(transition)
            .iter()
            .filter(|arc| arc.kind != ArcKind::Reset);
        self.inputs(transition).iter().chain(tests)
    }

    /// The arcs that move tokens, in the order in which they act: inputs, resets, outputs.
    pub(crate) fn effects(&self, transition: TransitionId) -> impl Iterator<Item = &NetArc> {
        let resets = self
            .special_arcs(transition)
            .iter()
            .filter(|arc| arc.kind == ArcKind::Reset);
        self.inputs(transition)
            .iter()
            .chain(resets)
            .chain(self.outputs(transition))
    }

    /// Whether the transition can fire, where `tokens` counts the tokens on a place.
    pub(crate) fn is_enabled(
        &self,
        transition: TransitionId,
        tokens: impl Fn(PlaceId) -> u64,
    ) -> bool {
        self.conditions(transition)
            .all(|arc| arc.allows(tokens(arc.place)))
    }

    /// Fires an enabled transition. `tokens` has a count for each place.
    pub(crate) fn fire(&self, transition: TransitionId, tokens: &mut [u64]) {
        for arc in self.effects(transition) {
            let count = &mut tokens[arc.place.index()];
            *count = arc.applied_to(*count);
        }
    }
}
