//! The firing rule. Every search, replay and player moves its tokens through these functions.

use std::collections::BTreeMap;

use super::marking::Marking;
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
            ArcKind::Input => tokens.saturating_sub(u64::from(self.weight)),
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

    /// Fires the transition. `tokens` has a count for each place. If the transition is not enabled,
    /// it takes the tokens that are there.
    pub(crate) fn fire(&self, transition: TransitionId, tokens: &mut [u64]) {
        for arc in self.effects(transition) {
            let count = &mut tokens[arc.place.index()];
            *count = arc.applied_to(*count);
        }
    }

    /// The marking after an enabled transition has fired.
    pub(crate) fn after(&self, marking: &Marking, transition: TransitionId) -> Marking {
        let mut counts: BTreeMap<PlaceId, u64> = marking.iter().collect();
        for arc in self.effects(transition) {
            let count = counts.entry(arc.place).or_default();
            *count = arc.applied_to(*count);
        }
        counts.into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::net::Marking;
    use crate::net::sketch::Sketch;

    #[test]
    fn each_kind_of_arc_has_its_condition() {
        let sketch = Sketch::new("t: a*2 ?b !c*2 ~d -> o");
        let is_enabled = |text| {
            let marking = sketch.marking(text);
            sketch
                .net
                .is_enabled(sketch.transition("t"), |place| marking.tokens(place))
        };
        assert_eq!(
            ["a*2 b", "a*2 b c", "a b", "a*2", "a*2 b c*2"].map(is_enabled),
            [true, true, false, false, false]
        );
    }

    #[test]
    fn a_reset_comes_before_the_outputs() {
        let sketch = Sketch::new("t: a*2 ?b ~d -> d o*3");
        let mut tokens = sketch
            .marking("a*3 b d*5")
            .to_counts(sketch.net.place_count());
        sketch.net.fire(sketch.transition("t"), &mut tokens);
        assert_eq!(Marking::from_counts(&tokens), sketch.marking("a b d o*3"));
    }
}
