//! What a solver makes of a case or a property.

/// The parts of a clause, each as a formula. They need not keep values inside their colors.
pub(super) struct Compiled<F> {
    /// For each pattern, that its token matches it.
    pub(super) matches: Vec<F>,
    pub(super) condition: F,
    pub(super) ensures: F,
}

impl<F> Compiled<F> {
    pub(super) fn convert<G: From<F>>(self) -> Compiled<G> {
        Compiled {
            matches: self.matches.into_iter().map(G::from).collect(),
            condition: self.condition.into(),
            ensures: self.ensures.into(),
        }
    }
}
