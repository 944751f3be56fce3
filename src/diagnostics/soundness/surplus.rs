//! Words the faults that leave more tokens than the declared markings allow.

use super::Wording;
use crate::analysis::{Surplus, SurplusKind};
use crate::diagnostics::Namer;

pub(super) fn word(namer: &Namer<'_>, surplus: &Surplus) -> Wording {
    let place = namer.name(surplus.place);
    let maker = surplus.maker.map(|maker| namer.name(maker));
    let related = Vec::from_iter(
        surplus
            .maker
            .map(|maker| namer.at(maker, "the token comes from here")),
    );
    match surplus.kind {
        SurplusKind::Grows => Wording {
            message: format!(
                "tokens pile up on {place}: {} can put more and more of them there",
                maker.as_deref().unwrap_or("a loop")
            ),
            help: format!(
                "let each round take the token from {place} again, or limit the rounds with an \
                 input place"
            ),
            label: "gets more tokens in each round",
            related,
        },
        SurplusKind::LeftBehind => {
            let origin = maker.map_or("from the initial marking".to_owned(), |maker| {
                format!("from {maker}")
            });
            Wording {
                message: format!(
                    "a case can reach a final marking while {place} holds an extra token {origin}"
                ),
                help: format!(
                    "take the token from {place} before the case ends, or add it to the final \
                     marking"
                ),
                label: "a token is left here",
                related,
            }
        }
    }
}
