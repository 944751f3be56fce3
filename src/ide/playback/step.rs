//! What the players and the token game say about tokens, values and firings.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// All that a place holds.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Tokens {
    pub(crate) place: String,
    pub(crate) count: u64,
    /// In the notation. Empty for plain tokens, and where the run has no values.
    pub(crate) values: Vec<String>,
}

/// The value of a variable of a Data Petri net, or of a token. Both are plain text.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Assignment {
    /// That of the variable, or the id of the token's place.
    pub(crate) name: String,
    pub(crate) value: String,
}

/// One move of the token game. With no values at all, it leaves them open.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Step {
    /// Null for the choice of the input, which comes first where the start place has a color.
    pub(crate) transition: Option<String>,
    /// The tokens that it takes from colored places. One may be left out if its place has no other
    /// value.
    #[serde(default)]
    pub(crate) taken: Vec<Assignment>,
    /// The tokens that it puts on colored places, or the variables that it writes.
    #[serde(default)]
    pub(crate) written: Vec<Assignment>,
}
